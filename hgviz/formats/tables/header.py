"""Where a table starts, and whether it has a header. Nothing else looks for one."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import dropwhile

from hgviz.formats.cells.spreadsheet import Row, is_comment
from hgviz.formats.options import Name
from hgviz.formats.tables import words
from hgviz.formats.tables.rows import Table, grid_of
from hgviz.formats.tables.values import (
    PADDING,
    UNKNOWN,
    ErrorText,
    is_quantity,
    is_time,
)
from hgviz.formats.weights import is_number
from hgviz.model.errors import InputError, quote

_SEARCHED_ROWS = 100  # A header with known names is found even below a long preamble.
_SEARCHED_CELLS = 1000  # of a row are looked at. A matrix may have far more.
_TITLE_ROWS = 10  # Titles above a table take a few rows. More of them are the data itself.
_REGULAR_SHARE = 0.9  # of a table's rows have one length, which allows for a few ragged ones
_CELLS_PER_TYPO = 50  # A matrix with a typo should be refused as a matrix, with the cell named.
_MOSTLY_DISTINCT = 0.8  # Above this share of distinct cells, names count as not recurring.
_ENOUGH_ROWS = 5  # to tell that a column's cells are all written alike


@dataclass(frozen=True)
class Layout:
    """A table, with the row that heads it."""

    table: Table
    header: list[str] | None
    start: int  # The body is what follows this line, which is the header's if there is one.
    is_guess: bool = False  # whether only the values below tell that the header is one
    is_short: bool = field(default=False, kw_only=True)  # as R leaves row names without a header

    @cached_property
    def below(self) -> list[list[str]]:
        """The body's first rows."""
        return _below(self.table, self.start)

    @cached_property
    def width(self) -> int:
        return len(self.header) if self.header else max(map(len, self.below), default=0)

    @cached_property
    def titles(self) -> list[str]:
        """What messages call each column."""
        header = self.header or [""] * self.width
        return [cell or f"column {i}" for i, cell in enumerate(header)]

    @cached_property
    def places(self) -> dict[str, list[int]]:
        found: dict[str, list[int]] = {}
        for i, cell in enumerate(self.header or ()):
            found.setdefault(cell, []).append(i)
        return found

    def name(self, i: int) -> Name:
        """How `columns=` names a column: by its header where that will do."""
        cell = self.header[i] if self.header else ""
        is_clear = cell and len(self.places[cell]) == 1 and not re.fullmatch(r"[\d.]+", cell)
        return cell if is_clear else i

    def find(self, word: str) -> list[int]:
        """The columns with this header, or else with one that differs in case or punctuation."""
        if word in self.places:
            return self.places[word]
        key, first = words.key(word), list(self.places)[:_SEARCHED_CELLS]
        alike = [cell for cell in first if key and words.key(cell) == key]
        return self.places[alike[0]] if len(alike) == 1 else []

    @property
    def unit(self) -> str:
        return grid.unit if (grid := grid_of(self.table)) else "line"

    def at(self, line: int | None = None) -> str:
        """The place with which a message starts: a row's, or else the header's."""
        line = (self.start if self.header else 0) if line is None else line
        return f"{self.table.name}, {self.unit} {line}" if line else self.table.name


def locate(tables: Sequence[Table], wanted: Sequence[str], format: str | None) -> Layout:
    """The layout of a file, given the ways to split it and the headers that the user named.

    `format` is the one that the user named, or "columns" if the user chose those.
    """
    grid = grid_of(tables[0])
    if grid and grid.header is not None:
        found = Layout(tables[0], [cell.strip() for cell in grid.header], 0)
        _check_has(found, wanted)
        return found
    if wanted:
        return _by_words(tables, wanted)
    for table in tables:
        if table.head and table.head[0].cells[0] == words.MATRIX_CORNER:
            return _headed(table, table.head[0])
    by_roles = None if format in ("matrix", "baskets") else _by_roles(tables, format is None)
    return by_roles or _by_values(tables[0], format)


def is_regular(rows: list[list[str]]) -> bool:
    """Whether nearly all rows have one length, of several cells."""
    lengths = Counter(len(row) for row in rows if len(row) > 1)
    return bool(lengths) and max(lengths.values()) >= _REGULAR_SHARE * len(rows)


def is_padded(rows: list[list[str]]) -> bool:
    """Whether blanks fill short rows, and names turn up in several columns, as in baskets."""
    filled = [[cell for cell in row if cell and cell not in PADDING] or [""] for row in rows]
    at_ends = all(row[: len(cells)] == cells for row, cells in zip(rows, filled, strict=True))
    firsts = {row[0] for row in filled}
    roam = any(cell in firsts for row in filled for cell in row[1:]) or len(rows) < _ENOUGH_ROWS
    are_sets = 2 * sum(len(set(row)) < len(row) for row in filled) < len(rows)
    named = not any(is_number(cell) for row in filled for cell in row)
    return at_ends and len(set(map(len, filled))) > 1 and roam and are_sets and named


def holds_entries(rows: list[list[str]]) -> bool:
    """Whether rows hold only numbers and ticks after their first cell, but for a typo or two."""
    cells = Counter(cell for row in rows for cell in row[1:] if cell)
    others = sum(n for cell, n in cells.items() if not _is_entry(cell))
    has_room = cells.total() > 3 and len(rows) > 1
    return bool(cells) and others <= (max(1, cells.total() // _CELLS_PER_TYPO) if has_room else 0)


def _is_entry(cell: str) -> bool:
    is_word = cell.lower() in ("true", "false", "yes", "no")
    return is_word or is_number(cell) or isinstance(cell, ErrorText)


def _below(table: Table, line: int) -> list[list[str]]:
    rows = [row.cells for row in table.head if row.line > line]
    return [cells for cells in rows if not is_comment(cells, len(rows[-1]))]


def _headed(table: Table, row: Row, is_guess: bool = False) -> Layout:
    cells, below = row.cells, _below(table, row.line)
    if table.delimiter == " " and cells[0] in ("#", "%"):  # The mark of a comment is no column.
        cells = cells[1:]
    if below and cells[:1] != [""] and all(len(r) == len(cells) + 1 and r[-1] for r in below):
        is_last_split = below[0][-1].isdecimal() and len({r[0] for r in below}) < len(below)
        if not is_last_split and not (len(below) == 1 and words.role(cells[0]) and cells[1:]):
            return Layout(table, ["", *cells], row.line, is_guess, is_short=True)
    return Layout(table, cells, row.line, is_guess)


def _by_words(tables: Sequence[Table], wanted: Sequence[str]) -> Layout:
    found = []
    for table in tables:
        for row in table.head[:_SEARCHED_ROWS]:
            if all(map(Layout(table, row.cells, row.line).find, wanted)):
                found.append(layout := _headed(table, row))
                if not any(any(cells[layout.width :]) for cells in layout.below):
                    return layout
                break
    if not found:
        found.append(_by_values(tables[0], None))
        _check_has(found[0], wanted)
        raise InputError(f"{tables[0].name} has no header near its top. Give positions from 0.")
    return found[0]


def _check_has(layout: Layout, wanted: Sequence[str]) -> None:
    first = layout.header or next(iter(layout.below), [])
    if missing := [word for word in wanted if not Layout(layout.table, first, 0).find(word)]:
        raise InputError(
            f"{layout.table.name} has no column {quote(missing[0])}. Its "
            f"{'header' if layout.header else 'first row'} reads "
            f"{', '.join(map(quote, first[:30]))}. Without a header, give positions from 0."
        )


def _by_roles(tables: Sequence[Table], sniffed: bool) -> Layout | None:
    """The row that names an edge and a vertex column. One in a comment counts only if alone."""
    found = [
        (table, row)
        for table in tables
        for row in table.head[:_SEARCHED_ROWS]
        if names_roles(table, row, sniffed)
    ]
    if not found:
        return None
    return _headed(*min(found, key=lambda pair: (pair[1].cells[0][:1] == "#", pair[1].line)))


def names_roles(table: Table, row: Row, sniffed: bool) -> bool:
    """Whether a row is a header with an edge and a vertex column, and not data with such words."""
    first, spaced = row.cells[0], table.delimiter == " "
    known = [cell for cell in row.cells[:_SEARCHED_CELLS] if words.role(cell)]
    if not {"edge", "vertex"} <= set(map(words.role, known)):
        return False
    if not sniffed and not spaced:
        return True
    if words.starts_with_name(first):
        return False
    named, below = sum(cell not in ("", "#") for cell in row.cells), _below(table, row.line)
    standard = any(map(words.is_standard_name, known))
    if spaced or not standard or (first[:1] == "#" and first != "#"):
        # A title, a comment or a hyperedge can hold these words too, but has no columns under it.
        width = len(row.cells) - 1 if spaced and first == "#" else len(row.cells)
        aligned = 2 * sum(len(cells) == width for cells in below) >= len(below)
        if not aligned or (below and words.starts_with_name(below[0][0])):
            return False
        distinct = len(set(map(words.key, known)))
        is_prose = spaced or first[:1] == "#" or max(map(len, known)) == 1
        if is_prose and (distinct <= named / 2 if standard else distinct < named):
            return False
        if len(known) > distinct or any(map(words.starts_with_name, known)):
            return False
    return not heads_a_matrix(row.cells, below)


def heads_a_matrix(cells: list[str], below: list[list[str]]) -> bool:
    """Whether a row with a table's words more likely names hyperedges, such as "weight"."""
    names = [row[0] for row in below]
    if not (words.is_corner(cells[0]) and len(set(names)) == len(names)):
        return False
    is_wide = len(cells) > 3 * sum(not cell or bool(words.role(cell)) for cell in cells)
    has_row_names = not cells[0] and not all(map(str.isdecimal, names))
    return (is_wide or has_row_names) and holds_entries(below)


def _by_values(table: Table, format: str | None) -> Layout:
    width = len(table.head[-1].cells) if table.head else 0
    rows = [row for row in table.head if not _is_remark(row.cells, width, table.delimiter)]
    if not rows:
        return Layout(table, None, 0)
    for row in _candidates(rows):
        below = [r.cells for r in rows if r.line > row.line]
        if _is_header(row.cells, below, table.delimiter, format):
            return _headed(table, row, is_guess=not _has_standard_name(row.cells))
    # Without a header, only what the user chose shows that a lone cell is no row.
    layout = Layout(table, None, rows[0].line - 1)
    return without_titles(layout) if format in ("columns", "matrix") else layout


def without_titles(layout: Layout) -> Layout:
    """A table that has no header, from its first row of several cells."""
    rows = [row for row in layout.table.head if row.line > layout.start]
    body = list(dropwhile(lambda row: not any(row.cells[1:]), rows))
    has_titles = 0 < len(rows) - len(body) < min(_TITLE_ROWS, len(body))
    return Layout(layout.table, None, body[0].line - 1) if has_titles else layout


def _is_remark(cells: list[str], width: int, delimiter: str) -> bool:
    """Whether a row is a comment. `#,Name,Type` is a header, and `#metoo,Ana` is data."""
    if cells[0][:1] not in ("#", "%"):
        return False
    if re.match(r"%[^%\s]", cells[0]) and any(cells[1:]) and delimiter != " ":
        return False
    if cells[0] == "#" and len(cells) == width and delimiter != " ":
        return not any(cells[1:])
    return len(cells) != width or is_comment(["#" + cells[0][1:], *cells[1:]], width)


def _candidates(rows: list[Row]) -> list[Row]:
    """The rows that may be the header, likeliest first. Those above one would be titles."""
    top = [row for row in rows[:_TITLE_ROWS] if any(row.cells[1:])]
    found = []
    for row in top:
        below = [r.cells for r in rows if r.line > row.line]
        is_corner = words.is_corner(row.cells[0]) and holds_entries(below)
        is_full = 2 * sum(map(bool, row.cells)) > len(rows[-1].cells) + 1
        is_wider = is_full and all(2 * _extent(r) <= _extent(row) for r in top if r.line < row.line)
        leads = (is_wider or _has_role(row.cells)) and is_regular([row.cells, *below])
        is_alike = len(row.cells) == len(top[0].cells) and not is_wider
        if row is not top[0] and (is_corner or (leads and not is_alike)):
            found.append(row)
        if is_corner or (holds_entries([row.cells]) and len(row.cells) >= len(rows[-1].cells)):
            break
    return [*found[:1], *top[:1], *([] if top[:1] == rows[:1] else rows[:1])]


def _extent(row: Row) -> int:
    return max(i for i, cell in enumerate(row.cells, 1) if cell)


def _has_role(cells: list[str]) -> bool:
    """Whether a short row has a word such as "member". A single letter may be anything."""
    return len(cells) <= 4 and any(words.role(cell) for cell in cells if len(cell) > 2)


def _has_standard_name(cells: list[str]) -> bool:
    return any(map(words.is_standard_name, cells[:_SEARCHED_CELLS]))


def _is_header(
    first: list[str], below: list[list[str]], delimiter: str, format: str | None
) -> bool:
    if words.starts_with_name(first[0]) and not (below and is_regular([first, *below])):
        return False
    if below and words.starts_with_name(first[0]) and words.starts_with_name(below[0][0]):
        return False
    if delimiter != " " and heads_baskets(first, below):
        return True
    if format == "baskets" or not any(first[1:]):
        return False
    if format == "matrix":
        return not _is_row_of_matrix(first, below)
    is_graph = words.names_a_graph(first[:_SEARCHED_CELLS])
    if format in ("table", "tsv") and may_be_a_pin(first) and not is_graph:
        return _has_role(first)
    if _has_standard_name(first) or is_graph or not first[0]:
        return bool(first[0]) or not _is_row_of_matrix(first, below)
    if words.is_corner(first[0]) and holds_entries(below):
        return True
    # A spreadsheet may leave off the blank cells at a row's end.
    fits = delimiter != " " and all(len(row) <= len(first) + 1 for row in below)
    if not (below and (is_regular(below) or (fits and (below[2:] or holds_entries(below))))):
        return False
    first = ["", *first] if all(len(row) == len(first) + 1 for row in below) else first
    least = 0 if holds_entries(below) else len(below)
    columns = [
        (cell, [row[i] for row in below if i < len(row) and row[i] and row[i] not in UNKNOWN])
        for i, cell in enumerate(first[:_SEARCHED_CELLS])
        if cell and cell not in UNKNOWN and cell not in PADDING
    ]
    # The few cells at the end of long baskets may happen to be numbers.
    if any(_is_word_above_values(c, cells) for c, cells in columns if 2 * len(cells) >= least):
        return True
    if not is_regular(below):
        return False
    is_new = {cell for _, column in columns for cell in column}.isdisjoint(first)
    if _has_role(first) and is_new and _are_apart(below):
        return True
    return delimiter != " " and not is_padded([first, *below]) and _stands_out(columns, below)


def may_be_a_pin(row: list[str]) -> bool:
    """Whether a row could be a hyperedge, a vertex, and perhaps γ and κ."""
    return 2 <= len(row) <= 4 and all(map(is_number, row[2:]))


def _is_row_of_matrix(first: list[str], below: list[list[str]]) -> bool:
    """Whether a matrix starts without a header. Distinct numbers, such as years, may be one."""
    named = [i for i, cell in enumerate(first) if not (_is_entry(cell) or not cell)]
    entries = [cell for i, cell in enumerate(first) if i not in named]
    if not first[0]:
        return any(not row[0] for row in below) and not named
    if not named:
        return not below or len(below[0]) != len(first) + 1
    is_plain = len(set(entries)) < len(entries) or "0" in entries or named != [0]
    return len(named) == 1 and is_plain and not words.is_corner(first[named[0]])


def _is_word_above_values(cell: str, column: list[str]) -> bool:
    if not column or _is_entry(cell) or is_time(cell) or re.match(r"[\d.+-]|.*[;|]", cell):
        return False
    odd = sum(not (_is_entry(x) or is_time(x)) for x in column)
    return odd <= len(column) // _CELLS_PER_TYPO


def _stands_out(columns: list[tuple[str, list[str]]], below: list[list[str]]) -> bool:
    """Whether a row of words is unlike the rows below it, in which none of them comes again."""
    uses = Counter(cell for row in below for cell in row[:_SEARCHED_CELLS] if cell)
    again = sum(cell in column for cell, column in columns)
    numbers = sum(is_quantity(cell) for cell, _ in columns)
    if not columns or again + numbers > len(columns) // 4:
        return False
    for cell, column in columns:
        lists = [x for x in column if re.search("[;|,]", x)]
        if 2 * len(lists) > len(column) and not re.search("[;|,]", cell):
            return not any(cell in re.split(r"\s*[;|,]\s*", x) for x in lists)
    if any(cell in uses for cell, _ in columns) and len(columns) < _ENOUGH_ROWS:
        return False
    # Names such as P04637 have digits throughout. So has the first row if it is one of them.
    coded = [cell for cell, column in columns if column and all(map(_has_digit, column))]
    if coded and len(below) > 1:
        return not all(map(_has_digit, coded)) or all(words.ENDS.fullmatch(c) for c in coded)
    # Where names move between columns, as in a graph's edges, the first row may be one too.
    are_sets = 2 * sum(len(set(filter(None, r))) < sum(map(bool, r)) for r in below) <= len(below)
    ends = all(words.ENDS.fullmatch(cell) for cell, _ in columns[:2])
    apart = _are_apart(below) or not are_sets or ends
    wordy = all(re.match(r"[^\W\d]|#", cell) for cell, _ in columns[:2])
    return wordy and apart and len(uses) < _MOSTLY_DISTINCT * uses.total()


def _are_apart(rows: list[list[str]]) -> bool:
    left, right = ({row[i] for row in rows if row[1:]} - {""} for i in (0, 1))
    return left.isdisjoint(right)


def _has_digit(cell: str) -> bool:
    return any(map(str.isdecimal, cell))


def heads_baskets(first: list[str], below: list[list[str]]) -> bool:
    """Whether a row numbers the places in a basket, or is a heading above rows of many lengths."""
    later, cells = {cell for row in below for cell in row}, [cell for cell in first if cell]
    ragged = len({sum(map(bool, row)) for row in below}) > 1
    if (
        ragged
        and later.isdisjoint(cells)
        and all(words.BASKETS.fullmatch(words.key(c)) for c in cells)
    ):
        return True
    parts = [re.fullmatch(r"(\D*)(\d{1,6})", cell) for cell in first[1:] if cell]
    if not below or len(parts) < (2 if first[0] else 1) or len(first) < max(map(len, below)):
        return False
    stems, numbers = {p[1] for p in parts if p}, [int(p[2]) for p in parts if p]
    if len(stems) != 1 or numbers[0] > 2 or numbers != [numbers[0] + i for i in range(len(parts))]:
        return False
    stem = stems.pop()
    # Capitals before a number make a symbol, such as the gene CDK2, unless all rows are padded.
    if len(stem) > 1 and stem.isalpha() and stem.isupper() and min(map(len, below)) < len(first):
        return False
    alike = re.compile(re.escape(stem) + r"\d+")
    others = (cell for row in below for cell in (row if stem else row[1:]))
    return not first[0] or not any(map(alike.fullmatch, others))
