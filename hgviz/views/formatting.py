"""Numbers and names as people read them."""

import math
from collections.abc import Iterable

from hgviz.model.ids import Id


def shortened(text: str, longest: int) -> str:
    return text if len(text) <= longest else text[: longest - 1] + "…"


def short(number: float, digits: int = 4) -> str:
    """A number for reading. Hover text gives all its digits with `full`."""
    if 10**digits <= abs(number) + 0.5 < 1e7:
        return f"{number:,.0f}"
    text = f"{number + 0.0:.{digits}g}".replace("e+0", "e").replace("e+", "e").replace("e-0", "e-")
    return text.replace("-", "−").replace("inf", "∞")


def full(number: float) -> str:
    return f"{number:.12g}"


def percent(share: float) -> str:
    return f"{short(100 * share, 3)} %"


def labels(ids: Iterable[Id]) -> dict[Id, str]:
    """A distinct label for each id. Where both 2 and "2" exist, the string gets its quotes."""
    shown = {name: str(name) for name in ids}
    taken = set(shown.values())
    for name in [str(number) for number in shown if isinstance(number, int)]:
        if name in shown:
            while shown[name] in taken:
                shown[name] = f'"{shown[name]}"'
    return shown


def listed(names: Iterable[str], most: int = 12) -> str:
    every = [shortened(name, 40) for name in names]
    return ", ".join(every[:most]) + f" and {len(every) - most:,} more" * (len(every) > most)


def which(numbers: range, count: int) -> str:
    """Such as "5–8 of 108", for numbers that start at 0."""
    ends = dict.fromkeys(f"{numbers[end] + 1:,}" for end in (0, -1))
    return f"{'–'.join(ends)} of {count:,}"


def page_range(page: int, size: int, count: int) -> range:
    return range(count)[(page - 1) * size : page * size]


def large_count(n: int) -> str:
    """Counts such as 2^19999 fit no float, and no line."""
    if n < 10**9:
        return f"{n:,}"
    power = int((n.bit_length() - 1) * math.log10(2))
    power += n >= 10 ** (power + 1)
    raised = str(power).translate(str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹"))
    return f"{-(-n // 10 ** (power - 1)) / 10:g}×10{raised}"
