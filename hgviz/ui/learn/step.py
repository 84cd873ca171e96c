"""One step of a lesson: its text and controls, and its panes beside them."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from hgviz.lessons.facts import filled
from hgviz.lessons.loader import CONTROLS, Lesson, LessonStep
from hgviz.lessons.progress import Trial
from hgviz.panes.blocks import Blocks
from hgviz.panes.exercise import exercise
from hgviz.panes.lesson import live_words, step_headline
from hgviz.panes.registry import pane_named
from hgviz.scene.history import History
from hgviz.ui.parts import controls, render, say, session
from hgviz.ui.parts.page import Page, page_of
from hgviz.ui.parts.tolerance import slider
from hgviz.views.solved import SolvedScene, solve

TurnButtons = Callable[[], None]  # draws Back and Next


def show(lesson: Lesson, number: int, trial: Trial, turn: TurnButtons) -> None:
    step = lesson.steps[number - 1]
    history = _history(step)
    left, right = st.columns([9, 11], gap="medium")
    below = st.container()
    with left, st.container(key="lesson", gap="xsmall"):
        with st.container(horizontal=True, vertical_alignment="center"):
            turn()
            about = "Take this scene, with your changes, to the Explore page."
            if not step.exercise and st.button("Open in Explore", key="to-explore", help=about):
                session.open_in_explore(history.scene)
        text = st.container(gap="xsmall")
        _controls(lesson, step, history)
        after = st.container(gap="xsmall")

    # The panes come before the words, which depend on what the user has done in them.
    page = page_of(history)
    page.hidden = [name for name in CONTROLS if not step.has(name)]
    as_started = history.scene.key == step.scene.key
    page.trial = trial if as_started else st.session_state["lesson-scratch"]
    key, panes = "lesson-views", [partial(_pane, name=shown) for shown in step.show]
    if step.exercise:
        panes = [partial(exercise, task=step.exercise, kept=trial.attempt)]
    elif len(panes) > 1:
        key += f"-{step.beside}"
    tools = "with-tools" if step.has("tools") else "without-tools"
    with right, st.container(key=tools), st.container(gap="xxsmall", key=key):
        refused = controls.g_is_refused(history)
        render.draw(page, partial(step_headline, step=step, g_is_refused=refused))
        for pane in panes[: step.beside]:
            render.draw(page, pane, narrow=True)
    with below:
        for pane in panes[step.beside :]:
            render.draw(page, pane)

    start = solve(step.scene, page.solved.memo)
    live = _live_words(step, start, page)
    with text:
        place = f"step {number} of {len(lesson.steps)}"
        say.caption(
            f"The text describes the start of {place}." if live else f"{lesson.title} · {place}"
        )
        _text(step, start, bool(live), trial.solved)
    with after:
        if live:
            st.container(key="now").markdown(f"**Now.** {say.as_typed(' '.join(live))}")
        if live or history.scene.positions != step.scene.positions:
            st.button("Start this step again", on_click=history.open, args=(step.scene,))


def _history(step: LessonStep) -> History:
    """A new one for each step, and when the browser has brought back earlier answers."""
    state = st.session_state
    known, epoch, history = state.get("lesson-history", (None, None, None))
    if known is not step or (step.exercise and epoch != state.get("lesson-epoch")):
        history = History(step.scene)
        state["lesson-history"] = step, state.get("lesson-epoch"), history
        state["lesson-scratch"] = Trial()  # Under other settings, a right answer earns no tick.
    assert isinstance(history, History)
    return history


def _pane(solved: SolvedScene, name: str) -> Blocks:
    return pane_named(name).blocks(solved)


def _controls(lesson: Lesson, step: LessonStep, history: History) -> None:
    any_partition = any(other.scene.is_partition for other in lesson.steps)
    has_cut = step.has("cut") and (step.controls is not None or any_partition)
    if not (has_cut or any(map(step.has, ("g", "formula", "eps", "method")))):
        return
    with controls.in_a_row():
        if step.has("g"):
            controls.function(history, brief=True)
        elif step.has("formula"):
            controls.formula(history)
        if step.has("eps"):
            slider(history)
        if step.has("method"):
            controls.method(history)
        if has_cut:
            controls.kind_of_cut(history)


def _live_words(step: LessonStep, start: SolvedScene, page: Page) -> list[str]:
    """What holds now, once the user has changed something."""
    now = page.solved
    changed = now.scene.key != start.scene.key or now.scene.selected != start.scene.selected
    if step.exercise and changed:  # The usual sentence would give the answer away.
        return [f"It is marked for g = {now.scene.g} and ε = {now.scene.eps:g}."]
    if changed or page.by_hand:
        return page.split or [live_words(now, step)]
    return []


def _text(step: LessonStep, start: SolvedScene, changed: bool, solved: bool) -> None:
    """The text speaks of the step as it starts. After a change it is marked as doing so."""
    st.subheader(say.as_typed(step.title) + (" :green[✓]" if solved else ""), anchor=False)
    with st.container(key="as-started" if changed else None, gap="xsmall"):
        st.markdown(filled(step.text, start, say.as_typed))
    if step.task:
        task = filled(step.task, start, say.as_typed)
        st.container(key="task").markdown(f":primary[**Try it.**] {task}")
