"""The two sparsifiers of Section 3.4, which are one greedy rule.

1. The last line is flat, at the top of g.
2. The first line passes through the origin, with the least slope that stays on or above g.
3. Find the first point z that the newest line does not cover, that is, keep within 1+ε of g.
4. Stop if there is none, or if the flat line covers z.
5. Add the line through (z, (1+ε)·g(z)) with the least slope that stays on or above g. Go to 3.

docs/method.md has this rule for one hyperedge, in the paper's symbols. The code here adds three
things to it, and each has a module of its own:

- `coordinates`: read t as x, h as g, and the line u·t + v as m·x + d.
- `batching`: each variable has an entry for each hyperedge, and `row` lists those not yet done.
- `rounding`: comparisons allow for floating-point error.
"""

from collections.abc import Callable, Iterator

import numpy as np

from hgviz.model.arrays import FloatArray, IntArray
from hgviz.model.errors import InputError, LimitError
from hgviz.model.groups import Group
from hgviz.reduction import batching, rounding
from hgviz.reduction.coordinates import Height, height_function, t_of
from hgviz.reduction.piecewise import Lines, Points, every_other_chord

SMALLEST_EPS = 1e-7  # for the continuous rule, whose lines number about 1/√ε

_Pivot = tuple[FloatArray, FloatArray]  # the point (t, h) that a line must pass through


def discrete(points: Points, eps: float) -> Lines:
    """Section 3.4, problem (31): the fewest lines that stay within 1+ε at the given points."""
    if eps < rounding.NEGLIGIBLE_EPS:
        return every_other_chord(points)
    points.refuse_dips()
    t, h, first = points.t, points.h, points.starts[:-1]
    top = np.maximum.reduceat(h, first)  # step 1

    lines, row, width = [], np.arange(len(top)), batching.FIRST_WINDOW
    pivot = np.zeros_like(top), np.zeros_like(top)  # step 2
    while len(row):
        u, covered = _line_over_points(points, row, pivot, first, eps, width)
        lines.append(Lines.through(row, *pivot, u))
        ell = first + covered  # step 3: the ℓ of the paper's q_ℓ
        h_ell = h.take(ell, mode="clip")  # A row with no point left may point past the end.
        going = (covered > 0) & rounding.above_band(top[row], h_ell, eps)  # step 4
        row, ell = row[going], ell[going]
        pivot = t[ell], (1 + eps) * h[ell]  # step 5
        first, width = ell + 1, batching.next_window(covered)
    return Lines.joined([*lines, Lines.flat(top)])


def _line_over_points(
    points: Points, row: IntArray, pivot: _Pivot, first: IntArray, eps: float, width: int
) -> tuple[FloatArray, IntArray]:
    """The least slope from the pivot that stays on or above the points from `first` on.

    Also returns how many of them the line covers before it misses one, or 0 if it misses none.
    By concavity nothing beyond that miss matters, so only a window of the points is looked at.
    """
    pivot_t, pivot_h = pivot[0][:, None], pivot[1][:, None]
    windows = batching.widening_windows(first, points.starts[row + 1] - 1, width)
    while True:
        window, at_end = next(windows)
        run, h = points.t[window] - pivot_t, points.h[window]
        slopes = (h - pivot_h) / run
        touch = slopes.argmax(axis=1, keepdims=True)  # the paper's i*
        u = np.take_along_axis(slopes, touch, axis=1)
        past_touch = np.arange(window.shape[1]) > touch
        missed = past_touch & rounding.above_band(pivot_h + u * run, h, eps)
        if (missed.any(axis=1) | at_end).all():
            return u[:, 0], missed.argmax(axis=1)


def continuous(
    group: Group, totals: FloatArray, smallest: FloatArray | None, eps: float
) -> Iterator[Lines]:
    """Section 3.4 and Figure 2: lines that stay within 1+ε everywhere, a step at a time.

    At an end where g has no tangent, the band starts `smallest` away from that end.
    `totals` and `smallest` have an entry for each hyperedge.
    """
    if eps < SMALLEST_EPS:
        raise (LimitError if eps else InputError)(
            f"The continuous method needs eps > 0, and at least {SMALLEST_EPS:g}. "
            'For an exact reduction use method "discrete" or "exact".'
        )
    g, h = group.g.of(group.edges), height_function(group, totals)
    u, x = _first_line(g, totals, smallest, g.spec)  # step 2
    touch = t_of(x, totals - x, group.symmetric)  # where the newest line touches g
    top, end = _last_line(group, totals, smallest)  # step 1

    row = np.arange(len(totals))
    line = Lines(row, u, np.zeros(len(row)))
    while len(row):
        yield line
        z = _last_covered(h, line, touch, end[row], eps)  # step 3
        upper = (1 + eps) * h(row, z[:, None])[:, 0]
        going = rounding.above(top[row], upper) & (z < end[row])  # step 4
        if (going & (z <= touch)).any():
            raise InputError(
                f"g = {g.spec} is not concave, or loses too many digits to rounding, for the "
                f'continuous method at eps = {eps:g}. Use method "discrete", or a larger eps.'
            )
        row, pivot = row[going], (z[going], upper[going])
        u, touch = _tangent_through(h, row, pivot, end[row])  # step 5
        line = Lines.through(row, *pivot, u)
    yield Lines.flat(top)


def _first_line(
    g: Callable[[FloatArray, FloatArray], FloatArray],
    totals: FloatArray,
    smallest: FloatArray | None,
    spec: str,
) -> tuple[FloatArray, FloatArray]:
    """The slope of the line through the origin, and the x at which it touches g.

    It is the tangent at 0. Where g has none, it is the secant to g(smallest).
    """
    slope, touch = rounding.slope_at_zero(g, totals)
    if smallest is None:
        if np.isnan(slope).any():
            raise InputError(
                f"g = {spec} has no tangent at an end of its range, so no line stays within 1+eps "
                "of it there. Pass smallest= (the smallest weight), or points=."
            )
        return slope, touch
    secant = g(smallest, totals - smallest) / smallest
    has_tangent = rounding.as_steep(slope, secant)
    slope = np.where(has_tangent, np.fmax(slope, secant), secant)
    return slope, np.where(has_tangent, touch, smallest)


def _last_line(
    group: Group, totals: FloatArray, smallest: FloatArray | None
) -> tuple[FloatArray, FloatArray]:
    """The height of the flat line, and the t at which it touches g."""
    g = group.g.of(group.edges)
    if group.symmetric:
        return g(totals / 2, totals / 2), totals / 2
    # The flat line stands for one through (T, 0), which is the first line of g's mirror image.
    top, y = _first_line(lambda y, x: g(x, y), totals, smallest, g.spec)
    return top, t_of(totals - y, y, symmetric=False)


def _last_covered(
    h: Height, line: Lines, touch: FloatArray, end: FloatArray, eps: float
) -> FloatArray:
    """The paper's z: the largest t up to `end` at which the line is still within 1+ε."""
    u, v = line.u[:, None], line.v[:, None]
    return batching.last_where(lambda t: u * t + v <= (1 + eps) * h(line.row, t), touch, end)


def _tangent_through(
    h: Height, row: IntArray, pivot: _Pivot, end: FloatArray
) -> tuple[FloatArray, FloatArray]:
    """The least slope from the pivot that stays on or above g, and the t at which it touches.

    That is the steepest of the slopes to g's own points, so no derivative is needed.
    """
    z, upper = pivot

    def slope_to(t: FloatArray) -> FloatArray:
        with np.errstate(divide="ignore"):
            return (h(row, t) - upper[:, None]) / np.abs(t - z[:, None])

    return batching.maximum(slope_to, z, end)
