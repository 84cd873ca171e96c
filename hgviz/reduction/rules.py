"""A gadget as a rule: a few lines that give the arcs for any hyperedge.

    v > p  γ          an arc from each member v to the auxiliary vertex p
    u > v  γ(u)*γ(v)  one for each ordered pair of different members
    v - hub γ         one arc each way

Any other name is a member of that name if there is one, and otherwise an auxiliary vertex. A name
in double quotes is always taken as it stands.
"""

import json
import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from hgviz.model.arrays import FloatArray, IntArray
from hgviz.model.capacity import GAMMA, GAMMA_OF, Capacity
from hgviz.model.errors import InputError, LimitError, quote
from hgviz.reduction.gadgets import Arcs, joined

_MOST_LINES = 5000  # Each is parsed at every change, so more would make a page wait.
_QUOTED = r'"(?:[^"\\]|\\.)*"'
_ARROW = r"\s*(?:->|>|→)\s*|\s+[-–—−]\s+|\s*(?:<->|↔)\s*"
_START = re.compile(rf'\s*({_QUOTED}|[^"]+?)({_ARROW})(.*)')
# What is left beside a name when an arrow such as =>, --> or >> is taken for >.
_PIECE_OF_ARROW = re.compile(r"^[<>=]|[<=]$|(^[uv]|\s|-)-$")
_CODE = re.compile(rf"(?:{_QUOTED}|[^#])*")  # a line as far as its comment
_PLAIN_NAME = re.compile(r"[\w′″'.]+")
# A keyboard has no primes and no subscripts.
_TYPED_FOR = (("e''", "e″"), ('e"', "e″"), ("e'", "e′"), ("v_e", "vₑ"))


class CapacityError(InputError):
    """A rule is well written, but gives some hyperedge a negative or undefined capacity."""


class End(NamedTuple):
    name: str
    ranges: bool = False  # over all the members, as u and v do

    def __str__(self) -> str:
        is_plain = _PLAIN_NAME.fullmatch(self.name) and self.name not in GAMMA_OF
        return self.name if self.ranges or is_plain else json.dumps(self.name, ensure_ascii=False)


class Words(NamedTuple):
    """A line, taken apart."""

    tail: End
    head: End
    both_ways: bool
    capacity: str

    def __str__(self) -> str:
        return f"{self.tail} {'-' if self.both_ways else '>'} {self.head} {self.capacity}"


class Gadget(NamedTuple):
    """What a rule makes of one hyperedge."""

    arcs: Arcs
    names: list[str]  # of the members, and then of the auxiliary vertices


def words_of(line: str, members: Collection[str]) -> Words | None:
    """None for a blank line or a comment. A member's name may have spaces without quotes."""
    code = _CODE.match(line)
    if not code or not (text := code[0].strip()):
        return None
    example = "Write an arc as from > to capacity, such as v > hub γ, or with - for one each way."
    if not (found := _START.fullmatch(text)) or not (rest := found[3]):
        raise InputError(f"{quote(text)} is not an arc. {example}")
    heads = [name for name in members if rest.startswith(f"{name} ")]
    quoted = re.match(_QUOTED, rest)
    head = quoted[0] if quoted else max(heads, key=len, default=rest.split()[0])
    if any(_PIECE_OF_ARROW.search(name) and name not in members for name in (found[1], head)):
        raise InputError(f"{quote(text)} has an arrow that hgviz does not know. {example}")
    if not (capacity := rest[len(head) :].strip()):
        raise InputError(f"{quote(text)} has no capacity. {example}")
    both_ways = found[2].strip() not in ("->", ">", "→")
    return Words(_end(found[1], members), _end(head, members), both_ways, capacity)


def _end(typed: str, members: Collection[str]) -> End:
    if typed in GAMMA_OF:
        return End(typed, ranges=True)
    name = typed
    if re.fullmatch(_QUOTED, typed):
        try:
            name = json.loads(typed, strict=False)
        except ValueError:
            raise InputError(f"Cannot read the name {typed}. Write a backslash as two.") from None
    if name not in members:
        for keys, sign in _TYPED_FOR:
            name = sign + name.removeprefix(keys) if name.startswith(keys) else name
    return End(name)


def _lines(text: str) -> list[str]:
    return re.split(r"\r\n|\r|\n", text)


def _readable(text: str, members: Collection[str]) -> Iterator[tuple[str, Words | None]]:
    """Each line with its words, which a faulty line lacks."""
    for line in _lines(text):
        try:
            yield line, words_of(line, members)
        except InputError:
            yield line, None


def named_members(text: str, members: Collection[str]) -> list[str]:
    """The members that a text names. If there are any, it is for their hyperedge alone."""
    ends = (end for _, words in _readable(text, members) if words for end in words[:2])
    return list(dict.fromkeys(end.name for end in ends if not end.ranges and end.name in members))


def with_members_renamed(text: str, members: Collection[str], new: Mapping[str, str]) -> str:
    def renamed(end: End) -> End:
        return end if end.ranges else End(new.get(end.name, end.name))

    lines = []
    for line, words in _readable(text, members):
        changed = words and words._replace(tail=renamed(words.tail), head=renamed(words.head))
        comment = _CODE.sub("", line, count=1)
        lines.append(line if changed == words else f"{changed}  {comment}".rstrip())
    return "\n".join(lines)


@dataclass(frozen=True)
class _Line:
    number: int
    words: Words
    capacity: Capacity

    @classmethod
    def of(cls, number: int, words: Words, members: Collection[str]) -> "_Line":
        capacity, ends = Capacity.parse(words.capacity), words[:2]
        ranging = [end.name for end in ends if end.ranges]
        if len(ranging) == 2 and words.tail == words.head:
            raise InputError("This joins each member to itself. For pairs of members, write u > v.")
        for letter, symbol in GAMMA_OF.items():
            if symbol in capacity.symbols and letter not in ranging:
                raise InputError(f"It uses γ({letter}), but {letter} is no end of this arc.")
        weighted = len(ranging) or sum(end.name in members for end in ends)
        if GAMMA in capacity.symbols and weighted != 1:
            if weighted:
                raise InputError("Both ends are members, so say whose γ is meant: γ(u) or γ(v).")
            raise InputError("It uses γ, but neither end is a member. Write v for each member.")
        return cls(number, words, capacity)

    def arcs(self, index: Mapping[str, int], gamma: FloatArray) -> list[Arcs]:
        n, (tail_end, head_end) = len(gamma), self.words[:2]
        ends = (np.arange(n) if end.ranges else [index[end.name]] for end in (tail_end, head_end))
        tail, head = (grid.ravel() for grid in np.meshgrid(*ends, indexing="ij"))
        tail, head = tail[tail != head], head[tail != head]
        values = {"T": gamma.sum(), "n": np.float64(n)}
        # A ranging end comes last, so that it is the one whose weight is plain γ.
        for end, nodes in sorted(((tail_end, tail), (head_end, head)), key=lambda x: x[0].ranges):
            if (nodes < n).all():
                values[GAMMA] = gamma[nodes]
                if end.ranges:
                    values[GAMMA_OF[end.name]] = gamma[nodes]
        capacity = np.broadcast_to(self.capacity(values), tail.shape)
        self._refuse_bad(capacity, tail, head, list(index))
        # Between u and v there is an arc each way already.
        if self.words.both_ways and not (tail_end.ranges and head_end.ranges):
            return [Arcs(tail, head, capacity), Arcs(head, tail, capacity)]
        return [Arcs(tail, head, capacity)]

    def _refuse_bad(
        self, capacity: FloatArray, tail: IntArray, head: IntArray, names: list[str]
    ) -> None:
        if (bad := ~(capacity >= 0)).any():
            i = bad.argmax()
            what = "undefined" if np.isnan(capacity[i]) else f"{capacity[i]:.6g}, which is negative"
            raise CapacityError(
                f"Line {self.number}: the capacity of the arc from {quote(names[tail[i]])} to "
                f"{quote(names[head[i]])} is {what}."
            )


@dataclass(frozen=True)
class Rule:
    lines: tuple[_Line, ...]

    @classmethod
    def parse(cls, text: str, members: Collection[str] = ()) -> "Rule":
        """`members` are those that the text may name."""
        if len(typed := _lines(text)) > _MOST_LINES:
            raise LimitError(f"The rule has {len(typed):,} lines. The limit is {_MOST_LINES:,}.")
        lines = []
        for number, line in enumerate(typed, 1):
            try:
                if words := words_of(line, members):
                    lines.append(_Line.of(number, words, members))
            except InputError as error:
                raise InputError(f"Line {number}: {error}") from None
        return cls(tuple(lines))

    @property
    def ranges(self) -> bool:
        """Whether it uses u or v."""
        return any(end.ranges for line in self.lines for end in line.words[:2])

    def gadget(self, members: Sequence[str], gamma: FloatArray) -> Gadget:
        """Raises CapacityError if a capacity is negative or undefined for these weights."""
        named = (end.name for line in self.lines for end in line.words[:2] if not end.ranges)
        index = {name: i for i, name in enumerate(dict.fromkeys([*members, *named]))}
        arcs = joined([part for line in self.lines for part in line.arcs(index, gamma)])
        return Gadget(arcs, list(index))
