"""The views that a lesson's step can show, with the controls that each brings."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from itertools import compress

import numpy as np

from hgviz.cuts.flow import SINK, SOURCE
from hgviz.figures import charts, curves, graphs
from hgviz.figures.greedy_step import step_figure
from hgviz.handout import blocks, pictures
from hgviz.handout.blocks import Blocks, figure, words
from hgviz.model.arrays import BoolArray
from hgviz.panes.frames import THEME
from hgviz.views import sentences
from hgviz.views.augmenting import FlowStep, flow_steps
from hgviz.views.improvement import STATES, improvement
from hgviz.views.one_subset import OneSubset, chord_words, first_subset, movable
from hgviz.views.panels import PER_PAGE
from hgviz.views.replay import Replay
from hgviz.views.selected import SelectedEdge
from hgviz.views.solved import SolvedScene
from hgviz.views.trade_off import trades

_MEMBERS, _MOVED = 6, 2  # Each one more would double the states.
_LINES = 30


def _stack(solved: SolvedScene) -> Blocks:
    options = {"off": False, "on": True}
    return [blocks.choice("Stack", "toggle", options, True, partial(pictures.plot, solved))]


def _by_members(one: SelectedEdge, show: Callable[[BoolArray], Blocks]) -> Blocks:
    if len(one.members) > _MEMBERS:
        return show(np.isin(range(len(one.members)), first_subset(one)))
    return [blocks.pills("On the source side", one.names, first_subset(one), show)]


def by_subset(solved: SolvedScene, show: Callable[[OneSubset], Blocks]) -> Blocks:
    one = solved.selected
    numbers = range(one.count)[:PER_PAGE]
    auxiliary = movable(one, numbers)

    def at(subset: BoolArray) -> Blocks:
        def after(moved: BoolArray) -> Blocks:
            return show(OneSubset(one, subset, numbers, tuple(compress(auxiliary, moved))))

        names = list(auxiliary.values()) if len(auxiliary) <= _MOVED else []
        return [blocks.pills("Move to the other side", names, (), after)]

    return _by_members(one, at)


def _subset(solved: SolvedScene) -> Blocks:
    def drawn(split: OneSubset) -> Blocks:
        gadgets = pictures.side_by_side(split.selected, split.rows, split.panels, pictures.BESIDE)
        return [words(*split.words), *gadgets]

    fixed = "To choose another subset of so many members, use the app."
    return [*by_subset(solved, drawn), words(fixed * (len(solved.selected.members) > _MEMBERS))]


def _subset_plot(solved: SolvedScene) -> Blocks:
    def drawn(subset: BoolArray) -> Blocks:
        marked = replace(solved.selected, sides=np.where(subset, SOURCE, SINK))
        return [figure(curves.approximation(marked, THEME), "subset-plot", 0)]

    return _by_members(solved.selected, drawn)


def _check(solved: SolvedScene) -> Blocks:
    one = solved.selected
    every = figure(charts.subsets_figure(one, one.profile, THEME), "all-subsets")
    report = one.profile.report(one.members)
    return [*_subset(solved), words(chord_words(one, report) or str(report)), every]


def _steps(solved: SolvedScene, start: int = 1) -> Blocks:
    replay = Replay.of(solved.selected, solved.selected.rule, solved.scene.eps)

    def at(k: int) -> Blocks:
        more = f"The app has the rest of the {replay.steps:,} lines." * (k == _LINES < replay.steps)
        return [figure(step_figure(replay, k, THEME, 340), "steps"), words(*replay.words(k), more)]

    return [blocks.stepper("line", range(1, min(replay.steps, _LINES) + 1), start, at)]


def _reduced(solved: SolvedScene, size: tuple[int, int], by_paths: bool = False) -> Blocks:
    graph = solved.graph()
    steps = (by_paths and flow_steps(solved)) or [
        FlowStep(graph, solved.drawing, [], sentences.graph_words(solved, graph))
    ]

    def at(k: int) -> Blocks:
        step = steps[k]
        drawn = graphs.reduced_figure(step.graph, step.drawing, THEME, *size, step.path)
        return [words(step.words), figure(drawn, "reduced-graph", least=size[1] - 50)]

    return [blocks.stepper("path", range(len(steps)), 0, at)]


def _trade_off(solved: SolvedScene) -> Blocks:
    rows = solved.memo("trades", solved.scene.key, partial(trades, solved))
    drawn = charts.trade_off_figure(rows, solved.scene.eps, THEME)
    return [words(sentences.trade_words(solved, rows)), figure(drawn, "trade-off", least=620)]


def _kinds(solved: SolvedScene) -> Blocks:
    found: Blocks = []
    for built, said in sentences.both_kinds(solved.selected):
        pile = curves.approximation(built, THEME, stacked=True, height=270)
        found += [words(said), figure(pile, "kind")]
    return found


def by_improvement(solved: SolvedScene, show: Callable[[SolvedScene, bool], Blocks]) -> Blocks:
    def at(improved: bool) -> Blocks:
        return show(improvement(solved, improved), improved)

    return [
        blocks.choice("Side 1", "menu", dict(zip(STATES, (False, True), strict=True)), False, at)
    ]


def _improvement(shown: SolvedScene, improved: bool) -> Blocks:
    return [blocks.canvas(shown.selecting(None).drawing)]


VIEWS: dict[str, Callable[[SolvedScene], Blocks]] = {
    "approximation": pictures.plot,
    "stack": _stack,
    "gadgets": pictures.gadgets,
    "subset": _subset,
    "subset-plot": _subset_plot,
    "check": _check,
    "steps": _steps,
    "gap": partial(_steps, start=2),
    "reduced": partial(_reduced, size=(520, 1050)),
    "small-reduced": partial(_reduced, size=(270, 540)),
    "paths": partial(_reduced, size=(400, 540), by_paths=True),
    "trade-off": _trade_off,
    "kinds": _kinds,
    "growth": lambda s: [figure(charts.growth_figure(s.scene.g, s.scene.eps, THEME), "growth")],
    "improvement": partial(by_improvement, show=_improvement),
    "bound": lambda s: [figure(charts.bound_figure(s.selected, THEME), "bound")],
}
