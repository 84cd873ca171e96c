"""The numbers in a lesson's text, computed from its scene."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from hgviz.cuts.flow import FREE, SOURCE
from hgviz.model.errors import InputError, as_number
from hgviz.reduction.size import logarithmic_bound
from hgviz.views.formatting import large_count, percent, short
from hgviz.views.improvement import improvement
from hgviz.views.replay import Replay
from hgviz.views.sentences import side_lists
from hgviz.views.solved import SolvedScene, excess_over


def _side(solved: SolvedScene, side: int) -> str:
    _required(solved.sides)
    return list(side_lists(solved).values())[side] or "nobody"


@dataclass(frozen=True)
class Number:
    """A fact's exact value, and how the text shows it."""

    value: float
    shown: str

    def __str__(self) -> str:
        return self.shown


def _real(value: float, digits: int = 4) -> Number:
    return Number(float(value), short(value, digits))


def _count(n: int) -> Number:
    return Number(as_number(n), large_count(n))


def _excess(solved: SolvedScene) -> Number:
    share = excess_over(_required(solved.optimum), _required(solved.cut).value)
    return Number(100 * share, percent(share))


def _normalized(solved: SolvedScene) -> Number:
    return _real(_required(solved.partition).normalized_cut)


def _required(value: Any) -> Any:
    if value is None:
        raise InputError("A number in this step's text needs a valid g, a source and a sink.")
    return value


def _last_gap(solved: SolvedScene) -> tuple[Replay, tuple[float, float]]:
    """What the continuous rule would leave uncovered with one line fewer."""
    replay = Replay.of(solved.selected, "continuous", solved.scene.eps)
    return replay, _required(replay.uncovered(replay.steps - 2) if replay.steps > 2 else None)


def _gap_ratio(solved: SolvedScene) -> Number:
    replay = _last_gap(solved)[0]
    return _real(replay.worst_ratio(replay.steps - 2), 5)


def _bound(solved: SolvedScene) -> Number:
    one, eps = solved.selected, _required(solved.scene.eps or None)
    return _count(logarithmic_bound(one.gamma, eps, one.group.symmetric))


def _slope(solved: SolvedScene, line: int) -> Number:
    if not (envelope := solved.selected.envelope) or len(envelope.lines) <= line:
        raise InputError("A slope in this step's text needs an envelope with a bend.")
    return _real(envelope.lines[line][0])


FACTS: dict[str, Callable[[SolvedScene], Number | str]] = {
    "eps": lambda s: Number(s.scene.eps, f"{s.scene.eps:g}"),
    "cut": lambda s: _real(_required(s.sides).costs.sum()),
    "normalized_cut": _normalized,
    "guess": lambda s: _normalized(improvement(s, improved=False)),
    "improved": lambda s: _normalized(improvement(s, improved=True)),
    "optimum": lambda s: _real(_required(s.optimum)),
    "excess": _excess,
    "flow": lambda s: _real(s.graph().value),
    "source_side": lambda s: _side(s, SOURCE),
    "tied": lambda s: _side(s, FREE),
    "all_gadgets": lambda s: _count(_required(s.reduction).gadget_count),
    "all_arcs": lambda s: _count(len(s.graph().arcs.tail)),
    "members": lambda s: _count(len(s.selected.members)),
    "subsets": lambda s: _count(2 ** len(s.selected.members)),
    "total": lambda s: _real(s.selected.total),
    "x": lambda s: _real(s.selected.gamma[_required(s.selected.on_source)].sum()),
    "y": lambda s: _real(s.selected.gamma[~_required(s.selected.on_source)].sum()),
    "cost": lambda s: _real(s.selected.wanted_for(_required(s.selected.on_source))),
    "gadgets": lambda s: _count(s.selected.count),
    "lines": lambda s: _count(s.selected.count + 1),
    "arcs": lambda s: _count(len(s.selected.arcs()[0].tail)),
    "exact_gadgets": lambda s: _count(s.selected.by("exact", 0).count),
    "asymmetric_gadgets": lambda s: _count(s.selected.of_kind(symmetric=False).count),
    "asymmetric_arcs": lambda s: _count(len(s.selected.of_kind(symmetric=False).arcs()[0].tail)),
    "first_slope": lambda s: _slope(s, 0),
    "second_slope": lambda s: _slope(s, 1),
    "bound": _bound,
    "gap_start": lambda s: _real(_last_gap(s)[1][0]),
    "gap_end": lambda s: _real(_last_gap(s)[1][1]),
    "gap_ratio": _gap_ratio,
}
FACT = re.compile(r"\{\{(\w+)\}\}")


def filled(text: str, solved: SolvedScene, show: Callable[[str], str] = str) -> str:
    """The text with each {{fact}} worked out."""
    return FACT.sub(lambda found: show(str(FACTS[found[1]](solved))), text)
