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


class Hypergraph:
    """An immutable hypergraph in which each hyperedge gives each member a weight γ (Definition 2).

    `edges` maps each hyperedge to `{vertex: γ}`, or to a list of members when every γ is 1. A γ of
    0 means "not a member". `kappa` weighs whole hyperedges, 1 where absent. `vertices` adds
    vertices besides the members. Ids are strings or integers. A list of hyperedges numbers them
    from 0, and a pandas Series may stand for any of these dicts.

    >>> hg = Hypergraph({"e1": {"a": 1, "b": 2.5}, "e2": ["b", "c"]}, kappa={"e1": 2})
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
        """From a sparse or dense matrix of γ: rows are vertices 0…n−1, columns hyperedges 0…m−1."""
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
        """From a DataFrame with a row for each pin. The other arguments name its columns."""
        return cls(*foreign.frame(frame, edge, vertex, gamma, kappa))

    @classmethod
    def from_networkx(
        cls, graph: Any, vertices: Iterable[Id] | None = None, *, weight: str | None = None
    ) -> Self:
        """Each edge becomes a hyperedge, numbered from 0, with its weight as κ.

        Given `vertices`, the graph is bipartite: those nodes are the vertices, the others are the
        hyperedges, and an edge's weight is γ. `weight` names the edge attribute that holds it, such
        as "capacity". By default that is "weight", and an edge without one weighs 1.
        """
        if vertices is None:
            return cls(*foreign.graph(graph, weight))
        return cls(*foreign.bipartite(graph, vertices, weight))

    @classmethod
    def from_xgi(cls, hypergraph: Any) -> Self:
        """An edge's attribute `weight` is κ. XGI has no weights on pins, so every γ is 1."""
        return cls(*foreign.xgi(hypergraph))

    @classmethod
    def from_hypernetx(cls, hypergraph: Any) -> Self:
        """Cell weights are γ, and edge weights κ."""
        return cls(*foreign.hypernetx(hypergraph))

    @cached_property
    def vertices(self) -> tuple[Id, ...]:
        return tuple(self._vertices)

    @cached_property
    def edges(self) -> tuple[Id, ...]:
        return tuple(self._edges)

    def gamma(self, edge: Id) -> dict[Id, float]:
        """The members of a hyperedge, each with its weight."""
        at = self.pins.of(edge_index(self, edge))
        members = (self._vertices[v] for v in self.pins.vertex[at].tolist())
        return dict(zip(members, self.pins.gamma[at].tolist(), strict=True))

    def kappa(self, edge: Id) -> float:
        """The weight of a whole hyperedge."""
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
