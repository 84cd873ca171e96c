"""Every vertex of a large hypergraph at once, side by side, with what is typical of each side."""

from dataclasses import dataclass
from functools import partial

import numpy as np
from scipy.sparse import csr_array

from hgviz.model.arrays import FloatArray, IntArray
from hgviz.model.errors import InputError, quote
from hgviz.model.hypergraph import Hypergraph, fingerprint
from hgviz.model.ids import Id
from hgviz.model.labels import labels
from hgviz.partitions.balanced import OnProgress
from hgviz.partitions.typical import typical_edges
from hgviz.scene.scene import Scene
from hgviz.scene.vertex_map import vertex_map
from hgviz.views.formatting import all_shortened
from hgviz.views.sides import UNPLACED, Side, Sides
from hgviz.views.solved import SolvedScene

_TYPICAL = 16  # hyperedges named for each side, which is as many as its heading can hold
_PINS_A_VERTEX = 40  # Placing a vertex on the map is about as much work as so many pins.
_TINY = 1e-9  # puts points that all coincide in the middle, and avoids 0 / 0


@dataclass(frozen=True, eq=False)
class SideMap:
    """One side's part of the map of all vertices."""

    side: Side
    vertices: IntArray
    points: FloatArray  # in the unit square
    typical: list[str]  # names of hyperedges


def _map(hg: Hypergraph, on_progress: OnProgress) -> FloatArray:
    on_progress("Placing the vertices")
    pins, shape = hg.pins, (len(hg.vertices), len(hg.edges) + 1)
    # Shares of each hyperedge, since γ may be on any scale.
    shares = np.sqrt(pins.gamma / pins.totals[pins.edge]), (pins.vertex, pins.edge)
    return vertex_map(csr_array(shares, shape))


def is_mapped(solved: SolvedScene) -> bool:
    """Whether `side_maps` has its points already."""
    return solved.memo.get("map", fingerprint(solved.scene.hypergraph)) is not None


def side_maps(solved: SolvedScene) -> list[SideMap]:
    hg = solved.scene.hypergraph
    n, m = len(hg.vertices), len(hg.edges)
    points = solved.memo.long("map", fingerprint(hg), partial(_map, hg), hg, _PINS_A_VERTEX * n)
    everyone = Side(UNPLACED.name, "no cut yet", None)
    sides = solved.sides or Sides((everyone,), np.zeros(n, dtype=np.int64), np.zeros(m))
    found = []
    for side in sides.sizes:
        own = sides.labels == sides.kinds.index(side)
        # Halfway to their ranks, the points fill their room and keep their clusters.
        low, ranks = points[own].min(axis=0), np.argsort(np.argsort(points[own], axis=0), axis=0)
        spread = (points[own] - low + _TINY) / (np.ptp(points[own], axis=0) + 2 * _TINY)
        spread = (spread + (ranks + 0.5) / own.sum()) / 2
        typical = typical_edges(hg, own, _TYPICAL) if side.colour else []
        names = all_shortened(labels(typical, hg.extras.edges).values(), 22)
        found.append(SideMap(side, np.flatnonzero(own), spread, names))
    return found


def main_edge(hg: Hypergraph, v: int) -> Id:
    """The hyperedge in which a vertex weighs most. One that can be split comes first."""
    pins = hg.pins
    if not len(own := np.flatnonzero(pins.vertex == v)):
        raise InputError(f"The vertex {quote(hg.vertices[v])} is in no hyperedge.")
    edges = pins.edge[own]
    share = np.where(pins.sizes[edges] > 1, pins.gamma[own] / pins.totals[edges], 0)
    return hg.edges[int(edges[np.argmax(share)])]


def find(scene: Scene, typed: str) -> tuple[Id, Id | None]:
    """The hyperedge of that name or id. Or else such a vertex, after its `main_edge`."""
    hg = scene.hypergraph
    edges, vertices = labels(hg.edges, hg.extras.edges), labels(hg.vertices, scene.records)
    for matches in (
        lambda name: name == typed,
        lambda name: name.casefold() == typed.casefold(),
        lambda name: typed.casefold() in name.casefold(),
    ):
        for names in (edges, vertices):
            for i, (name, label) in enumerate(names.items()):
                if matches(label) or matches(str(name)):
                    return (name, None) if names is edges else (main_edge(hg, i), name)
    raise InputError(f"No hyperedge or vertex has {quote(typed)} in its name.")
