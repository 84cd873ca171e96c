"""From some labels to all of them, by a cut.

A labelling has one entry for each vertex: the number of its class, or UNKNOWN. Of two classes, 0 is
the source class.
"""

from dataclasses import replace
from typing import Any

import numpy as np

from hgviz.cuts.cut import min_cut
from hgviz.model.arrays import IntArray
from hgviz.model.errors import InputError, positive, quote
from hgviz.model.hypergraph import Hypergraph, assemble
from hgviz.model.splitting import G
from hgviz.partitions.partition import partitioned
from hgviz.reduction.premise import concave_groups

UNKNOWN = -1
TIES = {
    "refine": "a second cut, with g = clique, decides the tied vertices, and the others stay put",
    "source": "all tied vertices go to the first class, as with a plain max-flow solver",
    "sink": "all tied vertices go to the second class",
}


def weighted(matrix: Any, alpha: float) -> Hypergraph:
    """The hypergraph with γ = matrix^α on the entries that are not zero."""
    alpha = positive(alpha, "alpha", or_zero=True)
    hg = Hypergraph.from_incidence(matrix)
    with np.errstate(over="ignore", under="ignore"):
        gamma = hg.pins.gamma**alpha
    if (overflowed := np.isinf(gamma)).any():
        p = overflowed.argmax()
        raise InputError(
            f"The entry in row {hg.pins.vertex[p]}, column {hg.pins.edge[p]} to the power of "
            f"alpha = {alpha:g} is past 1e308, too large to compute with. Scale the matrix down, "
            "or lower alpha."
        )
    # A member stays a member, however small its weight becomes.
    gamma = np.maximum(gamma, np.finfo(np.float64).tiny)
    return assemble(hg.vertices, hg.edges, replace(hg.pins, gamma=gamma))


def decide(
    hg: Hypergraph, g: G, known: IntArray, eps: float = 0.0, bias: dict[int, float] | None = None
) -> IntArray:
    """Section 4: the labels on which all minimum cuts agree. Tied vertices stay UNKNOWN."""
    sources, sinks = (np.flatnonzero(known == side).tolist() for side in (0, 1))
    cut = min_cut(hg, g, sources, sinks, eps, bias=bias)
    decided = np.ones(len(known), dtype=np.int64)
    decided[np.fromiter(cut.source_side, np.int64)] = 0
    decided[np.fromiter(cut.tied, np.int64)] = UNKNOWN
    return decided


def partition(
    hg: Hypergraph, g: G, known: IntArray, balanced: bool, balance: float = 0.0
) -> IntArray:
    """By a balanced or a multiway cut. Vertices that nothing ties to a label stay UNKNOWN."""
    groups, names = concave_groups(hg, g), list(range(int(known.max()) + 1))
    return partitioned(hg, groups, names, known, balanced, balance=balance).labels


def settle(hg: Hypergraph, decided: IntArray, ties: str) -> IntArray:
    """A label for the tied vertices too. What a refining cut leaves tied goes to the source."""
    check_ties(ties)
    if ties == "refine" and (decided == UNKNOWN).any():
        decided = decide(hg, "clique", decided)
    return np.where(decided == UNKNOWN, 1 if ties == "sink" else 0, decided)


def check_ties(ties: object) -> None:
    if not isinstance(ties, str) or ties not in TIES:
        raise InputError(f"ties is {quote(ties)}. Use one of {', '.join(TIES)}.")
