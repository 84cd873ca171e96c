"""Is a gadget's rule right for every hyperedge? It is tried on many, the simplest first."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import asdict, dataclass, replace
from functools import cache
from itertools import combinations_with_replacement
from typing import TYPE_CHECKING, Any

import numpy as np

from hgviz.model.arrays import FloatArray
from hgviz.model.errors import InputError, counted, positive, quote
from hgviz.model.groups import Group
from hgviz.model.splitting import OneG, splitting
from hgviz.reduction.check import Report, graph_arcs, numbered, profile
from hgviz.reduction.rules import CapacityError, Gadget, Rule

if TYPE_CHECKING:
    import networkx as nx

MOST_MEMBERS = 8
MEMBERS = tuple(f"v{i}" for i in range(1, MOST_MEMBERS + 1))
_HEAVY = 10, 100, 1000, 10**6
_SCALES = 0.1, 0.01, 0.001
_SIMPLEST = 24  # sets of small whole weights for each size. More would find little that is new.
_DRAWN = 6  # sets of random weights for each size

AnyRule = str | Callable[[dict[str, float]], "nx.Graph[Any]"]
Builder = Callable[[FloatArray], Gadget]


@dataclass(frozen=True)
class RuleReport(Report):
    """The outcome of `check_rule`.

    It is true if the rule passed, and printing it gives the verdict in words. It has the fields
    of `Report`, and these too.

    Attributes
    ----------
    gamma : dict or None
        The weights of the hyperedge on which the rule fails, or None if it passed.
    hyperedges : int
        How many hyperedges were tried.
    fault : str
        If the rule has no valid gadget for that hyperedge, the reason. Otherwise it is empty.

    Examples
    --------
    >>> import hgviz
    >>> report = hgviz.check_rule("v - hub γ", "capped(b=50)")
    >>> bool(report), report.gamma
    (False, {'v1': 51, 'v2': 51})
    """

    gamma: Mapping[str, float] | None = None
    hyperedges: int = 0
    fault: str = ""

    def __str__(self) -> str:
        if self.gamma is None:
            close = "matches g" if not self.eps else f"stays within {100 * self.eps:.4g} % of g"
            return (
                f"The rule {close} on all {self.subsets:,} subsets of the "
                f"{counted(self.hyperedges, 'hyperedge')} tried. They have 2 to {MOST_MEMBERS} "
                "members, with equal, uneven, tiny and huge weights. Others were not tried."
            )
        weights = ", ".join(f"{name} = {w:.10g}" for name, w in self.gamma.items())
        start = f"The rule fails on the hyperedge with the weights {weights}."
        wrong = f"For the subset {self._subset_words()} its gadget costs {self._costs()}"
        return f"{start} {self.fault or wrong}"


def check_rule(rule: AnyRule, g: OneG, eps: float = 0.0) -> RuleReport:
    """Check a rule for gadgets against g, on many hyperedges of up to 8 members.

    Small hyperedges and whole weights come first, so a failure is easy to follow by hand. Each
    hyperedge is checked on all its subsets. A pass is good evidence, but no proof.

    Parameters
    ----------
    rule : str or callable
        A line for each kind of arc: ``from > to capacity``, or ``from - to capacity`` for an arc
        each way. ``u`` and ``v`` stand for each member in turn, and other names are auxiliary
        vertices. A capacity is a formula in the member's weight γ (or ``gamma``), the total weight
        T and the number of members n. Instead of text, give a function that takes a dict from
        members to weights, and returns the gadget as a NetworkX graph.
    g : str or callable
        The splitting function: a name such as "star" or "entropy", a formula in x, y and T, or a
        function ``g(x, T)``. `min_cut` lists the names.
    eps : float, default=0
        The gadgets may cost up to 1 + eps times g.

    Returns
    -------
    RuleReport
        True if the rule passed. Otherwise its `gamma` and `subset` are a counterexample.

    Notes
    -----
    The rules of the paper's own gadgets are in its Section 2.3 and Theorem 3.3.

    Examples
    --------
    >>> import hgviz
    >>> bool(hgviz.check_rule("v - hub γ", "star"))
    True
    >>> report = hgviz.check_rule("v - hub 1", "all_or_nothing")
    >>> report.gamma, report.cost, report.wanted
    ({'v1': 1, 'v2': 1, 'v3': 1, 'v4': 1}, 2.0, 1.0)
    """
    check = _Check(
        builder(rule), Group(splitting(g), False, np.arange(1)), positive(eps, "eps", or_zero=True)
    )
    passed: list[RuleReport] = []
    for gamma in trial_weights():
        if (report := check.on(gamma)) is None:
            continue
        if not report:
            return replace(check.simplest(report), hyperedges=len(passed) + 1)
        passed.append(report)
    if not passed:
        raise check.refusals[0]
    worst = max(passed, key=lambda report: report.highest)
    return replace(
        worst,
        gamma=None,
        hyperedges=len(passed),
        subsets=sum(report.subsets for report in passed),
        lowest=min(report.lowest for report in passed),
    )


def builder(rule: AnyRule) -> Builder:
    """From weights to the gadget. It raises CapacityError where the rule has none."""
    if isinstance(rule, str):
        if not (parsed := Rule.parse(rule, MEMBERS)).lines:
            raise InputError(
                "The rule is empty. Write a line for each kind of arc, such as v - hub γ."
            )
        return lambda gamma: parsed.gadget(MEMBERS[: len(gamma)], gamma)
    if not callable(rule):
        raise InputError(
            f"rule is {quote(rule)}. Give its text, or a function from weights to a graph."
        )

    def build(gamma: FloatArray) -> Gadget:
        weights = dict(zip(MEMBERS, gamma.tolist(), strict=False))
        try:
            graph = rule(dict(weights))
        except (ArithmeticError, ValueError) as error:
            raise CapacityError(f"The function raised {error!r}.") from error
        named = graph_arcs(graph)
        try:
            return Gadget(*numbered(list(weights), named))
        except InputError as error:
            raise CapacityError(str(error)) from None

    return build


@cache
def _weights_for(n: int) -> list[FloatArray]:
    """Whole weights first, from the smallest total up."""
    small = sorted(combinations_with_replacement((1, 2, 3, 5), n), key=sum)[:_SIMPLEST]
    ones, rising = np.ones(n), np.arange(1.0, n + 1)
    whole = [*small, rising, rising[::-1], 2 ** (rising - 1), np.round(np.geomspace(1, 10**6, n))]
    for heavy in _HEAVY:
        whole += [np.r_[ones[1:], heavy], np.r_[heavy, ones[1:]], np.r_[1, heavy * ones[1:]]]
        whole += [heavy * ones, heavy * rising]
    random = np.random.default_rng(n)
    drawn = [np.round(random.uniform(0.5, 5, n), 2) for _ in range(_DRAWN)]
    scaled = [np.round(scale * base, 6) for scale in _SCALES for base in (ones, rising, drawn[0])]
    every = [
        *sorted(whole, key=sum),
        ones / 2,
        *drawn,
        *scaled,
        np.geomspace(1e-3, 1e3, n).round(6),
    ]
    return [np.array(gamma) for gamma in dict.fromkeys(tuple(map(float, x)) for x in every)]


def trial_weights(most_members: int = MOST_MEMBERS) -> Iterator[FloatArray]:
    for n in range(2, most_members + 1):
        yield from _weights_for(n)


class _Check:
    def __init__(self, build: Builder, group: Group, eps: float) -> None:
        self._build, self._group, self._eps = build, group, eps
        self.refusals: list[InputError] = []

    def on(self, gamma: FloatArray) -> RuleReport | None:
        """None where g itself has no valid value, as a formula written for one total may not."""
        weights = {
            v: int(w) if w.is_integer() else w
            for v, w in zip(MEMBERS, gamma.tolist(), strict=False)
        }
        try:
            self._group.cost(gamma, gamma.sum() - gamma)
        except InputError as refusal:
            self.refusals.append(refusal)
            return None
        try:
            arcs, names = self._build(gamma)
        except CapacityError as error:
            return RuleReport(False, self._eps, 0, False, gamma=weights, fault=str(error))
        found = profile(arcs, len(names), gamma, 1, self._group, self._eps).report(list(weights))
        return RuleReport(**asdict(found), gamma=weights)

    def simplest(self, failure: RuleReport) -> RuleReport:
        """Lowers each whole weight, by bisection, for as long as the rule still fails."""
        assert failure.gamma
        gamma, lowered = np.array(list(failure.gamma.values()), dtype=float), True
        while lowered and (gamma == gamma.round()).all():
            lowered = False
            for i in range(len(gamma)):
                passing = 0
                while gamma[i] - passing > 1:
                    trial = gamma.copy()
                    trial[i] = (passing + gamma[i]) // 2
                    if (report := self.on(trial)) is None or report:
                        passing = trial[i]
                    else:
                        gamma, failure, lowered = trial, report, True
        return failure
