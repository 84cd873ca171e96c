"""One hyperedge a line: `a b c`, `1,2,3` or `name=κ: a=γ b c`."""

import re
from collections import Counter
from dataclasses import replace
from itertools import count

from hgviz.formats.collecting import Collector
from hgviz.formats.options import Ambiguity, Reading
from hgviz.formats.reading import Fit, Loaded, Source, check_counts, similar_name_warnings
from hgviz.formats.tables.reader import doubts
from hgviz.formats.text import (
    COMMENT_WORDS,
    FEW_COMMENTS,
    HEAD_LINES,
    count_lines,
    count_words,
    encode,
    numbered_lines,
)
from hgviz.formats.writing import Dumped, isolated, members, text_ids
from hgviz.model.errors import InputError, quote
from hgviz.model.hypergraph import Hypergraph

SIGNATURE = "# hyperedge=kappa: vertex=gamma vertex=gamma ..."

_QUOTED = r""""(?:[^"\\]|\\.|"")*+"|'[^']*+'(?![^\s,;:=])|[“„][^“”„]*+[”“]"""
_WORD = r"""[^\s,;:="“„#][^\s,;:="]*+"""
_WEIGHT = r"(?:\s*+=\s*+([^\s,;:=]++))?"
_NAME = re.compile(
    rf"({_QUOTED}|{_WORD}(?:[ ,]++{_WORD})*+)(?:\s*+=(?=\s*+[{{\[(])|{_WEIGHT}\s*+:)"
)
# Where commas, semicolons or tabs part the members, a space is part of a name.
_PHRASE = rf"{_WORD}(?:[ \xa0]++(?![']|(?<=\d )\d){_WORD})*+"
_MEMBER, _SPACED_MEMBER = (
    re.compile(rf"([\s,;]*+)(?:({_QUOTED}|{word}){_WEIGHT}(?![^\s,;])|(#.*|$)|(.))")
    for word in (_WORD, _PHRASE)
)
_BRACKETS = re.compile(r"\s*+(?:\{([^{}]*+)\}|\[([^][]*+)\]|\(([^()]*+)\))[\s,;]*+(?:#.*)?")
_COMMENT = re.compile(r"#|(%|//)(\s|$)")
_BARE = re.compile(r"\w[\w.+@/-]*")
_ESCAPES = {"\\": "\\\\", '"': '\\"', "\n": "\\n", "\r": "\\r"}
_UNESCAPES = {escape: character for character, escape in _ESCAPES.items()} | {'""': '"'}
_NAME_REACH = 999  # characters in which `fit` looks for a name, so that a long line stays cheap


def fit(source: Source) -> Fit:
    lines = [line for line in source.head if not _COMMENT.match(line)]
    named = sum(
        bool(re.match(r'("(\\.|[^"])*+"|[^,;\t"])*?:(\s|$)', line[:_NAME_REACH])) for line in lines
    )
    return Fit.LIKELY if 2 * named > len(lines) else Fit.POSSIBLE


def parse(source: Source) -> Loaded:
    name, text = source.name, source.text
    check_counts(name, hyperedge=count_lines(text) - text.count("#") - text.count("\n\n"))
    if '"' not in text and text.count("#") < FEW_COMMENTS:
        others = text.count(":") + COMMENT_WORDS
        check_counts(name, pin=count_words(text, " \t\r\n,;") - others)
    is_guess = source.sniffed and not text.startswith(SIGNATURE)
    found, notes = Collector(name, weights=source.reading.weights), dict[str, str]()
    if is_guess:
        found.notes += doubts(source)
    lines = [
        (n, line, _NAME.match(line)) for n, line in numbered_lines(text) if not _COMMENT.match(line)
    ]
    given = {_unquote(named[1]) for _, _, named in lines if named}
    free = (label for i in count(1) if (label := f"e{i}") not in given)
    bodies = [line[named.end() :] if named else line for _, line, named in lines]
    kinds = Counter(map(_gap_kind, bodies[:HEAD_LINES]))
    always_part = not given and kinds[" "] >= kinds[","] and _shares_words(bodies)
    if always_part and is_guess:
        cause = f"{name}: spaces were read as parting members, also beside commas or semicolons."
        found.notes.append(Ambiguity(cause, [Reading("lines"), Reading("baskets")]))
    for (number, _, named), body in zip(lines, bodies, strict=True):
        spaced = _gap_kind(body) == "," or (kinds[","] > kinds[" "] and "=" not in body)
        spaced = spaced and not always_part
        members = _members(body, _SPACED_MEMBER if spaced else _MEMBER, f"{name}, line {number}")
        if not named and all(weight == "0" for _, weight in members):
            for vertex, _ in members:
                found.vertices.setdefault(vertex, len(found.vertices))
            continue
        label = _unquote(named[1]) if named else next(free)
        if label in found.edges:
            again = f"{name}, line {number}: {quote(label)} is named again. Its lines were joined."
            notes.setdefault("again", again)
        vertices, weights = [v for v, _ in members], [weight for _, weight in members]
        found.add(number, label, vertices, weights, named[2] if named else None)
    if len(lines) > 2 and not lines[0][2] and all(named for _, _, named in lines[1:]):
        notes["title"] = (
            f"{name}: the first line was read as a hyperedge. If it is a title, add a #."
        )
    if not found.vertices and not found.edges:
        notes["empty"] = f"{name} is empty: it holds no hyperedge."
    found.notes += notes.values()
    result = found.loaded("one hyperedge a line")
    return replace(
        result, warnings=(*result.warnings, *similar_name_warnings(result.hypergraph, name))
    )


def _shares_words(bodies: list[str]) -> bool:
    """Whether a word of a name such as "c d" is a member on a line that only spaces part."""
    plain = [body for body in bodies[:HEAD_LINES] if not re.search("[\"'“„#]", body)]
    words = {word for body in plain if _gap_kind(body) == " " for word in body.split()}
    names = (
        name.split()
        for body in plain
        if _gap_kind(body) == ","
        for name in re.split("[,;\t]", body)
    )
    return any(len(name) > 1 and not words.isdisjoint(name) for name in names)


def _gap_kind(members: str) -> str:
    """A comma if commas, semicolons or tabs part them, a space if only spaces do."""
    bare = re.sub(_QUOTED + "|#.*", "x", members) if re.search("[\"'“„#]", members) else members
    bare = bare.strip(" \t,;")
    if "," in bare or ";" in bare or "\t" in bare:
        return ","
    return " " if " " in bare else ""


def _members(text: str, pattern: re.Pattern[str], place: str) -> list[tuple[str, str]]:
    """The name and the weight of each."""
    if wrapped := _BRACKETS.fullmatch(text):
        text = wrapped[1] or wrapped[2] or wrapped[3] or ""
    found, before = [], ""
    for match in pattern.finditer(text):
        gap, word, weight, _, stray = match.groups("")
        if stray or word[:1] in ("{", "["):
            way_out = (
                "Close every quote."
                if text.count('"') % 2
                else "A name that holds : = or a bracket needs quotes."
            )
            raise InputError(
                f"{place}: {quote(text.strip())} is not a list of members such as a=1.5 b c. "
                + way_out
            )
        if not word:
            break
        if gap == "," and before.isdecimal() and word.split()[0].isdecimal() and not weight:
            raise InputError(
                f"{place}: {before},{word} may be one weight, or a weight and a vertex. "
                "Use a decimal point, or put a space after the comma."
            )
        found.append((_unquote(word), weight or "1"))
        before = weight
    return found


def _unquote(word: str) -> str:
    if word[0] == '"':
        return re.sub(r'\\.|""', lambda found: _UNESCAPES.get(found[0], found[0]), word[1:-1])
    return word[1:-1] if word[0] in "“„" or re.fullmatch("'[^']*'", word) else word


def _spell(name: str, weight: float) -> str:
    word = name if _BARE.fullmatch(name) else f'"{name.translate(str.maketrans(_ESCAPES))}"'
    return word if weight == 1 else f"{word}={weight}"


def render(hg: Hypergraph) -> Dumped:
    vertices, edges, notes = text_ids(hg)
    lines = [SIGNATURE]
    for e, kappa, pins in members(hg):
        words = (_spell(vertices[v], gamma) for v, gamma in pins)
        lines.append(" ".join([_spell(edges[e], kappa) + ":", *words]))
    if alone := isolated(hg):
        lines.append(" ".join(_spell(vertices[v], 0) for v in alone))
    return encode("\n".join([*lines, ""])), tuple(notes)
