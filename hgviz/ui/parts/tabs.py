"""The smaller tabs: Steps, Reduced graph, Trade-off and All hyperedges."""

from functools import partial

import numpy as np
import streamlit as st

from hgviz.figures import charts, graphs
from hgviz.figures.edge_cards import CARDS, cards_figure
from hgviz.figures.greedy_step import step_figure
from hgviz.figures.whole import matrix_figure
from hgviz.model.errors import counted
from hgviz.panes.frames import THEME
from hgviz.ui.parts import chart, say
from hgviz.ui.parts.panes import Page, pager
from hgviz.views.augmenting import FlowStep, flow_steps
from hgviz.views.replay import Replay
from hgviz.views.sentences import graph_words, trade_words
from hgviz.views.trade_off import trades

_RULES = ("discrete", "continuous")


def _stepper(key: str, noun: str, steps: range, start: int) -> int:
    at: int = st.session_state.get(key, min(start, steps[-1]))
    with st.container(horizontal=True, vertical_alignment="center", width="content"):
        for label, to in ((f"Previous {noun}", at - 1), (f"Next {noun}", at + 1)):
            go = partial(st.session_state.__setitem__, key, to)
            st.button(label, on_click=go, disabled=to not in steps)
        st.markdown(f"{at} of {steps[-1]:,}", width="content")
    return at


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
        k = _stepper(
            page.key(f"step-{rule}-{replay.steps}"), "line", range(1, replay.steps + 1), start
        )
    with right:
        chart.show(step_figure(replay, k, THEME, 340 if narrow else 380), "steps")
    with right if narrow else left:
        say.paragraphs(*replay.words(k))
        if rule != selected.method:
            st.caption(f"The scene's own gadgets come from another method: {selected.method}.")


def reduced_graph(page: Page, narrow: bool = False, by_paths: bool = False) -> None:
    solved = page.solved
    graph, size = solved.graph(), (400 if by_paths else 270, 540) if narrow else (520, 1050)
    shown = FlowStep(graph, solved.drawing, [], graph_words(solved, graph))
    steps = solved.memo("paths", solved.scene.key, lambda: len(flow_steps(solved)))
    if steps and (by_paths or not narrow):
        with st.container(horizontal=True, vertical_alignment="center"):
            if st.toggle("One path at a time", by_paths, key=f"by-paths-{by_paths}"):
                key = f"path-{hash((solved.scene.key, page.history.epoch))}"
                shown = flow_steps(solved)[_stepper(key, "path", range(steps), 0)]
    say.paragraphs(shown.words)
    drawn = graphs.reduced_figure(shown.graph, shown.drawing, THEME, *size, shown.path)
    chart.show(drawn, "reduced-graph", least=480 if narrow else 900)


def trade_off(page: Page) -> None:
    solved, hg = page.solved, page.solved.scene.hypergraph
    rows = solved.memo.long(
        "trades", solved.scene.key, partial(trades, solved), hg, 20 * len(hg.pins.gamma)
    )
    say.paragraphs(trade_words(solved, rows))
    chart.show(charts.trade_off_figure(rows, solved.scene.eps, THEME), "trade-off", least=620)


def all_hyperedges(page: Page) -> None:
    solved, history, hg = page.solved, page.history, page.solved.scene.hypergraph
    with st.container(gap="xxsmall"):
        with st.container(horizontal=True, vertical_alignment="center"):
            paying = int(np.count_nonzero(solved.sides.costs)) if solved.sides else 0
            cut = f"The cut pays for {paying:,} of {counted(len(hg.edges), 'hyperedge')}. "
            say.paragraphs(f"{cut * bool(solved.sides)}Click one to select it.")
            at = pager(len(hg.edges), CARDS, f"cards-{len(hg.edges)}")
        cards = cards_figure(solved, THEME, at, 2 if chart.screen() == "phone" else 6)
        chart.show(cards, "hyperedges", lambda e: history.select(hg.edges[e]))
    say.paragraphs(
        "The matrix has a mark for each pin. A hyperedge is cut where its column spans two sides."
    )
    matrix = partial(matrix_figure, solved, THEME)
    chart.show(solved.memo("matrix", solved.scene.key, matrix), "matrix")
