"""The ways to get a hypergraph: a sample, a file, pasted text, or an empty canvas."""

import streamlit as st

from hgviz.formats.files import FORMATS
from hgviz.model.errors import InputError
from hgviz.scene.history import History, Notice
from hgviz.scene.samples import samples
from hgviz.scene.scene import Scene
from hgviz.ui.parts import say
from hgviz.ui.parts.session import following, open_data, tied

_EXAMPLE = "lunch: Ana=1.5 Ben Chen=2\nchoir: Chen Dev Eli=0.5"


def controls(history: History) -> None:
    by_title = {scene.title: following(scene) for scene in samples().values()}
    sample = by_title.get(history.scene.title)
    current = sample.title if sample and sample.hypergraph == history.scene.hypergraph else None
    st.selectbox(
        "Hypergraph",
        by_title,
        index=None,
        placeholder="Choose a sample",
        help="A sample to start from. Or upload a file (HIF, CSV, hMETIS, or one hyperedge a "
        "line), paste one, or draw a new one. Undo brings back the one before.",
        **tied("sample", current, lambda title: history.open(by_title[title]) if title else None),
    )
    state = st.session_state
    key = f"upload-{state.setdefault('uploads', 0)}"

    def uploaded() -> None:
        if file := state[key]:
            state["uploads"] += 1  # A new, empty uploader takes the same file again.
            _open(history, file.getvalue(), file.name)

    def pasted() -> None:
        state["paste-open"] = not _open(history, state["paste"], "pasted text")

    with st.container(key="opening"):
        upload, paste, new = st.columns([1.1, 1.2, 0.9], gap="xxsmall")
    upload.file_uploader("Open a file", key=key, on_change=uploaded, label_visibility="collapsed")
    with (
        paste.popover("Paste", width="stretch", key="paste-open", on_change="rerun"),
        st.form("pasting", border=False),
    ):
        st.text_area(
            "One hyperedge a line, or the content of any file that hgviz reads",
            key="paste",
            height=180,
            width=440,
            placeholder=_EXAMPLE,
        )
        st.form_submit_button("Open the text", type="primary", on_click=pasted)
    empty = Scene(eps=0.1)
    new.button(
        "New",
        width="stretch",
        help="Start on an empty canvas.",
        on_click=history.open,
        args=(empty,),
    )


def _open(history: History, data: bytes | str, name: str, format: str | None = None) -> bool:
    st.session_state["last-input"] = data, name
    try:
        open_data(history, data, name, format)
    except InputError as error:
        history.notices = [Notice("error", f"{error} The hypergraph on the page is unchanged.")]
        return False
    return True


def notices(history: History) -> None:
    """What was read, or why it was not. A doubtful file can be read again in a named format."""
    state = st.session_state
    if not history.notices:
        state.pop("last-input", None)
        return
    with st.container(horizontal=True, vertical_alignment="top", gap="xsmall"):
        with st.container(gap="xxsmall"):
            for notice in history.notices:
                getattr(say, notice.kind)(notice.text)
        if "last-input" in state:
            formats = {f"{name}: {entry.label}": name for name, entry in FORMATS.items()}

            def read_again() -> None:
                data, name = state["last-input"]
                _open(history, data, name, formats[state["read-as"]])

            st.menu_button(
                "Read as",
                list(formats),
                key="read-as",
                help="Read the same input again, in a format that you name.",
                on_click=read_again,
            )
        st.button("Close", key="close-notices", on_click=history.notices.clear)
