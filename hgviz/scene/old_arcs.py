"""Arcs as versions 1 and 2 stored them, rewritten as lines of a rule with the same meaning."""

import math
import re
from collections.abc import Iterable
from contextlib import suppress

from hgviz.formats.typed import typed_number
from hgviz.model.errors import InputError
from hgviz.reduction.rules import End, Words

_LESSON_LINE = re.compile(r"\s*(\S.*?)\s*(->|>|→|\s-\s)\s*(\S.*?)\s+(\S+)\s*")


def from_table(rows: Iterable[Iterable[str]]) -> str:
    """A row that was not filled in had no effect, so it is kept as a comment."""
    lines = []
    for tail, head, capacity in rows:
        line = _line(tail, head, False, capacity)
        lines.append(line if tail and head and capacity else f"# {line}".rstrip())
    return "\n".join(lines)


def from_lesson(text: str) -> str:
    """There, a name could hold spaces and any sign, and the capacity was the last word."""
    lines = []
    for line in text.splitlines():
        found = _LESSON_LINE.fullmatch(line)
        lines.append(
            _line(found[1], found[3], found[2].strip() == "-", found[4]) if found else line
        )
    return "\n".join(lines)


def _line(tail: str, head: str, both_ways: bool, capacity: str) -> str:
    capacity = " ".join(capacity.split())
    with suppress(InputError):  # Text that was no number stays, for the user to mend.
        number = typed_number(capacity, "A capacity")
        if not math.isnan(number) and not re.fullmatch(r"[0-9./]+", capacity):
            capacity = repr(number)
    return str(Words(End(tail.strip()), End(head.strip()), both_ways, capacity))
