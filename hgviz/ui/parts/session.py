"""What a visitor's session holds, and how widgets are synced with it."""

import json
import math
import os
import secrets
from collections.abc import Callable, Iterable
from dataclasses import replace
from pathlib import Path
from typing import Any, cast

import streamlit as st

from hgviz.formats.files import load_path
from hgviz.formats.options import Ambiguity, Reading
from hgviz.formats.reading import Loaded
from hgviz.model.errors import InputError
from hgviz.model.hypergraph import describe
from hgviz.model.splitting import splitting
from hgviz.scene import link
from hgviz.scene.edits import with_a_cut
from hgviz.scene.history import History, Notice
from hgviz.scene.layout import placed
from hgviz.scene.samples import samples
from hgviz.scene.saved import stored_scene
from hgviz.scene.scene import Scene
from hgviz.ui.parts import say
from hgviz.ui.parts.working import memo, shared
from hgviz.ui.server import FILE_VARIABLE, READING_VARIABLE
from hgviz.views.solved import SolvedScene, solve


def explore(kept: Scene | None = None) -> History:
    """Explore's scene and history.

    It starts from the link, the browser's copy, the launch file or the first sample.
    """
    if "explore" not in st.session_state:
        history = History(following(next(iter(samples().values()))))
        try:
            if link.PARAMETER in st.query_params:
                history.open(placed(link.from_link(st.query_params[link.PARAMETER])))
            elif kept:
                history.open(kept)
            elif path := os.environ.get(FILE_VARIABLE):
                how = Reading(**json.loads(os.environ.get(READING_VARIABLE, "{}")))
                name = Path(path).name
                changed = Path(path).stat().st_mtime if Path(path).exists() else 0
                loaded = shared("launch file", (path, changed), lambda: load_path(path, how), 1)
                open_loaded(history, loaded, name, how.call(name))
        except InputError as error:
            history.notices = [Notice("error", f"{error} The first sample is shown instead.")]
        history.past.clear()
        st.session_state["explore"] = history
    return cast(History, st.session_state["explore"])


def following(sample: Scene) -> Scene:
    """With no hyperedge selected, so that the plot follows the costliest until one is picked."""
    return replace(sample, selected=None)


def open_loaded(history: History, loaded: Loaded, name: str, origin: str) -> None:
    """Open what a file held, and say what was read."""
    if scene := stored_scene(loaded, name):
        said, note = f"Opened the saved scene {name}: {describe(scene.hypergraph)}.", ""
    else:
        # A formula may have been written for one hypergraph's totals.
        g = history.scene.g if splitting(history.scene.g).family else Scene.g
        scene, note = with_a_cut(
            Scene(loaded.hypergraph, g, eps=history.scene.eps, title=name, origin=origin)
        )
        said = f"Opened {name}: {loaded.summary.rstrip('.')}."
    warnings = [
        Notice("warning", w.cause if isinstance(w, Ambiguity) else w) for w in loaded.warnings
    ]
    history.open(placed(scene), [Notice("success", said, note), *warnings])


def open_in_explore(scene: Scene) -> None:
    """Go to Explore with this scene. Undo there brings back the one before."""
    said = "Undo, above the canvas, brings back the scene that was here before."
    explore().open(placed(scene), [Notice("info", said)])
    st.switch_page(st.session_state["explore-page"])


def solved_scene(history: History, scene: Scene) -> SolvedScene:
    solved = solve(scene, memo())
    history.followed = solved.scene.selected
    return solved


def synced(
    name: str, value: Any, apply: Callable[[Any], object], among: Iterable[str] | None = None
) -> dict[str, Any]:
    """Arguments that make a widget show `value`, and hand the user's changes to `apply`.

    The widget is reset only when `value` changes, so refused text stays for the user to mend.
    `refusal` then shows why it was refused.

    When something else changed `value`, the widget gets a new key. Under the old one, a message
    already on its way from the browser would bring the old value back, as the user's choice.

    `value` is the widget's default too, for which a menu needs the options that it is `among`. A
    browser that missed the run that set the state would start empty, and report that as a change.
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

    default = {"default" if isinstance(value, list) else "value": value}
    if among is not None:
        default = {"index": None if value is None else list(among).index(value)}
    return {"key": key, "on_change": changed} | default


def reset(name: str) -> None:
    """Have that synced widget show its value again, even if the value has not changed."""
    st.session_state.pop(f"{name}:shown", None)


def _same(shown: Any, value: Any) -> bool:
    """A slider's steps can be off in the last digit."""
    numbers = isinstance(shown, float) and isinstance(value, float)
    return math.isclose(shown, value, rel_tol=1e-11) if numbers else bool(shown == value)


def refusal(key: str) -> None:
    if message := st.session_state.get(f"{key}:refused"):
        say.error(message)


def refused(name: str, value: Any) -> bool:
    """Whether the widget synced with `value` now holds something else, which was refused."""
    state = st.session_state
    on_page = state.get(f"{name}:key", name) in state and state.get(f"{name}:shown") == value
    return bool(on_page and state.get(f"{name}:refused"))
