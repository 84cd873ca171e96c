"""A reduced graph with its maximum flow on every arc, for looking at."""

from dataclasses import dataclass

import numpy as np

from hgviz.cuts.flow import FREE, SINK, SOURCE, max_flow, min_cut_of, renumbered
from hgviz.model.arrays import FloatArray, IntArray
from hgviz.reduction.gadgets import Arcs
from hgviz.reduction.reduced import Node, Reduction


@dataclass(frozen=True, eq=False)
class SolvedGraph:
    nodes: list[Node]
    arcs: Arcs
    side: IntArray | None  # for each node; None without terminals
    flow: FloatArray  # for each arc
    value: float


def solved_graph(reduction: Reduction, terminals: IntArray | None) -> SolvedGraph:
    nodes, arcs = reduction.nodes_and_arcs()
    carried = np.zeros(len(arcs.tail))
    if terminals is None:
        return SolvedGraph(nodes, arcs, None, carried, 0.0)
    node = renumbered(np.append(terminals, np.full(len(nodes) - len(terminals), FREE)))
    merged, count = Arcs(node[arcs.tail], node[arcs.head], arcs.capacity), int(node.max()) + 1
    cut = min_cut_of([merged], count)
    useful = (merged.tail != SINK) & (merged.head != SOURCE)
    if cut.bound > 0:
        capacity = np.minimum(merged.capacity[useful], 2 * cut.bound)
        flow = max_flow(Arcs(merged.tail[useful], merged.head[useful], capacity), count)
        carried[useful] = flow.carried / flow.scale
    return SolvedGraph(nodes, arcs, cut.side[node], carried, cut.bound)
