"""What one cell holds. Every cell is handled as text, of a special kind for a list or an error."""

import ast
import json
import math
import re
from collections.abc import Iterable
from typing import Self

from hgviz.formats.tables.cells import Cell, ErrorCell
from hgviz.formats.weights import is_number, spell

YES = frozenset(["true", "t", "yes", "y", "x", "checked", "✓", "✔"])
NO = frozenset(["false", "f", "no", "n", "unchecked"])
UNKNOWN = frozenset(["?", "-", "NA", "N/A", "n/a"])
PADDING = frozenset(["NA", "NaN", "nan", "None", "NULL"])  # as R, pandas and SQL fill short rows

_TIME = re.compile(
    r"1\d{9}(\d{3})?(\.\d+)?|\d\d?:\d\d.*"
    r"|(\d{4}([-/.])\d\d?\4\d\d?|\d\d?[./-]\d\d?[./-]\d{4}|\d\d?/\d\d?/\d\d)(\D.*)?"
    r"|\d\d?[ -][A-Za-z]{3,9}[ -]\d{2,4}(\D.*)?|[A-Z][a-z]{2,8} \d\d?, \d{4}.*"
)
_QUOTED = r"""'(?:[^'\\]|\\.)*+'|"(?:[^"\\]|\\.)*+\""""
_PRINTED_LIST = re.compile(r"""\[(.*)\]|\{(.*)\}|c\((".*")\)""", re.DOTALL)
_NAME_FIELD = re.compile(rf"""['"]name['"]: ?({_QUOTED})""")
_TAG_OR_NUMBER = re.compile(r"[#@]\S+|\d+")
_SAMPLE = 20_000  # characters
_NO_MEMBERS = ("[No author name available]", "character(0)")  # as Scopus and R write a blank


class ListText(str):
    """A cell that the file itself holds as a list."""

    members: list[str]

    @classmethod
    def of(cls, members: list[str]) -> Self:
        text = cls(members)
        text.members = members
        return text


class ErrorText(str):
    """A cell without a usable value."""

    error: ErrorCell

    @classmethod
    def of(cls, error: ErrorCell) -> Self:
        text = cls(f"(no value in {error.address})")
        text.error = error
        return text


def text_of(cell: Cell) -> str:
    """A typed cell as a spreadsheet shows it.

    >>> [text_of(cell) for cell in (" a ", 2.0, True, None, float("nan"), ("b", None, 7))]
    ['a', '2', '1', '', '', "['b', '7']"]
    """
    if isinstance(cell, str):
        return cell.strip()
    if cell is None:
        return ""
    if isinstance(cell, float):
        return "" if math.isnan(cell) else str(spell(cell))
    if isinstance(cell, int):
        return str(int(cell))
    if isinstance(cell, ErrorCell):
        return ErrorText.of(cell)
    members = [text for text in map(text_of, cell) if text]
    return ListText.of(members) if members else ""


def is_time(cell: str) -> bool:
    return bool(_TIME.fullmatch(cell))


def is_quantity(cell: str) -> bool:
    """Whether a cell is a number or a time, and so no word."""
    return is_number(cell) or is_time(cell)


def is_off(cell: str) -> bool:
    """Whether a cell of a matrix plainly says "not a member"."""
    return cell in ("", "0", "0.0") or cell.lower() in NO


def separator(cells: Iterable[str]) -> str:
    """What parts the members in a column. Only tags and whole numbers are parted by spaces.

    >>> [separator([cell]) for cell in ("Li, W; Ode, K", "Ada Quill", "#oar #sail", "<oar><sail>")]
    [';', ',', ' ', '><']
    """
    text = "\0".join(cell for cell in cells if cell not in UNKNOWN)
    if found := next((mark for mark in (";", "|", "\n", ",", "><") if mark in text), None):
        return found
    words = text[:_SAMPLE].replace("\0", " ").split()
    tags = sum(bool(_TAG_OR_NUMBER.fullmatch(word)) for word in words)
    return " " if re.search(r"\s", text) and tags > 0.9 * len(words) else ","


def members_of(cell: str, mark: str | None) -> list[str]:
    """The members in a cell, which may be a list as Python, JSON or R prints it.

    >>> members_of("Li, W; Ode, K;", ";"), members_of("[{'id': 4, 'name': 'Roy'}]", ",")
    (['Li, W', 'Ode, K'], ['Roy'])
    """
    if isinstance(cell, ListText):
        names = cell.members
    elif cell in _NO_MEMBERS:
        names = []
    elif printed := _PRINTED_LIST.fullmatch(cell):
        names = _printed_members(printed[1] or printed[2] or printed[3] or "", mark or ",")
    elif mark == "\n" and ",\n" in cell:
        names = cell.split(",")
    elif mark == " ":
        names = cell.split()
    elif mark == "><":
        names = cell.removeprefix("<").removesuffix(">").split(mark)
    else:
        names = cell.split(mark) if mark else [cell]
    return list(dict.fromkeys(filter(None, map(str.strip, names))))


def _printed_members(inside: str, mark: str) -> list[str]:
    if inside.startswith(("'", '"')):
        quoted = re.findall(_QUOTED, inside)
    else:
        quoted = _NAME_FIELD.findall(inside) if inside.startswith("{") else []
    return list(map(_unquoted, quoted)) or inside.split(mark)


def _unquoted(word: str) -> str:
    if not re.search(r"""\\(['"\\]|u[0-9a-f]{4}|x[0-9a-f]{2})""", word):
        return word[1:-1]
    try:
        text: str = json.loads(word) if word[0] == '"' else ast.literal_eval(word)
        text.encode()
    except (ValueError, SyntaxError):
        return word[1:-1]
    return text
