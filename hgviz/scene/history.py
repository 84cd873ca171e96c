"""The scene that is being edited, with the steps to undo and redo."""

import itertools
import secrets
import threading
from collections import deque
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

from hgviz.model.errors import InputError
from hgviz.model.hypergraph import edge_index
from hgviz.model.ids import Id
from hgviz.scene import edits
from hgviz.scene.layout import fits
from hgviz.scene.scene import Point, Scene

_UNDO_STEPS = 1000  # Both limits bound the memory that one visitor can take.
_UNDO_PINS = 20_000_000  # held by all the steps together
_EDITS: dict[str, Callable[..., Scene]] = {
    edit.__name__: edit
    for edit in (
        *(edits.add_vertex, edits.add_edge, edits.members, edits.move, edits.role, edits.erase),
        *(edits.rename_vertex, edits.rename_edge, edits.gamma, edits.kappa),
    )
}
_ID_FIELDS = {"key", "edge", "vertex", "edges", "vertices", "add", "remove"}


@dataclass(frozen=True)
class Notice:
    kind: str  # the function in ui/parts/say.py that shows it
    text: str
    about_the_cut: str = ""  # It follows the text for as long as the kind of cut is unchanged.


class History:
    def __init__(self, scene: Scene) -> None:
        self.scene = scene
        self.followed: Id | None = None  # the hyperedge on show while none is selected
        self.drawn: dict[Id, Point] = {}  # where the vertices are on the canvas
        self._last_drag: tuple[str, Scene] | None = None  # the last drag, and where it led
        self.frame = 0  # The canvas fits its view again whenever this changes.
        self.epoch = secrets.token_hex(4)
        self.client, self.confirmed = "", 0  # the last canvas edit that was carried out
        self.refused = ""  # why it was not, if so
        self.notices: list[Notice] = []
        self.past: deque[tuple[Scene, int]] = deque(maxlen=_UNDO_STEPS)
        self.future: list[tuple[Scene, int]] = []
        self.serial = itertools.count(1)
        # Streamlit starts a rerun without waiting for the last one to stop.
        self.lock = threading.RLock()

    def commit(self, scene: Scene, refit: bool = False) -> None:
        """Make this the scene, as one step to undo."""
        with self.lock:
            self.refused = ""
            if scene == self.scene:  # Asking about a vertex is no step to undo.
                if scene.asked != self.scene.asked:
                    self.scene = replace(self.scene, asked=scene.asked)
                return
            if not refit and scene.is_partition and self._would_change_sides(scene):
                scene = self._with_drawn_positions(scene)
            if not refit and scene.selected is None and self._only_costs_change(scene):
                scene = replace(scene, selected=self.followed)
            if (scene.terminals, scene.balanced) != (self.scene.terminals, self.scene.balanced):
                self.notices = [replace(notice, about_the_cut="") for notice in self.notices]
            self.past.append((self.scene, self.frame))
            self.future.clear()
            self.scene, self.frame = scene, next(self.serial) if refit else self.frame
            pin_counts = {id(s.hypergraph): len(s.hypergraph.pins.gamma) for s, _ in self.past}
            while len(self.past) > 1 and sum(pin_counts.values()) > _UNDO_PINS:
                pin_counts.pop(id(self.past.popleft()[0].hypergraph), None)

    def _only_costs_change(self, scene: Scene) -> bool:
        """Then the hyperedge on show must stay, or the user would compare two different ones."""
        now = self.scene
        costs = (scene.g, scene.own_g, scene.eps, scene.method)
        changed = costs != (now.g, now.own_g, now.eps, now.method)
        same = scene.hypergraph is now.hypergraph and self.followed in now.hypergraph.edges
        return changed and same

    def _would_change_sides(self, scene: Scene) -> bool:
        now = self.scene
        same_vertices = scene.hypergraph.vertices == now.hypergraph.vertices
        return same_vertices and scene.key.costs != now.key.costs

    def _with_drawn_positions(self, scene: Scene) -> Scene:
        """A scene without positions is laid out by its sides. These keep its picture still."""
        if scene.positions or not fits(scene.hypergraph):
            return scene
        there = set(scene.hypergraph.vertices)
        return replace(scene, positions={v: at for v, at in self.drawn.items() if v in there})

    def change(self, **fields: Any) -> None:
        with self.lock:
            self.commit(replace(self.scene, **fields))

    def drag(self, scene: Scene, gesture: str) -> None:
        """Like `commit`, but all the moves of one drag are one step to undo."""
        with self.lock:
            before = self.scene
            if self._last_drag and self._last_drag[0] == gesture and self._last_drag[1] is before:
                self.scene = scene
            else:
                self.commit(scene)
            self._last_drag = (gesture, self.scene) if self.scene is not before else None

    def slide(self, eps: float, gesture: str) -> None:
        with self.lock:
            self.drag(replace(self.scene, eps=eps), gesture)

    def open(self, scene: Scene, notices: list[Notice] | None = None) -> None:
        with self.lock:
            self.commit(scene, refit=True)
            self.epoch, self.notices = secrets.token_hex(4), notices or []

    def select(self, edge: Id, found: Id | None = None) -> None:
        """Looking at another hyperedge is not a step to undo."""
        with self.lock:
            edge_index(self.scene.hypergraph, edge)
            self.scene = replace(self.scene, selected=edge, found=found, asked=None)

    def ask(self, vertex: Id | None = None) -> None:
        """Have the page explain a vertex's side, or stop doing so."""
        self.change(asked=vertex)

    def stop_following(self) -> None:
        """Stop following the cut, which would take away the hyperedge that is being worked on."""
        with self.lock:
            if self.scene.selected is None and self.followed in self.scene.hypergraph.edges:
                self.scene = replace(self.scene, selected=self.followed)

    def undo(self) -> None:
        self._step(self.past, self.future)

    def redo(self) -> None:
        self._step(self.future, self.past)

    def _step(self, take: Any, keep: Any) -> None:
        if take:
            keep.append((self.scene, self.frame))
            if take[-1][1] != self.frame:
                self.notices = []  # They spoke of the hypergraph that is going.
            self.scene, self.frame = take.pop()

    def tidy(self) -> None:
        self.commit(edits.tidy(self.scene), refit=True)

    def receive(self, message: dict[str, Any] | None) -> None:
        """Carry out the canvas's edits that are new. See web/board.js for the message."""
        with self.lock:
            if not message or message["epoch"] != self.epoch:
                return
            if message["client"] != self.client:
                self.client, self.confirmed = message["client"], 0
            for edit in message["edits"]:
                if edit["revision"] > self.confirmed:
                    self.confirmed, self.refused = edit["revision"], ""
                    try:
                        self._carry_out(edit)
                    except InputError as error:
                        self.refused = str(error)

    def _carry_out(self, edit: dict[str, Any]) -> None:
        details = {name: _ids(x) if name in _ID_FIELDS else x for name, x in edit.items()}
        kind, _ = details.pop("do"), details.pop("revision")
        if kind in ("undo", "redo", "tidy", "select", "ask"):
            getattr(self, kind)(**details)
        else:
            if kind in ("gamma", "kappa") or not fits(self.scene.hypergraph):
                self.stop_following()
            self.scene = self._with_drawn_positions(self.scene)  # Nothing may jump now.
            self.commit(_EDITS[kind](self.scene, **details))


def to_key(name: Id) -> str:
    """An id for the browser, which would round a large integer."""
    return f"{'s' if isinstance(name, str) else 'i'}{name}"


def _ids(keys: Any) -> Any:
    if isinstance(keys, list):
        return [_ids(key) for key in keys]
    return keys[1:] if keys[0] == "s" else int(keys[1:])
