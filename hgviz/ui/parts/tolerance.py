"""The slider for ε. frames.py lets the page follow it without the server."""

from dataclasses import replace
from typing import Any

import streamlit as st

from hgviz.model.errors import InputError
from hgviz.panes.browser import STEPS
from hgviz.scene.edits import weight
from hgviz.scene.history import History
from hgviz.scene.scene import Scene
from hgviz.ui.parts import say
from hgviz.web import web


def last_message() -> dict[str, Any]:
    return dict((st.session_state.get("tolerance") or {}).get("moved") or {})


def key_without_eps(scene: Scene) -> str:
    """It stays the same while only the slider moves."""
    return str(hash(replace(scene, eps=0).key))


def slider(history: History, basis: str = "") -> None:
    """`basis` stands for all that the frames depend on. Without one there are none."""
    state = st.session_state

    def moved() -> None:
        if "eps" in (message := last_message()):
            try:
                eps = weight(message["eps"], "ε", or_zero=True)
                history.slide(eps, f"{message['client']} {message['gesture']}")
                state["eps-refused"] = None
            except InputError as error:
                state["eps-refused"] = history.scene, str(error)

    whose, why = state.get("eps-refused") or (None, "")
    message, scene = last_message(), history.scene
    data = {
        "eps": scene.eps,
        "steps": STEPS,
        "basis": basis,
        "scene": key_without_eps(scene),
        "refused": whose is scene,
        "confirmed": f"{message.get('client')} {message.get('number')}",
    }
    script = web("tolerance.js")
    component = st.components.v2.component("hgviz_tolerance", js=script, isolate_styles=False)
    component(key="tolerance", data=data, on_moved_change=moved)
    if whose is scene:
        say.error(why)
