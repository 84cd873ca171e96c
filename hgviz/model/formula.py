"""Formulas in x, y and T. They arrive in links and files, so they are parsed and never executed."""

import ast
import difflib
import math
import re
from collections.abc import Callable, Collection
from dataclasses import dataclass
from functools import partial, reduce
from typing import Any

import numpy as np

from hgviz.model.arrays import FloatArray
from hgviz.model.errors import InputError, as_number, positive, quote
from hgviz.model.families import FAMILIES, NAMES, Family
from hgviz.model.notation import parse
from hgviz.model.tables import TABLES, Corners, Rule

_DEEPEST = 256  # enough for the longest sum that fits, and well inside Python's stack
_MOST_NODES_QUOTED = 80  # A larger part is too long to quote, and may be too deep to unparse.
ULP = 2.0**-51  # a bound on what one operation loses, relatively
_SUM, _PRODUCT, _POWER, _ATOM = range(4)  # how tightly a term's LaTeX holds together

FUNCTIONS: dict[str, tuple[Callable[..., Any], str]] = {
    "min": (np.minimum, r"\min\left(%s\right)"),
    "max": (np.maximum, r"\max\left(%s\right)"),
    "abs": (np.abs, r"\left|%s\right|"),
    "sqrt": (np.sqrt, r"\sqrt{%s}"),
    "exp": (np.exp, r"\exp\left(%s\right)"),
    "log": (np.log, r"\ln\left(%s\right)"),
    "ln": (np.log, r"\ln\left(%s\right)"),
    "log2": (np.log2, r"\log_2\left(%s\right)"),
    "log10": (np.log10, r"\log_{10}\left(%s\right)"),
    "log1p": (np.log1p, r"\ln\left(1 + %s\right)"),
    "sin": (np.sin, r"\sin\left(%s\right)"),
    "cos": (np.cos, r"\cos\left(%s\right)"),
    "tanh": (np.tanh, r"\tanh\left(%s\right)"),
}
OPERATORS = {
    ast.Add: np.add,
    ast.Sub: np.subtract,
    ast.Mult: np.multiply,
    ast.Div: np.divide,
    ast.Pow: np.power,
}
GRAMMAR = (
    f"A formula may use x, y, T, pi, e, numbers, + - * / ^, {', '.join(FUNCTIONS)}, "
    f"the named functions {NAMES}, and lists of costs such as "
    f"{' or '.join(t.example for t in TABLES.values())}."
)


@dataclass(frozen=True)
class Term:
    rule: Rule
    latex: str
    degree: float  # d when scaling x, y and T by λ scales the term by λ^d; NaN when nothing does
    precedence: int = _ATOM
    constant: bool = False
    function: Callable[..., Any] | None = None  # what `rule` applies to the parts
    parts: tuple["Term", ...] = ()
    corners: Corners = ()
    jumps: bool = False  # whether it holds all_or_nothing, and so need not tend to 0 at the ends

    def rounded(self, x: FloatArray, y: FloatArray, total: FloatArray) -> tuple[Any, Any]:
        """The value, and how far off rounding may have put it: each step passes its error on."""
        if not self.function or self.constant:
            value = self.rule(x, y, total)
            return value, 0.0 if self.constant else ULP * np.abs(value)
        values, errors = zip(*(part.rounded(x, y, total) for part in self.parts), strict=True)
        value = self.function(*values)
        error = ULP * np.abs(value)
        for i in (i for i, part in enumerate(self.parts) if not part.constant):
            moved = self.function(*values[:i], values[i] + errors[i], *values[i + 1 :])
            error = error + np.fmax(np.abs(moved - value), 0)
        return value, error

    def within(self, precedence: int) -> str:
        return self.latex if self.precedence >= precedence else rf"\left({self.latex}\right)"


def _number(value: float, latex: str) -> Term:
    return Term(lambda x, y, total: value, latex, 0, constant=True)


_NAMES = {
    "x": Term(lambda x, y, total: x, "x", 1),
    "y": Term(lambda x, y, total: y, "y", 1),
    "T": Term(lambda x, y, total: total, "T", 1),
    "pi": _number(math.pi, r"\pi "),
    "e": _number(math.e, "e"),
}


def syntax(text: str, symbols: Collection[str] = _NAMES, grammar: str = GRAMMAR) -> ast.expr:
    """The syntax tree of a formula in these symbols, or of a name with its parameters."""
    try:
        tree = parse(text, symbols, FUNCTIONS)
    except InputError as error:
        raise InputError(f"{error} {grammar}") from None
    level: list[ast.AST] = [tree]
    for _ in range(_DEEPEST):
        if not (level := [child for node in level for child in ast.iter_child_nodes(node)]):
            return tree
    raise InputError("The formula is nested too deeply. Simplify it.")


def translate(node: ast.expr) -> Term:
    """What a syntax tree computes and how it is typeset. Anything not listed here is refused."""
    match node:
        case ast.Constant(value) if math.isfinite(number := as_number(value)):
            return _number(number, _typeset(number))
        case ast.Name(name) if name in _NAMES:
            return _NAMES[name]
        case ast.BinOp(ast.Name("T"), ast.Sub(), ast.Name("x" | "y" as side)):
            # The other side is known to full precision, which the subtraction would lose.
            return Term(_NAMES["y" if side == "x" else "x"].rule, f"T - {side}", 1, _SUM)
        # 1 − exp(u) and ln(1 + u) have functions of their own, which keep a small u's digits.
        case ast.BinOp(ast.Constant(1), ast.Sub(), ast.Call(ast.Name("exp"), [power], [])):
            small = translate(power)
            plain = _binary(translate(node.left), node.op, _call("exp", [small]))
            return _apply(lambda u: -np.expm1(u), [small], plain.latex, plain.degree, _SUM)
        case ast.Call(ast.Name("log" | "ln"), [ast.BinOp(left, ast.Add(), right)], []) if (
            others := [b for a, b in ((left, right), (right, left)) if getattr(a, "value", 0) == 1]
        ):
            return _call("log1p", [translate(others[0])])
        case ast.UnaryOp(ast.UAdd(), operand):
            return translate(operand)
        case ast.UnaryOp(ast.USub(), operand):
            term = translate(operand)
            return _apply(np.negative, [term], f"-{term.within(_PRODUCT)}", term.degree, _SUM)
        case ast.BinOp(left, operator, right) if type(operator) in OPERATORS:
            return _binary(translate(left), operator, translate(right))
        case ast.Call(ast.Name(name), arguments, []) if name in FUNCTIONS:
            return _call(name, [translate(argument) for argument in arguments])
        case ast.Name(name) | ast.Call(ast.Name(name)) if name in TABLES:
            return _table(name, node)
        case ast.Name(name) | ast.Call(ast.Name(name)) if name not in FUNCTIONS:
            if chosen := named(node):
                return family_term(*chosen)
            raise InputError(_unknown(name, isinstance(node, ast.Call)))
    shown = quote(text) if (text := _as_text(node)) else "A part of it"
    raise InputError(f"{shown} is not allowed in a formula.")


def named(node: ast.expr) -> tuple[Family, dict[str, float]] | None:
    """The family and its parameters, if this is nothing but a named function."""
    call = node if isinstance(node, ast.Call) else ast.Call(node, [], [])
    if not (families := [f for f in FAMILIES if f.name == getattr(call.func, "id", "")]):
        return None
    given = {str(keyword.arg): keyword.value for keyword in call.keywords}
    family = next((f for f in families if given.keys() <= f.parameters.keys()), None)
    if family is None or call.args or len(given) < len(call.keywords):
        forms = " or ".join(f.spec() for f in families)
        raise InputError(f"Cannot read the parameters of {families[0].name}. Write it as {forms}.")
    return family, {
        name: positive(_value(given[name]), f"The parameter {name} of {family.name}")
        if name in given
        else float(parameter.default)
        for name, parameter in family.parameters.items()
    }


def family_term(family: Family, values: dict[str, float]) -> Term:
    latex, own = family.latex, partial(family.rule, **values)
    for name, value in values.items():
        if value == 1:  # A factor of 1 is not written.
            latex = latex.replace(rf"<{name}>\,", "")
        latex = latex.replace(f"<{name}>", f"{{{_typeset(value)}}}")
    return Term(
        lambda x, y, total: np.where(np.minimum(x, y) > 0, own(x, y, total), 0.0),
        latex,
        family.degree,
        _ATOM if latex.startswith(r"\min") and "^" not in latex else _SUM,
        jumps=family.degree == 0,
    )


def symmetric_form(text: str) -> str | None:
    """A formula in x alone, or in y alone, with min(x, y) in that variable's place."""
    tree = syntax(text)
    sides = [n for n in ast.walk(tree) if isinstance(n, ast.Name) and n.id in ("x", "y")]
    if len({node.id for node in sides}) != 1:
        return None
    for node in sides:
        node.id = "min(x, y)"
    return re.sub(
        r"(?<=\d)\.0\b", "", re.sub(r" ([*/^]) ", r"\1", ast.unparse(tree).replace("**", "^"))
    )


def _unknown(name: str, called: bool) -> str:
    said = f"{quote(name)} is {'not a function that hgviz knows' if called else 'not allowed'}."
    similar = difflib.get_close_matches(name, [*(f.name for f in FAMILIES), *TABLES], n=1)
    if similar:
        return f"{said} Did you mean {similar[0]}?"
    if name.swapcase() in _NAMES:
        return f"{said} Did you mean {name.swapcase()}?"
    return said if called else f"{said} If it is a parameter, write its value in its place."


def table_rows(name: str, node: ast.expr) -> list[list[float]]:
    """The numbers in a call of one of the TABLES, a row for each argument."""
    table, call = TABLES[name], node if isinstance(node, ast.Call) else ast.Call(node, [], [])
    rows = [[as_number(_value(n)) for n in getattr(item, "elts", [item])] for item in call.args]
    if (
        call.keywords
        or {len(row) for row in rows} != {table.numbers}
        or not np.isfinite(rows).all()
    ):
        raise InputError(f"Write {name} with numbers, as in {table.example}. {table.about}")
    return rows


def _table(name: str, node: ast.expr) -> Term:
    table, rows = TABLES[name], table_rows(name, node)
    rule, corners = table.build(np.array(rows))
    shown = (", ".join(map(_typeset, row)) for row in rows)
    listed = ", ".join(text if table.numbers == 1 else f"({text})" for text in shown)
    degree = math.nan if any(weight for weight, _ in corners) else 0
    return Term(rule, rf"\operatorname{{{name}}}\left({listed}\right)", degree, corners=corners)


def _value(node: ast.expr) -> float | str:
    """The number that a term without variables comes to; for any other, its text."""
    term = translate(node)
    with np.errstate(all="ignore"):
        return float(term.rule(*np.ones((3, 1)))) if term.constant else _as_text(node) or "…"


def _as_text(node: ast.expr) -> str:
    """A part of a formula for a message, or "" if it is too long for one."""
    return ast.unparse(node) if len(list(ast.walk(node))) < _MOST_NODES_QUOTED else ""


def _typeset(number: float) -> str:
    return re.sub(r"e\+?(-?)0*(\d+)", r"{\\cdot}10^{\1\2}", f"{number:.12g}")


def _binary(left: Term, operator: ast.operator, right: Term) -> Term:
    match operator:
        case ast.Add() | ast.Sub():
            sign = "+" if isinstance(operator, ast.Add) else "-"
            latex, precedence = f"{left.latex} {sign} {right.within(_PRODUCT)}", _SUM
            degree = _common_degree([left, right])
        case ast.Mult():
            times = r"\cdot " if right.within(_PRODUCT)[0].isdigit() else r"\,"
            latex, precedence = left.within(_PRODUCT) + times + right.within(_PRODUCT), _PRODUCT
            degree = left.degree + right.degree
        case ast.Div():
            latex, precedence = rf"\frac{{{left.latex}}}{{{right.latex}}}", _POWER
            degree = left.degree - right.degree
        case _:
            latex, precedence = f"{{{left.within(_ATOM)}}}^{{{right.latex}}}", _POWER
            degree = 0 if left.degree == right.degree == 0 else math.nan
            if right.constant:
                with np.errstate(all="ignore"):
                    degree = left.degree * float(right.rule(*np.ones((3, 1))))
    return _apply(OPERATORS[type(operator)], [left, right], latex, degree, precedence)


def _call(name: str, terms: list[Term]) -> Term:
    function, template = FUNCTIONS[name]
    several = name in ("min", "max")
    if not (len(terms) >= 2 if several else len(terms) == 1):
        raise InputError(f"{name} takes {'two or more arguments' if several else 'one argument'}.")
    degree = _common_degree(terms)
    if degree != 0:
        degree *= {"min": 1, "max": 1, "abs": 1, "sqrt": 0.5}.get(name, math.nan)
    latex = template % ", ".join(term.latex for term in terms)
    folded = (lambda *values: reduce(function, values)) if several else function
    return _apply(folded, terms, latex, degree, _ATOM)


def _common_degree(terms: list[Term]) -> float:
    return terms[0].degree if all(t.degree == terms[0].degree for t in terms) else math.nan


def _apply(
    function: Callable[..., Any], terms: list[Term], latex: str, degree: float, precedence: int
) -> Term:
    def rule(x: FloatArray, y: FloatArray, total: FloatArray) -> Any:
        return function(*[term.rule(x, y, total) for term in terms])

    constant, jumps = all(t.constant for t in terms), any(t.jumps for t in terms)
    corners = tuple(corner for term in terms for corner in term.corners)
    return Term(rule, latex, degree, precedence, constant, function, tuple(terms), corners, jumps)
