"""Frames: the page for each step of ε, sent ahead so that it follows the slider at once.

They are the branches of the choice of ε, with every other choice as the visitor has made it.
"""

import threading
import time
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Any

import streamlit as st

from hgviz.model.errors import InputError
from hgviz.panes.blocks import Blocks, Canvas, Choice, Figure, Markup
from hgviz.panes.browser import STEPS, picture
from hgviz.panes.choices import Follower, tolerance, unboxed
from hgviz.ui.parts import chart, render
from hgviz.ui.parts.controls import g_is_refused
from hgviz.ui.parts.page import Page
from hgviz.ui.parts.tolerance import last_message
from hgviz.ui.parts.working import shared
from hgviz.views.memo import Memo
from hgviz.views.solved import solve
from hgviz.web import web

_PATIENCE = 4  # seconds for all frames. The steps that are left go to the server when reached.
# Explore's first screen
_PARTS = {"headline", "canvas", "approximation", "summary", "gadgets", "promise"}
_making = threading.Lock()


def basis_of(page: Page) -> str:
    """Stands for all that frames depend on. Empty unless they can replace the whole page."""
    if not page.subject or page.names != _PARTS:
        return ""
    return str(hash((page.subject, ascii(page.chosen), chart.screen(), g_is_refused(page.history))))


def send(page: Page, basis: str) -> None:
    """Once, when the slider has asked. It comes last, since the page does not wait for it."""
    message, frames, state = last_message(), None, st.session_state
    asked = message.get("client"), message.get("number")
    if basis and message and message.get("has") != basis and state.get("frames-for") != asked:
        made: dict[float, Any] = shared("frames", basis, dict)
        start, choice = time.monotonic(), _choice_of_eps(page)
        for eps in sorted(set(STEPS) - made.keys(), key=lambda eps: abs(eps - choice.default)):
            # Reading the state lets Streamlit stop a run that a newer one has replaced.
            if "tolerance" in state and time.monotonic() - start < _PATIENCE:
                with _making:
                    if eps not in made:
                        made[eps] = _frame(page, choice.shows(eps))
        frames, state["frames-for"] = [made.get(eps) for eps in STEPS], asked
    component = st.components.v2.component("hgviz_frames", js=web("frames.js"))
    component(key="frames", data={"basis": basis, "frames": frames})


def _choice_of_eps(page: Page) -> Choice:
    memo = Memo()

    def at(eps: float) -> Blocks:
        solved = solve(replace(page.solved.scene, eps=eps), memo)
        return [block for pane in page.panes for block in pane(solved)]

    return tolerance(STEPS, page.solved.scene.eps, at)


def _frame(page: Page, blocks: Blocks) -> Mapping[str, Any] | None:
    """None leaves this ε to the server: it has an error, or no gadgets to draw."""
    follower = Follower(lambda c: page.chosen.get(c.key, c.default), render.screen())
    parts: dict[str, Any] = {}
    with suppress(InputError):
        for block in unboxed(follower.follow(blocks)):
            match block:
                case Markup(html, name) if name:
                    parts[name] = {"html": html}
                case Figure(name):
                    parts[name] = render.data_of(block)
                case Canvas(solved):
                    parts["canvas"] = picture(solved.drawing)
    return parts if parts.keys() == _PARTS else None
