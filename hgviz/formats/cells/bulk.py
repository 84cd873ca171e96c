"""Large, regular tables, split by Arrow.

Anything on which Arrow and the csv module might disagree gives None, and the ordinary reader takes
over. So this module decides nothing and has no messages.
"""

import re
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import numpy as np

from hgviz.formats.cells.columns import Body, Column
from hgviz.formats.cells.spreadsheet import Row, Sheet, clean

MIN_CHARACTERS = 2_000_000  # below this, importing Arrow takes longer than it saves


def read_bulk(sheet: Sheet, header: Row, wanted: Sequence[int], raw: bytes) -> Body | None:
    """Like `read_columns`. After the first two, columns of plain positive numbers come parsed."""
    if len(sheet.text) < MIN_CHARACTERS or sheet.delimiter not in ",;\t" or sheet.quotes_are_text:
        return None
    body = _regular_body(sheet, header, raw)
    if body is None:
        return None
    # Beside semicolons, a point may be a thousands separator.
    numeric = [] if sheet.delimiter == ";" else wanted[2:]
    columns = _split(body, sheet.delimiter, len(header.cells), wanted, numeric)
    if columns is None and numeric:
        # Both columns of weights go as text, since they share one decimal mark.
        columns = _split(body, sheet.delimiter, len(header.cells), wanted, [])
    if columns is None or _may_have_blank_or_header_row(
        columns[:2], [header.cells[at] for at in wanted[:2]]
    ):
        return None
    return np.arange(header.line + 1, header.line + 1 + len(columns[0].codes)), columns


def _regular_body(sheet: Sheet, header: Row, raw: bytes) -> tuple[bytes, int] | None:
    """The text and where its rows start, if each is one line, no comment, and plainly quoted."""
    unchanged = sheet.text.isascii() and len(raw) == len(sheet.text)
    data = raw if unchanged else sheet.text.encode()
    blanks = b"\r\n" + sheet.delimiter.encode()
    # Only the end is looked at, since stripping copies the whole file.
    if data[-100:].removesuffix(b"\n").removesuffix(b"\r")[-1] in blanks:
        data = data.rstrip(blanks)
    above = re.match(rb"(?:[^\r\n]*+\r?\n){%d}" % header.line, data)
    if above is None or above[0].count(b'"') % 2:
        return None
    start = above.end()
    if data.find(b"#", start) >= 0 or data.startswith("\ufeff".encode(), start):
        return None
    if b"\r" in data and data.count(b"\r") != data.count(b"\r\n"):
        return None
    if data.find(b'"', start) >= 0:
        codes = np.frombuffer(b"\n" + data[start:] + b"\n", dtype=np.uint8)
        quotes = np.flatnonzero(codes == ord('"'))
        outside = np.concatenate([codes[quotes[::2] - 1], codes[quotes[1::2] + 1]])
        in_quotes = np.searchsorted(quotes, np.flatnonzero(codes == ord("\n"))) % 2
        if in_quotes.any() or not np.isin(outside, list(blanks)).all():
            return None
    return data, start


def _split(
    body: tuple[bytes, int],
    delimiter: str,
    width: int,
    wanted: Sequence[int],
    numeric: Sequence[int],
) -> list[Any] | None:
    """The wanted columns, unless a row is ragged or a numeric cell is not a positive number."""
    import pyarrow as pa
    from pyarrow import csv

    types = {str(at): pa.float64() if at in numeric else pa.string() for at in wanted}
    try:
        table = csv.read_csv(
            pa.py_buffer(body[0])[body[1] :],
            csv.ReadOptions(column_names=[str(at) for at in range(width)]),
            csv.ParseOptions(delimiter=delimiter, ignore_empty_lines=False),
            csv.ConvertOptions(
                check_utf8=False, column_types=types, null_values=[], include_columns=list(types)
            ),
        )
    except pa.ArrowInvalid:
        return None
    numbers = {at: table[str(at)].to_numpy() for at in numeric}
    if not len(table) or not all(0 < x.min() <= x.max() < np.inf for x in numbers.values()):
        return None
    with ThreadPoolExecutor() as pool:
        texts = {at: pool.submit(_factorise, table[str(at)]) for at in wanted if at not in numeric}
    return [numbers[at] if at in numeric else texts[at].result() for at in wanted]


def _factorise(cells: Any) -> Column:
    """An Arrow column as its distinct cells, in order of appearance, and a code for each row."""
    encoded = cells.combine_chunks().dictionary_encode()
    names, codes = encoded.dictionary.to_pylist(), np.asarray(encoded.indices, dtype=np.int64)
    text = "".join(names)
    # `clean` changes only a name with white space or an apostrophe.
    if text.isascii() and not any(odd in text for odd in "' \t\v\f\x1c\x1d\x1e\x1f"):
        return Column(names, codes)
    seen: dict[str, int] = {}
    merged = np.array([seen.setdefault(clean(name), len(seen)) for name in names])
    return Column(list(seen), merged[codes])


def _may_have_blank_or_header_row(columns: list[Any], titles: list[str]) -> bool:
    """Whether a row may be blank, or the header again."""
    for cells in ("", ""), titles:
        pairs = list(zip(columns, cells, strict=True))
        if all(cell in column.cells for column, cell in pairs):
            edge, vertex = (column.codes == column.cells.index(cell) for column, cell in pairs)
            if (edge & vertex).any():
                return True
    return False
