"""An exercise on the Learn page. Nothing of its answer is sent before a try."""

from collections.abc import Callable
from functools import partial

import numpy as np
import streamlit as st

from hgviz.cuts.flow import FREE, SINK, SOURCE
from hgviz.figures import graphs
from hgviz.figures.curves import trial_figure
from hgviz.lessons import exercises
from hgviz.lessons.exercises import Exercise, Verdict
from hgviz.model.errors import InputError
from hgviz.reduction.placement import cheapest_sides
from hgviz.ui.parts import chart, say
from hgviz.ui.parts.panes import Page
from hgviz.views.drawing import drawing
from hgviz.views.formatting import labels, short
from hgviz.views.sides import OF_A_CUT, Sides

Attempt = tuple[object, Callable[[], Verdict]]  # what the student has put, and how it is marked


def _pills(label: str, options: list[int], names: list[str], key: str) -> list[int]:
    shown = [say.as_typed(name) for name in names].__getitem__
    return sorted(st.pills(label, options, selection_mode="multi", format_func=shown, key=key))


def _cut(page: Page, exercise: Exercise, key: str) -> Attempt:
    solved, hg = page.solved, page.solved.scene.hypergraph
    if (terminals := solved.terminals) is None:
        raise solved.problem or InputError("This exercise needs a source and a sink.")
    free = np.flatnonzero(terminals == FREE).tolist()
    chosen = _pills("On the source side", free, list(labels(hg.vertices).values()), key)
    on_source = (terminals == SOURCE) | np.isin(range(len(terminals)), chosen)
    sides = Sides(OF_A_CUT, np.where(on_source, SOURCE, SINK), np.zeros(len(hg.edges)))

    def flip(v: int) -> None:
        st.session_state[key] = sorted(set(chosen) ^ {v}.intersection(free))

    picture = drawing(solved.scene, sides, solved.memo)
    chart.show(graphs.hypergraph_figure(picture, chart.THEME, 540, 340), "exercise", flip)
    return chosen, partial(exercises.mark_cut, solved, on_source)


def _number(page: Page, exercise: Exercise, key: str) -> Attempt:
    picture = drawing(page.solved.scene, None, page.solved.memo)
    chart.show(graphs.hypergraph_figure(picture, chart.THEME, 540, 320), "exercise")
    guess = st.number_input("Your prediction", 0.0, value=None, step=1.0, format="%g", key=key)
    return guess, partial(exercises.mark_number, page.solved, exercise.fact, guess or 0)


def _bends(page: Page, exercise: Exercise, key: str) -> Attempt:
    one, eps = page.solved.selected, page.solved.scene.eps
    sums = exercises.lighter_sums(one)
    chosen = _pills("Bends, at x =", list(range(len(sums))), list(map(short, sums)), key)
    line = partial(exercises.bent, one, eps, sums[chosen])
    chart.show(trial_figure(one, eps, line, chart.THEME), "exercise")
    return chosen, partial(exercises.mark_bends, page.solved, sums[chosen])


def _show_gadget(page: Page, text: str, subset: list[int]) -> None:
    one = page.solved.selected
    arcs, names = exercises.typed_gadget(one, text)
    sides = cheapest_sides(arcs, len(names), np.isin(range(len(one.names)), subset))
    chart.show(
        graphs.own_gadget_figure(arcs, names, len(one.names), sides, chart.THEME), "exercise"
    )


def _gadget(page: Page, exercise: Exercise, key: str) -> Attempt:
    first, second = page.solved.selected.names[:2]
    label = "Your arcs, one a line. With - in place of >, a line is an arc each way."
    text = st.text_area(
        label, key=key, height=110, placeholder=f"{first} > hub 2\n{second} - hub 1"
    )
    _show_gadget(page, text, [0])
    return text, partial(exercises.mark_gadget, page.solved, text)


def _counterexample(page: Page, exercise: Exercise, key: str) -> Attempt:
    names = page.solved.selected.names
    chosen = _pills("On the source side", list(range(len(names))), names, key)
    _show_gadget(page, exercise.arcs, chosen)
    subset = np.isin(range(len(names)), chosen)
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
        (say.success if verdict.right else say.warning)(
            f"{'Right.' if verdict.right else 'Not yet.'} {verdict.reason}"
        )
    if wants_answer:
        say.info(mark().answer)
