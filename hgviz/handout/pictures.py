"""The parts of a solved scene that the report and the lessons share."""

from collections.abc import Callable
from functools import cache, partial

from hgviz.figures import curves
from hgviz.figures.gadget_panels import gadgets_figure
from hgviz.figures.whole import overview_figure
from hgviz.handout import blocks
from hgviz.handout.blocks import Block, Blocks, Picks, by_screen, figure, or_why_not, tag, words
from hgviz.model.concavity import ShapeError
from hgviz.model.errors import counted
from hgviz.model.ids import Id
from hgviz.panes import frames
from hgviz.panes.frames import THEME
from hgviz.scene.history import to_key
from hgviz.views import sentences
from hgviz.views.formatting import labels
from hgviz.views.panels import Panel, Rows, panels
from hgviz.views.selected import SelectedEdge
from hgviz.views.solved import SolvedScene

FEW_PINS = 60  # Past so many, ε has only these steps.
FEW_STEPS = 0.0, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1.0
EDGES, _ALL_EDGES = 8, 16  # how many are drawn ahead, unless there are so few in all
_GADGETS = 12
_PHONE, BESIDE, _WIDE = 360, 650, 1000  # pixels for a row of gadgets
_HYPEREDGE = "Hyperedge"


def leading_edges(solved: SolvedScene) -> list[Id]:
    """The selected hyperedge, then the costliest, then the largest."""
    hg = solved.scene.hypergraph
    largest = (hg.edges[e] for e in (-hg.pins.sizes).argsort(kind="stable")[:EDGES])
    edges = dict.fromkeys([solved.scene.selected, *sentences.costliest(solved, EDGES), *largest])
    return [edge for edge in edges if edge is not None][:EDGES]


def framed_edges(solved: SolvedScene) -> dict[Id, str]:
    """The hyperedges that can be chosen, with their names."""
    hg = solved.scene.hypergraph
    return labels(
        hg.edges if len(hg.edges) <= _ALL_EDGES else leading_edges(solved), hg.extras.edges
    )


def left_out(solved: SolvedScene) -> str:
    if (count := len(solved.scene.hypergraph.edges)) <= _ALL_EDGES:
        return ""
    return (
        f"This file has the plot and the gadgets of {EDGES} of the {count:,} hyperedges: the first "
        "one shown, then the costliest, then the largest. The app has them all."
    )


def by_hyperedge(solved: SolvedScene, show: Callable[[SolvedScene], Blocks]) -> Blocks:
    if isinstance(solved.problem, ShapeError):
        return show(solved.selecting(solved.problem.edge))
    if solved.problem or solved.scene.selected is None:
        return show(solved)

    def at(edge: Id) -> Blocks:
        return show(solved.selecting(edge))

    options = {name: edge for edge, name in framed_edges(solved).items()}
    return [blocks.choice(_HYPEREDGE, "menu", options, solved.scene.selected, at)]


def edge_picks(solved: SolvedScene, thing: Callable[[Id], object]) -> Picks:
    """`thing` is what the picture calls a hyperedge."""
    options = {thing(edge): name for edge, name in framed_edges(solved).items()}
    return blocks.picks(_HYPEREDGE, options, left_out(solved))


def headline(solved: SolvedScene) -> Blocks:
    return [blocks.markup(frames.headline_html(sentences.headline(solved)))]


def canvas_picks(solved: SolvedScene) -> Picks | None:
    return None if solved.problem else edge_picks(solved, to_key)


def of_the_sides(solved: SolvedScene, kind: str, make: Callable[[], Block]) -> Block:
    """For a picture that many values of ε have in common."""
    sides = solved.sides and solved.sides.labels.tobytes()
    return solved.memo(kind, (solved.scene.key.costs, sides), make)


def overview(solved: SolvedScene) -> Blocks:
    def make() -> Block:
        return figure(overview_figure(solved, THEME, 1000, 460), "overview", least=700)

    return [] if solved.drawing["whole"] else [of_the_sides(solved, "overview", make)]


def plot(solved: SolvedScene, stacked: bool = False) -> Blocks:
    if isinstance(problem := solved.problem, ShapeError) and problem.edge is not None:
        return [tag("p", problem, "hg-message"), figure(curves.dent(problem, THEME), "g", 50)]

    def make() -> Blocks:
        drawn = curves.approximation(solved.selected, THEME, stacked=stacked)
        return [figure(drawn, "approximation", 0)]

    return or_why_not(make)


def side_by_side(one: SelectedEdge, rows: Rows, shown: list[Panel], room: int) -> Blocks:
    """Or on a phone, one below another."""

    @cache  # A report holds these blocks in several places.
    def drawn(phone: bool) -> Blocks:
        width = _PHONE if phone else room
        pages = (shown[i : i + width // 250] for i in range(0, len(shown), width // 250))
        return [
            figure(gadgets_figure(one, rows, page, THEME, width), "gadgets", least=240 * len(page))
            for page in pages
        ]

    return [by_screen(drawn)]


def gadgets(solved: SolvedScene, room: int = _WIDE) -> Blocks:
    if isinstance(solved.problem, ShapeError):
        return [words(*sentences.submodularity(solved))]
    return [] if solved.problem else or_why_not(partial(_gadgets, solved, room))


def _gadgets(solved: SolvedScene, room: int) -> Blocks:
    one = solved.selected
    rows = Rows.of(one, one.sides)
    more = f"These are the first {_GADGETS} of its {counted(one.count, 'gadget')}."
    return [
        words(sentences.gadget_words(one), sentences.why_no_clique(solved, one)),
        *side_by_side(one, rows, panels(one, rows, range(one.count)[:_GADGETS]), room),
        words(more * (one.count > _GADGETS)),
    ]
