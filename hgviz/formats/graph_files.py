"""Files of a reduced graph, and of a cut."""

import io
import json
import warnings
from collections.abc import Callable, Collection
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

import numpy as np

from hgviz.cuts.flow import SINK, SOURCE
from hgviz.cuts.solving import CutArrays, cut_reduction
from hgviz.cuts.terminals import anchors_of, terminal_roles
from hgviz.formats.cells.spreadsheet import to_csv
from hgviz.model.arrays import FloatArray, IntArray
from hgviz.model.errors import InputError, counted
from hgviz.model.hypergraph import Hypergraph
from hgviz.model.ids import Id
from hgviz.reduction.gadgets import all_arcs, joined
from hgviz.reduction.reduced import Node, Reduction

Terminals = Collection[Id]
_DIGITS = 15  # A solver that reads capacities as floats still adds this many digits exactly.
_LEAST_SUM = 1e-280  # keeps the power of ten that scales the capacities finite
_ROUNDING = 1e-12  # A scaled capacity this close to a whole number, relatively, is one on paper.
_HARMLESS_ERROR = 1e-9  # the share by which rounding may move the flow without a warning


def node_names(nodes: list[Node]) -> list[str]:
    """A distinct text for each node. Vertices that are text keep theirs."""
    taken, names = {node for node in nodes if isinstance(node, str) and node.isprintable()}, []
    for node in nodes:
        if not isinstance(node, str) or not node.isprintable():
            name = "{}#{}.{}".format(*node) if isinstance(node, tuple) else str(node)
            node = name if name.isprintable() else json.dumps(name)
            while node in taken:
                node += "'"
            taken.add(node)
        names.append(node)
    return names


def _csv(reduction: Reduction, sources: Terminals, sinks: Terminals) -> bytes:
    nodes, arcs = reduction.nodes_and_arcs()
    names = node_names(nodes)
    rows = zip(*(column.tolist() for column in arcs), strict=True)
    return to_csv([("tail", "head", "capacity"), *((names[u], names[v], c) for u, v, c in rows)])


def _graphml(reduction: Reduction, sources: Terminals, sinks: Terminals) -> bytes:
    import networkx as nx

    graph, out = reduction.to_networkx(), io.BytesIO()
    roles = terminal_roles(sources, sinks)
    for node, data in graph.nodes(data=True):
        data["role"] = "auxiliary" if isinstance(node, tuple) else roles.get(node, "vertex")
    names = dict(zip(graph, node_names(list(graph)), strict=True))
    nx.write_graphml(nx.relabel_nodes(graph, names), out)
    return out.getvalue()


class WholeCapacities(NamedTuple):
    units: FloatArray  # for each arc
    digits: int  # the power of ten that they were multiplied by
    ceiling: float  # what larger capacities were lowered to
    loss: str  # a warning, if the flow or an arc did not survive the rounding


def whole_capacities(capacity: FloatArray, cut: CutArrays) -> WholeCapacities:
    """Within 15 digits in all. Huge arcs would use those up, so they are lowered if need be.

    No minimum cut holds an arc that costs more than the cut in hand, so none changes.
    """
    cut_bound = cut.value * (1 + cut.listed.eps) or capacity[capacity > 0].min(initial=1)
    for ceiling in np.inf, 10 ** np.ceil(np.log10(2 * cut_bound)):
        kept = np.minimum(capacity, ceiling)
        finest = int(np.floor(_DIGITS - np.log10(max(kept.sum(), _LEAST_SUM))))
        for digits in range(min(finest, 0), finest + 1):
            units = np.round(scaled := kept * 10.0**digits)
            if np.allclose(units, scaled, rtol=_ROUNDING, atol=0):
                break
        # A cut holds each arc at most once, and none that costs more than itself.
        error = np.abs(units - scaled)[kept <= 2 * cut_bound].sum() / (cut_bound * 10.0**digits)
        emptied = np.count_nonzero((units == 0) & (kept > 0))
        if error <= _HARMLESS_ERROR and not emptied:
            return WholeCapacities(units, digits, ceiling, "")
    lost = f", and empties {counted(int(emptied), 'arc')}" if emptied else ""
    loss = (
        f"DIMACS takes whole capacities, and rounding to them may move the flow by {error:.1g} of "
        f"its value{lost}. "
        "GraphML and CSV keep every digit."
    )
    return WholeCapacities(units, digits, ceiling, loss)


def dimacs_loss(reduction: Reduction, cut: CutArrays) -> str:
    """The warning that a DIMACS file would come with."""
    hg = reduction.hypergraph
    arcs, _ = all_arcs(reduction.batches, hg.pins, len(hg.vertices))
    return whole_capacities(joined(arcs).capacity, cut).loss


def _dimacs(reduction: Reduction, sources: Terminals, sinks: Terminals) -> bytes:
    """The format wants whole capacities, and one source and one sink."""
    if not sources or not sinks:
        raise InputError("A DIMACS max-flow file needs a source and a sink. Choose them first.")
    anchors = anchors_of(reduction.hypergraph, sources, sinks)
    side, (nodes, (tail, head, capacity)) = anchors.side, reduction.nodes_and_arcs()
    units, digits, ceiling, loss = whole_capacities(capacity, cut_reduction(reduction, anchors))
    remarks = []
    if loss:
        remarks.append(loss)
        warnings.warn(loss, stacklevel=2)
    if (capacity > ceiling).any():
        remarks.append(f"Capacities above {ceiling:g} were lowered to it. No minimum cut has one.")
    source, sink, infinite = len(nodes) + 1, len(nodes) + 2, int(units.sum()) + 1
    arcs = np.c_[tail + 1, head + 1, units].astype(np.int64).tolist()
    arcs += [[source, v + 1, infinite] for v in np.flatnonzero(side == SOURCE)]
    arcs += [[v + 1, sink, infinite] for v in np.flatnonzero(side == SINK)]
    lines = [
        f"c Capacities are multiplied by 1e{digits} and rounded.",
        *(f"c {remark}" for remark in remarks),
        *(f"c node {i + 1} is {json.dumps(name)}" for i, name in enumerate(node_names(nodes))),
        f"p max {sink} {len(arcs)}",
        f"n {source} s",
        f"n {sink} t",
        *(f"a {u} {v} {c}" for u, v, c in arcs),
    ]
    return "\n".join([*lines, ""]).encode()


@dataclass(frozen=True)
class GraphFormat:
    label: str
    extensions: tuple[str, ...]
    dump: Callable[[Reduction, Terminals, Terminals], bytes]
    needs_terminals: bool = False


GRAPH_FORMATS = (
    GraphFormat("GraphML", (".graphml", ".xml"), _graphml),
    GraphFormat("DIMACS", (".dimacs", ".max"), _dimacs, needs_terminals=True),
    GraphFormat("CSV", (".csv",), _csv),
)


def graph_format_for(path: Path) -> GraphFormat:
    for entry in GRAPH_FORMATS:
        if path.suffix.lower() in entry.extensions:
            return entry
    known = ", ".join(entry.extensions[0] for entry in GRAPH_FORMATS)
    raise InputError(f"{path}: the extension does not name a graph format. Use one of {known}.")


def cut_csv(hg: Hypergraph, side: IntArray, terminals: IntArray) -> bytes:
    sides, roles = ("source", "sink", "tied"), ("source", "sink", "")
    rows = zip(hg.vertices, side.tolist(), terminals.tolist(), strict=True)
    return to_csv([("vertex", "side", "terminal"), *((v, sides[s], roles[t]) for v, s, t in rows)])
