"""Large, regular tables, taken apart by Arrow.

Anything on which Arrow and the reader of rows might disagree gives None, and that reader takes
over. So this module decides nothing and has no messages.
"""

import re
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import numpy as np

from hgviz.formats.cells.spreadsheet import Sheet, clean
from hgviz.formats.tables.coded import Coded, joined
from hgviz.formats.tables.header import Layout
from hgviz.formats.tables.rows import grid_of, texts
from hgviz.model.arrays import FloatArray, IntArray

MIN_CHARACTERS = 2_000_000  # below this, importing Arrow takes longer than it saves
_MIN_ROWS_PER_COLUMN = 0.01  # Arrow pays for each column, which a few long rows do not repay.
_BLOCK_BYTES, _BLOCK_BYTES_PER_COLUMN = 2**20, 2**13

Found = tuple[IntArray, list[Coded], list[FloatArray]]


def read(
    layout: Layout, groups: Sequence[Sequence[int]], weights: Sequence[int], raw: bytes
) -> Found | None:
    """The lines, blocks and numbers of `read_body`."""
    used = sorted({*weights, *(at for group in groups for at in group)})
    table, grid = layout.table, grid_of(layout.table)
    found: Found | None
    if grid and grid.header is not None and all(_is_flat(grid.columns[at]) for at in used):
        columns = {at: grid.columns[at] for at in used}
        numbers, lines = _numbers(columns, weights), np.asarray(grid.lines)
        found = _blocks(columns, groups, weights, numbers, _typed_cells, lines)
    elif isinstance(table, Sheet) and (body := _regular_body(table, layout, raw)):
        found = _from_text(body, layout, used, groups, weights)
    else:
        return None
    return None if found is None or _may_have_other_rows(found, layout, groups) else found


def _is_flat(column: Any) -> bool:
    return hasattr(column, "type") and not re.search("list|null", str(column.type))


def _regular_body(sheet: Sheet, layout: Layout, raw: bytes) -> tuple[bytes, int] | None:
    """The text and where its rows start, if each is one line, no comment, and plainly quoted."""
    size = len(sheet.text)
    if size < MIN_CHARACTERS or sheet.delimiter not in ",;\t" or sheet.quotes_are_text:
        return None
    if layout.width > 100 and size < 2 * _MIN_ROWS_PER_COLUMN * layout.width**2:
        return None
    data = raw if sheet.text.isascii() and len(raw) == size else sheet.text.encode()
    mark = sheet.delimiter.encode()
    # Only the end is looked at, since stripping copies the whole file.
    if re.search(rb"\n[\r\n%b]+\Z" % mark, data[-100:]):
        data = data[: data.find(b"\n", len(data.rstrip(b"\r\n" + mark))) + 1]
    above = re.match(rb"(?:[^\r\n]*+\r?\n){%d}" % layout.start, data)
    if above is None or above[0].count(b'"') % 2:
        return None
    start = above.end()
    if data.startswith("\ufeff".encode(), start):
        return None
    if data.find(b"#", start) >= 0 and re.search(rb'\n[\s"]*#', b"\n" + data[start:]):
        return None
    if b"\r" in data and data.count(b"\r") != data.count(b"\r\n"):
        return None
    if data.find(b'"', start) >= 0:
        codes = np.frombuffer(b"\n" + data[start:] + b"\n", dtype=np.uint8)
        quotes = np.flatnonzero(codes == ord('"'))
        outside = np.concatenate([codes[quotes[::2] - 1], codes[quotes[1::2] + 1]])
        in_quotes = np.searchsorted(quotes, np.flatnonzero(codes == ord("\n"))) % 2
        if in_quotes.any() or not np.isin(outside, list(b"\r\n" + mark)).all():
            return None
    return data, start


def _from_text(
    body: tuple[bytes, int],
    layout: Layout,
    used: list[int],
    groups: Sequence[Sequence[int]],
    weights: Sequence[int],
) -> Found | None:
    import pyarrow as pa
    from pyarrow import csv

    delimiter, block = layout.table.delimiter, _BLOCK_BYTES_PER_COLUMN * layout.width
    # Beside semicolons, a point may be a thousands separator.
    for numeric in (weights, ()) if weights and delimiter != ";" else ((),):
        types = {str(at): pa.float64() if at in numeric else pa.string() for at in used}
        try:
            table = csv.read_csv(
                pa.py_buffer(body[0])[body[1] :],
                csv.ReadOptions(
                    column_names=[str(at) for at in range(layout.width)],
                    block_size=min(max(block, _BLOCK_BYTES), 2**30),
                ),
                csv.ParseOptions(delimiter=delimiter, ignore_empty_lines=False),
                csv.ConvertOptions(
                    check_utf8=False, column_types=types, null_values=[], include_columns=[*types]
                ),
            )
        except pa.ArrowInvalid:
            continue
        columns = dict(zip(used, table.columns, strict=True))
        numbers = _numbers(columns, numeric)
        if len(table) and len(numbers) == len(numeric):
            lines = np.arange(layout.start + 1, layout.start + 1 + len(table))
            return _blocks(columns, groups, weights, numbers, _text_cells, lines)
    return None


def _numbers(columns: dict[int, Any], weights: Sequence[int]) -> list[FloatArray]:
    """All columns of weights, or none: as text, they share one decimal mark."""
    if not all(re.match("double|u?int", str(columns[at].type)) for at in weights):
        return []
    found: list[FloatArray] = [np.asarray(columns[at], dtype=np.float64) for at in weights]
    return found if all(len(x) and 0 < x.min() <= x.max() < np.inf for x in found) else []


def _blocks(
    columns: dict[int, Any],
    groups: Sequence[Sequence[int]],
    weights: Sequence[int],
    numbers: list[FloatArray],
    cells_of: Callable[[Any], tuple[list[str], bool]],
    lines: IntArray,
) -> Found:
    def factorise(at: int) -> tuple[list[str], IntArray, bool]:
        column = columns[at]
        column = column.combine_chunks() if hasattr(column, "chunks") else column
        dictionary = getattr(column, "dictionary", None)
        # A dictionary's own order need not be that of first appearance.
        encoded = (column if dictionary is None else column.indices).dictionary_encode("encode")
        distinct = encoded.dictionary if dictionary is None else dictionary.take(encoded.dictionary)
        cells, are_distinct = cells_of(distinct)
        return cells, np.asarray(encoded.indices), are_distinct

    groups = [*groups, *([at] for at in weights if not numbers)]
    wanted = [at for group in groups for at in group]
    with ThreadPoolExecutor() as pool:
        parts = dict(zip(wanted, pool.map(factorise, wanted), strict=True))
    blocks = [
        Coded(parts[group[0]][0], parts[group[0]][1][:, None])
        if len(group) == 1 and parts[group[0]][2]
        else joined([parts[at][:2] for at in group], len(lines))
        for group in groups
    ]
    return lines, blocks, numbers


def _text_cells(distinct: Any) -> tuple[list[str], bool]:
    """The cells, and whether they are sure to be distinct still."""
    names = distinct.to_numpy(zero_copy_only=False).tolist()  # which is faster than to_pylist
    text = "".join(names)
    # `clean` changes only a name with white space or an apostrophe.
    if text.isascii() and not any(odd in text for odd in "' \t\v\f\x1c\x1d\x1e\x1f"):
        return names, True
    return list(map(clean, names)), False


def _typed_cells(distinct: Any) -> tuple[list[str], bool]:
    if "string" in str(distinct.type) and not distinct.null_count:
        names = distinct.to_numpy(zero_copy_only=False).tolist()
        trimmed = list(map(str.strip, names))
        return trimmed, trimmed == names
    return texts(distinct), False


def _may_have_other_rows(found: Found, layout: Layout, groups: Sequence[Sequence[int]]) -> bool:
    """Whether a row may be blank, or the header again."""
    lines, blocks, _ = found
    blank = [""] * layout.width
    for row in blank, layout.header or blank:
        alike = np.ones(len(lines), dtype=bool)
        for block, group in zip(blocks, groups, strict=False):
            if group and alike.any():
                alike &= _rows_with(block, [row[at] for at in group])
        if alike.any():
            return True
    return False


def _rows_with(block: Coded, cells: list[str]) -> Any:
    if cells[0] not in block.cells:
        return False
    codes = {cell: code for code, cell in enumerate(block.cells)}
    return (block.codes == [codes.get(cell, -1) for cell in cells]).all(axis=1)
