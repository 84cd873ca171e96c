"""The exact cut for any concave g, without listing subset sums.

Chords of a concave g lie below it, so a cut under envelopes of chords is a lower bound. Solve, add
a knot wherever the cut met a chord below g, and repeat. Once the smallest and the largest optimal
side both meet g itself, they are the smallest and the largest optimal side under g. Each round
adds a subset sum that was no knot before, so this ends, at the latest with Theorem 3.4.

A round costs a maximum flow, so the rest of this file gets good knots in place sooner.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from hgviz.cuts.flow import FREE, SINK, SOURCE, renumbered
from hgviz.cuts.heuristics import cheapest_to_move, likely_splits
from hgviz.cuts.knots import Knots
from hgviz.cuts.network import cut_gadgets, one_pin_for_each_terminal
from hgviz.cuts.terminals import Anchors
from hgviz.model.arrays import BoolArray, FloatArray, IntArray, sum_by
from hgviz.model.groups import Group, split_costs
from hgviz.model.hypergraph import Pins
from hgviz.reduction.batching import firsts
from hgviz.reduction.gadgets import Batch
from hgviz.reduction.reduced import Reduction

Progress = Callable[[int, float, float], None]  # (round, best value, lower bound)
_SUBPROBLEM_FROM = 2_000  # free vertices. With fewer, a round on all of them is cheap already.
_SUBPROBLEM_ROUNDS = 8  # at the most, since they only suggest knots
_FIRST_ALLOWANCE = 8  # guessed knots for a hyperedge. It doubles before each use.
# A round has stalled if it leaves more than this share of the gap. Many cuts close within the early
# rounds, so guesses are held back until then.
_EARLY_ROUNDS, _STALLED_EARLY, _STALLED_LATE = 6, 0.9, 0.5
_GAP_ROUNDING = 1e-12  # of the best cut. It widens the gap, so that rounding decides no vertex.
_BELOW_G = 1 - 1e-13  # A chord that comes closer to g than this meets it, but for rounding.


def refine(
    listed: Reduction, groups: list[Group], anchors: Anchors, progress: Progress
) -> tuple[IntArray, float, list[Knots]]:
    """Each vertex's side, a lower bound, and the knots that prove it.

    `groups` are refined, and `listed` holds the exact gadgets of the other hyperedges.
    """
    pins = listed.hypergraph.pins
    knots = [Knots.first(group, pins) for group in groups]
    chords = _Chords(pins, listed.groups + groups, listed.batches, knots)
    last = chords.close(anchors, progress)
    return last.side, last.bound, chords.knots


@dataclass(frozen=True, eq=False)
class _Round:
    side: IntArray  # for each vertex, in the minimum cuts under the chords
    bound: float
    closed: bool  # whether those cuts met g itself
    decided: Callable[[], IntArray]  # for each vertex, as far as every optimal cut under g agrees


@dataclass(eq=False)
class _Chords:
    pins: Pins
    groups: list[Group]  # all of them
    exact: list[Batch]
    knots: list[Knots]
    best: float = np.inf  # the cheapest cut seen, under g

    def close(self, anchors: Anchors, progress: Progress) -> _Round:
        gap, allowance, number = np.inf, _FIRST_ALLOWANCE, 0
        while True:
            latest, number = self.round(anchors), number + 1
            progress(number, self.best, latest.bound)
            if latest.closed:
                return latest
            anchors = anchors._replace(side=latest.decided())
            stalled = _STALLED_EARLY if number < _EARLY_ROUNDS else _STALLED_LATE
            if self.best - latest.bound > gap * stalled:
                # The cut hops from one underpriced place to the next, so mend them all at once.
                splits = likely_splits(self.pins, anchors, allowance := 2 * allowance)
                self.knots = [k.plus(*splits) for k in self.knots]
            elif (anchors.side == FREE).sum() >= _SUBPROBLEM_FROM:
                self.refine_subproblem(anchors, latest.side)
            gap = self.best - latest.bound

    def refine_subproblem(self, anchors: Anchors, side: IntArray) -> None:
        """Most vertices will stay where they are. Rounds among the others alone are cheap."""
        batches = self.exact + [k.gadgets(self.pins, self.pins.sizes > 1) for k in self.knots]
        movable = cheapest_to_move(self.pins, batches, anchors, side == SOURCE)
        node = renumbered(np.where(movable, FREE, np.where(side == SOURCE, SOURCE, SINK)))
        small = one_pin_for_each_terminal(self.pins.on(node))
        bias = None if anchors.bias is None else np.append([0, 0], anchors.bias[movable])
        among = Anchors(np.append([SOURCE, SINK], np.full(movable.sum(), FREE)), bias)
        part = _Chords(small, self.groups, self.exact, self.knots)
        for _ in range(_SUBPROBLEM_ROUNDS):
            if part.round(among).closed:
                break
        self.knots = part.knots

    def round(self, anchors: Anchors) -> _Round:
        pins = self.pins
        # A hyperedge with no free member costs the same in every cut that is left.
        live = np.zeros(len(pins.kappa), dtype=bool)
        live[pins.edge[(anchors.side == FREE)[pins.vertex]]] = True
        chorded = [k.gadgets(pins, live) for k in self.knots]
        exact = [batch[np.flatnonzero(live[batch.edge])] for batch in self.exact]
        in_graph, node = cut_gadgets(pins, exact + chorded, anchors)
        side, closed = in_graph.side[node], True
        for on_source in _smallest_and_largest(side):
            x, y = pins.split(on_source)
            true = split_costs(pins, self.groups, x, y)
            self.best = min(self.best, float(true.sum()) + anchors.price(on_source))
            for i, batch in enumerate(chorded):
                loose = _underpriced(batch, x, y, true)
                more = self.knots[i].plus(loose, x[loose], y[loose])
                self.knots[i], closed = more, closed and more is self.knots[i]
        paid = float(true[~live].sum())

        def decided() -> IntArray:
            """No optimal cut holds an arc with more capacity to spare than the whole gap."""
            gap = max(self.best - paid - in_graph.floor, 0)
            return in_graph.flow.sides(gap + _GAP_ROUNDING * self.best)[node]

        return _Round(side, paid + in_graph.bound, closed, decided)


def _smallest_and_largest(side: IntArray) -> list[BoolArray]:
    """The optimal source sides at both extremes. Without a tie they are one."""
    return [side == SOURCE, side != SINK] if (side == FREE).any() else [side == SOURCE]


def _underpriced(batch: Batch, x: FloatArray, y: FloatArray, true: FloatArray) -> IntArray:
    """The hyperedges whose gadgets charge less than g does. x, y and `true` cover them all."""
    each = batch.kind.cost(x[batch.edge], y[batch.edge], batch.a, batch.b)
    edges = batch.edge[firsts(batch.edge)]
    return edges[sum_by(batch.edge, each, len(x))[edges] < _BELOW_G * true[edges]]
