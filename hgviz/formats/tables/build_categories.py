"""A table with a vertex in each row, and a hyperedge for each value of some columns."""

import numpy as np

from hgviz.formats.reading import check_counts, gather
from hgviz.formats.tables.building import Built, Plan, distinct_titles, read_records
from hgviz.formats.tables.values import PADDING, ListText
from hgviz.model.errors import InputError, counted, quote

_MISSING = ("", "?")


def build(plan: Plan) -> Built:
    records, layout, notes = read_records(plan, "categories", True), plan.layout, list[str]()
    name, block = layout.table.name, records.block
    vertices = records.names("vertex", notes, "v")
    titles = distinct_titles(layout, plan.places["categories"])
    if any(isinstance(cell, ListText) for cell in block.cells):
        raise InputError(f'{name}: a list is no category. Give its column the role "members".')
    is_known = np.array([cell not in _MISSING for cell in block.cells], dtype=bool)[block.codes.T]
    check_counts(name, pin=int(np.count_nonzero(is_known)))
    column, row = np.nonzero(is_known)
    kinds = max(len(block.cells), 1)
    pairs, edge = np.unique(column * kinds + block.codes.T[is_known], return_inverse=True)
    edges = [f"{titles[pair // kinds]}={block.cells[pair % kinds]}" for pair in pairs.tolist()]
    if len(set(edges)) < len(edges):
        raise InputError(f"{name}: two hyperedges would get one name. Take = out of the headers.")
    if doubtful := sorted(PADDING.intersection(block.cells) - {"None"}):
        notes.append(
            f"{name}: {quote(doubtful[0])} was read as a value. Only ? or a blank is missing."
        )
    pins, extras = (edge, row, np.ones(len(row))), records.attributes(vertices, notes)
    hg, _ = gather(name, (vertices, edges), pins, np.ones(len(edges)), str, extras)
    how = f"a vertex a row, with a hyperedge for each value in {counted(len(titles), 'column')}"
    return Built(hg, how, notes, records.body.left_out)
