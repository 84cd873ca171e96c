import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import hgviz
from hgviz.model.splitting import splitting
from hgviz.reduction import gadgets
from hgviz.reduction.check import numbered
from hgviz.reduction.placement import all_subsets, cheapest_costs, cheapest_sides, crossing
from hgviz.reduction.submodular import violation
from tests import oracle

GAMMA = {"a": 1, "b": 2, "c": 3.5, "d": 0.5}


@pytest.mark.parametrize("factor", [0.5, 3])
def test_one_corrupted_capacity_fails_the_check(monkeypatch, factor):
    reduction = hgviz.reduce(hgviz.Hypergraph({"e": GAMMA, "f": ["a", "b"]}), "entropy", 0.01)
    assert reduction.check()
    honest = gadgets.Batch.arcs

    def corrupted(batch, pins, first):
        parts = honest(batch, pins, first)
        if len(pins.gamma) == len(GAMMA):
            parts[1].capacity[0] *= factor
        return parts

    monkeypatch.setattr(gadgets.Batch, "arcs", corrupted)
    report = reduction.check()
    assert not report
    assert report.edge == "e"
    assert report.wanted == pytest.approx(oracle.w("entropy", GAMMA, report.subset))
    assert (report.cost > report.wanted) == (factor > 1)
    assert "fail on the subset" in str(report)


@pytest.mark.parametrize(("members", "sampled"), [(16, False), (17, True), (3000, True)])
def test_it_samples_only_past_two_to_the_sixteen(members, sampled):
    hg = hgviz.Hypergraph({"e": dict(enumerate(np.linspace(1, 2, members)))})
    report = hgviz.reduce(hg, "entropy", 0.1).check()
    assert report.ok
    assert report.sampled == sampled == ("a sample" in str(report))
    assert sampled or report.subsets == 2**16


arcs_among = st.dictionaries(
    st.tuples(*[st.sampled_from(["a", "b", "c", 0, 1, 2, 3, 4])] * 2), oracle.decimals, max_size=16
)


@given(arcs_among)
def test_any_graphs_costs_equal_enumeration(capacities):
    named = [(*ends, capacity) for ends, capacity in capacities.items()]
    graph = nx.DiGraph()
    graph.add_weighted_edges_from(named, weight="capacity")
    arcs, nodes = numbered(["a", "b", "c"], named)
    subsets, by_hand = all_subsets(3), oracle.graph_cost(graph, {"a", "b", "c"})
    for subset, cost in zip(subsets, cheapest_costs(arcs, len(nodes), subsets), strict=True):
        assert cost == pytest.approx(by_hand(frozenset(np.array(["a", "b", "c"])[subset])))
        placed = cheapest_sides(arcs, len(nodes), subset)
        assert arcs.capacity[crossing(arcs, placed)].sum() == pytest.approx(cost)


def test_the_papers_lawler_gadget_with_infinite_arcs():
    graph = nx.DiGraph([*((v, "in") for v in GAMMA), *(("out", v) for v in GAMMA)])
    graph.add_edge("in", "out", capacity=4)
    assert hgviz.check_gadget(graph, GAMMA, "all_or_nothing", kappa=4)
    graph.remove_edge("b", "in")
    report = hgviz.check_gadget(graph, GAMMA, "all_or_nothing", kappa=4)
    assert (report.ok, report.subset, report.cost, report.wanted) == (False, {"b"}, 0, 4)


def test_refusals_of_ones_own_gadget():
    with pytest.raises(hgviz.InputError, match='from "a" to "b" is -1'):
        hgviz.check_gadget(nx.DiGraph([("a", "b", {"capacity": -1})]), GAMMA, "star")
    with pytest.raises(hgviz.InputError, match="more than 10 auxiliary"):
        hgviz.check_gadget(nx.path_graph(11), GAMMA, "star")
    assert not hgviz.check_gadget(nx.path_graph(10), GAMMA, "star")


def test_two_subsets_that_break_submodularity():
    gamma = np.array([1.0, 1, 2, 4])
    (a, b, union, common), costs = violation(splitting("power(p=2)"), gamma)
    assert (union == a | b).all()
    assert (common == a & b).all()
    by_hand = [min(gamma[s].sum(), gamma[~s].sum()) ** 2 for s in (a, b, union, common)]
    assert costs == pytest.approx(by_hand)
    assert by_hand[0] + by_hand[1] < by_hand[2] + by_hand[3]
    # Three equal members never reach the dent, so there is nothing to show.
    assert violation(splitting("power(p=2)"), np.ones(3)) is None
    assert violation(splitting("entropy"), np.linspace(1, 2, 30)) is None


@pytest.mark.parametrize("g", ["x*log(x/T)", "-1e-12*x*y", lambda x, total: x * (x - total)])
def test_a_negative_g_is_refused(g):
    with pytest.raises(hgviz.InputError, match=r"not concave.*is negative"):
        hgviz.check_gadget(nx.Graph(), {"a": 1, "b": 1}, g)


@pytest.mark.parametrize("g", ["x ln(T/x)", "-x*log(x/T)", "sqrt(x*T) - x", "sin(pi*x/T)"])
@pytest.mark.parametrize("heavy", [1e6, 1e8, 1e11])
@pytest.mark.parametrize(("eps", "method"), [(0, "auto"), (0, "exact"), (0.1, "auto")])
def test_a_formulas_own_rounding_is_no_failure(g, heavy, eps, method):
    hg = hgviz.Hypergraph([{"a": 1, "b": 1.3, "c": heavy}])
    assert hgviz.reduce(hg, g, eps, method).check()


def test_a_small_error_still_fails_and_its_two_numbers_look_different():
    gadget = nx.Graph([("a", "b", {"capacity": 1.3000001})])
    report = hgviz.check_gadget(gadget, {"a": 1.3, "b": 1e8}, "min(x, y)")
    assert "they cost 1.3000001, and should cost 1.3." in str(report)
