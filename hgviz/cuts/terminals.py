"""The sources and the sinks, and a pair for a hypergraph that comes without any."""

from collections.abc import Iterable

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import breadth_first_order, connected_components

from hgviz.cuts.flow import FREE, SINK, SOURCE
from hgviz.model.arrays import IntArray
from hgviz.model.errors import InputError, quote
from hgviz.model.hypergraph import Hypergraph, Id, vertex_mask


def terminal_sides(hg: Hypergraph, sources: Iterable[Id], sinks: Iterable[Id]) -> IntArray:
    """SOURCE, SINK or FREE, for each vertex."""
    is_source, is_sink = vertex_mask(hg, sources, "sources"), vertex_mask(hg, sinks, "sinks")
    for name, chosen in (("source", is_source), ("sink", is_sink)):
        if not chosen.any():
            raise InputError(f"There is no {name}. A cut needs at least one source and one sink.")
    for v in np.flatnonzero(is_source & is_sink)[:1]:
        raise InputError(f"{quote(hg.vertices[v])} is both a source and a sink. Choose one.")
    return np.where(is_source, SOURCE, np.where(is_sink, SINK, FREE))


def terminal_roles(sources: Iterable[Id], sinks: Iterable[Id]) -> dict[Id, str]:
    return dict.fromkeys(sources, "source") | dict.fromkeys(sinks, "sink")


def incidence_graph(hg: Hypergraph) -> csr_array:
    """Vertices, then hyperedges, with an arc for each pin."""
    n = len(hg.vertices)
    ends, size = (hg.pins.vertex, n + hg.pins.edge), n + len(hg.edges)
    return csr_array((np.ones(len(hg.pins.gamma)), ends), shape=(size, size))


def far_apart(hg: Hypergraph) -> tuple[Id, Id] | None:
    """Two vertices of the largest connected part, by two sweeps of breadth-first search."""
    if not (hg.pins.sizes > 1).any():
        return None
    n, graph = len(hg.vertices), incidence_graph(hg)
    part = connected_components(graph, directed=False)[1][:n]
    ends = [np.argmax(part == np.bincount(part).argmax())]
    for _ in range(2):
        order = breadth_first_order(graph, ends[-1], directed=False, return_predecessors=False)
        ends.append(order[order < n][-1])
    return hg.vertices[min(ends[1:])], hg.vertices[max(ends[1:])]
