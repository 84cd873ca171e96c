"""The figure of a hypergraph draws the styles that the canvas is given, and decides none."""

from copy import deepcopy
from dataclasses import replace

import pytest

from hgviz import Hypergraph
from hgviz.figures.graphs import hypergraph_figure
from hgviz.scene.samples import samples
from hgviz.scene.scene import Scene
from hgviz.views.palette import LIGHT
from hgviz.views.solved import solve


def traces(drawing):
    return hypergraph_figure(drawing, LIGHT).to_dict()["data"]


def shares(edges):
    drawing = solve(Scene(Hypergraph(edges))).drawing
    return [spoke["share"] for edge in drawing["edges"] for spoke in edge["spokes"]]


def test_one_scale_serves_all_spokes_and_equal_gammas_look_thin():
    assert shares({"e": {"a": 1, "b": 2}, "f": {"b": 5, "c": 10}}) == [0.1, 0.2, 0.5, 1]
    assert shares({"e": {"a": 7, "b": 7}}) == [0.4, 0.4]


@pytest.mark.parametrize(("name", "balanced"), [("clubs", 0), ("karate", 0), ("karate", 3)])
def test_the_figure_has_the_drawings_widths_opacities_and_colours(name, balanced):
    drawing = solve(replace(samples()[name], balanced=balanced)).drawing
    wanted = set()
    for edge in drawing["edges"]:
        style = drawing["edgeStyles"][edge["emphasis"]][edge["state"]]
        colour = (edge["tint"] or LIGHT.ink) if edge["emphasis"] == "faint" else edge["colour"]
        for spoke in edge["spokes"]:
            width = style["spokeWidth"] + style["spokeGain"] * spoke["share"]
            wanted.add((colour, round(2 * width) / 2, style["spokeOpacity"]))
    spokes = [trace for trace in traces(drawing) if "opacity" in trace]
    assert {(t["line"]["color"], t["line"]["width"], t["opacity"]) for t in spokes} == wanted


def test_the_figure_follows_a_changed_drawing():
    drawing = deepcopy(solve(samples()["clubs"]).drawing)
    for by_state in drawing["edgeStyles"].values():
        for style in by_state.values():
            style.update(spokeWidth=10, spokeGain=4, outlineWidth=7, fillOpacity=0.77)
    for edge in drawing["edges"]:
        edge["suffix"] = "!"
        for spoke in edge["spokes"]:
            spoke["share"] = 0.5
    drawing["legend"] = [{"words": "a sample", "side": None, "role": None}]
    drawing["terminalShapes"] = {}
    drawn = traces(drawing)
    assert {trace["line"]["width"] for trace in drawn if "opacity" in trace} == {12}
    outlines = [trace for trace in drawn if "fill" in trace]
    assert {(t["line"]["width"], t["fillcolor"][-5:]) for t in outlines} == {(7, "0.77)")}
    assert {"<i>choir!</i>", "a sample"} <= set(drawn[-1]["text"])
    assert set(drawn[-2]["marker"]["symbol"]) == {"circle"}
