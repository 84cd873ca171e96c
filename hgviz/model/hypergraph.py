"""A hypergraph with edge-dependent vertex weights."""

import hashlib
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from numbers import Integral
from typing import Any, Self

import numpy as np

from hgviz.model import foreign
from hgviz.model.arrays import BoolArray, FloatArray, IntArray, offsets, spans, sum_by
from hgviz.model.errors import MAX_PINS, InputError, LimitError, counted, positive, quote
from hgviz.model.given import Members, edge_table, kappa_table, member_weights
from hgviz.model.ids import Id, as_id, id_list
from hgviz.model.summary import MOST_ROWS, Rows, Summarised, first_few, rest_row

_SAFE_GAMMA = 1e300  # Even MAX_PINS weights of this size add up to a finite total.


@dataclass(frozen=True, eq=False)
class Pins:
    """A hypergraph as arrays. Hyperedge e owns the pins `starts[e]` up to `starts[e + 1]`."""

    starts: IntArray
    vertex: IntArray  # for each pin
    gamma: FloatArray  # for each pin
    kappa: FloatArray  # for each hyperedge

    @cached_property
    def sizes(self) -> IntArray:
        return np.diff(self.starts)

    @cached_property
    def edge(self) -> IntArray:
        """The hyperedge of each pin."""
        return np.repeat(np.arange(len(self.kappa)), self.sizes)

    @cached_property
    def totals(self) -> FloatArray:
        return sum_by(self.edge, self.gamma, len(self.kappa))

    @cached_property
    def smallest(self) -> FloatArray:
        """Each hyperedge's smallest γ. No cut puts less than that on a side."""
        least = np.full(len(self.kappa), np.inf)
        np.minimum.at(least, self.edge, self.gamma)
        return least

    def of(self, edge: int | np.integer[Any]) -> slice:
        return slice(self.starts[edge], self.starts[edge + 1])

    def take(self, edges: IntArray) -> "Pins":
        """The given hyperedges, in that order. One may come several times."""
        sizes = self.sizes[edges]
        at = spans(self.starts[edges], sizes)
        return Pins(offsets(sizes), self.vertex[at], self.gamma[at], self.kappa[edges])

    def on(self, node: IntArray) -> "Pins":
        """With each vertex renamed to its node."""
        renamed = Pins(self.starts, node[self.vertex], self.gamma, self.kappa)
        vars(renamed).update(sizes=self.sizes, edge=self.edge)  # These are cached, and the same.
        return renamed

    def split(self, on_source: BoolArray) -> tuple[FloatArray, FloatArray]:
        """Each hyperedge's x and y. They are added up apart, since T − x loses a small y."""
        both = sum_by(2 * self.edge + on_source[self.vertex], self.gamma, 2 * len(self.kappa))
        return both[1::2], both[::2]


@dataclass(frozen=True)
class Extras:
    """What a file held besides the weights, kept so that writing it again loses nothing."""

    metadata: Mapping[str, Any] = field(default_factory=dict)
    vertices: Mapping[Id, Mapping[str, Any]] = field(default_factory=dict)
    edges: Mapping[Id, Mapping[str, Any]] = field(default_factory=dict)
    pins: Mapping[tuple[Id, Id], Mapping[str, Any]] = field(default_factory=dict)  # (edge, vertex)


class Hypergraph(Summarised):
    """A hypergraph in which each hyperedge gives each of its members a weight.

    A hyperedge is a set of vertices, its members. It has a weight κ (kappa) of its own, and gives
    each member a weight γ (gamma). One vertex may weigh much in one hyperedge and little in
    another. One membership is called a pin. A hypergraph cannot be changed once it is made.

    Parameters
    ----------
    edges : dict or list
        Maps each hyperedge's id to ``{vertex: γ}``, or to a list of members if every γ is 1. A γ
        of 0 means "not a member". A list of hyperedges numbers them from 0.
    kappa : dict or list, optional
        The positive weight of each whole hyperedge. It is 1 where none is given.
    vertices : iterable, optional
        Vertices that are in no hyperedge. These come first in `vertices`, in this order.

    Attributes
    ----------
    vertices : tuple
        The ids of the vertices.
    edges : tuple
        The ids of the hyperedges.

    See Also
    --------
    hgviz.read : Read a hypergraph from a file.

    Notes
    -----
    This is Definition 2 of the paper. Ids are strings or integers. ``2`` and ``"2"`` are
    different ids, and a vertex may have the same id as a hyperedge.

    A pandas Series may stand for any of the dicts, so ``groupby(…).agg(list)`` can be given as
    `edges`. A Series of numbers, such as a ``value_counts()``, maps members to γ, and NaN is no
    member. Integers under an integer index could be either weights or members. They are read as
    members, with a warning; say which you mean with ``.to_dict()`` or ``.tolist()``.

    Examples
    --------
    >>> import hgviz
    >>> hg = hgviz.Hypergraph({"e1": {"a": 1, "b": 2.5}, "e2": ["b", "c"]}, kappa={"e1": 2})
    >>> hg
    <Hypergraph: 3 vertices, 2 hyperedges, 4 pins>
    >>> hg.vertices, hg.gamma("e1"), hg.kappa("e2")
    (('a', 'b', 'c'), {'a': 1.0, 'b': 2.5}, 1.0)
    """

    def __init__(
        self,
        edges: Mapping[Any, Members] | Iterable[Members],
        kappa: Mapping[Any, float] | Sequence[float] | None = None,
        vertices: Iterable[Id] | None = None,
    ) -> None:
        edges = edge_table(edges)
        kappa = kappa_table(kappa, edges)
        listed = [] if vertices is None else id_list(vertices, "vertices")
        index = {v: i for i, v in enumerate(dict.fromkeys(listed))}
        sizes, member, gamma = [], [], []
        for edge, members in edges.items():
            weights = member_weights(edge, members)
            places = [index.setdefault(v, len(index)) for v in weights]
            kept = [(i, w) for i, w in zip(places, weights.values(), strict=True) if w]
            sizes.append(len(kept))
            member += [i for i, _ in kept]
            gamma += [w for _, w in kept]
        pins = Pins(
            offsets(np.array(sizes, dtype=np.int64)),
            np.array(member, dtype=np.int64),
            np.array(gamma, dtype=np.float64),
            np.array([positive(kappa.get(e, 1), f"The kappa of {quote(e)}") for e in edges]),
        )
        self._fill(tuple(index), tuple(as_id(e) for e in edges), pins, Extras())

    def _fill(
        self, vertices: Sequence[Id], edges: Sequence[Id], pins: Pins, extras: Extras
    ) -> None:
        check_size(vertex=len(vertices), hyperedge=len(edges), pin=len(pins.gamma))
        may_overflow = pins.gamma.max(initial=0) > _SAFE_GAMMA
        if may_overflow and np.isinf(pins.totals).any():
            e = int(np.isinf(pins.totals).argmax())
            raise InputError(
                f"The weights of {quote(edges[e])} add up past 1e308, too large to compute "
                "with. Scale them down."
            )
        for array in (pins.starts, pins.vertex, pins.gamma, pins.kappa):
            array.flags.writeable = False
        self._vertices, self._edges = vertices, edges
        self.pins, self.extras = pins, extras

    @classmethod
    def from_incidence(cls, matrix: Any) -> Self:
        """Make a hypergraph from a matrix of weights.

        Parameters
        ----------
        matrix : array_like or SciPy sparse matrix
            A row for each vertex and a column for each hyperedge. An entry is γ, or 0 if the
            vertex is no member.

        Returns
        -------
        Hypergraph
            Its vertices and hyperedges are numbered from 0, even those of a DataFrame.

        Examples
        --------
        >>> import hgviz
        >>> hgviz.Hypergraph.from_incidence([[1, 0], [2, 3]]).gamma(0)
        {0: 1.0, 1: 2.0}
        """
        from scipy import sparse

        try:
            matrix = matrix if sparse.issparse(matrix) else np.asarray(matrix)
            if matrix.ndim != 2 or matrix.dtype.kind not in "biuf":
                raise ValueError
        except ValueError:
            raise InputError(
                "An incidence matrix must have two dimensions and hold numbers."
            ) from None
        n, m = matrix.shape
        check_size(vertex=n, hyperedge=m)
        check_size(pin=matrix.nnz if sparse.issparse(matrix) else int(np.count_nonzero(matrix)))
        columns = sparse.csc_array(matrix, dtype=np.float64, copy=True)
        columns.sum_duplicates()
        columns.eliminate_zeros()
        starts, vertex = columns.indptr.astype(np.int64), columns.indices.astype(np.int64)
        pins = Pins(starts, vertex, columns.data, np.ones(m))
        valid = (pins.gamma > 0) & (pins.gamma < np.inf)
        if not valid.all():
            p = valid.argmin()
            place = f"The weight in row {vertex[p]}, column {pins.edge[p]}"
            positive(pins.gamma[p].item(), place, or_zero=True)  # raises
        made = cls.__new__(cls)
        made._fill(range(n), range(m), pins, Extras())
        return made

    @classmethod
    def from_frame(
        cls,
        frame: Any,
        edge: Any = "edge",
        vertex: Any = "vertex",
        gamma: Any = None,
        kappa: Any = None,
    ) -> Self:
        """Make a hypergraph from a table with a row for each pin.

        Parameters
        ----------
        frame : pandas.DataFrame
            Each row says that a vertex is a member of a hyperedge. A repeated row counts once.
        edge, vertex : column label
            The columns that hold the hyperedge's id and the vertex's id.
        gamma : column label, optional
            The column that holds the member's weight. Without it, every γ is 1.
        kappa : column label, optional
            The column that holds the hyperedge's weight. It need only be filled in on one row of
            each hyperedge.

        Returns
        -------
        Hypergraph
            With the ids that the table uses.

        Examples
        --------
        >>> import hgviz, pandas as pd
        >>> table = pd.DataFrame({"club": ["chess", "chess"], "who": ["Ana", "Ben"], "h": [3, 1]})
        >>> hgviz.Hypergraph.from_frame(table, "club", "who", gamma="h").gamma("chess")
        {'Ana': 3.0, 'Ben': 1.0}
        """
        return cls(*foreign.frame(frame, edge, vertex, gamma, kappa))

    @classmethod
    def from_networkx(
        cls, graph: Any, vertices: Iterable[Id] | None = None, *, weight: str | None = None
    ) -> Self:
        """Make a hypergraph from an ordinary graph, or from a bipartite one.

        Parameters
        ----------
        graph : networkx.Graph
            Without `vertices`, each edge becomes a hyperedge of two members, with its weight as κ.
        vertices : iterable, optional
            One side of a bipartite graph. These nodes are the vertices, the others are the
            hyperedges, and an edge's weight is γ.
        weight : str, optional
            The edge attribute that holds the weight, such as "capacity". By default it is
            "weight". An edge without it weighs 1.

        Returns
        -------
        Hypergraph
            Hyperedges that come from edges are numbered from 0.

        Examples
        --------
        >>> import hgviz, networkx as nx
        >>> graph = nx.Graph([("Ana", "chess"), ("Ben", "chess")])
        >>> hgviz.Hypergraph.from_networkx(graph).edges
        (0, 1)
        >>> hgviz.Hypergraph.from_networkx(graph, ["Ana", "Ben"]).gamma("chess")
        {'Ana': 1.0, 'Ben': 1.0}
        """
        if vertices is None:
            return cls(*foreign.graph(graph, weight))
        return cls(*foreign.bipartite(graph, vertices, weight))

    @classmethod
    def from_xgi(cls, hypergraph: Any) -> Self:
        """Make a hypergraph from one of the library XGI.

        Parameters
        ----------
        hypergraph : xgi.Hypergraph
            An edge's attribute ``weight`` is its κ.

        Returns
        -------
        Hypergraph
            Every γ is 1, since XGI has no weights on pins.

        Examples
        --------
        >>> import hgviz, xgi
        >>> hgviz.Hypergraph.from_xgi(xgi.Hypergraph([[1, 2, 3], [3, 4]]))
        <Hypergraph: 4 vertices, 2 hyperedges, 5 pins>
        """
        return cls(*foreign.xgi(hypergraph))

    @classmethod
    def from_hypernetx(cls, hypergraph: Any) -> Self:
        """Make a hypergraph from one of the library HyperNetX.

        Parameters
        ----------
        hypergraph : hypernetx.Hypergraph
            Its cell weights are γ, and its edge weights are κ.

        Returns
        -------
        Hypergraph
            With the same ids.

        Examples
        --------
        >>> import hgviz, hypernetx as hnx  # doctest: +SKIP
        >>> hgviz.Hypergraph.from_hypernetx(hnx.Hypergraph({"e": ["a", "b"]}))  # doctest: +SKIP
        <Hypergraph: 2 vertices, 1 hyperedge, 2 pins>
        """
        return cls(*foreign.hypernetx(hypergraph))

    @cached_property
    def vertices(self) -> tuple[Id, ...]:
        """The ids of the vertices, as a tuple."""
        return tuple(self._vertices)

    @cached_property
    def edges(self) -> tuple[Id, ...]:
        """The ids of the hyperedges, as a tuple."""
        return tuple(self._edges)

    def gamma(self, edge: Id) -> dict[Id, float]:
        """Give the members of a hyperedge, each with its weight γ.

        Parameters
        ----------
        edge : str or int
            The hyperedge's id.

        Returns
        -------
        dict
            Each member's weight. Changing this dict does not change the hypergraph.

        Examples
        --------
        >>> import hgviz
        >>> hgviz.Hypergraph({"e": {"a": 1, "b": 2.5}}).gamma("e")
        {'a': 1.0, 'b': 2.5}
        """
        at = self.pins.of(edge_index(self, edge))
        members = (self._vertices[v] for v in self.pins.vertex[at].tolist())
        return dict(zip(members, self.pins.gamma[at].tolist(), strict=True))

    def kappa(self, edge: Id) -> float:
        """Give the weight κ of a whole hyperedge.

        Parameters
        ----------
        edge : str or int
            The hyperedge's id.

        Returns
        -------
        float
            The factor on whatever splitting this hyperedge costs.

        Examples
        --------
        >>> import hgviz
        >>> hgviz.Hypergraph({"e": ["a", "b"]}, kappa={"e": 3}).kappa("e")
        3.0
        """
        return float(self.pins.kappa[edge_index(self, edge)])

    @cached_property
    def _vertex_places(self) -> dict[Id, int]:
        return dict(zip(self._vertices, range(len(self._vertices)), strict=True))

    @cached_property
    def _edge_places(self) -> dict[Id, int]:
        return dict(zip(self._edges, range(len(self._edges)), strict=True))

    @cached_property
    def _digest(self) -> str:
        digest = hashlib.blake2b(ascii((self.vertices, self.edges)).encode(), digest_size=16)
        for array in (self.pins.starts, self.pins.vertex, self.pins.gamma, self.pins.kappa):
            digest.update(array.tobytes())
        return digest.hexdigest()

    @cached_property
    def _fingerprint(self) -> str:
        extras = hashlib.blake2b(ascii(self.extras).encode(), digest_size=16)
        return self._digest + extras.hexdigest()

    def __eq__(self, other: object) -> bool:
        """Equal hypergraphs have the same ids and weights, in any order."""
        if not isinstance(other, Hypergraph):
            return NotImplemented
        return self._digest == other._digest or (
            set(self.vertices) == set(other.vertices)
            and set(self.edges) == set(other.edges)
            and all(
                self.kappa(e) == other.kappa(e) and self.gamma(e) == other.gamma(e)
                for e in self.edges
            )
        )

    def __hash__(self) -> int:
        return hash((len(self._vertices), len(self._edges), len(self.pins.gamma)))

    def __repr__(self) -> str:
        return f"<Hypergraph: {describe(self)}>"

    def _summary(self) -> tuple[str, Rows]:
        def pin(p: int) -> str:
            name, gamma = quote(self._vertices[self.pins.vertex[p]]), self.pins.gamma[p]
            return name if gamma == 1 else f"{name} (γ = {gamma:.4g})"

        rows = []
        for e, edge in enumerate(self._edges[:MOST_ROWS]):
            at, kappa = range(*self.pins.starts[e : e + 2]), self.pins.kappa[e]
            label = quote(edge) if kappa == 1 else f"{quote(edge)} (κ = {kappa:.4g})"
            rows.append((label, first_few(at, len(at), pin)))
        rows += rest_row(len(self._edges), "hyperedge")
        return f"Hypergraph: {describe(self)}", rows


def assemble(
    vertices: Sequence[Id], edges: Sequence[Id], pins: Pins, extras: Extras | None = None
) -> Hypergraph:
    """A hypergraph from checked parts: distinct ids, positive weights and no repeated pin."""
    made = Hypergraph.__new__(Hypergraph)
    made._fill(vertices, edges, pins, extras or Extras())
    return made


def describe(hg: Hypergraph) -> str:
    sizes = {"vertex": len(hg._vertices), "hyperedge": len(hg._edges), "pin": len(hg.pins.gamma)}
    return ", ".join(counted(n, noun) for noun, n in sizes.items())


def fingerprint(hg: Hypergraph) -> str:
    """A key for caches: it differs whenever ids, weights, their order or their attributes do."""
    return hg._fingerprint


def identical(one: Hypergraph, other: Hypergraph) -> bool:
    """Equal, and also in the same order and with the same attributes."""
    if one._fingerprint == other._fingerprint:
        return True
    return one._digest == other._digest and one.extras == other.extras


def check_size(**counts: int) -> None:
    """Refuse more than the limit of anything: `check_size(vertex=n, pin=p)`."""
    for noun, n in counts.items():
        if n > MAX_PINS:
            raise LimitError(
                f"{counted(n, noun)} are more than the limit of {MAX_PINS:,}. "
                "Work on a part of the hypergraph."
            )


def edge_index(hg: Hypergraph, edge: object) -> int:
    return _places([as_id(edge)], hg._edge_places, "hyperedge")[0]


def vertex_mask(hg: Hypergraph, names: Iterable[Id] | Id, what: str) -> BoolArray:
    """Which vertices are among `names`. One id alone counts as a list of one."""
    mask = np.zeros(len(hg._vertices), dtype=bool)
    mask[vertex_places(hg, [names] if isinstance(names, str | Integral) else names, what)] = True
    return mask


def vertex_places(hg: Hypergraph, names: object, what: str) -> list[Any]:
    ids, own = id_list(names, what), hg._vertices
    numbered = isinstance(own, range) and own.start == 0 and set(map(type, ids)) == {int}
    if numbered and min(ids) in own and max(ids) in own:
        return ids  # Such ids are their own places, so no table need be built.
    return _places(ids, hg._vertex_places, "vertex")


def vertex_set(hg: Hypergraph, mask: BoolArray) -> frozenset[Id]:
    return frozenset(map(hg.vertices.__getitem__, np.flatnonzero(mask).tolist()))


def _places(names: list[Id], places: dict[Id, int], noun: str) -> list[int]:
    try:
        return [places[name] for name in names]
    except KeyError as error:
        missing = error.args[0]
        alike = (name for name in places if str(name).casefold() == str(missing).casefold())
        hint = next((f" Did you mean {quote(name)}?" for name in alike), "")
        raise InputError(f"There is no {noun} {quote(missing)}.{hint}") from None
