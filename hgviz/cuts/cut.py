"""The minimum cut of a hypergraph."""

import warnings
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np

from hgviz.cuts.flow import FREE, SINK, SOURCE
from hgviz.cuts.refinement import Knots, refine, solve
from hgviz.model.arrays import BoolArray, FloatArray, IntArray
from hgviz.model.concavity import Group, checked_groups
from hgviz.model.errors import InputError, quote
from hgviz.model.hypergraph import Hypergraph, Id, Pins, vertex_mask, vertex_set
from hgviz.model.splitting import G
from hgviz.reduction.greedy import SMALLEST_EPS
from hgviz.reduction.methods import checked_options
from hgviz.reduction.reduced import Reduction, reduce_groups

_PAIRS = 4_000_000  # arcs that `auto` spends on clique gadgets before it turns to chords
_CLIQUE_MEMBERS = 150

Progress = Callable[[int, float, float], None]  # (round, best value, lower bound)


@dataclass(frozen=True)
class Cut:
    """A minimum cut. `source_side` is the smallest optimal side; the largest also has `tied`."""

    value: float  # the true cost of source_side
    lower_bound: float  # No cut costs less.
    source_side: frozenset[Id]
    tied: frozenset[Id]


@dataclass(frozen=True, eq=False)
class Solution:
    """A cut as arrays, with the gadgets that gave it."""

    side: IntArray  # SOURCE, SINK or FREE (tied), for each vertex
    costs: FloatArray  # for each hyperedge
    lower_bound: float
    listed: Reduction  # without the hyperedges that were refined
    knots: list[Knots]
    rounds: int = 1
    closed: bool = True

    @cached_property
    def value(self) -> float:
        return float(self.costs.sum())

    @cached_property
    def reduction(self) -> Reduction:
        """The graph that was solved, chord gadgets included."""
        listed, pins = self.listed, self.listed.hypergraph.pins
        x, y = pins.split(self.side == SOURCE)
        knots = [k.plus(k.group.edges, x, y) for k in self.knots]
        chords = [("chords", k.gadgets(pins, pins.sizes > 1)) for k in knots]
        groups = listed.groups + [k.group for k in knots]
        return Reduction(listed.hypergraph, listed.eps, groups, listed.choices + chords)


def min_cut(
    hg: Hypergraph,
    g: G,
    sources: Iterable[Id],
    sinks: Iterable[Id],
    eps: float = 0.0,
    method: str = "auto",
) -> Cut:
    """The cheapest way to put all sources on one side and all sinks on the other.

    At eps = 0 the cut is exact for any concave g and hyperedges of any size. At eps > 0 the
    sparsified graph is solved, and value ≤ (1+eps)·lower_bound.

    >>> hg = Hypergraph({"p": {"s": 1, "m": 2, "t": 4}, "q": ["s", "m"]})
    >>> cut = min_cut(hg, "star", ["s"], ["t"])
    >>> cut.value, sorted(cut.source_side)
    (2.0, ['s'])
    """
    eps, _ = checked_options(eps, method)
    solution = solution_of(
        hg, checked_groups(hg, g), terminal_sides(hg, sources, sinks), eps, method
    )
    if not solution.closed:
        warnings.warn(
            f"After {solution.rounds} rounds of refinement this cut is not proven "
            "minimal, and ties "
            f"are not reported. It costs {solution.value:.12g}, and no cut costs less than "
            f"{solution.lower_bound:.12g}. Use eps > 0 for a cut within a known factor.",
            RuntimeWarning,
            stacklevel=2,
        )
    sides = (vertex_set(hg, solution.side == which) for which in (SOURCE, FREE))
    return Cut(solution.value, solution.lower_bound, *sides)


def cut_value(hg: Hypergraph, g: G, source_side: Iterable[Id]) -> float:
    """The cost of a cut: κ·g of the weight on the source side, summed over the hyperedges."""
    groups, on_source = checked_groups(hg, g), vertex_mask(hg, source_side, "source_side")
    return float(edge_costs(hg.pins, groups, on_source).sum())


def edge_costs(pins: Pins, groups: list[Group], on_source: BoolArray) -> FloatArray:
    x, y = pins.split(on_source)
    costs, split = np.zeros(len(x)), np.minimum(x, y) > 0
    with np.errstate(over="ignore"):
        for group in groups:
            edges = group.edges[split[group.edges]]
            costs[edges] = pins.kappa[edges] * group.cost(x[edges], y[edges])
        if not np.isfinite(costs.sum()):
            raise InputError("The cut's cost is past 1e308. Scale gamma or kappa down.")
    return costs


def terminal_sides(hg: Hypergraph, sources: Iterable[Id], sinks: Iterable[Id]) -> IntArray:
    is_source, is_sink = vertex_mask(hg, sources, "sources"), vertex_mask(hg, sinks, "sinks")
    for name, chosen in (("source", is_source), ("sink", is_sink)):
        if not chosen.any():
            raise InputError(f"There is no {name}. A cut needs at least one source and one sink.")
    for v in np.flatnonzero(is_source & is_sink)[:1]:
        raise InputError(f"{quote(hg.vertices[v])} is both a source and a sink. Choose one.")
    return np.where(is_source, SOURCE, np.where(is_sink, SINK, FREE))


def solution_of(
    hg: Hypergraph,
    groups: list[Group],
    terminals: IntArray,
    eps: float,
    method: str,
    progress: Progress = lambda rounds, value, bound: None,
) -> Solution:
    if method != "auto" or eps >= SMALLEST_EPS:
        return solve_reduction(reduce_groups(hg, groups, eps, method), terminals)
    by_chords = [_needs_chords(hg.pins, group) for group in groups]
    direct = [g.only(g.edges[~mask]) for g, mask in zip(groups, by_chords, strict=True)]
    refined = [
        g.only(g.edges[mask]) for g, mask in zip(groups, by_chords, strict=True) if mask.any()
    ]
    listed = reduce_groups(hg, [g for g in direct if len(g.edges)], 0.0, "classic")
    if not refined:
        return solve_reduction(listed, terminals)
    costs = partial(edge_costs, hg.pins, groups)
    end = refine(hg.pins, refined, listed.batches, terminals, costs, progress)
    paid = costs(end.side == SOURCE)
    bound = min(end.bound, float(paid.sum()))
    return Solution(end.side, paid, bound, listed, end.knots, end.rounds, end.closed)


def solve_reduction(reduction: Reduction, terminals: IntArray) -> Solution:
    pins = reduction.hypergraph.pins
    cut, node = solve(pins, reduction.batches, terminals)
    side = cut.side[node]
    costs = edge_costs(pins, reduction.groups, side == SOURCE)
    bound = min(cut.bound / (1 + reduction.eps), float(costs.sum()))
    return Solution(side, costs, bound, reduction, [])


def _needs_chords(pins: Pins, group: Group) -> BoolArray:
    gadget, sizes = group.g.classic(np.ones(1)), pins.sizes[group.edges]
    if gadget is None or gadget[0] != "clique":
        return np.full(len(sizes), gadget is None)
    # All pairs for the smallest hyperedges, as far as the allowance goes.
    size = np.arange(_CLIQUE_MEMBERS + 1)
    arcs = np.cumsum(np.bincount(sizes, minlength=len(size))[: len(size)] * size * (size - 1))
    return sizes > max(int(np.searchsorted(arcs, _PAIRS, side="right")) - 1, 5)
