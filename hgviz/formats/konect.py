"""KONECT: `% bip`, then left, right, and perhaps a weight and a time. Left is the vertex."""

import re

from hgviz.formats.collecting import Collector, content
from hgviz.formats.reading import Fit, Loaded, Source


def fit(source: Source) -> Fit:
    return Fit.CERTAIN if re.match(r"\s*%\s*(bip|a?sym)\s", source.text) else Fit.NO


def parse(source: Source) -> Loaded:
    found = Collector(source.name, weights=source.reading.weights)
    is_graph = bool(re.match(r"\s*%\s*a?sym", source.text))
    for line, words in content(source, "%"):
        if len(words) < 2:
            raise found.error(line, "a KONECT line has two numbers, and perhaps a weight.")
        if is_graph:
            ends, kappa = dict.fromkeys(words[:2]), "".join(words[2:3])
            found.add(line, f"e{len(found.edges) + 1}", ends, kappa=kappa)
        else:
            found.add(line, words[1], words[:1], words[2:3])
    sides = (
        "a plain graph, with a hyperedge for each edge"
        if is_graph
        else "with the left column as vertices"
    )
    return found.loaded(f"KONECT, {sides}")
