"""A hyperedge a row, with a member in each cell, as shopping baskets are kept.

Unlike `lines` it has no syntax, so a name may hold spaces, colons and brackets.
"""

import re
from dataclasses import dataclass, replace

from hgviz.formats.cells.guessing import is_time
from hgviz.formats.cells.headers import key
from hgviz.formats.cells.spreadsheet import Row, Sheet
from hgviz.formats.collecting import Collector
from hgviz.formats.lookalikes import check_lookalikes
from hgviz.formats.reading import Fit, Loaded, Source, check_counts, similar_name_warnings
from hgviz.formats.text import COMMENT_WORDS, count_words
from hgviz.formats.weights import is_number

_COMMENT = re.compile(r"#|(%|//)(\s|$)")
_SYNTAX = re.compile(
    r"""=\s*[\d.{\[(]|^[{\[(“„]|\s#|^'.*'$|\\"|\d \d+ \d|^\d+ \d+$"""
)  # of `lines`
_HEADING = re.compile(
    r"(transaction|basket|order|invoice|item|product|member|date|time)s?(id|no|list)?|t?id"
)
_PADDING = ("NA", "NaN", "nan", "None", "NULL")


@dataclass(frozen=True)
class _Layout:
    sheet: Sheet
    rows: list[list[str]]  # the first, without blanks at their ends
    header: int  # its line, or 0
    lead: str  # what the first column holds, if not members


def _layout(source: Source) -> _Layout:
    sheet = max(source.sheets, key=lambda s: s.delimiter in ",;\t" and _splits(s))
    found = [row for row in sheet.head if not _COMMENT.match(row.cells[0])]
    header = (
        found[0]
        if len(found) > 1 and (_is_header(found[0], found[1:]) or _is_heading(found[0], found[1:]))
        else None
    )
    body = found[1:] if header else found
    rows = [row.cells[:1] + [c for c in row.cells[1:] if c] for row in body]
    firsts, lead = [row[0] for row in rows], ""
    named = not any(is_number(cell) for row in rows for cell in row[1:])
    if len(rows) > 2 or header:
        if all(map(is_time, firsts)) and not any(map(is_time, rows[0][1:])):
            lead = "times"
        elif firsts == [str(len(row) - 1) for row in rows] and len(set(firsts)) > 1:
            lead = "counts"
        elif (header and not header.cells[0]) or (
            named and all(map(str.isdecimal, firsts)) and len(set(firsts)) == len(firsts)
        ):
            lead = "names"
    return _Layout(sheet, rows, header.line if header else 0, lead)


def _splits(sheet: Sheet) -> int:
    """How many rows the delimiter parts, if that is at least as many as only spaces do."""
    rows = [[c for c in row.cells if c] for row in sheet.head if not _COMMENT.match(row.cells[0])]
    parted = sum(len(row) > 1 for row in rows)
    members = {cell for row in rows if len(row) > 1 for cell in row}
    spaced = sum(len(row) == 1 and " " in row[0] and row[0] not in members for row in rows)
    return parted if parted >= spaced else 0


def _is_header(first: Row, below: list[Row]) -> bool:
    """Whether a row numbers the columns: 0, 1, 2 or Item 1, Item 2, unlike the cells below it."""
    parts = [re.fullmatch(r"(\D*)(\d{1,6})", cell) for cell in first.cells[1:] if cell]
    if (
        len(parts) < (2 if first.cells[0] else 1)
        or not all(parts)
        or len(first.cells) < max(len(r.cells) for r in below)
    ):
        return False
    stems, numbers = {p[1] for p in parts if p}, [int(p[2]) for p in parts if p]
    if (
        len(stems) > 1
        or numbers[0] > 2
        or numbers != list(range(numbers[0], numbers[0] + len(numbers)))
    ):
        return False
    alike = re.compile(re.escape(stems.pop()) + r"\d+")
    return not first.cells[0] or not any(alike.fullmatch(c) for row in below for c in row.cells[1:])


def _is_heading(first: Row, below: list[Row]) -> bool:
    """Whether a row has a header's words, above rows of different lengths in which they are not."""
    cells, later = [c for c in first.cells if c], {c for row in below for c in row.cells}
    ragged = len({sum(map(bool, row.cells)) for row in below}) > 1
    return ragged and later.isdisjoint(cells) and all(_HEADING.fullmatch(key(c)) for c in cells)


def _parted_otherwise(rows: list[list[str]]) -> bool:
    """Whether a third of the rows list other rows' members in one cell, with another separator."""
    members = {cell for row in rows if len(row) > 1 for cell in row}
    lone = (row[0] for row in rows if len(row) == 1 and row[0] not in members)
    return 3 * sum(not members.isdisjoint(re.split(r"[,;\s]+", cell)) for cell in lone) >= len(rows)


def fit(source: Source) -> Fit:
    layout = _layout(source)
    sheet, rows, cells = layout.sheet, layout.rows, [c for row in layout.rows for c in row]
    names = sum(bool(re.match(r"[^,;\t]*\D:|[^,;\t]*:(\D|\d?$|\d\D)", row[0])) for row in rows)
    # Rows that start with `name:` belong to `lines`. Of a few rows, half are evidence enough.
    mostly_named = 2 * names >= len(rows) if len(rows) < 5 else 2 * names > len(rows)
    if not rows or mostly_named or any(map(_SYNTAX.search, cells)):
        return Fit.NO
    if layout.header:
        # A matrix under numbered columns looks the same, but for its numbers.
        numbers = sum(is_number(cell) for row in rows for cell in row[1:])
        named = 2 * numbers < len(cells) - len(rows)
        return (
            Fit.BY_EXTENSION if named else Fit.POSSIBLE if not layout.lead and numbers else Fit.NO
        )
    if layout.lead and len({len(row) for row in rows}) > 1:
        return Fit.LIKELY
    mixed = sheet.delimiter == "," and any(re.search("[;\t]", cell) for cell in cells)
    mixed = mixed or _parted_otherwise(rows)
    return Fit.POSSIBLE if sheet.delimiter in ",;\t" and _splits(sheet) and not mixed else Fit.NO


def parse(source: Source) -> Loaded:
    layout, found = _layout(source), Collector(source.name)
    sheet, lead = layout.sheet, layout.lead
    check_counts(source.name, pin=count_words(sheet.text, sheet.delimiter + "\r\n") - COMMENT_WORDS)
    if source.sniffed and not layout.header:
        found.notes += check_lookalikes(source, sheet, bool(lead))
    if lead in ("times", "counts"):
        found.notes.append(f"{source.name}: the first column holds {lead}, and was left out.")
    first, *others = layout.rows or [[]]
    alone = len(first) == 1 and len(others) > 2 and not any(first[0] in row for row in others)
    if source.sniffed and alone and not layout.header:
        found.notes.append(
            f"{source.name}: line 1 was read as a hyperedge. If it is a title, add a #."
        )
    padded = {row[-1] for row in layout.rows if row[-1] in _PADDING and row[-1] in row[:-1]}
    for line, cells in sheet.rows(layout.header):
        if not _COMMENT.match(cells[0]):
            edge = cells[0] if lead == "names" else f"e{len(found.edges) + 1}"
            members = cells[1:] if lead else cells
            found.add(line, edge, [c for c in members if c and c not in padded])
    result = found.loaded("one hyperedge a row")
    return replace(
        result, warnings=(*result.warnings, *similar_name_warnings(result.hypergraph, source.name))
    )
