from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from hgviz import Hypergraph
from hgviz.scene import layout
from hgviz.scene.samples import samples
from hgviz.scene.scene import Scene
from hgviz.views.solved import solve


def encloses(rings, x, y):
    """By counting crossings, as a browser does."""
    crossings = 0
    for ring in rings:
        for (x1, y1), (x2, y2) in pairwise(ring):
            crossings += (y1 > y) != (y2 > y) and x < x1 + (y - y1) * (x2 - x1) / (y2 - y1)
    return crossings % 2 == 1


def assert_outlines_hold_just_their_members(scene):
    drawing = solve(scene).drawing
    for edge in drawing["edges"]:
        if edge["outline"] or edge["selected"]:
            inside = {
                v["id"] for v in drawing["vertices"] if encloses(edge["outline"], v["x"], v["y"])
            }
            assert inside == set(scene.hypergraph.gamma(edge["id"]))


@st.composite
def drawings(draw):
    # A coarse grid puts vertices in line and on top of each other; a fine one, all but touching.
    step, n = draw(st.sampled_from([1, 7, 40, 90])), draw(st.integers(1, 14))
    spot = st.tuples(*[st.integers(0, 6).map(lambda i: float(step * i))] * 2)
    edges = draw(st.lists(st.sets(st.integers(0, n - 1), max_size=7), min_size=1, max_size=5))
    hg = Hypergraph(dict(enumerate(edges)), vertices=range(n))
    return Scene(hg, positions={v: draw(spot) for v in range(n)})


@settings(max_examples=200)
@given(drawings())
def test_outlines_on_random_layouts(scene):
    assert_outlines_hold_just_their_members(scene)


@pytest.mark.parametrize("name", samples())
def test_outlines_of_every_hyperedge_of_every_sample(name):
    scene = replace(samples()[name], sources=())
    for edge in scene.hypergraph.edges:
        assert_outlines_hold_just_their_members(replace(scene, selected=edge))


@settings(max_examples=25)
@given(drawings())
def test_a_tidy_layout_is_repeatable_and_keeps_vertices_apart(scene):
    placed = layout.arrange(scene.hypergraph)
    assert placed == layout.arrange(scene.hypergraph)
    xy = np.array(list(placed.values()))
    assert (np.linalg.norm(xy[:, None] - xy, axis=2) + 99 * np.eye(len(xy))).min() > 30


def test_a_new_vertex_moves_no_other():
    known = {"a": (0, 0), "b": (100, 0)}
    placed = layout.completed(Hypergraph({"e": ["a", "b", "c"]}, vertices=["d"]), known)
    assert placed.items() > known.items()
    assert len(set(placed.values())) == 4
