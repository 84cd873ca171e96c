"""Whether one reading of a table is the clear winner. If none is, the user is asked."""

from hgviz.formats.cells.spreadsheet import Row
from hgviz.formats.options import Reading
from hgviz.formats.reading import Fit
from hgviz.formats.tables import words
from hgviz.formats.tables.header import names_roles, without_titles
from hgviz.formats.tables.judge_baskets import (
    as_baskets_under_header,
    uses_lines_syntax,
    without_header,
)
from hgviz.formats.tables.judge_matrix import as_matrix, matrix_reading, matrix_roles
from hgviz.formats.tables.judge_pins import as_unnamed, by_one_role, by_roles
from hgviz.formats.tables.profile import Profile
from hgviz.formats.tables.ranking import distinct, ranked, reading_of
from hgviz.formats.tables.verdict import MATRIX, Verdict


def judge(profile: Profile) -> Verdict:
    """The verdict on a table for which the user gave neither a format nor columns."""
    layout = profile.layout
    if not layout.header:
        below_titles = without_titles(layout)
        if below_titles is not layout and not uses_lines_syntax(profile):
            as_table = without_header(Profile(below_titles))
            if as_table.reading is None:
                return as_table
        return without_header(profile)
    if layout.header[0] == words.MATRIX_CORNER:
        return Verdict(Fit.CERTAIN, MATRIX)
    if names_roles(layout.table, Row(layout.start, layout.header), True):
        return by_roles(profile)
    found = as_baskets_under_header(profile) or by_one_role(profile) or as_matrix(profile)
    return found or as_unnamed(profile)


def readings(profile: Profile, found: Verdict) -> list[Reading]:
    """Every way to read a table that its profile allows, best first."""
    if found.reading is None:
        return distinct(found.choices)
    if found.reading == MATRIX:
        names, block = matrix_roles(profile)
        same = reading_of(profile, vertex=names, matrix=block).columns
        others = [way for way in ranked(profile) if way.columns != same]
        return distinct([matrix_reading(block), *found.choices[1:], *others])
    others = ranked(profile) if profile.is_regular or profile.layout.header else []
    return distinct([*found.choices, found.reading, *others])
