"""The Classify page: the paper's experiment, on its data or the user's."""

import html
from dataclasses import replace

import streamlit as st

from hgviz.classify.dataset import Dataset
from hgviz.classify.experiment import Plan, Results
from hgviz.classify.findings import READING, TERMS, scores_csv
from hgviz.classify.texts import Texts
from hgviz.figures.classify.parts import PARTS
from hgviz.model.errors import InputError
from hgviz.panes.browser import THEME
from hgviz.ui.classify import sources, trial_tab
from hgviz.ui.classify.sources import memo, persistent
from hgviz.ui.parts import chart, say

_FIRST = "One labelling"
_TABS = {  # the study, and what it does
    "Methods compared": (
        "table",
        "Compares a few cuts with other methods, giving all of them the same labels.",
    ),
    "α and β": (
        "parameters",
        "Measures the cut's accuracy over Zhu and Segarra's ranges of its parameters α and β.",
    ),
    "Labelled fraction": (
        "fractions",
        "Measures accuracy as more and more vertices are labelled. The cut's parameter α or β is "
        "chosen by 5-fold cross-validation on those labels. That takes some minutes: about 3,200 "
        "cuts for each random choice of labels.",
    ),
}
_SMALL = 12_000  # pins up to which the shorter studies start by themselves
_KEPT_RUNS = 9  # three for each study


def page() -> None:
    heading = st.container()
    try:
        kind, chosen = sources.choose()
        if chosen is not None:
            data, table = (chosen.data, chosen) if isinstance(chosen, Texts) else (chosen, None)
            with heading:
                st.html(f'<div class="hg-headline"><span>{html.escape(data.title)}</span></div>')
                say.caption(data.summary)
                if table:
                    for warning in table.warnings:
                        say.warning(warning)
            _tabs(kind, data, table)
    except InputError as error:
        say.error(error)


def _tabs(kind: str, data: Dataset, table: Texts | None) -> None:
    about = "Picks which vertices are labelled. The same seed gives the same results."
    seed = st.sidebar.number_input("Seed", 0, 10**6, 0, help=about, **persistent("seed"))
    first, *others = st.tabs([_FIRST, *_TABS], key="classify-tab", on_change="rerun")
    if first.open:
        with first:
            trial_tab.show(kind, data, table, seed)
    for tab, (name, purpose) in zip(others, _TABS.values(), strict=True):
        if tab.open:
            about = (
                "How often to repeat the experiment, each time with another random choice of "
                "labelled vertices. Zhu and Segarra use 10 draws."
            )
            draws = st.sidebar.slider("Draws", 2, 30, 10, help=about, **persistent("draws"))
            with st.sidebar:  # The other two studies have their own fractions.
                share = trial_tab.labelled_share(kind, data) if name == "table" else data.fraction
            with tab:
                if results := _results(name, purpose, data, share, Plan(draws, seed)):
                    _study(name, results)


def _results(name: str, purpose: str, data: Dataset, share: float, plan: Plan) -> Results | None:
    key = name, data, share, plan
    place = st.empty()
    is_slow = name == "fractions" or data.matrix.nnz > _SMALL
    if is_slow and memo().get("study", key) is None:
        with place.container():
            st.markdown(purpose)
            if not st.button("Run", type="primary", key=f"classify-run-{name}"):
                return None

    def progress(done: int, total: int) -> None:
        place.progress(done / total, f"{purpose} Leave this tab to stop. **{done / total:.0%}**")

    def run() -> Results:
        progress(0, 1)
        results = PARTS[name].run(replace(data, fraction=share), plan, progress)
        place.empty()
        return results

    return memo()("study", key, run, _KEPT_RUNS)


def _study(name: str, results: Results) -> None:
    section = PARTS[name].table(results)
    st.caption(TERMS)
    st.markdown("\n".join([f"**{section.title}**\n", *(f"- {f}" for f in section.findings)]))
    for figure, draw in PARTS[name].figures.items():
        chart.show(draw(results, THEME), f"accuracy-{figure}")
    st.markdown(section._replace(findings=[]).markdown)
    st.caption(READING)
    st.download_button(
        "Download every score",
        scores_csv(results),
        f"{name}.csv",
        "text/csv",
        help="CSV, with one row for each method, setting and draw.",
        on_click="ignore",
    )
