"""The smaller tabs: Steps, Reduced graph, Trade-off and Matrix."""

import numpy as np
import streamlit as st

from hgviz.figures import charts, graphs
from hgviz.model.errors import counted
from hgviz.ui.parts import chart
from hgviz.ui.parts import say as text
from hgviz.ui.parts.panes import Page
from hgviz.views.replay import Replay
from hgviz.views.sentences import costliest, graph_words, trade_words
from hgviz.views.solved import trades

_RULES = ("discrete", "continuous")


def steps(page: Page, start: int = 1, narrow: bool = False) -> None:
    focus, eps = page.stage.focus, page.stage.scene.eps
    left, right = (st.container(), st.container()) if narrow else st.columns([2, 3], gap="medium")
    with left.container(horizontal=narrow, vertical_alignment="bottom" if narrow else "top"):
        about = "Discrete covers the subset sums. Continuous covers every x where one could lie."
        rule = st.segmented_control(
            "Rule", _RULES, default=focus.rule, required=True, key=f"rule-{focus.rule}", help=about
        )
        replay = page.work.shapes(
            ("replay", page.stage.study.question.key, focus.edge, rule),
            lambda: Replay.of(focus, rule, eps),
        )
        key = page.key(f"step-{rule}-{replay.steps}")
        k = st.session_state.get(key, min(start, replay.steps))
        with st.container(horizontal=True, vertical_alignment="center"):
            go = st.session_state.__setitem__
            st.button(
                "Previous line",
                on_click=go,
                args=(key, k - 1),
                disabled=k == 1,
                help="Take the last line back.",
            )
            st.button(
                "Next line",
                on_click=go,
                args=(key, k + 1),
                disabled=k == replay.steps,
                help="Add one line.",
            )
            st.markdown(f"{k} of {replay.steps:,}")
    with right:
        chart.show(replay.figure(k, chart.THEME, 340 if narrow else 380), "steps")
    with right if narrow else left:
        text.paragraphs(*replay.words(k))
        if rule != focus.method:
            st.caption(f"The scene's own gadgets come from another method: {focus.method}.")


def reduced_graph(page: Page) -> None:
    stage = page.stage
    graph = page.work.results(("graph", stage.study.question.key), stage.study.graph)
    text.paragraphs(graph_words(stage, graph))
    chart.show(graphs.reduced_figure(graph, stage.picture, chart.THEME), "reduced-graph")


def trade_off(page: Page) -> None:
    stage = page.stage
    slot = st.empty()
    rows = page.work.results(
        ("trades", stage.study.question.key),
        lambda: trades(stage.study, lambda doing: slot.caption(f"{doing}…")),
    )
    with slot:
        text.paragraphs(trade_words(stage, rows))
    chart.show(charts.trade_off_figure(rows, stage.scene.eps, chart.THEME), "trade-off")


def matrix(page: Page) -> None:
    stage, work = page.stage, page.work
    left, right = st.columns([3, 2], gap="medium")
    with left:
        text.paragraphs(
            "A mark for each pin. A hyperedge is cut where its column has both colours."
        )
        drawn = work.results(
            ("matrix", stage.study.question.key),
            lambda: charts.matrix_figure(stage.study, chart.THEME),
        )
        chart.show(drawn, "matrix")
    if not (rows := costliest(stage.study, 200)):
        return
    key = f"costliest-{hash(stage.study.question.key)}"

    def chosen() -> None:
        for row, _ in st.session_state[key]["selection"]["cells"]:
            work.select(list(rows)[row])

    with right:
        cut = int(np.count_nonzero(stage.study.solution.costs)) if stage.study.solution else 0
        text.paragraphs(
            f"{counted(cut, 'cut hyperedge')}, the costliest first. Click one to select it."
        )
        numbers = {
            name: st.column_config.NumberColumn(format="%.4g") for name in ("x", "y", "cost")
        }
        st.dataframe(
            list(rows.values()),
            key=key,
            on_select=chosen,
            selection_mode="single-cell",
            column_config=numbers | {"hyperedge": st.column_config.TextColumn(width=130)},
            row_height=28,
        )
