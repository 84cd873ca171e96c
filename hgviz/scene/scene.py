"""A scene: everything that the app shows, as one immutable value."""

import math
from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass, field, fields, replace
from functools import cached_property
from typing import Any, NamedTuple

from hgviz.model.attributes import with_title
from hgviz.model.errors import InputError, as_number
from hgviz.model.hypergraph import Hypergraph, fingerprint, identical
from hgviz.model.ids import Id
from hgviz.model.splitting import G, OneG

FARTHEST = 1e6  # from the origin, for a position
ROLES = ("source", "sink", *(f"side {i}" for i in range(3, 13)))  # a terminal's, for each side

Point = tuple[float, float]


class SceneKey(NamedTuple):
    """Stands in caches for all that the gadgets, the cut and their labels depend on."""

    costs: Hashable  # the hypergraph and g
    settings: Hashable


@dataclass(frozen=True)
class Scene:
    hypergraph: Hypergraph = field(default_factory=lambda: Hypergraph({}))
    g: OneG = "entropy"  # Only `hgviz.figures` puts a callable here, and saves no scene.
    own_g: Mapping[Id, OneG] = field(default_factory=dict)  # for hyperedges that differ
    eps: float = 0.0
    method: str = "auto"
    sources: tuple[Id, ...] = ()
    sinks: tuple[Id, ...] = ()
    positions: Mapping[Id, Point] = field(default_factory=dict)
    selected: Id | None = None  # a hyperedge
    title: str = ""
    note: str = ""
    further: tuple[tuple[Id, ...], ...] = ()  # the terminals of sides 3, 4, …
    balanced: int = 0  # the number of sides of a balanced cut; 0 to cut between the terminals
    balance: float = 0.0  # the least volume of such a side, as a share of an equal one
    label: str | None = None  # the attribute that names the vertices; "" for their ids
    rule: str | None = None  # a user's gadget for any hyperedge, as typed
    own_gadgets: Mapping[Id, str] = field(default_factory=dict)  # and those that name members
    found: Id | None = field(default=None, compare=False)  # a vertex to point out; never stored
    asked: Id | None = field(default=None, compare=False)  # a vertex to explain; likewise
    origin: str = field(default="", compare=False)  # Python that reads the hypergraph; likewise

    def __eq__(self, other: object) -> bool:
        """Unlike a hypergraph's own equality, this minds labels and order, since both show."""
        if not isinstance(other, Scene):
            return NotImplemented
        settings = [f.name for f in fields(self) if f.compare and f.name != "hypergraph"]
        same = all(getattr(self, name) == getattr(other, name) for name in settings)
        return same and identical(self.hypergraph, other.hypergraph)

    @property
    def terminals(self) -> tuple[tuple[Id, ...], ...]:
        """For each side."""
        return self.sources, self.sinks, *self.further

    @property
    def roles(self) -> dict[Id, str]:
        return {v: role for role, side in zip(ROLES, self.terminals, strict=False) for v in side}

    @property
    def is_partition(self) -> bool:
        return bool(self.balanced or self.further)

    def with_terminals(self, sides: Iterable[Iterable[Id]]) -> "Scene":
        """A balanced cut gets more sides if these need them."""
        sources, sinks, *further = map(tuple, sides)
        while further and not further[-1]:
            further.pop()
        balanced = self.balanced and max(self.balanced, 2 + len(further))
        return replace(self, sources=sources, sinks=sinks, further=(*further,), balanced=balanced)

    @property
    def splitting(self) -> G:
        """g as the package takes it."""
        if not self.own_g:
            return self.g
        return {edge: self.g_of(edge) for edge in self.hypergraph.edges}

    @cached_property
    def key(self) -> SceneKey:
        costs = fingerprint(self.hypergraph), repr((self.g, self.own_g))
        return SceneKey(
            costs, (self.terminals, self.balanced, self.balance, self.method, self.eps, self.label)
        )

    @cached_property
    def records(self) -> Mapping[Id, Any]:
        """The vertices' attributes, each marked with the one that is its label."""
        return with_title(self.hypergraph.extras.vertices, self.label)

    def g_of(self, edge: Id) -> OneG:
        return self.own_g.get(edge, self.g)


def position(x: object, y: object) -> Point:
    point = as_number(x), as_number(y)
    if not math.hypot(*point) <= FARTHEST:
        raise InputError(f"A position is two numbers, within {FARTHEST:,.0f} of the origin.")
    return point
