from itertools import product

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

import hgviz
from tests import oracle

SYMMETRIC = st.sampled_from(["star", "entropy", "all_or_nothing", "clique"])


def volumes(hg, g, sides):
    return np.array([sum(hgviz.cut_value(hg, g, [v]) for v in side) for side in sides])


def whiskered(groups=2, size=30):
    """Loosely knit groups, and a tight little one that hangs on by a thread."""
    random = np.random.default_rng(0)
    edges = [
        (size * (i % groups) + random.choice(size, 4, replace=False)).tolist()
        for i in range(60 * groups)
    ]
    edges += [random.choice(size * groups, 2, replace=False).tolist() for _ in range(8 * groups)]
    edges += [["x", "y"], ["y", "z"], ["x", "z"], ["x", 0]]
    return hgviz.Hypergraph(edges, {len(edges) - 1: 0.01})


@given(
    oracle.cut_problems(),
    SYMMETRIC,
    st.sampled_from([0.25, 0.6, 0.9]),
    st.integers(2, 3),
    st.booleans(),
)
def test_small_inputs_get_the_best_sides_that_meet_the_floor(
    problem, g, balance, k, with_terminals
):
    edges, kappa, vertices, _, _ = problem
    edges["all"] = dict.fromkeys(vertices := vertices[:6], 1)
    edges = {e: {v: w for v, w in x.items() if v in vertices} for e, x in edges.items()}
    hg = hgviz.Hypergraph(edges, kappa, vertices)
    held = {0: [vertices[0]], 1: [vertices[-1]]} if with_terminals else {}
    cut = {side: float(oracle.cost(edges, kappa, g, side)) for side in oracle.subsets(vertices)}
    total, scores = sum(cut[frozenset([v])] for v in vertices), []
    for labels in product(range(k), repeat=len(vertices)):
        sides = [
            frozenset(v for v, x in zip(vertices, labels, strict=True) if x == i) for i in range(k)
        ]
        sizes = [sum(cut[frozenset([v])] for v in side) for side in sides]
        assume(abs(min(sizes) * k / total - balance) > 1e-9)
        if min(sizes) * k / total > balance and all(set(x) <= sides[i] for i, x in held.items()):
            scores.append(sum(cut[side] / size for side, size in zip(sides, sizes, strict=True)))
    wanted = {i: held.get(i, []) for i in range(k)}
    if not scores:
        with pytest.raises(hgviz.InputError, match=f"balance = {balance}"):
            hgviz.balanced_cut(hg, g, wanted, balance=balance)
        return
    part = hgviz.balanced_cut(hg, g, wanted, balance=balance)
    assert part.optimal
    assert part.normalized_cut == pytest.approx(min(scores))


@pytest.mark.parametrize("k", [2, 3])
def test_a_floor_turns_a_whisker_into_the_groups(k):
    hg = whiskered(k)
    assert {"x", "y", "z"} in hgviz.balanced_cut(hg, "star", k).sides.values()
    sides = hgviz.balanced_cut(hg, "star", k, balance=0.25).sides.values()
    assert {side - {"x", "y", "z"} for side in sides} == {
        frozenset(range(30 * i, 30 * i + 30)) for i in range(k)
    }


@pytest.mark.parametrize(
    ("sides", "balance"), [(2, 0.999), (5, 0.95), ({"a": ["x"], "b": [40], "c": []}, 0.8)]
)
def test_the_search_meets_a_tight_floor_with_any_sides_and_terminals(sides, balance):
    part = hgviz.balanced_cut(hg := whiskered(), "entropy", sides, balance=balance)
    found = volumes(hg, "entropy", part.sides.values())
    assert found.min() >= balance * found.mean() * (1 - 1e-9)
    assert isinstance(sides, int) or ("x" in part.sides["a"] and 40 in part.sides["b"])


def test_unconnected_parts_are_sides_only_if_they_are_large_enough():
    hg = hgviz.Hypergraph(
        [*([i, (i + 1) % 30] for i in range(30)), *([f"a{i}", f"a{i + 1}"] for i in range(4))]
    )
    assert hgviz.balanced_cut(hg, "star", balance=0.2).value == 0
    assert hgviz.balanced_cut(hg, "star", balance=0.5).value == 2


@pytest.mark.parametrize(
    ("sides", "why"),
    [(3, "One vertex holds 50 %"), ({"a": ["hub", *range(18)], "b": []}, 'side "a" hold 95 %')],
)
def test_a_floor_that_cannot_be_met_says_why_and_what_can(sides, why):
    star = hgviz.Hypergraph([["hub", i] for i in range(20)])
    with pytest.raises(hgviz.InputError, match=why) as raised:
        hgviz.balanced_cut(star, "star", sides, balance=0.9)
    possible = float(str(raised.value).split("a balance of ")[1].split()[0])
    assert possible > 0
    assert hgviz.balanced_cut(star, "star", sides, balance=possible).sides


@pytest.mark.parametrize("balance", [-0.1, 1.5, "half", float("nan")])
def test_a_balance_out_of_range_is_refused(balance):
    with pytest.raises(hgviz.InputError, match="from 0"):
        hgviz.balanced_cut(hgviz.Hypergraph([[1, 2]]), "star", balance=balance)


def test_the_classifier_takes_a_floor():
    hg = whiskered()
    X = np.array([[hg.kappa(e) * hg.gamma(e).get(v, 0) for e in hg.edges] for v in hg.vertices])
    y = np.select([np.array(hg.vertices, object) == v for v in ("x", 40)], [0, 1], -1)
    sizes = [
        (
            hgviz.CutClassifier("star", objective="balanced", balance=b).fit(X, y).transduction_
            == 0
        ).sum()
        for b in (0, 0.25)
    ]
    assert sizes == [3, 33]
    with pytest.raises(hgviz.InputError, match="balanced"):
        hgviz.CutClassifier(balance=0.25).fit(X, y)
