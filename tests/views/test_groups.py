"""The sides as groups, and the attribute that labels the vertices."""

from dataclasses import replace

from hgviz.model.hypergraph import Extras, Hypergraph, assemble
from hgviz.scene import edits
from hgviz.scene.history import History, Notice
from hgviz.scene.link import from_link, to_link
from hgviz.scene.scene import Scene
from hgviz.views import groups
from hgviz.views.own_gadget import OwnGadget
from hgviz.views.solved import solve

PLAIN = Hypergraph({"left": [1, 2, 3], "again": [1, 2, 3], "link": [3, 4], "right": [4, 5, 6]})
PARTY = dict(enumerate("DDRRRR", 1))
RECORDS = {v: {"attrs": {"party": PARTY[v], "Full name": f"Member {v}"}} for v in PLAIN.vertices}
HG = assemble(PLAIN.vertices, PLAIN.edges, PLAIN.pins, Extras(vertices=RECORDS))
SCENE = Scene(HG, "star", balanced=2, balance=0.25)


def test_each_side_has_its_size_its_typical_hyperedges_and_a_list_to_search():
    solved = solve(SCENE)
    first, second = groups.summary_rows(solved)
    assert (first["vertices"], first["most typical hyperedges"]) == ("3", "left, again")
    assert second["most typical hyperedges"].startswith("right")
    found = groups.member_rows(solved, solved.sides.kinds[0], " r")
    assert [row["vertex"] for row in found] == ["1", "2", "3"]
    [row] = groups.member_rows(solved, None, "member 5")
    assert (row["side"], row["party"], row["hyperedges"]) == ("side 2", "R", 1)


def test_an_attribute_labels_the_vertices_is_stored_and_keeps_an_own_gadget_whole():
    scene = edits.label(
        replace(SCENE, own_gadgets={"link": "3 - 4 1"}, selected="link"), "Full name"
    )
    solved = solve(scene)
    assert solved.drawing["vertices"][0]["label"] == "Member 1"
    assert OwnGadget.typed(solved.selected, scene.own_gadgets["link"]).gadget.names == [
        "Member 3",
        "Member 4",
    ]
    assert from_link(to_link(scene)) == scene
    assert groups.agreement(solved) is None


def test_a_class_is_compared_with_the_sides():
    found = groups.agreement(solve(edits.label(SCENE, "party")))
    assert (found.classes, found.counts.tolist()) == (["R", "D"], [[1, 2], [3, 0]])
    assert "5 of the 6 vertices" in found.words


def test_a_sliver_is_pointed_out_and_a_new_file_starts_without_one():
    ring = [[i, (i + 1) % 14] for i in range(14)]
    hg = Hypergraph([*ring, [0, "x"], ["x", "y"]], {14: 0.001, 15: 0.1})
    assert "set Balance to 0.25" in groups.sliver_words(solve(Scene(hg, "star", balanced=2)))
    opened = solve(edits.with_a_cut(Scene(hg, "star"))[0])
    assert min(opened.sides.sizes.values()) > 2
    assert not groups.sliver_words(opened)


def test_the_word_on_the_kind_of_cut_goes_when_the_user_changes_that():
    history = History(Scene())
    history.open(SCENE, [Notice("success", "Opened.", "The cut is a balanced one.")])
    history.change(eps=0.3)
    assert history.notices[0].about_the_cut
    history.commit(edits.kind(history.scene, 0))
    assert history.notices == [Notice("success", "Opened.")]
