from dataclasses import replace
from pkgutil import iter_modules

import networkx as nx
import numpy as np
import plotly.graph_objects as go
import pytest

import hgviz
from hgviz import figures
from hgviz.figures.graphs import reduced_figure
from hgviz.scene.samples import samples
from hgviz.scene.scene import Scene
from hgviz.views.palette import LIGHT
from hgviz.views.sentences import headline
from hgviz.views.solved import solve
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
    "hyperedges",
]


@pytest.mark.parametrize("name", OF_A_SCENE)
@pytest.mark.parametrize(
    "g", [*oracle.CLASSIC[:3], "entropy", "sqrt(x*T) - x", lambda x, t: x * (t - x)]
)
def test_every_figure_is_valid_plotly_with_and_without_a_cut(name, g):
    for ends, eps, dark in (((["Ana"], ["Jo"]), 0.0, False), (((), ()), 0.05, True)):
        figure = getattr(figures, name)(CLUBS.hypergraph, g, *ends, eps=eps, dark=dark)
        assert figure.data


@pytest.mark.parametrize(
    "make",
    [
        lambda: figures.approximation(CLUBS.hypergraph, "star"),
        lambda: figures.growth("star"),
        lambda: figures.classification(
            [[4, 0], [3, 1], [1, 3], [0, 4], [1, 1]], [0, -1, -1, 1, -1]
        ),
    ],
)
def test_a_public_figure_behaves_as_any_other(make):
    assert make().layout.template.layout.plot_bgcolor is None
    figure = make().update_layout(title="T", xaxis_title="X", template="plotly_dark")
    layout = figure.to_dict()["layout"]
    assert (layout["title"]["text"], layout["xaxis"]["title"]["text"]) == ("T", "X")
    assert "rgb(17,17,17)" in figure.to_html(include_plotlyjs=False)
    with pytest.raises(ValueError, match="nonsense"):
        figure.update_layout(nonsense=1)


def test_no_module_hides_a_public_function():
    modules = {module.name for module in iter_modules(figures.__path__)}
    assert modules.isdisjoint(figures.__all__)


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
    drawn = figures.approximation(*arguments, edge="garden")
    [envelope] = [t.y for t in drawn.data if t.name == "envelope"]
    assert len(layers) > 2
    assert np.sum(layers, axis=0) == pytest.approx(envelope)


@pytest.mark.parametrize(
    ("edges", "advice"),
    [
        ({"e": ["a"]}, "Add a hyperedge"),
        ({"e": [1, 2], "f": [1, 2]}, "Mark a source and a sink"),
    ],
)
def test_a_half_finished_drawing_says_what_to_do_next(edges, advice):
    solved = solve(Scene(hgviz.Hypergraph(edges)))
    assert headline(solved)[0][0].startswith(advice)


def test_a_partitions_reduced_graph_shows_no_flow():
    solved = solve(replace(CLUBS, balanced=3))
    assert "0/" not in reduced_figure(solved.graph(), solved.drawing, LIGHT).to_json()
