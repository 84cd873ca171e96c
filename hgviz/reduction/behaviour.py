"""What a gadget computes: whether its cost depends on x alone, and which built-in g it equals."""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass
from itertools import product

import numpy as np

from hgviz.model.arrays import FloatArray
from hgviz.model.families import FAMILIES, Family
from hgviz.reduction.check import subsets_to_try
from hgviz.reduction.placement import cheapest_costs
from hgviz.reduction.rule_check import Builder, trial_weights
from hgviz.reduction.rules import CapacityError, Gadget

_MEMBERS = 6  # at most, in the hyperedges that are tried. The check itself goes further.
_SAME = 1e-8  # Two costs this close, relatively, are equal but for rounding.
_DIGITS = 10  # to which weights are compared, and parameters are written


@dataclass(frozen=True)
class Behaviour:
    by_x_alone: bool  # whether splits with the same x and y cost the same
    symmetric: bool  # whether a split costs the same with its sides swapped
    equals: str | None  # a built-in g, perhaps times a number


def of_rule(build: Builder) -> Behaviour | None:
    """On many hyperedges, but for those that have no valid gadget. None if that is all of them."""
    gadgets = []
    for gamma in trial_weights(_MEMBERS):
        with suppress(CapacityError):
            gadgets.append((build(gamma), gamma))
    return behaviour(gadgets) if gadgets else None


def behaviour(gadgets: Iterable[tuple[Gadget, FloatArray]]) -> Behaviour:
    """Each gadget comes with its members' weights."""
    parts = []
    for (arcs, names), gamma in gadgets:
        subsets = subsets_to_try(gamma)
        subsets = subsets[subsets.any(axis=1) & ~subsets.all(axis=1)]
        costs = (cheapest_costs(arcs, len(names), side) for side in (subsets, ~subsets))
        parts.append(np.array([subsets @ gamma, ~subsets @ gamma, *costs]))
    x, y, cost, swapped = np.hstack(parts)
    split = np.array([_rounded(x), _rounded(y)])
    _, first, same_split = np.unique(split, axis=1, return_index=True, return_inverse=True)
    by_x_alone = _equal(cost, cost[first][same_split.ravel()])
    can_match = by_x_alone and np.isfinite(cost).all() and cost.all()
    return Behaviour(
        by_x_alone, _equal(cost, swapped), _built_in(x, y, cost) if can_match else None
    )


def _equal(a: FloatArray, b: FloatArray) -> bool:
    return bool(np.isclose(a, b, rtol=_SAME, atol=0).all())


def _rounded(numbers: FloatArray) -> FloatArray:
    mantissa, exponent = np.frexp(numbers)
    return np.asarray(np.ldexp(mantissa.round(_DIGITS), exponent))


def _built_in(x: FloatArray, y: FloatArray, cost: FloatArray) -> str | None:
    """The first family that fits, with a factor only if it needs one."""
    found = []
    for family in FAMILIES:
        for values in _guesses(family, x, y, cost):
            with np.errstate(all="ignore"):
                g = family.rule(x, y, x + y, **values)
                factor = float(f"{cost[0] / g[0]:.{_DIGITS}g}")
                if np.isfinite(g).all() and _equal(cost, factor * g):
                    found.append((family, factor, family.spec(**values)))
    if not found:
        return None
    _, factor, spec = min((x for x in found if x[0] is found[0][0]), key=lambda x: x[1] != 1)
    return spec if factor == 1 else f"{factor:.{_DIGITS}g}*{spec}"


def _guesses(
    family: Family, x: FloatArray, y: FloatArray, cost: FloatArray
) -> Iterable[dict[str, float]]:
    """Each parameter may be a slope at an end, where the cost levels off, or an exponent."""
    rise, fall, lighter = (cost / x).max(), (cost / y).max(), np.minimum(x, y)
    least, most = lighter.argmin(), lighter.argmax()
    with np.errstate(all="ignore"):
        exponent = np.log(cost[most] / cost[least]) / np.log(lighter[most] / lighter[least])
    numbers = [rise, fall, cost.max() / rise, (cost / (x + y)).max() / rise, exponent]
    usable = {float(f"{number:.{_DIGITS}g}") for number in numbers if 0 < number < np.inf}
    for values in product(sorted(usable), repeat=len(family.parameters)):
        yield dict(zip(family.parameters, values, strict=True))
