import pytest

from hgviz import Hypergraph, InputError
from hgviz.scene.samples import samples
from hgviz.scene.scene import Scene
from hgviz.ui.explore import table_tab

TIE = samples()["tie"]


def pin(edge, vertex, gamma):
    return {"hyperedge": edge, "vertex": vertex, "γ": gamma}


def test_the_pin_table_adds_changes_and_removes():
    scene = Scene(Hypergraph({"e": [1, 2], 5: [2, "2"]}))
    first, second, third, fourth = table_tab._pin_rows(scene, scene.hypergraph.edges)
    pairs = [(first, first | {"γ": 4}), (second, None), (third, None), (fourth, None)]
    pairs += [
        (None, pin("new", "2", None)),
        (None, pin("new", '"2"', 3)),
        (None, pin("half typed", None, None)),
    ]
    changed = table_tab._with_pins(scene, pairs).hypergraph
    assert changed == Hypergraph({"e": {1: 4}, "new": {2: 1, "2": 3}})
    with pytest.raises(InputError, match="given twice"):
        table_tab._with_pins(scene, [(first, first), (None, first | {"γ": 9})])


def test_the_vertex_table_refuses_a_repeated_name_and_sets_roles():
    sam = {"vertex": "Sam", "terminal": "source"}
    with pytest.raises(InputError, match='already a vertex named "Sam"'):
        table_tab._with_vertices(TIE, [(None, sam)])
    changed = table_tab._with_vertices(TIE, [(sam, None), (None, sam | {"vertex": " Lee "})])
    assert changed.sources == ("Lee",)
    assert set(changed.positions) == set(changed.hypergraph.vertices)
