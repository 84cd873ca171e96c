"""Tables with a hyperedge in each row: its members in given columns, or in every cell."""

import re
from array import array
from collections import defaultdict
from itertools import chain, count

import numpy as np

from hgviz.formats.collecting import Collector
from hgviz.formats.reading import check_counts, gather
from hgviz.formats.tables.body import check_cells
from hgviz.formats.tables.building import Built, Plan, read_records
from hgviz.formats.tables.coded import Coded
from hgviz.formats.tables.rows import grid_of
from hgviz.formats.tables.values import PADDING, members_of, separator
from hgviz.model.arrays import IntArray, offsets

_COMMENT = re.compile(r"#|(%|//)(\s|$)")


def build(plan: Plan) -> Built:
    records, layout, notes = read_records(plan, "members", False), plan.layout, list[str]()
    name, block, edges = layout.table.name, records.block, records.names("hyperedge", notes)
    vertices, members, sizes = _parted(block)
    if edges and not vertices:
        notes.append(f"{name}: the column of members is empty.")
    codes = block.codes.ravel()
    check_counts(name, pin=int(sizes[codes].sum()))
    # Each cell stands for its stretch of `members`.
    cell = np.repeat(np.arange(len(codes)), sizes[codes])
    within = np.arange(len(cell)) - offsets(sizes[codes])[cell]
    vertex = members[offsets(sizes)[codes[cell]] + within]
    pins = cell // block.codes.shape[1], vertex, np.ones(len(cell))
    # Who is named in two columns of a row is one member, and needs no warning.
    hg, _ = gather(name, (vertices, edges), pins, records.kappa(edges, notes), str)
    titles = list(dict.fromkeys(layout.titles[at] for at in plan.places["members"]))
    where = " and ".join(titles) if len(titles) <= 2 else f"{titles[0]} to {titles[-1]}"
    return Built(hg, f"a table with the members in {where}", notes, records.body.left_out)


def _parted(block: Coded) -> tuple[list[str], IntArray, IntArray]:
    """The vertices; the members of every distinct cell, run together; and how many each has."""
    mark: str | None = separator(block.cells)
    padding = set()
    if block.codes.shape[1] > 1:
        # With a column for each member, "Quill, Ada" is one name, and short rows may be padded.
        mark = None if mark in (",", " ") else mark
        for code in (i for i, cell in enumerate(block.cells) if cell in PADDING):
            if ((block.codes == code).sum(axis=1) > 1).any():
                padding.add(block.cells[code])
    lists = [[] if cell in padding else members_of(cell, mark) for cell in block.cells]
    seen = defaultdict[str, int](count().__next__)
    members = array("q", map(seen.__getitem__, chain.from_iterable(lists)))
    return list(seen), np.asarray(members), np.array(list(map(len, lists)), dtype=np.int64)


def build_baskets(plan: Plan, lead: str) -> Built:
    """`lead` says what the first column holds, if not members: names, times or counts."""
    layout, left_out = plan.layout, []
    found, is_typed = Collector(layout.table.name), grid_of(layout.table) is not None
    if lead in ("times", "counts"):
        found.notes.append(f"{found.name}: the first column holds {lead}, and was left out.")
    filled = ([cell for cell in row if cell] for row in layout.below)
    padding = {row[-1] for row in filled if row[-1] in PADDING and row[-1] in row[:-1]}
    for line, cells in layout.table.rows(layout.start):
        if _COMMENT.match(cells[0]):
            left_out.append(line)
            continue
        edge = cells[0] if lead == "names" else f"e{len(found.edges) + 1}"
        members = [cell for cell in (cells[1:] if lead else cells) if cell and cell not in padding]
        if is_typed:
            check_cells(layout, cells)
            members = [m for c in members for m in getattr(c, "members", [c])]
        found.add(line, edge or f"{layout.unit} {line}", members)
    result = found.loaded("")
    return Built(result.hypergraph, "one hyperedge a row", list(result.warnings), left_out)
