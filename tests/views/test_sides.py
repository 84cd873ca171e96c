import json
from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import hgviz
from hgviz.formats.files import load
from hgviz.scene import edits
from hgviz.scene.samples import samples
from hgviz.scene.scene import Scene
from hgviz.views import palette
from hgviz.views.formatting import all_shortened
from hgviz.views.overview import find
from hgviz.views.sentences import gadget_words, headline
from hgviz.views.solved import solve

LABS = samples()["three-groups"]
# Normal sight, then Machado, Oliveira and Fernandes's (2009) protanopia, deuteranopia, tritanopia.
EYES = [
    np.eye(3),
    [[0.152, 1.053, -0.205], [0.115, 0.786, 0.099], [-0.004, -0.048, 1.052]],
    [[0.367, 0.861, -0.228], [0.280, 0.673, 0.047], [-0.012, 0.043, 0.969]],
    [[1.256, -0.077, -0.179], [-0.078, 0.931, 0.148], [0.005, 0.691, 0.304]],
]


def in_cielab(colour, eye):
    rgb = np.array(list(bytes.fromhex(colour[1:]))) / 255
    seen = np.clip(eye @ np.where(rgb < 0.04, rgb / 12.92, ((rgb + 0.055) / 1.055) ** 2.4), 0, 1)
    to_xyz = [[0.434, 0.376, 0.190], [0.213, 0.715, 0.072], [0.018, 0.109, 0.873]]
    x, y, z = np.cbrt(to_xyz @ seen)
    return np.array([116 * y - 16, 500 * (x - y), 200 * (y - z)])


@pytest.mark.parametrize("eye", EYES)
def test_side_colours_differ_from_each_other_and_from_both_grounds(eye):
    colours = [*palette.PARTS, palette.LIGHT.paper, palette.DARK.paper]
    for one, other in combinations(colours, 2):
        assert np.linalg.norm(in_cielab(one, eye) - in_cielab(other, eye)) > 15, (one, other)


@given(st.lists(st.text("ab ", min_size=18, max_size=40), unique=True), st.integers(9, 24))
def test_shortened_labels_stay_distinct(texts, longest):
    shown = all_shortened(["a common beginning " + text for text in texts], longest)
    assert len(set(shown)) == len(texts)
    assert all(len(text) <= longest for text in shown)


def test_a_name_attribute_is_shown_found_and_renamed():
    names = [f"Inherited metabolic {part} disorder" for part in ("valve", "tissue")]
    nodes = [{"node": i, "attrs": {"name": name, "year": 1990}} for i, name in enumerate(names)]
    pins = [{"edge": "e", "node": i} for i in (0, 1)]
    hg = load(json.dumps({"nodes": nodes, "incidences": pins}), "x.json").hypergraph
    valve, tissue = solve(Scene(hg)).drawing["vertices"]
    assert (valve["label"], valve["about"]) == (names[0], ["id: 0", "year: 1990"])
    assert ("valve" in valve["short"], "tissue" in tissue["short"]) == (True, True)
    assert find(Scene(hg), "TISSUE") == ("e", 1)
    assert solve(edits.rename_vertex(Scene(hg), 0, "mine")).selected.names[0] == "mine"


def test_the_gadgets_show_one_side_against_the_rest_and_eps_leaves_the_sides_alone():
    solved = solve(replace(LABS, selected="surgery"))
    part = hgviz.balanced_cut(LABS.hypergraph, LABS.g, 3)
    side = next(i for i, members in part.sides.items() if "Hal" in members)
    assert f"With side {side + 1} against the rest" in gadget_words(solved.selected)[1]
    assert solved.sides.costs.sum() == pytest.approx(part.value)
    assert (solve(replace(LABS, eps=1.0)).sides.labels == solved.sides.labels).all()


def test_only_a_proven_partition_is_called_optimal():
    assert "optimal" in dict(headline(solve(LABS)))
    assert "not proven optimal" in dict(headline(solve(replace(samples()["karate"], balanced=2))))


def test_the_number_of_sides_and_the_terminals_follow_each_other():
    more = edits.role(LABS, ["Ada"], "side 5")
    assert (more.balanced, more.further) == (5, ((), (), ("Ada",)))
    assert edits.kind(more, 3) == LABS
    assert edits.rename_vertex(more, "Ada", "Al").roles == {"Al": "side 5"}
    assert not edits.erase(edits.kind(more, 0), ["Ada"], []).is_partition
