"""The methods: each chooses the gadgets for a group of hyperedges."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from hgviz.model.arrays import IntArray
from hgviz.model.errors import MAX_ARCS, MAX_SUBSET_SUMS, InputError, LimitError, positive, quote
from hgviz.model.families import FAMILIES
from hgviz.model.groups import Group
from hgviz.model.hypergraph import Hypergraph, Pins
from hgviz.reduction import greedy
from hgviz.reduction.gadgets import Batch
from hgviz.reduction.piecewise import Lines, Points, chords
from hgviz.reduction.recognise import recognised
from hgviz.reduction.sums import batches_of_sums

FEW_SUMS = 2**12  # Up to here `auto` lists a hyperedge's subset sums.
_TRIAL_SIZE = 8  # hyperedges on which the continuous rule is tried before it runs on all
_TRIAL_ABOVE = 64  # With no more hyperedges than this, a trial would save little.
_ROWS_AT_ONCE = 4096  # keeps the tables small, and lets the limit on arcs stop the work early
_WAY_OUT = (
    'Use the method "auto". With a larger eps it needs fewer gadgets, and at eps = 0 it finds the '
    "exact minimum cut without building all the gadgets."
)

Choices = Iterator[tuple[str, Batch]]  # gadgets, each batch with the method that chose it


def classic(hg: Hypergraph, group: Group, eps: float) -> Choices:
    """Table 1: the one gadget that is known for g."""
    totals, g = hg.pins.totals[group.edges], group.g.of(group.edges)
    gadget = g.classic(totals) if g.family else recognised(g, totals, hg.pins.smallest[group.edges])
    if gadget is None:
        names = ", ".join(dict.fromkeys(family.name for family in FAMILIES if family.classic))
        raise InputError(
            f"g = {group.g.spec} has no classic gadget. Only {names} and formulas "
            'equal to them have one. Use method "auto".'
        )
    a, b = (np.broadcast_to(np.asarray(p, dtype=np.float64), totals.shape) for p in gadget[1:])
    yield "classic", Batch.scaled(hg.pins, gadget[0], group.edges, a, b)


def exact(hg: Hypergraph, group: Group, eps: float) -> Choices:
    """Theorem 3.4: a bend at every subset sum."""
    for points in _all_sums(hg, group):
        yield "exact", from_lines(hg.pins, points.group, chords(points)[0])


def discrete(hg: Hypergraph, group: Group, eps: float) -> Choices:
    """Section 3.4: the greedy rule at the subset sums."""
    for points in _all_sums(hg, group):
        yield "discrete", from_lines(hg.pins, points.group, greedy.discrete(points, eps))


def continuous(hg: Hypergraph, group: Group, eps: float) -> Choices:
    """Section 3.4: the greedy rule wherever a subset sum could lie."""
    pins = hg.pins.take(group.edges)

    def envelopes(rows: IntArray) -> Batch:
        some = group.only(group.edges[rows])
        steps = greedy.continuous(some, pins.totals[rows], pins.smallest[rows], eps)
        return from_lines(hg.pins, some, Lines.joined(list(steps)))

    rows = np.arange(len(group.edges))
    if (
        len(rows) > _TRIAL_ABOVE
    ):  # A trial on a few tells early when all of them would be far too many.
        trial = rows[:: len(rows) // _TRIAL_SIZE]
        fewest = np.bincount(envelopes(trial).edge, minlength=len(hg.pins.kappa))
        check_arcs(2 * len(pins.gamma) * int(fewest[group.edges[trial]].min()))
    for part in np.array_split(rows, len(rows) // _ROWS_AT_ONCE + 1):
        yield "continuous", envelopes(part)


def auto(hg: Hypergraph, group: Group, eps: float) -> Choices:
    """The cheapest of the others that keeps the promise."""
    if (kind := group.g.classic_kind) and (eps == 0 or kind != "clique"):
        yield from classic(hg, group, eps)
    elif eps < greedy.SMALLEST_EPS:
        yield from discrete(hg, group, eps)
    else:
        many = []
        for edges, row, sums in batches_of_sums(hg.pins, group.edges, FEW_SUMS):
            if sums is None:
                many.append(edges)
                continue
            points = Points.at_sums(group.only(edges), row, sums, hg.pins.totals[edges])
            yield "discrete", from_lines(hg.pins, points.group, greedy.discrete(points, eps))
        if many:
            yield from continuous(hg, group.only(np.concatenate(many)), eps)


@dataclass(frozen=True)
class Method:
    choose: Callable[[Hypergraph, Group, float], Choices]
    about: str
    sparsifies: bool = True


METHODS = {
    "auto": Method(
        auto,
        "picks one of the methods below. It takes classic if g has such a gadget (for clique, only "
        "at ε = 0). Otherwise it takes discrete, or, if ε > 0, continuous for a hyperedge with "
        "very many different splits.",
    ),
    "classic": Method(
        classic,
        "one well-known gadget for each hyperedge, which only some g have, such as star and "
        "clique. It is exact, so ε is ignored.",
        False,
    ),
    "exact": Method(
        exact,
        "matches g at every subset sum, that is, every weight x that one side of a split can have "
        "(Zhu and Segarra's Theorem 3.4). It can take a gadget for each sum, and ε is ignored.",
        False,
    ),
    "discrete": Method(
        discrete, "the fewest gadgets whose cost is between g and (1+ε)·g at every subset sum."
    ),
    "continuous": Method(
        continuous,
        "keeps the cost between g and (1+ε)·g over the whole range where subset sums can lie, "
        "without listing them. It needs ε > 0.",
    ),
}


def from_lines(pins: Pins, group: Group, lines: Lines) -> Batch:
    """Equations (14) and (22): a gadget for each bend. The rows are the group's hyperedges."""
    row, fall, rise = lines.bends()
    if group.symmetric:
        return Batch.scaled(pins, "symmetric", group.edges[row], fall, rise / fall)
    return Batch.scaled(pins, "asymmetric", group.edges[row], fall, rise)


def _all_sums(hg: Hypergraph, group: Group) -> Iterator[Points]:
    for edges, row, sums in batches_of_sums(hg.pins, group.edges, MAX_SUBSET_SUMS):
        if sums is None:
            raise LimitError(
                f"Hyperedge {quote(hg.edges[edges[0]])} has more than {MAX_SUBSET_SUMS:,} subset "
                f"sums. {_WAY_OUT}"
            )
        yield Points.at_sums(group.only(edges), row, sums, hg.pins.totals[edges])


def checked_options(eps: object, method: object) -> tuple[float, Method]:
    if not isinstance(method, str) or method not in METHODS:
        raise InputError(f"There is no method {quote(method)}. Use one of {', '.join(METHODS)}.")
    return positive(eps, "eps", or_zero=True), METHODS[method]


def check_arcs(count: int) -> None:
    if count > MAX_ARCS:
        raise LimitError(
            f"The reduction needs more than {MAX_ARCS:,} arcs, which is the limit. {_WAY_OUT}"
        )
