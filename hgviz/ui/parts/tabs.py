"""The smaller tabs: Steps, Reduced graph, Trade-off and All hyperedges."""

from functools import partial

import numpy as np
import streamlit as st

from hgviz.figures import charts, graphs
from hgviz.figures.edge_cards import CARDS, cards_figure
from hgviz.figures.greedy_step import step_figure
from hgviz.figures.whole import matrix_figure
from hgviz.model.errors import counted
from hgviz.ui.parts import chart, say
from hgviz.ui.parts.panes import Page, pager
from hgviz.views.replay import Replay
from hgviz.views.sentences import graph_words, trade_words
from hgviz.views.trade_off import trades

_RULES = ("discrete", "continuous")


def steps(page: Page, start: int = 1, narrow: bool = False) -> None:
    selected, eps = page.solved.selected, page.solved.scene.eps
    left, right = (st.container(), st.container()) if narrow else st.columns([2, 3], gap="medium")
    with left.container(horizontal=narrow, vertical_alignment="bottom" if narrow else "top"):
        about = "Discrete covers the subset sums. Continuous covers every x where one could lie."
        rule = st.segmented_control(
            "Rule",
            _RULES,
            default=selected.rule,
            required=True,
            key=f"rule-{selected.rule}",
            help=about,
        )
        whose = page.solved.scene.key, selected.edge, rule
        replay = page.solved.memo("replay", whose, lambda: Replay.of(selected, rule, eps))
        key = page.key(f"step-{rule}-{replay.steps}")
        k = st.session_state.get(key, min(start, replay.steps))
        with st.container(horizontal=True, vertical_alignment="center"):
            for label, to, about in (
                ("Previous line", k - 1, "Take the last line back."),
                ("Next line", k + 1, "Add one line."),
            ):
                go = partial(st.session_state.__setitem__, key, to)
                st.button(label, on_click=go, disabled=not 1 <= to <= replay.steps, help=about)
            st.markdown(f"{k} of {replay.steps:,}")
    with right:
        chart.show(step_figure(replay, k, chart.THEME, 340 if narrow else 380), "steps")
    with right if narrow else left:
        say.paragraphs(*replay.words(k))
        if rule != selected.method:
            st.caption(f"The scene's own gadgets come from another method: {selected.method}.")


def reduced_graph(page: Page) -> None:
    solved = page.solved
    graph = solved.graph()
    say.paragraphs(graph_words(solved, graph))
    chart.show(graphs.reduced_figure(graph, solved.drawing, chart.THEME), "reduced-graph")


def trade_off(page: Page) -> None:
    solved = page.solved
    slot = st.empty()
    find = partial(trades, solved, lambda doing: slot.caption(f"{doing}…"))
    rows = solved.memo("trades", solved.scene.key, find)
    with slot:
        say.paragraphs(trade_words(solved, rows))
    chart.show(charts.trade_off_figure(rows, solved.scene.eps, chart.THEME), "trade-off")


def all_hyperedges(page: Page) -> None:
    solved, history, hg = page.solved, page.history, page.solved.scene.hypergraph
    with st.container(gap="xxsmall"):
        with st.container(horizontal=True, vertical_alignment="center"):
            paying = int(np.count_nonzero(solved.sides.costs)) if solved.sides else 0
            cut = f"The cut pays for {paying:,} of {counted(len(hg.edges), 'hyperedge')}. "
            say.paragraphs(f"{cut * bool(solved.sides)}Click one to select it.")
            at = pager(len(hg.edges), CARDS, f"cards-{len(hg.edges)}")
        cards = cards_figure(solved, chart.THEME, at)
        chart.show(cards, "hyperedges", lambda e: history.select(hg.edges[e]))
    say.paragraphs(
        "The matrix has a mark for each pin. A hyperedge is cut where its column spans two sides."
    )
    matrix = partial(matrix_figure, solved, chart.THEME)
    chart.show(solved.memo("matrix", solved.scene.key, matrix), "matrix")
