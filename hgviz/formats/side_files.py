"""A table of vertex and side: the terminals of a partition, or its result."""

from collections.abc import Sequence

from hgviz.formats.cells.spreadsheet import read_rows, to_csv
from hgviz.model.arrays import IntArray
from hgviz.model.errors import InputError, quote
from hgviz.model.hypergraph import Hypergraph
from hgviz.model.ids import Id, typed_id


def sides_csv(hg: Hypergraph, names: Sequence[object], labels: IntArray) -> bytes:
    """An unplaced vertex, whose label is −1, has a blank side."""
    shown = [*names, ""]
    return to_csv(
        [("vertex", "side"), *((v, shown[i]) for v, i in zip(hg.vertices, labels, strict=True))]
    )


def read_sides(data: bytes, name: str, hg: Hypergraph) -> dict[str, list[Id]]:
    """Each side's vertices. The header is optional, and a row without a side is skipped."""
    ids, sides = set(hg.vertices), dict[str, list[Id]]()
    rows = [row for row in read_rows(data, name) if row.cells[0] in ids or row.cells[0][:1] != "#"]
    if rows and [cell.lower() for cell in rows[0].cells[:2]] == ["side", "vertex"]:
        rows = [row._replace(cells=[*row.cells, ""][1::-1]) for row in rows]
    for i, (line, (first, *rest)) in enumerate(rows):
        if (vertex := typed_id(first, ids)) in ids:
            if rest and rest[0]:
                sides.setdefault(rest[0], []).append(vertex)
        elif i or first.lower() not in ("vertex", "node", "id", "name"):
            raise InputError(
                f"{name}, line {line}: there is no vertex {quote(first)}. "
                "Give a vertex and its side on each line."
            )
    if len(sides) < 2:
        raise InputError(
            f"{name} names fewer than two sides. Give a vertex and its side on each line."
        )
    return sides
