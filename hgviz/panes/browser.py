"""What the browser is sent to draw, by the app and in a handout. The scripts are in web/."""

from collections.abc import Iterable
from html import escape
from typing import Any

import plotly.graph_objects as go

from hgviz.scene.history import to_key
from hgviz.views.palette import Theme

STEPS = (  # of the slider for ε
    *(0.0, 0.001, 0.0015, 0.002, 0.003, 0.005, 0.007, 0.01, 0.015, 0.02, 0.03, 0.04, 0.05),
    *(0.06, 0.08, 0.1, 0.12, 0.15, 0.2, 0.25, 0.3, 0.4, 0.5, 0.7, 1.0),
)

# The browser replaces these three codes by the page's own colours. Python cannot know them: it
# learns of a change of theme only at the next rerun.
THEME = Theme(ink="#000001", muted="#000002", paper="#000003")


def css_height(figure: go.Figure, above: int | None, zoom: float = 1) -> str:
    """With `above`, the pixels that stand above it in the canvas's row, it fills that row."""
    if above is None:
        return f"{zoom * figure.layout['height']:.0f}px"
    return f"calc(var(--hg-row) - {above}px)"


def picture(drawing: dict[str, Any]) -> dict[str, Any]:
    """The part of the canvas's data that depends on the cut."""

    def keyed(item: dict[str, Any], field: str, name: str) -> dict[str, Any]:
        return {k: x for k, x in item.items() if k != field} | {name: to_key(item[field])}

    vertices = [keyed(vertex, "id", "key") for vertex in drawing["vertices"]]
    edges = [
        keyed(edge, "id", "key")
        | {"spokes": [keyed(s, "vertex", "vertex") for s in edge["spokes"]]}
        for edge in drawing["edges"]
    ]
    return drawing | {"vertices": vertices, "edges": edges}


def words_html(*texts: str) -> str:
    return f"<div class='hg-words'>{''.join(f'<p>{escape(text)}</p>' for text in texts)}</div>"


def headline_html(said: Iterable[tuple[str, str]], style: str = "") -> str:
    parts = (f"<span title='{escape(why)}'>{escape(words)}</span>" for words, why in said)
    return f"<div class='hg-headline {style}' role='status'>{' · '.join(parts)}</div>"


def flag(state: str) -> str:
    """HTML that tells web/page.css of a state, for as long as it is on the page."""
    return f"<span hidden></span><style>:root {{ --hg-{state}: 1; }}</style>"
