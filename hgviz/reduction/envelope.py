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
    """Approximate a splitting function from above with a few straight lines.

    The lowest of the lines at each x is called the envelope. It lies between g and (1 + eps)·g,
    and each of its bends can be made by one gadget.

    Parameters
    ----------
    g : str or callable
        The splitting function: a name such as "star" or "entropy", a formula in x, y and T, or a
        function ``g(x, T)``. `min_cut` lists the names.
    total : float
        The hyperedge's total weight T. The envelope runs from x = 0 to x = T.
    eps : float, default=0.1
        The tolerance ε. It may be 0 only if `points` is given.
    points : array_like, optional
        The only x at which the envelope has to be that close. It then has the fewest lines
        possible.
    smallest : float, optional
        The envelope has to be that close only from this x up to T minus this x. A g that is
        infinitely steep at 0, such as "entropy", needs either `smallest` or `points`.

    Returns
    -------
    Envelope
        Its lines and bends. Call it to get its value at any x.

    Notes
    -----
    This is the greedy rule in Section 3.4 of the paper, and the example is its Figure 2.

    Examples
    --------
    >>> import hgviz
    >>> envelope = hgviz.approximate("2*x - x^2/8", total=16, eps=0.1)
    >>> [(round(slope, 4), round(intercept, 4)) for slope, intercept in envelope.lines]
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
    """A concave function made of straight lines, as `approximate` returns it.

    Attributes
    ----------
    total : float
        It runs from x = 0 to this x.
    symmetric : bool
        Whether its right half mirrors its left. If so, `lines` and `bends` cover the left half.
    lines : list of (float, float)
        The slope and intercept of each line, from left to right.
    bends : list of float
        The x at which each line meets the next. Each bend is one gadget.

    Notes
    -----
    This is Equation (29) of the paper.

    Examples
    --------
    >>> import hgviz
    >>> envelope = hgviz.approximate("capped(b=2)", total=10)
    >>> envelope.lines, envelope.bends
    ([(1.0, 0.0), (0.0, 2.0)], [2.0])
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
        """The slope and intercept of each line, from left to right."""
        slopes, intercepts = slope_and_intercept(*self._uv, self.total, self.symmetric)
        return list(zip(slopes.tolist(), intercepts.tolist(), strict=True))

    @property
    def bends(self) -> list[float]:
        """The x at which each line meets the next."""
        t = self.parts[1] / self.parts[0]
        return list(x_of(t, self.total, self.symmetric).tolist())

    def __call__(self, x: ArrayLike) -> Any:
        """Give the envelope's value at x.

        Parameters
        ----------
        x : float or array_like
            From 0 to `total`.

        Returns
        -------
        float or numpy.ndarray
            In the shape of `x`.

        Examples
        --------
        >>> import hgviz
        >>> hgviz.approximate("capped(b=2)", total=10)([1, 5, 9]).tolist()
        [1.0, 2.0, 1.0]
        """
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
