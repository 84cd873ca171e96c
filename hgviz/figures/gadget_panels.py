"""A few gadgets side by side, each with its capacities, its cut arcs and its cost."""

import numpy as np
import plotly.graph_objects as go

from hgviz.figures.base import Spec, literal
from hgviz.figures.network import Sketch, text_width
from hgviz.model.arrays import FloatArray
from hgviz.views.formatting import full, short, shortened
from hgviz.views.outline import curve
from hgviz.views.palette import Theme, series
from hgviz.views.panels import AUXILIARY, Panel, Rows
from hgviz.views.selected import SelectedEdge

_WIDTH = 1000
_ROW = 24


def gadgets_figure(
    selected: SelectedEdge, rows: Rows, shown: list[Panel], theme: Theme
) -> go.Figure:
    sketch, kind = Sketch(theme), selected.batch.kind.name
    width = min(_WIDTH / max(len(shown), 1), 520 if kind in ("clique", "star") else 400)
    draw = _round if kind in ("clique", "star") else _column
    height = max(96 + _ROW * len(rows.names), 200) if draw is _column else 235
    for place, panel in enumerate(shown):
        left = width * place
        title = selected.formula(panel.number)
        if rows.sides is not None:
            title += f"{', but as moved' if panel.moved else ' ='} <b>{short(panel.cost)}</b>"
        size = 13 if text_width(title, 12) < width else 11
        start = left + max(width / 2 - text_width(title, size) / 2 + 22, 16)
        colour, hover = series(panel.number), f"gadget {panel.number + 1} costs {full(panel.cost)}"
        sketch.mark(np.array([start, 14]), "circle", 19, colour, colour, hover)
        font = {"color": "white", "weight": 700, "size": 12 if panel.number < 99 else 9}
        sketch.text(np.array([start, 14]), str(panel.number + 1), "middle center", "", **font)
        sketch.text(np.array([start + 14, 14]), title, "middle right", size=size)
        draw(sketch, rows, panel, left + width / 2, width / 2, height)
    # Three or four stretch to fill the page. Fewer keep their shape, in the middle of it.
    return sketch.figure(width * max(len(shown), 1), height, to_scale=len(shown) < 3)


def _capacity(sketch: Sketch, panel: Panel, i: int) -> tuple[str, Spec]:
    bold: Spec = {"weight": 700} if panel.cut[i] else {"color": sketch.theme.muted}
    return short(panel.arcs.capacity[i], 3), {
        "hover": f"capacity {full(panel.arcs.capacity[i])}"
    } | bold


def _member(sketch: Sketch, rows: Rows, panel: Panel, v: int, at: FloatArray) -> None:
    sketch.node(
        at, panel.side[v], f"{literal(rows.names[v])}<br>γ = {full(rows.gamma[v])}", size=13
    )


def _auxiliary(sketch: Sketch, panel: Panel, node: int, name: str, at: FloatArray) -> None:
    sketch.node(at, panel.side[node], f"auxiliary vertex {name}", "diamond", 24)
    sketch.text(
        at, name, color=sketch.theme.ink if panel.side[node] is None else "white", weight=700
    )


def _column(
    sketch: Sketch, rows: Rows, panel: Panel, middle: float, reach: float, height: float
) -> None:
    """Members in a column. Arcs leave them to the left and return from the right, so none cross."""
    n, top, names = len(rows.names), 52, AUXILIARY[len(panel.side) - len(rows.names)]
    longest = int(reach / 13)
    inner = 9 + max(text_width(shortened(name, longest)) for name in rows.names) / 2
    stub, outer = inner + 48, min(reach - 20, inner + 105)
    ys = np.linspace(top + 34, height - 14, n + 1)[:-1] + (height - top - 48) / n / 2
    for i, (tail, head) in enumerate(zip(panel.arcs.tail, panel.arcs.head, strict=True)):
        text, style = _capacity(sketch, panel, i)
        if min(tail, head) >= n:
            path = np.linspace([middle - outer, top], [middle + outer, top], 11)
            sketch.arc(path, panel.cut[i], 0.8)
            sketch.text(np.array([middle, top - 9]), text, **style)
            continue
        sign, y = (-1, ys[tail]) if tail < n else (1, ys[head])
        bend = curve([stub, y], [outer, y], [outer, top + (len(names) == 1) * 22])
        if len(names) == 1:
            bend = np.vstack([bend, curve(bend[-1], [outer, top], [outer - 30, top]), [0, top]])
        # The arrowhead sits where the straight part ends.
        path = np.vstack([[inner + 4 * (sign > 0), y], [stub - 10, y], bend])
        path = path * [sign, 1] + [middle, 0]
        sketch.arc(path[::-sign], panel.cut[i], 2 / (len(path) - 1) if sign < 0 else 1)
        sketch.text(
            np.array([middle + sign * (inner + 28 + sign), y - 8]), text, size=11.5, **style
        )
    for v, y in enumerate(ys):
        _member(sketch, rows, panel, v, np.array([middle - inner, y]))
        sketch.text(
            np.array([middle - inner + 10, y]), literal(rows.names[v], longest), "middle right"
        )
    for k, name in enumerate(names):
        x = middle + (len(names) - 1) * outer * (2 * k - 1)
        _auxiliary(sketch, panel, n + k, name, np.array([x, top]))


def _round(
    sketch: Sketch, rows: Rows, panel: Panel, middle: float, reach: float, height: float
) -> None:
    """Members on an ellipse. Each line stands for two opposite arcs of the same capacity."""
    n, centre = len(rows.names), np.array([middle, height / 2 + 16])
    turn = np.pi + 2 * np.pi * (np.arange(n) + (n % 4 == 0) / 2) / n
    around = np.c_[np.cos(turn), np.sin(turn)]
    xy = np.vstack([centre + around * [reach * 0.68, height / 2 - 42], centre])
    for v in range(n):
        _member(sketch, rows, panel, v, xy[v])
    if len(panel.side) > n:
        _auxiliary(sketch, panel, n, AUXILIARY[1][0], centre)
    for v, name in enumerate(rows.names):
        sketch.name(xy[v], literal(name, 14), text_width(shortened(name, 14)), around[v])
    ends = np.c_[panel.arcs.tail, panel.arcs.head]
    # Of two opposite arcs at most one is cut, and that is the one to keep.
    kept = {frozenset(ends[i]): i for i in np.argsort(panel.cut, kind="stable")}.values()
    paths = {
        i: np.linspace(xy[ends[i, 0]], xy[ends[i, 1]], 41)
        for i in sorted(kept, key=lambda i: not panel.cut[i])
    }
    for i, path in paths.items():
        sketch.arc(path[::40], panel.cut[i], None)
        text, style = _capacity(sketch, panel, i)
        if len(paths) <= n:
            sketch.along(path, text, **style)
            continue
        # Where lines cross, a label beside one could be another's. So it goes on its own line.
        others = np.vstack([other for j, other in paths.items() if j != i])
        room = np.linalg.norm(path[5:-5, None] - others, axis=2).min(axis=1)
        sketch.label(path[5:-5][np.argsort(-room)], text, text_width(text), backed=True, **style)
