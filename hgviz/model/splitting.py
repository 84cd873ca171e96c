"""Splitting functions: the named ones, and the one notation that also takes formulas."""

import ast
import difflib
import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import lru_cache, partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from hgviz.model.arrays import FloatArray, IntArray
from hgviz.model.errors import MAX_FORMULA_CHARACTERS, InputError, positive, quote
from hgviz.model.formula import GRAMMAR, Rule, syntax, translate
from hgviz.model.hypergraph import Hypergraph, edge_index

OneG = str | Callable[[Any, Any], Any]
G = OneG | Mapping[Any, OneG]
Classic = tuple[str, ArrayLike, ArrayLike]  # a kind of gadget, with its parameters a and b


@dataclass(frozen=True)
class Parameter:
    default: float
    help: str
    largest: float = math.inf  # beyond it g stops changing, or stops being concave


@dataclass(frozen=True)
class Family:
    """A named splitting function. Its parameters arrive as keywords in `rule` and `classic`."""

    name: str
    about: str
    latex: str  # a parameter is written <name>
    rule: Callable[..., FloatArray]
    classic: Callable[..., Classic] | None = None
    parameters: Mapping[str, Parameter] = field(default_factory=dict)

    def spec(self, **values: float) -> str:
        """This function in the notation, with defaults for the parameters left out."""
        chosen = {name: values.get(name, p.default) for name, p in self.parameters.items()}
        listed = ", ".join(f"{k}={float(v)!r}".removesuffix(".0") for k, v in chosen.items())
        return f"{self.name}({listed})" if listed else self.name


def _entropy(x: FloatArray, y: FloatArray, total: FloatArray) -> FloatArray:
    # ln(T/x) = ln(1 + y/x) stays accurate when x is nearly all of T.
    return x * np.log1p(y / x) + y * np.log1p(x / y)


FAMILIES = (  # clique, star, capped and asymmetric are equations (8) to (11)
    Family(
        "all_or_nothing",
        "Any split costs 1, whatever the weights.",
        r"1 \text{ if } x, y > 0",
        lambda x, y, total: np.sign(np.minimum(x, y)),
        lambda total: ("lawler", 1, 0),
    ),
    Family(
        "clique",
        "Every pair that is separated pays the product of its weights.",
        r"x \cdot y",
        lambda x, y, total: x * y,
        lambda total: ("clique", 1, 0),
    ),
    Family(
        "star",
        "The lighter side pays its weight.",
        r"\min(x, y)",
        lambda x, y, total: np.minimum(x, y),
        lambda total: ("star", 1, 0),
    ),
    Family(
        "capped",
        "The lighter side pays its weight, up to a share β of the total.",
        r"\min(x, y, <beta>\,T)",
        lambda x, y, total, beta: np.minimum(np.minimum(x, y), beta * total),
        lambda total, beta: ("symmetric", 1, beta * total),
        {"beta": Parameter(0.15, "The cap, as a share of the hyperedge's total weight T.", 0.5)},
    ),
    Family(
        "capped",
        "The lighter side pays its weight, up to a fixed cap b.",
        r"\min(x, y, <b>)",
        lambda x, y, total, b: np.minimum(np.minimum(x, y), b),
        lambda total, b: ("symmetric", 1, b),
        {"b": Parameter(2, "The most that splitting a hyperedge can cost, before κ.")},
    ),
    Family(
        "asymmetric",
        "Weight on the source side and weight on the sink side have different prices.",
        r"\min(<a>\,x, <b>\,y)",
        lambda x, y, total, a, b: np.minimum(a * x, b * y),
        lambda total, a, b: ("asymmetric", a, b),
        {
            "a": Parameter(1, "The price of each unit of weight on the source side."),
            "b": Parameter(3, "The price of each unit of weight on the sink side."),
        },
    ),
    Family(
        "power",
        "The lighter side pays a power of its weight.",
        r"\min(x, y)^{<p>}",
        lambda x, y, total, p: np.minimum(x, y) ** p,
        parameters={"p": Parameter(0.5, "The exponent. Above 1, g is not concave.", 1)},
    ),
    Family(
        "entropy",
        "The total weight times the entropy of the split.",
        r"-x \ln\frac{x}{T} - y \ln\frac{y}{T}",
        _entropy,
    ),
)
NAMES = ", ".join(family.spec() for family in FAMILIES)


@dataclass(frozen=True, eq=False)
class Splitting:
    """One splitting function g, ready to evaluate on arrays."""

    spec: str
    latex: str
    rule: Rule
    one_shape: bool = False  # concave or symmetric for one total means so for every total
    family: Family | None = None
    values: Mapping[str, float] = field(default_factory=dict)

    def __call__(self, x: ArrayLike, y: ArrayLike) -> FloatArray:
        """The cost of weight x on the source side and y on the other: 0 if either is empty."""
        cost = np.where(np.minimum(x, y) > 0, self.raw(x, y), 0.0)
        if not np.isfinite(cost).all():
            at = np.argmin(np.isfinite(cost))
            here, there = (np.broadcast_to(side, cost.shape).flat[at] for side in (x, y))
            raise InputError(
                f"g = {self.spec} has no finite value at x = {here:.6g} when T = "
                f"{here + there:.6g}."
                " It must have one for every x between 0 and T."
            )
        return np.maximum(cost, 0.0)  # Rounding can take a formula just below 0 near an end.

    def raw(self, x: ArrayLike, y: ArrayLike) -> FloatArray:
        """The rule as written, NaN and all."""
        x, y = np.broadcast_arrays(np.asarray(x, np.float64), np.asarray(y, np.float64))
        with np.errstate(all="ignore"):
            return np.broadcast_to(np.asarray(self.rule(x, y, x + y), np.float64), x.shape)

    def classic(self, total: FloatArray) -> Classic | None:
        """The single gadget that reproduces g, where there is one."""
        if self.family and self.family.classic:
            return self.family.classic(total, **self.values)
        return None

    @property
    def classic_kind(self) -> str | None:
        return gadget[0] if (gadget := self.classic(np.ones(1))) else None


def splitting(g: OneG) -> Splitting:
    """The splitting function that a name, a formula or a callable g(x, T) stands for."""
    if isinstance(g, str):
        return _parse(g.strip())
    if callable(g):
        name = getattr(g, "__name__", type(g).__name__)
        return Splitting(f"{name}(x, T)", "g(x, T)", partial(_call, g))
    raise InputError(f"g is {quote(g)}. Give a name, a formula or a callable g(x, T).")


def assign(hg: Hypergraph, g: G) -> list[tuple[Splitting, IntArray]]:
    """Each splitting function in use, with the hyperedges that use it."""
    if not isinstance(hg, Hypergraph):
        raise InputError(f"{quote(hg)} is not a Hypergraph. Make one with hgviz.Hypergraph(edges).")
    if not isinstance(g, Mapping):
        return [(splitting(g), np.arange(len(hg.pins.kappa)))]
    groups: dict[object, tuple[Splitting, list[int]]] = {}
    for edge in g:
        edge_index(hg, edge)
    for e, edge in enumerate(hg.edges):
        if edge not in g:
            raise InputError(f"g has no entry for hyperedge {quote(edge)}. Give each one its own.")
        key = g[edge] if isinstance(g[edge], str) else id(g[edge])
        if key not in groups:
            try:
                groups[key] = splitting(g[edge]), []
            except InputError as error:
                raise InputError(f"Hyperedge {quote(edge)}: {error}") from None
        groups[key][1].append(e)
    return [(function, np.array(edges)) for function, edges in groups.values()]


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
    head = tree.func if isinstance(tree, ast.Call) else tree
    name = head.id if isinstance(head, ast.Name) else ""
    if families := [family for family in FAMILIES if family.name == name]:
        return _named(families, tree)
    try:
        term = translate(tree)
    except InputError as error:
        near = difflib.get_close_matches(name.lower(), [family.name for family in FAMILIES], 1)
        hint = f"Did you mean {near[0]}?" if near else GRAMMAR
        raise InputError(f"{error} {hint} The named functions are {NAMES}.") from None
    return Splitting(text, term.latex, term.rule, one_shape=math.isfinite(term.degree))


def _named(families: list[Family], tree: ast.expr) -> Splitting:
    keywords, positional = (tree.keywords, tree.args) if isinstance(tree, ast.Call) else ([], [])
    given = {str(keyword.arg): keyword.value for keyword in keywords}
    family = next((f for f in families if given.keys() <= f.parameters.keys()), None)
    if family is None or positional or len(given) < len(keywords):
        forms = " or ".join(f.spec() for f in families)
        raise InputError(f"Cannot read the parameters of {families[0].name}. Write it as {forms}.")
    values, latex = {}, family.latex
    for name, parameter in family.parameters.items():
        term = translate(given.get(name, ast.Constant(parameter.default)))
        with np.errstate(all="ignore"):
            value = float(term.rule(*np.ones((3, 1)))) if term.constant else term.latex
        values[name] = positive(value, f"The parameter {name} of {family.name}")
        latex = latex.replace(f"<{name}>", f"{{{translate(ast.Constant(values[name])).latex}}}")
    rule = partial(family.rule, **values)
    return Splitting(family.spec(**values), latex, rule, True, family, values)


def _call(g: Callable[[Any, Any], Any], x: FloatArray, y: FloatArray, total: FloatArray) -> Any:
    """Call a user's g on whole arrays if it takes them, else on one point at a time."""
    shape, x, total = x.shape, x.ravel(), total.ravel()
    try:
        values = np.asarray(g(x.copy(), total.copy()), dtype=np.float64)
        # A g that uses np.min or np.max on a list mixes the points up.
        if values.shape == x.shape and all(
            math.isclose(values[i], _call_once(g, x[i], total[i]), rel_tol=1e-9)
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
