"""A sheet as its filled cells alone, so that a note in a far corner costs one cell."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from hgviz.formats.containers import check_unpacked
from hgviz.formats.tables.cells import Cell, ErrorCell
from hgviz.model.arrays import IntArray
from hgviz.model.errors import LimitError

MAX_CELLS = 50_000_000  # of a table's rectangle, all of which is held in memory
_TIMES = frozenset([date, datetime, time, timedelta])

Wanted = Callable[[int, str], bool]  # whether to read a sheet, by its position and its name


class Fault(NamedTuple):
    """What an `ErrorCell` says, apart from its address."""

    cause: str
    way_out: str


NEVER_COMPUTED = Fault(
    "holds a formula that was never computed",
    "Open the workbook in a spreadsheet program, and save it again.",
)


def error_value(shown: str) -> Fault:
    return Fault(f"holds the error {shown[:20]}".strip(), "Mend the cell, or clear it.")


class Area(NamedTuple):
    """Rows and columns count from 0, and both ends are included."""

    top: int
    left: int
    bottom: int
    right: int


@dataclass(frozen=True)
class Sheet:
    """Cell i stands in `row[i]` and `column[i]`, which count from 0."""

    row: IntArray
    column: IntArray
    value: NDArray[np.object_]
    merged: Sequence[Area]


class Values:
    """What cells can hold. Many cells share one value, and refer to it by its position here."""

    def __init__(self, name: str, values: Sequence[object]) -> None:
        self._name, count = name, len(values)
        plain = [str(x) if type(x) in _TIMES else x for x in values]
        self._values = np.fromiter(plain, object, count)
        self._lengths = np.fromiter((len(x) if type(x) is str else 1 for x in plain), int, count)
        self._is_fault = np.fromiter((type(x) is Fault for x in plain), bool, count)

    def placed(
        self, rows: ArrayLike, columns: ArrayLike, codes: ArrayLike, merged: Sequence[Area]
    ) -> Sheet:
        """The sheet whose cell i has the value `codes[i]`. Empty texts are left out."""
        row, column, code = (np.asarray(x, dtype=np.int64) for x in (rows, columns, codes))
        lengths = self._lengths[code]
        check_unpacked(int(lengths.sum()), self._name)
        row, column, code = (x[lengths > 0] for x in (row, column, code))
        value = self._values[code]
        for i in np.flatnonzero(self._is_fault[code]):
            value[i] = _error_cell(int(row[i]), int(column[i]), value[i])
        return Sheet(row, column, value, merged)


def _error_cell(row: int, column: int, fault: Fault) -> Cell:
    return ErrorCell(address(row, column), fault.cause, fault.way_out)


def address(row: int, column: int) -> str:
    """A cell as a spreadsheet calls it.

    >>> address(2, 1), address(0, 26)
    ('B3', 'AA1')
    """
    letters, rest = "", column + 1
    while rest:
        rest, letter = divmod(rest - 1, 26)
        letters = chr(ord("A") + letter) + letters
    return f"{letters}{row + 1}"


def check_cells(count: int, name: str) -> None:
    if count > MAX_CELLS:
        raise LimitError(
            f"{name} has a sheet that spans more than the limit of {MAX_CELLS:,} cells. Clear the "
            "far cells, or save the table as CSV."
        )
