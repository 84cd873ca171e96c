"""A grid of typed cells: what delimited text, a workbook, Parquet and JSON records all become.

A source of cells reports what the file holds, and judges nothing. It does not look for a header,
trim text, or part a text into members.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class ErrorCell:
    """A cell without a usable value. It is refused only in a column that the reading uses.

    The message is "`file`, `address`: the cell `cause`. `way_out`"
    """

    address: str  # "B3", or 'column "price"' if the whole column is of a type that is not read
    cause: str  # "holds the error #DIV/0!", "holds a formula that was never computed"
    way_out: str = "Mend the cell, or clear it."


# None, NaN and "" are blank. A number or a truth value becomes a name as a spreadsheet shows it:
# 2.0 is "2", and True is "1". A date or a time is given as text, in ISO form.
Scalar = str | int | float | bool | None
# A tuple or a list is a list of members. Its items are never parted further, and blank ones are
# passed over.
Cell = Scalar | tuple[Scalar, ...] | list[Scalar] | ErrorCell
# A list of cells, or for speed a `pyarrow.Array` or `ChunkedArray`. Its type is then null, boolean,
# integer, floating point or string, or else a dictionary or a list of one of those. A source casts
# any other type, or gives a list of one `ErrorCell`, repeated.
Column = list[Cell] | Any


@dataclass(frozen=True)
class Grid:
    """The cells of one table, by column.

    Attributes
    ----------
    name : str
        The file, as messages call it.
    columns : sequence of Column
        All of one length. The first is at position 0 of `columns=`. For a sheet, that is the first
        column in which any cell is filled.
    lines : sequence of int
        For each row, the number by which messages call it, rising: a text's line, a sheet's own
        row from 1, or a record's number. Blank rows may be left out, which leaves gaps here.
    header : tuple of str, optional
        The columns' names, if the file keeps them apart from its rows, as Parquet and JSON do. ""
        marks a column of row labels without a name. With None, titles and a header are rows like
        any other, and the profile finds them.
    index : tuple of int
        The positions of columns that the file marks as labels of its rows, such as a named index
        of pandas. They may name vertices or hyperedges, but are never part of a matrix.
    unit : str
        The word before a number from `lines`.
    notes : tuple of str
        Warnings for the user, as whole sentences that start with `name`.
    """

    name: str
    columns: Sequence[Column]
    lines: Sequence[int]
    header: tuple[str, ...] | None = None
    index: tuple[int, ...] = ()
    unit: str = "line"
    notes: tuple[str, ...] = ()
