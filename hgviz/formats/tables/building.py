"""What all builders share. A builder is given every role, and never guesses."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from hgviz.formats.tables.body import Body, read_body
from hgviz.formats.tables.coded import Coded
from hgviz.formats.tables.header import Layout
from hgviz.formats.tables.values import ErrorText, ListText
from hgviz.formats.weights import Place, parse_weights
from hgviz.model.arrays import FloatArray
from hgviz.model.errors import InputError, counted, quote
from hgviz.model.hypergraph import Extras, Hypergraph
from hgviz.model.ids import Id

_MOST_ATTRIBUTES = 5_000_000  # in all. Each is a Python object, which takes far more than a pin.


@dataclass(frozen=True)
class Plan:
    layout: Layout
    places: dict[str, list[int]]  # each role's columns
    raw: bytes = b""  # the file, which saves encoding its text again
    weights: bool = True
    is_chosen: bool = False  # whether the user named the columns


@dataclass(frozen=True)
class Built:
    hypergraph: Hypergraph
    how: str
    notes: list[str] = field(default_factory=list)
    left_out: Sequence[int] = ()  # lines of comments and repeated headers


@dataclass(frozen=True)
class Records:
    """A table in which each row is one vertex or one hyperedge."""

    plan: Plan
    body: Body
    block: Coded  # the columns of the role that makes the shape
    others: list[int]  # the columns that become attributes

    def labels(self) -> list[str]:
        """What the column of names holds in each row."""
        names = self.body.blocks[1]
        return names.texts() if names.codes.shape[1] else [""] * len(self.body.lines)

    def names(self, noun: str, notes: list[str], numbered: str = "") -> list[str]:
        """A name for each row. Two papers with one title are still two."""
        layout, lines = self.plan.layout, self.body.lines.tolist()
        if numbered and not self.body.blocks[1].codes.shape[1]:
            return [f"{numbered}{i}" for i in range(1, len(lines) + 1)]
        names, renamed, unit = dict[str, None](), list[int](), layout.unit
        for label, line in zip(self.labels(), lines, strict=True):
            name = str(label) or f"{unit} {line}"
            if name in names:
                renamed.append(line)
            while name in names:
                name = f"{name} ({unit} {line})"
            names[name] = None
        if renamed:
            notes.append(
                f"{layout.at(renamed[0])}: the {noun}'s name has come before. Each row is a {noun} "
                f"of its own, so it got its {unit}'s number ({counted(len(renamed), 'row')})."
            )
        return list(names)

    def kappa(self, edges: Sequence[str], notes: list[str]) -> FloatArray:
        """Of each row, where a row is a hyperedge."""
        column, layout = self.body.blocks[2], self.plan.layout
        if not column.codes.shape[1]:
            return np.ones(len(edges))

        def what(code: int) -> str:
            row = column.first_row(code)
            return f"{layout.at(self.body.lines[row])}: the kappa of {quote(edges[row])}"

        values, warnings = parse_weights(column.cells, what, layout.table.delimiter)
        notes += warnings
        return kappas(values, what)[column.flat][: len(edges)]

    def attributes(self, vertices: Sequence[str], notes: list[str]) -> Extras:
        """The other columns, where a row is a vertex."""
        layout, block = self.plan.layout, self.body.blocks[3]
        if block.codes.size > _MOST_ATTRIBUTES:
            notes.append(f"{layout.table.name}: the other columns are too large to be kept.")
            return Extras()
        titles, records = distinct_titles(layout, self.others), dict[Id, Any]()
        values = [_attribute(cell) for cell in block.cells]
        for vertex, codes in zip(vertices, block.codes.tolist() if titles else (), strict=False):
            pairs = zip(titles, codes, strict=True)
            if found := {title: values[code] for title, code in pairs if values[code]}:
                records[vertex] = {"attrs": found}
        return Extras(vertices=records)


def _attribute(cell: str) -> str | list[str]:
    if isinstance(cell, ErrorText):
        return ""
    return cell.members if isinstance(cell, ListText) else cell


def read_records(plan: Plan, shape: str, keeps_others: bool) -> Records:
    places, layout = plan.places, plan.layout
    taken = {at for columns in places.values() for at in columns}
    others = [at for at in range(layout.width) if keeps_others and at not in taken]
    names = places.get("vertex") or places.get("edge", [])
    groups = [places[shape], names, places.get("kappa", []), others]
    body = read_body(layout, groups, plan.raw, checked=3)
    return Records(plan, body, body.blocks[0], others)


def distinct_titles(layout: Layout, columns: Sequence[int]) -> list[str]:
    """The columns' headers, with the position after one that recurs."""
    titles = [layout.titles[at] for at in columns]
    uses = Counter(titles)
    pairs = zip(titles, columns, strict=True)
    return [title if uses[title] == 1 else f"{title} (column {at})" for title, at in pairs]


def kappas(values: FloatArray, what: Place) -> FloatArray:
    """With 1 for a blank."""
    if (zero := values == 0).any():
        raise InputError(f"{what(int(zero.argmax()))} is 0. It must be a positive number.")
    return np.nan_to_num(values, nan=1)
