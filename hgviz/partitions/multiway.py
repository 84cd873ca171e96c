"""The search for a small multiway cut: isolating cuts, and then expansion moves."""

from dataclasses import replace

import numpy as np

from hgviz.cuts.flow import FREE, SINK, SOURCE
from hgviz.cuts.solving import exact_cut
from hgviz.cuts.terminals import Anchors
from hgviz.model.arrays import IntArray
from hgviz.model.groups import Group
from hgviz.model.hypergraph import Pins, assemble
from hgviz.partitions.balanced import OnProgress
from hgviz.partitions.problem import SAME_SCORE, Problem


def search(problem: Problem, on_progress: OnProgress) -> tuple[IntArray, float]:
    """A labelling, and a lower bound: each side's cut is at least its isolating cut."""
    k, isolated, bound = problem.sides, problem.fixed.copy(), 0.0
    for side in range(k):
        on_progress(f"Cutting side {side + 1} of {k} off from the others")
        fixed_side = np.where(problem.free, FREE, np.where(problem.fixed == side, SOURCE, SINK))
        cut = exact_cut(problem.hypergraph, problem.groups, Anchors(fixed_side))
        isolated[cut.side == SOURCE], bound = side, bound + cut.lower_bound / 2
    labels = min((np.where(isolated < 0, side, isolated) for side in range(k)), key=problem.value)
    best, side, since_gain = problem.value(labels), 0, 0
    while since_gain < k and best > bound * (1 + SAME_SCORE):
        on_progress(f"The optimum lies between {bound:.4g} and {best:.4g}")
        other = _expansion_move(problem, labels, side)
        side, since_gain = (side + 1) % k, since_gain + 1
        if (value := problem.value(other)) < best * (1 - SAME_SCORE):
            labels, best, since_gain = other, value, 1
    return labels, bound


def _expansion_move(problem: Problem, labels: IntArray, side: int) -> IntArray:
    """The best labelling in which vertices only join that side: one minimum cut.

    Joining is the source side. A hyperedge gets a copy for each side that it may pay for. In the
    growing side's copy its members are sources. In another's, all but that side's members are.
    """
    pins, n = problem.pins, len(labels)
    pays = problem.weights(labels)[0] > 0
    pays[:, side] = pins.sizes > 1
    edge, payer = np.nonzero(pays & (pins.sizes > 1)[:, None])
    copies = pins.take(edge)
    whose = payer[copies.edge]
    own = (whose == side) | (labels[copies.vertex] == whose)
    copies = Pins(copies.starts, np.where(own, copies.vertex, n), copies.gamma, copies.kappa)
    fixed_side = np.where(labels == side, SOURCE, np.where(problem.free, FREE, SINK))
    groups = [_copied(group, edge) for group in problem.groups]
    hg = assemble(range(n + 1), range(len(edge)), copies)
    joins = exact_cut(hg, groups, Anchors(np.append(fixed_side, SOURCE))).side[:n] == SOURCE
    return np.where(joins, side, labels)


def _copied(group: Group, original: IntArray) -> Group:
    """For hyperedges that are copies of the `original` ones."""
    edges = np.flatnonzero(np.isin(original, group.edges))
    return replace(group, g=group.g.of(original), edges=edges)
