"""The Explore page."""

from html import escape

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from hgviz.scene.history import History
from hgviz.scene.samples import samples
from hgviz.scene.scene import Scene
from hgviz.ui.explore import keeping, opening
from hgviz.ui.explore.own_gadget_tab import own_gadget
from hgviz.ui.explore.table_tab import table
from hgviz.ui.parts import browser_copy, canvas, chart, controls, panes, say, session, tabs
from hgviz.ui.parts.check_tab import check
from hgviz.ui.parts.tolerance import send_frames

# In pairs: what replaced the hyperedges, is it right, why these lines, and what is solved.
TABS: dict[str, panes.View] = {
    "Gadgets": panes.gadgets,
    "All hyperedges": tabs.all_hyperedges,
    "Check": check,
    "Own gadget": own_gadget,
    "Steps": tabs.steps,
    "Trade-off": tabs.trade_off,
    "Reduced graph": tabs.reduced_graph,
    "Table": table,
}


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
    top, bar = controls.top_row()
    current = None
    # The pictures are sent first, since they are what a user waits for.
    with say.faults():
        current = _pictures(history, top)
    if not current and history.past:  # The canvas, with its own Undo, may be missing.
        st.button("Undo the last change", on_click=history.undo)
    basis = current.basis if current else ""
    with above:
        opening.controls(history)
        controls.g_and_eps(history, bar, basis)
        controls.kind_of_cut(history)
        controls.terminals(history)
    with foot:
        keeping.controls(history.scene, address, current.solved if current else None)
    if current:
        with say.faults("frames"):
            send_frames(current.scene, current.solved.scene.selected, current.framed, basis)


def _pictures(history: History, top: DeltaGenerator) -> panes.Page:
    left, right = st.columns([11, 9], gap="small")
    below = st.container()
    current = panes.page_of(history)
    with right:
        panes.draw(panes.approximation, current)
    with left:
        panes.canvas(current)
    with top:
        panes.headline(current)
        if note := _note(current.solved.scene):
            st.html(f"<p class='hg-about'>{escape(note)}</p>")
        opening.notices(history)
        keeping.warn_of_loss()
    opened = below.tabs(list(TABS), key="tab", on_change="rerun")
    for tab, view in zip(opened, TABS.values(), strict=True):
        if tab.open:
            with tab:
                panes.draw(view, current)
    return current


def _note(scene: Scene) -> str:
    """A sample's note may be untrue of an edited copy, and the page then says so."""
    sample = next((s for s in samples().values() if s.note == scene.note), scene)
    if sample.hypergraph != scene.hypergraph or sample.terminals != scene.terminals:
        return f"(Before your edits:) {scene.note}"
    if sample.balanced != scene.balanced:
        return f"(With its own kind of cut:) {scene.note}"
    return scene.note if sample.g == scene.g else f"(With g = {sample.g}:) {scene.note}"
