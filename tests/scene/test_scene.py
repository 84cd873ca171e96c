import base64
import contextlib
import json
import math
import zlib
from dataclasses import replace
from pathlib import Path

import jsonschema
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import sparse

import hgviz
from hgviz.formats.files import load
from hgviz.formats.hif import most_bytes
from hgviz.scene import edits
from hgviz.scene.link import from_link, to_link
from hgviz.scene.samples import samples
from hgviz.scene.saved import format_to_save, stored_scene, to_bytes, to_document
from hgviz.scene.scene import Scene
from hgviz.views.own_gadget import OwnGadget
from hgviz.views.solved import solve

STORED = Path(__file__).parent / "stored"  # These files never change: users hold their like.
VERSION_1 = Scene(
    hgviz.Hypergraph(
        {"lunch": {"Zoë": 1.5, 2: 0.1}, 7: {2: 1, "2": 3}, "empty": []}, {"lunch": 2.5}, ["alone"]
    ),
    g="sqrt(x*y)",
    own_g={7: "capped(b=2)"},
    eps=0.25,
    method="discrete",
    sources=("Zoë",),
    sinks=("2",),
    positions={"Zoë": (0, 10.5), 2: (100, -20), "2": (200, 0), "alone": (50, 90)},
    selected=7,
    title="Kept for ever",
    note="A note.",
)

VERSION_2 = replace(VERSION_1, balanced=4, further=((), (2,)))
ARCS = {
    "lunch": 'Zoë > hub 1.5\n# hub > ""'
}  # Version 2 had them as a table, with a row half filled.
VERSION_3 = replace(VERSION_2, own_gadgets=ARCS, rule="v - hub γ  # a star")


def opened(data):
    return stored_scene(load(data, "saved.json"), "saved.json")


def without_attributes(scene):
    """The stored files also hold attributes, which the tests look at one by one."""
    assert scene.hypergraph == VERSION_1.hypergraph
    return replace(scene, hypergraph=VERSION_1.hypergraph)


def test_a_version_1_file_and_link_open_whole():
    file, link = (
        (STORED / "version-1.hif.json").read_bytes(),
        (STORED / "version-1.link").read_text(),
    )
    for scene in (opened(file), from_link(link)):
        assert without_attributes(scene) == VERSION_1
        assert scene.hypergraph.vertices == ("Zoë", 2, "2", "alone")
        again = to_document(scene)
        assert (again["metadata"]["course"], again["nodes"][0]["attrs"]) == (
            "Networks",
            {"year": 2},
        )


def test_a_version_2_file_and_link_open_whole():
    assert opened((STORED / "version-2.hif.json").read_bytes()) == VERSION_2
    assert from_link((STORED / "version-2.link").read_text()) == VERSION_2


@pytest.mark.parametrize("scene", [*samples().values(), Scene(), VERSION_1], ids=lambda s: s.title)
def test_files_and_links_round_trip(scene):
    assert opened(to_bytes(scene)) == from_link(to_link(scene)) == scene


def test_a_packed_scene_opens_whole():
    scene = opened((STORED / "version-2.hgviz").read_bytes())
    assert without_attributes(scene) == replace(VERSION_2, own_gadgets=ARCS)
    assert scene == opened(to_bytes(scene, "packed"))
    assert to_document(scene)["nodes"][0]["attrs"] == {"year": 2}


def test_own_gadgets_are_kept_and_follow_renaming():
    assert opened(to_bytes(VERSION_3)) == from_link(to_link(VERSION_3)) == VERSION_3
    renamed = edits.rename_edge(edits.rename_vertex(VERSION_3, "Zoë", "v"), "lunch", "tea")
    assert renamed.own_gadgets == {"tea": '"v" > hub 1.5\n# hub > ""'}
    assert not edits.erase(VERSION_3, [], ["lunch"]).own_gadgets


def test_arcs_of_version_2_keep_their_meaning_whatever_the_names():
    hg = hgviz.Hypergraph({"e": ["u", "v", "a > b", 'say "#1"']}, {"e": 3})
    rows = [
        ["u", " v ", "1,5"],
        ["v", "my hub", "1/4"],
        ["my hub", "a > b", "∞"],
        ['say "#1"', "e' of 1", "1e-3"],
        ["e′ of 1", "u", "Infinity"],
        ["u", "", "7"],
    ]
    document = to_document(Scene(hg))
    document["metadata"]["hgviz"] |= {"version": 2, "own_arcs": [["e", rows]], "rule": "ignored"}
    scene = opened(json.dumps(document).encode())
    arcs, names = OwnGadget.typed(solve(scene).selected, scene.own_gadgets["e"]).gadget
    assert scene.rule is None
    assert [(names[u], names[v], c) for u, v, c in zip(*arcs, strict=True)] == [
        ("u", "v", 1.5),
        ("v", "my hub", 0.25),
        ("my hub", "a > b", math.inf),
        ('say "#1"', "e′ of 1", 0.001),
        ("e′ of 1", "u", math.inf),
    ]


def test_what_is_saved_is_strict_json_and_opens():
    text = '{"incidences": [{"edge": 1, "node": 2, "attrs": {"a": NaN, "b": 1e999}}]}'
    scene = Scene(load(text, "x").hypergraph, title="caf\udce9.csv")
    linked = zlib.decompress(base64.urlsafe_b64decode(to_link(scene)[2:] + "=="))
    for data in to_bytes(scene), linked:
        document = json.loads(data, parse_constant=pytest.fail)
        assert document["incidences"][0]["attrs"] == {"a": None, "b": None}
        assert opened(data).hypergraph == scene.hypergraph


def test_a_scene_too_large_to_open_as_hif_is_saved_packed():
    pins = np.arange(3_000_000)
    matrix = sparse.coo_array((1 / (3 + pins), (100_000 + pins % 1000, pins // 1000)))
    scene = Scene(hgviz.Hypergraph.from_incidence(matrix), "star", sources=(100_000,))
    assert format_to_save(VERSION_1, most_bytes(VERSION_1.hypergraph)) == "hif"
    assert format_to_save(scene, most_bytes(scene.hypergraph)) == "packed"
    assert opened(to_bytes(scene, "packed")) == scene


def test_a_saved_scene_is_valid_hif(shared):
    schema = json.loads((shared / "data/hif/hif_schema.json").read_text())
    for scene in (*samples().values(), VERSION_1):
        jsonschema.validate(json.loads(to_bytes(scene)), schema)


def test_a_large_scene_gets_no_link():
    weights = np.random.default_rng(0).random((60, 20))
    assert to_link(Scene(hgviz.Hypergraph.from_incidence(weights))) is None


def with_field(key, value):
    document = to_document(VERSION_1)
    document["metadata"]["hgviz"][key] = value
    return json.dumps(document)


@pytest.mark.parametrize(
    ("key", "value", "cause"),
    [
        ("version", 4, "newer hgviz"),
        ("balanced", 1, "0, or 2 to 12 sides"),
        ("further", [["2"]], "terminal of two sides"),
        ("version", "1", "no version"),
        ("g", "open(1)", '"g".*not a function'),
        ("eps", -1, "eps is -1"),
        ("sources", ["nobody"], 'no vertex "nobody"'),
        ("sources", ["2"], "both a source and a sink"),
        ("positions", [[2, 1e300, 0]], "A position is"),
        ("own_g", [["7", "star"]], "Did you mean 7"),
    ],
)
def test_a_damaged_scene_names_its_field(key, value, cause):
    with pytest.raises(hgviz.InputError, match=f"saved.json.*{cause}"):
        opened(with_field(key, value))


leaves = (
    st.none()
    | st.booleans()
    | st.floats(allow_nan=False)
    | st.sampled_from([2, "2", 7, "star", "\ud800"])
)
anything = st.recursive(
    leaves, lambda inner: st.lists(inner, max_size=3) | st.dictionaries(st.just("k"), inner)
)


@settings(max_examples=300)
@given(st.sampled_from(list(to_document(VERSION_1)["metadata"]["hgviz"])), anything)
def test_any_value_in_any_field_is_kept_or_refused(key, value):
    with contextlib.suppress(hgviz.InputError):
        scene = opened(with_field(key, value))
        assert from_link(to_link(scene)) == scene


def test_a_link_cut_short_anywhere_is_refused():
    link = to_link(VERSION_1)
    for end in range(len(link) - 1):
        with pytest.raises(hgviz.InputError, match="damaged"):
            from_link(link[:end])


@pytest.mark.parametrize("content", [b"[]", b"\xff\xfe\x00", b'{"incidences": []}', b"[" * 10**5])
def test_a_link_that_holds_no_scene_is_refused(content):
    with pytest.raises(hgviz.InputError, match=r"[Tt]he link"):
        from_link("1." + base64.urlsafe_b64encode(zlib.compress(content)).decode())
