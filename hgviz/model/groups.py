"""Hyperedges that are worked on together, because they share a g."""

from dataclasses import dataclass

import numpy as np

from hgviz.model.arrays import BoolArray, FloatArray, IntArray
from hgviz.model.concavity import ShapeError, symmetry
from hgviz.model.errors import InputError
from hgviz.model.hypergraph import Hypergraph, Pins
from hgviz.model.splitting import G, Splitting, assign


@dataclass(frozen=True, eq=False)
class Group:
    """Hyperedges of two or more members that share a valid g, and agree on its symmetry."""

    g: Splitting
    symmetric: bool
    edges: IntArray

    def cost(self, x: FloatArray, y: FloatArray, edges: IntArray | None = None) -> FloatArray:
        """g itself. `edges` says whose each x is, unless the group has one hyperedge.

        Formulas are most accurate at a small x, so symmetry is used to go there.
        """
        g = self.g if edges is None else self.g.of(edges)
        return g(np.minimum(x, y), np.maximum(x, y)) if self.symmetric else g(x, y)

    def rounding(self, x: FloatArray, y: FloatArray) -> FloatArray:
        """How far from g itself `cost` may be, for a group of one hyperedge."""
        if self.symmetric:
            x, y = np.minimum(x, y), np.maximum(x, y)
        return np.where(np.minimum(x, y) > 0, self.g.rounding(x, y), 0.0)

    def only(self, edges: IntArray) -> "Group":
        return Group(self.g.alone(edges[0]) if len(edges) == 1 else self.g, self.symmetric, edges)


def checked_groups(hg: Hypergraph, g: G) -> list[Group]:
    """Check the premise of Theorems 3.2 and 3.4 on the hyperedges that can be split; group them."""
    groups = []
    for function, edges in assign(hg, g):
        if len(edges := edges[hg.pins.sizes[edges] > 1]):
            symmetric = _symmetry(hg, function, edges)
            groups += [Group(function, kind, edges[symmetric == kind]) for kind in (True, False)]
    return [group.only(group.edges) for group in groups if len(group.edges)]


def _symmetry(hg: Hypergraph, g: Splitting, edges: IntArray) -> BoolArray:
    """A named function's shape is known. It is only sampled to show why it is refused."""
    if not g.family:
        return _sampled(hg, g, edges)
    values = g.of(edges).values
    for e in edges[~np.broadcast_to(g.family.concave(**values), edges.shape)]:
        _sampled(hg, g.alone(e), np.array([e]))
    return np.broadcast_to(np.asarray(g.family.symmetric(**values), dtype=bool), edges.shape)


def _sampled(hg: Hypergraph, g: Splitting, edges: IntArray) -> BoolArray:
    totals = hg.pins.totals[edges]
    try:
        return symmetry(g, totals, hg.pins.smallest[edges])
    except ShapeError as error:
        raise error.on(hg.edges[edges[np.argmax(totals == error.total)]]) from None


def edge_costs(pins: Pins, groups: list[Group], on_source: BoolArray) -> FloatArray:
    """Definition 3: each hyperedge's w = κ·g(x), given which vertices are on the source side."""
    return split_costs(pins, groups, *pins.split(on_source))


def split_costs(pins: Pins, groups: list[Group], x: FloatArray, y: FloatArray) -> FloatArray:
    """κ·g for each hyperedge's x and y."""
    costs, split = np.zeros(len(x)), np.minimum(x, y) > 0
    with np.errstate(over="ignore"):
        for group in groups:
            edges = group.edges[split[group.edges]]
            costs[edges] = pins.kappa[edges] * group.cost(x[edges], y[edges], edges)
        if not np.isfinite(costs.sum()):
            raise InputError(
                "The cut's cost is past 1e308, too large to compute with. "
                "Scale gamma or kappa down."
            )
    return costs
