"""An incidence matrix, alone or among other columns. Its entries are weights or ticks."""

from collections import Counter

import numpy as np

from hgviz.formats.options import AmbiguousFileError, Reading
from hgviz.formats.reading import check_counts, gather
from hgviz.formats.tables import words
from hgviz.formats.tables.building import Built, Plan, Records, distinct_titles, read_records
from hgviz.formats.tables.values import UNKNOWN, YES, is_off
from hgviz.formats.weights import is_number, parse_weights, unweighted
from hgviz.model.arrays import BoolArray, FloatArray, IntArray
from hgviz.model.errors import InputError, counted, quote

Entries = tuple[IntArray, IntArray, FloatArray]  # the row, column and γ of each


def build(plan: Plan) -> Built:
    """With `is_chosen`, names may recur or be blank. A file that is all matrix must have none."""
    layout, places, notes = plan.layout, plan.places, list[str]()
    name, by_edge = layout.table.name, "edge" in places or "kappa" in places
    records = read_records(plan, "matrix", keeps_others=not by_edge)
    if not plan.is_chosen and "vertex" in places:
        _check_row_names(records)
    rows = records.names(*(("hyperedge", notes, "e") if by_edge else ("vertex", notes, "v")))
    if layout.header is None:
        titles = [f"{'v' if by_edge else 'e'}{i + 1}" for i in range(len(places["matrix"]))]
    elif plan.is_chosen:
        titles = distinct_titles(layout, places["matrix"])
    else:
        titles = [layout.header[at] for at in places["matrix"]]
    row, column, gamma = _entries(records, rows, titles, by_edge, notes)
    for noun, names, along, across in (("row", rows, row, column), ("column", titles, column, row)):
        if names and words.key(names[-1]) in words.TOTALS:
            if _sums_the_others(along == len(names) - 1, across, gamma) and len(names) > 2:
                notes.append(
                    f"{name}: the {noun} {quote(names.pop())} holds sums, and was left out."
                )
            else:
                notes.append(
                    f"{name}: the {noun} {quote(names[-1])} was kept. If it holds sums, remove it."
                )
    kept = (row < len(rows)) & (column < len(titles))
    row, column, gamma = row[kept], column[kept], gamma[kept]
    named = _named_columns(layout.at(), titles, np.bincount(column, minlength=len(titles)) > 0)
    titles, column = [titles[i] for i in named], np.searchsorted(named, column)
    if short := records.body.short:
        notes.append(
            f"{layout.at(short[0])}: the row is short. The rest was read as 0 "
            f"({counted(len(short), 'such row')})."
        )
    if by_edge:
        hg, _ = gather(name, (titles, rows), (row, column, gamma), records.kappa(rows, notes), str)
    else:
        extras = records.attributes(rows, notes)
        hg, _ = gather(
            name, (rows, titles), (column, row, gamma), np.ones(len(titles)), str, extras
        )
    how = f"a matrix with a row for each {'hyperedge' if by_edge else 'vertex'}"
    return Built(hg, how, notes, records.body.left_out)


def _check_row_names(records: Records) -> None:
    seen = {""}
    for label, line in zip(records.labels(), records.body.lines.tolist(), strict=True):
        if label in seen:
            layout, places = records.plan.layout, records.plan.places
            cause = f"{quote(label)} has a row already" if label else "the row has no name"
            anyway = {"vertex": layout.name(places["vertex"][0]), "matrix": places["matrix"]}
            raise AmbiguousFileError(
                f"{layout.at(line)}: {cause}. A matrix has one row for each vertex.",
                [Reading(columns=anyway)],
            )
        seen.add(label)


def _entries(
    records: Records, rows: list[str], titles: list[str], by_edge: bool, notes: list[str]
) -> Entries:
    plan, block, lines = records.plan, records.block, records.body.lines
    is_unknown = np.array([cell in UNKNOWN for cell in block.cells], dtype=bool)
    is_entry = ~np.array([is_off(cell) for cell in block.cells], dtype=bool) & ~is_unknown
    if is_unknown.any():
        unknown = is_unknown[block.codes]
        first = block.cells[int(is_unknown.argmax())]
        notes.append(
            f"{plan.layout.at(lines[unknown.any(axis=1).argmax()])}: {quote(first)} was read as "
            f'"not a member" ({counted(int(unknown.sum()), "such cell")}).'
        )
    filled = is_entry[block.codes]
    cells = [
        cell if used else "" for cell, used in zip(block.cells, is_entry.tolist(), strict=True)
    ]
    zeros = np.array([cell[:1] == "0" and unweighted(cell) == "0" for cell in cells], dtype=bool)
    if zeros.any():
        filled &= ~zeros[block.codes]
    check_counts(plan.layout.table.name, vertex=len(rows), pin=int(np.count_nonzero(filled)))
    row, column = np.nonzero(filled)
    codes = block.codes[filled]
    if plan.weights:
        is_tick = _ticks(cells, codes, column, titles, plan.is_chosen)
    else:
        cells, is_tick = list(map(unweighted, cells)), np.zeros(len(codes), dtype=bool)
    is_weight = (np.bincount(codes[~is_tick], minlength=len(cells)) > 0) | zeros
    cells = [cell if used else "" for cell, used in zip(cells, is_weight.tolist(), strict=True)]

    def what(code: int) -> str:
        pin = int(((codes == code) & ~is_tick).argmax())
        ends = quote(rows[row[pin]]), quote(titles[column[pin]])
        vertex, edge = ends[::-1] if by_edge else ends
        return f"{plan.layout.at(lines[row[pin]])}: the weight of {vertex} in {edge}"

    values, warnings = parse_weights(cells, what, plan.layout.table.delimiter)
    notes += warnings
    return row, column, np.where(is_tick, 1, values[codes])


def _ticks(
    cells: list[str], codes: IntArray, column: IntArray, titles: list[str], is_chosen: bool
) -> BoolArray:
    """Which entries are a word such as TRUE, or the one label that their column has."""
    is_word = np.array([bool(cell) and not is_number(cell) for cell in cells], dtype=bool)
    is_tick: BoolArray = np.array([cell.lower() in YES for cell in cells], dtype=bool)[codes]
    if not is_word.any():
        return is_tick
    label = np.zeros(len(titles), dtype=np.int64)
    label[column] = codes
    is_alike = np.bincount(column, codes != label[column], len(titles)) == 0
    has_label = is_alike & is_word[label]
    if not is_chosen:  # A word that stands once may be a slip, unless the header has it too.
        is_titled = [cells[code] in title for code, title in zip(label, titles, strict=True)]
        has_label &= (np.bincount(column, minlength=len(titles)) > 1) | is_titled
    return np.asarray(is_tick | has_label[column])


def _sums_the_others(is_last: BoolArray, across: IntArray, gamma: FloatArray) -> bool:
    size = int(across.max(initial=0)) + 1
    last, others = (np.bincount(across[part], gamma[part], size) for part in (is_last, ~is_last))
    return bool(np.allclose(last, others, rtol=1e-3, atol=0))


def _named_columns(place: str, titles: list[str], is_used: BoolArray) -> list[int]:
    uses = Counter(titles)
    for title, used in zip(titles, is_used.tolist(), strict=True):
        if uses[title] > 1 if title else used:
            cause = f"two columns are called {quote(title)}" if title else "a column has no name"
            raise InputError(f"{place}: {cause}. Give each hyperedge a name of its own.")
    return [i for i, title in enumerate(titles) if title]
