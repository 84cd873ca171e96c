"""A reading in words."""

from collections.abc import Sequence

from hgviz.formats.options import Columns, Reading, listed

_FORMATS = {
    "matrix": "Rows are vertices, and columns are hyperedges",
    "baskets": "Rows are hyperedges, with a member in each cell",
    "lines": "Lines are hyperedges, with spaces or commas between members",
}
_LONGEST_TITLE = 28  # characters. A survey's header is a whole question.


def in_words(how: Reading, titles: Sequence[str], format: str = "") -> str:
    """`titles` are the table's headers, and `format` is what to call a format that is no table.

    >>> in_words(Reading(columns={"edge": "Title", "members": [1, 2]}), ["Title", "Lead", "Foil"])
    'Rows are hyperedges, with their members in Lead and Foil'
    """
    # Without a column of names, only swapping makes the rows of a matrix hyperedges.
    is_dual = bool(how.swap) and (how.columns or {}).keys() == {"matrix"}
    parts = [] if how.sheet is None else [f"Sheet {how.sheet}"]
    if how.encoding:
        parts.append(f"Encoding {how.encoding}")
    if how.columns:
        parts.append(_shape(how.columns, titles, is_dual))
    elif how.format:
        parts.append(_FORMATS.get(how.format, format))
    if how.swap and (how.columns or how.format):
        parts += [] if is_dual else ["then swapped"]
    elif how.swap is not None:
        parts.append(f"{'Columns' if how.swap else 'Rows'} are vertices")
    if how.weights is False:
        parts.append("every entry but 0 is a member")
    said = "; ".join(parts) or "As recognised"
    return said[0].upper() + said[1:]


def _shape(columns: Columns, titles: Sequence[str], is_dual: bool) -> str:
    def named(role: str) -> str:
        names = [
            titles[x] if isinstance(x, int) and titles[x:] else str(x)
            for x in listed(columns[role])
        ]
        names = [x if len(x) <= _LONGEST_TITLE else f"{x[: _LONGEST_TITLE - 1]}…" for x in names]
        if len(names) <= 2:
            return " and ".join(names)
        return f"{len(names):,} columns ({names[0]} to {names[-1]})"

    if "members" in columns:
        return f"Rows are hyperedges, with their members in {named('members')}"
    if "categories" in columns:
        return f"Rows are vertices, with a hyperedge for each value in {named('categories')}"
    if "matrix" in columns:
        row, column = (
            ("hyperedges", "vertex") if "edge" in columns or is_dual else ("vertices", "hyperedge")
        )
        return f"Rows are {row}, with a {column} for each of {named('matrix')}"
    if "vertex" not in columns:
        return "Rows are hyperedges: first a name, then a member in each cell"
    weight = f", weighted by {named('gamma')}" if "gamma" in columns else ""
    return f"Hyperedges from {named('edge')}, vertices from {named('vertex')}{weight}"
