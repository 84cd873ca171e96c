"""Explore's scene, kept in the visitor's browser too. web/store.js is the other half.

The server always sends its scene. A browser that meets a new session offers what it holds, and
stores nothing more until that has been taken.
"""

import base64
import json
import secrets
from dataclasses import replace
from typing import Any

import streamlit as st

from hgviz.formats.files import dump, load
from hgviz.model.errors import InputError
from hgviz.model.hypergraph import Hypergraph, fingerprint
from hgviz.scene import link, saved
from hgviz.scene.history import Notice
from hgviz.scene.scene import Scene
from hgviz.ui.parts import session
from hgviz.ui.parts.working import memo
from hgviz.web import web

IN_THIS_TAB = "in-this-tab"  # stands in the address for a scene that is too large for a link


def _heard(name: str) -> dict[str, Any]:
    return dict((st.session_state.get("store") or {}).get(name) or {})


def refusal() -> str:
    """Why the browser holds no copy, if it does not."""
    return str(_heard("failed").get("why", ""))


def receive() -> None:
    """Take what the browser offers to this session, once."""
    state, offer = st.session_state, _heard("offer")
    if "store-session" not in state:
        state["store-session"] = secrets.token_hex(8)
        state["store-linked"] = link.PARAMETER in st.query_params
        state["store-awaited"] = IN_THIS_TAB in st.query_params and not state["store-linked"]
    if offer.get("session") != state["store-session"] or state.get("store-taken"):
        return
    try:
        if "hypergraph" in offer:
            _restore(_scene(offer), state["store-linked"])
        elif state["store-awaited"]:
            raise InputError(
                "That scene was too large for a link, so only the tab that it was made in holds "
                "it, and this one has no copy. Upload its saved file."
            )
    except InputError as error:
        session.explore().notices = [Notice("error", f"{error} Another scene is shown instead.")]
    state["store-taken"], state["store-awaited"] = True, False


def awaited() -> bool:
    """Whether the address says that the browser holds the scene, and it has not come yet."""
    return bool(st.session_state["store-awaited"])


def wait() -> None:
    send()
    st.info("Restoring your scene from this browser…", icon=":material/history:")
    st.button(
        "Go on without it", on_click=st.session_state.update, args=({"store-awaited": False},)
    )


def _scene(offer: dict[str, Any]) -> Scene:
    name = "The copy in this browser"
    found = load(base64.b64decode(offer["hypergraph"]), name, "packed")
    whole = saved.with_settings(found.hypergraph, json.loads(offer["settings"]))
    return saved.stored_scene(replace(found, hypergraph=whole), name) or Scene(found.hypergraph)


def _restore(scene: Scene, linked: bool) -> None:
    history, title = session.explore(scene), scene.title or "the scene"
    if history.scene == scene:
        return
    if linked:
        history.past.append((scene, -1))
        said = f"The link was opened. Undo brings back {title}, which was in this tab before."
        history.notices.append(Notice("info", said))
    else:
        history.open(scene, [Notice("info", f"Restored {title}, which was in this tab before.")])


def _packed(hg: Hypergraph) -> str:
    try:
        return base64.b64encode(dump(hg, "packed")[0]).decode()
    except InputError:  # The browser then says that it has no copy.
        return ""


def send(linkable: bool = False) -> None:
    """The hypergraph goes apart from the rest, so that Streamlit sends it only when it changes."""
    state = st.session_state
    data = {
        "session": state["store-session"],
        "taken": bool(state.get("store-taken")),
        "awaited": awaited(),
        "linked": state["store-linked"],
    }
    component = st.components.v2.component("hgviz_store", js=web("store.js"))
    with st.container(key="unseen-store"):
        if "explore" in state and not awaited():
            scene = session.explore().scene
            whose = fingerprint(hg := scene.hypergraph)
            packed = memo()("packed", whose, lambda: _packed(hg), 1)
            component(key="store-graph", data={"hypergraph": packed, "of": whose})
            settings = json.dumps(saved.settings(scene))
            data |= {"settings": settings, "of": whose, "linkable": linkable}
        quiet = {f"on_{name}_change": lambda: None for name in ("offer", "failed", "connected")}
        component(key="store", data=data, **quiet)  # type: ignore[arg-type]
