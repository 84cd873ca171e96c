"""The ways in which a file can be read, for a user to choose from."""

from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from hgviz.formats.files import PathLike, beside_of, load, read_bytes, source_of
from hgviz.formats.options import Ambiguity, AmbiguousFileError, Name, Reading
from hgviz.formats.registry import recognised
from hgviz.formats.tables import reader as tables
from hgviz.formats.tables.ranking import distinct
from hgviz.model.errors import InputError

_ROWS_SHOWN = 4


@dataclass(frozen=True)
class Offer:
    """A table's readings, and enough of it to choose other columns."""

    readings: list[Reading] = field(default_factory=list)  # best first
    names: list[Name] = field(default_factory=list)  # how `columns=` names each column
    titles: list[str] = field(default_factory=list)  # its header, or "column 3"
    rows: list[list[str]] = field(default_factory=list)  # the first few


def offer(data: bytes | str, name: str, how: Reading) -> Offer:
    """Empty for a file without columns. Of `how`, only the encoding and the sheet count."""
    source = source_of(data, name, Reading(encoding=how.encoding, sheet=how.sheet))
    format = recognised(source)
    if format not in (*tables.FORMATS, "lines", "konect", "hmetis"):
        return Offer()
    layout = tables.profile(source).layout
    rows = [(row + [""] * layout.width)[: layout.width] for row in layout.below[:_ROWS_SHOWN]]
    return Offer(
        [] if format in ("konect", "hmetis") else tables.readings(source),
        [layout.name(i) for i in range(layout.width)],
        layout.titles,
        [list(map(str, row)) for row in rows],
    )


def readings(
    path: PathLike, *, encoding: str | None = None, sheet: str | int | None = None
) -> list[dict[str, Any]]:
    """List the ways in which a file can be read, best first.

    A reading of a table ranks high if its members recur across hyperedges, few hyperedges have
    one member, and its names look like names. It is judged from the first few thousand rows.

    Parameters
    ----------
    path : str or path
        The file.
    encoding : str, optional
        The text's encoding, such as "gbk".
    sheet : str or int, optional
        A workbook's sheet. Without it, the best readings of each sheet take turns.

    Returns
    -------
    list of dict
        Each holds keyword arguments for `read`. A file that needs none, such as one in HIF, gives
        `[{}]`. A table that holds no hypergraph gives `[]`.

    Raises
    ------
    InputError
        If the file cannot be opened, or is in a format that hgviz does not read.

    Examples
    --------
    >>> import hgviz, pathlib, tempfile
    >>> folder = tempfile.TemporaryDirectory()
    >>> path = pathlib.Path(folder.name, "films.csv")
    >>> _ = path.write_text("Title,Cast\\nUp,Ana; Bo\\nDown,Bo; Cy\\nOut,Ana; Cy\\n")
    >>> best = hgviz.readings(path)[0]
    >>> best
    {'columns': {'edge': 'Title', 'members': 'Cast'}}
    >>> hgviz.read(path, **best).vertices
    ('Ana', 'Bo', 'Cy')
    >>> folder.cleanup()
    """
    data = read_bytes(path)
    found = _readings(data, Path(path), Reading(encoding=encoding, sheet=sheet))
    return [reading.chosen for reading in found]


def _readings(data: bytes, path: Path, how: Reading) -> list[Reading]:
    found: list[Reading] = []
    try:
        offered = offer(data, path.name, how)
        found = offered.readings
        if not offered.names or not found or found[0].format in ("lines", "baskets"):
            # Whether plain rows are hyperedges at all shows only when they are read.
            warnings = load(data, path.name, how, beside_of(path)).warnings
            choices = [x for w in warnings if isinstance(w, Ambiguity) for x in w.readings]
            found = [*found, *(x for x in choices if x.encoding is None)] or [Reading()]
    except AmbiguousFileError as error:
        if any(choice.sheet is not None for choice in error.readings) and how.sheet is None:
            return _of_sheets(data, path, [how.plus(choice) for choice in error.readings])
        found = [*error.readings, *found] if error.readings else []
    return distinct([how.plus(reading) for reading in found])


def _of_sheets(data: bytes, path: Path, sheets: list[Reading]) -> list[Reading]:
    ranks: list[tuple[int, Reading]] = []
    for sheet in sheets:
        with suppress(InputError):  # A sheet without a hypergraph has no readings.
            ranks += enumerate(_readings(data, path, sheet))
    return [reading for _, reading in sorted(ranks, key=lambda pair: pair[0])]
