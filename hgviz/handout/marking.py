"""Exercises, with every possible answer marked ahead."""

import math
from collections.abc import Callable, Iterable, Sequence

import numpy as np

from hgviz.handout import blocks
from hgviz.handout.blocks import Block, Blocks, figure
from hgviz.lessons import exercises
from hgviz.lessons.exercises import Exercise, Verdict
from hgviz.model.arrays import BoolArray
from hgviz.panes import exercise_figures as pictured
from hgviz.panes.frames import THEME
from hgviz.scene.history import to_key
from hgviz.views.formatting import labels, short
from hgviz.views.solved import SolvedScene

_ITEMS = 8  # Each one more would double the states.
_SIDE = "On the source side"


def _marked(verdicts: Iterable[Verdict], accepted: tuple[float, float] | None = None) -> Block:
    """With `accepted`, the verdicts are for a number below, within and above that range."""
    said = [{"right": v.right, "words": v.words, "answer": v.answer} for v in verdicts]
    return {"kind": "marked", "verdicts": said, "accepted": accepted}


def _any_of(name: str, items: Sequence[str], show: Callable[[BoolArray], Blocks]) -> Blocks:
    return [blocks.pills(name, items, (), show)] if len(items) <= _ITEMS else []


def _cut(solved: SolvedScene, exercise: Exercise) -> Blocks:
    free, ids = exercises.free_vertices(solved), solved.scene.hypergraph.vertices
    names = list(labels(ids, solved.scene.hypergraph.extras.vertices).values())

    def at(chosen: BoolArray) -> Blocks:
        on_source = exercises.with_the_sources(solved, np.compress(chosen, free).tolist())
        flips = {to_key(ids[v]): blocks.mask(chosen ^ np.equal(free, v)) for v in free}
        return [
            blocks.canvas(pictured.split(solved, on_source), blocks.picks(_SIDE, flips), True),
            _marked([exercises.mark_cut(solved, on_source)]),
        ]

    return _any_of(_SIDE, [names[v] for v in free], at)


def _number(solved: SolvedScene, exercise: Exercise) -> Blocks:
    accepted = exercises.accepted(solved, exercise.fact)
    guesses = -math.inf, accepted[0], math.inf
    verdicts = [exercises.mark_number(solved, exercise.fact, guess) for guess in guesses]
    return [blocks.canvas(pictured.split(solved)), _marked(verdicts, accepted)]


def _bends(solved: SolvedScene, exercise: Exercise) -> Blocks:
    sums = exercises.lighter_sums(solved.selected)

    def at(chosen: BoolArray) -> Blocks:
        drawn = figure(pictured.bends(solved, sums[chosen], THEME), "exercise")
        return [drawn, _marked([exercises.mark_bends(solved, sums[chosen])])]

    return _any_of("Bends, at x =", list(map(short, sums)), at)


def _counterexample(solved: SolvedScene, exercise: Exercise) -> Blocks:
    def at(subset: BoolArray) -> Blocks:
        drawn = figure(pictured.gadget(solved, exercise.arcs, subset, THEME), "exercise")
        return [drawn, _marked([exercises.mark_counterexample(solved, exercise.arcs, subset)])]

    return _any_of(_SIDE, solved.selected.names, at)


_KINDS = {"cut": _cut, "number": _number, "bends": _bends, "counterexample": _counterexample}


def marked(solved: SolvedScene, exercise: Exercise) -> Blocks:
    """Nothing, if there are too many answers to mark ahead."""
    return _KINDS[exercise.kind](solved, exercise) if exercise.kind in _KINDS else []
