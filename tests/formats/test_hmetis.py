import pytest

from hgviz import Hypergraph, InputError
from hgviz.formats.files import dump, load, load_path

MODES = {
    "2 4\n1 2\n2 3\n": {},
    "2 4 1\n5 1 2\n7 2 3\n": {1: 5, 2: 7},
    "2 4 10\n1 2\n2 3\n9\n8\n0\n6\n": {},
    "2 4 11\n5 1 2\n7 2 3\n9\n8\n0\n6\n": {1: 5, 2: 7},
}


@pytest.mark.parametrize("text", MODES)
def test_every_mode_is_read_and_written(text):
    commented = "% a circuit\n" + text.replace("\n", " \r\n\r\n% more\r\n")
    for result in load(text, "x.hgr"), load(commented, "pasted text"):
        assert result.hypergraph == Hypergraph({1: [1, 2], 2: [2, 3]}, MODES[text], [4])
        assert dump(result.hypergraph, "hmetis") == (text.encode(), ())
        assert bool(result.warnings) == ("9" in text)


def test_a_guess_either_way_is_a_warning():
    counted, miscounted = load("2 3\n1 2\n2 3", "x.txt"), load("3 4\n1 2\n2 3", "x.txt")
    assert len(counted.hypergraph.edges) == 2
    assert '"lines"' in counted.warnings[0]
    assert len(miscounted.hypergraph.edges) == 3
    assert '"hmetis"' in miscounted.warnings[0]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("1 5000000000\n1 2", "limit"),
        ("3 3\n1 2", "3 hyperedges, but fewer"),
        ("1 3\n1 2\n2 3", "more lines follow, from line 3"),
        ("1 3\n0 3", "line 2: there is no vertex 0"),
        ("1 3\n1 4", "no vertex 4"),
        ("1 3\n1 x", "no vertex x"),
        ("1 3 2\n1 2", "mode"),
        ("1 3 1\n0 1 2", "line 2.*positive"),
        ("1 3 1\n-1 1 2", "negative"),
        ("1 1 10\n1\n1 234", "line 3.*not a finite number"),
        ("", "starts with"),
    ],
)
def test_refusals_name_the_cause(text, cause):
    with pytest.raises(InputError, match=cause):
        load(text, "x.hgr")


def test_published_files_open(shared):
    found = {path.stem: load_path(path) for path in (shared / "data/hmetis").iterdir()}
    assert found["ISPD98_ibm01"].summary.startswith("12,752 vertices, 14,111 hyperedges, 50,566")
    assert found["weighted_hyperedges_hypergraph"].hypergraph.kappa(3) == 8


@pytest.mark.parametrize(
    ("kappa", "text", "warned"),
    [(2**31 - 1, "2147483647", False), (2**31, "2147483648", True), (1e16, "1" + "0" * 16, True)],
)
def test_kappa_is_written_in_full_with_a_warning_past_32_bits(kappa, text, warned):
    data, notes = dump(hg := Hypergraph({1: [1, 2]}, {1: kappa}), "hmetis")
    assert data.decode() == f"1 2 1\n{text} 1 2\n"
    assert ["32 bits" in note for note in notes] == ([True] if warned else [])
    assert load(data, "a.hgr").hypergraph == hg
