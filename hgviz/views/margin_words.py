"""The answer to “why is this vertex here?”, in sentences and a table."""

from itertools import compress

import numpy as np

from hgviz.cuts.flow import FREE
from hgviz.model.errors import counted
from hgviz.model.labels import labels
from hgviz.views.formatting import ROUNDING, listed, short, shortened, told_apart
from hgviz.views.margins import Move
from hgviz.views.scoring import Scorer
from hgviz.views.sides import UNPLACED
from hgviz.views.solved import SolvedScene

_NAME_LENGTH = 24  # characters
_FOLLOWERS, _ROWS = 6, 4  # as many as fit beside the canvas


def name_of(solved: SolvedScene, v: int) -> str:
    hg = solved.scene.hypergraph
    return shortened(labels([hg.vertices[v]], solved.scene.records)[hg.vertices[v]], _NAME_LENGTH)


def question(solved: SolvedScene, v: int) -> str:
    assert solved.sides
    side, name = solved.sides.kinds[solved.sides.labels[v]], name_of(solved, v)
    if side.colour is None or side.name == "tied":
        return f"Why is {name} {side.words}?"
    return f"Why is {name} on {'' if solved.partition else 'the '}{side.words}?"


def stuck_words(solved: SolvedScene, v: int) -> str:
    name, scene = name_of(solved, v), solved.scene
    if role := scene.roles.get(scene.hypergraph.vertices[v]):
        what = "terminal" if solved.partition else role
        return f"{name} is marked as a {what}, and so cannot change sides at any price."
    if solved.sides and solved.sides.kinds[solved.sides.labels[v]] is UNPLACED:
        return f"No hyperedges link {name} to the vertices that have a side."
    return f"{name} is alone on that side, which cannot be left empty."


def move_words(solved: SolvedScene, move: Move) -> list[str]:
    name, side = name_of(solved, move.vertex), move.after.kinds[move.after.labels[move.vertex]]
    before, after = told_apart(*move.scores) if move.margin else [short(move.scores[0])] * 2
    if solved.partition:
        score = "normalised cut" if solved.scene.balanced else "cut's cost"
        best = ", the best of the others," if len(move.after.kinds) > 3 else ""
        change = f"from {before} to {after}" if move.margin else f"nowhere: it stays {before}"
        said = f"Moving {name} alone to {side.words}{best} takes the {score} {change}."
        if move.margin < 0:
            if Scorer.of(solved, move.after).is_under(solved.scene.balance, move.after.labels):
                return [f"{said} That is better, but leaves a side smaller than Balance allows."]
            return [f"{said} That is better, and the search missed it."]
        return [f"{said} The difference, {short(move.margin)}, is this vertex's margin."]
    said = (
        f"With {name} on the {side.words}, the cheapest cut would cost {after} in place of "
        f"{before}. The difference, {short(move.margin)}, is this vertex's margin."
    )
    if move.before.labels[move.vertex] == FREE:
        said = f"The cheapest cut costs {before} with {name} on either side, so the margin is 0."
    said += f" {_followers(solved, move)}"
    if ((move.before.labels == FREE) & ~move.moved).any():
        said += " Tied vertices are drawn on the sink side."
    return [*_not_the_best(solved, move), said]


def _not_the_best(solved: SolvedScene, move: Move) -> list[str]:
    assert solved.sides
    if (solved.sides.labels == move.before.labels).all():
        return []
    label = move.before.labels[move.vertex]
    where = "tied" if label == FREE else f"on the {move.before.kinds[label].words}"
    name = name_of(solved, move.vertex)
    return [f"This is about the best cut, which ε = 0 gives. There, {name} is {where}."]


def _followers(solved: SolvedScene, move: Move) -> str:
    hg, others = solved.scene.hypergraph, move.moved.copy()
    others[move.vertex] = False
    names = labels(compress(hg.vertices, others), solved.scene.records).values()
    return f"{listed(names, _FOLLOWERS)} would move too." if names else "Nobody else would move."


def cost_changes(solved: SolvedScene, move: Move) -> list[dict[str, str]]:
    """A row for each hyperedge that would pay more or less. Of many, the rest share a row."""
    hg, now, then = solved.scene.hypergraph, move.before.costs, move.after.costs
    changed = np.flatnonzero(np.abs(then - now) > ROUNDING * np.maximum(now, then))
    changed = changed[np.argsort(-np.abs(then - now)[changed], kind="stable")]
    own, rest = np.split(changed, [len(changed) if len(changed) <= _ROWS + 1 else _ROWS])
    own = own[np.argsort((now - then)[own], kind="stable")]
    names = labels((hg.edges[e] for e in own), hg.extras.edges).values()
    groups = [(shortened(name, _NAME_LENGTH), [e]) for name, e in zip(names, own, strict=True)]
    if len(rest):
        groups.append((counted(len(rest), "other"), list(rest)))
    rows = []
    for name, edges in groups:
        first, second = now[edges].sum(), then[edges].sum()
        change = f"{'+' if second > first else ''}{short(second - first)}"
        rows.append(
            {"hyperedge": name, "pays": short(first), "would pay": short(second), "change": change}
        )
    return rows
