"""OpenDocument's workbooks, in which a row or a cell can say that it is repeated.

Calamine writes out every repeat, blank ones too, before anything can be counted. It also tells of
neither errors nor merged cells. So the cells are found here, and calamine decodes a workbook that
holds each different cell once.
"""

import html
import io
import re
import zipfile
from array import array
from typing import NamedTuple

from hgviz.formats.containers import check_unpacked, unzipped
from hgviz.formats.reading import Source
from hgviz.formats.tables.sheets.decoding import Codes, decoded, in_rows, values_of
from hgviz.formats.tables.sheets.sheet import (
    NEVER_COMPUTED,
    Area,
    Fault,
    Sheet,
    Values,
    Wanted,
    error_value,
)
from hgviz.model.errors import MAX_PINS, InputError, LimitError

CONTENT = "content.xml"
# Two for each pin. Only repeats can bring a file that is within the size limit near it.
_MAX_FILLED = 2 * MAX_PINS

_TABLE = re.compile(rb"<table:table(?=[\s>])([^<>]*+)>")
_NAME = re.compile(rb"""table:name=(["'])(.*?)\1""")
# A row's attributes, or a cell from its attributes up to its end tag.
_ROW_OR_CELL = re.compile(
    rb"<table:(?:table-row(?![-\w])([^<]*+)|(?:covered-)?+table-cell"
    rb"([^<]*+(?:<(?!/?table:(?:covered-)?table)[^<]*+)*+))"
)
_COUNT = re.compile(rb"""\stable:number-(\w++-\w++)=["'](\d{1,12})["']""")
_SPACES = re.compile(rb"""text:c=["'](\d{1,30})""")
_STORED = re.compile(rb"office:(?:string-|boolean-|date-|time-)?value=")
_RESULT = re.compile(rb"""<text:p\b|office:value-type=["']string""")  # perhaps the empty text
_ERROR = re.compile(rb"<text:p>(#[A-Z/0]+[!?]|#N/A|Err:\d+)</text:p>")
_MARKED_ERROR = b'calcext:value-type="error"'


class _Cell(NamedTuple):
    code: int | None  # None if it is blank
    repeats: int
    span: tuple[int, int] | None  # the rows and columns of a merged cell


class _Finder:
    """Finds the filled cells of a workbook's tables, and keeps count of them."""

    def __init__(self, name: str) -> None:
        self.codes = Codes()
        self._name, self._filled = name, 0
        self._known: dict[bytes, _Cell] = {}

    def cells(self, xml: bytes) -> tuple["array[int]", "array[int]", "array[int]", list[Area]]:
        """Each cell's row, column and code, and the merged areas."""
        rows, columns, codes, merged = array("q"), array("q"), array("q"), []
        row = column = height = 0  # The height is how often the row stands.
        for found in _ROW_OR_CELL.finditer(xml):
            if (text := found[2]) is None:
                row, column = row + height, 0
                height = _counts(found[1]).get(b"rows-repeated", 1) if b"-rep" in found[1] else 1
                continue
            code, width, span = self._known.get(text) or self._new_cell(text)
            if code is not None and width == height == 1:
                rows.append(row)
                columns.append(column)
                codes.append(code)
            elif code is not None:
                self._count(width * height)
                for repeat in range(row, row + height):
                    rows.extend([repeat] * width)
                    columns.extend(range(column, column + width))
                    codes.extend([code] * width)
            if span:
                merged.append(Area(row, column, row + span[0] - 1, column + span[1] - 1))
            column += width
        return rows, columns, codes, merged

    def _new_cell(self, text: bytes) -> _Cell:
        plain, repeats, span = text, 1, None
        if b"table:number-" in text:
            counts, plain = _counts(text), _COUNT.sub(b"", text)
            repeats = counts.pop(b"columns-repeated", 1)
            if counts:
                span = counts.get(b"rows-spanned", 1), counts.get(b"columns-spanned", 1)
            if b"number-columns-repeated" in plain:
                raise ValueError("a cell's number of repeats is no whole number")
        if b"<" not in plain:
            has_value = b"value=" in plain or b"formula=" in plain
            plain = plain.rstrip().rstrip(b"/>") + b">" if has_value else b""
        elif b"value" not in plain and b"<text:p" in plain:  # Calamine would drop this text.
            plain = b' office:value-type="string"' + plain
        code = self.codes.setdefault(plain, len(self.codes)) if plain else None
        cell = self._known[text] = _Cell(code, repeats, span)
        return cell

    def _count(self, cells: int) -> None:
        self._filled += cells
        if self._filled > _MAX_FILLED:
            raise LimitError(
                f"{self._name} has more than the limit of {_MAX_FILLED:,} filled cells. "
                "Work on a part of the hypergraph."
            )


def sheets(source: Source, wanted: Wanted) -> dict[str, Sheet | None]:
    with zipfile.ZipFile(io.BytesIO(source.raw)) as archive:
        xml = unzipped(archive, CONTENT)
    if b"office:spreadsheet" not in xml:
        raise InputError(
            f"{source.name} is an OpenDocument file that is no workbook, or that has a password. "
            "Save the table as CSV."
        )
    check_unpacked(sum(int(count) for count in _SPACES.findall(xml)), source.name)
    tables, finder, found = _tables(xml), _Finder(source.name), {}
    for position, (name, table) in enumerate(tables.items()):
        if wanted(position, name):
            found[name] = finder.cells(table)
    values = Values(source.name, decoded(map(_fault_or_cell, finder.codes), _values))
    return {name: values.placed(*found[name]) if name in found else None for name in tables}


def _tables(xml: bytes) -> dict[str, bytes]:
    """Each sheet's XML. A table without a name is the cache of a link to another file."""
    _, *pieces = _TABLE.split(xml)
    names = map(_NAME.search, pieces[::2])
    return {
        html.unescape(name[2].decode()): table
        for name, table in zip(names, pieces[1::2], strict=True)
        if name
    }


def _counts(attributes: bytes) -> dict[bytes, int]:
    return {kind: max(int(count), 1) for kind, count in _COUNT.findall(attributes)}


def _fault_or_cell(cell: bytes) -> Fault | bytes:
    if b"table:formula" not in cell and _MARKED_ERROR not in cell:
        return cell
    if (error := _ERROR.search(cell)) or _MARKED_ERROR in cell:
        return error_value(error[1].decode() if error else "")
    return cell if _STORED.search(cell) or _RESULT.search(cell) else NEVER_COMPUTED


def _values(cells: list[bytes]) -> list[object]:
    row = b"<table:table-row><table:table-cell%b</table:table-cell></table:table-row>"
    rows = b"".join(
        row % b"</table:table-cell><table:table-cell".join(part)
        for part in in_rows(cells, b' office:value-type="float" office:value="0">')
    )
    table = b'<table:table table:name="a">%b</table:table>' % rows
    entries = {
        "mimetype": b"application/vnd.oasis.opendocument.spreadsheet",
        "META-INF/manifest.xml": b"<manifest:manifest/>",
        CONTENT: b"<office:spreadsheet>%b</office:spreadsheet>" % table,
    }
    return values_of(entries, len(cells))
