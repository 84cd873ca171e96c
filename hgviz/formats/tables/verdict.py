"""What the judging of a table ends in: a reading, or a question with its choices."""

from dataclasses import dataclass, field

from hgviz.formats.options import Reading
from hgviz.formats.reading import Fit
from hgviz.formats.tables.profile import Profile
from hgviz.formats.tables.ranking import distinct, ranked

MATRIX, BASKETS, LINES = Reading("matrix"), Reading("baskets"), Reading("lines")
NAMED_BASKETS = Reading("baskets", {"edge": 0})
FEW_ROWS = 5  # too few for a pattern to show


@dataclass(frozen=True)
class Verdict:
    fit: Fit
    reading: Reading | None  # None if the user must choose
    doubt: str = ""  # why to ask, or to warn
    choices: list[Reading] = field(default_factory=list)  # what would settle the doubt
    notes: list[str] = field(default_factory=list)


def ask(profile: Profile, fit: Fit, cause: str, *others: Reading, first: bool = False) -> Verdict:
    found = ranked(profile)
    choices = distinct([*others, *found] if first else [*found[:4], *others, *found[4:]])
    if not choices:
        seems = "a label for each item" if profile.layout.width == 2 else "records or results"
        cause += (
            f" It seems to hold {seems}, and no hypergraph: it has no two columns whose names "
            "recur, no lists of members, and no matrix."
        )
    return Verdict(fit, None, cause, choices)
