"""An exercise on the Learn page. Nothing of its answer is sent before a try."""

from collections.abc import Callable
from functools import partial

import numpy as np
import streamlit as st

from hgviz.figures.graphs import hypergraph_figure
from hgviz.lessons import exercises
from hgviz.lessons.exercises import Exercise, Verdict
from hgviz.panes import exercise_figures as pictured
from hgviz.panes.frames import THEME
from hgviz.ui.parts import chart, say
from hgviz.ui.parts.panes import Page
from hgviz.views.formatting import labels, short

Attempt = tuple[object, Callable[[], Verdict]]  # what the student has put, and how it is marked


def _pills(label: str, options: list[int], names: list[str], key: str) -> list[int]:
    shown = [say.as_typed(name) for name in names].__getitem__
    return sorted(st.pills(label, options, selection_mode="multi", format_func=shown, key=key))


def _width() -> int:
    return 400 if chart.screen() == "phone" else 540


def _cut(page: Page, exercise: Exercise, key: str) -> Attempt:
    solved, free = page.solved, exercises.free_vertices(page.solved)
    names = list(labels(solved.scene.hypergraph.vertices).values())
    chosen = _pills("On the source side", free, names, key)
    on_source = exercises.with_the_sources(solved, chosen)

    def flip(v: int) -> None:
        st.session_state[key] = sorted(set(chosen) ^ {v}.intersection(free))

    picture = hypergraph_figure(pictured.split(solved, on_source), THEME, _width(), 340)
    chart.show(picture, "exercise", flip)
    return chosen, partial(exercises.mark_cut, solved, on_source)


def _number(page: Page, exercise: Exercise, key: str) -> Attempt:
    chart.show(hypergraph_figure(pictured.split(page.solved), THEME, _width(), 320), "exercise")
    guess = st.number_input("Your prediction", 0.0, value=None, step=1.0, format="%g", key=key)
    return guess, partial(exercises.mark_number, page.solved, exercise.fact, guess or 0)


def _bends(page: Page, exercise: Exercise, key: str) -> Attempt:
    sums = exercises.lighter_sums(page.solved.selected)
    chosen = _pills("Bends, at x =", list(range(len(sums))), list(map(short, sums)), key)
    chart.show(pictured.bends(page.solved, sums[chosen], THEME), "exercise")
    return chosen, partial(exercises.mark_bends, page.solved, sums[chosen])


def _gadget(page: Page, exercise: Exercise, key: str) -> Attempt:
    first, second = page.solved.selected.names[:2]
    label = "Your arcs, one a line. With - in place of >, a line is an arc each way."
    text = st.text_area(
        label, key=key, height=110, placeholder=f"{first} > hub 2\n{second} - hub 1"
    )
    alone = np.arange(len(page.solved.selected.names)) == 0
    chart.show(pictured.gadget(page.solved, text, alone, THEME), "exercise")
    return text, partial(exercises.mark_gadget, page.solved, text)


def _counterexample(page: Page, exercise: Exercise, key: str) -> Attempt:
    names = page.solved.selected.names
    chosen = _pills("On the source side", list(range(len(names))), names, key)
    subset = np.isin(range(len(names)), chosen)
    chart.show(pictured.gadget(page.solved, exercise.arcs, subset, THEME), "exercise")
    return chosen, partial(exercises.mark_counterexample, page.solved, exercise.arcs, subset)


_VIEWS = dict(zip(exercises.KINDS, (_cut, _number, _bends, _gadget, _counterexample), strict=True))


def show(exercise: Exercise, page: Page) -> None:
    state, key = st.session_state, f"exercise-{page.history.epoch}"
    put, mark = _VIEWS[exercise.kind](page, exercise, key)
    attempt, tried = (put, page.solved.scene.key), f"{key}-tried"
    with st.container(horizontal=True):
        if st.button("Check my answer", type="primary", disabled=put is None):
            state[tried] = attempt
        wants_answer = tried in state and st.button("Show the answer")
    if state.get(tried) == attempt:
        verdict = mark()
        (say.success if verdict.right else say.warning)(verdict.words)
    if wants_answer:
        say.info(mark().answer)
