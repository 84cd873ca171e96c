"""The variables in a MATLAB file of version 4 to 7, which SciPy reads."""

import io
import re
import struct
import zlib
from typing import Any

from hgviz.formats.containers import check_unpacked
from hgviz.formats.reading import Source
from hgviz.model.errors import InputError

_NUMERIC = re.compile(r"sparse|double|single|logical|u?int\d+")
# From version 5, a file has a header that ends in a byte-order mark. Each variable then starts with
# a tag: four bytes for its type, and four for its length.
_HEADER, _TAG = 128, 8
_COMPRESSED = 15  # the type of a variable that is a zlib stream
# Version 4 has no header. A variable starts with five integers, and its name.
_V4_HEAD = 20
_V4_TYPE = re.compile(r"[01]0[0-5][012]")  # byte order, 0, type of number; full, text or sparse


def is_matlab(data: bytes) -> bool:
    return bool(re.match(rb"MATLAB \d\.\d MAT-file", data)) or _is_version_4(data)


def _is_version_4(data: bytes) -> bool:
    if len(data) <= _V4_HEAD:
        return False
    for order in "<>":
        kind, rows, columns, is_complex, length = struct.unpack_from(f"{order}5i", data)
        if _V4_TYPE.fullmatch(f"{kind:04}") and min(rows, columns) >= 0 and is_complex in (0, 1):
            name = data[_V4_HEAD : _V4_HEAD + max(length, 0)]
            if len(name) == length and re.fullmatch(rb"[ -~]+\0+", name):
                return True
    return False


def check(source: Source) -> None:
    """Each variable may be compressed, and SciPy takes as much memory as one declares."""
    data, at, size = source.raw, _HEADER, 0
    if _is_version_4(data):  # It has no compression.
        return
    if data.startswith(b"MATLAB 7.3"):
        raise InputError(f"{source.name} is in MATLAB's HDF5 format. Save it again with -v7.")
    mark = data[_HEADER - 2 : _HEADER]
    if not data.startswith(b"MATLAB") and mark not in (b"IM", b"MI"):
        raise InputError(f"{source.name} is not a MATLAB file.")
    order: Any = "little" if mark == b"IM" else "big"
    while at < len(data):
        kind, length = (int.from_bytes(data[i : i + 4], order) for i in (at, at + 4))
        start, inner_tag = at + _TAG, b""
        if kind == _COMPRESSED:
            inner_tag = zlib.decompressobj().decompress(data[start : start + length], _TAG)
        size, at = size + max(length, int.from_bytes(inner_tag[4:], order)), start + length
        check_unpacked(size, source.name)


def shapes(data: bytes) -> dict[str, tuple[int, ...]]:
    """Of the variables that hold numbers."""
    from scipy.io import whosmat

    found = whosmat(io.BytesIO(data))
    return {name: tuple(map(int, shape)) for name, shape, kind in found if _NUMERIC.fullmatch(kind)}


def variable(data: bytes, name: str) -> Any:
    from scipy.io import loadmat

    return loadmat(io.BytesIO(data), variable_names=[name])[name]
