"""Figures of whole graphs: the hypergraph, the reduced graph, and one's own gadget."""

from typing import Any

import numpy as np
import plotly.graph_objects as go

from hgviz.cuts.flow import SINK, SOURCE
from hgviz.cuts.solved_graph import SolvedGraph
from hgviz.figures.base import full, labels, literal, short, shortened, through
from hgviz.figures.gadget_panels import AUXILIARY
from hgviz.figures.network import Sketch, text_width
from hgviz.model.arrays import BoolArray, FloatArray
from hgviz.model.hypergraph import Id
from hgviz.reduction.gadgets import Arcs
from hgviz.reduction.placement import crossing
from hgviz.scene.layout import free_spot
from hgviz.views.outline import curve
from hgviz.views.palette import ENVELOPE, SIDE_NAMES, TIED, Theme, faded

MOST_ARCS = 700  # More than these make a blot, not a picture.
_SYMBOLS = {None: ("circle", 17), "source": ("triangle-right", 24), "sink": ("square", 18)}
_CLEAR = "rgba(0,0,0,0)"


def _fitted(
    xy: FloatArray, width: float, height: float, keep_shape: bool
) -> tuple[FloatArray, FloatArray]:
    """The scale and the shift that centre these points in a box."""
    scale = (np.array([width, height]) - [120, 76]) / np.maximum(np.ptp(xy, axis=0), 1)
    scale = np.minimum(scale, min(scale.min(), 1.5) * (1 if keep_shape else 1.7))
    return scale, np.array([width, height]) / 2 - scale * (xy.min(axis=0) + xy.max(axis=0)) / 2


def _vertex(sketch: Sketch, vertex: dict[str, Any], at: FloatArray, shrink: float = 1) -> None:
    side = SIDE_NAMES.index(vertex["side"]) if vertex["side"] else None
    where = vertex["role"] or {"tied": "tied", None: ""}.get(
        vertex["side"], f"{vertex['side']} side"
    )
    symbol, size = _SYMBOLS[vertex["role"]]
    sketch.node(at, side, f"{literal(vertex['label'])}<br>{where}", symbol, size * shrink)


def _name(sketch: Sketch, label: str, at: FloatArray, away: FloatArray) -> None:
    sketch.name(at, literal(label, 20), text_width(shortened(label, 20), 13), away, size=13)


def _legend(sketch: Sketch, height: float, extra: str) -> None:
    x = 14.0
    for side, role, words in (
        (0, "source", "source"),
        (1, "sink", "sink"),
        (0, None, "source side"),
        (1, None, "sink side"),
        (2, None, "tied"),
    ):
        sketch.node(
            np.array([x, height - 10]), side, words, _SYMBOLS[role][0], _SYMBOLS[role][1] * 0.65
        )
        sketch.text(
            np.array([x + 11, height - 10]), words, "middle right", color=sketch.theme.muted
        )
        x += text_width(words) + 28
    sketch.text(np.array([x, height - 10]), extra, "middle right", color=sketch.theme.muted)


def hypergraph_figure(
    picture: dict[str, Any], theme: Theme, width: int = 900, height: int = 520
) -> go.Figure:
    sketch, vertices, edges = Sketch(theme), picture["vertices"], picture["edges"]
    points = np.array([[item["x"], item["y"]] for item in vertices + edges] or [[0, 0]], float)
    scale, shift = _fitted(points, width, height - 40, keep_shape=True)
    at = {v["id"]: np.array([v["x"], v["y"]]) * scale + shift for v in vertices}
    for edge in edges:
        hub, cut = np.array([edge["x"], edge["y"]]) * scale + shift, edge["cost"] is not None
        plain = picture["crowded"] and not edge["selected"]
        colour = (theme.ink if cut else TIED) if plain else edge["colour"]
        if edge["outline"]:
            rings = np.vstack([[*ring, [np.nan] * 2] for ring in edge["outline"]]) * scale + shift
            line = {"color": colour, "width": 3 if cut else 1.2}
            sketch.under.append(
                through(rings[:-1], "lines", fill="toself", fillcolor=faded(colour, 0.1), line=line)
            )
        heaviest = max((spoke["gamma"] for spoke in edge["spokes"]), default=1)
        for spoke in edge["spokes"]:
            path = curve(hub, np.array(spoke["bow"]) * scale + shift, at[spoke["vertex"]])
            thickness = round(2 * (0.5 + (1 if plain else 4.5) * spoke["gamma"] / heaviest)) / 2
            sketch.line(
                path, faded(TIED, 0.8 if cut else 0.3) if plain else faded(colour, 0.6), thickness
            )
        hover = f"{literal(edge['label'])}<br>κ = {full(edge['kappa'])}<br>cost {edge['fullCost']}"
        sketch.mark(hub, "square", 6 if plain else 8, colour, colour, hover)
    for vertex in vertices:
        _vertex(sketch, vertex, at[vertex["id"]], min(1, scale[0] + 0.1))
    for edge in sorted(edges, key=lambda edge: not edge["selected"]):
        if edge["cost"] or edge["selected"] or not picture["crowded"]:
            cost = f" · cost {edge['cost']}" if edge["cost"] else ""
            hub, words = (
                np.array([edge["x"], edge["y"]]) * scale + shift,
                shortened(edge["label"], 20) + cost,
            )
            sketch.name(
                hub,
                f"<i>{literal(words)}</i>",
                text_width(words, 13),
                size=13,
                weight=700 if cost else 400,
            )
    for vertex in vertices:
        _name(sketch, vertex["label"], at[vertex["id"]], at[vertex["id"]] - [width / 2, height / 2])
    _legend(
        sketch,
        height,
        picture["note"].split(". ")[0] or "A bold hyperedge is cut, and shows its cost.",
    )
    return sketch.figure(width, height, to_scale=True)


def drawn_edges(graph: SolvedGraph, picture: dict[str, Any]) -> tuple[list[Id], BoolArray]:
    """The hyperedges whose gadgets fit in the picture, and the arcs that belong to those.

    That is all of them if possible, or else the selected one with as many gadgets as fit.
    """
    shown = {vertex["id"] for vertex in picture["vertices"]}
    edges = picture["edges"]
    if picture["note"] or len(graph.arcs.tail) > MOST_ARCS:
        edges = [edge for edge in edges if edge["selected"]]
        shown = {spoke["vertex"] for edge in edges for spoke in edge["spokes"]}
    ids = [edge["id"] for edge in edges]
    most = MOST_ARCS if len(edges) > 1 else max(MOST_ARCS // (2 * len(shown) + 1), 1)
    keep = np.array(
        [n[0] in ids and n[1] <= most if isinstance(n, tuple) else n in shown for n in graph.nodes],
        dtype=bool,
    )
    return ids, keep[graph.arcs.tail] & keep[graph.arcs.head]


def _bowed(start: FloatArray, end: FloatArray, points: int = 13) -> FloatArray:
    """Opposite arcs bow to opposite sides."""
    return curve(start, (start + end) / 2 + (end - start)[::-1] * [0.07, -0.07], end, points)


def reduced_figure(
    graph: SolvedGraph, picture: dict[str, Any], theme: Theme, height: int = 520
) -> go.Figure:
    """Vertices stay where the canvas has them, and auxiliary ones gather at their hyperedge."""
    sketch, width, (ids, shown) = Sketch(theme), 1050, drawn_edges(graph, picture)
    used = {graph.nodes[i] for i in np.unique([graph.arcs.tail[shown], graph.arcs.head[shown]])}
    vertices = [
        v for v in picture["vertices"] if v["id"] in used or len(ids) == len(picture["edges"])
    ]
    hubs = {
        edge["id"]: np.array([edge["x"], edge["y"]])
        for edge in picture["edges"]
        if edge["id"] in ids
    }
    points = np.array([[v["x"], v["y"]] for v in vertices] + list(hubs.values()) or [[0, 0]], float)
    scale, shift = _fitted(points, width, height - 24, keep_shape=False)
    at: dict[Any, FloatArray] = {
        v["id"]: np.array([v["x"], v["y"]]) * scale + shift for v in vertices
    }
    names, edge_names = {v["id"]: v["label"] for v in vertices}, labels(ids)
    for i, node in enumerate(graph.nodes):
        if isinstance(node, tuple) and node in used:
            edge, number, which = node
            pair = (edge, number, 2) in used
            wish = (
                at[edge, number, 1] + [58, 0]
                if which == 2
                else hubs[edge] * scale + shift - [29 * pair, 0]
            )
            at[node] = free_spot(wish, np.array(list(at.values())), np.array([50, 30]))
            names[node] = f"{AUXILIARY[1 + pair][which - 1]} of {edge_names[edge]}, gadget {number}"
            side = None if graph.side is None else SOURCE if graph.side[i] == SOURCE else SINK
            sketch.node(at[node], side, literal(names[node]), "diamond", 11)
    for vertex in vertices:
        _vertex(sketch, vertex, at[vertex["id"]])
    for vertex in vertices:
        _name(sketch, vertex["label"], at[vertex["id"]], at[vertex["id"]] - [width / 2, height / 2])
    cut = np.zeros_like(shown) if graph.side is None else crossing(graph.arcs, graph.side == SOURCE)
    most, middles, hovers = graph.flow[shown].max(initial=0), [], []
    for i in sorted(np.flatnonzero(shown).tolist(), key=lambda i: -graph.arcs.capacity[i])[
        : 4 * MOST_ARCS
    ]:
        tail, head, flow = (
            graph.nodes[graph.arcs.tail[i]],
            graph.nodes[graph.arcs.head[i]],
            graph.flow[i],
        )
        path = _bowed(at[tail], at[head])
        middles.append(path[6])
        hovers.append(
            f"{literal(names[tail])} → {literal(names[head])}<br>flow {full(flow)} of "
            f"{full(graph.arcs.capacity[i])}"
        )
        if cut[i]:
            sketch.arc(path, True, 0.7)
            sketch.along(path, short(graph.arcs.capacity[i], 3), weight=700)
        elif flow > 1e-9 * most:
            sketch.line(path, faded(ENVELOPE, 0.75), round(1.6 + 4 * flow / most) / 2, 0.6)
        else:
            sketch.line(path, faded(TIED, 0.3 if most else 0.7), 0.7, None if most else 0.6)
    for edge in ids[:12]:
        if own := [
            spot for node, spot in at.items() if isinstance(node, tuple) and node[0] == edge
        ]:
            (x, _), top, bottom = (
                np.mean(own, axis=0),
                np.min(own, axis=0)[1],
                np.max(own, axis=0)[1],
            )
            spots, name = (
                np.array([[x, top - 20], [x, bottom + 20]]),
                shortened(edge_names[edge], 20),
            )
            sketch.label(spots, f"<i>{literal(name)}</i>", text_width(name), color=theme.muted)
    sketch.under.append(
        through(np.reshape(middles, (-1, 2)), "markers", hover=hovers, marker={"color": _CLEAR})
    )
    _legend(
        sketch,
        height,
        "◆ auxiliary.  Bold arcs are cut, green arcs carry flow, faint arcs carry none.",
    )
    return sketch.figure(width, height)


def own_gadget_figure(
    arcs: Arcs, names: list[str], members: int, on_source: BoolArray, theme: Theme
) -> go.Figure:
    """Any small graph: members in a row below, auxiliary vertices on an arch above."""
    sketch, width, height, extra = Sketch(theme), 620, 300, len(names) - members
    along = (np.arange(extra) + 0.5) / max(extra, 1)
    below = (np.arange(members) + 0.5) / members
    rise = 30 if extra else 170
    xy = np.vstack(
        [
            np.c_[below * width, 255 - rise * (2 * below - 1) ** 2],
            np.c_[along * width, 38 + 50 * (2 * along - 1) ** 2],
        ]
    )
    for i, name in enumerate(names):
        sketch.node(
            xy[i],
            SOURCE if on_source[i] else SINK,
            literal(name),
            "circle" if i < members else "diamond",
        )
    for i, name in enumerate(names):
        _name(sketch, name, xy[i], np.array([0, 1 if i < members else -1]))
    cut = crossing(arcs, on_source)
    for i in np.argsort(~cut, kind="stable"):
        path, text = _bowed(xy[arcs.tail[i]], xy[arcs.head[i]], 21), short(arcs.capacity[i], 3)
        sketch.arc(path, cut[i], 0.8, 1 if len(cut) <= 24 else 0.45)
        if cut[i] or len(cut) <= 24:
            style = {"weight": 700} if cut[i] else {"color": theme.muted}
            sketch.along(path, text, full(arcs.capacity[i]), **style)
    return sketch.figure(width, height)
