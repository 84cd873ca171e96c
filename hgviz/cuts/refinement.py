"""The exact cut for any concave g, without listing subset sums.

Chords of a concave g lie below it, so a cut under envelopes of chords is a lower bound. Solve, add
a bend wherever the cut met a chord below g, and repeat. Once the smallest and the largest optimal
side both meet g itself, they are the smallest and the largest optimal side under g.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from hgviz.cuts.flow import FREE, SINK, SOURCE
from hgviz.cuts.network import cut_gadgets
from hgviz.model.arrays import BoolArray, FloatArray, IntArray, sum_by
from hgviz.model.concavity import Group, edge_costs
from hgviz.model.hypergraph import Pins
from hgviz.reduction.gadgets import Batch
from hgviz.reduction.methods import from_lines
from hgviz.reduction.piecewise import Points, chords, firsts
from hgviz.reduction.reduced import Reduction

MAX_ROUNDS = 200
_TIGHT = 1 - 1e-13

Progress = Callable[[int, float, float], None]  # (round, best value, lower bound)


def refine(
    listed: Reduction, groups: list[Group], terminals: IntArray, progress: Progress
) -> tuple[IntArray, float, list["Knots"], bool]:
    """Each vertex's side, a lower bound, the knots, and whether the gap has closed.

    `groups` are refined, and `listed` holds the exact gadgets of the other hyperedges.
    """
    pins, everything = listed.hypergraph.pins, listed.groups + groups
    half, none = pins.totals / 2, np.zeros(0)
    knots = [Knots(g, g.edges[:0], none, none).plus(g.edges, half, half) for g in groups]
    decided, best, best_side = terminals, np.inf, terminals
    for rounds in range(1, MAX_ROUNDS + 1):
        # A hyperedge with no free member costs the same in every cut that is left.
        live = sum_by(pins.edge, decided[pins.vertex] == FREE, len(pins.kappa)) > 0
        paid = float(edge_costs(pins, everything, decided == SOURCE)[~live].sum())
        chorded = [k.gadgets(pins, live) for k in knots]
        exact = [batch[np.flatnonzero(live[batch.edge])] for batch in listed.batches]
        in_graph, node = cut_gadgets(pins, exact + chorded, decided)
        under_chords, bound, closed = in_graph.side[node], paid + in_graph.bound, True
        for on_source in _smallest_and_largest(under_chords):
            true, (x, y) = edge_costs(pins, everything, on_source), pins.split(on_source)
            if true.sum() < best:
                best, best_side = float(true.sum()), np.where(on_source, SOURCE, SINK)
            for i, batch in enumerate(chorded):
                loose = _underpriced(batch, x, y, true)
                knots[i], closed = knots[i].plus(loose, x, y), closed and not len(loose)
        progress(rounds, best, bound)
        if closed:
            return under_chords, bound, knots, True
        # No optimal cut holds an arc with more capacity to spare than the whole gap.
        decided = in_graph.flow.sides(max(best - paid - in_graph.floor, 0) + 1e-12 * best)[node]
    return best_side, bound, knots, False


@dataclass(frozen=True, eq=False)
class Knots:
    """The splits (x, y) at which the chords of a group's hyperedges meet g."""

    group: Group
    edge: IntArray  # for each knot, like x and y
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


def _smallest_and_largest(side: IntArray) -> list[BoolArray]:
    """The optimal source sides at both extremes. Without a tie they are one."""
    return [side == SOURCE, side != SINK] if (side == FREE).any() else [side == SOURCE]


def _underpriced(batch: Batch, x: FloatArray, y: FloatArray, true: FloatArray) -> IntArray:
    """The hyperedges whose gadgets charge less than g does. x, y and `true` cover them all."""
    each = batch.kind.cost(x[batch.edge], y[batch.edge], batch.a, batch.b)
    edges = batch.edge[firsts(batch.edge)]
    return edges[sum_by(batch.edge, each, len(x))[edges] < _TIGHT * true[edges]]
