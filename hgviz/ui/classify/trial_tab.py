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
_TIED = "A vertex is tied if there are several minimum cuts, and they put it on different sides."
_METHODS = {
    CUT: "The minimum cut between the labelled vertices of the two classes, with the settings in "
    "the sidebar. Every other vertex gets the class of its side.",
    GUIDED: "A minimum cut, with g = capped, in which a vertex also pays for going against the "
    "prediction of naive Bayes. It chooses its own settings by cross-validation on the labelled "
    "vertices.",
    BALANCED: "A cut, with g = entropy, that is cheap and also avoids a very small side. The "
    "labelled vertices stay on the side of their class.",
    BAYES: "A standard classifier (scikit-learn's MultinomialNB). It gets the same labels, and a "
    "vertex's weights in the hyperedges as its features.",
    SPREADING: "A standard method from scikit-learn, which passes labels on between similar "
    "vertices. It gets the same labels and weights.",
}


def show(kind: str, data: Dataset, table: Texts | None, seed: int) -> None:
    predicting = bool((data.truth == UNKNOWN).any())
    with st.sidebar:
        fraction = None if predicting else labelled_share(kind, data)
        st.caption("Settings of the method “cut”:")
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
            "Method shown",
            list(_METHODS),
            list(_METHODS).index(GUIDED if table else CUT),
            help="The method whose predictions are drawn. The sidebar's g, α and Ties affect only "
            "the method “cut”.",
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
        "Each dot is a vertex. Those that share hyperedges are drawn close together (by t-SNE, "
        "without the labels). The cut does not use these positions. Drag to zoom, and "
        "double-click to go back."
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
    about = (
        "The share of each class whose labels the methods are given. The other labels are hidden, "
        "and used to measure accuracy."
    )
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
        help="What it costs to split a hyperedge, with weight x on one side and y on the other. "
        "You can also type a formula, such as sqrt(x*y).",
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
    about = (
        "Each vertex's weight in a hyperedge is raised to the power α. At 0 all weights are 1, so "
        "only membership counts. A larger α makes the heavy members count for more."
    )
    alpha = st.slider(
        "Exponent α", 0.0, 10.0, data.alpha, 0.2, "%.1f", help=about, **persistent(f"alpha-{kind}")
    )
    rules = "\n".join(f"- **{name}**: {rule}" for name, rule in TIES.items())
    about = f"{_TIED} This setting chooses its class.\n\n{rules}"
    ties = st.radio("Ties", list(TIES), horizontal=True, help=about, **persistent("ties"))
    return g, alpha, ties


def _metrics(trial: Trial, outcome_of: Callable[[str], Outcome]) -> None:
    shown, hidden = int((trial.known != UNKNOWN).sum()), int(trial.hidden.sum())
    if hidden:
        st.markdown(
            f"Each method is given the labels of {shown:,} vertices, and predicts the other "
            f"{hidden:,}. The share that it gets right:"
        )
    elif outcome_of(BAYES).accuracy is None:
        st.markdown(
            "Accuracy cannot be measured, because one class has only one labelled example. "
            "Label at least two of each class."
        )
    else:
        st.markdown(f"Each method's accuracy in cross-validation on your {shown:,} labels:")
    *places, last = st.columns(len(_METHODS) + 1)
    for place, (method, about) in zip(places, _METHODS.items(), strict=True):
        with place, st.spinner(f"{method}…"):
            right = outcome_of(method).accuracy
            value = "–" if right is None else f"{right:.3f}"
            st.metric(method[0].upper() + method[1:], value, help=about)
    about = f"The number of tied vertices. {_TIED}"
    last.metric("Tied in the cut", f"{outcome_of(CUT).tied.sum():,}", help=about)
    if trial.alpha == trial.data.alpha != 1:
        st.caption(
            f"The cut has an advantage here: its exponent α = {trial.alpha:g} was picked with "
            "hindsight, because it scores well on the hidden labels. For a fair comparison, open "
            "the tab *Labelled fraction*, which chooses α from the given labels alone."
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
        help="Choose a hyperedge to circle its members in the picture.",
        **persistent(f"edge-{hash(tuple(edges))}"),
    )
    costs = trial.costs(outcome)
    edge = int(np.argmax(costs)) if name is None else edges.index(name)
    sizes = np.bincount(outcome.labels[trial.members(edge)], minlength=2)
    split = " and ".join(
        f"{n:,} classed as {c}" for n, c in zip(sizes, trial.data.classes, strict=True)
    )
    subject = (
        f"The costliest hyperedge, “{edges[edge]}”,"
        if name is None and costs.any()
        else f"“{edges[edge]}”"
    )
    say.caption(f"{subject} has {counted(int(sizes.sum()), 'member')}: {split}.")
    about = (
        "Open the cut, with the sidebar's settings, on the Explore page. There you see the "
        "gadgets, the small graphs that stand in for this hyperedge."
    )
    if st.button("Open in Explore", help=about, width="stretch"):
        session.open_in_explore(trial.scene(edge))
    return None if name is None else edge
