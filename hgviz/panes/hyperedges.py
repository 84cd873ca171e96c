"""All the hyperedges at once: a card for each, and the incidence matrix."""

from functools import partial

import numpy as np

from hgviz.figures.edge_cards import CARDS, cards_figure
from hgviz.figures.whole import matrix_figure
from hgviz.model.errors import counted
from hgviz.panes.blocks import Blocks, Box, ByScreen, Controls, Figure, Screen, words
from hgviz.panes.browser import THEME
from hgviz.panes.choices import pager
from hgviz.views.solved import SolvedScene


def all_hyperedges(solved: SolvedScene) -> Blocks:
    count, said = len(solved.scene.hypergraph.edges), "Click one to select it."
    if solved.sides:
        paying = int(np.count_nonzero(solved.sides.costs))
        said = f"The cut pays for {paying:,} of {counted(count, 'hyperedge')}. {said}"

    def page(numbers: range) -> Blocks:
        return [cards(solved, numbers.start // CARDS + 1)]

    pages = pager("cards", count, CARDS, page, scope=count, place="cards")
    return [
        Box("tight", [Box("row", [words(said), Controls("cards")]), pages]),
        words(
            "Below, each row is a vertex and each column a hyperedge, with a mark for each member. "
            "A hyperedge is split if its column has marks on two sides."
        ),
        solved.memo("matrix", solved.scene.key, partial(matrix, solved)),
    ]


def cards(solved: SolvedScene, page: int = 1) -> ByScreen:
    def drawn(screen: Screen) -> Blocks:
        draw = partial(cards_figure, solved, THEME, page, 2 if screen.is_phone else 6)
        least = 900 if screen.scrolls and not screen.is_phone else 0
        return [Figure("hyperedges", draw, least=least, edges_of=solved)]

    return ByScreen(drawn)


def matrix(solved: SolvedScene) -> Figure:
    return Figure("matrix", partial(matrix_figure, solved, THEME))
