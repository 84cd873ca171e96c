"""Excel's workbooks up to 2003: a stream of binary records.

Calamine reads the values, for all sheets at once and each as a full rectangle. So the records are
first counted here. That also finds the errors, which calamine gives as blanks.
"""

import io
import struct
from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np

from hgviz.formats.containers import check_unpacked
from hgviz.formats.reading import Source
from hgviz.formats.tables.sheets import compound
from hgviz.formats.tables.sheets.sheet import (
    Area,
    Fault,
    Sheet,
    Values,
    Wanted,
    check_cells,
    error_value,
)

_STREAM = "Workbook"
# The kinds of record, by their names in Microsoft's specification.
_BOF, _EOF, _BOUND_SHEET, _MERGE_CELLS = 0x809, 0x0A, 0x85, 0xE5
_FORMULA, _BOOL_ERR, _LABEL_SST, _MUL_RK = 0x06, 0x205, 0xFD, 0xBD
_NUMBER, _LABEL, _RK, _R_STRING = 0x203, 0x204, 0x27E, 0xD6
_SST, _CONTINUE, _FILE_PASS = 0xFC, 0x3C, 0x2F
_CELLS = {_FORMULA, _BOOL_ERR, _LABEL_SST, _MUL_RK, _NUMBER, _LABEL, _RK, _R_STRING}
_ERRORS = {
    0x00: "#NULL!",
    0x07: "#DIV/0!",
    0x0F: "#VALUE!",
    0x17: "#REF!",
    0x1D: "#NAME?",
    0x24: "#NUM!",
    0x2A: "#N/A",
}
_HEAD = struct.Struct("<2H")  # a record's kind and length, and also a cell's row and column


@dataclass
class _Survey:
    """What a sheet's records say, apart from the values."""

    span: int = 0  # the cells in its rectangle
    strings: list[int] = field(default_factory=list)  # each use of a shared string
    errors: dict[tuple[int, int], Fault] = field(default_factory=dict)
    merged: list[Area] = field(default_factory=list)


def is_xls(data: bytes) -> bool:
    return data.startswith(compound.SIGNATURE) and _STREAM.encode("utf-16-le") in data


def sheets(source: Source, wanted: Wanted) -> dict[str, Sheet | None]:
    from python_calamine import CalamineWorkbook

    surveys = _surveys(compound.stream(source.raw, _STREAM), source.name)
    book = CalamineWorkbook.from_filelike(io.BytesIO(source.raw))
    found = dict[str, Sheet | None].fromkeys(book.sheet_names)
    for position, (name, survey) in enumerate(zip(book.sheet_names, surveys, strict=True)):
        if not wanted(position, name):
            continue
        sheet = book.get_sheet_by_name(name)
        rectangle = np.array(sheet.to_python(), dtype=object, ndmin=2)
        filled = rectangle != ""
        errors = np.array(list(survey.errors), dtype=np.int64).reshape(-1, 2)
        rows, columns = np.concatenate([np.argwhere(filled) + (sheet.start or (0, 0)), errors]).T
        values = Values(source.name, [*rectangle[filled], *survey.errors.values()])
        found[name] = values.placed(rows, columns, np.arange(len(rows)), survey.merged)
    return found


def _surveys(stream: bytes, name: str) -> list[_Survey]:
    starts, string_records, previous = [], [], 0
    for kind, body in _records(stream, 0):
        if kind == _FILE_PASS:
            raise ValueError("it has a password. Save it again without one")
        if kind == _BOUND_SHEET:
            starts.append(struct.unpack_from("<I", body)[0])
        if kind != _CONTINUE:
            previous = kind
        if previous == _SST:
            string_records.append(body)
    if len(set(starts)) < len(starts):
        raise ValueError("two of its sheets start at the same place")
    lengths, surveys, cells, characters = _string_lengths(string_records), [], 0, 0
    for start in starts:
        surveys.append(survey := _survey(stream, start))
        cells += survey.span
        characters += sum(lengths[i] for i in survey.strings if i < len(lengths))
        check_cells(cells, name)
        check_unpacked(characters, name)
    return surveys


def _records(stream: bytes, at: int) -> Iterator[tuple[int, bytes]]:
    """Those of the part that starts there, without those of a chart inside it."""
    depth = 0
    while at + _HEAD.size <= len(stream):
        kind, length = _HEAD.unpack_from(stream, at)
        at += _HEAD.size + length
        if kind == _BOF:
            depth += 1
        elif kind == _EOF:
            depth -= 1
            if depth <= 0:
                return
        elif depth <= 1:
            yield kind, stream[at - length : at]


def _survey(stream: bytes, start: int) -> _Survey:
    survey, rows, columns = _Survey(), set[int](), set[int]()
    for kind, body in _records(stream, start):
        if kind in _CELLS:
            row, column = _HEAD.unpack_from(body)
            rows.add(row)
            columns.add(column)
            if kind == _LABEL_SST:
                survey.strings.append(int.from_bytes(body[6:10], "little"))
            elif kind == _MUL_RK:  # several numbers, and then the column of the last
                columns.add(int.from_bytes(body[-2:], "little"))
            elif kind == _BOOL_ERR and body[7]:
                survey.errors[row, column] = error_value(_ERRORS.get(body[6], ""))
            elif kind == _FORMULA and body[6] == 2 and body[12:14] == b"\xff\xff":
                survey.errors[row, column] = error_value(_ERRORS.get(body[8], ""))
        elif kind == _MERGE_CELLS:
            areas = struct.iter_unpack("<4H", body[2:])
            survey.merged += [Area(top, left, bottom, right) for top, bottom, left, right in areas]
    if rows:
        survey.span = (max(rows) - min(rows) + 1) * (max(columns) - min(columns) + 1)
    return survey


def _string_lengths(records: list[bytes]) -> list[int]:
    """In characters. Where a string runs on into the next record, that says its width anew."""
    data, lengths, at = b"".join(records), [], 8  # Two counts come first.
    ends = iter(np.cumsum([len(record) for record in records]).tolist())
    end = next(ends, 0)
    while at + 3 <= len(data):
        left, flags = struct.unpack_from("<HB", data, at)
        lengths.append(left)
        at, trailer = at + 3, 0
        if flags & 8:  # It has runs of formatting.
            at, trailer = at + 2, 4 * int.from_bytes(data[at : at + 2], "little")
        if flags & 4:  # It has a phonetic guide.
            at, trailer = at + 4, trailer + int.from_bytes(data[at : at + 4], "little")
        while end < at and end < len(data):
            end = next(ends)
        width = 1 + (flags & 1)
        while at + left * width > end and end < len(data):
            left -= (end - at) // width
            at, width, end = end + 1, 1 + (data[end] & 1), next(ends)
        at += left * width + trailer
    return lengths
