"""The minimum cut of a hypergraph."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from hgviz.cuts.flow import FREE, SINK, SOURCE
from hgviz.cuts.solving import cut_reduction, exact_cut
from hgviz.cuts.terminals import anchors_of
from hgviz.model.arrays import FloatArray
from hgviz.model.concavity import asymmetric_at
from hgviz.model.groups import Group, checked_groups, split_costs
from hgviz.model.hypergraph import Hypergraph, vertex_mask, vertex_set
from hgviz.model.ids import Id
from hgviz.model.splitting import G
from hgviz.reduction.greedy import SMALLEST_EPS
from hgviz.reduction.methods import checked_options
from hgviz.reduction.premise import concave_groups
from hgviz.reduction.reduced import reduce_groups


@dataclass(frozen=True)
class Cut:
    """A minimum cut. `source_side` is the smallest optimal side; the largest also has `tied`."""

    value: float  # the true cost of source_side
    lower_bound: float  # No cut costs less.
    source_side: frozenset[Id]
    tied: frozenset[Id]
    sink_side: frozenset[Id] = field(default=frozenset(), repr=False, compare=False)  # the rest
    # What each hyperedge that source_side splits pays, the costliest first.
    costs: Mapping[Id, float] = field(default_factory=dict, repr=False, compare=False)


def min_cut(
    hg: Hypergraph,
    g: G,
    sources: Iterable[Id] = (),
    sinks: Iterable[Id] = (),
    eps: float = 0.0,
    method: str = "auto",
    *,
    bias: Mapping[Any, float] | None = None,
) -> Cut:
    """The cheapest way to put all sources on one side and all sinks on the other.

    This is problem (4) of the paper, with several terminals as in its Section 4.
    At eps = 0 the cut is exact for any concave g and hyperedges of any size. At eps > 0 the
    sparsified graph is solved, and value ≤ (1+eps)·lower_bound.

    `bias` gives vertices costs of their own: v pays b > 0 for being on the sink side, or −b > 0 for
    being on the source side. With it, there need be no terminals.

    >>> hg = Hypergraph({"p": {"s": 1, "m": 2, "t": 4}, "q": ["s", "m"]})
    >>> cut = min_cut(hg, "star", ["s"], ["t"])
    >>> cut.value, sorted(cut.source_side)
    (2.0, ['s'])
    """
    eps, _ = checked_options(eps, method)
    groups, anchors = concave_groups(hg, g), anchors_of(hg, sources, sinks, bias)
    if method == "auto" and eps < SMALLEST_EPS:
        cut = exact_cut(hg, groups, anchors)
    else:
        cut = cut_reduction(reduce_groups(hg, groups, eps, method), anchors)
    source_side, tied, sink_side = (vertex_set(hg, cut.side == s) for s in (SOURCE, FREE, SINK))
    paying = np.flatnonzero(cut.costs)
    paying = paying[np.argsort(-cut.costs[paying], kind="stable")]
    costs = dict(
        zip(map(hg.edges.__getitem__, paying.tolist()), cut.costs[paying].tolist(), strict=True)
    )
    return Cut(cut.value, cut.lower_bound, source_side, tied, sink_side, costs)


def cut_value(
    hg: Hypergraph, g: G, source_side: Iterable[Id], *, bias: Mapping[Any, float] | None = None
) -> float:
    """Equation (3): κ·g of the weight on the source side, summed over the hyperedges.

    `bias` adds the vertices' own costs, as in `min_cut`.
    """
    groups, on_source = checked_groups(hg, g), vertex_mask(hg, source_side, "source_side")
    own = 0.0 if bias is None else anchors_of(hg, (), (), bias).price(on_source)
    x, y = hg.pins.split(on_source)
    return float(split_costs(hg.pins, [_at(group, x, y) for group in groups], x, y).sum()) + own


def _at(group: Group, x: FloatArray, y: FloatArray) -> Group:
    """A g that was symmetric on the grid need not be at these very splits."""
    if group.g.family or not asymmetric_at(group.g, x[group.edges], y[group.edges]).any():
        return group
    return replace(group, symmetric=False)
