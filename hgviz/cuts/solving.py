"""The two routes to a cut: through gadgets that are listed, or through chords that are refined."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from hgviz.cuts.flow import SOURCE
from hgviz.cuts.knots import Knots
from hgviz.cuts.network import cut_gadgets
from hgviz.cuts.refinement import Progress, refine
from hgviz.cuts.terminals import Anchors
from hgviz.model.arrays import BoolArray, FloatArray, IntArray
from hgviz.model.groups import Group, edge_costs
from hgviz.model.hypergraph import Hypergraph, Pins
from hgviz.reduction.reduced import Reduction, reduce_groups

_PAIRS = 4_000_000  # arcs that `auto` spends on clique gadgets before it turns to chords
CLIQUE_MEMBERS = 150  # Pairs grow as the square of the size, so a larger hyperedge takes chords.
_ALWAYS_CLIQUE = 5  # Up to this size, all pairs take no more arcs than two chord gadgets would.


@dataclass(frozen=True, eq=False)
class CutArrays:
    """A cut as arrays, with the gadgets that gave it."""

    side: IntArray  # SOURCE, SINK or FREE (tied), for each vertex
    costs: FloatArray  # for each hyperedge
    value: float  # those costs and the bias
    lower_bound: float
    listed: Reduction  # without the hyperedges that were refined
    knots: list[Knots]

    @cached_property
    def reduction(self) -> Reduction:
        """The graph that was solved, chord gadgets included."""
        listed, pins = self.listed, self.listed.hypergraph.pins
        x, y = pins.split(self.side == SOURCE)
        knots = [k.plus(np.arange(len(x)), x, y) for k in self.knots]
        chords = [("chords", k.gadgets(pins, pins.sizes > 1)) for k in knots]
        groups = listed.groups + [k.group for k in knots]
        return Reduction(listed.hypergraph, listed.eps, groups, listed.choices + chords)


def cut_reduction(reduction: Reduction, anchors: Anchors) -> CutArrays:
    """Section 2.3: the graph's minimum cut, priced under g. By (28) it is within 1+ε."""
    in_graph, node = cut_gadgets(reduction.hypergraph.pins, reduction.batches, anchors)
    side, bound = in_graph.side[node], in_graph.bound / (1 + reduction.eps)
    return _priced(side, bound, anchors, reduction, [])


def exact_cut(
    hg: Hypergraph, groups: list[Group], anchors: Anchors, progress: Progress = lambda *_: None
) -> CutArrays:
    """Classic gadgets where they exist and are small, and refined chords for the rest."""
    masks = [(group, _needs_chords(hg.pins, group)) for group in groups]
    classic = [group.only(group.edges[~mask]) for group, mask in masks if not mask.all()]
    chorded = [group.only(group.edges[mask]) for group, mask in masks if mask.any()]
    listed = reduce_groups(hg, classic, 0.0, "classic")
    if not chorded:
        return cut_reduction(listed, anchors)
    side, bound, knots = refine(listed, chorded, anchors, progress)
    return _priced(side, bound, anchors, listed, knots)


def _priced(
    side: IntArray, bound: float, anchors: Anchors, listed: Reduction, knots: list[Knots]
) -> CutArrays:
    groups = listed.groups + [k.group for k in knots]
    costs = edge_costs(listed.hypergraph.pins, groups, side == SOURCE)
    value = float(costs.sum()) + anchors.price(side == SOURCE)
    return CutArrays(side, costs, value, min(bound, value), listed, knots)


def _needs_chords(pins: Pins, group: Group) -> BoolArray:
    """For each hyperedge of the group."""
    kind, sizes = group.g.classic_kind, pins.sizes[group.edges]
    if kind != "clique":
        return np.full(len(sizes), kind is None)
    # All pairs for the smallest hyperedges, as far as the allowance goes.
    size = np.arange(CLIQUE_MEMBERS + 1)
    arcs = np.cumsum(np.bincount(sizes, minlength=len(size))[: len(size)] * size * (size - 1))
    return sizes > max(int(np.searchsorted(arcs, _PAIRS, side="right")) - 1, _ALWAYS_CLIQUE)
