"""Everything that is computed about a scene. Positions and the selection play no part in it."""

import threading
from collections import OrderedDict
from collections.abc import Callable, Hashable
from dataclasses import dataclass, replace
from typing import Any, TypeVar, cast

import numpy as np

from hgviz.cuts.cut import Solution, solution_of, solve_reduction, terminal_sides
from hgviz.cuts.flow import FREE
from hgviz.cuts.solved_graph import SolvedGraph, solved_graph
from hgviz.figures.base import short
from hgviz.model.arrays import IntArray
from hgviz.model.concavity import Group, checked_groups
from hgviz.model.errors import InputError, counted
from hgviz.model.hypergraph import Hypergraph, Id, fingerprint
from hgviz.model.splitting import G
from hgviz.reduction.greedy import SMALLEST_EPS
from hgviz.reduction.methods import METHODS, checked_options
from hgviz.reduction.reduced import Reduction, reduce_groups
from hgviz.reduction.size import Size, exact_size

LISTED_ARCS = 300_000  # An exact reduction up to this size is built, and is what gets solved.
EPSILONS = (0.002, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.3, 0.5, 1.0)

T = TypeVar("T")
Tell = Callable[[str], object]  # is told what long work is doing


class Memo:
    """Keeps the few results that were used last."""

    def __init__(self, size: int) -> None:
        self._size, self._lock = size, threading.Lock()
        self._kept: OrderedDict[Hashable, Any] = OrderedDict()

    def __call__(self, key: Hashable, make: Callable[[], T]) -> T:
        with self._lock:
            if key in self._kept:
                self._kept.move_to_end(key)
                return cast(T, self._kept[key])
        made = make()
        with self._lock:
            self._kept[key] = made
            while len(self._kept) > self._size:
                self._kept.popitem(last=False)
        return made


@dataclass(frozen=True, eq=False)
class Question:
    hg: Hypergraph
    g: G
    sources: tuple[Id, ...] = ()
    sinks: tuple[Id, ...] = ()
    eps: float = 0.0
    method: str = "auto"

    @property
    def key(self) -> tuple[Hashable, ...]:
        g = self.g if isinstance(self.g, str) else repr(self.g)
        return fingerprint(self.hg), g, self.sources, self.sinks, self.method, self.eps


@dataclass(frozen=True, eq=False)
class Study:
    question: Question
    problem: InputError | None = None  # why there are no gadgets
    groups: tuple[Group, ...] = ()
    terminals: IntArray | None = None
    reduction: Reduction | None = None  # None also when only a cut's chords could stand for it
    solution: Solution | None = None
    optimum: float | None = None
    exact: Size | None = None

    @property
    def sparsified(self) -> bool:
        return bool(self.reduction and self.reduction.eps)

    @property
    def tie_words(self) -> str:
        if self.sparsified:
            return (
                "the gadgets price both sides alike, though g may not. Set ε to 0 for g's own ties"
            )
        return "on the source side in one minimum cut, and on the sink side in another"

    def graph(self) -> SolvedGraph:
        if self.reduction is None or not self.groups:
            raise self.problem or InputError(f"{next_step(self.question)}.")
        if self.reduction.arc_count > 5 * LISTED_ARCS:
            raise InputError(
                f"The reduced graph has {self.reduction.arc_count:,} arcs, too many to look at. "
                "The Gadgets tab shows it a hyperedge at a time."
            )
        return solved_graph(self.reduction, self.terminals)


def study(question: Question, memo: Memo | None = None, tell: Tell = lambda doing: None) -> Study:
    memo = memo or Memo(8)

    def make() -> Study:
        try:
            return _study(question, memo, tell)
        except InputError as problem:
            return Study(question, problem.with_traceback(None))

    return memo(("study", question.key), make)


def _study(q: Question, memo: Memo, tell: Tell) -> Study:
    hg, (eps, _) = q.hg, checked_options(q.eps, q.method)
    groups = memo(("groups", q.key[:2]), lambda: checked_groups(hg, q.g))
    exact = memo(("exact", q.key[:2]), lambda: exact_size(hg.pins, groups))
    terminals = terminal_sides(hg, q.sources, q.sinks) if q.sources and q.sinks else None

    def refined(terminals: IntArray) -> Solution:
        def report(rounds: int, value: float, bound: float) -> None:
            tell(f"Round {rounds}: the optimum lies between {short(bound)} and {short(value)}")

        tell("Finding the exact minimum cut")
        return solution_of(hg, groups, terminals, 0.0, "auto", report)

    by_chords = q.method == "auto" and eps < SMALLEST_EPS and not _listable(hg, groups, exact)
    reduction = solution = optimum = None
    if not by_chords:
        tell("Choosing the gadgets")
        reduction = reduce_groups(hg, groups, eps, q.method)
    if terminals is not None:
        if reduction:
            tell(f"Cutting a graph of {counted(reduction.arc_count, 'arc')}")
            solution = solve_reduction(reduction, terminals)
        best = solution
        if best is None or (reduction and reduction.eps):
            best = memo(("optimum", q.key[:4]), lambda: refined(terminals))
        solution, reduction = solution or best, reduction or best.reduction
        optimum = best.value if best.closed else None
    return Study(q, None, tuple(groups), terminals, reduction, solution, optimum, exact)


def _listable(hg: Hypergraph, groups: list[Group], exact: Size) -> bool:
    kinds = {(group.g.classic(np.ones(1)) or [None])[0] for group in groups}
    few_pairs = "clique" not in kinds or (hg.pins.sizes**2).sum() <= 2 * LISTED_ARCS
    return bool(few_pairs and (None not in kinds or exact.arcs <= 2 * LISTED_ARCS))


def large_count(n: int) -> str:
    """Counts such as 2^19999 fit no float, and no line."""
    if n < 10**9:
        return f"{n:,}"
    power = int((n.bit_length() - 1) * np.log10(2))
    power += n >= 10 ** (power + 1)
    raised = str(power).translate(str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹"))
    return f"{-(-n // 10 ** (power - 1)) / 10:g}×10{raised}"


def headline(found: Study) -> list[tuple[str, str]]:
    """The state of things in a few phrases, each with a longer explanation."""
    q, cut, parts = found.question, found.solution, []
    if found.problem:
        return [("No cut", ""), ("the message below says why", str(found.problem))]
    if cut is None:
        parts.append((next_step(q), ""))
    else:
        parts.append((f"Cut {short(cut.value)}", f"The true cost of this cut is {cut.value:.12g}."))
        if found.optimum is None:
            parts.append((f"optimum at least {short(cut.lower_bound)}", "The gap did not close."))
        else:
            excess = cut.value / found.optimum - 1 if found.optimum else 0
            cost = f" (ε cost {short(100 * excess, 2)} %)" if excess > 1e-9 else ""
            about = f"No cut costs less than {found.optimum:.12g}."
            parts.append((f"optimum {short(found.optimum)}{cost}", about))
    if found.reduction and found.exact and found.groups:
        used = {method for method, _ in found.reduction.choices}
        text = counted(
            found.reduction.gadget_count, "chord gadget" if "chords" in used else "gadget"
        )
        if found.exact.counted or used != {"classic"}:
            most = "" if found.exact.counted else "up to "
            text += f" (exact: {most}{large_count(found.exact.gadgets)})"
        arcs = counted(found.reduction.arc_count, "arc")
        parts.append((text, f"{arcs} in all. “Exact” is the count that Theorem 3.4 would need."))
    if cut is not None and (tied := int((cut.side == FREE).sum())):
        where = " in the sparsified graph" * found.sparsified
        parts.append((f"{counted(tied, 'vertex')} tied{where}", f"Tied: {found.tie_words}."))
    return parts


def next_step(q: Question) -> str:
    if not q.hg.vertices:
        return "Add vertices with the Vertex tool"
    if not (q.hg.pins.sizes > 1).any():
        return "Add a hyperedge: circle two or more vertices with the Hyperedge tool"
    missing = [name for name, chosen in (("source", q.sources), ("sink", q.sinks)) if not chosen]
    return f"Mark a {' and a '.join(missing)} to see the cut"


@dataclass(frozen=True)
class Trade:
    eps: float
    gadgets: int
    arcs: int
    excess: float | None  # the cut over the optimum, less 1


def trades(found: Study, tell: Tell = lambda doing: None) -> list[Trade]:
    """What each ε buys, from the largest down to the smallest that is still quick to solve."""
    q, rows = found.question, []
    if not found.groups:
        raise found.problem or InputError(f"{next_step(q)}.")
    method = q.method if METHODS[q.method].sparsifies else "auto"
    for eps in sorted({*EPSILONS, max(q.eps, EPSILONS[0])}, reverse=True):
        tell(f"Trying ε = {eps:g}")
        reduction = reduce_groups(q.hg, list(found.groups), eps, method)
        row = Trade(eps, reduction.gadget_count, reduction.arc_count, None)
        if found.terminals is not None and found.optimum is not None:
            value = solve_reduction(reduction, found.terminals).value
            excess = value / found.optimum - 1 if found.optimum else 0
            row = replace(row, excess=excess if excess > 1e-12 else 0.0)
        rows.append(row)
        if row.arcs > 5 * LISTED_ARCS:
            break
    return rows[::-1]
