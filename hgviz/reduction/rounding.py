"""Rounding guards: what stands in for the paper's =, > and limits in floating point.

Without them, a point exactly on the edge of the band could get a line of its own, and three points
on a straight line could get a gadget between them.

On a first reading, take the arithmetic to be exact: each function then does just what its name
says.
"""

from collections.abc import Callable

import numpy as np

from hgviz.model.arrays import BoolArray, FloatArray, IntArray
from hgviz.model.errors import InputError
from hgviz.reduction.batching import firsts, lasts, place_in_run

_MARGIN = 1 + 1e-13  # A value is above another only if it is more than this many times as large.
NEGLIGIBLE_EPS = 1e-12  # A narrower band is hardly wider than that margin, and counts as ε = 0.
_COLLINEAR = 4e-15  # of a point's height: some 20 floats, which g and a chord may lose between them

# For the slope at 0. Distances are shares of T, and tolerances are relative.
_NEAREST, _NEAR = 2.0**-120, 2.0**-60  # Both are far below T's last digit, so a slope has settled.
_SETTLED = 1e-8  # Secants to those two that agree this well are the tangent.
_STEP = 1e-6  # Here a formula that cancels near 0 still has about ten digits.
_SECANT_NOISE = 1e-9  # what those ten digits leave in doubt
_HALVING = 0.6  # As x halves, so does a smooth g's change of secant. This leaves room above 1/2.
_EXTRAPOLATED_TOUCH = 1e-8  # where an extrapolated tangent is taken to touch g: well inside _STEP


def above(value: FloatArray, limit: FloatArray) -> BoolArray:
    """value > limit, by more than rounding explains."""
    return value > limit * _MARGIN


def above_band(value: FloatArray, h: FloatArray, eps: float) -> BoolArray:
    """value > (1+ε)·h. A value exactly on the edge of the band counts as inside it."""
    return value > (1 + eps) * _MARGIN * h


def noise_of(h: FloatArray) -> FloatArray:
    """How far rounding may have put off a height that was worked out without cancellation."""
    return h * (_MARGIN - 1)


def as_steep(slope: FloatArray, secant: FloatArray) -> BoolArray:
    """slope ≥ secant, as far as a secant's digits can tell. False where the slope is NaN."""
    return slope >= secant * (1 - _SECANT_NOISE)


def corners(row: IntArray, t: FloatArray, h: FloatArray) -> IntArray:
    """The indices of the points that are not in line with their neighbours."""
    kept = np.arange(len(row))
    while True:
        heights = h[kept]
        in_line = _height_above_chord(row[kept], t[kept], heights) <= _COLLINEAR * heights
        if not in_line.any():
            return kept
        # Of two close points either may look in line beside the other, so never drop neighbours.
        kept = kept[~(in_line & (place_in_run(in_line) % 2 == 1))]


def slope_at_zero(
    g: Callable[[FloatArray, FloatArray], FloatArray], totals: FloatArray
) -> tuple[FloatArray, FloatArray]:
    """The limit of g(x)/x at 0, or NaN if there is none, and a tiny x that stands in for 0."""

    def secant(x: FloatArray) -> FloatArray:
        try:
            return g(x, totals - x) / x
        except InputError:  # So close to the end, a formula may run out of digits.
            return np.full(len(x), np.nan)

    nearest, near = secant(totals * _NEAREST), secant(totals * _NEAR)
    one, two, four = (secant(totals * _STEP * n) for n in (1, 2, 4))
    settled = np.isclose(nearest, near, rtol=_SETTLED, atol=0) & as_steep(nearest, one)
    # A formula such as 1 − exp(−x) cancels to nothing near 0, so extrapolate from further out.
    smooth = one - two <= _HALVING * (two - four) + _SECANT_NOISE * one
    extrapolated = np.where(smooth, 2 * one - two, np.nan)
    slope = np.where(settled, nearest, extrapolated)
    return slope, totals * np.where(settled, _NEAR, _EXTRAPOLATED_TOUCH)


def _height_above_chord(row: IntArray, t: FloatArray, h: FloatArray) -> FloatArray:
    """How far each point is above the chord of its neighbours. Rows start at 0 and end flat."""
    first, last = firsts(row), lasts(row)
    t0, h0 = np.where(first, 0, np.roll(t, 1)), np.where(first, 0, np.roll(h, 1))
    t1, h1 = np.where(last, np.inf, np.roll(t, -1)), np.where(last, h, np.roll(h, -1))
    height: FloatArray = (h - h0) - (h1 - h0) * ((t - t0) / (t1 - t0))
    return height
