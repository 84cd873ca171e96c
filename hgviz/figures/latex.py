"""Figures as TikZ. It is translated from the Plotly figure, so the two cannot differ."""

import base64
import warnings
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import plotly.graph_objects as go
from plotly.colors import DEFAULT_PLOTLY_COLORS

from hgviz.figures.base import Spec
from hgviz.figures.latex_marks import (
    POINTS,
    Untranslatable,
    anchor,
    caption,
    marker,
    node,
    paint,
    point,
    rgba,
    stroke,
)
from hgviz.figures.latex_support import left_out, missing_content
from hgviz.figures.network import text_width
from hgviz.model.arrays import FloatArray
from hgviz.model.errors import InputError, quote
from hgviz.views.formatting import short
from hgviz.views.palette import GRID

_PLOT_WIDTH = 560
_FURTHEST = 9  # subplots off. TeX's lengths end at a few metres, and what is that far is clipped.
_FEW_POINTS = 20  # Plotly marks the points of a trace that has fewer.
_LEGEND_RANK = 1000  # Plotly's own default
_TICKS = 6  # at most, on an axis that names none
_INK = "#444444"  # Plotly's own default
_OPPOSITE = {"top": "bottom", "bottom": "top", "left": "right", "right": "left"}


def tikz(*figures: go.Figure) -> str:
    r"""Turn figures into a LaTeX document, with a TikZ picture for each.

    The pictures need only the package ``tikz``, so they can be pasted into a paper. Names are
    escaped. A letter that pdflatex lacks comes out as its code point, and as itself under XeLaTeX
    or LuaLaTeX with a font that has it.

    Parameters
    ----------
    *figures : plotly.graph_objects.Figure
        From `hypergraph`, `approximation`, `stack`, `gadgets`, `own_gadget` or `reduced_graph`.
        You may first change their fonts and colours, or add a title, annotations, shapes and
        scatter traces. A setting that TikZ does not follow gives a warning.

    Returns
    -------
    str
        The document's source.

    Raises
    ------
    InputError
        If a figure holds something that TikZ cannot draw. The message names it.

    Examples
    --------
    >>> import hgviz
    >>> figure = hgviz.figures.gadgets(hgviz.Hypergraph({"e": ["a", "50%"]}), "star")
    >>> r"50\%" in hgviz.figures.tikz(figure)
    True
    """
    lines = ["\\documentclass[tikz,border=4pt]{standalone}", "\\begin{document}"]
    for figure in figures:
        if not hasattr(figure, "to_plotly_json"):
            raise InputError(f"tikz takes Plotly figures, not {quote(figure)}.")
        spec = _decoded(figure.to_dict())
        lines += _Picture(spec["layout"], spec["data"]).commands()
        if settings := left_out(spec):
            warnings.warn(f"The TikZ leaves out {', '.join(settings)}.", stacklevel=2)
    return "\n".join([*lines, "\\end{document}\n"])


def _decoded(value: Any) -> Any:
    """With lists in place of arrays, which Plotly packs as base64."""
    if not isinstance(value, dict | list | tuple | np.ndarray):
        return value
    if not isinstance(value, dict):
        return [_decoded(item) for item in value]
    if "bdata" in value:
        return np.frombuffer(base64.b64decode(value["bdata"]), value["dtype"]).tolist()
    return {key: _decoded(item) for key, item in value.items()}


@dataclass(frozen=True)
class _Axis:
    """Where an axis's values lie in the picture."""

    values: Any  # at its two ends
    pixels: Any  # of its two ends

    def place(self, value: Any) -> FloatArray:
        try:
            share = (np.array(value, float) - self.values[0]) / (self.values[1] - self.values[0])
        except (TypeError, ValueError):
            raise Untranslatable("a place that is not a number") from None
        share = np.clip(share, -_FURTHEST, _FURTHEST)
        return np.asarray(self.pixels[0] + share * (self.pixels[1] - self.pixels[0]))


@dataclass(frozen=True)
class _Picture:
    layout: Spec
    data: list[Spec]

    def commands(self) -> list[str]:
        axes = [self.layout.get(name, {}) for name in ("xaxis", "yaxis")]
        if "yaxis2" in self.layout:
            axes.append(self.layout["yaxis2"])
        if any(None in a.get("range", [None]) or a.get("type") == "log" for a in axes):
            raise InputError(
                "This figure has no TikZ form, which needs linear axes with fixed ranges. Those of "
                "the hypergraph, the approximation, the stack, the gadgets and the reduced graph "
                "have them."
            )
        lines, missing = list[str](), missing_content(self.layout)
        for name, commands in self._parts():
            try:
                lines += commands
            except Untranslatable as cause:
                missing.append(f"{cause}, in {name}")
            except (KeyError, TypeError, ValueError):  # Plotly allows a great many forms.
                missing.append(name)
        if missing:
            raise InputError(
                f"TikZ cannot be given {'; '.join(dict.fromkeys(missing))}. Take that out of the "
                "figure, or save the figure as SVG."
            )
        options = rf"x={POINTS}pt, y={POINTS}pt, line join=round, font=\sffamily"
        return [rf"\begin{{tikzpicture}}[{options}]", *lines, r"\end{tikzpicture}"]

    def _parts(self) -> Iterator[tuple[str, Iterable[str]]]:
        """What is drawn, from the back to the front, each part with its name in Plotly."""
        shapes, notes = self._visible("shapes"), self._visible("annotations")
        yield "the background", self._background()
        for name in self._subplots:
            yield f"the axis {name}", self._frame(name)
        for name, shape in shapes.items():
            if shape.get("layer") == "below":
                yield name, self._shape(shape)
        below: list[Any] = [0]  # the height of the pile so far
        for name, trace in self._traces.items():
            yield name, self._trace(trace, below)
        for name, shape in shapes.items():
            if shape.get("layer") != "below":
                yield name, self._shape(shape)
        for name, note in notes.items():
            yield name, self._annotation(note)
        yield "the legend", self._legend()
        yield "the title", self._title()
        yield "the caption", self._caption()

    def _visible(self, kind: str) -> dict[str, Spec]:
        items = enumerate(self.layout.get(kind, []))
        return {f"layout.{kind}[{i}]": item for i, item in items if item.get("visible", True)}

    @cached_property
    def _traces(self) -> dict[str, Spec]:
        """The visible ones, with Plotly's defaults filled in."""
        found = {}
        for i, trace in enumerate(self.data):
            own = trace.get("marker", {}).get("color")
            colour = (
                own
                if isinstance(own, str)
                else DEFAULT_PLOTLY_COLORS[i % len(DEFAULT_PLOTLY_COLORS)]
            )
            line = {"color": colour} | trace.get("line", {})
            count = len(trace.get("y", []))
            mode = "lines+markers" if count < _FEW_POINTS else "lines"
            defaults = {"x": list(range(count)), "y": [], "mode": mode, "name": f"trace {i}"}
            style = {"line": line, "marker": {"color": line["color"]} | trace.get("marker", {})}
            if trace.get("visible", True) is True:
                found[f"data[{i}]"] = defaults | trace | style
        return found

    @cached_property
    def _font(self) -> Spec:
        return {"color": self.layout.get("font", {}).get("color", _INK)}

    @cached_property
    def _is_plot(self) -> bool:
        """Or else it is a drawing, whose axes are hidden and count in pixels."""
        return bool(self.layout["xaxis"].get("visible", True))

    @cached_property
    def _margin(self) -> Spec:
        return {"l": 80, "r": 80, "t": 100, "b": 80, **self.layout.get("margin", {})}

    @cached_property
    def _size(self) -> FloatArray:
        margin, width = self._margin, abs(np.diff(self.layout["xaxis"]["range"])[0])
        if self._is_plot:
            whole = self.layout.get("width")
            width = whole - margin["l"] - margin["r"] if whole else _PLOT_WIDTH
        return np.array([width, self.layout.get("height", 450) - margin["t"] - margin["b"]])

    @cached_property
    def _subplots(self) -> list[str]:
        return [name for name in ("y", "y2") if name.replace("y", "yaxis") in self.layout]

    def _axis(self, reference: str, direction: str) -> _Axis:
        """For Plotly's "paper", "y2" or "x domain"."""
        length = self._size["xy".index(direction)]
        if reference == "paper":
            return _Axis([0, 1], [0, length])
        name = reference.removesuffix(" domain")
        if name not in ("x", *self._subplots):
            raise Untranslatable(f"the axis {name}")
        axis = self.layout[f"{name[0]}axis{name[1:]}"]
        pixels = length * np.array(axis.get("domain", [0, 1]))
        return _Axis(axis["range"] if name == reference else [0, 1], pixels)

    def _box(self, subplot: str) -> FloatArray:
        """[lower left, upper right]"""
        return np.column_stack([self._axis("x", "x").pixels, self._axis(subplot, "y").pixels])

    def _place(self, item: Spec, x: Any, y: Any) -> FloatArray:
        """For a trace, a shape or an annotation, in its own axes."""
        across = self._axis(item.get("xref") or item.get("xaxis", "x"), "x")
        up = self._axis(item.get("yref") or item.get("yaxis", "y"), "y")
        return np.array([across.place(x), up.place(y)]).T

    def _clipped(self, subplot: str, commands: Iterable[str]) -> Iterator[str]:
        if not self._is_plot or subplot not in self._subplots:
            yield from commands
            return
        yield rf"\begin{{scope}}\clip {' rectangle '.join(map(point, self._box(subplot)))};"
        yield from commands
        yield r"\end{scope}"

    def _background(self) -> Iterator[str]:
        margin, paper = self._margin, self.layout.get("paper_bgcolor", "white")
        whole = [-margin["l"], -margin["b"]], self._size + margin["t"]
        if rgba(paper) != rgba("white"):
            yield rf"\path[{paint('fill', paper)}] {' rectangle '.join(map(point, whole))};"
        if rgba(inner := self.layout.get("plot_bgcolor", paper)) != rgba(paper):
            for subplot in self._subplots:
                corners = " rectangle ".join(map(point, self._box(subplot)))
                yield rf"\path[{paint('fill', inner)}] {corners};"

    def _frame(self, subplot: str) -> Iterator[str]:
        """A plot's grid, ticks and titles. Only the lowest subplot has those of x."""
        if not self._is_plot:
            return
        (left, bottom), (right, top) = self._box(subplot)
        across, up = self.layout["xaxis"], self.layout[subplot.replace("y", "yaxis")]
        font = self._font | up.get("tickfont", {})
        for value, text in _ticks(up):
            y = self._axis(subplot, "y").place(value)
            yield from _grid_line(up, [left, y], [right, y])
            yield node([left - 5, y], text, font, "anchor=mid east")
        yield node([left - 52, (bottom + top) / 2], _title_of(up), font, "rotate=90")
        for value, text in _ticks(across):
            x = self._axis("x", "x").place(value)
            yield from _grid_line(across, [x, bottom], [x, top])
            if not bottom:
                yield node([x, bottom - 12], text, font)
        if not bottom:
            yield node([(left + right) / 2, bottom - 32], _title_of(across), font)

    def _trace(self, trace: Spec, below: list[Any]) -> Iterator[str]:
        if (kind := trace.get("type", "scatter")) not in ("scatter", "scattergl"):
            raise Untranslatable(f"a trace of the type {quote(kind)}")
        if trace.get("fill", "none") not in ("none", "toself"):
            raise Untranslatable(f"the fill {quote(trace['fill'])}")
        if "stackgroup" in trace:  # A layer of the pile becomes a closed shape.
            x, bottom = np.array(trace["x"]), below[0] + np.zeros(len(trace["y"]))
            below[0] = bottom + trace["y"]
            ring = {"x": np.r_[x, x[::-1]], "y": np.r_[below[0], bottom[::-1]], "fill": "toself"}
            trace = trace | ring
        points = self._place(trace, trace["x"], trace["y"])
        yield from self._clipped(trace.get("yaxis", "y"), _marks(trace, points, self._font))

    def _shape(self, shape: Spec) -> Iterator[str]:
        kind = shape.get("type", "path" if "path" in shape else "rect")
        if kind == "path" or "pixel" in (shape.get("xsizemode"), shape.get("ysizemode")):
            raise Untranslatable("a path, or a size in pixels")
        start, end = self._place(shape, [shape["x0"], shape["x1"]], [shape["y0"], shape["y1"]])
        middle, (across, up) = (start + end) / 2, np.abs(end - start) / 2
        path = {
            "line": f"{point(start)} -- {point(end)}",
            "rect": f"{point(start)} rectangle {point(end)}",
            "circle": f"{point(middle)} ellipse[x radius={across:.1f}, y radius={up:.1f}]",
        }[kind]
        line, fill = {"color": _INK} | shape.get("line", {}), shape.get("fillcolor")
        options = stroke(line, None if kind == "line" else fill, shape.get("opacity", 1))
        yield from self._clipped(shape.get("yref", "y"), [rf"\path[{options}] {path};"])
        if text := shape.get("label", {}).get("text"):
            yield node(middle, text, self._font | shape["label"].get("font", {}), "anchor=south")

    def _annotation(self, note: Spec) -> Iterator[str]:
        if {note.get("axref", "pixel"), note.get("ayref", "pixel")} != {"pixel"}:
            raise Untranslatable("an arrow whose tail is not given in pixels")
        given = self._place(note, note.get("x", 0), note.get("y", 0))
        at = np.where(["x" in note, "y" in note], given, self._size / 2)
        at += [note.get("xshift", 0), note.get("yshift", 0)]
        sides = [note.get("xanchor", "auto"), note.get("yanchor", "auto")]
        if note.get("showarrow", True):
            head, at = at, at + np.array([note.get("ax", -10), -note.get("ay", -30)])
            line = {"color": note.get("arrowcolor", _INK), "width": note.get("arrowwidth", 1)}
            options = f"{stroke(line)}, ->, shorten <=5pt"
            yield rf"\path[{options}] {point(at)} -- {point(head)};"
        else:  # On the paper, a text is anchored towards the nearest edge.
            for i, names in enumerate((("left", "center", "right"), ("bottom", "middle", "top"))):
                if sides[i] == "auto" and note.get(f"{'xy'[i]}ref") == "paper":
                    sides[i] = names[int(np.clip(3 * at[i] // self._size[i], 0, 2))]
        styles = [anchor(*sides)]
        if "bgcolor" in note:
            styles.append(paint("fill", note["bgcolor"]))
        if angle := note.get("textangle"):
            styles.append(f"rotate={-angle:g}")
        font = self._font | note.get("font", {})
        yield node(at, note.get("text", "new text"), font, ", ".join(styles))

    def _legend(self) -> Iterator[str]:
        x, y = 0.0, self._size[1] + 14
        listed = [trace for trace in self._traces.values() if trace.get("showlegend", True)]
        if not self.layout.get("showlegend", True):
            return
        for trace in sorted(listed, key=lambda trace: trace.get("legendrank", _LEGEND_RANK)):
            if "markers" in trace["mode"]:
                yield from marker(np.array([x + 11, y]), _nth(trace["marker"], 0))
            else:
                rise, join = (4, "rectangle") if _fill(trace) else (0, "--")
                ends = point([x, y - rise]), point([x + 22, y + rise])
                yield rf"\path[{stroke(trace['line'], _fill(trace))}] {f' {join} '.join(ends)};"
            yield node([x + 27, y], trace["name"], self._font, "anchor=mid west")
            x += 48 + text_width(trace["name"])

    def _title(self) -> Iterator[str]:
        if text := _title_of(self.layout):
            font = self._font | {"size": 17} | self.layout["title"].get("font", {})
            above = 30 if self._is_plot else 6  # A plot's legend comes between.
            yield node([0, self._size[1] + above], text, font, "anchor=south west")

    def _caption(self) -> Iterator[str]:
        meta = self.layout.get("meta")
        if isinstance(meta, dict) and (text := meta.get("caption")):
            paper = self.layout.get("paper_bgcolor", "white")
            yield caption(str(text), self._size[0], self._font["color"], paper)


def _title_of(owner: Spec) -> str:
    return str(owner.get("title", {}).get("text", ""))


def _ticks(axis: Spec) -> list[tuple[float, str]]:
    if "tickvals" in axis:
        texts = axis.get("ticktext") or map(short, axis["tickvals"])
        return list(zip(axis["tickvals"], texts, strict=False))
    low, high = sorted(axis["range"])
    steps = np.array([1, 2, 5, 10]) * 10 ** np.floor(np.log10((high - low) / _TICKS))
    step = steps[np.argmax(steps >= (high - low) / _TICKS)]
    return [(i * step, short(i * step)) for i in np.arange(np.ceil(low / step), high / step)]


def _grid_line(axis: Spec, start: Any, end: Any) -> Iterator[str]:
    if axis.get("showgrid", True):
        colour = paint("draw", axis.get("gridcolor", GRID))
        yield rf"\path[{colour}] {point(start)} -- {point(end)};"


def _fill(trace: Spec) -> str | None:
    if trace.get("fill") != "toself":
        return None
    red, green, blue, _ = rgba(trace["line"]["color"])
    return str(trace.get("fillcolor", f"rgba({red},{green},{blue},0.5)"))


def _marks(trace: Spec, points: FloatArray, font: Spec) -> Iterator[str]:
    """A trace's line, markers and texts."""
    finite, opacity = np.isfinite(points).all(axis=1), trace.get("opacity", 1)
    drawn = np.flatnonzero(finite).tolist()
    if "lines" in trace["mode"]:
        runs = np.split(points, np.flatnonzero(~finite))
        runs = [run[np.isfinite(run).all(axis=1)] for run in runs]
        if paths := [" -- ".join(map(point, run)) for run in runs if len(run) > 1]:
            options = stroke(trace["line"], _fill(trace), opacity)
            yield rf"\path[{options}]" + "".join(f"\n  {path}" for path in paths) + ";"
    if "markers" in trace["mode"]:
        for i in drawn:
            style, turn = _nth(trace["marker"], i), 0.0
            if style.get("angleref"):
                turn = np.angle((points[i] - points[i - 1]) @ [1, 1j]) - np.pi / 2
            yield from marker(points[i], style, turn, opacity * style.get("opacity", 1))
    if "text" in trace["mode"]:
        keys = ("text", "textfont", "textposition")
        texts: Spec = {key: trace[key] for key in keys if key in trace}
        for i in drawn:
            own = _nth(texts, i)
            if str(own.get("text", "")).strip():
                up, across = own.get("textposition", "middle center").split()
                options = anchor(_OPPOSITE.get(across, across), _OPPOSITE.get(up, up))
                yield node(points[i], own["text"], font | own.get("textfont", {}), options)


def _nth(style: Spec, i: int) -> Spec:
    """One point's style, where each value may be a list over the points."""
    own = {}
    for key, value in style.items():
        if isinstance(value, dict):
            own[key] = _nth(value, i)
        elif not isinstance(value, list):
            own[key] = value
        elif i < len(value):
            own[key] = value[i]
    return own
