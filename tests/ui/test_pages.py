"""The Explore page in awkward states, without a browser."""

import json
from dataclasses import replace

import pytest
from streamlit.testing.v1 import AppTest

from hgviz import Hypergraph, min_cut
from hgviz.scene.link import to_link
from hgviz.scene.samples import HOME, samples
from hgviz.scene.scene import Scene
from hgviz.ui.explore.page import TABS
from hgviz.views.solved import solve

CLUBS = samples()["clubs"]
ENDS = {"sources": (0,), "sinks": (1,)}
WIDE = Hypergraph({"e": {i: 1 + i**0.5 for i in range(30)}})
AWKWARD = {
    "nothing": Scene(),
    "only vertices": Scene(Hypergraph({}, vertices=[0, 1]), **ENDS),
    "only an empty hyperedge": Scene(Hypergraph({"e": []})),
    "one member": Scene(Hypergraph({"e": [0], "f": [0, 1]}), selected="e", **ENDS),
    "twins and no terminals": Scene(Hypergraph({"e": [0, 1], "f": [0, 1]}, vertices=[2]), "clique"),
    "nothing is cut": Scene(Hypergraph({"e": [0, 2], "f": [1, 3]}), "all_or_nothing", **ENDS),
    "g is zero": replace(CLUBS, g="0"),
    "g is not concave": replace(CLUBS, g="power(p=3)"),
    "g is not zero at the end": replace(CLUBS, g="x"),
    "g has no value": replace(CLUBS, g="log(x - 1)"),
    "no classic gadget": replace(CLUBS, method="classic"),
    "continuous at zero": replace(CLUBS, method="continuous", eps=0.0),
    "a huge eps": replace(CLUBS, eps=50.0, own_g={"garden": "asymmetric"}),
    "balanced, with an unplaced hyperedge": Scene(
        Hypergraph({"e": range(30), "f": ["x", "y"]}), "clique", balanced=3, selected="f"
    ),
    "balanced and asymmetric": replace(CLUBS, g="asymmetric", balanced=2),
    "more sides than vertices": Scene(Hypergraph({"e": [0, 1]}), balanced=3),
    "balanced, and empty": Scene(balanced=2),
    "multiway": replace(CLUBS, sinks=(), further=(("Gus",), (), ("Ivo",))),
    "only a third side": replace(CLUBS, sources=(), sinks=(), further=(("Gus",),)),
    "large": Scene(Hypergraph([[v, v + 1] for v in range(160)], vertices=["alone"]), balanced=2),
    "too many sums": Scene(WIDE, method="exact", **ENDS),
    "chords": Scene(WIDE, **ENDS),
    "chords without terminals": Scene(WIDE),
    "extreme weights": Scene(
        Hypergraph({"e": {0: 1e-30, 1: 1e30, 2: 1}}, {"e": 1e18}), eps=0.1, **ENDS
    ),
}


def started(scene=None):
    app = AppTest.from_file(HOME / "app.py", default_timeout=120)
    if scene:
        app.query_params["scene"] = to_link(scene)
    return app


@pytest.mark.filterwarnings("error::RuntimeWarning")
@pytest.mark.parametrize("name", AWKWARD)
def test_every_tab_shows_something_or_says_why_not(name):
    app = started(AWKWARD[name])
    for tab in TABS:
        app.session_state["tab"] = tab
        app.run()
        assert not app.exception
        assert not [error.value for error in app.error if "fault in hgviz" in error.value], tab
        empty = [opened for opened in app.tabs if opened.label == tab and not opened.children]
        if empty:  # Then the canvas or the headline says what to draw.
            scene = AWKWARD[name]
            assert not scene.hypergraph.vertices or solve(scene).next_step in said(app), tab


def test_the_controls_change_the_scene_and_follow_undo():
    app = started().run()
    app.selectbox("g").select("capped (beta)").run()
    app.number_input("parameter-beta").set_value(-1.0).run()
    assert "beta of capped is -1" in app.sidebar.error[0].value
    app.number_input("parameter-beta").set_value(0.3).run()
    app.multiselect("sources").select("Jo").run()
    history = app.session_state["explore"]
    assert (history.scene.g, history.scene.sources, history.scene.sinks) == (
        "capped(beta=0.3)",
        ("Ana", "Jo"),
        (),
    )
    for _ in range(3):
        history.undo()
    app.run()
    g, sinks = (app.session_state[f"{name}:key"] for name in ("g", "sinks"))
    assert (app.selectbox(g).value, app.multiselect(sinks).value) == ("entropy", ["Jo"])
    # A late message about the old widgets must find no one to take it.
    assert (g, sinks) != ("g", "sinks")
    assert not {"g", "sinks"} & {widget.key for widget in (*app.selectbox, *app.multiselect)}


def test_a_file_named_at_launch_opens(tmp_path, monkeypatch):
    (tmp_path / "mine.txt").write_text("p: a b\nq: b c\nr: y z")
    monkeypatch.setenv("HGVIZ_OPEN", str(tmp_path / "mine.txt"))
    scene = started().run().session_state["explore"].scene
    assert (scene.title, scene.balanced) == ("mine.txt", 2)


def test_one_click_takes_the_symmetric_form_of_a_refused_g():
    app = started(replace(CLUBS, g="sqrt(x)")).run()
    app.button("remedy").click().run()
    assert app.session_state["explore"].scene.g == "sqrt(min(x, y))"
    assert not app.error


def said(app):
    return " ".join(
        [e.proto.body for e in app.get("html")]
        + [
            json.loads(e.proto.json).get("html", "")
            for e in app.get("bidi_component")
            if e.proto.json
        ]
    )


def test_the_plot_opens_on_the_costliest_hyperedge_and_stays_when_g_or_eps_changes():
    app = started().run()
    history = app.session_state["explore"]

    def costliest():
        scene = history.scene
        return next(
            iter(min_cut(scene.hypergraph, scene.g, scene.sources, scene.sinks, scene.eps).costs)
        )

    assert history.followed == costliest() == "garden"
    history.slide(0.2, "a drag")
    app.run()
    assert (history.followed, costliest()) == ("garden", "rowing")
    history.undo()
    for entry in ("all_or_nothing", "capped (beta)"):
        app.selectbox("g").select(entry).run()
        assert history.followed == "garden"
    app.selectbox(app.session_state["selected:key"]).select("choir").run()
    app.selectbox("g").select("star").run()
    assert history.followed == "choir"


def test_a_sparsified_clique_says_why_and_is_one_click_from_the_clique():
    app = started(replace(CLUBS, g="clique")).run()
    assert f"With g = entropy: {CLUBS.note[:9]}" in said(app)
    assert "not a clique, because ε is above 0" in said(app)
    next(button for button in app.button if button.label == "Show the clique").click().run()
    assert "1 clique gadget matches" in said(app)


def test_results_are_marked_while_a_formula_or_a_parameter_is_refused():
    app = started(replace(CLUBS, g="x*y")).run()
    app.text_input("formula").set_value("x*(").run()
    assert "Still showing g = x*y" in said(app)
    app.selectbox("g").select("power").run()
    assert "Still showing" not in said(app)
    app.number_input("parameter-p").set_value(-1.0).run()
    assert "Still showing g = power" in said(app)


def own_gadget_tab(scene):
    app = started(scene)
    app.session_state["tab"] = "Own gadget"
    return app.run()


def test_own_gadget_starts_empty_where_the_gadgets_are_too_many_and_calls_nothing_a_failure():
    app = own_gadget_tab(Scene(Hypergraph({"e": {i: 1 + i**0.5 for i in range(22)}}), **ENDS))
    assert not app.error
    assert "Write a line" in said(app)


def test_a_rule_stays_for_other_hyperedges_and_is_checked_even_beside_a_large_one():
    app = own_gadget_tab(replace(CLUBS, g="star", rule="v - hub γ", selected="choir"))
    assert ["all 16 subsets" in x.value or "hyperedges tried" in x.value for x in app.success] == [
        True
    ] * 2
    assert "multiplied by κ = 2" in said(app)
    app = own_gadget_tab(Scene(WIDE, "star", rule="v - hub γ/(n - 3)", **ENDS))
    assert "at most 24" in app.info[0].value
    assert "v1 = 1, v2 = 1. Line 1" in app.error[0].value


@pytest.mark.slow
@pytest.mark.parametrize("sample", samples())
def test_the_tabs_that_edit_a_sample_have_its_data_and_no_error(sample):
    app = own_gadget_tab(samples()[sample])
    assert not app.error
    assert app.success
    app.session_state["tab"] = "Table"
    assert not app.run().error
    assert app.tabs[-1].dataframe
