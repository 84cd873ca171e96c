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
SPACING = 52  # between two vertices, with room for a label
MOST_VERTICES = 150
_MOST_PINS = 1500
_WIDE_SPACING = 1.6 * SPACING  # for labels that stand side by side
_MIN_ROW = 4  # unplaced vertices in a row, even under a narrow picture

# The rest are matters of appearance. First, the distances that the layout aims at:
_BOND_RANGE = 0.05, 3  # Shared weight counts within these bounds, so no one pair sets the scale.
_BOND_POWER = -0.4  # Ten times the shared weight gives 0.4 times the distance.
_COMPONENT_GAP = 0.6  # of the longest path, between vertices that no path joins
_SIDE_GAP = 0.9  # of the mean distance, added between vertices on different sides
# The picture shrinks below the first number of vertices, and grows above the second.
_FULL_SIZE_FROM, _FULL_SIZE_TO = 10, 26
_MIN_SCALE = 0.6
_MAX_STRETCH = 4  # of one axis against the other, so that vertices on a line stay near it
# Pushing vertices apart:
_PUSH_ROUNDS, _PUSH_STEP = 80, 0.25  # Each round removes only a part of an overlap, to settle.
_FILL = 0.85  # of the gap that an even grid would leave, so that the gap can be reached
_SAME_SIDE_GAP = 0.85  # times the usual gap. Different sides get one whole gap more.
_LABEL_ASPECT = 1.15  # Labels are wider than high, so vertices need more room across.
_OVERHANG = 0.04  # of the room, by which a vertex may be pushed out of it
# Looking for a free spot, along a spiral that reaches four clearances out:
_SPOTS_TRIED, _STEPS_PER_CLEARANCE = 400, 5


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


def arrange(hg: Hypergraph, sides: IntArray | None = None) -> dict[Id, Point]:
    """A fresh layout: vertices that share more weight lie closer together, and sides apart."""
    n = len(hg.vertices)
    if n < 3:
        return {v: (WIDTH * (0.25 + 0.5 * i), HEIGHT / 2) for i, v in enumerate(hg.vertices)}
    distance = _distances(hg)
    differ = np.zeros((n, n)) if sides is None else sides[:, None] != sides
    distance = distance + _SIDE_GAP * distance.mean() * differ
    squared = distance**2
    centred = squared - squared.mean(axis=0) - squared.mean(axis=1)[:, None] + squared.mean()
    # The spiral parts vertices that classical scaling would put on one spot or one line.
    start = _classical_scaling(-centred)[:, :2] + 0.02 * _spiral(n)
    table = {u: dict(enumerate(row)) for u, row in enumerate(distance)}
    found = nx.kamada_kawai_layout(nx.empty_graph(n), table, dict(enumerate(start)))
    xy = np.array([found[i] for i in range(n)])
    xy = _classical_scaling((xy - xy.mean(axis=0)) @ (xy - xy.mean(axis=0)).T)[:, :2]
    scale = np.clip(np.sqrt(n / _FULL_SIZE_FROM), _MIN_SCALE, max(1, np.sqrt(n / _FULL_SIZE_TO)))
    room = np.array([WIDTH, HEIGHT]) * scale
    xy = (xy - xy.min(axis=0)) / np.maximum(np.ptp(xy, axis=0), np.ptp(xy) / _MAX_STRETCH) * room
    return dict(
        zip(hg.vertices, map(tuple, np.round(_spread(xy, room, differ)).tolist()), strict=True)
    )


def by_sides(hg: Hypergraph, sides: IntArray) -> dict[Id, Point]:
    """`arrange` for a partition. Unplaced vertices, whose side is −1, wait in rows below."""
    kept = dict.fromkeys(compress(hg.vertices, sides >= 0))
    if len(kept) in (0, len(sides)):
        return arrange(hg, sides)
    edges = {e: {v: w for v, w in hg.gamma(e).items() if v in kept} for e in hg.edges}
    spots = arrange(Hypergraph(edges, vertices=kept), sides[sides >= 0])
    (left, _), (right, foot) = np.min([*spots.values()], axis=0), np.max([*spots.values()], axis=0)
    across = max(int((right - left) / _WIDE_SPACING), _MIN_ROW)
    for i, v in enumerate(compress(hg.vertices, sides < 0)):
        spots[v] = left + _WIDE_SPACING * (i % across), foot + SPACING * (1 + i // across)
    return {v: spots[v] for v in hg.vertices}


def completed(hg: Hypergraph, known: Mapping[Id, Point]) -> dict[Id, Point]:
    """A position for every vertex. Those without one are put beside their neighbours."""
    spots = {v: known[v] for v in hg.vertices if v in known}
    if not spots:
        return arrange(hg)
    for i, vertex in enumerate(hg.vertices):
        if vertex not in spots:
            shared = np.isin(hg.pins.edge, hg.pins.edge[hg.pins.vertex == i])
            near = [spots[v] for j in hg.pins.vertex[shared] if (v := hg.vertices[j]) in spots]
            taken = np.array(list(spots.values()))
            x, y = free_spot(np.mean(near or taken, axis=0), taken, np.array([SPACING] * 2))
            spots[vertex] = round(x), round(y)
    return {v: spots[v] for v in hg.vertices}


def free_spot(target: FloatArray, taken: FloatArray, clearance: FloatArray) -> FloatArray:
    """The spot nearest to `target` that is clear of all `taken`, by an ellipse's two radii."""
    spots = target + _spiral(_SPOTS_TRIED) * clearance.min() / _STEPS_PER_CLEARANCE
    if not len(taken):
        return target
    room = np.square((spots[:, None] - taken) / clearance).sum(axis=2).min(axis=1)
    found: FloatArray = spots[np.argmax(np.minimum(room, 1))]
    return found


def _spiral(n: int) -> FloatArray:
    """Points that fill a disc evenly, each turned from the last by the golden angle."""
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
    lengths = np.where(bond > 0, np.clip(bond, *_BOND_RANGE) ** _BOND_POWER, 0)
    distance: FloatArray = shortest_path(lengths, directed=False)
    linked = np.isfinite(distance)
    return np.where(linked, distance, _COMPONENT_GAP * distance[linked].max() + 1)


def _classical_scaling(gram: FloatArray) -> FloatArray:
    """Coordinates with these inner products, along their principal axes."""
    values, vectors = np.linalg.eigh(gram)
    xy = (vectors * np.sqrt(np.maximum(values, 0)))[:, ::-1]
    # An axis has no direction of its own, so put the first vertex first.
    turned: FloatArray = np.where(xy[0] > 0, -xy, xy)
    return turned


def _spread(xy: FloatArray, room: FloatArray, differ: FloatArray) -> FloatArray:
    """Push apart vertices that are too close for their labels, or for their sides."""
    gap = min(_WIDE_SPACING, _FILL * np.sqrt(room.prod() / len(xy)))
    if differ.any():
        gap *= np.where(differ, _SAME_SIDE_GAP + 1, _SAME_SIDE_GAP)
    xy = xy + 0.01 * _spiral(len(xy))  # Two on one spot would have no direction to part in.
    for _ in range(_PUSH_ROUNDS):
        apart = xy[:, None] - xy
        length = np.hypot(apart[..., 0] / _LABEL_ASPECT, apart[..., 1] * _LABEL_ASPECT)
        length += 1e-9  # A vertex is at distance 0 from itself.
        push = (apart * (np.maximum(gap - length, 0) / length)[..., None]).sum(axis=1)
        xy = np.clip(xy + _PUSH_STEP * push, -_OVERHANG * room, (1 + _OVERHANG) * room)
    return xy
