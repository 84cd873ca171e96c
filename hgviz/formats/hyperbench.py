"""HyperBench: `name(v1, v2),` for each hyperedge, and a full stop after the last."""

import re

from hgviz.formats.collecting import Collector
from hgviz.formats.reading import Fit, Loaded, Source
from hgviz.model.errors import quote

EXTENSIONS = (".hg",)
_EDGE = re.compile(r"(\s*+)([^\s(),=]++)\s*+\(([^()]*+)\)\s*+([,.]?)")


def _uncommented(text: str) -> str:
    return re.sub(r"%.*|//.*", "", text.replace("\r\n", "\n").replace("\r", "\n"))


def fit(source: Source) -> Fit:
    first = _EDGE.match(text := _uncommented("\n".join(source.head)))
    if (
        first
        and first[4]
        and first[2][-1] != ":"
        and (_EDGE.match(text, first.end()) or first[4] == ".")
    ):
        return Fit.CERTAIN
    return Fit.BY_EXTENSION if first and source.has_extension(EXTENSIONS) else Fit.NO


def parse(source: Source) -> Loaded:
    text, found, at, line, last = _uncommented(source.text), Collector(source.name), 0, 1, ""
    while edge := _EDGE.match(text, at):
        name, own = edge[2], line + edge[1].count("\n")
        if name in found.edges:  # A query may use one relation twice.
            name = f"{name} ({len(found.edges) + 1})"
        found.add(own, name, dict.fromkeys(filter(None, map(str.strip, edge[3].split(",")))))
        at, line, last = edge.end(), line + edge[0].count("\n"), edge[4]
    if rest := text[at:].strip().strip("."):
        line += text.count("\n", at, text.index(rest[0], at))
        raise found.error(line, f"{quote(rest[:40])} is not a hyperedge such as name(v1, v2).")
    if last == "," and "." not in text[at:]:
        found.notes.append(f"{source.name} ends without a full stop. It may be cut short.")
    return found.loaded("HyperBench")
