"""Figures of whole graphs: the hypergraph, and the reduced graph."""

from collections.abc import Callable, Iterable
from typing import Any

import numpy as np
import plotly.graph_objects as go

from hgviz.cuts.flow import SINK, SOURCE
from hgviz.cuts.solved_graph import SolvedGraph
from hgviz.figures.base import Spec, captioned, literal, through
from hgviz.figures.network import Sketch, text_width
from hgviz.model.arrays import BoolArray, FloatArray
from hgviz.reduction.placement import crossing
from hgviz.scene.layout import free_spot
from hgviz.views.drawing import MOST_ARCS, drawn_edges
from hgviz.views.formatting import ROUNDING, full, listed, short
from hgviz.views.outline import bowed, curve
from hgviz.views.palette import ENVELOPE, TIED, Theme, faded
from hgviz.views.selected import AUXILIARY
from hgviz.views.sides import BY_NAME, OF_A_CUT, Side

_SYMBOLS = {"disc": ("circle", 17), "triangle": ("triangle-right", 24), "square": ("square", 18)}
_NUMBERED_ARCS = 80  # Up to here, every arc that carries flow says how much.
_DRAWN_ARCS = 4 * MOST_ARCS  # One gadget may pass MOST_ARCS alone. More than this is slow to draw.
_NAMED_SIDES = 5  # More names would leave the legend no room for the arcs.
_NAMED_EDGES = 12  # More names would crowd out the numbers on the arcs.
_MOST_ZOOM = 1.5  # A small hypergraph is not spread over the whole figure.
_MOST_STRETCH = 1.7  # of one axis against the other, so that the layout is still recognised
_CUT, _FULL, _SOME_FLOW, _NO_FLOW = range(4)  # an arc's states, from the most important


def _fitted(
    xy: FloatArray, width: float, height: float, keep_shape: bool
) -> tuple[FloatArray, FloatArray]:
    """The scale and the shift that centre these points in a box."""
    scale = (np.array([width, height]) - [120, 76]) / np.maximum(np.ptp(xy, axis=0), 1)
    scale = np.minimum(scale, min(scale.min(), _MOST_ZOOM) * (1 if keep_shape else _MOST_STRETCH))
    return scale, np.array([width, height]) / 2 - scale * (xy.min(axis=0) + xy.max(axis=0)) / 2


def _xy(item: dict[str, Any]) -> FloatArray:
    return np.array([item["x"], item["y"]], float)


def _vertex(
    sketch: Sketch,
    drawing: dict[str, Any],
    vertex: dict[str, Any],
    at: FloatArray,
    shrink: float = 1,
) -> None:
    side, role = BY_NAME.get(vertex["side"]), vertex["role"]
    where = []
    if side:
        where.append(f"{side.words}, a terminal" if role else side.words)
    hover = "<br>".join(map(literal, [vertex["label"], *where, *vertex["about"]]))
    symbol, size = _SYMBOLS[drawing["terminalShapes"].get(role, "disc")]
    if role and symbol == "circle":
        sketch.mark(at, symbol, size * shrink + 6, sketch.theme.paper, sketch.theme.ink, hover)
    sketch.node(at, side, hover, symbol, size * shrink)


def _name(sketch: Sketch, label: str, at: FloatArray, away: FloatArray) -> None:
    sketch.name(at, literal(label), text_width(label, 13), away, size=13)


def _legend(
    sketch: Sketch, drawing: dict[str, Any], entries: list[dict[str, Any]], height: float
) -> float:
    """A row of sample vertices with their words. Returns where it ends."""
    x = 14.0
    for entry in entries:
        sample: dict[str, Any] = entry | {"label": entry["words"], "about": []}
        _vertex(sketch, drawing, sample, np.array([x, height - 10]), 0.72)
        x = _key(sketch, x + 12, height, entry["words"])
    return x


def _reduced_legend(drawing: dict[str, Any]) -> list[dict[str, Any]]:
    """The reduced graph is wider than the canvas, so its legend shows every side."""
    entries: list[dict[str, Any]] = drawing["legend"]
    if not drawing["partition"]:
        return entries
    named = len(drawing["key"]) <= _NAMED_SIDES
    sides: list[dict[str, Any]] = [
        {"words": side.words if named or not side.mark else "", "side": side.name, "role": None}
        for side in (BY_NAME[name] for name in drawing["key"])
    ]
    return sides + [entry for entry in entries if entry["role"]]


def _key(sketch: Sketch, x: float, height: float, words: str) -> float:
    sketch.text(np.array([x, height - 10]), words, "middle right", color=sketch.theme.muted)
    return x + text_width(words) + 17


def _hyperedge(
    sketch: Sketch,
    edge: dict[str, Any],
    style: dict[str, float],
    place: Callable[[Any], FloatArray],
    at: dict[Any, FloatArray],
) -> None:
    """Its outline, spokes and hub. `place` takes the drawing's points to the figure's."""
    hub, faint = place(_xy(edge)), edge["emphasis"] == "faint"
    colour = (edge["tint"] or sketch.theme.ink) if faint else edge["colour"]
    if edge["outline"]:
        rings = place(np.vstack([[*ring, [np.nan] * 2] for ring in edge["outline"]]))
        line = {"color": colour, "width": style["outlineWidth"]}
        fill = faded(colour, style["fillOpacity"])
        sketch.under.append(through(rings[:-1], "lines", fill="toself", fillcolor=fill, line=line))
    for spoke in edge["spokes"]:
        path = curve(hub, place(spoke["bow"]), at[spoke["vertex"]])
        width = style["spokeWidth"] + style["spokeGain"] * spoke["share"]
        # Each width takes a trace, so widths go in steps of half a pixel.
        sketch.line(path, colour, round(2 * width) / 2, opacity=style["spokeOpacity"])
    hover = f"{literal(edge['label'])}<br>κ = {full(edge['kappa'])}<br>cost {edge['fullCost']}"
    if edge["copies"] > 1:
        hover += f", with {edge['copies'] - 1} alike"
    # A bar, since circles, triangles, squares and diamonds are all vertices.
    bar = TIED if faint and not edge["cost"] else colour
    sketch.line(hub + np.array([[-5, 0], [5, 0]]), bar, 4 if faint else 5)
    sketch.spot(hub, hover)


def hypergraph_figure(
    drawing: dict[str, Any], theme: Theme, width: int = 900, height: int = 520
) -> go.Figure:
    sketch, vertices, edges = Sketch(theme), drawing["vertices"], drawing["edges"]
    points = np.array([_xy(item) for item in vertices + edges] or np.zeros((1, 2)))
    scale, shift = _fitted(points, width, height - 60, keep_shape=True)
    shift[1] += 16  # Outlines reach above their vertices.

    def place(points: Any) -> FloatArray:
        return np.asarray(np.asarray(points) * scale + shift)

    at = {v["id"]: place(_xy(v)) for v in vertices}
    for edge in edges:
        _hyperedge(sketch, edge, drawing["edgeStyles"][edge["emphasis"]][edge["state"]], place, at)
    for vertex in vertices:
        _vertex(sketch, drawing, vertex, at[vertex["id"]], min(1, scale[0] + 0.1))
    for edge in sorted(edges, key=lambda edge: not edge["selected"]):
        if edge["cost"] or edge["emphasis"] != "faint":
            hub, words = place(_xy(edge)), edge["prefix"] + edge["short"] + edge["suffix"]
            font = {"size": 13, "weight": 700 if edge["cost"] else 400}
            sketch.name(hub, f"<i>{literal(words)}</i>", text_width(words, 13), None, **font)
    for vertex in vertices:
        _name(sketch, vertex["short"], at[vertex["id"]], at[vertex["id"]] - [width / 2, height / 2])
    _legend(sketch, drawing, drawing["legend"], height)
    if any(edge["cost"] for edge in edges):
        sketch.notes.append("A bold hyperedge is cut, and shows its cost.")
    if drawing["note"]:
        sketch.notes.append(drawing["note"])
    if drawing["crowded"]:
        sketch.notes.append("One hyperedge is outlined. The others are bars, grey unless cut.")
    return captioned(sketch.figure(width, height, to_scale=True), drawing.get("caption", ""))


def reduced_figure(
    graph: SolvedGraph,
    drawing: dict[str, Any],
    theme: Theme,
    height: int = 520,
    width: int = 1050,
    path: Iterable[int] = (),
) -> go.Figure:
    """Vertices stay where the canvas has them, and auxiliary ones gather at their hyperedge.

    `path` holds arcs to light up.
    """
    sketch, (ids, shown) = Sketch(theme), drawn_edges(graph, drawing)
    used = {graph.nodes[i] for i in np.unique([graph.arcs.tail[shown], graph.arcs.head[shown]])}
    vertices = [
        v for v in drawing["vertices"] if v["id"] in used or len(ids) == len(drawing["edges"])
    ]
    hubs = {edge["id"]: _xy(edge) for edge in drawing["edges"] if edge["id"] in ids}
    points = np.array([_xy(v) for v in vertices] + list(hubs.values()) or np.zeros((1, 2)))
    scale, shift = _fitted(points, width, height - 24, keep_shape=False)
    at: dict[Any, FloatArray] = {v["id"]: _xy(v) * scale + shift for v in vertices}
    names = {v["id"]: v["label"] for v in vertices}
    edge_names = {e["id"]: e["short"] for e in drawing["edges"] if e["id"] in ids}
    for i, node in enumerate(graph.nodes):
        if isinstance(node, tuple) and node in used:
            edge, number, which = node
            pair = (edge, number, 2) in used
            preferred = (
                at[edge, number, 1] + [58, 0]
                if which == 2
                else hubs[edge] * scale + shift - [29 if pair else 0, 0]
            )
            at[node] = free_spot(preferred, np.array(list(at.values())), np.array([50, 30]))
            symbol = AUXILIARY[2 if pair else 1][which - 1]
            names[node] = f"{symbol} of {edge_names[edge]}, gadget {number}"
            side = None if graph.side is None else _cut_side(graph.side[i] == SOURCE)
            sketch.node(at[node], side, literal(names[node]), "diamond", 11)
    for vertex in vertices:
        _vertex(sketch, drawing, vertex, at[vertex["id"]])
    ends = [[graph.nodes[i] for i in end[shown]] for end in graph.arcs[:2]]
    for vertex in vertices:
        towards = [at[v] - at[u] for u, v in zip(*ends, strict=True) if u == vertex["id"]]
        _name(sketch, vertex["short"], at[vertex["id"]], _widest_gap(towards))
    for edge in ids[:_NAMED_EDGES]:
        if own := [
            spot for node, spot in at.items() if isinstance(node, tuple) and node[0] == edge
        ]:
            (xs, ys), name = np.transpose(own), edge_names[edge]
            spots = np.array([[xs.mean(), ys.min() - 20], [xs.mean(), ys.max() + 20]])
            sketch.label(spots, f"<i>{literal(name)}</i>", text_width(name), color=theme.muted)
    for i in path:
        lit = bowed(at[graph.nodes[graph.arcs.tail[i]]], at[graph.nodes[graph.arcs.head[i]]])
        sketch.under.append(
            through(lit, "lines", line={"color": faded(ENVELOPE, 0.3), "width": 11})
        )
    x = _legend(sketch, drawing, _reduced_legend(drawing), height)
    if width < 900:  # The key takes two rows.
        x, height = 14, height + 18
    _flows(sketch, graph, shown, at, names, (x, height), not drawing["partition"])
    if not shown.all():
        those = literal(listed(edge_names.values(), 3))
        sketch.notes.append(f"{shown.sum():,} of {len(shown):,} arcs, from the gadgets of {those}.")
    return captioned(sketch.figure(width, height), drawing["caption"])


def _cut_side(on_source: bool) -> Side:
    return OF_A_CUT[SOURCE if on_source else SINK]


def _widest_gap(directions: Iterable[FloatArray]) -> FloatArray:
    """The direction that is furthest from all of these."""
    angles = np.sort([np.arctan2(y, x) for x, y in directions] or [0.0])
    gaps = np.diff(angles, append=angles[0] + 2 * np.pi)
    middle = (angles + gaps / 2)[gaps.argmax()]
    return np.array([np.cos(middle), np.sin(middle)])


def _flows(
    sketch: Sketch,
    graph: SolvedGraph,
    shown: BoolArray,
    at: dict[Any, FloatArray],
    names: dict[Any, str],
    key_at: tuple[float, float],
    flows: bool,
) -> None:
    """The arcs, by how full they are, and the key to them. A partition has no flow to show."""
    (tails, heads, capacity), flow, theme = graph.arcs, graph.flow, sketch.theme
    looks = {
        "cut": (theme.ink, 3.2),
        "full": (theme.ink, 1.4),
        "some flow": (faded(ENVELOPE, 0.8), 1.4),
        "no flow": (faded(TIED, 0.5 if graph.value else 0.8), 0.7),
    }
    styles: list[tuple[str, float]] = list(looks.values())
    cut = np.zeros_like(shown) if graph.side is None else crossing(graph.arcs, graph.side == SOURCE)
    saturated, carrying = flow >= capacity * (1 - ROUNDING), flow > ROUNDING * graph.value
    state = np.select([cut, saturated, carrying], [_CUT, _FULL, _SOME_FLOW], _NO_FLOW)
    # The numbers that matter most get their room first.
    order = np.flatnonzero(shown)[np.lexsort((-capacity[shown], state[shown]))]
    last_numbered = _SOME_FLOW if graph.value else _NO_FLOW
    if len(order) > _NUMBERED_ARCS:
        last_numbered = _CUT
    abridged = False
    for i in order[:_DRAWN_ARCS]:
        tail, head = graph.nodes[tails[i]], graph.nodes[heads[i]]
        path, idle = bowed(at[tail], at[head]), state[i] == _NO_FLOW and graph.value
        ends = f"{literal(names[tail])} → {literal(names[head])}"
        amount = f"flow {full(flow[i])} of" if flows else "capacity"
        sketch.spot(path[6], f"{ends}<br>{amount} {full(capacity[i])}")
        sketch.line(path, *styles[int(state[i])], arrow=None if idle else 0.65)
        if state[i] <= last_numbered:
            text = limit = short(capacity[i], 3)
            if flows:
                text = f"{short(0 if state[i] == _NO_FLOW else flow[i], 3)}/{limit}"
            font: Spec = {"weight": 700} if state[i] in (_CUT, _FULL) else {"color": theme.muted}
            # The numbers on the cut should add up to its cost, so a short arc still gets one.
            if not sketch.along(path, text, **font) and state[i] == _CUT:
                abridged |= sketch.along(path, limit, **font)
    if len(order) > _DRAWN_ARCS:
        sketch.notes.append(f"Only the {_DRAWN_ARCS:,} fullest of these arcs are drawn.")
    x, height = key_at
    sketch.node(np.array([x, height - 10]), None, "", "diamond", 9)
    x = _key(sketch, x + 11, height, "auxiliary")
    if flows:
        for words, look in looks.items():
            sketch.line(np.array([[x, height - 10], [x + 16, height - 10]]), *look)
            x = _key(sketch, x + 20, height, words)
    numbers = "flow/capacity" if flows else "capacities"
    numbers += ", or one number where the two are equal" if abridged else ""
    sketch.notes.append(f"Numbers are {numbers}. Point at an arc for all its digits.")
