"""Two subsets that show a splitting function is not submodular, so that no gadget can model it."""

import numpy as np

from hgviz.model.arrays import BoolArray, FloatArray
from hgviz.model.splitting import Splitting
from hgviz.reduction.check import ALL_UP_TO, subsets_to_try

_LEAST_EXCESS = 1e-9  # of the largest cost. A smaller violation may be rounding.


def violation(g: Splitting, gamma: FloatArray) -> tuple[BoolArray, FloatArray] | None:
    """The rows A, B, A∪B and A∩B with their costs, where w(A) + w(B) < w(A∪B) + w(A∩B).

    That breaks (5), which Theorem 3.2 rules out for a concave g. If any two subsets do, so do two
    that each add one member to a common subset. Only those are searched: all of them up to 16
    members, and a sample beyond.
    """
    subsets, n = subsets_to_try(gamma), len(gamma)
    x, y = subsets @ gamma, ~subsets @ gamma
    spread = np.argsort(gamma)[np.linspace(0, n - 1, min(n, ALL_UP_TO)).astype(int)]
    best, found = _LEAST_EXCESS * np.abs(_cost(g, x, y)).max(), None
    for u, v in spread[np.transpose(np.triu_indices(len(spread), 1))]:
        rows = np.flatnonzero(~subsets[:, u] & ~subsets[:, v])
        added = np.array([gamma[u], gamma[v], gamma[u] + gamma[v], 0])[:, None]
        rest = y[rows] - added
        rest[2, subsets[rows].sum(axis=1) == n - 2] = 0
        costs = _cost(g, x[rows] + added, rest)
        excess = costs[2] + costs[3] - costs[0] - costs[1]
        if excess.max() > best:
            best, at = excess.max(), excess.argmax()
            four = np.tile(subsets[rows[at]], (4, 1))
            four[[0, 2], u] = four[[1, 2], v] = True
            found = four, costs[:, at]
    return found


def _cost(g: Splitting, x: FloatArray, y: FloatArray) -> FloatArray:
    """Unlike a valid g, this one may well be negative."""
    return np.where(np.minimum(x, y) > 0, g.raw(x, y), 0)
