"""How to read a file, and how to say that it can be read in more than one way."""

import json
import shlex
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, fields, replace
from itertools import groupby
from numbers import Integral
from typing import Any, Self

from hgviz.model.errors import MAX_PINS, InputError, quote

ROLES = ("edge", "vertex", "members", "matrix", "categories", "gamma", "kappa")
# The roles that take several columns. Each makes a shape of table, with the roles that go with it.
SEVERAL = {
    "members": ("edge", "kappa"),
    "matrix": ("vertex", "edge", "kappa"),
    "categories": ("vertex",),
}
MOST_OFFERED = 5  # readings in a message or a dialog: few enough to compare
_POSITION_DIGITS = 8  # A longer number is past any column, so it is a header.
_LONG_RUN = 4  # From this many positions in a row, a range is easier to read than a list.

Name = str | int  # a column's header, or its position from 0
Columns = Mapping[str, Name | Sequence[Name]]


@dataclass(frozen=True)
class Reading:
    """The options of `read`. None leaves a choice to the reader."""

    format: str | None = None
    columns: Columns | None = None
    encoding: str | None = None
    sheet: str | int | None = None
    swap: bool | None = None
    weights: bool | None = None

    @property
    def chosen(self) -> dict[str, Any]:
        return {f.name: x for f in fields(self) if (x := getattr(self, f.name)) is not None}

    def plus(self, other: "Reading") -> "Reading":
        return replace(self, **other.chosen)

    @property
    def python(self) -> str:
        return ", ".join(f"{key}={_in_python(x)}" for key, x in self.chosen.items())

    def call(self, name: str) -> str:
        """The Python that reads a file in this way."""
        return f"hgviz.read({', '.join(filter(None, [repr(name), self.python]))})"

    @property
    def shell(self) -> str:
        words = []
        for key, x in self.chosen.items():
            if key == "columns":
                for role, names in x.items():
                    for span in spans(listed(names)):
                        words += ["--column", f"{role}={span}"]
            elif isinstance(x, bool):
                words.append(f"--{key}" if x else f"--no-{key}")
            else:
                words += ["--from" if key == "format" else f"--{key}", str(x)]
        return shlex.join(words)


def listed(names: Name | Sequence[Name]) -> list[Name]:
    return [names] if isinstance(names, str | int) else list(names)


def runs(names: Sequence[Name]) -> list[Name | range]:
    """The names, with each long run of positions as a range.

    >>> runs(["title", 2, 3, 4, 5, 9])
    ['title', range(2, 6), 9]
    """
    parts: list[Name | range] = []
    for _, group in groupby(enumerate(names), lambda p: isinstance(p[1], int) and (p[1] - p[0],)):
        run = [name for _, name in group]
        if isinstance(run[0], int) and len(run) >= _LONG_RUN:
            parts.append(range(run[0], run[0] + len(run)))
        else:
            parts += run
    return parts


def typed_name(text: str) -> Name:
    return int(text) if text.isdecimal() and len(text) <= _POSITION_DIGITS else text


def typed_names(text: str) -> list[Name]:
    """One column, or a range of positions with both its ends.

    >>> typed_names("5..8"), typed_names("Title")
    ([5, 6, 7, 8], ['Title'])
    """
    first, _, last = map(typed_name, text.partition(".."))
    if isinstance(first, str) or isinstance(last, str):
        return [typed_name(text)]
    if not 0 <= last - first < MAX_PINS:
        raise InputError(f"{text} is no range of columns. Give the first and the last, as in 5..8.")
    return list(range(first, last + 1))


def spans(names: Sequence[Name]) -> list[str]:
    """The names as `typed_names` takes them."""
    return [f"{x[0]}..{x[-1]}" if isinstance(x, range) else str(x) for x in runs(names)]


def _in_python(x: object) -> str:
    if isinstance(x, Mapping):
        return "{" + ", ".join(f"{_in_python(key)}: {_in_python(x[key])}" for key in x) + "}"
    if isinstance(x, list | tuple):
        return "[" + ", ".join(map(_in_python, runs(x))) + "]"
    if isinstance(x, range):
        return f"*{x}"
    return str(x) if isinstance(x, bool) else json.dumps(x, ensure_ascii=False)


def checked_columns(columns: object, format: object = None) -> Columns:
    """The columns as plain strings and integers, if their roles make a shape of table."""
    example = 'such as {"edge": "film", "vertex": "actor"}'
    if not isinstance(columns, Mapping):
        raise InputError(f"columns is {quote(columns)}. Give a dict, {example}.")
    given = {role: _checked_role(role, x) for role, x in columns.items() if x is not None}
    shape = next((role for role in SEVERAL if role in given), None)
    if shape is None:
        names_baskets = format == "baskets" and given.keys() == {"edge"}
        if not (given.keys() >= {"edge", "vertex"} or names_baskets):
            raise InputError(
                f"columns needs edge and vertex, {example}, or else members, matrix or categories."
            )
    elif odd := [role for role in given if role not in (shape, *SEVERAL[shape])]:
        raise InputError(
            f"The role {shape} does not go with {odd[0]}, only with "
            f"{' or '.join(SEVERAL[shape])}. Choose one way."
        )
    elif shape == "matrix" and "vertex" in given and len(given) > 2:
        raise InputError(
            "A row of a matrix is either a vertex, or a hyperedge that may have a kappa. "
            "Give vertex or edge, not both."
        )
    return given


def _checked_role(role: str, x: Any) -> Name | list[Name]:
    if role not in ROLES:
        raise InputError(f"columns has the key {quote(role)}. Use {', '.join(ROLES)}.")
    if role in SEVERAL and isinstance(x, Iterable) and not isinstance(x, str | bytes | Mapping):
        if names := [_checked_name(role, name) for name in x]:
            return names
        raise InputError(f"The list of columns for {role} is empty. Give at least one.")
    return _checked_name(role, x)


def _checked_name(role: str, x: Any) -> Name:
    if isinstance(x, str):
        return str(x)
    if isinstance(x, Integral) and str(x).isdecimal():
        return int(x)
    raise InputError(
        f"The column for {role} is {quote(x)}. Give its header, or its position from 0."
    )


class Ambiguity(str):
    """A message with the readings that are possible. As text, it spells them in Python."""

    cause: str
    readings: tuple[Reading, ...]

    def __new__(cls, cause: str, readings: Iterable[Reading] = ()) -> Self:
        readings = tuple(readings)
        options = "; or ".join(reading.python for reading in readings)
        ambiguity = super().__new__(
            cls, f"{cause} To choose, give {options}." if readings else cause
        )
        ambiguity.cause, ambiguity.readings = cause, readings
        return ambiguity

    def __getnewargs__(self) -> tuple[Any, ...]:
        return self.cause, self.readings

    @property
    def shell(self) -> str:
        lines = "".join(f"\n  {reading.shell}" for reading in self.readings)
        return f"{self.cause} To choose, add one of:{lines}" if lines else self.cause


class AmbiguousFileError(InputError):
    """A file that is not read until the user says how."""

    def __init__(self, cause: str, readings: Iterable[Reading] = ()) -> None:
        self.ambiguity = cause if isinstance(cause, Ambiguity) else Ambiguity(cause, readings)
        self.readings = self.ambiguity.readings
        super().__init__(self.ambiguity)
