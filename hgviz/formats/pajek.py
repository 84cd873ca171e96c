"""Pajek's two-mode networks, and Infomap's hypergraphs, which have the same `*Sections`.

NetworkX's reader drops the count that parts the two modes, so it is not used.
"""

import re
from collections import Counter, defaultdict

from hgviz.formats.collecting import Collector, declared
from hgviz.formats.reading import Fit, Loaded, Source
from hgviz.formats.text import numbered_lines
from hgviz.model.errors import InputError, quote

Lines = list[tuple[int, list[str]]]  # each line's number and words


def fit(source: Source) -> Fit:
    first = next((line for line in source.head if line[0] not in "#%"), "")
    return Fit.CERTAIN if re.match(r"(?i)\*(vertices|network|hyperedges)\b", first) else Fit.NO


def infomap_fit(source: Source) -> Fit:
    return Fit.CERTAIN if fit(source) and re.search(r"(?i)\*hyperedges", source.text) else Fit.NO


def _sections(source: Source) -> dict[str, Lines]:
    """Each starts with the rest of its own heading."""
    sections, lines = defaultdict[str, Lines](list), Lines()
    for number, line in numbered_lines(source.text):
        words = (
            [a or b for a, b in re.findall(r'"([^"]*)"|(\S+)', line)]
            if '"' in line
            else line.split()
        )
        if line[0] == "*":
            lines = sections[words[0][1:].lower()]
            if not lines:
                lines.append((number, words[1:]))
        elif line[0] not in "#%":
            lines.append((number, words))
    return sections


def _names(lines: Lines) -> dict[str, str]:
    """Each number's name. Names that several have get the number too."""
    names = {words[0]: "".join(words[1:2]) or words[0] for _, words in lines}
    uses = Counter(names.values())
    return {n: name if uses[name] == 1 else f"{name} ({n})" for n, name in names.items()}


def parse(source: Source) -> Loaded:
    sections = _sections(source)
    (start, counts), *listed = sections["vertices"] or [(1, [])]
    if len(counts) < 2:
        raise InputError(
            f"{source.name} is a one-mode Pajek network: a plain graph. A two-mode one has a "
            "second number after *Vertices, which says how many come first."
        )
    total, first = declared(source, start, *counts[:2])
    given = _names(listed)
    names = [given.get(str(i), str(i)) for i in range(total + 1)]
    found = Collector(source.name, names[1 : first + 1])
    for name in names[first + 1 :]:
        found.add(start, name)
    links = [(n, w[:2], w[2:3]) for key in ("arcs", "edges") for n, w in sections[key][1:]]
    for key in ("arcslist", "edgeslist"):
        links += [(n, [w[0], other], []) for n, w in sections[key][1:] for other in w[1:]]
    for v, (n, row) in enumerate(sections["matrix"][1:], 1):
        links += [(n, [str(v), str(e)], [w]) for e, w in enumerate(row, first + 1) if w != "0"]
    for line, ends, weight in links:
        numbers = sorted(found.numbers(line, ends, 1, total))
        if not numbers[0] <= first < numbers[-1]:
            raise found.error(line, f"the link {' '.join(ends)} does not join the two modes.")
        gamma = [w for w in weight if not w.isalpha() or len(w) > 1]  # `c Red` is only a colour.
        found.add(line, names[numbers[1]], [names[numbers[0]]], gamma)
    return found.loaded("a two-mode Pajek network, with the first mode as vertices")


def infomap_parse(source: Source) -> Loaded:
    sections = _sections(source)
    names = _names(sections["vertices"][1:])
    found, weights = Collector(source.name, names.values()), {}
    for line, words in sections["weights"][1:]:
        if len(words) != 3:
            raise found.error(line, "a line of *Weights has a hyperedge, a vertex and a weight.")
        weights[words[0], words[1]] = line, words[2]
    for line, (edge, *members) in sections["hyperedges"][1:]:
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
