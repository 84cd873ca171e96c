"""hMETIS: the counts, a line for each hyperedge, then perhaps a weight for each vertex."""

import re
from array import array
from collections.abc import Iterator, Sequence
from itertools import islice

import numpy as np

from hgviz.formats.collecting import Collector
from hgviz.formats.options import Ambiguity, Reading
from hgviz.formats.reading import Fit, Loaded, Source, check_counts, gather, loaded
from hgviz.formats.text import (
    COMMENT_WORDS,
    FEW_COMMENTS,
    MAX_DIGITS,
    count_lines,
    count_words,
    numbered_lines,
)
from hgviz.formats.weights import EXACT_INTEGERS, parse_weights, spell
from hgviz.formats.writing import USE_HIF, Dumped, lost_extras, members
from hgviz.model.arrays import FloatArray
from hgviz.model.errors import InputError, counted, quote
from hgviz.model.hypergraph import Extras, Hypergraph
from hgviz.model.ids import Id

EXTENSIONS = (".hgr", ".hmetis")

# The last digit of the mode says that hyperedges have weights, and the one before that vertices do.
_EDGE_WEIGHTS, _VERTEX_WEIGHTS = 1, 10
_COUNTS = re.compile(r"([0-9]{1,30})\s+([0-9]{1,30})(?:\s+0*(0|1|10|11))?")
_LINES_CHECKED = 99  # Other text hardly stays within the declared vertices for longer.


def _lines(text: str) -> Iterator[tuple[int, str]]:
    for number, line in numbered_lines(text):
        if content := line.partition("%")[0].partition("#")[0].rstrip():
            yield number, content


def _counts(source: Source) -> tuple[int, int, int] | None:
    """The hyperedges, vertices and mode that the first line declares."""
    found = _COUNTS.fullmatch(next(_lines("\n".join(source.head)), (0, ""))[1])
    return (int(found[1]), int(found[2]), int(found[3] or 0)) if found else None


def resembles(source: Source) -> bool:
    """Whether a text starts with counts, and goes on with vertices within them."""
    counts = _counts(source)
    if counts is None:
        return False
    m, n, mode = counts
    lines = [
        line.split()
        for _, line in islice(_lines("\n".join(source.head)), 1, min(m, _LINES_CHECKED) + 1)
    ]
    words = {word for line in lines for word in line[mode % 10 :]}
    return (m > 0 or mode >= _VERTEX_WEIGHTS or len(source.head) == 1) and all(
        word.isdecimal() and len(word) <= MAX_DIGITS and 0 < int(word) <= n for word in words
    )


def fit(source: Source) -> Fit:
    counts = _counts(source)
    if source.has_extension(EXTENSIONS) or (counts and source.head[0].startswith("%")):
        return Fit.BY_EXTENSION
    if counts is None or not resembles(source):
        return Fit.NO
    m, n, mode = counts
    expected = 1 + m + (n if mode >= _VERTEX_WEIGHTS else 0)
    complete = expected <= count_lines(source.text) + 1
    return Fit.LIKELY if complete and sum(1 for _ in _lines(source.text)) == expected else Fit.NO


def parse(source: Source) -> Loaded:
    name, rest = source.name, _lines(source.text)
    start, first = next(rest, (1, ""))
    counts = _COUNTS.fullmatch(first)
    if counts is None:
        raise InputError(
            f"{name}, line {start}: an hMETIS file starts with the numbers of hyperedges and "
            f"vertices, then perhaps the weight mode 0, 1, 10 or 11. This line is {quote(first)}."
        )
    m, n, mode = int(counts[1]), int(counts[2]), int(counts[3] or 0)
    has_kappa, has_sizes = mode % 10 == _EDGE_WEIGHTS, mode >= _VERTEX_WEIGHTS
    body_lines = m + n if has_sizes else m
    check_counts(f"{name}, line {start}", vertex=n, hyperedge=m)
    if source.text.count("%") + source.text.count("#") < FEW_COMMENTS:
        others = (m if has_kappa else 0) + (n if has_sizes else 0) + COMMENT_WORDS
        check_counts(name, pin=count_words(source.text, " \t\r\n") - others)
    lines = list(islice(rest, body_lines + 1))
    if len(lines) != body_lines:
        declared = counted(m, "hyperedge")
        if has_sizes:
            declared += f" and {counted(n, 'vertex weight')}"
        more = len(lines) > body_lines
        found = (
            f"more lines follow, from line {lines[-1][0]}"
            if more
            else (f"fewer lines follow: {len(lines):,}. The file may be cut short")
        )
        raise InputError(f"{name}, line {start} declares {declared}, but {found}.")
    vertex, sizes, kappa, numbering = array("q"), [], [], Collector(name)
    for number, line in lines[:m]:
        words = line.split()
        kappa.append(words.pop(0) if has_kappa else "1")
        vertex.extend(numbering.numbers(number, words, 1, n))
        sizes.append(len(words))
        check_counts(name, pin=len(vertex))
    kappas = _weights(name, kappa, lines, "hyperedge")
    weights = _weights(name, [line for _, line in lines[m:]], lines[m:], "vertex").tolist()
    edge = np.repeat(np.arange(m), sizes)
    hg, notes = gather(
        name,
        (range(1, n + 1), range(1, m + 1)),
        (edge, np.asarray(vertex) - 1, np.ones(len(vertex))),
        kappas,
        lambda i: f"line {lines[edge[i]][0]}",
        Extras(vertices={v: {"weight": spell(w)} for v, w in enumerate(weights, 1)}),
    )
    if weights:
        notes.append(f"{name}: the vertex weights are not gamma, and play no part in a cut.")
    if source.sniffed and fit(source) == Fit.LIKELY:
        cause = f"{name} was read as hMETIS, because line {start} counts what follows."
        notes.append(Ambiguity(cause, [Reading("hmetis"), Reading("lines")]))
    return loaded(hg, "hMETIS, with hyperedge weights as kappa" if has_kappa else "hMETIS", notes)


def _weights(name: str, cells: list[str], lines: list[tuple[int, str]], noun: str) -> FloatArray:
    def what(i: int) -> str:
        return f"{name}, line {lines[i][0]}: the weight of {noun} {i + 1}"

    # Without this, the two numbers "1 234" would pass for one with a thousands separator.
    values, _ = parse_weights([cell.replace(" ", "  ") for cell in cells], what)
    if noun == "hyperedge" and not values.all():
        raise InputError(f"{what(int(values.argmin()))} is 0. It must be a positive number.")
    return values


def render(hg: Hypergraph) -> Dumped:
    notes: list[str] = []
    vertices, edges = _numbers(hg.vertices, "vertex", notes), _numbers(hg.edges, "hyperedge", notes)
    if (hg.pins.gamma != 1).any():
        notes.append(f"hMETIS cannot hold gamma (γ): every gamma becomes 1. {USE_HIF}")
    if (hg.pins.kappa % 1).any():
        notes.append("Some kappa is not a whole number. Other hMETIS tools may refuse the file.")
    sizes = [hg.extras.vertices.get(v, {}).get("weight") for v in hg.vertices]
    has_sizes = bool(sizes) and all(
        type(size) is int and 0 <= size < EXACT_INTEGERS for size in sizes
    )
    if max(hg.pins.kappa.sum(), sum(sizes) if has_sizes else 0) >= 2**31:  # type: ignore[arg-type]
        notes.append(
            "The weights add up past 2,147,483,647. Other hMETIS tools hold them in 32 bits, and "
            "may overflow. Scale them down."
        )
    extras = hg.extras
    more = any(len(record) > 1 for record in extras.vertices.values())
    if not has_sizes or more or extras.metadata or extras.edges or extras.pins:
        notes += lost_extras(hg)
    # Its weight keeps the line of an empty hyperedge from being blank.
    has_kappa = bool((hg.pins.kappa != 1).any() or (hg.pins.sizes == 0).any())
    mode = (_VERTEX_WEIGHTS if has_sizes else 0) + (_EDGE_WEIGHTS if has_kappa else 0)
    counts = f"{len(edges)} {len(vertices)}"
    lines = [f"{counts} {mode}" if mode else counts, *[""] * len(edges)]
    for e, kappa, pins in members(hg):
        # Other tools read no exponent.
        weight = [np.format_float_positional(kappa, trim="-")] if has_kappa else []
        lines[edges[e]] = " ".join(weight + [str(vertices[v]) for v, _ in pins])
    if has_sizes:
        lines += [str(size) for _, size in sorted(zip(vertices, sizes, strict=True))]
    return "\n".join([*lines, ""]).encode(), tuple(notes)


def _numbers(ids: Sequence[Id], noun: str, notes: list[str]) -> list[int]:
    """The number of each id: its own if the ids are 1…n in any order, else its position."""
    numbers = list(range(1, len(ids) + 1))
    if set(map(str, ids)) == set(map(str, numbers)):
        numbers = [int(name) for name in ids]
    for name, number in zip(ids, numbers, strict=True):
        if name != number:
            notes.append(
                f"hMETIS cannot hold names, only the numbers from 1: the {noun} {quote(name)} "
                f"becomes {number}, and so on. {USE_HIF}"
            )
            break
    return numbers
