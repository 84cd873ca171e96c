"""Points on g, lines above or through them, and the chords that prove Theorem 3.4.

Three things here are not in the paper, and each has a module of its own:

- `coordinates`: read t as x, h as g, and the line u·t + v as m·x + d.
- `batching`: the arrays hold many hyperedges end to end, and `row` says whose each entry is.
- `rounding`: points that are in line but for floating-point error make no bend.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from hgviz.model.arrays import FloatArray, IntArray
from hgviz.model.concavity import dips, not_concave
from hgviz.model.groups import Group
from hgviz.reduction import rounding
from hgviz.reduction.batching import firsts, lasts, place_in_run
from hgviz.reduction.coordinates import h_of, t_of
from hgviz.reduction.sums import SAME

# A sum this close to T − sum is T/2, and is its own mirror. Each of the two may be off by SAME, and
# the rest is room to spare.
_OWN_MIRROR = 1 + 4 * SAME
_ORIGIN = -1  # in place of a point's index, for the chord that starts at (0, 0)


def chords(points: "Points") -> tuple["Lines", IntArray]:
    """The proof of Theorem 3.4: join the origin to the first point, and each point to the next.

    The line from a hyperedge's last point is flat. Also returns the index of the point at which
    each line starts.
    """
    points.refuse_dips()
    corner = rounding.corners(points.row, points.t, points.h)
    row, t, h = points.row[corner], points.t[corner], points.h[corner]
    u = np.diff(h, append=0) / np.where(lasts(row), np.inf, np.diff(t, append=0))  # rise over run
    first = np.flatnonzero(firsts(row))  # Before each of these comes the chord from the origin.
    slopes = np.insert(u, first, h[first] / t[first])
    intercepts = np.insert(h - u * t, first, 0)
    lines = Lines(np.insert(row, first, row[first]), slopes, intercepts)
    return lines, np.insert(corner, first, _ORIGIN)


def every_other_chord(points: "Points") -> "Lines":
    """Problem (31) at ε = 0: the fewest lines that pass through all the points.

    A chord with no point between its ends is needless if both of its neighbours are kept, since
    they pass through those ends. So of a run of such chords, the first, third, … are dropped.
    """
    lines, start = chords(points)
    only_ends = (start != _ORIGIN) & (np.diff(start, append=_ORIGIN) == 1)
    keep = place_in_run(only_ends) % 2 == 0
    return Lines(lines.row[keep], lines.u[keep], lines.v[keep])


@dataclass(frozen=True, eq=False)
class Lines:
    """Equation (30): the lines u·t + v of several envelopes, by row and then from left to right."""

    row: IntArray  # for each line, like u and v: its hyperedge's place in the group
    u: FloatArray
    v: FloatArray

    @classmethod
    def through(cls, row: IntArray, t: FloatArray, h: FloatArray, slope: FloatArray) -> "Lines":
        """The line through each point (t, h) that has the given slope."""
        return cls(row, slope, h - slope * t)

    @classmethod
    def flat(cls, height: FloatArray) -> "Lines":
        """The last line of every row, f_{r+1} in the paper."""
        return cls(np.arange(len(height)), np.zeros(len(height)), height)

    @classmethod
    def joined(cls, parts: list["Lines"]) -> "Lines":
        """All these lines, sorted by row. Within a row they keep their order."""
        row, u, v = (
            np.concatenate([getattr(p, name) for p in parts]) for name in ("row", "u", "v")
        )
        order = np.argsort(row, kind="stable")
        return cls(row[order], u[order], v[order])

    def bends(self) -> tuple[IntArray, FloatArray, FloatArray]:
        """For each bend: its row, how much u falls there, and how much v rises.

        Under (30), the fall is a_i = m_i − m_{i+1}, and the rise is a_i·b_i = d_{i+1} − d_i.
        """
        fall, rise = -np.diff(self.u), np.diff(self.v)
        real = (np.diff(self.row) == 0) & (fall > 0) & (rise > 0)
        return self.row[1:][real], fall[real], rise[real]


@dataclass(frozen=True, eq=False)
class Points:
    """Points of g for several hyperedges, sorted by row and then by t. No row is empty."""

    group: Group
    row: IntArray  # for each point, like x and y: its hyperedge's place in the group
    x: FloatArray
    y: FloatArray

    @classmethod
    def at(cls, group: Group, row: IntArray, x: FloatArray, y: FloatArray) -> "Points":
        """From splits (x, y) in any order. Those that differ only by rounding are one point."""
        if group.symmetric:
            x, y = np.minimum(x, y), np.maximum(x, y)
        order = np.lexsort((x / y, row))
        row, x, y = row[order], x[order], y[order]
        new = firsts(row) | (x / y > np.roll(x / y, 1) * (1 + SAME))
        return cls(group, row[new], x[new], y[new])

    @classmethod
    def at_sums(cls, group: Group, row: IntArray, sums: FloatArray, totals: FloatArray) -> "Points":
        """From each row's subset sums up to T/2: Q_s of (12), or with their mirrors Q_a of (13)."""
        rest = totals[row] - sums
        if group.symmetric:
            return cls(group, row, sums, rest)
        mirrored = np.flatnonzero(rest > sums * _OWN_MIRROR)[::-1]
        row = np.concatenate([row, row[mirrored]])
        order = np.argsort(row, kind="stable")
        x, y = np.concatenate([sums, rest[mirrored]]), np.concatenate([rest, sums[mirrored]])
        return cls(group, row[order], x[order], y[order])

    @cached_property
    def starts(self) -> IntArray:
        """The index of each row's first point, followed by the number of points."""
        return np.searchsorted(self.row, np.arange(self.row[-1] + 2))

    @cached_property
    def t(self) -> FloatArray:
        return t_of(self.x, self.y, self.group.symmetric)

    @cached_property
    def cost(self) -> FloatArray:
        return self.group.cost(self.x, self.y, self.group.edges[self.row])

    @cached_property
    def h(self) -> FloatArray:
        return h_of(self.cost, self.y, self.group.symmetric)

    def heights(self, needed: float) -> Callable[[IntArray], FloatArray]:
        """Gives h at any points' indices. About `needed` of each row's will be asked for.

        A g that is known to be concave need not be evaluated at the others.
        """
        g = self.group.g
        if not g.family or needed * len(self.group.edges) >= len(self.x):
            return self.h.__getitem__

        def h(i: IntArray) -> FloatArray:
            y = self.y.take(i)
            whose = g.of(self.group.edges[self.row[i]]) if g.varied else g
            return h_of(whose(self.x.take(i), y), y, self.group.symmetric)

        return h

    def noise(self, i: IntArray, h: FloatArray) -> FloatArray:
        """How far rounding may have put off h, the heights of these points."""
        least = rounding.noise_of(h)
        if self.group.g.family:
            return least
        return least + h_of(self._cost_noise[i], self.y[i], self.group.symmetric)

    @cached_property
    def _cost_noise(self) -> FloatArray:
        return self.group.g.rounding(self.x, self.y)

    def refuse_dips(self) -> None:
        """A grid can miss a narrow dent in a formula, so look again at the points that count."""
        if self.group.g.family or not len(self.row):
            return
        g, x, y, first, last = self.group.g, self.x, self.y, firsts(self.row), lasts(self.row)
        cost, noise, total = self.cost, self._cost_noise, x + y
        # A row runs from (0, 0) to its last point's mirror, or else to (T, 0).
        own, zero = np.array([x, y, cost, noise]), np.zeros_like(x)
        start = np.array([zero, total, zero, zero])
        end = (own if self.group.symmetric else start)[[1, 0, 2, 3]]  # with x and y exchanged
        before = np.where(first, start, np.roll(own, 1, axis=1))
        after = np.where(last, end, np.roll(own, -1, axis=1))
        three = np.stack([before, own, after], axis=1)  # [quantity, neighbour, point]
        dented = dips(*map(list, three)) > 0
        if dented.any():
            i = dented.argmax()
            raise not_concave(g, total[i], three[0, :, i], three[2, :, i])
