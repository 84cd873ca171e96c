"""Is g concave and zero at both ends for every total in use, and is it symmetric?"""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from hgviz.model.arrays import BoolArray, FloatArray, IntArray
from hgviz.model.errors import InputError, quote
from hgviz.model.hypergraph import Hypergraph, Id, Pins
from hgviz.model.splitting import G, Splitting, assign

NOISE = 1e-10  # of g's largest value: a smaller dip is put down to rounding


class ShapeError(InputError):
    """A g that no gadgets can model, with the points that show it."""

    def __init__(
        self, message: str, g: Splitting, total: float, xs: tuple[float, ...] = ()
    ) -> None:
        super().__init__(message)
        self.g, self.total = g, total
        self.xs = xs  # the ends of a chord with a point under it, or an end where g is not 0
        self.edge: Id | None = None


@dataclass(frozen=True, eq=False)
class Group:
    """Hyperedges of two or more members that share a valid g, and agree on its symmetry."""

    g: Splitting
    symmetric: bool
    edges: IntArray

    def cost(self, x: FloatArray, y: FloatArray) -> FloatArray:
        """g itself. Formulas are most accurate at a small x, so symmetry is used to go there."""
        return self.g(np.minimum(x, y), np.maximum(x, y)) if self.symmetric else self.g(x, y)

    def only(self, edges: IntArray) -> "Group":
        return Group(self.g, self.symmetric, edges)


def edge_costs(pins: Pins, groups: list[Group], on_source: BoolArray) -> FloatArray:
    """Definition 3: each hyperedge's w = κ·g(x), given which vertices are on the source side."""
    x, y = pins.split(on_source)
    costs, split = np.zeros(len(x)), np.minimum(x, y) > 0
    with np.errstate(over="ignore"):
        for group in groups:
            edges = group.edges[split[group.edges]]
            costs[edges] = pins.kappa[edges] * group.cost(x[edges], y[edges])
        if not np.isfinite(costs.sum()):
            raise InputError("The cut's cost is past 1e308. Scale gamma or kappa down.")
    return costs


def checked_groups(hg: Hypergraph, g: G) -> list[Group]:
    """Check the premise of Theorems 3.2 and 3.4 on the hyperedges that can be split; group them."""
    groups = []
    for function, edges in assign(hg, g):
        edges = edges[hg.pins.sizes[edges] > 1]
        totals = hg.pins.totals[edges]
        try:
            symmetric = symmetry(function, totals)
        except ShapeError as error:
            edge = hg.edges[edges[np.argmax(totals == error.total)]]
            error.edge, error.args = edge, (f"Hyperedge {quote(edge)}: {error}",)
            raise
        groups += [Group(function, kind, edges[symmetric == kind]) for kind in (True, False)]
    return [group for group in groups if len(group.edges)]


def symmetry(g: Splitting, totals: FloatArray) -> BoolArray:
    """Whether g is symmetric for each total. Raises ShapeError where it is not valid at all."""
    if g.one_shape:
        return np.full(len(totals), len(totals) and _one_total(g, float(totals[0])), dtype=bool)
    distinct, which = np.unique(totals, return_inverse=True)
    # With very many totals each gets a coarser grid, and together they still cover the plane.
    steps = 2 ** int(np.clip(21 - len(distinct).bit_length(), 4, 10))
    parts = np.array_split(distinct, len(distinct) * steps // 2**16 + 1)
    return np.concatenate([_inspect(g, part, steps) for part in parts])[which]


@lru_cache(maxsize=256)
def _one_total(g: Splitting, total: float) -> bool:
    return bool(_inspect(g, np.array([total]), 1024)[0])


def _inspect(g: Splitting, totals: FloatArray, steps: int) -> BoolArray:
    near_end = np.geomspace(1e-9, 0.5 / steps, steps // 16 + 6)[:-1]
    half = np.concatenate([[0], near_end, np.linspace(0, 0.5, steps // 2 + 1)[1:]])
    share = np.concatenate([half, 1 - half[-2::-1]])
    x = totals[:, None] * share
    ends = g.raw(x[:, [0, -1]], x[:, [-1, 0]])
    values = np.zeros_like(x)
    values[:, 1:-1] = g.raw(x[:, 1:-1], x[:, -2:0:-1])
    for row in np.flatnonzero(~np.isfinite(values).all(axis=1))[:1]:
        at = x[row, np.flatnonzero(~np.isfinite(values[row]))]
        raise ShapeError(
            f"g = {g.spec} has no finite value at x = {at[len(at) // 2]:.6g} when "
            f"T = {totals[row]:.6g}. It must have one for every x between 0 and T.",
            g,
            totals[row],
        )
    noise = NOISE * np.abs(values).max(axis=1, keepdims=True)
    # x·log(x) has no value at 0, only a limit. sqrt(sin(pi)) is 1e-8, and 0 on paper.
    limits = np.where(np.isnan(ends), values[:, [1, -2]] * 1e-5, ends)
    for row, end in np.argwhere(np.abs(limits) > 1e3 * noise)[:1]:
        at, value = x[row, -end], np.nan_to_num(ends[row, end], nan=values[row, (1, -2)[end]])
        raise ShapeError(
            f"g = {g.spec} must be 0 at both ends, since a hyperedge that is not split costs "
            f"nothing. With T = {totals[row]:.6g}, g({at:.6g}) = {value:.6g}.",
            g,
            totals[row],
            (at,),
        )
    # Wide chords between round numbers first: they catch gentle dips, and are the clearest to show.
    even = np.flatnonzero(share * steps % 1 == 0)
    wide = [(even, 2**k) for k in range(int(np.log2(steps)) - 1, -1, -1)]
    for at, reach in [*wide, (np.arange(len(share)), 1)]:
        low, middle, high = at[: -2 * reach], at[reach:-reach], at[2 * reach :]
        width, rise = share[high] - share[low], values[:, high] - values[:, low]
        dip = values[:, low] + rise * ((share[middle] - share[low]) / width) - values[:, middle]
        # Near T, x itself is off by a rounding error, and a steep g magnifies that.
        dip -= 1e-15 * np.abs(rise) * (share[high] / width)
        for row in np.flatnonzero((dip > noise).any(axis=1))[:1]:
            three = at[np.argmax(dip[row]) + reach * np.arange(3)]
            raise not_concave(g, totals[row], x[row, three], values[row, three])
    symmetric: BoolArray = (np.abs(values - values[:, ::-1]) <= 1e-3 * noise).all(axis=1)
    return symmetric


def not_concave(g: Splitting, total: float, x: FloatArray, values: FloatArray) -> ShapeError:
    """The refusal of a g that breaks Lemma 3.1 (ii): its middle point is under the chord."""
    chord = np.interp(x[1], x[::2], values[::2])
    digits = next((d for d in (4, 8) if f"{chord:.{d}g}" != f"{values[1]:.{d}g}"), 14)
    low, middle, high = (f"g({a:.{digits}g}) = {b:.{digits}g}" for a, b in np.c_[x, values])
    doubt = " Or the formula has lost its last digits: scale the weights." * (digits > 8)
    return ShapeError(
        f"g = {g.spec} is not concave when T = {total:.6g}: {middle} lies below the chord from "
        f"{low} to {high}, which is at {chord:.{digits}g} there. Gadgets only add up "
        f"to a concave g.{doubt}",
        g,
        total,
        tuple(x.tolist()),
    )
