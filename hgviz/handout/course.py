"""All the lessons, as one handout."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from html import escape
from itertools import chain
from typing import Any
from urllib.parse import urlencode, urlsplit

from hgviz.handout import edges, packing
from hgviz.handout.ahead import FEW_PINS, FEW_STEPS, is_cut_short
from hgviz.handout.typesetting import typeset
from hgviz.lessons.exercises import Exercise
from hgviz.lessons.glossary import CLOSING_PAGES, closing_text
from hgviz.lessons.loader import LessonStep, folder_faults, lesson_files, read_lesson, unknown_pane
from hgviz.model.errors import InputError, quote
from hgviz.panes.blocks import (
    Block,
    Blocks,
    Canvas,
    Choice,
    Drawing,
    Markup,
    OwnSplit,
    Refusal,
    Section,
    or_why_not,
    tag,
    words,
)
from hgviz.panes.browser import STEPS
from hgviz.panes.choices import tolerance, unboxed
from hgviz.panes.exercise import exercise
from hgviz.panes.lesson import live_words, step_headline
from hgviz.panes.own_cut import with_weights
from hgviz.panes.registry import PANES
from hgviz.partitions.balanced import OnProgress
from hgviz.scene.scene import Scene
from hgviz.views.memo import Memo
from hgviz.views.sentences import kind_of_cut
from hgviz.views.solved import SolvedScene, solve

LOCAL_APP = "http://127.0.0.1:8501"
_MENUS = {"g": "g", "method": "Method", "balanced": "Cut"}
_BESIDE = 650  # pixels for the panes beside the text


def course(app: str = LOCAL_APP, on_progress: OnProgress = lambda doing: None) -> str:
    """`app` is the address at which the readers find the app."""
    if (address := urlsplit(app)).scheme not in ("http", "https") or not address.netloc:
        raise InputError(f"The app's address is {quote(app)}. It should be like {LOCAL_APP}.")
    if faults := folder_faults():
        raise InputError(faults[0])
    pages: dict[str, Callable[[], Blocks]] = {}
    lessons, exercises = [], {}  # Each exercise has the number of its lesson.
    for number, (name, path) in enumerate(lesson_files().items(), 1):
        lesson = read_lesson(path)
        lessons.append([f"{number}. {lesson.title}", len(pages)])
        for i, step in enumerate(lesson.steps, 1):
            if unknown := [shown for shown in step.show if shown not in PANES]:
                raise InputError(f"{path.name}, step {i}: {unknown_pane(unknown[0], PANES)}")
            place = urlencode({"lesson": name, "step": i})
            caption = f"{lesson.title} · step {i} of {len(lesson.steps)}"
            pages[place] = partial(_step, step, caption, f"{app.rstrip('/')}/learn?{place}")
            if step.exercise:
                exercises[place] = len(lessons) - 1
    for name, title in CLOSING_PAGES.items():
        lessons.append([title, len(pages)])
        pages[urlencode({"page": name})] = partial(_closing_page, name)
    places, more = list(pages), {"lessons": lessons, "exercises": exercises}
    root = Choice("step", "pages", places, places[0], lambda place: pages[place](), more=more)
    return packing.page("Hypergraph cuts and their gadgets", "hg-course", [root], on_progress)


def _closing_page(name: str) -> Blocks:
    text = Markup(typeset(closing_text(name), solve(Scene())))
    return [Section(f"hg-text hg-{name}", [tag("h2", CLOSING_PAGES[name]), text])]


def _step(step: LessonStep, caption: str, link: str) -> Blocks:
    start, panes = solve(step.scene, Memo()), [PANES[name] for name in step.show]
    marked = step.exercise and or_why_not(partial(_marked_ahead, start, step.exercise))
    heading = [tag("p", caption, "hg-about"), tag("h2", step.title)]
    text = or_why_not(lambda: [Markup(typeset(step.text, start))])
    task = (
        or_why_not(lambda: [Markup(typeset(f"**Try it.** {step.task}", start))])
        if step.task
        else []
    )
    ending = [Section("hg-task", task), _link(step, link, marked == [])]

    def lesson_text(now: Sequence[str]) -> Blocks:
        """The text speaks of the step as it starts. After a change, a line says what holds now."""
        if not now:
            return [Section("hg-text", [*heading, Section("", text), *ending])]
        before = Section("hg-as-started", text)
        live = Markup(f"<p class='hg-now'><b>Now.</b> {escape(' '.join(now))}</p>")
        return [Section("hg-text", [*heading, before, ending[0], live, ending[1]])]

    if step.exercise:
        picture = marked or [Drawing("exercise", with_weights(start), 340)]
        return [*lesson_text([]), Section("hg-views", picture)]

    many_states = any(pane.by_subset or pane.stepped for pane in panes)
    selects = any(pane.selects_edge for pane in panes) and not many_states

    def state(now: SolvedScene) -> Blocks:
        changed = now.scene.key != start.scene.key or now.scene.selected != start.scene.selected

        def about(split: OwnSplit | None) -> Blocks:
            if split:
                return lesson_text(split.words if changed or split.by_hand else [])
            return lesson_text([live_words(now, step)] if changed else [])

        shown = _fitted([or_why_not(partial(pane.blocks, now)) for pane in panes], selects)
        splits = (
            b for pane, b in zip(panes, shown, strict=True) if pane.own_split or pane.by_subset
        )
        top = step_headline(now, step)
        size = step.beside if len(panes) > 1 else 0
        return [
            *_by_split(list(chain(*splits)), about),
            Section(f"hg-views hg-beside-{size}", list(chain(top, *shown[: step.beside])), _BESIDE),
            Section("hg-below", list(chain(*shown[step.beside :]))),
        ]

    def at(scene: Scene) -> Blocks:
        now = solve(scene, start.memo)
        return edges.by_hyperedge(now, state) if selects else state(now)

    return _by_settings(step.scene, list(_settings(step).items()), at)


def _marked_ahead(solved: SolvedScene, task: Exercise) -> Blocks:
    """Nothing, if there are too many answers to mark ahead."""
    blocks = exercise(solved, task)
    too_many = any(isinstance(block, Choice) and is_cut_short(block) for block in blocks)
    return [] if too_many else blocks


def _fitted(panes: list[Blocks], selects: bool) -> list[Blocks]:
    """The canvas selects only if the step has that choice, and only the first pane refuses."""

    def fitted(block: Block, is_first: bool) -> Blocks:
        if isinstance(block, Canvas):
            return [replace(block, selects=selects)]
        return [] if isinstance(block, Refusal) and not is_first else [block]

    refusing = (pane for pane in panes if any(isinstance(block, Refusal) for block in pane))
    first = next(refusing, None)
    return [[b for block in pane for b in fitted(block, pane is first)] for pane in panes]


def _by_split(blocks: Blocks, show: Callable[[OwnSplit | None], Blocks]) -> Blocks:
    """The choices that lead to the first `OwnSplit`, with `show` at the end of each branch."""
    flat = list(unboxed(blocks))
    at = next((i for i, block in enumerate(flat) if isinstance(block, OwnSplit | Choice)), None)
    first = None if at is None else flat[at]
    if at is None or not isinstance(first, Choice):
        return show(first if isinstance(first, OwnSplit) else None)

    def branch(value: Any) -> Blocks:
        return _by_split([*first.shows(value), *flat[at + 1 :]], show)

    return [replace(first, branch=branch, beyond="")]


def _settings(step: LessonStep) -> dict[str, Sequence[Any]]:
    """The values to draw ahead. Panes with many states of their own get fewer steps of ε."""
    found, panes = dict(step.variants), [PANES[name] for name in step.show]
    shows_eps = set(step.show) - {"canvas", "improvement"}
    wants_eps = "ε" in step.task or (step.scene.eps and shows_eps)
    if (wants_eps if step.controls is None else step.has("eps")) and "eps" not in found:
        pins = len(step.scene.hypergraph.pins.gamma)
        if pins > FEW_PINS or any(pane.by_subset for pane in panes):
            found["eps"] = FEW_STEPS
        elif any(pane.stepped for pane in panes):
            found["eps"] = tuple(eps for eps in STEPS if eps >= 0.01)
        else:
            found["eps"] = STEPS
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
        return [tolerance(values, own, at)]
    options = list(dict.fromkeys((own, *values)))
    return [
        Choice(_MENUS[key], "menu", options, own, at, kind_of_cut if key == "balanced" else str)
    ]


def _link(step: LessonStep, link: str, unmarked: bool) -> Block:
    said = ""
    if unmarked or (step.task and step.in_handout is False):
        said = f"<b>This {'exercise' if unmarked else 'task'} needs the app.</b>"
    elif step.task and step.in_handout is None:
        said = "For a control that this page lacks, use the app."
    elif link.startswith(LOCAL_APP):  # Most readers have none running.
        return words()
    anchor = f"<a href='{escape(link)}' target='_blank'>Open this step in the app</a>"
    start = ""
    if link.startswith(LOCAL_APP):
        start = ", once <code>hgviz</code> is running on your computer"
    return Markup(f"<p class='hg-about'>{said} {anchor}{start}.</p>")
