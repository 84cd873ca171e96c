"""A hyperedge's gadgets, cut for a subset that the user has chosen."""

from collections.abc import Collection
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import compress

import numpy as np

from hgviz.cuts.flow import SINK, SOURCE
from hgviz.model.arrays import BoolArray
from hgviz.model.errors import counted
from hgviz.reduction.check import Report
from hgviz.views.formatting import ROUNDING, listed, short
from hgviz.views.gadget_cuts import GadgetCut, Rows, gadget_cuts
from hgviz.views.selected import AUXILIARY, SelectedEdge
from hgviz.views.sentences import comparison

_TIE = 1e-12  # Placements whose costs differ by less than this share differ only by rounding.
Auxiliary = tuple[int, int]  # the gadget, and which of its auxiliary vertices


def first_subset(selected: SelectedEdge) -> list[int]:
    split = selected.on_source
    return np.flatnonzero(split).tolist() if selected.is_cut and split is not None else [0]


def movable(selected: SelectedEdge, numbers: range) -> dict[Auxiliary, str]:
    """The auxiliary vertices of these gadgets, with their names."""
    each = len(AUXILIARY[selected.batch.kind.auxiliary])
    return {(i, k): selected.auxiliary_names[i * each + k] for i in numbers for k in range(each)}


@dataclass(frozen=True, eq=False)
class OneSubset:
    selected: SelectedEdge
    subset: BoolArray
    numbers: range  # of the gadgets on show
    moved: Collection[Auxiliary]  # to their costlier side
    every: bool = False  # whether no members are merged

    @cached_property
    def rows(self) -> Rows:
        rows = Rows.of(self.selected, np.where(self.subset, SOURCE, SINK), self.every)
        return replace(rows, with_weights=self.selected.count == 1)  # Several leave no room.

    @cached_property
    def gadget_cuts(self) -> list[GadgetCut]:
        return gadget_cuts(self.selected, self.rows, self.numbers, self.moved)

    @property
    def by_hand(self) -> bool:
        return bool(self.moved) or np.flatnonzero(self.subset).tolist() != first_subset(
            self.selected
        )

    @cached_property
    def words(self) -> list[str]:
        selected, subset = self.selected, self.subset
        costs = [gadget_cut.cost for gadget_cut in gadget_cuts(selected, self.rows, self.numbers)]
        found = selected.profile_of(*selected.arcs(), selected.eps, subset)
        total, terms = float(found.cost[0]), [short(cost) for cost in costs]
        if len(costs) < selected.count:
            terms.append(f"{short(max(total - sum(costs), 0))} in the other gadgets")
        added = " + ".join(terms) + " = " if len(terms) > 1 else ""
        x, y = (short(selected.gamma[side].sum()) for side in (subset, ~subset))
        said = [
            f"For {{{listed(compress(selected.names, subset))}}}, x = {x} and y = {y}. "
            f"The cut arcs cost {added}{comparison(found, selected.symbol)}"
        ]
        if self.moved:
            extra = sum(gadget_cut.cost for gadget_cut in self.gadget_cuts) - sum(costs)
            tie = "the same: these placements tie"
            more = f"{short(extra)} more" if extra > _TIE * total else tie
            said.append(f"With your move they cost {short(total + extra)}, which is {more}.")
        return said


def chord_words(selected: SelectedEdge, report: Report) -> str:
    """In place of the verdict, for gadgets that are not meant to match g. Otherwise empty."""
    if selected.method != "chords" or report.highest > 1 + ROUNDING:
        return ""
    return (
        "These gadgets match g at this cut, and may cost less elsewhere: on "
        f"{counted(report.subsets, 'sampled subset')} they cost between {short(report.lowest)} and "
        f"{short(report.highest)} times {selected.symbol}. That is enough to prove the cut "
        "minimal. Raise ε for gadgets that hold on every subset."
    )
