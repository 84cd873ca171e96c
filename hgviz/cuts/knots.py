"""Where the chords of each hyperedge meet g."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from hgviz.model.arrays import BoolArray, FloatArray, IntArray
from hgviz.model.groups import Group
from hgviz.model.hypergraph import Pins
from hgviz.reduction.batching import firsts
from hgviz.reduction.gadgets import Batch
from hgviz.reduction.methods import from_lines
from hgviz.reduction.piecewise import Points, chords
from hgviz.reduction.sums import SAME


@dataclass(frozen=True, eq=False)
class Knots:
    """Splits (x, y) of a group's hyperedges, sorted by hyperedge and then by x/y."""

    group: Group
    # For each knot: hyperedge + i·x/y, since complex numbers sort by both parts.
    order: NDArray[np.complex128]
    x: FloatArray
    y: FloatArray

    @classmethod
    def first(cls, group: Group, pins: Pins) -> "Knots":
        """At T/2. Two members can only be split from each other, so their knots are there."""
        edges, none = group.edges, np.zeros(0)
        knots = cls(group, np.zeros(0, complex), none, none)
        pairs, larger = edges[pins.sizes[edges] == 2], edges[pins.sizes[edges] > 2]
        one, other, half = (
            pins.gamma[pins.starts[pairs]],
            pins.gamma[pins.starts[pairs] + 1],
            pins.totals[larger] / 2,
        )
        splits = [(pairs, one, other), (pairs, other, one), (larger, half, half)]
        return knots.plus(*map(np.concatenate, zip(*splits, strict=True)))

    def plus(self, edge: IntArray, x: FloatArray, y: FloatArray) -> "Knots":
        """With these splits too. If none of them is new, the very same object."""
        own = (x > 0) & (y > 0) & np.isin(edge, self.group.edges, kind="table")
        edge, x, y = edge[own], x[own], y[own]
        if self.group.symmetric:
            x, y = np.minimum(x, y), np.maximum(x, y)
        order, once = np.unique(edge + 1j * (x / y), return_index=True)
        # Splits that differ only by rounding are one knot.
        low, high = (order.real + 1j * (order.imag * (1 + s * SAME)) for s in (-1, 1))
        at = np.searchsorted(self.order, low)
        new = (at == np.searchsorted(self.order, high, "right")) & (low > np.append(-1, order[:-1]))
        if not new.any():
            return self
        olds, news = (self.order, self.x, self.y), (order[new], x[once[new]], y[once[new]])
        return Knots(
            self.group, *(np.insert(a, at[new], b) for a, b in zip(olds, news, strict=True))
        )

    def gadgets(self, pins: Pins, wanted: BoolArray) -> Batch:
        """Those of the wanted hyperedges."""
        edge = self.order.real.astype(np.int64)
        own = np.flatnonzero(wanted[edge])
        first = firsts(edge[own])
        group = self.group.only(edge[own[first]])
        points = Points(group, np.cumsum(first) - 1, self.x[own], self.y[own])
        return from_lines(pins, group, chords(points)[0])
