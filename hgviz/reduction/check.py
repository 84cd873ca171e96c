"""Does a gadget cost between w and (1+ε)·w on every subset? Answered from its arcs alone."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from hgviz.model.arrays import BoolArray, FloatArray
from hgviz.model.errors import InputError, counted, digits_to_tell_apart, positive, quote
from hgviz.model.groups import Group
from hgviz.model.hypergraph import Hypergraph, Pins
from hgviz.model.ids import Id
from hgviz.model.splitting import OneG, splitting
from hgviz.model.summary import Rows, Summarised
from hgviz.reduction.gadgets import Arcs, Batch, joined
from hgviz.reduction.placement import all_subsets, cheapest_costs

if TYPE_CHECKING:
    import networkx as nx

ALL_UP_TO = 16  # members; a larger hyperedge's subsets are sampled
_WORK = 2**27  # subsets × nodes that one hyperedge may take, which is a few seconds
_SLACK = 1e-9  # how far ŵ/w may leave the band, since adding up many arcs rounds too
_ROUNDINGS = 2  # g is rounded once in making the gadgets, and once more in checking them.
_LAST_DIGITS = 1e-15  # of the largest cost. A smaller difference is lost in adding up the arcs.
_FEWEST_SAMPLED, _MOST_SAMPLED = 64, 4096  # subsets: enough to mean something, and still quick
_SAMPLE_CELLS = 2**22  # subsets × members, which bounds a sample's memory
_SINGLES_DIVISOR = 4  # Single members take at most a quarter of a sample, leaving room for others.
_NAMES_SHOWN = 12  # of a failing subset, so that the verdict stays a sentence


@dataclass(frozen=True)
class Report(Summarised):
    """The outcome of `check_gadget` or `Reduction.check`.

    It is true if the check passed, and printing it gives the verdict in words. A subset is the
    part of a hyperedge that is on the source side.

    Attributes
    ----------
    ok : bool
        Whether the gadgets cost between κ·g and (1 + eps)·κ·g on every subset that was tried.
        They may miss by 1e-9 of the cost, and by the rounding in g's own formula.
    eps : float
        The tolerance that was checked.
    subsets : int
        How many subsets were tried.
    sampled : bool
        Whether some subsets were left out. That happens past 16 members, or sooner if a hyperedge
        has thousands of gadgets.
    lowest, highest : float
        The least and the greatest ratio of the gadgets' cost to κ·g.
    edge : str, int or None
        The hyperedge with the worst subset, if a whole reduction was checked.
    subset : frozenset
        The worst subset.
    wanted : float
        Its κ·g.
    cost : float
        What the gadgets cost on it.

    Notes
    -----
    The paper writes w for κ·g and ŵ for the gadgets' cost, in its inequality (28).

    Examples
    --------
    >>> import hgviz, networkx as nx
    >>> graph = nx.Graph([("a", "b", {"capacity": 3})])
    >>> report = hgviz.check_gadget(graph, {"a": 1, "b": 2}, "star")
    >>> bool(report), report.cost, report.wanted
    (False, 3.0, 1.0)
    """

    ok: bool
    eps: float
    subsets: int
    sampled: bool
    lowest: float = 1.0
    highest: float = 1.0
    edge: Id | None = None
    subset: frozenset[Id] = frozenset()
    wanted: float = 0.0
    cost: float = 0.0

    def __bool__(self) -> bool:
        return self.ok

    def __str__(self) -> str:
        tried = counted(self.subsets, "subset")
        tried = f"a sample of {tried}" if self.sampled else f"all {tried}"
        if self.ok and self.highest <= 1 + _SLACK:
            return f"The gadgets match κ·g exactly on {tried}."
        if self.ok:
            return (
                f"The gadgets stay within {100 * self.eps:.4g} % of κ·g on {tried}. "
                f"The worst is {100 * (self.highest - 1):.3g} % above."
            )
        place = "" if self.edge is None else f" of hyperedge {quote(self.edge)}"
        subset = f"{self._subset_words()}{place}"
        return f"The gadgets fail on the subset {subset}: they cost {self._costs()}"

    def _summary(self) -> tuple[str, Rows]:
        return "Check passed" if self.ok else "Check failed", [("verdict", str(self))]

    def _subset_words(self) -> str:
        names = sorted(map(quote, self.subset))
        if len(names) > _NAMES_SHOWN:
            names = [*names[:_NAMES_SHOWN], "…"]
        return f"{{{', '.join(names)}}}"

    def _costs(self) -> str:
        limits = self.wanted, (1 + self.eps) * self.wanted
        digits = digits_to_tell_apart(self.cost, *limits, least=6)
        cost, least, most = (f"{number:.{digits}g}" for number in (self.cost, *limits))
        allowed = least if least == most else f"between {least} and {most}"
        return f"{cost}, and should cost {allowed}."


@dataclass(frozen=True, eq=False)
class Profile:
    """One hyperedge's subsets, with what each should cost and what the arcs make it cost."""

    subsets: BoolArray  # [subset, member]
    x: FloatArray  # for each subset, like the next three
    wanted: FloatArray
    cost: FloatArray
    rounding: FloatArray  # how far off the formula for g may have put `wanted`
    eps: float

    @cached_property
    def ratios(self) -> FloatArray:
        """ŵ/w. A cost that misses the band only by the formula's own rounding is at its edge."""
        nearest = np.clip(self.cost, self.wanted, (1 + self.eps) * self.wanted)
        tolerance = _ROUNDINGS * self.rounding + _LAST_DIGITS * self.wanted.max()
        cost = np.where(np.abs(self.cost - nearest) <= tolerance, nearest, self.cost)
        with np.errstate(divide="ignore", invalid="ignore"):
            return np.where(np.abs(cost - self.wanted) <= tolerance, 1, cost / self.wanted)

    @cached_property
    def broken(self) -> BoolArray:
        return ~((self.ratios >= 1 - _SLACK) & (self.ratios <= (1 + self.eps) * (1 + _SLACK)))

    @cached_property
    def worst(self) -> int:
        """The subset furthest outside the band, or else the split that is furthest above g."""
        if self.broken.any():
            return int(np.argmax(np.maximum(1 - self.ratios, self.ratios - 1 - self.eps)))
        return int(np.argmax(np.where(self.wanted > 0, self.ratios, 0)))

    def report(self, members: list[Id], edge: Id | None = None) -> Report:
        worst, (count, n) = self.worst, self.subsets.shape
        subset = frozenset(members[i] for i in np.flatnonzero(self.subsets[worst]))
        extremes = float(self.ratios.min()), float(self.ratios.max())
        costs = float(self.wanted[worst]), float(self.cost[worst])
        ok = not self.broken.any()
        return Report(ok, self.eps, count, count < 2**n, *extremes, edge, subset, *costs)


def profile(
    arcs: Arcs,
    nodes: int,
    gamma: FloatArray,
    kappa: float,
    group: Group,
    eps: float,
    subsets: BoolArray | None = None,
) -> Profile:
    """Both sides of inequality (28), on these subsets of one hyperedge, or else on all or many."""
    if subsets is None:
        subsets = subsets_to_try(gamma, _WORK // max(nodes, 1))
    x, y = subsets @ gamma, ~subsets @ gamma
    wanted, rounding = kappa * group.cost(x, y), kappa * group.rounding(x, y)
    return Profile(subsets, x, wanted, cheapest_costs(arcs, nodes, subsets), rounding, eps)


def subsets_to_try(gamma: FloatArray, most: int = 2**ALL_UP_TO) -> BoolArray:
    """All subsets, or else a seeded sample that holds single members and every size of split."""
    n = len(gamma)
    if n <= ALL_UP_TO and max(most, _FEWEST_SAMPLED) >= 2**n:
        return all_subsets(n)
    count = int(np.clip(min(most, _SAMPLE_CELLS // n), _FEWEST_SAMPLED, _MOST_SAMPLED)) // 2
    random = np.random.default_rng(0)
    drawn = random.random((count, n)) < np.linspace(0, 0.5, count)[:, None]
    singles = min(n, count // _SINGLES_DIVISOR)
    alone = np.argsort(gamma)[np.linspace(0, n - 1, singles).astype(int)]
    drawn[1 : len(alone) + 1] = alone[:, None] == np.arange(n)
    packed = np.packbits(np.vstack([drawn, ~drawn]), axis=1)
    distinct = np.unique(packed.view(f"V{packed.shape[1]}")).view(np.uint8)
    return np.unpackbits(distinct.reshape(-1, packed.shape[1]), axis=1, count=n).astype(bool)


def local_arcs(pins: Pins, e: int, batch: Batch) -> tuple[Arcs, int]:
    """The arcs of one hyperedge's gadgets, with its members numbered from 0, and the node count."""
    gamma = pins.gamma[pins.of(e)]
    alone = Pins(np.array([0, len(gamma)]), np.arange(len(gamma)), gamma, pins.kappa[e : e + 1])
    arcs = joined(
        replace(batch, edge=np.zeros_like(batch.edge)).arcs(alone, batch.numbered(len(gamma)))
    )
    return arcs, len(gamma) + batch.kind.auxiliary * len(batch.edge)


def check_batches(
    hg: Hypergraph, groups: list[Group], choice: Callable[[int], tuple[str, Batch]], eps: float
) -> Report:
    reports = []
    for group in groups:
        known: dict[int, Report] = {}
        for e in group.edges.tolist():
            gamma, kappa = hg.pins.gamma[hg.pins.of(e)], float(hg.pins.kappa[e])
            arcs, nodes = local_arcs(hg.pins, e, choice(e)[1])
            own = group.only(np.array([e]))
            key = hash((own.g.spec, kappa, *(array.tobytes() for array in (gamma, *arcs))))
            if key not in known:
                tried = profile(arcs, nodes, gamma, kappa, own, eps)
                known[key] = tried.report(list(hg.gamma(hg.edges[e])), hg.edges[e])
            reports.append(known[key])
    if not reports:
        return Report(True, eps, 0, False)
    worst = max(reports, key=lambda r: (not r.ok, max(1 - r.lowest - eps, r.highest - 1 - eps)))
    return replace(
        worst,
        subsets=sum(r.subsets for r in reports),
        sampled=any(r.sampled for r in reports),
        lowest=min(r.lowest for r in reports),
        highest=max(r.highest for r in reports),
    )


def check_gadget(
    graph: "nx.Graph[Any]",
    gamma: Mapping[Any, float],
    g: OneG,
    eps: float = 0.0,
    *,
    kappa: float = 1.0,
) -> Report:
    """Check a gadget of your own on one hyperedge.

    For each subset of the members, the gadget's cheapest cut is compared with κ·g.

    Parameters
    ----------
    graph : networkx.Graph or networkx.DiGraph
        The gadget. Every node that is not in `gamma` is auxiliary, and takes the cheaper side. As
        in NetworkX, an undirected edge is two arcs, and an arc without a ``capacity`` is infinite.
    gamma : dict
        The hyperedge's members, each with its weight.
    g : str or callable
        The splitting function: a name such as "star" or "entropy", a formula in x, y and T, or a
        function ``g(x, T)``. `min_cut` lists the names.
        Here it need not be concave, but it may not be negative.
    eps : float, default=0.0
        The gadget may cost up to 1 + eps times κ·g.
    kappa : float, default=1.0
        The weight κ of the hyperedge.

    Returns
    -------
    Report
        True if the check passed. Otherwise its `subset` is one on which the gadget is wrong.

    See Also
    --------
    check_rule : Check a rule for gadgets on many hyperedges.

    Notes
    -----
    A gadget's cost is Definition 1 of the paper.

    Examples
    --------
    >>> import hgviz, networkx as nx
    >>> star = nx.Graph([("a", "hub", {"capacity": 1}), ("b", "hub", {"capacity": 2})])
    >>> print(hgviz.check_gadget(star, {"a": 1, "b": 2}, "star"))
    The gadgets match κ·g exactly on all 4 subsets.
    """
    weights = Hypergraph({"the hyperedge": gamma}).gamma("the hyperedge")
    arcs, nodes = numbered(list(weights), graph_arcs(graph))
    as_written = Group(splitting(g), False, np.arange(1))
    options = positive(kappa, "kappa"), as_written, positive(eps, "eps", or_zero=True)
    tried = profile(arcs, len(nodes), np.array(list(weights.values())), *options)
    return tried.report(list(weights))


def graph_arcs(graph: "nx.Graph[Any]") -> Any:
    if not hasattr(graph, "to_directed"):
        raise InputError(f"The gadget must be a NetworkX graph, not {quote(graph)}.")
    return graph.to_directed().edges(data="capacity", default=None)


def numbered(members: list[Id], named: Any) -> tuple[Arcs, list[Any]]:
    """Arcs given as (tail, head, capacity or None for ∞), with the members numbered first."""
    index: dict[Any, int] = {member: i for i, member in enumerate(members)}
    ends, capacities = [], []
    for tail, head, capacity in named:
        ends.append([index.setdefault(end, len(index)) for end in (tail, head)])
        what = f"The capacity of the arc from {quote(tail)} to {quote(head)}"
        infinite = capacity is None or capacity == math.inf
        capacities.append(math.inf if infinite else positive(capacity, what, or_zero=True))
    tails, heads = np.array(ends, dtype=np.int64).reshape(-1, 2).T
    return Arcs(tails, heads, np.array(capacities, dtype=np.float64)), list(index)
