"""The gadgets of the selected hyperedge, a page at a time."""

from collections.abc import Callable
from dataclasses import replace
from functools import cache, partial

import plotly.graph_objects as go

from hgviz.cuts.solving import CLIQUE_MEMBERS
from hgviz.figures.gadget_diagrams import gadgets_figure
from hgviz.model.concavity import ShapeError
from hgviz.model.errors import counted
from hgviz.panes.blocks import (
    Blocks,
    Box,
    ByScreen,
    Choice,
    Controls,
    EditButton,
    Figure,
    FoldedTable,
    Screen,
    titled,
    words,
)
from hgviz.panes.browser import THEME
from hgviz.panes.choices import gadgets_scope, pager, toggle
from hgviz.views import sentences
from hgviz.views.gadget_cuts import (
    MOST_MEMBERS,
    PER_PAGE,
    GadgetCut,
    Rows,
    arc_rows,
    drawable_members,
    gadget_cuts,
)
from hgviz.views.selected import SelectedEdge
from hgviz.views.solved import SolvedScene

_PAGES_AHEAD = 3
_GADGET_WIDTH, _LEAST_WIDTH = 250, 240  # in pixels


def gadgets(solved: SolvedScene) -> Blocks:
    if isinstance(solved.problem, ShapeError):
        return [words(*sentences.submodularity(solved))]
    one = solved.selected

    def pages(every_member: bool) -> Blocks:
        rows = Rows.of(one, one.sides, every_member)

        @cache  # A report holds these blocks in several places.
        def page(numbers: range) -> Blocks:
            return [
                side_by_side(
                    partial(gadgets_figure, one, rows), gadget_cuts(one, rows, numbers), "gadgets"
                )
            ]

        first = (
            f"These are the first {_PAGES_AHEAD * PER_PAGE} of its {counted(one.count, 'gadget')}."
        )
        return [replace(by_page(one, "page", page), most_ahead=_PAGES_AHEAD, beyond=first)]

    def arcs(numbers: range) -> Blocks:
        label = "Every arc of these gadgets, as a table"
        return [FoldedTable(label, partial(arc_rows, one, numbers), "arcs-open")] if numbers else []

    summary = titled(*sentences.gadget_words(one), name="summary")
    top = [Box("summary-row", [summary, Controls("pages")]), *_no_clique(solved)]
    return [
        Box("tight", [*top, *by_members_drawn(one, "page", cache(pages))]),
        words(sentences.promise(one), name="promise"),
        replace(by_page(one, "page", arcs), place=None),
    ]


def _no_clique(solved: SolvedScene) -> Blocks:
    if not (why := sentences.why_no_clique(solved, solved.selected)):
        return []
    row: Blocks = [words(why)]
    if len(solved.selected.members) <= CLIQUE_MEMBERS:
        row.append(EditButton("Show the clique", lambda s: replace(s, eps=0.0), "Sets ε to 0."))
    return [Box("row", row, key="no-clique")]


def by_page(one: SelectedEdge, name: str, show: Callable[[range], Blocks]) -> Choice:
    return pager(name, one.count, PER_PAGE, show, scope=gadgets_scope(one), place="pages")


def by_members_drawn(one: SelectedEdge, name: str, show: Callable[[bool], Blocks]) -> Blocks:
    """`show` is told whether to draw every member, or else to merge the lighter ones."""
    if MOST_MEMBERS < (count := len(one.members)) <= drawable_members(one):
        return [toggle(f"Show all {count} members", False, show, scope=name, place="pages")]
    return show(False)


def side_by_side(
    draw_some: Callable[..., go.Figure], shown: list[GadgetCut], name: str, zoom: float = 1
) -> ByScreen:
    """As many in a row as fit. `draw_some` takes them as `shown`, with the `theme` and `room`."""

    @cache
    def drawn(screen: Screen) -> Blocks:
        scale = 1 if screen.is_phone else zoom
        in_a_row, figures = screen.width // _GADGET_WIDTH, Blocks()
        for number, start in enumerate(range(0, len(shown), in_a_row), 1):
            some = shown[start : start + in_a_row]
            draw = partial(draw_some, shown=some, theme=THEME, room=int(screen.width / scale))
            least = _LEAST_WIDTH * len(some) if screen.scrolls else 0
            numbered = f"{name}-{number}" if screen.is_phone or number > 1 else name
            figures.append(Figure(numbered, draw, least=least, zoom=scale))
        return figures

    return ByScreen(drawn)
