"""PaToH: base, vertices, hyperedges, pins and perhaps a weight scheme, then a hyperedge a line."""

from contextlib import suppress
from itertools import islice

from hgviz.formats.collecting import Collector, content, declared
from hgviz.formats.reading import Fit, Loaded, Source
from hgviz.model.errors import InputError

EXTENSIONS = (".patoh",)


def _starts_right(words: list[str]) -> bool:
    return 4 <= len(words) <= 6 and words[0] in ("0", "1") and all(map(str.isdecimal, words))


def fit(source: Source) -> Fit:
    if source.has_extension(EXTENSIONS):
        return Fit.BY_EXTENSION
    if _starts_right(next((line for line in source.head if line[0] != "%"), "").split()):
        with suppress(InputError):  # The evidence is that the counts match the body.
            return Fit.BY_EXTENSION if parse(source).hypergraph.edges else Fit.NO
    return Fit.NO


def parse(source: Source) -> Loaded:
    lines, found = content(source, "%"), Collector(source.name)
    start, words = next(lines, (1, []))
    if not _starts_right(words):
        raise found.error(
            start, "PaToH starts with 0 or 1, and the numbers of vertices, hyperedges and pins."
        )
    (n, m), base = declared(source, start, *words[1:3]), int(words[0])
    scheme, pins = "".join(words[4:5]), 0
    has_kappa = scheme in ("2", "3")
    found = Collector(source.name, range(base, base + n))
    for e, (line, members) in enumerate(
        lines if scheme in ("", "0", "2") else islice(lines, m), base
    ):
        kappa = members.pop(0) if has_kappa else None
        found.add(line, e, found.numbers(line, members, base, n), kappa=kappa)
        pins += len(members)
    found.check_declared(start, m)
    if str(pins) != words[3]:
        raise found.error(start, f"it declares {words[3][:30]} pins, but {pins:,} follow.")
    if scheme in ("1", "3"):
        found.notes.append(f"{source.name}: the vertex weights are not gamma, and were left out.")
    return found.loaded("PaToH, with hyperedge weights as kappa" if has_kappa else "PaToH")
