"""The verdict on rows that may be baskets: a hyperedge a row, with a member in every cell."""

import re
from collections import Counter

from hgviz.formats.cells.spreadsheet import Sheet
from hgviz.formats.lookalikes import has_line_syntax
from hgviz.formats.options import Reading
from hgviz.formats.reading import Fit
from hgviz.formats.tables import words
from hgviz.formats.tables.header import heads_baskets, is_padded
from hgviz.formats.tables.judge_matrix import as_matrix, matrix_reading, matrix_roles
from hgviz.formats.tables.profile import Column, Kind, Profile
from hgviz.formats.tables.ranking import MIN_OFF_SHARE, ranked
from hgviz.formats.tables.rows import grid_of, splits
from hgviz.formats.tables.values import is_time
from hgviz.formats.tables.verdict import BASKETS, FEW_ROWS, LINES, NAMED_BASKETS, Verdict, ask
from hgviz.formats.weights import is_number

_LINES_SYNTAX = re.compile(r"""=\s*[\d.{\[(]|^[{\[(“„]|\s#|^'.*'$|\\"|\d \d+ \d|^\d+ \d+$""")
_LINE_NAME = re.compile(r"[^,;\t]*\D:|[^,;\t]*:(\D|\d?$|\d\D)")
_MANY_ROWS = 10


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


def uses_lines_syntax(profile: Profile) -> bool:
    rows = _baskets(profile)
    names = sum(bool(_LINE_NAME.match(row[0])) for row in rows)
    # Of a few rows, half are evidence enough.
    mostly_named = 2 * names >= len(rows) if len(rows) < FEW_ROWS else 2 * names > len(rows)
    has_syntax = mostly_named or any(_LINES_SYNTAX.search(cell) for row in rows for cell in row)
    return has_syntax and not grid_of(profile.layout.table)


def as_baskets_under_header(profile: Profile) -> Verdict | None:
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
                return ask(profile, Fit.BY_EXTENSION, cause, NAMED_BASKETS, BASKETS, first=True)
        return Verdict(Fit.BY_EXTENSION, BASKETS)
    is_plain = not basket_lead(profile) and not as_matrix(profile)
    return Verdict(Fit.POSSIBLE, BASKETS) if is_plain else None


def _leads_with_names(rows: list[list[str]]) -> bool:
    """Whether no row's first cell comes again, though most of the other cells do."""
    uses = Counter(cell for row in rows for cell in row)
    others = [uses[cell] > 1 for row in rows for cell in row[1:]]
    return len(rows) > 2 and all(uses[r[0]] == 1 for r in rows) and 2 * sum(others) > len(others)


def without_header(profile: Profile) -> Verdict:
    """Rows of members, unless they are so regular that they may be a table."""
    table, rows, lead = profile.layout.table, _baskets(profile), basket_lead(profile)
    way, fit = LINES, Fit.POSSIBLE
    if rows and not uses_lines_syntax(profile) and _parts_members(profile, rows):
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
        return ask(profile, fit, f"{unknown}, and a column of times.", *[BASKETS][:leads])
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
            is_best = all(c.off_share for c in block) or len(rows) < FEW_ROWS
            return ask(profile, fit, cause, matrix_reading(block), first=is_best)
        return ask(profile, fit, cause, *[plain][:whole])
    if _repeats_like_categories(columns, repeats / len(rows)):
        cause = f"{unknown}, and its rows repeat values, as a table of categories does."
        return ask(profile, fit, cause, plain)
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


def _repeats_like_categories(columns: list[Column], repeating: float) -> bool:
    """`repeating` is the share of rows with a value twice, which in a basket would be a slip."""
    rows, few = len(columns[0].cells), sum(c.recurrence > 0.5 for c in columns)
    if min(rows, len(columns)) <= 2 or 2 * few <= len(columns):
        return False
    has_own_values = any(c.uses.keys().isdisjoint(columns[0].uses) for c in columns)
    return repeating > (0.1 if has_own_values and rows >= _MANY_ROWS else 0.5)


def _has_own_names(columns: list[Column]) -> bool:
    """Whether the first two columns repeat themselves like a table's, and not each other."""
    first, second = columns[:2]
    if first.is_whole and second.is_whole:
        return len(columns) <= 4 and 3 < first.uses.total() >= 2 * len(first.uses)
    repeats = first.recurrence or second.recurrence
    return bool(repeats) and first.uses.keys().isdisjoint(second.uses)
