"""The one error for refused input, the limits behind some refusals, and words for messages."""

import json
import math
from numbers import Real

MAX_FILE_BYTES = 200_000_000
MAX_PINS = 10_000_000  # and as many vertices, and as many hyperedges
MAX_FORMULA_CHARACTERS = 500
MAX_LINK_BYTES = 1_000_000
MAX_SUBSET_SUMS = 2**20
MAX_ARCS = 50_000_000
_ALL_DIGITS = 17  # No two floats agree on so many.
_LONGEST_QUOTE = 60  # characters, so that a name cannot swamp its message
_QUOTE_HEAD, _QUOTE_TAIL = 45, 10  # what is kept of a longer one; names often differ at the end


class InputError(ValueError):
    """Input that hgviz refuses.

    It is a `ValueError`. Its message names the place, the cause and the way out.

    Examples
    --------
    >>> import hgviz
    >>> try:
    ...     hgviz.Hypergraph({"choir": ["Ana"]}).gamma("Choir")
    ... except hgviz.InputError as error:
    ...     print(error)
    There is no hyperedge "Choir". Did you mean "choir"?
    """


class LimitError(InputError):
    """Input that is valid, but too large for what was asked of it."""


def quote(name: object) -> str:
    """A name as messages show it: text in quotes, so that `2` and `"2"` look different."""
    text = json.dumps(name, ensure_ascii=False) if isinstance(name, str) else repr(name)
    text = text.encode(errors="backslashreplace").decode()
    return text if len(text) <= _LONGEST_QUOTE else f"{text[:_QUOTE_HEAD]}…{text[-_QUOTE_TAIL:]}"


def counted(n: int, noun: str) -> str:
    """`1 vertex`, `1,852 vertices`, `2 pins`."""
    plural = noun[:-2] + "ices" if noun.endswith("vertex") else noun + "s"
    return f"{n:,} {noun if n == 1 else plural}"


def digits_to_tell_apart(*numbers: float, least: int) -> int:
    """How many significant digits make those of the numbers that differ look different."""
    for digits in range(least, _ALL_DIGITS):
        if len({f"{number:.{digits}g}" for number in numbers}) == len(set(numbers)):
            return digits
    return _ALL_DIGITS


def as_number(value: object) -> float:
    """A real number as a float. Anything else is NaN, which fails every comparison."""
    if isinstance(value, bool) or not isinstance(value, Real):
        return math.nan
    try:
        return float(value)
    except OverflowError:
        return math.inf


def positive(value: object, what: str, *, or_zero: bool = False) -> float:
    """`value` as a finite positive float, or an error that calls it `what`."""
    number = as_number(value)
    if not (0 < number < math.inf or (or_zero and number == 0)):
        wanted = "0 or a positive number" if or_zero else "a positive number"
        shown = quote(value) if math.isnan(number) else f"{number:g}"
        raise InputError(f"{what} is {shown}. It must be {wanted}.")
    return number
