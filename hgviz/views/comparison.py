"""What the cut depends on: the sides under a row of variants of the scene."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial

import numpy as np
from scipy.optimize import linear_sum_assignment

from hgviz.model.arrays import BoolArray, IntArray
from hgviz.model.errors import InputError, counted, quote
from hgviz.model.hypergraph import vertex_places
from hgviz.model.splitting import OneG
from hgviz.partitions.balanced import OnProgress
from hgviz.scene.scene import Scene
from hgviz.views.scoring import Scorer
from hgviz.views.sides import Sides
from hgviz.views.solved import SolvedScene, sides_alone
from hgviz.views.trade_off import trade_off_points
from hgviz.views.variants import VARIED, Variant

MOST_ROWS = 10


@dataclass(frozen=True, eq=False)
class Column:
    variant: Variant
    scene: Scene
    labels: IntArray  # for each vertex, its place in the kinds of side
    score: float  # of these sides, under the g and the weights of the scene that is compared
    too_unequal: bool  # for that scene's balance, so that the score does not count there


@dataclass(frozen=True, eq=False)
class Comparison:
    solved: SolvedScene
    vary: str
    own: Sides
    columns: list[Column]
    left_out: list[str]  # why some variants have no column

    def moved(self, column: Column) -> BoolArray:
        return np.not_equal(column.labels, self.own.labels)

    @cached_property
    def changing(self) -> IntArray:
        """The vertices that are not on the same side in every column."""
        return np.flatnonzero(np.any([self.moved(column) for column in self.columns], axis=0))

    @cached_property
    def groups(self) -> list[IntArray]:
        """The changing vertices that always move together, the largest group first."""
        table = np.array([column.labels[self.changing] for column in self.columns]).T
        _, group, sizes = np.unique(table, axis=0, return_inverse=True, return_counts=True)
        members = np.split(self.changing[np.argsort(group.ravel(), kind="stable")], sizes.cumsum())
        return sorted(members[:-1], key=lambda some: (-len(some), some[0]))

    @property
    def rows(self) -> list[IntArray]:
        """A row for each changing vertex if they are few, or else for the largest groups."""
        if len(self.changing) <= MOST_ROWS:
            return [np.array([v]) for group in self.groups for v in group]
        return self.groups[:MOST_ROWS]

    @property
    def words(self) -> str:
        count, everyone = len(self.changing), counted(len(self.own.labels), "vertex")
        if not count:
            return f"None of the {everyone} changes sides."
        return f"{count:,} of the {everyone} {'changes' if count == 1 else 'change'} sides."


def compare(solved: SolvedScene, vary: str, also: Sequence[OneG] = ()) -> Comparison:
    if vary not in VARIED:
        raise InputError(f"vary is {quote(vary)}. It must be one of {', '.join(VARIED)}.")
    if not (own := solved.sides) or not solved.groups:
        raise solved.problem or InputError(f"{solved.next_step}.")
    scene, variants = solved.scene, VARIED[vary](solved, also)
    hg, key = scene.hypergraph, (scene.key, vary, repr(also))
    found: dict[str, IntArray | str]
    if vary == "eps":  # The sides of a partition do not depend on it.
        points = trade_off_points(solved)
        found = {f"ε = {x.eps:g}": own.labels if x.side is None else x.side for x in points}
    else:
        work, pins = partial(_solve_all, scene, variants), 2 * len(variants) * len(hg.pins.gamma)
        found = solved.memo.long("comparison", key, work, hg, pins)
    score, columns, left_out = Scorer.of(solved, own), [], []
    for variant in variants:
        labels = found[variant.label] if variant.edit else own.labels
        if isinstance(labels, str):
            left_out.append(f"{variant.label} is left out. {labels}")
        else:
            changed = variant.edit(scene) if variant.edit else scene
            too_unequal = score.is_under(scene.balance, labels)
            columns.append(Column(variant, changed, labels, score(labels)[0], too_unequal))
    if solved.partition:
        held = own.labels[vertex_places(hg, list(scene.roles), "terminals")]
        columns = _renumbered(columns, np.setdiff1d(np.arange(len(own.kinds) - 1), held))
    return Comparison(solved, vary, own, columns, left_out)


def _solve_all(
    scene: Scene, variants: list[Variant], on_progress: OnProgress
) -> dict[str, IntArray | str]:
    """Each variant's sides, or why it has none."""
    found: dict[str, IntArray | str] = {}
    for number, variant in enumerate(variants, 1):
        if variant.edit:
            on_progress(f"Trying {variant.label}, {number} of {len(variants)}")
            try:
                found[variant.label] = sides_alone(variant.edit(scene), lambda doing: None)
            except InputError as error:
                found[variant.label] = str(error)
    return found


def _renumbered(columns: list[Column], free: IntArray) -> list[Column]:
    """Each column agrees as far as it can with the scene's own, and then with its neighbour.

    The neighbour only breaks ties. Or else one odd column could turn all those beyond it round.
    Only the `free` sides may swap numbers, since terminals name the others.
    """
    own = next(i for i, column in enumerate(columns) if not column.variant.edit)
    columns = list(columns)
    for i in [*range(own + 1, len(columns)), *range(own - 1, -1, -1)]:
        labels, neighbour = columns[i].labels, columns[i - 1 if i > own else i + 1].labels
        wanted = (len(labels) + 1) * (columns[own].labels[:, None] == free)
        shared = (labels[:, None] == free).T @ (wanted + (neighbour[:, None] == free))
        old, new = linear_sum_assignment(shared, maximize=True)
        number = np.arange(max(labels.max(), free.max(initial=0)) + 1)
        number[free[old]] = free[new]
        columns[i] = replace(columns[i], labels=number[labels])
    return columns
