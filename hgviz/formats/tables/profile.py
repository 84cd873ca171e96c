"""What each column holds, judged once and by the values in the table's first rows."""

import re
from collections import Counter
from dataclasses import dataclass
from enum import Enum, auto
from functools import cached_property

from hgviz.formats.cells.spreadsheet import is_comment
from hgviz.formats.tables import words
from hgviz.formats.tables.header import Layout, is_regular
from hgviz.formats.tables.rows import grid_of
from hgviz.formats.tables.values import (
    NO,
    UNKNOWN,
    YES,
    ErrorText,
    ListText,
    is_off,
    is_time,
    members_of,
    separator,
)
from hgviz.formats.text import HEAD_LINES
from hgviz.formats.weights import is_number

_MOST_ROWS = 5000  # enough for names to recur in most tables
_MOST_CELLS = 250_000  # of a wide table's sample
_MOSTLY = 0.8
_ROAMING_SHARE = 0.1  # of the names that lead a list should also turn up later in one
_FEW_CELLS = 5  # Among so few, members may keep their places by chance.
_LIST_SHARE = 0.1  # of a column's cells must list several members. The others may have just one.
_LONGEST_NAME = 7  # words. A longer piece of text is a sentence, or part of one.
_YEARS = 1800, 2100
_CLAUSE = re.compile(r"(?i)(and|or|but|which|who|with|including|etc|e\.g|i\.e)\b")


class Kind(Enum):
    BLANK = auto()
    TICKS = auto()  # 0 and 1, yes and no, or one label among blanks
    TIMES = auto()
    NUMBERS = auto()
    LISTS = auto()
    PROSE = auto()
    NAMES = auto()  # ids if they do not recur, and categories if they do


@dataclass(frozen=True, eq=False)
class Column:
    at: int
    header: str
    cells: list[str]

    @cached_property
    def uses(self) -> Counter[str]:
        """How often each value comes, if it is known."""
        found = Counter(self.cells)
        for cell in [c for c in found if not c or c in UNKNOWN or isinstance(c, ErrorText)]:
            del found[cell]
        return found

    @cached_property
    def kind(self) -> Kind:
        values = self.uses.keys()
        if not values:
            return Kind.BLANK
        if any(isinstance(cell, ListText) for cell in values):
            return Kind.LISTS
        if self.tick_style:
            return Kind.TICKS
        if all(map(is_time, values)):
            return Kind.TIMES
        if all(map(is_number, values)) and not self._lists_numbers:
            return Kind.NUMBERS
        if self.list_quality > 0:
            return Kind.LISTS
        long = sum(cell.count(" ") >= 2 * _LONGEST_NAME for cell in values)
        return Kind.PROSE if 2 * long > len(values) else Kind.NAMES

    @property
    def _lists_numbers(self) -> bool:
        """Whether "101,205,310" is a list. With thousands separators, the lengths vary less."""
        return len({cell.count(",") for cell in self.uses}) > 2 and self.recurrence_of_members > 0.9

    @cached_property
    def tick_style(self) -> str:
        """How ticks are written, or "" if these are none."""
        if not 0 < len(self.uses) <= 4:
            return ""
        ticks = {cell for cell in self.uses if not is_off(cell)}
        if ticks <= {"1", "1.0"} and all(map(is_number, self.uses)):
            return "digits"
        if all(cell.lower() in YES for cell in ticks) and (
            ticks or NO & {*map(str.lower, self.uses)}
        ):
            return "words"
        has_gaps = "" in self.cells or "0" in self.uses
        return "label" if len(ticks) == 1 and has_gaps and not is_number(*ticks) else ""

    @property
    def is_entries(self) -> bool:
        """Whether it could be a column of a matrix."""
        return self.kind in (Kind.BLANK, Kind.TICKS, Kind.NUMBERS)

    @cached_property
    def off_share(self) -> float:
        """The share of cells that say "no member"."""
        on = sum(n for cell, n in self.uses.items() if not is_off(cell))
        return 1 - on / max(len(self.cells), 1)

    @cached_property
    def recurrence(self) -> float:
        """The share of cells whose value another cell has too."""
        return sum(n for n in self.uses.values() if n > 1) / max(self.uses.total(), 1)

    @property
    def is_unique(self) -> bool:
        return len(self.uses) == len(self.cells)

    @property
    def names_rows(self) -> bool:
        """Whether nearly every row has a value of its own, which is no measurement."""
        is_name = self.kind in (Kind.NAMES, Kind.PROSE, Kind.LISTS) or self.is_whole
        is_typed = any(isinstance(cell, ListText) for cell in self.uses)
        return is_name and not is_typed and len(self.uses) > _MOSTLY * len(self.cells)

    @cached_property
    def is_whole(self) -> bool:
        """pandas writes 7.0 in a column of whole numbers that has a blank."""
        return bool(self.uses) and all(cell.removesuffix(".0").isdecimal() for cell in self.uses)

    @cached_property
    def is_serial(self) -> bool:
        """Whether it numbers the rows, as pandas and R do."""
        if not (self.is_unique and self.is_whole and len(self.cells) > 1):
            return False
        numbers = list(range(len(self.cells) + 1))
        return list(map(float, self.cells)) in (numbers[1:], numbers[:-1])

    @property
    def is_years(self) -> bool:
        return self.is_whole and all(_YEARS[0] <= float(cell) < _YEARS[1] for cell in self.uses)

    @property
    def is_signed(self) -> bool:
        return self.kind is Kind.NUMBERS and any(cell[0] in "-−" for cell in self.uses)

    @cached_property
    def lists(self) -> list[list[str]]:
        """The members of each distinct cell."""
        mark = separator(self.uses)
        return [members_of(cell, mark) for cell in self.uses]

    @cached_property
    def members(self) -> Counter[str]:
        return Counter(member for members in self.lists for member in members)

    @property
    def recurrence_of_members(self) -> float:
        return sum(n for n in self.members.values() if n > 1) / max(self.members.total(), 1)

    @cached_property
    def list_quality(self) -> float:
        """From 0 to 1: how much the cells look like lists, and not like text with commas."""
        sizes = [len(members) for members in self.lists]
        several = sum(size > 1 for size in sizes) / max(len(sizes), 1)
        if several < _LIST_SHARE or len(sizes) < 2:
            return 0
        first = next(iter(self.uses))
        is_marked = first[0] in "[{" or separator(self.uses) not in (",", " ")
        names = sum(map(_is_name, self.members)) / len(self.members)
        recurrence = self.recurrence_of_members
        if not is_marked and (names < _MOSTLY or not recurrence):
            return 0
        # "Quill, Ada" and "Austin, TX" have two parts each, and what comes second never leads.
        firsts = {members[0] for members in self.lists if len(members) > 1}
        later = {member for members in self.lists for member in members[1:]}
        is_fixed = not is_marked and (max(sizes) <= 3 or len(set(sizes)) == 1)
        is_fixed = is_fixed and _ROAMING_SHARE * len(firsts) >= len(firsts & later)
        if is_fixed and (len(sizes) > _FEW_CELLS or set(sizes) == {2}):
            return 0
        return float(
            names**2 * several**0.25 * (0.6 + 0.4 * recurrence) * (1 if is_marked else 0.9)
        )


def _is_name(piece: str) -> bool:
    """Whether a piece of a cell is a whole name, and not part of a sentence or of a number."""
    is_closed = piece.count("(") == piece.count(")")
    is_cut_number = re.match(r"0\d\d\b|\d{3}\b.*\d$|[$€£]\d+$", piece)
    is_short = piece.count(" ") < _LONGEST_NAME
    return is_closed and is_short and not is_cut_number and not _CLAUSE.match(piece + " ")


@dataclass(frozen=True, eq=False)
class Profile:
    layout: Layout

    @cached_property
    def _sample(self) -> list[list[str]]:
        layout = self.layout
        most = min(_MOST_ROWS, _MOST_CELLS // max(layout.width, 1))
        if most <= HEAD_LINES:
            return layout.below
        rows = (row.cells for row in layout.table.sample(most) if row.line > layout.start)
        return [r for r in rows if r != layout.header and not is_comment(r, layout.width)]

    @property
    def rows(self) -> int:
        return len(self._sample)

    @property
    def is_cut_off(self) -> bool:
        """Whether the table may go on, so that names have not come round again yet."""
        return self.rows > 0.98 * min(_MOST_ROWS, _MOST_CELLS // max(self.layout.width, 1))

    @cached_property
    def is_regular(self) -> bool:
        return is_regular(self.layout.below)

    @cached_property
    def columns(self) -> list[Column]:
        width, rows = self.layout.width, self._sample
        if width * len(rows) > 10 * sum(map(len, rows)):  # A long row among short ones.
            rows = rows[: max(_MOST_CELLS // width, 2)]
        full = (row[:width] + [""] * (width - len(row)) for row in rows)
        cells = list(map(list, zip(*full, strict=True))) or [[] for _ in range(width)]
        header = self.layout.header or [""] * width
        return [Column(i, header[i], cells[i]) for i in range(width)]

    @cached_property
    def index(self) -> tuple[int, ...]:
        """The columns that the file itself marks as labels of its rows."""
        return grid.index if (grid := grid_of(self.layout.table)) else ()

    @cached_property
    def row_names(self) -> Column | None:
        """The column that best names the rows."""
        return min(
            (c for c in self.columns if c.names_rows or c.at in self.index),
            key=lambda c: (
                words.role(c.header) not in ("edge", "vertex"),
                words.key(c.header) not in words.TITLES,
                c.kind in (Kind.PROSE, Kind.LISTS) or "://" in "".join(c.cells[:1]),
                c.is_whole and c.at > 0,
                not c.is_unique,
                c.is_serial,
            ),
            default=None,
        )
