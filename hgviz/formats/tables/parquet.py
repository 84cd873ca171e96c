"""A Parquet file as a grid of cells. What a column unpacks to is counted before it is unpacked."""

import json
import re
from collections.abc import Iterator
from contextlib import suppress
from typing import Any, NamedTuple
from uuid import UUID

import numpy as np

from hgviz.formats.containers import check_unpacked
from hgviz.formats.memory import memory_errors
from hgviz.formats.reading import Source, check_counts, library_errors
from hgviz.formats.tables.cells import Column, ErrorCell, Grid
from hgviz.model.errors import MAX_FILE_BYTES, MAX_PINS, quote

_SIGNATURE = b"PAR1\x15"  # The last byte starts the first page or, without rows, the footer.
_UNNAMED_INDEX = re.compile(r"__index_level_\d+__")  # as pandas stores one
_VALUE_BYTES = 2  # what any value counts for at least: a digit and a comma, as in CSV
_PLAIN_FLOATS = 1e-4, 1e10  # Between these, neither Python nor Arrow writes an exponent.
_CONVERT = "Convert it to text or to numbers."


class _Leaf(NamedTuple):
    """A column as the file stores it. A record has one for each of its fields."""

    name: str
    lists: int  # how many lists it is inside
    odd_type: str  # the name of its type, if that means something else than the values stored


class _UnreadableError(Exception):
    """A column cannot be used. The arguments are the cause and the way out."""


def cells(source: Source) -> Grid | None:
    """The file's columns, and after them the fields of any records, such as `author.name`."""
    if not source.raw.startswith(_SIGNATURE):
        return None
    with library_errors(source.name, "Parquet"), memory_errors(source.name):
        file = _File(source)
        own, fields, position = [], [], 0
        for field in file.schema:
            leaves = list(_leaves(field, field.name))
            found = [(x.name, file.column(x, i)) for i, x in enumerate(leaves, position)]
            position += len(leaves)
            if [leaf.name for leaf in leaves] == [field.name]:
                own += found
            else:
                way_out = f"Use one of their fields, such as {quote(leaves[0].name)}."
                own.append((field.name, file.errors(field.name, "holds records", way_out)))
                fields += found
        # pandas stores a frame's index last. One without a name reads best first.
        own.sort(key=lambda column: column[0] != "__index_level_0__")
        labels, ranges = _pandas_index(file.schema, file.rows)
    names, columns = zip(*own, *ranges, *fields, strict=True) if own else ((), ())
    header = tuple("" if _UNNAMED_INDEX.fullmatch(name) else name for name in names)
    index = tuple(i for i, x in enumerate(names) if x in labels or _UNNAMED_INDEX.fullmatch(x))
    return Grid(source.name, columns, range(1, file.rows + 1), header, index, unit="row")


def _pandas_index(schema: Any, rows: int) -> tuple[list[str], list[tuple[str, Column]]]:
    """The index's names, and the column of a named range, of which only the ends are stored."""
    import pyarrow as pa

    names, ranges = [], []
    with suppress(ValueError, KeyError, TypeError, OverflowError):  # The table stands without it.
        for level in json.loads((schema.metadata or {})[b"pandas"])["index_columns"]:
            if isinstance(level, str):
                names.append(level)
            elif level["name"] is not None and str(level["name"]) not in schema.names:
                numbers = range(level["start"], level["stop"], level["step"])
                if len(numbers) == rows:
                    names.append(str(level["name"]))
                    column = np.arange(numbers.start, numbers.stop, numbers.step)
                    ranges.append((names[-1], pa.array(column)))
    return names, ranges


def _leaves(field: Any, name: str, lists: int = 0, odd_type: str = "") -> Iterator[_Leaf]:
    import pyarrow as pa

    # Whether Arrow knows an extension type depends on what has been imported.
    kind, extension = field.type, (field.metadata or {}).get(b"ARROW:extension:name", b"").decode()
    if isinstance(kind, pa.BaseExtensionType):
        kind, extension = kind.storage_type, kind.extension_name
    if extension.startswith("pandas."):
        odd_type = extension
    if pa.types.is_struct(kind):
        for child in kind:
            yield from _leaves(child, f"{name}.{child.name}", lists, odd_type)
    elif pa.types.is_nested(kind) or pa.types.is_fixed_size_list(kind):
        yield from _leaves(kind.field(0), name, lists + 1, odd_type)
    else:
        yield _Leaf(name, lists, odd_type)


class _File:
    """It reads one stored column at a time, and keeps count of the bytes of all."""

    def __init__(self, source: Source) -> None:
        import pyarrow as pa
        from pyarrow import parquet

        self._name = source.name
        self._plain = parquet.ParquetFile(pa.BufferReader(source.raw))
        self.schema, self._metadata = self._plain.schema_arrow, self._plain.metadata
        self._groups = [self._metadata.row_group(i) for i in range(self._metadata.num_row_groups)]
        self.rows = sum(group.num_rows for group in self._groups)
        check_counts(self._name, pin=self.rows)
        check_unpacked(sum(group.total_byte_size for group in self._groups), self._name)
        stored = [self._metadata.schema.column(i) for i in range(self._metadata.num_columns)]
        self._widths = [max(column.length or 0, _VALUE_BYTES) for column in stored]
        self._bytes = 0
        self._count(self.rows * len(stored) * _VALUE_BYTES)
        # As a dictionary, a long text that many rows have is held once.
        texts = [i for i, column in enumerate(stored) if column.physical_type == "BYTE_ARRAY"]
        self._coded = parquet.ParquetFile(
            pa.BufferReader(source.raw), metadata=self._metadata, read_dictionary=texts
        )

    def errors(self, name: str, cause: str, way_out: str) -> Column:
        return [ErrorCell(f"column {quote(name)}", cause, way_out)] * self.rows

    def column(self, leaf: _Leaf, position: int) -> Column:
        import pyarrow as pa

        chunks = [group.column(position) for group in self._groups]
        values = sum(chunk.num_values for chunk in chunks)
        if leaf.odd_type:
            return self.errors(leaf.name, f"is of the type {leaf.odd_type}", _CONVERT)
        if leaf.lists > 1:
            return self.errors(leaf.name, "holds lists within a list", "Make them one list.")
        if values > MAX_PINS + self.rows:  # An empty list counts as a value too.
            cause = f"is one of lists that together pass the limit of {MAX_PINS:,} pins"
            return self.errors(leaf.name, cause, "Work on a part of the hypergraph.")
        self._count(values * self._widths[position] - self.rows * _VALUE_BYTES)
        try:
            parts = [self._cells(array) for array in self._arrays(position, chunks)]
        except _UnreadableError as error:
            return self.errors(leaf.name, *error.args)
        except pa.ArrowNotImplementedError:
            return self.errors(leaf.name, "is of a type that cannot be read", _CONVERT)
        if sum(map(len, parts)) != self.rows:
            raise ValueError(f"the column {quote(leaf.name)} does not have {self.rows:,} rows")
        return _spelt_by_arrow(pa.chunked_array(parts)) if parts else []

    def _count(self, size: int) -> None:
        self._bytes += size
        check_unpacked(self._bytes, self._name)

    def _arrays(self, position: int, chunks: list[Any]) -> Iterator[Any]:
        for group, chunk in enumerate(chunks):
            file, rows = self._coded, self._groups[group].num_rows
            if not rows:
                continue
            if any(name.startswith("DELTA") for name in chunk.encodings):
                file = self._plain  # Arrow cannot read these as a dictionary.
            if "DELTA_BYTE_ARRAY" in chunk.encodings:
                # Each text may repeat the one before, and so be as long as the whole chunk.
                rows = max(MAX_FILE_BYTES // max(chunk.total_uncompressed_size, 1), 1)
            for batch in file.reader.iter_batches(rows, [group], [position], use_threads=False):
                yield batch.column(0)

    def _cells(self, array: Any) -> Any:
        """An array of a type that a grid takes, without the records around it."""
        import pyarrow as pa
        from pyarrow import compute

        kind = array.type
        if isinstance(kind, pa.BaseExtensionType):
            return self._cells(array.storage)
        if pa.types.is_struct(kind):
            return self._cells(array.flatten()[0])
        if pa.types.is_nested(kind) or pa.types.is_fixed_size_list(kind):
            sizes = compute.list_value_length(array).fill_null(0).to_numpy()
            starts = pa.array(np.append(0, np.cumsum(sizes)), pa.int32())
            return pa.ListArray.from_arrays(starts, self._cells(array.flatten()))
        if pa.types.is_dictionary(kind):
            values = _scalars(array.dictionary)
            if pa.types.is_string(values.type):
                self._count_text(compute.binary_length(values).take(array.indices))
            return values.take(array.indices)
        values = _scalars(array)
        if pa.types.is_string(values.type):
            self._count_text(compute.binary_length(values))
        return values

    def _count_text(self, lengths: Any) -> None:
        """Each value has been counted with its comma and one character already."""
        self._count(max((lengths.sum().as_py() or 0) - len(lengths), 0))


def _scalars(array: Any) -> Any:
    """Truth values, numbers or text. Dates, decimals and bytes become text."""
    import pyarrow as pa

    kind = array.type
    if kind in (pa.null(), pa.bool_(), pa.float64()) or pa.types.is_integer(kind):
        return array
    if pa.types.is_floating(kind):  # By way of its digits, a short 0.1 stays 0.1.
        return array.cast(pa.float32()).cast(pa.string()).cast(pa.float64())
    if kind == pa.binary(16):
        return pa.array([x and _name_or_uuid(x) for x in array.to_pylist()], pa.string())
    try:
        texts = array.cast(pa.string())
        texts.validate(full=True)  # Reading does not check what the file calls text.
    except pa.ArrowInvalid:
        if pa.types.is_temporal(kind):
            raise _UnreadableError("holds a time that cannot be spelt", _CONVERT) from None
        raise _UnreadableError("holds bytes that are not text in UTF-8", _CONVERT) from None
    return texts


def _spelt_by_arrow(column: Any) -> Any:
    """As a name, a float is what Arrow writes. Python writes the same, except outside a range."""
    import pyarrow as pa
    from pyarrow import compute

    if column.type != pa.float64():
        return column
    sizes = np.abs(column.to_numpy())
    if not ((sizes >= _PLAIN_FLOATS[1]) | ((sizes > 0) & (sizes < _PLAIN_FLOATS[0]))).any():
        return column
    return compute.if_else(compute.is_nan(column), None, column).cast(pa.string())


def _name_or_uuid(value: bytes) -> str:
    with suppress(UnicodeDecodeError):
        if (text := value.decode()).rstrip("\0").isprintable():
            return text.rstrip("\0")
    return str(UUID(bytes=value))
