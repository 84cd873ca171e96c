"""The matrix in a Matrix Market file.

SciPy's reader stops at the first character of a number that it does not expect, and says nothing.
It takes 1.5D+02 for 1.5 and 2,5 for 2, so it is not used.
"""

import io
import re
from array import array
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice
from typing import Any

import numpy as np

from hgviz.formats.collecting import declared
from hgviz.formats.reading import Source, check_counts
from hgviz.formats.text import MAX_DIGITS, numbered_lines
from hgviz.formats.weights import parse_weights
from hgviz.model.arrays import FloatArray, IntArray
from hgviz.model.errors import InputError, counted, quote

BANNER = re.compile(r"(?i)\s*%%?MatrixMarket")
_HEADER = re.compile(
    r"(?i)%%?MatrixMarket\s+matrix\s+(coordinate|array)\s+"
    r"(real|double|integer|unsigned-integer|pattern)\s+(general|symmetric|skew-symmetric|hermitian)"
)
_HEAD = re.compile(r"(?:\s*+%[^\r\n]*+)*+\s*+([^\r\n]*+)")  # comments, and the next line
_FORTRAN = bytes.maketrans(b"Dd\r", b"ee\n")
# Fortran leaves out the letter where an exponent has three digits.
_EXPONENT = re.compile(r"[Dd](?=[+-]?\d)|(?<=\d)(?=[+-]\d{3}$)")


@dataclass(frozen=True)
class _Body:
    """What follows the sizes."""

    name: str
    text: str
    start: int  # the line of the sizes

    @property
    def first_entry(self) -> list[str]:
        return next(_HEAD.finditer(self.text))[1].partition("%")[0].split(None, 3)

    def lines(self) -> Iterator[tuple[int, list[str]]]:
        for number, line in numbered_lines(self.text):
            if words := line.partition("%")[0].split():
                yield self.start + number - 1, words

    def place(self, entry: int) -> str:
        line, _ = next(islice(self.lines(), entry, None), (self.start, []))
        return f"{self.name}, line {line}"

    def check_length(self, found: int, wanted: int) -> None:
        if found != wanted:
            advice = " The file may be cut short." if found < wanted else ""
            raise InputError(
                f"{self.name}, line {self.start}: the sizes call for {wanted:,} entries, "
                f"but {found:,} follow.{advice}"
            )


def matrix(source: Source) -> tuple[Any, list[str]]:
    """A sparse or a dense matrix, and any warnings."""
    name, head = source.name, next(_HEAD.finditer(source.text))
    if not (header := _HEADER.match(head[0].lstrip())):
        raise InputError(
            f"{name}: the first line names no Matrix Market matrix of real numbers. It should "
            'read like "%%MatrixMarket matrix coordinate real general".'
        )
    layout, field, symmetry = map(str.lower, header.groups())
    body = _Body(name, source.text[head.end() :], len(re.split(r"\r\n?|\n", head[0])))
    sizes = head[1].partition("%")[0].split(None, 3)
    shape = declared(source, body.start, *[*sizes, "", ""][:2])
    if symmetry != "general" and shape[0] != shape[1]:
        raise InputError(f"{name}, line {body.start}: a {symmetry} matrix must be square.")
    mirror = {"general": 0, "skew-symmetric": -1}.get(symmetry, 1)  # the sign across the diagonal
    if layout == "array":
        return _dense(body, shape, mirror), []
    if len(sizes) != 3 or not sizes[2].isdecimal() or len(sizes[2]) > MAX_DIGITS:
        raise InputError(
            f"{name}, line {body.start}: the counts of rows, columns and entries should stand here."
        )
    check_counts(name, pin=int(sizes[2]))
    return _sparse(body, shape, int(sizes[2]), mirror, field == "pattern")


def _dense(body: _Body, shape: tuple[int, int], mirror: int) -> FloatArray:
    """The entries run down the columns, which with a symmetry start at the diagonal or below it."""
    values, (rows, columns) = _numbers(body, None).ravel(), shape
    body.check_length(len(values), rows * (rows + mirror) // 2 if mirror else rows * columns)
    if not mirror:
        return values.reshape(columns, rows).T
    upper = np.zeros(shape)
    upper[~np.tri(rows, k=0 if mirror < 0 else -1, dtype=bool)] = values
    return upper.T + mirror * np.triu(upper, 1)


def _sparse(
    body: _Body, shape: tuple[int, int], count: int, mirror: int, is_pattern: bool
) -> tuple[Any, list[str]]:
    from scipy.sparse import coo_array

    entries, notes = _numbers(body, 2 if is_pattern and len(body.first_entry) != 3 else 3), []
    body.check_length(len(entries), count)
    places = entries[:, :2]
    outside = ~((places >= 1) & (places <= shape) & (places == np.floor(places))).all(axis=1)
    if outside.any():
        i = int(outside.argmax())
        raise InputError(
            f"{body.place(i)}: there is no row {places[i, 0]:.15g}, column {places[i, 1]:.15g}. "
            f"Both count from 1, and the file declares {shape[0]:,} by {shape[1]:,}."
        )
    if is_pattern and (entries[:, 2:] != 1).any():
        notes.append(
            f"{body.name} calls itself a pattern, so the numbers in its third column were ignored. "
            'To use them, write "real" for "pattern" in the first line.'
        )
    row, column = places.T.astype(np.int64) - 1
    values = np.ones(count) if is_pattern else entries[:, 2]
    key = row * shape[1] + column
    notes += _repeats(body, key, is_pattern)
    if mirror:
        lacking = ~np.isin(column * shape[1] + row, key)  # Some writers list both triangles.
        row, column = np.append(row, column[lacking]), np.append(column, row[lacking])
        values = np.append(values, mirror * values[lacking])
    found = coo_array((values, (row, column)), shape).tocsc()  # which adds up repeats
    if is_pattern:
        found.data[:] = 1
    return found, notes


def _repeats(body: _Body, key: IntArray, is_pattern: bool) -> list[str]:
    if np.diff(np.sort(key)).all():
        return []
    again = np.ones(len(key), dtype=bool)
    again[np.unique(key, return_index=True)[1]] = False
    outcome = "A repeated pin counts once" if is_pattern else "Repeated entries were added up"
    return [
        f"{body.place(int(again.argmax()))}: this row and column have an entry already. "
        f"{outcome} ({counted(int(again.sum()), 'repeat')})."
    ]


def _numbers(body: _Body, width: int | None) -> FloatArray:
    """A row for each line. Without a width, a line may hold any number of values."""
    if not body.first_entry:
        return np.empty((0, width or 1))
    try:
        numbers = np.loadtxt(
            io.BytesIO(body.text.encode().translate(_FORTRAN)), comments="%", ndmin=2
        )
    except ValueError:
        return _numbers_by_line(body, width)
    is_sound = width in (None, numbers.shape[1]) and np.isfinite(numbers).all()
    return numbers if is_sound else _numbers_by_line(body, width)


def _numbers_by_line(body: _Body, width: int | None) -> FloatArray:
    """The slow way, which reads decimal commas and finds the line of a fault."""
    codes, spellings, lines = array("q"), dict[str, int](), list[int]()
    for line, words in body.lines():
        if width not in (None, len(words)):
            wanted = "a row and a column" if width == 2 else "a row, a column and a value"
            raise InputError(
                f"{body.name}, line {line}: {quote(' '.join(words))} should be {wanted}, "
                "with spaces between them."
            )
        codes.extend([spellings.setdefault(word, len(spellings)) for word in words])
        lines += [line] * (len(spellings) - len(lines))  # where each spelling first stands
    sizes = [_EXPONENT.sub("e", re.sub(r"^-(?=[\d.,])", "", word)) for word in spellings]
    values, _ = parse_weights(sizes, lambda i: f"{body.name}, line {lines[i]}: an entry")
    values[[word.startswith("-") for word in spellings]] *= -1
    return values.take(np.asarray(codes)).reshape(-1, width or 1)
