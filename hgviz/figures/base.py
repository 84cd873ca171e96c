"""What all figures share: their frame, and text that is safe.

Traces and layouts are plain dictionaries. Plotly's validation takes longer than drawing, so it is
switched off here, and back on for a figure that a user gets.
"""

import html
from typing import Any, Self

import numpy as np
import plotly.graph_objects as go
from plotly.io.json import to_json_plotly

from hgviz.views.formatting import shortened
from hgviz.views.palette import GRID, Theme

Spec = dict[str, Any]
HIDDEN: Spec = {"visible": False, "fixedrange": True}


def figure(traces: list[Spec], theme: Theme, height: int, **layout: Any) -> go.Figure:
    frame: Spec = {
        # Plotly would put its own template in place of an empty one.
        "template": {"layout": {"hovermode": "closest"}},
        "height": height,
        "margin": {"l": 60, "r": 12, "t": 30, "b": 46},
        "paper_bgcolor": theme.paper,
        "plot_bgcolor": theme.paper,
        "font": {
            "family": "Source Sans, Helvetica, Arial, sans-serif",
            "size": 13,
            "color": theme.ink,
        },
        "legend": {
            "orientation": "h",
            "x": 0,
            "y": 1,
            "yanchor": "bottom",
            "font": {"size": 12},
            "traceorder": "normal",
            "bgcolor": "rgba(0,0,0,0)",
        },
        "hoverlabel": {"bgcolor": theme.paper, "font": {"color": theme.ink}},
    }
    data = [_uncopied(trace) for trace in traces]
    return go.Figure({"data": data, "layout": frame | layout}, _validate=False)


class _Values(list[Any]):
    """A trace's values, which nobody changes. Plotly would copy them one by one, several times."""

    def __deepcopy__(self, memo: object) -> Self:
        return self


def _uncopied(spec: Spec) -> Spec:
    return {
        key: _uncopied(x) if isinstance(x, dict) else _Values(x) if isinstance(x, list) else x
        for key, x in spec.items()
    }


def as_json(drawn: go.Figure) -> str:
    """As `to_json`, which would first search every list for arrays to pack."""
    parts = {
        "data": [x.to_plotly_json() for x in drawn.data],
        "layout": drawn.layout.to_plotly_json(),
    }
    return str(to_json_plotly(parts))


def captioned(drawn: go.Figure, caption: str, **more: Any) -> go.Figure:
    """The caption is plain text. It is written on an exported figure, and not on the screen."""
    drawn.layout["meta"] = {"caption": caption, **more}
    return drawn


def validated(fast: go.Figure) -> go.Figure:
    """One that behaves as any other. Without validation, `update_layout` misreads its arguments."""
    return go.Figure(fast.to_dict())


def axis(title: str, theme: Theme, **more: Any) -> Spec:
    return {
        "title": {"text": title, "standoff": 10, "font": {"size": 13, "color": theme.muted}},
        "tickfont": {"size": 12, "color": theme.muted},
        "gridcolor": GRID,
        "zeroline": False,
        "automargin": True,
        "exponentformat": "power",
    } | more


def footnote(lines: list[str], theme: Theme, x: float = 0.5, y: float = 0) -> list[Spec]:
    """Annotations that say on the figure what it leaves out, at those shares of its size."""
    note = {"text": "<br>".join(lines), "x": x, "y": y, "xref": "paper", "yref": "paper"}
    style = {"font": {"size": 12, "color": theme.muted}, "bgcolor": theme.paper, "borderpad": 0}
    anchor = {"showarrow": False, "xanchor": "center", "yanchor": "bottom"}
    return [note | style | anchor] if lines else []


def scatter(x: Any, y: Any, mode: str, name: str = "", hover: Any = None, **more: Any) -> Spec:
    """A trace that is in the legend if it has a name, and answers the pointer if it has `hover`."""
    trace = {"type": "scatter", "x": _plain(x), "y": _plain(y), "mode": mode, "name": name}
    pointer = {"hoverinfo": "skip"} if hover is None else {"hoverinfo": "text", "hovertext": hover}
    return trace | {"showlegend": bool(name)} | pointer | more


def through(points: Any, mode: str, **more: Any) -> Spec:
    """`scatter` for a table with a row for each point."""
    return scatter(points[:, 0], points[:, 1], mode, **more)


def _plain(values: Any) -> list[Any]:
    return values.tolist() if isinstance(values, np.ndarray) else list(values)


def literal(text: object, longest: int = 200) -> str:
    """A user's text, such that Plotly shows it as typed and reads no markup or mathematics."""
    escaped = html.escape(shortened(str(text), longest), quote=False)
    return escaped.replace("#", "&#35;").replace("$", "&#36;").replace("%", "&#37;")
