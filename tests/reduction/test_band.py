import math
import pickle

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.optimize import linprog

import hgviz
from hgviz.model.families import FAMILIES
from hgviz.reduction.methods import METHODS
from tests import oracle

tolerances = st.sampled_from([0, 0.003, 0.02, 0.1, 0.5])


def test_every_named_function_is_among_those_tested():
    assert {family.spec() for family in FAMILIES} <= set(oracle.BY_HAND)


@pytest.mark.parametrize("method", METHODS)
@settings(max_examples=8)
@given(oracle.hyperedges(5), tolerances, st.sampled_from([1, 0.3, 40]))
def test_exported_arcs_stay_within_the_band(method, gamma, eps, kappa):
    for g in oracle.BY_HAND:
        assert_within_the_band(g, method, gamma, eps, kappa)


def assert_within_the_band(g, method, gamma, eps, kappa):
    hg = hgviz.Hypergraph({"e": gamma}, {"e": kappa})
    try:
        reduction = hgviz.reduce(hg, g, eps, method)
    except hgviz.InputError as error:
        no_classic = method == "classic" and g not in oracle.CLASSIC
        assert no_classic or (method == "continuous" and not eps)
        assert ("no classic gadget" if no_classic else "needs eps > 0") in str(error)  # noqa: PT017
        return
    graph = reduction.to_networkx()
    assert all(0 < capacity < math.inf for *_, capacity in graph.edges(data="capacity"))
    allowed, cheapest = (
        (0 if method in ("classic", "exact") else eps),
        oracle.graph_cost(graph, gamma),
    )
    for side in oracle.subsets(gamma):
        wanted = kappa * float(oracle.w(g, gamma, side))
        assert wanted * (1 - 1e-10) <= cheapest(side) <= wanted * (1 + allowed) * (1 + 1e-10)
    assert reduction.check()


def fewest_by_linear_programs(g, gamma, eps):
    """Cover the sums from the left, each line reaching as far as a linear program finds it can."""
    total = float(sum(map(oracle.on_paper, gamma.values())))
    value = {
        float(sum(oracle.on_paper(gamma[v]) for v in side)): float(oracle.w(g, gamma, side))
        for side in oracle.subsets(gamma)
    }
    symmetric = g not in oracle.ASYMMETRIC
    xs = sorted(x for x in value if not symmetric or x <= total / 2)
    above = [([-x, -1], -value[x]) for x in xs]

    def covers(points, slope=(0 if symmetric else None, None)):
        rows = above + [([x, 1], (1 + eps) * value[x] * (1 + 1e-9)) for x in points]
        options = {"primal_feasibility_tolerance": 1e-10}
        found = linprog(
            [0, 0], *zip(*rows, strict=True), bounds=[slope, (None, None)], options=options
        )
        return found.status == 0

    lines, start = 0, 0
    # A symmetric envelope ends with a flat line; any other ends by covering (T, 0).
    while start < len(xs) and not (symmetric and lines and covers(xs[start:], (0, 0))):
        end = start + 1
        while end < len(xs) and covers([xs[start], xs[end]]):
            end += 1
        lines, start = lines + 1, end
    return lines - 1 + symmetric


@settings(max_examples=80)
@given(st.lists(oracle.decimals, min_size=2, max_size=6), oracle.functions, tolerances)
def test_discrete_uses_the_fewest_gadgets(weights, g, eps):
    gamma = dict(enumerate(weights))
    gadgets = hgviz.reduce(hgviz.Hypergraph({"e": gamma}), g, eps, "discrete").gadgets("e")
    assert len(gadgets) == fewest_by_linear_programs(g, gamma, eps)


@pytest.mark.parametrize("n", [2, 5, 13, 15])
def test_the_theorem_bends_at_every_sum_and_discrete_at_half_as_many(n):
    hg = hgviz.Hypergraph({"e": {i: 2**i for i in range(n)}})
    count = lambda g, method: len(hgviz.reduce(hg, g, 0, method).gadgets("e"))  # noqa: E731
    assert count("clique", "exact") == 2 ** (n - 1) - 1
    assert count("sqrt(x*T) - x", "exact") == 2**n - 2
    assert count("clique", "discrete") == 2 ** (n - 2)


def test_sums_equal_on_paper_and_collinear_points_make_no_gadget():
    hg = hgviz.Hypergraph({"e": {"a": 0.1, "b": 0.2, "c": 0.3, "d": 0.4}})
    bends = [gadget.b for gadget in hgviz.reduce(hg, "clique", method="exact").gadgets("e")]
    assert bends == pytest.approx([0.1, 0.2, 0.3, 0.4, 0.5])
    assert len(hgviz.reduce(hg, "0.7*min(x, y)", method="exact").gadgets("e")) == 1


@pytest.mark.parametrize("g", ["entropy", "clique", "x*y*(T+x)", "sqrt(x)*y", "asymmetric"])
@pytest.mark.parametrize(
    ("method", "eps"), [("exact", 0), ("discrete", 0), ("discrete", 1e-4), ("continuous", 0.05)]
)
def test_weights_many_decades_apart(g, method, eps):
    gamma = dict(enumerate([1e-18, 3e-12, 1e-11, 1e-6, 0.7, 1, 2.5]))
    report = hgviz.reduce(hgviz.Hypergraph({"e": gamma}), g, eps, method).check()
    assert report.ok, report


@pytest.mark.parametrize("method", ["auto", "discrete", "continuous"])
def test_a_hyperedge_gets_the_same_gadgets_alone_and_among_others(method):
    random = np.random.default_rng(1)
    edges = {e: dict(enumerate(random.uniform(0.1, 3, random.integers(2, 16)))) for e in range(70)}
    together = hgviz.reduce(hgviz.Hypergraph(edges), "-x*log(x/T)", 0.05, method)
    for e in range(0, 70, 7):
        alone = hgviz.reduce(hgviz.Hypergraph({e: edges[e]}), "-x*log(x/T)", 0.05, method)
        assert [g.a for g in together.gadgets(e)] == pytest.approx([g.a for g in alone.gadgets(e)])


@pytest.mark.parametrize("weights", [[1] * 14, [0.1, 0.25, 0.3] * 5, [math.pi, math.e] * 7])
def test_large_hyperedges_with_few_sums(weights):
    hg = hgviz.Hypergraph({"e": dict(enumerate(weights))})
    sums = {round(sum(weights[i] for i in side), 9) for side in oracle.subsets(range(len(weights)))}
    lighter = sorted(x for x in sums if 0 < x <= sum(weights) / 2 + 1e-9)
    assert [g.b for g in hgviz.reduce(hg, "x*y", 0, "exact").gadgets("e")] == pytest.approx(lighter)


def test_the_five_gadgets_have_the_papers_arcs():
    hg = hgviz.Hypergraph({"e": {"u": 2, "v": 5}}, {"e": 10})
    one, two = ("e", 1, 1), ("e", 1, 2)
    both_ways = lambda arcs: arcs | {(v, u, c) for u, v, c in arcs}  # noqa: E731
    through = lambda u, v: {("u", one, u), ("v", one, v), (two, "u", u), (two, "v", v)}  # noqa: E731
    expected = {
        "all_or_nothing": through(20, 20) | {(one, two, 10)},
        "clique": both_ways({("u", "v", 100)}),
        "star": both_ways({("u", one, 20), ("v", one, 50)}),
        "capped(b=3)": through(20, 50) | {(one, two, 30)},
        "asymmetric(a=1, b=3)": {("u", one, 20), ("v", one, 50), (one, "u", 60), (one, "v", 150)},
    }
    for g, arcs in expected.items():
        [gadget] = hgviz.reduce(hg, g).gadgets("e")
        assert set(gadget.arcs) == arcs


def test_parallel_arcs_add_up_and_ids_never_collide():
    hg = hgviz.Hypergraph(
        {"a": ["a", 2, "2"], 2: ["a", 2], "one": ["a"], "none": []}, vertices=["z"]
    )
    graph = hgviz.reduce(hg, "clique").to_networkx()
    assert set(graph) == {"a", 2, "2", "z"}
    assert (graph["a"][2]["capacity"], graph["a"]["2"]["capacity"]) == (2, 1)
    stars = hgviz.reduce(hg, "star")
    assert len(stars.to_networkx()) == 6
    assert [len(stars.gadgets(e)) for e in hg.edges] == [1, 1, 0, 0]
    assert len(hgviz.reduce(hgviz.Hypergraph({}), "entropy").to_networkx()) == 0


def test_a_g_that_is_zero_needs_no_gadget():
    hg = hgviz.Hypergraph({"e": [1, 2, 3]})
    for method in ("auto", "exact", "discrete", "continuous"):
        assert len(hgviz.reduce(hg, "0*x", 0.1, method).gadgets("e")) == 0
    assert hgviz.min_cut(hg, "0", [1], [2]).tied == {3}


@pytest.mark.parametrize(
    ("g", "kind"),
    [
        ("min(x, T-x)", "star"),
        ("T/2 - |x - T/2|", "star"),
        (lambda x, total: min(x, total - x), "star"),
        ("x(T-x)", "clique"),
        ("clique/(T-1)", "clique"),
        ("3 all-or-nothing", "lawler"),
        ("2*capped(b=1)", "symmetric"),
        ("min(x, y, 0.15T)", "symmetric"),
        ("min(2x, 3y)", "asymmetric"),
        (lambda x, total: min(2 * x, 3 * (total - x)), "asymmetric"),
        ("min(x, y, 1, 0.5x + 0.499)", None),
        ("min(x, y) + 1e-9*x*y", None),
        ("entropy + 0", None),
    ],
)
def test_a_formula_that_equals_a_classic_function_gets_its_gadget(g, kind):
    hg = hgviz.Hypergraph({"e": {"a": 1, "b": 2.3, "c": 4.1}, "f": {"a": 0.9, "b": 0.7}}, {"e": 3})
    if kind is None:
        with pytest.raises(hgviz.InputError, match="no classic gadget"):
            hgviz.reduce(hg, g, method="classic")
        return
    reduction = hgviz.reduce(hg, g, method="classic")
    assert [gadget.kind for gadget in reduction.gadgets("e")] == [kind]
    assert reduction.check()


@pytest.mark.parametrize(
    "g",
    [
        "star",
        "entropy",
        "√(xy)",
        lambda x, t: x * (t - x),
        {"e": "power(p=0.3)", "f": "power(p=0.9)"},
    ],
)
def test_a_reduction_a_cut_and_a_refusal_pickle(g):
    hg = hgviz.Hypergraph({"e": {"a": 1, "b": 2, "c": 4}, "f": ["c", "d"]})
    reduction, cut = hgviz.reduce(hg, g, 0.1), hgviz.min_cut(hg, g, "a", "d")
    assert reduction.check()
    with pytest.raises(hgviz.InputError) as refused:
        hgviz.reduce(hg, "sqrt(x)")
    again, cut_again, error = pickle.loads(pickle.dumps((reduction, cut, refused.value)))
    assert (again.hypergraph, again.check()) == (hg, reduction.check())
    assert list(again.gadgets("e")) == list(reduction.gadgets("e"))
    assert vars(cut_again) == vars(cut)
    assert (str(error), error.edge) == (str(refused.value), "e")
