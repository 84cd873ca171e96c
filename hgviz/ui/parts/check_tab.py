"""Check: one subset by hand, then all of them."""

from typing import Any

import numpy as np
import streamlit as st

from hgviz.figures.charts import subsets_figure
from hgviz.model.arrays import BoolArray
from hgviz.panes.frames import THEME
from hgviz.reduction.check import ALL_UP_TO, Profile
from hgviz.ui.parts import chart, say
from hgviz.ui.parts.panes import Page, paged, show_gadgets
from hgviz.views.one_subset import OneSubset, chord_words, first_subset, movable


def subset_picker(page: Page, name: str) -> BoolArray:
    selected, key = page.solved.selected, page.key(name)
    members = range(len(selected.members))
    label = "Members on the source side"
    options: dict[str, Any] = {
        "key": key,
        "default": first_subset(selected),
        "help": "Choose any subset. The others are on the sink side.",
    }
    if len(members) <= ALL_UP_TO:
        shown = [say.as_typed(name) for name in selected.names].__getitem__
        chosen = st.pills(label, members, selection_mode="multi", format_func=shown, **options)
    else:
        chosen = st.multiselect(label, members, format_func=selected.names.__getitem__, **options)
    return np.isin(members, chosen)


def all_subsets(page: Page, found: Profile, name: str) -> None:
    """The verdict, the figure, and a button that puts the worst subset in the picker `name`."""
    selected = page.solved.selected
    report, worst = found.report(selected.members), found.subsets[found.worst]
    with st.container(horizontal=True, vertical_alignment="center"):
        if name == "subset" and (chords := chord_words(selected, report)):
            say.info(chords)
        else:
            (say.success if report else say.error)(report)
        st.button(
            "Jump to the worst",
            key=f"worst-{name}",
            help="Choose the subset on which the gadgets are furthest from g.",
            on_click=st.session_state.__setitem__,
            args=(page.key(name), np.flatnonzero(worst).tolist()),
        )
    chart.show(subsets_figure(selected, found, THEME), f"all-{name}s")


def one_subset(page: Page) -> None:
    selected = page.solved.selected
    top = st.container(horizontal=True, vertical_alignment="bottom", gap="medium")
    with top:
        subset = subset_picker(page, "subset")
        moving = st.container(width="content")
        numbers, every = paged(page, "check-page")
    moved = []
    if names := movable(selected, numbers):
        moved = moving.pills(
            "Move to the other side",
            list(names),
            selection_mode="multi",
            format_func=names.__getitem__,
            help="Each auxiliary vertex starts on its cheapest side. Moving it never costs less.",
            key=page.key(f"moved-{numbers.start}-{hash(subset.tobytes())}"),
        )
    split = OneSubset(selected, subset, numbers, moved, every)
    say.paragraphs(*split.words)
    page.split, page.by_hand = split.words, split.by_hand
    if split.panels:
        show_gadgets(selected, split.rows, split.panels, "one-subset")


def check(page: Page) -> None:
    one_subset(page)
    all_subsets(page, page.solved.selected.profile, "subset")
    reduction = page.solved.reduction
    refined = reduction is None or any(method == "chords" for method, _ in reduction.choices)
    about = "The same test on all hyperedges: `Reduction.check()` in the package."
    if reduction and not refined and st.button("Check every hyperedge", help=about):
        with st.spinner("Trying the subsets of every hyperedge"):
            report = reduction.check()
        (say.success if report else say.error)(report)
