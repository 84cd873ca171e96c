"""Batching: how one NumPy call takes a step for many hyperedges at once.

A Python loop over hyperedges would cost more than the arithmetic in it. So where the paper has a
number, the code has an array with an entry for each hyperedge. A hyperedge's place in its group is
its *row*. Lists that differ in length, such as each hyperedge's points, lie end to end in one
array, and a second array, `row`, says whose each entry is.

Nothing here knows about g or ε. On a first reading, take there to be one row.
"""

from collections.abc import Callable

import numpy as np

from hgviz.model.arrays import BoolArray, FloatArray, IntArray

# How many points are searched for the first line, and the factor when that was too few. These only
# affect speed.
FIRST_WINDOW, WIDENING = 512, 8
_RESOLUTION = 1 + 1e-14  # A search ends when its bounds are in this ratio, some 50 floats apart.
# A round of a search tries about this many values in all, so that NumPy's cost for a call is spread
# over them: a fine grid for a few rows, and a coarse one for many.
_GRID_VALUES = 1024
_FEWEST_STEPS, _MOST_STEPS = 6, 64
_FEWEST_INDEX_STEPS = 8  # for a search in a list of points


def firsts(row: IntArray) -> BoolArray:
    """Marks the first entry of each row."""
    return np.diff(row, prepend=-1).astype(bool)


def lasts(row: IntArray) -> BoolArray:
    """Marks the last entry of each row."""
    return np.diff(row, append=-1).astype(bool)


def place_in_run(marked: BoolArray) -> IntArray:
    """1, 2, 3, … along each run of marks, and 0 elsewhere."""
    place = np.arange(len(marked))
    return place - np.maximum.accumulate(np.where(marked, -1, place))


def next_window(used: IntArray) -> int:
    """A width that is likely to do next time: well over the most that any row has just needed."""
    return WIDENING * (int(used.max()) + 1)


def index_of_maximum(
    f: Callable[[IntArray], tuple[FloatArray, FloatArray]], low: IntArray, high: IntArray
) -> tuple[IntArray, FloatArray]:
    """For each row, the index in [low, high] where a function with one peak is greatest.

    Also returns that value. `f` gives the values at a table [row, place] of indices, and how far
    rounding may have put each off. A round tries a few indices, and drops only what lies beyond one
    that is surely lower than the best. So the answer is the same as if all had been tried.
    """
    each, steps = np.arange(len(low)), max(_GRID_VALUES // len(low), _FEWEST_INDEX_STEPS)
    while True:
        index, complete = _indices(low, high, steps)
        values, noise = f(index)
        if complete:
            best = values.argmax(axis=1)
            return index[each, best], values[each, best]
        near = values + noise >= (values - noise).max(axis=1, keepdims=True)
        before = np.maximum(near.argmax(axis=1) - 1, 0)
        after = np.minimum(steps + 1 - near[:, ::-1].argmax(axis=1), steps)
        widest = (high - low).max()
        low, high = index[each, before], index[each, after]
        if 2 * (high - low).max() > widest:  # The top is flat, so all of it must be tried.
            steps *= WIDENING


def first_index_where(
    holds: Callable[[IntArray], BoolArray], low: IntArray, high: IntArray
) -> IntArray:
    """For each row, the first index in (low, high] at which a condition holds, or else high + 1.

    Once the condition holds, it must go on holding.
    """
    each, steps = np.arange(len(low)), max(_GRID_VALUES // len(low), _FEWEST_INDEX_STEPS)
    found = high + 1
    while True:
        index, complete = _indices(low, high, steps)
        true = holds(index) & (index > low[:, None])
        first, some = true.argmax(axis=1), true.any(axis=1)
        found = np.where(some, index[each, first], found)
        if complete:
            return found
        low, high = np.where(some, index[each, first - 1], high), found - 1


def last_where(
    holds: Callable[[FloatArray], BoolArray], low: FloatArray, high: FloatArray
) -> FloatArray:
    """For each row, the largest t in [low, high] at which a condition holds.

    The condition must hold from `low` up to that t, and nowhere beyond. This is bisection, with
    many parts in place of two.
    """
    each = np.arange(len(low))
    while (high > low * _RESOLUTION).any():
        t = _grid(low, high)
        true, end = holds(t), t.shape[1] - 1
        true[:, 0] = True  # whatever rounding says
        best = end - true[:, ::-1].argmax(axis=1)
        low, high = t[each, best], t[each, np.minimum(best + 1, end)]
    return low


def maximum(
    f: Callable[[FloatArray], FloatArray], low: FloatArray, high: FloatArray
) -> tuple[FloatArray, FloatArray]:
    """For each row, the maximum on [low, high] of a function with one peak, and the t there.

    The search runs to the last digits, because a peak that is a corner is missed by as much as
    its t is.
    """
    each = np.arange(len(low))
    while True:
        t = _grid(low, high)
        values, end = f(t), t.shape[1] - 1
        best = values.argmax(axis=1)
        if (high <= low * _RESOLUTION).all():
            return values[each, best], t[each, best]
        low, high = t[each, np.maximum(best - 1, 0)], t[each, np.minimum(best + 1, end)]


def _grid(low: FloatArray, high: FloatArray) -> FloatArray:
    """A table [row, point] of points in equal ratios from low to high."""
    steps = int(np.clip(_GRID_VALUES // max(len(low), 1), _FEWEST_STEPS, _MOST_STEPS))
    t: FloatArray = low[:, None] * (high / low)[:, None] ** np.linspace(0, 1, steps + 1)
    t[:, -1] = high
    return t


def _indices(low: IntArray, high: IntArray, steps: int) -> tuple[IntArray, bool]:
    """A table [row, place] of evenly spread indices from low to high, and whether that is all."""
    span = (high - low)[:, None]
    if (widest := int(span.max())) <= steps:
        return low[:, None] + np.minimum(np.arange(widest + 1), span), True
    return low[:, None] + span * np.arange(steps + 1) // steps, False
