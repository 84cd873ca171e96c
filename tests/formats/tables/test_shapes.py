"""Each shape of table is built as its columns say, and every row is accounted for."""

import json

import openpyxl
import pytest

import hgviz
from hgviz import Hypergraph, InputError
from hgviz.formats.files import load
from hgviz.formats.options import AmbiguousFileError, Reading

CREWS = Hypergraph({"oar": ["Ida", "Jon"], "sail": ["Jon", "Kit", "Liv"]})


def read(text, format=None, weights=None, **columns):
    return load(text, "file", Reading(format, columns or None, weights=weights))


def members(hg):
    return {edge: list(hg.gamma(edge)) for edge in hg.edges}


def test_categories_leave_out_what_is_missing_and_keep_the_other_columns():
    text = "pet,legs,furry,kind\ncat,4,y,tame\neel,0,?,wild\ncat,4,,wild\n"
    result = read(text, vertex="pet", categories=["legs", 2])
    hg = result.hypergraph
    assert members(hg) == {"legs=4": ["cat", "cat (line 4)"], "legs=0": ["eel"], "furry=y": ["cat"]}
    assert hg.extras.vertices["eel"] == {"attrs": {"kind": "wild"}}
    assert "line 4: the vertex's name has come before" in result.warnings[0]


def test_categories_without_a_header_keep_the_first_row():
    hg = read("red,y,n\nblue,y,y\nred,n,y\n", categories=range(1, 3)).hypergraph
    assert hg.vertices == ("v1", "v2", "v3")
    assert members(hg)["column 1=y"] == ["v1", "v2"]


@pytest.mark.parametrize(
    ("text", "columns"),
    [
        ("boat,cox,hand,hand\noar,Ida,Jon,\nsail,Jon,Kit,Liv", ["cox", "hand"]),
        ("boat,cox,hand,hand\noar,Ida,Jon,Ida\nsail,Jon,Kit,Liv", [1, 2, 3]),
        ("boat,cox,hands\noar,Ida,Jon\nsail,Jon,Kit; Liv", ["cox", "hands"]),
        ("boat,a,b,c,d\noar,Ida,Jon,NA,NA\nsail,Jon,Kit,Liv,NA", [*"abcd"]),
        ('boat,crew\noar,"Ida\nJon"\nsail,"Jon\nKit\nLiv"', "crew"),
        ('boat,crew\noar,"c(""Ida"", ""Jon"")"\nsail,"[\'Jon\', \'Kit\', \'Liv\']"', "crew"),
    ],
)
def test_members_in_one_column_or_several(text, columns):
    assert read(text, edge="boat", members=columns).hypergraph == CREWS


def test_a_comma_is_part_of_a_name_that_has_a_column_to_itself():
    hg = read('by,by\n"Roy, A","Li, W"\n', members="by").hypergraph
    assert hg.vertices == ("Roy, A", "Li, W")


@pytest.mark.parametrize(
    ("tick", "blank"), [("1", "0"), ("TRUE", "FALSE"), ("yes", "no"), ("x", ""), ("aboard", "")]
)
def test_a_matrix_among_other_columns(tick, blank):
    rows = "Ida,31,+,-\nJon,45,+,+\nKit,28,-,+\nLiv,31,-,+".replace("+", tick).replace("-", blank)
    result = read("who,age,oar,sail\n" + rows, vertex="who", matrix=["oar", "sail"])
    assert (result.hypergraph, result.warnings) == (CREWS, ())
    assert result.hypergraph.extras.vertices["Jon"] == {"attrs": {"age": "45"}}


def test_the_rows_of_a_matrix_may_be_hyperedges():
    hg = read("id,k,a,b\np,2,1.5,\nq,,1,3", edge="id", kappa="k", matrix=[2, 3]).hypergraph
    assert hg == Hypergraph({"p": {"a": 1.5}, "q": {"a": 1, "b": 3}}, {"p": 2})


@pytest.mark.parametrize("header", ["oar,sail,who\n", "oar,sail,name\n"])
@pytest.mark.parametrize("format", [None, "matrix"])
def test_names_in_the_last_column(header, format):
    assert read(header + "1,0,Ida\n1,1,Jon\n0,1,Kit\n0,1,Liv", format).hypergraph == CREWS


@pytest.mark.parametrize(
    "text",
    [
        ",oar,sail\nIda,-1,0\nJon,2,-0.5\nKit,0.0,1\nLiv,,-3",
        "edge,vertex,gamma\noar,Ida,-1\noar,Jon,2\noar,Kit,0\nsail,Jon,3\nsail,Kit,1\nsail,Liv,-2",
    ],
)
def test_signed_entries_are_pins_without_weights(text):
    with pytest.raises(AmbiguousFileError, match=r"negative.*weights=False"):
        read(text)
    assert read(text, weights=False).hypergraph == CREWS


def test_any_format_can_be_read_without_weights(tmp_path):
    hgviz.write(Hypergraph({"p": {"a": 2.5}}, {"p": 3}), tmp_path / "a.json")
    assert hgviz.read(tmp_path / "a.json", weights=False) == Hypergraph({"p": ["a"]}, {"p": 3})


RECORDS = [
    {"boat": edge, "crew": [{"name": v, "age": 30} for v in CREWS.gamma(edge)]}
    for edge in CREWS.edges
]


@pytest.mark.parametrize(
    "document", [RECORDS, {"count": 2, "boats": RECORDS}, dict(zip("xy", RECORDS, strict=True))]
)
def test_json_records(document):
    assert read(json.dumps(document), edge="boat", members="crew.name").hypergraph == CREWS


def test_json_records_of_pins_need_no_columns_and_errors_name_the_record():
    pins = [{"edge": 1, "node": 7, "weight": 2.5}, {"edge": 1, "node": 8, "weight": 1}]
    assert read(json.dumps(pins)).hypergraph == Hypergraph({"1": {"7": 2.5, "8": 1}})
    with pytest.raises(InputError, match="record 2: the weight"):
        read(json.dumps([pins[0], pins[1] | {"weight": "much"}]))


@pytest.mark.parametrize("total", ["Total,,4.5", ",Total,4.5", ",,4.5", "Total,2,4.5"])
def test_a_row_of_totals_is_left_out_and_reported(total):
    result = read(f"edge,vertex,gamma\np,a,１．５\np,b,３\n{total}")
    assert result.hypergraph == Hypergraph({"p": {"a": 1.5, "b": 3}})
    assert result.warnings == ("file, line 4: the row holds totals, and was left out.",)


def test_the_sums_of_a_matrix_are_left_out_and_reported():
    result = read(",oar,sail,Sum\nIda,1,0,1\nJon,1,1,2\nKit,0,1,1\nLiv,0,1,1\nTotal,2,3,5")
    assert (result.hypergraph, len(result.warnings)) == (CREWS, 2)


@pytest.mark.parametrize("format", [None, "baskets"])
def test_numbered_symbols_are_no_header(format):
    hg = read("HOX1,HOX2,HOX3\nMYC,JUN\nJUN,FOS,MYC", format).hypergraph
    assert members(hg)["e1"] == ["HOX1", "HOX2", "HOX3"]


def test_a_first_row_parted_by_spaces_among_tabs_is_kept():
    assert len(read("5 70\n5\t71\n6\t71\n6\t70", edge=0, vertex=1).hypergraph.pins.gamma) == 4


@pytest.mark.parametrize(
    ("text", "columns", "said"),
    [
        (
            "boat,hand,hours\noar,Ida,2",
            {"edge": 0, "vertex": 1},
            "line 1: this row was read as the",
        ),
        ("Crews\noar,Ida\noar,Jon", {"edge": 0, "vertex": 1}, "skipped as a title"),
        ("Item 1,Item 2,Item 3\ntea,jam,\njam,egg,tea", {}, "read as the header"),
        ("From,club\nedge,vertex\noar,Ida", {}, "All above it was skipped"),
        ("Crews\nedge,vertex\n# new\noar,Ida", {}, "line 1 and 1 other left out"),
    ],
)
def test_rows_that_are_no_data_are_reported(text, columns, said):
    result = read(text, **columns)
    assert said in " ".join([result.summary, *result.warnings])


@pytest.mark.parametrize(
    ("columns", "cause"),
    [
        ({"matrix": []}, "empty"),
        ({"edge": [0, 1], "vertex": 2}, "header, or its position"),
        ({"matrix": [2], "categories": [1]}, "does not go with categories"),
        ({"matrix": [2], "vertex": 0, "edge": 1}, "not both"),
        ({"categories": [0, 1], "vertex": 0}, "two roles"),
        ({"categories": [1, 9]}, "none at position 9"),
    ],
)
def test_roles_that_make_no_shape(columns, cause):
    with pytest.raises(InputError, match=cause):
        read("a,b,c\nx,y,1", **columns)


def test_one_hyperedges_small_weights_are_no_labels():
    text = "name,choir\nAna,1\nBen,2\nCy,1\nDi,3"
    assert load(text, "a.csv").hypergraph.gamma("choir") == {"Ana": 1, "Ben": 2, "Cy": 1, "Di": 3}


def test_an_empty_workbook_is_an_empty_hypergraph(tmp_path):
    openpyxl.Workbook().save(tmp_path / "a.xlsx")
    assert hgviz.read(tmp_path / "a.xlsx") == hgviz.Hypergraph({})
