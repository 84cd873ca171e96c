"""From gadgets to one flow network."""

from dataclasses import replace

import numpy as np

from hgviz.cuts.flow import FREE, SINK, GraphCut, min_cut_of, renumbered
from hgviz.model.arrays import IntArray, sum_by
from hgviz.model.hypergraph import Pins
from hgviz.reduction.gadgets import Batch, all_arcs
from hgviz.reduction.methods import check_arcs


def cut_gadgets(pins: Pins, batches: list[Batch], decided: IntArray) -> tuple[GraphCut, IntArray]:
    """The minimum cut of the gadgets' graph, and each vertex's node in it.

    Section 4 joins the terminals to a super-source and a super-sink. Here they are merged into it.
    """
    check_arcs(sum(batch.arc_count(pins) for batch in batches))
    node = renumbered(decided)
    merged = replace(pins, vertex=node[pins.vertex])
    gadgets = sum(len(batch.edge) for batch in batches)
    if gadgets > len(pins.kappa) or any(batch.kind.name == "clique" for batch in batches):
        merged = _one_pin_for_each_terminal(merged)
    return min_cut_of(*all_arcs(batches, merged, 2 + int((decided == FREE).sum()))), node


def _one_pin_for_each_terminal(pins: Pins) -> Pins:
    """Gadgets only see total weights, so this changes no cut. It pays when pins have many arcs."""
    free = pins.vertex > SINK
    slot = 2 * pins.edge[~free] + pins.vertex[~free]  # two for each hyperedge: source and sink
    weight = sum_by(slot, pins.gamma[~free], 2 * len(pins.kappa))
    edge, terminal = np.divmod(np.flatnonzero(weight), 2)
    starts = np.searchsorted(pins.edge[free], np.arange(len(pins.starts)))
    vertex = np.insert(pins.vertex[free], starts[edge], terminal)
    gamma = np.insert(pins.gamma[free], starts[edge], weight[weight > 0])
    return Pins(starts + np.searchsorted(edge, np.arange(len(starts))), vertex, gamma, pins.kappa)
