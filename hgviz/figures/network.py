"""Nodes and arcs, drawn with few traces. All pictures of graphs are made of these."""

import textwrap
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import plotly.graph_objects as go

from hgviz.figures.base import HIDDEN, Spec, figure, footnote, through
from hgviz.model.arrays import FloatArray
from hgviz.views.palette import TIED, Theme, faded
from hgviz.views.sides import Side

Box = tuple[float, float, float, float]
CLEAR = "rgba(0,0,0,0)"
_CHARACTER_WIDTH = 0.52  # on average, as a share of the font's size. Python cannot measure text.
_LABEL_PLACES = np.array([0.5, 0.36, 0.64, 0.25, 0.75])  # along a line, from its middle outwards


def text_width(text: str, size: float = 12) -> float:
    return _CHARACTER_WIDTH * size * len(text)


@dataclass
class Sketch:
    """Collects marks in pixel coordinates, y downwards, and turns them into one figure."""

    theme: Theme
    _lines: dict[tuple[str, float, float], list[FloatArray]] = field(default_factory=dict)
    _arrows: list[tuple[FloatArray, FloatArray, str, float]] = field(default_factory=list)
    _marks: list[Spec] = field(default_factory=list)
    _texts: list[Spec] = field(default_factory=list)
    _boxes: list[Box] = field(default_factory=list)
    under: list[Spec] = field(default_factory=list)  # traces to draw first
    notes: list[str] = field(default_factory=list)  # lines at the foot
    _spots: list[tuple[FloatArray, str]] = field(default_factory=list)

    def line(
        self,
        path: FloatArray,
        colour: str,
        width: float,
        arrow: float | None = None,
        opacity: float = 1,
    ) -> None:
        """A line, with an arrowhead that share of the way along its points."""
        self._lines.setdefault((colour, width, opacity), []).append(
            np.vstack([path, [np.nan, np.nan]])
        )
        if arrow is not None:
            i = int(np.clip(round(arrow * (len(path) - 1)), 1, len(path) - 1))
            self._arrows.append((path[i - 1], path[i], colour, 5.5 + 1.9 * width))

    def arc(self, path: FloatArray, cut: bool, arrow: float | None, opacity: float = 1) -> None:
        self.line(path, self.theme.ink if cut else faded(TIED, opacity), 3 if cut else 1.1, arrow)

    def spot(self, at: FloatArray, hover: str) -> None:
        """A place that draws nothing, and answers the pointer."""
        self._spots.append((at, hover))

    def mark(
        self, at: FloatArray, symbol: str, size: float, fill: str, rim: str, hover: str
    ) -> None:
        self._marks.append(
            {"at": at, "symbol": symbol, "size": size, "fill": fill, "rim": rim, "hover": hover}
        )
        self._boxes.append((at[0] - size / 2, at[1] - size / 2, at[0] + size / 2, at[1] + size / 2))

    def node(
        self,
        at: FloatArray,
        side: Side | None,
        hover: str,
        symbol: str = "circle",
        size: float = 15,
    ) -> None:
        """A node on its side's colour. A tied one is only half filled: a disc within a ring."""
        colour = side.colour if side else None
        if colour in (None, TIED):
            self.mark(at, symbol, size, self.theme.paper, colour or self.theme.muted, hover)
        if colour:
            self.mark(at, symbol, size * (0.55 if colour == TIED else 1), colour, colour, hover)
        if side and side.mark and symbol == "circle":
            self.text(at, side.mark, color=side.ink, size=round(0.72 * size, 1), weight=700)

    def text(
        self,
        at: FloatArray,
        text: str,
        anchor: str = "middle center",
        hover: str = "",
        **font: Any,
    ) -> None:
        style = {"size": 12, "color": self.theme.ink, "weight": 400, "shadow": "none"} | font
        self._texts.append({"at": at, "text": text, "anchor": anchor} | style)
        if hover:
            self.spot(at, hover)

    def label(
        self,
        spots: FloatArray,
        text: str,
        width: float,
        hover: str = "",
        backed: bool = False,
        **font: Any,
    ) -> bool:
        """Write at the first of the spots where nothing is in the way. False if there is none."""
        boxes, paper = np.array(self._boxes).reshape(-1, 4), self.theme.paper
        for x, y in spots:
            box = x - width / 2 - 1, y - 7, x + width / 2 + 1, y + 7
            if not ((boxes[:, :2] < box[2:]) & (boxes[:, 2:] > box[:2])).all(axis=1).any():
                self._boxes.append(box)
                if backed:  # Three discs of paper hide the lines behind the text.
                    for shift in (5 - width / 2, 0, width / 2 - 5):
                        self.mark(np.array([x + shift, y]), "circle", 13, paper, paper, hover)
                halo = ", ".join([f"0 0 3px {paper}"] * 5)
                self.text(np.array([x, y]), text, hover=hover, shadow=halo, **font)
                return True
        return False

    def along(self, path: FloatArray, text: str, hover: str = "", **font: Any) -> bool:
        """A label beside a line: near its middle, and above it where there is room."""
        at = np.round(_LABEL_PLACES * (len(path) - 1)).astype(int)
        step = path[at + 1] - path[at - 1]
        normal = step[:, ::-1] * [1, -1] / np.maximum(np.hypot(*step.T), 1e-9)[:, None]
        normal *= np.where(normal[:, 1:] > 0, -1, 1) * [text_width(text) / 2 + 5, 10]
        return self.label(
            np.vstack([path[at] + normal, path[at] - normal]), text, text_width(text), hover, **font
        )

    def name(
        self,
        at: FloatArray,
        text: str,
        width: float,
        away: FloatArray | None = None,
        gap: float = 0,
        **font: Any,
    ) -> None:
        """A label beside a node, on the side that faces `away` if there is room."""
        steps = np.array(
            [[0, 1], [0, -1], [1, 0], [-1, 0], [0.8, 0.8], [-0.8, 0.8], [0.8, -0.8], [-0.8, -0.8]]
        )
        if away is not None:
            steps = steps[np.argsort(-steps @ away, kind="stable")]
        self.label(at + steps * [width / 2 + 13 + gap, 19 + gap], text, width, **font)

    def figure(
        self, width: float, height: float, to_scale: bool = False, only_hover: Spec | None = None
    ) -> go.Figure:
        """`only_hover` is a trace that answers the pointer in place of all the marks."""
        notes = [
            line for note in self.notes for line in textwrap.wrap(note, int(max(width, 400) / 6.2))
        ]
        traces, height = list(self.under), height + 17 * len(notes)
        if self._spots:
            spots, hovers = zip(*self._spots, strict=True)
            clear = {"color": CLEAR}
            traces.append(through(np.round(spots, 1), "markers", hover=hovers, marker=clear))
        thinnest_first = sorted(self._lines.items(), key=lambda item: item[0][1])
        for (colour, thickness, opacity), paths in thinnest_first:
            points = np.round(np.vstack(paths), 1)
            trace = through(points, "lines", line={"color": colour, "width": thickness})
            traces.append(trace if opacity == 1 else trace | {"opacity": opacity})
        if self._arrows:
            ends = np.array([arrow[:2] for arrow in self._arrows]).reshape(-1, 2)
            heads = {
                "symbol": "triangle-up",
                "angleref": "previous",
                "opacity": 1,
                "line": {"width": 0},
                "color": [arrow[2] for arrow in self._arrows for _ in range(2)],
                "size": [size for arrow in self._arrows for size in (0, arrow[3])],
            }
            traces.append(through(np.round(ends, 2), "markers", marker=heads))
        if self._marks:
            marks = _columns(self._marks)
            style = {"symbol": marks["symbol"], "size": marks["size"], "color": marks["fill"]}
            style |= {"opacity": 1, "line": {"color": marks["rim"], "width": 1.6}}
            trace = through(np.array(marks["at"]), "markers", hover=marks["hover"], marker=style)
            traces.append(trace)
        if texts := _columns(self._texts):
            font = {key: texts[key] for key in ("size", "color", "weight", "shadow")}
            trace = through(np.array(texts["at"]), "text", text=texts["text"])
            traces.append(
                trace | {"textposition": texts["anchor"], "textfont": font, "cliponaxis": False}
            )
        if only_hover:
            traces = [*(trace | {"hoverinfo": "skip"} for trace in traces), only_hover]
        return figure(
            traces,
            self.theme,
            round(height),
            margin=dict.fromkeys("lrtb", 0),
            showlegend=False,
            annotations=footnote(notes, self.theme),
            xaxis=HIDDEN | {"range": [0, width]},
            yaxis=HIDDEN | {"range": [height, 0]} | ({"scaleanchor": "x"} if to_scale else {}),
        )


def _columns(rows: list[Spec]) -> Spec:
    if not rows:
        return {}
    return {key: [row[key] for row in rows] for key in rows[0]}
