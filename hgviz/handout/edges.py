"""Which hyperedges a handout lets its reader choose."""

from collections.abc import Callable

from hgviz.model.concavity import ShapeError
from hgviz.model.ids import Id
from hgviz.model.labels import labels
from hgviz.panes.blocks import Blocks, Choice
from hgviz.views import sentences
from hgviz.views.solved import SolvedScene

EDGES, _ALL_EDGES = 8, 16  # how many are drawn ahead, unless there are so few in all
CHOICE = "Hyperedge"


def leading_edges(solved: SolvedScene) -> list[Id]:
    """The selected hyperedge, then the costliest, then the largest."""
    hg = solved.scene.hypergraph
    largest = (hg.edges[e] for e in (-hg.pins.sizes).argsort(kind="stable")[:EDGES])
    edges = dict.fromkeys([solved.scene.selected, *sentences.costliest(solved, EDGES), *largest])
    return [edge for edge in edges if edge is not None][:EDGES]


def offered_edges(solved: SolvedScene) -> dict[Id, str]:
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

    names = offered_edges(solved)
    return [Choice(CHOICE, "menu", list(names), solved.scene.selected, at, names.__getitem__)]
