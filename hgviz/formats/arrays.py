"""An incidence matrix as SciPy reads it: Matrix Market, `.npy`, `.npz` and `.mat`."""

import io
import math
import re
import zipfile
import zlib
from typing import Any

import numpy as np

from hgviz.formats.options import Ambiguity, Reading
from hgviz.formats.reading import Fit, Loaded, Source, check_counts, library_errors, loaded
from hgviz.formats.text import check_bytes
from hgviz.formats.workbooks import chosen_sheet, zipped
from hgviz.model.errors import InputError
from hgviz.model.hypergraph import Hypergraph, assemble

_NUMERIC = re.compile(r"sparse|double|single|logical|u?int\d+")
# A MAT-file has a header that ends in a byte-order mark. Each variable then starts with a tag: four
# bytes for its type, and four for its length.
_MAT_HEADER, _MAT_TAG = 128, 8
_MAT_COMPRESSED = 15  # the type of a variable that is a zlib stream


def _loaded(source: Source, matrix: Any, first: int, how: str) -> Loaded:
    """Rows and columns are numbered from `first`, as the format's own users do."""
    if hasattr(matrix, "check_format"):
        matrix.check_format(full_check=True)
    pins = Hypergraph.from_incidence(matrix).pins
    vertices, edges = (range(first, first + size) for size in matrix.shape)
    hg = assemble(vertices, edges, pins)
    cause = f"{source.name} does not say which way round it is. Its rows were read as the vertices."
    ambiguity = Ambiguity(cause, [Reading(swap=False), Reading(swap=True)])
    return loaded(hg, how, [ambiguity] if source.reading.swap is None else [])


def market_fit(source: Source) -> Fit:
    return Fit.CERTAIN if re.match(r"(?i)\s*%%?MatrixMarket", source.text) else Fit.NO


def market_parse(source: Source) -> Loaded:
    from scipy.io import mminfo, mmread

    data = "\n".join([*source.text.strip().splitlines(), ""]).encode()
    with library_errors(source.name, "Matrix Market"):
        rows, columns, entries = mminfo(io.BytesIO(data))[:3]
        check_counts(source.name, vertex=rows, hyperedge=columns, pin=entries)
        return _loaded(source, mmread(io.BytesIO(data)), 1, "a Matrix Market matrix")


def numpy_fit(source: Source) -> Fit:
    names = zipped(source)
    is_npz = bool(names) and all(name.endswith(".npy") for name in names)
    return Fit.CERTAIN if is_npz or source.raw.startswith(b"\x93NUMPY") else Fit.NO


def numpy_parse(source: Source) -> Loaded:
    from scipy.sparse import load_npz

    with library_errors(source.name, "NumPy's data"):
        files = {"": source.raw}
        if names := zipped(source):
            with zipfile.ZipFile(io.BytesIO(source.raw)) as archive:
                files = {name.removesuffix(".npy"): archive.read(name) for name in names}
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
    return Fit.CERTAIN if re.match(rb"MATLAB \d\.\d MAT-file", source.raw) else Fit.NO


def matlab_parse(source: Source) -> Loaded:
    from joblib.externals.loky import ProcessPoolExecutor
    from scipy.io import loadmat, whosmat

    if not source.raw.startswith(b"MATLAB") and 0 not in source.raw[:4]:  # Version 4 has no header.
        raise InputError(f"{source.name} is not a MATLAB file.")
    if source.raw.startswith(b"MATLAB 7.3"):
        raise InputError(f"{source.name} is in MATLAB's HDF5 format. Save it again with -v7.")
    # SciPy's reader can crash on a damaged file, so it runs in a process of its own.
    with library_errors(source.name, "MATLAB's data"), ProcessPoolExecutor(1) as apart:
        _check_unpacked(source)
        found = apart.submit(whosmat, io.BytesIO(source.raw)).result()
        shapes = {name: shape for name, shape, kind in found if _NUMERIC.fullmatch(kind)}
        name = _chosen(source, shapes)
        check_counts(source.name, vertex=shapes[name][0], hyperedge=shapes[name][1])
        matrix = apart.submit(loadmat, io.BytesIO(source.raw), variable_names=[name]).result()[name]
        return _loaded(source, matrix, 1, f"the MATLAB matrix {name}")


def _check_unpacked(source: Source) -> None:
    """Each variable may be compressed, and SciPy takes as much memory as one declares."""
    data, at, size = source.raw, _MAT_HEADER, 0
    order: Any = "little" if data[_MAT_HEADER - 2 : _MAT_HEADER] == b"IM" else "big"
    while at < len(data):
        kind, length = (int.from_bytes(data[i : i + 4], order) for i in (at, at + 4))
        start, inner_tag = at + _MAT_TAG, b""
        if kind == _MAT_COMPRESSED:
            inner_tag = zlib.decompressobj().decompress(data[start : start + length], _MAT_TAG)
        size, at = size + max(length, int.from_bytes(inner_tag[4:], order)), start + length
        check_bytes(size, f"{source.name}, unpacked,")


def _chosen(source: Source, shapes: dict[str, tuple[int, ...]]) -> str:
    """Of the variables, the one that `sheet` names, or the only one that is a matrix."""
    flat = [name for name, shape in shapes.items() if len(shape) == 2]
    wide = [name for name in flat if min(shapes[name]) > 1] or flat
    if not flat:
        raise InputError(f"{source.name} holds no matrix of numbers, only lists or other data.")
    return chosen_sheet(source, flat, wide, "matrices")
