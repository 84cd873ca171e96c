"""A scene with its gadgets and its cut: what every picture and sentence is made from."""

import math
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from typing import Any

import numpy as np

from hgviz.cuts.flow import SINK, SOURCE
from hgviz.cuts.solved_graph import SolvedGraph, solved_graph
from hgviz.cuts.solving import CutArrays, cut_reduction, exact_cut
from hgviz.cuts.terminals import Anchors, anchors_of
from hgviz.model.arrays import IntArray
from hgviz.model.concavity import ShapeError
from hgviz.model.errors import InputError, counted
from hgviz.model.groups import Group
from hgviz.model.hypergraph import Hypergraph, edge_index
from hgviz.model.ids import Id
from hgviz.model.splitting import G, splitting
from hgviz.partitions.balanced import OnProgress
from hgviz.partitions.partition import PartitionArrays, partitioned, terminals_of
from hgviz.reduction.greedy import SMALLEST_EPS
from hgviz.reduction.methods import checked_options
from hgviz.reduction.premise import concave_groups
from hgviz.reduction.reduced import Reduction, reduce_groups
from hgviz.reduction.size import Size, exact_size
from hgviz.scene.scene import Scene
from hgviz.views.drawing import drawing
from hgviz.views.formatting import ROUNDING, listed, short
from hgviz.views.memo import Memo
from hgviz.views.selected import SelectedEdge
from hgviz.views.sides import NUMBERED, OF_A_CUT, REST, UNPLACED, Sides

LISTED_ARCS = 300_000  # An exact reduction up to this size is built, and is what gets solved.
MOST_SHOWN_ARCS = 5 * LISTED_ARCS  # A larger graph takes too long to solve just for a picture.
_INSTRUCTIVE_SIZE = 4  # A smaller hyperedge has too few subset sums to show much of g.
_ARCS_A_PIN = 10  # A flow on so many arcs is about as much work as a pin.


@dataclass(frozen=True, eq=False)
class SolvedScene:
    scene: Scene
    problem: InputError | None = None  # why there are no gadgets
    groups: list[Group] = field(default_factory=list)
    terminals: IntArray | None = None
    reduction: Reduction | None = None  # None also when only a cut's chords could stand for it
    cut: CutArrays | None = None
    best: CutArrays | None = None  # the exact minimum cut, which at ε = 0 is `cut` itself
    exact: Size | None = None
    partition: PartitionArrays | None = None  # in place of `terminals`, `cut` and `best`
    memo: Memo = field(default_factory=Memo)

    @property
    def optimum(self) -> float | None:
        return self.best.value if self.best else None

    @cached_property
    def sides(self) -> Sides | None:
        if part := self.partition:
            kinds = (*(NUMBERED[i] for i in _sides_in_use(self.scene)), UNPLACED)
            return Sides(kinds, part.labels % len(kinds), part.costs.sum(axis=1) / 2)
        return Sides(OF_A_CUT, self.cut.side, self.cut.costs) if self.cut else None

    @property
    def selected(self) -> SelectedEdge:
        """Raises InputError, which says what to do next, when there are no gadgets to show."""
        if (edge := self.scene.selected) is None:
            raise InputError(f"{self.next_step}.")
        return self.memo("selected", (self.scene.key, edge), lambda: self.hyperedge(edge))

    def selecting(self, edge: Id | None) -> "SolvedScene":
        return replace(self, scene=replace(self.scene, selected=edge))

    def hyperedge(self, edge: Id) -> SelectedEdge:
        if self.problem:
            raise self.problem
        of = partial(SelectedEdge.of, self.scene, edge, self.groups, self.reduction)
        if not (self.partition and self.sides):
            return of(self.cut.side if self.cut else None)
        # Gadgets know two sides. The one that pays most here stands against the rest.
        *kinds, _ = self.sides.kinds
        hg, labels = self.scene.hypergraph, self.partition.labels
        e = edge_index(hg, edge)
        own = labels[hg.pins.vertex[hg.pins.of(e)]].max(initial=-1)
        if own < 0:
            return of(None)
        paid = self.partition.costs[e]
        side = 0 if len(kinds) == 2 else paid.argmax() if paid.any() else own
        looks = kinds[side], kinds[1] if len(kinds) == 2 else REST
        return replace(of(np.where(labels == side, SOURCE, SINK)), looks=looks)

    @cached_property
    def drawing(self) -> dict[str, Any]:
        words = {"tied": f"tied: {self.tie_words}", "caption": self.caption}
        return drawing(self.scene, self.sides, self.memo) | words

    @property
    def g_words(self) -> str:
        specs = {splitting(g).spec for g in self.scene.own_g.values()}
        if len(self.scene.own_g) < len(self.scene.hypergraph.edges) or not specs:
            specs.add(splitting(self.scene.g).spec)
        return f"g = {listed(sorted(specs), 3, ' or ')}"

    @property
    def caption(self) -> str:
        """What an exported figure of the whole scene says of itself."""
        return f"{self.g_words}, ε = {self.scene.eps:g}"

    @property
    def sparsified(self) -> bool:
        return bool(self.reduction and self.reduction.eps)

    @property
    def tie_words(self) -> str:
        if self.sparsified:
            return (
                "the gadgets cost the same with it on either side, though g may not. "
                "Set ε to 0 to see the ties under g itself"
            )
        return "on the source side in one minimum cut, and on the sink side in another"

    @property
    def next_step(self) -> str:
        scene = self.scene
        if not scene.hypergraph.vertices:
            return "Add vertices with the Vertex tool"
        if not (scene.hypergraph.pins.sizes > 1).any():
            return "Add a hyperedge: circle two or more vertices with the Hyperedge tool"
        if scene.further:
            return "Mark a terminal of a second side to see the cut"
        terminals = {"source": scene.sources, "sink": scene.sinks}
        missing = [role for role, marked in terminals.items() if not marked]
        return f"Mark a {' and a '.join(missing)} to see the cut"

    def graph(self) -> SolvedGraph:
        if (reduction := self.reduction) is None or not self.groups:
            raise self.problem or InputError(f"{self.next_step}.")
        if reduction.arc_count > MOST_SHOWN_ARCS:
            raise InputError(
                f"The reduced graph has {reduction.arc_count:,} arcs, too many to look at. "
                "The Gadgets tab shows it a hyperedge at a time."
            )
        work, pins = partial(_graph, reduction, self.terminals), reduction.arc_count / _ARCS_A_PIN
        return self.memo.long("graph", self.scene.key, work, self.scene.hypergraph, pins)


def solve(scene: Scene, memo: Memo | None = None) -> SolvedScene:
    """A refusal is kept as `problem`. If no hyperedge is selected, one is chosen."""
    memo = memo or Memo()

    def make() -> SolvedScene:
        try:
            return _solve(scene, memo)
        except InputError as problem:
            return SolvedScene(scene, problem.with_traceback(None))

    solved = memo("solved", scene.key, make)
    selected = _default_edge(solved) if scene.selected is None else scene.selected
    return replace(solved, scene=replace(scene, selected=selected), memo=memo)


def sides_alone(scene: Scene, on_progress: OnProgress) -> IntArray:
    """The labels that `solve(scene).sides` has, without the work that only the pictures need."""
    hg, groups = scene.hypergraph, concave_groups(scene.hypergraph, scene.splitting)
    if scene.is_partition:
        return _partition(scene, groups, on_progress).labels % (len(_sides_in_use(scene)) + 1)
    anchors = anchors_of(hg, scene.sources, scene.sinks)
    if scene.method == "auto" and scene.eps < SMALLEST_EPS:
        return exact_cut(hg, groups, anchors).side
    return cut_reduction(reduce_groups(hg, groups, scene.eps, scene.method), anchors).side


def excess_over(optimum: float, value: float) -> float:
    """The share by which a cut costs more than the optimum. Rounding alone is no excess."""
    if value <= optimum * (1 + ROUNDING):
        return 0.0
    return value / optimum - 1 if optimum else math.inf


def _solve(scene: Scene, memo: Memo) -> SolvedScene:
    hg, (eps, _), key = scene.hypergraph, checked_options(scene.eps, scene.method), scene.key
    groups, exact = memo.long("groups", key.costs, partial(_checked, hg, scene.splitting), hg)
    ends = scene.sources, scene.sinks
    terminals = anchors_of(hg, *ends).side if all(ends) and not scene.is_partition else None
    reduction = cut = best = partition = None
    if scene.is_partition and groups and (sides := len(_sides_in_use(scene))) > 1:
        partition_key = key.costs, scene.terminals, scene.balanced, scene.balance
        pins = 2 * sides * len(hg.pins.gamma)
        partition = memo.long(
            "partition", partition_key, partial(_partition, scene, groups), hg, pins
        )
    if scene.method != "auto" or eps >= SMALLEST_EPS or _listable(hg, groups, exact):
        choose = partial(_reduction, hg, groups, eps, scene.method)
        reduction = memo.long("reduction", (key.costs, eps, scene.method), choose, hg)
    if terminals is not None:
        if reduction:
            work, arcs = partial(_cut, reduction, terminals), reduction.arc_count
            cut = memo.long("cut", key, work, hg, arcs / _ARCS_A_PIN)
        best = cut
        if best is None or (reduction and reduction.eps):
            work = partial(_optimum, hg, groups, terminals)
            best = memo.long("optimum", (key.costs, ends), work, hg)
        cut, reduction = cut or best, reduction or best.reduction
    return SolvedScene(scene, None, groups, terminals, reduction, cut, best, exact, partition)


def _checked(hg: Hypergraph, g: G, on_progress: OnProgress) -> tuple[list[Group], Size]:
    on_progress("Checking that g is concave")
    return (groups := concave_groups(hg, g)), exact_size(hg.pins, groups)


def _reduction(
    hg: Hypergraph, groups: list[Group], eps: float, method: str, on_progress: OnProgress
) -> Reduction:
    on_progress("Choosing the gadgets")
    return reduce_groups(hg, groups, eps, method)


def _cut(reduction: Reduction, terminals: IntArray, on_progress: OnProgress) -> CutArrays:
    on_progress(f"Cutting a graph of {counted(reduction.arc_count, 'arc')}")
    return cut_reduction(reduction, Anchors(terminals))


def _optimum(
    hg: Hypergraph, groups: list[Group], terminals: IntArray, on_progress: OnProgress
) -> CutArrays:
    def report(rounds: int, value: float, bound: float) -> None:
        on_progress(f"Round {rounds}: the optimum lies between {short(bound)} and {short(value)}")

    on_progress("Finding the exact minimum cut")
    return exact_cut(hg, groups, Anchors(terminals), report)


def _graph(
    reduction: Reduction, terminals: IntArray | None, on_progress: OnProgress
) -> SolvedGraph:
    on_progress("Finding the flow on every arc")
    return solved_graph(reduction, terminals)


def _sides_in_use(scene: Scene) -> list[int]:
    return list(range(scene.balanced)) or [i for i, side in enumerate(scene.terminals) if side]


def _partition(scene: Scene, groups: list[Group], on_progress: OnProgress) -> PartitionArrays:
    every = dict(enumerate(scene.terminals))
    names, fixed = terminals_of(
        scene.hypergraph, {i + 1: every.get(i, ()) for i in _sides_in_use(scene)}
    )
    options = bool(scene.balanced), 0, on_progress, scene.balance
    return partitioned(scene.hypergraph, groups, names, fixed, *options)


def _listable(hg: Hypergraph, groups: list[Group], exact: Size) -> bool:
    kinds = {group.g.classic_kind for group in groups}
    few_pairs = "clique" not in kinds or (hg.pins.sizes**2).sum() <= 2 * LISTED_ARCS
    return bool(few_pairs and (None not in kinds or exact.arcs <= 2 * LISTED_ARCS))


def _default_edge(solved: SolvedScene) -> Id | None:
    """The one that g was refused for, or the costliest, or else the largest.

    Of equally costly ones it is the largest, which has most to show. A partition cuts
    many, so there a pair or a triple comes only after the larger ones.
    """
    hg, sides = solved.scene.hypergraph, solved.sides
    if isinstance(solved.problem, ShapeError):
        return solved.problem.edge
    if not hg.edges:
        return None
    costs = sides.costs if sides else np.zeros(len(hg.edges))
    if solved.partition:
        least_size = min(_INSTRUCTIVE_SIZE, hg.pins.sizes[costs > 0].max(initial=0))
        costs = np.where(hg.pins.sizes >= least_size, costs, 0)
    costliest = costs >= costs.max() * (1 - ROUNDING)
    return hg.edges[np.argmax(np.where(costliest, hg.pins.sizes, 0))]
