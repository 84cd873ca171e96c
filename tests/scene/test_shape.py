from dataclasses import replace

import pytest

import hgviz
from hgviz.scene import edits
from hgviz.scene.history import History
from hgviz.scene.samples import samples
from hgviz.scene.shape import Shape
from tests import oracle

CLUBS = samples()["clubs"]
HG = hgviz.Hypergraph({"e": {"a": 1, "b": 2, "c": 3, "d": 4}})


@pytest.mark.parametrize("g", oracle.BY_HAND)
def test_a_traced_g_is_concave_and_near_the_g_on_show(g):
    shape, gamma = Shape.traced(g, 10), HG.gamma("e")
    assert Shape.of(shape.spec) == shape
    assert shape.mirrored == (g not in oracle.ASYMMETRIC)
    top = max(float(oracle.w(g, gamma, side)) for side in oracle.subsets(gamma))
    for side in oracle.subsets(gamma):
        wanted = float(oracle.w(g, gamma, side))
        assert hgviz.cut_value(HG, shape.spec, side) == pytest.approx(wanted, abs=0.1 * top)
    for on in (True, False):
        other = shape.with_mirror(on)
        assert other.mirrored == on
        assert hgviz.reduce(HG, other.spec).check()
    assert hgviz.cut_value(HG, shape.with_mirror(False).spec, "c") == pytest.approx(
        hgviz.cut_value(HG, shape.spec, "c")
    )


@pytest.mark.parametrize("g", ["all_or_nothing", "star", "clique", "entropy", "power"])
def test_starting_to_shape_g_keeps_every_hyperedges_cost(g):
    hg, shaped = CLUBS.hypergraph, edits.by_hand(replace(CLUBS, g=g), "garden").g
    side = ["Ana", "Cleo", "Fay", "Ivo"]
    assert hgviz.cut_value(hg, shaped, side) == pytest.approx(
        hgviz.cut_value(hg, g, side), rel=0.05
    )


def test_only_a_lone_curve_has_points_to_drag():
    assert Shape.of("curve((1/4, 1), (0, 0))").points == ((0.25, 1),)
    assert Shape.of("curve((0.25, 1)) + star") is Shape.of("x*curve((0.25, 1))") is None


def test_a_drag_is_one_step_to_undo_and_asking_is_none():
    history = History(CLUBS)
    for cost in (1, 2, 3):
        history.drag(replace(history.scene, g=f"curve((0.5, {cost}))"), "one drag")
    history.ask("Fay")
    assert (history.scene.g, history.scene.asked) == ("curve((0.5, 3))", "Fay")
    history.undo()
    assert history.scene == CLUBS
