"""All the lessons, as one handout."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from html import escape
from itertools import chain
from typing import Any
from urllib.parse import urlencode, urlsplit

from hgviz.handout import blocks, lesson_views, packing, pictures
from hgviz.handout.blocks import Blocks, Choice, Group, Picks, markup, or_why_not, tag
from hgviz.handout.marking import marked
from hgviz.handout.typesetting import typeset
from hgviz.lessons.loader import LessonStep, folder_faults, lesson_files, read_lesson, unknown_view
from hgviz.model.errors import InputError, quote
from hgviz.panes import exercise_figures
from hgviz.panes.frames import STEPS
from hgviz.partitions.balanced import Tell
from hgviz.scene.scene import Scene
from hgviz.views.memo import Memo
from hgviz.views.one_subset import OneSubset
from hgviz.views.sentences import kind_of_cut, partition_words, state_words
from hgviz.views.solved import SolvedScene, solve

LOCAL_APP = "http://127.0.0.1:8501"
_MENUS = {"g": "g", "method": "Method", "balanced": "Cut"}
_OF_ANY_EDGE = {"canvas", "approximation", "stack"}  # views that let the reader choose a hyperedge
_OF_A_SUBSET = {"subset", "subset-plot", "check"}
_STEPPED = {"steps", "gap", "paths"}


def course(app: str = LOCAL_APP, tell: Tell = lambda doing: None) -> str:
    """`app` is the address at which the readers find the app."""
    if (address := urlsplit(app)).scheme not in ("http", "https") or not address.netloc:
        raise InputError(f"The app's address is {quote(app)}. It should be like {LOCAL_APP}.")
    for fault in folder_faults():
        raise InputError(fault)
    pages: dict[str, Callable[[], Blocks]] = {}
    lessons = []
    for number, (name, path) in enumerate(lesson_files().items(), 1):
        lesson = read_lesson(path)
        lessons.append([f"{number}. {lesson.title}", len(pages)])
        for i, step in enumerate(lesson.steps, 1):
            for view in step.show:
                if view not in (names := ["canvas", *lesson_views.VIEWS]):
                    raise InputError(f"{path.name}, step {i}: {unknown_view(view, names)}")
            place = urlencode({"lesson": name, "step": i})
            caption = f"{lesson.title} · step {i} of {len(lesson.steps)}"
            pages[place] = partial(_step, step, caption, f"{app.rstrip('/')}/learn?{place}")
    steps = list(pages.values())
    root = Choice("step", "pages", list(pages), 0, lambda i: steps[i](), {"lessons": lessons})
    return packing.page("Hypergraph cuts and their gadgets", "hg-course", [root], tell)


def _step(step: LessonStep, caption: str, link: str) -> Blocks:
    start, shown = solve(step.scene, Memo()), set(step.show)
    exercise = step.exercise and or_why_not(partial(marked, start, step.exercise))
    heading = [tag("p", caption, "hg-about"), tag("h2", step.title)]
    text = or_why_not(lambda: [markup(typeset(step.text, start))])
    task = or_why_not(
        lambda: [markup(typeset(f"**Try it.** {step.task}", start))] * bool(step.task)
    )
    ending = [Group("hg-task", task), _link(step, link, exercise == [])]

    def words(now: Sequence[str]) -> Blocks:
        """The text speaks of the step as it starts. After a change it says so, and what holds."""
        if not now:
            return [Group("hg-text", [*heading, Group("", text), *ending])]
        before = Group("hg-as-started", [markup("<b>At the start of this step:</b>"), *text])
        live = markup(f"<p class='hg-now'><b>Now.</b> {escape(' '.join(now))}</p>")
        return [Group("hg-text", [*heading, before, ending[0], live, ending[1]])]

    if step.exercise:
        picture = exercise or [blocks.canvas(exercise_figures.split(start))]
        return [*words([]), Group("hg-views", picture)]

    def state(now: SolvedScene, picks: Picks | None = None) -> Blocks:
        changed = now.scene.key != start.scene.key or now.scene.selected != start.scene.selected
        views = [
            or_why_not(partial(_view, name, now, picks, i < step.beside))
            for i, name in enumerate(step.show)
        ]
        own_split = step.show[:1] in (("subset",), ("improvement",))
        beside = list(chain([] if own_split else pictures.headline(now), *views[: step.beside]))
        size = step.beside * (len(views) > 1)
        return [
            *_live(now, shown, changed, words),
            Group(f"hg-views hg-beside-{size}", beside),
            Group("hg-below", list(chain(*views[step.beside :]))),
        ]

    def at(scene: Scene) -> Blocks:
        now = solve(scene, start.memo)
        if not shown & _OF_ANY_EDGE or shown & (_OF_A_SUBSET | _STEPPED):
            return state(now)
        return pictures.by_hyperedge(now, partial(state, picks=pictures.canvas_picks(now)))

    return _by_settings(step.scene, list(_settings(step).items()), at)


def _view(name: str, solved: SolvedScene, picks: Picks | None, beside: bool) -> Blocks:
    if name == "gadgets" and beside:
        return pictures.gadgets(solved, pictures.BESIDE)
    if name == "canvas":
        return [blocks.canvas(solved.drawing, picks)]
    return lesson_views.VIEWS[name](solved)


def _live(
    now: SolvedScene, shown: set[str], changed: bool, words: Callable[[Sequence[str]], Blocks]
) -> Blocks:
    """The words, for each split that the reader can make in the views."""

    def of_a_subset(split: OneSubset) -> Blocks:
        return words(split.words * (changed or split.by_hand))

    def of_a_guess(guess: SolvedScene, improved: bool) -> Blocks:
        return words([partition_words(guess)] * (changed or improved))

    with suppress(InputError):  # The views say why there is no such split.
        if shown & {"subset", "check"}:
            return lesson_views.by_subset(now, of_a_subset)
        if "improvement" in shown and now.groups:
            return lesson_views.by_improvement(now, of_a_guess)
    return words([state_words(now)] if changed else [])


def _settings(step: LessonStep) -> dict[str, Sequence[Any]]:
    """The values to draw ahead. Views with many states of their own get fewer steps of ε."""
    found, shown = dict(step.variants), set(step.show)
    matters = "ε" in step.task or (step.scene.eps and shown - {"canvas", "improvement"})
    if matters and "eps" not in found:
        if shown & _OF_A_SUBSET or len(step.scene.hypergraph.pins.gamma) > pictures.FEW_PINS:
            found["eps"] = pictures.FEW_STEPS
        else:
            found["eps"] = tuple(eps for eps in STEPS if eps >= 0.01 or not shown & _STEPPED)
    return {key: found[key] for key in (*_MENUS, "eps") if key in found}


def _by_settings(
    scene: Scene, settings: list[tuple[str, Sequence[Any]]], show: Callable[[Scene], Blocks]
) -> Blocks:
    if not settings:
        return show(scene)
    (key, values), own = settings[0], getattr(scene, settings[0][0])

    def at(value: Any) -> Blocks:
        return _by_settings(replace(scene, **{key: value}), settings[1:], show)

    if key == "eps":
        return [blocks.tolerance(values, own, at)]
    options = {kind_of_cut(x) if key == "balanced" else x: x for x in (own, *values)}
    return [blocks.choice(_MENUS[key], "menu", options, own, at)]


def _link(step: LessonStep, link: str, unmarked: bool) -> blocks.Block:
    said = ""
    if unmarked or (step.task and step.in_handout is False):
        said = f"<b>This {'exercise' if unmarked else 'task'} needs the app.</b>"
    elif step.task and step.in_handout is None:
        said = "For a control that this page lacks, use the app."
    elif link.startswith(LOCAL_APP):  # Most readers have none running.
        return blocks.words()
    anchor = f"<a href='{escape(link)}' target='_blank'>Open this step in the app</a>"
    start = ", once <code>hgviz</code> is running on your computer" * link.startswith(LOCAL_APP)
    return markup(f"<p class='hg-about'>{said} {anchor}{start}.</p>")
