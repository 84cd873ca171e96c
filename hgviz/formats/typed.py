"""A number that a user types into a field.

The cells of a file have rules of their own, in `weights`: there a whole column shows which decimal
mark is meant.
"""

import re

from hgviz.model.errors import InputError, quote

_AMBIGUOUS = re.compile(r"[1-9]\d{0,2},\d{3}")  # 1,500 is 1500 in English and 1.5 in German.
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?")


def typed_number(text: str, what: str, *, thousands: bool = False) -> float:
    """Read a number with a decimal point or a decimal comma, or a fraction of two such numbers.

    Parameters
    ----------
    text : str
        What the user typed.
    what : str
        What an error calls the number.
    thousands : bool, default=False
        Whether 1,500 means 1500, as it does where the user may be copying a count that hgviz has
        printed. Otherwise it is refused, since it could also mean 1.5.

    Returns
    -------
    float
        It may be negative, infinite or NaN. The caller checks the range.

    Examples
    --------
    >>> typed_number("2,5", "γ"), typed_number("3/4", "γ")
    (2.5, 0.75)
    >>> typed_number("1,500", "Your prediction", thousands=True)
    1500.0
    """
    numerator, slash, denominator = text.partition("/")
    try:
        value = _decimal(numerator.strip(), thousands)
        return value / _decimal(denominator.strip(), thousands) if slash else value
    except (ValueError, ZeroDivisionError):
        raise InputError(f"{what} is {quote(text)}. Type a number, such as 1.5.") from None


def _decimal(text: str, thousands: bool) -> float:
    if thousands and _GROUPED.fullmatch(text):
        return float(text.replace(",", ""))
    if _AMBIGUOUS.fullmatch(text):
        raise ValueError(text)
    return float(text.replace(",", "."))
