"""Cells as their distinct texts and a code for each, so that every text is looked at only once."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from hgviz.model.arrays import BoolArray, IntArray


@dataclass(frozen=True)
class Coded:
    """One column, or several side by side."""

    cells: list[str]  # in order of first appearance, row by row
    codes: IntArray  # by row and column: the place in `cells`

    @property
    def flat(self) -> IntArray:
        """The codes of the first column."""
        return self.codes[:, 0]

    def __getitem__(self, row: int) -> str:
        return self.cells[int(self.codes[row, 0])]

    def texts(self, column: int = 0) -> list[str]:
        return [self.cells[code] for code in self.codes[:, column].tolist()]

    def first_row(self, code: int) -> int:
        return int((self.flat == code).argmax())

    def without_last_row(self) -> "Coded":
        codes = self.codes[:-1]
        return Coded(self.cells[: int(codes.max(initial=-1)) + 1], codes)

    def without_blank(self) -> "tuple[Coded, BoolArray]":
        """One column with the blank cell taken out, and the rows that had it."""
        if "" not in self.cells:
            return self, np.zeros(len(self.codes), dtype=bool)
        at = self.cells.index("")
        cells = self.cells[:at] + self.cells[at + 1 :]
        return Coded(cells, self.codes - (self.codes > at)), self.flat == at


def joined(columns: Sequence[tuple[list[str], IntArray]], rows: int) -> Coded:
    """Columns that each have their own texts, which may recur, as one block."""
    seen: dict[str, int] = {}
    codes = np.empty((len(columns), rows), dtype=np.int32)
    for i, (cells, own) in enumerate(columns):
        codes[i] = np.array([seen.setdefault(cell, len(seen)) for cell in cells], np.int32)[own]
    by_row, texts = np.ascontiguousarray(codes.T), list(seen)
    if len(columns) < 2:
        return Coded(texts, by_row)
    firsts = np.full(len(texts), by_row.size)
    np.minimum.at(firsts, by_row.ravel(), np.arange(by_row.size))
    order = firsts.argsort()
    return Coded([texts[i] for i in order], order.argsort().astype(np.int32)[by_row])
