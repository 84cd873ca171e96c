"""Files of a reduced graph, and of a cut."""

import io
import json
from collections.abc import Callable, Collection
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from hgviz.cuts.flow import SINK, SOURCE
from hgviz.cuts.terminals import anchors_of, terminal_roles
from hgviz.formats.cells.spreadsheet import to_csv
from hgviz.model.arrays import IntArray
from hgviz.model.errors import InputError
from hgviz.model.hypergraph import Hypergraph
from hgviz.model.ids import Id
from hgviz.reduction.reduced import Node, Reduction

Terminals = Collection[Id]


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


def _dimacs(reduction: Reduction, sources: Terminals, sinks: Terminals) -> bytes:
    """The format wants whole capacities, and one source and one sink."""
    if not sources or not sinks:
        raise InputError("A DIMACS max-flow file needs a source and a sink. Choose them first.")
    side = anchors_of(reduction.hypergraph, sources, sinks).side
    nodes, (tail, head, capacity) = reduction.nodes_and_arcs()
    finest = int(np.floor(15 - np.log10(max(capacity.sum(), 1e-280))))
    for digits in range(min(finest, 0), finest + 1):
        units = np.round(capacity * 10.0**digits)
        if np.allclose(units, capacity * 10.0**digits, rtol=1e-12, atol=0):
            break
    source, sink, endless = len(nodes) + 1, len(nodes) + 2, int(units.sum()) + 1
    arcs = np.c_[tail + 1, head + 1, units].astype(np.int64).tolist()
    arcs += [[source, v + 1, endless] for v in np.flatnonzero(side == SOURCE)]
    arcs += [[v + 1, sink, endless] for v in np.flatnonzero(side == SINK)]
    lines = [
        f"c Capacities are multiplied by 1e{digits} and rounded.",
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
