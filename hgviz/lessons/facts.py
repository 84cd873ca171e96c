"""The numbers in a lesson's text, computed from its scene."""

import re
from collections.abc import Callable
from typing import Any

from hgviz.cuts.flow import FREE, SOURCE
from hgviz.model.errors import InputError
from hgviz.reduction.size import logarithmic_bound
from hgviz.views.formatting import large_count, percent, short
from hgviz.views.improvement import improvement
from hgviz.views.replay import Replay
from hgviz.views.sentences import side_lists
from hgviz.views.solved import SolvedScene


def _side(solved: SolvedScene, side: int) -> str:
    _known(solved.sides)
    return list(side_lists(solved).values())[side] or "nobody"


def _normalized(solved: SolvedScene) -> str:
    return short(_known(solved.partition).normalized_cut)


def _known(value: Any) -> Any:
    if value is None:
        raise InputError("A number in this step's text needs a valid g, a source and a sink.")
    return value


def _last_gap(solved: SolvedScene) -> tuple[Replay, tuple[float, float]]:
    """What the continuous rule would leave uncovered with one line fewer."""
    replay = Replay.of(solved.selected, "continuous", solved.scene.eps)
    return replay, _known(replay.uncovered(replay.steps - 2) if replay.steps > 2 else None)


def _gap_ratio(solved: SolvedScene) -> str:
    replay = _last_gap(solved)[0]
    return short(replay.worst_ratio(replay.steps - 2), 5)


FACTS: dict[str, Callable[[SolvedScene], object]] = {
    "eps": lambda s: f"{s.scene.eps:g}",
    "cut": lambda s: short(_known(s.sides).costs.sum()),
    "normalized_cut": _normalized,
    "guess": lambda s: _normalized(improvement(s, improved=False)),
    "improved": lambda s: _normalized(improvement(s, improved=True)),
    "optimum": lambda s: short(_known(s.optimum)),
    "excess": lambda s: percent(_known(s.cut).value / (_known(s.optimum) or 1) - 1),
    "flow": lambda s: short(s.graph().value),
    "source_side": lambda s: _side(s, SOURCE),
    "tied": lambda s: _side(s, FREE),
    "all_gadgets": lambda s: f"{_known(s.reduction).gadget_count:,}",
    "all_arcs": lambda s: f"{len(s.graph().arcs.tail):,}",
    "members": lambda s: len(s.selected.members),
    "subsets": lambda s: large_count(2 ** len(s.selected.members)),
    "total": lambda s: short(s.selected.total),
    "x": lambda s: short(s.selected.gamma[_known(s.selected.on_source)].sum()),
    "y": lambda s: short(s.selected.gamma[~_known(s.selected.on_source)].sum()),
    "cost": lambda s: short(s.selected.wanted_for(_known(s.selected.on_source))),
    "gadgets": lambda s: s.selected.count,
    "lines": lambda s: s.selected.count + 1,
    "arcs": lambda s: len(s.selected.arcs()[0].tail),
    "exact_gadgets": lambda s: s.selected.by("exact", 0).count,
    "asymmetric_gadgets": lambda s: s.selected.of_kind(symmetric=False).count,
    "asymmetric_arcs": lambda s: len(s.selected.of_kind(symmetric=False).arcs()[0].tail),
    "bound": lambda s: logarithmic_bound(
        s.selected.gamma, _known(s.scene.eps or None), s.selected.group.symmetric
    ),
    "gap_start": lambda s: short(_last_gap(s)[1][0]),
    "gap_end": lambda s: short(_last_gap(s)[1][1]),
    "gap_ratio": _gap_ratio,
}
FACT = re.compile(r"\{\{(\w+)\}\}")


def filled(text: str, solved: SolvedScene, show: Callable[[str], str] = str) -> str:
    """The text with each {{fact}} worked out."""
    return FACT.sub(lambda found: show(str(FACTS[found[1]](solved))), text)
