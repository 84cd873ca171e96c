"""Small files that ask for much. Each is read with 1 GB to spare, and is stopped if it hangs."""

import subprocess
import sys

import numpy as np
import pyarrow as pa
import pytest
from pyarrow import parquet

from hgviz import InputError
from hgviz.formats.files import load
from tests.formats.examples import content, saved
from tests.formats.test_workbook_cells import ods, ods_cell, ods_row, xls, xls_text, xlsx

PROGRAM = """
import pathlib, resource, sys, hgviz, pyarrow.compute, pyarrow.parquet, python_calamine, pandas
from hgviz.formats.files import load_path
used = int(pathlib.Path("/proc/self/statm").read_text().split()[0]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_AS, (used + 10**9, used + 10**9))
for path in sys.argv[1:]:
    try:
        print(load_path(path).summary, flush=True)
    except hgviz.InputError as error:
        print(error, flush=True)
"""
TABLE = [["edge", "vertex"], ["e", "a"], ["e", "b"]]
ODS_TABLE = [ods_row(*map(ods_cell, row)) for row in TABLE]


def far_note_in_xlsx():
    texts = "".join(f'<c t="s"><v>{i}</v></c>' for i in range(2))
    note = '<row><c r="AV1000000" t="s"><v>2</v></c></row>'
    rows = f"<row>{texts}</row><row><c><v>1</v></c><c><v>2</v></c></row>{note}"
    return xlsx(rows, ["edge", "vertex", "note"])


def far_note_in_ods():
    blanks = ods_cell(times=1000)
    return ods(*ODS_TABLE, ods_row(blanks, times=900_000), ods_row(blanks, ods_cell("note")))


def long_shared_string():
    uses = "".join(f'<row><c s="{i}" t="s"><v>0</v></c></row>' for i in range(5000))
    return xlsx(uses, ["x" * 10**6])


def long_value_in_a_dictionary():
    names = pa.DictionaryArray.from_arrays(np.zeros(5000, dtype=np.int32), ["x" * 10**6])
    table = pa.table({"edge": names, "vertex": range(5000)})
    return saved(lambda out: parquet.write_table(table, out, store_schema=False))


CASES = {
    "far.xlsx": (far_note_in_xlsx, "1 hyperedge"),
    "far.ods": (far_note_in_ods, "1 hyperedge"),
    "far.xls": (lambda: xls([xls_text(0, 0, 0), xls_text(65535, 255, 0)], ["a"], 9), "50,000,000"),
    "repeats.ods": (lambda: ods(ods_row(ods_cell("a", times=9999), times=10**6)), "20,000,000"),
    "spaces.ods": (lambda: ods(ods_row(ods_cell('<text:s text:c="9000000000"/>'))), "200 MB"),
    "long.ods": (lambda: ods(ods_row(ods_cell("x" * 10**6), times=5000)), "200 MB"),
    "long.xlsx": (long_shared_string, "200 MB"),
    "long.parquet": (long_value_in_a_dictionary, "200 MB"),
    "links.net": (lambda: b"*Vertices 2 1\n*Edges\n" + b"1 2\n" * 12_000_000, "10,000,000"),
    "dense.mtx": (
        lambda: b"%%MatrixMarket matrix array real general\n4000 3000\n1" + b"\n0" * 11_999_999,
        "1 pin",
    ),
}


@pytest.mark.slow
@pytest.mark.skipif(sys.platform != "linux", reason="the memory cap needs Linux")
def test_each_file_is_read_or_refused_with_its_limit(tmp_path):
    for name, (make, _) in CASES.items():
        (tmp_path / name).write_bytes(make())
    paths = [tmp_path / name for name in CASES]
    ended = subprocess.run(
        [sys.executable, "-c", PROGRAM, *paths], capture_output=True, text=True, timeout=120
    )
    assert ended.returncode == 0, ended.stderr
    for (_, expected), printed in zip(CASES.values(), ended.stdout.splitlines(), strict=True):
        assert expected in printed


@pytest.mark.parametrize(
    ("name", "reader"),
    [
        ("a.xlsx", "python_calamine.CalamineWorkbook"),
        ("a.parquet", "pyarrow.parquet.ParquetFile"),
        ("a.npz", "scipy.sparse.load_npz"),
        ("a.mtx", "numpy.loadtxt"),
        ("a.gml", "networkx.parse_gml"),
        ("a.mat", "subprocess.run"),
    ],
)
def test_running_out_of_memory_is_not_called_damage(name, reader, monkeypatch):
    def fail(*args, **options):
        raise MemoryError

    data, fail.from_filelike = content(name), fail
    monkeypatch.setattr(reader, fail)
    with pytest.raises(InputError, match="needs more memory"):
        load(data, name)
