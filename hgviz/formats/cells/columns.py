"""The rows under a header as columns, each a list of distinct cells and a code for every row."""

from array import array
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from hgviz.formats.cells.spreadsheet import Row, Sheet, fitted, is_comment
from hgviz.model.arrays import BoolArray, FloatArray, IntArray


@dataclass(frozen=True)
class Column:
    cells: list[str]  # in order of first appearance
    codes: IntArray  # for each row, its place in `cells`

    def __getitem__(self, row: int) -> str:
        return self.cells[int(self.codes[row])]

    def first_row(self, code: int) -> int:
        return int((self.codes == code).argmax())

    def without_blank(self) -> "tuple[Column, BoolArray]":
        """The column with the blank cell taken out, and the rows that had it."""
        if "" not in self.cells:
            return self, np.zeros(len(self.codes), dtype=bool)
        at = self.cells.index("")
        cells = self.cells[:at] + self.cells[at + 1 :]
        return Column(cells, self.codes - (self.codes > at)), self.codes == at


Body = tuple[IntArray, Sequence[Column | FloatArray]]


def read_columns(sheet: Sheet, header: Row, wanted: Sequence[int]) -> Body:
    """The line of each row, and the wanted columns. Comments and repeats of the header are none."""
    width = len(header.cells)
    lines = array("q")
    found = [(at, dict[str, int](), array("q")) for at in wanted]
    for row in sheet.rows(header.line):
        if row.cells == header.cells or is_comment(row.cells, width):
            continue
        cells = row.cells if len(row.cells) == width else fitted(row, width, sheet)
        lines.append(row.line)
        for at, seen, codes in found:
            codes.append(seen.setdefault(cells[at], len(seen)))
    return np.asarray(lines), [Column(list(seen), np.asarray(codes)) for _, seen, codes in found]
