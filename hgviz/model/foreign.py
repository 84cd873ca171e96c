"""Other libraries' objects as the arguments of `Hypergraph`. None of them is imported."""

import math
import warnings
from collections.abc import Iterable
from typing import Any

from hgviz.model.errors import InputError, positive, quote
from hgviz.model.ids import Id, as_id, id_list

Arguments = tuple[dict[Any, Any], dict[Any, Any], list[Any]]  # edges, kappa and vertices
_COLUMNS_SHOWN = 20  # in a message, which a wide table would otherwise flood


def frame(table: Any, edge: Any, vertex: Any, gamma: Any, kappa: Any) -> Arguments:
    _expect(table, "itertuples", "a pandas DataFrame")
    roles = {"edge": edge, "vertex": vertex, "gamma": gamma, "kappa": kappa}
    for role, name in roles.items():
        if name is not None and list(table.columns).count(name) != 1:
            known = ", ".join(map(quote, table.columns[:_COLUMNS_SHOWN]))
            raise InputError(f"{role}={quote(name)} must name one column. The columns are {known}.")
    gammas = [1] * len(table) if gamma is None else table[gamma].tolist()
    kappas = [math.nan] * len(table) if kappa is None else table[kappa].tolist()
    blanks = [True] * len(table) if kappa is None else table[kappa].isna().tolist()
    edges: dict[Id, dict[Id, float]] = {}
    weights: dict[Id, float] = {}
    rows = zip(
        table.index,
        table[edge].tolist(),
        table[vertex].tolist(),
        gammas,
        kappas,
        blanks,
        strict=True,
    )
    for row, e, v, weight, whole, blank in rows:
        try:
            _set(edges.setdefault(as_id(e), {}), as_id(v), positive(weight, "γ", or_zero=True), "γ")
            if not blank:
                _set(weights, e, positive(whole, "κ"), "κ")
        except InputError as error:
            raise InputError(f"Row {quote(row)}: {error}") from None
    return edges, weights, []


def graph(network: Any, attribute: str | None) -> Arguments:
    links = _links(network, attribute)
    edges = {i: [u, v] for i, (u, v, _) in enumerate(links)}
    kappa = [positive(w, f"The weight from {quote(u)} to {quote(v)}") for u, v, w in links]
    return edges, dict(enumerate(kappa)), list(network)


def bipartite(network: Any, side: Iterable[Id], attribute: str | None) -> Arguments:
    links, vertices = _links(network, attribute), dict.fromkeys(id_list(side, "vertices"))
    missing = [v for v in vertices if v not in network]
    if missing:
        raise InputError(f"vertices names {quote(missing[0])}, which is not a node of the graph.")
    edges: dict[Id, dict[Id, float]] = {node: {} for node in network if node not in vertices}
    for u, v, weight in links:
        if (u in vertices) == (v in vertices):
            raise InputError(
                f"The edge from {quote(u)} to {quote(v)} stays on one side. `vertices` must be "
                "one whole side of a bipartite graph."
            )
        edge, vertex = (v, u) if u in vertices else (u, v)
        _set(edges[edge], vertex, weight, f"γ in {quote(edge)}")
    return edges, {}, list(vertices)


def xgi(hypergraph: Any) -> Arguments:
    _expect(getattr(hypergraph, "edges", None), "members", "an XGI hypergraph")
    if hasattr(hypergraph.edges, "dimembers"):
        _warn_of_directions(stacklevel=4)
    members = hypergraph.edges.members(dtype=dict)
    kappa = {e: w for e in members if (w := hypergraph.edges[e].get("weight")) is not None}
    return members, kappa, list(hypergraph.nodes)


def hypernetx(hypergraph: Any) -> Arguments:
    _expect(hypergraph, "incidences", "a HyperNetX hypergraph")
    edges: dict[Id, dict[Id, float]] = {edge: {} for edge in hypergraph.edges}
    with warnings.catch_warnings(action="ignore", category=FutureWarning):  # its own, from pandas
        cells, whole = hypergraph.incidences.to_dataframe, hypergraph.edges.to_dataframe
    for (edge, vertex), weight in cells["weight"].items():
        edges[edge][vertex] = weight
    return edges, dict(whole["weight"].items()), list(hypergraph.nodes)


def _links(network: Any, attribute: str | None) -> list[tuple[Any, Any, Any]]:
    """Each edge's ends and its weight. Without an `attribute`, that is the one named "weight"."""
    _expect(network, "is_multigraph", "a NetworkX graph")
    tuples = [node for node in network if isinstance(node, tuple)]
    if tuples:
        raise InputError(
            f"The node {quote(tuples[0])} cannot be an id. Ids are strings or integers: "
            "convert them with networkx.relabel_nodes(graph, str)."
        )
    if network.is_directed():
        _warn_of_directions(stacklevel=5)
    records = [record for _, _, record in network.edges(data=True)]
    if attribute is None:
        attribute = "weight"
        if any("capacity" in r and r["capacity"] != r.get(attribute, 1) for r in records):
            warnings.warn(
                'The edges have a "capacity", which was ignored. To use it, pass '
                'weight="capacity". To go on without this warning, pass weight="weight".',
                stacklevel=4,
            )
    elif attribute != "weight" and records and not any(attribute in r for r in records):
        known = ", ".join(map(quote, dict.fromkeys(key for r in records for key in r))) or "none"
        raise InputError(f"No edge has the attribute {quote(attribute)}. They have {known}.")
    return list(network.edges(data=attribute, default=1))


def _set(weights: dict[Id, float], name: Id, weight: float, what: str) -> None:
    if weights.setdefault(name, weight) != weight:
        raise InputError(
            f"{quote(name)} has two values of {what}, {weights[name]} and {weight}. Keep one."
        )


def _warn_of_directions(stacklevel: int) -> None:
    warnings.warn(
        "Hyperedges have no direction in hgviz, so the directions were ignored.",
        stacklevel=stacklevel,
    )


def _expect(thing: object, attribute: str, kind: str) -> None:
    if not hasattr(thing, attribute):
        raise InputError(f"This takes {kind}, and was given something else.")
