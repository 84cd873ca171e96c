"""A bipartite graph in GraphML, GEXF or GML, with a node attribute that tells the sides."""

import io
import re
from dataclasses import replace
from typing import Any

from hgviz.formats.memory import memory_errors
from hgviz.formats.reading import Fit, Loaded, Source, check_counts, library_errors, loaded
from hgviz.formats.weights import is_number, parse_weights, unweighted
from hgviz.model import foreign
from hgviz.model.errors import InputError, quote
from hgviz.model.hypergraph import Hypergraph, assemble

_SIDE_ATTRIBUTES = ("bipartite", "type", "mode", "kind")
_WEIGHT_ATTRIBUTES = ("weight", "value")  # The first that the links have is γ.
_LINK_NAMES = ("id", "key", "label", "networkx_key")  # numbers, perhaps, but no weights
_KEY = re.compile(r"<key\s[^<>]*+>")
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
    with (
        library_errors(name, {"graphml": "GraphML"}.get(dialect, dialect.upper())),
        memory_errors(name),
    ):
        graph = _graph(source, dialect)
        notes = _set_gammas(graph, source)
        mark, first = _sides(graph, name)
        vertices = [node for node, value in graph.nodes(data=mark) if value == first]
        hg = Hypergraph(*foreign.bipartite(graph, vertices, "weight"))
    if dialect == "graphml" and len(re.findall(r"<graph[\s>]", source.text)) > 1:
        notes.append(f"{name} holds several graphs. Only the first at the top level was read.")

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
    return loaded(assemble(hg.vertices, hg.edges, hg.pins, extras), how, notes)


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
        text = re.sub(r"^\s*<\?xml.*?\?>", "", source.text)
        xml = io.BytesIO(_KEY.sub(_key_for_links, text).encode())
        graph = nx.read_gexf(xml) if dialect == "gexf" else nx.read_graphml(xml)
    return nx.MultiGraph(graph) if graph.is_directed() else graph


def _key_for_links(key: re.Match[str]) -> str:
    """NetworkX drops the default of a GraphML key that is for all elements."""
    named = re.search(r"""attr\.name\s*=\s*["'](\w+)["']""", key[0])
    is_for_one = re.search(r"""\sfor\s*=\s*["'](?!all)""", key[0])
    if is_for_one or not named or named[1].lower() not in _WEIGHT_ATTRIBUTES:
        return key[0]
    return re.sub(r"""\sfor\s*=\s*["']all["']""", "", key[0]).replace("<key", '<key for="edge"')


def _set_gammas(graph: Any, source: Source) -> list[str]:
    """Gives each link its γ as `weight`. It warns of numbers that may have been meant as that."""
    links, defaults = list(graph.edges(data=True)), graph.graph.get("edge_default", {})
    keys = dict.fromkeys([*(key for _, _, attrs in links for key in attrs), *defaults])
    marks = [key for known in _WEIGHT_ATTRIBUTES for key in keys if str(key).lower() == known]
    # A value that is a word, such as a role in a film, is no weight.
    marks = [key for key in marks if key.lower() == "weight" or _is_numeric(graph, key)]
    if not marks:
        unused = (key for key in keys if key not in _LINK_NAMES and _is_numeric(graph, key))
        if source.reading.weights is False or (key := next(unused, None)) is None:
            return []
        return [
            f"{source.name}: the links' attribute {quote(key)} was ignored. To use it as γ, "
            'rename it to "weight".'
        ]
    marks = [key for key in marks if key.lower() == marks[0].lower()]
    default = next((defaults[key] for key in marks if key in defaults), 1)
    cells = [
        str(next((attrs[key] for key in marks if key in attrs), default)) for *_, attrs in links
    ]
    cells = [{"True": "1", "False": "0", "": str(default)}.get(cell, cell) for cell in cells]
    if source.reading.weights is False:
        cells = list(map(unweighted, cells))

    def link(i: int) -> str:
        return f"{source.name}: the {marks[0]} from {quote(links[i][0])} to {quote(links[i][1])}"

    for (*_, attrs), gamma in zip(links, parse_weights(cells, link)[0].tolist(), strict=True):
        attrs["weight"] = gamma
    return []


def _is_numeric(graph: Any, key: str) -> bool:
    return all(x is None or is_number(str(x)) for *_, x in graph.edges(data=key))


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
