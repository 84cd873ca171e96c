"""A cut that the reader makes by hand, by moving vertices from side to side."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np

from hgviz.cuts.flow import SINK, SOURCE
from hgviz.lessons.exercises import free_vertices, with_the_sources
from hgviz.model.arrays import BoolArray, FloatArray
from hgviz.model.groups import edge_costs
from hgviz.model.labels import labels
from hgviz.panes.blocks import Blocks, Choice, Drawing, OwnSplit, titled
from hgviz.views.drawing import drawing
from hgviz.views.formatting import short
from hgviz.views.sentences import own_cut_words
from hgviz.views.sides import OF_A_CUT, Sides
from hgviz.views.solved import SolvedScene

SOURCE_SIDE = "On the source side"
ITEMS_AHEAD = 8  # Each one more would double a handout's states.


def with_weights(
    solved: SolvedScene, on_source: BoolArray | None = None, costs: FloatArray | None = None
) -> dict[str, Any]:
    """The hypergraph's drawing, with no hyperedge singled out. It shows any weights."""
    hg, sides = solved.scene.hypergraph, None
    if on_source is not None:
        costs = np.zeros(len(hg.edges)) if costs is None else costs
        sides = Sides(OF_A_CUT, np.where(on_source, SOURCE, SINK), costs)
    drawn = drawing(replace(solved.scene, selected=None), sides, solved.memo)
    return drawn | {"everyWeight": bool((hg.pins.gamma != 1).any()), "caption": solved.g_words}


def by_source_side(
    solved: SolvedScene,
    start: list[int],
    show: Callable[[list[int], BoolArray], tuple[FloatArray | None, Blocks]],
) -> Choice:
    """The choice of the free vertices that join the sources, by pills or by clicks on the picture.

    `show` is given their numbers and the whole side. It returns the costs to draw, and the
    blocks that follow the picture.
    """
    free, hg = free_vertices(solved), solved.scene.hypergraph
    names, scope = list(labels(hg.vertices, solved.scene.records).values()), solved.scene.key

    def branch(chosen: list[int]) -> Blocks:
        on_source = with_the_sources(solved, [free[i] for i in chosen])
        costs, after = show(chosen, on_source)
        flips = {vertex: sorted(set(chosen) ^ {i}) for i, vertex in enumerate(free)}
        drawn = with_weights(solved, on_source, costs)
        return [Drawing("own-cut", drawn, 340, (SOURCE_SIDE, scope), flips), *after]

    numbers = range(len(free))
    start = [i for i in start if i in numbers]
    return Choice(
        SOURCE_SIDE,
        "pills",
        numbers,
        start,
        branch,
        lambda i: names[free[i]],
        scope=scope,
        most_ahead=ITEMS_AHEAD,
    )


def own_cut(solved: SolvedScene) -> Blocks:
    """It starts at the scene's cut, and prices any other."""
    free, cut = free_vertices(solved), solved.cut
    assert cut  # There are terminals, or `free_vertices` would have refused.
    start = [i for i, vertex in enumerate(free) if cut.side[vertex] == SOURCE]

    def priced(chosen: list[int], on_source: BoolArray) -> tuple[FloatArray, Blocks]:
        costs = edge_costs(solved.scene.hypergraph.pins, solved.groups, on_source)
        said = own_cut_words(solved, costs)
        title = f"This cut costs {short(costs.sum())}."
        return costs, [OwnSplit([title, said], chosen != start), titled(title, said)]

    return [by_source_side(solved, start, priced)]
