"""What a lesson's step says about its scene, in the app and in a handout alike."""

from hgviz.lessons.loader import LessonStep
from hgviz.panes.blocks import Blocks
from hgviz.panes.cut import headline
from hgviz.panes.registry import PANES, Pane
from hgviz.views.sentences import state_words
from hgviz.views.solved import SolvedScene


def _panes(step: LessonStep) -> list[Pane]:
    return [PANES[name] for name in step.show if name in PANES]


def _shows(step: LessonStep) -> tuple[bool, bool]:
    """Whether it shows the cut, and whether gadgets. Without `controls`, a step speaks of both."""
    if step.controls is None:
        return True, True
    panes = _panes(step)
    gadgets = step.has("eps") or any(pane.shows_gadgets for pane in panes)
    return any(pane.shows_cut for pane in panes), gadgets


def step_headline(solved: SolvedScene, step: LessonStep, g_is_refused: bool = False) -> Blocks:
    """None beside an exercise or another split than the cut, nor where no cut is in view."""
    cut, gadgets = _shows(step)
    own_split = step.exercise or any(pane.own_split for pane in _panes(step)[:1])
    if g_is_refused or (cut and not own_split):
        return headline(solved, g_is_refused, gadgets)
    return []


def live_words(solved: SolvedScene, step: LessonStep) -> str:
    panes = _panes(step)
    if panes and not any(pane.shows_scene for pane in panes) and not solved.problem:
        return f"The chart is for g = {solved.scene.g} and ε = {solved.scene.eps:g}."
    return state_words(solved, *_shows(step))
