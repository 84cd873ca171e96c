"""Delimited text, as spreadsheets read and write it."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from importlib.util import find_spec, module_from_spec
from itertools import islice
from typing import Any, NamedTuple

from hgviz.formats.text import HEAD_LINES, as_text, encode
from hgviz.formats.weights import is_number
from hgviz.model.errors import MAX_FILE_BYTES, InputError

# A spreadsheet runs such a cell as a formula. Apostrophes count too, so the guard can be undone.
_FORMULA = re.compile(r"'*[=+\-@\t\r]")
_DECLARED = re.compile(r'"?sep=(.)"?[,;\t]*(?=[\r\n])', re.IGNORECASE)
_RULE = re.compile(r"(?<![^\r\n])[ |:+]*+[-=]{3}[-=|:+ ]*+(?![^\r\n])")
_FRAME = re.compile(r"(?<![^\r\n]) *+\||\| *+(?![^\r\n])")
_STRAY = re.compile(r'(?<![^\t\r\n])"(?!(?:[^"\t]++|"")*+" *(?:[\t\r\n]|$))')
_COMMENT_MARKS = ("# ", "% ", "%")
_HEAD = re.compile(rf"(?:\s*+[^\r\n]++){{0,{HEAD_LINES}}}")
_HEAD_CHARACTERS = 1_000_000  # bounds `Sheet.head` where rows are very long
_ROW_CHARACTERS = 800  # allowed for each row of a sample, so that a large file is not copied whole


def _own_csv_module() -> Any:
    """A second instance of the module behind `csv`, which takes cells as long as a whole file.

    Its limit on a cell is a setting of the module. Raising that of `csv` itself, even for a
    moment, would raise it for every other thread and library in the process.
    """
    spec: Any = find_spec("_csv")
    module = module_from_spec(spec)
    spec.loader.exec_module(module)
    module.field_size_limit(MAX_FILE_BYTES)
    return module


_OWN_CSV = _own_csv_module()


class Row(NamedTuple):
    line: int  # where the row starts
    cells: list[str]


@dataclass(frozen=True)
class Sheet:
    """A text, taken as cells with a given delimiter between them."""

    text: str
    name: str
    delimiter: str

    def rows(self, below: int = 0) -> Iterator[Row]:
        """The rows that are not blank and start below a given line."""
        return self._parse(self.text, below, strict=True)

    @cached_property
    def head(self) -> list[Row]:
        """The first rows, to tell the layout by. Faults are left for `rows` to report."""
        found = _HEAD.match(self.text, 0, _HEAD_CHARACTERS)
        sample = found[0] if found else ""
        rows = list(self._parse(sample, 0, strict=False))
        return rows[:-1] if len(sample) == _HEAD_CHARACTERS and len(rows) > 1 else rows

    def sample(self, most: int) -> list[Row]:
        """More of the first rows than `head`."""
        text = self.text[: max(_ROW_CHARACTERS * most, _HEAD_CHARACTERS // 8)]
        rows = list(islice(self._parse(text, 0, strict=False), most))
        return (rows if len(text) == len(self.text) else rows[:-1]) if len(rows) > 2 else self.head

    @cached_property
    def quotes_are_text(self) -> bool:
        """As in Web of Science's tables: a quote starts a cell but does not end it, and yet every
        line has its tabs."""
        if self.delimiter != "\t" or '"' not in self.text or not _STRAY.search(self.text):
            return False
        tabs = [line.count("\t") for line in io.StringIO(self.text, None) if line.strip()]
        if not 0 < tabs[0] <= min(tabs) <= max(tabs) <= tabs[0] + 1:
            return False
        try:
            rows = _OWN_CSV.reader(
                io.StringIO(self._unpadded(self.text), ""), delimiter="\t", strict=True
            )
            return sum(1 for row in rows if "".join(row).strip()) < len(tabs) - 1
        except _OWN_CSV.Error:
            return True

    @cached_property
    def regularity(self) -> float:
        """From 0 to 2: the share of rows that are split at all, and of those split alike."""
        widths = [len(row.cells) for row in self.head if row.cells[0][:2] not in _COMMENT_MARKS]
        split = Counter(width for width in widths if width > 1)
        return (split.total() + max(split.values())) / len(widths) if split else 0

    def _parse(self, text: str, below: int, strict: bool) -> Iterator[Row]:
        lines = io.StringIO(self._unpadded(text), newline="")
        quoting: Any = csv.QUOTE_NONE if self.quotes_are_text else csv.QUOTE_MINIMAL
        reader = _OWN_CSV.reader(
            lines, delimiter=self.delimiter, skipinitialspace=True, strict=strict, quoting=quoting
        )
        while True:
            line = reader.line_num + 1
            try:
                cells = [clean(cell) for cell in next(reader)]
            except StopIteration:
                return
            except _OWN_CSV.Error:
                if line <= below:
                    continue
                raise InputError(
                    f"{self.name}, line {line}: a quote is not closed, or text follows it. "
                    'Put the whole cell in quotes, and write a quote inside it as "".'
                ) from None
            if line > below and any(cells):
                yield Row(line, cells)

    def _unpadded(self, text: str) -> str:
        """Without a printed table's frame, and the blanks that the csv module does not expect."""
        if self.delimiter in " |" and (unruled := _RULE.sub("", text)) != text:
            text = _FRAME.sub("", unruled)
        if self.delimiter == " ":
            return re.sub(r"(?<! ) ++(?![^\r\n])", "", text.replace("\t", " "))
        if '"' not in text:
            return text
        gap = " \xa0\t".replace(self.delimiter, "")
        if not any(f'"{blank}' in text or f'{blank}"' in text for blank in gap):
            return text
        cell = rf'(?<![^{re.escape(self.delimiter)}\r\n])[{gap}]*+("(?:[^"]++|"")*+")[{gap}]*'
        return re.sub(cell, r"\1", text)


def sheets(text: str, name: str) -> list[Sheet]:
    """The ways to split a text, likeliest first. Spaces come last, unless nothing else splits."""
    if declared := _DECLARED.match(text):
        if declared[1] == '"':
            raise InputError(f"{name}, line 1: a quote cannot separate cells. Use sep=; instead.")
        return [Sheet(text[declared.end() :], name, declared[1])]
    if re.match(r"(?:\w+(?:::[^\t\r\n:]+)+(?:\r?\n|$)){2}", text):  # as in MovieLens
        return [Sheet(text.replace("::", "\t"), name, "\t")]
    found = [Sheet(text, name, delimiter) for delimiter in "\t;,|"]
    found.sort(key=lambda sheet: -sheet.regularity)
    found.insert(len(found) if found[0].regularity >= 1 else 0, Sheet(text, name, " "))
    return found


def read_rows(data: bytes | str, name: str) -> list[Row]:
    """The trimmed rows of a delimited file, as (line, cells). Blank rows are left out.

    >>> read_rows('text; label\\n\\n"two\\nlines"; 1', "pasted text")
    [Row(line=1, cells=['text', 'label']), Row(line=3, cells=['two\\nlines', '1'])]
    """
    found = sheets(as_text(data, name)[0], name)
    # Prose is full of spaces and commas, so the delimiter must split the first row, if any does.
    found.sort(key=lambda s: (s.delimiter == " ", not s.head or len(s.head[0].cells) < 2))
    return list(found[0].rows())


def to_csv(rows: Iterable[Sequence[object]], delimiter: str = ",") -> bytes:
    """Rows as CSV in which no text can run as a formula.

    >>> to_csv([["=1+1", -0.1, None, "a,b"]])
    b'\\'=1+1,-0.1,,"a,b"\\r\\n'
    """
    out = io.StringIO()
    guarded = ([guard(cell) if isinstance(cell, str) else cell for cell in row] for row in rows)
    csv.writer(out, delimiter=delimiter).writerows(guarded)
    text = out.getvalue()
    # Without a byte-order mark, Excel takes UTF-8 for the local code page.
    return encode(text if text.isascii() else "\ufeff" + text)


def guard(text: str) -> str:
    return "'" + text if _FORMULA.match(text) else text


def clean(cell: str) -> str:
    """A cell without the blanks around it and without the guard."""
    cell = cell.strip()
    return cell[1:] if cell[:1] == "'" and _FORMULA.match(cell) else cell


def round_trip(name: str) -> str:
    """What is left of a name after writing and reading."""
    return clean(guard(name)).replace("\n\ufeff", "\n")


def is_comment(cells: list[str], width: int) -> bool:
    """Whether a row is a remark, and not one about a name such as `#metoo`."""
    if not cells[0].startswith("#"):
        return False
    has_weight = len(cells) == width and any(map(is_number, cells[1:]))
    return not any(cells[1:]) or (cells[0][:2].strip() == "#" and not has_weight)


def fitted(row: Row, width: int, sheet: Sheet) -> list[str]:
    """A row's cells, as many as the header has."""
    if any(row.cells[width:]):
        raise InputError(
            f"{sheet.name}, line {row.line}: the row has {len(row.cells)} cells, but the header "
            f'has {width}. Put quotes around a name or number that holds "{sheet.delimiter}".'
        )
    return row.cells[:width] + [""] * (width - len(row.cells))
