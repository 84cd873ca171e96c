from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import hgviz
from hgviz.cuts import solving
from hgviz.model.labels import labels
from hgviz.scene.samples import samples
from hgviz.scene.scene import Scene
from hgviz.views.formatting import large_count, short
from hgviz.views.gadget_cuts import Rows, gadget_cuts
from hgviz.views.memo import Memo
from hgviz.views.replay import Replay
from hgviz.views.sentences import headline
from hgviz.views.solved import solve
from hgviz.views.trade_off import trade_off_points
from tests import oracle

CLUBS = samples()["clubs"]


@settings(max_examples=40)
@given(oracle.hyperedges(13), oracle.functions, st.data())
def test_the_drawn_gadgets_cost_what_g_does_and_a_move_never_less(gamma, g, data):
    selected = solve(
        Scene(hgviz.Hypergraph({"e": gamma}), g, eps=0.0 if g == "clique" else 0.05)
    ).selected
    inside = np.array([data.draw(st.booleans()) for _ in gamma])
    rows, numbers = Rows.of(selected, np.where(inside, 0, 1)), range(selected.count)
    best = [gadget_cut.cost for gadget_cut in gadget_cuts(selected, rows, numbers)]
    wanted = float(oracle.w(g, gamma, set(np.array(list(gamma))[inside])))
    assert wanted * (1 - 1e-9) <= sum(best) <= wanted * (1 + selected.eps + 1e-9)
    for k in range(selected.batch.kind.auxiliary):
        moved = gadget_cuts(selected, rows, numbers, [(i, k) for i in numbers])
        assert all(
            gadget_cut.cost >= cost * (1 - 1e-12)
            for gadget_cut, cost in zip(moved, best, strict=True)
        )


@settings(max_examples=40)
@given(oracle.hyperedges(), oracle.functions, st.sampled_from(["discrete", "continuous"]))
def test_each_replayed_line_passes_through_the_top_of_the_band_at_the_uncovered_point(
    gamma, g, rule
):
    replay = Replay.of(solve(Scene(hgviz.Hypergraph({"e": gamma}), g)).selected, rule, 0.03)
    total = sum(gamma.values())
    for k, (slope, intercept) in enumerate(replay.envelope.lines[1:-1], 1):
        z, last = replay.uncovered(k)
        assert z <= last * (1 + 1e-9)
        assert slope * z + intercept == pytest.approx(1.03 * oracle.BY_HAND[g](z, total - z))
        assert f"z = {short(z)}" in replay.words(k + 1)[0]
    assert not replay.state(replay.steps - 1).uncovered.any()


@given(oracle.cut_problems(), oracle.functions, st.sampled_from([0, 0.3]))
def test_the_shown_flow_is_a_maximum_flow_and_the_headline_has_the_optimum(problem, g, eps):
    edges, kappa, vertices, sources, sinks = problem
    scene = Scene(
        hgviz.Hypergraph(edges, kappa, vertices),
        g,
        eps=eps,
        sources=tuple(sources),
        sinks=tuple(sinks),
    )
    found = solve(scene)
    best = oracle.enumerated_cut(
        vertices, lambda s: oracle.cost(edges, kappa, g, s), sources, sinks
    )[0]
    assert found.optimum == pytest.approx(best)
    assert found.exact.gadgets == hgviz.reduce(scene.hypergraph, g, method="exact").gadget_count
    if found.groups:
        graph = found.graph()
        (tail, head, capacity), n = graph.arcs, len(graph.nodes)
        net = dict(
            zip(
                graph.nodes,
                np.bincount(tail, graph.flow, n) - np.bincount(head, graph.flow, n),
                strict=True,
            )
        )
        assert (graph.flow <= capacity).all()
        assert sum(net[v] for v in sources) == pytest.approx(graph.value)
        assert (
            max((abs(net[v]) for v in net if v not in sources + sinks), default=0)
            <= 1e-9 * graph.value
        )
        assert capacity[(graph.side[tail] == 0) & (graph.side[head] != 0)].sum() == pytest.approx(
            graph.value
        )


def test_selecting_and_moving_solve_nothing_again_and_the_cache_is_bounded(monkeypatch):
    memo = Memo(8)
    first = solve(CLUBS, memo)
    monkeypatch.setattr(solving, "cut_gadgets", None)
    assert solve(replace(CLUBS, selected="chess", positions={}), memo).cut is first.cut
    monkeypatch.undo()
    for i in range(1, 12):
        solve(replace(CLUBS, eps=i / 7), memo)
    assert solve(CLUBS, memo).cut is not first.cut


def test_chords_stand_in_for_a_reduction_too_large_to_list():
    gamma = dict(enumerate(np.random.default_rng(0).uniform(1, 2, 40)))
    solved = solve(Scene(hgviz.Hypergraph({"e": gamma}), sources=(0, 1), sinks=(2, 3, 4)))
    assert "up to 5.5×10¹¹ gadgets" in solved.selected.summary
    assert solved.selected.cost_of(solved.selected.on_source) == pytest.approx(solved.optimum)
    assert solved.graph().value == pytest.approx(solved.optimum)
    assert all(row.excess <= row.eps for row in trade_off_points(solved))


def test_numbers_and_labels():
    assert [short(x) for x in (1 / 3, 12345.6, 9999.7, 2e-7, -1, 3e12)] == [
        "0.3333",
        "12,346",
        "10,000",
        "2e−7",
        "−1",
        "3e12",
    ]
    assert [large_count(n) for n in (999, 10**9, 2**58, 2**19999)] == [
        "999",
        "1×10⁹",
        "2.9×10¹⁷",
        "2×10⁶⁰²⁰",
    ]
    assert len(set(labels([2, "2", '"2"']).values())) == 3


def test_a_tie_that_only_the_sparsified_graph_has_is_called_that():
    scene = replace(samples()["figure-2"], eps=0.5)
    assert headline(solve(scene))[-1][0] == "1 vertex tied under these gadgets"
    assert headline(solve(samples()["tie"]))[-1][0] == "1 vertex tied"


def test_a_result_cached_for_an_equal_hypergraph_gives_the_same_picture():
    memo = Memo(8)
    first, second = (solve(Scene(hgviz.Hypergraph({"e": [1, 2]})), memo) for _ in range(2))
    assert first.reduction is second.reduction
    assert first.drawing == second.drawing


def test_optimal_is_qualified_while_vertices_with_volume_are_left_out():
    edges = [*([0, v] for v in range(1, 12)), {"x": 0.01, "y": 0.01}]
    held = {"sources": (0, *range(12, 24)), "sinks": (1,)}
    hg = hgviz.Hypergraph([*edges, [0, *range(12, 24)]])
    phrases = [words for words, _ in headline(solve(Scene(hg, "star", balanced=2, **held)))]
    assert "optimal among the placed vertices" in phrases
