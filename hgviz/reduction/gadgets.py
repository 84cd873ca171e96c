"""The paper's five gadgets. The solver, the pictures, the export and the check all use `arcs`.

In the five functions, each hyperedge of `e` is one gadget. `a`, `b` and `aux`, its auxiliary
vertices, have a row for each gadget, and `e.edge` spreads them over its pins.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from hgviz.model.arrays import FloatArray, IntArray, spans
from hgviz.model.errors import InputError
from hgviz.model.hypergraph import Pins


class Arcs(NamedTuple):
    tail: IntArray  # for each arc, like the others
    head: IntArray
    capacity: FloatArray


def lawler(e: Pins, a: FloatArray, b: FloatArray, aux: IntArray) -> list[Arcs]:
    """Section 2.3, the Lawler gadget: a if split. The paper's infinite arcs need only exceed a."""
    return _through_a_bottleneck(e, 2 * a[e.edge], a, aux)


def symmetric(e: Pins, a: FloatArray, b: FloatArray, aux: IntArray) -> list[Arcs]:
    """Theorem 3.3 (iii), the symmetric gadget: a·min(x, y, b)."""
    return _through_a_bottleneck(e, a[e.edge] * e.gamma, a * b, aux)


def asymmetric(e: Pins, a: FloatArray, b: FloatArray, aux: IntArray) -> list[Arcs]:
    """Theorem 3.3 (iv), the asymmetric gadget: min(a·x, b·y)."""
    hub = np.repeat(aux[:, 0], e.sizes)
    inward, outward = a[e.edge] * e.gamma, b[e.edge] * e.gamma
    return [Arcs(e.vertex, hub, inward), Arcs(hub, e.vertex, outward)]


def star(e: Pins, a: FloatArray, b: FloatArray, aux: IntArray) -> list[Arcs]:
    """Theorem 3.3 (ii), the star gadget: a·min(x, y)."""
    return asymmetric(e, a, a, aux)


def clique(e: Pins, a: FloatArray, b: FloatArray, aux: IntArray) -> list[Arcs]:
    """Theorem 3.3 (i), the clique gadget: a·x·y."""
    pin = np.arange(len(e.gamma))
    later = e.starts[1:][e.edge] - pin - 1  # for each pin, how many follow it in its hyperedge
    other = spans(pin + 1, later)
    pair = np.repeat(a[e.edge] * e.gamma, later) * e.gamma[other]
    u, v = np.repeat(e.vertex, later), e.vertex[other]
    return [Arcs(u, v, pair), Arcs(v, u, pair)]


def _through_a_bottleneck(
    e: Pins, spoke: FloatArray, middle: FloatArray, aux: IntArray
) -> list[Arcs]:
    entry, leave = (np.repeat(column, e.sizes) for column in aux.T)
    return [
        Arcs(e.vertex, entry, spoke),
        Arcs(aux[:, 0], aux[:, 1], middle),
        Arcs(leave, e.vertex, spoke),
    ]


@dataclass(frozen=True)
class Kind:
    name: str
    auxiliary: int
    arcs: Callable[[Pins, FloatArray, FloatArray, IntArray], list[Arcs]]
    arc_count: Callable[[IntArray], IntArray]  # from the number of members
    formula: str
    cost: Callable[..., FloatArray]  # the formula, as a function of (x, y, a, b)
    rule: str  # the gadget as a user would write it, for rules.py. It may hold {a} and {b}.

    def __reduce__(self) -> tuple[object, ...]:
        return _kind, (self.name,)


def _kind(name: str) -> Kind:
    return KINDS[name]


KINDS = {
    kind.name: kind
    for kind in (
        Kind(
            "lawler", 2, lawler, lambda n: 2 * n + 1, "{a}·(1 if split)",
            lambda x, y, a, b: a * (np.minimum(x, y) > 0),
            "v > p inf\np > q 1\nq > v inf",
        ),
        Kind(
            "clique", 0, clique, lambda n: n * (n - 1), "{a}·x·y",
            lambda x, y, a, b: a * x * y,
            "u - v γ(u)*γ(v)",
        ),
        Kind(
            "star", 1, star, lambda n: 2 * n, "{a}·min(x, y)",
            lambda x, y, a, b: a * np.minimum(x, y),
            "v - hub γ",
        ),
        Kind(
            "symmetric", 2, symmetric, lambda n: 2 * n + 1, "{a}·min(x, y, {b})",
            lambda x, y, a, b: a * np.minimum(np.minimum(x, y), b),
            "v > p γ\np > q {b}\nq > v γ",
        ),
        Kind(
            "asymmetric", 1, asymmetric, lambda n: 2 * n, "min({a}·x, {b}·y)",
            lambda x, y, a, b: np.minimum(a * x, b * y),
            "v > hub {a}*γ\nhub > v {b}*γ",
        ),
    )
}  # fmt: skip


@dataclass(frozen=True, eq=False)
class Batch:
    """Gadgets of one kind, sorted by hyperedge. κ is already part of their parameters."""

    kind: Kind
    edge: IntArray  # for each gadget, like a and b
    a: FloatArray
    b: FloatArray

    @classmethod
    def scaled(cls, pins: Pins, kind: str, edge: IntArray, a: FloatArray, b: FloatArray) -> "Batch":
        """From the parameters that model g, to those that model κ·g."""
        kappa = pins.kappa[edge]
        with np.errstate(over="ignore"):
            return cls(KINDS[kind], edge, a * kappa, b * (kappa if kind == "asymmetric" else 1))

    def __getitem__(self, at: slice | IntArray) -> "Batch":
        return Batch(self.kind, self.edge[at], self.a[at], self.b[at])

    def arc_count(self, pins: Pins) -> int:
        return int(self.kind.arc_count(pins.sizes[self.edge]).sum())

    def numbered(self, first: int) -> IntArray:
        """node[gadget, auxiliary vertex], counting from `first`."""
        shape = len(self.edge), self.kind.auxiliary
        return np.arange(first, first + shape[0] * shape[1], dtype=np.int32).reshape(shape)

    def arcs(self, pins: Pins, aux: IntArray) -> list[Arcs]:
        """The arcs of these gadgets, given their auxiliary vertices' nodes."""
        one_each = np.array_equal(self.edge, np.arange(len(pins.kappa)))
        with np.errstate(over="ignore"):
            arcs = self.kind.arcs(pins if one_each else pins.take(self.edge), self.a, self.b, aux)
            if not np.isfinite(sum(part.capacity.sum() for part in arcs)):
                raise InputError(
                    "The capacities add up past 1e308, too large to compute with. "
                    "Scale gamma or kappa down."
                )
        return arcs


def all_arcs(batches: list[Batch], pins: Pins, nodes: int) -> tuple[list[Arcs], int]:
    """The arcs of all batches and the number of nodes, given how many the vertices take."""
    parts = []
    for batch in batches:
        parts += batch.arcs(pins, batch.numbered(nodes))
        nodes += batch.kind.auxiliary * len(batch.edge)
    return parts, nodes


def joined(parts: list[Arcs]) -> Arcs:
    none = np.zeros(0, dtype=np.int32)
    return Arcs(*map(np.concatenate, zip((none, none, np.zeros(0)), *parts, strict=True)))
