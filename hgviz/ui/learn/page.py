"""The Learn page."""

from contextlib import nullcontext
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np
import streamlit as st

from hgviz.cuts.flow import SINK, SOURCE
from hgviz.figures import charts, curves, graphs
from hgviz.lessons.facts import filled
from hgviz.lessons.loader import (
    Lesson,
    LessonStep,
    folder_faults,
    lesson_files,
    read_lesson,
    unknown_view,
)
from hgviz.model.errors import InputError, quote
from hgviz.panes.frames import THEME
from hgviz.scene.history import History
from hgviz.ui.learn import exercise
from hgviz.ui.parts import chart, check_tab, controls, panes, say, session, tabs
from hgviz.ui.parts.panes import Page
from hgviz.views.improvement import STATES, improvement
from hgviz.views.sentences import both_kinds, partition_words, state_words
from hgviz.views.solved import solve


def _kinds(page: Page) -> None:
    for number, (built, said) in enumerate(both_kinds(page.solved.selected), 1):
        with st.container(gap=None):
            say.paragraphs(said)
            pile = curves.approximation(built, THEME, stacked=True, height=270)
            chart.show(pile, f"kind-{number}")


def _subset_plot(page: Page) -> None:
    """The plot, marked at the subset that the view "subset" has chosen."""
    selected = page.solved.selected
    chosen = np.isin(range(len(selected.members)), st.session_state.get(page.key("subset"), []))
    marked = replace(selected, sides=np.where(chosen, SOURCE, SINK))
    chart.show(curves.approximation(marked, THEME), "subset-plot", above=0)


def _growth(page: Page) -> None:
    scene = page.solved.scene
    chart.show(charts.growth_figure(scene.g, scene.eps, THEME), "growth")


def _improvement(page: Page) -> None:
    key = f"improved-{page.history.epoch}"
    state = st.segmented_control("Side 1", STATES, default=STATES[0], required=True, key=key)
    shown = improvement(page.solved, state == STATES[1])
    page.split, page.by_hand = [partition_words(shown)], state == STATES[1]
    chart.show(graphs.hypergraph_figure(shown.drawing, THEME, 540, 380), "improvement")


VIEWS: dict[str, panes.View] = {
    "canvas": panes.canvas,
    "approximation": panes.approximation,
    "stack": partial(panes.approximation, stacked=True),
    "gadgets": panes.gadgets,
    "subset": check_tab.one_subset,
    "subset-plot": _subset_plot,
    "check": check_tab.check,
    "steps": partial(tabs.steps, narrow=True),
    "gap": partial(tabs.steps, start=2, narrow=True),
    "reduced": tabs.reduced_graph,
    "small-reduced": partial(tabs.reduced_graph, narrow=True),
    "paths": partial(tabs.reduced_graph, narrow=True, by_paths=True),
    "trade-off": tabs.trade_off,
    "kinds": _kinds,
    "growth": _growth,
    "improvement": _improvement,
    "bound": lambda page: chart.show(charts.bound_figure(page.solved.selected, THEME), "bound"),
}


def page() -> None:
    lessons, broken = dict[str, Lesson](), folder_faults()
    for name, path in lesson_files().items():
        try:
            lessons[name] = _read(str(path), path.stat().st_mtime)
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
        pick = session.tied("lesson-name", name, lambda key: go((key, 0)), lessons)
        about = "Each takes a few minutes."
        st.radio("Lessons", lessons, format_func=numbered.__getitem__, help=about, **pick)
        controls.g_and_eps(history, bar)
        if any(other.scene.is_partition for other in lessons[name].steps):
            controls.kind_of_cut(history)
        for message in broken:
            say.error(message)

    left, right = st.columns([9, 11], gap="medium")
    below = st.container()
    current = panes.page_of(history)
    # The views come first, since the words depend on what the user has done in them.
    key = "lesson-views" + f"-{step.beside}" * (len(step.show) > 1 and not step.exercise)
    views = [partial(_view, view) for view in step.show]
    if step.exercise:
        views = [partial(exercise.show, step.exercise)]
    with right, st.container(gap="xxsmall", key=key):
        own_split = step.exercise or step.show[:1] in (("subset",), ("improvement",))
        if not own_split or controls.g_is_refused(history):
            with nullcontext() if chart.screen() == "desk" else top:
                panes.headline(current)
        for view in views[: step.beside]:
            panes.draw(view, current)
    with below:
        for view in views[step.beside :]:
            panes.draw(view, current)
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


@st.cache_resource(max_entries=64, show_spinner=False)
def _read(path: str, changed: float) -> Lesson:
    return read_lesson(Path(path))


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


def _view(name: str, page: Page) -> None:
    if name not in VIEWS:
        raise InputError(unknown_view(name, VIEWS))
    VIEWS[name](page)


def _words(step: LessonStep, page: Page) -> None:
    """The text speaks of the step as it starts. After a change it says so, and what holds now."""
    start, now = solve(step.scene, page.solved.memo), page.solved
    changed = now.scene.key != start.scene.key or now.scene.selected != start.scene.selected
    live = (page.split or [state_words(now)]) if changed or page.by_hand else []
    if step.exercise:  # The live sentence would give the answer away.
        live = [f"It is marked for g = {now.scene.g} and ε = {now.scene.eps:g}."] * changed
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
