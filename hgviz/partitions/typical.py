"""The hyperedges that are most typical of a side."""

import numpy as np

from hgviz.model.arrays import BoolArray, sum_by
from hgviz.model.hypergraph import Hypergraph
from hgviz.model.ids import Id


def typical_edges(hg: Hypergraph, side: BoolArray, most: int) -> list[Id]:
    """Those whose share of the side's pins is furthest above their share of all other pins.

    Pins are counted, since γ would favour the hyperedges of vertices that have few others.
    """
    pins = hg.pins
    inside = sum_by(pins.edge, side[pins.vertex].astype(float), len(hg.edges))
    outside = pins.sizes - inside
    lead = inside / (inside.sum() or 1) - outside / (outside.sum() or 1)
    return [hg.edges[e] for e in np.argsort(-lead, kind="stable")[:most] if lead[e] > 0]
