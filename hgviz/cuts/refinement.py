"""The exact cut for any concave g, without listing subset sums.

Chords of a concave g lie below it, so a cut under envelopes of chords is a lower bound. Solve, add
a bend wherever the cut met a chord below g, and repeat. Once the smallest and the largest optimal
side both meet g itself, they are the smallest and the largest optimal side under g.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from hgviz.cuts.flow import FREE, SINK, SOURCE, GraphCut, min_cut_of, renumbered
from hgviz.model.arrays import BoolArray, FloatArray, IntArray, sum_by
from hgviz.model.concavity import Group
from hgviz.model.hypergraph import Pins
from hgviz.reduction.gadgets import Batch, all_arcs
from hgviz.reduction.methods import check_arcs, from_lines
from hgviz.reduction.piecewise import Points, chords, firsts

MAX_ROUNDS = 200
_TIGHT = 1 - 1e-13


@dataclass(frozen=True, eq=False)
class Knots:
    """The splits (x, y) at which the chords of a group's hyperedges meet g."""

    group: Group
    edge: IntArray
    x: FloatArray
    y: FloatArray

    def plus(self, edges: IntArray, x: FloatArray, y: FloatArray) -> "Knots":
        """With a knot more for each of `edges` that is split. x and y cover all hyperedges."""
        new = edges[(x[edges] > 0) & (y[edges] > 0)]
        splits = np.append(self.x, x[new]), np.append(self.y, y[new])
        return Knots(self.group, np.append(self.edge, new), *splits)

    def gadgets(self, pins: Pins, wanted: BoolArray) -> Batch:
        own = wanted[self.edge]
        edges, row = np.unique(self.edge[own], return_inverse=True)
        points = Points.at(self.group.only(edges), row, self.x[own], self.y[own])
        return from_lines(pins, points.group, chords(points)[0])


@dataclass(frozen=True, eq=False)
class Refined:
    side: IntArray
    bound: float
    knots: list[Knots]
    rounds: int
    closed: bool


def refine(
    pins: Pins,
    groups: list[Group],
    fixed: list[Batch],
    side: IntArray,
    costs: Callable[[BoolArray], FloatArray],
    progress: Callable[[int, float, float], None],
) -> Refined:
    """`groups` are refined, and `fixed` holds the exact gadgets of the other hyperedges.

    `costs` gives each hyperedge's true cost for a source side.
    """
    half, none = pins.totals / 2, np.zeros(0)
    knots = [Knots(g, g.edges[:0], none, none).plus(g.edges, half, half) for g in groups]
    side, best, best_side = side.copy(), np.inf, side
    for rounds in range(1, MAX_ROUNDS + 1):
        # A hyperedge with no free member costs the same in every cut that is left.
        live = sum_by(pins.edge, side[pins.vertex] == FREE, len(pins.kappa)) > 0
        paid = float(costs(side == SOURCE)[~live].sum())
        batches = [k.gadgets(pins, live) for k in knots]
        solved = [batch[np.flatnonzero(live[batch.edge])] for batch in fixed] + batches
        cut, node = solve(pins, solved, side)
        found, bound, closed = cut.side[node], paid + cut.bound, True
        for on_source in (found == SOURCE, found != SINK)[: 1 + (found == FREE).any()]:
            true, (x, y) = costs(on_source), pins.split(on_source)
            if true.sum() < best:
                best, best_side = float(true.sum()), np.where(on_source, SOURCE, SINK)
            for i, batch in enumerate(batches):
                edges = batch.edge[firsts(batch.edge)]
                loose = edges[_price(batch, x, y)[edges] < _TIGHT * true[edges]]
                knots[i], closed = knots[i].plus(loose, x, y), closed and not len(loose)
        progress(rounds, best, bound)
        if closed:
            return Refined(found, bound, knots, rounds, True)
        # No optimal cut holds an arc with more capacity to spare than the whole gap.
        side = cut.flow.sides(max(best - paid - cut.floor, 0) + 1e-12 * best)[node]
    return Refined(best_side, bound, knots, MAX_ROUNDS, False)


def solve(pins: Pins, batches: list[Batch], side: IntArray) -> tuple[GraphCut, IntArray]:
    """Cut the gadgets' graph with the decided vertices merged. Also returns each vertex's node."""
    check_arcs(sum(batch.arc_count(pins) for batch in batches))
    node = renumbered(side)
    merged = replace(pins, vertex=node[pins.vertex])
    if sum(len(batch.edge) for batch in batches) > len(pins.kappa) or any(
        batch.kind.name == "clique" for batch in batches
    ):
        merged = _one_pin_for_each_terminal(merged)
    return min_cut_of(*all_arcs(batches, merged, 2 + int((side == FREE).sum()))), node


def _one_pin_for_each_terminal(pins: Pins) -> Pins:
    """Gadgets only see total weights, so this changes no cut. It pays when pins have many arcs."""
    free = pins.vertex > SINK
    weight = sum_by(
        2 * pins.edge[~free] + pins.vertex[~free], pins.gamma[~free], 2 * len(pins.kappa)
    )
    edge, terminal = np.divmod(np.flatnonzero(weight), 2)
    starts = np.searchsorted(pins.edge[free], np.arange(len(pins.starts)))
    vertex = np.insert(pins.vertex[free], starts[edge], terminal)
    gamma = np.insert(pins.gamma[free], starts[edge], weight[weight > 0])
    return Pins(starts + np.searchsorted(edge, np.arange(len(starts))), vertex, gamma, pins.kappa)


def _price(batch: Batch, x: FloatArray, y: FloatArray) -> FloatArray:
    """What a batch of symmetric or asymmetric gadgets charges each hyperedge."""
    here, there = x[batch.edge], y[batch.edge]
    return sum_by(batch.edge, batch.kind.cost(here, there, batch.a, batch.b), len(x))
