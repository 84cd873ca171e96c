"""The two places where a user selects a hyperedge: its picture, and the menu above the plot."""

from contextlib import suppress

import streamlit as st

from hgviz.figures.whole import overview_figure
from hgviz.model.errors import InputError
from hgviz.model.ids import Id
from hgviz.model.labels import labels
from hgviz.panes.blocks import Canvas
from hgviz.panes.browser import THEME
from hgviz.panes.sides import summary
from hgviz.scene.layout import fits
from hgviz.ui.parts import canvas, chart
from hgviz.ui.parts.page import Page
from hgviz.ui.parts.session import reset, synced
from hgviz.views.overview import find, is_mapped, main_edge

_LISTED_EDGES = 500
_SCALES = ("Overview", "Neighbourhood")


def hypergraph(page: Page, block: Canvas) -> None:
    """The canvas, or for a large hypergraph a map that leads to it."""
    history, hg = page.history, page.solved.scene.hypergraph
    if fits(hg):
        page.names.add("canvas")
        return canvas.show(history, block, page.receipt)
    key = f"scale-{history.epoch}"

    def visit(v: int) -> None:
        with suppress(InputError):  # A vertex in no hyperedge has no neighbourhood.
            history.select(main_edge(hg, v), hg.vertices[v])

    # Whatever finds a vertex leads to it.
    if st.session_state.get("last-found") != (found := history.scene.found):
        st.session_state["last-found"] = found
        if found is not None:
            st.session_state[key] = _SCALES[1]
    with st.container(gap="xxsmall", key="large"):
        with st.container(horizontal=True, vertical_alignment="center"):
            scale = st.segmented_control(
                "Scale",
                _SCALES,
                default=st.session_state.get(key, _SCALES[0]),
                required=True,
                key=key,
                label_visibility="collapsed",
            )
            if scale == _SCALES[0]:
                st.caption("Click a vertex to see it close up.")
        if scale == _SCALES[1]:
            return canvas.show(history, block, page.receipt)
        slot = st.empty()

    def overview() -> None:
        whose = page.solved.scene.key, history.epoch, page.solved.scene.found
        drawn = page.solved.memo("overview", whose, lambda: overview_figure(page.solved, THEME))
        with slot:
            chart.show(drawn, "overview", visit, above=66 if block.asks else 38)

    if is_mapped(page.solved) or not block.asks:
        return overview()
    with slot.container(key="before-the-map"):
        for shown in summary(page.solved) if page.solved.sides else []:
            st.html(shown.html)
        st.caption("The map of all the vertices is being drawn…")
    page.slow_parts.append(overview)


def edge_menu(page: Page, selected: Id) -> None:
    history, hg = page.history, page.solved.scene.hypergraph
    if len(hg.edges) == 1:
        st.container(key="plot-title").markdown("**The cost g of splitting the hyperedge**")
        return
    st.markdown("**The cost g of splitting**", width="content")
    if len(hg.edges) <= _LISTED_EDGES and fits(hg):
        names = labels(hg.edges, hg.extras.edges)
        ids = {name: edge for edge, name in names.items()}
        pick = synced(
            "selected", names[selected], lambda name: history.select(ids.get(name, selected)), ids
        )
        st.selectbox("Hyperedge", ids, label_visibility="collapsed", **pick)
        return
    shown = labels([selected], hg.extras.edges)[selected]

    def look_for(typed: str) -> None:
        history.select(*find(history.scene, typed.strip()))
        reset("find")  # The box is the plot's title, so it must not go on showing a vertex.

    search = synced("find", shown, look_for)
    st.text_input(
        "Find a hyperedge or a vertex by name",
        label_visibility="collapsed",
        placeholder="Find by name",
        icon=":material/search:",
        **search,
    )
