"""A bipartite graph in GraphML, GEXF or GML, with a node attribute that tells the sides."""

import io
import re
from dataclasses import replace
from typing import Any

from hgviz.formats.reading import Fit, Loaded, Source, check_counts, library_errors, loaded
from hgviz.model import foreign
from hgviz.model.errors import InputError, quote
from hgviz.model.hypergraph import Hypergraph, assemble

_SIDE_ATTRIBUTES = ("bipartite", "type", "mode", "kind")
_HEAD_CHARACTERS = 4000  # room for the declarations and comments above the root element


def _dialect(source: Source) -> str | None:
    start = source.text[:_HEAD_CHARACTERS].lstrip()
    if found := start[:1] == "<" and re.search(r"<(graphml|gexf)\b", start):
        return found[1]
    return "gml" if re.match(r"((Creator|Version|#).*\s+)*+graph\s*\[", start) else None


def fit(source: Source) -> Fit:
    return Fit.CERTAIN if _dialect(source) else Fit.NO


def parse(source: Source) -> Loaded:
    name, dialect = source.name, _dialect(source) or "graphml"
    with library_errors(name, {"graphml": "GraphML"}.get(dialect, dialect.upper())):
        graph = _graph(source, dialect)
        mark, first = _sides(graph, name)
        vertices = [node for node, value in graph.nodes(data=mark) if value == first]
        hg = Hypergraph(*foreign.bipartite(graph, vertices, "weight"))

    def records(ids: tuple[Any, ...]) -> dict[Any, Any]:
        plain = (str, int, float)
        found = {
            i: {
                k: x for k, x in graph.nodes[i].items() if k != mark and x != i and type(x) in plain
            }
            for i in ids
        }
        return {i: {"attrs": attrs} for i, attrs in found.items() if attrs}

    extras = replace(hg.extras, vertices=records(hg.vertices), edges=records(hg.edges))
    how = f"a two-mode graph, whose vertices have {mark} = {first}"
    return loaded(assemble(hg.vertices, hg.edges, hg.pins, extras), how, [])


def _graph(source: Source, dialect: str) -> Any:
    import networkx as nx

    if "<!ENTITY" in source.text:
        raise InputError(f"{source.name} defines XML entities, which can expand without limit.")
    check_counts(source.name, pin=source.text.count("<edge "), vertex=source.text.count("<node "))
    if dialect == "gml":
        graph = nx.parse_gml(source.text, label=None)
        names = dict(graph.nodes(data="label"))
        if all(isinstance(name, str) for name in names.values()) and len({*names.values()}) == len(
            names
        ):
            graph = nx.relabel_nodes(graph, names)
    else:
        xml = io.BytesIO(re.sub(r"^\s*<\?xml.*?\?>", "", source.text).encode())
        graph = nx.read_gexf(xml) if dialect == "gexf" else nx.read_graphml(xml)
    return nx.MultiGraph(graph) if graph.is_directed() else graph


def _sides(graph: Any, name: str) -> tuple[str, Any]:
    """The attribute that parts the sides, and the vertices' value: 0 or false, or the first."""
    defaults = graph.graph.get("node_default", {})
    for node in graph:
        graph.nodes[node].update(defaults | graph.nodes[node])
    keys = dict.fromkeys(key for _, attrs in graph.nodes(data=True) for key in attrs)
    for mark in [key for known in _SIDE_ATTRIBUTES for key in keys if key.lower() == known]:
        side = dict(graph.nodes(data=mark))
        values = list(dict.fromkeys(side.values()))
        if len(values) == 2:
            if within := [(u, v) for u, v in graph.edges() if side[u] == side[v]]:
                u, v = within[0]
                raise InputError(
                    f"{name}: {quote(u)} and {quote(v)} are linked, but have the same {mark}."
                )
            return mark, min(values, key=lambda x: str(x).lower() not in ("0", "0.0", "false"))
    raise InputError(
        f"{name} is a plain graph: no node attribute bipartite or type parts it in two. To make "
        "each of its edges a hyperedge, use Hypergraph.from_networkx."
    )
