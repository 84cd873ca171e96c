"""Reading a table of a million pins, against `pandas.read_csv` on the same file."""

import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.timing import Row, seconds
from hgviz.formats.files import load, read
from tests.formats.examples import content, examples

PINS = 1_000_000
WIDE_ROWS = 200
SIZE = 10  # of each hyperedge


def rows() -> Iterator[Row]:
    rng = np.random.default_rng(0)
    edge, position = np.divmod(np.arange(PINS), SIZE)
    vertex = rng.integers(20_000, size=PINS) * SIZE + position
    tables = {
        "names and 17-digit weights": ("e{},v{},{}\n", rng.uniform(0.1, 2, PINS)),
        "integers": ("{},{},{}\n", rng.integers(1, 10, PINS)),
    }
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "pins.csv")
        for kind, (row, gamma) in tables.items():
            body = map(row.format, edge.tolist(), vertex.tolist(), gamma.tolist())
            path.write_text("edge,vertex,gamma\n" + "".join(body))
            assert np.array_equal(read(path).pins.gamma, gamma)
            times = seconds(partial(read, path), partial(pd.read_csv, path))
            yield Row(f"Read a million pins: {kind}", "`pandas.read_csv`", *times)
            if kind != "integers":
                columns = {"edge": 0, "vertex": 1, "gamma": 2}
                times = seconds(partial(read, path, columns=columns), partial(pd.read_csv, path))
                yield Row("The same, with `columns=`", "`pandas.read_csv`", *times)


def _wide_matrix(columns: int) -> str:
    ticks = np.random.default_rng(0).random((WIDE_ROWS, columns)) < 0.1
    return str(pd.DataFrame(ticks.astype(int)).rename("v{}".format).add_prefix("e").to_csv())


def growth() -> Iterator[Row]:
    """The format whose time grows most when its file is ten times as long, and a wide table."""
    works = [partial(load, _wide_matrix(columns), "a.csv") for columns in (10_000, 1_000)]
    yield Row("Read a matrix of 10,000 columns", "1,000 columns", *seconds(*works, repeat=3))
    worst = Row("", "", 0, 1)
    for name in examples():
        works = []
        for copies in (10_000, 1_000):
            pair = {name: content(name, copies)}
            if "nverts" in name or "simplices" in name:
                pair = {part: content(part, copies) for part in ("a-nverts.txt", "a-simplices.txt")}
            works.append(partial(load, pair[name], name, beside=pair.get))
        row = Row(
            f"Read 110,000 pins, in the worst format: `{name}`",
            "11,000 pins",
            *seconds(*works, repeat=3),
        )
        worst = max(worst, row, key=lambda row: row.ours / row.theirs)
    yield worst
