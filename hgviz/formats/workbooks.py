"""Excel and Parquet files. Their cells are handed on as CSV, to be read like any other."""

import io
import re
import zipfile
from dataclasses import replace
from typing import Any

from hgviz.formats.cells.spreadsheet import to_csv
from hgviz.formats.options import AmbiguousFileError, Reading
from hgviz.formats.reading import Source, check_counts, library_errors
from hgviz.formats.text import check_bytes
from hgviz.formats.weights import spell
from hgviz.model.errors import InputError, LimitError, quote

_MOST_CELLS = 50_000_000  # of a sheet's rectangle, all of which is held in memory
_SHEETS_LISTED = 20  # in a message
_BATCH_ROWS = 4096  # The size is checked after each batch, before a huge table fills the memory.


def zipped(source: Source) -> list[str]:
    """The names in a zip archive that is within the limit when unpacked. None for anything else."""
    if not source.raw.startswith(b"PK\x03\x04") or not zipfile.is_zipfile(io.BytesIO(source.raw)):
        return []
    with (
        library_errors(source.name, "a zip archive"),
        zipfile.ZipFile(io.BytesIO(source.raw)) as archive,
    ):
        check_bytes(
            sum(entry.file_size for entry in archive.infolist()), f"{source.name}, unpacked,"
        )
        return archive.namelist()


def chosen_sheet(source: Source, names: list[str], likely: list[str], kinds: str) -> str:
    """The one that the user named or numbered from 0, or else the only likely one."""
    wanted = source.reading.sheet
    if wanted is None and len(likely) > 1:
        cause = f"{source.name} holds {len(likely)} {kinds}."
        raise AmbiguousFileError(cause, [Reading(sheet=name) for name in likely[:_SHEETS_LISTED]])
    if wanted is None or wanted in names:
        return (likely or names)[0] if wanted is None else str(wanted)
    if str(wanted).isdecimal() and int(wanted) < len(names):
        return names[int(wanted)]
    known = ", ".join(map(quote, names[:_SHEETS_LISTED]))
    raise InputError(f"{source.name} has no {quote(wanted)}. Its {kinds} are {known}.")


def as_csv(source: Source) -> Source:
    """The source itself, unless it is a workbook or a Parquet file."""
    old_excel = (
        source.raw.startswith(b"\xd0\xcf\x11\xe0") and "Workbook".encode("utf-16-le") in source.raw
    )
    if old_excel or {"xl/workbook.xml", "content.xml"} & set(zipped(source)):
        data = _excel(source)
    elif source.raw.startswith(b"PAR1\x15"):
        data = _parquet(source)
    else:
        return source
    return replace(source, data=data, delimiter=",", reading=replace(source.reading, encoding=None))


def _excel(source: Source) -> bytes:
    from python_calamine import CalamineWorkbook

    with library_errors(source.name, "a workbook"):
        _check_extent(source)
        book = CalamineWorkbook.from_filelike(io.BytesIO(source.raw))
        names = book.sheet_names
        filled = (
            names
            if source.reading.sheet is not None
            else [name for name in names if book.get_sheet_by_name(name).start is not None]
        )
        sheet = book.get_sheet_by_name(chosen_sheet(source, names, filled, "sheets"))
        # Blank rows above are kept, so that a line in a message is the sheet's own row.
        above: list[list[Any]] = [[]] * (sheet.start or (0, 0))[0]
        return to_csv([*above, *(list(map(_cell, row)) for row in sheet.to_python())])


def _cell(value: Any) -> Any:
    return spell(float(value)) if isinstance(value, bool | float) and abs(value) < 1e300 else value


def _check_extent(source: Source) -> None:
    """The library holds a sheet as a full rectangle, which one far cell can make huge."""
    for name in [name for name in zipped(source) if name.startswith("xl/worksheets/")]:
        with zipfile.ZipFile(io.BytesIO(source.raw)) as archive:
            cells = re.findall(rb"""\sr=["']([A-Z]{1,3})(\d{1,9})["'][^>/]*>""", archive.read(name))
        letters = max({column for column, _ in cells}, key=lambda c: (len(c), c), default=b"")
        width = sum((letter - ord("A") + 1) * 26**i for i, letter in enumerate(letters[::-1]))
        if width * max((int(row) for _, row in cells), default=0) > _MOST_CELLS:
            raise LimitError(
                f"{source.name} has a sheet that spans more than {_MOST_CELLS:,} cells. Clear the "
                "far cells, or save the table as CSV."
            )


def _parquet(source: Source) -> bytes:
    import pyarrow as pa
    from pyarrow import csv, parquet

    out, unpacked = io.BytesIO(), f"{source.name}, unpacked,"
    with library_errors(source.name, "Parquet"):
        file = parquet.ParquetFile(pa.BufferReader(source.raw))
        check_counts(source.name, pin=file.metadata.num_rows)
        groups = map(file.metadata.row_group, range(file.num_row_groups))
        check_bytes(sum(group.total_byte_size for group in groups), unpacked)
        names = file.schema_arrow.names
        # pandas stores a frame's index last, and it reads best first, with a blank header.
        order = sorted(names, key=lambda name: name != "__index_level_0__")
        out.write(to_csv([[name.replace("__index_level_0__", "") for name in order]]))
        for batch in file.iter_batches(_BATCH_ROWS):
            table = pa.table([_flat(batch[name]) for name in order], names=order)
            csv.write_csv(table, out, csv.WriteOptions(include_header=False))
            check_bytes(out.tell(), unpacked)
    return out.getvalue()


def _flat(column: Any) -> Any:
    """A list becomes one cell of members, a truth value a number, and other nested data blank."""
    import pyarrow as pa
    from pyarrow import compute

    kind = column.type
    if (pa.types.is_list(kind) or pa.types.is_large_list(kind)) and not pa.types.is_nested(
        kind.value_type
    ):
        # The last separator keeps a comma in a lone name from being taken for one.
        joined = compute.binary_join(column.cast(pa.list_(pa.string())), ";")
        return compute.binary_join_element_wise(joined, "", ";")
    if pa.types.is_nested(kind) or pa.types.is_binary(kind):
        return pa.nulls(len(column))
    return column.cast(pa.int8()) if pa.types.is_boolean(kind) else column
