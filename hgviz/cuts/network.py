"""From gadgets to one flow network."""

import numpy as np

from hgviz.cuts.flow import FREE, SINK, SOURCE, GraphCut, min_cut_of, renumbered
from hgviz.cuts.terminals import Anchors
from hgviz.model.arrays import FloatArray, IntArray, sum_by
from hgviz.model.hypergraph import Pins
from hgviz.reduction.gadgets import Arcs, Batch
from hgviz.reduction.methods import check_arcs

_ALMOST = 1 - 5e-14  # A bend that was put at a weight may have come back a rounding error beyond.


def cut_gadgets(pins: Pins, batches: list[Batch], anchors: Anchors) -> tuple[GraphCut, IntArray]:
    """The minimum cut of the gadgets' graph, and each vertex's node in it.

    Section 4 joins the terminals to a super-source and a super-sink. Here they are merged into it.
    """
    node, nodes = renumbered(anchors.side), 2 + int((anchors.side == FREE).sum())
    merged, parts = pins.on(node), []
    fixed = _fixed_weights(merged)
    gadgets = sum(len(batch.edge) for batch in batches)
    if gadgets > len(pins.kappa) or any(batch.kind.name == "clique" for batch in batches):
        merged = one_pin_for_each_terminal(merged)
    check_arcs(sum(batch.arc_count(merged) for batch in batches))
    for batch in batches:
        auxiliary, nodes = _auxiliary_nodes(
            batch, fixed[batch.edge], pins.totals[batch.edge], nodes
        )
        parts += batch.arcs(merged, auxiliary)
    if anchors.bias is not None:
        parts.append(_bias_arcs(anchors.bias, node))
    return min_cut_of(parts, nodes), node


def _auxiliary_nodes(
    batch: Batch, fixed: FloatArray, totals: FloatArray, first: int
) -> tuple[IntArray, int]:
    """The node[gadget, auxiliary vertex], numbered from `first`, and the next unused number.

    In min(x, y, b), sources that weigh b alone keep x out of the minimum. Then e′ may as well be
    the source, and likewise e″ the sink. With b ≥ T/2 the middle arc is out of it, so e′ is e″.
    """
    if batch.kind.auxiliary < 2:
        numbers = batch.numbered(first)
        return numbers, first + numbers.size
    b = batch.b * _ALMOST  # The Lawler gadget's is 0: any terminal will do.
    own = fixed <= b[:, None]
    joined = own.all(axis=1) & (batch.b >= totals / 2 * _ALMOST)
    own[joined, 1] = False
    counted = first - 1 + np.cumsum(own, dtype=np.int32).reshape(-1, 2)
    own[joined, 1] = True
    nodes = np.where(own, counted, np.array([SOURCE, SINK], np.int32))
    return nodes, int(counted.max(initial=first - 1)) + 1


def _bias_arcs(bias: FloatArray, node: IntArray) -> Arcs:
    """From the source to a vertex that pays on the sink side, and the other way round."""
    return Arcs(np.where(bias > 0, SOURCE, node), np.where(bias > 0, node, SINK), np.abs(bias))


def _fixed_weights(merged: Pins) -> FloatArray:
    """weight[hyperedge, SOURCE or SINK]"""
    slot = 3 * merged.edge + np.minimum(merged.vertex, FREE)
    return sum_by(slot, merged.gamma, 3 * len(merged.kappa)).reshape(-1, 3)[:, :2]


def one_pin_for_each_terminal(merged: Pins) -> Pins:
    """Gadgets only see total weights, so this changes no cut. It pays when pins have many arcs."""
    free, weight = np.flatnonzero(merged.vertex > SINK), _fixed_weights(merged)
    edge, terminal = np.nonzero(weight)
    starts = np.searchsorted(free, merged.starts)
    vertex = np.insert(merged.vertex[free], starts[edge], terminal)
    gamma = np.insert(merged.gamma[free], starts[edge], weight[edge, terminal])
    return Pins(starts + np.searchsorted(edge, np.arange(len(starts))), vertex, gamma, merged.kappa)
