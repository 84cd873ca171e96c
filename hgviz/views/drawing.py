"""The picture of a hypergraph as plain data, which the canvas and the Plotly figure both draw."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass
from typing import Any

import numpy as np

from hgviz.cuts.solved_graph import SolvedGraph
from hgviz.model.arrays import BoolArray, FloatArray, IntArray, sum_by
from hgviz.model.errors import counted
from hgviz.model.hypergraph import Hypergraph, assemble, edge_index, fingerprint, vertex_places
from hgviz.model.ids import Id
from hgviz.model.labels import labels
from hgviz.scene import layout
from hgviz.scene.layout import fits
from hgviz.scene.scene import Point, Scene
from hgviz.views import palette, styling
from hgviz.views.formatting import about, all_shortened, full, short
from hgviz.views.memo import Memo
from hgviz.views.outline import controls, curve, outline, separated
from hgviz.views.sides import BY_NAME, OF_A_CUT, Side, Sides

MOST_ARCS = 700  # More than these make a blot, not a picture.
_OUTLINED_EDGES, _OUTLINED_PINS = 9, 40  # Past these, only the selected hyperedge is outlined.
_NEARBY_VERTICES, _NEARBY_EDGES = 70, 6  # as many as the canvas can label in a neighbourhood
# While a neighbourhood has few vertices, each nearby hyperedge adds some of its own members.
_FEW_VERTICES, _ADDED_MEMBERS = 30, 5
_ISOLATED_VERTICES = 20  # The newest ones stay in view, since the user may just have drawn them.
_MOST_BOW_TESTS = 12_000  # Pins times vertices. Past this, bowing spokes round vertices is slow.
_PADDING, _PADDING_A_LEVEL = 18, 4.5  # pixels from a vertex to the outlines round it
_MAX_LEVEL = 4  # A wider outline would reach the neighbouring vertices.
_PACKED_HUBS = 150  # Past this many, hubs must stand closer to stay near their members.
_LABEL_LENGTH = 22  # characters


@dataclass(frozen=True, eq=False)
class Geometry:
    part: Hypergraph  # the vertices and pins that are drawn
    xy: FloatArray
    hubs: FloatArray  # where each hyperedge's label is
    bows: list[FloatArray]  # for each hyperedge, the control points of its spokes
    outlines: dict[int, list[FloatArray]]
    crowded: bool
    copies: dict[Id, list[Id]]  # the hyperedges that each drawn one stands for


def neighbourhood(
    hg: Hypergraph, edge: Id | None, placed: Mapping[Id, Point], found: Id | None = None
) -> Hypergraph:
    """A hyperedge's heaviest members, the hyperedges that share most, and some of theirs."""
    pins, n = hg.pins, len(hg.vertices)

    def heaviest(e: int) -> list[int]:
        return list(pins.vertex[pins.of(e)][np.argsort(-pins.gamma[pins.of(e)], kind="stable")])

    edges, shown = [], list(range(min(n, _NEARBY_VERTICES)))
    if edge is not None:
        centre = edge_index(hg, edge)
        shown = heaviest(centre)[:_NEARBY_VERTICES]
        shared = sum_by(pins.edge, np.isin(pins.vertex, shown).astype(float), len(hg.edges))
        shared[centre] = np.inf
        order = np.argsort(-shared, kind="stable")[: 1 + _NEARBY_EDGES]
        edges = order[shared[order] > 0].tolist()
        for e in edges[1:]:
            if len(shown) < _FEW_VERTICES:
                shown += [v for v in heaviest(e) if v not in shown][:_ADDED_MEMBERS]
    isolated = np.flatnonzero(np.bincount(pins.vertex, minlength=n) == 0)[-_ISOLATED_VERTICES:]
    names = [hg.vertices[v] for v in shown] + [
        v for i in isolated if (v := hg.vertices[i]) in placed
    ]
    if found is not None and found in hg.vertices:
        names.append(found)
    kept, ids = set(names), [hg.edges[e] for e in edges]
    members = {e: {v: w for v, w in hg.gamma(e).items() if v in kept} for e in ids}
    return Hypergraph(members, {e: hg.kappa(e) for e in ids}, names)


def _deduplicated(hg: Hypergraph, selected: Id | None) -> tuple[Hypergraph, dict[Id, list[Id]]]:
    """Without one-member hyperedges, and with one for all that have the same members."""
    alike: dict[frozenset[int], list[int]] = {}
    for e, edge in enumerate(hg.edges):
        if hg.pins.sizes[e] > 1 or edge == selected:
            same = alike.setdefault(frozenset(hg.pins.vertex[hg.pins.of(e)].tolist()), [])
            same.insert(0 if edge == selected else len(same), e)
    copies = {hg.edges[same[0]]: [hg.edges[e] for e in same] for same in alike.values()}
    firsts = np.array([same[0] for same in alike.values()], dtype=np.int64)
    return assemble(hg.vertices, list(copies), hg.pins.take(firsts)), copies


def geometry(scene: Scene, memo: Memo, sides: IntArray | None = None) -> Geometry:
    """With each vertex's side, a scene without positions has its sides laid out apart."""
    hg, positions, selected = scene.hypergraph, scene.positions, scene.selected
    part = hg if fits(hg) else neighbourhood(hg, selected, positions, scene.found)
    if part is hg and positions:
        placed = layout.completed(hg, positions)
    else:
        apart = None if sides is None else sides[vertex_places(hg, part.vertices, "vertices")]
        # A neighbourhood keeps no positions, so its first layout must outlast a change of g.
        by = apart.tobytes() if part is hg and apart is not None else apart is None
        layout_key = fingerprint(part), by
        placed = memo(
            "layout",
            layout_key,
            lambda: layout.arrange(part) if apart is None else layout.by_sides(part, apart),
        )
        placed = {v: positions.get(v, at) for v, at in placed.items()}
    crowded = len(part.edges) > _OUTLINED_EDGES or len(part.pins.gamma) > _OUTLINED_PINS
    part, copies = (
        _deduplicated(part, selected) if crowded else (part, {e: [e] for e in part.edges})
    )
    xy, pins = separated(np.array(list(placed.values()), dtype=float).reshape(-1, 2)), part.pins
    members = [pins.vertex[pins.of(e)] for e in range(len(part.edges))]

    def spokes() -> tuple[FloatArray, list[FloatArray]]:
        hubs = _hubs(xy, members, crowded)
        few = len(pins.gamma) * len(xy) < _MOST_BOW_TESTS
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
        levels: list[set[int]] = [set() for _ in xy]  # those in use round each vertex
        found = {}
        for e in sorted(wanted, key=lambda e: len(members[e])):
            used = {level for v in members[e] for level in levels[v]}
            level = min(_first_free_level(used), _MAX_LEVEL)
            for v in members[e]:
                levels[v].add(level)
            arms = curve(hubs[e], bows[e], xy[members[e]])
            others = np.delete(xy, members[e], axis=0)
            found[e] = outline(arms, others, _PADDING + _PADDING_A_LEVEL * level)
        return found

    rings = memo("outlines", (key, *wanted), outlines)
    return Geometry(part, xy, hubs, bows, rings, crowded, copies)


def _first_free_level(used: set[int]) -> int:
    return min(set(range(len(used) + 1)) - used)


def _hubs(xy: FloatArray, members: list[IntArray], crowded: bool) -> FloatArray:
    clearance = np.array([20, 20] if crowded else [62, 36])
    if len(members) > _PACKED_HUBS:
        clearance = np.array([13, 13])
    hubs = np.zeros((len(members), 2))
    below = np.array([xy[:, 0].min(), xy[:, 1].max() + 50]) if len(xy) else np.array([60, 40])
    for e, own in enumerate(members):
        preferred, taken = xy[own].mean(axis=0) if len(own) else below, np.vstack([xy, hubs[:e]])
        near = np.abs(taken - preferred).max(axis=1) < 6 * clearance.max()
        hubs[e] = layout.free_spot(preferred, taken[near], clearance)
    return hubs


def drawing(
    scene: Scene, sides: Sides | None, memo: Memo, laid_out_by: Sides | None = None
) -> dict[str, Any]:
    """With `laid_out_by`, the vertices stand where they do in the drawing of those sides."""
    hg, partition = scene.hypergraph, scene.is_partition and sides is not None
    by = laid_out_by or sides
    apart = np.where(by.labels == len(by.kinds) - 1, -1, by.labels) if by else None
    shape = geometry(scene, memo, apart if partition else None)
    part, roles, notes = shape.part, scene.roles, []
    places = vertex_places(hg, part.vertices, "vertices")
    vertices: list[dict[str, Any]] = [
        named
        | {"x": x, "y": y, "role": roles.get(v), "found": v == scene.found}
        | {"side": sides.kinds[sides.labels[at]].name if sides else roles.get(v)}
        for v, named, at, (x, y) in zip(
            part.vertices,
            _named(part.vertices, scene.records),
            places,
            shape.xy.tolist(),
            strict=True,
        )
    ]
    like_a_vertex = {vertex["label"] for vertex in vertices}
    widest = styling.widest_gamma(part.pins.gamma.tolist())
    side_of = {vertex["id"]: BY_NAME.get(vertex["side"]) for vertex in vertices}
    edges = []
    for e, named in enumerate(_named(part.edges, hg.extras.edges)):
        edge = named | _hyperedge(scene, shape, e, sides, widest)
        ambiguous = named["label"].isdigit() or named["label"] in like_a_vertex
        edge["prefix"] = "hyperedge " if ambiguous else ""
        edges.append(edge | _state(edge, side_of, partition))
    if not fits(hg):
        shown = f"{len(part.vertices)} of {counted(len(hg.vertices), 'vertex')}"
        notes.append(f"Showing the selected hyperedge's neighbourhood: {shown}.")
    elif len(part.edges) < len(hg.edges):
        notes.append(
            f"{len(part.edges):,} of {len(hg.edges):,} hyperedges are drawn: "
            "no repeats, and none of one member."
        )
    key = [kind.name for kind in (sides.sizes if sides and partition else OF_A_CUT)]
    if not any(vertex["side"] == "tied" for vertex in vertices):
        key = [name for name in key if name != "tied"]
    has_terminals = any(vertex["role"] for vertex in vertices)
    return {
        "vertices": vertices,
        "edges": edges,
        "note": " ".join(notes),
        "whole": fits(hg),
        "crowded": shape.crowded,
        "partition": partition,
        "key": key,
        "sides": {name: asdict(side) | {"ink": side.ink} for name, side in BY_NAME.items()},
        "edgeStyles": styling.edge_styles(len(edges)),
        "widestGamma": widest,
        "terminalShapes": styling.terminal_shapes(partition),
        "legend": styling.legend(key, partition, has_terminals),
    }


def _state(
    edge: dict[str, Any], side_of: Mapping[Id, Side | None], partition: bool
) -> dict[str, str | None]:
    """In a partition, a hyperedge that is not cut lies within a side, whose colour is its tint."""
    if edge["cost"]:
        return {"state": "cut", "tint": None}
    side = side_of[edge["spokes"][0]["vertex"]] if partition and edge["spokes"] else None
    tint = side.colour if side else None
    return {"state": "tinted" if tint else "uncut", "tint": tint}


def _named(ids: tuple[Id, ...], records: Mapping[Id, Any]) -> list[dict[str, Any]]:
    names = labels(ids, records)
    return [
        {"id": name, "label": names[name], "short": brief, "about": about(name, records)}
        for name, brief in zip(ids, all_shortened(names.values(), _LABEL_LENGTH), strict=True)
    ]


def _hyperedge(
    scene: Scene, shape: Geometry, e: int, sides: Sides | None, widest_gamma: float
) -> dict[str, Any]:
    hg, part = scene.hypergraph, shape.part
    edge, at = part.edges[e], part.pins.of(e)
    copies = [edge_index(hg, copy) for copy in shape.copies[edge]]
    # The selected one shows its own cost, which is the one that the plot shows.
    paying = copies[:1] if edge == scene.selected else copies
    cost, gamma = sides.costs[paying].sum() if sides else 0, part.pins.gamma[at]
    pins = zip(
        part.pins.vertex[at], gamma.tolist(), np.round(shape.bows[e], 1).tolist(), strict=True
    )
    # Among many sides, colour is theirs alone.
    many_sides = sides is not None and len(sides.kinds) > len(OF_A_CUT)
    colours = palette.HYPEREDGES[-2:-1] if many_sides else palette.HYPEREDGES
    hidden = int(hg.pins.sizes[copies[0]]) - len(gamma)
    suffix = f" +{hidden}" if hidden else ""
    if cost:
        suffix += f" · cost {short(cost, 3)}"
    return {
        "x": round(shape.hubs[e, 0], 1),
        "y": round(shape.hubs[e, 1], 1),
        "colour": colours[copies[0] % len(colours)],
        "kappa": part.kappa(edge),
        "cost": short(cost, 3) if cost else None,
        "fullCost": full(cost),
        "copies": len(paying),
        "hidden": hidden,
        "suffix": suffix,  # The label is the prefix, the short name and this.
        "emphasis": styling.emphasis(edge == scene.selected, shape.crowded),
        "selected": edge == scene.selected,
        "outline": [ring.tolist() for ring in shape.outlines.get(e, [])],
        "spokes": [
            {
                "vertex": part.vertices[v],
                "gamma": w,
                "share": round(w / widest_gamma, 3),
                "bow": bow,
            }
            for v, w, bow in pins
        ],
    }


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
