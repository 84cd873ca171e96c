"""Encodings, and CSV apart from what it holds."""

import csv
import gzip
import io

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from hgviz import InputError
from hgviz.formats.cells.spreadsheet import read_rows, to_csv
from hgviz.formats.text import decode


@pytest.mark.parametrize(
    ("text", "codec"),
    [
        ("Größe,Zoë’s €", "cp1252"),
        ("Москва,Иван", "cp1251"),
        ("東京,さくら", "shift_jis"),
        ("北京,张伟", "gbk"),
        ("서울,민준", "euc_kr"),
    ],
)
def test_a_code_page_is_guessed_with_a_warning(text, codec):
    found, (warning,) = decode(text.encode(codec), "file")
    assert found == text
    assert text.split(",")[0] in warning


def test_a_stray_byte_does_not_spoil_the_rest():
    found, (warning,) = decode("Zoë ".encode() + "Zoë".encode("cp1252"), "file")
    assert found == "Zoë Zoë"
    assert "mixed" in warning


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"PK\x03\x04abc", "Excel"),
        (b"%PDF-1.7", "PDF"),
        (bytes(range(256)), "not a text file"),
        ("edge".encode("utf-16")[:-1], "damaged"),
        (gzip.compress(b"a b c", mtime=0)[:-3], "damaged gzip"),
    ],
)
def test_what_is_not_text_is_refused(data, cause):
    with pytest.raises(InputError, match=cause):
        decode(data, "file")


def test_no_name_is_a_formula_and_numbers_stay_numbers():
    data = to_csv([["=A1", "+1", "-1", "@x", "\tx", "\rx", "'tis", -1, np.float64(0.1) + 0.2]])
    (row,) = csv.reader(io.StringIO(data.decode(), newline=""))
    assert row == ["'=A1", "'+1", "'-1", "'@x", "'\tx", "'\rx", "'tis", "-1", repr(0.1 + 0.2)]


@given(st.lists(st.text("'=+-@a\",;\t\r\n é", max_size=5).map(lambda s: f"{s}x".lstrip(" \n"))))
def test_the_guard_is_undone(names):
    rows = [["name", "same"], *([name, name] for name in names)]
    assert [row.cells for row in read_rows(to_csv(rows), "file")] == rows


def test_prose_is_split_only_by_the_delimiter_of_the_header():
    long = "word " * 50_000 + "end"
    rows = read_rows(f'text;label\n"One, two,\nthree";a\n\n{long} ; b\n', "file")
    assert rows == [(1, ["text", "label"]), (2, ["One, two,\nthree", "a"]), (5, [long, "b"])]
