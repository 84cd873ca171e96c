"""A figure holds everything or says what it leaves out, and each mark has one meaning."""

from dataclasses import replace

import numpy as np
import pytest

import hgviz
from hgviz import figures
from hgviz.scene.samples import samples
from hgviz.views import palette
from hgviz.views.gadget_cuts import Rows, gadget_cuts
from hgviz.views.sentences import headline
from hgviz.views.solved import solve
from tests import oracle

CLUBS = samples()["clubs"]


def wide(n):
    gamma = {f"m{i}": 1 + i**0.5 for i in range(n)}
    return hgviz.Hypergraph({"e": gamma}), gamma, list(gamma)[::2], list(gamma)[1::2]


def texts(figure):
    return [text for trace in figure.to_dict()["data"] for text in trace.get("text", ())]


def notes(figure):
    return " ".join(note["text"] for note in figure.to_dict()["layout"].get("annotations", ()))


def of(scene, name, **options):
    ends = scene.sources, scene.sinks
    return getattr(figures, name)(scene.hypergraph, scene.g, *ends, scene.eps, **options)


@pytest.mark.parametrize("n", [8, 12, 16])
def test_a_clique_shows_every_member_and_every_cut_arcs_own_capacity(n):
    hg, gamma, sources, sinks = wide(n)
    figure = figures.gadgets(hg, "clique", sources, sinks)
    cut = [f"{gamma[u] * gamma[v]:.3g}" for u in sources for v in sinks]
    assert sorted(texts(figure)[2:]) == sorted([*gamma, *cut, *"st" * (n // 2)])
    hovers = {text for trace in figure.data for text in trace.hovertext or ()}
    assert f"m0 – m2<br>capacity {gamma['m2']:.12g}" in {
        text.replace("m2 – m0", "m0 – m2") for text in hovers
    }


@pytest.mark.parametrize("g", oracle.CLASSIC)
def test_merged_members_are_declared_and_their_arcs_are_sums(g):
    hg, gamma, *ends = wide(30)
    assert "8 of 30 members" in notes(figures.gadgets(hg, g, *ends))
    whole = figures.gadgets(hg, g, *ends, all_members=True)
    assert set(gamma) <= set(texts(whole))
    assert "members" not in notes(whole)
    if g != "clique":  # Its arcs within a merged row are not drawn.
        selected = solve(replace(CLUBS, hypergraph=hg, g=g, sources=(), selected="e")).selected
        [merged] = gadget_cuts(selected, Rows.of(selected, None), range(1))
        assert merged.arcs.capacity.sum() == pytest.approx(selected.arcs()[0].capacity.sum())


def test_a_part_of_the_bends_the_gadgets_the_arcs_or_the_hyperedges_is_declared():
    hg, _, *ends = wide(8)
    count = len(hgviz.reduce(hg, "entropy", method="exact").gadgets("e"))
    arguments = hg, "entropy", *ends, 0, "exact"
    for name in ("approximation", "stack"):
        assert f"1–4 of {count} bends" in notes(getattr(figures, name)(*arguments))
    assert f"Gadgets 5–8 of {count}" in notes(figures.gadgets(*arguments, page=2))
    assert f"of {17 * count:,} arcs" in notes(figures.reduced_graph(*arguments))
    assert "19–34 of 34" in notes(of(samples()["karate"], "hyperedges", page=2))
    assert " of " not in notes(of(CLUBS, "approximation")) + notes(of(CLUBS, "gadgets"))


def plot_of(members, **options):
    figure = figures.approximation(hgviz.Hypergraph({"e": range(members)}), "entropy", **options)
    strip = [trace for trace in figure.data if trace.yaxis == "y2"]
    return figure, {trace.name: trace for trace in figure.data}, strip


@pytest.mark.parametrize("members", [2, 8])
def test_the_discrete_rules_tolerance_is_drawn_only_at_the_subset_sums(members):
    figure, traces, strip = plot_of(members, eps=0.05)
    dots, bars = traces["possible cuts"], traces["to 1.05·g"]
    assert list(dots.x) == list(bars.x[::3]) == list(bars.x[1::3]) == list(range(1, members))
    for x, y, low, high in zip(dots.x, dots.y, bars.y[::3], bars.y[1::3], strict=True):
        g = oracle.BY_HAND["entropy"](x, members - x)
        assert (low, high) == pytest.approx((g, 1.05 * g), rel=1e-5)
        assert low * (1 - 1e-5) <= y <= high * (1 + 1e-5)
    assert [trace.mode for trace in strip] == ["markers"]
    assert not notes(figure)


def test_the_continuous_rules_band_is_drawn_only_where_the_envelope_is_in_it():
    _, traces, strip = plot_of(8, eps=0.05, method="continuous")
    band, curve = traces["to 1.05·g"], strip[0]
    assert (min(band.x), max(band.x)) == (1, 7) == (curve.x[0], curve.x[-1])
    assert 1 - 1e-5 <= min(curve.y) <= max(curve.y) <= 1.05 + 1e-5


def test_an_exact_envelope_is_one_line_over_g_with_its_bends_marked_and_no_ratio():
    figure, traces, strip = plot_of(8, method="exact")
    names = [trace.name for trace in figure.data]
    assert names.index("g") < names.index("envelope")
    assert not np.isnan(traces["envelope"].y).any()
    [bends] = (trace for trace in figure.data if trace.mode == "markers" and not trace.name)
    assert list(bends.x) == pytest.approx(range(1, 8))
    assert not strip
    assert "yaxis2" not in figure.to_dict()["layout"]


def test_a_full_arc_that_is_not_cut_shows_its_flow():
    assert {"0.1/0.1", "0.2/0.2", "0.3/0.3", "0.1/2"} <= set(
        texts(of(samples()["tie"], "reduced_graph"))
    )


def test_the_cards_give_each_hyperedges_gadgets_and_cost():
    hg, said = CLUBS.hypergraph, texts(of(CLUBS, "hyperedges"))
    reduction = hgviz.reduce(hg, CLUBS.g, CLUBS.eps)
    costs = hgviz.min_cut(hg, CLUBS.g, CLUBS.sources, CLUBS.sinks, CLUBS.eps).costs
    assert said[::2] == list(hg.edges)
    for edge, words in zip(hg.edges, said[1::2], strict=True):
        assert words.startswith(f"{len(reduction.gadgets(edge))} gadget")
        assert f"cost {costs.get(edge, 0):.3g}" in words


def test_gadgets_share_no_colour_with_hyperedges_and_only_a_sink_is_square():
    for name in ("gadgets", "approximation", "stack", "trade_off", "reduced_graph"):
        assert not [c for c in palette.HYPEREDGES if c in of(CLUBS, name).to_json()]
    assert palette.ENVELOPE not in of(CLUBS, "hypergraph").to_json()
    assert "square" not in of(CLUBS, "matrix").to_json()
    karate = of(samples()["karate"], "hypergraph")
    assert karate.to_json().count("square") == 2  # the sink, and its entry in the key
    assert "<i>hyperedge 2 · cost 12</i>" in texts(karate)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"eps": 0}, "Cut 5.26 · optimal · 18 exact gadgets"),
        ({"eps": 0, "method": "exact"}, "Cut 5.26 · optimal · 31 exact gadgets"),
        ({}, "Cut 5.26 · optimal · 10 gadgets in all, within 5 % of g"),
    ],
)
def test_the_headline_says_whether_the_gadgets_are_exact(changes, words):
    assert " · ".join(part for part, _ in headline(solve(replace(CLUBS, **changes)))) == words


@pytest.mark.parametrize(
    ("g", "title"),
    [("star", "min(x, y) ="), ("asymmetric(a=1, b=11)", "min(x, 11·y) ="), ("2.1*star", "2.1·min")],
)
def test_a_gadgets_title_has_no_factor_of_1(g, title):
    figure = figures.gadgets(hgviz.Hypergraph([["a", "b"]]), g, ["a"], ["b"], method="classic")
    assert any(text.startswith(title) for text in texts(figure))
