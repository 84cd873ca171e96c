"""The Explore page."""

from html import escape

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from hgviz.scene.history import Workspace
from hgviz.scene.samples import samples
from hgviz.scene.scene import Scene
from hgviz.ui.explore import keeping, opening
from hgviz.ui.explore.own_gadget_tab import own_gadget
from hgviz.ui.explore.table_tab import table
from hgviz.ui.parts import controls, session, tabs
from hgviz.ui.parts import panes as views
from hgviz.ui.parts import say as text
from hgviz.ui.parts.check_tab import check

TABS: dict[str, views.View] = {
    "Gadgets": views.gadgets,
    "Check": check,
    "Own gadget": own_gadget,
    "Steps": tabs.steps,
    "Reduced graph": tabs.reduced_graph,
    "Trade-off": tabs.trade_off,
    "Matrix": tabs.matrix,
    "Table": table,
}


def page() -> None:
    work, above, foot = (
        session.explore(),
        st.sidebar.container(gap="xsmall"),
        st.sidebar.container(),
    )
    # The pictures are sent first, since they are what a user waits for.
    with text.faults():
        _pictures(work, foot)
    with above:
        opening.controls(work)
        controls.function(work)
        controls.accuracy(work)
        controls.terminals(work)


def _pictures(work: Workspace, foot: DeltaGenerator) -> None:
    # Everything above the canvas has a fixed place, or the browser would build the canvas anew.
    top = st.container(gap="xxsmall")
    left, right = st.columns([11, 9], gap="small")
    below = st.container()
    current = views.page_of(work)
    with right:
        views.draw(views.approximation, current)
    with left:
        views.canvas(current)
    with top:
        views.headline(current)
        if note := _note(current.stage.scene):
            st.html(f"<p class='hg-about'>{escape(note)}</p>")
        opening.notices(work)
    with foot:
        keeping.controls(current.stage)
    opened = below.tabs(list(TABS), key="tab", on_change="rerun")
    for tab, view in zip(opened, TABS.values(), strict=True):
        if tab.open:
            with tab:
                views.draw(view, current)


def _note(scene: Scene) -> str:
    """A sample's note may be untrue of an edited copy, and the page then says so."""
    same = (s.hypergraph == scene.hypergraph for s in samples().values() if s.note == scene.note)
    return scene.note if next(same, True) else f"(Before your edits:) {scene.note}"
