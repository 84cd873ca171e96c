"""A guess at a balanced cut, before and after a minimum cut improves it."""

from hgviz.panes.blocks import Blocks, Choice, Drawing, OwnSplit
from hgviz.views.improvement import STATES, improvement
from hgviz.views.sentences import partition_words
from hgviz.views.solved import SolvedScene


def before_and_after(solved: SolvedScene) -> Blocks:
    def shown(state: str) -> Blocks:
        improved = state == STATES[1]
        guess = improvement(solved, improved)
        said = OwnSplit([partition_words(guess)], by_hand=improved)
        return [said, Drawing("improvement", guess.drawing, 380)]

    return [Choice("Side 1", "menu", STATES, STATES[0], shown)]
