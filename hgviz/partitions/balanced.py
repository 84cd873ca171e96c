"""The search for a small normalised cut: several starts, each improved by moves and by flows."""

from collections.abc import Callable

import numpy as np

from hgviz.cuts.flow import FREE, SINK, SOURCE
from hgviz.cuts.solving import exact_cut
from hgviz.cuts.terminals import Anchors
from hgviz.model.arrays import BoolArray, FloatArray, IntArray, sum_by
from hgviz.partitions.floor import most_even
from hgviz.partitions.problem import SAME_SCORE, SCORE_DECIMALS, Problem, ratio
from hgviz.partitions.starts import starts

OnProgress = Callable[[str], object]  # is told what long work is doing
_BETTER = 1 - SAME_SCORE
_STARTS_IMPROVED = 4  # Only the best few starts get a local search, which takes many rounds.
_MOVE_WORK = 20_000_000  # values of g that a local search may take beyond its first rounds
_FIRST_MOVE_ROUNDS = 60  # that it may take however large the hypergraph is
_WORTH_A_FLOW = 1 - 1e-3  # Flows are costly, so they stop once a pass gains less than 0.1 %.


def search(problem: Problem, seed: int, on_progress: OnProgress) -> IntArray:
    on_progress("Finding first guesses for the sides")
    score = problem.score
    found = {
        (round(score(s), SCORE_DECIMALS)): s for s in starts(problem, np.random.default_rng(seed))
    }
    labels = min(
        (local_search(problem, found[s]) for s in sorted(found)[:_STARTS_IMPROVED]), key=score
    )
    if not problem.meets_the_floor(labels):
        labels = local_search(problem, most_even(problem))
    before, best = np.inf, score(labels)
    while best < before * _WORTH_A_FLOW:
        before = best
        for side in range(1 if problem.sides == 2 else problem.sides):
            on_progress(f"Improving the sides: the best normalised cut so far is {best:.4g}")
            if (other := _flow_improvement(problem, labels, side)) is not None:
                other = local_search(problem, other)
                if (value := score(other)) < best * _BETTER:
                    labels, best = other, value
    return labels


def flow_bias(problem: Problem, inside: BoolArray) -> FloatArray:
    """Andersen and Lang (2008): a minimum cut under this bias is a better side, or the same."""
    pins, volume = problem.pins, problem.volume
    cut = problem.cost(np.arange(len(pins.kappa)), *pins.split(inside)).sum()
    own, rest = volume[inside].sum(), volume[~inside].sum()
    return ratio(cut * volume, np.where(inside, own, rest)) * np.where(inside, 1, -1)


def _flow_improvement(problem: Problem, labels: IntArray, side: int) -> IntArray | None:
    """That side, improved against all the rest. Those who leave it go where most is near them."""
    inside = labels == side
    fixed_side = np.where(problem.free, FREE, np.where(inside, SOURCE, SINK))
    anchors = Anchors(fixed_side, flow_bias(problem, inside))
    better = exact_cut(problem.hypergraph, problem.groups, anchors).side == SOURCE
    others = (labels[:, None] == np.arange(problem.sides)).astype(np.float64)
    near = problem.scaled_incidence @ (problem.scaled_incidence.T @ others)
    near[:, side] = -1
    improved = np.where(better, side, np.where(inside, near.argmax(axis=1), labels))
    filled = np.bincount(improved, minlength=problem.sides).all()
    return improved if filled and (improved != labels).any() else None


def local_search(problem: Problem, labels: IntArray) -> IntArray:
    """Single vertices change sides until none gains by it.

    Many move at once. If they spoil each other's gain, the more promising half tries alone.
    """
    best = problem.score(labels)
    # On a long ring the borders could creep along for as many rounds as there are vertices.
    for _ in range(_FIRST_MOVE_ROUNDS + _MOVE_WORK // (problem.sides * len(problem.alone))):
        scores = _after_each_move(problem, labels)
        target, score = scores.argmin(axis=1), scores.min(axis=1)
        movers = np.flatnonzero(score < best * _BETTER)
        movers = movers[np.argsort(score[movers], kind="stable")]
        while len(movers):
            other = labels.copy()
            other[movers] = target[movers]
            if (value := problem.score(other)) < best * _BETTER:
                labels, best = other, value
                break
            movers = movers[: len(movers) // 2]
        else:
            break
    return labels


def _after_each_move(problem: Problem, labels: IntArray) -> FloatArray:
    """[vertex, side]: the score if that vertex alone went there."""
    pins, n, k = problem.pins, len(labels), problem.sides
    (x, y), paid = problem.weights(labels), problem.edge_costs(labels)
    cut, volume, own = paid.sum(axis=0), problem.volumes(labels), labels[pins.vertex]

    def added_to_cut(side: IntArray | int, gamma: FloatArray) -> FloatArray:
        at = pins.edge, side
        costs = problem.cost(pins.edge, x[at] + gamma, y[at] - gamma)
        return sum_by(pins.vertex, costs - paid[at], n)

    leaving = added_to_cut(own, -pins.gamma)

    def score(cut: FloatArray, volume: FloatArray) -> FloatArray:
        return ratio(cut, volume) + problem.penalty(volume)

    now = score(cut, volume)
    left = score(np.maximum(cut[labels] + leaving, 0), volume[labels] - problem.volume)
    scores = np.empty((n, k))
    for side in range(k):
        joining = leaving if k == 2 else added_to_cut(side, pins.gamma)
        joined = score(cut[side] + joining, volume[side] + problem.volume)
        scores[:, side] = now.sum() - now[labels] - now[side] + left + joined
    scores[np.arange(n), labels] = np.inf
    scores[~problem.free | (np.bincount(labels)[labels] == 1)] = np.inf
    return scores
