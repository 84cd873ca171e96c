"""The picture of each kind of exercise. It shows the student's try, and nothing of the answer."""

from functools import partial

import numpy as np
import plotly.graph_objects as go

from hgviz.cuts.flow import SINK, SOURCE
from hgviz.figures import graphs
from hgviz.figures.curves import trial_figure
from hgviz.lessons.exercises import bent, typed_gadget
from hgviz.model.arrays import BoolArray, FloatArray
from hgviz.reduction.placement import cheapest_sides
from hgviz.views.drawing import drawing
from hgviz.views.palette import Theme
from hgviz.views.sides import OF_A_CUT, Sides
from hgviz.views.solved import SolvedScene


def uncut(solved: SolvedScene, theme: Theme) -> go.Figure:
    return graphs.hypergraph_figure(drawing(solved.scene, None, solved.memo), theme, 540, 320)


def cut(solved: SolvedScene, on_source: BoolArray, theme: Theme) -> go.Figure:
    unpriced = np.zeros(len(solved.scene.hypergraph.edges))
    sides = Sides(OF_A_CUT, np.where(on_source, SOURCE, SINK), unpriced)
    return graphs.hypergraph_figure(drawing(solved.scene, sides, solved.memo), theme, 540, 340)


def bends(solved: SolvedScene, at: FloatArray, theme: Theme) -> go.Figure:
    one, eps = solved.selected, solved.scene.eps
    return trial_figure(one, eps, partial(bent, one, eps, at), theme)


def gadget(solved: SolvedScene, text: str, subset: BoolArray, theme: Theme) -> go.Figure:
    arcs, names = typed_gadget(solved.selected, text)
    sides = cheapest_sides(arcs, len(names), subset)
    return graphs.own_gadget_figure(arcs, names, len(subset), sides, theme)
