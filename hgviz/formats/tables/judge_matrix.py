"""The verdict on a table that may be all one matrix."""

import re

from hgviz.formats.options import Reading
from hgviz.formats.reading import Fit
from hgviz.formats.tables import words
from hgviz.formats.tables.header import heads_a_matrix, holds_entries
from hgviz.formats.tables.profile import Column, Kind, Profile
from hgviz.formats.tables.ranking import MIN_OFF_SHARE, ranked
from hgviz.formats.tables.verdict import BASKETS, FEW_ROWS, MATRIX, Verdict, ask
from hgviz.formats.weights import is_number
from hgviz.model.errors import quote

_NARROW, _NARROW_OFF_SHARE = 5, 0.3  # A few columns may be pins too, so they need more zeros.
_UNNAMED = "no column is named for the edge or the vertex"


def matrix_roles(profile: Profile) -> tuple[Column | None, list[Column]]:
    """For a table that is all one matrix: the column that names its rows, and the matrix."""
    columns, has_header = profile.columns, bool(profile.layout.header)
    if not columns:
        return None, []
    first, skipped = columns[0], set(profile.index)
    worded = [c for c in columns if c.uses and not any(map(is_number, c.uses))]
    remarks = [c for c in worded if c.at and words.key(c.header) in words.REMARKS]
    worded = [c for c in worded if c.kind is not Kind.TICKS or (c.at == 0 and c.off_share == 0)]
    moved = [c for c in worded if c.is_unique and profile.rows > 1]
    names: Column | None = None
    if profile.index:
        names = columns[profile.index[0]]
    elif first.header == words.MATRIX_CORNER or not profile.rows:
        return first, columns[1:]
    elif len(worded) == len(moved) == 1 and len(columns) > 2:
        names = moved[0]
        skipped = {0} if has_header and words.is_corner(first.header) else set()
    elif (has_header and words.is_corner(first.header)) or not first.is_entries or first in worded:
        names = first
    return names, [
        c for c in columns if c is not names and c.at not in skipped and c not in remarks
    ]


def as_matrix(profile: Profile) -> Verdict | None:
    layout, (names, block) = profile.layout, matrix_roles(profile)
    header, place = layout.header or [""], layout.at()
    worded = [c for c in block if c.kind is not Kind.TICKS]
    entries = [["", *row] for row in zip(*(c.cells for c in worded), strict=True)]
    has_entries = holds_entries(entries) or (
        len(worded) < len(block) and not any(c.uses for c in worded)
    )
    off = sum(c.off_share for c in block) / max(len(block), 1)
    is_labelled = names is not None and (words.is_corner(names.header) or bool(profile.index))
    if not has_entries:
        # Under a blank corner, a cell that is no number is a slip, for the builder to point out.
        is_slip = names and not names.header and not names.is_serial and not ranked(profile)
        return Verdict(Fit.LIKELY, MATRIX) if is_slip else None
    has_roles = any(words.is_standard_name(c.header) for c in block)
    if has_roles and not heads_a_matrix(header, layout.below):
        return None
    if names is None:
        cause = f"{place}: the column {quote(header[0])} could hold names or weights."
        may_be = off > MIN_OFF_SHARE and not any(c.is_serial for c in block[:1])
        is_best = may_be and all(c.off_share for c in block)
        return ask(profile, Fit.LIKELY, cause, *[matrix_reading(block)][:may_be], first=is_best)
    is_spaced = layout.table.delimiter == " " and not profile.is_regular
    if not is_labelled and (is_spaced or not names.is_unique or any(map(is_number, header))):
        return None
    if not names.is_unique and names.header and ranked(profile) and off < MIN_OFF_SHARE:
        return None
    if doubt := _doubt_of_matrix(profile, names, block, off):
        return doubt
    notes = []
    if has_roles:
        notes.append(f"{place}: this was read as a matrix. A table of pins needs edge and vertex.")
    if not is_labelled and names.at == 0:
        notes.append(
            f"{place}: each row was read as a vertex, named in the column {quote(header[0])}."
        )
    is_binary = len(block) == 1 and block[0].kind is Kind.TICKS
    if not off and profile.rows > 2 and not is_binary and not _are_numbered(block):
        cause = f"{place}: this was read as a matrix, in which every hyperedge holds every vertex."
        return Verdict(Fit.LIKELY, MATRIX, cause, [MATRIX], notes)
    if names.is_serial and off and _are_numbered(block) and not any("0" in c.uses for c in block):
        rows = [list(map(bool, row)) for row in zip(*(c.cells for c in block), strict=True)]
        if profile.rows > 2 and all(row == sorted(row, reverse=True) for row in rows):
            cause = f"{place}: this was read as a matrix, but its rows may be baskets of numbers."
            return Verdict(Fit.LIKELY, MATRIX, cause, [MATRIX, BASKETS], notes)
    return Verdict(Fit.LIKELY, MATRIX, notes=notes)


def _doubt_of_matrix(
    profile: Profile, names: Column, block: list[Column], off: float
) -> Verdict | None:
    """Any table of numbers has the shape of a matrix. These are seldom meant as one."""
    place, whole = profile.layout.at(), matrix_reading(block)
    ticks = [c for c in block if c.kind is Kind.TICKS]
    if len({c.tick_style for c in ticks}) > 1 or any(
        c.tick_style == "words" and any(cell.lower() in ("n", "f") for cell in c.uses)
        for c in ticks
    ):
        return ask(profile, Fit.LIKELY, f"{place}: the answers may be ticks or categories.", whole)
    is_moved = names.at and not words.is_corner(names.header) and not profile.index
    if (is_moved and off <= MIN_OFF_SHARE) or profile.layout.unit == "record":
        return ask(profile, Fit.LIKELY, f"{place}: {_UNNAMED}.", whole)
    if profile.rows < 3 or _are_numbered(block):
        return None
    others = [whole] if off >= MIN_OFF_SHARE else []
    if len(block) == 1 and names.header and _numbers_classes(block[0], names):
        return ask(profile, Fit.LIKELY, f"{place}: there is only one column of numbers.", *others)
    if len(ticks) == len(block):
        return None
    if names.is_serial and words.role(names.header) != "vertex":
        is_narrow = off < _NARROW_OFF_SHARE and len(block) < _NARROW and ranked(profile)
        if off < MIN_OFF_SHARE or is_narrow:
            cause = f"{place}: the rows are numbered, and {_UNNAMED}."
            return ask(profile, Fit.LIKELY, cause, *others)
    full = [c for c in block if c.kind is Kind.NUMBERS and not c.off_share]
    full = [c for c in full if words.key(c.header) not in words.TOTALS]
    if full and profile.rows >= FEW_ROWS and len(ticks) >= max(3, 0.6 * len(block)):
        cause = f"{place}: beside columns of ticks, {quote(full[0].header)} holds other numbers."
        return ask(profile, Fit.LIKELY, cause, whole)
    return None


def _numbers_classes(column: Column, names: Column) -> bool:
    """Whether every row has one of the numbers 0, 1, 2, … or 1, 2, 3, …, and they recur.

    One hyperedge's weights can look the same, so they must recur often, unless the header speaks
    of nodes.
    """
    values = set(column.cells)
    if 2 * len(values) > len(column.cells) and not words.is_standard_name(names.header):
        return False
    counts = ({str(first + i) for i in range(len(values))} for first in (0, 1))
    return 1 < len(values) < len(column.cells) and values in counts


def matrix_reading(block: list[Column]) -> Reading:
    return Reading("matrix", weights=False if any(c.is_signed for c in block) else None)


def _are_numbered(block: list[Column]) -> bool:
    """Whether the headers are like e1, e2, …, as only those of hyperedges are."""
    stems = {re.sub(r"\d+$", "#", c.header) for c in block}
    return len(stems) == 1 and stems.pop().endswith("#")
