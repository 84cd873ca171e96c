"""A few gadgets side by side, each with its capacities, its cut arcs and its cost."""

from collections.abc import Callable

import numpy as np
import plotly.graph_objects as go

from hgviz.figures.base import captioned
from hgviz.figures.gadget_layouts import SMALL_CLIQUE, draw_arch, draw_around, draw_column
from hgviz.figures.network import Sketch, text_width
from hgviz.views.formatting import full, short, which
from hgviz.views.gadget_cuts import PER_PAGE, GadgetCut, Rows, gadget_cuts
from hgviz.views.palette import ENVELOPE, Theme
from hgviz.views.selected import SelectedEdge
from hgviz.views.sides import REST

_WIDTH = 1000  # pixels for all the gadgets of a page
_ROW = 23  # pixels for a member
_ROUND_STAR = 8  # A star with more members is clearer as a column.

# It is given the middle of its room, half the width, and the height.
Draw = Callable[[Sketch, Rows, GadgetCut, float, float, float], None]


def gadgets_figure(
    selected: SelectedEdge, rows: Rows, shown: list[GadgetCut], theme: Theme, room: int = _WIDTH
) -> go.Figure:
    def title(gadget_cut: GadgetCut) -> str:
        formula = selected.formula(gadget_cut.number)
        if rows.sides is None:
            return formula
        link = ", but as moved" if gadget_cut.moved else " ="
        return f"{formula}{link} <b>{short(gadget_cut.cost)}</b>"

    titled = [(gadget_cut, title(gadget_cut)) for gadget_cut in shown]
    return _side_by_side(selected, rows, titled, selected.count, theme, room)


def own_gadget_figure(
    selected: SelectedEdge,
    rows: Rows,
    shown: list[GadgetCut],
    count: int,
    theme: Theme,
    room: int = _WIDTH,
    priced: bool = True,
) -> go.Figure:
    """Some of the `count` pieces of a user's gadget. An exercise's are not `priced`."""
    titled = [(piece, f"costs <b>{short(piece.cost)}</b>" if priced else "") for piece in shown]
    return _side_by_side(selected, rows, titled, count, theme, room)


def _style(gadget_cut: GadgetCut, n: int) -> Draw:
    """The clearest way to draw these arcs."""
    (tail, head, capacity), extra = gadget_cut.arcs, len(gadget_cut.auxiliary)
    forth, back = np.lexsort((head, tail)), np.lexsort((tail, head))
    paired = all(map(np.array_equal, (tail[forth], head[forth]), (head[back], tail[back])))
    undirected = paired and np.allclose(capacity[forth], capacity[back], rtol=1e-12, atol=0)
    if undirected and (not extra or (extra == 1 and n <= _ROUND_STAR)):
        return draw_around
    # With two auxiliary vertices, arcs must run from the members to the first, on, and back.
    in_turn = np.where(tail < n, head == n, np.where(tail == n, head == n + 1, head < n)).all()
    return draw_column if extra == 1 or (extra == 2 and in_turn) else draw_arch


def _size(draw: Draw, gadget_cut: GadgetCut, n: int) -> tuple[float, float]:
    if draw is draw_column:
        return 400, max(92 + _ROW * n, 180)
    if draw is draw_arch:
        return 620, 320
    more = 0 if gadget_cut.auxiliary else max(n - SMALL_CLIQUE, 0)
    return 520 + 45 * more, min(200 + 42 * more, 900)


def _side_by_side(
    selected: SelectedEdge,
    rows: Rows,
    titled: list[tuple[GadgetCut, str]],
    count: int,
    theme: Theme,
    room: int,
) -> go.Figure:
    sketch, n, shown = Sketch(theme), len(rows.names), [gadget_cut for gadget_cut, _ in titled]
    styles = [_style(gadget_cut, n) for gadget_cut in shown]
    sizes = np.array([_size(*pair, n) for pair in zip(styles, shown, strict=True)] or [(400, 180)])
    ends = np.r_[0, np.cumsum(sizes[:, 0])] * min(room / sizes[:, 0].sum(), 1)
    height = sizes[:, 1].max()
    if draw_around in styles and any(len(gadget_cut.arcs.tail) for gadget_cut in shown):
        kind = "line" if set(styles) == {draw_around} else "straight line without an arrow"
        sketch.notes.append(f"Each {kind} is two opposite arcs of the same capacity.")
    for (gadget_cut, title), draw, left, right in zip(titled, styles, ends, ends[1:], strict=False):
        if title:
            _title(sketch, gadget_cut, title, left, right - left)
        own_height = height if draw is draw_column else _size(draw, gadget_cut, n)[1]
        draw(sketch, rows, gadget_cut, (left + right) / 2, (right - left) / 2, own_height)
    if REST in rows.looks:
        sketch.notes.append(
            f"{rows.looks[0].words.capitalize()} against all other sides, which are drawn hollow."
        )
    if rows.counts.max() > 1:
        own = f"{(rows.counts == 1).sum()} of {len(selected.members):,} members are drawn."
        sketch.notes.append(f"{own} A plus stands for several, and its arcs are sums of theirs.")
    if 0 < len(shown) < count:
        numbers = range(shown[0].number, shown[-1].number + 1)
        noun = "Gadgets" if len(shown) > 1 else "Gadget"
        sketch.notes.append(f"{noun} {which(numbers, count)}")
    sketch.notes = list(dict.fromkeys(sketch.notes))
    # Three or four stretch to fill the page. Fewer keep their shape, in the middle of it.
    drawn = sketch.figure(float(ends[-1]), float(height), to_scale=len(shown) < 3)
    parts, first = np.c_[ends[:-1], ends[1:]].tolist(), shown[0].number + 1 if shown else 1
    return captioned(drawn, selected.caption(), parts=parts, first=first)


def _title(sketch: Sketch, gadget_cut: GadgetCut, title: str, left: float, width: float) -> None:
    size = 13 if text_width(title, 12) < width else 11
    start = left + max(width / 2 - text_width(title, size) / 2 + 22, 16)
    hover = f"gadget {gadget_cut.number + 1} costs {full(gadget_cut.cost)}"
    sketch.mark(np.array([start, 14]), "circle", 19, sketch.theme.paper, ENVELOPE, hover)
    font = {"weight": 700, "size": 12 if gadget_cut.number < 99 else 9}
    sketch.text(np.array([start, 14]), str(gadget_cut.number + 1), "middle center", "", **font)
    sketch.text(np.array([start + 14, 14]), title, "middle right", size=size)


def gadget_pages(selected: SelectedEdge, most: int, theme: Theme) -> list[go.Figure]:
    """The first `most` gadgets, in as many figures as they take."""
    rows, shown = Rows.of(selected, selected.sides), range(min(selected.count, most))
    pages = (
        gadget_cuts(selected, rows, shown[start : start + PER_PAGE]) for start in shown[::PER_PAGE]
    )
    return [gadgets_figure(selected, rows, page, theme) for page in pages]
