import json

import jsonschema
import pytest
import xgi

from hgviz import Hypergraph, InputError
from hgviz.formats.files import dump, load, load_path, write
from hgviz.formats.hif import from_document, to_document
from hgviz.model.hypergraph import assemble

DOCUMENT = {
    "metadata": {"name": "clubs", "hgviz": {"g": ["star", None]}},
    "nodes": [{"node": "alone", "weight": 0.5, "attrs": {"age": 7}}],
    "edges": [{"edge": "p", "attrs": {"weight": 2, "room": 5}}, {"edge": 3}],
    "incidences": [
        {"edge": "p", "node": "Zoë", "weight": 1.5},
        {"edge": "p", "node": 2, "attrs": {"weight": 4, "role": "chair"}},
        {"edge": "p", "node": "2"},
    ],
}
CLUBS = from_document(DOCUMENT, "file").hypergraph


def test_weights_come_from_the_record_then_its_attrs():
    assert Hypergraph({"p": {"Zoë": 1.5, 2: 4, "2": 1}, 3: []}, {"p": 2}, ["alone"]) == CLUBS


def test_attributes_survive():
    back = load(dump(CLUBS, "hif")[0], "file").hypergraph
    assert back.extras == CLUBS.extras
    assert back.extras.metadata == DOCUMENT["metadata"]
    assert to_document(back)["nodes"][0] == DOCUMENT["nodes"][0]


def test_edits_win_over_stale_attributes():
    hg = Hypergraph({"p": {2: 9}}, {"p": 8})
    document = to_document(assemble(hg.vertices, hg.edges, hg.pins, CLUBS.extras))
    assert document["nodes"] == [{"node": 2}]
    assert document["edges"] == [{"edge": "p", "weight": 8, "attrs": {"room": 5, "weight": 8}}]
    assert document["incidences"] == [
        {"edge": "p", "node": 2, "weight": 9, "attrs": {"weight": 9, "role": "chair"}}
    ]


def test_xgi_reads_ours_and_we_read_its(tmp_path):
    write(CLUBS, tmp_path / "ours.json")
    theirs = xgi.read_hif(tmp_path / "ours.json")
    assert theirs.edges.members(dtype=dict) == {"p": {"Zoë", 2, "2"}, 3: set()}
    assert theirs.edges["p"] == {"weight": 2, "room": 5}
    xgi.write_hif(theirs, tmp_path / "theirs.json")
    # XGI has no place for the weight of a pin.
    expected = Hypergraph({"p": ["Zoë", 2, "2"], 3: []}, {"p": 2}, ["alone"])
    assert load_path(tmp_path / "theirs.json").hypergraph == expected


def test_a_directed_file_is_read_as_undirected():
    pins = [{"edge": 1, "node": 2, "direction": side} for side in ("head", "tail")]
    result = from_document({"network-type": "directed", "incidences": pins}, "file")
    assert result.hypergraph == Hypergraph({1: [2]})
    assert "undirected" in result.warnings[0]


def test_nan_in_attributes_is_written_as_null():
    hg = load('{"incidences": [], "metadata": {"x": NaN}}', "file").hypergraph
    data, (note,) = dump(hg, "hif")
    assert json.loads(data)["metadata"] == {"x": None}
    assert "null" in note


def pin(fields):
    return '{"incidences": [{"edge": "p", "node": "a", ' + fields + "}]}"


REFUSED = [
    ('{"incidences": [{"edge": "p"},\n', "cut short"),
    ("not json", "not valid JSON"),
    ("", "empty"),
    ('{"a": 1}', '"incidences"'),
    ('{"incidences": {}}', "must be a list"),
    ('{"incidences": [1]}', "record 1"),
    ('{"incidences": [{"edge": true, "node": 1}]}', '"edge" is True'),
    ('{"incidences": [{"edge": 1, "node": "\\ud800"}]}', "half a character"),
    ('{"incidences": [], "edges": [{"edge": 1, "weight": 0}]}', "positive"),
    ('{"incidences": [], "edges": [{"edge": 1, "weight": 1}, {"edge": 1, "weight": 2}]}', "two"),
    *((pin(f'"weight": {w}'), 'record 1.*weight of "a"') for w in ["NaN", -1, '"two"', "true"]),
    *((pin(f'"weight": {w}'), "is inf") for w in ["1e999", "9" * 400]),
    (pin('"weight": 1e-999'), "too small"),
    (pin('"weight": ' + "9" * 5000), "digits"),
    (pin('"node": "b"'), '"node" twice'),
    *((pin('"attrs": {"x": ' + "[" * n + "]" * n + "}"), "nested") for n in (200, 100_000)),
]


@pytest.mark.parametrize(("text", "cause"), REFUSED, ids=[cause for _, cause in REFUSED])
def test_refusals_name_the_cause(text, cause):
    with pytest.raises(InputError, match=cause):
        load(text, "file.json")


def test_the_standards_files_open_and_are_written_to_its_schema(shared):
    folder = shared / "data/hif"
    validator = jsonschema.Draft7Validator(json.loads((folder / "hif_schema.json").read_text()))
    paths = {*folder.glob("compliant/*"), *folder.glob("real/*")}
    paths.remove(folder / "compliant/single_incidence_with_weights.json")  # its weight is -2
    for hg in [CLUBS, *(load_path(path).hypergraph for path in paths)]:
        document = json.loads(dump(hg, "hif")[0])
        validator.validate(document)
        assert from_document(document, "file").hypergraph == hg
        assert set(xgi.from_hif_dict(document).nodes) == set(hg.vertices)


def test_each_non_compliant_file_has_its_field_named(shared):
    fields = ["test", "edge", "node", "network-type", "incidences", "extra_field", "direction"]
    for path in (shared / "data/hif/non-compliant").iterdir():
        try:
            message = " ".join(load_path(path).warnings)
        except InputError as error:
            message = str(error)
        assert any(f'"{field}"' in message for field in [*fields, "metadata"]), path.name


@pytest.mark.parametrize("slip", ["ZOË", "Zoë ", "Zoë.", "Zoe\u0308"])
def test_an_unlisted_look_alike_of_a_listed_vertex_gets_a_warning(slip):
    document = {"nodes": [{"node": "Zoë"}, {"node": 2}], "incidences": [{"edge": 1, "node": slip}]}
    assert "look alike" in load(json.dumps(document), "a.json").warnings[0]
    document["nodes"].append({"node": slip})
    assert not load(json.dumps(document), "a.json").warnings


@pytest.mark.parametrize("weight", [None, "heavy", [2], True, float("nan")])
def test_an_attribute_weight_that_is_no_number_counts_as_1(weight):
    attrs = {"attrs": {"weight": weight}}
    document = {
        "edges": [{"edge": "e"} | attrs],
        "incidences": [{"edge": "e", "node": "a"} | attrs],
    }
    found = from_document(document, "x")
    assert found.hypergraph == Hypergraph({"e": ["a"]})
    assert ["count as 1" in note for note in found.warnings] == [True]


def test_a_head_that_is_also_a_tail_is_called_that():
    pins = [{"edge": "e", "node": "a", "direction": end} for end in ("head", "tail")]
    found = from_document({"incidences": pins}, "x")
    assert found.hypergraph == Hypergraph({"e": ["a"]})
    assert '"a" is both a head and a tail of "e"' in found.warnings[-1]
    assert "twice" not in " ".join(found.warnings)
    with pytest.raises(InputError, match=r"record 2 .* a head and a tail .* weights 1 and 2"):
        from_document({"incidences": [pins[0], pins[1] | {"weight": 2}]}, "x")
