"""The paper's two sparsifiers, which are one greedy rule.

Take the first point z that is not yet within 1+ε, and add the line through (z, (1+ε)·g(z)) with
the least slope that stays on or above g to its right. Stop when the flat line covers z.
Both functions advance all their hyperedges together, one line a step.
"""

from collections.abc import Callable, Iterator

import numpy as np

from hgviz.model.arrays import FloatArray, IntArray
from hgviz.model.errors import InputError, LimitError
from hgviz.model.groups import Group
from hgviz.reduction.piecewise import Lines, Points, every_other_chord

SMALLEST_EPS = 1e-7  # for the continuous rule, whose lines number about 1/√ε
_ROUNDING = 1 + 1e-13  # A point exactly on the edge of the band counts as inside it.


def discrete(points: Points, eps: float) -> Lines:
    """Section 3.4, problem (31): the fewest lines that stay within 1+ε at the given points.

    `row` lists the hyperedges still going. `z`, the place of the next point to cover, and the
    `pivot` that the next line passes through have an entry for each.
    """
    if eps < 1e-12:
        return every_other_chord(points)
    points.refuse_dips()
    t, h = points.t, points.h
    z = points.starts[:-1]
    row, top = np.arange(len(z)), np.maximum.reduceat(h, z)
    lines, flat, width = [], Lines(row, np.zeros(len(row)), top), 64
    pivot_t = pivot_h = np.zeros_like(top)  # The first line passes through the origin.
    while len(row):
        u, reach = _least_slope_ahead(points, row, z, (pivot_t, pivot_h), eps, width)
        lines.append(Lines(row, u, pivot_h - u * pivot_t))
        z = z + reach
        going = (reach > 0) & (top[row] > (1 + eps) * _ROUNDING * h.take(z, mode="clip"))
        row, z, width = row[going], z[going], 2 * int(reach.max()) + 2
        pivot_t, pivot_h, z = t[z], (1 + eps) * h[z], z + 1
    return Lines.joined([*lines, flat])


def continuous(
    group: Group, totals: FloatArray, smallest: FloatArray | None, eps: float
) -> Iterator[Lines]:
    """Section 3.4 and Figure 2: lines that stay within 1+ε everywhere, a step at a time.

    At an end where g has no tangent, the band starts `smallest` away from that end.
    `totals` and `smallest` have an entry for each hyperedge, and `row` lists those still going.
    """
    if eps < SMALLEST_EPS:
        raise (LimitError if eps else InputError)(
            f"The continuous method needs eps > 0, and at least {SMALLEST_EPS:g}. "
            'For an exact reduction use method "discrete" or "exact".'
        )
    g = group.g.of(group.edges)

    def h(row: IntArray, t: FloatArray) -> FloatArray:
        total, own = totals[row, None], group.g.of(group.edges[row, None])
        if group.symmetric:
            return own(t, total - t)
        y = total / (1 + t)
        return own(t * y, y) / y

    u, start = _end_slope(g, totals, smallest, g.spec)
    if group.symmetric:
        top, z, end = g(totals / 2, totals / 2), start, totals / 2
    else:
        top, stop = _end_slope(lambda y, x: g(x, y), totals, smallest, g.spec)
        z, end = start / (totals - start), (totals - stop) / stop
    row, v, touch = np.arange(len(totals)), np.zeros(len(totals)), z
    flat = Lines(row, np.zeros(len(row)), top)
    while len(row):
        yield Lines(row, u, v)
        z = _last_covered(h, row, u, v, touch, end[row], eps)
        lifted = (1 + eps) * h(row, z[:, None])[:, 0]
        going = (top[row] > lifted * _ROUNDING) & (z < end[row])
        if (going & (z <= touch)).any():
            raise InputError(
                f"g = {g.spec} is not concave, or loses too many digits to rounding, for the "
                f'continuous method at eps = {eps:g}. Use method "discrete", or a larger eps.'
            )
        row, z, lifted = row[going], z[going], lifted[going]
        u, touch = _least_slope(h, row, z, lifted, end[row])
        v = lifted - u * z
    yield flat


def _least_slope_ahead(
    points: Points,
    row: IntArray,
    z: IntArray,
    pivot: tuple[FloatArray, ...],
    eps: float,
    width: int,
) -> tuple[FloatArray, IntArray]:
    """Each line's slope, and how many places past z its first uncovered point is; 0 for none.

    By concavity nothing matters beyond that point, so the tables, [row, places past z], start
    `width` wide and grow only if they must.
    """
    last, (pivot_t, pivot_h) = points.starts[row + 1, None] - 1, (p[:, None] for p in pivot)
    while True:
        ahead = np.minimum(z[:, None] + np.arange(width), last)
        run, h = points.t[ahead] - pivot_t, points.h[ahead]
        slopes = (h - pivot_h) / run
        touch = slopes.argmax(axis=1, keepdims=True)
        u = np.take_along_axis(slopes, touch, axis=1)
        uncovered = (pivot_h + u * run > (1 + eps) * _ROUNDING * h) & (np.arange(width) > touch)
        if (uncovered.any(axis=1) | (ahead[:, -1] == last[:, 0])).all():
            return u[:, 0], uncovered.argmax(axis=1)
        width *= 2


_Height = Callable[[IntArray, FloatArray], FloatArray]  # h at t[row, point]


def _last_covered(
    h: _Height,
    row: IntArray,
    u: FloatArray,
    v: FloatArray,
    low: FloatArray,
    high: FloatArray,
    eps: float,
) -> FloatArray:
    """The largest t in [low, high] at which the line u·t + v is still within 1+ε."""
    each = np.arange(len(row))
    while (high > low * (1 + 1e-14)).any():
        t = _grid(low, high)
        covered = u[:, None] * t + v[:, None] <= (1 + eps) * h(row, t)
        covered[:, 0] = True
        best = t.shape[1] - 1 - covered[:, ::-1].argmax(axis=1)
        low, high = t[each, best], t[each, np.minimum(best + 1, t.shape[1] - 1)]
    return low


def _least_slope(
    h: _Height, row: IntArray, z: FloatArray, lifted: FloatArray, high: FloatArray
) -> tuple[FloatArray, FloatArray]:
    """The maximum of (h(t) − lifted)/(t − z), and its t.

    The search runs to the last digit: at a kink, stopping sooner leaves the line under g.
    """
    each, low = np.arange(len(row)), z
    while True:
        t = _grid(low, high)
        with np.errstate(divide="ignore"):
            slopes = (h(row, t) - lifted[:, None]) / np.abs(t - z[:, None])
        best = slopes.argmax(axis=1)
        if (high <= low * (1 + 1e-14)).all():
            return slopes[each, best], t[each, best]
        low, high = t[each, np.maximum(best - 1, 0)], t[each, np.minimum(best + 1, t.shape[1] - 1)]


def _grid(low: FloatArray, high: FloatArray) -> FloatArray:
    """Points in equal ratios from low to high: many for a few rows, few for many."""
    steps = int(np.clip(1024 // max(len(low), 1), 6, 64))
    t: FloatArray = low[:, None] * (high / low)[:, None] ** np.linspace(0, 1, steps + 1)
    t[:, -1] = high
    return t


def _end_slope(
    g: Callable[[FloatArray, FloatArray], FloatArray],
    totals: FloatArray,
    smallest: FloatArray | None,
    spec: str,
) -> tuple[FloatArray, FloatArray]:
    """The slope of the first line, and how far from the end it touches g."""

    def secant(x: FloatArray) -> FloatArray:
        try:
            return g(x, totals - x) / x
        except InputError:  # So close to the end, a formula may run out of digits.
            return np.full(len(x), np.nan)

    nearest, nearer = (secant(totals * 2.0**-n) for n in (120, 60))
    one, two, four = (secant(totals * 1e-6 * n) for n in (1, 2, 4))
    settled = np.isclose(nearest, nearer, rtol=1e-8, atol=0) & (nearest >= one * (1 - 1e-9))
    # A formula such as 1 − exp(−x) cancels to nothing near 0, so extrapolate from further out.
    smooth = one - two <= 0.6 * (two - four) + 1e-9 * one
    slope = np.where(settled, nearest, np.where(smooth, 2 * one - two, np.nan))
    start = totals * np.where(settled, 2.0**-60, 1e-8)
    if smallest is None:
        if np.isnan(slope).any():
            raise InputError(
                f"g = {spec} has no tangent at an end of its range, so no line covers the points "
                "next to it. Pass smallest= (the smallest weight), or points=."
            )
        return slope, start
    at_smallest = g(smallest, totals - smallest) / smallest
    tangent = slope >= at_smallest * (1 - 1e-9)
    slope = np.where(tangent, np.fmax(slope, at_smallest), at_smallest)
    return slope, np.where(tangent, start, smallest)
