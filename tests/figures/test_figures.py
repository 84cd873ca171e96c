import contextlib
import io
import re
from dataclasses import replace

import networkx as nx
import numpy as np
import plotly.graph_objects as go
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import hgviz
from hgviz import figures
from hgviz.cuts import cut as cut_module
from hgviz.figures.base import labels, short
from hgviz.figures.gadget_panels import Rows, panels
from hgviz.figures.report import code, report
from hgviz.scene.samples import samples
from hgviz.scene.scene import Scene, to_bytes
from hgviz.views.replay import Replay
from hgviz.views.solved import Memo, headline, large_count, trades
from hgviz.views.stage import Stage
from tests import oracle

CLUBS = samples()["clubs"]
OF_A_SCENE = [
    "approximation",
    "stack",
    "gadgets",
    "check",
    "step",
    "reduced_graph",
    "trade_off",
    "matrix",
    "bound",
    "hypergraph",
]


@pytest.mark.parametrize("name", OF_A_SCENE)
@pytest.mark.parametrize(
    "g", [*oracle.CLASSIC[:3], "entropy", "sqrt(x*T) - x", lambda x, t: x * (t - x)]
)
def test_every_figure_is_valid_plotly_with_and_without_a_cut(name, g):
    for ends, dark in (((["Ana"], ["Jo"]), False), (((), ()), True)):
        figure = getattr(figures, name)(CLUBS.hypergraph, g, *ends, eps=0.05 * dark, dark=dark)
        assert go.Figure(figure.to_dict()).data


def test_the_other_figures_and_their_options():
    hg, own = CLUBS.hypergraph, nx.DiGraph([("Eli", "hub", {"capacity": 2}), ("hub", "Fay")])
    for figure, words in (
        (figures.growth("entropy"), "all weights equal"),
        (figures.approximation(hg, "power(p=2)"), "a chord above g"),
        (figures.check(hg, "star", edge="chess", graph=own), "outside the band"),
        (figures.own_gadget(hg, "star", edge="chess", graph=own, subset=["Eli"]), "hub"),
        (
            figures.gadgets(hg, "entropy", method="exact", edge="garden", page=2, subset=["Fay"]),
            "gadget 5",
        ),
        (figures.step(hg, "entropy", eps=0.05, edge="garden", line=2), "z = 0.9"),
        (figures.hypergraph(hg, "star", positions=CLUBS.positions), "book club"),
    ):
        assert words in str(go.Figure(figure.to_dict()).to_dict())
    for bad in ({"page": 9}, {"edge": "nothing"}, {"subset": ["Jo"], "edge": "choir"}):
        with pytest.raises(hgviz.InputError):
            figures.gadgets(hg, "star", **bad)


def test_the_stacked_layers_add_up_to_the_envelope():
    arguments = CLUBS.hypergraph, "entropy", (), (), 0.0, "exact"
    layers = [
        t.y
        for t in figures.stack(*arguments, edge="garden").data
        if t.to_plotly_json().get("stackgroup")
    ]
    [envelope] = [
        t.y for t in figures.approximation(*arguments, edge="garden").data if t.name == "envelope"
    ]
    assert len(layers) > 2
    assert np.sum(layers, axis=0) == pytest.approx(envelope)


@settings(max_examples=40)
@given(oracle.hyperedges(13), oracle.functions, st.data())
def test_the_drawn_gadgets_cost_what_g_does_and_a_move_never_less(gamma, g, data):
    focus = Stage.of(Scene(hgviz.Hypergraph({"e": gamma}), g, eps=0.05 * (g != "clique"))).focus
    inside = np.array([data.draw(st.booleans()) for _ in gamma])
    rows, numbers = Rows.of(focus, np.where(inside, 0, 1)), range(focus.count)
    best = [panel.cost for panel in panels(focus, rows, numbers)]
    wanted = float(oracle.w(g, gamma, set(np.array(list(gamma))[inside])))
    assert wanted * (1 - 1e-9) <= sum(best) <= wanted * (1 + focus.eps + 1e-9)
    for k in range(focus.batch.kind.auxiliary):
        moved = panels(focus, rows, numbers, [(i, k) for i in numbers])
        assert all(
            panel.cost >= cost * (1 - 1e-12) for panel, cost in zip(moved, best, strict=True)
        )


@settings(max_examples=40)
@given(oracle.hyperedges(), oracle.functions, st.sampled_from(["discrete", "continuous"]))
def test_each_replayed_line_passes_through_the_top_of_the_band_at_the_uncovered_point(
    gamma, g, rule
):
    replay = Replay.of(Stage.of(Scene(hgviz.Hypergraph({"e": gamma}), g)).focus, rule, 0.03)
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
    found = Stage.of(scene).study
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
    first = Stage.of(CLUBS, memo).study
    monkeypatch.setattr(cut_module, "solve", None)
    assert Stage.of(replace(CLUBS, selected="chess", positions={}), memo).study is first
    monkeypatch.undo()
    for i in range(1, 12):
        Stage.of(replace(CLUBS, eps=i / 7), memo)
    assert Stage.of(CLUBS, memo).study is not first


def test_chords_stand_in_for_a_reduction_too_large_to_list():
    gamma = dict(enumerate(np.random.default_rng(0).uniform(1, 2, 40)))
    stage = Stage.of(Scene(hgviz.Hypergraph({"e": gamma}), sources=(0, 1), sinks=(2, 3, 4)))
    assert "up to 5.5×10¹¹ gadgets" in stage.focus.summary
    assert stage.focus.cost_of(stage.focus.on_source) == pytest.approx(stage.study.optimum)
    assert stage.study.graph().value == pytest.approx(stage.study.optimum)
    assert all(row.excess <= row.eps for row in trades(stage.study))


@pytest.mark.parametrize(
    ("edges", "advice"),
    [
        ({}, "Add vertices"),
        ({"e": ["a"]}, "Add a hyperedge"),
        ({"e": [1, 2], "f": [1, 2]}, "Mark a source and a sink"),
    ],
)
def test_a_half_finished_drawing_says_what_to_do_next(edges, advice):
    stage = Stage.of(Scene(hgviz.Hypergraph(edges)))
    assert headline(stage.study)[0][0].startswith(advice)
    assert advice in report(stage)


@pytest.mark.parametrize(
    "scene", [*samples().values(), replace(CLUBS, own_g={"chess": "star"})], ids=lambda s: s.title
)
def test_the_shown_code_gives_the_same_cut(scene, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "saved.json").write_bytes(to_bytes(scene))
    names, shown = {}, Stage.of(scene).study.solution
    with contextlib.redirect_stdout(io.StringIO()):
        exec(code(scene, "saved.json"), names)
    assert names["cut"].value == pytest.approx(shown.value, rel=1e-12)
    assert names["cut"].source_side == {
        v for v, s in zip(scene.hypergraph.vertices, shown.side, strict=True) if s == 0
    }


def test_the_report_keeps_names_as_text_and_loads_nothing():
    name = "</script><img src=x>'\"\\"
    scene = Scene(
        hgviz.Hypergraph({name: [name, "b"]}), sources=(name,), sinks=("b",), title=name, note=name
    )
    page = report(Stage.of(scene))
    assert "<img" not in page[page.index("<body><h1>") :]
    assert not re.search(r"<(script|link)[^>]*(src|href)=.?http", page)
    names = {}
    exec(code(scene, ""), names)
    assert names["cut"].source_side == {name}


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
    assert headline(Stage.of(scene).study)[-1][0] == "1 vertex tied in the sparsified graph"
    assert headline(Stage.of(samples()["tie"]).study)[-1][0] == "1 vertex tied"


def test_a_result_cached_for_an_equal_hypergraph_gives_the_same_picture():
    memo = Memo(8)
    first, second = (Stage.of(Scene(hgviz.Hypergraph({"e": [1, 2]})), memo) for _ in range(2))
    assert first.study is second.study
    assert first.picture == second.picture
