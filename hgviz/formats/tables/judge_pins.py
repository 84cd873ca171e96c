"""The verdict on a table whose header names the roles of its columns, or some of them."""

import re
from typing import Any

from hgviz.formats.options import Reading
from hgviz.formats.reading import Fit
from hgviz.formats.tables import words
from hgviz.formats.tables.header import may_be_a_pin
from hgviz.formats.tables.profile import Column, Kind, Profile
from hgviz.formats.tables.ranking import distinct, ranked, reading_of
from hgviz.formats.tables.values import is_time
from hgviz.formats.tables.verdict import Verdict, ask
from hgviz.formats.weights import is_number
from hgviz.model.errors import quote

_NARROW = 5  # columns. In a wider table, any of several could be the hyperedge.


def by_roles(profile: Profile) -> Verdict:
    """A table of pins whose header names the roles, or that is said to be one and has none."""
    layout = profile.layout
    header, first = layout.header or [], next(iter(layout.below), [])
    if not {"edge", "vertex"} <= set(map(words.role, header)):
        if header or not may_be_a_pin(first):
            return by_one_role(profile) or as_unnamed(profile)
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
                    return ask(profile, Fit.CERTAIN, cause)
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


def by_one_role(profile: Profile) -> Verdict | None:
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


def as_unnamed(profile: Profile) -> Verdict:
    layout, header = profile.layout, profile.layout.header or []
    is_sure = any(map(words.is_standard_name, header)) or words.names_a_graph(header)
    roles = set(map(words.role, header))
    missing = " or the ".join(role for role in ("edge", "vertex") if role not in roles) or "edge"
    where = "in the header" if header else "as there is no header"
    cause = f"{layout.at()}: no column is named for the {missing} {where}."
    fit = Fit.LIKELY if is_sure else Fit.POSSIBLE
    found = ask(profile, fit, cause)
    if found.choices:
        return found
    for column in profile.columns:
        if words.key(column.header) in words.MEMBERS and any(" " in cell for cell in column.uses):
            cause = (
                f"{layout.at()}: the column {quote(column.header)} holds no lists, as a space may "
                "be part of a name. Put commas or semicolons between the members."
            )
            return Verdict(fit, None, cause)
    return found
