"""Where vertices go. Every function here is deterministic. Units are about a pixel each."""

from collections.abc import Mapping
from dataclasses import replace
from itertools import compress

import networkx as nx
import numpy as np
from scipy.sparse.csgraph import shortest_path

from hgviz.model.arrays import FloatArray, IntArray
from hgviz.model.hypergraph import Hypergraph
from hgviz.model.ids import Id
from hgviz.scene.scene import Point, Scene

WIDTH, HEIGHT = 540, 290  # of a small hypergraph; a larger one takes more room
SPACING = 52
MOST_VERTICES = 150
_MOST_PINS = 1500


def fits(hg: Hypergraph) -> bool:
    """Whether the whole hypergraph can be drawn."""
    return len(hg.vertices) <= MOST_VERTICES and len(hg.pins.gamma) + len(hg.edges) <= _MOST_PINS


def placed(scene: Scene) -> Scene:
    """With a position for every vertex, so that later edits move none of them.

    A partition without positions stays so: its picture is laid out by its sides.
    """
    hg = scene.hypergraph
    if scene.is_partition and not scene.positions:
        return scene
    return replace(scene, positions=completed(hg, scene.positions)) if fits(hg) else scene


def tidy(hg: Hypergraph, sides: IntArray | None = None) -> dict[Id, Point]:
    """A fresh layout: vertices that share more weight lie closer together, and sides apart."""
    n = len(hg.vertices)
    if n < 3:
        return {v: (WIDTH * (0.25 + 0.5 * i), HEIGHT / 2) for i, v in enumerate(hg.vertices)}
    distance = _distances(hg)
    differ = np.zeros((n, n)) if sides is None else sides[:, None] != sides
    distance = distance + 0.9 * distance.mean() * differ
    squared = distance**2
    centred = squared - squared.mean(axis=0) - squared.mean(axis=1)[:, None] + squared.mean()
    # The spiral parts vertices that classical scaling would put on one spot or one line.
    start = _widest_first(-centred)[:, :2] + 0.02 * _spiral(n)
    table = {u: dict(enumerate(row)) for u, row in enumerate(distance)}
    found = nx.kamada_kawai_layout(nx.empty_graph(n), table, dict(enumerate(start)))
    xy = np.array([found[i] for i in range(n)])
    xy = _widest_first((xy - xy.mean(axis=0)) @ (xy - xy.mean(axis=0)).T)[:, :2]
    room = np.array([WIDTH, HEIGHT]) * np.clip(np.sqrt(n / 10), 0.6, max(1, np.sqrt(n / 26)))
    xy = (xy - xy.min(axis=0)) / np.maximum(np.ptp(xy, axis=0), np.ptp(xy) / 4) * room
    return dict(
        zip(hg.vertices, map(tuple, np.round(_spread(xy, room, differ)).tolist()), strict=True)
    )


def by_sides(hg: Hypergraph, sides: IntArray) -> dict[Id, Point]:
    """`tidy` for a partition. Unplaced vertices, whose side is −1, wait in rows below."""
    kept = dict.fromkeys(compress(hg.vertices, sides >= 0))
    if len(kept) in (0, len(sides)):
        return tidy(hg, sides)
    edges = {e: {v: w for v, w in hg.gamma(e).items() if v in kept} for e in hg.edges}
    spots = tidy(Hypergraph(edges, vertices=kept), sides[sides >= 0])
    (left, _), (right, foot) = np.min([*spots.values()], axis=0), np.max([*spots.values()], axis=0)
    across = max(int((right - left) / (1.6 * SPACING)), 4)
    for i, v in enumerate(compress(hg.vertices, sides < 0)):
        spots[v] = left + 1.6 * SPACING * (i % across), foot + SPACING * (1 + i // across)
    return {v: spots[v] for v in hg.vertices}


def completed(hg: Hypergraph, known: Mapping[Id, Point]) -> dict[Id, Point]:
    """A position for every vertex. Those without one are put beside their neighbours."""
    spots = {v: known[v] for v in hg.vertices if v in known}
    if not spots:
        return tidy(hg)
    for i, vertex in enumerate(hg.vertices):
        if vertex not in spots:
            shared = np.isin(hg.pins.edge, hg.pins.edge[hg.pins.vertex == i])
            near = [spots[v] for j in hg.pins.vertex[shared] if (v := hg.vertices[j]) in spots]
            taken = np.array(list(spots.values()))
            x, y = free_spot(np.mean(near or taken, axis=0), taken, np.array([SPACING] * 2))
            spots[vertex] = round(x), round(y)
    return {v: spots[v] for v in hg.vertices}


def free_spot(wish: FloatArray, taken: FloatArray, clearance: FloatArray) -> FloatArray:
    """The spot nearest to `wish` that is clear of all `taken`, by an ellipse's two radii."""
    spots = wish + _spiral(400) * clearance.min() / 5
    if not len(taken):
        return wish
    room = np.square((spots[:, None] - taken) / clearance).sum(axis=2).min(axis=1)
    found: FloatArray = spots[np.argmax(np.minimum(room, 1))]
    return found


def _spiral(n: int) -> FloatArray:
    turn = np.arange(n) * np.pi * (3 - np.sqrt(5))
    points: FloatArray = np.sqrt(np.arange(n))[:, None] * np.c_[np.cos(turn), np.sin(turn)]
    return points


def _distances(hg: Hypergraph) -> FloatArray:
    pins, n = hg.pins, len(hg.vertices)
    bond = np.zeros((n, n))
    for e in np.flatnonzero(pins.sizes > 1):
        at = pins.of(e)
        share = np.sqrt(pins.gamma[at] / pins.totals[e])
        bond[np.ix_(pins.vertex[at], pins.vertex[at])] += np.outer(share, share)
    lengths = np.where(bond > 0, np.clip(bond, 0.05, 3) ** -0.4, 0)
    distance: FloatArray = shortest_path(lengths, directed=False)
    linked = np.isfinite(distance)
    return np.where(linked, distance, 0.6 * distance[linked].max() + 1)


def _widest_first(gram: FloatArray) -> FloatArray:
    """Coordinates with these inner products, along their principal axes."""
    values, vectors = np.linalg.eigh(gram)
    xy = (vectors * np.sqrt(np.maximum(values, 0)))[:, ::-1]
    # An axis has no direction of its own, so put the first vertex first.
    turned: FloatArray = np.where(xy[0] > 0, -xy, xy)
    return turned


def _spread(xy: FloatArray, room: FloatArray, differ: FloatArray) -> FloatArray:
    """Push apart vertices that are too close for their labels, or for their sides."""
    gap = min(1.6 * SPACING, 0.85 * np.sqrt(room.prod() / len(xy)))
    gap *= (0.85 + 1.0 * differ) if differ.any() else 1
    xy = xy + 0.01 * _spiral(len(xy))
    for _ in range(80):
        apart = xy[:, None] - xy
        length = np.hypot(apart[..., 0] / 1.15, apart[..., 1] * 1.15) + 1e-9
        push = (apart * (np.maximum(gap - length, 0) / length)[..., None]).sum(axis=1)
        xy = np.clip(xy + 0.25 * push, -0.04 * room, 1.04 * room)
    return xy
