"""What all writers share: saying what a format cannot hold."""

from collections.abc import Callable, Iterator, Sequence

import numpy as np

from hgviz.formats.weights import spell
from hgviz.model.errors import InputError, quote
from hgviz.model.hypergraph import Hypergraph
from hgviz.model.ids import Id

Dumped = tuple[bytes, tuple[str, ...]]

USE_HIF = "Write HIF (.json) to keep everything."


def members(hg: Hypergraph) -> Iterator[tuple[int, float, list[tuple[int, float]]]]:
    """Each hyperedge's index, its κ, and its members' (index, γ)."""
    vertex, gamma, starts = hg.pins.vertex.tolist(), hg.pins.gamma.tolist(), hg.pins.starts.tolist()
    for e, kappa in enumerate(hg.pins.kappa.tolist()):
        at = slice(starts[e], starts[e + 1])
        yield e, spell(kappa), list(zip(vertex[at], map(spell, gamma[at]), strict=True))


def isolated(hg: Hypergraph) -> list[int]:
    degrees = np.bincount(hg.pins.vertex, minlength=len(hg.vertices))
    return np.flatnonzero(degrees == 0).tolist()


def lost_extras(hg: Hypergraph) -> list[str]:
    has_extras = hg.extras.metadata or hg.extras.vertices or hg.extras.edges or hg.extras.pins
    return [f"Attributes and metadata are not kept in this format. {USE_HIF}"] if has_extras else []


def text_ids(
    hg: Hypergraph, round_trip: Callable[[str], str] | None = None
) -> tuple[list[str], list[str], list[str]]:
    """The vertices and hyperedges as text, and notes on all that a format of text ids loses.

    `round_trip` gives what is left of a name after writing and reading it, if that can differ.
    """
    notes = lost_extras(hg)
    vertices = _as_text(hg.vertices, "vertex", round_trip, notes)
    return vertices, _as_text(hg.edges, "hyperedge", round_trip, notes), notes


def _as_text(
    ids: Sequence[Id], noun: str, round_trip: Callable[[str], str] | None, notes: list[str]
) -> list[str]:
    taken: dict[str, Id] = {}
    for name in ids:
        text = round_trip(str(name)) if round_trip else str(name)
        if "\0" in text or (round_trip and not text):
            raise InputError(f"This format cannot hold the {noun} {quote(name)}. {USE_HIF}")
        if taken.setdefault(text, name) != name:
            raise InputError(
                f"The {noun} {quote(taken[text])} and the {noun} {quote(name)} would become one "
                f"in this format. Rename one. {USE_HIF}"
            )
    changed = {type(name): (name, text) for text, name in taken.items() if text != name}
    notes += [
        f"{'Integer ids become text' if kind is int else 'Names lose the blanks at their ends'} "
        f"in this format: the {noun} {quote(name)} is read back as {quote(text)}. {USE_HIF}"
        for kind, (name, text) in changed.items()
    ]
    return list(taken)
