"""One envelope, built from symmetric gadgets and from asymmetric ones."""

from functools import partial

from hgviz.figures import curves
from hgviz.panes.blocks import Blocks, Box, Figure, words
from hgviz.panes.browser import THEME
from hgviz.views.sentences import both_kinds
from hgviz.views.solved import SolvedScene


def kinds(solved: SolvedScene) -> Blocks:
    shown: Blocks = []
    for number, (built, said) in enumerate(both_kinds(solved.selected), 1):
        pile = partial(curves.approximation, built, THEME, stacked=True, height=270)
        shown.append(Box("flush", [words(said), Figure(f"kind-{number}", pile)]))
    return shown
