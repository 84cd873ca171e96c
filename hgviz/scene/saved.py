"""A scene as a file: HIF, or the packed format where HIF would be too large to open."""

import json
from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import replace
from itertools import chain
from typing import Any

from hgviz.formats import hif
from hgviz.formats.files import dump
from hgviz.formats.reading import Loaded
from hgviz.model.errors import MAX_FILE_BYTES, InputError, as_number, quote
from hgviz.model.hypergraph import Hypergraph, assemble, edge_index, vertex_mask
from hgviz.model.ids import Id, as_id, id_order
from hgviz.model.splitting import splitting
from hgviz.partitions.floor import checked_balance
from hgviz.reduction.methods import checked_options
from hgviz.scene.old_arcs import from_table
from hgviz.scene.scene import ROLES, Point, Scene, position

VERSION = 3
# The versions in which a key has a meaning. In the others it is unknown, and so is ignored.
_VERSIONS_OF = {
    "balanced": range(2, VERSION + 1),
    "further": range(2, VERSION + 1),
    "own_arcs": range(2, 3),
    "balance": range(3, VERSION + 1),
    "label": range(3, VERSION + 1),
    "rule": range(3, VERSION + 1),
    "own_gadgets": range(3, VERSION + 1),
}
KEY = "hgviz"  # in the file's metadata


def settings(scene: Scene) -> dict[str, Any]:
    """All but the hypergraph."""
    # Pairs, not objects: JSON keys could not tell the id 2 from "2".
    return {
        "version": VERSION,
        "title": _text(scene.hypergraph, scene.title),
        "note": scene.note,
        "g": scene.g,
        "own_g": [[edge, g] for edge, g in scene.own_g.items()],
        "eps": scene.eps,
        "method": scene.method,
        "sources": list(scene.sources),
        "sinks": list(scene.sinks),
        "further": [list(side) for side in scene.further],
        "balanced": scene.balanced,
        "balance": scene.balance,
        "label": scene.label,
        "positions": [[vertex, x, y] for vertex, (x, y) in scene.positions.items()],
        "selected": scene.selected,
        "rule": scene.rule,
        "own_gadgets": [[edge, text] for edge, text in scene.own_gadgets.items()],
    }


def _with_metadata(hg: Hypergraph, metadata: Mapping[str, Any]) -> Hypergraph:
    return assemble(hg.vertices, hg.edges, hg.pins, replace(hg.extras, metadata=metadata))


def with_settings(hg: Hypergraph, stored: object) -> Hypergraph:
    """As a saved file holds it."""
    return _with_metadata(hg, {**hg.extras.metadata, KEY: stored})


def to_document(scene: Scene) -> dict[str, Any]:
    return hif.to_document(with_settings(scene.hypergraph, settings(scene)))


def format_to_save(scene: Scene, hif_bytes: int) -> str:
    """`hif_bytes` is `hif.most_bytes` of the hypergraph."""
    return "hif" if hif_bytes + len(json.dumps(settings(scene))) < MAX_FILE_BYTES else "packed"


def to_bytes(scene: Scene, format: str = "hif") -> bytes:
    return dump(with_settings(scene.hypergraph, settings(scene)), format)[0]


def stored_scene(loaded: Loaded, name: str) -> Scene | None:
    """The scene that a file holds, or None if it holds only a hypergraph."""
    hg = loaded.hypergraph
    metadata = dict(hg.extras.metadata)
    if KEY not in metadata:
        return None
    stored = metadata.pop(KEY)
    version = as_number(stored.get("version") if isinstance(stored, dict) else None)
    if not version >= 1:
        raise InputError(f"{name}: the saved scene is damaged: metadata.{KEY} has no version.")
    if version > VERSION:
        raise InputError(
            f"{name} was saved by a newer hgviz, in format version {version:g}. This "
            "one reads up to "
            f"version {VERSION}. Upgrade hgviz to open it."
        )
    hg = _with_metadata(hg, metadata)
    try:
        known = {
            k: x for k, x in stored.items() if int(version) in _VERSIONS_OF.get(k, [int(version)])
        }
        return with_stored(Scene(hg), known)
    except InputError as error:
        raise InputError(f"{name}: the saved scene is damaged. {error}") from None


def with_stored(scene: Scene, stored: Mapping[str, Any]) -> Scene:
    """The scene with the stored fields checked and put in."""
    for key in [key for key in _FIELDS if stored.get(key) is not None]:
        try:
            value = _FIELDS[key](scene.hypergraph, stored[key])
            scene = replace(scene, **{_NOW_CALLED.get(key, key): value})
        except InputError as error:
            raise InputError(f"In {quote(key)}: {error}") from None
    if both := set(scene.sources).intersection(scene.sinks):
        raise InputError(f"{quote(min(both, key=id_order))} is both a source and a sink.")
    sides_of = Counter(chain.from_iterable(map(dict.fromkeys, scene.terminals)))
    if max(sides_of.values(), default=0) > 1:
        vertex, _ = sides_of.most_common(1)[0]
        raise InputError(f"{quote(vertex)} is a terminal of two sides.")
    return scene.with_terminals(scene.terminals)


def _text(hg: Hypergraph, value: object) -> str:
    if not isinstance(value, str):
        raise InputError(f"It should be text, and is {quote(value)}.")
    return value.encode(errors="replace").decode()


def _g(hg: Hypergraph, value: object) -> str:
    splitting(_text(hg, value))
    return _text(hg, value)


def _records(value: object, length: int) -> list[list[Any]]:
    if not isinstance(value, list) or any(type(r) is not list or len(r) != length for r in value):
        raise InputError(f"It should be a list of lists of {length} items.")
    return value


def _vertices(hg: Hypergraph, value: object) -> tuple[Id, ...]:
    if not isinstance(value, list):
        raise InputError(f"It should be a list of vertices, and is {quote(value)}.")
    vertex_mask(hg, value, "It")
    return tuple(dict.fromkeys(value))


def _further(hg: Hypergraph, value: object) -> tuple[tuple[Id, ...], ...]:
    if not isinstance(value, list) or len(value) > len(ROLES) - 2:
        raise InputError(f"It should be a list of at most {len(ROLES) - 2} lists of vertices.")
    return tuple(_vertices(hg, side) for side in value)


def _balanced(hg: Hypergraph, value: object) -> int:
    if type(value) is not int or value not in (0, *range(2, len(ROLES) + 1)):
        raise InputError(f"It should be 0, or 2 to {len(ROLES)} sides, and is {quote(value)}.")
    return value


def _edge(hg: Hypergraph, value: object) -> Id:
    return hg.edges[edge_index(hg, value)]


def _positions(hg: Hypergraph, value: object) -> dict[Id, Point]:
    _vertices(hg, [record[0] for record in _records(value, 3)])
    return {as_id(vertex): position(x, y) for vertex, x, y in _records(value, 3)}


def _own_arcs(hg: Hypergraph, value: object) -> dict[Id, str]:
    return {
        _edge(hg, edge): from_table([_text(hg, x) for x in row] for row in _records(rows, 3))
        for edge, rows in _records(value, 2)
    }


def _method(hg: Hypergraph, value: object) -> str:
    checked_options(0, value)
    return str(value)


_FIELDS: dict[str, Callable[[Hypergraph, Any], Any]] = {
    "title": _text,
    "note": _text,
    "g": _g,
    "own_g": lambda hg, value: {_edge(hg, e): _g(hg, g) for e, g in _records(value, 2)},
    "eps": lambda hg, value: checked_options(value, "auto")[0],
    "method": _method,
    "sources": _vertices,
    "sinks": _vertices,
    "further": _further,
    "balanced": _balanced,
    "balance": lambda hg, value: checked_balance(value),
    "label": _text,
    "positions": _positions,
    "selected": _edge,
    "own_arcs": _own_arcs,
    "rule": _text,
    "own_gadgets": lambda hg, value: {_edge(hg, e): _text(hg, x) for e, x in _records(value, 2)},
}
_NOW_CALLED = {"own_arcs": "own_gadgets"}
