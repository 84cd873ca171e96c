"""A table with a pin in each row."""

from dataclasses import replace

import numpy as np

from hgviz.formats.reading import check_counts, gather
from hgviz.formats.tables import words
from hgviz.formats.tables.body import Body, read_body
from hgviz.formats.tables.building import Built, Plan, kappas
from hgviz.formats.tables.coded import Coded
from hgviz.formats.tables.rows import grid_of
from hgviz.formats.tables.values import ListText
from hgviz.formats.weights import parse_weights, unweighted
from hgviz.model.arrays import BoolArray, FloatArray
from hgviz.model.errors import InputError, counted, quote

_ROUNDED = 1e-3  # A sheet may show a total with fewer digits than it has.


def build(plan: Plan) -> Built:
    layout, places = plan.layout, {role: at[0] for role, at in plan.places.items()}
    name, notes = layout.table.name, list[str]()
    weighed: list[str] = [role for role in ("gamma", "kappa") if role in places]
    ids = [[places["edge"]], [places["vertex"]]]
    body = read_body(layout, ids, plan.raw, [places[role] for role in weighed])
    check_counts(name, pin=len(body.lines))
    lines, (edge, vertex) = body.lines, body.blocks[:2]
    if grid_of(layout.table):
        _check_no_lists(plan, body)
    weights = _weights(plan, body, weighed, notes)
    blank = np.broadcast_to(np.nan, len(lines))
    gamma, kappa = weights.get("gamma", blank), weights.get("kappa", blank)
    if len(lines) > 1 and _is_total(edge[-1], vertex[-1], gamma):
        notes.append(f"{layout.at(lines[-1])}: the row holds totals, and was left out.")
        edge, vertex = edge.without_last_row(), vertex.without_last_row()
        lines, gamma, kappa = lines[:-1], gamma[:-1], kappa[:-1]
    if not plan.weights:
        gamma = np.sign(gamma)
    (edge, no_edge), (vertex, no_vertex) = edge.without_blank(), vertex.without_blank()

    def warn(rows: BoolArray, text: str) -> None:
        if rows.any():
            count = counted(int(rows.sum()), "such row")
            notes.append(f"{layout.at(lines[rows.argmax()])}: {text} ({count}).")

    orphans = {
        "hyperedge": no_edge & ((gamma > 0) | (kappa > 0)),
        "vertex": no_vertex & (gamma > 0),
    }
    for noun, rows in orphans.items():
        if rows.any():
            raise InputError(
                f"{layout.at(lines[rows.argmax()])}: the row has a weight but no {noun}. "
                f"Name the {noun} in every row, or remove the row."
            )
    is_pin, no_gamma = ~(no_edge | no_vertex), np.isnan(gamma)
    warn(no_edge & no_vertex, "a row with neither hyperedge nor vertex was skipped")
    warn(no_edge & ~no_vertex & no_gamma, "the hyperedge is blank, so the vertex joins none")
    warn(no_vertex & ~no_edge & no_gamma, "the vertex is blank, so the hyperedge gains no member")
    if "gamma" in places:
        warn(is_pin & no_gamma, "the weight is blank, and was read as 1")
    for role, column, missing in (("edge", edge, no_edge), ("vertex", vertex, no_vertex)):
        if places[role] == 0 and "#" in "".join(column.cells):
            marked = np.array([cell[:1] == "#" for cell in column.cells] + [False])
            warn(marked[column.flat] & ~missing, "a row that starts with # was read as data")
    gamma = np.where(no_gamma, 1, gamma) if no_gamma.any() else gamma
    at = slice(None) if is_pin.all() else is_pin
    hg, repeats = gather(
        name,
        (vertex.cells, edge.cells),
        (edge.flat[at], vertex.flat[at], gamma[at]),
        _kappa_by_edge(plan, replace(body, lines=lines), edge, kappa),
        lambda i: f"{layout.unit} {lines[at][i]}",
    )
    # Without weights a repeat is ordinary, such as a customer who buys the same thing twice.
    if not plan.is_chosen or ("gamma" in places and plan.weights):
        notes += repeats
    used = {role: layout.titles[at] for role, at in places.items()}
    is_weighted = "gamma" in used and plan.weights
    how = f"weights from the column {used['gamma']}" if is_weighted else "every weight 1"
    how += f", kappa from the column {used['kappa']}" if "kappa" in used else ""
    if not (words.is_standard_name(used["edge"]) and words.is_standard_name(used["vertex"])):
        how += f", hyperedges from {used['edge']}, vertices from {used['vertex']}"
    return Built(hg, f"a table of pins, {how}", notes, body.left_out)


def _check_no_lists(plan: Plan, body: Body) -> None:
    for block in body.blocks[:2]:
        if ListText in set(map(type, block.cells)):
            code = next(i for i, cell in enumerate(block.cells) if isinstance(cell, ListText))
            raise InputError(
                f"{plan.layout.at(body.lines[block.first_row(code)])}: a list stands where one "
                'name should. Give a column of lists the role "members".'
            )


def _is_total(edge: str, vertex: str, gamma: FloatArray) -> bool:
    """Whether the last row sums up the others: two of its label, a blank and its weight say so."""
    is_labelled = any(words.key(cell) in words.TOTALS for cell in (edge, vertex))
    has_blank = not (edge and vertex)
    if not (gamma[-1] > 0 and (is_labelled or has_blank)):
        return False
    with np.errstate(over="ignore"):
        is_sum = len(gamma) > 2 and bool(np.isclose(np.nansum(gamma[:-1]), gamma[-1], _ROUNDED, 0))
    return is_labelled + has_blank + is_sum >= 2


def _weights(plan: Plan, body: Body, roles: list[str], notes: list[str]) -> dict[str, FloatArray]:
    """Each row's γ and κ, NaN where it is blank. Both columns share one decimal mark."""
    if body.numbers or not roles:
        return dict(zip(roles, body.numbers, strict=True))
    edge, vertex, *rest = body.blocks
    columns = dict(zip(roles, rest, strict=True))
    gammas, others = (columns[role].cells if role in roles else [] for role in ("gamma", "kappa"))
    starts = {"gamma": 0, "kappa": len(gammas)}

    def what(i: int) -> str:
        role = "gamma" if i < len(gammas) else "kappa"
        row = columns[role].first_row(i - starts[role])
        weight = f"weight of {quote(vertex[row])} in" if role == "gamma" else "kappa of"
        return f"{plan.layout.at(body.lines[row])}: the {weight} {quote(edge[row])}"

    gammas = gammas if plan.weights else list(map(unweighted, gammas))
    values, warnings = parse_weights(gammas + others, what, plan.layout.table.delimiter)
    notes += warnings
    kappas(values[len(gammas) :], lambda i: what(len(gammas) + i))
    return {role: values[starts[role] :][columns[role].flat] for role in roles}


def _kappa_by_edge(plan: Plan, body: Body, edge: Coded, kappa: FloatArray) -> FloatArray:
    rows, codes = np.flatnonzero(kappa > 0), edge.flat
    edges, firsts = np.unique(codes[rows], return_index=True)
    result = np.ones(len(edge.cells))
    result[edges] = kappa[rows[firsts]]
    if (differs := kappa[rows] != result[codes[rows]]).any():
        row = int(rows[differs.argmax()])
        raise InputError(
            f"{plan.layout.at(body.lines[row])}: the kappa of {quote(edge[row])} is "
            f"{kappa[row]:.15g}, but {result[codes[row]]:.15g} on an earlier {plan.layout.unit}. "
            'A hyperedge has one kappa. Weights of single members belong in the column "gamma".'
        )
    return result
