"""Every format, and which of them a file is in."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from hgviz.formats import (
    arrays,
    benson,
    gmt,
    hgf,
    hif,
    hmetis,
    hyperbench,
    json_shapes,
    konect,
    lines,
    pace,
    packed,
    pajek,
    patoh,
    two_mode,
)
from hgviz.formats.lookalikes import check_convertible, check_foreign
from hgviz.formats.reading import Fit, Loaded, Source
from hgviz.formats.tables import reader as tables
from hgviz.formats.tables import render
from hgviz.formats.tables.words import MATRIX_CORNER
from hgviz.formats.writing import Dumped
from hgviz.model.errors import InputError, quote
from hgviz.model.hypergraph import Hypergraph


@dataclass(frozen=True)
class Reader:
    label: str
    fit: Callable[[Source], Fit]
    parse: Callable[[Source], Loaded]
    signature: tuple[str, ...] = ()  # how written files start, if their names could mislead `fit`


@dataclass(frozen=True)
class Writer:
    extensions: tuple[str, ...]  # the first is the one to suggest
    render: Callable[[Hypergraph], Dumped]


_BINARY = {
    "packed": Reader("Packed (hgviz)", packed.fit, packed.parse),
    "numpy": Reader("NumPy or SciPy (.npy, .npz)", arrays.numpy_fit, arrays.numpy_parse),
    "mat": Reader("MATLAB", arrays.matlab_fit, arrays.matlab_parse),
}
# Of two formats that fit a text equally well, the earlier one is taken.
_TEXT = {
    "xgi": Reader("XGI's JSON", json_shapes.xgi_fit, json_shapes.xgi_parse),
    "hypergraphx": Reader(
        "hypergraphx's JSON", json_shapes.hypergraphx_fit, json_shapes.hypergraphx_parse
    ),
    "json": Reader("Hyperedges in JSON", json_shapes.plain_fit, json_shapes.plain_parse),
    "hif": Reader("HIF (JSON)", hif.fit, hif.parse),
    "mtx": Reader("Matrix Market", arrays.market_fit, arrays.market_parse),
    "two-mode": Reader("GraphML, GEXF or GML", two_mode.fit, two_mode.parse),
    "infomap": Reader("Infomap", pajek.infomap_fit, pajek.infomap_parse),
    "pajek": Reader("Pajek", pajek.fit, pajek.parse),
    "konect": Reader("KONECT", konect.fit, konect.parse),
    "benson": Reader("Benson's pair of files", benson.fit, benson.parse),
    "pace": Reader("PACE", pace.fit, pace.parse),
    "hgf": Reader("hgf", hgf.fit, hgf.parse),
    "gmt": Reader("GMT gene sets", gmt.fit, gmt.parse),
    "table": Reader("Table of pins (CSV)", partial(tables.fit, "table"), tables.parse),
    "tsv": Reader("Table of pins (tabs)", lambda _: Fit.NO, tables.parse),
    "hyperbench": Reader("HyperBench", hyperbench.fit, hyperbench.parse),
    "matrix": Reader("Matrix (CSV)", partial(tables.fit, "matrix"), tables.parse, (MATRIX_CORNER,)),
    "hmetis": Reader("hMETIS", hmetis.fit, hmetis.parse),
    "patoh": Reader("PaToH", patoh.fit, patoh.parse),
    "baskets": Reader("One hyperedge a row (CSV)", partial(tables.fit, "baskets"), tables.parse),
    "lines": Reader("One hyperedge a line", lines.fit, lines.parse, (lines.SIGNATURE,)),
}
READERS = _TEXT | _BINARY
# Of two that share an extension, the earlier one is taken.
WRITERS = {
    "hif": Writer(hif.EXTENSIONS, hif.render),
    "table": Writer((".csv",), render.pins),
    "tsv": Writer((".tsv",), partial(render.pins, delimiter="\t")),
    "matrix": Writer((".csv",), render.matrix),
    "hmetis": Writer(hmetis.EXTENSIONS, hmetis.render),
    "lines": Writer((".txt",), lines.render),
    "packed": Writer(packed.EXTENSIONS, packed.render),
}


def known(format: object, among: dict[str, Reader] | dict[str, Writer]) -> str:
    if not isinstance(format, str) or format.lower() not in among:
        task = " to write" if among is WRITERS else ""
        raise InputError(
            f"There is no format {quote(format)}{task}. Use one of {', '.join(among)}."
        )
    return format.lower()


def recognised(source: Source) -> str:
    """The format that the user named, or else the one with the best evidence."""
    format, columns = source.reading.format, source.reading.columns
    if format is not None:
        format = known(format, READERS)
        if (
            columns
            and format not in ("table", "tsv")
            and not (format == "baskets" and len(columns) == 1)
        ):
            raise InputError(f"Columns are chosen in a table, not in the format {quote(format)}.")
        return format
    for name, reader in _BINARY.items():
        if not columns and reader.fit(source):
            return name
    if tables.grid(source):
        return "table"
    if columns:
        check_convertible(source)
        return "table"
    for name, reader in _TEXT.items():
        if source.text.startswith(reader.signature):
            return name
    best, chosen = Fit.NO, "lines"
    for name, reader in _TEXT.items():
        if best < Fit.CERTAIN and (fit := reader.fit(source)) > best:
            best, chosen = fit, name
    if chosen in (*tables.FORMATS, "hmetis", "lines"):
        check_foreign(source, may_be_yaml=not tables.profile(source).layout.header)
    return chosen
