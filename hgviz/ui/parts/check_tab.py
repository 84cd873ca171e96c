"""Check: one subset by hand, then all of them."""

from itertools import compress

import numpy as np
import streamlit as st

from hgviz.cuts.flow import SINK, SOURCE
from hgviz.figures.base import short
from hgviz.figures.charts import subsets_figure
from hgviz.figures.gadget_panels import AUXILIARY, Rows, gadgets_figure, panels
from hgviz.model.arrays import BoolArray
from hgviz.model.errors import counted
from hgviz.reduction.check import ALL_UP_TO, Profile
from hgviz.ui.parts import chart
from hgviz.ui.parts import say as text
from hgviz.ui.parts.panes import Page, paged
from hgviz.views.selected import Focus
from hgviz.views.sentences import comparison, listed


def subset_picker(page: Page, name: str) -> BoolArray:
    focus, key = page.stage.focus, page.key(name)
    members = range(len(focus.members))
    if key not in st.session_state:
        start = focus.on_source
        split = start is not None and start.any() and not start.all()
        st.session_state[key] = (
            list(compress(members, start)) if split and start is not None else [0]
        )
    label, about = (
        "Members on the source side",
        "Choose any subset. The others are on the sink side.",
    )
    if len(members) <= ALL_UP_TO:
        shown = [text.as_typed(name) for name in focus.names]
        chosen = st.pills(
            label,
            members,
            selection_mode="multi",
            format_func=shown.__getitem__,
            key=key,
            help=about,
        )
    else:
        chosen = st.multiselect(
            label, members, format_func=focus.names.__getitem__, key=key, help=about
        )
    return np.isin(members, chosen)


def all_subsets(page: Page, found: Profile, name: str) -> None:
    """The verdict, the figure, and a button that puts the worst subset in the picker `name`."""
    focus = page.stage.focus
    report, worst = found.report(focus.members), found.subsets[found.worst]
    with st.container(horizontal=True, vertical_alignment="center"):
        if focus.method == "chords" and name == "subset" and report.highest <= 1 + 1e-9:
            text.info(
                "These chords are a lower bound, not a reduction: on "
                f"{counted(report.subsets, 'sampled subset')} "
                f"they cost between {short(report.lowest)} and {short(report.highest)} "
                f"times {focus.symbol}. "
                "That is enough to prove the cut minimal. Raise ε for gadgets that hold "
                "on every subset."
            )
        else:
            (text.success if report else text.error)(report)
        st.button(
            "Jump to the worst",
            key=f"worst-{name}",
            help="Choose the subset on which the gadgets are furthest from g.",
            on_click=st.session_state.__setitem__,
            args=(page.key(name), np.flatnonzero(worst).tolist()),
        )
    chart.show(subsets_figure(focus, found, chart.THEME), f"all-{name}s")


def one_subset(page: Page) -> None:
    focus = page.stage.focus
    top = st.container(horizontal=True, vertical_alignment="bottom", gap="medium")
    with top:
        subset = subset_picker(page, "subset")
        moving = st.container(width="content")
        numbers = paged(page, focus, "check-page")
    names = AUXILIARY[focus.batch.kind.auxiliary]
    moved = []
    if names and numbers:
        moved = moving.pills(
            "Move to the other side",
            [(i, k) for i in numbers for k in range(len(names))],
            selection_mode="multi",
            format_func=lambda at: f"{names[at[1]]} of {at[0] + 1}",
            help="Each auxiliary vertex starts on its cheapest side. Moving it never costs less.",
            key=page.key(f"moved-{numbers.start}-{hash(subset.tobytes())}"),
        )
    rows = Rows.of(focus, np.where(subset, SOURCE, SINK))
    shown = panels(focus, rows, numbers, moved)
    text.paragraphs(
        *_sums(focus, subset, rows, numbers, [panel.cost for panel in shown] if moved else None)
    )
    if shown:
        chart.show(gadgets_figure(focus, rows, shown, chart.THEME), "one-subset")


def _sums(
    focus: Focus, subset: BoolArray, rows: Rows, numbers: range, moved: list[float] | None
) -> list[str]:
    costs = [panel.cost for panel in panels(focus, rows, numbers)]
    total = focus.cost_of(subset)
    terms = [short(cost) for cost in costs]
    if len(numbers) < focus.count:
        terms.append(f"{short(max(total - sum(costs), 0))} on the other pages")
    added = " + ".join(terms) + " = " if len(terms) > 1 else ""
    said = [
        f"For {{{listed(compress(focus.names, subset))}}}, x = "
        f"{short(focus.gamma[subset].sum())} and "
        f"y = {short(focus.gamma[~subset].sum())}. The cut arcs cost {added}{short(total)}; "
        + comparison(total, focus.wanted_for(subset), focus.eps, focus.symbol)
    ]
    if moved is not None:
        extra = sum(moved) - sum(costs)
        more = f"{short(extra)} more" if extra > 1e-12 * total else "the same: these placements tie"
        said.append(f"With your move they cost {short(total + extra)}, which is {more}.")
    return said


def check(page: Page) -> None:
    one_subset(page)
    all_subsets(page, page.stage.focus.profile, "subset")
    reduction = page.stage.study.reduction
    refined = reduction is None or any(method == "chords" for method, _ in reduction.choices)
    about = "The same test on all hyperedges: `Reduction.check()` in the package."
    if reduction and not refined and st.button("Check every hyperedge", help=about):
        with st.spinner("Trying the subsets of every hyperedge"):
            report = reduction.check()
        (text.success if report else text.error)(report)
