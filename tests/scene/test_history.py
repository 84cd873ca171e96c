import json
import math
from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from hgviz import Hypergraph, InputError
from hgviz.formats.files import load
from hgviz.scene import edits
from hgviz.scene.history import History
from hgviz.scene.link import from_link, to_link
from hgviz.scene.samples import samples
from hgviz.scene.saved import to_document
from hgviz.scene.scene import Scene
from hgviz.views.memo import Memo
from hgviz.views.solved import solve

TIE = samples()["tie"]
vertex, edge = (
    st.sampled_from(["sSam", "sMax", "sTia", "sv1", "i7"]),
    st.sampled_from(["snoon", "sevening", "se1"]),
)
some, typed = (
    st.lists(vertex, max_size=3, unique=True),
    st.sampled_from(["2", "0", "-1", "1,5", "nan", "Max", "noon", "7"]),
)
any_edit = st.one_of(
    st.fixed_dictionaries({"do": st.just(name)} | fields)
    for name, fields in {
        "add_vertex": {"key": vertex, "x": st.just(5), "y": st.just(5)},
        "add_edge": {"key": edge, "vertices": some.filter(bool)},
        "members": {"edge": edge, "add": some, "remove": some},
        "move": {"vertices": vertex.map(lambda v: [v]), "to": st.just([[1, 2]])},
        "role": {"vertices": some, "role": st.sampled_from(["source", "sink", None])},
        "erase": {"vertices": some, "edges": st.lists(edge, max_size=1)},
        "rename_vertex": {"key": vertex, "name": typed},
        "rename_edge": {"key": edge, "name": typed},
        "gamma": {"edge": edge, "vertex": vertex, "value": typed},
        "kappa": {"edge": edge, "value": typed},
    }.items()
)


def message(history, sent):
    numbered = [edit | {"revision": i} for i, edit in enumerate(sent, 1)]
    return {"epoch": history.epoch, "client": "c", "edits": numbered}


@given(st.lists(any_edit, max_size=12))
def test_any_edits_leave_a_valid_scene_and_undo_one_step_each(sent):
    history, seen = History(replace(TIE, own_g={"noon": "clique"})), []
    for end in range(len(sent) + 1):
        for _ in range(2):  # A message that comes twice does no harm.
            history.receive(message(history, sent[:end]))
        assert from_link(to_link(history.scene)) == history.scene
        if history.scene not in seen[-1:]:
            seen.append(history.scene)
    at_once = History(seen[0])
    at_once.receive(message(at_once, sent))
    assert at_once.scene == history.scene
    for earlier in seen[-2::-1]:
        history.undo()
        assert history.scene == earlier
    for later in seen[1:]:
        history.redo()
        assert history.scene == later


def test_edits_made_before_another_scene_opened_are_void():
    history = History(TIE)
    late = message(history, [{"do": "erase", "vertices": ["sAna"], "edges": []}])
    history.open(samples()["clubs"])
    history.receive(late)
    assert history.scene == samples()["clubs"]


def test_a_renamed_vertex_keeps_its_role_place_and_attributes():
    scene = from_link(to_link(TIE))
    scene.hypergraph.extras.vertices["Sam"] = {"attrs": {"age": 3}}
    renamed = edits.rename_vertex(scene, "Sam", "Samira")
    assert (renamed.sources, renamed.positions["Samira"]) == (("Samira",), TIE.positions["Sam"])
    assert {"node": "Samira", "attrs": {"age": 3}} in to_document(renamed)["nodes"]


def test_a_hyperedge_goes_with_its_last_member_and_a_dropped_vertex_hides_none():
    scene = Scene(Hypergraph({"e": ["a", "b"], "f": ["b", "c"], "empty": []}))
    assert edits.erase(scene, ["a", "b"], []).hypergraph.edges == ("f", "empty")
    moved = edits.move(TIE, ["Ali"], [TIE.positions["Bea"]]).positions
    assert 20 < math.dist(moved["Ali"], moved["Bea"]) < 30


def test_typed_weights():
    assert [edits.weight(typed, "γ") for typed in ("2,5", "0,125", " 1e3 ")] == [2.5, 0.125, 1000]
    with pytest.raises(InputError, match="Type a number"):
        edits.weight("1,500", "γ")


def test_the_same_hypergraph_with_corrected_labels_is_another_scene():
    def labelled(label):
        document = {
            "incidences": [{"edge": "e", "node": v} for v in "ab"],
            "nodes": [{"node": "a", "attrs": {"name": label}}],
        }
        return Scene(load(json.dumps(document), "same.json").hypergraph)

    history, memo = History(labelled("Anna")), Memo()
    assert solve(history.scene, memo).selected.names == ["Anna", "b"]
    history.open(labelled("Ana"))
    assert solve(history.scene, memo).selected.names == ["Ana", "b"]
    history.open(labelled("Ana"))
    assert len(history.past) == 1
    assert labelled("Anna").hypergraph == labelled("Ana").hypergraph
