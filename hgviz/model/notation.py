"""From g as people type it, or paste it from a paper, to a syntax tree. Nothing is executed."""

import ast
import re
import unicodedata
from collections.abc import Collection
from functools import cache

from hgviz.model.errors import InputError, quote

_SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻", "0123456789-")
_SIGNS = str.maketrans(
    dict.fromkeys("−–", "-") | dict.fromkeys("·⋅×∗∙", "*") | dict.fromkeys("$~", " ")
    | {"π": "pi", "÷": "/", "½": "(1/2)", "√": " sqrt ", "β": "beta", "γ": r"\gamma"}
)  # fmt: skip
_SET = r"(?:S|\\set|\\mathcal\{S\})"
_REWRITES = (
    (r"\\(?:left|right|[bB]igg?[lr]?|q?quad|textstyle)(?![a-zA-Z])|\\[,;:! ()\[\]]", " "),
    (r"^\s*[gw](?:_?e|_\{e\})?\s*(?:\([^=()]*\))?\s*=", ""),
    (rf"\\gamma_?\{{?e\}}?\s*\(\s*e\s*(?:\\setminus|\\|∖)\s*{_SET}\s*\)", " y "),
    (rf"\\gamma_?\{{?e\}}?\s*\(\s*{_SET}\s*\)", " x "),
    (r"\\gamma_?\{?e\}?\s*\(\s*e\s*\)", " T "),
    (r"\\(?:cdot|times)(?![a-zA-Z])", "*"),
    (r"\\[lr]?vert(?![a-zA-Z])", "|"),
    (r"\\[dt]?frac", " frac "),
    (r"\\(?:mathrm|operatorname|text)\{(\w+)\}", r" \1 "),
    (r"log_\{?(2|10)\}?", r"log\1 "),
    (r"\\([a-zA-Z{}])", r" \1"),
    (r"\*\*", "^"),
    (r"(?i)all[-_ ]or[-_ ]nothing", "all_or_nothing"),
)
_COMPILED = [(re.compile(pattern), replacement) for pattern, replacement in _REWRITES]
_NUMBER = r"0[xob][\da-f_]+|(?:\d[\d_]*\.?[\d_]*|\.\d[\d_]*)(?:e[-+]?\d+)?"
_TOKEN = re.compile(rf"{_NUMBER}|[^\W\d]\w*|\S", re.IGNORECASE)
_CLOSING = {"(": ")", "[": "]", "{": "}", "|": "|"}
_SUM, _PRODUCT, _SIGN, _POWER = range(4)  # how tightly an operator holds its operands
_OPERATORS: dict[str, tuple[type[ast.operator], int]] = {
    "+": (ast.Add, _SUM),
    "-": (ast.Sub, _SUM),
    "*": (ast.Mult, _PRODUCT),
    "/": (ast.Div, _PRODUCT),
    "^": (ast.Pow, _POWER),
}


def parse(text: str, symbols: Collection[str], functions: Collection[str]) -> ast.expr:
    """`symbols` are values, so x(T − x) is a product. `functions` may go without brackets."""
    parser = _Parser(_tokens(text, (*symbols, *functions)), symbols, functions)
    try:
        tree = parser.expression(_SUM)
        parser.expect("")
    except _Unreadable as cause:
        raise InputError(f"Cannot read the formula {quote(text)}: {cause}.") from None
    except RecursionError:
        raise InputError("The formula is nested too deeply. Simplify it.") from None
    return tree


def _tokens(text: str, words: tuple[str, ...]) -> list[str]:
    if not text.isascii():
        text = re.sub("[⁰¹²³⁴⁵⁶⁷⁸⁹⁻]+", lambda run: f"^{run[0].translate(_SUPERSCRIPTS)} ", text)
    plain = unicodedata.normalize("NFKC", text.translate(_SIGNS))
    for pattern, replacement in _COMPILED:
        plain = pattern.sub(replacement, plain)
    known = _any_of(words)
    return [part for token in _TOKEN.findall(plain) for part in _parts(token, known)]


@cache
def _any_of(words: tuple[str, ...]) -> re.Pattern[str]:
    """Matches the longest of these. Words of two or more letters may be in any case."""
    longest_first = sorted(words, key=len, reverse=True)
    pattern = "|".join(word if len(word) == 1 else f"(?i:{word})" for word in longest_first)
    return re.compile(rf"{pattern}|(?<=[a-zT])\d+$")


def _parts(token: str, known: re.Pattern[str]) -> list[str]:
    """xy is x and y, and xlnx is x, ln and x."""
    if len(token) == 1:
        return [token]
    parts = known.findall(token)
    return [_normal_case(part) for part in (parts if "".join(parts) == token else [token])]


def _normal_case(word: str) -> str:
    return word if len(word) == 1 else word.lower()


class _Unreadable(Exception):
    pass


class _Parser:
    """Precedence climbing. A product without its sign is refused if it could mean two things."""

    def __init__(
        self, tokens: list[str], symbols: Collection[str], functions: Collection[str]
    ) -> None:
        self._left = ["", *reversed(tokens)]
        self._symbols, self._functions = symbols, functions
        self._bars = 0  # how many |…| are open

    @property
    def ahead(self) -> str:
        return self._left[-1]

    def take(self, *tokens: str) -> str:
        return self._left.pop() if self.ahead in tokens else ""

    def expect(self, token: str) -> None:
        if self.ahead != token:
            raise self._unexpected()
        self.take(*filter(None, [token]))

    def _unexpected(self) -> _Unreadable:
        if self.ahead in ("", *_CLOSING.values()):
            return _Unreadable("it is incomplete, or its brackets do not pair up")
        return _Unreadable(f"{quote(self.ahead)} is not allowed there")

    def _factor_follows(self) -> bool:
        ahead = self.ahead
        return ahead.isidentifier() or ahead in ("(", "[", "{") or (ahead == "|" and not self._bars)

    def _refuse_if_ambiguous(self, ambiguous: bool, example: str) -> None:
        if ambiguous:
            raise _Unreadable(f"something like {example} can be read in two ways. Add brackets")

    def expression(self, precedence: int) -> ast.expr:
        left = self._operand()
        while True:
            if re.match(r"\.?\d", self.ahead):
                raise _Unreadable(f"{self.ahead} needs an operator before it, such as ^ or *")
            sign = "*" if self._factor_follows() else self.ahead
            if sign not in _OPERATORS or _OPERATORS[sign][1] < precedence:
                return left
            self.take(sign)
            operator, strength = _OPERATORS[sign]
            bare = self.ahead not in _CLOSING
            right = self.expression(_SIGN if sign == "^" else strength + 1)
            self._refuse_if_ambiguous(sign == "/" and self._factor_follows(), "1/2x")
            of_x = any(getattr(node, "id", "") in ("x", "y", "T") for node in ast.walk(left))
            self._refuse_if_ambiguous(
                sign == "^" and bare and not of_x and self._factor_follows(), "e^2x"
            )
            left = ast.BinOp(left, operator(), right)

    def _operand(self) -> ast.expr:
        if sign := self.take("+", "-"):
            return ast.UnaryOp(ast.UAdd() if sign == "+" else ast.USub(), self.expression(_SIGN))
        if opening := self.take(*_CLOSING):
            bars, self._bars = self._bars, int(opening == "|")
            items, keywords = self._items(opening)
            self._bars = bars
            if keywords:
                raise _Unreadable('"=" is not allowed there')
            if opening == "|":
                return ast.Call(ast.Name("abs"), items, [])
            return items[0] if len(items) == 1 else ast.Tuple(items)
        if re.match(r"\.?\d", self.ahead):
            return ast.Constant(_number(self._left.pop()))
        if not self.ahead.isidentifier():
            raise self._unexpected()
        return self._word(self._left.pop())

    def _word(self, word: str) -> ast.expr:
        if word == "frac":
            self._refuse_if_ambiguous(self.ahead != "{", r"\frac12")
            return ast.BinOp(self._operand(), ast.Div(), self._operand())
        if word in self._symbols:
            return ast.Name(word)
        if opening := self.take("(", "[", "{"):
            bars, self._bars = self._bars, 0
            call = ast.Call(ast.Name(word), *self._items(opening))
            self._bars = bars
            if (word, opening, self.ahead) == ("sqrt", "[", "{") and call.args:  # \sqrt[3]{x}
                root = ast.BinOp(ast.Constant(1), ast.Div(), call.args[0])
                return ast.BinOp(self._operand(), ast.Pow(), root)
            return call
        if word not in self._functions:
            return ast.Name(word)
        argument = self.expression(_POWER)
        more = self._factor_follows() and self.ahead not in self._functions
        self._refuse_if_ambiguous(more or self.ahead == "/", f"{word} 2x or {word} x/T")
        return ast.Call(ast.Name(word), [argument], [])

    def _items(self, opening: str) -> tuple[list[ast.expr], list[ast.keyword]]:
        """What stands between two brackets, parted by commas."""
        items, keywords = [], []
        while self.ahead != _CLOSING[opening]:
            if self._left[-2:-1] == ["="] and opening == "(":
                name, _ = self._left.pop(), self._left.pop()
                keywords.append(ast.keyword(name, self.expression(_SUM)))
            else:
                items.append(self.expression(_SUM))
            if not self.take(","):
                break
        self.expect(_CLOSING[opening])
        return items, keywords


def _number(token: str) -> float:
    try:
        return int(token, 0) if token[1:2] in ("x", "o", "b") else float(token)
    except ValueError:
        raise _Unreadable(f"{token} is not a number") from None
