"""What all readers share: their input, their result, and the step from pins to a hypergraph."""

import re
import unicodedata
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from enum import IntEnum
from functools import cached_property
from itertools import islice
from typing import Any, TypeVar, cast

import numpy as np
from numpy.typing import ArrayLike

from hgviz.formats.cells.spreadsheet import Sheet, sheets
from hgviz.formats.jsontext import parse_json
from hgviz.formats.memory import out_of_memory
from hgviz.formats.options import Reading
from hgviz.formats.text import HEAD_LINES, as_text, numbered_lines
from hgviz.formats.weights import Place
from hgviz.model.arrays import IntArray, offsets
from hgviz.model.errors import InputError, LimitError, counted, quote
from hgviz.model.hypergraph import Extras, Hypergraph, Pins, assemble, check_size, describe
from hgviz.model.ids import Id

_T = TypeVar("_T")
_HEAD_CHARACTERS = 200_000  # bounds `Source.head` where lines are very long
_LONGEST_CAUSE = 150  # characters of another library's error, which may quote the whole file


@dataclass(frozen=True)
class Loaded:
    """A hypergraph, a line on what was read and how, and anything that was guessed or left out."""

    hypergraph: Hypergraph
    summary: str
    warnings: tuple[str, ...] = ()


class Fit(IntEnum):
    """How well a text fits a format. The best fit reads it."""

    NO = 0
    POSSIBLE = 1
    LIKELY = 2
    BY_EXTENSION = 3
    CERTAIN = 4


@dataclass(frozen=True)
class Source:
    """A file, or pasted text."""

    data: bytes | str  # not gzipped
    name: str
    reading: Reading = field(default_factory=Reading)
    beside: Callable[[str], bytes | None] = lambda name: None  # another file, by its name
    _known: dict[str, Any] = field(default_factory=dict, init=False, repr=False, compare=False)

    def once(self, what: str, work: Callable[[], _T]) -> _T:
        """What several readers ask of one source is worked out only once."""
        if what not in self._known:
            self._known[what] = work()
        return cast(_T, self._known[what])

    @property
    def sniffed(self) -> bool:
        return self.reading.format is None

    @property
    def raw(self) -> bytes:
        return b"" if isinstance(self.data, str) else self.data

    @cached_property
    def decoded(self) -> tuple[str, tuple[str, ...]]:
        return as_text(self.data, self.name, self.reading.encoding)

    @property
    def text(self) -> str:
        return self.decoded[0]

    def has_extension(self, extensions: tuple[str, ...]) -> bool:
        return self.name.lower().removesuffix(".gz").endswith(extensions)

    @cached_property
    def json(self) -> Any:
        return parse_json(self.text, self.name)

    @cached_property
    def sheets(self) -> list[Sheet]:
        return sheets(self.text, self.name)

    @cached_property
    def head(self) -> list[str]:
        """The first lines that are not blank."""
        return [
            line for _, line in islice(numbered_lines(self.text[:_HEAD_CHARACTERS]), HEAD_LINES)
        ]


def loaded(hg: Hypergraph, how: str, warnings: Iterable[str]) -> Loaded:
    return Loaded(hg, f"{describe(hg)}, read as {how}", tuple(warnings))


@contextmanager
def library_errors(name: str, kind: str) -> Iterator[None]:
    """Another library's parser raises what it likes at a damaged file. Rust's panics included."""
    try:
        yield
    except InputError as error:
        if not str(error).startswith(name):
            error.args = (f"{name}: {error}",)
        raise
    except MemoryError:
        raise out_of_memory(name) from None
    except BaseException as error:
        if not isinstance(error, Exception) and type(error).__name__ != "PanicException":
            raise
        cause = " ".join(str(error).split())[:_LONGEST_CAUSE].rstrip(".")
        raise InputError(f"{name} cannot be read as {kind}: {cause or 'it is damaged'}.") from None


def similar_name_warnings(hg: Hypergraph, name: str) -> list[str]:
    """Warnings about typed names that differ only in case, in encoding or at their ends."""
    notes = []
    for noun, names in (("vertices", hg.vertices), ("hyperedges", hg.edges)):
        try:
            text = "\0".join(cast(tuple[str, ...], names)) + "\0"
        except TypeError:  # Integers have one spelling.
            names = tuple(one for one in names if isinstance(one, str))
            text = "\0".join(map(str, names)) + "\0"
        folded = unicodedata.normalize("NFKC", text).casefold().replace(".\0", "\0")
        if " " in folded:
            folded = re.sub(" +\0 *|\0 +", "\0", folded).lstrip(" ")
        if folded != text and len(set(keys := folded[:-1].split("\0"))) < len(names):
            seen: dict[str, Id] = {}
            pairs = (
                (seen.setdefault(key, one), one) for key, one in zip(keys, names, strict=False)
            )
            one, other = next(pair for pair in pairs if pair[0] != pair[1])
            notes.append(
                f"{name}: {quote(one)} and {quote(other)} look alike but are spelt differently, "
                f"so they are two {noun}."
            )
    return notes


def check_counts(name: str, **counts: int) -> None:
    """`check_size`, with the place in the message."""
    try:
        check_size(**counts)
    except LimitError as error:
        raise LimitError(f"{name}: {error}") from None


def gather(
    name: str,
    ids: tuple[Sequence[Id], Sequence[Id]],
    pins: tuple[ArrayLike, ArrayLike, ArrayLike],
    kappa: ArrayLike,
    place: Place,
    extras: Extras | None = None,
) -> tuple[Hypergraph, list[str]]:
    """A hypergraph from (vertices, edges) and its pins' (edge, vertex, γ), with any warning.

    A repeated pin counts once, and a γ of 0 is no pin. `place(i)` says where pin i stands.
    """
    vertices, edges = ids
    edge, vertex = (np.asarray(column, dtype=np.int64) for column in pins[:2])
    gamma = np.asarray(pins[2], dtype=np.float64)
    keep, notes = gamma > 0, []
    key = edge * len(vertices) + vertex
    ordered = np.sort(key)
    if (ordered[1:] == ordered[:-1]).any():
        _, firsts, group = np.unique(key, return_index=True, return_inverse=True)
        first = firsts[group]
        again = first != np.arange(len(key))
        clash = gamma != gamma[first]
        i = int((clash if clash.any() else again).argmax())
        pin = (
            f"{name}, {place(i)}: {quote(vertices[vertex[i]])} is in {quote(edges[edge[i]])} twice"
        )
        if clash.any():
            raise InputError(
                f"{pin}, with the weight {gamma[i]:.15g} here and {gamma[first[i]]:.15g} at "
                f"{place(int(first[i]))}. Keep one of the two weights."
            )
        notes.append(f"{pin}. A repeated pin counts once ({counted(int(again.sum()), 'repeat')}).")
        keep &= ~again
    at: IntArray | slice = slice(None)
    if not (keep.all() and (edge[1:] >= edge[:-1]).all()):
        # Unique keys let the fast sort keep the file's order within each hyperedge.
        at = np.sort((edge * len(key) + np.arange(len(key)))[keep]) % len(key)
    starts = offsets(np.bincount(edge[at], minlength=len(edges)))
    parts = Pins(starts, vertex[at], gamma[at], np.asarray(kappa, dtype=np.float64))
    try:
        return assemble(vertices, edges, parts, extras), notes
    except InputError as error:
        raise type(error)(f"{name}: {error}") from None
