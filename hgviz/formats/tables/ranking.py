"""The readings that a profile allows, best first.

Each gets a score from 0 to 1. It is high if members recur across hyperedges, few hyperedges have
one member, and the names look like names.
"""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import combinations, groupby, pairwise
from typing import Any, NamedTuple

from hgviz.formats.options import Name, Reading
from hgviz.formats.tables import words
from hgviz.formats.tables.profile import Column, Kind, Profile
from hgviz.formats.tables.values import PADDING, UNKNOWN, is_off

# An incidence matrix is sparse. With fewer zeros than this, numbers are more likely measurements.
MIN_OFF_SHARE = 0.15
_NEXT = 0.8  # Each variant of a reading scores this share of the one before, so shapes take turns.
_MIN_SCORE = 0.05
_MOST_KEYS = 12  # columns, of which every pair is tried as hyperedge and vertex
_MOST_CATEGORIES = 50  # values in a column
_NARROW = 5  # columns. In a wider table, a column of numbers is seldom the one weight.
_FEW = 12  # Whole numbers up to this are more often grades or counts than ids.
_STAMP_DIGITS = 8  # A longer whole number is a time or an id, and no weight.
_NAMED_ONE_BY_ONE = 5  # More columns than this are given by their positions.


class Scored(NamedTuple):
    score: float
    reading: Reading


def ranked(profile: Profile) -> list[Reading]:
    shapes = _pins, _lists, _member_columns, _matrices, _categories
    found = [one for shape in shapes for one in shape(profile) if one.score >= _MIN_SCORE]
    return distinct([one.reading for one in sorted(found, key=lambda one: -one.score)])


def distinct(readings: Sequence[Reading]) -> list[Reading]:
    return list({repr(reading): reading for reading in readings}.values())


def reading_of(profile: Profile, **roles: Column | Sequence[Column] | None) -> Reading:
    layout, columns = profile.layout, dict[str, Any]()
    for role, given in roles.items():
        if isinstance(given, Column):
            columns[role] = layout.name(given.at)
        elif given:
            names: list[Name] = [c.header for c in given]
            is_exact = sum(len(layout.places.get(str(x), ())) for x in set(names)) == len(given)
            is_plain = all(isinstance(x, str) and x and not x.isdecimal() for x in names)
            by_header = is_exact and is_plain and len(set(names)) <= _NAMED_ONE_BY_ONE
            columns[role] = list(dict.fromkeys(names)) if by_header else [c.at for c in given]
    return Reading(columns=columns)


def _variants(score: float, readings: Sequence[Reading]) -> Iterator[Scored]:
    return (Scored(score * _NEXT**i, reading) for i, reading in enumerate(distinct(readings)))


def _richness(values: int, rows: int) -> float:
    """From 0 to 1: whether there are enough different names for a table of this length."""
    return min(1, math.log(max(values, 1)) / math.log(max(2, min(rows / 2, 100))))


def _row_names(profile: Profile, taken: Sequence[Column]) -> Column | None:
    names = profile.row_names
    if names is None or names not in taken:
        return names
    return next((c for c in profile.columns if c.names_rows and c not in taken), None)


def _pins(profile: Profile) -> Iterator[Scored]:
    """A pin a row: two columns of names that both recur, though hardly any pair does."""
    quality = {c: x for c in profile.columns if (x := _key_quality(profile, c))}
    keys = sorted(sorted(quality, key=lambda c: -quality[c])[:_MOST_KEYS], key=lambda c: c.at)
    # A row with a name of its own is more likely a thing than a pin.
    has_title = len(profile.columns) > _NARROW and any(
        c.names_rows and c.kind is Kind.NAMES for c in profile.columns
    )
    pairs = {(a, b): len(set(zip(a.cells, b.cells, strict=True))) for a, b in combinations(keys, 2)}
    # Of an id and the name or the time that goes with it, the better one will do.
    alike = (pair for pair, n in pairs.items() if all(n == len({*c.cells}) for c in pair))
    twins = {min(b, a, key=quality.__getitem__) for a, b in alike}
    found = []
    for (a, b), n in pairs.items():
        score = math.sqrt(quality[a] * quality[b]) * (n / profile.rows) ** 0.75
        if len(profile.columns) > 3 and n <= max(len(a.uses), len(b.uses)):
            score *= 0.3  # One column only describes the other.
        if a.kind is Kind.NAMES and len(_sharing_names([a, b])) == 1:
            score *= 0.6  # Both hold members.
        if a not in twins and b not in twins:
            found.append((score * (0.6 if has_title else 1), a, b, n == profile.rows))
    found.sort(key=lambda entry: -entry[0])
    for i, (score, a, b, is_key) in enumerate(found[:_NARROW]):
        vertex, edge = sorted((a, b), key=lambda c: (-_vertex_likeness(c), _is_grouped(c)))
        spare = _weights(profile, a, b) if is_key else []
        named = [c for c in spare if words.role(c.header) == "gamma"]
        is_plain = len(spare) == 1 and len(profile.columns) <= _NARROW
        gamma = named[0] if named else spare[0] if is_plain else None
        ways = [reading_of(profile, edge=edge, vertex=vertex, gamma=gamma)]
        if i == 0:
            ways.append(reading_of(profile, edge=vertex, vertex=edge, gamma=gamma))
            other = None if gamma else next(iter(spare), None)
            ways.append(reading_of(profile, edge=edge, vertex=vertex, gamma=other))
        yield from _variants(score * _NEXT ** min(i, 1), ways)


def _key_quality(profile: Profile, column: Column) -> float:
    """From 0 to 1: how well a column could name the hyperedges or the vertices of pins."""
    values, is_named = len(column.uses), words.role(column.header) in ("edge", "vertex")
    is_id = is_named or column.header.lower().endswith(("id", "no"))
    recurs = column.recurrence > 0 or (profile.is_cut_off and not column.is_serial)
    if values < 2 or not recurs or (column.kind is Kind.TICKS and not is_id):
        return 0
    if column.is_years or (column.kind is Kind.TIMES and not is_id):
        quality = 0.1
    elif column.kind is Kind.NAMES or is_id:
        quality = 0 if column.kind is Kind.NUMBERS and not column.is_whole else 1
    elif column.is_whole:
        quality = (0.2 if _is_small(column) else 0.4 if column.header else 0.7) * (
            1 - column.off_share
        ) ** 2
        quality *= 1 if column.at < 3 or _is_grouped(column) else _NEXT
    else:
        quality = 0.3 if column.kind in (Kind.LISTS, Kind.PROSE) else 0
    # A sorted column shows few of its names in the first rows. An id needs no such evidence.
    richness = _richness(values, profile.rows)
    richness = math.sqrt(richness) if _is_grouped(column) or is_id else richness
    may_recur = profile.is_cut_off and (is_id or column.kind is Kind.NAMES)
    recurrence = 1 if may_recur else column.recurrence
    filled = column.uses.total() / profile.rows
    return quality * richness**2 * filled * min(1, 0.2 + 2 * recurrence)


def _is_small(column: Column) -> bool:
    return column.is_whole and all(float(cell) <= _FEW for cell in column.uses)


def _is_grouped(column: Column) -> bool:
    return sum(a != b for a, b in pairwise(column.cells)) < len(column.uses) < len(column.cells)


def _vertex_likeness(column: Column) -> int:
    role = words.role(column.header)
    is_member = bool(words.MEMBER_LIKE.search(words.key(column.header)))
    return -1 if role == "edge" else 2 if is_member else 1 if role == "vertex" else 0


def _weights(profile: Profile, *keys: Column) -> list[Column]:
    """The columns of positive numbers that say something about the pin, not just about one end."""
    return [
        c
        for c in profile.columns[: _MOST_KEYS * _NARROW]
        if c.kind is Kind.NUMBERS and c not in keys
        if not (c.is_serial or c.is_years or c.is_signed or c.header.lower().endswith("id"))
        if not any(is_off(cell) or (cell.isdecimal() and cell[_STAMP_DIGITS:]) for cell in c.cells)
        if not _counts_up(c)
        if all(
            key.is_unique or len(set(zip(key.cells, c.cells, strict=True))) > len(key.uses)
            for key in keys
        )
    ]


def _counts_up(column: Column) -> bool:
    """Whether it mostly numbers the rows of each group, as 1, 2, 3, 1, 2."""
    numbers = list(map(float, column.cells)) if column.is_whole and not column.off_share else []
    return len(numbers) > _FEW and all(b in (1, a + 1) for a, b in pairwise(numbers))


def _lists(profile: Profile) -> Iterator[Scored]:
    """A hyperedge a row, with its members in one cell."""
    lists = [c for c in profile.columns if c.kind is Kind.LISTS and c.members]
    for i, column in enumerate(lists):
        richness = _richness(len(column.members), profile.rows)
        score = column.list_quality * (0.8 + 0.2 * richness) * 0.99**i
        if all(name[0] in "-.0123456789" for name in column.members):
            # Ids repeat no value within a list. Amounts do, and have fractions.
            score *= _NEXT if all(map(str.isdecimal, column.members)) else _NEXT**4
        if profile.row_names is column and len(lists) > 1:
            score *= _NEXT
        score *= 1.25 if _vertex_likeness(column) > 0 else 1
        # Rows that repeat one list are pins, or answers to a question with a single choice.
        score *= min(1, 2 * len(column.uses) / min(profile.rows, 100)) ** 0.5
        yield Scored(score, reading_of(profile, edge=_row_names(profile, [column]), members=column))


def _member_columns(profile: Profile) -> Iterator[Scored]:
    """A hyperedge a row, with a member in each of several columns that draw on the same names."""
    columns = [
        c for c in profile.columns if c.kind in (Kind.NAMES, Kind.BLANK, Kind.TICKS) or c.is_whole
    ]
    numbered: dict[str, list[Column]] = {}
    for column in columns:
        if stem := words.stem(column.header):
            numbered.setdefault(stem, []).append(column)
    alike = _sharing_names([c for c in columns if c.kind is Kind.NAMES])
    groups = list(numbered.values())
    for group in alike:  # With any column goes the rest of its numbered series, however sparse.
        series = {
            c for stem in {words.stem(c.header) for c in group} for c in numbered.get(stem, ())
        }
        groups.append(sorted({*group, *series}, key=lambda c: c.at))
    for group in groups:
        if len(group) < 2:
            continue
        rows = [
            [cell for cell in row if cell and cell not in UNKNOWN and cell not in PADDING]
            for row in zip(*(c.cells for c in group), strict=True)
        ]
        uses = Counter(cell for row in rows for cell in set(row))
        places = sum(len(c.uses) for c in group)
        if len(uses) <= 2 or (places == len(uses) and not profile.is_cut_off):
            continue
        sets = uses.total() / sum(map(len, rows))
        several = sum(len(row) > 1 for row in rows) / len(rows)
        recurrence = sum(n for n in uses.values() if n > 1) / uses.total()
        score = sets**8 * several**0.25 * (0.7 + 0.3 * recurrence) * _richness(len(uses), len(rows))
        score *= (0.7 if len(group) == 2 else 1) * (1 - 0.1 / len(group))
        score *= _NEXT if all(map(str.isdecimal, uses)) else 1
        yield Scored(score, reading_of(profile, edge=_row_names(profile, group), members=group))


def _sharing_names(columns: list[Column]) -> list[list[Column]]:
    """Groups of columns, each of which has a tenth of its names from the group's earlier ones."""
    groups: list[list[Column]] = []
    home: dict[str, int] = {}
    for column in columns:
        shared = Counter(home[name] for name in column.uses if name in home).most_common(1)
        if shared and 10 * shared[0][1] >= len(column.uses):
            group = shared[0][0]
        else:
            group = len(groups)
            groups.append([])
        groups[group].append(column)
        home.update((name, group) for name in column.uses if name not in PADDING)
    return groups


def _matrices(profile: Profile) -> Iterator[Scored]:
    """A matrix among other columns: ticks that are written alike, or a run of sparse numbers."""
    free = [c for c in profile.columns if c.at not in profile.index and (c.header or c.uses)]
    ticks = [c for c in free if c.kind is Kind.TICKS]
    styles = Counter(c.tick_style for c in ticks)
    blocks = [[c for c in ticks if c.tick_style == style] for style, _ in styles.most_common()]
    blocks = [_with_blanks(block, free) for block in [*blocks, ticks] if block]

    def is_sparse(c: Column) -> bool:
        return c.is_entries and c.off_share > 0 and not (c.is_serial or c.is_years)

    def is_entries(c: Column) -> bool:
        return c.is_entries and not (c.at == 0 and c.is_unique and not c.off_share)

    for belongs in (lambda c: c.kind in (Kind.TICKS, Kind.BLANK)), is_sparse, is_entries:
        runs = (list(run) for inside, run in groupby(free, belongs) if inside)
        blocks.append(max(runs, key=len, default=[]))
    found = []
    for block in {tuple(block): block for block in blocks if len(block) > 1}.values():
        off = sum(c.off_share for c in block) / len(block)
        if not MIN_OFF_SHARE <= off < 1:
            continue
        plain = sum(c.kind is not Kind.NUMBERS or c.off_share >= 0.3 for c in block) / len(block)
        is_mixed = len({c.tick_style for c in block} - {""}) > 1
        is_whole = all(c.off_share > 0 for c in block)
        score = (0.55 + 0.45 * len(block) / len(free)) * (1 - 1 / len(block) ** 2)
        score *= plain * (_NEXT if is_mixed else 1) * (1 if is_whole else 0.9)
        # Where a "no" is written out as often as a "yes", it is an answer too.
        says_no = any(c.tick_style == "words" and any(map(is_off, c.uses)) for c in block)
        score *= _NEXT if says_no and off < 0.6 else 1
        found.append((score, block))
    found.sort(key=lambda entry: -entry[0])
    for i, (score, block) in enumerate(found):
        names, weights = _row_names(profile, block), None
        if any(c.is_signed for c in block):
            weights = False
        ways = [reading_of(profile, vertex=names, matrix=block)]
        if i == 0:
            by_edge = reading_of(profile, edge=names, matrix=block)
            ways.append(by_edge if names else by_edge.plus(Reading(swap=True)))
        yield from _variants(score * _NEXT**i, [way.plus(Reading(weights=weights)) for way in ways])


def _with_blanks(block: list[Column], columns: list[Column]) -> list[Column]:
    """With the columns among or after them in which the first rows happen to have no tick."""
    found, inside, chosen = [], False, set(block)
    for column in columns:
        inside = column in chosen or (inside and column.kind is Kind.BLANK)
        if inside:
            found.append(column)
    return found


def _categories(profile: Profile) -> Iterator[Scored]:
    """A vertex a row, and a hyperedge for each value of the columns that have few."""
    block = [c for c in profile.columns if _is_categories(profile, c)]
    varied = [c for c in block if len(c.uses) > 1]
    if len(varied) < 2 or (len(varied) == 2 and not all(c.kind is Kind.NAMES for c in varied)):
        return
    names = _row_names(profile, block)
    names = names if names and (not names.is_whole or names.at == 0) else None
    others = len(profile.columns) - (1 if names else 0)
    score = (0.3 + 0.65 * len(block) / others) * (1 - 1 / len(varied) ** 2)
    # A benchmark has its class first or last. It shows if only that column has other values.
    usual = Counter(frozenset(c.uses) for c in block).most_common(1)[0][0]
    odd = {c for c in block if not c.uses.keys() <= usual}
    choices = [block, block[:-1], block[1:]] if len(block) > 2 else [block]
    named = [c for c in block if words.key(c.header) in words.CLASSES]
    if named and len(block) > 2:
        choices.insert(0, [c for c in block if c is not named[0]])
    elif 2 * len(odd) < len(block) and len(usual) > 1:
        usual_at = [i for i, c in enumerate(block) if c not in odd]
        start, end = usual_at[0], usual_at[-1] + 1
        if any(c.is_whole for c in odd):  # A further column of numbers is a count, such as of legs.
            start, end = min(start, 1), max(end, len(block) - 1)
        choices.insert(0, block[start:end])
    # Zeros and ones, or ticks among blanks, more likely say who is a member.
    is_binary = all(c.tick_style == "digits" for c in choices[0])
    if is_binary or sum(c.off_share for c in block) > 0.7 * len(block):
        score *= _NEXT**2
    ways = [reading_of(profile, vertex=names, categories=choice) for choice in choices]
    yield from _variants(score, ways)


def _is_categories(profile: Profile, column: Column) -> bool:
    values = len(column.uses)
    if column.kind in (Kind.NAMES, Kind.TICKS, Kind.LISTS) and column.list_quality < 0.5:
        most = _MOST_CATEGORIES
    else:
        most = _FEW if _is_small(column) else 0
    is_few = values <= most and values < column.uses.total() and values <= max(3, profile.rows / 2)
    return is_few and column.at not in profile.index
