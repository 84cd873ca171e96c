"""Splitting functions that are given by their values, and joined by straight lines."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from hgviz.model.arrays import FloatArray
from hgviz.model.errors import InputError

Rule = Callable[[FloatArray, FloatArray, FloatArray], Any]  # (x, y, T) → the values of g
Corners = tuple[tuple[float, float], ...]  # g may bend where a side weighs (weight + share·T)


@dataclass(frozen=True)
class Table:
    example: str
    about: str
    numbers: int  # in each argument
    build: Callable[[FloatArray], tuple[Rule, Corners]]  # from [argument, number]


def _cardinality(arguments: FloatArray) -> tuple[Rule, Corners]:
    costs = np.append(0, arguments)
    weights = np.arange(len(costs), dtype=np.float64)
    corners = tuple((weight, 0.0) for weight in weights[1:].tolist())
    return lambda x, y, total: np.interp(np.minimum(x, y), weights, costs), corners


def _curve(arguments: FloatArray) -> tuple[Rule, Corners]:
    for share, cost in arguments.tolist():
        if not (0 < share < 1 or (share in (0, 1) and cost == 0)):
            raise InputError(
                f"The point ({share:g}, {cost:g}) of curve is out of range. Its first number, x/T, "
                "must be between 0 and 1. At exactly 0 or 1, the cost must be 0."
            )
    points = np.unique(np.vstack([[0, 0], arguments]), axis=0)
    repeated = points[1:, 0][np.diff(points[:, 0]) == 0]
    if len(repeated):
        raise InputError(f"curve has two costs at x/T = {repeated[0]:g}. Keep one.")
    corners = tuple((0.0, min(share, 1 - share)) for share in points[:, 0].tolist())
    if points[-1, 0] <= 0.5:
        return lambda x, y, total: np.interp(np.minimum(x, y) / total, *points.T), corners
    shares, costs = np.unique(np.vstack([points, [1, 0]]), axis=0).T

    def rule(x: FloatArray, y: FloatArray, total: FloatArray) -> Any:
        from_the_right = np.interp(y / total, 1 - shares[::-1], costs[::-1])  # keeps a small y
        return np.where(x <= y, np.interp(x / total, shares, costs), from_the_right)

    return rule, corners


TABLES = {
    "cardinality": Table(
        "cardinality(1, 1.5, 1.75)",
        "The numbers are the costs when the lighter side weighs 1, 2, 3 and so on. Beyond the "
        "list, the last cost applies.",
        1,
        _cardinality,
    ),
    "curve": Table(
        "curve((0.1, 0.6), (0.5, 1))",
        "Each pair is a point (x/T, cost), and straight lines join the points. If no x/T is above "
        "0.5, the right half mirrors the left.",
        2,
        _curve,
    ),
}
