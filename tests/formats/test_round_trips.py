"""Each format gives back what it can hold, says what it cannot, and survives damage."""

import zlib
from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from hgviz import Hypergraph, InputError
from hgviz.formats.files import dump, load
from hgviz.formats.hif import most_bytes
from hgviz.formats.registry import READERS, WRITERS

AWKWARD = ["edge", "vertex", "node", "gamma", "NA", "007", "1", "0", "1.5", "a b", "#tag", "# x"]
AWKWARD += ["=1+1", "'=1", "'tis", "-2", "\tx", 'a"b', "a,b", "a;b", "a: b", "a\nb", "{a}", "%"]
AWKWARD += ["notes", "a\\n", "---", "a|b", "sep=;", "```"]
letters = st.characters(exclude_categories=["Cs", "Cc"], exclude_characters="\ufeff")
names = st.sampled_from(AWKWARD) | st.text(letters, max_size=5).map(str.strip).filter(bool)
weights = st.sampled_from([1, 2, 1.234, 1000]) | st.floats(1e-300, 1e300)


@st.composite
def hypergraphs(draw, ids=names, kappas=weights, min_edges=0):
    vertices = draw(st.lists(ids, unique=True, max_size=5))
    members = st.dictionaries(st.sampled_from(vertices), weights) if vertices else st.just({})
    edges = draw(st.dictionaries(ids, members, min_size=min_edges, max_size=4))
    return Hypergraph(edges, {edge: draw(kappas) for edge in edges}, vertices)


def again(hg, format, name=None):
    data, notes = dump(hg, format)
    return load(data, name or "file" + WRITERS[format].extensions[0]).hypergraph, notes


@pytest.mark.parametrize("format", ["hif", "packed"])
@given(hypergraphs(st.text(max_size=4) | st.integers()))
def test_everything_is_kept_in_order(format, hg):
    assert len(dump(hg, "hif")[0]) <= most_bytes(hg)
    back, notes = again(hg, format, "no extension")
    assert (back, notes) == (hg, ())
    assert (back.vertices, back.edges) == (hg.vertices, hg.edges)


@pytest.mark.parametrize("format", ["table", "tsv", "lines"])
@given(hypergraphs())
def test_text_formats_keep_names_and_weights(format, hg):
    assert again(hg, format, "no extension") == (hg, ())


@given(hypergraphs(kappas=st.just(1), min_edges=1))
def test_a_matrix_keeps_all_but_kappa(hg):
    assert again(hg, "matrix") == (hg, ())


@given(st.lists(st.tuples(st.sets(st.integers(1, 6)), st.integers(1, 9)), max_size=5))
def test_hmetis_keeps_numbered_members_and_kappa(edges):
    numbered = list(enumerate(edges, 1))[::-1]
    kappa = {e: k for e, (_, k) in numbered}
    hg = Hypergraph({e: members for e, (members, _) in numbered}, kappa, range(6, 0, -1))
    assert again(hg, "hmetis") == (hg, ())


@pytest.mark.parametrize("format", WRITERS)
@given(hypergraphs(st.text(" a1\t\0", max_size=2) | st.integers(0, 2)))
def test_nothing_is_lost_in_silence(format, hg):
    try:
        data, notes = dump(hg, format)
    except InputError:
        return
    back = load(data, "file", format).hypergraph
    assert back == hg or notes
    assert len(back.vertices) == len(hg.vertices)
    assert sorted(back.pins.sizes) == sorted(hg.pins.sizes)


@pytest.mark.parametrize(
    ("format", "hg", "lost"),
    [
        ("hmetis", Hypergraph({1: {1: 2}}), "gamma"),
        ("hmetis", Hypergraph({1: ["a"]}), 'vertex "a" becomes 1'),
        ("hmetis", Hypergraph({1: [1]}, {1: 0.5}), "whole number"),
        ("matrix", Hypergraph({"e": ["a"]}, {"e": 2}), "kappa"),
        ("table", Hypergraph({"e": [7]}), 'vertex 7 is read back as "7"'),
        ("table", Hypergraph({"e": ["a "]}), "blanks"),
        ("lines", load('{"incidences": [], "metadata": {"a": 1}}', "x").hypergraph, "metadata"),
    ],
)
def test_a_note_names_the_loss(format, hg, lost):
    (note,) = dump(hg, format)[1]
    assert lost in note


@pytest.mark.parametrize("format", ["table", "matrix", "lines"])
def test_ids_that_would_merge_are_refused(format):
    with pytest.raises(InputError, match='vertex 2 and the vertex "2"'):
        dump(Hypergraph({"e": [2, "2"]}), format)


@pytest.mark.parametrize("format", ["hif", "table", "lines", "packed"])
def test_half_a_character_is_not_written(format):
    with pytest.raises(InputError, match="half a character"):
        dump(Hypergraph({"e": ["\ud800"]}), format)


SAMPLE = Hypergraph({"p": {"a": 1.5, "Zoë Li": 2}, "q": ["a"], "r": []}, {"p": 3}, ["alone"])
splinters = st.binary(max_size=3) | st.sampled_from(
    [*(bytes([b]) for b in b"\"',;:=\t\r\n #%{}[]|-.0"), b"1e999", b"9" * 5000, b"null", b"sep="]
)


@pytest.mark.parametrize("format", WRITERS)
@settings(max_examples=120)
@given(st.lists(st.tuples(st.floats(0, 1), st.integers(0, 30), splinters), max_size=4))
def test_damage_raises_only_input_errors(format, cuts):
    data = dump(SAMPLE, format)[0]
    for where, length, splinter in cuts:
        at = int(where * len(data))
        data = data[:at] + splinter + data[at + length :]
    for read_as in None, *READERS:
        with suppress(InputError):
            pins = load(data, "file", read_as).hypergraph.pins
            assert (pins.gamma > 0).all()
            assert (pins.kappa > 0).all()


@settings(max_examples=300)
@given(st.floats(0, 1), st.binary(min_size=1, max_size=2) | st.sampled_from([b"0", b"[", b"null"]))
def test_a_packed_file_is_checked_inside_its_compression_too(where, splinter):
    start, stream = dump(SAMPLE, "packed")[0].split(b"\n", 1)
    at = int(where * len(body := zlib.decompress(stream)))
    data = start + b"\n" + zlib.compress(body[:at] + splinter + body[at + len(splinter) :])
    with suppress(InputError):
        hg = load(data, "file").hypergraph
        assert hg == Hypergraph(
            {e: hg.gamma(e) for e in hg.edges}, {e: hg.kappa(e) for e in hg.edges}, hg.vertices
        )
