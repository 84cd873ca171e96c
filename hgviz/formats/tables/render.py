"""Writing a hypergraph as a table of pins, or as a matrix."""

from collections.abc import Iterator

from hgviz.formats.cells.spreadsheet import round_trip, to_csv
from hgviz.formats.tables.words import MATRIX_CORNER
from hgviz.formats.weights import spell
from hgviz.formats.writing import USE_HIF, Dumped, isolated, members, text_ids
from hgviz.model.errors import MAX_FILE_BYTES, InputError, LimitError
from hgviz.model.hypergraph import Hypergraph


def pins(hg: Hypergraph, delimiter: str = ",") -> Dumped:
    vertices, edges, notes = text_ids(hg, round_trip)
    width = 3 if (hg.pins.kappa == 1).all() else 4

    def rows() -> Iterator[tuple[object, ...]]:
        yield "edge", "vertex", "gamma", "kappa"
        for e, kappa, pins in members(hg):
            if not pins:
                yield edges[e], "", 0, kappa
            yield from ((edges[e], vertices[v], gamma, kappa) for v, gamma in pins)
        yield from (("", vertices[v], 0, "") for v in isolated(hg))

    return to_csv((row[:width] for row in rows()), delimiter), tuple(notes)


def matrix(hg: Hypergraph) -> Dumped:
    if not hg.edges:
        raise InputError(f"A matrix needs a hyperedge. {USE_HIF}")
    if 2 * len(hg.vertices) * len(hg.edges) > MAX_FILE_BYTES:
        raise LimitError(
            f"This matrix would be larger than the limit of {MAX_FILE_BYTES // 10**6} MB. "
            "Write a table of pins."
        )
    vertices, edges, notes = text_ids(hg, round_trip)
    if (hg.pins.kappa != 1).any():
        notes.append(f"A matrix cannot hold kappa: every kappa becomes 1. {USE_HIF}")
    pins: list[list[tuple[int, float]]] = [[] for _ in vertices]
    columns = hg.pins.vertex.tolist(), hg.pins.edge.tolist(), hg.pins.gamma.tolist()
    for v, e, gamma in zip(*columns, strict=True):
        pins[v].append((e, spell(gamma)))

    def rows() -> Iterator[list[object]]:
        yield [MATRIX_CORNER, *edges]
        for vertex, weights in zip(vertices, map(dict, pins), strict=True):
            yield [vertex, *(weights.get(e, 0) for e in range(len(edges)))]

    return to_csv(rows()), tuple(notes)
