"""What a merged cell stands for in the other places that it covers."""

from collections.abc import Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

from hgviz.formats.containers import check_unpacked
from hgviz.formats.tables.sheets.sheet import Area, check_cells
from hgviz.model.arrays import BoolArray, IntArray

Table = NDArray[np.object_]  # by row and column, with None for a blank


def within(merged: Sequence[Area], rows: IntArray, columns: IntArray) -> Iterator[Area]:
    """The areas by their places in a table that has only those of the sheet's rows and columns."""
    for area in merged:
        top, below = rows.searchsorted([area.top, area.bottom + 1]).tolist()
        left, beyond = columns.searchsorted([area.left, area.right + 1]).tolist()
        if top < below and left < beyond and (rows[top], columns[left]) == (area.top, area.left):
            yield Area(top, left, below - 1, beyond - 1)


def upper_headings(table: Table, areas: list[Area], row_sizes: IntArray) -> int | None:
    """The upper row of a header in two tiers, which has "Morning" over "9:00" and "10:00"."""
    first = int((row_sizes > 1).argmax())
    groups = sum(x.top == x.bottom == first and x.left < x.right for x in areas)
    if not groups or first + 1 == len(table):
        return None
    upper, lower = table[first], table[first + 1]
    # The heading of the first column stands in only one of the two rows.
    has_two_tiers = lower[0] is None or (upper[0] is None and groups > 1)
    is_covered = all(
        None not in lower[x.left : x.right + 1].tolist()
        for x in areas
        if x.top == x.bottom == first
    )
    return first if has_two_tiers and is_covered else None


def joined_header(table: Table, upper: int) -> Table:
    """Without the upper row. Its headings move down where the lower row has none."""
    lower = table[upper + 1]
    np.copyto(lower, table[upper], where=_is_blank(lower))
    return np.delete(table, upper, axis=0)


def fill(table: Table, areas: list[Area], row_sizes: IntArray, name: str) -> None:
    """Puts a merged cell's value in each blank that it covers.

    One that has its row to itself is a title, and is not spread across that row.
    """
    covered = characters = 0
    for top, left, bottom, right in areas:
        value, is_title = table[top, left], row_sizes[top] == 1
        block = table[top + int(is_title) : bottom + 1, left : right + 1]
        covered += block.size
        characters += block.size * len(value) if isinstance(value, str) else 0
        check_cells(covered, name)
        check_unpacked(characters, name)
        block[_is_blank(block)] = value


def _is_blank(cells: Table) -> BoolArray:
    return np.asarray(np.equal(cells, np.array(None)))
