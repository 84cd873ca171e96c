"""A guess at a balanced cut, before and after a minimum cut improves it."""

from functools import partial

from hgviz.figures.anchors import anchors_figure
from hgviz.model.labels import labels
from hgviz.panes.blocks import Blocks, Choice, Drawing, Figure, OwnSplit
from hgviz.panes.browser import THEME
from hgviz.views.improvement import STATES, guess_bias, improvement
from hgviz.views.sentences import partition_words
from hgviz.views.solved import SolvedScene


def before_and_after(solved: SolvedScene) -> Blocks:
    def shown(state: str) -> Blocks:
        improved = state == STATES[1]
        guess = improvement(solved, improved)
        said = OwnSplit([partition_words(guess)], by_hand=improved)
        assert guess.partition
        hg, inside = solved.scene.hypergraph, guess.partition.labels == 0
        names = list(labels(hg.vertices, solved.scene.records).values())
        arcs = partial(anchors_figure, names, guess_bias(solved), inside, solved.g_words, THEME)
        drawn = guess.selecting(None).drawing
        return [said, Drawing("improvement", drawn, 330), Figure("anchors", arcs)]

    return [Choice("Side 1", "menu", STATES, STATES[0], shown)]
