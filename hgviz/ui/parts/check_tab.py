"""Check: one subset by hand, then all of them."""

from itertools import compress
from typing import Any

import numpy as np
import streamlit as st

from hgviz.cuts.flow import SINK, SOURCE
from hgviz.figures.charts import subsets_figure
from hgviz.model.arrays import BoolArray
from hgviz.model.errors import counted
from hgviz.reduction.check import ALL_UP_TO, Profile
from hgviz.ui.parts import chart, say
from hgviz.ui.parts.panes import Page, paged, show_gadgets
from hgviz.views.formatting import listed, short
from hgviz.views.panels import Rows, panels
from hgviz.views.selected import AUXILIARY, SelectedEdge
from hgviz.views.sentences import comparison


def _first_subset(selected: SelectedEdge) -> list[int]:
    split = selected.on_source
    return np.flatnonzero(split).tolist() if selected.is_cut and split is not None else [0]


def subset_picker(page: Page, name: str) -> BoolArray:
    selected, key = page.solved.selected, page.key(name)
    members = range(len(selected.members))
    st.session_state.setdefault(key, _first_subset(selected))
    label = "Members on the source side"
    options: dict[str, Any] = {
        "key": key,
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
        if selected.method == "chords" and name == "subset" and report.highest <= 1 + 1e-9:
            say.info(
                "These chords are a lower bound, not a reduction: on "
                f"{counted(report.subsets, 'sampled subset')} "
                f"they cost between {short(report.lowest)} and {short(report.highest)} "
                f"times {selected.symbol}. "
                "That is enough to prove the cut minimal. Raise ε for gadgets that hold "
                "on every subset."
            )
        else:
            (say.success if report else say.error)(report)
        st.button(
            "Jump to the worst",
            key=f"worst-{name}",
            help="Choose the subset on which the gadgets are furthest from g.",
            on_click=st.session_state.__setitem__,
            args=(page.key(name), np.flatnonzero(worst).tolist()),
        )
    chart.show(subsets_figure(selected, found, chart.THEME), f"all-{name}s")


def one_subset(page: Page) -> None:
    selected = page.solved.selected
    top = st.container(horizontal=True, vertical_alignment="bottom", gap="medium")
    with top:
        subset = subset_picker(page, "subset")
        moving = st.container(width="content")
        numbers, every = paged(page, "check-page")
    names = AUXILIARY[selected.batch.kind.auxiliary]
    moved = []
    if names and numbers:
        moved = moving.pills(
            "Move to the other side",
            [(i, k) for i in numbers for k in range(len(names))],
            selection_mode="multi",
            format_func=lambda at: selected.auxiliary_names[at[0] * len(names) + at[1]],
            help="Each auxiliary vertex starts on its cheapest side. Moving it never costs less.",
            key=page.key(f"moved-{numbers.start}-{hash(subset.tobytes())}"),
        )
    rows = Rows.of(selected, np.where(subset, SOURCE, SINK), every)
    shown = panels(selected, rows, numbers, moved)
    said = _sums(
        selected, subset, rows, numbers, [panel.cost for panel in shown] if moved else None
    )
    say.paragraphs(*said)
    page.split = said
    page.by_hand = bool(moved) or np.flatnonzero(subset).tolist() != _first_subset(selected)
    if shown:
        show_gadgets(selected, rows, numbers, "one-subset", moved)


def _sums(
    selected: SelectedEdge, subset: BoolArray, rows: Rows, numbers: range, moved: list[float] | None
) -> list[str]:
    costs = [panel.cost for panel in panels(selected, rows, numbers)]
    total = selected.cost_of(subset)
    terms = [short(cost) for cost in costs]
    if len(numbers) < selected.count:
        terms.append(f"{short(max(total - sum(costs), 0))} on the other pages")
    added = " + ".join(terms) + " = " if len(terms) > 1 else ""
    said = [
        f"For {{{listed(compress(selected.names, subset))}}}, x = "
        f"{short(selected.gamma[subset].sum())} and "
        f"y = {short(selected.gamma[~subset].sum())}. The cut arcs cost {added}{short(total)}; "
        + comparison(total, selected.wanted_for(subset), selected.eps, selected.symbol)
    ]
    if moved is not None:
        extra = sum(moved) - sum(costs)
        more = f"{short(extra)} more" if extra > 1e-12 * total else "the same: these placements tie"
        said.append(f"With your move they cost {short(total + extra)}, which is {more}.")
    return said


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
