"""Is g concave and zero at both ends for every total in use, and is it symmetric?

g is sampled down to each hyperedge's smallest γ. A difference counts as soon as it is more than
rounding can explain at that very point, however small it is beside g's height.
"""

import math
from dataclasses import dataclass

import numpy as np

from hgviz.model.arrays import BoolArray, FloatArray
from hgviz.model.errors import InputError, digits_to_tell_apart, quote
from hgviz.model.formula import symmetric_form
from hgviz.model.ids import Id
from hgviz.model.splitting import Splitting, splitting

_FINE = 1024  # even steps from 0 to T
_FINE_TOTALS = 32  # Of many totals, this many get the fine grid, and the others a coarser one.
_COARSE_POINTS_LOG2 = 18  # The coarser grids share about 2^18 points, so their time is bounded.
_COARSE_STEPS_LOG2 = 3, 9  # But each has at least 8 even steps, and at most half of _FINE.
_POINTS_AT_ONCE = 2**14  # keeps the tables of one pass small
_POINTS_PER_OCTAVE = 4  # in the fine grid's equal ratios; a coarse grid has one
_MOST_OCTAVES = 200  # A wider range of weights gets no more points, only wider gaps.
_OFF_THE_ENDS = 0.01  # of an interval. A corner closer to a sampled point would show nothing new.
NEAR_END = 1e-9  # of T: close enough to an end of the range to show what g does there

_VISIBLE = 1e-6  # of g's height: the least that counts where only plain faults are wanted
_ZERO_AT_END = 1e-7  # of g's height. sqrt(sin(pi)) is 1e-8, and 0 on paper.
# Where g has no value at an end, its value at NEAR_END is discounted by this much. Together with
# _ZERO_AT_END, that lets it still be 1 % of its height there.
_LIMIT_DISCOUNT = 1e-5
# A callable's rounding is a guess, so it may explain no more than this.
_CALLABLE_ASYMMETRY = 1e-10
# A message shows g at multiples of T/64 if it can, since those are easy to check.
_ROUND_STEPS = 64
_ROUND_REACHES = 32, 16, 8, 4, 2, 1  # steps from a chord's middle to its ends, widest first
_SUSPECT_DIGITS = 8  # A dent that takes more digits to show may be the formula's own rounding.


class ShapeError(InputError):
    """A g that no gadgets can model, with the points that show it."""

    def __init__(
        self, message: str, g: Splitting, total: float, xs: tuple[float, ...] = ()
    ) -> None:
        super().__init__(message)
        self.g, self.total = g, total
        self.xs = xs  # the ends of a chord with a point under it, or an end where g is not 0
        self.edge: Id | None = None
        self.remedy: str | None = None  # a valid g that may be what was meant

    def on(self, edge: Id) -> "ShapeError":
        """The same error, naming the hyperedge that showed it."""
        self.edge, self.args = edge, (f"Hyperedge {quote(edge)}: {self}",)
        return self

    def __reduce__(self) -> tuple[object, ...]:
        return ShapeError, (str(self), self.g, self.total), vars(self)


@dataclass(frozen=True, eq=False)
class Samples:
    """g near both ends and in between. Tables are [total, point], from 0 to T/2."""

    g: Splitting
    totals: FloatArray  # a column
    near: FloatArray  # the lighter side's weight
    left: FloatArray  # g where that is x
    right: FloatArray  # g where that is y

    @classmethod
    def at(cls, g: Splitting, totals: FloatArray, near: FloatArray) -> "Samples":
        if callable(g.source):
            # It finds y as T − x, so give it the weights for which that is exact.
            near = np.where(near > 0, np.maximum(totals - (totals - near), np.spacing(totals)), 0)
        left, right = np.zeros((2, *near.shape))
        inner = near[:, 1:], totals - near[:, 1:]
        left[:, 1:], right[:, 1:] = g.raw(*inner), g.raw(*inner[::-1])
        return cls(g, totals, near, left, right)

    def rounding(self) -> tuple[FloatArray, FloatArray]:
        """Of `left` and of `right`."""
        sides = self.near, self.totals - self.near
        left, right = (
            np.where(self.near > 0, self.g.rounding(*s), 0) for s in (sides, sides[::-1])
        )
        return left, right


def symmetry(g: Splitting, totals: FloatArray, smallest: FloatArray) -> BoolArray:
    """Whether g is symmetric for each total. Raises ShapeError where it is not valid at all."""
    try:
        return _symmetry(g, totals, smallest)
    except ShapeError as error:
        if len(error.xs) == 1 and (remedy := _remedy(g, totals, smallest)):
            error.remedy, error.args = remedy, (f"{error} Try its symmetric form: {remedy}",)
        raise


def _symmetry(g: Splitting, totals: FloatArray, smallest: FloatArray) -> BoolArray:
    if math.isfinite(g.term.degree):  # It has one shape at every total.
        least = totals[:1] * (smallest / totals).min()
        return np.full(len(totals), _inspect(g, totals[:1], least, _FINE)[0])
    distinct, which = np.unique(totals, return_inverse=True)
    least = np.full(len(distinct), np.inf)
    np.minimum.at(least, which, smallest)
    spread = np.linspace(0, len(distinct) - 1, _FINE_TOTALS).astype(int)
    chosen = np.unique(np.append(spread, np.argmin(least / distinct)))
    fine = _inspect(g, distinct[chosen], least[chosen], _FINE)
    if len(chosen) == len(distinct):
        return fine[which]
    steps = 2 ** int(np.clip(_COARSE_POINTS_LOG2 - len(distinct).bit_length(), *_COARSE_STEPS_LOG2))
    parts = np.array_split(np.arange(len(distinct)), len(distinct) * steps // _POINTS_AT_ONCE + 1)
    coarse = np.concatenate([_inspect(g, distinct[part], least[part], steps) for part in parts])
    # If the coarse grids miss what a fine one sees, then asymmetric is the safe answer.
    symmetric: BoolArray = coarse[which] & (fine >= coarse[chosen]).all()
    return symmetric


def _inspect(g: Splitting, totals: FloatArray, smallest: FloatArray, steps: int) -> BoolArray:
    sampled = samples(g, totals, smallest, steps)
    _refuse_no_value(sampled)
    _refuse_ends(sampled)
    rounding = sampled.rounding()
    _refuse_dents(sampled, rounding, smallest[:, None])
    # When in doubt g is asymmetric, which is always correct.
    tolerance = (
        np.minimum(sum(rounding), _CALLABLE_ASYMMETRY * np.abs(sampled.left))
        if callable(g.source)
        else sum(rounding)
    )
    alike = np.abs(sampled.left - sampled.right) <= tolerance + _slack(sampled, smallest[:, None])
    return np.asarray(alike.all(axis=1))


def samples(g: Splitting, totals: FloatArray, smallest: FloatArray, steps: int = _FINE) -> Samples:
    """At even steps, in equal ratios from the smallest γ on, and where g may have a corner."""
    totals, smallest = totals[:, None], np.minimum(smallest, totals / 2)[:, None]
    start = np.minimum(smallest, NEAR_END * totals) if steps == _FINE else smallest
    octaves = np.log2(totals / 2) - np.log2(start)
    count = (
        int(min(octaves.max(), _MOST_OCTAVES) * (_POINTS_PER_OCTAVE if steps == _FINE else 1)) + 2
    )
    near = [totals * np.linspace(0, 0.5, steps // 2 + 1), smallest]
    near.append(np.exp2(np.log2(start) + octaves * np.arange(count) / count))
    near += [
        np.clip(weight + share * totals, start, totals / 2) for weight, share in g.term.corners
    ]
    first = Samples.at(g, totals, np.sort(np.hstack(near)))
    corners = [_corners(first.near, side) for side in (first.left, first.right)]
    return Samples.at(g, totals, np.sort(np.hstack([first.near, *corners])))


def _corners(x: FloatArray, g: FloatArray) -> FloatArray:
    """Between each two points, where the lines through their neighbours on both sides meet.

    If g has a corner between the two, it is there. Past the middle the neighbour is the mirror.
    """
    with np.errstate(all="ignore"):
        slope = np.diff(g) / np.diff(x)
        before, after = slope[:, :-1], np.hstack([slope[:, 2:], -slope[:, -2:-1]])
        share = (slope[:, 1:] - after) / (before - after)
    share = np.where((share > _OFF_THE_ENDS) & (share < 1 - _OFF_THE_ENDS), share, 0.5)
    corners: FloatArray = x[:, 1:-1] + share * np.diff(x)[:, 1:]
    return corners


def _slack(sampled: Samples, smallest: FloatArray) -> FloatArray:
    """No cut falls below the smallest γ, so there only what a plot would show is held against g."""
    return np.where(
        sampled.near < smallest, _VISIBLE * np.abs(sampled.left).max(axis=1)[:, None], 0
    )


def _refuse_no_value(sampled: Samples) -> None:
    x = np.hstack([sampled.near, sampled.totals - sampled.near])
    missing = ~np.isfinite(np.hstack([sampled.left, sampled.right]))
    if missing.any():
        row = missing.any(axis=1).argmax()
        total, at = sampled.totals[row, 0], np.sort(x[row, missing[row]])[missing[row].sum() // 2]
        raise ShapeError(
            f"g = {sampled.g.spec} has no finite value at x = {at:.6g} when T = {total:.6g}. It "
            "must have one for every x between 0 and T.",
            sampled.g,
            total,
        )


def _refuse_ends(sampled: Samples) -> None:
    g, x = sampled.g, sampled.totals * np.array([0, 1])
    ends = g.raw(x, x[:, ::-1])
    near_ends = sampled.totals * np.array([NEAR_END, 1 - NEAR_END])
    close = g.raw(near_ends, near_ends[:, ::-1])
    # x·log(x) has no value at 0, only a limit.
    limits = np.where(np.isnan(ends), 0 if g.term.jumps else close * _LIMIT_DISCOUNT, ends)
    height = np.abs(np.hstack([sampled.left, sampled.right])).max(axis=1, keepdims=True)
    not_zero = np.abs(limits) > _ZERO_AT_END * height
    if not_zero.any():
        row, end = np.argwhere(not_zero)[0]
        at, value = x[row, end], np.nan_to_num(ends[row, end], nan=close[row, end])
        raise ShapeError(
            f"g = {g.spec} must be 0 at both ends, since a hyperedge that is not split costs "
            f"nothing. With T = {x[row, 1]:.6g}, g({at:.6g}) = {value:.6g}.",
            g,
            x[row, 1],
            (at,),
        )


def _refuse_dents(
    sampled: Samples, rounding: tuple[FloatArray, FloatArray], smallest: FloatArray
) -> None:
    """Each point against the chord between its neighbours at distances 1, 2, 4, …"""
    g, slack = sampled.g, _slack(sampled, smallest)

    def whole(left: FloatArray, right: FloatArray) -> FloatArray:
        return np.hstack([left, right[:, -2::-1]])

    far = sampled.totals - sampled.near
    x, y = whole(sampled.near, far), whole(far, sampled.near)
    values, noise = whole(sampled.left, sampled.right), whole(*(r + slack for r in rounding))
    for reach in 2 ** np.arange((x.shape[1] // 2).bit_length())[::-1]:
        three = [slice(i * reach, x.shape[1] - (2 - i) * reach) for i in range(3)]
        dip = dips(*([table[:, at] for at in three] for table in (x, y, values, noise)))
        dented = (dip > 0).any(axis=1)
        if dented.any():
            row = dented.argmax()
            total, at = sampled.totals[row, 0], np.argmax(dip[row]) + reach * np.arange(3)
            raise _plain_dent(g, total) or not_concave(g, total, x[row, at], values[row, at])


def _plain_dent(g: Splitting, total: float) -> ShapeError | None:
    """The widest chord between round shares of T that is plainly above g: the clearest to show."""
    x = total * np.linspace(0, 1, _ROUND_STEPS + 1)
    values = np.where(np.minimum(x, x[::-1]) > 0, g.raw(x, x[::-1]), 0)
    for reach in _ROUND_REACHES:
        dip = (values[: -2 * reach] + values[2 * reach :]) / 2 - values[reach:-reach]
        if dip.max() > _VISIBLE * np.abs(values).max():
            at = np.argmax(dip) + reach * np.arange(3)
            return not_concave(g, total, x[at], values[at])
    return None


def dips(
    x: list[FloatArray], y: list[FloatArray], g: list[FloatArray], noise: list[FloatArray]
) -> FloatArray:
    """How far the middle one of three points is under the chord, beyond what rounding explains."""
    with np.errstate(all="ignore"):
        # Near T the x have lost their last digits, and the y have not.
        before, after = (np.where(x[1] <= y[1], x[i + 1] - x[i], y[i] - y[i + 1]) for i in (0, 1))
        chord = ((g[0] - noise[0]) * after + (g[2] - noise[2]) * before) / (before + after)
        dip: FloatArray = np.nan_to_num(chord - g[1] - noise[1], nan=0.0, posinf=0.0)
    return dip


def asymmetric_at(g: Splitting, x: FloatArray, y: FloatArray) -> BoolArray:
    """Where g(x, y) and g(y, x) differ by more than rounding explains."""
    with np.errstate(invalid="ignore"):
        return np.abs(g.raw(x, y) - g.raw(y, x)) > g.rounding(x, y) + g.rounding(y, x)


def _remedy(g: Splitting, totals: FloatArray, smallest: FloatArray) -> str | None:
    try:
        if form := isinstance(g.source, str) and symmetric_form(g.source):
            _symmetry(splitting(form), totals, smallest)
            return form
    except InputError:
        pass
    return None


def not_concave(g: Splitting, total: float, x: FloatArray, values: FloatArray) -> ShapeError:
    """The refusal of a g that breaks Lemma 3.1 (ii): its middle point is under the chord."""
    chord = np.interp(x[1], x[::2], values[::2])
    digits = max(digits_to_tell_apart(*numbers, least=4) for numbers in ((chord, values[1]), x))
    low, middle, high = (f"g({a:.{digits}g}) = {b:.{digits}g}" for a, b in np.c_[x, values])
    hint = (
        " The gap is so small that it may be a rounding error: try scaling the weights."
        if digits > _SUSPECT_DIGITS
        else ""
    )
    return ShapeError(
        f"g = {g.spec} is not concave when T = {total:.6g}: {middle} lies below the straight "
        f"line from {low} to {high}, which is at {chord:.{digits}g} there. Gadgets can only model "
        f"a concave g, so choose another.{hint}",
        g,
        total,
        tuple(x.tolist()),
    )
