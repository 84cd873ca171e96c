"""What any small graph costs for a subset of the members: its cheapest placement of the rest.

Nodes 0…n−1 are the members and later nodes are auxiliary. Only the arcs are looked at.
"""

from collections.abc import Iterator

import numpy as np

from hgviz.model.arrays import BoolArray, FloatArray, IntArray
from hgviz.model.errors import LimitError
from hgviz.reduction.gadgets import Arcs

MAX_LINKED = 10  # auxiliary vertices that arcs may join to one another
_INFINITE = 1e290  # stands in for an infinite capacity, since 0·∞ is not a number
_COSTS_AT_ONCE = 2**20  # bounds the memory of one table of costs


def cheapest_costs(arcs: Arcs, nodes: int, subsets: BoolArray) -> FloatArray:
    """Definition 1: ŵ(S), for each row S of `subsets`, which has a column for each member."""
    n, arcs = subsets.shape[1], arcs._replace(capacity=np.minimum(arcs.capacity, _INFINITE))
    total = np.zeros(len(subsets))
    if ((arcs.tail < n) & (arcs.head < n)).any():
        direct = _matrix(arcs, 0, n, 0, n)
        total += ((subsets @ direct) * ~subsets).sum(axis=1)
    for rows, _, costs in _placement_costs(arcs, nodes, subsets):
        total[rows] += costs.min(axis=0).sum(axis=1)
    return np.where(total < _INFINITE, total, np.inf)


def cheapest_sides(arcs: Arcs, nodes: int, subset: BoolArray) -> BoolArray:
    """For one subset, which of all the nodes are on the source side in a cheapest cut."""
    on_source = np.append(subset, np.zeros(nodes - len(subset), dtype=bool))
    arcs = arcs._replace(capacity=np.minimum(arcs.capacity, _INFINITE))
    for _, linked, costs in _placement_costs(arcs, nodes, subset[None]):
        on_source[len(subset) + linked] = all_subsets(linked.shape[1])[costs[:, 0].argmin(axis=0)]
    return on_source


def crossing(arcs: Arcs, on_source: BoolArray) -> BoolArray:
    """The arcs that are cut: those from the source side to the sink side."""
    return on_source[arcs.tail] & ~on_source[arcs.head]


def all_subsets(n: int) -> BoolArray:
    """Row i holds the binary digits of i."""
    digits: BoolArray = (np.arange(2**n)[:, None] >> np.arange(n) & 1).astype(bool)
    return digits


def _placement_costs(
    arcs: Arcs, nodes: int, subsets: BoolArray
) -> Iterator[tuple[slice, IntArray, FloatArray]]:
    """Yields (which subsets, sets of linked auxiliary vertices, cost[placement, subset, set]).

    Sets that no arc joins are independent, so each tries its own placements.
    """
    n = subsets.shape[1]
    # Both are [member, auxiliary vertex].
    inward, outward = _matrix(arcs, 0, n, n, nodes), _matrix(arcs, n, nodes, 0, n).T
    inner = (arcs.tail >= n) & (arcs.head >= n)
    tail, head, capacity = arcs.tail[inner] - n, arcs.head[inner] - n, arcs.capacity[inner]
    for linked in _linked_sets(tail, head, nodes - n):
        count, size = linked.shape
        placements, place = all_subsets(size), np.full(nodes - n, -1)
        place[linked.ravel()] = np.arange(linked.size)
        own = place[tail] >= 0
        which, u = np.divmod(place[tail[own]], size)
        cut = placements[:, u] & ~placements[:, place[head[own]] % size]
        between = np.array([np.bincount(which, capacity[own] * c, count) for c in cut])
        choice = np.hstack([placements, ~placements]).astype(np.float64)
        step = max(_COSTS_AT_ONCE // (count * 2**size), 1)
        for start in range(0, len(subsets), step):
            inside = subsets[start : start + step].astype(np.float64)
            if_source = [(1 - inside) @ outward[:, column] for column in linked.T]
            if_sink = [inside @ inward[:, column] for column in linked.T]
            costs = np.tensordot(choice, np.array(if_source + if_sink), 1) + between[:, None]
            yield slice(start, start + step), linked, costs


def _linked_sets(tail: IntArray, head: IntArray, count: int) -> Iterator[IntArray]:
    """The connected sets, as one table for each size."""
    label = np.arange(count)
    for _ in range(MAX_LINKED):
        if (label[tail] == label[head]).all():
            break
        np.minimum.at(label, tail, label[head])
        np.minimum.at(label, head, label[tail])
    order = np.argsort(label, kind="stable")
    sizes = np.bincount(label)[label[order]]
    if (label[tail] != label[head]).any() or sizes.max(initial=0) > MAX_LINKED:
        raise LimitError(
            f"Arcs join more than {MAX_LINKED} auxiliary vertices to one another, which is the "
            "limit, since every placement of them is tried. Check the gadget in parts."
        )
    for size in np.unique(sizes):
        yield order[sizes == size].reshape(-1, size)


def _matrix(arcs: Arcs, top: int, bottom: int, left: int, right: int) -> FloatArray:
    """The capacities from the nodes top…bottom−1 to the nodes left…right−1."""
    tail, head = arcs.tail - top, arcs.head - left
    rows, columns = bottom - top, right - left
    own = (tail >= 0) & (tail < rows) & (head >= 0) & (head < columns)
    flat = np.bincount(tail[own] * columns + head[own], arcs.capacity[own], rows * columns)
    return flat.astype(np.float64).reshape(rows, columns)
