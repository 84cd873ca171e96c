"""Minimum cuts of a graph with real capacities, by integer maximum flow.

Node 0 is the source and node 1 the sink. A node's *side* is SOURCE or SINK when every minimum cut
agrees on it, and FREE otherwise.
"""

from dataclasses import dataclass

import numpy as np
from ortools.graph.python.max_flow import SimpleMaxFlow
from scipy.sparse import coo_array, csr_array
from scipy.sparse.csgraph import breadth_first_order, connected_components

from hgviz.model.arrays import BoolArray, FloatArray, IntArray, sum_by
from hgviz.reduction.gadgets import Arcs, joined

SOURCE, SINK, FREE = 0, 1, 2
_UNITS = 2.0**60  # what the source's arcs add up to, safely inside int64
_NOISE = 2.0**-43  # Costs that differ by this share of the source's arcs are equal on paper.


def min_cut_of(parts: list[Arcs], nodes: int) -> "GraphCut":
    """Problem (2): the side of every node, and the value of the cut.

    One flow cannot tell apart costs 18 decades below the largest. But the nodes that it does
    decide are certain, so they join the terminals and the rest is solved again at its own scale,
    each connected part by itself, until no part has much to gain.
    """
    arcs, paid = _folded(parts, nodes)
    first = flow = max_flow(arcs, nodes)
    side, floor = flow.sides(), paid + flow.value
    bound, open_nodes, scale = floor, np.arange(nodes), np.full(nodes, flow.scale)
    while True:
        arcs, settled, keep = _undecided(arcs, side[open_nodes])
        open_nodes, scale = open_nodes[keep], scale[keep]
        paid += settled
        if not arcs.capacity.any():
            return GraphCut(side, paid, first, floor)
        part = _parts(arcs, len(open_nodes))
        finer = _scales(arcs, part)
        if not (finer > 16 * scale)[np.maximum(arcs.tail, arcs.head)[1:]].any():
            return GraphCut(side, bound, first, floor)
        scale, flow = finer, max_flow(arcs, len(open_nodes), part)
        side[open_nodes], bound = flow.sides(), paid + flow.value


def renumbered(side: IntArray) -> IntArray:
    """New numbers for the nodes: decided ones become their terminal, and the free ones 2, 3, …"""
    free = side == FREE
    return np.where(free, np.cumsum(free, dtype=np.int32) + 1, side).astype(np.int32)


def max_flow(arcs: Arcs, nodes: int, part: IntArray | None = None) -> "Flow":
    """A maximum flow, with each part of the nodes on a scale of its own if parts are given."""
    tail, head, capacity = arcs
    leaving = tail == SOURCE
    scale: FloatArray | float
    noise: FloatArray | float
    if part is None:
        scale = float(_scale(capacity[leaving].sum(keepdims=True), _UNITS)[0])
        noise = _UNITS * _NOISE + len(tail)
    else:
        inner = np.maximum(tail, head)
        scale = _scales(arcs, part)[inner]
        noise = _share(part) * _NOISE + np.bincount(part[inner])[part[inner]]
    # Rounding down keeps the flow a true lower bound. No minimum cut holds a clamped arc.
    with np.errstate(over="ignore"):
        scaled = capacity * scale
    units = np.minimum(scaled, 2 * _UNITS, out=scaled).astype(np.int64)
    solver = SimpleMaxFlow()
    numbers = solver.add_arcs_with_capacity(tail, head, units)
    if solver.solve(SOURCE, SINK) != solver.OPTIMAL:
        raise RuntimeError("OR-Tools did not find a maximum flow.")
    carried = solver.flows(numbers)
    value = float((carried[leaving] / np.broadcast_to(scale, units.shape)[leaving]).sum())
    return Flow(arcs, nodes, solver, scale, carried, units - carried, noise, value)


@dataclass(frozen=True, eq=False)
class Flow:
    """A maximum flow, in the integer units of `scale`."""

    arcs: Arcs
    nodes: int
    solver: SimpleMaxFlow
    scale: FloatArray | float  # units for each unit of capacity
    carried: IntArray  # for each arc
    spare: IntArray  # for each arc
    noise: FloatArray | float  # in units
    value: float

    def sides(self, slack: float = 0.0) -> IntArray:
        """Where the nodes are in every cut that costs at most `slack` more than this flow."""
        least = np.minimum(self.noise + slack * self.scale, 2 * _UNITS).astype(np.int64)
        forward, backward = self.spare > least, self.carried > least
        side = np.full(self.nodes, FREE, dtype=np.int8)
        open_arcs = np.count_nonzero(self.spare) + np.count_nonzero(self.carried)
        if np.count_nonzero(forward) + np.count_nonzero(backward) == open_arcs:
            # No arc is in doubt, so the solver's own search gives the same answer sooner.
            side[self.solver.get_source_side_min_cut()] = SOURCE
            side[self.solver.get_sink_side_min_cut()] = SINK
            return side
        tail = np.concatenate([self.arcs.tail[forward], self.arcs.head[backward]])
        head = np.concatenate([self.arcs.head[forward], self.arcs.tail[backward]])
        side[_reached(tail, head, self.nodes, SOURCE)] = SOURCE
        rest = side[tail] == FREE  # No path to the sink passes through what the source reaches.
        side[_reached(head[rest], tail[rest], self.nodes, SINK)] = SINK
        return side


@dataclass(frozen=True, eq=False)
class GraphCut:
    side: IntArray  # for each node
    bound: float  # No cut costs less.
    flow: Flow
    floor: float  # the first flow's own bound, from which `flow.sides` measures its slack


def _undecided(arcs: Arcs, side: IntArray) -> tuple[Arcs, float, BoolArray]:
    """The graph with its decided nodes merged, what their arcs cost, and which nodes are left."""
    tails, heads = side.take(arcs.tail), side.take(arcs.head)
    left = np.flatnonzero((tails != heads) & (tails != SINK) | (tails == FREE))
    node, keep = renumbered(side), side == FREE
    keep[[SOURCE, SINK]] = True
    rest = Arcs(node[arcs.tail[left]], node[arcs.head[left]], arcs.capacity[left])
    return *_folded([rest], int(keep.sum())), keep


def _scale(supply: FloatArray, units: float) -> FloatArray:
    """A power of two, so that scaling is exact. Without supply any arc at all counts as open."""
    with np.errstate(divide="ignore"):
        power: FloatArray = np.floor(np.log2(units) - np.log2(supply))
    return np.exp2(np.minimum(power, 1000))


def _share(part: IntArray) -> float:
    """The units that the source's arcs into one part may add up to."""
    return _UNITS / float(part.max() + 1)


def _scales(arcs: Arcs, part: IntArray) -> FloatArray:
    """For each node, the scale of its part."""
    leaving = arcs.tail == SOURCE
    supply = sum_by(part[arcs.head[leaving]], arcs.capacity[leaving], part.max() + 1)
    return _scale(supply, _share(part))[part]


def _parts(arcs: Arcs, nodes: int) -> IntArray:
    """For each node, its connected part once the source and the sink are taken out."""
    inner = (arcs.tail > SINK) & (arcs.head > SINK)
    graph = _graph(arcs.tail[inner], arcs.head[inner], nodes)
    return np.asarray(connected_components(graph, directed=False)[1], dtype=np.int64)


def _folded(parts: list[Arcs], nodes: int) -> tuple[Arcs, float]:
    """Without the arcs that no cut holds, and with one arc between a node and each terminal.

    Also returns the capacity from the source straight to the sink, which every cut pays.
    """
    supply, demand, kept = np.zeros(nodes), np.zeros(nodes), []
    for tail, head, capacity in parts:
        leaving, entering = np.flatnonzero(tail == SOURCE), np.flatnonzero(head == SINK)
        np.add.at(supply, head[leaving], capacity[leaving])
        np.add.at(demand, tail[entering], capacity[entering])
        inner = np.flatnonzero(np.minimum(tail, head) > SINK)
        kept.append(Arcs(tail[inner], head[inner], capacity[inner]))
    paid = float(supply[SINK])
    supply[:2] = demand[:2] = 0
    # An empty arc from the source to the sink tells the solver that both exist.
    fed = np.append(SINK, np.flatnonzero(supply)).astype(np.int32)
    drained = np.flatnonzero(demand).astype(np.int32)
    inflow = Arcs(np.full_like(fed, SOURCE), fed, supply[fed])
    outflow = Arcs(drained, np.full_like(drained, SINK), demand[drained])
    return joined([inflow, *kept, outflow]), paid


def _graph(tail: IntArray, head: IntArray, nodes: int) -> csr_array:
    graph = coo_array((np.ones(len(tail)), (tail, head)), shape=(nodes, nodes))
    graph.has_canonical_format = True  # A search needs its arcs neither sorted nor added up.
    return graph.tocsr()


def _reached(tail: IntArray, head: IntArray, nodes: int, start: int) -> IntArray:
    order: IntArray = breadth_first_order(
        _graph(tail, head, nodes), start, return_predecessors=False
    )
    return order
