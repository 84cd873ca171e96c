import csv
import json
import math
import os
import subprocess
import sys

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import hgviz
from tests import oracle


def assert_equals_enumeration(problem, g, tolerance=1e-11, method="auto"):
    edges, kappa, vertices, sources, sinks = problem
    hg = hgviz.Hypergraph(edges, kappa, vertices)
    value, side, tied = oracle.enumerated_cut(
        vertices, lambda s: oracle.cost(edges, kappa, g, s), sources, sinks, tolerance
    )
    cut = hgviz.min_cut(hg, g, sources, sinks, method=method)
    assert (cut.source_side, cut.tied) == (side, tied)
    assert cut.value == hgviz.cut_value(hg, g, side) == pytest.approx(value, rel=1e-11, abs=0)
    assert cut.sink_side == set(vertices) - side - tied
    paid = {e: float(oracle.cost({e: edges[e]}, kappa, g, side)) for e in edges}
    assert cut.costs == pytest.approx({e: cost for e, cost in paid.items() if cost})
    assert cut.value * (1 - 1e-10) <= cut.lower_bound <= cut.value


@settings(max_examples=25)
@given(oracle.cut_problems(), st.sampled_from(["auto", "auto", "exact", "discrete"]))
def test_exact_cuts_and_ties_equal_enumeration(problem, method):
    for g in oracle.BY_HAND:
        assert_equals_enumeration(problem, g, method=method)


@given(oracle.cut_problems(), st.data())
def test_a_different_g_for_each_hyperedge(problem, data):
    assert_equals_enumeration(problem, {e: data.draw(oracle.functions) for e in problem[0]})


@settings(max_examples=100)
@given(
    oracle.cut_problems(),
    oracle.functions,
    st.sampled_from([0.01, 0.2, 1]),
    st.sampled_from(["auto", "discrete", "continuous"]),
)
def test_a_sparsified_cut_is_its_graphs_cut_and_within_the_factor(problem, g, eps, method):
    edges, kappa, vertices, sources, sinks = problem
    hg = hgviz.Hypergraph(edges, kappa, vertices)
    cut = hgviz.min_cut(hg, g, sources, sinks, eps, method)
    best = oracle.enumerated_cut(
        vertices, lambda s: oracle.cost(edges, kappa, g, s), sources, sinks
    )
    assert cut.lower_bound <= best[0] * (1 + 1e-12)
    assert cut.value <= (1 + eps) * cut.lower_bound * (1 + 1e-12)
    assert cut.value == pytest.approx(float(oracle.cost(edges, kappa, g, cut.source_side)))
    in_graph = oracle.graph_cost(hgviz.reduce(hg, g, eps, method).to_networkx(), vertices)
    assert (cut.source_side, cut.tied) == oracle.enumerated_cut(vertices, in_graph, sources, sinks)[
        1:
    ]


@settings(max_examples=150)
@given(
    oracle.cut_problems(oracle.decimals, st.integers(-9, 9).map(lambda n: 10.0**n)),
    oracle.functions,
)
def test_kappa_over_eighteen_decades(problem, g):
    edges, kappa, vertices, sources, sinks = problem
    best = oracle.enumerated_cut(
        vertices, lambda s: oracle.cost(edges, kappa, g, s), sources, sinks
    )
    cut = hgviz.min_cut(hgviz.Hypergraph(edges, kappa, vertices), g, sources, sinks)
    assert [cut.value, cut.lower_bound] == pytest.approx([best[0]] * 2, rel=1e-10, abs=0)


@pytest.mark.parametrize("g", ["star", "clique", "entropy", "all_or_nothing"])
def test_a_tiny_cost_still_decides_beside_a_huge_one(g):
    edges = {"p": ["s", "big"], "q": ["big", "t"], "r": ["s", "small"], "u": ["small", "t"]}
    kappa = {"p": 1e18, "q": 1e18, "r": 2, "u": 1}
    cut = hgviz.min_cut(hgviz.Hypergraph(edges, kappa), g, "s", "t")
    assert (cut.source_side, cut.tied) == ({"s", "small"}, {"big"})


@pytest.mark.parametrize("g", ["star", "min(x, y)", "entropy"])
def test_costs_that_tie_only_on_paper(g):
    edges = {"p": ["s", "m"], "q": ["s", "m"], "r": ["m", "t"], "apart": ["c", "d"]}
    cut = hgviz.min_cut(hgviz.Hypergraph(edges, {"p": 0.1, "q": 0.2, "r": 0.3}), g, ["s"], ["t"])
    assert (cut.source_side, cut.tied) == ({"s"}, {"m", "c", "d"})


def test_x_is_the_weight_on_the_source_side():
    hg = hgviz.Hypergraph({"p": {"s": 1, "m": 2, "t": 4}})
    assert hgviz.min_cut(hg, "asymmetric(a=1, b=3)", ["s"], ["t"]).value == 1
    assert hgviz.min_cut(hg, "asymmetric(a=1, b=3)", ["t"], ["s"]).value == 3


@pytest.mark.parametrize("g", ["capped(b=1)", "power(p=0.5)"])
def test_a_path_of_100_000_vertices(g):
    n = 100_000
    hg = hgviz.Hypergraph({i: [i, i + 1] for i in range(n - 1)}, {40_000: 0.5, 40_100: 0.5})
    cut = hgviz.min_cut(hg, g, [0], [n - 1])
    assert cut.value == pytest.approx(0.5) == cut.lower_bound
    assert (cut.source_side, cut.tied) == (set(range(40_001)), set(range(40_001, 40_101)))


@given(oracle.cut_problems(), oracle.functions, st.data(), st.sampled_from([0, 0, 0.2]))
def test_a_bias_with_or_without_terminals(problem, g, data, eps):
    edges, kappa, vertices, sources, sinks = problem
    sources, sinks = (ends[: data.draw(st.integers(0, 2))] for ends in (sources, sinks))
    pulls = st.sampled_from([-3, -0.5, -0.1, 0, 0.1, 0.7, 2])
    bias, hg = (
        data.draw(st.dictionaries(st.sampled_from(vertices), pulls)),
        hgviz.Hypergraph(edges, kappa, vertices),
    )

    def cost(side):
        own = sum(abs(oracle.on_paper(b)) for v, b in bias.items() if (b > 0) != (v in side))
        return oracle.cost(edges, kappa, g, side) + own

    value, side, tied = oracle.enumerated_cut(vertices, cost, sources, sinks)
    cut = hgviz.min_cut(hg, g, sources, sinks, eps, bias=bias)
    assert cut.value == hgviz.cut_value(hg, g, cut.source_side, bias=bias)
    assert cut.value == pytest.approx(float(cost(cut.source_side)))
    assert (
        cut.lower_bound - 1e-12 <= value <= cut.value + 1e-12 <= (1 + eps) * cut.lower_bound + 1e-9
    )
    assert eps or (cut.source_side, cut.tied) == (side, tied)


@given(oracle.cut_problems(), st.data(), st.sampled_from(["auto", "exact", "continuous"]))
def test_each_hyperedge_with_its_own_parameters(problem, data, method):
    edges, kappa, vertices, sources, sinks = problem
    forms = {
        "power(p={0})": lambda a, b: lambda x, y: min(x, y) ** a,
        "capped(beta={0})": lambda a, b: lambda x, y: min(x, y, a * (x + y)),
        "asymmetric(b={1}, a={0})": lambda a, b: lambda x, y: min(a * x, b * y),
    }
    numbers = st.sampled_from([0.2, 0.45, 1])
    chosen = {
        e: data.draw(st.tuples(st.sampled_from(list(forms)), numbers, numbers)) for e in edges
    }
    g = {e: form.format(*values) for e, (form, *values) in chosen.items()}

    def cost(side):
        weights = {
            e: [sum(w for v, w in edges[e].items() if (v in side) == s) for s in (1, 0)]
            for e in edges
        }
        return sum(kappa[e] * forms[form](a, b)(*weights[e]) for e, (form, a, b) in chosen.items())

    hg, eps = hgviz.Hypergraph(edges, kappa, vertices), 0.1 if method == "continuous" else 0.0
    best = oracle.enumerated_cut(vertices, cost, sources, sinks)[0]
    cut = hgviz.min_cut(hg, g, sources, sinks, eps, method)
    assert cut.value == pytest.approx(cost(cut.source_side))
    assert cut.lower_bound - 1e-9 <= best <= cut.value + 1e-9 <= (1 + eps) * cut.lower_bound + 2e-9
    assert hgviz.reduce(hg, g, eps, method).check()


WIDE = st.sampled_from([1e-9, 3e-4, 1, 2, 5, 7e10])


@given(
    oracle.cut_problems(WIDE, oracle.decimals), st.sampled_from(list(oracle.LOPSIDED_NEAR_AN_END))
)
def test_weights_far_apart_under_a_g_that_is_asymmetric_only_near_its_ends(problem, g):
    edges, kappa, vertices, sources, sinks = problem
    best = oracle.enumerated_cut(
        vertices, lambda s: oracle.cost(edges, kappa, g, s), sources, sinks
    )
    cut = hgviz.min_cut(hgviz.Hypergraph(edges, kappa, vertices), g, sources, sinks)
    assert [cut.value, cut.lower_bound] == pytest.approx([best[0]] * 2, rel=1e-9, abs=0)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"sources": []}, "no source"),
        ({"sinks": ["a"]}, '"a" is both'),
        ({"sinks": ["7"]}, 'no vertex "7". Did you mean 7'),
        ({"eps": math.nan}, "eps is nan"),
        ({"method": "best"}, "no method"),
        ({"g": {"e": "star"}}, 'no entry for hyperedge "f"'),
        ({"g": {"e": "star", "f": "sta"}}, 'Hyperedge "f".*Did you mean star'),
        ({"g": "1e308*x*y*9"}, "finite"),
        ({"bias": {"c": 1}}, 'no vertex "c"'),
        ({"bias": {"a": math.inf}}, 'bias of "a" is inf'),
        ({"bias": [1, 2]}, "must be a dict"),
        ({"g": {"e": "power(p=0.5)", "f": "power(p=2)"}}, '"f": g = power.p=2. is not concave'),
    ],
)
def test_refusals(arguments, cause):
    hg = hgviz.Hypergraph({"e": ["a", 7], "f": ["a", "b"]})
    with pytest.raises(hgviz.InputError, match=cause):
        hgviz.min_cut(hg, **{"g": "star", "sources": ["a"], "sinks": [7]} | arguments)


def test_results_do_not_depend_on_the_hash_seed_and_the_import_is_light():
    program = """
import sys, hgviz
hg = hgviz.Hypergraph({"e": set("abcdef"), "f": set("defgh")}, vertices=set("xyz"))
print(hg.vertices, list(hgviz.reduce(hg, "entropy", 0.1).to_networkx().edges(data=True)))
print(sorted(hgviz.min_cut(hg, "entropy", {"a", "b"}, {"h"}).source_side))
assert not {"streamlit", "plotly", "sklearn", "pandas"} & set(sys.modules)
"""
    printed = {
        subprocess.check_output(
            [sys.executable, "-c", program], env=os.environ | {"PYTHONHASHSEED": s}
        )
        for s in "12"
    }
    assert len(printed) == 1


def test_the_reference_cases(shared):
    for case in json.loads((shared / "cases/cuts.json").read_text()):
        hg = hgviz.Hypergraph(case["edges"], case["kappa"])
        cut = hgviz.min_cut(hg, case["g"], case["sources"], case["sinks"])
        assert cut.value == pytest.approx(case["value"], rel=1e-10), case["why"]
        assert (cut.source_side, cut.tied) == (set(case["source_side"]), set(case["tied"]))


def test_the_sixteen_cuts_of_the_papers_hypergraph(shared):
    expected = json.loads((shared / "data/newsgroups/expected.json").read_text())
    with (shared / "data/newsgroups/tfidf.csv").open() as file:
        pins = list(csv.DictReader(file))
    for case in expected["cuts"]:
        edges = {}
        for pin in pins:
            edges.setdefault(pin["edge"], {})[pin["vertex"]] = float(pin["gamma"]) ** case["alpha"]
        cut = hgviz.min_cut(
            hgviz.Hypergraph(edges), case["g"], expected["sources"], expected["sinks"]
        )
        assert [cut.value, cut.lower_bound] == pytest.approx([case["value"]] * 2, rel=1e-9)


DENTED = "{}*(1-0.9*max(0,1-abs(x-{})/0.001))"
THREE = hgviz.Hypergraph([{"s": 1, "m": 1.37, "t": 7.63}])


@pytest.mark.parametrize("at", [2.37, 7.63])
@pytest.mark.parametrize(("eps", "method"), [(0, "auto"), (0.1, "continuous"), (0, "classic")])
@pytest.mark.parametrize("smooth", ["sqrt(x*y)", "x*y"])
def test_a_dent_at_a_subset_sum_is_refused(smooth, at, eps, method):
    with pytest.raises(hgviz.InputError, match=r"Hyperedge 0.*not concave"):
        hgviz.min_cut(THREE, DENTED.format(smooth, at), ["s"], ["t"], eps, method)


def test_a_shallow_dent_is_refused_and_every_dent_is_priced_as_written():
    shallow = DENTED.format("sqrt(x*y)", 2.37).replace("0.9", "0.01")
    with pytest.raises(hgviz.InputError, match="not concave"):
        hgviz.multiway_cut(THREE, shallow, {"A": ["s"], "B": ["t"]})
    for at, side in ((2.37, ["s", "m"]), (7.63, ["t"])):
        value = hgviz.cut_value(THREE, DENTED.format("sqrt(x*y)", at), side)
        assert value == pytest.approx(0.1 * (2.37 * 7.63) ** 0.5)
