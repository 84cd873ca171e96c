"""An arc's capacity in a gadget's rule: a formula in γ, T and n. It is parsed, never executed."""

import ast
import math
import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import reduce
from typing import Any

import numpy as np

from hgviz.model.arrays import FloatArray
from hgviz.model.errors import MAX_FORMULA_CHARACTERS, InputError, as_number, quote
from hgviz.model.formula import FUNCTIONS, OPERATORS, syntax

GAMMA, GAMMA_OF = (
    "gamma",
    {"u": "gammau", "v": "gammav"},
)  # γ, γ(u) and γ(v), as the parser has them
_CONSTANTS = {"pi": math.pi, "e": math.e, "inf": math.inf}
_SYMBOLS = (GAMMA, *GAMMA_OF.values(), "T", "n", *_CONSTANTS)
_GRAMMAR = (
    "A capacity may use γ (or gamma), γ(u), γ(v), T, n, inf, numbers, + - * / ^, and functions "
    "such as min, max, sqrt and log."
)
_WEIGHT_OF = re.compile(r"(?:γ|\\?gamma)(?:\s*\(\s*([uv])\s*\)|_\{?([uv])\b\}?)")
_DECIMAL_COMMA = re.compile(r"(\d+),(\d{1,2})")
_CANCELLED = 1e-14  # A difference this much smaller than its terms is 0 but for rounding.


@dataclass(frozen=True)
class Capacity:
    tree: ast.expr

    @classmethod
    def parse(cls, text: str) -> "Capacity":
        if len(text) > MAX_FORMULA_CHARACTERS:
            raise InputError(f"The capacity has more than {MAX_FORMULA_CHARACTERS} characters.")
        plain = re.sub(r"∞|\\infty|(?i:infinity)", " inf ", text)
        plain = _WEIGHT_OF.sub(lambda found: f" {GAMMA_OF[found[1] or found[2]]} ", plain)
        if number := _DECIMAL_COMMA.fullmatch(text):
            plain = f"{number[1]}.{number[2]}"
        try:
            capacity = cls(syntax(plain, _SYMBOLS, _GRAMMAR))
        except InputError as error:
            raise InputError(str(error).replace(quote(plain), quote(text))) from None
        capacity(dict.fromkeys(_SYMBOLS, np.ones(1)))  # This refuses whatever is not allowed.
        return capacity

    @property
    def symbols(self) -> set[str]:
        return {node.id for node in ast.walk(self.tree) if isinstance(node, ast.Name)}

    def __call__(self, values: Mapping[str, Any]) -> FloatArray:
        """NaN where it is undefined, as after a division by 0."""
        with np.errstate(all="ignore"):
            return np.asarray(_evaluate(self.tree, {**values, **_CONSTANTS})[0], dtype=np.float64)


def _evaluate(node: ast.expr, values: Mapping[str, Any]) -> tuple[Any, Any]:
    """The value, and the size of the terms that were added up to give it."""
    match node:
        case ast.Constant(number) if math.isfinite(value := np.float64(as_number(number))):
            return value, abs(value)
        case ast.Name(name) if name in values:
            return values[name], np.abs(values[name])
        case ast.Name("x" | "y" as name):
            raise InputError(f"A capacity cannot use {name}, which depends on the cut. {_GRAMMAR}")
        case ast.UnaryOp(sign, operand):
            value, size = _evaluate(operand, values)
            return -value if isinstance(sign, ast.USub) else value, size
        case ast.BinOp(left, operator, right):
            (a, a_size), (b, b_size) = _evaluate(left, values), _evaluate(right, values)
            result = OPERATORS[type(operator)](np.float64(1) * a, b)
            if isinstance(operator, ast.Add | ast.Sub):
                size = a_size + b_size
                return np.where(np.abs(result) < _CANCELLED * size, 0.0, result), size
            by_zero = {ast.Div: np.equal(b, 0), ast.Pow: np.equal(a, 0) & np.less(b, 0)}
            result = np.where(by_zero.get(type(operator), False), np.nan, result)
            return result, np.abs(result)
        case ast.Call(ast.Name(name), arguments, []) if name in FUNCTIONS:
            result = _call(name, [_evaluate(argument, values)[0] for argument in arguments])
            return result, np.abs(result)
        case ast.Name(name) | ast.Call(ast.Name(name)):
            raise InputError(f"{quote(name)} is not allowed there. {_GRAMMAR}")
    raise InputError(f"That is not a capacity. {_GRAMMAR}")


def _call(name: str, arguments: list[Any]) -> Any:
    function, takes_several = FUNCTIONS[name][0], name in ("min", "max")
    if len(arguments) < 2 if takes_several else len(arguments) != 1:
        raise InputError(f"{name} takes {'two or more values' if takes_several else 'one value'}.")
    return reduce(function, arguments) if takes_several else function(*arguments)
