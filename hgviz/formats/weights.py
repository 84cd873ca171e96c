"""Weights as people type them: 1.5, 1,5, 1 234,5 and 1,234.5."""

import math
import re
from collections.abc import Callable, Sequence

import numpy as np

from hgviz.model.arrays import FloatArray
from hgviz.model.errors import InputError, quote


def _notation(mark: str, group: str) -> re.Pattern[str]:
    grouped = rf"[1-9]\d{{0,2}}(?:[{group} '’\xa0\u202f\u2009]\d{{3}})+"
    return re.compile(
        rf"[+-]?(?:(?:{grouped}|\d++)(?:[{mark}]\d*+)?|[{mark}]\d++)(?:[eE][+-]?\d+)?"
    )


_NOTATIONS = {".": _notation(".", ","), ",": _notation(",", ".")}
_PLAIN = {
    mark: str.maketrans(mark, ".", other + " '’\xa0\u202f\u2009") for mark, other in (".,", ",.")
}

_FULL_WIDTH = str.maketrans("０１２３４５６７８９．，＋－−ｅＥ", "0123456789.,+--eE")

EXACT_INTEGERS = 1e15  # A float holds every whole number below this.

Place = Callable[[int], str]


class NegativeWeightError(InputError):
    """A weight below 0, which `weights=False` would take for a plain pin."""


def is_number(cell: str) -> bool:
    cell = _in_ascii(cell)
    return any(notation.fullmatch(cell) for notation in _NOTATIONS.values())


def _in_ascii(cell: str) -> str:
    return cell if cell.isascii() else cell.translate(_FULL_WIDTH)


def unweighted(cell: str) -> str:
    """An entry as `weights=False` takes it: 0 and blank stay, and any other is 1.

    >>> [unweighted(cell) for cell in ("-2.5", "0,0", "", "yes")]
    ['1', '0', '', '1']
    """
    is_zero = is_number(cell) and not re.match(r"[^eE]*[1-9]", _in_ascii(cell))
    return "0" if is_zero else cell and "1"


def spell(weight: float) -> int | float:
    """A weight as it is best written: 2 rather than 2.0."""
    return int(weight) if weight.is_integer() and weight < EXACT_INTEGERS else weight


def parse_weights(
    cells: Sequence[str], what: Place, delimiter: str = " "
) -> tuple[FloatArray, list[str]]:
    """Cells as weights of 0 or more, NaN where blank, and a warning if the notation is a guess.

    All cells share one decimal mark. `what(i)` starts a message about cell i.
    """
    if not "".join(cells).isascii():
        cells = list(map(_in_ascii, cells))
    values, notes = None if delimiter == ";" else _plain(cells), list[str]()
    if values is None:
        values, notes = _localised(cells, what, delimiter)
    for i in np.flatnonzero((values <= 0) | (values == np.inf)).tolist():
        if values[i] < 0:
            raise NegativeWeightError(f"{what(i)} is {cells[i][:30]}. Weights cannot be negative.")
        if values[i] or re.match(r"[^eE]*[1-9]", cells[i]):
            raise InputError(
                f"{what(i)} is {quote(cells[i])}, which is too {'large' if values[i] else 'small'}"
                " for a floating-point number. Scale the weights."
            )
    return values, notes


def _plain(cells: Sequence[str]) -> FloatArray | None:
    """The usual case, quickly. Python also takes `nan`, `inf` and `1_0`, which are no weights."""
    joined = "".join(cells)
    if "_" in joined or "n" in joined or "N" in joined:
        return None
    try:
        return np.array([float(cell) if cell else math.nan for cell in cells], dtype=np.float64)
    except ValueError:
        return None


def _localised(cells: Sequence[str], what: Place, delimiter: str) -> tuple[FloatArray, list[str]]:
    point, comma = (_read_with(mark, cells) for mark in ".,")
    filled = np.array([cell != "" for cell in cells], dtype=bool)
    not_point, not_comma = filled & np.isnan(point), filled & np.isnan(comma)
    if (neither := not_point & not_comma).any():
        i = int(neither.argmax())
        raise InputError(
            f"{what(i)} is {quote(cells[i])}, which is not a finite number. "
            "Weights are positive numbers such as 2 or 0.5."
        )
    if not_point.any() and not_comma.any():
        first, second = sorted([int(not_point.argmax()), int(not_comma.argmax())])
        raise InputError(
            f"{what(second)} is {quote(cells[second])}, but another is {quote(cells[first])}. "
            "Use either decimal points or decimal commas."
        )
    if not_point.any() or not_comma.any():
        return comma if not_point.any() else point, []
    # What is left reads both ways, like 1,234.
    ambiguous = np.flatnonzero(filled & (point != comma)).tolist()
    if not ambiguous:
        return point, []
    i = next((i for i in ambiguous if "," in cells[i]), ambiguous[0])
    either = f"{what(i)} is {quote(cells[i])}, which can mean {point[i]:g} or {comma[i]:g}."
    way_out = "Write the weights without thousands separators, and one with more or fewer decimals."
    if delimiter != ";":
        raise InputError(f"{either} {way_out}")
    values = comma if "," in cells[i] else point
    return values, [f"{either} It was read as {values[i]:g}. {way_out}"]


def _read_with(mark: str, cells: Sequence[str]) -> FloatArray:
    fits, plain = _NOTATIONS[mark].fullmatch, _PLAIN[mark]
    return np.array([float(c.translate(plain)) if fits(c) else math.nan for c in cells], np.float64)
