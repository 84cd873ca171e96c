import gzip
import os
import subprocess
import sys

import pytest

from hgviz import Hypergraph, InputError
from hgviz.formats.files import load, load_path, read, save_bytes, write
from hgviz.model.errors import LimitError

HG = Hypergraph({"p": {"a": 1.5, "b": 1}}, {"p": 2})


@pytest.mark.parametrize("name", ["x.json", "x.hif", "x.CSV", "x.tsv", "x.txt"])
def test_the_extension_picks_the_writer_and_the_content_the_reader(tmp_path, name):
    write(HG, str(tmp_path / name))
    assert read(tmp_path / name) == HG
    assert read((tmp_path / name).rename(tmp_path / "wrong.csv")) == HG


def test_notes_are_warnings(tmp_path):
    with pytest.warns(UserWarning, match="gamma"):
        write(Hypergraph({1: {1: 2}}), tmp_path / "x", "hmetis")
    with pytest.warns(UserWarning, match="read as hMETIS"):
        assert read(tmp_path / "x") == Hypergraph({1: [1]})


@pytest.mark.parametrize(
    ("act", "cause"),
    [
        (lambda folder: read(folder / "missing.csv"), "no such file"),
        (read, "directory"),
        (lambda folder: read(folder / "a\0b"), "Cannot read"),
        (lambda _: read(None), "not the path"),
        (lambda _: load("a b", "x", "excel"), "no format"),
        (lambda _: load("a \ud800", "x"), "half a character"),
        (lambda folder: write(HG, folder / "x.xlsx"), "extension"),
        (lambda folder: write(HG, folder / "missing" / "x.csv"), "Cannot write"),
        (lambda folder: write(HG, folder, "hif"), "directory"),
        (lambda folder: write(folder / "x.csv", HG, "hif"), "Only a Hypergraph"),
    ],
)
def test_bad_calls_are_input_errors(tmp_path, act, cause):
    with pytest.raises(InputError, match=cause):
        act(tmp_path)


def test_saving_follows_a_link_and_keeps_permissions(tmp_path):
    real, link = tmp_path / "real", tmp_path / "link"
    real.touch(0o640)
    link.symlink_to(real)
    save_bytes(link, b"new")
    assert (real.read_bytes(), real.stat().st_mode & 0o777) == (b"new", 0o640)
    assert link.is_symlink()


def test_a_failed_write_changes_nothing(tmp_path, monkeypatch):
    def full(_):
        raise OSError(28, "No space left on device")

    (tmp_path / "x").write_bytes(b"old")
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(InputError, match="no space"):
        save_bytes(tmp_path / "x", b"new")
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [b"old"]


def test_too_many_bytes_are_refused(tmp_path, monkeypatch):
    monkeypatch.setattr("hgviz.formats.text.MAX_FILE_BYTES", 100)
    for data in b"a" * 101, gzip.compress(b"a" * 1000):
        (tmp_path / "x").write_bytes(data)
        with pytest.raises(LimitError, match="limit"):
            read(tmp_path / "x")


@pytest.mark.parametrize(
    ("head", "repeated", "name"),
    [
        ("edge,vertex\n", "p,a\n", "x.csv"),
        (",p,q\n", "a,1,1\n", "x.csv"),
        ("p: ", "a ", "x.txt"),
        ("1 1\n", "1 ", "x.hgr"),
    ],
)
def test_too_many_pins_are_refused(head, repeated, name):
    with pytest.raises(LimitError, match="10,000,000"):
        load(head + repeated * 10_100_000, name)


def test_small_files_load_no_large_library():
    code = """
import sys
from hgviz.formats.files import WRITERS, dump, load
for format in WRITERS:
    load(dump(load("a b", "x").hypergraph, format)[0], "x")
print(*{"pandas", "pyarrow", "streamlit", "plotly", "sklearn", "networkx"} & sys.modules.keys())
"""
    assert subprocess.check_output([sys.executable, "-c", code]).strip() == b""


def test_the_reference_cases(shared):
    first, *others = map(load_path, (shared / "cases/same-hypergraph").iterdir())
    assert [other.hypergraph for other in others] == [first.hypergraph] * 7
    for path in (shared / "cases/refused").iterdir():
        with pytest.raises(InputError, match=path.name):
            read(path)
