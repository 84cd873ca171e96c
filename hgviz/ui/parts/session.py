"""What a visitor's session holds, and how widgets are tied to it."""

import math
import os
import secrets
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Any, cast

import streamlit as st

from hgviz.formats.files import load, read_bytes
from hgviz.model.errors import InputError
from hgviz.model.hypergraph import describe
from hgviz.model.splitting import splitting
from hgviz.scene import link
from hgviz.scene.history import Notice, Workspace
from hgviz.scene.samples import samples
from hgviz.scene.scene import Scene, stored_scene
from hgviz.ui.parts import say as text
from hgviz.ui.server import FILE_VARIABLE
from hgviz.views.solved import Tell
from hgviz.views.stage import Stage, placed, with_terminals


def explore() -> Workspace:
    """Explore's workspace. It starts from the link, the launch file or the first sample."""
    if "explore" not in st.session_state:
        work = Workspace(next(iter(samples().values())))
        try:
            if link.PARAMETER in st.query_params:
                work.open(placed(link.from_link(st.query_params[link.PARAMETER])))
            elif path := os.environ.get(FILE_VARIABLE):
                open_data(work, read_bytes(path), Path(path).name)
        except InputError as error:
            work.notices = [Notice("error", f"{error} The first sample is shown instead.")]
        work.past.clear()
        st.session_state["explore"] = work
    return cast(Workspace, st.session_state["explore"])


def open_data(work: Workspace, data: bytes | str, name: str, format: str | None = None) -> None:
    """Open a file's content, and say what was read."""
    loaded = load(data, name, format)
    if scene := stored_scene(loaded, name):
        said = f"Opened the saved scene {name}: {describe(scene.hypergraph)}."
    else:
        # A formula may have been written for one hypergraph's totals.
        g = work.scene.g if splitting(work.scene.g).family else Scene.g
        scene, note = with_terminals(Scene(loaded.hypergraph, g, eps=work.scene.eps, title=name))
        said = f"Opened {name}: {loaded.summary.rstrip('.')}. {note}"
    warnings = [Notice("warning", warning) for warning in loaded.warnings]
    work.open(placed(scene), [Notice("success", said), *warnings])


def open_in_explore(scene: Scene) -> None:
    """Go to Explore with this scene. Undo there brings back the one before."""
    said = "Undo, above the canvas, brings back the scene that was here before."
    explore().open(placed(scene), [Notice("info", said)])
    st.switch_page(st.session_state["explore-page"])


@contextmanager
def working() -> Iterator[Tell]:
    """Shows what long work is doing, in the page's header where it moves nothing else."""
    slot = st.container(key="working").empty()
    start = time.monotonic()

    def tell(doing: str) -> None:
        if time.monotonic() - start > 0.15:
            slot.caption(f":material/hourglass_top: {doing}…")

    yield tell
    slot.empty()


def stage_of(work: Workspace) -> Stage:
    with working() as tell:
        stage = Stage.of(work.scene, work.results, work.shapes, tell)
    with work.lock:
        # The default follows the cut, and the view should not: so it becomes the selection.
        if work.scene is stage.scene and stage.selected != stage.scene.selected:
            work.scene = replace(work.scene, selected=stage.selected)
    return replace(stage, scene=replace(stage.scene, selected=stage.selected))


def tied(name: str, value: Any, apply: Callable[[Any], object]) -> dict[str, Any]:
    """Arguments that make a widget show `value`, and hand the user's changes to `apply`.

    The widget is reset only when `value` changes, so refused text stays for the user to mend.
    `refusal` then shows why it was refused.

    When something else changed `value`, the widget gets a new key. Under the old one, a message
    already on its way from the browser would bring the old value back, as the user's choice.
    """
    state = st.session_state
    key = state.setdefault(f"{name}:key", name)
    if key not in state or state.get(f"{name}:shown") != value:
        if key in state and not _same(state[key], value):
            key = state[f"{name}:key"] = f"{name}-{secrets.token_hex(4)}"
        if key not in state:
            state[key] = value
        state[f"{name}:shown"], state[f"{name}:refused"] = value, None

    def changed() -> None:
        if key != state[f"{name}:key"]:
            return
        try:
            state[f"{name}:refused"] = None
            apply(state[key])
        except InputError as error:
            state[f"{name}:refused"] = str(error)

    return {"key": key, "on_change": changed}


def _same(shown: Any, value: Any) -> bool:
    """A slider's steps can be off in the last digit."""
    numbers = isinstance(shown, float) and isinstance(value, float)
    return math.isclose(shown, value, rel_tol=1e-11) if numbers else bool(shown == value)


def refusal(key: str) -> None:
    if message := st.session_state.get(f"{key}:refused"):
        text.error(message)
