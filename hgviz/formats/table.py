"""A table with one pin a row, under a header that names the columns."""

import re
from collections.abc import Iterable, Iterator

import numpy as np

from hgviz.formats.cells import headers
from hgviz.formats.cells.bulk import read_bulk
from hgviz.formats.cells.columns import Column, read_columns
from hgviz.formats.cells.guessing import Grid, is_time
from hgviz.formats.cells.spreadsheet import Row, Sheet, round_trip, skipped_above, to_csv
from hgviz.formats.named_columns import given_columns, read_members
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
from hgviz.formats.text import count_lines
from hgviz.formats.weights import is_number, parse_weights
from hgviz.formats.writing import Dumped, isolated, members, text_ids
from hgviz.model.arrays import BoolArray, FloatArray, IntArray
from hgviz.model.errors import MAX_PINS, InputError, counted, quote
from hgviz.model.hypergraph import Hypergraph

_IDS, _WEIGHTS = ("edge", "vertex"), ("gamma", "kappa")


def fit(source: Source) -> Fit:
    if _find_header(source):
        return Fit.CERTAIN
    return Fit.LIKELY if _incomplete_header(source) else Fit.NO


def _find_header(source: Source) -> tuple[Sheet, Row] | None:
    """The row that names an edge and a vertex column. One in a comment counts only if alone."""
    found = [
        (sheet, row)
        for sheet in source.sheets
        for row in sheet.head[: headers.SEARCHED_ROWS]
        if _is_header(sheet, row, source.sniffed)
    ]
    if not found:
        return None
    sheet, row = min(found, key=lambda pair: (pair[1].cells[0][:1] == "#", pair[1].line))
    # The mark of a comment is no column, where spaces part it from the first name.
    marked = sheet.delimiter == " " and row.cells[0] == "#"
    return sheet, Row(row.line, row.cells[1:] if marked else row.cells)


def _is_header(sheet: Sheet, row: Row, sniffed: bool) -> bool:
    first = row.cells[0]
    known = [cell for cell in row.cells[: headers.MAX_SEARCHED] if headers.role(cell)]
    if not {"edge", "vertex"} <= set(map(headers.role, known)):
        return False
    if not sniffed and sheet.delimiter != " ":
        return True
    if headers.starts_with_name(first):
        return False
    named = sum(cell not in ("", "#") for cell in row.cells)
    below = headers.rows_below(sheet, row)
    standard = any(map(headers.is_standard_name, known))
    if sheet.delimiter == " " or not standard or (first[:1] == "#" and first != "#"):
        # A title, a comment or a hyperedge can hold these words too, but has no columns under it.
        width = len(row.cells) - 1 if sheet.delimiter == " " and first == "#" else len(row.cells)
        aligned = 2 * sum(len(cells) == width for cells in below) >= len(below)
        if not aligned or (below and headers.starts_with_name(below[0][0])):
            return False
        distinct = len(set(map(headers.key, known)))
        is_prose = sheet.delimiter == " " or first[:1] == "#" or max(map(len, known)) == 1
        if is_prose and (distinct <= named / 2 if standard else distinct < named):
            return False
        if len(known) > distinct or any(map(headers.starts_with_name, known)):
            return False
    return not _heads_a_matrix(sheet, row)


def _heads_a_matrix(sheet: Sheet, row: Row) -> bool:
    """Whether a row with a table's words more likely names hyperedges, such as "weight"."""
    first, below = row.cells[0], headers.rows_below(sheet, row)
    names = [cells[0] for cells in below]
    if not (headers.is_corner(first) and len(set(names)) == len(names)):
        return False
    is_wide = len(row.cells) > 3 * sum(not cell or bool(headers.role(cell)) for cell in row.cells)
    has_row_names = not first and not all(map(str.isdecimal, names))
    return (is_wide or has_row_names) and headers.holds_numbers(below)


def _incomplete_header(source: Source) -> Row | None:
    """A first row that is meant as a header, but lacks the edge or the vertex column."""
    rows = (r for r in source.sheets[0].head if any(r.cells[1:]) and r.cells[0][:1] != "#")
    row = next(rows, None)
    if (
        row is None
        or headers.starts_with_name(row.cells[0])
        or _heads_a_matrix(source.sheets[0], row)
    ):
        return None
    cells = (row.cells[1:] if headers.is_corner(row.cells[0]) else row.cells)[
        : headers.MAX_SEARCHED
    ]
    is_graph = {"source", "target"} <= set(map(headers.key, cells))
    return row if is_graph or any(map(headers.is_standard_name, cells)) else None


def parse(source: Source) -> Loaded:
    name, given = source.name, source.reading.columns
    if given:
        sheet, header, places, notes = given_columns(source)
    else:
        sheet, header = _find_header(source) or _assume_header(source)
        places, notes = _choose_columns(sheet, header)
    if len(sheet.text) > 4 * MAX_PINS:  # no pin takes fewer characters
        check_counts(name, pin=count_lines(sheet.text) - header.line)
    if "members" in places:
        return read_members(sheet, header, places, notes)
    wanted = list(places.values())
    lines, found = read_bulk(sheet, header, wanted, source.raw) or read_columns(
        sheet, header, wanted
    )
    body = dict(zip(places, found, strict=True))
    columns = {role: column for role, column in body.items() if isinstance(column, Column)}
    edge, no_edge = columns["edge"].without_blank()
    vertex, no_vertex = columns["vertex"].without_blank()
    weights = _weights(sheet, lines, columns, notes)
    weights |= {role: column for role, column in body.items() if not isinstance(column, Column)}
    blank = np.broadcast_to(np.nan, len(lines))
    gamma, kappa = weights.get("gamma", blank), weights.get("kappa", blank)

    def warn(rows: BoolArray, text: str) -> None:
        if rows.any():
            count = counted(int(rows.sum()), "such row")
            notes.append(f"{name}, line {lines[rows.argmax()]}: {text} ({count}).")

    orphans = {
        "hyperedge": no_edge & ((gamma > 0) | (kappa > 0)),
        "vertex": no_vertex & (gamma > 0),
    }
    for noun, rows in orphans.items():
        if rows.any():
            row = rows.argmax()
            raise InputError(
                f"{name}, line {lines[row]}: the row has a weight but no {noun}. "
                f"Name the {noun} in every row, or remove the row."
            )
    is_pin, unweighted = ~(no_edge | no_vertex), np.isnan(gamma)
    warn(no_edge & no_vertex, "a row with neither hyperedge nor vertex was skipped")
    warn(no_edge & ~no_vertex & unweighted, "the hyperedge is blank, so the vertex joins none")
    warn(no_vertex & ~no_edge & unweighted, "the vertex is blank, so the hyperedge gains no member")
    if "gamma" in places:
        warn(is_pin & unweighted, "the weight is blank, and was read as 1")
    for role in ("edge", "vertex"):
        if places[role] == 0 and "#" in sheet.text:
            marked = np.array([cell[:1] == "#" for cell in columns[role].cells], dtype=bool)
            warn(marked[columns[role].codes], "a row that starts with # was read as data")
    if (
        not given
        and len(edge.cells) == len(lines) > 1
        and re.search("[,;| ]", "".join(vertex.cells))
    ):
        one, other = (Grid(sheet, header).name(places[role]) for role in ("edge", "vertex"))
        ways = [Reading(columns={"edge": one, role: other}) for role in ("members", "vertex")]
        notes.append(
            Ambiguity(f"{name}: each vertex cell was read as one name, not as a list.", ways)
        )
    gamma = np.where(unweighted, 1, gamma) if unweighted.any() else gamma
    at = slice(None) if is_pin.all() else is_pin
    hg, repeats = gather(
        name,
        (vertex.cells, edge.cells),
        (edge.codes[at], vertex.codes[at], gamma[at]),
        _kappa_by_edge(name, lines, edge, kappa),
        lambda i: f"line {lines[at][i]}",
    )
    if given and "gamma" not in places:
        repeats = []  # Such as a customer who buys the same thing twice.
    used = {role: header.cells[at] for role, at in places.items()}
    how = f"weights from the column {used['gamma']}" if "gamma" in used else "every weight 1"
    how += f", kappa from the column {used['kappa']}" if "kappa" in used else ""
    if not (headers.is_standard_name(used["edge"]) and headers.is_standard_name(used["vertex"])):
        how += f", hyperedges from {used['edge']}, vertices from {used['vertex']}"
    return loaded(hg, f"a table of pins, {how}", notes + repeats + similar_name_warnings(hg, name))


def _assume_header(source: Source) -> tuple[Sheet, Row]:
    """The usual columns, for a table that is said to be one and has no header."""
    sheet = source.sheets[0]
    rows = [row for row in sheet.head if row.cells[0][:1] != "#"]
    incomplete = _incomplete_header(source)
    first = incomplete or next(iter(rows), Row(1, []))
    if incomplete or not 2 <= len(first.cells) <= 4 or not all(map(is_number, first.cells[2:])):
        roles = set(map(headers.role, first.cells))
        missing = " or the ".join(role for role in ("edge", "vertex") if role not in roles)
        raise Grid(sheet, incomplete).refusal(
            f"{source.name}, line {first.line}: no column is named for the {missing or 'edge'}; "
            f"the row reads {quote(', '.join(first.cells))}."
        )
    return sheet, Row(0, ["edge", "vertex", "gamma", "kappa"][: len(first.cells)])


def _choose_columns(sheet: Sheet, header: Row) -> tuple[dict[str, int], list[str]]:
    """Where each role's column is, and warnings about the columns passed over."""
    place, cells = f"{sheet.name}, line {header.line}", header.cells
    notes, places = skipped_above(sheet, header), dict[str, int]()
    if not header.line:
        notes.append(f"{sheet.name} has no header. Its columns were read as {', '.join(cells)}.")

    def ways(role: str, options: Iterable[int | None]) -> list[Reading]:
        grid, each = Grid(sheet, header), ({**places, role: i} for i in options)
        return [
            Reading(columns={r: grid.name(i) for r, i in at.items() if i is not None})
            for at in each
        ]

    for role in ("edge", "vertex", "gamma", "kappa"):
        found = sorted((headers.rank(c), i) for i, c in enumerate(cells) if headers.role(c) == role)
        if found:
            places[role] = found[0][1]
        if len(found) > 1:
            one, other = (quote(cells[i]) for _, i in found[:2])
            both = f"{place}: the columns {one} and {other} could both hold the {role}."
            if found[0][0] == found[1][0]:
                cause = f"{both} Rename one, or name the columns to use."
                raise (
                    Grid(sheet, header).refusal(cause)
                    if role in _IDS
                    else AmbiguousFileError(cause, ways(role, [i for _, i in found[:2]]))
                )
            notes.append(f"{both} {one} was used.")
    if "gamma" not in places:
        below = headers.rows_below(sheet, header)
        for i, cell in enumerate(cells[: headers.MAX_SEARCHED]):
            is_spare = i not in places.values() and (i > 0 or not headers.is_corner(cell))
            if is_spare and any(is_number(r[i]) and not is_time(r[i]) for r in below if i < len(r)):
                column = quote(cell) if cell else i + 1
                cause = (
                    f"{place}: the numbers in the column {column} were not used, so every γ is 1."
                )
                notes.append(Ambiguity(cause, ways("gamma", [None, i])))
                break
    return places, notes


def _weights(
    sheet: Sheet, lines: IntArray, columns: dict[str, Column], notes: list[str]
) -> dict[str, FloatArray]:
    """Each row's γ and κ, NaN where it is blank. Both columns share one decimal mark."""
    gammas, kappas = (columns[role].cells if role in columns else [] for role in _WEIGHTS)
    starts = {"gamma": 0, "kappa": len(gammas)}

    def what(i: int) -> str:
        role = "gamma" if i < len(gammas) else "kappa"
        row = columns[role].first_row(i - starts[role])
        weight = f"weight of {quote(columns['vertex'][row])} in" if role == "gamma" else "kappa of"
        return f"{sheet.name}, line {lines[row]}: the {weight} {quote(columns['edge'][row])}"

    values, warnings = parse_weights(gammas + kappas, what, sheet.delimiter)
    notes += warnings
    if (zero := values[len(gammas) :] == 0).any():
        i = int(zero.argmax())
        raise InputError(f"{what(len(gammas) + i)} is 0. It must be a positive number.")
    return {r: values[starts[r] :][columns[r].codes] for r in _WEIGHTS if r in columns}


def _kappa_by_edge(name: str, lines: IntArray, edge: Column, kappa: FloatArray) -> FloatArray:
    rows = np.flatnonzero(kappa > 0)
    edges, firsts = np.unique(edge.codes[rows], return_index=True)
    result = np.ones(len(edge.cells))
    result[edges] = kappa[rows[firsts]]
    if (differs := kappa[rows] != result[edge.codes[rows]]).any():
        row = int(rows[differs.argmax()])
        raise InputError(
            f"{name}, line {lines[row]}: the kappa of {quote(edge[row])} is {kappa[row]:.15g}, but "
            f"{result[edge.codes[row]]:.15g} on an earlier line. A hyperedge has one kappa. "
            'Weights of single members belong in the column "gamma".'
        )
    return result


def render(hg: Hypergraph, delimiter: str = ",") -> Dumped:
    vertices, edges, notes = text_ids(hg, round_trip)
    width = 3 if (hg.pins.kappa == 1).all() else 4

    def rows() -> Iterator[tuple[object, ...]]:
        yield "edge", "vertex", "gamma", "kappa"
        for e, kappa, pins in members(hg):
            if not pins:
                yield edges[e], "", 0, kappa
            yield from ((edges[e], vertices[v], gamma, kappa) for v, gamma in pins)
        yield from (("", vertices[v], 0, "") for v in isolated(hg))

    return to_csv((row[:width] for row in rows()), delimiter), tuple(notes)
