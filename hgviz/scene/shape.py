"""A g that is shaped by hand: the points of a `curve(…)`. web/shape.js lets the user drag them."""

import ast
import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from hgviz.model.arrays import FloatArray
from hgviz.model.formula import syntax, table_rows
from hgviz.model.splitting import OneG, splitting

_GRID = np.arange(1001) / 1000  # Shares of T. A point lies on one of these.
_NEAREST_TO_AN_END = 10  # steps of the grid. A point any nearer could not be taken hold of.
_MOST_POINTS = 4  # for each half of a traced g. More would be tiresome to reshape.
_CLOSE_ENOUGH = 0.01  # of g's height
_DIGITS = 4


@dataclass(frozen=True)
class Shape:
    points: tuple[tuple[float, float], ...]  # (x/T, cost) from left to right, without the two ends
    power: float = 0  # g is T to this power times the curve, so heavier hyperedges may cost more.

    @classmethod
    def through(cls, points: Iterable[Sequence[float]], power: float = 0) -> "Shape":
        inner = {(float(share), float(cost)) for share, cost in points if 0 < share < 1}
        return cls(tuple(sorted(inner)), power)

    @classmethod
    def of(cls, g: OneG) -> "Shape | None":
        """None unless g is a curve, perhaps times a power of T, and nothing else."""
        if not isinstance(g, str) or "curve" not in g:
            return None
        curve, power = syntax(g.strip()), 0.0
        match curve:
            case ast.BinOp(ast.Name("T"), ast.Mult(), right):
                curve, power = right, 1
            case ast.BinOp(
                ast.BinOp(ast.Name("T"), ast.Pow(), ast.Constant(int(d) | float(d))),
                ast.Mult(),
                right,
            ):
                curve, power = right, d
        match curve:
            case ast.Call(ast.Name("curve")):
                shape = cls.through(table_rows("curve", curve), power)
                return shape if shape.points else None
        return None

    @classmethod
    def traced(cls, g: OneG, total: float) -> "Shape":
        """A few points on g, for a hyperedge of that total weight. g must be concave."""
        power = _power(g, total)
        cost = splitting(g)(total * _GRID, total * _GRID[::-1]) / total**power
        mirrored = np.allclose(cost, cost[::-1], rtol=1e-9, atol=0)
        last = len(_GRID) // 2 if mirrored else len(_GRID) - 1
        chosen = [0, last]
        for _ in range(_MOST_POINTS - 1 if mirrored else 2 * _MOST_POINTS - 1):
            above = (cost - np.interp(_GRID, _GRID[chosen], cost[chosen]))[: last + 1]
            above[:_NEAREST_TO_AN_END] = above[len(_GRID) - _NEAREST_TO_AN_END :] = 0
            if above.max() <= _CLOSE_ENOUGH * cost.max():
                break
            chosen = sorted([*chosen, int(above.argmax())])
        shape = cls.through(_concave(_GRID[chosen], _rounded(cost[chosen])), power)
        if not shape.points:  # g is 0 everywhere.
            return cls(((0.5, 0.0),))
        return shape if mirrored else shape._with_a_point_past_the_middle()

    @property
    def mirrored(self) -> bool:
        return self.points[-1][0] <= 0.5

    @property
    def spec(self) -> str:
        factor = {0.0: "", 1.0: "T*"}.get(self.power, f"T^{self.power:g}*")
        return f"{factor}curve({', '.join(f'({x:.12g}, {y:.12g})' for x, y in self.points)})"

    def with_points(self, points: Iterable[Sequence[float]]) -> "Shape":
        return Shape.through(points, self.power)

    def with_mirror(self, on: bool) -> "Shape":
        """Mirroring keeps the left half, as far as it rises."""
        if on == self.mirrored:
            return self
        if not on:
            images = [(round(1 - x, 12), y) for x, y in self.points]
            return self.with_points([*self.points, *images])._with_a_point_past_the_middle()
        peak = max(self.points, key=lambda point: point[1])[0]
        left = [point for point in self.points if point[0] <= min(peak, 0.5)]
        return self.with_points([*left, (0.5, self._cost_at(0.5))] if peak > 0.5 else left)

    def _cost_at(self, share: float) -> float:
        shares, costs = np.array([(0, 0), *self.points, (1, 0)]).T
        return float(np.interp(share, shares, costs))

    def _with_a_point_past_the_middle(self) -> "Shape":
        """Without one, `curve` would mirror the points."""
        if not self.mirrored:
            return self
        return self.with_points([*self.points, (0.75, self._cost_at(0.75))])


def _power(g: OneG, total: float) -> float:
    """d if doubling all weights multiplies g by 2^d, so that other hyperedges keep their costs."""
    x = total * np.array([[0.1, 0.5], [0.05, 0.25], [0.2, 1]])
    with np.errstate(all="ignore"):
        costs = splitting(g).raw(x, total * np.array([[1], [0.5], [2]]) - x)
        powers = np.round(np.log2([costs[0] / costs[1], costs[2] / costs[0]]), 6)
    return float(powers[0, 0]) if np.ptp(powers) == 0 and powers[0, 0] > 0 else 0.0


def _rounded(costs: FloatArray) -> FloatArray:
    decimals = _DIGITS - 1 - math.floor(math.log10(costs.max() or 1))
    return np.array([round(cost, decimals) for cost in costs.tolist()])


def _concave(shares: FloatArray, costs: FloatArray) -> list[tuple[float, float]]:
    """Without any point that rounding has put below the line between its neighbours."""
    kept: list[int] = []
    for i in range(len(shares)):
        while len(kept) > 1:
            ends = [kept[-2], i]
            if costs[kept[-1]] >= np.interp(shares[kept[-1]], shares[ends], costs[ends]):
                break
            kept.pop()
        kept.append(i)
    return [(shares[i], costs[i]) for i in kept]
