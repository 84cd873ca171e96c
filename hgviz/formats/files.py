"""Reading and writing hypergraphs, in whichever format."""

import os
import secrets
import stat
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

import numpy as np

from hgviz.formats.cells.spreadsheet import to_csv
from hgviz.formats.options import Columns, Reading, checked_columns
from hgviz.formats.reading import Loaded, Source, loaded
from hgviz.formats.registry import READERS, WRITERS, known, recognised
from hgviz.formats.tables import reader as tables
from hgviz.formats.text import check_bytes, unpacked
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
    columns: Columns | None = None,
    encoding: str | None = None,
    sheet: str | int | None = None,
    swap: bool | None = None,
    weights: bool | None = None,
) -> Hypergraph:
    """Read the hypergraph in a file.

    The format is recognised from the content and the extension. Anything that was guessed or left
    out comes as a `UserWarning`. Where more than one reading is possible, the error or the warning
    gives the options that choose each, and `readings` lists them.

    Parameters
    ----------
    path : str or path
        The file. It may be gzipped.
    format : str, optional
        The name of a format, such as "matrix", "baskets" or "lines".
    columns : dict, optional
        For each role, a column's header or its position from 0. The roles give the table's shape:

        - "edge" and "vertex", perhaps with "gamma" and "kappa": each row is a pin.
        - "members", perhaps with "edge" and "kappa": each row is a hyperedge.
        - "matrix", with "vertex" or "edge" for the column that names the rows.
        - "categories", perhaps with "vertex": each row is a vertex, and each value a hyperedge.

        "members", "matrix" and "categories" take a list of columns. Where a row is a vertex, its
        other columns become attributes.
    encoding : str, optional
        The text's encoding, such as "gbk".
    sheet : str or int, optional
        A workbook's sheet, or one of several matrices, by name or by position from 0.
    swap : bool, optional
        Whether to exchange the vertices and the hyperedges.
    weights : bool, optional
        With False, every entry but 0 is a pin with γ = 1, as for a signed matrix. κ is kept.

    Returns
    -------
    Hypergraph
        With the file's ids, weights and attributes.

    Raises
    ------
    InputError
        If the file cannot be read, or its meaning is not clear. The message names the line.

    Examples
    --------
    >>> import hgviz, pathlib, tempfile
    >>> folder = tempfile.TemporaryDirectory()
    >>> path = pathlib.Path(folder.name, "votes.csv")
    >>> _ = path.write_text("who,dam,road\\nAna,y,n\\nBo,y,?\\n")
    >>> hg = hgviz.read(path, columns={"vertex": "who", "categories": ["dam", "road"]})
    >>> hg.edges, hg.gamma("dam=y")
    (('dam=y', 'road=n'), {'Ana': 1.0, 'Bo': 1.0})
    >>> folder.cleanup()
    """
    result = load_path(path, Reading(format, columns, encoding, sheet, swap, weights))
    for note in result.warnings:
        warnings.warn(note, UserWarning, stacklevel=2)
    return result.hypergraph


def write(hg: Hypergraph, path: PathLike, format: str | None = None) -> None:
    """Save a hypergraph in a file.

    What the format cannot hold comes as a `UserWarning`. A failed write changes no file.

    Parameters
    ----------
    hg : Hypergraph
        The hypergraph to save.
    path : str or path
        The file. Its extension chooses the format: ".json" is HIF, which loses nothing, and ".csv"
        is a table with a row for each pin.
    format : str, optional
        The name of a format, to use whatever the extension is.

    Examples
    --------
    >>> import hgviz, pathlib, tempfile
    >>> hg = hgviz.Hypergraph({"choir": {"Ana": 2, "Ben": 1}})
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     hgviz.write(hg, pathlib.Path(folder, "clubs.json"))
    ...     hgviz.read(pathlib.Path(folder, "clubs.json")) == hg
    True
    """
    data, notes = dump(hg, format_for(path) if format is None else format)
    for note in notes:
        warnings.warn(note, UserWarning, stacklevel=2)
    save_bytes(path, data)


def load(
    data: bytes | str, name: str, how: Reading | str | None = None, beside: Beside = lambda _: None
) -> Loaded:
    """Read the content of a file, or pasted text. `how` may be just a format's name."""
    source = source_of(data, name, how if isinstance(how, Reading) else Reading(how), beside)
    format = recognised(source)
    if format == "lines" and tables.binary_grid(source):
        rows = tables.profile(source).layout.table.rows()
        source = replace(source, data=to_csv(row.cells for row in rows).decode())
    result = READERS[format].parse(source)
    if source.reading.weights is False:
        result = _unweighted(result)
    guesses = vars(source).get("decoded", ("", ()))[1]  # Binary formats decode nothing.
    result = replace(result, warnings=guesses + result.warnings)
    return _swapped(result, name) if source.reading.swap else result


def load_path(path: PathLike, how: Reading | None = None) -> Loaded:
    return load(read_bytes(path), _path(path).name, how, beside_of(_path(path)))


def beside_of(file: Path) -> Beside:
    return lambda name: read_bytes(other) if (other := file.with_name(name)).is_file() else None


def source_of(
    data: bytes | str, name: str, how: Reading, beside: Beside = lambda _: None
) -> Source:
    if how.columns is not None:
        how = replace(how, columns=checked_columns(how.columns, how.format))
    if how.weights not in (None, True, False):
        raise InputError(
            f"weights is {quote(how.weights)}. Give True or False. "
            'A column of weights has the role "gamma" in columns.'
        )
    return Source(data if isinstance(data, str) else unpacked(data, name), name, how, beside)


def _unweighted(result: Loaded) -> Loaded:
    hg = result.hypergraph
    pins = Pins(hg.pins.starts, hg.pins.vertex, np.ones(len(hg.pins.gamma)), hg.pins.kappa)
    return replace(result, hypergraph=assemble(hg.vertices, hg.edges, pins, hg.extras))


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
