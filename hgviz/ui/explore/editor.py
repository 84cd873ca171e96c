"""An editable table that keeps its cursor while its own edits come back from the server."""

from collections.abc import Callable, Collection, Hashable
from dataclasses import dataclass
from typing import Any

import pandas as pd
import streamlit as st

from hgviz.model.errors import InputError
from hgviz.ui.parts import say

Row = dict[str, Any]
Pairs = list[tuple[Row | None, Row | None]]  # (before, after); None for an added or deleted row


@dataclass
class _Sheet:
    number: int
    rows: list[Row]
    apply: Callable[[Pairs], Hashable]
    shows: Hashable
    subject: str
    refused: str = ""


def editor(
    subject: str,
    name: str,
    shows: Hashable,
    rows: Callable[[], list[Row]],
    columns: dict[str, Any],
    apply: Callable[[Pairs], Hashable],
    numeric: Collection[str] = (),
    **options: Any,
) -> None:
    """`shows` stands for the data. `apply` gets every row, and returns what stands for its result.

    `numeric` names the columns that hold numbers. `subject` stands for the scene but for its ε.

    Streamlit reports all edits since the table was made, so the rows and the `apply` of that
    moment are kept until something else changes the data.
    """
    state = st.session_state
    sheet: _Sheet | None = state.get(f"sheet-{name}")
    edited = state.get(f"{name}-{sheet.number}") if sheet else None  # None if it was not on show
    if sheet is None or sheet.shows != shows or edited is None:
        # The browser builds a table anew for each number, which would hold up a drag of ε. After
        # an edit it must, or else the first click in another table would be lost.
        number, now = sheet.number if sheet else 0, rows()
        is_untouched = edited is not None and not any(edited.values())
        if sheet and not (is_untouched and (sheet.subject, sheet.rows) == (subject, now)):
            number += 1
        sheet = state[f"sheet-{name}"] = _Sheet(number, now, apply, shows, subject)
    key = f"{name}-{sheet.number}"

    def changed() -> None:
        edits = state[key]
        pairs: Pairs = [
            (row, None if i in edits["deleted_rows"] else row | edits["edited_rows"].get(i, {}))
            for i, row in enumerate(sheet.rows)
        ]
        pairs += [(None, dict.fromkeys(columns) | row) for row in edits["added_rows"]]
        try:
            sheet.shows, sheet.refused = sheet.apply(pairs), ""
        except InputError as error:
            sheet.refused = f"{error} The table's last change has not been applied."

    types = {column: float if column in numeric else "string" for column in columns}
    frame = pd.DataFrame(sheet.rows, columns=list(columns)).astype(types)
    st.data_editor(
        frame,
        key=key,
        on_change=changed,
        column_config=columns,
        hide_index=True,
        placeholder="",
        row_height=28,
        **options,
    )
    if sheet.refused:
        say.error(sheet.refused)
