"""Gene sets: a name, a description and the genes, between tabs."""

import re

from hgviz.formats.collecting import Collector
from hgviz.formats.reading import Fit, Loaded, Source
from hgviz.formats.text import numbered_lines
from hgviz.model.errors import quote

EXTENSIONS = (".gmt",)


def fit(source: Source) -> Fit:
    if source.has_extension(EXTENSIONS):
        return Fit.CERTAIN
    described = (re.match(r"[^\t]+\t(na|https?://[^\t]*)\t", line) for line in source.head)
    return Fit.LIKELY if len(source.head) > 1 and all(described) else Fit.NO


def parse(source: Source) -> Loaded:
    found = Collector(source.name)
    for number, line in numbered_lines(source.text):
        name, *rest = map(str.strip, line.split("\t"))
        if name.startswith("#"):
            continue
        if not rest and " " in name:
            raise found.error(number, "tabs must part a set's name, its description and its genes.")
        if name in found.edges:
            raise found.error(number, f"there is a set {quote(name)} already. Rename one.")
        found.add(number, name, dict.fromkeys(filter(None, rest[1:])))
    return found.loaded("GMT gene sets")
