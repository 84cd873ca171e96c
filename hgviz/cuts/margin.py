"""A vertex's margin: how much dearer the cheapest cut is if that vertex must change sides."""

import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from hgviz.cuts.flow import FREE, SINK, SOURCE
from hgviz.cuts.solving import exact_cut
from hgviz.cuts.terminals import Anchors, anchors_of
from hgviz.model.arrays import BoolArray, FloatArray, IntArray
from hgviz.model.groups import Group, edge_costs
from hgviz.model.hypergraph import Hypergraph, vertex_mask
from hgviz.model.ids import Id
from hgviz.model.splitting import G
from hgviz.reduction.premise import concave_groups


def margins(
    hg: Hypergraph,
    g: G,
    sources: Iterable[Id] = (),
    sinks: Iterable[Id] = (),
    *,
    bias: Mapping[Any, float] | None = None,
    vertices: Iterable[Id] | None = None,
) -> dict[Id, float]:
    """Say how firmly each vertex is held on its side of the minimum cut.

    A vertex's margin is how much dearer the cheapest cut becomes when that vertex must go to the
    other side. Other vertices may follow it. Each margin takes one more exact minimum cut.

    Parameters
    ----------
    hg : Hypergraph
        The hypergraph to cut.
    g : str, callable or dict
        The splitting function: a name such as "star" or "entropy", a formula in x, y and T, a
        function ``g(x, T)``, or a dict with one for every hyperedge. `min_cut` lists the names.
    sources, sinks : iterable of vertices
        The vertices that must be on the source side, and those that must be on the sink side.
    bias : dict, optional
        The vertices' own costs, as for `min_cut`.
    vertices : iterable of vertices, optional
        Those whose margins are wanted. By default all.

    Returns
    -------
    dict
        Each vertex's margin, in the hypergraph's order. It is 0 for a tied vertex, which minimum
        cuts have on either side, and infinite for a source or a sink.

    Notes
    -----
    The paper has no margins. They rest on its Theorem 3.2, that a concave g is submodular.

    Examples
    --------
    >>> import hgviz
    >>> hg = hgviz.Hypergraph({"p": {"s": 3, "m": 3}, "q": {"m": 1, "t": 1}})
    >>> hgviz.margins(hg, "star", ["s"], ["t"])
    {'s': inf, 'm': 2.0, 't': inf}
    """
    groups, anchors = concave_groups(hg, g), anchors_of(hg, sources, sinks, bias)
    wanted = np.arange(len(hg.vertices))
    if vertices is not None:
        wanted = np.flatnonzero(vertex_mask(hg, vertices, "vertices"))
    found = BestCut.of(hg, groups, anchors).margins(wanted)
    return {hg.vertices[v]: margin for v, margin in zip(wanted, found.tolist(), strict=True)}


@dataclass(frozen=True, eq=False)
class BestCut:
    """An exact minimum cut, from which to ask what if a vertex changed sides."""

    hg: Hypergraph
    groups: list[Group]
    anchors: Anchors
    side: IntArray  # SOURCE, SINK or FREE (tied), for each vertex
    costs: FloatArray  # for each hyperedge

    @classmethod
    def of(cls, hg: Hypergraph, groups: list[Group], anchors: Anchors) -> "BestCut":
        cut = exact_cut(hg, groups, anchors)
        return cls(hg, groups, anchors, cut.side, cut.costs)

    def forced(self, v: int) -> tuple[float, BoolArray, FloatArray]:
        """The margin of a vertex that is no terminal, and the other cut's source side and costs.

        Of the cheapest such cuts, it is the one in which the fewest vertices follow.
        """
        before = self.side == SOURCE
        # Cuts are submodular, so nobody need cross in the opposite direction. Holding the side
        # that v joins makes the problem smaller.
        joined = SINK if before[v] else SOURCE
        held = np.where(before == before[v], self.anchors.side, joined)
        held[v] = joined
        other = exact_cut(self.hg, self.groups, self.anchors._replace(side=held)).side
        after = other != SINK if before[v] else other == SOURCE
        costs = edge_costs(self.hg.pins, self.groups, after)
        # Differences are added up, so that costs which stay the same cannot drown a small margin.
        margin = math.fsum(costs - self.costs)
        if (bias := self.anchors.bias) is not None:
            margin += math.fsum(bias[before & ~after]) - math.fsum(bias[after & ~before])
        return 0.0 if self.side[v] == FREE else max(margin, 0.0), after, costs

    def margins(
        self, vertices: IntArray, on_progress: Callable[[str], object] = lambda doing: None
    ) -> FloatArray:
        found = np.where(self.anchors.side[vertices] == FREE, 0.0, np.inf)
        to_solve = np.flatnonzero((found == 0) & (self.side[vertices] != FREE))
        for number, i in enumerate(to_solve, 1):
            on_progress(f"Finding margin {number:,} of {len(to_solve):,}")
            found[i] = self.forced(vertices[i])[0]
        return found
