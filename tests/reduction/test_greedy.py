"""The fast greedy rule against the plain one, which is run from the text of docs/method.md."""

import doctest
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest

import hgviz

PAGE = (Path(__file__).parents[2] / "docs/method.md").read_text(encoding="utf-8")
SECTION = PAGE.split("## The greedy rule")[1].split("\n## ")[0]

# These are rational, so the plain rule runs in exact arithmetic and needs no rounding guards.
SYMMETRIC = {
    "clique": lambda x, y: x * y,
    "x*y/(T + x*y)": lambda x, y: x * y / (x + y + x * y),
    "min(x, y, 9) + min(x, y, 30)": lambda x, y: min(x, y, 9) + min(x, y, 30),
    "capped(beta=0.25)": lambda x, y: min(x, y, (x + y) / 4),
}
ASYMMETRIC = {
    "x*y/(x + 3*y)": lambda x, y: x * y / (x + 3 * y),
    "min(x, 3*y) + min(2*x, y)": lambda x, y: min(x, 3 * y) + min(2 * x, y),
}
TOLERANCES = ["0", "0.001", "0.02", "0.1", "0.5"]


@pytest.fixture(scope="module")
def documented():
    """What the section's examples define, once they have run and printed what it says."""
    examples = doctest.DocTestParser().get_doctest(SECTION, {}, "The greedy rule", None, 0)
    outcome = doctest.DocTestRunner(verbose=False).run(examples, clear_globs=False)
    assert outcome.attempted
    assert not outcome.failed
    return examples.globs


def random_hyperedges(seed):
    """Of mixed sizes, so that in one batch some finish long before others."""
    random = np.random.default_rng(seed)
    sizes = [*random.integers(2, 9, 12), 14]
    return {e: dict(enumerate(random.integers(1, 60, n).tolist())) for e, n in enumerate(sizes)}


def splits(weights):
    """Each (x, y) that a cut can make, by rising x."""
    sums = {0}
    for weight in weights:
        sums |= {s + weight for s in sums}
    return [(Fraction(x), Fraction(max(sums) - x)) for x in sorted(sums)[1:-1]]


def assert_same(gadgets, expected):
    found = np.array([(gadget.a, gadget.b) for gadget in gadgets])
    assert found == pytest.approx(np.array(expected, dtype=float), rel=1e-7)


@pytest.mark.parametrize(("seed", "eps"), list(enumerate(TOLERANCES)))
@pytest.mark.parametrize("g", SYMMETRIC)
def test_the_fast_rule_gives_the_gadgets_of_the_documented_one(documented, g, seed, eps):
    edges = random_hyperedges(seed)
    reduction = hgviz.reduce(hgviz.Hypergraph(edges), g, float(eps), "discrete")
    for e, gamma in edges.items():
        cost = {x: SYMMETRIC[g](x, y) for x, y in splits(gamma.values()) if x <= y}
        lines = documented["greedy"](cost.get, list(cost), Fraction(eps))
        assert_same(reduction.gadgets(e), documented["gadgets"](lines))


@pytest.mark.parametrize(("seed", "eps"), list(enumerate(TOLERANCES)))
@pytest.mark.parametrize("g", ASYMMETRIC)
def test_an_asymmetric_g_takes_the_documented_rule_in_other_coordinates(documented, g, seed, eps):
    edges = random_hyperedges(seed)
    reduction = hgviz.reduce(hgviz.Hypergraph(edges), g, float(eps), "discrete")
    for e, gamma in edges.items():
        h = {x / y: ASYMMETRIC[g](x, y) / y for x, y in splits(gamma.values())}
        lines = documented["greedy"](h.get, list(h), Fraction(eps))
        # Multiplied by y, the bend a·min(t, b) is the asymmetric gadget min(a·x, a·b·y).
        assert_same(reduction.gadgets(e), [(a, a * b) for a, b in documented["gadgets"](lines)])


@pytest.mark.parametrize("spread", [1.0, 1e-10])  # With the second, the sums lie in tight clusters.
@pytest.mark.parametrize(
    ("name", "formula"), [("power(p=0.5)", "sqrt(min(x, y))"), ("clique", "x*y")]
)
def test_searching_among_many_hyperedges_finds_each_ones_own_gadgets(name, formula, spread):
    """Together they are searched at a few sums at a time. Alone, every sum is looked at."""
    weights = 1 + spread * np.random.default_rng(0).random((200, 10))
    edges = [dict(enumerate(row)) for row in weights.tolist()]
    for g in (name, formula):
        together = hgviz.reduce(hgviz.Hypergraph(edges), g, 0.05, "discrete")
        for e in range(0, 200, 25):
            alone = hgviz.reduce(hgviz.Hypergraph([edges[e]]), formula, 0.05, "discrete")
            found, wanted = (
                [(x.a, x.b) for x in r] for r in (together.gadgets(e), alone.gadgets(0))
            )
            assert np.array(found) == pytest.approx(np.array(wanted), rel=1e-12)
