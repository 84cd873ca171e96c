"""The dialog that asks how to read a file. The scene stays as it is until the user accepts."""

from contextlib import suppress
from dataclasses import replace
from itertools import islice

import streamlit as st

from hgviz.formats.cells.guessing import Grid
from hgviz.formats.files import first_rows
from hgviz.formats.options import AmbiguousFileError, Reading
from hgviz.formats.reading import Loaded
from hgviz.formats.registry import READERS
from hgviz.model.errors import InputError
from hgviz.model.hypergraph import describe
from hgviz.scene.history import History
from hgviz.ui.explore.upload import Upload
from hgviz.ui.parts import say
from hgviz.model.labels import labels
from hgviz.views.formatting import listed, short, shortened

_ROLES = {
    "edge": "Hyperedge",
    "vertex": "Vertex",
    "members": "Or members",
    "gamma": "γ",
    "kappa": "κ",
}


def in_words(loaded: Loaded, most: int) -> list[str]:
    hg, said = loaded.hypergraph, []
    for edge, name in labels(hg.edges[:most], hg.extras.edges).items():
        gamma = hg.gamma(edge)
        names = labels(gamma, hg.extras.vertices)
        members = (
            names[v] if w == 1 else f"{names[v]} (γ {short(w, 3)})" for v, w in gamma.items()
        )
        said.append(f"“{shortened(name, 40)}” holds {listed(members, 5, ' · ') or 'nobody'}")
    return said


def _stop_asking() -> None:
    st.session_state.pop("asking", None)


@st.dialog("How should this be read?", width="large", on_dismiss=_stop_asking)
def ask(history: History, upload: Upload) -> None:
    how, key, asked = Reading(), st.session_state["asking"], list[str]()
    with suppress(InputError):  # It is shown below, where the result would be.
        # One choice can lead to another, such as a sheet and then its columns.
        while (
            len(asked) < 3 and (ambiguity := upload.ambiguity(how)) and ambiguity.cause not in asked
        ):
            asked.append(ambiguity.cause)
            say.paragraphs(ambiguity.cause)
            if ambiguity.readings:
                how = _pick(upload, [how.plus(r) for r in ambiguity.readings], f"{key}-{how}")
    grid = None
    with suppress(InputError):  # Then there are no rows to show.
        grid = first_rows(upload.files[upload.name], upload.name, how)
    how = _controls(grid, how, f"{key}-{how}")
    result, buttons = st.columns([4, 1], vertical_alignment="bottom")
    try:
        loaded = upload.load(how)
    except InputError as error:
        loaded = None
        cause = error.ambiguity.cause if isinstance(error, AmbiguousFileError) else str(error)
        with result:
            say.error("Choose the columns, or a format." if cause in asked else cause)
    if loaded:
        with result.container(border=True, gap="xxsmall", key="result"):
            st.markdown(f"**{describe(loaded.hypergraph)}**")
            say.paragraphs(*in_words(loaded, 3))
    with buttons.container(horizontal=True):
        accepted = st.button("Accept", type="primary", disabled=not loaded)
        if st.button("Cancel") or accepted:
            if accepted:
                upload.open(history, how)
            _stop_asking()
            st.rerun()


def _pick(upload: Upload, readings: list[Reading], key: str) -> Reading:
    def preview(how: Reading) -> str:
        try:
            return " ".join(in_words(upload.load(how, whole=False), 1)) or "Nothing"
        except InputError:
            return "Needs more choices"

    def name(i: int) -> str:
        how = readings[i]
        columns = [
            f"{_ROLES[r].removeprefix('Or ')}: {_column(x)}" for r, x in (how.columns or {}).items()
        ]
        swap = [] if how.swap is None else [f"{'Columns' if how.swap else 'Rows'} are vertices"]
        format = [READERS[how.format].label] if how.format else []
        return " · ".join(
            map(str, filter(None, [how.sheet, how.encoding, *format, *columns, *swap]))
        )

    return readings[
        st.radio(
            "Possible readings",
            range(len(readings)),
            format_func=lambda i: say.as_typed(name(i)),
            captions=[say.as_typed(preview(how)) for how in readings],
            label_visibility="collapsed",
            key=f"pick-{key}",
        )
    ]


def _column(name: str | int) -> str:
    return name if isinstance(name, str) else f"column {name}"


def _controls(grid: Grid | None, how: Reading, key: str) -> Reading:
    names = [grid.name(i) for i in range(len(grid.columns))] if grid else []
    columns = {}
    if grid and names:
        rows = {
            _column(n): list(islice(cells, 4)) for n, cells in zip(names, grid.columns, strict=True)
        }
        st.dataframe(rows, hide_index=True, row_height=26)
    if len(names) > 1:
        for place, (role, label) in zip(st.columns(len(_ROLES)), _ROLES.items(), strict=True):
            given = (how.columns or {}).get(role)
            # Set through the state, since only a box that starts empty can be emptied.
            st.session_state.setdefault(f"{role}-{key}", given if given in names else None)
            columns[role] = place.selectbox(
                label,
                names,
                None,
                format_func=_column,
                placeholder="None",
                key=f"{role}-{key}",
                help="A column that lists several vertices in a cell."
                if role == "members"
                else None,
            )
    chosen = {role: name for role, name in columns.items() if name is not None}
    with st.container(horizontal=True, vertical_alignment="bottom"):
        st.session_state.setdefault(f"format-{key}", how.format)
        format = st.selectbox(
            "Format",
            list(READERS),
            None,
            format_func=lambda name: READERS[name].label,
            placeholder="As recognised",
            disabled=bool(chosen),
            key=f"format-{key}",
        )
        encoding = st.text_input(
            "Encoding", how.encoding or "", placeholder="As recognised", key=f"encoding-{key}"
        )
        swap = st.toggle("Swap vertices and hyperedges", bool(how.swap), key=f"swap-{key}")
    return replace(
        how,
        format=None if chosen else format,
        columns=chosen or None,
        encoding=encoding.strip() or None,
        swap=swap or (None if how.swap is None else False),
    )
