"""What a partition is asked for, and what any labelling of the vertices costs.

A labelling gives each vertex the number of its side, or UNPLACED.
"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components

from hgviz.cuts.terminals import incidence_graph
from hgviz.model.arrays import BoolArray, FloatArray, IntArray, offsets, sum_by
from hgviz.model.errors import InputError, LimitError, counted, quote
from hgviz.model.groups import Group, split_costs
from hgviz.model.hypergraph import Hypergraph, Pins, assemble

UNPLACED = -1
SAME_SCORE = 1e-9  # Two scores this close, relatively, differ only by rounding.
SCORE_DECIMALS = 12  # Scores and shares are rounded to these, so that rounding breaks no tie.
# A connected part under this share of the largest, in volume and in vertices, is left unplaced.
# Or else it would be the best side, with a normalised cut of 0, and nothing would be learnt.
_TINY_PART = 0.1
JUST_UNDER = 1 - 1e-12  # A part of exactly that share is not tiny, however the product rounds.
_DOMINANT = 0.75  # of T. Above one half, so a row has at most one such weight, even with rounding.
_PENALTY_SLOPE = 10  # Filling a side must outweigh what each vertex that it takes adds to the cut.
_MOST_CELLS = 200_000_000  # hyperedges times sides


@dataclass(frozen=True, eq=False)
class Problem:
    """The vertices that are to be placed, numbered from 0, and the hyperedges among them."""

    pins: Pins
    groups: list[Group]
    sides: int
    fixed: IntArray  # for each vertex: the side of a terminal, or else UNPLACED
    balance: float = 0  # Each side must hold this much of an equal share of the volume.

    @cached_property
    def floor(self) -> float:
        """The least volume of a side. One that misses it only by rounding is large enough."""
        return self.balance * float(self.volume.sum()) / self.sides * JUST_UNDER

    def penalty(self, volume: FloatArray) -> FloatArray:
        """What a side of that volume adds to the score, for being under the floor.

        It starts above any normalised cut, so a labelling that meets the floor beats all others.
        Then it rises, which leads a search back to the floor.
        """
        if not self.floor:
            return np.zeros_like(volume)
        missing = 1 - volume / self.floor
        return np.where(missing > 0, self.sides + _PENALTY_SLOPE * missing, 0)

    def meets_the_floor(self, labels: IntArray) -> bool:
        return not self.penalty(self.volumes(labels)).any()

    def score(self, labels: IntArray) -> float:
        """What a balanced cut minimises."""
        return self.normalized_cut(labels) + float(self.penalty(self.volumes(labels)).sum())

    @cached_property
    def free(self) -> BoolArray:
        return np.equal(self.fixed, UNPLACED)

    @cached_property
    def hypergraph(self) -> Hypergraph:
        return assemble(range(len(self.fixed)), range(len(self.pins.kappa)), self.pins)

    def cost(self, edge: IntArray, x: FloatArray, y: FloatArray) -> FloatArray:
        """κ·g for any splits. `edge` says whose each one is."""
        costs, split = np.zeros(len(x)), np.minimum(x, y) > 0
        for number, group in enumerate(self.groups):
            at = np.flatnonzero(split & (self._group_of[edge] == number))
            costs[at] = self.pins.kappa[edge[at]] * group.cost(x[at], y[at], edge[at])
        return costs

    @cached_property
    def _group_of(self) -> IntArray:
        number = np.full(len(self.pins.kappa), -1)
        for i, group in enumerate(self.groups):
            number[group.edges] = i
        return number

    @cached_property
    def alone(self) -> FloatArray:
        """For each pin, what its hyperedge pays when that member is alone on a side."""
        pins = self.pins
        return self.cost(pins.edge, pins.gamma, _rest(pins.edge, pins.gamma, pins.totals))

    @cached_property
    def volume(self) -> FloatArray:
        """cut({v}) for each vertex."""
        return sum_by(self.pins.vertex, self.alone, len(self.fixed))

    @cached_property
    def scaled_incidence(self) -> csr_array:
        """B[vertex, hyperedge], scaled so that B @ B.T is a graph whose degrees are the volumes.

        That clique expansion is a rough likeness of the hypergraph, good enough to start from.
        """
        pins, shape = self.pins, (len(self.fixed), len(self.pins.kappa))
        size = np.sqrt(np.maximum(sum_by(pins.edge, self.alone, shape[1]), np.finfo(float).tiny))
        return csr_array((self.alone / size[pins.edge], (pins.vertex, pins.edge)), shape=shape)

    @cached_property
    def parts(self) -> IntArray:
        """The connected part of each vertex. A hyperedge that costs nothing connects nothing."""
        n = len(self.fixed)
        graph = incidence_graph(_only(self.pins, self.alone > 0), n)
        return np.unique(connected_components(graph, directed=False)[1][:n], return_inverse=True)[1]

    def weights(self, labels: IntArray) -> tuple[FloatArray, FloatArray]:
        """x and y, both [hyperedge, side]: the weight on that side, and on all the others."""
        pins, k, m = self.pins, self.sides, len(self.pins.kappa)
        x = sum_by(pins.edge * k + labels[pins.vertex], pins.gamma, m * k)
        return x.reshape(m, k), _rest(np.repeat(np.arange(m), k), x, pins.totals).reshape(m, k)

    def edge_costs(self, labels: IntArray) -> FloatArray:
        """[hyperedge, side]: what it adds to cut(side)."""
        x, y = self.weights(labels)
        columns = [
            split_costs(self.pins, self.groups, *side) for side in zip(x.T, y.T, strict=True)
        ]
        return np.array(columns).T

    def volumes(self, labels: IntArray) -> FloatArray:
        return sum_by(labels, self.volume, self.sides)

    def value(self, labels: IntArray) -> float:
        """½ Σ cut(S_i)"""
        return float(self.edge_costs(labels).sum() / 2)

    def normalized_cut(self, labels: IntArray) -> float:
        """Σ cut(S_i) / vol(S_i), and infinite if a side is empty."""
        if not np.bincount(labels, minlength=self.sides).all():
            return np.inf
        return float(ratio(self.edge_costs(labels).sum(axis=0), self.volumes(labels)).sum())


def ratio(cut: FloatArray, volume: FloatArray) -> FloatArray:
    """A side without volume cuts nothing, and counts as 0."""
    return np.asarray(cut / np.where(volume > 0, volume, np.inf))


def whole_problem(hg: Hypergraph, groups: list[Group], sides: int, fixed: IntArray) -> Problem:
    """The problem on all the vertices. Raises InputError if g does not suit a partition."""
    if group := next((group for group in groups if not group.symmetric), None):
        edge = group.edges[0]
        raise InputError(
            f"g = {group.g.alone(edge).spec} is not symmetric on hyperedge "
            f"{quote(hg.edges[edge])}. The sides of a partition have no order, so x and y must "
            "be interchangeable. Use a symmetric g, or a cut between a source and a sink."
        )
    whole = Problem(hg.pins, groups, sides, fixed)
    with np.errstate(over="ignore"):
        if not np.isfinite(whole.volume.sum()):
            raise InputError(
                "The volumes add up past 1e308, too large to compute with. "
                "Scale gamma or kappa down."
            )
    return whole


def among_the_placed(whole: Problem) -> tuple[Problem, BoolArray]:
    """The problem on the vertices that are to get a side, and which they are."""
    placed, pins = _placed(whole), whole.pins
    _check_room(whole, placed)
    if placed.all():
        return whole, placed
    # A hyperedge that costs nothing may have members left, and still costs nothing.
    pins = _only(pins, placed[pins.vertex] & (sum_by(pins.edge, whole.alone, 0) > 0)[pins.edge])
    pins = replace(pins, vertex=(np.cumsum(placed) - 1)[pins.vertex])
    live = [g.only(edges) for g in whole.groups if len(edges := g.edges[pins.sizes[g.edges] > 1])]
    return Problem(pins, live, whole.sides, whole.fixed[placed]), placed


def _placed(whole: Problem) -> BoolArray:
    """The parts with a terminal. If a side has no terminal, also all others that are not tiny."""
    parts = whole.parts
    placed = np.isin(parts, parts[~whole.free])
    if len(np.unique(whole.fixed[~whole.free])) == whole.sides:
        return placed
    volume, size = sum_by(parts, whole.volume, 0), np.bincount(parts)
    light = volume < _TINY_PART * volume.max(initial=0) * JUST_UNDER
    small = size < _TINY_PART * size.max(initial=0) * JUST_UNDER
    worth_placing = (volume > 0) & ~(light & small)
    return np.asarray(placed | worth_placing[parts])


def _check_room(whole: Problem, placed: BoolArray) -> None:
    sides, taken = whole.sides, len(np.unique(whole.fixed[~whole.free]))
    if (most := int((placed & whole.free).sum()) + taken) < sides:
        left = len(placed) - int(placed.sum())
        anchor = "terminal or a large connected part" if taken else "large connected part"
        why = f" No hyperedges connect the other {counted(left, 'vertex')} to a {anchor}."
        raise InputError(
            f"There are only enough vertices for {counted(most, 'side')}, not {sides:,}."
            f"{why if left else ''} Ask for fewer sides, or add hyperedges."
        )
    if sides * len(whole.pins.kappa) > _MOST_CELLS:
        raise LimitError(
            f"The number of sides times the number of hyperedges is past the limit of "
            f"{_MOST_CELLS:,}. Ask for fewer sides."
        )


def _only(pins: Pins, keep: BoolArray) -> Pins:
    sizes = np.bincount(pins.edge[keep], minlength=len(pins.kappa))
    return Pins(offsets(sizes), pins.vertex[keep], pins.gamma[keep], pins.kappa)


def _rest(row: IntArray, weight: FloatArray, totals: FloatArray) -> FloatArray:
    """Each weight's row total without it. T − x would lose a small rest, so that is added up."""
    most = weight > _DOMINANT * totals[row]
    return np.where(
        most, sum_by(row, np.where(most, 0, weight), len(totals))[row], totals[row] - weight
    )
