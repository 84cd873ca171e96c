"""Three ways to draw one gadget: its members in a column, round an ellipse, or under an arch."""

import numpy as np

from hgviz.cuts.flow import SOURCE
from hgviz.figures.base import Spec, literal
from hgviz.figures.network import Sketch, text_width
from hgviz.model.arrays import FloatArray
from hgviz.views.formatting import all_shortened, full, short, shortened
from hgviz.views.gadget_cuts import MOST_MEMBERS, GadgetCut, Rows
from hgviz.views.outline import bowed, curve
from hgviz.views.sides import Side

_FEW_LINES = 15  # Up to here, every line has room for its capacity.
_BOLD_LINES = 64  # More cut lines than these would merge if they were bold.
_NAME_IN_A_DIAMOND = 2  # characters
_NUMBERED_ARCS = 24  # In an arch with more, only the cut arcs have room for their capacity.
SMALL_CLIQUE = 5  # Each member past these needs more room, and the sides are drawn apart.


def _names(rows: Rows, longest: int) -> list[str]:
    names = all_shortened(rows.names, longest)
    if not rows.with_weights:
        return names
    return [f"{name} (γ = {short(w, 3)})" for name, w in zip(names, rows.gamma, strict=True)]


def _capacity(sketch: Sketch, gadget_cut: GadgetCut, i: int) -> tuple[str, Spec]:
    bold: Spec = {"weight": 700} if gadget_cut.cut[i] else {"color": sketch.theme.muted}
    return short(gadget_cut.arcs.capacity[i], 3), {
        "hover": f"capacity {full(gadget_cut.arcs.capacity[i])}"
    } | bold


def _side(rows: Rows, gadget_cut: GadgetCut, node: int) -> Side | None:
    return None if (side := gadget_cut.side[node]) is None else rows.looks[side]


def _member(sketch: Sketch, rows: Rows, gadget_cut: GadgetCut, v: int, at: FloatArray) -> None:
    shape = ("circle", 13) if rows.counts[v] == 1 else ("cross", 14)
    sketch.node(
        at,
        _side(rows, gadget_cut, v),
        f"{literal(rows.names[v])}<br>γ = {full(rows.gamma[v])}",
        *shape,
    )


def _auxiliary(
    sketch: Sketch, side: Side | None, name: str, at: FloatArray, away: FloatArray
) -> None:
    """A short name stands in its diamond, and a longer one beside it."""
    sketch.node(at, side, f"auxiliary vertex {literal(name)}", "diamond", 24)
    if len(name) > _NAME_IN_A_DIAMOND:
        brief = shortened(name, 12)
        sketch.name(at, f"<i>{literal(brief)}</i>", text_width(brief), away, gap=4)
        return
    ink = side.ink if side and side.colour else sketch.theme.ink
    sketch.text(at, literal(name), color=ink, weight=700)


def draw_column(
    sketch: Sketch, rows: Rows, gadget_cut: GadgetCut, middle: float, reach: float, height: float
) -> None:
    """Members in a column. Arcs leave them to the left and return from the right, so none cross."""
    n, top, names = len(rows.names), 52, gadget_cut.auxiliary
    shown = _names(rows, int(reach / 13))
    inner = (13 if rows.counts.max() > 1 else 9) + max(map(text_width, shown)) / 2
    stub, outer = inner + 48, min(reach - 20, inner + 105)
    ys = np.linspace(top + 34, height - 14, n + 1)[:-1] + (height - top - 48) / n / 2
    for i, (tail, head) in enumerate(zip(gadget_cut.arcs.tail, gadget_cut.arcs.head, strict=True)):
        text, style = _capacity(sketch, gadget_cut, i)
        if min(tail, head) >= n:
            path = np.linspace([middle - outer, top], [middle + outer, top], 11)
            sketch.arc(path, gadget_cut.cut[i], 0.8)
            sketch.text(np.array([middle, top - 9]), text, **style)
            continue
        sign, y = (-1, ys[tail]) if tail < n else (1, ys[head])
        corner = curve([stub, y], [outer, y], [outer, top + 22 if len(names) == 1 else top])
        if len(names) == 1:
            corner = np.vstack(
                [corner, curve(corner[-1], [outer, top], [outer - 30, top]), [0, top]]
            )
        # The arrowhead sits where the straight part ends.
        path = np.vstack([[inner + 4 if sign > 0 else inner, y], [stub - 10, y], corner])
        path = path * [sign, 1] + [middle, 0]
        sketch.arc(path[::-sign], gadget_cut.cut[i], 2 / (len(path) - 1) if sign < 0 else 1)
        sketch.text(
            np.array([middle + sign * (inner + 28 + sign), y - 8]), text, size=11.5, **style
        )
    for v, y in enumerate(ys):
        _member(sketch, rows, gadget_cut, v, np.array([middle - inner, y]))
        sketch.text(
            np.array([middle - inner + (12 if rows.counts[v] > 1 else 10), y]),
            literal(shown[v]),
            "middle right",
        )
    for k, name in enumerate(names):
        x = middle + (len(names) - 1) * outer * (2 * k - 1)
        _auxiliary(
            sketch, _side(rows, gadget_cut, n + k), name, np.array([x, top]), np.array([0, -1])
        )


def draw_around(
    sketch: Sketch, rows: Rows, gadget_cut: GadgetCut, middle: float, reach: float, height: float
) -> None:
    """Members on an ellipse. Each line stands for two opposite arcs of the same capacity."""
    n, centre = len(rows.names), np.array([middle, height / 2 + 16])
    offset = 0.5 if n % 4 == 0 else 0  # so that no member stands right under the title
    turn = np.pi + 2 * np.pi * (np.arange(n) + offset) / n
    if (
        n > SMALL_CLIQUE and rows.sides is not None
    ):  # The sides face each other, so cut arcs run across.
        place = np.argsort(np.argsort(rows.sides != SOURCE, kind="stable"))
        turn = np.pi + 2 * np.pi * (place - ((rows.sides == SOURCE).sum() - 1) / 2) / n
    around = np.c_[np.cos(turn), np.sin(turn)]
    xy = np.vstack([centre + around * [max(reach * 0.68, reach - 110), height / 2 - 42], centre])
    for v in range(n):
        _member(sketch, rows, gadget_cut, v, xy[v])
    if len(gadget_cut.side) > n:
        _auxiliary(
            sketch, _side(rows, gadget_cut, n), gadget_cut.auxiliary[0], centre, np.array([0, -1])
        )
    for v, name in enumerate(_names(rows, 16)):
        sketch.name(xy[v], literal(name), text_width(name), around[v])
    ends = np.c_[gadget_cut.arcs.tail, gadget_cut.arcs.head]
    # Of two opposite arcs at most one is cut, and that is the one to keep.
    kept = {frozenset(ends[i]): i for i in np.argsort(gadget_cut.cut, kind="stable")}.values()
    paths = {
        i: np.linspace(xy[ends[i, 0]], xy[ends[i, 1]], 41)
        for i in sorted(kept, key=lambda i: not gadget_cut.cut[i])
    }
    few, cut, numbered = len(paths) <= _FEW_LINES, int(gadget_cut.cut.sum()), 0
    names = [literal(name) for name in (*rows.names, *gadget_cut.auxiliary)]
    for i, path in paths.items():
        text, style = _capacity(sketch, gadget_cut, i)
        if few:
            sketch.arc(path[[0, -1]], gadget_cut.cut[i], None)
        elif gadget_cut.cut[i]:
            sketch.line(path[[0, -1]], sketch.theme.ink, 1.8 if cut <= _BOLD_LINES else 0.8)
        else:
            sketch.arc(path[[0, -1]], False, None, 0.45)
        for at in path[[8, 20, 32] if n <= MOST_MEMBERS else [20]]:
            sketch.spot(at, f"{names[ends[i, 0]]} – {names[ends[i, 1]]}<br>{style['hover']}")
        if len(paths) <= n:
            numbered += sketch.along(path, text, **style)
        elif few or (gadget_cut.cut[i] and n <= MOST_MEMBERS):
            # Where lines cross, a label beside one could be another's. So it goes on its own line.
            others = np.vstack(
                [p for j, p in paths.items() if j != i and (few or gadget_cut.cut[j])] or [centre]
            )
            room = np.linalg.norm(path[4:-4, None] - others, axis=2).min(axis=1)
            spots = path[4:-4][np.argsort(-room)]
            numbered += sketch.label(spots, text, text_width(text), backed=True, **style)
    if numbered < len(paths):
        those = "the cut ones" if numbered == cut and not few else f"{numbered}"
        shown = f"Of {len(paths):,} lines, {those} show a capacity. " if numbered else ""
        sketch.notes.append(f"{shown}Point at any line for its capacity.")


def draw_arch(
    sketch: Sketch, rows: Rows, gadget_cut: GadgetCut, middle: float, reach: float, height: float
) -> None:
    """Any arcs at all: the members in a row below, and the auxiliary vertices on an arch above."""
    (tail, head, _), n, extra = gadget_cut.arcs, len(rows.names), len(gadget_cut.auxiliary)
    below, above = ((2 * np.arange(k) + 1) / max(k, 1) - 1 for k in (n, extra))
    row = np.c_[below * reach, height - 45 - (30 if extra else 170) * below**2]
    xy = np.vstack([row, np.c_[above * reach, 62 + 50 * above**2]]) + np.array([middle, 0])
    for v in range(n):
        _member(sketch, rows, gadget_cut, v, xy[v])
    for k, name in enumerate(gadget_cut.auxiliary):
        _auxiliary(sketch, _side(rows, gadget_cut, n + k), name, xy[n + k], np.array([0, -1]))
    for v, name in enumerate(_names(rows, 12)):
        sketch.name(xy[v], literal(name), text_width(name), np.array([0, 1]))
    few, numbered = len(tail) <= _NUMBERED_ARCS, 0
    for i in np.argsort(~gadget_cut.cut, kind="stable").tolist():
        path, (text, style) = bowed(xy[tail[i]], xy[head[i]], 21), _capacity(sketch, gadget_cut, i)
        sketch.arc(path, gadget_cut.cut[i], 0.8, 1 if few else 0.45)
        sketch.spot(path[10], style["hover"])
        if few or gadget_cut.cut[i]:
            spots = path[[7, 13, 10, 5, 15, 3]]
            numbered += sketch.label(spots, text, text_width(text), backed=True, **style)
    if numbered < len(tail):
        sketch.notes.append("Point at an arc for its capacity.")
