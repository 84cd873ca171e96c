"""One way to go through the cells of any table, whether they are still text or already a grid.

Text is split only as far as it is needed: a sample to judge by, and then the columns in use.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import islice
from typing import Any, Protocol

from hgviz.formats.cells.spreadsheet import Row, Sheet
from hgviz.formats.tables.cells import Grid
from hgviz.formats.tables.values import text_of
from hgviz.formats.text import HEAD_LINES

_BATCH_CELLS = 200_000  # of a grid are turned into text at a time


class Table(Protocol):
    """A `Sheet` or a `GridRows`. Blank rows are left out, and cells are trimmed."""

    @property
    def name(self) -> str: ...
    @property
    def delimiter(self) -> str: ...
    @property
    def head(self) -> list[Row]: ...
    def sample(self, most: int) -> list[Row]: ...
    def rows(self, below: int = 0) -> Iterator[Row]: ...


@dataclass(frozen=True)
class GridRows:
    """A grid, by row and as text."""

    grid: Grid
    delimiter = ","  # Numbers that a grid holds as text are read as they are beside commas.

    @property
    def name(self) -> str:
        return self.grid.name

    @cached_property
    def head(self) -> list[Row]:
        return self.sample(HEAD_LINES)

    def sample(self, most: int) -> list[Row]:
        return list(islice(self._rows(min(most, self._batch)), most))

    def rows(self, below: int = 0) -> Iterator[Row]:
        return (row for row in self._rows(self._batch) if row.line > below)

    @property
    def _batch(self) -> int:
        return max(_BATCH_CELLS // max(len(self.grid.columns), 1), HEAD_LINES)

    def _rows(self, batch: int) -> Iterator[Row]:
        for start in range(0, len(self.grid.lines) if self.grid.columns else 0, batch):
            part = slice(start, start + batch)
            columns = [texts(column[part]) for column in self.grid.columns]
            for line, *cells in zip(self.grid.lines[part], *columns, strict=True):
                if any(cells):
                    yield Row(int(line), cells)


def texts(column: Sequence[Any] | Any) -> list[str]:
    """A column of a grid as text."""
    if isinstance(column, Sequence):
        return list(map(text_of, column))
    if str(column.type) == "float":  # Widened to 64 bits, 0.1 would become 0.10000000149.
        column = column.cast("string").cast("double")
    return list(map(text_of, column.to_pylist()))


def grid_of(table: Table) -> Grid | None:
    return table.grid if isinstance(table, GridRows) else None


def splits(sheet: Sheet) -> tuple[int, int]:
    """How many rows the delimiter parts, and how many others only spaces would."""
    rows = [[c for c in row.cells if c] for row in sheet.head if row.cells[0][:1] != "#"]
    members = {cell for row in rows if len(row) > 1 for cell in row}
    spaced = sum(len(row) == 1 and " " in row[0] and row[0] not in members for row in rows)
    return sum(len(row) > 1 for row in rows), spaced


def likeliest_first(sheets: list[Sheet]) -> list[Sheet]:
    """The ways to split a text. Spaces lead only if they part rows that nothing else does."""
    by_mark = {sheet.delimiter: sheet for sheet in sheets}
    first = sheets[0]
    if first.delimiter in " |":
        for sheet in sheets:
            parted, spaced = splits(sheet) if sheet.delimiter in ",;\t" else (0, 0)
            if parted >= max(spaced, 1) and (first.delimiter == " " or first.regularity < 2):
                first = sheet
                break
    elif first.delimiter == "\t" and " " in by_mark and first.regularity < 2:
        # A row without tabs may be a title. If it is like the others, spaces part it instead.
        rows, spaced_rows = first.head, by_mark[" "].head
        cells = {cell for row in rows if row.cells[1:] for cell in row.cells}
        lone = [row.cells[0].split() for row in rows if not row.cells[1:]]
        are_alike = all(cells.intersection(row) or "".join(row).isdecimal() for row in lone)
        if are_alike and {len(r.cells) for r in spaced_rows} == {max(len(r.cells) for r in rows)}:
            first = by_mark[" "]
    return [first, *(sheet for sheet in sheets if sheet is not first)]
