"""A JSON list of records as cells. Nested records give columns such as `ingredients.name`."""

from collections.abc import Iterator
from typing import Any

from hgviz.formats import json_shapes
from hgviz.formats.jsontext import check_depth
from hgviz.formats.reading import Source
from hgviz.formats.tables.cells import Cell, Grid
from hgviz.model.errors import LimitError

_MOST_CELLS = 50_000_000  # Records with fields of their own make a grid that is mostly blank.
_HIF_PARTS = ("nodes", "edges", "metadata")


def cells(source: Source) -> Grid | None:
    """None unless the source is a list of records, alone or under one key, or records by id."""
    found = _records(source)
    if found is None:
        return None
    check_depth(found, source.name)
    columns: dict[str, list[Cell]] = {"": list(found)} if isinstance(found, dict) else {}
    for row, record in enumerate(found.values() if isinstance(found, dict) else found):
        for name, cell in _fields(record, ""):
            if name not in columns:
                _check_size(source.name, len(found), len(columns) + 1)
                columns[name] = [None] * len(found)
            columns[name][row] = cell
    lines = range(1, len(found) + 1)
    return Grid(source.name, list(columns.values()), lines, tuple(columns), unit="record")


def _records(source: Source) -> list[Any] | dict[str, Any] | None:
    found = json_shapes.document(source)
    is_chosen = not source.sniffed or source.reading.columns
    if not found or (not is_chosen and json_shapes.holds_hyperedges(source)):
        return None
    if isinstance(found, dict):
        lists = [key for key, x in found.items() if isinstance(x, list) and _are_records(x)]
        if len(lists) == 1 and lists[0] not in _HIF_PARTS:
            return list(found[lists[0]])
        by_id = len(found) > 1 and found.keys().isdisjoint(_HIF_PARTS)
        return found if by_id and _are_records(list(found.values())) else None
    return found if _are_records(found) else None


def _are_records(items: list[Any]) -> bool:
    return any(items) and all(isinstance(item, dict) for item in items)


def _fields(value: Any, name: str) -> Iterator[tuple[str, Any]]:
    """Each column's name and cell. What stands anywhere inside a list joins one flat list."""
    if isinstance(value, dict):
        for key, inner in value.items():
            yield from _fields(inner, f"{name}.{key}" if name else key)
    elif isinstance(value, list) and {dict, list} & set(map(type, value)):
        lists: dict[str, list[Any]] = {}
        for item in value:
            for inner, cell in _fields(item, name):
                lists.setdefault(inner, []).extend(cell if isinstance(cell, list) else [cell])
        yield from lists.items()
    elif value != []:
        yield name, value


def _check_size(name: str, rows: int, columns: int) -> None:
    if rows * columns > _MOST_CELLS:
        raise LimitError(
            f"{name} has so many different fields that its records span more than "
            f"{_MOST_CELLS:,} cells. Keep only the fields that hold the hypergraph."
        )
