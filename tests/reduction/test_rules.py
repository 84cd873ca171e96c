import math

import networkx as nx
import numpy as np
import pytest
from hypothesis import given

import hgviz
from hgviz.reduction.behaviour import of_rule
from hgviz.reduction.rule_check import builder
from hgviz.reduction.rules import Rule
from tests import oracle

RIGHT = {
    "all_or_nothing": "v > p inf\np > q 1\nq > v ∞",
    "clique": "u > v γ(u)*γ(v)",
    "star": "v - hub gamma  # one each way",
    "capped(beta=0.15)": "v > p γ\r\n\r\np -> q 0.15 T\r\nq → v γ(v)",
    "capped(b=2)": "v > e' γ\ne′ > e'' 2\ne″ > v γ",
    "asymmetric(a=1, b=3)": "u > hub γ\nhub > u 3γ",
}


def graph_of(text, gamma):
    arcs, names = Rule.parse(text, gamma).gadget(list(gamma), np.array(list(gamma.values()), float))
    graph = nx.DiGraph()
    graph.add_nodes_from(gamma)
    for u, v, capacity in zip(*arcs, strict=True):
        before = graph.get_edge_data(names[u], names[v], {"capacity": 0})["capacity"]
        graph.add_edge(names[u], names[v], capacity=before + capacity)
    return graph


@pytest.mark.parametrize("g", RIGHT)
@given(gamma=oracle.hyperedges(4))
def test_the_five_gadgets_as_rules_cost_their_g(g, gamma):
    cost = oracle.graph_cost(graph_of(RIGHT[g], gamma), gamma)
    for side in oracle.subsets(gamma):
        assert cost(side) == pytest.approx(float(oracle.w(g, gamma, side)))


@pytest.mark.parametrize("g", RIGHT)
def test_a_right_rule_passes_says_what_was_tried_and_is_recognised(g):
    report = hgviz.check_rule(RIGHT[g], g)
    assert (report.ok, report.gamma) == (True, None)
    assert f"{report.hyperedges} hyperedges tried" in str(report)
    assert "prov" not in str(report)
    found = of_rule(builder(RIGHT[g]))
    assert (found.equals, found.by_x_alone) == (g, True)
    assert found.symmetric == (g not in oracle.ASYMMETRIC)


@pytest.mark.parametrize(
    ("rule", "g", "weights"),
    [
        ("v - hub 1", "all_or_nothing", [1, 1, 1, 1]),
        ("v - hub γ", "capped(b=50)", [51, 51]),
        ("v - hub max(γ, 1)", "star", [0.5, 0.5]),
        ("v - hub γ*min(1, 6/n)", "star", [1] * 7),
        ("v > p γ\np > q 0.3*T\nq > v γ", "star", [1, 1]),
        ("v > hub γ", "star", [1, 1]),
    ],
)
def test_a_wrong_rule_gets_its_smallest_counterexample(rule, g, weights):
    report = hgviz.check_rule(rule, g)
    assert (report.ok, list(report.gamma.values())) == (False, weights)
    assert report.cost == pytest.approx(
        oracle.graph_cost(graph_of(rule, report.gamma), report.gamma)(report.subset)
    )
    assert report.wanted == hgviz.cut_value(hgviz.Hypergraph([report.gamma]), g, report.subset)
    assert report.cost != pytest.approx(report.wanted)


def test_eps_allows_too_much_but_never_too_little():
    assert hgviz.check_rule("v - hub 1.05*γ", "star", 0.05)
    assert not hgviz.check_rule("v - hub 1.06*γ", "star", 0.05)
    assert not hgviz.check_rule("v - hub 0.99*γ", "star", 0.05)


@pytest.mark.parametrize(
    ("line", "weights", "what"),
    [
        ("p > q 10 - T", [1, 10], "-1, which is negative"),
        ("p > q 1/(n - 3)^2", [1, 1, 1], "undefined"),
        ("p > q sqrt(T - 1.5)", [0.5, 0.5], "undefined"),
    ],
)
def test_a_bad_capacity_is_a_failure_that_shows_its_hyperedge(line, weights, what):
    report = hgviz.check_rule(f"v - hub γ\n{line}", "star")
    assert (report.ok, sum(report.gamma.values())) == (False, sum(weights))
    assert f'Line 2: the capacity of the arc from "p" to "q" is {what}.' in str(report)


def test_rounding_makes_no_capacity_negative():
    graph = graph_of("u > v T - γ(u) - γ(v)", {"a": 0.1, "b": 0.7})
    assert graph["a"]["b"] == graph["b"]["a"] == {"capacity": 0}


def test_a_function_is_a_rule_too():
    def star(gamma, spoke):
        return nx.Graph([(v, "hub", {"capacity": spoke(w)}) for v, w in gamma.items()])

    assert hgviz.check_rule(lambda gamma: star(gamma, lambda w: w), "star")
    assert len(hgviz.check_rule(lambda gamma: star(gamma, math.sqrt), "power").gamma) == 3
    assert "ZeroDivision" in str(hgviz.check_rule(lambda x: star(x, lambda w: 1 / (w - 1)), "star"))


def test_members_may_be_named_and_a_dash_between_u_and_v_is_one_arc_each_way():
    graph = graph_of('Ann Lee > Bo 2 * T\n"v" - Bo 1,5\nu - v 1', {"Ann Lee": 1, "Bo": 3})
    assert sorted(graph.edges(data="capacity")) == [
        ("Ann Lee", "Bo", 9),
        ("Bo", "Ann Lee", 1),
        ("Bo", "v", 1.5),
        ("v", "Bo", 1.5),
    ]


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("v to hub", "is not an arc"),
        ("v => hub 1", "an arrow"),
        ("v-->hub 1", "an arrow"),
        ("p --> q 1", "an arrow"),
        ("v <=> hub 1", "an arrow"),
        ("v >> hub 1", "an arrow"),
        ("v > hub", "has no capacity"),
        ("v > hub γ(u)", "u is no end"),
        ("u > v γ", "whose γ"),
        ("p > q γ", "neither end is a member"),
        ("v > v 1", "to itself"),
        ("v > hub x", "depends on the cut"),
        ("v > hub γ(v) *", 'formula "γ(v) *"'),
        ("v > hub min(γ)", "two or more"),
        ("v > hub star", '"star" is not allowed'),
        ("v > hub __import__('os').system('ls')", "Cannot read"),
        ("v > hub (1, 2)", "not a capacity"),
    ],
)
def test_a_mistake_is_named_with_its_line(line, cause):
    with pytest.raises(hgviz.InputError, match=r"^Line 3: ") as raised:
        hgviz.check_rule(f"# mine\nv - hub γ\n{line}", "star")
    assert cause in str(raised.value)


@pytest.mark.parametrize(
    ("rule", "found"),
    [
        ("v - hub 2*γ", (True, True, "2*star")),
        ("v - hub γ\nu - v γ(u)*γ(v)", (True, True, None)),
        ("v - hub sqrt(γ)", (False, True, None)),
        ("v > hub 1\nhub > v γ", (False, False, None)),
    ],
)
def test_what_another_rule_computes(rule, found):
    got = of_rule(builder(rule))
    assert (got.by_x_alone, got.symmetric, got.equals) == found
