"""The arcs that tie each vertex to a source or a sink, when a minimum cut improves a guess."""

import numpy as np
import plotly.graph_objects as go

from hgviz.figures.base import captioned, literal
from hgviz.figures.network import Sketch
from hgviz.model.arrays import BoolArray, FloatArray
from hgviz.views.formatting import all_shortened, full, short
from hgviz.views.palette import Theme
from hgviz.views.sides import NUMBERED

_WIDTH, _HEIGHT = 540, 190
_LABELLED = 16  # With more vertices, their names and capacities would overlap.


def anchors_figure(
    names: list[str], bias: FloatArray, inside: BoolArray, caption: str, theme: Theme
) -> go.Figure:
    """A vertex of positive bias has an arc from the source, and any other one an arc to the sink.

    The arc is cut where the vertex is not on the side to which it is tied.
    """
    sketch, guessed = Sketch(theme), bias > 0
    order = np.argsort(~guessed, kind="stable")
    across = np.empty(len(names))
    across[order] = (np.arange(len(names)) + 0.5) / len(names) * _WIDTH
    source = np.array([across[guessed].mean() if guessed.any() else 0, 14])
    sink = np.array([across[~guessed].mean() if not guessed.all() else _WIDTH, _HEIGHT - 14])
    for at, name, shape, side in (
        (source, "source", "triangle-right", 0),
        (sink, "sink", "square", 1),
    ):
        sketch.node(at, NUMBERED[side], name, shape, 18)
        sketch.text(at + np.array([16, -4 if side == 0 else 5]), name, "middle right")
    for v, name in enumerate(all_shortened(names, 6)):
        at, outwards = np.array([across[v], _HEIGHT / 2]), 1 if guessed[v] else -1
        path = np.linspace(source, at, 11) if guessed[v] else np.linspace(at, sink, 11)
        cut = inside[v] != guessed[v]
        sketch.arc(path, cut, 0.5)
        hover = f"{literal(names[v])}<br>capacity {full(abs(bias[v]))}"
        sketch.node(at, NUMBERED[0 if inside[v] else 1], hover)
        if len(names) <= _LABELLED:
            sketch.text(at + np.array([0, 17 * outwards]), literal(name))
            style = {"weight": 700} if cut else {"color": theme.muted}
            sketch.text(
                at + np.array([0, 32 * outwards]),
                short(abs(bias[v]), 2),
                "middle center",
                "",
                **style,
            )
    sketch.notes.append("The added arcs, with their capacities. A bold one is cut.")
    return captioned(sketch.figure(_WIDTH, _HEIGHT), caption)
