"""Each kind of exercise. Its picture shows the student's try, and nothing of the answer."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
import plotly.graph_objects as go

from hgviz.cuts.flow import SINK, SOURCE
from hgviz.figures.curves import own_line_figure
from hgviz.figures.graphs import own_gadget_figure
from hgviz.lessons import exercises
from hgviz.lessons.exercises import Exercise
from hgviz.model.arrays import BoolArray
from hgviz.panes.blocks import Answer, Blocks, Choice, Drawing, Figure, Prediction
from hgviz.panes.browser import THEME
from hgviz.reduction.placement import cheapest_sides
from hgviz.views.drawing import drawing
from hgviz.views.formatting import labels, short
from hgviz.views.sides import OF_A_CUT, Sides
from hgviz.views.solved import SolvedScene

_ITEMS_AHEAD = 8  # Each one more would double a handout's states.
_SIDE = "On the source side"


def exercise(solved: SolvedScene, task: Exercise) -> Blocks:
    return _KINDS[task.kind](solved, task)


def unpriced(solved: SolvedScene, on_source: BoolArray | None = None) -> dict[str, Any]:
    """The hypergraph's drawing, with no cost and no hyperedge singled out."""
    sides, no_costs = None, np.zeros(len(solved.scene.hypergraph.edges))
    if on_source is not None:
        sides = Sides(OF_A_CUT, np.where(on_source, SOURCE, SINK), no_costs)
    return drawing(replace(solved.scene, selected=None), sides, solved.memo)


def _any_of(name: str, items: Sequence[str], show: Callable[[list[int]], Blocks]) -> Blocks:
    numbers = range(len(items))
    return [Choice(name, "pills", numbers, [], show, items.__getitem__, most_ahead=_ITEMS_AHEAD)]


def _cut(solved: SolvedScene, task: Exercise) -> Blocks:
    free, hg = exercises.free_vertices(solved), solved.scene.hypergraph
    names = list(labels(hg.vertices, hg.extras.vertices).values())

    def tried(chosen: list[int]) -> Blocks:
        on_source = exercises.with_the_sources(solved, [free[i] for i in chosen])
        flips = {vertex: sorted(set(chosen) ^ {i}) for i, vertex in enumerate(free)}
        return [
            Drawing("exercise", unpriced(solved, on_source), 340, (_SIDE, None), flips),
            Answer(chosen, partial(exercises.mark_cut, solved, on_source)),
        ]

    return _any_of(_SIDE, [names[v] for v in free], tried)


def _number(solved: SolvedScene, task: Exercise) -> Blocks:
    mark = partial(exercises.mark_number, solved, task.fact)
    accepted = partial(exercises.accepted, solved, task.fact)
    return [Drawing("exercise", unpriced(solved), 320), Prediction(mark, accepted)]


def _bends(solved: SolvedScene, task: Exercise) -> Blocks:
    one, eps = solved.selected, solved.scene.eps
    sums = exercises.lighter_sums(one)

    def tried(chosen: list[int]) -> Blocks:
        envelope = partial(exercises.envelope_through, one, eps, sums[chosen])
        return [
            Figure("exercise", partial(own_line_figure, one, eps, envelope, THEME)),
            Answer(chosen, partial(exercises.mark_bends, solved, sums[chosen])),
        ]

    return _any_of("Bends, at x =", list(map(short, sums)), tried)


def _gadget(solved: SolvedScene, task: Exercise) -> Blocks:
    names = solved.selected.names

    def tried(text: str) -> Blocks:
        first_alone = np.arange(len(names)) == 0
        return [
            Figure("exercise", partial(_typed_gadget, solved, text, first_alone)),
            Answer(text, partial(exercises.mark_gadget, solved, text)),
        ]

    label = "Your arcs, one a line. With - in place of >, a line is an arc each way."
    example = f"{names[0]} > hub 2\n{names[1]} - hub 1"
    return [Choice(label, "text", (), "", tried, more={"placeholder": example})]


def _counterexample(solved: SolvedScene, task: Exercise) -> Blocks:
    names = solved.selected.names

    def tried(chosen: list[int]) -> Blocks:
        subset = np.isin(range(len(names)), chosen)
        return [
            Figure("exercise", partial(_typed_gadget, solved, task.arcs, subset)),
            Answer(chosen, partial(exercises.mark_counterexample, solved, task.arcs, subset)),
        ]

    return _any_of(_SIDE, names, tried)


def _typed_gadget(solved: SolvedScene, text: str, subset: BoolArray) -> go.Figure:
    arcs, names = exercises.typed_gadget(solved.selected, text)
    sides = cheapest_sides(arcs, len(names), subset)
    return own_gadget_figure(arcs, names, len(subset), sides, THEME)


_KINDS = dict(zip(exercises.KINDS, (_cut, _number, _bends, _gadget, _counterexample), strict=True))
