"""The path for large tables gives just what the ordinary one gives."""

from unittest.mock import patch

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from hgviz import InputError
from hgviz.formats.files import load
from hgviz.formats.options import Reading
from hgviz.formats.tables import body, bulk
from hgviz.model.hypergraph import fingerprint


def outcome(text, threshold, how=None):
    with patch.object(bulk, "MIN_CHARACTERS", threshold):
        try:
            result = load(text.encode(), "file.csv", how)
        except InputError as error:
            return str(error)
    return fingerprint(result.hypergraph), result.summary, result.warnings


names = st.sampled_from(
    [
        "a",
        "b",
        "c",
        "NA",
        "007",
        "7",
        "Zoë",
        "a long name",
        "a long namf",
        "a far longer name yet",
        '"x,y"',
    ]
) | (
    st.sampled_from(["", " a", "'=a", '"a"', ' "a"', 'a"', '"a\nb"', "#a", "edge", "vertex", "\r"])
)
weights = st.floats(1e-9, 1e9).map(repr) | st.sampled_from(
    [
        "1",
        "2",
        "1.234",
        " 3 ",
        "",
        "0",
        "-1",
        "True",
        "nan",
        "inf",
        "0x1p3",
        "+2",
        "1_0",
        "1d2",
        "1e-999",
        '"1,5"',
        "9" * 20,
    ]
)


@settings(max_examples=300)
@given(
    st.lists(
        st.tuples(names, names, weights, st.sampled_from(["1", "2.5", "", "1,2"])), max_size=4
    ),
    st.integers(2, 4),
    st.sampled_from(",;\t"),
    st.sampled_from(["\n", "\r\n"]),
)
def test_any_table_reads_the_same(rows, width, delimiter, ending):
    rows = [("edge", "vertex", "gamma", "kappa"), *rows]
    text = "".join(delimiter.join(row[:width]) + ending for row in rows)
    assert outcome(text, 0) == outcome(text, np.inf)


@pytest.mark.parametrize("row", ["e{},v{},{}", '"e{}","Zoë {}",{}', "{};{};{}", "{}\t {}\t{}"])
def test_regular_tables_take_the_fast_path(row):
    gamma = np.exp(np.random.default_rng(0).normal(0, 20, 2000)).tolist()
    lines = [row.format(i % 50, str(i) * (1 + i // 400), w) for i, w in enumerate(gamma)]
    delimiter = next(c for c in ",;\t" if c in row)
    text = "\r\n".join(["A title", delimiter.join(["edge", "vertex", "gamma"]), *lines, ""])
    expected = outcome(text, np.inf)
    assert "2,000 pins" in expected[1]
    with patch.object(body, "_row_by_row", side_effect=AssertionError):
        assert outcome(text, 0) == expected


@pytest.mark.parametrize("role", ["members", "matrix", "categories"])
@settings(max_examples=40)
@given(
    st.lists(st.lists(st.sampled_from(["", "1", "x", " b", "?", "a;b"]), min_size=3, max_size=3))
)
def test_several_columns_read_the_same(role, rows):
    text = "".join(",".join(row) + "\n" for row in [["p", "q", "r"], *rows])
    how = Reading(columns={role: ["q", "r"]})
    assert outcome(text, 0, how) == outcome(text, np.inf, how)
