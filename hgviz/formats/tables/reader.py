"""The four steps in order: a source's cells, their profile, a reading, and its builder."""

from dataclasses import replace
from functools import partial

from hgviz.formats import json_shapes
from hgviz.formats.cells.spreadsheet import Sheet
from hgviz.formats.lookalikes import check_rows, check_words
from hgviz.formats.options import (
    MOST_OFFERED,
    ROLES,
    SEVERAL,
    Ambiguity,
    AmbiguousFileError,
    Columns,
    Reading,
    listed,
)
from hgviz.formats.reading import Fit, Loaded, Source, check_counts, loaded, similar_name_warnings
from hgviz.formats.tables import (
    build_categories,
    build_matrix,
    build_members,
    build_pins,
    judge,
    parquet,
    records,
    workbook,
)
from hgviz.formats.tables.body import account
from hgviz.formats.tables.building import Built, Plan
from hgviz.formats.tables.cells import Grid
from hgviz.formats.tables.header import Layout, locate
from hgviz.formats.tables.judge_baskets import basket_lead
from hgviz.formats.tables.judge_matrix import matrix_roles
from hgviz.formats.tables.judge_pins import by_roles
from hgviz.formats.tables.profile import Profile
from hgviz.formats.tables.ranking import distinct, ranked
from hgviz.formats.tables.rows import GridRows, Table, likeliest_first
from hgviz.formats.tables.verdict import BASKETS, Verdict
from hgviz.formats.text import COMMENT_WORDS, count_lines, count_words
from hgviz.formats.weights import NegativeWeightError
from hgviz.model.errors import MAX_PINS, InputError, counted, quote
from hgviz.model.hypergraph import Hypergraph

FORMATS = ("table", "tsv", "matrix", "baskets")
_BUILDERS = {
    "members": build_members.build,
    "matrix": build_matrix.build,
    "categories": build_categories.build,
    "vertex": build_pins.build,
}


def binary_grid(source: Source) -> Grid | None:
    return source.once("binary", lambda: workbook.cells(source) or parquet.cells(source))


def grid(source: Source) -> Grid | None:
    """The cells of a source that is not delimited text."""
    return binary_grid(source) or source.once("records", partial(records.cells, source))


def profile(source: Source) -> Profile:
    def made() -> Profile:
        tables: list[Table] = []
        tables += [GridRows(found)] if (found := grid(source)) else likeliest_first(source.sheets)
        given = (x for names in (source.reading.columns or {}).values() for x in listed(names))
        format = (source.reading.format or "").lower() or None
        format = "columns" if source.reading.columns and format != "baskets" else format
        return Profile(locate(tables, [x for x in given if isinstance(x, str)], format))

    return source.once("profile", made)


def _verdict(source: Source) -> Verdict:
    return source.once("verdict", lambda: judge.judge(profile(source)))


def fit(format: str, source: Source) -> Fit:
    """The evidence for one of the formats that are tables."""
    found = _verdict(source)
    # A table that only may be one yields to any format with evidence of its own.
    undecided = "table" if found.fit > Fit.POSSIBLE else "baskets"
    chosen = undecided if found.reading is None else found.reading.format or "table"
    return found.fit if chosen == format else Fit.NO


def doubts(source: Source) -> list[str]:
    """Warnings about the reading that was recognised. If there is none, this raises."""
    found, layout = _verdict(source), profile(source).layout
    is_plain = not layout.header and found.fit < Fit.CERTAIN
    is_table = found.reading is None and found.choices and layout.table.delimiter in "\t|"
    if is_plain and not is_table and not grid(source):
        check_words(source)
    choices = found.choices[:MOST_OFFERED]
    if found.reading is None:
        if layout.unit == "record" and not binary_grid(source) and json_shapes.plain_fit(source):
            choices = [*choices[: MOST_OFFERED - 1], Reading("json")]
        raise AmbiguousFileError(found.doubt, choices)
    doubt: list[str] = [Ambiguity(found.doubt, choices)] if found.doubt else []
    if is_plain:
        has_lead = found.reading == BASKETS and bool(basket_lead(profile(source)))
        return check_rows(source, layout.table, has_lead, doubt)
    return [*found.notes, *doubt]


def readings(source: Source) -> list[Reading]:
    """Best first."""
    return judge.readings(profile(source), _verdict(source))


def parse(source: Source) -> Loaded:
    how, found = source.reading, profile(source)
    layout, notes = found.layout, list[str]()
    if binary_grid(source) and not layout.header and not layout.below:
        return loaded(Hypergraph({}), "an empty table", notes)
    format = (how.format or "table").lower()
    if how.columns:
        way = Reading(format, how.columns)
    elif source.sniffed:
        notes += doubts(source)
        way = _verdict(source).reading or how
    elif format in ("table", "tsv"):
        source.once("verdict", partial(by_roles, found))
        notes += doubts(source)
        way = _verdict(source).reading or how
    else:
        way = Reading(format)
    plan = Plan(layout, {}, source.raw, how.weights is not False, bool(how.columns))
    try:
        built = _built(plan, found, way, notes)
    except NegativeWeightError as error:
        if "the kappa of" in str(error):
            raise
        raise AmbiguousFileError(str(error), [how.plus(Reading(weights=False))]) from None
    except AmbiguousFileError as error:
        choices = distinct([*ranked(found)[: MOST_OFFERED - 1], *error.readings])
        raise AmbiguousFileError(error.ambiguity.cause, choices) from None
    clause, skipped = account(layout, built.left_out)
    by_header = any(isinstance(x, str) for xs in (how.columns or {}).values() for x in listed(xs))
    if (how.columns and not by_header) or way.format == "baskets":
        skipped += _header_notes(found, way)
    own = cells.notes if (cells := grid(source)) else ()
    similar = similar_name_warnings(built.hypergraph, source.name)
    return loaded(
        built.hypergraph, built.how + clause, [*own, *skipped, *notes, *built.notes, *similar]
    )


def _built(plan: Plan, found: Profile, way: Reading, notes: list[str]) -> Built:
    layout, table = plan.layout, plan.layout.table
    if isinstance(table, Sheet):
        _check_size(table, layout, way)
    if way.format == "baskets":
        if way.columns and _places(layout, way.columns) != {"edge": [0]}:
            raise InputError("In baskets, only the first column can have a role, which is edge.")
        return build_members.build_baskets(plan, "names" if way.columns else basket_lead(found))
    places = _places(layout, way.columns) if way.columns else _matrix_places(found, notes)
    if layout.is_short and not plan.is_chosen:
        notes.append(f"{layout.at()}: the header is one cell short, so the first column has none.")
    shape = next(role for role in _BUILDERS if role in places)
    return _BUILDERS[shape](replace(plan, places=places))


def _check_size(sheet: Sheet, layout: Layout, way: Reading) -> None:
    """A quick count that refuses a text far over the limit before it is split."""
    if way.format == "baskets" and len(sheet.text) > 2 * MAX_PINS:
        words = count_words(sheet.text, sheet.delimiter + "\r\n")
        check_counts(sheet.name, pin=words - COMMENT_WORDS)
    if len(sheet.text) > 4 * MAX_PINS:  # No row of two cells takes fewer characters.
        check_counts(sheet.name, pin=count_lines(sheet.text) - layout.start)


def _matrix_places(found: Profile, notes: list[str]) -> dict[str, list[int]]:
    layout, (names, block) = found.layout, matrix_roles(found)
    if not block:
        raise InputError(f"{layout.table.name} is not a matrix: it has no row with several cells.")
    if not layout.header:
        notes.append(f"{layout.at()}: there is no header, so the hyperedges were named e1, e2, …")
    elif names is None:
        notes.append(f"{layout.at()}: the rows have no names, so the vertices were named v1, v2, …")
    inside = {names, *block}
    for column in found.columns:
        if column not in inside and column.at and column.at not in found.index:
            notes.append(
                f"{layout.at()}: the column {quote(column.header)} holds remarks, not weights."
            )
    return {"matrix": [c.at for c in block]} | ({"vertex": [names.at]} if names else {})


def _places(layout: Layout, columns: Columns) -> dict[str, list[int]]:
    name, places = layout.table.name, dict[str, list[int]]()
    for role in sorted(columns, key=ROLES.index):
        found: dict[int, None] = {}
        for x in listed(columns[role]):
            if isinstance(x, int) and x >= layout.width:
                raise InputError(
                    f"{name} has {counted(layout.width, 'column')}, so none at position {x} for "
                    f"the {role}. Positions count from 0."
                )
            found |= dict.fromkeys([x] if isinstance(x, int) else layout.find(x))
        if len(found) > 1 and role not in SEVERAL:
            raise InputError(
                f"{name} has two columns {quote(columns[role])}. Give the position of one."
            )
        places[role] = list(found)
    every = [at for found_at in places.values() for at in found_at]
    if len(set(every)) < len(every):
        raise InputError(f"{name}: one column cannot have two roles. Give each its own.")
    return places


def _header_notes(found: Profile, way: Reading) -> list[str]:
    """Where the user named no header, say what became of a first row that could be either."""
    layout = found.layout
    if layout.header:
        return [f"{layout.at()}: this row was read as the header."] if layout.is_guess else []
    first, *rest = layout.below or [[]]
    later = {cell for row in rest for cell in row}
    if way.format != "baskets" and later and not any(c in later or c[:1].isdigit() for c in first):
        place = layout.at(layout.start + 1)
        return [f"{place}: this row was read as data. If it is a header, give the columns by name."]
    return []
