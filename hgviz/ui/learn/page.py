"""The Learn page."""

from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np
import streamlit as st

from hgviz.cuts.flow import SINK, SOURCE
from hgviz.figures import charts, curves
from hgviz.lessons.loader import Lesson, LessonStep, filled, lesson_files, read_lesson
from hgviz.model.errors import InputError, counted, quote
from hgviz.scene.history import Workspace
from hgviz.ui.parts import chart, check_tab, controls, session, tabs
from hgviz.ui.parts import panes as views
from hgviz.ui.parts import say as text
from hgviz.ui.parts.panes import Page
from hgviz.views.stage import Stage


def _kinds(page: Page) -> None:
    focus = page.stage.focus
    for column, symmetric in zip(st.columns(2), (True, False), strict=True):
        built = replace(focus.by(focus.listing, focus.eps, symmetric), sides=None)
        with column:
            gadgets = counted(built.count, f"{built.batch.kind.name} gadget")
            text.paragraphs(f"{gadgets}, {counted(len(built.arcs()[0].tail), 'arc')}")
            chart.show(
                curves.approximation(built, chart.THEME, stacked=True, height=360),
                f"kind-{1 + symmetric}",
            )


def _subset_plot(page: Page) -> None:
    """The plot, marked at the subset that the view "subset" has chosen."""
    focus = page.stage.focus
    chosen = np.isin(range(len(focus.members)), st.session_state.get(page.key("subset"), []))
    marked = replace(focus, sides=np.where(chosen, SOURCE, SINK))
    chart.show(curves.approximation(marked, chart.THEME, height=340), "subset-plot")


def _growth(page: Page) -> None:
    scene = page.stage.scene
    chart.show(charts.growth_figure(scene.g, scene.eps, chart.THEME), "growth")


VIEWS: dict[str, views.View] = {
    "canvas": views.canvas,
    "approximation": views.approximation,
    "stack": partial(views.approximation, stacked=True),
    "gadgets": views.gadgets,
    "subset": check_tab.one_subset,
    "subset-plot": _subset_plot,
    "check": check_tab.check,
    "steps": partial(tabs.steps, narrow=True),
    "gap": partial(tabs.steps, start=2, narrow=True),
    "reduced": tabs.reduced_graph,
    "trade-off": tabs.trade_off,
    "kinds": _kinds,
    "growth": _growth,
    "bound": lambda page: chart.show(charts.bound_figure(page.stage.focus, chart.THEME), "bound"),
}


def page() -> None:
    lessons, broken = dict[str, Lesson](), []
    for name, path in lesson_files().items():
        try:
            lessons[name] = _read(str(path), path.stat().st_mtime)
        except InputError as error:
            broken.append(str(error))
    places = [(name, i) for name, lesson in lessons.items() for i in range(len(lesson.steps))]
    state = st.session_state
    # The menu's state is dropped on other pages, so its absence marks an arrival.
    if state.get("lesson-place") not in places or state.get("lesson-name:key", "") not in state:
        state["lesson-place"] = _linked(places, state.get("lesson-place"), broken)
    name, i = state["lesson-place"]
    if (wanted := {"lesson": name, "step": str(i + 1)}) != st.query_params.to_dict():
        st.query_params.from_dict(wanted)
    step = lessons[name].steps[i]
    if state.get("lesson-work", (None,))[0] is not step:
        state["lesson-work"] = step, Workspace(step.scene)
    work = state["lesson-work"][1]
    go = partial(state.__setitem__, "lesson-place")

    with st.sidebar:
        numbered = {
            key: f"{n}\\. {text.as_typed(lesson.title)}"
            for n, (key, lesson) in enumerate(lessons.items(), 1)
        }
        pick = session.tied("lesson-name", name, lambda key: go((key, 0)))
        st.radio(
            "Lessons",
            lessons,
            format_func=numbered.__getitem__,
            help="Each takes a few minutes.",
            **pick,
        )
        controls.function(work)
        controls.accuracy(work)
        for message in broken:
            text.error(message)

    left, right = st.columns([9, 11], gap="medium")
    below = st.container()
    current = views.page_of(work)
    with left, st.container(key="lesson"):
        at = places.index((name, i))
        with st.container(horizontal=True, vertical_alignment="center"):
            for label, key, to in (("Back", "Left", at - 1), ("Next", "Right", at + 1)):
                st.button(
                    label,
                    shortcut=key,
                    type="primary" if to > at else "secondary",
                    disabled=not 0 <= to < len(places),
                    on_click=go,
                    args=(places[to % len(places)],),
                )
            if st.button(
                "Open in Explore", help="Take this scene, with your changes, to the Explore page."
            ):
                session.open_in_explore(work.scene)
        text.caption(f"{lessons[name].title} · step {i + 1} of {len(lessons[name].steps)}")
        _words(step, work)
    with right, st.container(gap="xxsmall"):
        if step.show[:1] != ("subset",):  # There the user chooses the split.
            views.headline(current)
        for view in step.show[:1]:
            views.draw(_view(view), current)
    with below:
        for view in step.show[1:]:
            views.draw(_view(view), current)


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


def _view(name: str) -> views.View:
    if name not in VIEWS:
        raise InputError(
            f"This step shows {quote(name)}, which is not a view. Use {', '.join(VIEWS)}."
        )
    return VIEWS[name]


def _words(step: LessonStep, work: Workspace) -> None:
    """The text speaks of the step as it starts, whatever has been changed since."""
    stage = Stage.of(step.scene, work.results, work.shapes)
    st.subheader(text.as_typed(step.title), anchor=False)
    st.markdown(filled(step.text, stage, text.as_typed))
    if step.task:
        st.markdown(f":primary[**Try it.**] {filled(step.task, stage, text.as_typed)}")
    if replace(work.scene, selected=None) != replace(step.scene, selected=None):
        about = "The text describes the step as it starts."
        st.button("Start this step again", help=about, on_click=work.open, args=(step.scene,))
