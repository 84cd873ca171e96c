"""The minimum cut of a hypergraph."""

import warnings
from collections.abc import Iterable
from dataclasses import dataclass

from hgviz.cuts.flow import FREE, SOURCE
from hgviz.cuts.refinement import MAX_ROUNDS
from hgviz.cuts.solving import cut_reduction, exact_cut
from hgviz.cuts.terminals import terminal_sides
from hgviz.model.concavity import checked_groups, edge_costs
from hgviz.model.hypergraph import Hypergraph, Id, vertex_mask, vertex_set
from hgviz.model.splitting import G
from hgviz.reduction.greedy import SMALLEST_EPS
from hgviz.reduction.methods import checked_options
from hgviz.reduction.reduced import reduce_groups


@dataclass(frozen=True)
class Cut:
    """A minimum cut. `source_side` is the smallest optimal side; the largest also has `tied`."""

    value: float  # the true cost of source_side
    lower_bound: float  # No cut costs less.
    source_side: frozenset[Id]
    tied: frozenset[Id]


def min_cut(
    hg: Hypergraph,
    g: G,
    sources: Iterable[Id],
    sinks: Iterable[Id],
    eps: float = 0.0,
    method: str = "auto",
) -> Cut:
    """The cheapest way to put all sources on one side and all sinks on the other.

    This is problem (4) of the paper, with several terminals as in its Section 4.
    At eps = 0 the cut is exact for any concave g and hyperedges of any size. At eps > 0 the
    sparsified graph is solved, and value ≤ (1+eps)·lower_bound.

    >>> hg = Hypergraph({"p": {"s": 1, "m": 2, "t": 4}, "q": ["s", "m"]})
    >>> cut = min_cut(hg, "star", ["s"], ["t"])
    >>> cut.value, sorted(cut.source_side)
    (2.0, ['s'])
    """
    eps, _ = checked_options(eps, method)
    groups, terminals = checked_groups(hg, g), terminal_sides(hg, sources, sinks)
    if method == "auto" and eps < SMALLEST_EPS:
        cut = exact_cut(hg, groups, terminals)
    else:
        cut = cut_reduction(reduce_groups(hg, groups, eps, method), terminals)
    if not cut.closed:
        warnings.warn(
            f"After {MAX_ROUNDS} rounds of refinement this cut is not proven minimal, and ties "
            f"are not reported. It costs {cut.value:.12g}, and no cut costs less than "
            f"{cut.lower_bound:.12g}. Use eps > 0 for a cut within a known factor.",
            RuntimeWarning,
            stacklevel=2,
        )
    source_side, tied = (vertex_set(hg, cut.side == which) for which in (SOURCE, FREE))
    return Cut(cut.value, cut.lower_bound, source_side, tied)


def cut_value(hg: Hypergraph, g: G, source_side: Iterable[Id]) -> float:
    """Equation (3): κ·g of the weight on the source side, summed over the hyperedges."""
    groups, on_source = checked_groups(hg, g), vertex_mask(hg, source_side, "source_side")
    return float(edge_costs(hg.pins, groups, on_source).sum())
