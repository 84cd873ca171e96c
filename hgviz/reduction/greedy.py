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
from functools import partial

import numpy as np

from hgviz.model.arrays import BoolArray, FloatArray, IntArray
from hgviz.model.errors import InputError, LimitError
from hgviz.model.groups import Group
from hgviz.reduction import batching, rounding
from hgviz.reduction.coordinates import Height, height_function, t_of
from hgviz.reduction.piecewise import Lines, Points, every_other_chord

SMALLEST_EPS = 1e-7  # for the continuous rule, whose lines number about 1/√ε
_SEARCHED_FOR_A_LINE = 60  # points, roughly

_Pivot = tuple[FloatArray, FloatArray]  # the point (t, h) that a line must pass through


def discrete(points: Points, eps: float) -> Lines:
    """Section 3.4, problem (31): the fewest lines that stay within 1+ε at the given points."""
    if eps < rounding.NEGLIGIBLE_EPS:
        return every_other_chord(points)
    points.refuse_dips()
    t, h = points.t, points.heights(_SEARCHED_FOR_A_LINE / eps**0.5)
    first, last = points.starts[:-1], points.starts[1:] - 1
    # h rises, so its last point is the top. Only a formula's rounding can put another above it.
    top = h(last) if points.group.g.family else np.maximum.reduceat(points.h, first)  # step 1

    lines, row, width = [], np.arange(len(top)), batching.FIRST_WINDOW
    pivot = np.zeros_like(top), np.zeros_like(top)  # step 2
    while len(row):
        u, ell = _line_over_points(points, h, pivot, first, last[row], eps, width)  # step 3
        lines.append(Lines.through(row, *pivot, u))
        width, missed = batching.next_window(ell - first), ell <= last[row]
        row, ell = row[missed], ell[missed]
        h_ell = h(ell)
        going = rounding.above_band(top[row], h_ell, eps)  # step 4
        row, ell = row[going], ell[going]
        pivot, first = (t[ell], (1 + eps) * h_ell[going]), ell + 1  # step 5
    return Lines.joined([*lines, Lines.flat(top)])


def _line_over_points(
    points: Points,
    h: Callable[[IntArray], FloatArray],
    pivot: _Pivot,
    first: IntArray,
    last: IntArray,
    eps: float,
    width: int,
) -> tuple[FloatArray, IntArray]:
    """The least slope from the pivot that stays on or above the points from `first` to `last`.

    Also returns the first point that this line misses, the paper's ℓ, or else `last` + 1.
    By concavity nothing beyond that miss matters, so only a window of the points is searched.
    """
    t, pivot_t, pivot_h = points.t, pivot[0][:, None], pivot[1][:, None]
    touches_first = points.group.g.family and not pivot_t.any()  # as a line from the origin does

    def slope_to(i: IntArray) -> tuple[FloatArray, FloatArray]:
        height, run = h(i), t[i] - pivot_t
        return (height - pivot_h) / run, points.noise(i, height) / run

    def misses(u: FloatArray, i: IntArray) -> BoolArray:
        return rounding.above_band(pivot_h + u[:, None] * (t[i] - pivot_t), h(i), eps)

    while True:
        end = np.minimum(first + width - 1, last)
        touch, u = batching.index_of_maximum(slope_to, first, first if touches_first else end)
        ell = batching.first_index_where(partial(misses, u), touch, end)  # The paper's i* is touch.
        if ((ell <= end) | (end == last)).all():
            return u, ell
        width *= batching.WIDENING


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
