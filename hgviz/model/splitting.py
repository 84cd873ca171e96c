"""A splitting function, from a name, a formula or a callable, and each hyperedge's own."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import lru_cache, partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from hgviz.model.arrays import FloatArray, IntArray
from hgviz.model.errors import MAX_FORMULA_CHARACTERS, InputError, quote
from hgviz.model.families import NAMES, Classic, Family
from hgviz.model.formula import GRAMMAR, ULP, Term, family_term, named, syntax, translate
from hgviz.model.hypergraph import Hypergraph, edge_index

OneG = str | Callable[[Any, Any], Any]
G = OneG | Mapping[Any, OneG]

# The check of g lets it miss 0 by this share of its height, so less than that is not negative.
_BELOW_ZERO = 1e-6
_RELATIVE_ERROR = 1e-13  # allowed to any g: some hundreds of roundings
# A callable may work with numbers of about 1, as 1 − exp(−x) does, and so be off by a few of their
# last digits. The allowance is capped at a share of g's height, or it would hide all of a tiny g.
_ABSOLUTE_ERROR, _ABSOLUTE_ERROR_CAP = 1e-15, 1e-6
_SAME_VALUE = 1e-9  # NumPy and plain Python round differently, but by far less than this.


@dataclass(frozen=True, eq=False)
class Splitting:
    """One splitting function g, ready to evaluate on arrays."""

    source: OneG
    spec: str
    term: Term
    family: Family | None = None
    values: Mapping[str, Any] = field(default_factory=dict)  # the family's parameters
    varied: bool = False  # If so, each of `values` is an array, with an entry for each hyperedge.

    def __call__(self, x: ArrayLike, y: ArrayLike) -> FloatArray:
        """The cost of weight x on the source side and y on the other: 0 if either is empty."""
        cost = np.where(np.minimum(x, y) > 0, self.raw(x, y), 0.0)
        if not np.isfinite(cost).all():
            at = np.argmin(np.isfinite(cost))
            here, there = (np.broadcast_to(side, cost.shape).flat[at] for side in (x, y))
            raise InputError(
                f"g = {self.spec} has no finite value at x = {here:.6g} when T = "
                f"{here + there:.6g}. It must have one for every x between 0 and T."
            )
        if (negative := cost < 0).any():
            self._refuse_negative(*(np.broadcast_to(a, cost.shape)[negative] for a in (x, y, cost)))
        return np.maximum(cost, 0.0)  # Rounding can take a formula just below 0 near an end.

    def _refuse_negative(self, x: FloatArray, y: FloatArray, cost: FloatArray) -> None:
        half = (x + y) / 2
        tolerance = self.rounding(x, y) + _BELOW_ZERO * np.abs(self.raw(half, half))
        if (below := cost < -tolerance).any():
            at = below.argmax()
            raise InputError(
                f"g = {self.spec} is not concave when T = {x[at] + y[at]:.6g}: g({x[at]:.6g}) = "
                f"{cost[at]:.6g} is negative. No gadget can cost less than 0."
            )

    def raw(self, x: ArrayLike, y: ArrayLike) -> FloatArray:
        """The rule as written, NaN and all."""
        x, y = np.broadcast_arrays(np.asarray(x, np.float64), np.asarray(y, np.float64))
        rule = partial(self.family.rule, **self.values) if self.family else self.term.rule
        with np.errstate(all="ignore"):
            return np.broadcast_to(np.asarray(rule(x, y, x + y), np.float64), x.shape)

    def rounding(self, x: FloatArray, y: FloatArray) -> FloatArray:
        """How far from g itself `raw` may be. x and y have one shape."""
        with np.errstate(all="ignore"):
            if isinstance(self.source, str):
                value, error = self.term.rounded(x, y, x + y)
            else:
                # A callable's steps are hidden. Take them to work with numbers of about its own
                # height, or about 1, and to know x only as well as T's last digit.
                value, height = self.raw(x, y), np.abs(self.raw((x + y) / 2, (x + y) / 2))
                step = np.where(x < y, 2, -2) * ULP * (x + y)
                moved = self.raw(x + step, y - step)
                absolute = np.minimum(_ABSOLUTE_ERROR, _ABSOLUTE_ERROR_CAP * height)
                error = np.abs(moved - value) + _RELATIVE_ERROR * height + absolute
            return np.broadcast_to(np.fmax(error, 0) + _RELATIVE_ERROR * np.abs(value), x.shape)

    def of(self, edges: IntArray) -> "Splitting":
        """With the parameters of these hyperedges, for x and y that are laid out as they are."""
        if not self.varied:
            return self
        return replace(self, values={name: each[edges] for name, each in self.values.items()})

    def alone(self, edge: int) -> "Splitting":
        """The function of one hyperedge."""
        if not (self.varied and self.family):
            return self
        return splitting(self.family.spec(**{k: each[edge] for k, each in self.values.items()}))

    def classic(self, total: FloatArray) -> Classic | None:
        """The single gadget that a named g has, where there is one."""
        if self.family and self.family.classic:
            return self.family.classic(total, **self.values)
        return None

    @property
    def classic_kind(self) -> str | None:
        return gadget[0] if (gadget := self.classic(np.ones(1))) else None

    def __reduce__(self) -> tuple[Any, ...]:
        """Rules are closures, so a pickle holds what they were made from, even a lambda."""
        from joblib import wrap_non_picklable_objects

        source = self.source
        if callable(source):
            source = wrap_non_picklable_objects(partial(source), keep_wrapper=False)
        return _restored, (source, self.spec, self.values, self.varied)


def _restored(source: OneG, spec: str, values: Mapping[str, Any], varied: bool) -> Splitting:
    return replace(splitting(source), spec=spec, values=values, varied=varied)


def splitting(g: OneG) -> Splitting:
    """The splitting function that a name, a formula or a callable g(x, T) stands for."""
    if isinstance(g, str):
        return _parse(g.strip())
    if callable(g):
        name = getattr(g, "__name__", type(g).__name__)
        return Splitting(g, f"{name}(x, T)", Term(partial(_call, g), "g(x, T)", math.nan))
    raise InputError(f"g is {quote(g)}. Give a name, a formula or a callable g(x, T).")


def assign(hg: Hypergraph, g: G) -> list[tuple[Splitting, IntArray]]:
    """Each splitting function in use, with the hyperedges that use it."""
    if not isinstance(hg, Hypergraph):
        raise InputError(f"{quote(hg)} is not a Hypergraph. Make one with hgviz.Hypergraph(edges).")
    if not isinstance(g, Mapping):
        return [(splitting(g), np.arange(len(hg.pins.kappa)))]
    for edge in g.keys() - hg.edges:
        edge_index(hg, edge)
    users: dict[object, list[int]] = {}
    for e, edge in enumerate(hg.edges):
        if edge not in g:
            raise InputError(f"g has no entry for hyperedge {quote(edge)}. Give each one its own.")
        users.setdefault(own if isinstance(own := g[edge], str) else id(own), []).append(e)

    found: list[tuple[Splitting, IntArray]] = []
    by_family: dict[str, list[tuple[Splitting, list[int]]]] = {}
    for edges in users.values():
        first = hg.edges[edges[0]]
        try:
            function = splitting(g[first])
        except InputError as error:
            raise InputError(f"Hyperedge {quote(first)}: {error}") from None
        if function.family:
            by_family.setdefault(function.family.latex, []).append((function, edges))
        else:
            found.append((function, np.array(edges)))
    return found + [_merged(alike, len(hg.edges)) for alike in by_family.values()]


def _merged(alike: list[tuple[Splitting, list[int]]], count: int) -> tuple[Splitting, IntArray]:
    """Functions of one family as one, with a parameter for each of the `count` hyperedges."""
    first = alike[0][0]
    edges = np.array([e for _, own in alike for e in own])
    if not first.family or all(function.values == first.values for function, _ in alike):
        return first, np.sort(edges)
    values = {name: np.full(count, value) for name, value in first.values.items()}
    for name, column in values.items():
        column[edges] = [function.values[name] for function, own in alike for _ in own]
    merged = replace(first, spec=f"{first.family.name}(…)", values=values, varied=True)
    return merged, np.sort(edges)


@lru_cache(maxsize=256)
def _parse(text: str) -> Splitting:
    if not text:
        raise InputError(f"g is empty. Give a formula such as sqrt(x*y), or one of {NAMES}.")
    if len(text) > MAX_FORMULA_CHARACTERS:
        raise InputError(
            f"The formula has {len(text):,} characters, and the limit is "
            f"{MAX_FORMULA_CHARACTERS}. Shorten it, or pass a Python callable."
        )
    tree = syntax(text)
    if chosen := named(tree):
        family, values = chosen
        return Splitting(text, family.spec(**values), family_term(*chosen), family, values)
    try:
        return Splitting(text, text, translate(tree))
    except InputError as error:
        raise InputError(f"{error} {GRAMMAR}") from None


def _call(g: Callable[[Any, Any], Any], x: FloatArray, y: FloatArray, total: FloatArray) -> Any:
    """Call a user's g on whole arrays if it takes them, else on one point at a time."""
    shape, x, total = x.shape, x.ravel(), total.ravel()
    try:
        values = np.asarray(g(x.copy(), total.copy()), dtype=np.float64)
        # A g that uses np.min or np.max on a list mixes the points up.
        if values.shape == x.shape and all(
            math.isclose(values[i], _call_once(g, x[i], total[i]), rel_tol=_SAME_VALUE)
            for i in (x.size // 3, 2 * x.size // 3)
        ):
            return values.reshape(shape)
    except Exception:  # Plain Python fails on arrays in many ways; a real fault shows again below.
        pass
    return np.reshape(
        [_call_once(g, *point) for point in zip(x.tolist(), total.tolist(), strict=True)], shape
    )


def _call_once(g: Callable[[Any, Any], Any], x: float, total: float) -> float:
    try:
        return float(g(float(x), float(total)))
    except (ArithmeticError, ValueError):  # log(0) and the like: g has no value here.
        return math.nan
    except TypeError as error:
        raise InputError(f"A callable g must take (x, T) and return a number: {error}") from error
