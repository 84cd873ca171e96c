"""The Explore page."""

from collections.abc import Callable
from functools import partial
from html import escape

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from hgviz.lessons.loader import lesson_files
from hgviz.model.errors import InputError
from hgviz.panes import cut
from hgviz.panes.approximation import approximation
from hgviz.panes.browser import flag
from hgviz.panes.margins import asked_vertex, explanation
from hgviz.panes.registry import PANES
from hgviz.scene.history import History
from hgviz.scene.layout import fits
from hgviz.scene.samples import samples
from hgviz.scene.scene import Scene
from hgviz.ui.explore import keeping, opening
from hgviz.ui.explore.own_gadget_tab import own_gadget
from hgviz.ui.explore.table_tab import table
from hgviz.ui.parts import browser_copy, canvas, chart, controls, frames, render, say, session
from hgviz.ui.parts.page import Page, page_of
from hgviz.views.groups import agreement, sliver_words


def _tabs() -> dict[str, Callable[[Page], None]]:
    """The registry's panes, and the two tabs that edit the scene.

    They come in pairs: what replaced the hyperedges, is it right, why these lines, what is solved.
    """
    tabs: dict[str, Callable[[Page], None]] = {}
    for pane in PANES.values():
        if pane.tab:
            tabs[pane.tab] = partial(render.draw, pane=pane.blocks)
        if pane.tab == "Check":
            tabs["Own gadget"] = own_gadget
    return tabs | {"Table": table}


TABS = _tabs()


def page() -> None:
    if browser_copy.awaited():
        return browser_copy.wait()
    history = session.explore()
    opening.receive(history)
    canvas.receive(history)
    address = keeping.keep(history.scene)  # before any long work, which a restart could cut short
    above, foot = st.sidebar.container(gap="xsmall"), st.sidebar.container()
    chart.present_button()
    # Everything above the canvas has a fixed place, or the browser would build the canvas anew.
    _introduction()
    top, bar = controls.top_row()
    current = None
    # The pictures are sent first, since they are what a user waits for.
    with say.faults():
        current = _pictures(history, top)
    if not current and history.past:  # The canvas, with its own Undo, may be missing.
        st.button("Undo the last change", on_click=history.undo)
    basis = frames.basis_of(current) if current else ""
    with above:
        opening.controls(history)
        controls.g_and_eps(history, bar, basis)
        controls.kind_and_balance(history)
        controls.terminals(history)
        controls.vertex_label(history)
    with foot:
        keeping.controls(history.scene, address, current.solved if current else None)
    if current:
        with say.faults("slow"):
            for draw in current.slow_parts:
                draw()
        with say.faults("frames"):
            frames.send(current, basis)


def _introduction() -> None:
    with st.container(
        key="introduction", horizontal=True, vertical_alignment="center", gap="xsmall"
    ):
        st.markdown("See how a hypergraph cut becomes a graph cut.", width="content")
        first = {"lesson": next(iter(lesson_files())), "step": "1"}
        st.page_link(
            st.session_state["learn-page"], label="Start with lesson 1 →", query_params=first
        )


def _pictures(history: History, top: DeltaGenerator) -> Page:
    left, right = st.container(key="pictures").columns([11, 9], gap="small")
    below = st.container()
    headline, notes = top.container(gap="xxsmall"), top.container(gap="xxsmall")
    with notes:  # What was read is said at once, since its cut may take a while.
        opening.notices(history)
        keeping.warn_of_loss()
        if st.session_state.get("epoch-on-show") != history.epoch:
            st.container(key="unseen-new-scene").html(flag("new-scene"))
    current = page_of(history)
    st.session_state["epoch-on-show"] = history.epoch
    current.guides = True
    with right:
        asked = asked_vertex(current.solved) is not None
        render.draw(current, explanation if asked else approximation)
    with left, st.container(gap=None, key="titled-canvas"):
        render.draw(current, cut.titled_canvas)
    with headline:
        render.draw(current, partial(cut.headline, g_is_refused=controls.g_is_refused(history)))
        found = agreement(current.solved)
        for note in (
            _note(current.solved.scene),
            sliver_words(current.solved),
            found and found.words,
        ):
            if note:
                st.html(f"<p class='hg-about'>{escape(note)}</p>")
    tabs = {
        name: show for name, show in TABS.items() if name != "Sides" or _has_groups(history.scene)
    }
    # An empty canvas says what to do. Under a full one, a tab must say why it is blank.
    current.guides = not history.scene.hypergraph.edges
    opened = below.tabs(list(tabs), key="tab", on_change="rerun")
    for tab, show in zip(opened, tabs.values(), strict=True):
        if tab.open:
            with tab:
                try:
                    show(current)
                except InputError as reason:
                    render.refuse(current, reason)
    return current


def _has_groups(scene: Scene) -> bool:
    """A small cut between terminals is all there on the canvas, and needs no list of its sides."""
    return scene.is_partition or bool(scene.label) or not fits(scene.hypergraph)


def _note(scene: Scene) -> str:
    """A sample's note may be untrue of an edited copy, and the page then says so."""
    sample = next((s for s in samples().values() if s.note == scene.note), scene)
    if sample.hypergraph != scene.hypergraph or sample.terminals != scene.terminals:
        return f"Before your edits: {scene.note}"
    if sample.balanced != scene.balanced:
        return f"With the sample's own kind of cut: {scene.note}"
    return scene.note if sample.g == scene.g else f"With g = {sample.g}: {scene.note}"
