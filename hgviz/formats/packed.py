"""hgviz's own compact format, for a hypergraph that is too large to keep as HIF.

After the line `HGVIZ 1` comes one zlib stream. It holds a line of JSON with the ids and the extras,
and then four little-endian arrays: each hyperedge's size and κ, and each pin's vertex and γ.
"""

import json
import operator
import re
import zlib
from itertools import accumulate
from typing import Any

import numpy as np

from hgviz.formats.jsontext import check_depth
from hgviz.formats.reading import Fit, Loaded, Source, check_counts, gather, library_errors, loaded
from hgviz.formats.text import encode
from hgviz.formats.writing import Dumped
from hgviz.model.errors import MAX_FILE_BYTES, InputError, LimitError
from hgviz.model.hypergraph import Extras, Hypergraph

EXTENSIONS = (".hgviz",)
VERSION = 1
_START = re.compile(rb"HGVIZ ([0-9]{1,9})\n(?=\x78)")  # That byte starts a zlib stream.
_TYPES = "<i4", "<f8", "<i4", "<f8"
_MAX_UNPACKED = (
    500_000_000  # bytes: a whole file of names, and the arrays of the largest hypergraph
)
_EXTRAS = "vertices", "edges", "pins"


def render(hg: Hypergraph) -> Dumped:
    pins, extras = hg.pins, hg.extras
    head = {
        "vertices": hg.vertices,
        "edges": hg.edges,
        "pins": len(pins.gamma),
        "metadata": dict(extras.metadata),
        "extras": {part: list(getattr(extras, part).items()) for part in _EXTRAS},
    }
    text = encode(json.dumps(head, ensure_ascii=False, separators=(",", ":")))
    arrays = zip((pins.sizes, pins.kappa, pins.vertex, pins.gamma), _TYPES, strict=True)
    body = b"".join([text, b"\n", *(array.astype(kind).tobytes() for array, kind in arrays)])
    data = b"HGVIZ %d\n" % VERSION + zlib.compress(body, 1)
    if len(body) > _MAX_UNPACKED or len(data) > MAX_FILE_BYTES:
        raise LimitError("The names and attributes are too long to be read back. Shorten them.")
    return data, ()


def fit(source: Source) -> Fit:
    return Fit.CERTAIN if _START.match(source.raw) else Fit.NO


def parse(source: Source) -> Loaded:
    name = source.name
    if not (start := _START.match(source.raw)):
        raise InputError(f"{name} is not a packed hgviz file.")
    if int(start[1]) > VERSION:
        raise InputError(
            f"{name} was saved by a newer hgviz, in format version {int(start[1])}. This one reads "
            f"up to version {VERSION}. Upgrade hgviz to open it."
        )
    with library_errors(name, "a packed hgviz file"):
        unpacker = zlib.decompressobj()
        text, _, body = unpacker.decompress(source.raw[start.end() :], _MAX_UNPACKED + 1).partition(
            b"\n"
        )
        _expect(unpacker.eof, "it is cut short, or unpacks to more than 500 MB")
        hg, notes = _hypergraph(json.loads(text), body, name)
    return loaded(hg, "a packed hgviz file", notes)


def _expect(holds: object, cause: str) -> None:
    if not holds:
        raise ValueError(cause)


def _hypergraph(head: dict[str, Any], body: bytes, name: str) -> tuple[Hypergraph, list[str]]:
    vertices, edges, count = tuple(head["vertices"]), tuple(head["edges"]), head["pins"]
    check_counts(name, vertex=len(vertices), hyperedge=len(edges), pin=count)
    for ids in vertices, edges:
        _expect({*map(type, ids)} <= {str, int} and len({*ids}) == len(ids), "its ids are damaged")
    lengths = len(edges), len(edges), count, count
    widths = (np.dtype(kind).itemsize for kind in _TYPES)
    *places, end = accumulate(map(operator.mul, widths, lengths), initial=0)
    _expect(len(body) == end, "its arrays have the wrong length")
    sizes, kappa, vertex, gamma = (
        np.frombuffer(body, *where).copy() for where in zip(_TYPES, lengths, places, strict=True)
    )
    _expect(sizes.sum() == count and (sizes >= 0).all(), "its sizes do not add up")
    _expect(((vertex >= 0) & (vertex < len(vertices))).all(), "a pin has no vertex")
    _expect(all(((w > 0) & (w < np.inf)).all() for w in (kappa, gamma)), "a weight is not positive")
    of_vertices, of_edges, of_pins = (head["extras"][part] for part in _EXTRAS)
    records = dict(of_vertices), dict(of_edges), {tuple(pin): x for pin, x in of_pins}
    for record in (record for part in records for record in part.values()):
        _expect(isinstance(record.get("attrs", {}), dict), "its attributes are damaged")
    check_depth([head["metadata"], *(list(part.values()) for part in records)], name)
    pins = np.repeat(np.arange(len(edges)), sizes), vertex, gamma
    extras = Extras(dict(head["metadata"]), *records)
    return gather(name, (vertices, edges), pins, kappa, lambda i: f"pin {i + 1}", extras)
