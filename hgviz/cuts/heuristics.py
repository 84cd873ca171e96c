"""Guesses at where the next cuts will fall. A wrong guess costs time, and changes no answer."""

import numpy as np
from scipy.sparse.csgraph import dijkstra

from hgviz.cuts.flow import FREE, SINK, SOURCE
from hgviz.cuts.terminals import Anchors, incidence_graph
from hgviz.model.arrays import BoolArray, FloatArray, IntArray, sum_by
from hgviz.model.hypergraph import Pins
from hgviz.reduction.gadgets import Batch
from hgviz.reduction.placement import all_subsets

Splits = tuple[IntArray, FloatArray, FloatArray]  # each split's hyperedge, x and y
_ARCS = 8_000_000  # about as many as the guesses of one round may add
_SUBPROBLEM_SHARE = 0.1  # of the free vertices, so that a round among them is cheap
_ARCS_PER_PIN = 4  # that each unit of allowance adds, roughly: two gadgets of two arcs a pin
_GRID_DIVISOR = 4  # The grid only backs up the sweep, so each half gets a quarter of the allowance.


def likely_splits(pins: Pins, anchors: Anchors, allowance: int) -> Splits:
    """Up to about `allowance` splits of each kind, for every hyperedge with a free member.

    Few free members give all their subset sums. More give the splits that a cut meets as it sweeps
    from the sources to the sinks, and a grid that keeps the chords close to g elsewhere.
    """
    free = _free_members(pins, anchors.side)
    x, y = pins.split(anchors.side == SOURCE)[0], pins.split(anchors.side != SINK)[1]
    allowance = min(allowance, _ARCS // (_ARCS_PER_PIN * len(free.gamma) + 1))
    few = (free.sizes > 0) & (free.sizes < allowance.bit_length())
    many = np.flatnonzero((free.sizes > 0) & ~few)
    parts = [
        _all_subsets(free, np.flatnonzero(few & (free.sizes == n)), n)
        for n in np.unique(free.sizes[few])
    ]
    if len(many) and allowance > 1:
        parts += [
            _sweep(free, many, _sweep_position(pins, anchors), allowance),
            _grid(free, many, allowance // _GRID_DIVISOR),
        ]
    none = np.zeros(0)
    edge, here, there = map(np.concatenate, zip((many[:0], none, none), *parts, strict=True))
    return edge, x[edge] + here, y[edge] + there


def cheapest_to_move(
    pins: Pins, batches: list[Batch], anchors: Anchors, on_source: BoolArray
) -> BoolArray:
    """The free vertices that the gadgets would charge least for changing sides alone."""
    x, y = pins.split(on_source)
    move_cost = np.zeros(len(on_source))
    for batch in batches:
        each = pins.take(batch.edge)  # a hyperedge for each gadget
        now = np.array([x[batch.edge], y[batch.edge], batch.a, batch.b])
        here, there, a, b = np.repeat(now, each.sizes, axis=1)
        moved = np.where(on_source[each.vertex], -each.gamma, each.gamma)
        after = batch.kind.cost(np.maximum(here + moved, 0), np.maximum(there - moved, 0), a, b)
        extra = after - np.repeat(batch.kind.cost(*now), each.sizes)
        move_cost += sum_by(each.vertex, extra, len(move_cost))
    if anchors.bias is not None:
        move_cost += np.where(on_source, anchors.bias, -anchors.bias)
    free = anchors.side == FREE
    cheapest: BoolArray = free & (move_cost <= np.quantile(move_cost[free], _SUBPROBLEM_SHARE))
    return cheapest


def _free_members(pins: Pins, side: IntArray) -> Pins:
    free = side[pins.vertex] == FREE
    starts = np.searchsorted(pins.edge[free], np.arange(len(pins.starts)))
    return Pins(starts, pins.vertex[free], pins.gamma[free], pins.kappa)


def _all_subsets(free: Pins, edges: IntArray, size: int) -> Splits:
    gamma = free.take(edges).gamma.reshape(-1, size)  # [hyperedge, member]
    inside = all_subsets(size).T  # [member, subset]
    return np.repeat(edges, 2**size), (gamma @ inside).ravel(), (gamma @ ~inside).ravel()


def _sweep(free: Pins, edges: IntArray, position: FloatArray, allowance: int) -> Splits:
    """Each hyperedge's members in the order of `position`, parted at up to `allowance` places."""
    parts = []
    for size in np.unique(free.sizes[edges]).tolist():
        alike = free.take(own := edges[free.sizes[edges] == size])
        order = np.argsort(position[alike.vertex].reshape(-1, size), axis=1, kind="stable")
        gamma = np.take_along_axis(alike.gamma.reshape(-1, size), order, axis=1)
        before, after = (
            np.cumsum(gamma, axis=1)[:, :-1],
            np.cumsum(gamma[:, ::-1], axis=1)[:, -2::-1],
        )
        at = slice(None, None, -(-size // allowance))
        parts.append(
            (np.repeat(own, before[:, at].shape[1]), before[:, at].ravel(), after[:, at].ravel())
        )
    edge, x, y = map(np.concatenate, zip(*parts, strict=True))
    return edge, x, y


def _grid(free: Pins, edges: IntArray, count: int) -> Splits:
    """In equal ratios from the smallest γ to half the free weight, and their mirrors."""
    smallest, total = free.smallest[edges, None], free.totals[edges, None]
    near = smallest * (total / 2 / smallest) ** (np.arange(count) / max(count, 1))
    far = total - near
    return (
        np.repeat(edges, 2 * count),
        np.hstack([near, far]).ravel(),
        np.hstack([far, near]).ravel(),
    )


def _sweep_position(pins: Pins, anchors: Anchors) -> FloatArray:
    """For each vertex, how far it is on the way from the sources to the sinks."""
    n, graph = len(anchors.side), incidence_graph(pins, len(anchors.side))
    pull = np.zeros(n) if anchors.bias is None else anchors.bias
    way = np.zeros(n)
    for side, sign in ((SOURCE, 1), (SINK, -1)):
        fixed = np.flatnonzero(anchors.side == side)
        start = fixed if len(fixed) else [np.argmax(sign * pull)]
        steps = dijkstra(graph, directed=False, indices=start, unweighted=True, min_only=True)[:n]
        way += sign * np.nan_to_num(steps, posinf=0)
    # Many vertices are equally far. Their hyperedges' means put them in order.
    mean = sum_by(pins.edge, way[pins.vertex], len(pins.kappa)) / np.maximum(pins.sizes, 1)
    degree = np.maximum(np.bincount(pins.vertex, minlength=n), 1)
    return way + sum_by(pins.vertex, mean[pins.edge], n) / degree
