"""The named splitting functions."""

import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from hgviz.model.arrays import FloatArray

Classic = tuple[str, ArrayLike, ArrayLike]  # a kind of gadget, with its parameters a and b


@dataclass(frozen=True)
class Parameter:
    default: float
    help: str
    largest: float = math.inf  # beyond it g stops changing, or stops being concave
    # Values worth comparing, given the family's values, the least γ and the largest total.
    tries: Callable[[Mapping[str, float], float, float], Iterable[float]] | None = None


@dataclass(frozen=True)
class Family:
    """A named splitting function. Its parameters arrive as keywords, and may be arrays."""

    name: str
    about: str
    latex: str  # a parameter is written <name>
    rule: Callable[..., FloatArray]
    degree: float  # d when scaling x and y by λ scales g by λ^d; NaN if no one d does
    classic: Callable[..., Classic] | None = None
    parameters: Mapping[str, Parameter] = field(default_factory=dict)
    concave: Callable[..., ArrayLike] = lambda **values: True
    symmetric: Callable[..., ArrayLike] = lambda **values: True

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
        0,
        lambda total: ("lawler", 1, 0),
    ),
    Family(
        "clique",
        "Each pair of members that the split separates costs the product of their weights.",
        r"x \cdot y",
        lambda x, y, total: x * y,
        2,
        lambda total: ("clique", 1, 0),
    ),
    Family(
        "star",
        "A split costs the weight of its lighter side.",
        r"\min(x, y)",
        lambda x, y, total: np.minimum(x, y),
        1,
        lambda total: ("star", 1, 0),
    ),
    Family(
        "capped",
        "A split costs the weight of its lighter side, but at most a share β of the total weight.",
        r"\min(x, y, <beta>\,T)",
        lambda x, y, total, beta: np.minimum(np.minimum(x, y), beta * total),
        1,
        lambda total, beta: ("symmetric", 1, beta * total),
        {
            "beta": Parameter(
                0.15,
                "The cap, as a share of the hyperedge's total weight T.",
                0.5,
                lambda *_: (0.02, 0.05, 0.1, 0.15, 0.2, 0.3, 0.4, 0.5),
            )
        },
    ),
    Family(
        "capped",
        "A split costs the weight of its lighter side, but at most b.",
        r"\min(x, y, <b>)",
        lambda x, y, total, b: np.minimum(np.minimum(x, y), b),
        math.nan,
        lambda total, b: ("symmetric", 1, b),
        {
            "b": Parameter(
                2,
                "The cap: the most that a split costs in a hyperedge of weight κ = 1.",
                tries=lambda values, least, total: np.geomspace(least, total / 2, 8),
            )
        },
    ),
    Family(
        "asymmetric",
        "A split costs a times the weight on the source side or b times the weight on the sink "
        "side, whichever is less.",
        r"\min(<a>\,x, <b>\,y)",
        lambda x, y, total, a, b: np.minimum(a * x, b * y),
        1,
        lambda total, a, b: ("asymmetric", a, b),
        {
            "a": Parameter(
                1,
                "The price of each unit of weight on the source side.",
                tries=lambda values, *_: values["b"] * np.exp2(np.arange(-3, 4)),
            ),
            "b": Parameter(3, "The price of each unit of weight on the sink side."),
        },
        symmetric=lambda a, b: np.equal(a, b),
    ),
    Family(
        "power",
        "A split costs the weight of its lighter side, raised to the power p.",
        r"\min(x, y)^{<p>}",
        lambda x, y, total, p: np.minimum(x, y) ** p,
        math.nan,
        parameters={
            "p": Parameter(
                0.5,
                "The exponent. Above 1, g is not concave, and no gadgets can model it.",
                1,
                lambda *_: (0.1, 0.2, 0.35, 0.5, 0.65, 0.8, 0.9, 1),
            )
        },
        concave=lambda p: np.less_equal(p, 1),
    ),
    Family(
        "entropy",
        "A split costs the total weight times its entropy, which measures how even the split is: "
        "most for two equal halves, and little if one side is light.",
        r"-x \ln\frac{x}{T} - y \ln\frac{y}{T}",
        _entropy,
        1,
    ),
)
NAMES = ", ".join(family.spec() for family in FAMILIES)
