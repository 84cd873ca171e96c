"""Figures on the page, each with buttons that save it and enlarge it."""

import secrets
from collections.abc import Callable
from dataclasses import astuple
from pathlib import Path
from typing import Any

import plotly
import plotly.graph_objects as go
import streamlit as st

from hgviz.model.errors import MAX_FILE_BYTES
from hgviz.panes.blocks import Figure
from hgviz.views.palette import LIGHT
from hgviz.web import web

_PLOT_WIDTH = 640  # in pixels, of a saved figure that has no width of its own
# Fetches plotly.js while the page is being built. A component would only start once it has been.
_PRELOAD = """<hr><script>document.head.append(Object.assign(document.createElement("link"),
    {{ rel: "preload", as: "script", href: "{address}" }}))</script>"""


def show(
    figure: go.Figure | dict[str, Any],
    name: str,
    clicked: Callable[[int], object] | None = None,
    above: int | None = None,
    least: int = 0,
    reshaped: Callable[[dict[str, Any]], object] | None = None,
) -> None:
    """Draw a figure made with THEME, or its `Figure.data`. `name` is unique on the page.

    `clicked` is given the `customdata` of a point that the user clicks. Where the figure has less
    than `least` pixels, it scrolls. `reshaped` is given each message of web/shape.js.
    """
    data = (figure if isinstance(figure, dict) else Figure(name, lambda: figure, above).data()) | {
        "name": name,
        "least": least,
        "print": astuple(LIGHT),
        "clicks": bool(clicked),
        "library": _plotly_address(),
    }
    script = web("chart.js")
    component = st.components.v2.component("hgviz_chart", js=script, isolate_styles=False)
    key = f"figure-{name}"

    def report() -> None:
        if clicked and (point := st.session_state[key].get("click")):
            clicked(point["number"])

    def message() -> dict[str, Any]:
        return dict((st.session_state.get(key) or {}).get("shape") or {})

    def reshape() -> None:
        if reshaped and message():
            reshaped(message())

    data["confirmed"] = message().get("id")
    component(key=key, data=data, on_click_change=report, on_shape_change=reshape)


def words(html: str, name: str) -> None:
    """Escaped HTML that a frame may stand in for."""
    script = web("words.js")
    component = st.components.v2.component("hgviz_words", js=script, isolate_styles=False)
    component(key=f"words-{name}", data={"name": name, "html": html})


def deliver(name: str, html: str) -> None:
    component = st.components.v2.component("hgviz_deliver", js=web("deliver.js"))
    component(key="deliver", data={"name": name, "text": html, "token": secrets.token_hex(8)})


def deliver_figures(name: str, figures: list[go.Figure], format: str) -> None:
    """Have the browser save them as one "svg" or "png" file, under one another."""
    for figure in figures:
        axis = figure.layout["xaxis"]
        is_drawing = axis["visible"] is False  # Its axes count in pixels.
        figure.layout["width"] = round(axis["range"][1]) if is_drawing else _PLOT_WIDTH
    data = {
        "name": name,
        "figures": [figure.to_json(validate=False) for figure in figures],
        "format": format,
        "library": _plotly_address(),
        "token": secrets.token_hex(8),
    }
    script = web("deliver_figures.js")
    st.components.v2.component("hgviz_deliver_figures", js=script)(key="deliver-figures", data=data)


def screen() -> str:
    """It is desk, or else phone or present, where g and ε stand on the page itself."""
    return str((st.session_state.get("screen") or {}).get("kind") or "desk")


def present_button() -> None:
    component = st.components.v2.component(
        "hgviz_screen", js=web("screen.js"), isolate_styles=False
    )
    component(key="screen", data={"kind": screen()}, on_kind_change=lambda: None)


def page_setup() -> None:
    st.html(f"<style>{web('parts.css', 'board.css', 'page.css')}</style>")
    with st.container(key="unseen-setup"):
        st.html(_PRELOAD.format(address=_plotly_address()), unsafe_allow_javascript=True)
        st.components.v2.component("hgviz_history", js=web("history.js"))(key="history")
        limits = st.components.v2.component("hgviz_limits", js=web("limits.js"))
        limits(key="limits", data={"mostBytes": MAX_FILE_BYTES})


def _plotly_address() -> str:
    """Declaring a folder makes Streamlit serve it. This one holds Plotly's copy of plotly.js."""
    if "plotly-address" not in st.session_state:
        folder = Path(plotly.__file__).parent / "package_data"
        served = st.components.v1.declare_component(f"plotly-{plotly.__version__}", path=folder)
        st.session_state["plotly-address"] = f"component/{served.name}/plotly.min.js"
    return str(st.session_state["plotly-address"])
