"""The premise of every reduction and every bound: g is concave where a cut can fall.

`model.groups` samples g on a grid, which can step over a narrow dent. A cut only falls at subset
sums, so a g whose shape is not known is looked at there too, as far as that is cheap.
"""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from hgviz.model.arrays import FloatArray, IntArray
from hgviz.model.concavity import asymmetric_at, dips, not_concave
from hgviz.model.groups import Group, checked_groups
from hgviz.model.hypergraph import Hypergraph, Pins
from hgviz.model.splitting import G, Splitting
from hgviz.reduction.batching import firsts, lasts
from hgviz.reduction.piecewise import Points
from hgviz.reduction.sums import batches_of_sums

_SUMS_IN_ALL = 2**17  # g is evaluated several times at each, which takes about a tenth of a second.
_SUMS_OF_ONE = 2**16  # A hyperedge of up to 16 members has no more, whatever its weights.
_WORK_OF_GIVING_UP = _SUMS_OF_ONE // 8  # Listing the sums is quicker than evaluating g at them.
_BESIDE = 1 / 512  # of T. A dent that the grid steps over is narrower than this.


def concave_groups(hg: Hypergraph, g: G) -> list[Group]:
    """`checked_groups`, checked at the subset sums as well. Raises ShapeError for a dent."""
    groups, budget = [], _SUMS_IN_ALL
    for group in checked_groups(hg, g):
        asymmetric: list[int] = []
        if not group.g.family and budget > 0:
            for points, work in _sums(hg.pins, group):
                if points:
                    _refuse_dents(hg, points)
                    rows = points.row[asymmetric_at(group.g, points.x, points.y)]
                    asymmetric += np.unique(points.group.edges[rows]).tolist()
                if (budget := budget - work) <= 0:
                    break
        groups += _split_by_symmetry(group, asymmetric)
    return groups


def _sums(pins: Pins, group: Group) -> Iterator[tuple[Points | None, int]]:
    """The sums from 0 to T, smallest hyperedges first, each batch with the work that it took."""
    sizes, both_halves = pins.sizes[group.edges], replace(group, symmetric=False)
    for size in np.unique(sizes):
        for edges, row, sums in batches_of_sums(pins, group.edges[sizes == size], _SUMS_OF_ONE):
            if sums is None:
                yield None, _WORK_OF_GIVING_UP
            else:
                points = Points.at_sums(both_halves.only(edges), row, sums, pins.totals[edges])
                yield points, len(points.x)


def _refuse_dents(hg: Hypergraph, points: Points) -> None:
    """Each sum against the chord between the neighbouring sums, and against one close by."""
    g, x, y, total = points.group.g, points.x, points.y, points.x + points.y
    here, zero = _values(g, x, y), np.zeros_like(x)
    start, end = np.array([zero, total, zero, zero]), np.array([total, zero, zero, zero])
    before = np.where(firsts(points.row), start, np.roll(here, 1, axis=1))
    after = np.where(lasts(points.row), end, np.roll(here, -1, axis=1))
    step = np.minimum(_BESIDE * total, np.minimum(x, y) / 2)
    left, right = _values(g, x - step, y + step), _values(g, x + step, y - step)
    for neighbours in ([before, here, after], [left, here, right]):
        three = np.stack(neighbours, axis=1)  # [quantity, neighbour, point]
        if (dented := dips(*map(list, three)) > 0).any():
            at = dented.argmax()
            error = not_concave(g, total[at], three[0, :, at], three[2, :, at])
            raise error.on(hg.edges[points.group.edges[points.row[at]]])


def _values(g: Splitting, x: FloatArray, y: FloatArray) -> FloatArray:
    """The four rows that `dips` takes: x, y, g and its rounding."""
    return np.array([x, y, g.raw(x, y), g.rounding(x, y)])


def _split_by_symmetry(group: Group, asymmetric: list[int]) -> list[Group]:
    """The group, with the hyperedges apart on which g turned out not to be symmetric."""
    if not group.symmetric or not asymmetric:
        return [group]
    rest: IntArray = np.setdiff1d(group.edges, asymmetric)
    parts = [replace(group, edges=rest), Group(group.g, False, np.unique(asymmetric))]
    return [part for part in parts if len(part.edges)]
