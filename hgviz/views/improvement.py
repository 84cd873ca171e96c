"""One step of a balanced cut's search: a guess at a side, and what a minimum cut makes of it."""

from dataclasses import replace

import numpy as np

from hgviz.cuts.flow import FREE, SOURCE
from hgviz.cuts.solving import exact_cut
from hgviz.cuts.terminals import Anchors
from hgviz.model.arrays import BoolArray, FloatArray
from hgviz.model.errors import InputError
from hgviz.model.hypergraph import vertex_mask
from hgviz.partitions.balanced import flow_bias
from hgviz.partitions.partition import PartitionArrays
from hgviz.partitions.problem import Problem
from hgviz.views.solved import SolvedScene

STATES = "The guess", "After one minimum cut"


def _guess(solved: SolvedScene) -> tuple[Problem, BoolArray]:
    hg = solved.scene.hypergraph
    side = vertex_mask(hg, solved.scene.sources, "sources")
    if not solved.groups or side.all() or not side.any():
        raise solved.problem or InputError("Mark some of the vertices as sources, for a guess.")
    return Problem(hg.pins, solved.groups, 2, np.full(len(side), -1)), side


def guess_bias(solved: SolvedScene) -> FloatArray:
    """How strongly each vertex is tied to the source, or if negative to the sink."""
    return flow_bias(*_guess(solved))


def improvement(solved: SolvedScene, improved: bool) -> SolvedScene:
    """The scene's sources are the guess. The result holds it, or the better side, as side 1."""
    hg, (problem, side) = solved.scene.hypergraph, _guess(solved)
    if improved:
        anchors = Anchors(np.full(len(side), FREE), flow_bias(problem, side))
        better = exact_cut(hg, solved.groups, anchors).side == SOURCE
        side = better if better.any() else side
    labels = np.where(side, 0, 1)
    costs, volumes = problem.edge_costs(labels), problem.volumes(labels)
    partition = PartitionArrays(labels, costs, volumes, problem.normalized_cut(labels), 0, False)
    scene = replace(solved.scene, sources=(), sinks=(), further=(), balanced=2)
    return replace(solved, scene=scene, cut=None, partition=partition)
