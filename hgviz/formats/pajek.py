"""Pajek's two-mode networks, and Infomap's hypergraphs, which have the same `*Sections`.

NetworkX's reader drops the count that parts the two modes, so it is not used.
"""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from hgviz.formats.collecting import Collector, declared
from hgviz.formats.containers import chosen_sheet, quoted
from hgviz.formats.reading import Fit, Loaded, Source, check_counts
from hgviz.formats.text import numbered_lines
from hgviz.model.errors import InputError, counted, quote

Line = tuple[int, list[str]]  # its number and its words

# Each starts a part of a project that is no network, and that has a *Vertices of its own.
_OTHER_PARTS = ("partition", "vector", "permutation", "cluster", "hierarchy")
_FIRST = re.compile(r"(?i)\*(vertices|network|hyperedges)\b")
_HEADING = re.compile(r"\n[^\S\n]*+\*(.*+)")
_COMMENT = re.compile(r"\n[^\S\n]*+[#%].*+")
# What each kind of section has one of for each pin. The empty group keeps a list of matches small.
_LINE = re.compile(r"\n[^\S\n]*+\S()")
_LATER_WORD = re.compile(r"(?<=\S)[^\S\n]++(?=\S)()")
_INNER_WORD = re.compile(r"(?<=\S)[^\S\n]++\S++(?=[^\S\n]++\S)()")
_NOT_ZERO = re.compile(r"\s[-+0.,]*+[1-9]()")
_PINS = {
    "arcs": _LINE,
    "edges": _LINE,
    "arcslist": _LATER_WORD,
    "edgeslist": _LATER_WORD,
    "matrix": _NOT_ZERO,
}


@dataclass(frozen=True)
class _Section:
    kind: str  # its heading's first word, in lower case
    title: list[str]  # the other words
    start: int  # the heading's line
    text: str  # from the end of the heading

    def lines(self) -> Iterator[Line]:
        for number, line in numbered_lines(self.text):
            if line[0] not in "#%":
                yield self.start + number - 1, _words(line)

    def count(self, pattern: re.Pattern[str]) -> int:
        has_comments = "%" in self.text or "#" in self.text
        return len(pattern.findall(_COMMENT.sub("", self.text) if has_comments else self.text))


def fit(source: Source) -> Fit:
    first = next((line for line in source.head if line[0] not in "#%"), "")
    if _FIRST.match(first):
        return Fit.CERTAIN
    is_project = first.lower().startswith(tuple(f"*{part}" for part in _OTHER_PARTS))
    return Fit.CERTAIN if is_project and re.search(r"(?i)\*vertices", source.text) else Fit.NO


def infomap_fit(source: Source) -> Fit:
    return Fit.CERTAIN if fit(source) and re.search(r"(?i)\*hyperedges", source.text) else Fit.NO


def _words(line: str) -> list[str]:
    if '"' not in line:
        return line.split()
    return [a or b for a, b in re.findall(r'"([^"]*)"|(\S+)', line)]


def _sections(source: Source) -> list[_Section]:
    above, *pieces = _HEADING.split("\n" + source.text.replace("\r\n", "\n").replace("\r", "\n"))
    sections, line = [], above.count("\n") + 1
    for heading, text in zip(pieces[::2], pieces[1::2], strict=True):
        kind, *title = _words(heading) or [""]
        sections.append(_Section(kind.lower(), title, line, text))
        line += text.count("\n") + 1
    return sections


def _lines(sections: list[_Section], *kinds: str) -> Iterator[Line]:
    return (line for kind in kinds for x in sections if x.kind == kind for line in x.lines())


def _names(lines: Iterable[Line]) -> dict[str, str]:
    """Each number's name. Names that several have get the number too."""
    names = {words[0]: "".join(words[1:2]) or words[0] for _, words in lines}
    uses = Counter(names.values())
    return {n: name if uses[name] == 1 else f"{name} ({n})" for n, name in names.items()}


def _networks(sections: list[_Section]) -> dict[str, list[_Section]]:
    """A project's networks by name. Each starts with its *Vertices."""
    networks, network = dict[str, list[_Section]](), list[_Section]()
    opening: _Section | None = None  # the heading that the next *Vertices belongs to
    for section in sections:
        if section.kind in ("network", *_OTHER_PARTS):
            opening, network = section, []
        elif section.kind != "vertices":
            network.append(section)
        else:
            network = [section]
            if opening is None or opening.kind == "network":
                name = " ".join(opening.title if opening else []) or f"network {len(networks) + 1}"
                networks[f"{name} ({len(networks) + 1})" if name in networks else name] = network
            opening = None
    return networks


def _chosen_network(source: Source) -> tuple[list[_Section], list[str]]:
    """Its sections, and a warning about the networks that were left out."""
    networks = _networks(_sections(source))
    if not networks:
        raise InputError(f"{source.name} holds no Pajek network, which starts with *Vertices.")
    two_mode = [name for name, network in networks.items() if _counts(network)[1:]]
    if len(networks) == 1:
        return next(iter(networks.values())), []
    name = chosen_sheet(source, list(networks), two_mode, "networks")
    if source.reading.sheet is not None:
        return networks[name], []
    others = [other for other in networks if other != name]
    return networks[name], [
        f"{source.name}: only the two-mode network {quote(name)} was read, and not "
        f"{counted(len(others), 'one-mode network')}: {quoted(others)}."
    ]


def _counts(network: list[_Section]) -> list[str]:
    """Of all vertices, and of those in the first mode."""
    return re.split("[%#]", " ".join(network[0].title))[0].split()[:2]


def parse(source: Source) -> Loaded:
    network, notes = _chosen_network(source)
    if len(_counts(network)) < 2:
        raise InputError(
            f"{source.name} is a one-mode Pajek network: a plain graph. A two-mode one has a "
            "second number after *Vertices, which says how many come first."
        )
    start = network[0].start
    total, first = declared(source, start, *_counts(network))
    check_counts(source.name, pin=sum(x.count(_PINS[x.kind]) for x in network if x.kind in _PINS))
    given = _names(network[0].lines())
    names = [given.get(str(i), str(i)) for i in range(total + 1)]
    found = Collector(source.name, names[1 : first + 1], source.reading.weights)
    found.notes += notes
    for name in names[first + 1 :]:
        found.add(start, name)
    for line, ends, gamma in _links(network, first):
        numbers = sorted(found.numbers(line, ends, 1, total))
        if not numbers[0] <= first < numbers[-1]:
            raise found.error(line, f"the link {' '.join(ends)} does not join the two modes.")
        found.add(line, names[numbers[1]], [names[numbers[0]]], [gamma])
    return found.loaded("a two-mode Pajek network, with the first mode as vertices")


def _links(network: list[_Section], first: int) -> Iterator[tuple[int, list[str], str]]:
    """Each link's line, its ends and its weight."""
    for line, words in _lines(network, "arcs", "edges"):
        weight = "".join(words[2:3])
        is_colour = len(weight) == 1 and weight.isalpha()  # as in `c Red`
        yield line, words[:2], "1" if is_colour or not weight else weight
    for line, (one, *others) in _lines(network, "arcslist", "edgeslist"):
        for other in others:
            yield line, [one, other], "1"
    for matrix in (section for section in network if section.kind == "matrix"):
        for v, (line, row) in enumerate(matrix.lines(), 1):
            for e, weight in enumerate(row, first + 1):
                if weight.strip("0."):
                    yield line, [str(v), str(e)], weight


def infomap_parse(source: Source) -> Loaded:
    sections = _sections(source)
    for kind, pattern in ("hyperedges", _INNER_WORD), ("weights", _LINE):
        check_counts(source.name, pin=sum(x.count(pattern) for x in sections if x.kind == kind))
    names = _names(_lines(sections, "vertices"))
    found, weights = Collector(source.name, names.values(), source.reading.weights), {}
    for line, words in _lines(sections, "weights"):
        if len(words) != 3:
            raise found.error(line, "a line of *Weights has a hyperedge, a vertex and a weight.")
        weights[words[0], words[1]] = line, words[2]
    for line, (edge, *members) in _lines(sections, "hyperedges"):
        found.add(line, edge, kappa=members.pop() if members else None)
        for v in members:
            if names and v not in names:
                raise found.error(line, f"*Vertices has no vertex {quote(v)}.")
            at, gamma = weights.pop((edge, v), (line, "1"))
            found.add(at, edge, [names.get(v, v)], [gamma])
    if weights:
        (edge, v), (line, _) = next(iter(weights.items()))
        raise found.error(line, f"the hyperedge {quote(edge)} has no member {quote(v)}.")
    return found.loaded("Infomap")
