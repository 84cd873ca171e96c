"""The graph that all the gadgets make together, and its maximum flow path by path."""

from functools import cache, partial

from hgviz.figures.graphs import reduced_figure
from hgviz.panes.blocks import Blocks, Box, Choice, Controls, Figure, words
from hgviz.panes.browser import THEME
from hgviz.panes.choices import toggle
from hgviz.views.augmenting import FlowStep, flow_steps
from hgviz.views.sentences import graph_words
from hgviz.views.solved import SolvedScene


def whole_graph(solved: SolvedScene, narrow: bool = False, height: int = 520) -> Blocks:
    graph = solved.graph()
    return _drawn(FlowStep(graph, solved.drawing, [], graph_words(solved, graph)), narrow, height)


def reduced_graph(
    solved: SolvedScene, narrow: bool = False, height: int = 520, by_paths: bool = False
) -> Blocks:
    """With the choice to follow the flow, if the graph is small enough for that."""
    steps = cache(partial(flow_steps, solved))
    count = solved.memo("paths", solved.scene.key, lambda: len(steps()))

    def after_path(number: int) -> Blocks:
        return _drawn(steps()[number], narrow, height)

    def shown(by_paths: bool) -> Blocks:
        if not by_paths:
            return whole_graph(solved, narrow, height)
        paths = range(count)
        return [
            Choice("path", "stepper", paths, 0, after_path, scope=solved.scene.key, place="paths")
        ]

    if not count:
        return shown(False)
    one_at_a_time = toggle("One path at a time", by_paths, shown, place="paths")
    return [Box("row", [Controls("paths")]), one_at_a_time]


def _drawn(step: FlowStep, narrow: bool, height: int) -> Blocks:
    width, least = (540, 480) if narrow else (1050, 900)
    draw = partial(reduced_figure, step.graph, step.drawing, THEME, height, width, step.path)
    return [words(step.words), Figure("reduced-graph", draw, least=least)]
