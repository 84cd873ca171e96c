"""Excel's workbooks since 2007: a zip archive of XML.

Calamine knows Excel's strings and date formats. But it holds a sheet as a full rectangle, copies a
shared string for each use, and gives errors as blanks. So the cells are found here, and calamine
decodes a workbook that holds each different cell once.
"""

import io
import re
import zipfile
from array import array
from functools import lru_cache, partial
from xml.etree import ElementTree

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

WORKBOOK = "xl/workbook.xml"
_RELATIONS = "xl/_rels/workbook.xml.rels"
_STRINGS, _STYLES = "xl/sharedStrings.xml", "xl/styles.xml"

_PREFIX = rb"(?:\w++:)?+"
# A row's start or a whole cell. The address nearly always comes first, and is then taken at once.
_ROW_OR_CELL = re.compile(
    rb"<%b(?:row\b([^<]*+)|c\b(?: r=\"([A-Z]{1,3})(\d{1,9})\")?+"
    rb"([^<]*+(?:<(?!/?%b(?:c|row)\b)[^<]*+)*+))" % (_PREFIX, _PREFIX)
)
_ADDRESS = re.compile(rb"""\sr\s*=\s*["']\$?([A-Za-z]{0,3})\$?(\d{1,9})["']""")
_MERGED = re.compile(
    rb"""mergeCell\s+ref\s*=\s*["']([A-Z]{1,3})(\d{1,9}):([A-Z]{1,3})(\d{1,9})["']"""
)
_TYPE = re.compile(rb"""[^>]*?\st\s*=\s*["'](\w+)""")
_VALUE = re.compile(rb"<%bv\b[^<>]*+(?<!/)>([^<]*)" % _PREFIX)
_FORMULA = re.compile(rb"<%bf\b" % _PREFIX)
_TEXT = re.compile(rb"<%b(?:v|is)\b" % _PREFIX)
_TAG_PREFIX = re.compile(rb"(</?)\w++:")


class _Parts:
    """The archive's entries. Writers differ in the case and the slashes of their names."""

    def __init__(self, source: Source) -> None:
        self._archive, self._name = zipfile.ZipFile(io.BytesIO(source.raw)), source.name
        self._entries = {x.replace("\\", "/").lower(): x for x in self._archive.namelist()}
        self._bytes_read = 0

    def __contains__(self, path: str) -> bool:
        return path.lower() in self._entries

    def read(self, path: str) -> bytes:
        if path not in self:
            raise ValueError(f"its part {path} is missing")
        data = unzipped(self._archive, self._entries[path.lower()])
        self._bytes_read += len(data)  # Many sheets may point to one entry.
        check_unpacked(self._bytes_read, self._name)
        return data


def sheets(source: Source, wanted: Wanted) -> dict[str, Sheet | None]:
    parts, codes = _Parts(source), Codes()
    book = _parsed(parts.read(WORKBOOK))
    paths = _sheet_paths(book, _parsed(parts.read(_RELATIONS)))
    found = {}
    for position, (name, path) in enumerate(paths.items()):
        if wanted(position, name):
            xml = parts.read(path) if path else b""
            found[name] = *_cells(xml, codes), _merged(xml)
    values = Values(source.name, _values(list(codes), parts, book))
    return {name: values.placed(*found[name]) if name in found else None for name in paths}


def _parsed(xml: bytes) -> ElementTree.Element:
    if b"<!ENTITY" in xml:
        raise ValueError("it defines XML entities, which can expand without limit")
    return ElementTree.fromstring(xml.lstrip())


def _sheet_paths(book: ElementTree.Element, relations: ElementTree.Element) -> dict[str, str]:
    targets = {x.get("Id"): x.get("Target", "") for x in relations}
    paths = {}
    for sheet in book.iterfind("{*}sheets/{*}sheet"):
        relation = next((x for key, x in sheet.items() if key.endswith("}id")), None)
        target = targets.get(relation, "").replace("\\", "/").lstrip("/").removeprefix("xl/")
        paths[sheet.get("name", "")] = f"xl/{target}" if target else ""
    return paths


def _cells(xml: bytes, codes: Codes) -> tuple["array[int]", "array[int]", "array[int]"]:
    """Each cell's row, column and code. One without an address follows the one before it."""
    rows, columns, cell_codes = array("q"), array("q"), array("q")
    row = column = -1
    for found in _ROW_OR_CELL.finditer(xml):
        row_attributes, letters, digits, cell = found.groups()
        if cell is None:
            given = _ADDRESS.search(row_attributes)
            row, column = int(given[2]) - 1 if given else row + 1, -1
            continue
        if letters is None and (given := _ADDRESS.search(cell, 0, cell.index(b">"))):
            letters, digits = given.groups()
            cell = cell[: given.start()] + cell[given.end() :]
        if letters:
            row, column = int(digits) - 1, _column(letters)
        else:
            column += 1
        if b"<" in cell:  # Otherwise it has only a style.
            rows.append(row)
            columns.append(column)
            cell_codes.append(codes.setdefault(cell, len(codes)))
    return rows, columns, cell_codes


@lru_cache(maxsize=2**14)  # as many columns as a sheet has
def _column(letters: bytes) -> int:
    number = 0
    for letter in letters.upper():
        number = 26 * number + letter - ord("A") + 1
    return number - 1


def _merged(xml: bytes) -> list[Area]:
    return [
        Area(int(top) - 1, _column(left), int(bottom) - 1, _column(right))
        for left, top, right, bottom in _MERGED.findall(xml)
    ]


def _values(cells: list[bytes], parts: _Parts, book: ElementTree.Element) -> list[object]:
    stand_ins = _stand_ins(cells) if _is_set(book, "calcPr", "fullCalcOnLoad") else set()
    checked = (NEVER_COMPUTED if cell in stand_ins else _fault_or_cell(cell) for cell in cells)
    return decoded(checked, partial(_decode, parts, _is_set(book, "workbookPr", "date1904")))


def _is_set(book: ElementTree.Element, tag: str, flag: str) -> bool:
    return any(x.get(flag) in ("1", "true") for x in book.iterfind(f"{{*}}{tag}"))


def _stand_ins(cells: list[bytes]) -> set[bytes]:
    """XlsxWriter gives every formula the result 0, and asks Excel to compute them on opening."""
    formulas = set(filter(_FORMULA.search, cells))
    return formulas if all(_stored(cell) == b"0" for cell in formulas) else set()


def _stored(cell: bytes) -> bytes:
    return found[1].strip() if (found := _VALUE.search(cell)) else b""


def _fault_or_cell(cell: bytes) -> Fault | bytes:
    """All uses of a shared string become the same cell, whatever their styles."""
    kind = found[1] if (found := _TYPE.match(cell)) else b"n"
    has_formula = _FORMULA.search(cell)
    if kind not in (b"s", b"e") and not has_formula:
        return cell
    value = _stored(cell)
    if kind == b"e":
        return error_value(value.decode(errors="replace"))
    # A formula whose result is the empty text has been computed.
    if has_formula and not value and not (kind in (b"str", b"inlineStr") and _TEXT.search(cell)):
        return NEVER_COMPUTED
    if kind == b"s":
        return b' t="s"><v>%d</v>' % int(value) if value else b">"
    return cell


def _decode(parts: _Parts, from_1904: bool, cells: list[bytes]) -> list[object]:
    rows = b"".join(
        b"<row><c%b</c></row>" % b"</c><c".join(x) for x in in_rows(cells, b"><v>0</v>")
    )
    rows = _TAG_PREFIX.sub(rb"\1", rows)
    schemas = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
    relation = '<Relationships><Relationship Id="a" Type="{}/{}" Target="{}"/></Relationships>'
    entries: dict[str, bytes | str] = {
        "_rels/.rels": relation.format(schemas, "officeDocument", WORKBOOK),
        _RELATIONS: relation.format(schemas, "worksheet", "worksheets/a.xml"),
        WORKBOOK: f'<workbook xmlns:r="{schemas}"><workbookPr date1904="{int(from_1904)}"/>'
        '<sheets><sheet name="a" sheetId="1" r:id="a"/></sheets></workbook>',
        "xl/worksheets/a.xml": b"<worksheet><sheetData>%b</sheetData></worksheet>" % rows,
    }
    if _STYLES in parts:
        entries[_STYLES] = parts.read(_STYLES)
    if _STRINGS in parts:  # Calamine would take memory for as many as the file declares.
        entries[_STRINGS] = parts.read(_STRINGS).replace(b" uniqueCount=", b" unused=", 1)
    return values_of(entries, len(cells))
