"""Long, thin hypergraphs, on which a cut under chords can hop from place to place."""

import itertools
import math

import numpy as np
import pytest

import hgviz
from hgviz.cuts import refinement
from hgviz.cuts.solving import exact_cut
from hgviz.cuts.terminals import anchors_of
from hgviz.model.groups import checked_groups
from tests import oracle

FUNCTIONS = ["power(p=0.5)", "entropy", "sqrt(x*T) - x", "1 - exp(-min(x, y))"]


def cut_in_few_rounds(hg, g, sources, sinks):
    rounds = []
    exact_cut(
        hg, checked_groups(hg, g), anchors_of(hg, sources, sinks), lambda *r: rounds.append(r)
    )
    assert len(rounds) <= 12
    cut = hgviz.min_cut(hg, g, sources, sinks)
    assert cut.lower_bound == pytest.approx(cut.value, rel=1e-10)
    return cut


def cost(g, gamma, on_source):
    x, y = (sum(w for w, on in zip(gamma, on_source, strict=True) if on == s) for s in (1, 0))
    return oracle.BY_HAND[g](x, y) if x and y else 0


def by_dynamic_programming(hg, g, sources, sinks):
    """Sweep the hyperedges in order, with the cheapest cost for each placing of the frontier."""
    last = {v: e for e in hg.edges for v in hg.gamma(e)}
    frontier, cheapest = [], {(): 0}
    for e in hg.edges:
        gamma, after = hg.gamma(e), {}
        new = [v for v in gamma if v not in frontier]
        options = [(1,) if v in sources else (0,) if v in sinks else (0, 1) for v in new]
        kept = [v for v in frontier + new if last[v] != e]
        for (placed, paid), more in itertools.product(
            cheapest.items(), itertools.product(*options)
        ):
            side = dict(zip(frontier + new, placed + more, strict=True))
            total = paid + hg.kappa(e) * cost(g, gamma.values(), [side[v] for v in gamma])
            key = tuple(side[v] for v in kept)
            after[key] = min(after.get(key, math.inf), total)
        frontier, cheapest = kept, after
    return cheapest[()]


def test_one_cheap_link_in_a_long_chain():
    edges = {i: {i: 1, i + 1: 50} for i in range(1199)} | {700: {700: 1, 701: 1}}
    cut = cut_in_few_rounds(hgviz.Hypergraph(edges, {700: 0.2}), "power(p=0.5)", [0], [1199])
    assert (cut.value, cut.source_side) == (0.2, set(range(701)))


@pytest.mark.parametrize("g", FUNCTIONS)
@pytest.mark.parametrize(("members", "step"), [(3, 1), (4, 3), (6, 5), (5, 2)])
@pytest.mark.parametrize("alike", [False, True])
def test_chains(g, members, step, alike):
    gamma = np.random.default_rng(members).uniform(1, 50, (1 if alike else 220, members))
    edges = {i: dict(enumerate(gamma[i % len(gamma)].tolist(), i * step)) for i in range(220)}
    hg, ends = hgviz.Hypergraph(edges), (set(edges[0]), set(edges[219]))
    assert cut_in_few_rounds(hg, g, *ends).value == pytest.approx(
        by_dynamic_programming(hg, g, *ends)
    )


@pytest.mark.parametrize("members", [3, 30])
def test_a_chain_in_which_every_position_ties(members):
    weights = [1, *np.random.default_rng(0).uniform(2, 9, members - 1).tolist()]
    edges = {i: dict(enumerate(weights, i * (members - 1))) for i in range(300)}
    end = 300 * (members - 1)
    cut = cut_in_few_rounds(hgviz.Hypergraph(edges), "power(p=0.5)", [0], [end])
    assert (cut.value, cut.source_side) == (1, {0})
    assert cut.sink_side == set(range(end - members + 2, end + 1))


@pytest.mark.parametrize("g", FUNCTIONS[:3])
@pytest.mark.parametrize("alike", [False, True])
def test_grids(g, alike):
    random, edges = np.random.default_rng(0), {}
    for i, j in itertools.product(range(150), range(2)):
        corners = [3 * (i + a) + j + b for a in (0, 1) for b in (0, 1)]
        weights = [1, 9, 30, 4] if alike else random.uniform(1, 50, 4).tolist()
        edges[f"{i},{j}"] = dict(zip(corners, weights, strict=True))
    hg, ends = hgviz.Hypergraph(edges), (range(3), range(450, 453))
    assert cut_in_few_rounds(hg, g, *ends).value == pytest.approx(
        by_dynamic_programming(hg, g, *ends)
    )


@pytest.mark.parametrize("g", FUNCTIONS[:3])
@pytest.mark.parametrize("alike", [False, True])
def test_trees(g, alike):
    """Each hyperedge holds a vertex and two children. Most second children are leaves."""
    random, edges, tips, count = np.random.default_rng(0), {}, [0], 1
    for i in range(600):
        weights = [1, 50, 7] if alike else random.uniform(1, 50, 3).tolist()
        edges[i] = dict(zip([tips.pop(0), count, count + 1], weights, strict=True))
        tips += [count, count + 1] if i % 150 == 0 else [count]
        count += 2
    below = dict.fromkeys(tips, (0, math.inf))  # the cheapest subtree, with v on either side
    for gamma in reversed(edges.values()):
        parent, *children = gamma
        one, other = (below.get(child, (0, 0)) for child in children)
        below[parent] = [
            min(
                cost(g, gamma.values(), (s, a, b)) + one[a] + other[b]
                for a in (0, 1)
                for b in (0, 1)
            )
            for s in (0, 1)
        ]
    assert cut_in_few_rounds(hgviz.Hypergraph(edges), g, [0], tips).value == pytest.approx(
        below[0][1]
    )


@pytest.mark.parametrize("seed", range(4))
def test_refining_a_subproblem_first_changes_no_answer(monkeypatch, seed):
    random = np.random.default_rng(seed)
    hg = hgviz.Hypergraph.from_incidence(random.random((90, 70)) * (random.random((90, 70)) < 0.06))
    bias = dict(enumerate(random.normal(0, 0.3, 90))) if seed % 2 else None
    monkeypatch.setattr(refinement, "_SUBPROBLEM_FROM", 10)
    refined, listed = (
        hgviz.min_cut(hg, "entropy", range(15), range(15, 30), 0, method, bias=bias)
        for method in ("auto", "exact")
    )
    assert (refined.source_side, refined.tied) == (listed.source_side, listed.tied)
    assert refined.lower_bound == pytest.approx(listed.value)
