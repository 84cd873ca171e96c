"""The dialog that asks how to read a file. The scene stays as it is until the user accepts."""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

import streamlit as st

from hgviz.formats import options
from hgviz.formats.offers import Offer, offer
from hgviz.formats.options import MOST_OFFERED, SEVERAL, AmbiguousFileError, Columns, Name, Reading
from hgviz.formats.reading import Loaded
from hgviz.formats.registry import READERS
from hgviz.formats.tables.wording import in_words
from hgviz.model.errors import InputError
from hgviz.model.hypergraph import describe
from hgviz.model.labels import labels
from hgviz.scene.history import History
from hgviz.ui.explore.upload import Upload
from hgviz.ui.parts import say
from hgviz.views.formatting import listed, short, shortened

_ROLES = {
    "edge": "Hyperedge",
    "vertex": "Vertex",
    "members": "Members",
    "matrix": "Matrix",
    "categories": "Categories",
    "gamma": "Weight γ",
    "kappa": "Weight κ",
}
# What a row may be, with the roles that the columns then have.
_SHAPES = {
    "One vertex in one hyperedge": ("edge", "vertex", "gamma", "kappa"),
    "A hyperedge that lists its members": ("members", "edge", "kappa"),
    "A vertex, with ticks or weights under each hyperedge": ("matrix", "vertex"),
    "A hyperedge, with ticks or weights under each vertex": ("matrix", "edge", "kappa"),
    "A vertex, whose values are its hyperedges": ("categories", "vertex"),
}
_COLUMNS_LISTED = 100  # Of more, several are chosen by typing ranges, and not one by one.
_MOST_QUESTIONS = 3


def _examples(loaded: Loaded, most: int) -> list[str]:
    hg, said = loaded.hypergraph, []
    for edge, name in labels(hg.edges[:most], hg.extras.edges).items():
        gamma = hg.gamma(edge)
        names = labels(gamma, hg.extras.vertices)
        members = (
            shortened(names[v], 24) + ("" if w == 1 else f" (γ {short(w, 3)})")
            for v, w in gamma.items()
        )
        said.append(f"“{shortened(name, 40)}” holds {listed(members, 4, ' · ') or 'nobody'}")
    return said


def _stop_asking() -> None:
    st.session_state.pop("asking", None)


@st.dialog("How should this be read?", width="large", on_dismiss=_stop_asking)
def ask(history: History, upload: Upload) -> None:
    key = st.session_state["asking"]
    choices, details = st.columns([1, 1], gap="medium")
    with choices:
        how, table, asked = _questions(upload, key)
    with details:
        how = _controls(table, how, f"{key}-{how}")
    try:
        loaded = upload.load(how)
    except InputError as error:
        loaded = None
        cause = error.ambiguity.cause if isinstance(error, AmbiguousFileError) else str(error)
        with choices:
            say.error(
                "Give the columns their roles, or choose a format." if cause in asked else cause
            )
    if loaded:
        with choices.container(border=True, gap="xxsmall", key="result"):
            st.markdown(f"**{describe(loaded.hypergraph)}**")
            say.paragraphs(*_examples(loaded, 2))
    with details.container(horizontal=True, horizontal_alignment="right"):
        accepted = st.button("Accept", type="primary", disabled=not loaded)
        if st.button("Cancel") or accepted:
            if accepted:
                upload.open(history, how)
            _stop_asking()
            st.rerun()


def _questions(upload: Upload, key: str) -> tuple[Reading, Offer, list[str]]:
    """The reading that the user picks, the table that it is of, and what was asked."""
    how, asked, is_offered = Reading(), list[str](), False
    with suppress(InputError):  # It is shown below, where the result would be.
        # One choice can lead to another, such as a sheet and then its columns.
        while len(asked) < _MOST_QUESTIONS and (ambiguity := upload.ambiguity(how)):
            if ambiguity.cause in asked:
                break
            asked.append(ambiguity.cause)
            st.caption(say.as_typed(ambiguity.cause))
            if ways := [how.plus(way) for way in ambiguity.readings]:
                is_offered |= any(way.columns or way.format for way in ways)
                how = _pick(upload, ways, _table(upload, how), f"{key}-{how}")
    table = _table(upload, how)
    if not is_offered and table.readings:
        ways = [how.plus(way) for way in table.readings[:MOST_OFFERED]]
        how = _pick(upload, ways, table, f"{key}-{how}-table")
    return how, table, asked


def _table(upload: Upload, how: Reading) -> Offer:
    try:
        return upload.run(offer, Reading(encoding=how.encoding, sheet=how.sheet))
    except InputError:  # Then there are no rows to show.
        return Offer()


def _pick(upload: Upload, ways: list[Reading], table: Offer, key: str) -> Reading:
    shared = {k for k, x in ways[0].chosen.items() if all(w.chosen.get(k) == x for w in ways)}
    told = dict.fromkeys(shared & {"sheet", "encoding"} if table.names and ways[1:] else ())
    said = [in_words(replace(how, **told), table.titles, _format_label(how)) for how in ways]
    return ways[
        st.radio(
            "Possible readings",
            range(len(ways)),
            format_func=lambda i: say.as_typed(said[i]),
            captions=[say.as_typed(_preview(upload, how)) for how in ways],
            label_visibility="collapsed",
            key=f"pick-{key}",
        )
    ]


def _preview(upload: Upload, how: Reading) -> str:
    """The first hyperedge. It has no count of members, since a long file is read only in part."""
    try:
        try:
            loaded = upload.load(how, whole=False)
        except InputError:  # The part may end inside a record.
            loaded = upload.load(how)
    except AmbiguousFileError:
        return "Needs more choices"
    except InputError as error:
        return shortened(str(error), 120)
    return re.sub(r" and [\d,]+ more$", " …", "".join(_examples(loaded, 1))) or "No hyperedge"


def _format_label(how: Reading) -> str:
    return READERS[how.format].label if how.format else ""


def _controls(table: Offer, how: Reading, key: str) -> Reading:
    given, is_dual = _roles(table, how, key) if table.names else (how.columns, False)
    keeps_format = not given or (how.format == "baskets" and given.keys() == {"edge"})
    with st.container(horizontal=True):
        # Set through the state, since only a box that starts empty can be emptied.
        st.session_state.setdefault(f"format-{key}", how.format)
        format = st.selectbox(
            "Format",
            list(READERS),
            None,
            format_func=lambda name: READERS[name].label,
            placeholder="As recognised",
            disabled=not keeps_format,
            key=f"format-{key}",
        )
        encoding = st.text_input(
            "Encoding", how.encoding or "", placeholder="As recognised", key=f"encoding-{key}"
        )
    with st.container(horizontal=True):
        swap = st.toggle("Swap vertices and hyperedges", bool(how.swap), key=f"swap-{key}")
        plain = st.toggle(
            "Ignore weights",
            how.weights is False,
            help="Every entry but 0 makes a member with γ = 1, even a negative one.",
            key=f"plain-{key}",
        )
    return replace(
        how,
        format=format if keeps_format else None,
        columns=given or None,
        encoding=encoding.strip() or None,
        swap=swap != is_dual or (None if how.swap is None else False),
        weights=False if plain else None,
    )


def _roles(table: Offer, how: Reading, key: str) -> tuple[Columns | None, bool]:
    """The columns that the user gives each role, and whether their reading must be swapped."""
    shown = [_title(table, i) for i in range(min(len(table.names), _COLUMNS_LISTED))]
    rows = {title: [shortened(row[i], 24) for row in table.rows] for i, title in enumerate(shown)}
    st.dataframe(rows, hide_index=True, row_height=24, height="content")
    given = how.columns or {}
    fitting = (s for s, roles in _SHAPES.items() if given.keys() <= {*roles} and roles[0] in given)
    st.session_state.setdefault(f"shape-{key}", None if how.format else next(fitting, None))
    shape = st.selectbox(
        "Each row is", list(_SHAPES), None, placeholder="As the format says", key=f"shape-{key}"
    )
    if shape is None:
        return (how.columns if how.format else None), False
    roles, chosen = _SHAPES[shape], dict[str, Name | list[Name]]()
    if roles[0] in SEVERAL:
        before = next((given[role] for role in SEVERAL if role in given), [])
        chosen[roles[0]] = _several(table, _ROLES[roles[0]], _places(table, before), key)
    single = [role for role in roles if role not in SEVERAL]
    for place, role in zip(st.columns(len(single)), single, strict=True):
        first = next(iter(_places(table, given.get(role, []))), None)
        st.session_state.setdefault(f"{role}-{shape}-{key}", first)
        at = place.selectbox(
            _ROLES[role] + ("’s name" if roles[0] in SEVERAL and role != "kappa" else ""),
            range(len(table.names)),
            None,
            format_func=lambda i: _title(table, i),
            placeholder="None",
            key=f"{role}-{shape}-{key}",
        )
        if at is not None:
            chosen[role] = table.names[at]
    if roles[0] in SEVERAL and not chosen[roles[0]]:
        return None, False
    # A matrix has a row for each vertex, unless a column says that its rows are hyperedges.
    is_dual = roles[:2] == ("matrix", "edge") and chosen.keys() == {"matrix"}
    is_unchanged = chosen.keys() == given.keys() and all(
        _places(table, chosen[role]) == _places(table, given[role]) for role in chosen
    )
    return given if is_unchanged else chosen, is_dual


def _several(table: Offer, label: str, first: list[int], key: str) -> list[Name]:
    if len(table.names) > _COLUMNS_LISTED:
        typed = st.text_input(
            label,
            ", ".join(options.spans(first)),
            placeholder="Positions from 0, such as 2..61, 70",
            key=f"several-{key}",
        )
        with say.faults():
            parts = filter(None, map(str.strip, typed.split(",")))
            return [name for part in parts for name in options.typed_names(part)]
        return []
    places = st.multiselect(
        label,
        range(len(table.names)),
        first,
        format_func=lambda i: _title(table, i),
        placeholder="Choose one column or several",
        wrap=False,
        key=f"several-{key}",
    )
    return [table.names[i] for i in sorted(places)]


def _places(table: Offer, names: Name | Sequence[Name]) -> list[int]:
    wanted = set(options.listed(names))
    return [i for i, title in enumerate(table.titles) if i in wanted or title in wanted]


def _title(table: Offer, i: int) -> str:
    """A column's header, with its position where the header alone does not tell which it is."""
    title = table.titles[i]
    return title if title in (table.names[i], f"column {i}") else f"{title} (column {i})"
