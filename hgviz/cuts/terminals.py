"""Sources, sinks and bias, and a pair of terminals for a hypergraph that comes without any."""

from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import breadth_first_order, connected_components

from hgviz.cuts.flow import FREE, SINK, SOURCE
from hgviz.model.arrays import BoolArray, FloatArray, IntArray
from hgviz.model.errors import InputError, as_number, quote
from hgviz.model.hypergraph import Hypergraph, Pins, vertex_mask, vertex_places
from hgviz.model.ids import Id


class Anchors(NamedTuple):
    """What holds the vertices to their sides, besides the hyperedges."""

    side: IntArray  # SOURCE, SINK or FREE, for each vertex
    bias: FloatArray | None = None  # v pays b > 0 on the sink side, or −b > 0 on the source side

    def price(self, on_source: BoolArray) -> float:
        if self.bias is None:
            return 0.0
        return float(np.maximum(np.where(on_source, -self.bias, self.bias), 0).sum())


def anchors_of(
    hg: Hypergraph,
    sources: Iterable[Id],
    sinks: Iterable[Id],
    bias: Mapping[Any, float] | None = None,
) -> Anchors:
    is_source, is_sink = vertex_mask(hg, sources, "sources"), vertex_mask(hg, sinks, "sinks")
    for name, chosen in (("source", is_source), ("sink", is_sink)):
        if bias is None and not chosen.any():
            raise InputError(f"There is no {name}. A cut needs at least one source and one sink.")
    both = is_source & is_sink
    if both.any():
        v = both.argmax()
        raise InputError(f"{quote(hg.vertices[v])} is both a source and a sink. Choose one.")
    side = np.where(is_source, SOURCE, np.where(is_sink, SINK, FREE))
    return Anchors(side, None if bias is None else _bias(hg, bias))


def _bias(hg: Hypergraph, bias: Mapping[Any, float]) -> FloatArray:
    if not hasattr(bias, "items"):
        raise InputError("bias must be a dict from vertices to numbers.")
    given = dict(bias.items())
    numbers = np.array([b if type(b) is float else as_number(b) for b in given.values()], float)
    finite = np.isfinite(numbers)
    if not finite.all():
        vertex = list(given)[finite.argmin()]
        raise InputError(
            f"The bias of {quote(vertex)} is {quote(given[vertex])}. It must be a number."
        )
    values = np.zeros(len(hg.vertices))
    values[vertex_places(hg, list(given), "bias")] = numbers
    with np.errstate(over="ignore"):
        if not np.isfinite(np.abs(values).sum()):
            raise InputError(
                "The bias adds up past 1e308, too large to compute with. Scale it down."
            )
    return values


def terminal_roles(sources: Iterable[Id], sinks: Iterable[Id]) -> dict[Id, str]:
    return dict.fromkeys(sources, "source") | dict.fromkeys(sinks, "sink")


def incidence_graph(pins: Pins, n: int) -> csr_array:
    """Vertices, then hyperedges, with an arc for each pin."""
    ends, size = (pins.vertex, n + pins.edge), n + len(pins.kappa)
    return csr_array((np.ones(len(pins.gamma)), ends), shape=(size, size))


def far_apart(hg: Hypergraph) -> tuple[Id, Id] | None:
    """Two vertices of the largest connected part, by two sweeps of breadth-first search."""
    if not (hg.pins.sizes > 1).any():
        return None
    n, graph = len(hg.vertices), incidence_graph(hg.pins, len(hg.vertices))
    part = connected_components(graph, directed=False)[1][:n]
    ends = [np.argmax(part == np.bincount(part).argmax())]
    for _ in range(2):
        order = breadth_first_order(graph, ends[-1], directed=False, return_predecessors=False)
        ends.append(order[order < n][-1])
    return hg.vertices[min(ends[1:])], hg.vertices[max(ends[1:])]
