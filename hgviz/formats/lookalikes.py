"""Almost any text splits into a hyperedge a line. These checks ask for evidence."""

import re
from collections.abc import Sequence

from hgviz.formats import hmetis
from hgviz.formats.cells.guessing import Grid, is_time
from hgviz.formats.cells.spreadsheet import Sheet
from hgviz.formats.matrix import MIN_ZERO_SHARE
from hgviz.formats.options import Ambiguity, AmbiguousFileError, Reading
from hgviz.formats.reading import Source
from hgviz.formats.text import HEAD_LINES, count_lines
from hgviz.formats.weights import is_number
from hgviz.model.errors import InputError

_FOREIGN = {
    r"<[?!a-zA-Z]": "XML or HTML",
    r"\{\\rtf": "rich text",
    r"(strict )?(di)?graph\b.*\{": "a Graphviz graph",
    r"version https://git-lfs": "a Git LFS pointer, not the file behind it",
    r"(c( .*)?\n)*+p\s+w?cnf\s+\d": "a DIMACS formula for a SAT solver",
    r"(c( .*)?\n)*+p\s+(max|min|sp|edge|col|tw|td|ds|asn)\s+\d+\s+\d": "a DIMACS graph",
    r"(?i)(%.*\n)*+@(relation|article|book|inproceedings|misc)\b": "ARFF or BibTeX",
    r"(?i)dl\s+n[rcm]?\s*=": "a UCINET network",
    r"(TY  - |FN (Clarivate|Thomson)|PMID- )": "a list of references. Export it as a table",
    r">\S.*\n[A-Za-z*-]{10}": "FASTA sequences",
    r"#!/|(#.*\n)*+(import [\w.]+( as \w+)?\n|from \S+ import |library\(|#include)": "program code",
    r"\\(documentclass|begin)\b": "LaTeX",
    r"([#;].*\n)*+\[[\w. -]+\]\n\w[\w.-]* *=": "a file of settings",
}
_FOREIGN_EXTENSIONS = (
    ".py",
    ".r",
    ".m",
    ".jl",
    ".sh",
    ".js",
    ".cpp",
    ".sql",
    ".log",
    ".toml",
    ".ini",
    ".md",
)
_STOP_WORDS = re.compile(
    r"(?i)\b(the|of|and|to|is|in|are|for|this|that|with|it|be|was|from|each"
    r"|or|an|any|as|by|on|not)\b"
)
# Prose has a sentence's worth of words, full stops, and more stop words than names would have.
_PROSE_WORDS, _LONGEST_SENTENCE, _STOP_WORD_SHARE = 6, 150, 0.15
_TABLE_REGULARITY = 1.9  # of 2: nearly every row splits alike, so it is a table with prose in cells
_REGULAR_SHARE = 0.9  # of a table's rows have one length, which allows for a few ragged ones


def check_foreign(source: Source) -> None:
    """Refuse text in a format that hgviz does not read."""
    for pattern, kind in _FOREIGN.items():
        if re.match(pattern, "\n".join([*source.head, ""])):
            raise InputError(
                f"{source.name} seems to be {kind}. hgviz reads no hypergraph from it."
            )


def check_lookalikes(source: Source, sheet: Sheet, has_lead: bool = False) -> list[str]:
    """Refuse a text that is more likely something else, and warn of one that may be."""
    name = source.name
    rows = [row.cells for row in sheet.head if row.cells[0][:1] not in ("#", "%")]
    _check_words(source)
    # A colon marks a hyperedge's name, unless it is in a time of day.
    marked = sum(bool(re.search(r"=|(?<!\d\d):|:(?!\d\d)", " ".join(row[:2]))) for row in rows)
    grid = Grid(sheet)
    body = [row.cells for row in grid.body[:HEAD_LINES]]
    alike = sum(len(row) == len(body[0]) > 1 for row in body)
    regular = len(body) > 1 and alike / len(body) >= _REGULAR_SHARE
    if not rows or 2 * marked > len(rows) or (marked and not (regular and grid.header)):
        return []
    if len(rows) > 1 and not any(any(row[1:]) for row in rows):
        raise InputError(
            f"{name} has one item on each line, like a list of labels. A hyperedge needs members."
        )
    as_lines = Reading("lines" if sheet.delimiter == " " else "baskets")
    padded = regular and _is_padded([row[1:] if has_lead else row for row in body])
    if regular and not padded and (warnings := _check_grid(grid, body, as_lines)):
        return _check_first_line(source, rows, as_lines) + warnings
    if (
        not has_lead
        and len(rows) > 2
        and all(any(map(is_time, row)) for row in rows)
        and not all(map(is_time, rows[0]))
    ):
        raise AmbiguousFileError(
            f"{name} has a time on every line, like a log. A time is no member."
        )
    return _check_first_line(source, rows, as_lines) or _check_cells(name, rows)


def _check_words(source: Source) -> None:
    text = " ".join(line for line in source.head if line[0] not in "#%")
    words, stops = len(text.split()), len(re.findall(r"[A-Za-z)]{3}[.!?](\s|$)", text))
    has_sentences = words >= _PROSE_WORDS and stops > words / _LONGEST_SENTENCE
    if has_sentences and len(_STOP_WORDS.findall(text)) > _STOP_WORD_SHARE * words:
        grid = Grid(source.sheets[0])
        if not (grid.header and grid.sheet.regularity > _TABLE_REGULARITY):
            raise InputError(
                f"{source.name} seems to be prose, such as a README, and no hypergraph."
            )
    if source.has_extension(_FOREIGN_EXTENSIONS):
        raise InputError(f"{source.name} seems to be code, settings or notes, and no hypergraph.")


def _is_padded(rows: list[list[str]]) -> bool:
    """Whether blanks fill short rows, and names turn up in several columns, as in baskets."""
    filled = _filled(rows)
    at_ends = all(row[: len(cells)] == cells for row, cells in zip(rows, filled, strict=True))
    firsts = {row[0] for row in filled}
    roam = any(cell in firsts for row in filled for cell in row[1:]) or len(filled) < 5
    words = not any(is_number(cell) for row in filled for cell in row)
    return at_ends and len(set(map(len, filled))) > 1 and roam and words


def _check_grid(grid: Grid, rows: list[list[str]], as_lines: Reading) -> list[str]:
    """Rows of one length may be a table, a matrix, or hyperedges of one size."""
    name, columns = grid.sheet.name, [column[:HEAD_LINES] for column in grid.columns]
    unknown = f"{name} has no header that hgviz knows"
    if grid.header:
        raise grid.refusal(f"{unknown}: no column is named for the edge or the vertex.")
    if any(column[0] and all(map(is_time, column)) for column in columns) and not all(
        map(is_time, rows[0])
    ):
        leads = all(map(is_time, columns[0])) and len(set(map(is_number, rows[0][1:]))) == 1
        others = [Reading("baskets")] if leads else []
        raise grid.refusal(f"{unknown}, and a column of times.", *others)
    if _has_weights(rows, columns):
        cause = f"{unknown}, and its numbers may be weights or vertices."
        cells = [cell for row in rows for cell in row]
        if sum(cell in ("0", "0.0", "") for cell in cells) > MIN_ZERO_SHARE * len(cells):
            raise AmbiguousFileError(cause, [Reading("matrix"), *grid.readings()])
        others = [as_lines] if all(map(str.isdecimal, cells)) else []
        raise grid.refusal(cause, *others)
    own, integers = _has_own_columns(columns), all(map(is_number, rows[0]))
    if not own and not (len(rows) > 2 and (integers or len(columns) == 2)):
        return []
    pins = grid.readings() or [Reading(columns={"edge": 1 - i, "vertex": i}) for i in (0, 1)]
    cause = f"{name} looks like a table of pins without a header that hgviz knows."
    if own and len(rows) > 2 and grid.sheet.delimiter != " " and not integers:
        raise AmbiguousFileError(cause, [*pins, as_lines])
    if own:
        return [Ambiguity(f"{cause} Each line was read as a hyperedge.", [*pins, as_lines])]
    cause = f"{name}: each line was read as a hyperedge, but it could be a row of a table of pins."
    return [Ambiguity(cause, [as_lines, *pins])]


def _check_first_line(source: Source, rows: list[list[str]], as_lines: Reading) -> list[str]:
    """It may count what follows, or be a title."""
    first, name = _filled(rows)[0], source.name
    below = {cell for row in rows[1:] for cell in row if cell}
    if len(rows) < 2 or not all(map(str.isdecimal, below)):
        return []
    if not any(map(is_number, first)) and len(rows) > 3:
        raise InputError(
            f"{name} has words on its first line, and only numbers below. Put a # before a title."
        )
    lines = str(count_lines(source.text.strip()) - sum(line[0] in "#%" for line in source.head))
    bounded = any(
        cell.isdecimal() and _size(cell) >= max(map(_size, below), default=(0, ""))
        for cell in first
    )
    if len(first) <= 4 and lines in first and bounded and len(rows) > 10:
        raise InputError(
            f"{name}: the first line seems to count the {lines} that follow, in a format that "
            "hgviz does not read, such as a METIS graph. If the others are hyperedges, add a #."
        )
    if hmetis.resembles(source):
        cause = f"{name}: the first line was read as a hyperedge, but it may hold counts."
        return [Ambiguity(cause, [as_lines, Reading("hmetis")])]
    return []


def _size(digits: str) -> tuple[int, str]:
    return len(digits), digits


def _check_cells(name: str, rows: list[list[str]]) -> list[str]:
    cells = [cell for row in _filled(rows) for cell in row]
    fractions = sum(bool(re.fullmatch(r"-?\d*\.\d+([eE].*)?|-\d+", cell)) for cell in cells)
    if len(rows) > 2 and fractions > len(cells) / 2:
        raise InputError(
            f"{name} holds mostly fractions or negative numbers, not lists of members."
        )
    if any(re.fullmatch(r"\d*\.\d+", cell) for cell in cells):
        return [f"{name}: numbers with a point were read as vertices. Write a weight as a=1.5."]
    if len(rows) > 1 and all(re.match(r"(?i)(e|h|edge|hyperedge)_?\d+$", row[0]) for row in rows):
        return [f"{name}: each first word was read as a vertex. Put : after a hyperedge's name."]
    if len(rows) > 5 and len(set(cells)) == len(cells):
        return [
            f"{name}: each line was read as a hyperedge, but no two of the first share a member."
        ]
    return []


def _has_weights(rows: list[list[str]], columns: list[list[str]]) -> bool:
    """Whether a grid has a column of numbers beside names, or numbers that make poor names."""
    numeric = [all(map(is_number, cells)) for cells in _filled(columns) if cells]
    if not any(numeric):
        return False
    if not all(numeric):
        return numeric[-1] or len(numeric) > 2
    cells = [cell for row in rows for cell in row if is_number(cell)]
    repeats = sum(len(set(r)) < len(r) for r in _filled(rows))
    return not all(map(str.isdecimal, cells)) or repeats > 1 or set(cells) <= {"0", "1"}


def _filled(rows: Sequence[Sequence[str]]) -> list[list[str]]:
    return [[cell for cell in row if cell] for row in rows]


def _has_own_columns(columns: list[list[str]]) -> bool:
    """Whether the first two columns repeat themselves like a table's, and not each other."""
    first, second = _filled(columns[:2])
    if all(map(is_number, first + second)):
        return len(columns) <= 4 and len(first) > 3 and len(set(first)) <= len(first) / 2
    repeats = len(set(first)) < len(first) or len(set(second)) < len(second)
    return repeats and set(first).isdisjoint(second)
