"""The Classify page's first tab: one labelling, its accuracy, and a map of the vertices."""

from collections.abc import Callable
from typing import Any

import numpy as np
import streamlit as st

from hgviz.classify.dataset import Dataset
from hgviz.classify.draws import draw
from hgviz.classify.labels import TIES, UNKNOWN
from hgviz.classify.rivals import BALANCED, BAYES, GUIDED, RIVALS, SPREADING
from hgviz.classify.texts import Texts
from hgviz.classify.trial import CUT, Outcome, Trial
from hgviz.figures.classify.vertex_map import map_figure
from hgviz.model.errors import counted
from hgviz.model.families import FAMILIES
from hgviz.panes.browser import THEME
from hgviz.scene.vertex_map import vertex_map
from hgviz.ui.classify.sources import memo, persistent
from hgviz.ui.parts import chart, say, session

_KEPT_OUTCOMES = 16  # every method's, for the last three labellings
_TEXT_LENGTH = 300  # characters of each text that the table of predictions shows
_LARGEST_PARAMETER = 1e9  # A number input cannot have infinity as its bound.
_FAMILIES = {f"{f.name} ({', '.join(f.parameters)})".removesuffix(" ()"): f for f in FAMILIES}
_METHODS = {
    CUT: "The minimum cut with the settings in the sidebar.",
    GUIDED: "A capped cut in which naive Bayes pulls each vertex towards a side. It chooses its "
    "own settings by cross-validation on the labelled vertices.",
    BALANCED: "A balanced cut under entropy, with the labelled vertices as terminals.",
    BAYES: "scikit-learn's MultinomialNB, on the same matrix and labels.",
    SPREADING: "scikit-learn's LabelSpreading, on the same matrix and labels.",
}


def show(kind: str, data: Dataset, table: Texts | None, seed: int) -> None:
    predicting = bool((data.truth == UNKNOWN).any())
    with st.sidebar:
        fraction = None if predicting else labelled_share(kind, data)
        st.caption("For the cut, not the other methods:")
        settings = _settings(kind, data)
    trial = _trial(data, fraction, seed, *settings)
    # The other methods do not depend on the cut's settings, so they outlast a change of them.
    plain = _trial(data, fraction, seed)

    def outcome_of(method: str) -> Outcome:
        asked = plain if method in RIVALS else trial
        return memo()("outcome", (asked, method), lambda: asked.outcome(method), _KEPT_OUTCOMES)

    scores = st.container()
    left, right = st.columns([3, 1], gap="medium")
    with right:
        method = st.selectbox(
            "Classes by",
            list(_METHODS),
            list(_METHODS).index(GUIDED if table else CUT),
            help="The method whose result is drawn. The sidebar's g, α and ties set only “cut”.",
            **persistent(f"method-{kind}"),
        )
        with st.spinner("Classifying…"):
            outcome = outcome_of(method)
        if table and predicting:
            filled = table.filled(outcome.labels, outcome.tied, method)
            about = "Your table, with its blank labels filled in by this method."
            st.download_button(
                "Download predictions",
                filled,
                "predictions.csv",
                "text/csv",
                help=about,
                on_click="ignore",
                type="primary",
                width="stretch",
            )
        edge = _hyperedge(trial, outcome)
    with scores:  # Only now, since on a large table they take longer than the predictions.
        _metrics(trial, outcome_of)
    with left, st.spinner("Placing the vertices…"):
        points = memo()("map", data, lambda: vertex_map(data.matrix))
        chart.show(map_figure(trial, outcome, points, THEME, edge), "classified-vertices")
    right.caption(
        "Vertices that share hyperedges lie close together (t-SNE). The layout knows no labels, "
        "and the cut does not use it. Drag to zoom, and double-click to go back."
    )
    if table and predicting:
        blank = np.flatnonzero(data.truth == UNKNOWN).tolist()
        origins = table.origins(outcome.tied, method)
        predictions = {
            "text": [table.rows[i + 1][table.text_column][:_TEXT_LENGTH] for i in blank],
            "label": [data.classes[outcome.labels[i]] for i in blank],
            "label from": [origins[i] for i in blank],
        }
        st.dataframe(predictions, hide_index=True)


def _trial(data: Dataset, fraction: float | None, seed: int, *settings: Any) -> Trial:
    def make() -> Trial:
        known = data.truth if fraction is None else draw(data, fraction, seed)
        return Trial(data, known, *settings)

    return memo()("trial", (data, fraction, seed, settings), make)


def labelled_share(kind: str, data: Dataset) -> float:
    about = "The share of each class whose labels are shown. The others are hidden and scored."
    start = round(100 * data.fraction)
    return (
        int(
            st.slider(
                "Labelled", 1, 90, start, format="%d %%", help=about, **persistent(f"share-{kind}")
            )
        )
        / 100
    )


def _settings(kind: str, data: Dataset) -> tuple[str, float, str]:
    g: str = st.selectbox(
        "Splitting function g",
        list(_FAMILIES),
        list(_FAMILIES).index("clique"),
        accept_new_options=True,
        help="What it costs to split a hyperedge. You can also type a formula, such as sqrt(x*y).",
        **persistent("g"),
    )
    if family := _FAMILIES.get(g):
        values = {
            name: st.number_input(
                name,
                0.0,
                min(p.largest, _LARGEST_PARAMETER),
                float(p.default),
                0.01,
                "%g",
                help=p.help,
                **persistent(f"{g}-{name}"),
            )
            for name, p in family.parameters.items()
        }
        g = family.spec(**values)
    about = "γ is each weight to the power α. At 0 only membership counts."
    alpha = st.slider(
        "Exponent α", 0.0, 10.0, data.alpha, 0.2, "%.1f", help=about, **persistent(f"alpha-{kind}")
    )
    rules = " ".join(f"**{name}**: {rule}." for name, rule in TIES.items())
    about = f"Where the vertices go on which minimum cuts disagree. {rules}"
    ties = st.radio("Ties", list(TIES), horizontal=True, help=about, **persistent("ties"))
    return g, alpha, ties


def _metrics(trial: Trial, outcome_of: Callable[[str], Outcome]) -> None:
    shown, hidden = int((trial.known != UNKNOWN).sum()), int(trial.hidden.sum())
    if hidden:
        st.markdown(f"Given {shown:,} labels, each method's accuracy on the other {hidden:,}:")
    elif outcome_of(BAYES).accuracy is None:
        st.markdown("A class has only one label, so none can be spared to measure accuracy.")
    else:
        st.markdown(f"Each method's accuracy in cross-validation on your {shown:,} labels:")
    *places, last = st.columns(len(_METHODS) + 1)
    for place, (method, about) in zip(places, _METHODS.items(), strict=True):
        with place, st.spinner(f"{method}…"):
            right = outcome_of(method).accuracy
            value = "–" if right is None else f"{right:.3f}"
            st.metric(method[0].upper() + method[1:], value, help=about)
    about = "The unlabelled vertices that are on one side in one minimum cut, and not in another."
    last.metric("Tied in the cut", f"{outcome_of(CUT).tied.sum():,}", help=about)
    if trial.alpha == trial.data.alpha != 1:
        st.caption(
            f"This is not a fair race: α = {trial.alpha:g} was picked for the cut with hindsight, "
            "by its accuracy on the hidden labels. The other methods had no such help. The tab "
            "*Labelled fraction* chooses α from the given labels alone."
        )
    if trial.collapsed(outcome_of(CUT)):
        st.warning(
            "The cut put nearly every vertex in one class, as happens with few or uneven labels. "
            "Try a larger α, more labels, or the guided or the balanced cut.",
            icon=":material/warning:",
        )


def _hyperedge(trial: Trial, outcome: Outcome) -> int | None:
    edges = trial.data.edges
    name = st.selectbox(
        "Hyperedge",
        edges,
        None,
        placeholder="Choose or type one",
        help="Its members get a ring on the map.",
        **persistent(f"edge-{hash(tuple(edges))}"),
    )
    costs = trial.costs(outcome)
    edge = int(np.argmax(costs)) if name is None else edges.index(name)
    sizes = np.bincount(outcome.labels[trial.members(edge)], minlength=2)
    split = " and ".join(f"{n:,} as {c}" for n, c in zip(sizes, trial.data.classes, strict=True))
    subject = (
        f"The costliest, “{edges[edge]}”," if name is None and costs.any() else f"“{edges[edge]}”"
    )
    say.caption(f"{subject} has {counted(int(sizes.sum()), 'member')}: {split}.")
    about = "See this hyperedge's gadgets in the cut that the sidebar describes."
    if st.button("Open in Explore", help=about, width="stretch"):
        session.open_in_explore(trial.scene(edge))
    return None if name is None else edge
