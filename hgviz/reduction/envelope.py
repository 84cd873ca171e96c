"""The piecewise-linear approximation of one g, for people: slopes, intercepts and bends."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from hgviz.model.arrays import FloatArray
from hgviz.model.concavity import NEAR_END, symmetry
from hgviz.model.errors import MAX_SUBSET_SUMS, InputError, LimitError, positive
from hgviz.model.groups import Group
from hgviz.model.splitting import OneG, splitting
from hgviz.reduction import greedy
from hgviz.reduction.coordinates import slope_and_intercept, x_of
from hgviz.reduction.gadgets import Batch
from hgviz.reduction.piecewise import Lines, Points

# A point that was added up from weights may miss the total by rounding.
_PAST_TOTAL = 1 + 1e-12  # Up to here it is accepted.
_AT_TOTAL = 1 - 1e-15  # From here on it is the total itself, where there is nothing to cover.


def approximate(
    g: OneG,
    total: float,
    eps: float = 0.1,
    points: ArrayLike | None = None,
    *,
    smallest: float | None = None,
) -> "Envelope":
    """The envelope of few lines that lies between g and (1+ε)·g on [0, total] (Section 3.4).

    With `points` it has the fewest lines that do so at those x, and ε may be 0. Without them, a g
    that has no tangent at 0 needs `smallest`, and the band holds on [smallest, total − smallest].

    >>> figure_2 = approximate("2*x - x^2/8", total=16, eps=0.1)
    >>> [(round(slope, 4), round(intercept, 4)) for slope, intercept in figure_2.lines]
    [(2.0, 0.0), (1.2727, 1.0579), (0.0826, 7.3525), (0.0, 8.0)]
    """
    function = splitting(g)
    total, eps = positive(total, "total"), positive(eps, "eps", or_zero=True)
    totals = np.array([total])
    x = None if points is None else _inner_points(points, total)
    least = NEAR_END * total if smallest is None else positive(smallest, "smallest")
    least = least if x is None else min(x.min(), total - x.max())
    group = Group(function, bool(symmetry(function, totals, np.array([least]))[0]), np.arange(1))
    if x is not None:
        row = np.zeros(len(x), dtype=np.int64)
        lines = greedy.discrete(Points.at(group, row, x, total - x), eps)
    else:
        if eps == 0:
            raise InputError("To approximate g everywhere, eps must be above 0. Or pass points=.")
        if smallest is not None and least > total / 2:
            raise InputError(f"smallest is {smallest:g}. It can be at most half of the total.")
        start = None if smallest is None else np.array([float(smallest)])
        lines = Lines.joined(list(greedy.continuous(group, totals, start, eps)))
    return Envelope(total, group.symmetric, lines.bends()[1:])


@dataclass(frozen=True, eq=False, repr=False)
class Envelope:
    """Equation (29): a concave piecewise-linear function on [0, total]. Each bend is a gadget.

    A symmetric envelope lists its lines up to total/2, and mirrors them beyond.
    """

    total: float
    symmetric: bool
    parts: tuple[FloatArray, FloatArray]  # how u falls and v rises at each bend; see `Lines`

    @property
    def _uv(self) -> tuple[FloatArray, FloatArray]:
        fall, rise = self.parts
        return np.append(np.cumsum(fall[::-1])[::-1], 0), np.append(0, np.cumsum(rise))

    @property
    def lines(self) -> list[tuple[float, float]]:
        """(slope, intercept) of each line, from left to right."""
        slopes, intercepts = slope_and_intercept(*self._uv, self.total, self.symmetric)
        return list(zip(slopes.tolist(), intercepts.tolist(), strict=True))

    @property
    def bends(self) -> list[float]:
        """The x at which each line meets the next."""
        t = self.parts[1] / self.parts[0]
        return list(x_of(t, self.total, self.symmetric).tolist())

    def __call__(self, x: ArrayLike) -> Any:
        """The envelope's value at x, which may be a number or an array."""
        x = np.asarray(x, dtype=np.float64)
        values = value_at(self, x, self.total - x)
        return values if x.ndim else float(values)

    def __repr__(self) -> str:
        return f"Envelope(total={self.total:g}, lines={self.lines})"


def envelope_of(batch: Batch, total: float) -> Envelope | None:
    """What one hyperedge's gadgets add up to. The Lawler and clique gadgets have no bends."""
    parts = {
        "symmetric": (batch.a, batch.a * batch.b),
        "star": (batch.a, batch.a * total / 2),
        "asymmetric": (batch.a, batch.b),
    }.get(batch.kind.name)
    return parts and Envelope(total, batch.kind.name != "asymmetric", parts)


def value_at(envelope: Envelope, x: FloatArray, y: FloatArray) -> FloatArray:
    u, v = envelope._uv
    x, y = (np.minimum(x, y), np.ones_like(y)) if envelope.symmetric else (x, y)
    with np.errstate(divide="ignore"):
        line = np.searchsorted(envelope.parts[1] / envelope.parts[0], x / y)
    return u[line] * x + v[line] * y


def _inner_points(points: Any, total: float) -> FloatArray:
    try:
        x = np.array(points if isinstance(points, np.ndarray) else list(points), float).ravel()
    except (TypeError, ValueError):
        raise InputError("points must be a list of numbers.") from None
    if len(x) > MAX_SUBSET_SUMS:
        raise LimitError(f"There are more than {MAX_SUBSET_SUMS:,} points. Leave points= out.")
    outside = x[~((x >= 0) & (x <= total * _PAST_TOTAL))]
    if len(outside):
        raise InputError(f"The point {outside[0]:g} is not between 0 and the total, {total:g}.")
    inner: FloatArray = x[(x > 0) & (x < total * _AT_TOTAL)]
    if not len(inner):
        raise InputError("points holds no x strictly between 0 and the total. Add one.")
    return inner
