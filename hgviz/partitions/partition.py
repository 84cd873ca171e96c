"""Balanced and multiway cuts of a hypergraph."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from itertools import islice
from numbers import Integral
from typing import Any

import numpy as np

from hgviz.model.arrays import FloatArray, IntArray
from hgviz.model.errors import InputError, quote
from hgviz.model.groups import Group
from hgviz.model.hypergraph import Hypergraph, vertex_mask, vertex_set
from hgviz.model.ids import Id
from hgviz.model.splitting import G
from hgviz.model.summary import MOST_ROWS, Rows, Summarised, rest_row, vertex_words
from hgviz.partitions import balanced, enumeration, multiway
from hgviz.partitions.balanced import OnProgress
from hgviz.partitions.floor import USUAL_BALANCE, checked_balance, floor_error, sliver_of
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
class Partition(Summarised):
    """The sides that `balanced_cut` or `multiway_cut` found.

    Below, cut(S) is what it costs to part the side S from all other vertices, as in `cut_value`.
    A vertex's volume is what it costs to cut off that vertex alone, and vol(S) is their sum over S.

    Attributes
    ----------
    sides : dict
        Each side's name with its vertices, as a frozenset. No side is empty. If only a number of
        sides was asked for, their names are 0, 1, … from the largest volume down.
    unplaced : frozenset
        The vertices that are on no side: those in tiny connected parts, and, if every side has
        terminals, those in parts without a terminal.
    value : float
        Half the sum of cut(S) over the sides. `multiway_cut` minimises this.
    normalized_cut : float
        The sum of cut(S) / vol(S) over the sides. `balanced_cut` minimises this. A side without
        volume adds 0.
    lower_bound : float
        What was minimised cannot be less. It is 0 where no bound is known.
    optimal : bool
        True only where it is proven that no partition is better.
    among_placed : bool
        True if some unplaced vertices have volume. `optimal` and `lower_bound` then speak only of
        partitions of the other vertices.
    volumes : dict
        Each side's name with its vol(S).

    Examples
    --------
    >>> import hgviz
    >>> hg = hgviz.Hypergraph({"left": ["a", "b", "c"], "link": ["c", "d"], "right": ["d", "e"]})
    >>> part = hgviz.balanced_cut(hg, "star")
    >>> sorted(part.sides[1]), part.volumes, part.optimal
    (['d', 'e'], {0: 4.0, 1: 3.0}, True)
    """

    sides: Mapping[Any, frozenset[Id]]
    unplaced: frozenset[Id]
    value: float
    normalized_cut: float
    lower_bound: float
    optimal: bool
    among_placed: bool = field(default=False, compare=False)
    volumes: Mapping[Any, float] = field(default_factory=dict, repr=False, compare=False)

    def _summary(self) -> tuple[str, Rows]:
        rows = [
            (f"side {quote(name)}", vertex_words(side))
            for name, side in islice(self.sides.items(), MOST_ROWS)
        ]
        rows += rest_row(len(self.sides), "side")
        if self.unplaced:
            rows.append(("unplaced", vertex_words(self.unplaced)))
        rows += [("cost", f"{self.value:.6g}"), ("normalised cut", f"{self.normalized_cut:.6g}")]
        if sliver := sliver_of(np.array(list(self.volumes.values()))):
            note = (
                f"One side holds only {100 * sliver.share:.3g} % of the volume. "
                f"For sides of more equal size, use balanced_cut with balance={USUAL_BALANCE:g}."
            )
            rows.append(("note", note))
        proof = "proven optimal" if self.optimal else "not proven optimal"
        if self.optimal and self.among_placed:
            proof += " among the placed vertices"
        return f"Partition into {len(self.sides):,} sides, {proof}", rows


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
        volumes = dict(zip(sides, self.volumes.tolist(), strict=True))
        unplaced = vertex_set(hg, self.labels == UNPLACED)
        numbers = self.value, self.normalized_cut, self.lower_bound
        return Partition(sides, unplaced, *numbers, self.optimal, self.among_placed, volumes)


def balanced_cut(
    hg: Hypergraph, g: G, sides: int | Terminals = 2, seed: int = 0, *, balance: float = 0.0
) -> Partition:
    """Find groups of vertices that are cheap to part and not too unequal.

    It minimises the normalised cut, in which each side's cost is divided by its volume; see
    `Partition`. This needs no terminals. The problem is NP-hard, so only on a small hypergraph is
    the answer proven optimal. Otherwise it is the best that a search found.

    Parameters
    ----------
    hg : Hypergraph
        The hypergraph to cut.
    g : str, callable or dict
        The splitting function, such as "star" or "entropy"; `min_cut` lists them. It must be
        symmetric, which means that exchanging the two sides leaves the cost the same.
    sides : int or dict, default=2
        The number of sides. Or a dict that maps each side's name to its terminals, the vertices
        that must be on it. A side may have none.
    seed : int, default=0
        For the search. The same input and seed give the same answer.
    balance : float, default=0.0
        A floor from 0 to 1: each side must hold at least this much of an equal share of the
        volume. At 0, real data often gives one tiny side, and 0.25 prevents that.

    Returns
    -------
    Partition
        The sides, their scores, and whether they are proven optimal.

    Raises
    ------
    InputError
        If g is not symmetric and concave, or if the floor cannot be met.

    Notes
    -----
    The paper names this as future work. On a graph it is Shi and Malik's normalised cut.

    Examples
    --------
    >>> import hgviz
    >>> hg = hgviz.Hypergraph([["a", "b", "c"], ["c", "d"], ["d", "e", "f"]])
    >>> part = hgviz.balanced_cut(hg, "star")
    >>> sorted(part.sides[0]), part.normalized_cut, part.optimal
    (['a', 'b', 'c'], 0.5, True)
    """
    groups, (names, fixed) = concave_groups(hg, g), terminals_of(hg, sides)
    return partitioned(hg, groups, names, fixed, True, seed, balance=balance).named(hg, names)


def multiway_cut(hg: Hypergraph, g: G, sides: Terminals) -> Partition:
    """Keep several sets of terminals apart at a small cost.

    This is `min_cut` for more than two sides. The problem is NP-hard, so the answer may not be the
    best one. No partition costs less than its `lower_bound`.

    Parameters
    ----------
    hg : Hypergraph
        The hypergraph to cut.
    g : str, callable or dict
        The splitting function, such as "star" or "entropy"; `min_cut` lists them. It must be
        symmetric, which means that exchanging the two sides leaves the cost the same.
    sides : dict
        Maps each side's name to its terminals, the vertices that must be on it. Each needs one.

    Returns
    -------
    Partition
        The sides, their cost as `value`, and whether they are proven optimal.

    Notes
    -----
    The paper names this as future work.

    Examples
    --------
    >>> import hgviz
    >>> hg = hgviz.Hypergraph({"p": ["a", "m"], "q": {"b": 3, "m": 3}, "r": ["c", "m"]})
    >>> part = hgviz.multiway_cut(hg, "star", {"A": ["a"], "B": ["b"], "C": ["c"]})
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
