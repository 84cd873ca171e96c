"""How a result shows itself in a notebook: a title and a few rows, however large it is."""

import heapq
from collections.abc import Callable, Collection, Iterable
from html import escape
from itertools import islice
from typing import Any

from hgviz.model.errors import counted, quote
from hgviz.model.ids import Id, id_order

Rows = list[tuple[str, str]]  # each a label and its text

MOST_ROWS = 5  # of one kind, such as hyperedges or sides
_MOST_NAMES = 8
_CELL = "text-align: left; vertical-align: top; padding: 0.2em 0.8em 0.2em 0.4em"


class Summarised:
    """Gives a class its display in Jupyter and IPython, from its own `_summary`."""

    def _summary(self) -> tuple[str, Rows]:
        raise NotImplementedError

    def _repr_mimebundle_(self, **_: Any) -> dict[str, str]:
        title, rows = self._summary()
        cells = "".join(
            f"<tr><th style='{_CELL}; white-space: nowrap'>{_inert(label)}</th>"
            f"<td style='{_CELL}; overflow-wrap: anywhere'>{_inert(text)}</td></tr>"
            for label, text in rows
        )
        table = f"<table style='margin: 0.3em 0 0; table-layout: auto'>{cells}</table>"
        return {
            "text/plain": "\n".join([title, *(f"  {label}: {text}" for label, text in rows)]),
            "text/html": f"<div><b>{_inert(title)}</b>{table}</div>",
        }


def _inert(text: str) -> str:
    """Notebooks typeset what stands between $ or \\( and \\), unless an element comes between."""
    return "".join(f"<span>{c}</span>" if c in "$\\" else c for c in escape(text))


def rest_row(count: int, noun: str) -> Rows:
    """The row that stands for those of `count` rows that are past MOST_ROWS, if any are."""
    more = count - MOST_ROWS
    return [("…", f"and {counted(more, f'more {noun}')}")] if more > 0 else []


def first_few(
    items: Iterable[Any], count: int, show: Callable[[Any], str] = quote, most: int = _MOST_NAMES
) -> str:
    """Such as `"a", "b" and 12 more`, for `count` items in all."""
    shown = ", ".join(map(show, islice(items, most)))
    return f"{shown} and {count - most:,} more" if count > most else shown or "none"


def vertex_words(vertices: Collection[Id]) -> str:
    """Such as `2 vertices: "a", "b"`, in sorted order with numbers first."""
    first = heapq.nsmallest(_MOST_NAMES, vertices, key=id_order)
    if not first:
        return "none"
    return f"{counted(len(vertices), 'vertex')}: {first_few(first, len(vertices))}"
