"""An incidence matrix: a row for each vertex, a column for each hyperedge, and γ in the cells."""

import re
from array import array
from collections.abc import Iterator
from itertools import compress, count

import numpy as np

from hgviz.formats.cells import headers
from hgviz.formats.cells.guessing import MAX_TITLE_ROWS, Grid
from hgviz.formats.cells.spreadsheet import (
    Row,
    Sheet,
    fitted,
    is_comment,
    round_trip,
    skipped_above,
    to_csv,
)
from hgviz.formats.options import Ambiguity, AmbiguousFileError, Reading
from hgviz.formats.reading import (
    Fit,
    Loaded,
    Source,
    check_counts,
    gather,
    loaded,
    similar_name_warnings,
)
from hgviz.formats.text import count_lines, count_words
from hgviz.formats.weights import is_number, parse_weights, spell
from hgviz.formats.writing import USE_HIF, Dumped, text_ids
from hgviz.model.errors import MAX_FILE_BYTES, InputError, LimitError, quote
from hgviz.model.hypergraph import Hypergraph

SIGNATURE = headers.MATRIX_CORNER

_NO_PIN = frozenset(["", "0", "0.0"])
_REMARKS = ("note", "notes", "remark", "remarks", "comment", "comments", "description", "label")
_TOTALS = ("total", "totals", "grandtotal", "sum", "all")
# An incidence matrix is sparse. With fewer zeros than this, numbers are more likely measurements.
MIN_ZERO_SHARE = 0.15
# A few columns may also be a table of pins, so they need more zeros to count as a matrix.
_NARROW, _NARROW_ZERO_SHARE = 5, 0.3
_MAX_NOTES = 5  # If every row is short, a few warnings say it as well as thousands.


def fit(source: Source) -> Fit:
    sheet, header = _find_header(source)
    if header is None or headers.starts_with_name(header.cells[0]):
        return Fit.NO
    corner, below = header.cells[0], headers.rows_below(sheet, header)
    remarks = _remark_columns(sheet, header)
    if _name_column(sheet, header):
        return Fit.LIKELY
    rest = [[c for i, c in enumerate(r) if i - 1 not in remarks] for r in below]
    numbers, names = headers.holds_numbers(rest, allow_typos=True), [row[0] for row in below]
    if headers.is_corner(corner) and (numbers or (not corner and not _are_row_numbers(names))):
        return Fit.LIKELY
    if numbers and not any(map(is_number, header.cells)) and min(map(len, below)) > 1:
        # Spaces leave no blank cells, so a matrix has rows of one length.
        aligned = sheet.delimiter != " " or len(set(map(len, below))) == 1
        return (
            Fit.LIKELY
            if aligned and (len(set(names)) == len(names) or is_number(names[0]))
            else Fit.NO
        )
    return Fit.NO


def _are_row_numbers(names: list[str]) -> bool:
    """As pandas and R write them."""
    return len(names) > 1 and names in (
        [str(i + first) for i in range(len(names))] for first in (0, 1)
    )


def _zero_share(rows: list[list[str]]) -> float:
    """The share of cells that say "no member". Without those, numbers are hardly a matrix."""
    cells = [cell for row in rows for cell in row]
    return sum(cell in _NO_PIN for cell in cells) / max(len(cells), 1)


def _name_column(sheet: Sheet, header: Row) -> int:
    """Where the vertices' names are, if they are the only words and do not come first. Else 0."""
    below = [row for row in headers.rows_below(sheet, header) if len(row) == len(header.cells)]
    columns = list(zip(*below, strict=True))
    words = [i for i, cells in enumerate(columns) if all(c and not is_number(c) for c in cells)]
    if len(words) != 1 or len(below) < 2 or len(set(columns[at := words[0]])) < len(below):
        return 0
    skip = 1 if headers.is_corner(header.cells[0]) else 0
    rest = [[c for i, c in enumerate(row) if i != at and i >= skip] for row in below]
    is_matrix = (
        headers.holds_numbers([["", *row] for row in rest], allow_typos=True)
        and _zero_share(rest) > MIN_ZERO_SHARE
    )
    return (
        at
        if is_matrix and not any(map(is_number, header.cells[at : at + 1])) and len(rest[0]) > 1
        else 0
    )


def _find_header(source: Source) -> tuple[Sheet, Row | None]:
    """The first row of several cells, or a later one with a corner if titles stand above it."""
    sheet = source.sheets[0]
    for other in source.sheets:
        if other.head and other.head[0].cells[0] == headers.MATRIX_CORNER:
            return other, other.head[0]
    rows = [row for row in sheet.head if any(row.cells[1:]) and row.cells[0][:1] != "#"]
    for row in rows[:MAX_TITLE_ROWS]:
        if headers.is_corner(row.cells[0]):
            return sheet, row
        if headers.holds_numbers([row.cells]) and len(row.cells) >= len(rows[-1].cells):
            break
    return sheet, next(iter(rows), None)


def parse(source: Source) -> Loaded:
    sheet, header = _find_header(source)
    name = source.name
    if header is None:
        raise InputError(f"{name} is not a matrix: it has no row with several cells.")
    rows = count_lines(sheet.text)
    filled = count_words(
        sheet.text, sheet.delimiter + "\r\n", ignored='0.,"'.replace(sheet.delimiter, "")
    )
    check_counts(name, vertex=rows - header.line, pin=filled - rows - len(header.cells) - 1)
    moved = _name_column(sheet, header)
    skip = 1 if headers.is_corner(header.cells[0]) else 0

    def names_first(cells: list[str]) -> list[str]:
        return [cells[moved], *cells[skip:moved], *cells[moved + 1 :]] if moved else cells

    width = len(header.cells)
    if moved:
        header, has_names, notes = Row(header.line, names_first(header.cells)), True, list[str]()
    else:
        header, has_names, notes = _layout(sheet, header, source.sniffed)
        width = len(header.cells)
    edges = header.cells[1:] if has_names else header.cells[:]
    remarks = _remark_columns(sheet, header) if has_names else []
    for e in remarks:
        notes.append(f"{name}: the column {quote(edges[e])} holds remarks, and was skipped.")
        edges[e] = ""
    vertices: dict[str, int] = {}  # each with its line
    cells: dict[str, int] = {}
    edge, vertex, codes = array("q"), array("q"), array("q")
    for row in sheet.rows(header.line):
        if is_comment(row.cells, width):
            continue
        full = names_first(fitted(row, width, sheet))
        label, *weights = full if has_names else [f"v{len(vertices) + 1}", *full]
        if not label or label in vertices:
            cause = f"{quote(label)} has a row already" if label else "the row has no name"
            cause = f"{name}, line {row.line}: {cause}. A matrix has one row for each vertex."
            raise AmbiguousFileError(cause, Grid(sheet, header).readings())
        for e in remarks:
            weights[e] = ""
        at = list(compress(count(), [cell not in _NO_PIN for cell in weights]))
        edge.extend(at)
        vertex.extend([len(vertices)] * len(at))
        codes.extend([cells.setdefault(weights[e], len(cells)) for e in at])
        vertices[label] = row.line
        if len(row.cells) < width and len(notes) < _MAX_NOTES:
            notes.append(f"{name}, line {row.line}: the row is short. The rest was read as 0.")
    labels, lines = list(vertices), list(vertices.values())

    def what(code: int) -> str:
        pin = codes.index(code)
        v, e = vertex[pin], edge[pin]
        return f"{name}, line {lines[v]}: the weight of {quote(labels[v])} in {quote(edges[e])}"

    values, warnings = parse_weights(list(cells), what, sheet.delimiter)
    named = _named_columns(f"{name}, line {header.line}", edges, set(edge))
    edges = [edges[e] for e in named]
    pins = np.searchsorted(named, edge), vertex, values[np.asarray(codes)]
    hg, _ = gather(name, (labels, edges), pins, np.ones(len(edges)), str)
    for noun, names in (("vertex", labels), ("hyperedge", edges)):
        if names and headers.key(names[-1]) in _TOTALS:
            notes.append(
                f"{name}: {quote(names[-1])} was read as a {noun}. If it holds sums, remove it."
            )
    return loaded(
        hg,
        "a matrix with a row for each vertex",
        notes + warnings + similar_name_warnings(hg, name),
    )


def _layout(sheet: Sheet, header: Row, sniffed: bool) -> tuple[Row, bool, list[str]]:
    """The header in full, whether the rows start with names, and warnings about any guess."""
    place, (corner, *rest) = f"{sheet.name}, line {header.line}", header.cells
    below, notes = headers.rows_below(sheet, header), skipped_above(sheet, header)
    if corner != headers.MATRIX_CORNER and any(
        map(headers.is_standard_name, rest[: headers.MAX_SEARCHED])
    ):
        notes.append(f"{place}: this was read as a matrix. A table of pins needs edge and vertex.")
    if sniffed and corner != headers.MATRIX_CORNER:
        notes += _check_is_matrix(sheet, header, below)
    if below and all(len(cells) == len(rest) + 2 and cells[-1] for cells in below) and corner:
        notes.append(f"{place}: the header is one cell short, and was read as hyperedges only.")
        return Row(header.line, ["", corner, *rest]), True, notes
    if headers.is_corner(corner):
        return header, True, notes
    has_names = not all(is_number(cells[0]) or not cells[0] for cells in below or [header.cells])
    if (
        not sniffed
        and headers.holds_numbers([header.cells])
        and (not has_names or len(set(rest)) < len(rest) or "0" in rest)
    ):
        notes.append(f"{place}: there is no header, so the hyperedges were named e1, e2, …")
        made = [f"e{e + 1}" for e in range(len(header.cells))]
        if has_names:
            made = ["", *made[:-1]]
        return Row(header.line - 1, made), has_names, notes
    if has_names:
        notes.append(
            f"{place}: each row was read as a vertex, named in the column {quote(corner)}."
        )
    elif sniffed:
        cause = f"{place}: the column {quote(corner)} holds numbers, which may be names or weights."
        others = [Reading("matrix")] if _zero_share(below) > MIN_ZERO_SHARE else []
        raise Grid(sheet, header).refusal(cause, *others)
    else:
        notes.append(f"{place}: the rows have no names, so the vertices were named v1, v2, …")
    return header, has_names, notes


def _check_is_matrix(sheet: Sheet, header: Row, below: list[list[str]]) -> list[str]:
    """Any table of numbers has the shape of a matrix. One without zeros is seldom meant as one."""
    cells, place = [row[1:] for row in below], f"{sheet.name}, line {header.line}"
    zeros, numbered = _zero_share(cells), _are_row_numbers([row[0] for row in below])
    if len(below) < 3 or not headers.holds_numbers(below):
        return []
    stems = {re.sub(r"\d+$", "#", cell) for cell in header.cells[1:]}
    if len(stems) == 1 and stems.pop().endswith("#"):  # Only hyperedges are numbered so.
        packed = all("" not in row[: sum(map(bool, row))] for row in cells)
        if numbered and zeros and packed and not any("0" in row for row in cells):
            cause = f"{place}: this was read as a matrix, but its rows may be baskets of numbers."
            return [Ambiguity(cause, [Reading("matrix"), Reading("baskets")])]
        return []
    grid = Grid(sheet, header)
    numbered &= headers.role(header.cells[0]) != "vertex"
    binary = {cell for row in cells for cell in row} <= {"1", "1.0", *_NO_PIN}
    if (
        numbered
        and not binary
        and (
            zeros < MIN_ZERO_SHARE
            or (zeros < _NARROW_ZERO_SHARE and len(cells[0]) < _NARROW and grid.readings())
        )
    ):
        cause = (
            f"{place}: the rows are numbered, and no column is named for the edge or the vertex."
        )
        others = [Reading("matrix")] if zeros >= MIN_ZERO_SHARE else []
        raise grid.refusal(cause, *others)
    if len(header.cells) == 2 and re.search(
        "communit|label|class|cluster|part|side|categ", headers.key(header.cells[1])
    ):
        raise grid.refusal(f"{place}: there is only one column of numbers.")
    if not zeros and (len(cells[0]) > 1 or not binary):
        cause = f"{place}: this was read as a matrix, in which every hyperedge holds every vertex."
        return [Ambiguity(cause, [Reading("matrix")])]
    return []


def _remark_columns(sheet: Sheet, header: Row) -> list[int]:
    below = headers.rows_below(sheet, header)
    titled = (i for i, cell in enumerate(header.cells) if i and headers.key(cell) in _REMARKS)
    found = {i: {row[i] for row in below if i < len(row)} - {""} for i in titled}
    return [i - 1 for i, cells in found.items() if cells and not any(map(is_number, cells))]


def _named_columns(place: str, edges: list[str], used: set[int]) -> list[int]:
    seen: dict[str, int] = {}
    for e, edge in enumerate(edges):
        if edge in seen or (not edge and e in used):
            cause = f"two columns are called {quote(edge)}" if edge else "a column has no name"
            raise InputError(f"{place}: {cause}. Give each hyperedge a name of its own.")
        if edge:
            seen[edge] = e
    return list(seen.values())


def render(hg: Hypergraph) -> Dumped:
    if not hg.edges:
        raise InputError(f"A matrix needs a hyperedge. {USE_HIF}")
    if 2 * len(hg.vertices) * len(hg.edges) > MAX_FILE_BYTES:
        raise LimitError(
            f"This matrix would be larger than the limit of {MAX_FILE_BYTES // 10**6} MB. "
            "Write a table of pins."
        )
    vertices, edges, notes = text_ids(hg, round_trip)
    if (hg.pins.kappa != 1).any():
        notes.append(f"A matrix cannot hold kappa: every kappa becomes 1. {USE_HIF}")
    pins: list[list[tuple[int, float]]] = [[] for _ in vertices]
    columns = hg.pins.vertex.tolist(), hg.pins.edge.tolist(), hg.pins.gamma.tolist()
    for v, e, gamma in zip(*columns, strict=True):
        pins[v].append((e, spell(gamma)))

    def rows() -> Iterator[list[object]]:
        yield [headers.MATRIX_CORNER, *edges]
        for vertex, weights in zip(vertices, map(dict, pins), strict=True):
            yield [vertex, *(weights.get(e, 0) for e in range(len(edges)))]

    return to_csv(rows()), tuple(notes)
