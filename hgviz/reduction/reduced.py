"""A hypergraph with every hyperedge replaced by gadgets."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any, overload

import numpy as np

from hgviz.model.errors import counted
from hgviz.model.groups import Group
from hgviz.model.hypergraph import Hypergraph, edge_index
from hgviz.model.ids import Id
from hgviz.model.splitting import G
from hgviz.reduction.check import Report, check_batches
from hgviz.reduction.gadgets import KINDS, Arcs, Batch, all_arcs, joined
from hgviz.reduction.methods import METHODS, check_arcs, checked_options
from hgviz.reduction.premise import concave_groups

if TYPE_CHECKING:
    import networkx as nx

Node = Id | tuple[Id, int, int]  # An auxiliary vertex is (hyperedge, gadget number, 1 or 2).


def reduce(hg: Hypergraph, g: G, eps: float = 0.0, method: str = "auto") -> "Reduction":
    """Replace every hyperedge by gadgets that cost between w and (1+ε)·w on each of its subsets.

    That is inequality (28) of the paper.
    `method` is "auto", "classic", "exact" (Theorem 3.4), "discrete" or "continuous".

    >>> hg = Hypergraph({"e": {"a": 1, "b": 2, "c": 4}})
    >>> [gadget.formula for gadget in reduce(hg, "clique", method="exact").gadgets("e")]
    ['2·min(x, y, 1)', '2·min(x, y, 2)', '2·min(x, y, 3)']

    Reference: Zhu and Segarra, "Hypergraph cuts with edge-dependent vertex weights", 2022.
    """
    eps, _ = checked_options(eps, method)
    return reduce_groups(hg, concave_groups(hg, g), eps, method)


def reduce_groups(hg: Hypergraph, groups: list[Group], eps: float, method: str) -> "Reduction":
    choices, arcs = [], 0
    for group in groups:
        for used, batch in METHODS[method].choose(hg, group, eps):
            choices.append((used, batch))
            check_arcs(arcs := arcs + batch.arc_count(hg.pins))
    sparsified = any(METHODS[used].sparsifies for used, _ in choices)
    return Reduction(hg, eps if sparsified else 0.0, groups, choices)


@dataclass(frozen=True)
class Gadget:
    """One small graph. `a` and `b` are the parameters in `formula`, with κ multiplied in."""

    kind: str
    a: float
    b: float
    auxiliary: tuple[Node, ...]
    arcs: tuple[tuple[Node, Node, float], ...]  # (tail, head, capacity)

    @property
    def formula(self) -> str:
        """What the gadget's cheapest cut costs."""
        return KINDS[self.kind].formula.format(a=f"{self.a:.4g}", b=f"{self.b:.4g}")


@dataclass(frozen=True, eq=False, repr=False)
class Gadgets(Sequence[Gadget]):
    """The gadgets of one hyperedge, from its leftmost bend on. Each is built when asked for."""

    _hg: Hypergraph
    _batch: Batch

    def __len__(self) -> int:
        return len(self._batch.edge)

    @overload
    def __getitem__(self, at: int) -> Gadget: ...
    @overload
    def __getitem__(self, at: slice) -> list[Gadget]: ...
    def __getitem__(self, at: int | slice) -> Gadget | list[Gadget]:
        if isinstance(at, slice):
            return [self[i] for i in range(len(self))[at]]
        i, hg = range(len(self))[at], self._hg
        one = self._batch[i : i + 1]
        auxiliary = tuple(_auxiliary(hg, one, i + 1))
        arcs = _named(
            joined(one.arcs(hg.pins, one.numbered(len(hg.vertices)))), hg.vertices + auxiliary
        )
        return Gadget(one.kind.name, float(one.a[0]), float(one.b[0]), auxiliary, tuple(arcs))

    def __repr__(self) -> str:
        return f"<{counted(len(self), self._batch.kind.name + ' gadget')}>"


@dataclass(frozen=True, eq=False, repr=False)
class Reduction:
    """The gadgets that stand for a hypergraph under a splitting function. Made by `reduce`."""

    hypergraph: Hypergraph
    eps: float  # the tolerance that the gadgets really use: 0 when all are exact
    groups: list[Group]
    choices: list[tuple[str, Batch]]  # each batch with the method that chose it

    def gadgets(self, edge: Id) -> Sequence[Gadget]:
        """The gadgets of one hyperedge. One of fewer than two members has none."""
        return Gadgets(self.hypergraph, self.choice(edge_index(self.hypergraph, edge))[1])

    def to_networkx(self) -> "nx.DiGraph[Any]":
        """The whole graph, with parallel arcs added up in `capacity`.

        Vertices keep their ids. An auxiliary vertex is a tuple (hyperedge, gadget number, 1 or 2).
        """
        import networkx as nx

        graph = nx.DiGraph()
        nodes, arcs = self.nodes_and_arcs()
        graph.add_nodes_from(nodes)
        graph.add_weighted_edges_from(_named(arcs, nodes), weight="capacity")
        return graph

    def check(self) -> Report:
        """Test w ≤ ŵ ≤ (1+ε)·w on the subsets of every hyperedge, using only the arcs.

        A hyperedge with more than 2^16 subsets is sampled, and the report says so.
        """
        return check_batches(self.hypergraph, self.groups, self.choice, self.eps)

    @property
    def batches(self) -> list[Batch]:
        return [batch for _, batch in self.choices]

    @property
    def gadget_count(self) -> int:
        return sum(len(batch.edge) for batch in self.batches)

    @property
    def arc_count(self) -> int:
        return sum(batch.arc_count(self.hypergraph.pins) for batch in self.batches)

    def choice(self, e: int) -> tuple[str, Batch]:
        """The method used for the e-th hyperedge, and its gadgets."""
        if (which := self._batch_of[e]) < 0:
            none = np.zeros(0)
            return "classic", Batch(KINDS["symmetric"], none.astype(np.int64), none, none)
        method, batch = self.choices[which]
        return method, batch[slice(*np.searchsorted(batch.edge, [e, e + 1]))]

    def nodes_and_arcs(self) -> tuple[list[Node], Arcs]:
        """Every node, vertices first, and the arcs between them with parallel ones added up."""
        hg = self.hypergraph
        nodes: list[Node] = list(hg.vertices)
        for batch in self.batches:
            number = np.arange(len(batch.edge)) - np.searchsorted(batch.edge, batch.edge) + 1
            nodes += _auxiliary(hg, batch, number)
        parts, n = all_arcs(self.batches, hg.pins, len(hg.vertices))
        arcs = joined(parts)
        pairs, which = np.unique(arcs.tail.astype(np.int64) * n + arcs.head, return_inverse=True)
        capacity = np.bincount(which, arcs.capacity).astype(np.float64)
        return nodes, Arcs(pairs // max(n, 1), pairs % max(n, 1), capacity)

    @cached_property
    def _batch_of(self) -> Any:
        which = np.full(len(self.hypergraph.pins.kappa), -1)
        for i, batch in enumerate(self.batches):
            which[batch.edge] = i
        return which

    def __repr__(self) -> str:
        sizes = f"{counted(self.gadget_count, 'gadget')}, {counted(self.arc_count, 'arc')}"
        return f"<Reduction: {sizes}, eps={self.eps:g}>"


def _auxiliary(hg: Hypergraph, batch: Batch, number: Any) -> list[Node]:
    numbers = np.broadcast_to(number, batch.edge.shape).tolist()
    return [
        (hg.edges[e], i, k + 1)
        for e, i in zip(batch.edge.tolist(), numbers, strict=True)
        for k in range(batch.kind.auxiliary)
    ]


def _named(arcs: Arcs, nodes: Sequence[Node]) -> Iterable[tuple[Node, Node, float]]:
    tails, heads = (map(nodes.__getitem__, end.tolist()) for end in arcs[:2])
    return zip(tails, heads, arcs.capacity.tolist(), strict=True)
