"""TikZ's commands for one colour, line, marker or text, from Plotly's description of it."""

import html
import re
import textwrap
from collections.abc import Iterator
from typing import Any

import numpy as np
from PIL import ImageColor

from hgviz.figures.base import Spec
from hgviz.figures.latex_text import latex_text
from hgviz.model.arrays import FloatArray
from hgviz.model.errors import quote

POINTS = 0.6  # TeX's, to a pixel
_CAPTION_SIZE, _CAPTION_LETTER = 12, 6.2  # in pixels: the font, and an average letter's width
_ARM = np.array([0.6 - 0.2j, 0.6 + 0.2j, 0.2 + 0.2j])
_CROSS = np.outer(1j ** np.arange(4), _ARM).ravel()
_TRIANGLE = 0.55 * np.exp(2j * np.pi / 3 * np.arange(3))
_CORNERS = {  # of a marker of size 1, in the complex plane
    "square": (0.5 + 0.5j) * 1j ** np.arange(4),
    "diamond": 0.65 * 1j ** np.arange(4),
    "cross": _CROSS,
    "x": _CROSS * np.exp(0.25j * np.pi),
    "triangle-right": _TRIANGLE,
    "triangle-up": 1j * _TRIANGLE,
    "triangle-left": -_TRIANGLE,
    "triangle-down": -1j * _TRIANGLE,
}
_DASHES = {"dash": "dashed", "longdash": "dashed", "dashdot": "dash dot", "longdashdot": "dash dot"}


class Untranslatable(Exception):
    """Its text names what TikZ cannot be given."""


def point(at: Any) -> str:
    if not np.isfinite(at).all():
        raise Untranslatable("a place that is not a number")
    return f"({at[0]:.1f},{at[1]:.1f})"


def rgba(colour: object) -> tuple[int, int, int, float]:
    """From any of CSS's notations."""
    try:
        text = re.sub(r"\s", "", colour).lower()  # type: ignore[call-overload]
        if found := re.fullmatch(r"(rgb|hsl)a\((.*),([\d.]+)\)", text):
            return *rgba(f"{found[1]}({found[2]})")[:3], float(found[3])
        if text == "transparent":
            return 0, 0, 0, 0.0
        red, green, blue, *alpha = ImageColor.getrgb(re.sub(r"\.\d+(?=[,)])", "", text))
    except (TypeError, ValueError):
        raise Untranslatable(f"the colour {quote(colour)}") from None
    return red, green, blue, alpha[0] / 255 if alpha else 1.0


def paint(what: str, colour: object, opacity: float = 1.0) -> str:
    """`what` is draw, fill or text."""
    red, green, blue, alpha = rgba(colour)
    option = f"{what}={{rgb,255:red,{red};green,{green};blue,{blue}}}"
    return option if alpha * opacity == 1 else f"{option}, {what} opacity={alpha * opacity:g}"


def stroke(line: Spec, fill: object = None, opacity: float = 1.0) -> str:
    """The options of a path."""
    options = [] if fill is None else [paint("fill", fill, opacity), "even odd rule"]
    if width := line.get("width", 2):
        options += [paint("draw", line["color"], opacity), f"line width={width * POINTS:.3g}pt"]
    if (dash := line.get("dash", "solid")) != "solid":
        options.append(_DASHES.get(dash, "densely dotted"))
    return ", ".join(options)


def marker(at: FloatArray, style: Spec, turn: float = 0, opacity: float = 1.0) -> Iterator[str]:
    size, symbol = style.get("size", 6), style.get("symbol", "circle")
    outline, rim = str(symbol).split("-open")[0], {"color": "#444444"} | style.get("line", {})
    if outline != "circle" and outline not in _CORNERS:
        raise Untranslatable(f"the marker {quote(symbol)}")
    if not size or not rgba(style["color"])[3]:
        return
    options = [paint("fill" if outline == symbol else "draw", style["color"], opacity)]
    if rim.get("width"):
        options.append(stroke(rim, None, opacity))
    shape = f"{point(at)} circle[radius={size / 2:.3g}]"
    if outline in _CORNERS:
        corners = size * _CORNERS[outline] * np.exp(1j * turn)
        shape = " -- ".join([*map(point, at + np.c_[corners.real, corners.imag]), "cycle"])
    yield rf"\path[{', '.join(options)}] {shape};"


def anchor(across: str, up: str) -> str:
    """For a text that is held by its left, center or right, and its top, middle or bottom."""
    sideways = {"left": " west", "right": " east"}.get(across, "")
    return "anchor=" + {"top": "north", "bottom": "south"}.get(up, "mid") + sideways


def caption(text: str, width: float, ink: object, paper: object) -> str:
    """Plain text under all that has been drawn, in lines of about `width` pixels."""
    lines = textwrap.wrap(text, max(round(width / _CAPTION_LETTER), 20))
    body = r"\\{}".join(latex_text(html.escape(line)) for line in lines)
    style = f"anchor=north west, align=left, scale={_CAPTION_SIZE * POINTS / 10:.2g}"
    colours = f"{paint('text', ink)}, {paint('fill', paper)}"
    return (
        rf"\node[{style}, {colours}] at ([yshift=-4pt]current bounding box.south west) {{{body}}};"
    )


def node(at: Any, markup: object, font: Spec, options: str = "anchor=mid") -> str:
    weight = font.get("weight", 400)
    bold = weight == "bold" or (weight != "normal" and weight > 400)
    lines = str(markup).split("<br>")
    text = r"\\{}".join(latex_text(f"<b>{line}</b>" if bold else line) for line in lines)
    style = f"inner sep=0pt, scale={font.get('size', 12) * POINTS / 10:.2g}"
    if len(lines) > 1:
        style += ", align=center"
    return rf"\node[{options}, {style}, {paint('text', font['color'])}] at {point(at)} {{{text}}};"
