"""Own gadget: the box in which a gadget is written. Its pane draws and checks it."""

import streamlit as st

from hgviz.model.errors import InputError
from hgviz.panes import own_gadget as pane
from hgviz.scene import edits
from hgviz.ui.parts import render, say
from hgviz.ui.parts.page import Page
from hgviz.ui.parts.session import synced
from hgviz.views.own_gadget import starting_texts, text_for

_HOW = """
| Line | Means |
| --- | --- |
| `v > p γ` | An arc from each member v to p, with v's weight as its capacity |
| `p > q 0.2*T` | One arc between two auxiliary vertices. T is the total weight |
| `v - hub 1/n` | An arc each way. n is the number of members |
| `u > v γ(u)*γ(v)` | An arc for each ordered pair of members |
| `Ann > hub inf` | An arc from the member Ann alone, of infinite capacity |

Any name but u, v or a member's is an auxiliary vertex. Type `gamma` for γ. A `#` starts a comment.
"""


def own_gadget(page: Page) -> None:
    selected, history = page.solved.selected, page.history
    texts, text = starting_texts(selected), text_for(page.solved.scene, selected)

    def keep(typed: str) -> None:
        history.commit(edits.own_gadget(history.scene, selected.edge, selected.names, typed))

    def start_from(name: str | None) -> None:
        if name in texts:
            keep(texts[name])

    left, right = st.columns([2, 3], gap="medium")
    with left, st.container(gap="xsmall", key="own-text"):
        current = next((name for name, known in texts.items() if known == text), None)
        menu = synced("own-start", current, start_from, texts)
        menu["index"] = None  # It is empty once the text has been changed.
        st.selectbox(
            "Start from", texts, placeholder="Start from…", label_visibility="collapsed", **menu
        )
        st.text_area(
            "Your gadget: a line for each kind of arc",
            height=150,
            help=_HOW,
            placeholder="v - hub γ",
            **synced("own-gadget", text, keep),
        )
        st.caption(
            "`v > p gamma` is an arc from each member v to p, with v's weight γ as its capacity. "
            "With `-` in place of `>`, it is an arc each way."
        )
    with right, st.container(gap="xsmall"):
        try:
            verdicts = pane.verdicts(page.solved)
        except InputError as mistake:
            return say.error(mistake)
        render.draw(page, lambda _: verdicts)
    render.draw(page, pane.picture)
