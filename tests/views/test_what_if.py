"""Margins and comparisons as the page shows them."""

from dataclasses import replace

import numpy as np
import pytest

import hgviz
from hgviz.scene.history import History
from hgviz.scene.samples import samples
from hgviz.scene.scene import Scene
from hgviz.views import margin_words
from hgviz.views.comparison import compare
from hgviz.views.margins import margins_of, move_of, preview, shaded
from hgviz.views.solved import solve

CLUBS, LABS = samples()["clubs"], samples()["three-groups"]


def place(scene, name):
    return scene.hypergraph.vertices.index(name)


def groups(scene, labels):
    vertices = np.array(scene.hypergraph.vertices)
    return {frozenset(vertices[labels == side].tolist()) for side in set(labels)}


def normalised_cut(scene, sides):
    def cut(side):
        return hgviz.cut_value(scene.hypergraph, scene.g, side)

    return sum(cut(side) / sum(cut([v]) for v in side) for side in sides)


def test_the_answer_is_the_cut_with_that_vertex_as_a_terminal():
    solved, hg = solve(CLUBS), CLUBS.hypergraph
    best, other = (hgviz.min_cut(hg, CLUBS.g, ["Ana"], ["Jo", *more]) for more in ([], ["Fay"]))
    move = move_of(solved, place(CLUBS, "Fay"))
    [said] = margin_words.move_words(solved, move)
    assert f"{other.value:.4g} in place of {best.value:.4g}" in said
    assert best.source_side - other.source_side == {"Fay", "Eli"}
    assert said.endswith("Eli would move too.")
    drawn = preview(solved, move, "Fay")["vertices"]
    assert {v["id"] for v in drawn if v["side"] == "source"} == other.source_side
    assert {v["id"] for v in drawn if v["moved"]} == {"Fay", "Eli"}
    changes = {row["hyperedge"]: row["change"] for row in margin_words.cost_changes(solved, move)}
    assert changes["chess"] == f"−{best.costs['chess']:.4g}"
    assert changes["book club"] == f"+{other.costs['book club']:.4g}"


def test_beside_a_cut_that_is_not_the_best_the_answer_says_so():
    solved = solve(replace(CLUBS, eps=0.2))
    first, _ = margin_words.move_words(solved, move_of(solved, place(CLUBS, "Gus")))
    assert "about the best cut" in first
    assert "Gus is on the sink side" in first


def test_a_smaller_margin_is_paler():
    margins = hgviz.margins(CLUBS.hypergraph, CLUBS.g, CLUBS.sources, CLUBS.sinks)
    drawn = sorted(shaded(solve(CLUBS))["vertices"], key=lambda v: margins[v["id"]])
    shades = [v.get("shade", 1) for v in drawn]
    assert shades == pytest.approx(sorted(shades))
    assert shades[0] < 0.2


def test_in_a_partition_a_vertex_moves_alone_to_where_it_does_least_harm():
    solved = solve(LABS)
    sides = groups(LABS, solved.sides.labels)
    found = margins_of(solved, np.arange(len(LABS.hypergraph.vertices)))
    for vertex, margin in zip(LABS.hypergraph.vertices, found, strict=True):
        moved = [
            [side | {vertex} if side == to else side - {vertex} for side in sides]
            for to in sides
            if vertex not in to
        ]
        least = min(normalised_cut(LABS, tried) for tried in moved)
        assert margin == pytest.approx(least - normalised_cut(LABS, sides))


@pytest.mark.parametrize("vary", ["g", "parameter", "weights", "eps"])
@pytest.mark.parametrize("g", ["power", "capped(b=1)", "asymmetric"])
def test_a_column_is_the_cut_that_a_click_gives_priced_under_the_scenes_own_g(vary, g):
    scene = replace(CLUBS, g=g)
    found = compare(solve(scene), vary, ["sqrt(x*y)"])
    assert len(found.columns) >= 7
    assert sum(not column.variant.edit for column in found.columns) == 1
    for column in found.columns:
        s = column.scene
        cut = hgviz.min_cut(s.hypergraph, s.g, s.sources, s.sinks, s.eps)
        assert set(np.array(s.hypergraph.vertices)[column.labels == 0]) == cut.source_side
        assert column.score == pytest.approx(hgviz.cut_value(scene.hypergraph, g, cut.source_side))


def test_partitions_are_numbered_to_agree_with_the_scenes_own():
    found = compare(solve(replace(LABS, balanced=2)), "g")
    raw_disagreement = 0
    for other in found.columns:
        assert found.moved(other).mean() <= 0.5
        raw = solve(other.scene).sides.labels
        assert groups(LABS, other.labels) == groups(LABS, raw)
        assert other.score == pytest.approx(normalised_cut(LABS, groups(LABS, raw)))
    for column in compare(solve(LABS), "g").columns:  # Three labs, however they are numbered.
        raw = solve(column.scene).sides.labels
        if groups(LABS, raw) == groups(LABS, solve(LABS).sides.labels):
            assert (column.labels == solve(LABS).sides.labels).all()
            raw_disagreement += (raw != column.labels).any()
    assert raw_disagreement


def test_many_moving_vertices_are_grouped_and_a_bad_g_is_left_out():
    edges = {
        "near": {"s": 1, "hub": 1},
        "far": {"hub": 0.1, "t": 0.1},
        "also": {"hub": 0.1, "t": 0.1},
    }
    hg = hgviz.Hypergraph(edges | {"crowd": ["hub", *range(20)]}, {"crowd": 50})
    scene = replace(
        CLUBS, hypergraph=hg, g="star", sources=("s",), sinks=("t",), selected=None, positions={}
    )
    found = compare(solve(scene), "g", ["x^2"])
    assert [len(row) for row in found.rows] == [21]
    assert found.left_out[0].startswith("x^2 is left out.")


def test_a_change_of_g_moves_no_vertex_of_a_partition():
    def places(scene):
        return {v["id"]: (v["x"], v["y"]) for v in solve(scene).drawing["vertices"]}

    history = History(
        replace(samples()["southern-women"], positions={}, balanced=3, sources=(), sinks=())
    )
    history.drawn = before = places(history.scene)
    assert places(replace(history.scene, g="all_or_nothing")) != before
    history.change(g="all_or_nothing")
    assert places(history.scene) == before


@pytest.mark.filterwarnings("error:The TikZ leaves out")
def test_the_public_figure_has_a_row_for_who_moves_and_a_tikz_form():
    authors = samples()["authors"]
    figure = hgviz.figures.compare(authors.hypergraph, "star", ["Ada"], ["Zoe"], vary="weights")
    texts = [text for trace in figure.data if trace.mode == "text" for text in trace.text]
    assert {"Mia", "α = 0"} <= set(texts)
    assert "Cy" not in texts
    assert "Mia" in hgviz.figures.tikz(figure)
    with pytest.raises(hgviz.InputError, match="no one parameter"):
        hgviz.figures.compare(authors.hypergraph, "star", sides=2, vary="parameter")


def test_a_variants_sides_are_flagged_if_the_scenes_own_balance_forbids_them():
    rng, flags = np.random.default_rng(0), set()
    for _ in range(4):
        edges = [{(e + i) % 8: float(rng.choice([1, 9])) for i in range(3)} for e in range(8)]
        scene = Scene(hgviz.Hypergraph(edges), "star", balanced=2, balance=0.8)
        for column in compare(solve(scene), "weights").columns:
            volumes = [
                sum(hgviz.cut_value(scene.hypergraph, "star", [v]) for v in side)
                for side in groups(scene, column.labels)
            ]
            assert column.too_unequal == (min(volumes) < 0.4 * sum(volumes) - 1e-9)
            flags.add(column.too_unequal)
    assert flags == {True, False}
