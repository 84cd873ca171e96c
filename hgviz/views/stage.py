"""A scene made ready to draw: solved, laid out, and with a hyperedge in focus."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from hgviz.cuts.terminals import far_apart
from hgviz.model.errors import InputError, quote
from hgviz.model.hypergraph import Id
from hgviz.model.splitting import G
from hgviz.scene import layout
from hgviz.scene.scene import Scene
from hgviz.views.drawing import fits, geometry, picture
from hgviz.views.selected import Focus, default_edge, focus
from hgviz.views.solved import Memo, Question, Study, Tell, next_step, study


@dataclass(frozen=True, eq=False)
class Stage:
    scene: Scene
    study: Study
    selected: Id | None
    shapes: Memo

    @classmethod
    def of(
        cls,
        scene: Scene,
        results: Memo | None = None,
        shapes: Memo | None = None,
        tell: Tell = lambda doing: None,
        g: G | None = None,
    ) -> "Stage":
        """`g` replaces the scene's own, which cannot be a callable."""
        g = scene.splitting if g is None else g
        question = Question(
            scene.hypergraph, g, scene.sources, scene.sinks, scene.eps, scene.method
        )
        found = study(question, results, tell)
        selected = default_edge(found) if scene.selected is None else scene.selected
        return cls(scene, found, selected, shapes or Memo(8))

    @property
    def focus(self) -> Focus:
        """Raises InputError, which says what to do next, when there are no gadgets to show."""
        if self.selected is None:
            raise InputError(f"{next_step(self.study.question)}.")
        key = "focus", self.study.question.key, self.selected
        return self.shapes(key, lambda: focus(self.study, self.selected))  # type: ignore[arg-type]

    @cached_property
    def picture(self) -> dict[str, Any]:
        shape = geometry(self.scene.hypergraph, self.scene.positions, self.selected, self.shapes)
        return picture(self.study, shape, self.selected)


def placed(scene: Scene) -> Scene:
    """With a position for every vertex, so that later edits move none of them."""
    hg = scene.hypergraph
    return replace(scene, positions=layout.completed(hg, scene.positions)) if fits(hg) else scene


def with_terminals(scene: Scene) -> tuple[Scene, str]:
    """For a hypergraph that comes without terminals: the scene with two, and a note to say so."""
    if not (ends := far_apart(scene.hypergraph)):
        return scene, ""
    note = (
        f"It names no terminals, so two far-apart vertices of its largest connected part were "
        f"chosen: the source {quote(ends[0])} and the sink {quote(ends[1])}. "
        "With one of each, the cut often just isolates one: add more."
    )
    return replace(scene, sources=ends[:1], sinks=ends[1:]), note
