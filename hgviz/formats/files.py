"""Reading and writing hypergraphs, in whichever format."""

import os
import secrets
import stat
import warnings
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

import numpy as np

from hgviz.formats.cells.guessing import Grid
from hgviz.formats.options import Reading, checked_columns
from hgviz.formats.reading import Loaded, Source, loaded
from hgviz.formats.registry import READERS, WRITERS, known, recognised
from hgviz.formats.text import check_bytes, unpacked
from hgviz.formats.workbooks import as_csv
from hgviz.formats.writing import Dumped
from hgviz.model.arrays import offsets
from hgviz.model.errors import MAX_FILE_BYTES, InputError, quote
from hgviz.model.hypergraph import Extras, Hypergraph, Pins, assemble

PathLike = str | os.PathLike[str]
Beside = Callable[[str], bytes | None]  # the content of another file, by its name


def read(
    path: PathLike,
    format: str | None = None,
    *,
    columns: Mapping[str, str | int] | None = None,
    encoding: str | None = None,
    sheet: str | int | None = None,
    swap: bool | None = None,
) -> Hypergraph:
    """The hypergraph in a file. Anything that was guessed or left out comes as a `UserWarning`.

    The format is recognised from the content and the extension. Where more than one reading is
    possible, the error or the warning gives the options that choose each.

    `columns` maps edge, vertex, gamma and kappa to a table's headers, or to positions from 0. Use
    `members` for a column that lists several vertices in a cell. `sheet` picks a workbook's sheet,
    or one of several matrices. `swap=True` exchanges the vertices and the hyperedges.
    """
    result = load_path(path, Reading(format, columns, encoding, sheet, swap))
    for note in result.warnings:
        warnings.warn(note, UserWarning, stacklevel=2)
    return result.hypergraph


def write(hg: Hypergraph, path: PathLike, format: str | None = None) -> None:
    """Save a hypergraph, in the format of the extension unless one is named.

    What the format cannot hold comes as a `UserWarning`. A failed write changes no file.
    """
    data, notes = dump(hg, format_for(path) if format is None else format)
    for note in notes:
        warnings.warn(note, UserWarning, stacklevel=2)
    save_bytes(path, data)


def load(
    data: bytes | str, name: str, how: Reading | str | None = None, beside: Beside = lambda _: None
) -> Loaded:
    """Read the content of a file, or pasted text. `how` may be just a format's name."""
    source = _source(data, name, how if isinstance(how, Reading) else Reading(how), beside)
    result = READERS[recognised(source)].parse(source)
    guesses = vars(source).get("decoded", ("", ()))[1]  # Binary formats decode nothing.
    result = replace(result, warnings=guesses + result.warnings)
    return _swapped(result, name) if source.reading.swap else result


def load_path(path: PathLike, how: Reading | None = None) -> Loaded:
    return load(read_bytes(path), _path(path).name, how, beside_of(_path(path)))


def beside_of(file: Path) -> Beside:
    return lambda name: read_bytes(other) if (other := file.with_name(name)).is_file() else None


def first_rows(data: bytes | str, name: str, how: Reading) -> Grid | None:
    """A file's cells, if it is of a kind in which columns might be chosen."""
    source = _source(data, name, replace(how, format=None, columns=None), lambda _: None)
    in_cells = recognised(source) in ("table", "matrix", "baskets", "lines", "konect", "hmetis")
    return Grid(source.sheets[0]) if in_cells else None


def _source(data: bytes | str, name: str, how: Reading, beside: Beside) -> Source:
    if how.columns is not None:
        how = replace(how, columns=checked_columns(how.columns))
    return as_csv(
        Source(data if isinstance(data, str) else unpacked(data, name), name, how, beside)
    )


def _swapped(result: Loaded, name: str) -> Loaded:
    hg, pins = result.hypergraph, result.hypergraph.pins
    order, sizes = (
        np.argsort(pins.vertex, kind="stable"),
        np.bincount(pins.vertex, minlength=len(hg.vertices)),
    )
    dual = Pins(offsets(sizes), pins.edge[order], pins.gamma[order], np.ones(len(sizes)))
    about = {v: {"attrs": x["attrs"]} for v, x in hg.extras.vertices.items() if "attrs" in x}
    swapped = assemble(hg.edges, hg.vertices, dual, Extras(vertices=hg.extras.edges, edges=about))
    notes = list(result.warnings)
    if (pins.kappa != 1).any():
        notes.append(f"{name}: kappa was left out, since a vertex has none.")
    how = result.summary.partition(", read as ")[2]
    return loaded(swapped, f"{how}, and then swapped", notes)


def dump(hg: Hypergraph, format: str) -> Dumped:
    """The content of a file, and notes on whatever the format cannot hold."""
    if not isinstance(hg, Hypergraph):
        raise InputError(f"Only a Hypergraph can be written, not {quote(hg)}.")
    data, notes = WRITERS[known(format, WRITERS)].render(hg)
    if len(data) > MAX_FILE_BYTES:
        limit = f"The file is over the {MAX_FILE_BYTES // 10**6} MB that hgviz reads."
        notes += (f"{limit} To open it again, write the packed format (.hgviz).",)
    return data, notes


def format_for(path: PathLike) -> str:
    """The format to write, by the extension."""
    file = _path(path)
    for name, entry in WRITERS.items():
        if file.suffix.lower() in entry.extensions:
            return name
    usual = dict.fromkeys(entry.extensions[0] for entry in WRITERS.values())
    raise InputError(
        f"The extension of {quote(file.name)} names no format. Use one of {', '.join(usual)}."
    )


def read_bytes(path: PathLike) -> bytes:
    """The content of a file that is within the size limit."""
    file = _path(path)
    with _reporting("read", file), file.open("rb") as stream:
        check_bytes(os.fstat(stream.fileno()).st_size, file.name)
        data = stream.read(MAX_FILE_BYTES + 1)  # a pipe has no size
    check_bytes(len(data), file.name)
    return data


def save_bytes(path: PathLike, data: bytes) -> None:
    """Write a file in one step, so that a failure leaves an existing one as it was."""
    file = _path(path)
    with _reporting("write", file):
        try:
            mode = file.stat().st_mode
        except FileNotFoundError:
            mode = None
        if mode is not None and not stat.S_ISREG(mode):
            file.write_bytes(data)  # a pipe or a device must not be replaced
            return
        target = Path(os.path.realpath(file))
        if mode is not None:
            target.open("ab").close()  # replacing a file would get round its being read-only
        draft = target.with_name(f".hgviz-{secrets.token_hex(8)}.tmp")
        try:
            with draft.open("xb") as stream:
                if mode is not None:
                    draft.chmod(stat.S_IMODE(mode))
                stream.write(data)
                stream.flush()
                os.fsync(stream.fileno())
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)


def _path(path: PathLike) -> Path:
    try:
        return Path(path)
    except TypeError:
        raise InputError(f"{quote(path)} is not the path of a file.") from None


@contextmanager
def _reporting(verb: str, file: Path) -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", None) or str(error)
        raise InputError(f"Cannot {verb} {file}: {cause.lower()}.") from None
