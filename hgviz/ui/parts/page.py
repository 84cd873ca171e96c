"""One run of a page: the scene that it shows, and what has been drawn so far."""

from collections.abc import Callable, Collection
from dataclasses import dataclass, field, replace
from functools import cached_property
from hashlib import sha256
from typing import Any

from hgviz.lessons.progress import Trial
from hgviz.panes.blocks import Blocks, ChoiceKey
from hgviz.scene.history import History
from hgviz.ui.parts import canvas
from hgviz.ui.parts.session import solved_scene
from hgviz.views.solved import SolvedScene

_SHARED_PINS = 1000  # Larger scenes are seldom the same for two visitors, and take much memory.


@dataclass
class Page:
    history: History
    solved: SolvedScene
    receipt: dict[str, Any]
    said: set[str] = field(default_factory=set)
    split: list[str] = field(default_factory=list)  # about a split that is not the scene's cut
    by_hand: bool = False  # whether the user has changed that split
    panes: list[Callable[[SolvedScene], Blocks]] = field(default_factory=list)
    names: set[str] = field(default_factory=set)  # of the blocks that the browser can replace
    controls: set[ChoiceKey] = field(default_factory=set)
    chosen: dict[ChoiceKey, Any] = field(default_factory=dict)  # all but the defaults
    hidden: Collection[str] = ()  # the optional controls that a lesson's step leaves out
    slow_parts: list[Callable[[], object]] = field(default_factory=list)  # to be drawn last
    guides: bool = False  # whether the headline or the canvas says what to draw next
    trial: Trial = field(default_factory=Trial)  # the exercise on this page

    @cached_property
    def subject(self) -> str:
        """The same for all visitors with this scene, whatever their ε. Empty for a large one."""
        scene = replace(self.solved.scene, eps=0)
        if len(scene.hypergraph.pins.gamma) > _SHARED_PINS:
            return ""
        return sha256(ascii((scene.key, scene)).encode()).hexdigest()

    def widget_key(self, choice: ChoiceKey) -> str:
        """Controls start again in a newly opened scene, but for toggles, whose scope is a bool."""
        is_toggle = isinstance(choice[1], bool)
        return f"choice-{hash((choice, None if is_toggle else self.history.epoch))}"


def page_of(history: History) -> Page:
    receipt = canvas.receive(history)
    return Page(history, solved_scene(history, history.scene), receipt)
