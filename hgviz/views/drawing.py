"""The picture of a hypergraph as plain data, which the canvas and the Plotly figure both draw."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from hgviz.cuts.solved_graph import SolvedGraph
from hgviz.cuts.solving import CutArrays
from hgviz.cuts.terminals import terminal_roles
from hgviz.model.arrays import BoolArray, FloatArray, IntArray, sum_by
from hgviz.model.errors import counted
from hgviz.model.hypergraph import Hypergraph, edge_index, fingerprint
from hgviz.model.ids import Id
from hgviz.scene import layout
from hgviz.scene.layout import fits
from hgviz.scene.scene import Point, Scene
from hgviz.views import palette
from hgviz.views.formatting import full, labels, short
from hgviz.views.memo import Memo
from hgviz.views.outline import controls, curve, outline, parted

MOST_ARCS = 700  # More than these make a blot, not a picture.
_OUTLINED_EDGES, _OUTLINED_PINS = 9, 40  # Past these, only the selected hyperedge is outlined.
_NEARBY_VERTICES, _NEARBY_EDGES = 70, 6


@dataclass(frozen=True, eq=False)
class Geometry:
    part: Hypergraph  # the vertices and pins that are drawn
    xy: FloatArray
    hubs: FloatArray  # where each hyperedge's label is
    bows: list[FloatArray]  # for each hyperedge, the control points of its spokes
    outlines: dict[int, list[FloatArray]]
    crowded: bool


def neighbourhood(hg: Hypergraph, edge: Id | None, placed: Mapping[Id, Point]) -> Hypergraph:
    """A hyperedge's heaviest members, the hyperedges that share most, and some of theirs."""
    pins, n = hg.pins, len(hg.vertices)

    def heaviest(e: int) -> list[int]:
        return list(pins.vertex[pins.of(e)][np.argsort(-pins.gamma[pins.of(e)], kind="stable")])

    edges, shown = [], list(range(min(n, _NEARBY_VERTICES)))
    if edge is not None:
        centre = edge_index(hg, edge)
        shown = heaviest(centre)[:_NEARBY_VERTICES]
        shared = sum_by(pins.edge, np.isin(pins.vertex, shown) * 1.0, len(hg.edges))
        shared[centre] = np.inf
        order = np.argsort(-shared, kind="stable")[: 1 + _NEARBY_EDGES]
        edges = order[shared[order] > 0].tolist()
        for e in edges[1:]:
            shown += [v for v in heaviest(e) if v not in shown][: 5 if len(shown) < 30 else 0]
    lonely = np.flatnonzero(np.bincount(pins.vertex, minlength=n) == 0)[-20:]
    names = [hg.vertices[v] for v in shown] + [v for i in lonely if (v := hg.vertices[i]) in placed]
    kept, ids = set(names), [hg.edges[e] for e in edges]
    members = {e: {v: w for v, w in hg.gamma(e).items() if v in kept} for e in ids}
    return Hypergraph(members, {e: hg.kappa(e) for e in ids}, names)


def geometry(scene: Scene, memo: Memo) -> Geometry:
    hg, positions, selected = scene.hypergraph, scene.positions, scene.selected
    part = hg if fits(hg) else neighbourhood(hg, selected, positions)
    if part is hg and positions:
        placed = layout.completed(hg, positions)
    else:
        placed = memo("tidy", fingerprint(part), lambda: layout.tidy(part))
        placed = {v: positions.get(v, at) for v, at in placed.items()}
    xy, pins = parted(np.array(list(placed.values()), dtype=float).reshape(-1, 2)), part.pins
    crowded = len(part.edges) > _OUTLINED_EDGES or len(pins.gamma) > _OUTLINED_PINS
    members = [pins.vertex[pins.of(e)] for e in range(len(part.edges))]

    def spokes() -> tuple[FloatArray, list[FloatArray]]:
        hubs = _hubs(xy, members, crowded)
        few = len(pins.gamma) * len(xy) < 12_000
        return hubs, [
            controls(hub, xy[m], xy) if few and len(m) else (hub + xy[m]) / 2
            for hub, m in zip(hubs, members, strict=True)
        ]

    key = fingerprint(part), xy.tobytes()
    hubs, bows = memo("spokes", key, spokes)
    wanted = [
        e for e, m in enumerate(members) if len(m) and (not crowded or part.edges[e] == selected)
    ]

    def outlines() -> dict[int, list[FloatArray]]:
        # Outlines that share a vertex go round it at different distances.
        depth, found = np.zeros(len(xy), dtype=np.int64), {}
        for e in sorted(wanted, key=lambda e: len(members[e])):
            used = int(np.bitwise_or.reduce(depth[members[e]]))
            level = min((~used & (used + 1)).bit_length() - 1, 4)
            depth[members[e]] |= 1 << level
            arms = curve(hubs[e], bows[e], xy[members[e]])
            found[e] = outline(arms, np.delete(xy, members[e], axis=0), 18 + 4.5 * level)
        return found

    return Geometry(part, xy, hubs, bows, memo("outlines", (key, *wanted), outlines), crowded)


def _hubs(xy: FloatArray, members: list[IntArray], crowded: bool) -> FloatArray:
    clearance = np.array([20, 20] if crowded else [62, 36])
    if len(members) > 150:
        clearance = np.array([13, 13])
    hubs = np.zeros((len(members), 2))
    below = np.array([xy[:, 0].min(), xy[:, 1].max() + 50]) if len(xy) else np.array([60, 40])
    for e, own in enumerate(members):
        wish, taken = xy[own].mean(axis=0) if len(own) else below, np.vstack([xy, hubs[:e]])
        near = np.abs(taken - wish).max(axis=1) < 6 * clearance.max()
        hubs[e] = layout.free_spot(wish, taken[near], clearance)
    return hubs


def drawing(scene: Scene, cut: CutArrays | None, memo: Memo) -> dict[str, Any]:
    shape, roles = geometry(scene, memo), terminal_roles(scene.sources, scene.sinks)
    hg, part = scene.hypergraph, shape.part
    names, edge_names = labels(part.vertices), labels(part.edges)
    place = {v: i for i, v in enumerate(hg.vertices) if v in names}
    vertices = [
        {
            "id": v,
            "label": names[v],
            "x": x,
            "y": y,
            "role": roles.get(v),
            "side": palette.SIDE_NAMES[cut.side[place[v]]] if cut else roles.get(v),
        }
        for v, (x, y) in zip(part.vertices, shape.xy.tolist(), strict=True)
    ]
    edges, like_a_vertex = [], set(names.values())
    for e, edge in enumerate(part.edges):
        whole, at = edge_index(hg, edge), part.pins.of(e)
        cost, gamma = cut.costs[whole] if cut else 0, part.pins.gamma[at]
        pins = zip(
            part.pins.vertex[at], gamma.tolist(), np.round(shape.bows[e], 1).tolist(), strict=True
        )
        edges.append(
            {
                "id": edge,
                "label": (label := edge_names[edge]),
                "noun": "hyperedge " * (label.isdigit() or label in like_a_vertex),
                "x": round(shape.hubs[e, 0], 1),
                "y": round(shape.hubs[e, 1], 1),
                "colour": palette.HYPEREDGES[whole % len(palette.HYPEREDGES)],
                "kappa": part.kappa(edge),
                "cost": short(cost, 3) if cost else None,
                "fullCost": full(cost),
                "hidden": int(hg.pins.sizes[whole]) - len(gamma),
                "selected": edge == scene.selected,
                "outline": [ring.tolist() for ring in shape.outlines.get(e, [])],
                "spokes": [
                    {"vertex": part.vertices[v], "gamma": weight, "bow": bow}
                    for v, weight, bow in pins
                ],
            }
        )
    note = ""
    if not fits(hg):
        shown = f"{len(part.vertices)} of {counted(len(hg.vertices), 'vertex')}"
        note = f"Showing the selected hyperedge's neighbourhood: {shown}."
    return {"vertices": vertices, "edges": edges, "crowded": shape.crowded, "note": note}


def drawn_edges(graph: SolvedGraph, drawing: dict[str, Any]) -> tuple[list[Id], BoolArray]:
    """The hyperedges whose gadgets fit in the picture, and the arcs that belong to those.

    That is all of them if possible, or else the selected one with as many gadgets as fit.
    """
    shown = {vertex["id"] for vertex in drawing["vertices"]}
    edges = drawing["edges"]
    if drawing["note"] or len(graph.arcs.tail) > MOST_ARCS:
        edges = [edge for edge in edges if edge["selected"]]
        shown = {spoke["vertex"] for edge in edges for spoke in edge["spokes"]}
    ids = [edge["id"] for edge in edges]
    most = MOST_ARCS if len(edges) > 1 else max(MOST_ARCS // (2 * len(shown) + 1), 1)
    keep = np.array(
        [n[0] in ids and n[1] <= most if isinstance(n, tuple) else n in shown for n in graph.nodes],
        dtype=bool,
    )
    return ids, keep[graph.arcs.tail] & keep[graph.arcs.head]
