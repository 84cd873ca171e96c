"""How to read a file, and how to say that it can be read in more than one way."""

import json
import shlex
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, fields, replace
from numbers import Integral
from typing import Any, Self

from hgviz.model.errors import InputError, quote

ROLES = ("edge", "vertex", "members", "gamma", "kappa")


@dataclass(frozen=True)
class Reading:
    """The options of `read`. None leaves a choice to the reader."""

    format: str | None = None
    columns: Mapping[str, str | int] | None = None
    encoding: str | None = None
    sheet: str | int | None = None
    swap: bool | None = None

    @property
    def chosen(self) -> dict[str, Any]:
        return {f.name: x for f in fields(self) if (x := getattr(self, f.name)) is not None}

    def plus(self, other: "Reading") -> "Reading":
        return replace(self, **other.chosen)

    @property
    def python(self) -> str:
        return ", ".join(
            f"{key}={x if isinstance(x, bool) else json.dumps(x, ensure_ascii=False)}"
            for key, x in self.chosen.items()
        )

    def call(self, name: str) -> str:
        """The Python that reads a file in this way."""
        return f"hgviz.read({', '.join(filter(None, [repr(name), self.python]))})"

    @property
    def shell(self) -> str:
        words = []
        for key, x in self.chosen.items():
            if key == "columns":
                words += [word for role in x for word in ("--column", f"{role}={x[role]}")]
            elif key == "swap":
                words.append("--swap" if x else "--no-swap")
            else:
                words += ["--from" if key == "format" else f"--{key}", str(x)]
        return shlex.join(words)


def checked_columns(columns: object) -> dict[str, str | int]:
    example = 'such as {"edge": "club", "vertex": "student"}'
    if not isinstance(columns, Mapping):
        raise InputError(f"columns is {quote(columns)}. Give a dict, {example}.")
    given = {role: x for role, x in columns.items() if x is not None}
    for role, x in given.items():
        if role not in ROLES:
            raise InputError(f"columns has the key {quote(role)}. Use {', '.join(ROLES)}.")
        if not (isinstance(x, str) or (isinstance(x, Integral) and str(x).isdecimal())):
            raise InputError(
                f"The column for {role} is {quote(x)}. Give its header, or its position from 0."
            )
    if "members" in given and given.keys() & {"vertex", "gamma"}:
        raise InputError("A column of members goes with neither vertex nor gamma. Choose one way.")
    if "members" not in given and not given.keys() >= {"edge", "vertex"}:
        raise InputError(f"columns needs edge and vertex, {example}, or else members.")
    return {role: x if isinstance(x, str) else int(x) for role, x in given.items()}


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
