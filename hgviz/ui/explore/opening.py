"""The ways to get a hypergraph: a sample, a file, pasted text, or an empty canvas."""

import secrets

import streamlit as st

from hgviz.formats.options import Reading
from hgviz.model.errors import InputError
from hgviz.scene.history import History, Notice
from hgviz.scene.samples import samples
from hgviz.scene.scene import Scene
from hgviz.ui.explore.reading_dialog import ask
from hgviz.ui.explore.upload import PASTED, Upload
from hgviz.ui.parts import say
from hgviz.ui.parts.session import following, synced
from hgviz.ui.parts.workers import WorkLost

_EXAMPLE = "lunch: Ana=1.5 Ben Chen=2\nchoir: Chen Dev Eli=0.5"


def controls(history: History) -> None:
    by_title = {scene.title: following(scene) for scene in samples().values()}
    sample = by_title.get(history.scene.title)
    current = sample.title if sample and sample.hypergraph == history.scene.hypergraph else None
    pick = synced("sample", current, lambda t: history.open(by_title[t]) if t else None, by_title)
    pick["index"] = None  # It can then be emptied, to start the same sample again.
    st.selectbox(
        "Hypergraph",
        by_title,
        placeholder=_what_is_open(history.scene, edited=bool(sample and not current)),
        help="Choose a sample to start from. You can also upload a file (a table, a workbook, a "
        "matrix, HIF and many more), paste text, or draw a new hypergraph. Undo brings back the "
        "previous one.",
        **pick,
    )
    state = st.session_state
    key = f"upload-{state.setdefault('uploads', 0)}"

    def uploaded() -> None:
        if files := {file.name: file.getvalue() for file in state[key]}:
            state["uploads"] += 1  # A new, empty uploader takes the same file again.
            # Of a data set's many files, the one that leads to the others.
            name = min(files, key=lambda name: not name.removesuffix(".gz").endswith("nverts.txt"))
            state["to-open"] = Upload(name, files)

    def pasted() -> None:
        state["to-open"] = Upload(PASTED, {PASTED: state["paste"]})

    with st.container(key="opening"):
        upload, paste, new = st.columns([1.1, 1.2, 0.9], gap="xxsmall")
    upload.file_uploader(
        "Open a file",
        key=key,
        on_change=uploaded,
        accept_multiple_files=True,
        label_visibility="collapsed",
    )
    with (
        paste.popover("Paste", width="stretch", key="paste-open", on_change="rerun"),
        st.form("pasting", border=False),
    ):
        st.text_area(
            "Type one hyperedge on each line, or paste the contents of a file",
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


def _what_is_open(scene: Scene, edited: bool) -> str:
    if not scene.title:
        return "Your drawing" if scene.hypergraph.vertices else "Choose a sample"
    return f"Edited: {scene.title}" if edited else scene.title


def receive(history: History) -> None:
    """Opens what was uploaded or pasted. In a callback, any rerun would cut the reading short."""
    state = st.session_state
    if not (upload := state.get("to-open")):
        return
    state["upload"] = upload
    try:
        if upload.ambiguity(Reading()):
            _start_asking()
        else:
            upload.open(history, Reading())
        state["paste-open"] = False
    except (InputError, WorkLost) as error:
        history.notices = [Notice("error", f"{error} The hypergraph on the page is unchanged.")]
    if len(upload.files) > 1 and "nverts" not in upload.name:
        said = f"Only {upload.name} was read. To open one of the other files, upload it by itself."
        history.notices.append(Notice("warning", said))
    del state["to-open"]


def _start_asking() -> None:
    st.session_state["asking"] = secrets.token_hex(4)


def notices(history: History) -> None:
    """What was read, or why it was not. It can be read again in another way."""
    state = st.session_state
    if "asking" in state:
        ask(history, state["upload"])
    elif not history.notices:
        state.pop("upload", None)
    if not history.notices:
        return
    with st.container(horizontal=True, vertical_alignment="top", gap="xsmall"):
        with st.container(gap="xxsmall"):
            for notice in history.notices:
                getattr(say, notice.kind)(f"{notice.text} {notice.about_the_cut}".strip())
        if "upload" in state:
            about = (
                "Read the same input again with other columns, in another format, or with vertices "
                "and hyperedges swapped."
            )
            st.button("Read as", help=about, on_click=_start_asking)
        st.button("Close", key="close-notices", on_click=history.notices.clear)
