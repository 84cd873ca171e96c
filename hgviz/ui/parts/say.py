"""Text on the page. Whatever may hold a user's words goes through here, so it stays as typed."""

import logging
import re
from collections.abc import Iterator
from contextlib import contextmanager

import streamlit as st

from hgviz.model.errors import InputError
from hgviz.panes.browser import words_html
from hgviz.ui.parts.workers import WorkLost


def as_typed(text: str) -> str:
    """Markdown that shows `text` literally. Only a code span escapes links and directives too.

    page.css sets such spans in the surrounding font.
    """
    line = " ".join(text.splitlines()).replace(":material/", ":\u2060material/")
    fence = "`" * (max(map(len, re.findall("`+", line)), default=0) + 1)
    return f"{fence} {line} {fence}"


def error(message: object) -> None:
    st.error(as_typed(str(message)), icon=":material/error:")


def warning(message: object) -> None:
    st.warning(as_typed(str(message)), icon=":material/warning:")


def info(message: object) -> None:
    st.info(as_typed(str(message)), icon=":material/info:")


def success(message: object) -> None:
    st.success(as_typed(str(message)), icon=":material/check_circle:")


def caption(text: str) -> None:
    st.caption(as_typed(text))


def paragraphs(*texts: str) -> None:
    st.html(words_html(*texts))


@contextmanager
def faults(name: str = "") -> Iterator[None]:
    """Turns any exception into a message, and lets the rest of the page go on."""
    try:
        yield
    except InputError as refusal:
        error(refusal)
    except WorkLost as loss:
        error(loss)
        st.button("Try again", key=f"again-{name}")
    except Exception:
        logging.getLogger("hgviz").exception("A page failed")
        with st.container(key="fault"):
            error(
                "hgviz could not draw the rest of this page. That is a fault in hgviz, and your "
                "scene is safe: undo the last change, or change a setting. The server's log has "
                "the details."
            )
