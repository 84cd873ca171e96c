"""The slider for ε, and the frames that let the page follow it without the server."""

import threading
import time
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Any

import streamlit as st

from hgviz.model.errors import InputError
from hgviz.model.ids import Id
from hgviz.panes.frames import STEPS, web
from hgviz.scene.edits import weight
from hgviz.scene.history import History
from hgviz.scene.scene import Scene
from hgviz.ui.parts import say
from hgviz.views.memo import Memo
from hgviz.views.solved import SolvedScene, solve

_PATIENCE = 4  # seconds for all frames. The steps that are left go to the server when reached.

# A class looks at the same few scenes, so all visitors share the frames.
shared, _making = Memo(size=12), threading.Lock()

Parts = Mapping[str, Callable[[SolvedScene], Mapping[str, Any]]]  # each part's data, by its name


def _message() -> dict[str, Any]:
    return dict((st.session_state.get("tolerance") or {}).get("moved") or {})


def slider(history: History, basis: str = "") -> None:
    """`basis` stands for all that the frames depend on. Without one there are none."""
    state = st.session_state

    def moved() -> None:
        if "eps" in (message := _message()):
            try:
                eps = weight(message["eps"], "ε", or_zero=True)
                history.slide(eps, f"{message['client']} {message['gesture']}")
                state["eps-refused"] = None
            except InputError as error:
                state["eps-refused"] = history.scene, str(error)

    whose, why = state.get("eps-refused") or (None, "")
    message, scene = _message(), history.scene
    data = {
        "eps": scene.eps,
        "steps": STEPS,
        "basis": basis,
        "scene": str(hash(replace(scene, eps=0).key)),
        "refused": whose is scene,
        "confirmed": f"{message.get('client')} {message.get('number')}",
    }
    script = web("held.js", "tolerance.js")
    component = st.components.v2.component("hgviz_tolerance", js=script, isolate_styles=False)
    component(key="tolerance", data=data, on_moved_change=moved)
    if whose is scene:
        say.error(why)


def send_frames(scene: Scene, shown: Id | None, parts: Parts, basis: str) -> None:
    """Once, when the slider has asked. It comes last, since the page does not wait for it."""
    message, frames, state = _message(), None, st.session_state
    asked = message.get("client"), message.get("number")
    if basis and message and message.get("has") != basis and state.get("frames-for") != asked:
        made: dict[float, Any] = shared("frames", basis, dict)
        start, memo = time.monotonic(), Memo()
        for eps in sorted(set(STEPS) - made.keys(), key=lambda eps: abs(eps - scene.eps)):
            # Reading the state lets Streamlit stop a run that a newer one has replaced.
            if "tolerance" in state and time.monotonic() - start < _PATIENCE:
                with _making:
                    if eps not in made:
                        made[eps] = _frame(solve(replace(scene, eps=eps), memo), shown, parts)
        frames, state["frames-for"] = [made.get(eps) for eps in STEPS], asked
    component = st.components.v2.component("hgviz_frames", js=web("held.js", "frames.js"))
    component(key="frames", data={"basis": basis, "frames": frames})


def _frame(solved: SolvedScene, shown: Id | None, parts: Parts) -> dict[str, Any] | None:
    """None leaves this ε to the server: it has an error, or another hyperedge to show."""
    with suppress(InputError):
        if solved.scene.selected == shown:
            return {name: make(solved) for name, make in parts.items()}
    return None
