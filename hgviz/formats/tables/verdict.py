"""Whether one reading of a table is the clear winner. If none is, the user is asked."""

import re
from collections import Counter
from dataclasses import dataclass, field
from typing import Any

from hgviz.formats.cells.spreadsheet import Row, Sheet
from hgviz.formats.lookalikes import has_line_syntax
from hgviz.formats.options import Reading
from hgviz.formats.reading import Fit
from hgviz.formats.tables import words
from hgviz.formats.tables.header import (
    heads_a_matrix,
    heads_baskets,
    holds_entries,
    is_padded,
    may_be_a_pin,
    names_roles,
    without_titles,
)
from hgviz.formats.tables.profile import Column, Kind, Profile
from hgviz.formats.tables.ranking import MIN_OFF_SHARE, distinct, ranked, reading_of
from hgviz.formats.tables.rows import grid_of, splits
from hgviz.formats.tables.values import is_time
from hgviz.formats.weights import is_number
from hgviz.model.errors import quote

MATRIX, BASKETS, LINES = Reading("matrix"), Reading("baskets"), Reading("lines")
NAMED_BASKETS = Reading("baskets", {"edge": 0})

_LINES_SYNTAX = re.compile(r"""=\s*[\d.{\[(]|^[{\[(“„]|\s#|^'.*'$|\\"|\d \d+ \d|^\d+ \d+$""")
_LINE_NAME = re.compile(r"[^,;\t]*\D:|[^,;\t]*:(\D|\d?$|\d\D)")
_FEW_ROWS, _MANY_ROWS = 5, 10
_NARROW, _NARROW_OFF_SHARE = 5, 0.3  # A few columns may be pins too, so they need more zeros.
_UNNAMED = "no column is named for the edge or the vertex"


@dataclass(frozen=True)
class Verdict:
    fit: Fit
    reading: Reading | None  # None if the user must choose
    doubt: str = ""  # why to ask, or to warn
    choices: list[Reading] = field(default_factory=list)  # what would settle the doubt
    notes: list[str] = field(default_factory=list)


def judge(profile: Profile) -> Verdict:
    """The verdict on a table for which the user gave neither a format nor columns."""
    layout = profile.layout
    if not layout.header:
        below_titles = without_titles(layout)
        if below_titles is not layout and not _uses_lines_syntax(profile):
            as_table = _without_header(Profile(below_titles))
            if as_table.reading is None:
                return as_table
        return _without_header(profile)
    if layout.header[0] == words.MATRIX_CORNER:
        return Verdict(Fit.CERTAIN, MATRIX)
    if names_roles(layout.table, Row(layout.start, layout.header), True):
        return by_roles(profile)
    found = _as_baskets_under_header(profile) or _by_one_role(profile) or _as_matrix(profile)
    return found or _as_unnamed(profile)


def readings(profile: Profile, found: Verdict) -> list[Reading]:
    """Every way to read a table that its profile allows, best first."""
    if found.reading is None:
        return distinct(found.choices)
    if found.reading == MATRIX:
        names, block = matrix_roles(profile)
        same = reading_of(profile, vertex=names, matrix=block).columns
        others = [way for way in ranked(profile) if way.columns != same]
        return distinct([_matrix(block), *found.choices[1:], *others])
    others = ranked(profile) if profile.is_regular or profile.layout.header else []
    return distinct([*found.choices, found.reading, *others])


def _ask(profile: Profile, fit: Fit, cause: str, *others: Reading, first: bool = False) -> Verdict:
    found = ranked(profile)
    choices = distinct([*others, *found] if first else [*found[:4], *others, *found[4:]])
    if not choices:
        seems = "a label for each item" if profile.layout.width == 2 else "records or results"
        cause += (
            f" It seems to hold {seems}, and no hypergraph: it has no two columns whose names "
            "recur, no lists of members, and no matrix."
        )
    return Verdict(fit, None, cause, choices)


def by_roles(profile: Profile) -> Verdict:
    """A table of pins whose header names the roles, or that is said to be one and has none."""
    layout = profile.layout
    header, first = layout.header or [], next(iter(layout.below), [])
    if not {"edge", "vertex"} <= set(map(words.role, header)):
        if header or not may_be_a_pin(first):
            return _by_one_role(profile) or _as_unnamed(profile)
        usual = dict(zip(("edge", "vertex", "gamma", "kappa"), range(len(first)), strict=False))
        note = f"{layout.table.name} has no header. Its columns were read as {', '.join(usual)}."
        return Verdict(Fit.CERTAIN, Reading(columns=usual), notes=[note])
    places, notes = dict[str, Any](), []

    def way(**changed: int | None) -> Reading:
        roles = (places | changed).items()
        return Reading(columns={role: layout.name(i) for role, i in roles if i is not None})

    for role in ("edge", "vertex", "gamma", "kappa"):
        found = sorted((words.rank(c), i) for i, c in enumerate(header) if words.role(c) == role)
        if found:
            places[role] = found[0][1]
        if len(found) > 1:
            one, other = (quote(header[i]) for _, i in found[:2])
            both = f"{layout.at()}: the columns {one} and {other} could both hold the {role}."
            if found[0][0] == found[1][0]:
                cause = f"{both} Rename one, or name the columns to use."
                if role in ("edge", "vertex"):
                    return _ask(profile, Fit.CERTAIN, cause)
                return Verdict(Fit.CERTAIN, None, cause, [way(**{role: i}) for _, i in found[:2]])
            notes.append(f"{both} {one} was used.")
    edges, cells = (
        [r[places[x]] for r in layout.below if r[places[x] :]] for x in ("edge", "vertex")
    )
    if 1 < len(edges) == len(set(edges)) and re.search(r"[,;|\[ ]", "".join(cells)):
        as_lists = way(members=places["vertex"], vertex=None, gamma=None)
        if "gamma" not in places and _lists_members(profile.columns[places["vertex"]]):
            return Verdict(Fit.CERTAIN, as_lists, notes=notes)
        cause = f"{layout.table.name}: each vertex cell was read as one name, not as a list."
        return Verdict(Fit.CERTAIN, way(), cause, [as_lists, way()], notes)
    for i, cell in enumerate(header if "gamma" not in places else ()):
        is_spare = i not in places.values() and (i > 0 or not words.is_corner(cell))
        if is_spare and any(is_number(r[i]) and not is_time(r[i]) for r in layout.below if r[i:]):
            column = quote(cell) if cell else i + 1
            cause = (
                f"{layout.at()}: the numbers in the column {column} were not used, so every γ is 1."
            )
            return Verdict(Fit.CERTAIN, way(), cause, [way(), way(gamma=i)], notes)
    return Verdict(Fit.CERTAIN, way(), notes=notes)


def _lists_members(column: Column) -> bool:
    is_typed = any(cell[0] == "[" for cell in column.uses)
    return column.kind is Kind.LISTS and (is_typed or words.key(column.header) in words.MEMBERS)


def _by_one_role(profile: Profile) -> Verdict | None:
    """A header that names only the members. The rest is clear if one column can hold it."""
    columns = profile.columns
    named = [c for c in columns if words.role(c.header)]
    roles = {words.role(c.header): c for c in named}
    gamma, kappa, vertex = (roles.get(role) for role in ("gamma", "kappa", "vertex"))
    lists = [c for c in columns if words.key(c.header) in words.MEMBERS and _lists_members(c)]
    if len(lists) == 1 and not gamma:
        names = roles.get("edge") or (None if profile.row_names in lists else profile.row_names)
        return Verdict(Fit.LIKELY, reading_of(profile, edge=names, members=lists[0], kappa=kappa))
    free = [
        c for c in columns if c not in named and not (c.at == 0 and c.is_serial and not c.header)
    ]
    edges = [c for c in free if c.kind is Kind.NAMES or (len(free) == 1 and c.is_whole)]
    if not vertex or "edge" in roles or len(roles) < len(named) or len(edges) != 1:
        return None
    edge = edges[0]
    # What follows a vertex's only row is its label, or a column of a matrix.
    is_label = edge.is_whole or (words.is_standard_name(vertex.header) and not gamma)
    if vertex.is_unique and vertex.at < edge.at and is_label:
        return None
    if edge.kind is Kind.TICKS or not (edge.recurrence or gamma or profile.rows <= 2):
        return None
    way = reading_of(profile, edge=edge, vertex=vertex, gamma=gamma, kappa=kappa)
    if len(free) == 1:
        return Verdict(Fit.LIKELY, way)
    if vertex.is_unique or len(columns) > _NARROW:
        return None
    cause = f"{profile.layout.at()}: the column {quote(edge.header)} was read as the hyperedge."
    return Verdict(Fit.LIKELY, way, cause, distinct([way, *ranked(profile)]))


def _as_unnamed(profile: Profile) -> Verdict:
    layout, header = profile.layout, profile.layout.header or []
    is_sure = any(map(words.is_standard_name, header)) or words.names_a_graph(header)
    roles = set(map(words.role, header))
    missing = " or the ".join(role for role in ("edge", "vertex") if role not in roles) or "edge"
    where = "in the header" if header else "as there is no header"
    cause = f"{layout.at()}: no column is named for the {missing} {where}."
    return _ask(profile, Fit.LIKELY if is_sure else Fit.POSSIBLE, cause)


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


def _as_matrix(profile: Profile) -> Verdict | None:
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
        return _ask(profile, Fit.LIKELY, cause, *[_matrix(block)][:may_be], first=is_best)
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
    place, whole = profile.layout.at(), _matrix(block)
    ticks = [c for c in block if c.kind is Kind.TICKS]
    if len({c.tick_style for c in ticks}) > 1 or any(
        c.tick_style == "words" and any(cell.lower() in ("n", "f") for cell in c.uses)
        for c in ticks
    ):
        return _ask(profile, Fit.LIKELY, f"{place}: the answers may be ticks or categories.", whole)
    is_moved = names.at and not words.is_corner(names.header) and not profile.index
    if (is_moved and off <= MIN_OFF_SHARE) or profile.layout.unit == "record":
        return _ask(profile, Fit.LIKELY, f"{place}: {_UNNAMED}.", whole)
    if profile.rows < 3 or _are_numbered(block):
        return None
    others = [whole] if off >= MIN_OFF_SHARE else []
    if len(block) == 1 and names.header and _numbers_classes(block[0], names):
        return _ask(profile, Fit.LIKELY, f"{place}: there is only one column of numbers.", *others)
    if len(ticks) == len(block):
        return None
    if names.is_serial and words.role(names.header) != "vertex":
        is_narrow = off < _NARROW_OFF_SHARE and len(block) < _NARROW and ranked(profile)
        if off < MIN_OFF_SHARE or is_narrow:
            cause = f"{place}: the rows are numbered, and {_UNNAMED}."
            return _ask(profile, Fit.LIKELY, cause, *others)
    full = [c for c in block if c.kind is Kind.NUMBERS and not c.off_share]
    full = [c for c in full if words.key(c.header) not in words.TOTALS]
    if full and profile.rows >= _FEW_ROWS and len(ticks) >= max(3, 0.6 * len(block)):
        cause = f"{place}: beside columns of ticks, {quote(full[0].header)} holds other numbers."
        return _ask(profile, Fit.LIKELY, cause, whole)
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


def _matrix(block: list[Column]) -> Reading:
    return Reading("matrix", weights=False if any(c.is_signed for c in block) else None)


def _are_numbered(block: list[Column]) -> bool:
    """Whether the headers are like e1, e2, …, as only those of hyperedges are."""
    stems = {re.sub(r"\d+$", "#", c.header) for c in block}
    return len(stems) == 1 and stems.pop().endswith("#")


def basket_lead(profile: Profile) -> str:
    """What the first column of baskets holds, if not members: times, counts or names."""
    header, rows = profile.layout.header, _baskets(profile)
    firsts = [row[0] for row in rows]
    if not rows or (len(rows) <= 2 and not header):
        return ""
    if all(map(is_time, firsts)) and not any(map(is_time, rows[0][1:])):
        return "times"
    if firsts == [str(len(row) - 1) for row in rows] and len(set(firsts)) > 1:
        return "counts"
    are_words = not any(is_number(cell) for row in rows for cell in row[1:])
    are_numbers = all(map(str.isdecimal, firsts)) and len(set(firsts)) == len(firsts)
    return "names" if (header and not header[0]) or (are_words and are_numbers) else ""


def _baskets(profile: Profile) -> list[list[str]]:
    rows = (row for row in profile.layout.below if not re.match(r"#|(%|//)(\s|$)", row[0]))
    return [row[:1] + [cell for cell in row[1:] if cell] for row in rows]


def _uses_lines_syntax(profile: Profile) -> bool:
    rows = _baskets(profile)
    names = sum(bool(_LINE_NAME.match(row[0])) for row in rows)
    # Of a few rows, half are evidence enough.
    mostly_named = 2 * names >= len(rows) if len(rows) < _FEW_ROWS else 2 * names > len(rows)
    has_syntax = mostly_named or any(_LINES_SYNTAX.search(cell) for row in rows for cell in row)
    return has_syntax and not grid_of(profile.layout.table)


def _as_baskets_under_header(profile: Profile) -> Verdict | None:
    layout, rows = profile.layout, _baskets(profile)
    if not heads_baskets(layout.header or [], layout.below):
        return None
    cells = [cell for row in rows for cell in row[1:]]
    # Under numbered columns may also stand a matrix, or answers that recur within a row.
    repeats = sum(len(row[1:]) - len(set(row[1:])) for row in rows if row[-1] != "NA")
    is_ticked = all(c.kind in (Kind.TICKS, Kind.BLANK) for c in profile.columns[1:])
    if 4 * repeats > len(cells) or (is_ticked and len(set(cells)) <= 2 < len(cells)):
        return None
    if 2 * sum(map(is_number, cells)) < len(cells):
        if not basket_lead(profile) and _leads_with_names(rows):
            cause = f"{layout.at()}: the first column may name the hyperedges, or hold members."
            if words.stem(profile.columns[0].header) != words.stem(profile.columns[-1].header):
                return _ask(profile, Fit.BY_EXTENSION, cause, NAMED_BASKETS, BASKETS, first=True)
        return Verdict(Fit.BY_EXTENSION, BASKETS)
    is_plain = not basket_lead(profile) and not _as_matrix(profile)
    return Verdict(Fit.POSSIBLE, BASKETS) if is_plain else None


def _leads_with_names(rows: list[list[str]]) -> bool:
    """Whether no row's first cell comes again, though most of the other cells do."""
    uses = Counter(cell for row in rows for cell in row)
    others = [uses[cell] > 1 for row in rows for cell in row[1:]]
    return len(rows) > 2 and all(uses[r[0]] == 1 for r in rows) and 2 * sum(others) > len(others)


def _without_header(profile: Profile) -> Verdict:
    """Rows of members, unless they are so regular that they may be a table."""
    table, rows, lead = profile.layout.table, _baskets(profile), basket_lead(profile)
    way, fit = LINES, Fit.POSSIBLE
    if rows and not _uses_lines_syntax(profile) and _parts_members(profile, rows):
        way = BASKETS
        fit = Fit.LIKELY if lead and len(set(map(len, rows))) > 1 else fit
    lead = lead if way is BASKETS else ""
    if not rows or (way is LINES and 10 * sum(map(has_line_syntax, rows)) > len(rows)):
        return Verdict(fit, way)
    plain = LINES if table.delimiter == " " else BASKETS
    body = [row[1:] if lead else row for row in profile.layout.below]
    is_grid = len(rows) > 1 and profile.is_regular and not is_padded(body)
    if is_grid and (found := _as_grid(profile, way, plain)):
        return found
    if way is BASKETS and not lead and _leads_with_names(rows):
        cause = f"{table.name}: no row's first cell comes again, so it may name the hyperedge."
        if len(rows) >= _MANY_ROWS and not all(is_number(row[0]) for row in rows):
            return Verdict(fit, None, cause, [NAMED_BASKETS, BASKETS])
        if not re.match(r"(?i)(e|h|edge|hyperedge)_?\d+$", rows[0][0]):
            return Verdict(fit, way, f"{cause} It was read as a member.", [way, NAMED_BASKETS])
    if way is BASKETS and isinstance(table, Sheet) and len(set(splits(table))) == 1:
        cause = f"{table.name}: spaces were read as part of a name, but they may part members."
        return Verdict(fit, way, cause, [BASKETS, LINES])
    return Verdict(fit, way)


def _parts_members(profile: Profile, rows: list[list[str]]) -> bool:
    """Whether one delimiter parts all members, so that a name may hold spaces and brackets."""
    table = profile.layout.table
    if not isinstance(table, Sheet) or (basket_lead(profile) and len(set(map(len, rows))) > 1):
        return True
    parted, spaced = splits(table)
    if table.delimiter not in ",;\t" or parted < max(spaced, 1):
        return False
    if table.delimiter == "," and any(re.search("[;\t]", cell) for row in rows for cell in row):
        return False
    # A row of one cell may list other rows' members, with another separator.
    members = {cell for row in rows if len(row) > 1 for cell in row}
    pieces = {word for cell in members for word in cell.split()} if parted == spaced else members
    lone = (row[0] for row in rows if len(row) == 1 and row[0] not in members)
    return 3 * sum(not pieces.isdisjoint(re.split(r"[,;\s]+", cell)) for cell in lone) < len(rows)


def _as_grid(profile: Profile, way: Reading, plain: Reading) -> Verdict | None:
    """Rows of one length may be a table, a matrix, or hyperedges of one size."""
    name, rows, fit = profile.layout.table.name, profile.layout.below, Fit.POSSIBLE
    columns = [c for c in profile.columns if c.uses]
    unknown = f"{name} has no header that hgviz knows"
    numeric = [c for c in columns if all(map(is_number, c.uses))]
    timed = [c for c in columns if c.kind is Kind.TIMES]
    if timed and len(timed) < len(columns):
        leads = timed[0].at == 0 and len(set(map(is_number, rows[0][1:]))) == 1
        return _ask(profile, fit, f"{unknown}, and a column of times.", *[BASKETS][:leads])
    filled = [[cell for cell in row if cell] for row in rows]
    repeats = sum(len(set(row)) < len(row) for row in filled)
    whole = len(numeric) == len(columns) and all(c.is_whole for c in columns)
    if numeric and len(numeric) < len(columns):
        has_weights = columns[-1] in numeric or len(columns) > 2
    else:
        binary = all(c.kind is Kind.TICKS for c in columns)
        has_weights = bool(numeric) and (not whole or repeats > 1 or binary)
    if has_weights:
        cause = f"{unknown}, and its numbers may be weights or vertices."
        block = matrix_roles(profile)[1]
        if all(c.is_entries for c in block) and sum(
            c.off_share for c in block
        ) > MIN_OFF_SHARE * len(block):
            is_best = all(c.off_share for c in block) or len(rows) < _FEW_ROWS
            return _ask(profile, fit, cause, _matrix(block), first=is_best)
        return _ask(profile, fit, cause, *[plain][:whole])
    few = [c for c in columns if c.recurrence > 0.5]
    if (
        len(columns) > 2
        and len(rows) > 2
        and 2 * repeats > len(rows)
        and 2 * len(few) > len(columns)
    ):
        cause = f"{unknown}, and its rows repeat values, as a table of categories does."
        return _ask(profile, fit, cause, plain)
    own = len(columns) > 1 and _has_own_names(columns)
    if not own and not (len(rows) > 2 and (whole or len(columns) == 2)):
        return None
    pins = ranked(profile) or [Reading(columns={"edge": 1 - i, "vertex": i}) for i in (0, 1)]
    if _leads_with_names(filled) and len(columns) > 2 and plain is BASKETS:
        pins = [NAMED_BASKETS, *pins]
    cause = f"{name} looks like a table of pins without a header that hgviz knows."
    # Whoever types hyperedges by hand parts them with spaces, and not with tabs here and there.
    table = profile.layout.table
    is_mixed = plain is LINES and isinstance(table, Sheet) and "\t" in table.text
    if own and len(rows) > 2 and (is_mixed or (plain is BASKETS and not whole)):
        cause = cause if len(columns) == 2 else f"{unknown}, and each column has values of its own."
        return Verdict(fit, None, cause, [*pins[:4], plain, *pins[4:]])
    if own:
        return Verdict(fit, way, f"{cause} Each line was read as a hyperedge.", [*pins[:4], plain])
    cause = f"{name}: each line was read as a hyperedge, but it could be a row of a table of pins."
    return Verdict(fit, way, cause, [plain, *pins])


def _has_own_names(columns: list[Column]) -> bool:
    """Whether the first two columns repeat themselves like a table's, and not each other."""
    first, second = columns[:2]
    if first.is_whole and second.is_whole:
        return len(columns) <= 4 and 3 < first.uses.total() >= 2 * len(first.uses)
    repeats = first.recurrence or second.recurrence
    return bool(repeats) and first.uses.keys().isdisjoint(second.uses)
