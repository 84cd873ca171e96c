"""The PACE challenges: `p htd VERTICES HYPEREDGES`, then each hyperedge after its own number."""

import re

from hgviz.formats.collecting import Collector, content, declared
from hgviz.formats.reading import Fit, Loaded, Source
from hgviz.formats.text import MAX_DIGITS


def fit(source: Source) -> Fit:
    first = next((line for line in source.head if not re.match(r"c(\s|$)", line)), "")
    return Fit.CERTAIN if re.fullmatch(r"p\s+(htd|hs)\s+\d+\s+\d+", first) else Fit.NO


def parse(source: Source) -> Loaded:
    lines = content(source, "c")
    start, words = next(lines, (1, []))
    n, m = declared(source, start, *[*words[2:], "", ""][:2])
    found = Collector(source.name, range(1, n + 1))
    for e, (line, members) in enumerate(lines, 1):
        own = members.pop(0) if words[1] == "htd" else ""  # Hitting sets, `p hs`, have none.
        name = int(own) if own.isdecimal() and len(own) <= MAX_DIGITS else own or e
        found.add(line, name, found.numbers(line, members, 1, n))
    found.check_declared(start, m)
    return found.loaded("PACE")
