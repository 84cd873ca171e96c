"""Each kind of exercise. Its picture shows the student's try, and nothing of the answer."""

from collections.abc import Callable, Sequence
from functools import partial

import numpy as np

from hgviz.figures.curves import own_line_figure
from hgviz.lessons import exercises
from hgviz.lessons.exercises import Exercise
from hgviz.lessons.progress import Attempt
from hgviz.model.arrays import BoolArray
from hgviz.panes.blocks import Answer, Blocks, Choice, Drawing, Figure, Prediction, or_why_not
from hgviz.panes.browser import THEME
from hgviz.panes.own_cut import ITEMS_AHEAD, SOURCE_SIDE, by_source_side, with_weights
from hgviz.panes.own_gadget import drawn
from hgviz.views.formatting import short
from hgviz.views.own_gadget import OwnGadget
from hgviz.views.solved import SolvedScene


def exercise(solved: SolvedScene, task: Exercise, kept: Attempt = None) -> Blocks:
    """It starts from the attempt that was `kept`, if that suits this kind of exercise."""
    return _KINDS[task.kind](solved, task, kept)


def _picked(kept: Attempt) -> list[int]:
    return kept if isinstance(kept, list) else []


def _typed(kept: Attempt) -> str:
    return kept if isinstance(kept, str) else ""


def _any_of(
    name: str, items: Sequence[str], kept: Attempt, show: Callable[[list[int]], Blocks]
) -> Blocks:
    numbers = range(len(items))
    start = [i for i in _picked(kept) if i in numbers]
    return [Choice(name, "pills", numbers, start, show, items.__getitem__, most_ahead=ITEMS_AHEAD)]


def _cut(solved: SolvedScene, task: Exercise, kept: Attempt) -> Blocks:
    def tried(chosen: list[int], on_source: BoolArray) -> tuple[None, Blocks]:
        return None, [Answer(chosen, partial(exercises.mark_cut, solved, on_source))]

    return [by_source_side(solved, _picked(kept), tried)]


def _number(solved: SolvedScene, task: Exercise, kept: Attempt) -> Blocks:
    mark = partial(exercises.mark_number, solved, task.fact)
    accepted = partial(exercises.accepted, solved, task.fact)
    picture = Drawing("exercise", with_weights(solved), 320)
    return [picture, Prediction(_typed(kept), mark, accepted)]


def _bends(solved: SolvedScene, task: Exercise, kept: Attempt) -> Blocks:
    one, eps = solved.selected, solved.scene.eps
    sums = exercises.lighter_sums(one)

    def tried(chosen: list[int]) -> Blocks:
        envelope = partial(exercises.envelope_through, one, eps, sums[chosen])
        return [
            Figure("exercise", partial(own_line_figure, one, eps, envelope, THEME)),
            Answer(chosen, partial(exercises.mark_bends, solved, sums[chosen])),
        ]

    return _any_of("Bends, at x =", list(map(short, sums)), kept, tried)


def _gadget(solved: SolvedScene, task: Exercise, kept: Attempt) -> Blocks:
    names = solved.selected.names

    def tried(text: str) -> Blocks:
        first_alone = np.arange(len(names)) == 0
        # Leaving the box redraws the picture. Below it, the button would move away mid-click.
        return [
            Answer(text, partial(exercises.mark_gadget, solved, text)),
            *_drawn(solved, text, first_alone),
        ]

    def on_one_line(text: str) -> str:
        return "; ".join(text.splitlines())

    box = {
        "placeholder": f"{names[0]} > hub 2\n{names[1]} - hub 1",
        "label": "Your gadget: one line for each arc, or each kind of arc",
    }
    return [Choice("Gadget", "text", task.offered, _typed(kept), tried, on_one_line, more=box)]


def _counterexample(solved: SolvedScene, task: Exercise, kept: Attempt) -> Blocks:
    names = solved.selected.names

    def tried(chosen: list[int]) -> Blocks:
        subset = np.isin(range(len(names)), chosen)
        return [
            *_drawn(solved, task.arcs, subset),
            Answer(chosen, partial(exercises.mark_counterexample, solved, task.arcs, subset)),
        ]

    return _any_of(SOURCE_SIDE, names, kept, tried)


def _drawn(solved: SolvedScene, text: str, subset: BoolArray) -> Blocks:
    return or_why_not(
        lambda: drawn(OwnGadget.typed(solved.selected, text), subset, "exercise", False)
    )


_KINDS = dict(zip(exercises.KINDS, (_cut, _number, _bends, _gadget, _counterexample), strict=True))
