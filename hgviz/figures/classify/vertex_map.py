"""The vertices in two dimensions, with mistakes and ties marked."""

import numpy as np
import plotly.graph_objects as go

from hgviz.classify.labels import UNKNOWN
from hgviz.classify.trial import Outcome, Trial
from hgviz.figures.base import HIDDEN, Spec, figure, literal, scatter
from hgviz.model.arrays import BoolArray, FloatArray
from hgviz.views.palette import SIDES, TIED, WRONG, Theme

_LABELLED_SYMBOLS = ("triangle-right", "square")  # as for sources and sinks
_MANY_VERTICES = 600  # From here on, dots must be smaller to stay apart.


def map_figure(
    trial: Trial, outcome: Outcome, points: FloatArray, theme: Theme, edge: int | None = None
) -> go.Figure:
    """Colour is the class that a vertex was given. `edge` is a hyperedge whose members to ring."""
    data, labels, free = trial.data, outcome.labels, trial.known == UNKNOWN
    classes = [literal(name, 24) for name in data.classes]
    wrong, size = trial.hidden & (labels != data.truth), 8 if len(labels) < _MANY_VERTICES else 6

    def describe(v: int) -> str:
        how = "predicted" if free[v] else "labelled"
        text = f"<b>{literal(data.vertices[v], 60)}</b><br>{how} {classes[labels[v]]}"
        if outcome.tied[v]:
            text += " (tied)"
        if wrong[v]:
            text += f"<br>but it is {classes[1 - labels[v]]}"
        return text

    hover = np.array([describe(v) for v in range(len(labels))])

    def dots(name: str, chosen: BoolArray, colour: str, symbol: str, **marker: object) -> Spec:
        style = {"color": colour, "symbol": symbol, "size": size} | marker
        x, y = points[chosen].T
        return scatter(
            x, y, "markers", f"{name} ({chosen.sum():,})", hover[chosen].tolist(), marker=style
        )

    traces, rim = [], {"color": theme.ink, "width": 0.7}
    for side, name in enumerate(classes):
        own, colour = labels == side, SIDES[side]
        traces.append(dots(f"predicted {name}", own & free, colour, "circle", opacity=0.7))
        traces.append(
            dots(f"labelled {name}", own & ~free, colour, _LABELLED_SYMBOLS[side], line=rim)
        )
    traces = traces[::2] + traces[1::2]
    traces.append(dots("tied", outcome.tied, TIED, "diamond-open", size=size + 6))
    if trial.hidden.any():
        cross = {"color": WRONG, "width": 1.6}
        traces.append(dots("mistakes", wrong, WRONG, "x-thin", size=size + 1, line=cross))
    if edge is not None:
        members = np.isin(np.arange(len(labels)), trial.members(edge))
        name = f"in {literal(data.edges[edge], 24)}"
        traces.append(dots(name, members, theme.ink, "circle-open", size=size + 9))
    margin = {"l": 4, "r": 4, "t": 30, "b": 4}
    free_axis = HIDDEN | {"fixedrange": False}
    return figure(traces, theme, 430, xaxis=free_axis, yaxis=free_axis, margin=margin)
