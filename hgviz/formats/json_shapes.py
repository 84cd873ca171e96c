"""JSON that is not HIF: XGI's, hypergraphx's, and the shape that `Hypergraph` takes."""

from dataclasses import replace
from typing import Any

from hgviz.formats import hif
from hgviz.formats.jsontext import check_depth
from hgviz.formats.reading import Fit, Loaded, Source, library_errors, loaded
from hgviz.model.errors import InputError
from hgviz.model.hypergraph import Hypergraph, assemble


def document(source: Source) -> Any:
    """None for what is not JSON, or is HIF."""
    is_json = hif.fit(source) == Fit.CERTAIN and '"incidences"' not in source.text
    return source.json if is_json else None


def _loaded(
    source: Source, how: str, edges: Any, kappa: Any, nodes: Any, about: Any = None
) -> Loaded:
    """`nodes` and `about` may map vertices and hyperedges to their attributes."""
    check_depth(source.json, source.name)
    hg = Hypergraph(edges, kappa, nodes and list(nodes))
    own, whole = (
        {
            i: {"attrs": x}
            for i, x in (found.items() if isinstance(found, dict) else ())
            if x and type(x) is dict
        }
        for found in (nodes, about)
    )
    extras = replace(hg.extras, vertices=own, edges=whole)
    return loaded(assemble(hg.vertices, hg.edges, hg.pins, extras), how, [])


def xgi_fit(source: Source) -> Fit:
    found = document(source)
    return Fit.CERTAIN if isinstance(found, dict) and "edge-dict" in found else Fit.NO


def xgi_parse(source: Source) -> Loaded:
    with library_errors(source.name, "XGI's JSON"):
        document = source.json
        # JSON's keys are text, so members must be too, or `node-data` would not find them.
        edges = {
            e: list(dict.fromkeys(str(v) if type(v) is int else v for v in members))
            for e, members in document["edge-dict"].items()
        }
        about = {e: dict(x) for e, x in document.get("edge-data", {}).items() if e in edges}
        kappa = {e: x.pop("weight") for e, x in about.items() if "weight" in x}
        return _loaded(source, "XGI's JSON", edges, kappa, document.get("node-data"), about)


def hypergraphx_fit(source: Source) -> Fit:
    records = found if isinstance(found := document(source), list) else []
    keys = {key for record in records[:2] if isinstance(record, dict) for key in record}
    is_node = "idx" in keys and (
        keys <= {"idx", "type", "metadata"} or '"interaction"' in source.text
    )
    return Fit.CERTAIN if is_node or keys & {"hypergraph_type", "interaction"} else Fit.NO


def hypergraphx_parse(source: Source) -> Loaded:
    with library_errors(source.name, "hypergraphx's JSON"):
        nodes = {r["idx"]: r.get("metadata") for r in source.json if "idx" in r}
        records = [r for r in source.json if "interaction" in r]
        # A directed hyperedge is a list of its sources and a list of its targets.
        flat = (
            [v for x in r["interaction"] for v in (x if type(x) is list else [x])] for r in records
        )
        kappa = [r.get("weight", (r.get("metadata") or {}).get("weight", 1)) for r in records]
        return _loaded(
            source, "hypergraphx's JSON", [[*dict.fromkeys(m)] for m in flat], kappa, nodes
        )


def _arguments(document: Any) -> tuple[Any, Any, Any]:
    """The edges, kappa and vertices. They may stand under those names, or the edges alone."""
    for key in ("edges", "hyperedges") if isinstance(document, dict) else ():
        if _are_edges(document.get(key)):
            return (
                document[key],
                document.get("kappa"),
                document.get("vertices", document.get("nodes")),
            )
    return document, None, None


def _are_edges(edges: Any) -> bool:
    every = list(edges.values()) if isinstance(edges, dict) else edges
    return bool(
        isinstance(every, list)
        and any(every)
        and all(
            {*map(type, x.values())} <= {int, float}
            if isinstance(x, dict)
            else isinstance(x, list) and {*map(type, x)} <= {int, str}
            for x in every
        )
    )


def plain_fit(source: Source) -> Fit:
    return Fit.CERTAIN if _are_edges(_arguments(document(source))[0]) else Fit.NO


def holds_hyperedges(source: Source) -> bool:
    """Whether a document has one of these shapes. Records with the same fields are a table."""
    if xgi_fit(source) or hypergraphx_fit(source):
        return True
    return bool(plain_fit(source)) and not _have_same_fields(_arguments(source.json)[0])


def _have_same_fields(edges: Any) -> bool:
    every = list(edges.values()) if isinstance(edges, dict) else edges
    return len(every) > 1 and all(type(x) is dict and x.keys() == every[0].keys() for x in every)


def plain_parse(source: Source) -> Loaded:
    edges, kappa, vertices = _arguments(source.json)
    if source.sniffed:
        every = list(edges.values()) if isinstance(edges, dict) else edges
        if sum(len(set(x)) < len(x) for x in every) > len(every) / 4:
            raise InputError(
                f"{source.name} holds lists of values that repeat, not sets of members."
            )
        if _have_same_fields(edges):
            raise InputError(
                f"{source.name} holds records that all have the same fields, like a table of "
                'results. If the fields really are vertices, choose the format "json".'
            )
    with library_errors(source.name, "hyperedges in JSON"):
        return _loaded(source, "hyperedges in JSON", edges, kappa, vertices)
