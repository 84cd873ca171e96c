"""The drawing canvas. Gestures are in web/, rules in hgviz.scene, and geometry in hgviz.views."""

import re
from collections.abc import Callable, Iterable
from typing import Any

import streamlit as st

from hgviz.model.hypergraph import fingerprint
from hgviz.model.ids import Id
from hgviz.panes.blocks import Canvas
from hgviz.panes.browser import picture
from hgviz.scene.history import History, to_key
from hgviz.scene.scene import ROLES
from hgviz.views import palette
from hgviz.web import web


def receive(history: History) -> dict[str, Any]:
    """Carry out the canvas's edits. Call it before anything reads the scene."""
    history.receive((st.session_state.get("canvas") or {}).get("edits"))
    return {
        "epoch": history.epoch,
        "serial": next(history.serial),
        "client": history.client,
        "confirmed": history.confirmed,
    }


def show(history: History, block: Canvas, receipt: dict[str, Any]) -> None:
    solved, drawing = block.solved, block.drawing or block.solved.drawing
    hg, asked, data = solved.scene.hypergraph, solved.scene.asked, picture(drawing) | receipt

    def numbered() -> dict[str, int]:
        return {"v": _highest("v", hg.vertices), "e": _highest("e", hg.edges)}

    centre = "" if drawing["whole"] else (solved.scene.selected, solved.scene.found)
    history.drawn = {vertex["id"]: (vertex["x"], vertex["y"]) for vertex in drawing["vertices"]}
    data |= {
        "frame": f"{history.epoch} {history.frame} {centre}",
        "canUndo": bool(history.past),
        "canRedo": bool(history.future),
        "refused": history.refused,
        "numbered": solved.memo("numbered", fingerprint(hg), numbered),
        "edgeCount": len(hg.edges),
        "colours": palette.HYPEREDGES,
        "roles": ROLES,
        "asks": block.asks and bool(solved.sides),
        "asked": None if asked is None else to_key(asked),
    }
    component = st.components.v2.component("hgviz_canvas", js=web("board.js"), isolate_styles=False)
    component(key="canvas", data=data, on_edits_change=lambda: None)


def still(
    drawing: dict[str, Any], name: str, height: int, clicked: Callable[[int], object] | None
) -> None:
    """A picture that cannot be edited. `clicked` is given a vertex's place in the drawing."""
    shown, key = picture(drawing), f"still-{name}"

    def report() -> None:
        keys = [vertex["key"] for vertex in shown["vertices"]]
        if clicked and (click := st.session_state[key].get("click")) and click["key"] in keys:
            clicked(keys.index(click["key"]))

    component = st.components.v2.component(
        "hgviz_still", js=web("still_component.js"), isolate_styles=False
    )
    data = {"picture": shown, "height": height, "picks": "v" if clicked else ""}
    component(key=key, data=data, on_click_change=report)


def _highest(letter: str, ids: Iterable[Id]) -> int:
    pattern = re.compile(rf"{letter}([0-9]{{1,9}})")
    return max(
        (int(found[1]) for name in ids if (found := pattern.fullmatch(str(name)))), default=0
    )
