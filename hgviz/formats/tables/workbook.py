"""A workbook as a grid of cells, taken from the sheet that holds the table."""

from collections.abc import Callable

import numpy as np

from hgviz.formats.containers import chosen_sheet, quoted, zipped
from hgviz.formats.memory import memory_errors
from hgviz.formats.reading import Source, library_errors
from hgviz.formats.tables.cells import Grid
from hgviz.formats.tables.sheets import merging, ods, xls, xlsx
from hgviz.formats.tables.sheets.sheet import Sheet, Wanted, check_cells
from hgviz.model.errors import InputError, quote

_LONGEST_NOTE = 50  # cells. A longer column is data, perhaps with a hyperedge in each cell.


def cells(source: Source) -> Grid | None:
    """The cells of the sheet that `sheet` names, or of the only one that holds a table."""
    read = _reader(source)
    if read is None:
        return None
    asked = source.reading.sheet

    def wanted(position: int, name: str) -> bool:
        by_position = str(asked).isdecimal() and int(str(asked)) == position
        return asked is None or asked == name or by_position

    with library_errors(source.name, "a workbook"), memory_errors(source.name):
        sheets = read(source, wanted)
        if not sheets:
            raise InputError(f"{source.name} has no sheets.")
        filled = {name: x for name, x in sheets.items() if x is not None and len(x.row)}
        tables = [name for name, sheet in filled.items() if not _is_note(sheet)]
        name = chosen_sheet(source, list(sheets), tables or list(filled), "sheets")
        if name not in filled:
            return Grid(source.name, [], [], unit="row")
        notes = []
        if asked is None and (others := [other for other in filled if other != name]):
            notes.append(
                f"{source.name}: the sheet {quote(name)} was read. The others seem to hold only "
                f"notes: {quoted(others)}."
            )
        return _grid(filled[name], source.name, tuple(notes))


def _reader(source: Source) -> Callable[[Source, Wanted], dict[str, Sheet | None]] | None:
    if xls.is_xls(source.raw):
        return xls.sheets
    entries = {entry.replace("\\", "/") for entry in zipped(source)}
    if xlsx.WORKBOOK in entries:
        return xlsx.sheets
    return ods.sheets if ods.CONTENT in entries else None


def _is_note(sheet: Sheet) -> bool:
    """A few cells that make no table: all in one row, or each in a row of its own."""
    return len(sheet.row) <= _LONGEST_NOTE and len(set(sheet.row)) in (1, len(sheet.row))


def _grid(sheet: Sheet, name: str, notes: tuple[str, ...]) -> Grid:
    """Blank rows are left out. Blank columns keep their positions, and share one list."""
    rows, row = np.unique(sheet.row, return_inverse=True)
    columns, column = np.unique(sheet.column, return_inverse=True)
    first, last = int(columns[0]), int(columns[-1])
    check_cells(len(rows) * (last - first + 1), name)
    table = np.full((len(rows), len(columns)), None, dtype=object)
    table[row, column] = sheet.value
    areas, row_sizes = list(merging.within(sheet.merged, rows, columns)), np.bincount(row)
    upper = merging.upper_headings(table, areas, row_sizes)
    merging.fill(table, areas, row_sizes, name)
    if upper is not None:
        notes += (f"{name}, row {rows[upper] + 1}: headings over other headings were left out.",)
        table, rows = merging.joined_header(table, upper), np.delete(rows, upper)
    lists, blank = dict(zip(columns.tolist(), table.T.tolist(), strict=True)), [None] * len(rows)
    every = [lists.get(position, blank) for position in range(first, last + 1)]
    return Grid(name, every, (rows + 1).tolist(), unit="row", notes=notes)
