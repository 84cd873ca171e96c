"""For formats that list their pins line by line: from those lines to a hypergraph."""

from array import array
from collections.abc import Iterable, Iterator
from itertools import count

import numpy as np

from hgviz.formats.reading import Loaded, Source, check_counts, gather, loaded
from hgviz.formats.text import MAX_DIGITS, numbered_lines
from hgviz.formats.weights import parse_weights, unweighted
from hgviz.model.errors import MAX_PINS, InputError, quote
from hgviz.model.hypergraph import Extras
from hgviz.model.ids import Id


class Collector:
    """Weights come as the file's text, so that a bad one is refused with its line."""

    def __init__(self, name: str, vertices: Iterable[Id] = (), weights: bool | None = None) -> None:
        self.name, self.notes, self._weights = name, list[str](), weights is not False
        self.vertices = dict(zip(vertices, count()))
        self.edges: dict[Id, int] = {}
        self._kappas: dict[int, tuple[int, str]] = {}
        self._cells = {"1": 0}
        self._edge, self._vertex, self._code, self._line = (array("q") for _ in range(4))

    def add(
        self,
        line: int,
        edge: Id,
        members: Iterable[Id] = (),
        gammas: Iterable[str] | None = None,
        kappa: str | None = None,
    ) -> None:
        """A hyperedge, or more members for one."""
        e, known, cells = self.edges.setdefault(edge, len(self.edges)), self.vertices, self._cells
        places = [known.setdefault(v, len(known)) for v in members]
        self._vertex.extend(places)
        self._edge.extend([e] * len(places))
        self._line.extend([line] * len(places))
        self._code.extend([cells.setdefault(w, len(cells)) for w in gammas or "1" * len(places)])
        if kappa and self._kappas.setdefault(e, (line, kappa))[1] != kappa:
            raise self.error(line, f"{quote(edge)} has another kappa already. Keep one.")
        if len(self._line) > MAX_PINS:
            check_counts(self.name, pin=len(self._line))

    def error(self, line: int, cause: str) -> InputError:
        return InputError(f"{self.name}, line {line}: {cause}")

    def numbers(self, line: int, words: list[str], first: int, total: int) -> list[int]:
        """Vertices of a format that numbers its `total` vertices from `first`."""
        found = [
            int(word) if word.isdecimal() and len(word) <= MAX_DIGITS else -1 for word in words
        ]
        if found and not first <= min(found) <= max(found) < first + total:
            word = next(w for w, v in zip(words, found, strict=True) if not 0 <= v - first < total)
            raise self.error(
                line,
                f"there is no vertex {word[:30]}. The format numbers vertices from {first}, "
                f"and this file declares {total:,}.",
            )
        return found

    def check_declared(self, line: int, edges: int) -> None:
        if edges != len(self.edges):
            found = f"{len(self.edges):,} follow"
            if edges > len(self.edges):
                found += ". The file may be cut short"
            raise self.error(line, f"it declares {edges:,} hyperedges, but {found}.")

    def loaded(self, how: str, extras: Extras | None = None) -> Loaded:
        name, ids, lines = self.name, (list(self.vertices), list(self.edges)), self._line

        def pin(code: int) -> str:
            i = self._code.index(code)
            member, owner = quote(ids[0][self._vertex[i]]), quote(ids[1][self._edge[i]])
            return f"{name}, line {lines[i]}: the weight of {member} in {owner}"

        def whole(i: int) -> str:
            e, (line, _) = list(self._kappas.items())[i]
            return f"{name}, line {line}: the kappa of {quote(ids[1][e])}"

        cells = list(self._cells if self._weights else map(unweighted, self._cells))
        gamma = parse_weights(cells, pin)[0][np.asarray(self._code)]
        given = parse_weights([k for _, k in self._kappas.values()], whole)[0]
        if (zero := given == 0).any():
            raise InputError(f"{whole(int(zero.argmax()))} is 0. It must be a positive number.")
        kappa = np.ones(len(ids[1]))
        kappa[list(self._kappas)] = given
        pins = self._edge, self._vertex, gamma
        hg, repeats = gather(name, ids, pins, kappa, lambda i: f"line {lines[i]}", extras)
        return loaded(hg, how, self.notes + repeats)


def content(source: Source, comments: str | tuple[str, ...]) -> Iterator[tuple[int, list[str]]]:
    """The words of each line that is neither blank nor a comment, with its number."""
    lines = numbered_lines(source.text)
    return ((number, line.split()) for number, line in lines if not line.startswith(comments))


def declared(source: Source, line: int, vertices: str, edges: str) -> tuple[int, int]:
    """The counts that a file starts with. They are checked before any memory is taken for them."""
    if not all(word.isdecimal() and len(word) < 30 for word in (vertices, edges)):
        raise InputError(
            f"{source.name}, line {line}: the numbers of vertices and hyperedges should stand here."
        )
    check_counts(f"{source.name}, line {line}", vertex=int(vertices), hyperedge=int(edges))
    return int(vertices), int(edges)
