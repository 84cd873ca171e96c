"""Which columns of a table could be the hyperedges and the vertices, judged by their content."""

import re
from collections import Counter
from dataclasses import dataclass
from functools import cached_property
from itertools import takewhile

from hgviz.formats.cells import headers
from hgviz.formats.cells.spreadsheet import Row, Sheet
from hgviz.formats.options import AmbiguousFileError, Reading
from hgviz.formats.text import HEAD_LINES
from hgviz.formats.weights import is_number

_SAMPLE = 5000  # rows: enough for names to recur in most tables
_FULL_SAMPLE = _SAMPLE - 50  # rows of a sample that was cut off, less its titles and comments
_MAX_COLUMNS = 200  # that are considered, which bounds the work on a wide matrix
_MOSTLY_DISTINCT = 0.8  # Above this share of distinct cells, names count as not recurring.
_LIST_SHARE = 0.3  # of a column's cells must list several members. The others may have just one.
MAX_TITLE_ROWS = 10  # Titles above a table take a few rows. More of them are the data itself.
_TIME = re.compile(
    r"1\d{9}(\d{3})?(\.\d+)?"
    r"|\d{4}[-/]\d\d[-/]\d\d.*|\d\d?[./-]\d\d?[./-]\d{4}.*|\d\d?:\d\d.*"
)
_QUOTED = re.compile("'([^']*)'|\"([^\"]*)\"")
_ENDS = re.compile(r"(?i)from|to|source|target|src|dst|[a-z]{4,}([ _]?[12]|[ _][ab])")
_PEOPLE = re.compile("user|student|pupil|author|actor|director|player|customer|gene|name|word|^au$")
_MEASURES = re.compile("rating|score|count|hours|weight|amount|quantity|year|time|date|rank|fold")


def is_time(cell: str) -> bool:
    return bool(_TIME.fullmatch(cell))


def separator(cells: list[str]) -> str:
    """What parts the members that a column lists."""
    text = "".join(cells)
    return next((mark for mark in ";|" if mark in text), ",")


def listed(cell: str, mark: str) -> list[str]:
    """The members in a cell, which may be a list as Python prints it."""
    if cell == "[No author name available]":  # Scopus's blank
        return []
    if re.fullmatch(r"\[.*\]|\{.*\}", cell, re.DOTALL):
        quoted = _QUOTED.findall(cell) if cell[1] in "'\"" else []
        names = [a or b for a, b in quoted] or cell[1:-1].split(mark)
    else:
        names = cell.split(mark)
    return list(dict.fromkeys(filter(None, map(str.strip, names))))


@dataclass(frozen=True)
class Grid:
    """The first rows of a sheet, with or without a header."""

    sheet: Sheet
    known_header: Row | None = None
    size: int = _SAMPLE  # rows; fewer will do to find the header

    @cached_property
    def _rows(self) -> list[Row]:
        rows = [row for row in self.sheet.sample(self.size) if row.cells[0][:1] not in ("#", "%")]
        if self.known_header:
            return [self.known_header, *(r for r in rows if r.line > self.known_header.line)]
        titles = len(list(takewhile(lambda row: not any(row.cells[1:]), rows[:MAX_TITLE_ROWS])))
        return rows[titles:] if titles < len(rows) - 1 else rows

    @cached_property
    def header(self) -> Row | None:
        """The first row, if it has known words, or words above a column of numbers or lists."""
        if self.known_header or len(self._rows) < 2:
            return self.known_header
        first, *below = self._rows
        if any(map(headers.is_standard_name, first.cells[: headers.MAX_SEARCHED])):
            return first
        for i, cell in enumerate(first.cells[: headers.MAX_SEARCHED]):
            cells = [
                row.cells[i] for row in below[:HEAD_LINES] if i < len(row.cells) and row.cells[i]
            ]
            numbers = cells and all(is_number(x) or is_time(x) for x in cells)
            lists = 2 * sum(bool(re.search("[;|,]", x)) for x in cells) > len(cells)
            if (numbers or lists) and not re.search(r"^[\d.+-]|[;|,]", cell) and cell not in cells:
                return first
        # Names that never come again, above columns whose names mostly do.
        uses = Counter(cell for row in below for cell in row.cells)
        wordy = all(re.fullmatch(r"[^\W\d][\w .()-]*", cell) for cell in first.cells)
        again = len(uses) < _MOSTLY_DISTINCT * uses.total() and not any(map(uses.get, first.cells))
        # Where names move between columns, as in a graph's edges, the first row may be one too.
        left, right = ({row.cells[i] for row in below if row.cells[1:]} for i in (0, 1))
        apart = left.isdisjoint(right) or all(map(_ENDS.fullmatch, first.cells[:2]))
        return first if wordy and again and apart and self.sheet.delimiter != " " else None

    @property
    def body(self) -> list[Row]:
        return self._rows if self.header is None else self._rows[1:]

    @cached_property
    def columns(self) -> list[list[str]]:
        width = (
            len(self.header.cells)
            if self.header
            else max((len(r.cells) for r in self.body), default=0)
        )
        return [
            [r.cells[i] if i < len(r.cells) else "" for r in self.body]
            for i in range(min(width, _MAX_COLUMNS))
        ]

    def name(self, i: int) -> str | int:
        """How `columns=` names a column: by its header where that will do."""
        cells = self.header.cells if self.header else []
        return (
            cells[i]
            if cells and cells.count(cells[i]) == 1 and not cells[i].isdecimal() and cells[i]
            else i
        )

    def _key(self, i: int) -> str:
        return headers.key(self.header.cells[i]) if self.header else ""

    def readings(self) -> list[Reading]:
        """The likeliest first. In a hypergraph both hyperedges and vertices recur."""
        found = self._of_lists() or self._of_pins()
        return [Reading(columns={role: self.name(i) for role, i in at.items()}) for at in found]

    def _of_lists(self) -> list[dict[str, int]]:
        lists, titles = [], []
        for i, cells in enumerate(self.columns):
            mark = separator(cells)
            names = [name for cell in cells if not is_number(cell) for name in listed(cell, mark)]
            several = sum(mark in cell.rstrip(";") and not is_number(cell) for cell in cells)
            if (
                several > _LIST_SHARE * len(cells)
                and len(set(names)) < len(names)
                and len({*cells}) > 1
            ):
                lists.append(i)
            elif len(set(cells)) > _MOSTLY_DISTINCT * len(cells) and not any(
                map(is_time, cells[:20])
            ):
                titles.append(i)
        lists.sort(key=lambda i: not _PEOPLE.search(self._key(i)))
        titles.sort(
            key=lambda i: (self._key(i) not in ("title", "ti"), is_number(self.columns[i][0]))
        )
        return [({"edge": titles[0]} if titles else {}) | {"members": i} for i in lists[:2]]

    def _of_pins(self) -> list[dict[str, int]]:
        rows, ids, weights = len(self.body), [], []
        for i, cells in enumerate(self.columns):
            distinct, filled = set(cells), set(cells) - {""}
            if not filled or all(map(is_time, filled)):
                continue
            numbers = all(map(is_number, filled))
            whole = not numbers or all(map(str.isdecimal, filled))
            serial = numbers and len(distinct) == rows and i == 0
            if numbers and not serial and not any(cell[0] == "-" for cell in filled):
                weights.append(i)
            # In a sample of a large file, names may not have come round again yet.
            if (
                whole
                and not serial
                and (len(distinct) < rows or rows > _FULL_SAMPLE)
                and len(filled) > 1
            ):
                known = self.header and headers.role(self.header.cells[i]) in ("edge", "vertex")
                ids.append(
                    (
                        not known,
                        bool(_MEASURES.search(self._key(i))),
                        i if self.header is None else 0,
                        -len(distinct),
                        i,
                    )
                )
        named = any(not entry[0] or self._key(entry[-1]).endswith("id") for entry in ids)
        if len(ids) < 2 or (len(weights) == len(self.columns) > 6 and not named):  # measurements
            return []
        one, other = sorted(entry[-1] for entry in sorted(ids)[:2])
        roles = [headers.role(self.header.cells[i]) if self.header else None for i in (one, other)]
        people = [bool(_PEOPLE.search(self._key(i))) for i in (one, other)]
        vertex_first = (
            roles[0] == "vertex"
            or roles[1] == "edge"
            or (not any(roles) and people[0] >= people[1])
        )
        vertex, edge = (one, other) if vertex_first else (other, one)
        pairs = set(zip(self.columns[one], self.columns[other], strict=True))
        spare = [
            i
            for i in weights
            if i not in (one, other) and len(pairs) == rows and "year" not in self._key(i)
        ]
        gamma = {"gamma": spare[0]} if spare else {}
        return [{"edge": e, "vertex": v} | gamma for e, v in ((edge, vertex), (vertex, edge))]

    def refusal(self, cause: str, *others: Reading) -> AmbiguousFileError:
        """With the readings that are possible, or else with what the table seems to be."""
        if readings := [*self.readings(), *others]:
            return AmbiguousFileError(cause, readings)
        seems = (
            "a label for each item" if len(self.columns) == 2 else "records or results, one a row"
        )
        return AmbiguousFileError(
            f"{cause} It seems to hold {seems}, and no hypergraph: it has neither two columns "
            "whose names recur, nor one that lists members."
        )
