"""SimpleHypergraphs.jl: the counts, then a line of `vertex=γ` for each hyperedge."""

import re

from hgviz.formats.collecting import Collector, declared
from hgviz.formats.reading import Fit, Loaded, Source, check_counts

EXTENSIONS = (".hgf",)
_COMMENT = r'\s*+(?:"""(?s:.*?)"""\s*+)?'
_HEAD_CHARACTERS = 100_000  # room for a long comment above the counts


def fit(source: Source) -> Fit:
    if re.match(_COMMENT + r"\d+[ \t]+\d+[ \t]*[\r\n]\s*\d+=\S", source.text[:_HEAD_CHARACTERS]):
        return Fit.CERTAIN
    return Fit.BY_EXTENSION if source.has_extension(EXTENSIONS) else Fit.NO


def parse(source: Source) -> Loaded:
    above = next(re.finditer(_COMMENT, source.text))[0]
    start = len(f"{above}.".splitlines())
    first, *lines = source.text[len(above) :].rstrip().splitlines() or [""]
    n, m = declared(source, start, *[*first.split(), "", ""][:2])
    check_counts(source.name, pin=source.text.count("=", len(above)))
    found = Collector(source.name, range(1, n + 1), source.reading.weights)
    # A blank line is an empty hyperedge. The last line needs no line break to end it.
    breaks = len(f"{source.text[len(source.text.rstrip()) :]}.".splitlines()) - 1
    if m - len(lines) == breaks > 0:
        found.notes.append(
            f"{source.name} ends where its last hyperedge starts, so that was read as empty. "
            "If it should have members, the file is cut short."
        )
    for e, line in enumerate(lines + [""] * min(m - len(lines), breaks), 1):
        items = [item.partition("=") for item in line.replace("=true", "=1").split()]
        members = found.numbers(start + e, [v for v, _, _ in items], 1, n)
        found.add(start + e, e, members, [gamma or "?" for _, _, gamma in items])
    found.check_declared(start, m)
    return found.loaded("hgf")
