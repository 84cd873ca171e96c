"""A comparison: a column for each variant, a row for each vertex that moves, and the curves."""

import textwrap
from contextlib import suppress

import numpy as np
import plotly.graph_objects as go

from hgviz.figures.base import captioned, literal, through
from hgviz.figures.curves import NEAR_END
from hgviz.figures.network import CLEAR, Sketch
from hgviz.model.arrays import FloatArray, IntArray
from hgviz.model.errors import InputError, counted
from hgviz.model.hypergraph import edge_index
from hgviz.model.labels import labels
from hgviz.model.splitting import splitting
from hgviz.views.comparison import Column, Comparison
from hgviz.views.formatting import all_shortened, short, shortened
from hgviz.views.palette import TIED, Theme, faded, series

_NAMES, _COLUMN, _ROW = 150, 68, 21  # pixels: for the rows' names, a column's width, a row's height
_NARROW_NAMES, _NARROW_COLUMN = 80, 54
_HEAD = 54  # pixels above the first row
_CURVES = np.array([220, 130])  # pixels
_HEADING = 11  # characters on each of its two lines
_MOST_MEMBERS = 8  # whose shares are drawn
_SHARES = np.r_[0, NEAR_END, np.linspace(0, 1, 101)[1:-1], 1 - NEAR_END, 1]


def comparison_figure(found: Comparison, theme: Theme, brief: bool = False) -> go.Figure:
    """A click on a column gives its number. If `brief`, it has only the rows of vertices."""
    sketch, columns = Sketch(theme), found.columns
    names, step = (_NARROW_NAMES, _NARROW_COLUMN) if brief else (_NAMES, _COLUMN)
    across = names + step * (np.arange(len(columns)) + 0.5)
    numbers = {} if brief else _numbers(found)
    down = (_HEAD - 20 * brief) + _ROW * (np.arange(len(numbers) + len(found.rows)) + 0.5)
    width, foot = names + step * len(columns), max([_HEAD - 20 * brief, *down + _ROW / 2]) + 3
    for i, (x, column) in enumerate(zip(across, columns, strict=True)):
        _heading(sketch, column, x, None if brief or found.vary == "weights" else series(i))
        if not column.variant.edit:
            box = np.array([[-1, 0], [1, 0], [1, 1], [-1, 1], [-1, 0]]) * [step / 2, foot - 1]
            style = {"fill": "toself", "fillcolor": faded(TIED, 0.16), "line": {"width": 0}}
            sketch.under.append(through(np.add(box, [x, 1]), "lines", **style))
    for y, (name, texts) in zip(down, numbers.items(), strict=False):
        sketch.text(np.array([names - 8, y]), name, "middle left", color=theme.muted)
        for x, text in zip(across, texts, strict=True):
            sketch.text(np.array([x, y]), text)
    for y, row in zip(down[len(numbers) :], found.rows, strict=True):
        _row(sketch, found, row, names, across, y)
    _notes(sketch, found)
    height = foot
    if not brief:
        _curves(sketch, found, np.array([width + 40, 26 + _CURVES[1]]))
        width, height = width + 60 + _CURVES[0], max(foot, 66 + _CURVES[1])
    hover = [_hover(found, column) for column in columns]
    spots, clear = np.c_[across, np.full(len(across), foot + 9)], {"color": CLEAR}
    pointed = through(spots, "markers", hover=hover, marker=clear, customdata=[*range(len(hover))])
    drawn = sketch.figure(width + 4, height, only_hover=pointed)
    drawn.update_layout(hovermode="x", hoverdistance=int(step / 2))
    return captioned(drawn, found.solved.caption)


def _numbers(found: Comparison) -> dict[str, list[str]]:
    score = "normalised cut" if found.solved.scene.balanced else "cost"
    whose = "with your weights" if found.vary == "weights" else "under your g"
    if found.solved.scene.balanced:
        whose = "(your γ)" if found.vary == "weights" else "(your g)"
    return {
        f"{score} {whose}": [short(c.score) + "*" * c.too_unequal for c in found.columns],
        "vertices that move": [f"{found.moved(column).sum():,}" for column in found.columns],
    }


def _heading(sketch: Sketch, column: Column, x: float, colour: str | None) -> None:
    spaced = column.variant.label.replace("(", " (", 1).replace("_n", "_ n")
    words = spaced.replace("beta", "β")
    lines = textwrap.wrap(words, _HEADING, max_lines=2, placeholder="…")
    if colour:
        sketch.line(np.array([[x - 14, 8], [x + 14, 8]]), colour, 3)
    weight = 400 if column.variant.edit else 700
    for number, line in enumerate(lines):
        at = np.array([x, (24 if colour else 16) + 14 * number])
        sketch.text(at, literal(line), size=11.5, weight=weight)


def _hover(found: Comparison, column: Column) -> str:
    label = literal(column.variant.label, 60)
    if not column.variant.edit:
        return f"{label}: what you have now"
    return f"{label}: {counted(int(found.moved(column).sum()), 'vertex')} on another side"


def _row(
    sketch: Sketch, found: Comparison, row: IntArray, names: float, across: FloatArray, y: float
) -> None:
    hg, room = found.solved.scene.hypergraph, int(names / 6.5)
    first, more = hg.vertices[row[0]], f" and {len(row) - 1:,} more" if len(row) > 1 else ""
    name = shortened(labels([first], found.solved.scene.records)[first], max(room - len(more), 4))
    sketch.text(np.array([names - 8, y]), literal(name + more), "middle left")
    for x, column in zip(across, found.columns, strict=True):
        label, at = column.labels[row[0]], np.array([x, y])
        moved = label != found.own.labels[row[0]]
        if moved:
            sketch.mark(at, "circle", 19, sketch.theme.paper, sketch.theme.ink, "")
        sketch.node(at, found.own.kinds[label], "", size=13)


def _notes(sketch: Sketch, found: Comparison) -> None:
    if not found.rows:
        return
    said = "The grey column is what you have now. A ring marks a change of side."
    if rest := len(found.changing) - sum(map(len, found.rows)):
        said += f" Not shown: {counted(rest, 'vertex')} in smaller groups."
    if any(column.too_unequal for column in found.columns):
        said += " * With your g and weights, a side is smaller than Balance allows."
    sketch.notes.append(said)


def _curves(sketch: Sketch, found: Comparison, origin: FloatArray) -> None:
    """What the variants make of the selected hyperedge."""
    solved, muted = found.solved, sketch.theme.muted
    hg, edge = solved.scene.hypergraph, solved.scene.selected
    if edge is None or hg.pins.sizes[edge_index(hg, edge)] < 2:
        return
    name = literal(labels([edge], hg.extras.edges)[edge], 14)

    def draw(x: FloatArray, y: FloatArray, colour: str, width: float) -> None:
        sketch.line(origin + np.c_[x, -y] * _CURVES, colour, width)

    if found.vary == "weights":
        title, along = f"Each member's share of {name}", "α, from 0 to 3"
        if len(set(hg.gamma(edge).values())) == 1:
            along += ". These members weigh the same."
        _shares(sketch, found, origin)
    else:
        title, along = f"The cost of splitting {name}", "x, from 0 to T"
        if found.vary != "eps":
            along += ". Each curve is scaled to fit."
        curves = _envelopes(found) if found.vary == "eps" else _functions(found)
        for i, y in curves.items():
            draw(_SHARES, y, series(i), 1.4 if found.columns[i].variant.edit else 3)
    draw(np.array([0, 0, 1]), np.array([1, 0, 0]), TIED, 0.8)
    sketch.text(origin + _CURVES * [0.5, -1] - [0, 16], title, weight=700)
    sketch.text(origin + _CURVES * [0.5, 0] + [0, 12], along, color=muted, size=11.5)


def _functions(found: Comparison) -> dict[int, FloatArray]:
    hg, edge = found.solved.scene.hypergraph, found.solved.scene.selected
    assert edge is not None
    total, curves = hg.pins.totals[edge_index(hg, edge)], {}
    for i, column in enumerate(found.columns):
        y = splitting(column.scene.g_of(edge))(total * _SHARES, total * (1 - _SHARES))
        curves[i] = y / (y.max() or 1)
    return curves


def _envelopes(found: Comparison) -> dict[int, FloatArray]:
    curves = {}
    for i, column in enumerate(found.columns):
        with suppress(InputError):  # At ε = 0 there may be too many gadgets to list.
            one = found.solved.selected
            if column.variant.edit:
                one = one.by(column.scene.method, column.scene.eps)
            curves[i] = one.modelled(one.total * _SHARES)
    top = max((y.max() for y in curves.values()), default=0) or 1
    return {i: y / top for i, y in curves.items()}


def _shares(sketch: Sketch, found: Comparison, origin: FloatArray) -> None:
    hg, edge = found.solved.scene.hypergraph, found.solved.scene.selected
    assert edge is not None
    members, alpha = hg.gamma(edge), np.linspace(0, 3, 31)
    gamma = np.array(list(members.values()))
    powers = (gamma / gamma.max()) ** alpha[:, None]
    shares = powers / powers.sum(axis=1, keepdims=True)
    shares /= 1.25 * shares.max()  # The names stand above the lines.
    names = all_shortened(labels(members, found.solved.scene.records).values(), 12)
    for number, v in enumerate(np.argsort(-gamma, kind="stable")[:_MOST_MEMBERS]):
        path = origin + np.c_[alpha / alpha[-1], -shares[:, v]] * _CURVES
        sketch.line(path, series(number), 1.6)
        sketch.label(
            path[[-5, -12, -19]] - [0, 8],
            literal(names[v]),
            6 * len(names[v]),
            color=series(number),
        )
