"""The formats that are only read."""

import gzip
import io
import json
import pickle
import zipfile
from contextlib import suppress

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.io
from hypothesis import given, settings
from hypothesis import strategies as st

import hgviz
from hgviz import InputError
from hgviz.formats.files import load, load_path
from hgviz.formats.options import Reading
from tests.formats.examples import EDGES, content, examples, saved, workbook


def shape(hg):
    """What is left of a hypergraph without its names."""
    pins = hg.pins
    return sorted(sorted(hg.gamma(e).values()) for e in hg.edges), sorted(np.bincount(pins.vertex))


@pytest.mark.parametrize("packed", [False, True])
@pytest.mark.parametrize("name", examples())
def test_every_format_is_recognised_and_read(name, packed):
    data = gzip.compress(content(name)) if packed else content(name)
    result = load(data, name, beside=content)
    assert shape(result.hypergraph) == shape(
        hgviz.Hypergraph(EDGES if examples()[name][1] else map(list, EDGES))
    )
    assert bool(result.warnings) == name.endswith((".mtx", ".npz", ".mat"))
    assert set(result.hypergraph.pins.kappa) == {{"infomap.txt": 2, "patoh.txt": 7}.get(name, 1)}


splinters = st.binary(max_size=3) | st.sampled_from([b"\n", b" ", b"-1", b"9" * 30, b'"', b"null"])


@pytest.mark.parametrize("name", [name for name in examples() if name != "a.mat"])
@settings(max_examples=25)
@given(st.floats(0, 1), st.integers(0, 20), splinters)
def test_damage_raises_only_input_errors(name, where, length, splinter):
    data = content(name)
    at = int(where * len(data))
    with suppress(InputError):
        pins = load(
            data[:at] + splinter + data[at + length :], name, beside=content
        ).hypergraph.pins
        assert (pins.gamma > 0).all()


def npy(array):
    return saved(lambda out: np.save(out, array))


def zipped(name, data):
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr(name, data)
    return out.getvalue()


@pytest.mark.parametrize(
    ("name", "data", "cause"),
    [
        ("a.npy", npy(np.array([{}, {}])), "pickled"),
        ("a.pkl", pickle.dumps({}), "pickle"),
        ("a.npy", npy(np.eye(3)).replace(b"(3, 3), }    ", b"(99999, 999)}"), "declares more"),
        ("a.npy", npy(np.arange(3)), "no matrix"),
        ("a.mtx", b"%%MatrixMarket matrix coordinate real general\n9 9 99999999999\n", "limit"),
        ("a.hgf", b"99999999999 1\n1=1\n", "limit"),
        ("a.hgf", b"2 3\n1=1\n", "cut short"),
        ("a.hgf", b"2 1\n3=1\n", "line 2: there is no vertex 3"),
        ("a.patoh", b"0 3 1 3\n0 1\n", "3 pins, but 2"),
        ("a.net", b"*Vertices 2\n*Edges\n1 2", "one-mode"),
        ("a.net", b"*Vertices 3 2\n*Edges\n1 2", "line 3.*two modes"),
        ("a.graphml", saved(lambda out: nx.write_graphml(nx.path_graph(3), out)), "plain graph"),
        ("a.graphml", b'<!DOCTYPE x [<!ENTITY a "b">]><graphml/>', "entities"),
        ("b-nverts.txt", b"2\n3\n", "needs b-simplices.txt"),
        ("a.hg", b"r(a, b),\ns(b", "line 2"),
        ("a.json", b"[[1, 0, 1], [0, 1, 1]]", "repeat"),
        ("a.json", b'{"x": {"f1": 0.9, "auc": 0.8}, "y": {"f1": 0.5, "auc": 1}}', "format=.json"),
    ],
    ids=lambda x: x if isinstance(x, str) else "",
)
def test_refusals(name, data, cause):
    with pytest.raises(InputError, match=cause):
        load(data, name)


def test_a_matlab_file_that_crashes_scipy_is_refused():
    data = saved(lambda out: scipy.io.savemat(out, {"H": np.eye(2)}))
    numbers = b"\x09\0\0\0\x20\0\0\0"  # their type, and their length
    with pytest.raises(InputError, match="cannot be read as MATLAB"):
        load(data.replace(numbers, b"\xff" + numbers[1:]), "a.mat")


def test_limits_hold_after_unpacking(monkeypatch):
    monkeypatch.setattr("hgviz.formats.text.MAX_FILE_BYTES", 3000)
    zeros = np.zeros((100, 100))
    for data in (
        zipped("a.npy", npy(zeros)),
        saved(lambda out: scipy.io.savemat(out, {"H": zeros}, do_compression=True)),
        saved(pd.DataFrame({"edge": ["long name" * 9] * 99, "vertex": "v"}).to_parquet),
    ):
        assert len(data) < 3000
        with pytest.raises(InputError, match="unpacked"):
            load(data, "file")


def test_a_sheet_or_a_matrix_among_several_is_chosen_and_a_matrix_can_be_swapped():
    book = workbook(one=[["edge", "vertex"], ["p", "a"]], two=[[None, "q"], [7, True]])
    with pytest.raises(InputError, match='sheet="one"; or sheet="two"'):
        load(book, "a.xlsx")
    for sheet in ("two", 1):
        assert load(book, "a.xlsx", Reading(sheet=sheet)).hypergraph == hgviz.Hypergraph(
            {"q": ["7"]}
        )
    arrays = saved(lambda out: np.savez(out, A=[[1, 2], [0, 3], [0, 0]], B=np.eye(2)))
    result = load(arrays, "a.npz", Reading(sheet="A", swap=True))
    assert (result.hypergraph, result.warnings) == (
        hgviz.Hypergraph([{0: 1, 1: 2}, {1: 3}, {}]),
        (),
    )


def test_what_xgi_itself_writes(tmp_path):
    import xgi

    theirs = xgi.Hypergraph([[1, 2], [2, 3, 4]])
    theirs.add_node(9, name="alone")
    theirs.set_edge_attributes({0: {"weight": 2}})
    (tmp_path / "a.json").write_text(json.dumps(xgi.to_hypergraph_dict(theirs)))
    hg = hgviz.read(tmp_path / "a.json")
    assert hg == hgviz.Hypergraph({"0": ["1", "2"], "1": ["2", "3", "4"]}, {"0": 2}, ["9"])


def test_files_as_users_hold_them(shared):
    folder = shared / "cases/as-users-hold-them"
    expected = json.loads((folder / "expected.json").read_text(encoding="utf-8"))
    for name, case in expected["files"].items():
        if "needs" in case or case["means"] == "no hypergraph":
            with pytest.raises(InputError, match=".*".join([name, *case.get("message_names", ())])):
                hgviz.read(folder / name)
        if case["means"] == "no hypergraph":
            continue
        if options := case.get("may_need", {}):
            with pytest.warns(UserWarning, match=f"{next(iter(options))}="):
                hgviz.read(folder / name)
        hg = load_path(folder / name, Reading(**options, **case.get("needs", {}))).hypergraph
        weights = [
            [w if case["means"] == "weighted" else 1 for w in e] for e in expected["weighted"]
        ]
        assert (shape(hg)[0], len(hg.vertices)) == (sorted(weights), 4), name
