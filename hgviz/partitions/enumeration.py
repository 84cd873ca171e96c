"""The proven optimum, where the free vertices are few. A subset of them is a bit mask."""

from functools import cache

import numpy as np

from hgviz.model.arrays import FloatArray, IntArray, sum_by
from hgviz.partitions.problem import Problem, ratio

# With n free vertices, two sides take 2^n steps, and more sides take 3^n each.
_MOST_FREE, _MOST_FREE_FOR_TWO = 12, 16
_WORK = 20_000_000  # values of g
_ALWAYS_SMALL = 3  # free vertices. Their eight subsets cost less than any search would.
_VALUES_AT_ONCE = 500_000  # bounds the memory of one table of costs


def is_small(problem: Problem) -> bool:
    free, tables = int(problem.free.sum()), 1 if problem.free.all() else problem.sides
    most = _MOST_FREE_FOR_TWO if problem.sides == 2 else _MOST_FREE
    if free <= _ALWAYS_SMALL:
        return True
    return free <= most and 2**free * tables * len(_touched(problem)) <= _WORK


def optimum(problem: Problem, normalized: bool) -> IntArray:
    """Both objectives add up a score for each side, so the sides can be chosen one by one."""
    free, k = np.flatnonzero(problem.free), problem.sides
    masks = np.arange(2 ** len(free))
    bits = (masks[:, None] >> np.arange(len(free))) & 1
    if problem.free.all():
        scores = [_scores(problem, 0, bits, normalized)] * k
    else:
        scores = [_scores(problem, side, bits, normalized) for side in range(k)]
    best = [scores[0]]  # best[i][mask]: the least score of sides 0 to i, if they share that mask
    for score in scores[1:-1]:
        whole, part = _masks_and_their_parts(len(free))
        best.append(np.full(len(masks), np.inf))
        np.minimum.at(best[-1], whole, best[-2][whole ^ part] + score[part])
    labels, left = np.maximum(problem.fixed, 0), masks[-1]
    for side in range(k - 1, 0, -1):
        parts = masks[masks & left == masks]
        chosen = parts[np.argmin(best[side - 1][left ^ parts] + scores[side][parts])]
        labels[free[bits[chosen] == 1]], left = side, left ^ chosen
    return labels


def _touched(problem: Problem) -> IntArray:
    """The hyperedges that have a free member."""
    return np.unique(problem.pins.edge[problem.free[problem.pins.vertex]])


def _scores(problem: Problem, side: int, bits: IntArray, normalized: bool) -> FloatArray:
    """For each subset of the free vertices, the score of that side with its terminals."""
    pins, edges, own = problem.pins, _touched(problem), problem.fixed == side
    x, y = (
        sum_by(pins.edge, np.where(among[pins.vertex], pins.gamma, 0), len(pins.kappa))
        for among in (own, ~own & ~problem.free)
    )
    gamma, at = np.zeros((bits.shape[1], len(edges))), problem.free[pins.vertex]
    row = (np.cumsum(problem.free) - 1)[pins.vertex[at]]
    gamma[row, np.searchsorted(edges, pins.edge[at])] = pins.gamma[at]
    settled = np.setdiff1d(np.arange(len(x)), edges)
    cut = np.full(len(bits), problem.cost(settled, x[settled], y[settled]).sum())
    for rows in np.array_split(np.arange(len(bits)), len(bits) * len(edges) // _VALUES_AT_ONCE + 1):
        inside, outside = x[edges] + bits[rows] @ gamma, y[edges] + (1 - bits[rows]) @ gamma
        costs = problem.cost(np.tile(edges, len(rows)), inside.ravel(), outside.ravel())
        cut[rows] += costs.reshape(inside.shape).sum(axis=1)
    if normalized:
        volume = problem.volume[own].sum() + bits @ problem.volume[problem.free]
        cut = ratio(cut, volume) + problem.penalty(volume)
    if not own.any():
        cut[0] = np.inf  # The side would be empty.
    return cut


@cache
def _masks_and_their_parts(bits: int) -> tuple[IntArray, IntArray]:
    """All 3^bits pairs of a mask and a subset of it."""
    whole = part = np.zeros(1, dtype=np.int64)
    for bit in 2 ** np.arange(bits):
        whole, part = np.r_[whole, whole + bit, whole + bit], np.r_[part, part, part + bit]
    return whole, part
