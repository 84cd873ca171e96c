import datetime
import decimal
import uuid

import pandas as pd
import pyarrow as pa
import pytest
from pyarrow import parquet

from hgviz import InputError
from hgviz.formats.reading import Source
from hgviz.formats.tables.cells import ErrorCell
from hgviz.formats.tables.parquet import cells
from tests.formats.examples import saved


def written(columns, **options):
    return saved(lambda out: parquet.write_table(pa.table(columns), out, **options))


def columns_of(data):
    grid = cells(Source(data, "file"))
    lists = [x if isinstance(x, list) else x.to_pylist() for x in grid.columns]
    return dict(zip(grid.header, lists, strict=True))


def test_only_parquet_has_cells():
    assert cells(Source(b"PAR1,PAR2", "a.parquet")) is None


NAMES = [["a", None, "Quill; A"], None, []]
ID = uuid.UUID(int=2**127 + 5)


@pytest.mark.parametrize(
    "options", [{}, {"row_group_size": 1}, {"use_dictionary": False, "store_schema": False}]
)
@pytest.mark.parametrize(
    ("stored", "read"),
    [
        (pa.array(NAMES), [NAMES[0], [], []]),
        (pa.array(NAMES, pa.large_list(pa.large_binary())), [NAMES[0], [], []]),
        (pa.array([[1, 2], [3, 4]], pa.list_(pa.int8(), 2)), [[1, 2], [3, 4]]),
        (pa.array(["Zoë".encode(), None]), ["Zoë", None]),
        (pa.array(["b", None, "a"]).dictionary_encode(), ["b", None, "a"]),
        (pa.array(["b", None], pa.large_string()), ["b", None]),
        (pa.array([ID.bytes, None], pa.uuid()), [str(ID), None]),
        (pa.array([0.1, 2], pa.float32()), [0.1, 2]),
        (pa.array([1e-5, float("nan"), 2]), ["0.00001", None, "2"]),
        (pa.array([2**63 + 1], pa.uint64()), [2**63 + 1]),
        (pa.array([True, None]), [True, None]),
        (pa.array([None, None]), [None, None]),
        (pa.array([decimal.Decimal("1.50")]), ["1.50"]),
        (pa.array([datetime.date(2024, 1, 5)]), ["2024-01-05"]),
        (pa.array([], pa.string()), []),
    ],
)
def test_a_column_keeps_its_values(stored, read, options):
    assert columns_of(written({"x": stored}, **options)) == {"x": read}


@pytest.mark.parametrize("encoding", ["DELTA_BYTE_ARRAY", "DELTA_LENGTH_BYTE_ARRAY"])
def test_texts_in_the_newer_encodings(encoding):
    columns = {"x": ["Ana", "Anatol", None]}
    assert columns_of(written(columns, use_dictionary=False, column_encoding=encoding)) == columns


def test_the_fields_of_records_come_after_the_files_own_columns():
    dishes = {"parts": [[{"name": "egg", "size": 50}, None], None], "dish": ["a", "b"]}
    found = columns_of(written(dishes | {"by": [{"cook": {"name": "Ana"}}, None]}))
    assert list(found) == ["parts", "dish", "by", "parts.name", "parts.size", "by.cook.name"]
    assert (found["parts.name"], found["by.cook.name"]) == ([["egg", None], []], ["Ana", None])
    assert '"parts.name"' in found["parts"][0].way_out


def test_text_that_is_not_utf_8_is_an_error_cell():
    data = written({"x": ["Zo?"]}, compression="none").replace(b"Zo?", b"Zo\xeb")
    assert "UTF-8" in columns_of(data)["x"][0].cause


def test_a_column_of_an_odd_type_leaves_the_others_readable():
    frame = pd.DataFrame(
        {
            "month": pd.period_range("2024-01", periods=2, freq="M"),
            "span": pd.interval_range(0, 2),
            "picture": [b"\x89PNG", b""],
            "nested": [[[1]], []],
            "edge": ["e", "f"],
        }
    )
    found = columns_of(saved(frame.to_parquet))
    assert found.pop("edge") == ["e", "f"]
    for name, column in found.items():
        assert isinstance(column[1], ErrorCell)
        assert name in column[1].address


@pytest.mark.parametrize(
    ("index", "header", "places"),
    [
        (pd.Index([10, 25, 30], name="id"), ("A", "id"), (1,)),
        (pd.RangeIndex(10, 40, 10, name="id"), ("A", "id"), (1,)),
        (pd.Index(["x", "y", "z"]), ("", "A"), (0,)),
        (pd.RangeIndex(3), ("A",), ()),
    ],
)
def test_the_index_of_pandas_is_marked(index, header, places):
    grid = cells(Source(saved(pd.DataFrame({"A": [1, 0, 1]}, index).to_parquet), "file"))
    assert (grid.header, grid.index) == (header, places)
    for place in places:
        assert grid.columns[place].to_pylist() == list(index)


@pytest.mark.parametrize(
    ("column", "options"),
    [
        (["x" * 500] * 99, {}),
        ([["x" * 500] * 99], {}),
        (pa.array([b"x" * 500] * 99, pa.binary(500)), {}),
        (["x" * 500] * 99, {"use_dictionary": False, "column_encoding": "DELTA_BYTE_ARRAY"}),
        ([[0] * 20_000], {}),
    ],
)
def test_what_a_column_unpacks_to_is_limited(column, options, monkeypatch):
    data = written({"x": column}, **options)
    monkeypatch.setattr("hgviz.formats.text.MAX_FILE_BYTES", 20_000)
    with pytest.raises(InputError, match="unpacked"):
        columns_of(data)
