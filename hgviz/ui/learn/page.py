"""The Learn page: the list of lessons, and the way from step to step."""

from functools import partial
from pathlib import Path

import streamlit as st

from hgviz.lessons.glossary import CLOSING_PAGES, closing_text
from hgviz.lessons.loader import Lesson, folder_faults, lesson_files, read_lesson
from hgviz.lessons.progress import Progress
from hgviz.model.errors import InputError, quote
from hgviz.ui.learn import keeping, step
from hgviz.ui.parts import chart, say, session
from hgviz.ui.parts.working import shared

_LESSONS_KEPT = 64
# A lesson and the number of its step. With 0, it is one of the closing pages.
Place = tuple[str, int]


def page() -> None:
    lessons, broken = dict[str, Lesson](), folder_faults()
    for name, path in lesson_files().items():
        try:
            lessons[name] = _read(path)
        except InputError as error:
            broken.append(str(error))
    places = [(name, i) for name, x in lessons.items() for i in range(1, len(x.steps) + 1)]
    places += [(name, 0) for name in CLOSING_PAGES]
    state, progress = st.session_state, keeping.receive()
    # The menu's state is dropped on other pages, so its absence marks an arrival.
    if state.get("lesson-place") not in places or state.get("lesson-name:key", "-") not in state:
        state["lesson-place"] = _linked(places, state.get("lesson-place"), broken)
    name, number = place = state["lesson-place"]
    if _parameters(place) != st.query_params.to_dict():
        st.query_params.from_dict(_parameters(place))

    chart.present_button()
    turn = partial(_turn_buttons, places, places.index(place))
    with say.faults("step"):
        if number:
            step.show(lessons[name], number, progress.trial(name, number), turn)
        else:
            _closing_page(name, lessons, progress, turn)
    with st.sidebar:  # It comes last, since an exercise may just have been solved.
        _menu(lessons, place, progress)
        for message in broken:
            say.error(message)
    keeping.send(progress)


def _read(path: Path) -> Lesson:
    return shared("lesson", (path, path.stat().st_mtime), partial(read_lesson, path), _LESSONS_KEPT)


def _parameters(place: Place) -> dict[str, str]:
    name, number = place
    return {"lesson": name, "step": str(number)} if number else {"page": name}


def _linked(places: list[Place], last: Place | None, notes: list[str]) -> Place:
    """The step that the address names, or else the one last seen."""
    given = {"step": "1"} | st.query_params.to_dict()
    found = next((place for place in places if _parameters(place).items() <= given.items()), None)
    if "lesson" in given and not found:
        notes.append(
            f"The link names step {quote(given['step'])} of the lesson {quote(given['lesson'])}, "
            "which does not exist."
        )
    return found or (last if last in places else places[0])


def _go(place: Place) -> None:
    st.session_state["lesson-place"] = place


def _turn_buttons(places: list[Place], at: int) -> None:
    for label, key, to in (("Back", "Left", at - 1), ("Next", "Right", at + 1)):
        st.button(
            label,
            shortcut=key,
            key=f"turn-{label}",
            type="primary" if to > at else "secondary",
            disabled=not 0 <= to < len(places),
            on_click=_go,
            args=(places[to % len(places)],),
        )


def _exercises(name: str, lesson: Lesson, progress: Progress) -> dict[int, bool]:
    """Whether each is solved, by the number of its step."""
    numbers = [number for number, one in enumerate(lesson.steps, 1) if one.exercise]
    return {number: progress.trial(name, number).solved for number in numbers}


def _menu(lessons: dict[str, Lesson], place: Place, progress: Progress) -> None:
    entries: dict[str, Place] = {}
    for n, (name, lesson) in enumerate(lessons.items(), 1):
        solved = _exercises(name, lesson, progress).values()
        tick = " :green[**✓**]" if solved and all(solved) else ""
        entries[f"{n}\\. {say.as_typed(lesson.title)}{tick}"] = name, 1
    entries |= {title: (name, 0) for name, title in CLOSING_PAGES.items()}
    shown = next(text for text, to in entries.items() if to == (place[0], min(place[1], 1)))
    pick = session.synced("lesson-name", shown, lambda text: _go(entries[text]), entries)
    about = "Each takes a few minutes. A tick means that you have solved its exercises."
    st.radio("Lessons", entries, help=about, **pick)


def _closing_page(
    name: str, lessons: dict[str, Lesson], progress: Progress, turn: step.TurnButtons
) -> None:
    with st.container(horizontal=True):
        turn()
    st.subheader(CLOSING_PAGES[name], anchor=False)
    if name != "summary":
        st.container(key="glossary").markdown(closing_text(name))
        return
    left, right = st.columns([3, 2], gap="large")
    left.container(key="lesson").markdown(closing_text(name))
    with right, st.container(key="exercises", gap="xxsmall"):
        st.markdown("**Your exercises**")
        for key, lesson in lessons.items():
            for number, solved in _exercises(key, lesson, progress).items():
                st.button(
                    say.as_typed(lesson.steps[number - 1].title),
                    key=f"exercise-{key}-{number}",
                    icon=":material/check_circle:" if solved else ":material/circle:",
                    type="tertiary",
                    on_click=_go,
                    args=((key, number),),
                )
        if explore := st.session_state.get("explore-page"):
            st.page_link(explore, label="**Go on to Explore →**")
