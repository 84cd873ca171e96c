"""How many gadgets it takes: against ε, against a hyperedge's size, and under the paper's bound."""

from functools import partial

from hgviz.figures import charts
from hgviz.panes.blocks import Blocks, Figure, words
from hgviz.panes.browser import THEME
from hgviz.views.sentences import trade_words
from hgviz.views.solved import SolvedScene
from hgviz.views.trade_off import trade_off_points


def trade_off(solved: SolvedScene) -> Blocks:
    rows = trade_off_points(solved)
    draw = partial(charts.trade_off_figure, rows, solved, THEME)
    return [words(trade_words(solved, rows)), Figure("trade-off", draw, least=620)]


def growth(solved: SolvedScene) -> Blocks:
    scene = solved.scene
    return [Figure("growth", partial(charts.growth_figure, scene.g, scene.eps, THEME))]


def bound(solved: SolvedScene) -> Blocks:
    return [Figure("bound", partial(charts.bound_figure, solved.selected, THEME))]
