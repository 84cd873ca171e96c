"""Envelopes of many hyperedges at once, in coordinates where every g looks symmetric.

A symmetric g rises on (0, T/2], and its envelope runs from a line through the origin to a flat
one. Any other g becomes such a function when everything is divided by y: with t = x/y, h = g/y is
concave and rising, the line u·x + v·y becomes u·t + v, and a line through (T, 0) becomes flat.
Ratios do not change, so each rule is written once, for points (t, h). For a symmetric g they are
simply (x, g). Since u and v are never negative, neither end of the range loses digits.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from hgviz.model.arrays import BoolArray, FloatArray, IntArray, offsets
from hgviz.model.concavity import dips, not_concave
from hgviz.model.groups import Group
from hgviz.reduction.sums import SAME


def chords(points: "Points") -> tuple["Lines", IntArray]:
    """The proof of Theorem 3.4: join the points. Also gives each line's first point, or −1."""
    points.refuse_dips()
    corner = _corners(points)
    row, t, h = points.row[corner], points.t[corner], points.h[corner]
    # A line leads from each corner to the next, and runs flat from a row's last.
    u = np.diff(h, append=0) / np.where(lasts(row), np.inf, np.diff(t, append=0))
    first = np.flatnonzero(firsts(row))  # Before each of these comes a line from the origin.
    slopes, intercepts = np.insert(u, first, h[first] / t[first]), np.insert(h - u * t, first, 0)
    lines = Lines(np.insert(row, first, row[first]), slopes, intercepts)
    return lines, np.insert(corner, first, -1)


def every_other_chord(points: "Points") -> "Lines":
    """Problem (31) at ε = 0. A chord is needless if its neighbours hold both of its ends."""
    lines, start = chords(points)
    bare = (start >= 0) & (np.diff(start, append=-1) == 1)
    keep = _place_in_run(bare) % 2 == 0
    return Lines(lines.row[keep], lines.u[keep], lines.v[keep])


@dataclass(frozen=True, eq=False)
class Lines:
    """Equation (30): the lines u·t + v of several envelopes, by row and then from left to right."""

    row: IntArray  # for each line, like u and v: its hyperedge's place in the group
    u: FloatArray
    v: FloatArray

    @classmethod
    def joined(cls, parts: list["Lines"]) -> "Lines":
        row, u, v = (
            np.concatenate([getattr(p, name) for p in parts]) for name in ("row", "u", "v")
        )
        order = np.argsort(row, kind="stable")
        return cls(row[order], u[order], v[order])

    def bends(self) -> tuple[IntArray, FloatArray, FloatArray]:
        """For each bend, as under (30): its row, how much u falls there, and how much v rises."""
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
        mirrored = np.flatnonzero(rest > sums * (1 + 4 * SAME))[::-1]
        row = np.concatenate([row, row[mirrored]])
        order = np.argsort(row, kind="stable")
        x, y = np.concatenate([sums, rest[mirrored]]), np.concatenate([rest, sums[mirrored]])
        return cls(group, row[order], x[order], y[order])

    @cached_property
    def starts(self) -> IntArray:
        return offsets(np.bincount(self.row))

    @cached_property
    def t(self) -> FloatArray:
        return self.x if self.group.symmetric else self.x / self.y

    @cached_property
    def cost(self) -> FloatArray:
        return self.group.cost(self.x, self.y, self.group.edges[self.row])

    @cached_property
    def h(self) -> FloatArray:
        return self.cost if self.group.symmetric else self.cost / self.y

    def refuse_dips(self) -> None:
        """A grid can miss a narrow dent in a formula, so look again at the points that count."""
        if self.group.g.family or not len(self.row):
            return
        g, x, y, first, last = self.group.g, self.x, self.y, firsts(self.row), lasts(self.row)
        cost, noise, total = self.cost, g.rounding(x, y), x + y
        # A row runs from (0, 0) to its last point's mirror, or else to (T, 0).
        own, zero = np.array([x, y, cost, noise]), np.zeros_like(x)
        start = np.array([zero, total, zero, zero])
        end = (own if self.group.symmetric else start)[[1, 0, 2, 3]]
        before, after = np.where(first, start, np.roll(own, 1, 1)), np.roll(own, -1, 1)
        three = np.stack(
            [before, own, np.where(last, end, after)], 1
        )  # [quantity, neighbour, point]
        for i in np.flatnonzero(dips(*map(list, three)) > 0)[:1]:
            raise not_concave(g, total[i], three[0, :, i], three[2, :, i])


def firsts(row: IntArray) -> BoolArray:
    """Marks the first entry of each row."""
    return np.diff(row, prepend=-1).astype(bool)


def lasts(row: IntArray) -> BoolArray:
    return np.diff(row, append=-1).astype(bool)


def _height(row: IntArray, t: FloatArray, h: FloatArray) -> FloatArray:
    """How far each point is above the chord of its neighbours. Rows start at 0 and end flat."""
    first, last = firsts(row), lasts(row)
    t0, h0 = np.where(first, 0, np.roll(t, 1)), np.where(first, 0, np.roll(h, 1))
    t1, h1 = np.where(last, np.inf, np.roll(t, -1)), np.where(last, h, np.roll(h, -1))
    height: FloatArray = (h - h0) - (h1 - h0) * ((t - t0) / (t1 - t0))
    return height


def _corners(points: Points) -> IntArray:
    """The points that are out of line with their neighbours. Others would get a gadget of noise."""
    at = np.arange(len(points.row))
    while (flat := _height(points.row[at], points.t[at], h := points.h[at]) <= 4e-15 * h).any():
        # Of two close points either may look flat beside the other, so never drop neighbours.
        at = at[~(flat & (_place_in_run(flat) % 2 == 1))]
    return at


def _place_in_run(marked: BoolArray) -> IntArray:
    """1, 2, 3, … along each run of marks, and 0 elsewhere."""
    place = np.arange(len(marked))
    return place - np.maximum.accumulate(np.where(marked, -1, place))
