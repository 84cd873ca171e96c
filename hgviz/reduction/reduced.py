"""A hypergraph with every hyperedge replaced by gadgets."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any, overload

import numpy as np

from hgviz.model.errors import counted, quote
from hgviz.model.groups import Group
from hgviz.model.hypergraph import Hypergraph, edge_index
from hgviz.model.ids import Id
from hgviz.model.splitting import G
from hgviz.model.summary import MOST_ROWS, Rows, Summarised, first_few, rest_row
from hgviz.reduction.check import Report, check_batches
from hgviz.reduction.gadgets import KINDS, Arcs, Batch, all_arcs, joined
from hgviz.reduction.methods import METHODS, check_arcs, checked_options
from hgviz.reduction.premise import concave_groups

if TYPE_CHECKING:
    import networkx as nx

Node = Id | tuple[Id, int, int]  # An auxiliary vertex is (hyperedge, gadget number, 1 or 2).


def reduce(hg: Hypergraph, g: G, eps: float = 0.0, method: str = "auto") -> "Reduction":
    """Replace every hyperedge by small graphs, called gadgets.

    However a hyperedge is split, the cheapest cut through its gadgets costs between κ·g and
    (1 + eps)·κ·g. So a minimum cut of all the gadgets together is a cut of the hypergraph that
    is as good, up to that factor.

    Parameters
    ----------
    hg : Hypergraph
        The hypergraph to reduce.
    g : str, callable or dict
        The splitting function: a name such as "star" or "entropy", a formula in x, y and T, a
        function ``g(x, T)``, or a dict with one for every hyperedge. `min_cut` lists the names.
    eps : float, default=0.0
        The tolerance ε. A larger one needs fewer gadgets. At 0 they reproduce g exactly.
    method : {"auto", "classic", "exact", "discrete", "continuous"}, default="auto"
        How the gadgets are chosen. A subset sum is a weight that some of a hyperedge's members
        add up to, and so an x at which a cut can fall.

        - "classic": one gadget for each hyperedge, exact whatever eps is. g must be
          all_or_nothing, clique, star, capped or asymmetric, or equal one of them times a factor.
        - "exact": a gadget for every subset sum, exact whatever eps is.
        - "discrete": the fewest gadgets that are within 1 + eps at every subset sum. At eps = 0
          these are about half as many as for "exact".
        - "continuous": within 1 + eps wherever a subset sum could lie, without listing the sums.
          It needs eps > 0.
        - "auto": "classic" for a name that has such a gadget, though for clique only at eps = 0.
          Otherwise "discrete", unless eps > 0 and a hyperedge has over 4,096 subset sums.

    Returns
    -------
    Reduction
        The gadgets, to look at, check or export as one graph.

    Raises
    ------
    InputError
        If g is not concave, or the gadgets would be too many.

    Notes
    -----
    The promise above is inequality (28) of the paper. "classic" is its Theorem 3.3, "exact" its
    Theorem 3.4, and "discrete" and "continuous" are in its Section 3.4.

    Examples
    --------
    >>> import hgviz
    >>> hg = hgviz.Hypergraph({"e": {"a": 1, "b": 2, "c": 4}})
    >>> [gadget.formula for gadget in hgviz.reduce(hg, "clique", method="exact").gadgets("e")]
    ['2·min(x, y, 1)', '2·min(x, y, 2)', '2·min(x, y, 3)']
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
    """One small directed graph on a hyperedge's members, from `Reduction.gadgets`.

    A gadget may have extra vertices of its own, called auxiliary. When the members are split,
    these take whichever sides are cheapest, and the arcs from the source side to the sink side
    then cost what `formula` says.

    Attributes
    ----------
    kind : {"lawler", "clique", "star", "symmetric", "asymmetric"}
        Which of the paper's five gadgets it is.
    a, b : float
        The numbers in its formula, in that order. The hyperedge's κ is already part of them.
    auxiliary : tuple
        Its auxiliary vertices. Each is a tuple (hyperedge, gadget number, 1 or 2).
    arcs : tuple
        Each arc as (tail, head, capacity).
    formula : str
        What its cheapest cut costs.

    Notes
    -----
    The Lawler gadget is in Section 2.3 of the paper, and the others are in its Theorem 3.3.

    Examples
    --------
    >>> import hgviz
    >>> [gadget] = hgviz.reduce(hgviz.Hypergraph({"e": {"a": 1, "b": 2}}), "star").gadgets("e")
    >>> gadget.formula, gadget.auxiliary
    ('1·min(x, y)', (('e', 1, 1),))
    >>> gadget.arcs[1]
    ('b', ('e', 1, 1), 2.0)
    """

    kind: str
    a: float
    b: float
    auxiliary: tuple[Node, ...]
    arcs: tuple[tuple[Node, Node, float], ...]

    @property
    def formula(self) -> str:
        """What the gadget's cheapest cut costs, as a formula in x and y."""
        return _formula(self.kind, self.a, self.b)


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
class Reduction(Summarised):
    """The gadgets that stand for a hypergraph, as made by `reduce`.

    Attributes
    ----------
    hypergraph : Hypergraph
        The hypergraph that was reduced.
    eps : float
        The tolerance that the gadgets really use. It is 0 if the method was an exact one.
    gadget_count : int
        The number of gadgets of all hyperedges together.
    arc_count : int
        The number of their arcs, before parallel ones are added up.

    Examples
    --------
    >>> import hgviz
    >>> hgviz.reduce(hgviz.Hypergraph({"e": {"a": 1, "b": 2, "c": 4}}), "entropy", eps=0.1)
    <Reduction: 2 gadgets, 14 arcs, eps=0.1>
    """

    hypergraph: Hypergraph
    eps: float
    groups: list[Group]
    choices: list[tuple[str, Batch]]  # each batch with the method that chose it

    def gadgets(self, edge: Id) -> Sequence[Gadget]:
        """Give the gadgets of one hyperedge.

        Parameters
        ----------
        edge : str or int
            The hyperedge's id.

        Returns
        -------
        sequence of Gadget
            In the order of their bends, from the left. A hyperedge of one member has none.

        Examples
        --------
        >>> import hgviz
        >>> reduction = hgviz.reduce(hgviz.Hypergraph({"e": range(6)}), "capped(b=2)")
        >>> [gadget.formula for gadget in reduction.gadgets("e")]
        ['1·min(x, y, 2)']
        """
        return Gadgets(self.hypergraph, self.choice(edge_index(self.hypergraph, edge))[1])

    def to_networkx(self) -> "nx.DiGraph[Any]":
        """Put all the gadgets together as one graph.

        Returns
        -------
        networkx.DiGraph
            Every arc has a finite ``capacity``, and parallel arcs are added up. The vertices keep
            their ids. An auxiliary vertex is a tuple (hyperedge, gadget number, 1 or 2).

        Examples
        --------
        >>> import hgviz, networkx as nx
        >>> hg = hgviz.Hypergraph({"e": {"a": 1, "b": 2, "c": 4}})
        >>> nx.minimum_cut_value(hgviz.reduce(hg, "star").to_networkx(), "b", "c")
        2.0
        """
        import networkx as nx

        graph = nx.DiGraph()
        nodes, arcs = self.nodes_and_arcs()
        graph.add_nodes_from(nodes)
        graph.add_weighted_edges_from(_named(arcs, nodes), weight="capacity")
        return graph

    def check(self) -> Report:
        """Check from the arcs alone that every split costs between κ·g and (1 + eps)·κ·g.

        Returns
        -------
        Report
            True if the check passed. A hyperedge of up to 16 members is tried on all its subsets.
            A larger one is tried on a sample, and the report says so.

        Examples
        --------
        >>> import hgviz
        >>> print(hgviz.reduce(hgviz.Hypergraph([["a", "b", "c"]]), "entropy").check())
        The gadgets match κ·g exactly on all 8 subsets.
        """
        return check_batches(self.hypergraph, self.groups, self.choice, self.eps)

    @property
    def batches(self) -> list[Batch]:
        """Internal: the gadgets as arrays."""
        return [batch for _, batch in self.choices]

    @property
    def gadget_count(self) -> int:
        """The number of gadgets of all hyperedges together."""
        return sum(len(batch.edge) for batch in self.batches)

    @property
    def arc_count(self) -> int:
        """The number of arcs in all gadgets, before parallel ones are added up."""
        return sum(batch.arc_count(self.hypergraph.pins) for batch in self.batches)

    def choice(self, e: int) -> tuple[str, Batch]:
        """Internal: the method used for the e-th hyperedge, and its gadgets."""
        if (which := self._batch_of[e]) < 0:
            none = np.zeros(0)
            return "classic", Batch(KINDS["symmetric"], none.astype(np.int64), none, none)
        method, batch = self.choices[which]
        return method, batch[slice(*np.searchsorted(batch.edge, [e, e + 1]))]

    def nodes_and_arcs(self) -> tuple[list[Node], Arcs]:
        """Internal: every node, vertices first, and the arcs with parallel ones added up."""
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

    def _summary(self) -> tuple[str, Rows]:
        edges, rows = self.hypergraph.edges, []
        for e, edge in enumerate(edges[:MOST_ROWS]):
            batch = self.choice(e)[1]
            count, first = len(batch.edge), zip(batch.a, batch.b, strict=True)
            formulas = (_formula(batch.kind.name, a, b) for a, b in first)
            listed = first_few(formulas, count, str, MOST_ROWS)
            rows.append((quote(edge), f"{counted(count, 'gadget')}: {listed}" if count else listed))
        rows += rest_row(len(edges), "hyperedge")
        sizes = f"{counted(self.gadget_count, 'gadget')} with {counted(self.arc_count, 'arc')}"
        promise = f"within {100 * self.eps:.4g} % of g" if self.eps else "exact"
        return f"Reduction to {sizes}, {promise}", rows


def _formula(kind: str, a: float, b: float) -> str:
    return KINDS[kind].formula.format(a=f"{a:.4g}", b=f"{b:.4g}")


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
