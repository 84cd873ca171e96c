"""The picture of each kind of exercise. It shows the student's try, and nothing of the answer."""

from dataclasses import replace
from functools import partial
from typing import Any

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


def split(solved: SolvedScene, on_source: BoolArray | None = None) -> dict[str, Any]:
    """The hypergraph's drawing, with no cost and no hyperedge singled out."""
    sides, unpriced = None, np.zeros(len(solved.scene.hypergraph.edges))
    if on_source is not None:
        sides = Sides(OF_A_CUT, np.where(on_source, SOURCE, SINK), unpriced)
    return drawing(replace(solved.scene, selected=None), sides, solved.memo)


def bends(solved: SolvedScene, at: FloatArray, theme: Theme) -> go.Figure:
    one, eps = solved.selected, solved.scene.eps
    return trial_figure(one, eps, partial(bent, one, eps, at), theme)


def gadget(solved: SolvedScene, text: str, subset: BoolArray, theme: Theme) -> go.Figure:
    arcs, names = typed_gadget(solved.selected, text)
    sides = cheapest_sides(arcs, len(names), subset)
    return graphs.own_gadget_figure(arcs, names, len(subset), sides, theme)
