"""The columns that a reading uses, from every row, and an account of the rows that are left out."""

from array import array
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import count

import numpy as np

from hgviz.formats.cells.spreadsheet import Row, is_comment
from hgviz.formats.tables import bulk
from hgviz.formats.tables.coded import Coded
from hgviz.formats.tables.header import Layout
from hgviz.formats.tables.rows import grid_of
from hgviz.formats.tables.values import ErrorText
from hgviz.model.arrays import FloatArray, IntArray
from hgviz.model.errors import MAX_FILE_BYTES, InputError, LimitError, counted

_FEW_TITLES = 3


@dataclass(frozen=True)
class Body:
    lines: IntArray  # of each row
    blocks: list[Coded]  # for each group of columns that was asked for
    numbers: list[FloatArray] = field(default_factory=list)  # see `read_body`
    left_out: list[int] = field(default_factory=list)  # lines of comments and repeated headers
    short: list[int] = field(default_factory=list)  # lines with fewer cells than the header


def read_body(
    layout: Layout,
    groups: Sequence[Sequence[int]],
    raw: bytes,
    weights: Sequence[int] = (),
    checked: int | None = None,
) -> Body:
    """Each group of columns as one block. An error cell in the first `checked` is refused.

    `weights` are further columns. They come as `numbers` if a large table has only plain positive
    numbers in them, and otherwise as one more block each.
    """
    if found := bulk.read(layout, groups, weights, raw):
        return Body(*found)
    body = _row_by_row(layout, [*groups, *([at] for at in weights)])
    if grid_of(layout.table):
        for block in body.blocks[:checked]:
            check_cells(layout, block.cells)
    return body


def check_cells(layout: Layout, cells: Sequence[str]) -> None:
    for cell in cells:
        if isinstance(cell, ErrorText):
            error = cell.error
            raise InputError(
                f"{layout.table.name}, {error.address}: the cell {error.cause}. {error.way_out}"
            )


def _row_by_row(layout: Layout, groups: Sequence[Sequence[int]]) -> Body:
    width, header, grid = layout.width, layout.header, grid_of(layout.table)
    has_remarks = grid is None or grid.header is None
    again = header[1:] if header and layout.is_short else header
    lines, left_out, short = array("q"), list[int](), list[int]()
    blocks = [(group, defaultdict[str, int](count().__next__), array("i")) for group in groups]
    used = [block for block in blocks if block[0]]
    most_rows = MAX_FILE_BYTES // max(sum(map(len, groups)), 1)
    for row in layout.table.rows(layout.start):
        cells = row.cells
        if has_remarks and (cells == again or is_comment(cells, width)):
            left_out.append(row.line)
            continue
        if len(cells) < width:
            short.append(row.line)
            cells = cells + [""] * (width - len(cells))
            if len(lines) > most_rows:
                raise LimitError(
                    f"{layout.table.name} spans more than {MAX_FILE_BYTES:,} cells. "
                    "Save it as a table with a pin in each row."
                )
        elif any(cells[width:]):
            raise _too_long(layout, row)
        lines.append(row.line)
        for group, seen, codes in used:
            codes.extend([seen[cells[at]] for at in group])
    coded = [
        Coded(list(seen), np.asarray(codes).reshape(len(lines), len(group)))
        for group, seen, codes in blocks
    ]
    return Body(np.asarray(lines), coded, left_out=left_out, short=short)


def _too_long(layout: Layout, row: Row) -> InputError:
    return InputError(
        f"{layout.at(row.line)}: the row has {len(row.cells)} cells, but "
        f"{'the header has' if layout.header else 'the first rows have'} {layout.width}. "
        f'Put quotes around a name or number that holds "{layout.table.delimiter}".'
    )


def account(layout: Layout, left_out: Sequence[int]) -> tuple[str, list[str]]:
    """The rows that are no data: a clause for the summary, and a warning if some may be."""
    end = layout.start if layout.header else layout.start + 1
    above = [row for row in layout.table.head if row.line < end]
    lines = [row.line for row in above] + list(left_out)
    if not lines:
        return "", []
    name, unit = layout.table.name, layout.unit
    more = f" and {counted(len(lines) - 1, 'other')}" if lines[1:] else ""
    clause = f"; {unit} {lines[0]}{more} left out as title, comment or repeated header"
    titles = [row.cells for row in above if row.cells[0][:1] not in ("#", "%")]
    if len(titles) > _FEW_TITLES or any(sum(map(bool, cells)) > 1 for cells in titles):
        return clause, [
            f"{name}: {unit} {layout.start} was read as the header. All above it was skipped "
            f"({counted(len(titles), 'row')})."
        ]
    if titles and not layout.header:
        return clause, [f"{name}: all above {unit} {end} was skipped as a title."]
    return clause, []
