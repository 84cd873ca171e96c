"""How many gadgets Theorem 3.4 needs, found without building them, and a bound for ε."""

import math
from dataclasses import dataclass

import numpy as np

from hgviz.model.arrays import FloatArray, sum_by
from hgviz.model.groups import Group
from hgviz.model.hypergraph import Pins
from hgviz.reduction.methods import FEW_SUMS
from hgviz.reduction.piecewise import Points, chords
from hgviz.reduction.sums import batches_of_sums

_WORK = 4_000_000  # subset sums that a count may list
_LARGE = 13  # members. From here on a hyperedge can pass FEW_SUMS, where its listing stops.
_WORK_IF_EQUAL = 256  # A large hyperedge of equal weights has few sums, and costs about this many.


@dataclass(frozen=True)
class Size:
    gadgets: int
    arcs: int
    counted: bool  # If not, these are the theorem's upper bounds.


def exact_size(pins: Pins, groups: list[Group], limit: int = FEW_SUMS) -> Size:
    """Theorem 3.4's count. A hyperedge with more than `limit` subset sums adds its bound."""
    gadgets, arcs, counted = 0, 0, True
    countable = _sums_to_list(pins, groups) <= _WORK
    for group in groups:
        none = group.edges[:0]
        listed, too_many = (group.edges, [none]) if countable else (none, [group.edges])
        for edges, row, sums in batches_of_sums(pins, listed, limit):
            if sums is None:
                too_many.append(edges)
                continue
            points = Points.at_sums(group.only(edges), row, sums, pins.totals[edges])
            bent = edges[chords(points)[0].bends()[0]]
            gadgets += len(bent)
            arcs += int((2 * pins.sizes[bent] + group.symmetric).sum())
        sizes, copies = np.unique(pins.sizes[np.concatenate(too_many)], return_counts=True)
        for n, k in zip(sizes.tolist(), copies.tolist(), strict=True):
            most = k * (2 ** (n - 1) - 1 if group.symmetric else 2**n - 2)
            gadgets, arcs, counted = gadgets + most, arcs + most * (2 * n + 1), False
    return Size(gadgets, arcs, counted)


def logarithmic_bound(gamma: FloatArray, eps: float, symmetric: bool) -> int:
    """The O(log T / log(1+ε)) that ends Section 3.4, with our constants, for the discrete rule.

    Each line carries the first uncovered point at least a factor 1+ε further in `Points.t`.
    """
    smallest, total = gamma.min(), gamma.sum()
    span = total / 2 / smallest if symmetric else ((total - smallest) / smallest) ** 2
    return 1 + math.floor(math.log(span) / math.log1p(eps))


def _sums_to_list(pins: Pins, groups: list[Group]) -> float:
    """Roughly how many subset sums a count would go through. Equal weights have few."""
    spread = np.abs(pins.gamma - pins.gamma[pins.starts[pins.edge]])
    large_and_equal = (sum_by(pins.edge, spread, len(pins.kappa)) == 0) & (pins.sizes >= _LARGE)
    each = np.where(large_and_equal, _WORK_IF_EQUAL, np.exp2(np.minimum(pins.sizes, _LARGE)))
    return float(sum(each[group.edges].sum() for group in groups))
