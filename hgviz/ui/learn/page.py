"""The Learn page."""

from contextlib import nullcontext
from functools import partial
from pathlib import Path

import streamlit as st

from hgviz.lessons.facts import filled
from hgviz.lessons.loader import Lesson, LessonStep, folder_faults, lesson_files, read_lesson
from hgviz.model.errors import InputError, quote
from hgviz.panes.blocks import Blocks
from hgviz.panes.cut import headline
from hgviz.panes.exercise import exercise
from hgviz.panes.registry import PANES, pane_named
from hgviz.scene.history import History
from hgviz.ui.parts import chart, controls, render, say, session
from hgviz.ui.parts.page import Page, page_of
from hgviz.ui.parts.working import shared
from hgviz.views.sentences import state_words
from hgviz.views.solved import SolvedScene, solve

_LESSONS_KEPT = 64


def page() -> None:
    lessons, broken = dict[str, Lesson](), folder_faults()
    for name, path in lesson_files().items():
        try:
            lessons[name] = _read(path)
        except InputError as error:
            broken.append(str(error))
    places = [(name, i) for name, lesson in lessons.items() for i in range(len(lesson.steps))]
    state = st.session_state
    # The menu's state is dropped on other pages, so its absence marks an arrival.
    if state.get("lesson-place") not in places or state.get("lesson-name:key", "-") not in state:
        state["lesson-place"] = _linked(places, state.get("lesson-place"), broken)
    name, i = state["lesson-place"]
    if (wanted := {"lesson": name, "step": str(i + 1)}) != st.query_params.to_dict():
        st.query_params.from_dict(wanted)
    step = lessons[name].steps[i]
    if state.get("lesson-history", (None,))[0] is not step:
        state["lesson-history"] = step, History(step.scene)
    history = state["lesson-history"][1]
    go = partial(state.__setitem__, "lesson-place")

    chart.present_button()
    top, bar = controls.top_row()
    with st.sidebar:
        numbered = {
            key: f"{n}\\. {say.as_typed(lesson.title)}"
            for n, (key, lesson) in enumerate(lessons.items(), 1)
        }
        pick = session.synced("lesson-name", name, lambda key: go((key, 0)), lessons)
        about = "Each takes a few minutes."
        st.radio("Lessons", lessons, format_func=numbered.__getitem__, help=about, **pick)
        controls.g_and_eps(history, bar)
        if any(other.scene.is_partition for other in lessons[name].steps):
            controls.kind_of_cut(history)
        for message in broken:
            say.error(message)

    left, right = st.columns([9, 11], gap="medium")
    below = st.container()
    current = page_of(history)
    # The panes come first, since the words depend on what the user has done in them.
    key = "lesson-views"
    panes = [partial(_pane, name=shown) for shown in step.show]
    if step.exercise:
        panes = [partial(exercise, task=step.exercise)]
    elif len(panes) > 1:
        key += f"-{step.beside}"
    with right, st.container(gap="xxsmall", key=key):
        first = PANES.get(step.show[0]) if step.show else None
        own_split, refused = (
            step.exercise or (first and first.own_split),
            controls.g_is_refused(history),
        )
        if refused or not own_split:
            with nullcontext() if chart.screen() == "desk" else top:
                render.draw(current, partial(headline, g_is_refused=refused))
        for pane in panes[: step.beside]:
            render.draw(current, pane)
    with below:
        for pane in panes[step.beside :]:
            render.draw(current, pane)
    with left, st.container(key="lesson"):
        at = places.index((name, i))
        with st.container(horizontal=True, vertical_alignment="center"):
            for label, key, to in (("Back", "Left", at - 1), ("Next", "Right", at + 1)):
                st.button(
                    label,
                    shortcut=key,
                    key=f"turn-{label}",
                    type="primary" if to > at else "secondary",
                    disabled=not 0 <= to < len(places),
                    on_click=go,
                    args=(places[to % len(places)],),
                )
            if st.button(
                "Open in Explore",
                key="to-explore",
                disabled=bool(step.exercise),
                help="Take this scene, with your changes, to the Explore page.",
            ):
                session.open_in_explore(history.scene)
        say.caption(f"{lessons[name].title} · step {i + 1} of {len(lessons[name].steps)}")
        _words(step, current)


def _read(path: Path) -> Lesson:
    return shared("lesson", (path, path.stat().st_mtime), partial(read_lesson, path), _LESSONS_KEPT)


def _linked(
    places: list[tuple[str, int]], last: tuple[str, int] | None, notes: list[str]
) -> tuple[str, int]:
    """The step that the address names, or else the one last seen."""
    name, step = st.query_params.get("lesson"), st.query_params.get("step", "1")
    found = next((place for place in places if (place[0], str(place[1] + 1)) == (name, step)), None)
    if name and not found:
        notes.append(
            f"The link names step {quote(step)} of the lesson {quote(name)}, which does not exist."
        )
    return found or (last if last in places else places[0])


def _pane(solved: SolvedScene, name: str) -> Blocks:
    return pane_named(name).blocks(solved)


def _words(step: LessonStep, page: Page) -> None:
    """The text speaks of the step as it starts. After a change it says so, and what holds now."""
    start, now = solve(step.scene, page.solved.memo), page.solved
    changed = now.scene.key != start.scene.key or now.scene.selected != start.scene.selected
    live = (page.split or [state_words(now)]) if changed or page.by_hand else []
    if step.exercise and changed:  # The live sentence would give the answer away.
        live = [f"It is marked for g = {now.scene.g} and ε = {now.scene.eps:g}."]
    st.subheader(say.as_typed(step.title), anchor=False)
    with st.container(key="as-started" if live else None, gap="xsmall"):
        if live:
            st.markdown("**At the start of this step:**")
        st.markdown(filled(step.text, start, say.as_typed))
    if step.task:
        st.markdown(f":primary[**Try it.**] {filled(step.task, start, say.as_typed)}")
    if live:
        st.container(key="now").markdown(f"**Now.** {say.as_typed(' '.join(live))}")
    if live or page.history.scene.positions != step.scene.positions:
        st.button("Start this step again", on_click=page.history.open, args=(step.scene,))
