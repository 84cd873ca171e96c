"""The selected hyperedge, with its gadgets: what all the detailed figures are drawn from."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from hgviz.cuts.flow import SOURCE
from hgviz.model.arrays import BoolArray, FloatArray, IntArray
from hgviz.model.errors import MAX_SUBSET_SUMS, InputError, counted, quote
from hgviz.model.groups import Group
from hgviz.model.hypergraph import Hypergraph, edge_index
from hgviz.model.ids import Id
from hgviz.model.labels import labels
from hgviz.reduction.check import Profile, local_arcs, profile
from hgviz.reduction.envelope import Envelope, envelope_of, value_at
from hgviz.reduction.gadgets import Arcs, Batch
from hgviz.reduction.methods import FEW_SUMS, METHODS
from hgviz.reduction.placement import cheapest_costs
from hgviz.reduction.reduced import Reduction, reduce_groups
from hgviz.reduction.size import exact_size
from hgviz.reduction.sums import lighter_sums
from hgviz.scene.scene import Scene
from hgviz.views.formatting import large_count, percent, short
from hgviz.views.sides import OF_A_CUT, Side

AUXILIARY = {0: (), 1: ("vₑ",), 2: ("e′", "e″")}  # the paper's names, by how many there are
_MOST_CLASSIC_MEMBERS = 200  # From here on, "auto" could choose a clique with too many arcs.
_COUNTED_MEMBERS = 30  # From here on, the number of subsets is too long to be worth reading.
_BAND_TOLERANCE = 1e-7  # Rounding must not put a point on the band's edge outside it.
_JUST_OVER_TWO = 2.0000001  # A sum that is T/2 but for rounding is its own mirror image.


def subset_sums(gamma: FloatArray) -> FloatArray | None:
    """Every x strictly between 0 and T that a subset can have, unless there are too many."""
    if (lighter := lighter_sums(gamma, FEW_SUMS)) is None:
        return None
    total = gamma.sum()
    return np.concatenate([lighter, total - lighter[lighter < total / _JUST_OVER_TWO][::-1]])


@dataclass(frozen=True, eq=False)
class SelectedEdge:
    hg: Hypergraph
    e: int
    group: Group  # of this hyperedge alone
    method: str  # the one that chose the gadgets, or "chords"
    batch: Batch
    eps: float  # 0 for exact gadgets
    sides: IntArray | None  # of the members, in the cut
    records: Mapping[Id, Any]  # of the vertices, for their labels
    looks: tuple[Side, ...] = OF_A_CUT  # of the SOURCE, SINK and FREE in `sides`

    @classmethod
    def of(
        cls,
        scene: Scene,
        edge: Id,
        groups: list[Group],
        reduction: Reduction | None,
        side: IntArray | None,
    ) -> "SelectedEdge":
        """Raises InputError, with what to do next, for a hyperedge that has no gadgets to show."""
        hg, e = scene.hypergraph, edge_index(scene.hypergraph, edge)
        size, at = int(hg.pins.sizes[e]), hg.pins.of(e)
        group = next((g.only(np.array([e])) for g in groups if e in g.edges), None)
        if group is None:
            raise InputError(
                f"Hyperedge {quote(edge)} has {counted(size, 'member')}, so it cannot "
                "be split, costs nothing and needs no gadget. Give it two or more members."
            )
        used, batch = reduction.choice(e) if reduction else ("chords", None)
        if used == "chords" and lighter_sums(hg.pins.gamma[at], FEW_SUMS) is not None:
            used, batch = reduce_groups(
                hg, [group], 0.0, "auto" if size < _MOST_CLASSIC_MEMBERS else "discrete"
            ).choice(e)
        if batch is None:
            most = large_count(exact_size(hg.pins, [group]).gadgets)
            raise InputError(
                f"Matching g exactly on {quote(edge)} needs up to {most} gadgets, too many to "
                "list. Raise ε above 0 for fewer. Or mark a source and a sink, to see the few "
                "gadgets that their cut needs."
            )
        eps = scene.eps if used in METHODS and METHODS[used].sparsifies else 0.0
        sides = None if side is None else side[hg.pins.vertex[at]]
        return cls(hg, e, group, used, batch, eps, sides, scene.records)

    @property
    def edge(self) -> Id:
        return self.hg.edges[self.e]

    @cached_property
    def members(self) -> list[Id]:
        return list(self.hg.gamma(self.edge))

    @cached_property
    def names(self) -> list[str]:
        return list(labels(self.members, self.records).values())

    @property
    def label(self) -> str:
        return labels([self.edge], self.hg.extras.edges)[self.edge]

    def caption(self, eps: float | None = None) -> str:
        """What an exported figure says of itself. The ε is the gadgets' own, unless it is given."""
        g = self.group.g.spec if self.kappa == 1 else f"{self.group.g.spec}, κ = {self.kappa:g}"
        return f"Hyperedge {quote(self.label)}, g = {g}, ε = {self.eps if eps is None else eps:g}"

    @property
    def gamma(self) -> FloatArray:
        return self.hg.pins.gamma[self.hg.pins.of(self.e)]

    @property
    def kappa(self) -> float:
        return float(self.hg.pins.kappa[self.e])

    @property
    def total(self) -> float:
        return float(self.hg.pins.totals[self.e])

    @property
    def count(self) -> int:
        return len(self.batch.edge)

    @property
    def on_source(self) -> BoolArray | None:
        return None if self.sides is None else self.sides == SOURCE

    @property
    def is_cut(self) -> bool:
        return self.on_source is not None and 0 < self.on_source.sum() < len(self.members)

    @property
    def symbol(self) -> str:
        return "g" if self.kappa == 1 else "κ·g"

    @cached_property
    def envelope(self) -> Envelope | None:
        return envelope_of(self.batch, self.total)

    @cached_property
    def sums(self) -> FloatArray | None:
        return subset_sums(self.gamma)

    def wanted(self, x: FloatArray) -> FloatArray:
        return self.kappa * self.group.cost(x, self.total - x)

    def modelled(self, x: FloatArray) -> FloatArray:
        """What the gadgets cost together."""
        return value_at(self.envelope, x, self.total - x) if self.envelope else self.share(0, x)

    def in_band(self, x: FloatArray) -> BoolArray:
        cost, wanted = self.modelled(x), self.wanted(x)
        return (cost >= wanted * (1 - _BAND_TOLERANCE)) & (
            cost <= wanted * (1 + self.eps + _BAND_TOLERANCE)
        )

    def share(self, i: int, x: FloatArray) -> FloatArray:
        return self.batch.kind.cost(x, self.total - x, self.batch.a[i], self.batch.b[i])

    def cost_of(self, subset: BoolArray) -> float:
        """What the arcs cost for a subset, with each auxiliary vertex on its cheapest side."""
        return float(cheapest_costs(*self.arcs(), subset[None])[0])

    def wanted_for(self, subset: BoolArray) -> float:
        x, y = (self.gamma[side].sum(keepdims=True) for side in (subset, ~subset))
        return self.kappa * float(self.group.cost(x, y)[0])

    def formula(self, i: int) -> str:
        a, b = short(self.batch.a[i]), short(self.batch.b[i])
        formula = self.batch.kind.formula.format(a=a, b=b)
        return re.sub(r"(^|\(|, )1·", r"\1", formula)  # A factor of 1 goes without saying.

    @cached_property
    def auxiliary_names(self) -> list[str]:
        """The paper's names, in the order of `arcs`."""
        names = AUXILIARY[self.batch.kind.auxiliary]
        numbers = [f" of {i + 1}" for i in range(self.count)] if self.count != 1 else [""]
        return [name + number for number in numbers for name in names]

    def arcs(self) -> tuple[Arcs, int]:
        return local_arcs(self.hg.pins, self.e, self.batch)

    def profile_of(
        self, arcs: Arcs, nodes: int, eps: float, subset: BoolArray | None = None
    ) -> Profile:
        """What these arcs cost beside g: on one subset, or else on all or many."""
        subsets = None if subset is None else subset[None]
        return profile(arcs, nodes, self.gamma, self.kappa, self.group, eps, subsets)

    @cached_property
    def profile(self) -> Profile:
        return self.profile_of(*self.arcs(), self.eps)

    @property
    def rule(self) -> str:
        """The greedy rule that is in use, or else the one that suits this hyperedge."""
        return "continuous" if self.method == "continuous" or self.sums is None else "discrete"

    def of_kind(self, symmetric: bool) -> "SelectedEdge":
        """From that kind of gadget, by the nearest method that works from an envelope."""
        method = {"classic": "exact", "chords": "continuous"}.get(self.method, self.method)
        return self.by(method, self.eps, symmetric)

    def by(self, method: str, eps: float, symmetric: bool = True) -> "SelectedEdge":
        """The same hyperedge under another method, or built from asymmetric gadgets."""
        group = replace(self.group, symmetric=self.group.symmetric and symmetric)
        reduction = reduce_groups(self.hg, [group], eps, method)
        used, batch = reduction.choice(self.e)
        return replace(self, group=group, method=used, batch=batch, eps=reduction.eps)

    @cached_property
    def summary(self) -> str:
        """What the gadgets are, and what they promise."""
        n, kind = len(self.members), self.batch.kind.name.replace("lawler", "Lawler")
        subsets = f"all {large_count(2**n)} subsets" if n < _COUNTED_MEMBERS else "every subset"
        gadgets, single = counted(self.count, f"{kind} gadget"), self.count == 1
        if self.method == "chords":
            size = exact_size(self.hg.pins, [self.group], MAX_SUBSET_SUMS)
            needs = f"{'' if size.counted else 'up to '}{large_count(size.gadgets)} gadgets"
            if self.group.g.classic_kind:
                needs = f"{large_count(n * (n - 1))} arcs"
            return (
                f"Matching {self.symbol} on every subset needs {needs}, too many to list. The "
                f"solver used {gadgets}, made from chords: straight lines between points of "
                f"{self.symbol}. They are never above it, and equal it at the cut."
            )
        if self.eps:
            within = f"within {percent(self.eps)} of {self.symbol}"
            verb = "stays" if single else "stay"
            return f"{gadgets} {verb} {within} on {subsets} (method: {self.method})."
        verb = "matches" if single else "match"
        return f"{gadgets} {verb} {self.symbol} exactly on {subsets} (method: {self.method})."
