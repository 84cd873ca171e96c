"""HIF, the JSON interchange format of XGI and HyperNetX.

The extras of a vertex, hyperedge or pin are the rest of its record: `attrs`, and a vertex's own
`weight`.
"""

import json
import math
import re
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from hgviz.formats.jsontext import check_depth
from hgviz.formats.reading import (
    Fit,
    Loaded,
    Source,
    check_counts,
    gather,
    loaded,
    similar_name_warnings,
)
from hgviz.formats.text import encode
from hgviz.formats.writing import Dumped, members
from hgviz.model.errors import InputError, as_number, positive, quote
from hgviz.model.hypergraph import Extras, Hypergraph
from hgviz.model.ids import Id

EXTENSIONS = (".json", ".hif")

Record = dict[str, Any]
_RECORD_BYTES = len('{"edge": , "node": , "weight": 1.2345678901234567e-100},\n')

_FIELDS = {
    "nodes": {"node", "weight", "attrs"},
    "edges": {"edge", "weight", "attrs"},
    "incidences": {"edge", "node", "weight", "direction", "attrs"},
}
_NETWORK_NOTES = {
    "undirected": "",
    "directed": "is directed, and was read as undirected: heads and tails are members alike",
    "asc": "is a simplicial complex. Its listed hyperedges were read, without adding their faces",
}
_MAX_NOTES = 20  # A file could have another unknown field in every record.


def fit(source: Source) -> Fit:
    if re.match(r"""\s*(\{\s*("[^"]*"\s*:|'[^']*'\s*:|\}|$)|\[\s*[\[{])""", source.text):
        return Fit.CERTAIN
    return Fit.BY_EXTENSION if source.has_extension(EXTENSIONS) else Fit.NO


def parse(source: Source) -> Loaded:
    # An incidence has both keys, so their difference is a floor on the other records.
    nodes, edges = source.text.count('"node"'), source.text.count('"edge"')
    check_counts(source.name, vertex=nodes - edges, hyperedge=edges - nodes)
    return from_document(source.json, source.name)


def from_document(document: Any, name: str) -> Loaded:
    """The hypergraph in a parsed HIF document."""
    notes = _check_top(document, name)
    vertices: dict[Id, int] = {}
    kappa: dict[Id, float | None] = {}
    rest: dict[str, dict[Any, Record]] = {part: {} for part in _FIELDS}
    for place, record in _records(document, "nodes", name, notes):
        vertex = _id(record, "node", place)
        vertices.setdefault(vertex, len(vertices))
        _keep(rest["nodes"], vertex, record.get("attrs"))
        if math.isfinite(as_number(record.get("weight"))):
            rest["nodes"].setdefault(vertex, {})["weight"] = record["weight"]
        elif "weight" in record:
            notes.setdefault("node weight", f'{place}: "weight" is not a number, and was left out.')
    for place, record in _records(document, "edges", name, notes):
        edge, weight = _id(record, "edge", place), _weight(record, place, notes)
        if weight is not None and kappa.get(edge) not in (None, weight):
            raise InputError(
                f"{place}: {quote(edge)} has the weight {weight:.15g} here and {kappa[edge]:.15g} "
                "in an earlier record. Keep one of the two weights."
            )
        kappa[edge] = weight or kappa.get(edge)
        attrs = record.get("attrs") or {}
        _keep(rest["edges"], edge, {key: attrs[key] for key in attrs if key != "weight"})
    edges = {edge: e for e, edge in enumerate(kappa)}
    pins: tuple[list[int], list[int], list[float]] = [], [], []
    directed: dict[tuple[Id, Id], tuple[object, float]] = {}
    numbers: list[int] = []  # each pin's record
    for number, (place, record) in enumerate(_records(document, "incidences", name, notes), 1):
        edge, vertex = _id(record, "edge", place), _id(record, "node", place)
        gamma = 1 if (weight := _weight(record, place, notes)) is None else weight
        _keep(rest["incidences"], (edge, vertex), record.get("attrs"))
        if "direction" in record:
            notes.setdefault("directed", f"{name} {_NETWORK_NOTES['directed']}.")
            if (end := record["direction"]) not in ("head", "tail"):
                notes.setdefault("direction", f'{place}: "direction" is neither head nor tail.')
            elif (first := directed.setdefault((edge, vertex), (end, gamma)))[0] != end:
                both = f"{place}: {quote(vertex)} is both a head and a tail of {quote(edge)}"
                if first[1] != gamma:
                    raise InputError(
                        f"{both}, with the weights {first[1]:.15g} and {gamma:.15g}. A member has "
                        "one weight here, since hgviz has no directions. Keep one of the two."
                    )
                notes.setdefault("both ends", f"{both}. Such a vertex is one member.")
                continue
        pins[0].append(edges.setdefault(edge, len(edges)))
        pins[1].append(vertices.setdefault(vertex, len(vertices)))
        pins[2].append(gamma)
        numbers.append(number)
    hg, repeats = gather(
        name,
        (tuple(vertices), tuple(edges)),
        pins,
        [kappa.get(edge) or 1 for edge in edges],
        lambda i: f'record {numbers[i]} of "incidences"',
        Extras(document.get("metadata") or {}, rest["nodes"], rest["edges"], rest["incidences"]),
    )
    # An incidence that names something the lists do not have may be a slip of the pen.
    sizes = {"nodes": len(vertices), "edges": len(edges)}
    unlisted = any(0 < len(document.get(key) or ()) < size for key, size in sizes.items())
    return loaded(
        hg,
        "HIF",
        [*notes.values(), *repeats, *(similar_name_warnings(hg, name) if unlisted else ())],
    )


def _check_top(document: Any, name: str) -> dict[str, str]:
    """The warnings so far, one for each kind of fault."""
    if not isinstance(document, dict) or "incidences" not in document:
        raise InputError(
            f'{name} is JSON, but no hypergraph that hgviz knows. It has no "incidences". '
            'A HIF file looks like {"incidences": [{"edge": "e1", "node": "a"}]}.'
        )
    check_depth(document, name)
    if not isinstance(document.get("metadata", {}), dict | None):
        raise InputError(f'{name}: "metadata" must be an object, in braces.')
    kind = document.get("network-type", "undirected")
    if not isinstance(kind, str) or kind not in _NETWORK_NOTES:
        raise InputError(
            f'{name}: "network-type" is {quote(kind)}. Use one of {", ".join(_NETWORK_NOTES)}.'
        )
    notes = {kind: f"{name} {_NETWORK_NOTES[kind]}."} if _NETWORK_NOTES[kind] else {}
    _note_unknown(document, {*_FIELDS, "metadata", "network-type"}, name, notes)
    return notes


def _note_unknown(record: Record, known: set[str], place: str, notes: dict[str, str]) -> None:
    for key in record:
        if key not in known and len(notes) < _MAX_NOTES:
            notes.setdefault(f".{key}", f"{place}: {quote(key)} is no HIF field, and was left out.")


def _records(
    document: Record, part: str, name: str, notes: dict[str, str]
) -> Iterator[tuple[str, Record]]:
    records = document.get(part, [])
    if not isinstance(records, list):
        raise InputError(f'{name}: "{part}" must be a list, in square brackets.')
    for number, record in enumerate(records, 1):
        place = f'{name}, record {number} of "{part}"'
        if not isinstance(record, dict):
            raise InputError(f"{place} is {quote(record)}. It must be an object, in braces.")
        if not isinstance(record.get("attrs"), dict | None):
            raise InputError(f'{place}: "attrs" must be an object, in braces.')
        _note_unknown(record, _FIELDS[part], place, notes)
        yield place, record


def _id(record: Record, key: str, place: str) -> Id:
    if key not in record:
        raise InputError(f'{place} has no "{key}". Add it, or remove the record.')
    value = record[key]
    if isinstance(value, str | int) and not isinstance(value, bool):
        return value
    # From 2**53 on, a float may be the rounding of another id.
    if isinstance(value, float) and value.is_integer() and abs(value) < 2**53:
        return int(value)
    raise InputError(f'{place}: "{key}" is {quote(value)}. Ids are strings or integers.')


def _weight(record: Record, place: str, notes: dict[str, str]) -> float | None:
    """A pin's γ or a hyperedge's κ, if the record has one."""
    attrs = record.get("attrs") or {}
    if "weight" not in record and "weight" not in attrs:
        return None
    given: Any = record.get("weight", attrs.get("weight"))
    if "weight" in record and attrs.get("weight") not in (None, given):
        notes.setdefault("two weights", f'{place}: "weight" was used; "attrs" has a different one.')
    if isinstance(given, str) and re.fullmatch(r"\s*\d*\.?\d+([eE][+-]?\d\d?)?\s*", given):
        notes.setdefault("text", f"{place}: a weight in quotes was read as the number it spells.")
        given = float(given)
    if type(given) in (int, float) and 0 < given < 1e308:
        return float(given)
    if "weight" not in record and math.isnan(as_number(given)):  # HIF lets attrs hold anything.
        said = f'{place}: "attrs" has the weight {json.dumps(given)[:40]}, which is no number.'
        notes.setdefault("no number", f"{said} Such weights count as 1.")
        return None
    is_pin = place.endswith('"incidences"')
    owner = f"{quote(record['node'])} in " if is_pin else ""
    return positive(given, f"{place}: the weight of {owner}{quote(record['edge'])}", or_zero=is_pin)


def _keep(rest: dict[Any, Record], key: object, attrs: Record | None) -> None:
    if attrs:
        rest.setdefault(key, {}).setdefault("attrs", {}).update(attrs)


def to_document(hg: Hypergraph) -> dict[str, Any]:
    """A hypergraph as a HIF document, with the attributes of the parts that it still has."""
    edges, incidences = [], []
    for e, kappa, pins in members(hg):
        edge = hg.edges[e]
        # XGI reads a hyperedge's weight only from its attributes.
        attrs = {**_attrs(hg.extras.edges, edge), "weight": kappa}
        edges.append({"edge": edge, "weight": kappa, "attrs": attrs})
        for v, gamma in pins:
            record: Record = {"edge": edge, "node": hg.vertices[v], "weight": gamma}
            if attrs := _attrs(hg.extras.pins, (edge, hg.vertices[v])):
                record["attrs"] = attrs | ({"weight": gamma} if "weight" in attrs else {})
            incidences.append(record)
    return {
        "network-type": "undirected",
        "metadata": dict(hg.extras.metadata),
        "nodes": [{"node": v, **hg.extras.vertices.get(v, {})} for v in hg.vertices],
        "edges": edges,
        "incidences": incidences,
    }


def _attrs(extras: Mapping[Any, Mapping[str, Any]], key: object) -> Record:
    return dict(extras[key].get("attrs", {})) if key in extras else {}


def render(hg: Hypergraph) -> Dumped:
    document = to_document(hg)
    try:
        return _layout(document), ()
    except InputError:
        raise
    except ValueError:
        return _layout(finite(document)), (
            "JSON has no NaN or infinity. Such attributes became null.",
        )


def finite(document: Record) -> Any:
    return json.loads(json.dumps(document), parse_constant=lambda _: None)


def _layout(document: Record) -> bytes:
    """One record a line. Escapes keep it ASCII, since XGI opens files in the local code page."""
    encode(json.dumps([document["nodes"], document["edges"]], ensure_ascii=False))
    dumps = json.JSONEncoder(allow_nan=False).encode
    parts = [
        f'"{key}": [\n' + ",\n".join(map(dumps, value)) + "\n]"
        if isinstance(value, list)
        else f'"{key}": {dumps(value)}'
        for key, value in document.items()
    ]
    return ("{\n" + ",\n".join(parts) + "\n}\n").encode()


def most_bytes(hg: Hypergraph) -> int:
    """No HIF file of it is longer. A record takes its ids, and at most `_RECORD_BYTES` more."""
    vertex, edge = (
        np.fromiter((len(json.dumps(name)) for name in ids), np.int64, len(ids))
        for ids in (hg.vertices, hg.edges)
    )
    ids = vertex.sum() + edge.sum() + vertex[hg.pins.vertex].sum() + edge @ hg.pins.sizes
    extras = [
        dict(hg.extras.metadata),
        *(list(x.values()) for x in (hg.extras.vertices, hg.extras.edges, hg.extras.pins)),
    ]
    attributes = len(json.dumps(extras)) + _RECORD_BYTES * len(hg.extras.pins)
    return (
        int(ids)
        + attributes
        + _RECORD_BYTES * (len(vertex) + 2 * len(edge) + len(hg.pins.gamma) + 2)
    )
