"""Numbers and names as people read them."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from typing import Any

from hgviz.model.attributes import attributes, title_key
from hgviz.model.errors import digits_to_tell_apart
from hgviz.model.ids import Id

ROUNDING = 1e-9  # Numbers that differ by less than this share are shown as equal.
_WHOLE_BELOW = 1e7  # Larger numbers are easier to read with an exponent.
_LONGEST_COUNT = 10**9  # The same for counts, whose digits are all exact.
_ATTRIBUTES, _ATTRIBUTE_LENGTH = 8, 80  # the lines and characters that fit a tooltip
_LISTED_LENGTH = 40  # characters of a name in a list, so that one name cannot fill the line


def shortened(text: str, longest: int) -> str:
    return text if len(text) <= longest else text[: longest - 1] + "…"


def all_shortened(texts: Iterable[str], longest: int) -> list[str]:
    """Texts that differ still look different: of those that start alike, the middle goes."""
    every, alike, head = list(texts), defaultdict(list), longest // 3
    shown = {text: shortened(text, longest) for text in every}
    for text in sorted(text for text in shown if len(text) > longest):
        alike[text[: longest - head]].append(text)
    for group in alike.values():
        if len(group) == 1:
            continue
        pairs = enumerate(zip(group[0], group[-1], strict=False))
        differ = next((i for i, (a, b) in pairs if a != b), len(group[0]))
        start = max(group[0].rfind(" ", 0, differ) + 1, differ - head)
        shown |= {t: f"{t[:head]}…{shortened(t[start:], longest - head - 1)}" for t in group}
    uses = Counter(shown.values())
    for i, text in enumerate([text for text in shown if uses[shown[text]] > 1], 1):
        shown[text] = f"{shortened(shown[text], longest - len(str(i)) - 2)} #{i}"
    return [shown[text] for text in every]


def short(number: float, digits: int = 4) -> str:
    """A number for reading. Hover text gives all its digits with `full`."""
    if 10**digits <= abs(number) + 0.5 < _WHOLE_BELOW:
        return f"{number:,.0f}"
    text = f"{number + 0.0:.{digits}g}".replace("e+0", "e").replace("e+", "e").replace("e-0", "e-")
    return text.replace("-", "−").replace("inf", "∞")


def told_apart(*numbers: float) -> list[str]:
    """`short` for numbers that a sentence says differ, with digits enough to show it."""
    digits = digits_to_tell_apart(*numbers, least=4)
    shown = [short(number, digits) for number in numbers]
    if len(set(shown)) < len(set(numbers)):  # `short` rounds large numbers to whole ones.
        return [f"{number:.17g}" for number in numbers]
    return shown


def full(number: float) -> str:
    return f"{number:.12g}"


def percent(share: float) -> str:
    return f"{short(100 * share, 3)} %"


def about(name: Id, records: Mapping[Id, Any]) -> list[str]:
    """A line for each attribute that the label does not show."""
    shown = title_key(record := records.get(name, {}))
    others = [
        f"{key}: {x}" for key, x in attributes(record).items() if key not in (shown, "weight")
    ]
    lines = others[:_ATTRIBUTES]
    if shown:
        lines.insert(0, f"id: {name}")
    return [shortened(line, _ATTRIBUTE_LENGTH) for line in lines]


def listed(names: Iterable[str], most: int = 12, gap: str = ", ") -> str:
    every = list(names)
    text = gap.join(all_shortened(every[:most], _LISTED_LENGTH))
    return f"{text} and {len(every) - most:,} more" if len(every) > most else text


def which(numbers: range, count: int) -> str:
    """Such as "5–8 of 108", for numbers that start at 0."""
    ends = dict.fromkeys(f"{numbers[end] + 1:,}" for end in (0, -1))
    return f"{'–'.join(ends)} of {count:,}"


def page_range(page: int, size: int, count: int) -> range:
    return range(count)[(page - 1) * size : page * size]


def large_count(n: int) -> str:
    """Counts such as 2^19999 fit no float, and no line."""
    if n < _LONGEST_COUNT:
        return f"{n:,}"
    power = int((n.bit_length() - 1) * math.log10(2))
    if n >= 10 ** (power + 1):
        power += 1
    raised = str(power).translate(str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹"))
    tenths = (n - 1) // 10 ** (power - 1) + 1  # Rounded up, an upper bound stays one.
    return f"{tenths / 10:g}×10{raised}"
