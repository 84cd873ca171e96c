"""Having calamine decode cells of XML, each different one once and wherever it stood."""

import io
import zipfile
from collections.abc import Callable, Iterable, Mapping

from hgviz.formats.tables.sheets.sheet import Fault

# A number for each different cell, which is kept as its XML from the attributes up to the end tag.
Codes = dict[bytes, int]

_ROW_LENGTH = 10_000  # cells, which is within what a spreadsheet allows


def decoded(
    cells: Iterable[Fault | bytes], decode: Callable[[list[bytes]], list[object]]
) -> list[object]:
    """The value of each cell. A fault is its own value."""
    codes = Codes()
    meanings = [codes.setdefault(x, len(codes)) if isinstance(x, bytes) else x for x in cells]
    values = decode(list(codes))
    return [values[x] if isinstance(x, int) else x for x in meanings]


def in_rows(cells: list[bytes], filled: bytes) -> list[list[bytes]]:
    """Each row has the cell `filled` at both ends, which keeps blank ones from being trimmed."""
    starts = range(0, len(cells), _ROW_LENGTH)
    return [[filled, *cells[start : start + _ROW_LENGTH], filled] for start in starts]


def values_of(entries: Mapping[str, bytes | str], count: int) -> list[object]:
    """Those of the `count` cells that `in_rows` laid out, in the workbook with these entries."""
    from python_calamine import CalamineWorkbook

    with zipfile.ZipFile(packed := io.BytesIO(), "w") as book:
        for name, content in entries.items():
            book.writestr(name, content)
    packed.seek(0)
    values: list[object] = []
    for row in CalamineWorkbook.from_filelike(packed).get_sheet_by_index(0).to_python():
        values += row[1:-1]
    if len(values) < count:
        raise ValueError("a cell's XML is not well formed")
    return values[:count]
