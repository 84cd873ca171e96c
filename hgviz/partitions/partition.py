"""Balanced and multiway cuts of a hypergraph."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from numbers import Integral
from typing import Any

import numpy as np

from hgviz.model.arrays import FloatArray, IntArray
from hgviz.model.errors import InputError, quote
from hgviz.model.groups import Group
from hgviz.model.hypergraph import Hypergraph, vertex_mask, vertex_set
from hgviz.model.ids import Id
from hgviz.model.splitting import G
from hgviz.partitions import balanced, enumeration, multiway
from hgviz.partitions.balanced import OnProgress
from hgviz.partitions.floor import checked_balance, floor_error
from hgviz.partitions.problem import (
    SAME_SCORE,
    SCORE_DECIMALS,
    UNPLACED,
    among_the_placed,
    whole_problem,
)
from hgviz.partitions.starts import whole_parts
from hgviz.reduction.premise import concave_groups

Terminals = Mapping[Any, Iterable[Id]]  # for each side's name


@dataclass(frozen=True)
class Partition:
    """Sides S_i, with cut(S) as in `cut_value`, and vol(S) the sum of cut({v}) over S."""

    sides: Mapping[Any, frozenset[Id]]  # Unnamed sides are 0, 1, … by falling volume.
    unplaced: frozenset[Id]  # vertices in tiny connected parts, or in parts without a terminal
    value: float  # ½ Σ cut(S_i)
    normalized_cut: float  # Σ cut(S_i) / vol(S_i)
    lower_bound: float  # on what was minimised; 0 where none is known
    optimal: bool  # only where that is proven
    # Some unplaced vertices have volume, so `optimal` and `lower_bound` hold among the others.
    among_placed: bool = field(default=False, compare=False)


@dataclass(frozen=True, eq=False)
class PartitionArrays:
    """A partition as arrays."""

    labels: IntArray  # for each vertex: its side, or UNPLACED
    costs: FloatArray  # [hyperedge, side]: what it adds to that side's cut
    volumes: FloatArray  # for each side
    normalized_cut: float
    lower_bound: float
    optimal: bool
    among_placed: bool = False

    @property
    def value(self) -> float:
        return float(self.costs.sum() / 2)

    def named(self, hg: Hypergraph, names: Iterable[Any]) -> Partition:
        sides = {name: vertex_set(hg, self.labels == i) for i, name in enumerate(names)}
        unplaced = vertex_set(hg, self.labels == UNPLACED)
        numbers = self.value, self.normalized_cut, self.lower_bound
        return Partition(sides, unplaced, *numbers, self.optimal, self.among_placed)


def balanced_cut(
    hg: Hypergraph, g: G, sides: int | Terminals = 2, seed: int = 0, *, balance: float = 0.0
) -> Partition:
    """Sides with a small normalised cut, for a symmetric g.

    `sides` is their number, or maps each side's name to its terminals. With few free vertices the
    answer is `optimal`. Otherwise it is the best that was found, and the same for the same seed.

    Each side must hold at least `balance` times an equal share of the placed volume. At 0, real
    data often gives one tiny side, and 0.25 prevents that.

    >>> hg = Hypergraph({"left": "a b c".split(), "link": ["c", "d"], "right": "d e f".split()})
    >>> part = balanced_cut(hg, "star")
    >>> sorted(part.sides[0]), part.normalized_cut, part.optimal
    (['a', 'b', 'c'], 0.5, True)
    """
    groups, (names, fixed) = concave_groups(hg, g), terminals_of(hg, sides)
    return partitioned(hg, groups, names, fixed, True, seed, balance=balance).named(hg, names)


def multiway_cut(hg: Hypergraph, g: G, sides: Terminals) -> Partition:
    """Sides that keep their terminals apart at a small cost, for a symmetric g.

    `sides` maps each side's name to its terminals. No partition costs less than `lower_bound`.

    >>> hg = Hypergraph({"p": {"a": 1, "m": 1}, "q": {"b": 3, "m": 3}, "r": {"c": 1, "m": 1}})
    >>> part = multiway_cut(hg, "star", {"A": ["a"], "B": ["b"], "C": ["c"]})
    >>> sorted(part.sides["B"]), part.value
    (['b', 'm'], 2.0)
    """
    groups, (names, fixed) = concave_groups(hg, g), terminals_of(hg, sides, needed=True)
    return partitioned(hg, groups, names, fixed, False).named(hg, names)


def terminals_of(hg: Hypergraph, sides: object, needed: bool = False) -> tuple[list[Any], IntArray]:
    """The sides' names, and for each vertex the side that it is held to, or UNPLACED."""
    fixed = np.full(len(hg.vertices), UNPLACED)
    if isinstance(sides, Integral) and not needed and 2 <= int(sides) <= max(len(fixed), 2):
        return list(range(int(sides))), fixed
    if not isinstance(sides, Mapping) or len(sides) < 2:
        number = "" if needed else f"a number from 2 to {len(fixed):,} (one for each vertex), or "
        raise InputError(
            f"sides is {quote(sides)}. It must be {number}a dict that gives the terminals of two "
            "or more sides."
        )
    names = list(sides)
    for i, (name, terminals) in enumerate(sides.items()):
        chosen = vertex_mask(hg, terminals, f"The terminals of {quote(name)}")
        if needed and not chosen.any():
            raise InputError(f"Side {quote(name)} has no terminal. A multiway cut needs one.")
        taken = chosen & (fixed != UNPLACED)
        if taken.any():
            v = taken.argmax()
            raise InputError(
                f"{quote(hg.vertices[v])} is a terminal of both {quote(names[fixed[v]])} and "
                f"{quote(name)}. Choose one."
            )
        fixed[chosen] = i
    return names, fixed


def partitioned(
    hg: Hypergraph,
    groups: list[Group],
    names: list[Any],
    fixed: IntArray,
    normalized: bool,
    seed: int = 0,
    on_progress: OnProgress = lambda doing: None,
    balance: float = 0.0,
) -> PartitionArrays:
    """Minimises the normalised cut with that balance, or else the value. `names` are the sides'."""
    if not isinstance(seed, Integral) or seed < 0:
        raise InputError(f"seed is {quote(seed)}. It must be a whole number from 0 up.")
    balance, whole = checked_balance(balance), whole_problem(hg, groups, len(names), fixed)
    problem, placed = among_the_placed(whole)
    if balance and normalized:
        problem = replace(problem, balance=balance)
    objective, bound = problem.normalized_cut if normalized else problem.value, 0.0
    if (labels := whole_parts(problem)) is not None:
        pass  # Nothing is cut.
    elif enumeration.is_small(problem):
        labels = enumeration.optimum(problem, normalized)
        bound = objective(labels)
    elif normalized:
        labels = balanced.search(problem, seed, on_progress)
    else:
        labels, bound = multiway.search(problem, on_progress)
    if not problem.meets_the_floor(labels):
        raise floor_error(problem, names, enumeration.is_small(problem))
    if problem.free.all():
        first = np.unique(labels, return_index=True)[1]
        volume = np.round(problem.volumes(labels) / problem.volume.sum(), SCORE_DECIMALS)
        labels = np.argsort(np.lexsort((first, -volume)))[labels]
    everyone, reached = np.full(len(placed), UNPLACED), objective(labels)
    everyone[placed] = labels
    optimal = reached <= bound * (1 + SAME_SCORE)
    return PartitionArrays(
        everyone,
        problem.edge_costs(labels),
        problem.volumes(labels),
        problem.normalized_cut(labels),
        min(bound, reached),
        optimal,
        among_placed=bool(whole.volume[~placed].any()),
    )
