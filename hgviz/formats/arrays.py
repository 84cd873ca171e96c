"""An incidence matrix as an array of numbers: Matrix Market, `.npy`, `.npz` and `.mat`."""

import io
import math
import zipfile
from collections.abc import Sequence
from functools import partial
from typing import Any

import numpy as np

from hgviz.formats import market, matlab
from hgviz.formats.containers import chosen_sheet, unzipped, zipped
from hgviz.formats.isolation import isolated
from hgviz.formats.memory import memory_errors
from hgviz.formats.options import Ambiguity, AmbiguousFileError, Reading
from hgviz.formats.reading import Fit, Loaded, Source, check_counts, library_errors, loaded
from hgviz.model.errors import InputError
from hgviz.model.hypergraph import Hypergraph, assemble


def _loaded(source: Source, matrix: Any, first: int, how: str, notes: Sequence[str] = ()) -> Loaded:
    """Rows and columns are numbered from `first`, as the format's own users do."""
    pins = Hypergraph.from_incidence(_gammas(source, matrix, first)).pins
    vertices, edges = (range(first, first + size) for size in matrix.shape)
    hg = assemble(vertices, edges, pins)
    cause = f"{source.name} does not say which way round it is. Its rows were read as the vertices."
    ambiguity = Ambiguity(cause, [Reading(swap=False), Reading(swap=True)])
    return loaded(hg, how, [*notes, ambiguity] if source.reading.swap is None else notes)


def _gammas(source: Source, matrix: Any, first: int) -> Any:
    """The matrix as a sparse one, whose entries are weights."""
    from scipy import sparse

    name = source.name
    if matrix.ndim != 2 or matrix.dtype.kind not in "biuf":
        raise InputError(f"{name}: an incidence matrix has two dimensions, and real numbers.")
    if hasattr(matrix, "check_format"):
        matrix.check_format(full_check=True)
    count = matrix.nnz if sparse.issparse(matrix) else int(np.count_nonzero(matrix))
    check_counts(name, vertex=matrix.shape[0], hyperedge=matrix.shape[1], pin=count)
    if not sparse.issparse(matrix):  # SciPy takes neither half floats nor another byte order.
        places = np.nonzero(matrix)
        matrix = sparse.coo_array((matrix[places].astype(np.float64), places), matrix.shape)
    gammas = sparse.csc_array(matrix, dtype=np.float64)
    gammas.sum_duplicates()

    def entry(i: np.intp) -> str:
        row, column = gammas.indices[i], gammas.indptr.searchsorted(i, "right") - 1
        return (
            f"{name}, row {row + first}, column {column + first}: the entry is {gammas.data[i]:g}."
        )

    if (no_number := ~np.isfinite(gammas.data)).any():
        raise InputError(f"{entry(no_number.argmax())} Write a finite number, or 0 for no pin.")
    if source.reading.weights is False:
        gammas.data = (gammas.data != 0).astype(np.float64)
    if (negative := gammas.data < 0).any():
        raise AmbiguousFileError(
            f"{entry(negative.argmax())} Weights cannot be negative, but without weights every "
            "entry but 0 is a pin.",
            [Reading(weights=False)],
        )
    return gammas


def market_fit(source: Source) -> Fit:
    return Fit.CERTAIN if market.BANNER.match(source.text) else Fit.NO


def market_parse(source: Source) -> Loaded:
    with memory_errors(source.name):
        matrix, notes = market.matrix(source)
        return _loaded(source, matrix, 1, "a Matrix Market matrix", notes)


def numpy_fit(source: Source) -> Fit:
    names = zipped(source)
    is_npz = bool(names) and all(name.endswith(".npy") for name in names)
    return Fit.CERTAIN if is_npz or source.raw.startswith(b"\x93NUMPY") else Fit.NO


def numpy_parse(source: Source) -> Loaded:
    from scipy.sparse import load_npz

    with library_errors(source.name, "NumPy's data"), memory_errors(source.name):
        files = {"": source.raw}
        if names := zipped(source):
            with zipfile.ZipFile(io.BytesIO(source.raw)) as archive:
                files = {name.removesuffix(".npy"): unzipped(archive, name) for name in names}
        shapes = {name: _shape(data, source.name) for name, data in files.items()}
        if {"format", "shape", "data"} <= files.keys():
            rows, columns = np.load(io.BytesIO(files["shape"])).tolist()
            check_counts(source.name, vertex=rows, hyperedge=columns)
            return _loaded(source, load_npz(io.BytesIO(source.raw)), 0, "a sparse matrix")
        name = _chosen(source, shapes)
        return _loaded(source, np.load(io.BytesIO(files[name])), 0, f"the matrix {name}".strip())


def _shape(data: bytes, name: str) -> tuple[int, ...]:
    """From the header alone, so that nothing is unpickled, and no false size is believed."""
    stream = io.BytesIO(data)
    old = np.lib.format.read_magic(stream) == (1, 0)
    read = np.lib.format.read_array_header_1_0 if old else np.lib.format.read_array_header_2_0
    shape, _, kind = read(stream)
    if kind.hasobject:
        raise InputError(f"{name} holds pickled objects, which could run code when opened.")
    if math.prod(shape) * kind.itemsize > len(data):
        raise InputError(f"{name} declares more numbers than it holds. It may be cut short.")
    return tuple(shape)


def matlab_fit(source: Source) -> Fit:
    return Fit.CERTAIN if matlab.is_matlab(source.raw) else Fit.NO


def matlab_parse(source: Source) -> Loaded:
    with library_errors(source.name, "MATLAB's data"), memory_errors(source.name):
        matlab.check(source)
        # SciPy's reader can crash on a damaged file.
        return isolated(partial(_matlab_matrix, source.raw, source.name, source.reading))


def _matlab_matrix(data: bytes, file: str, how: Reading) -> Loaded:
    source, shapes = Source(data, file, how), matlab.shapes(data)
    name = _chosen(source, shapes)
    check_counts(source.name, vertex=shapes[name][0], hyperedge=shapes[name][1])
    return _loaded(source, matlab.variable(data, name), 1, f"the MATLAB matrix {name}")


def _chosen(source: Source, shapes: dict[str, tuple[int, ...]]) -> str:
    """Of the variables, the one that `sheet` names, or the only one that is a matrix."""
    flat = [name for name, shape in shapes.items() if len(shape) == 2]
    wide = [name for name in flat if min(shapes[name]) > 1] or flat
    if not flat:
        raise InputError(f"{source.name} holds no matrix of numbers, only lists or other data.")
    return chosen_sheet(source, flat, wide, "matrices")
