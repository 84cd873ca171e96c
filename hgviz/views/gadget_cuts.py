"""Gadgets as they are shown: a row for each member, and each gadget's cheapest cut."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass

import numpy as np

from hgviz.cuts.flow import SINK, SOURCE
from hgviz.model.arrays import BoolArray, FloatArray, IntArray
from hgviz.model.hypergraph import Pins
from hgviz.reduction.check import local_arcs
from hgviz.reduction.gadgets import Arcs
from hgviz.reduction.placement import cheapest_sides, crossing
from hgviz.views.selected import AUXILIARY, SelectedEdge
from hgviz.views.sides import OF_A_CUT, Side

PER_PAGE = 4  # gadgets that fit side by side
MOST_MEMBERS = 16  # With more rows than these, a gadget is taller than the screen.
_KEPT = 8  # members that keep a row when the others are merged
_DRAWABLE, _DRAWABLE_IN_A_CLIQUE = 400, 60  # members. Past these, drawing takes too long.


@dataclass(frozen=True, eq=False)
class Rows:
    """The members as drawn. Of very many, the lighter ones on each side share one row."""

    names: list[str]
    gamma: FloatArray
    counts: IntArray  # of the members that each row stands for
    sides: IntArray | None
    looks: tuple[Side, ...]
    with_weights: bool = False  # whether each name is followed by its γ

    @classmethod
    def of(cls, selected: SelectedEdge, sides: IntArray | None, every: bool = False) -> "Rows":
        order = np.argsort(-selected.gamma, kind="stable")
        side = np.zeros(len(order), dtype=np.int64) if sides is None else sides
        own, rest = np.split(order, [len(order) if every or len(order) <= MOST_MEMBERS else _KEPT])
        groups = [[i] for i in sorted(own)] + [
            list(rest[(side[rest] == SOURCE) == on_source]) for on_source in (True, False)
        ]
        groups = [group for group in groups if group]
        names = [selected.names[g[0]] if len(g) == 1 else f"{len(g):,} others" for g in groups]
        shown = np.array([side[group].min() for group in groups])
        gamma = np.array([selected.gamma[group].sum() for group in groups])
        looks = selected.looks if sides is selected.sides else OF_A_CUT
        counts = np.array([len(group) for group in groups])
        return cls(names, gamma, counts, None if sides is None else shown, looks)

    @classmethod
    def for_subset(cls, selected: SelectedEdge, subset: BoolArray) -> "Rows":
        """Every member, with those of the subset on the source side."""
        return cls.of(selected, np.where(subset, SOURCE, SINK), every=True)


@dataclass(frozen=True, eq=False)
class GadgetCut:
    """One gadget on the rows, with the side of each node and the arcs that this cuts."""

    number: int  # from 0
    arcs: Arcs
    side: list[int | None]  # for each node
    cut: BoolArray
    cost: float
    moved: bool  # whether an auxiliary vertex was put on the other side
    auxiliary: Sequence[str]  # their names


def gadget_cuts(
    selected: SelectedEdge, rows: Rows, numbers: range, moved: Collection[tuple[int, int]] = ()
) -> list[GadgetCut]:
    """`moved` holds (gadget, which auxiliary vertex) for those put on their costlier side."""
    n, found = len(rows.names), []
    pins = Pins(np.array([0, n]), np.arange(n), rows.gamma, np.ones(1))
    for i in numbers:
        arcs, nodes = local_arcs(pins, 0, selected.batch[i : i + 1])
        if selected.batch.kind.name == "lawler":  # Only its arcs do not grow with γ.
            copies = np.append(rows.counts, [1, 1])[np.minimum(arcs.tail, arcs.head)]
            arcs = arcs._replace(capacity=arcs.capacity * copies)
        side: list[int | None] = [None] * nodes
        cut = np.zeros(len(arcs.tail), dtype=bool)
        if rows.sides is not None:
            on_source = cheapest_sides(arcs, nodes, rows.sides == SOURCE)
            on_source[[n + k for gadget, k in moved if gadget == i]] ^= True
            side = rows.sides.tolist() + np.where(on_source[n:], SOURCE, SINK).tolist()
            cut = crossing(arcs, on_source)
        cost = float(arcs.capacity[cut].sum())
        by_hand = any(at[0] == i for at in moved)
        found.append(GadgetCut(i, arcs, side, cut, cost, by_hand, AUXILIARY[nodes - n]))
    return found


def drawable_members(selected: SelectedEdge) -> int:
    """The most that are drawn on request. A clique's arcs grow with the square."""
    return _DRAWABLE_IN_A_CLIQUE if selected.batch.kind.name == "clique" else _DRAWABLE


def arc_rows(selected: SelectedEdge, numbers: range) -> list[dict[str, object]]:
    """Every arc of some gadgets, with no members merged."""
    rows = Rows.of(selected, selected.sides, every=True)
    names = selected.names + list(AUXILIARY[selected.batch.kind.auxiliary])
    return [
        {
            "gadget": gadget_cut.number + 1,
            "from": names[u],
            "to": names[v],
            "capacity": c,
            "cut": cut,
        }
        for gadget_cut in gadget_cuts(selected, rows, numbers)
        for u, v, c, cut in zip(
            *(x.tolist() for x in (*gadget_cut.arcs, gadget_cut.cut)), strict=True
        )
    ]
