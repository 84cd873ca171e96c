"""The drawing canvas. Gestures are in web/, rules in edits.py, and geometry in hgviz.figures."""

import re
from collections.abc import Iterable
from typing import Any

import streamlit as st

from hgviz.model.hypergraph import Id, fingerprint
from hgviz.scene.history import Workspace, to_key
from hgviz.ui.parts.chart import web
from hgviz.views import palette
from hgviz.views.stage import Stage

_SCRIPTS = ("download.js", "svg.js", "preview.js", "draw.js", "tools.js", "gestures.js", "board.js")


def receive(work: Workspace) -> dict[str, Any]:
    """Carry out the canvas's edits. Call it before anything reads the scene."""
    work.receive((st.session_state.get("canvas") or {}).get("edits"))
    return {
        "epoch": work.epoch,
        "serial": next(work.serial),
        "client": work.client,
        "confirmed": work.confirmed,
    }


def show(work: Workspace, stage: Stage, receipt: dict[str, Any]) -> None:
    hg, picture = stage.scene.hypergraph, stage.picture

    def keyed(item: dict[str, Any], field: str, name: str) -> dict[str, Any]:
        return {k: x for k, x in item.items() if k != field} | {name: to_key(item[field])}

    def numbered() -> dict[str, int]:
        return {"v": _highest("v", hg.vertices), "e": _highest("e", hg.edges)}

    data = picture | receipt
    data["vertices"] = [keyed(vertex, "id", "key") for vertex in picture["vertices"]]
    data["edges"] = [
        keyed(edge, "id", "key")
        | {"spokes": [keyed(s, "vertex", "vertex") for s in edge["spokes"]]}
        for edge in picture["edges"]
    ]
    data |= {
        "frame": f"{work.epoch} {work.frame} {stage.selected if picture['note'] else ''}",
        "canUndo": bool(work.past),
        "canRedo": bool(work.future),
        "refused": work.refused,
        "numbered": work.shapes(("numbered", fingerprint(hg)), numbered),
        "edgeCount": len(hg.edges),
        "colours": palette.SERIES,
        "sides": dict(zip(palette.SIDE_NAMES, palette.SIDES, strict=True)),
    }
    component = st.components.v2.component(
        "hgviz_canvas", js=web(*_SCRIPTS), css=web("board.css"), isolate_styles=False
    )
    component(key="canvas", data=data, on_edits_change=lambda: None)


def _highest(letter: str, ids: Iterable[Id]) -> int:
    pattern = re.compile(rf"{letter}([0-9]{{1,9}})")
    return max(
        (int(found[1]) for name in ids if (found := pattern.fullmatch(str(name)))), default=0
    )
