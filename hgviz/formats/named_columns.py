"""A table whose columns the user has named, and one that lists several members in a cell."""

from hgviz.formats.cells import headers
from hgviz.formats.cells.guessing import Grid, listed, separator
from hgviz.formats.cells.spreadsheet import Row, Sheet, fitted, is_comment
from hgviz.formats.collecting import Collector
from hgviz.formats.options import ROLES
from hgviz.formats.reading import Loaded, Source, similar_name_warnings
from hgviz.model.errors import InputError, counted, quote

_HEADER_SAMPLE = 150  # rows: the columns are given, so only the header is left to find


def given_columns(source: Source) -> tuple[Sheet, Row, dict[str, int], list[str]]:
    """The sheet, its header, where each role's column is, and any warning."""
    given, name = source.reading.columns or {}, source.name
    words = [x for x in given.values() if isinstance(x, str)]
    sheet, header, notes = _by_header(source, words) if words else _by_position(source)
    places = {
        role: x if isinstance(x, int) else _place(header, x)
        for role, x in sorted(given.items(), key=lambda item: ROLES.index(item[0]))
    }
    for role, at in places.items():
        if not 0 <= at < len(header.cells):
            raise InputError(
                f"{name} has {counted(len(header.cells), 'column')}, so none at position {at} for "
                f"the {role}. Positions count from 0."
            )
    if len(set(places.values())) < len(places):
        raise InputError(f"{name}: one column cannot have two roles. Give each its own.")
    return sheet, header, places, notes


def _place(header: Row, word: str) -> int:
    """By the very header, or else by one that differs in case or punctuation. −1 if by neither."""
    if word in header.cells:
        return header.cells.index(word)
    keys = list(map(headers.key, header.cells[: headers.MAX_SEARCHED]))
    return keys.index(key) if keys.count(key := headers.key(word)) == 1 and key else -1


def _by_header(source: Source, words: list[str]) -> tuple[Sheet, Row, list[str]]:
    for sheet in source.sheets:
        for row in sheet.head[: headers.SEARCHED_ROWS]:
            marked = sheet.delimiter == " " and row.cells[0] in ("#", "%")
            header = Row(row.line, row.cells[1:] if marked else row.cells)
            if all(_place(header, word) >= 0 for word in words):
                if twice := [word for word in words if header.cells.count(word) > 1]:
                    raise InputError(
                        f"{source.name} has two columns {quote(twice[0])}. "
                        "Give the position of one."
                    )
                below = headers.rows_below(sheet, header)
                # R leaves the column of row names without a header.
                short = below and all(len(r) == len(header.cells) + 1 and r[-1] for r in below)
                return sheet, Row(row.line, ["", *header.cells] if short else header.cells), []
    grid = Grid(source.sheets[0])
    first = grid.header or next(iter(grid.body), Row(1, []))
    missing = next((word for word in words if _place(first, word) < 0), words[0])
    raise InputError(
        f"{source.name} has no column {quote(missing)}. Line {first.line} reads "
        f"{', '.join(map(quote, first.cells[:30]))}. Without a header, give positions from 0."
    )


def _by_position(source: Source) -> tuple[Sheet, Row, list[str]]:
    grid = Grid(source.sheets[0], size=_HEADER_SAMPLE)
    if header := grid.header:
        if any(map(headers.is_standard_name, header.cells[: headers.MAX_SEARCHED])):
            return grid.sheet, header, []
        return grid.sheet, header, [f"{source.name}: line {header.line} was read as the header."]
    start, notes = grid.body[0].line if grid.body else 1, []
    later = {cell for row in grid.body[1:] for cell in row.cells}
    if later and not any(cell in later or cell[:1].isdigit() for cell in grid.body[0].cells):
        notes.append(
            f"{source.name}: line {start} was read as data. A header needs columns by name."
        )
    return grid.sheet, Row(start - 1, [f"column {i}" for i in range(len(grid.columns))]), notes


def read_members(sheet: Sheet, header: Row, places: dict[str, int], notes: list[str]) -> Loaded:
    """Each row is a hyperedge. Two papers with one title are still two."""
    width, found, renamed = len(header.cells), Collector(sheet.name), list[int]()
    rows = [
        (row.line, {role: cells[at] for role, at in places.items()})
        for row in sheet.rows(header.line)
        if row.cells != header.cells and not is_comment(row.cells, width)
        for cells in [fitted(row, width, sheet)]
    ]
    mark = separator([cells["members"] for _, cells in rows])
    for line, cells in rows:
        edge = cells.get("edge") or f"line {line}"
        if edge in found.edges:
            edge = f"{edge} (line {line})"
            renamed.append(line)
        found.add(line, edge, listed(cells["members"], mark), kappa=cells.get("kappa"))
    if rows and not found.vertices:
        notes.append(f"{sheet.name}: the column of members is empty.")
    if renamed:
        notes.append(
            f"{sheet.name}, line {renamed[0]}: the hyperedge's name has come before. Each row is "
            f"a hyperedge of its own, so it got its line's number ({counted(len(renamed), 'row')})."
        )
    result = found.loaded(f"a table with the members in {header.cells[places['members']]}")
    warnings = *notes, *result.warnings, *similar_name_warnings(result.hypergraph, sheet.name)
    return Loaded(result.hypergraph, result.summary, warnings)
