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
    rows = [line.split("\t") for line in source.head if line[0] != "#"]
    if len(rows) < 2 or min(map(len, rows)) < 3:
        return Fit.NO
    if all(re.fullmatch(r"(?i)na|https?://.*", row[1]) for row in rows):
        return Fit.LIKELY
    # Otherwise it shows in sets of many sizes, each with a name and a description that is no gene.
    genes, names = {gene for row in rows for gene in row[2:]}, {row[0] for row in rows}
    are_sets = len(names) == len(rows) and len(set(map(len, rows))) > 1 and genes.isdisjoint(names)
    is_described = all(not row[1] or (" " in row[1] and row[1] not in genes) for row in rows)
    are_symbols = not any(" " in gene for gene in genes) and "" not in genes
    return Fit.LIKELY if are_sets and is_described and are_symbols else Fit.NO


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
