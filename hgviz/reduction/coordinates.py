"""The change of coordinates that lets one rule serve both symmetric and asymmetric g.

The paper works out Section 3.4 for a symmetric g. That rises on (0, T/2], and its envelope runs
from a line through the origin to a flat one. Any other g gets the same shape when everything is
divided by y = T − x:

                        symmetric g     any other g
    position t          x               x/y
    height h            g               g/y
    range of t          (0, T/2]        (0, ∞)
    the line u·t + v    u·x + v         u·x + v·y

Then h is concave and rising, lines stay lines, and a line through (T, 0) becomes flat. A line and g
are divided by the same y, so their ratio does not change, and neither does the band. Since u and v
are never negative, neither end of the range loses digits.

On a first reading, take g to be symmetric: t is x, h is g, and u and v are the m and d of (30).
"""

from collections.abc import Callable

from hgviz.model.arrays import FloatArray, IntArray
from hgviz.model.groups import Group

Height = Callable[[IntArray, FloatArray], FloatArray]  # h(row, t), where t is [row, point]


def t_of(x: FloatArray, y: FloatArray, symmetric: bool) -> FloatArray:
    """The position of the split (x, y)."""
    return x if symmetric else x / y


def h_of(cost: FloatArray, y: FloatArray, symmetric: bool) -> FloatArray:
    """The height of a split that has this cost and this y."""
    return cost if symmetric else cost / y


def height_function(group: Group, totals: FloatArray) -> Height:
    """h at any t, for the group's hyperedges. `totals` has an entry for each of them."""

    def h(row: IntArray, t: FloatArray) -> FloatArray:
        total, g = totals[row, None], group.g.of(group.edges[row, None])
        if group.symmetric:
            return g(t, total - t)
        y = total / (1 + t)
        return g(t * y, y) / y

    return h


def x_of(t: FloatArray, total: float, symmetric: bool) -> FloatArray:
    """The way back from a position to x."""
    return t if symmetric else total * t / (1 + t)


def slope_and_intercept(
    u: FloatArray, v: FloatArray, total: float, symmetric: bool
) -> tuple[FloatArray, FloatArray]:
    """The way back from the line u·t + v to the line m·x + d."""
    return (u, v) if symmetric else (u - v, v * total)
