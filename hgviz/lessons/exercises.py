"""Exercises. Each is marked from its scene, and none has a stored answer."""

import math
from dataclasses import dataclass
from itertools import combinations, compress
from typing import NamedTuple

import numpy as np

from hgviz.cuts.flow import FREE, SOURCE
from hgviz.formats.typed import typed_number
from hgviz.lessons.facts import FACTS, Number
from hgviz.model.arrays import BoolArray, FloatArray
from hgviz.model.errors import InputError, counted, positive, quote
from hgviz.model.groups import edge_costs
from hgviz.model.hypergraph import vertex_mask
from hgviz.model.labels import labels
from hgviz.reduction.rule_check import check_rule
from hgviz.views.formatting import listed, short, told_apart
from hgviz.views.own_gadget import ON_SHOW, OwnGadget, classic_rule, is_general, starting_texts
from hgviz.views.selected import SelectedEdge
from hgviz.views.sentences import comparison
from hgviz.views.solved import SolvedScene, excess_over

KINDS = ("cut", "number", "bends", "gadget", "counterexample")
_MOST_SUMS = 14  # Marking may try every subset of them.
_NEAR_ENOUGH = 0.01  # the share by which a prediction may miss a number that is not whole
_ROUNDING = 1e-9  # A number this close to a whole one, relatively, is whole on paper.
_MAX_SLACK = 0.25  # However large a whole number is, its neighbours are wrong.


@dataclass(frozen=True)
class Exercise:
    kind: str
    fact: str = ""  # for "number": the one to predict
    arcs: str = ""  # for "counterexample": the wrong gadget
    offered: tuple[str, ...] = ()  # for "gadget": answers to choose among, where none can be typed


class Verdict(NamedTuple):
    right: bool
    reason: str
    answer: str  # to show on request, after a try

    @property
    def words(self) -> str:
        return f"{'Right.' if self.right else 'Not yet.'} {self.reason}"


def free_vertices(solved: SolvedScene) -> list[int]:
    if solved.terminals is None:
        raise solved.problem or InputError("This exercise needs a source and a sink.")
    return np.flatnonzero(solved.terminals == FREE).tolist()


def with_the_sources(solved: SolvedScene, chosen: list[int]) -> BoolArray:
    on_source = vertex_mask(solved.scene.hypergraph, solved.scene.sources, "sources")
    on_source[chosen] = True
    return on_source


def mark_cut(solved: SolvedScene, on_source: BoolArray) -> Verdict:
    hg = solved.scene.hypergraph
    if not solved.cut or solved.sparsified:
        raise solved.problem or InputError("This exercise needs a source, a sink, and ε = 0.")
    costs, best = edge_costs(hg.pins, solved.groups, on_source), solved.cut
    side = listed(compress(labels(hg.vertices).values(), best.side == SOURCE))
    right = not excess_over(best.value, costs.sum())
    own, least = told_apart(best.value if right else costs.sum(), best.value)
    answer = f"The source side is {side}, and the cut costs {least}."
    if right:
        return Verdict(True, f"Your cut costs {own}, and none costs less.", answer)
    e = int(np.argmax(costs - best.costs))
    hint = f"It pays {short(costs[e])} for {quote(hg.edges[e])}, where a cheaper cut pays less."
    return Verdict(False, f"Your cut costs {own}. {hint}", answer)


def _target(solved: SolvedScene, fact: str) -> tuple[float, float, str]:
    """The number to predict, how far off a right prediction may be, and the number as shown."""
    number = FACTS[fact](solved)
    if not isinstance(number, Number) or not math.isfinite(number.value):
        raise InputError(f"The fact {fact} is {number}, which nobody can type as a number.")
    whole = round(number.value)
    if math.isclose(number.value, whole, rel_tol=_ROUNDING):
        shown = number.shown if whole < 1000 else f"{whole:,}"
        return whole, min(_ROUNDING * whole, _MAX_SLACK), shown
    return number.value, _NEAR_ENOUGH * number.value, number.shown


def accepted(solved: SolvedScene, fact: str) -> tuple[float, float]:
    """The least and the greatest prediction that are right."""
    wanted, slack, _ = _target(solved, fact)
    return wanted - slack, wanted + slack


def typed_prediction(text: str) -> float:
    """A number as the lessons print it, which may be 1,500 or 14.3 %. The fact is in per cent."""
    guess = typed_number(text.replace("%", ""), "Your answer", thousands=True)
    return positive(guess, "Your answer", or_zero=True)


def mark_number(solved: SolvedScene, fact: str, guess: float) -> Verdict:
    wanted, slack, shown = _target(solved, fact)
    least, most = wanted - slack, wanted + slack
    if least <= guess <= most:
        return Verdict(True, f"It is {shown}.", f"It is {shown}.")
    one, reason = solved.selected, f"That is too {'high' if guess > most else 'low'}."
    if "gadgets" in fact:
        half = f" up to T/2 = {short(one.total / 2)}" if one.group.symmetric else ""
        reason += f" List the different subset sums{half}. Each bend among them is one gadget."
    elif solved.partition:
        if solved.scene.balanced:
            reason += " Divide each side's cut by its volume, and add these up."
    elif one.is_cut and (subset := one.on_source) is not None:
        x, y = (short(one.gamma[side].sum()) for side in (subset, ~subset))
        reason += f" The cheapest cut splits {quote(one.edge)} into x = {x} and y = {y}."
    return Verdict(False, reason, f"It is {shown}.")


def lighter_sums(one: SelectedEdge) -> FloatArray:
    if one.sums is None or not one.group.symmetric or len(one.sums) > 2 * _MOST_SUMS:
        raise InputError(
            f"This exercise needs a symmetric g, and at most {_MOST_SUMS} lighter sums."
        )
    return one.sums[one.sums <= one.total / 2 * (1 + _ROUNDING)]


def envelope_through(one: SelectedEdge, eps: float, bends: FloatArray, x: FloatArray) -> FloatArray:
    """From the origin to the top of the band at each bend, level after the last, and mirrored."""
    corners = np.append(0, bends), np.append(0, (1 + eps) * one.wanted(bends))
    return np.asarray(np.interp(np.minimum(x, one.total - x), *corners))


def mark_bends(solved: SolvedScene, bends: FloatArray) -> Verdict:
    one, eps = solved.selected, solved.scene.eps
    sums = lighter_sums(one)

    def under(bends: FloatArray) -> FloatArray:
        return sums[envelope_through(one, eps, bends, sums) < one.wanted(sums) * (1 - _ROUNDING)]

    every = (np.array(some) for n in range(len(sums) + 1) for some in combinations(sums, n))
    fewest = next(some for some in every if not len(under(some)))
    answer = f"Bends at {listed(map(short, fewest))} will do."
    if len(too_low := under(bends)):
        x = too_low[:1]
        cost, wanted = told_apart(envelope_through(one, eps, bends, x)[0], one.wanted(x)[0])
        return Verdict(
            False, f"At x = {short(x[0])} your line is {cost}, under g = {wanted}.", answer
        )
    enough = len(bends) == len(fewest)
    more = "No fewer bends at subset sums do." if enough else f"But {len(fewest)} will do."
    return Verdict(
        enough, f"With {counted(len(bends), 'bend')}, every dot is in the band. {more}", answer
    )


def mark_gadget(solved: SolvedScene, text: str) -> Verdict:
    """It must be right for this hyperedge. A rule is also told how it does on others."""
    one, scene = solved.selected, solved.scene
    report = OwnGadget.typed(one, text).profile(scene.eps).report(one.members)
    reason, answer = (
        str(report),
        classic_rule(one.group.g, one.names) or starting_texts(one).get(ON_SHOW, ""),
    )
    if report and is_general(text, one) and text.strip():
        reason += f" {check_rule(text, scene.g_of(one.edge), scene.eps)}"
    return Verdict(report.ok, reason, f"One that works: {'; '.join(answer.splitlines())}")


def mark_counterexample(solved: SolvedScene, text: str, subset: BoolArray) -> Verdict:
    one, eps = solved.selected, solved.scene.eps
    own = OwnGadget.typed(one, text)
    profile = own.profile(eps)
    if not (profile.subsets == subset).all(axis=1).any():
        raise InputError("This exercise needs a hyperedge of at most 16 members.")
    there = own.profile(eps, subset)
    reason = f"There the gadget costs {comparison(there, one.symbol)}"
    return Verdict(bool(there.broken[0]), reason, str(profile.report(one.members)))
