"""What any other division of a scene's vertices would cost, under the scene's own g."""

from dataclasses import dataclass

import numpy as np

from hgviz.cuts.flow import SOURCE
from hgviz.model.arrays import FloatArray, IntArray
from hgviz.model.groups import edge_costs
from hgviz.partitions.floor import balance_of
from hgviz.partitions.problem import JUST_UNDER, UNPLACED, Problem, ratio
from hgviz.views.sides import Sides
from hgviz.views.solved import SolvedScene


@dataclass(frozen=True, eq=False)
class Scorer:
    """It takes labels as `Sides` has them. The last kind, tied or unplaced, is no side."""

    problem: Problem
    is_partition: bool
    is_balanced: bool

    @classmethod
    def of(cls, solved: SolvedScene, sides: Sides) -> "Scorer":
        scene, nobody = solved.scene, np.full(len(sides.labels), UNPLACED)
        problem = Problem(scene.hypergraph.pins, solved.groups, len(sides.kinds), nobody)
        return cls(problem, scene.is_partition, bool(scene.balanced))

    @property
    def name(self) -> str:
        return "normalised cut" if self.is_balanced else "cost"

    def is_under(self, balance: float, labels: IntArray) -> bool:
        """Whether these sides are too unequal for a balanced cut with that balance."""
        if not self.is_balanced:
            return False
        return balance_of(self.problem.volumes(labels)[:-1]) < balance * JUST_UNDER

    def __call__(self, labels: IntArray) -> tuple[float, FloatArray]:
        """What the scene's cut minimises, and what each hyperedge pays."""
        problem = self.problem
        if not self.is_partition:
            costs = edge_costs(problem.pins, problem.groups, labels == SOURCE)
            return float(costs.sum()), costs
        by_side = problem.edge_costs(labels)[:, :-1]
        costs = by_side.sum(axis=1) / 2
        if not self.is_balanced:
            return float(costs.sum()), costs
        return float(ratio(by_side.sum(axis=0), problem.volumes(labels)[:-1]).sum()), costs
