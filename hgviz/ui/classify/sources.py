"""The Classify page's choice of data. Whatever a visitor uploads stays in their own session."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import streamlit as st

from hgviz.classify import newsgroups
from hgviz.classify.dataset import Dataset, digits
from hgviz.classify.newsgroups import Corpus
from hgviz.classify.texts import Texts, read_texts
from hgviz.model.errors import InputError
from hgviz.ui.parts import say
from hgviz.views.memo import Memo

T = TypeVar("T")

_MEMO_SIZE = 4  # Data sets and trials are large, and a visitor goes back and forth between few.
DIGITS, NEWSGROUPS, OWN = "Handwritten digits", "20 Newsgroups", "Your own texts"
EXAMPLE = """\
text,label
The rocket reached orbit after a clean launch,space
A probe left orbit on its way to the moon,space
New tyres and a new chain for the bike,riding
Wear a helmet when you ride a bike,riding
The launch of the moon probe is delayed,
My helmet and tyres arrived today,
"""


def persistent(name: str) -> dict[str, Any]:
    """The options that let a widget keep its value while it is not shown."""
    return {"key": f"classify-{name}", "persist_state": "session"}


def memo() -> Memo:
    """This page's cache. It lasts as long as the session, as the uploads do.

    The other pages' memo goes when the connection drops, which would lose minutes of work here.
    """
    return cast(Memo, st.session_state.setdefault("classify-memo", Memo(_MEMO_SIZE)))


def choose() -> tuple[str, Dataset | Texts | None]:
    """The kind of data, and the data. Without any, the page has been told what to do next."""
    kind = st.sidebar.selectbox(
        "Data",
        list(_KINDS),
        help="What to classify. Only 20 Newsgroups needs a download.",
        **persistent("data"),
    )
    return kind, _KINDS[kind]()


def _choose_two(
    label: str, options: list[Any], defaults: Any, beside: bool, name: str
) -> list[Any]:
    places = st.sidebar.columns(2) if beside else [st.sidebar] * 2
    return [
        place.selectbox(
            f"{which} {label}",
            options,
            options.index(default),
            help=f"The labelled vertices of this class are the cut's {role}.",
            **persistent(f"{name}-{which}"),
        )
        for place, which, role, default in zip(
            places, ("First", "Second"), ("sources", "sinks"), defaults, strict=True
        )
    ]


def _digits() -> Dataset:
    pair = tuple(_choose_two("digit", list(range(10)), (3, 8), True, "digit"))
    return memo()("digits", pair, lambda: digits(*pair))


def _upload(name: str, label: str, help: str, read: Callable[[bytes, str], T]) -> T | None:
    """An uploader forgets its file on another page, so what was read from it is kept apart."""
    widget, parsed = f"classify-upload-{name}", f"classify-parsed-{name}"

    def changed() -> None:
        file = st.session_state[widget]
        try:
            st.session_state[parsed] = file and (file.name, read(file.getvalue(), file.name))
        except InputError as error:
            st.session_state[parsed] = file.name, str(error)

    shown = st.sidebar.file_uploader(label, help=help, key=widget, on_change=changed)
    file_name, content = st.session_state.get(parsed) or ("", None)
    if file_name and not shown:
        with st.sidebar:
            say.caption(f"In use: {file_name}")
            st.button("Close this file", on_click=lambda: st.session_state.update({parsed: None}))
    if isinstance(content, str):
        raise InputError(content)
    return cast(T | None, content)


@st.cache_resource(max_entries=1, show_spinner=False)
def _downloaded(_download: bool) -> Corpus:
    """The public corpus, which lives as long as the server. A failure is not kept."""
    return newsgroups.fetch(_download)


def _newsgroups() -> Dataset | None:
    about = "A tar or zip archive with a folder for each group, such as 20news-bydate.tar.gz."
    corpus = _upload("corpus", "Your copy of 20 Newsgroups", about, newsgroups.unpack) or _fetched()
    if corpus is None:
        return None
    name = f"group-{hash(tuple(corpus))}"
    groups = _choose_two("group", list(corpus), newsgroups.default_groups(corpus), False, name)
    # The documents themselves are the key, so a new archive never meets old results.
    key = tuple((group, tuple(corpus[group])) for group in groups)
    chosen = {group: corpus[group] for group in groups}
    return memo()("newsgroups", key, lambda: newsgroups.newsgroups(chosen, groups))


def _fetched() -> Corpus | None:
    try:
        return _downloaded(False)
    except InputError:
        st.info(
            "20 Newsgroups, the collection of posts that Zhu and Segarra classify, is not on this "
            "computer yet. Download it (14 MB, through scikit-learn), or upload a copy of its "
            "archive in the sidebar. The digits and your own texts need no network.",
            icon=":material/cloud_download:",
        )
    with st.container(horizontal=True):
        wanted = st.button("Download 20 Newsgroups", type="primary")
        for kind in (DIGITS, OWN):
            choice = {"classify-data": kind}
            st.button(f"Use {kind.lower()}", on_click=st.session_state.update, args=(choice,))
    if wanted:
        with st.spinner("Downloading…"):
            _downloaded(True)
        st.rerun()
    return None


def _own() -> Texts | None:
    about = 'CSV or tab-separated, with the columns "text" and "label".'
    if table := _upload("texts", "A table of texts and labels", about, read_texts):
        return table
    st.markdown(
        "Upload a table in the sidebar, with the columns **text** and **label**. Use two labels, "
        "and leave a label blank to have it predicted. Each text becomes a vertex, and each word "
        "a hyperedge."
    )
    st.code(EXAMPLE, language=None)
    example = {"classify-parsed-texts": ("example.csv", read_texts(EXAMPLE, "example.csv"))}
    st.button("Try this example", on_click=st.session_state.update, args=(example,))
    return None


_KINDS: dict[str, Callable[[], Dataset | Texts | None]] = {
    DIGITS: _digits,
    NEWSGROUPS: _newsgroups,
    OWN: _own,
}
