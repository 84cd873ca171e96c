"""Figures as TikZ. It is translated from the Plotly figure, so the two cannot differ."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
import plotly.graph_objects as go

from hgviz.figures.base import Spec
from hgviz.figures.latex_text import latex_text
from hgviz.figures.network import text_width
from hgviz.model.arrays import FloatArray
from hgviz.model.errors import InputError
from hgviz.views.formatting import short

_POINTS = 0.6  # to a pixel
_PLOT_WIDTH = 560
_ARM = np.array([0.6 - 0.2j, 0.6 + 0.2j, 0.2 + 0.2j])
_CORNERS = {  # of a marker of size 1, in the complex plane
    "square": (0.5 + 0.5j) * 1j ** np.arange(4),
    "diamond": 0.65 * 1j ** np.arange(4),
    "cross": np.outer(1j ** np.arange(4), _ARM).ravel(),
    "triangle-right": 0.55 * np.exp(2j * np.pi / 3 * np.arange(3)),
    "triangle-up": 0.55j * np.exp(2j * np.pi / 3 * np.arange(3)),
}
_ANCHORS = {"middle right": "mid west", "middle left": "mid east", "middle center": "mid"}


def tikz(*figures: go.Figure) -> str:
    r"""A LaTeX document with a page of TikZ for each figure of `hgviz.figures`.

    >>> import hgviz
    >>> figure = hgviz.figures.gadgets(hgviz.Hypergraph({"e": ["a", "50%"]}), "star")
    >>> r"50\%" in hgviz.figures.tikz(figure)
    True
    """
    pictures = ("\n".join(_picture(figure.to_dict())) for figure in figures)
    opening = "\\documentclass[tikz,border=4pt]{standalone}\n\\begin{document}"
    return "\n".join([opening, *pictures, "\\end{document}\n"])


@dataclass(frozen=True)
class _Panel:
    """A pair of axes, and its place in the picture. Both are [lower left, upper right]."""

    data: FloatArray
    box: FloatArray

    def place(self, x: Any, y: Any) -> FloatArray:
        share = (np.array([x, y], dtype=float).T - self.data[0]) / (self.data[1] - self.data[0])
        # TeX's lengths end at a few metres. What lies that far out is clipped anyway.
        placed: FloatArray = self.box[0] + np.clip(share, -9, 9) * (self.box[1] - self.box[0])
        return placed


def _picture(figure: Spec) -> Iterator[str]:
    layout = figure["layout"]
    across, ups = (
        layout.get("xaxis", {}),
        {k: layout[k] for k in ("yaxis", "yaxis2") if k in layout},
    )
    if not ups or any("range" not in a or a.get("type") == "log" for a in (across, *ups.values())):
        raise InputError(
            "This figure has no TikZ form. Those of the hypergraph, the approximation, the stack, "
            "the gadgets and the reduced graph have."
        )
    plot, margin = across.get("visible", True), layout["margin"]
    size = np.array([_PLOT_WIDTH if plot else across["range"][1], layout["height"]])
    size[1] -= margin["t"] + margin["b"]
    ink = layout["font"]["color"]
    yield rf"\begin{{tikzpicture}}[x={_POINTS}pt, y={_POINTS}pt, line join=round, font=\sffamily]"
    if layout["paper_bgcolor"] != "#FFFFFF":
        corners = _at(np.array([-margin["l"], -margin["b"]])), _at(np.add(size, margin["t"]))
        yield rf"\path[{_paint('fill', layout['paper_bgcolor'])}] {' rectangle '.join(corners)};"
    for name, up in ups.items():
        box = np.c_[[0, 1], up.get("domain", [0, 1])] * size
        panel, short_name = (
            _Panel(np.c_[across["range"], up["range"]], box),
            name.replace("axis", ""),
        )
        if plot:
            yield from _axes(panel, across, up, labelled=not box[0, 1])
            yield rf"\begin{{scope}}\clip {_at(box[0])} rectangle {_at(box[1])};"
        for band in [s for s in layout.get("shapes", []) if s["yref"] == short_name]:
            corners = map(_at, panel.place(across["range"], [band["y0"], band["y1"]]))  # type: ignore[assignment]
            yield rf"\path[{_paint('fill', band['fillcolor'])}] {' rectangle '.join(corners)};"
        for trace in _unstacked([t for t in figure["data"] if t.get("yaxis", "y") == short_name]):
            yield from _trace(trace, panel.place(trace["x"], trace["y"]), ink)
        if plot:
            yield r"\end{scope}"
    for note in layout.get("annotations", []):
        options = f"anchor=south, align=center, {_paint('fill', note['bgcolor'])}"
        yield _node(size * [note["x"], note["y"]], note["text"], note["font"], options)
    yield from _legend([t for t in figure["data"] if t.get("showlegend")], size[1] + 14, ink)
    yield r"\end{tikzpicture}"


def _axes(panel: _Panel, across: Spec, up: Spec, labelled: bool) -> Iterator[str]:
    (left, bottom), (right, top) = panel.box
    grid, font = _paint("draw", up["gridcolor"]), up["tickfont"]
    for value, text in _ticks(up):
        y = panel.place(0, value)[1]
        yield rf"\path[{grid}] {_at([left, y])} -- {_at([right, y])};"
        yield _node([left - 5, y], text, font, "anchor=mid east")
    yield _node([left - 52, (bottom + top) / 2], up["title"]["text"], font, "rotate=90")
    for value, text in _ticks(across):
        x = panel.place(value, 0)[0]
        yield rf"\path[{grid}] {_at([x, bottom])} -- {_at([x, top])};"
        if labelled:
            yield _node([x, bottom - 12], text, font)
    if labelled:
        yield _node([(left + right) / 2, bottom - 32], across["title"]["text"], font)


def _ticks(axis: Spec) -> list[tuple[float, str]]:
    if "tickvals" in axis:
        return list(zip(axis["tickvals"], axis["ticktext"], strict=True))
    low, high = sorted(axis["range"])
    steps = np.array([1, 2, 5, 10]) * 10 ** np.floor(np.log10((high - low) / 6))
    step = steps[np.argmax(steps >= (high - low) / 6)]
    return [(i * step, short(i * step)) for i in np.arange(np.ceil(low / step), high / step)]


def _unstacked(traces: list[Spec]) -> Iterator[Spec]:
    """Each layer of a pile as a closed shape."""
    below: Any = 0
    for trace in traces:
        if "stackgroup" in trace:
            x, top = np.array(trace["x"]), below + np.array(trace["y"])
            ring = {"x": np.r_[x, x[::-1]], "y": np.r_[top, (top - trace["y"])[::-1]]}
            trace, below = trace | ring | {"fill": "toself"}, top
        yield trace


def _trace(trace: Spec, points: FloatArray, ink: str) -> Iterator[str]:
    drawn = np.isfinite(points).all(axis=1)
    if "lines" in trace["mode"]:
        runs = (
            run[np.isfinite(run).all(axis=1)] for run in np.split(points, np.flatnonzero(~drawn))
        )
        paths = [" -- ".join(map(_at, run)) for run in runs if len(run) > 1]
        if paths:
            yield rf"\path[{_line(trace)}]" + "".join(f"\n  {path}" for path in paths) + ";"
    for i in np.flatnonzero(drawn).tolist() if "markers" in trace["mode"] else ():
        marker, turn = _nth(trace["marker"], i), 0.0
        if marker.get("angleref"):
            turn = np.angle((points[i] - points[i - 1]) @ [1, 1j]) - np.pi / 2
        yield from _marker(points[i], marker, turn)
    for i in np.flatnonzero(drawn).tolist() if "text" in trace["mode"] else ():
        own = _nth({k: trace[k] for k in ("text", "textfont", "textposition") if k in trace}, i)
        if own["text"].strip():
            anchor = f"anchor={_ANCHORS[own.get('textposition', 'middle center')]}"
            yield _node(points[i], own["text"], {"color": ink} | own.get("textfont", {}), anchor)


def _nth(style: Spec, i: int) -> Spec:
    """One point's style, where each value may be a list over all points."""
    return {
        key: _nth(x, i) if isinstance(x, dict) else x[i] if isinstance(x, list | tuple) else x
        for key, x in style.items()
    }


def _line(trace: Spec) -> str:
    line, options = trace["line"], []
    if "fill" in trace:
        options += [_paint("fill", trace["fillcolor"]), "even odd rule"]
    if width := line.get("width", 2):
        options += [_paint("draw", line["color"]), f"line width={width * _POINTS:.3g}pt"]
    if dash := line.get("dash"):
        options.append("dashed" if dash == "dash" else "densely dotted")
    return ", ".join(options)


def _marker(at: FloatArray, marker: Spec, turn: float = 0) -> Iterator[str]:
    size, symbol, rim = (
        marker.get("size", 6),
        marker.get("symbol", "circle"),
        marker.get("line", {}),
    )
    if not size or marker["color"].endswith(",0)"):
        return
    options = [_paint("draw" if "open" in symbol else "fill", marker["color"])]
    if rim.get("width"):
        options.append(_line({"line": rim}))
    shape = f"{_at(at)} circle[radius={size / 2:.3g}]"
    if symbol in _CORNERS:
        corners = size * _CORNERS[symbol] * np.exp(1j * turn)
        shape = " -- ".join([*map(_at, at + np.c_[corners.real, corners.imag]), "cycle"])
    yield rf"\path[{', '.join(options)}] {shape};"


def _legend(traces: list[Spec], y: float, ink: str) -> Iterator[str]:
    x = 0.0
    for trace in sorted(traces, key=lambda trace: trace.get("legendrank", 1000)):
        if "markers" in trace["mode"]:
            yield from _marker(np.array([x + 11, y]), _nth(trace["marker"], 0))
        else:
            rise, join = (4, "rectangle") if "fill" in trace else (0, "--")
            yield rf"\path[{_line(trace)}] {_at([x, y - rise])} {join} {_at([x + 22, y + rise])};"
        yield _node([x + 27, y], trace["name"], {"color": ink}, "anchor=mid west")
        x += 48 + text_width(trace["name"])


def _node(at: Any, markup: str, font: Spec, options: str = "anchor=mid") -> str:
    text = latex_text(f"<b>{markup}</b>" if font.get("weight", 400) > 400 else markup)
    style = f"inner sep=0pt, scale={font.get('size', 12) * _POINTS / 10:.2g}"
    return rf"\node[{options}, {style}, {_paint('text', font['color'])}] at {_at(at)} {{{text}}};"


def _at(point: Any) -> str:
    return f"({point[0]:.1f},{point[1]:.1f})"


def _paint(what: str, colour: str) -> str:
    """`what` is draw, fill or text, and the colour is #rrggbb, rgba(…) or white."""
    colour = colour.replace("white", "#FFFFFF")
    red, green, blue, *opacity = (
        bytes.fromhex(colour[1:]) if colour[0] == "#" else re.findall(r"[\d.]+", colour)
    )
    paint = f"{what}={{rgb,255:red,{red};green,{green};blue,{blue}}}"
    return paint + "".join(f", {what} opacity={share}" for share in opacity)
