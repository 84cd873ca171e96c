"""OpenDocument's workbooks, in which a row or a cell can say that it is repeated.

Calamine writes out every repeat, blank ones too, before anything can be counted. It also tells of
neither errors nor merged cells. So the XML is read here.
"""

import io
import re
import zipfile
from array import array
from contextlib import suppress
from datetime import date, datetime, time
from xml.parsers import expat

from hgviz.formats.containers import check_unpacked, unzipped
from hgviz.formats.reading import Source
from hgviz.formats.tables.sheets.sheet import (
    NEVER_COMPUTED,
    Area,
    Sheet,
    Values,
    Wanted,
    error_value,
)
from hgviz.model.errors import MAX_PINS, InputError, LimitError

CONTENT = "content.xml"
# Two for each pin. Only repeats can bring a file that is within the size limit near it.
_MAX_FILLED = 2 * MAX_PINS
_CELLS = frozenset(["table:table-cell", "table:covered-table-cell"])
_VALUES = {f"office:{kind}value" for kind in ("", "string-", "boolean-", "date-", "time-")}
_SPACES = {"text:s": " ", "text:tab": "\t", "text:line-break": "\n"}
_ERROR = re.compile(r"#[A-Z/0]+[!?]|#N/A|Err:\d+")
_TIME = re.compile(r"PT(\d\d)H(\d\d)M(\d\d(?:\.\d+)?)S")

Attributes = dict[str, str]


def sheets(source: Source, wanted: Wanted) -> dict[str, Sheet | None]:
    with zipfile.ZipFile(io.BytesIO(source.raw)) as archive:
        xml = unzipped(archive, CONTENT)
    if b"office:spreadsheet" not in xml:
        raise InputError(
            f"{source.name} is an OpenDocument file that is no workbook, or that has a password. "
            "Save the table as CSV."
        )
    reader = _Reader(source.name, wanted)
    reader.read(xml)
    values = Values(source.name, reader.values)
    return {
        name: None if x is None else values.placed(x.rows, x.columns, x.codes, x.merged)
        for name, x in reader.tables.items()
    }


class _Table:
    def __init__(self) -> None:
        self.rows, self.columns, self.codes = array("q"), array("q"), array("q")
        self.merged: list[Area] = []


class _Reader:
    """Takes the XML's tags one by one, and keeps only the filled cells."""

    def __init__(self, name: str, wanted: Wanted) -> None:
        self.tables: dict[str, _Table | None] = {}
        self.values: list[object] = []
        self._name, self._wanted = name, wanted
        self._parser = expat.ParserCreate()
        self._table: _Table | None = None
        self._row = self._column = self._height = 0  # The height is how often the row stands.
        self._cell: Attributes | None = None
        self._text: list[str] = []
        self._in_paragraph = False
        self._aside = 0  # how deep in a comment or a drawing, whose text is not the cell's
        self._filled = self._spaces = 0

    def read(self, xml: bytes) -> None:
        parser = self._parser
        parser.buffer_text = True
        parser.StartElementHandler, parser.EndElementHandler = self._start, self._end
        parser.EntityDeclHandler = self._refuse_entity
        parser.Parse(xml.lstrip(), True)

    def _refuse_entity(self, *_: object) -> None:
        raise ValueError("it defines XML entities, which can expand without limit")

    def _start(self, tag: str, attributes: Attributes) -> None:
        if self._aside:
            self._aside += 1
        elif self._cell is not None:
            if tag == "text:p":
                self._text.append("\n" if self._text else "")
                self._parser.CharacterDataHandler = self._text.append
            else:
                self._start_in_cell(tag, attributes)
        elif tag in _CELLS:
            self._cell = attributes
        elif tag == "table:table-row":
            self._height = int(attributes.get("table:number-rows-repeated", 1))
        elif tag == "table:table":
            self._start_table(attributes.get("table:name"))
        elif tag == "table:shapes":
            self._aside = 1

    def _start_table(self, name: str | None) -> None:
        """One without a name is the cache of a link to another file."""
        is_wanted = name is not None and self._wanted(len(self.tables), name)
        self._table, self._row = _Table() if is_wanted else None, 0
        if name is not None:
            self.tables[name] = self._table
        if not is_wanted:
            self._aside = 1

    def _start_in_cell(self, tag: str, attributes: Attributes) -> None:
        if tag in _SPACES:
            count = max(int(attributes.get("text:c", 1)), 0)
            self._spaces += count
            check_unpacked(self._spaces, self._name)
            self._text.append(_SPACES[tag] * count)
        elif not tag.startswith("text:"):
            self._aside = 1
            self._in_paragraph = self._parser.CharacterDataHandler is not None
            self._parser.CharacterDataHandler = None

    def _end(self, tag: str) -> None:
        if self._aside:
            self._aside -= 1
            if not self._aside and self._in_paragraph:
                self._parser.CharacterDataHandler, self._in_paragraph = self._text.append, False
        elif tag == "text:p":
            self._parser.CharacterDataHandler = None
        elif tag in _CELLS and self._cell is not None:
            self._end_cell(self._cell)
        elif tag == "table:table-row":
            self._row, self._column = self._row + self._height, 0

    def _end_cell(self, cell: Attributes) -> None:
        value = _value(cell, self._text)
        self._text.clear()
        row, column, table = self._row, self._column, self._table
        width = int(cell.get("table:number-columns-repeated", 1))
        self._cell, self._column = None, column + width
        if value == "" or table is None:
            return
        if min(width, self._height) < 1:
            raise ValueError("a row or a cell is repeated less than once")
        self._filled += width * self._height
        if self._filled > _MAX_FILLED:
            raise LimitError(
                f"{self._name} has more than the limit of {_MAX_FILLED:,} filled cells. "
                "Work on a part of the hypergraph."
            )
        if width == self._height == 1:
            table.rows.append(row)
            table.columns.append(column)
            table.codes.append(len(self.values))
        else:
            for repeat in range(row, row + self._height):
                table.rows.extend([repeat] * width)
                table.columns.extend(range(column, column + width))
                table.codes.extend([len(self.values)] * width)
        self.values.append(value)
        if "table:number-rows-spanned" in cell or "table:number-columns-spanned" in cell:
            rows = int(cell.get("table:number-rows-spanned", 1))
            columns = int(cell.get("table:number-columns-spanned", 1))
            table.merged.append(Area(row, column, row + rows - 1, column + columns - 1))


def _value(cell: Attributes, shown: list[str]) -> object:
    """A cell's typed value is in its attributes. `shown` is its text, in pieces."""
    text = "".join(shown)
    if cell.get("calcext:value-type") == "error":
        return error_value(text)
    if "table:formula" in cell:
        if _ERROR.fullmatch(text):
            return error_value(text)
        # A formula whose result is the empty text has a paragraph, or says that it is a string.
        if not shown and cell.get("office:value-type") != "string" and not cell.keys() & _VALUES:
            return NEVER_COMPUTED
    if "office:value" in cell:
        return float(cell["office:value"])
    if "office:string-value" in cell:
        return cell["office:string-value"]
    if "office:boolean-value" in cell:
        return cell["office:boolean-value"].lower() == "true"
    if "office:date-value" in cell:
        return _date(cell["office:date-value"])
    if "office:time-value" in cell:
        return _time(cell["office:time-value"])
    return text


def _date(text: str) -> date | str:
    with suppress(ValueError):
        return datetime.fromisoformat(text) if "T" in text else date.fromisoformat(text)
    return text


def _time(text: str) -> time | str:
    """A duration of a day or more stays as it is written."""
    if found := _TIME.fullmatch(text):
        with suppress(ValueError):
            return time.fromisoformat(":".join(found.groups()))
    return text
