"""Drawing a pane's blocks with Streamlit. Only the branches that the visitor chose are made."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

import pandas as pd
import streamlit as st

from hgviz.formats.cells.spreadsheet import to_csv
from hgviz.lessons.exercises import Verdict, typed_prediction
from hgviz.model.concavity import ShapeError
from hgviz.model.errors import InputError, counted
from hgviz.panes import blocks as b
from hgviz.panes.choices import Follower, unboxed
from hgviz.ui.parts import canvas, chart, say, selecting, shaping, widgets
from hgviz.ui.parts.page import Page
from hgviz.ui.parts.session import refusal
from hgviz.ui.parts.working import shared
from hgviz.views.sentences import submodularity
from hgviz.views.solved import SolvedScene

_LAYOUTS: dict[str, dict[str, Any]] = {
    "column": {},
    "tight": {"gap": "xxsmall"},
    "flush": {"gap": None},
    "row": {"horizontal": True, "vertical_alignment": "center"},
    "summary-row": {"horizontal": True, "vertical_alignment": "center", "wrap": False},
    "controls-row": {"horizontal": True, "vertical_alignment": "bottom"},
    "wide-row": {"horizontal": True, "vertical_alignment": "bottom", "gap": "medium"},
}
_TONES = {"success": say.success, "info": say.info, "error": say.error, "caption": say.caption}
_HALF_A_DESK = b.Screen(540)
_PLOT_BAR_HEIGHT = 42  # in pixels
_SHARED_NAMES, _SHARED_FIGURES = ("approximation", "gadgets"), 200  # A class all see these.


def draw(page: Page, pane: Callable[[SolvedScene], b.Blocks], narrow: bool = False) -> None:
    """A pane, or else why it has nothing to show and what to do next.

    It is `narrow` where it has half the page's width.
    """

    def value_of(choice: b.Choice) -> Any:
        value = widgets.value(choice, page.widget_key(choice.key))
        if value != choice.default:
            page.chosen[choice.key] = value
        return value

    page.panes.append(pane)
    blocks = Follower(value_of, screen(narrow)).follow(b.or_why_not(partial(pane, page.solved)))
    choices = [block for block in unboxed(blocks) if isinstance(block, b.Choice)]
    try:
        _Renderer(page, choices, screen(narrow)).blocks(blocks)
    except InputError as reason:
        refuse(page, reason)


def screen(narrow: bool = False) -> b.Screen:
    if chart.screen() == "phone":
        return b.PHONE
    return _HALF_A_DESK if narrow else b.DESK


def refuse(page: Page, reason: InputError) -> None:
    if isinstance(reason, ShapeError):
        say.paragraphs(*submodularity(page.solved))
    elif str(reason) == f"{page.solved.next_step}." and page.guides and not page.solved.sides:
        return
    elif str(reason) in page.said:
        st.caption("Nothing to show yet: see the message above.")
    else:
        page.said.add(str(reason))
        (say.error if page.solved.problem else say.info)(reason)


def data_of(figure: b.Figure) -> dict[str, Any]:
    return figure.data(_PLOT_BAR_HEIGHT) | {"shape": shaping.handles_data(figure.shape)}


def _data_table(rows: list[dict[str, Any]], name: str) -> None:
    if not rows:
        st.caption("Nothing matches.")
        return
    frame = pd.DataFrame(rows)
    mixed = [column for column in frame if frame[column].dtype == object]
    st.dataframe(
        frame.astype(dict.fromkeys(mixed, "string")), hide_index=True, row_height=28, placeholder=""
    )
    cells = [list(rows[0]), *(["" if x is None else x for x in row.values()] for row in rows)]
    label = f"Download {counted(len(rows), 'row')} as CSV"
    st.download_button(label, partial(to_csv, cells), f"{name}.csv", on_click="ignore")


@dataclass
class _Renderer:
    page: Page
    choices: list[b.Choice]  # all that are on show in the pane
    screen: b.Screen

    def blocks(self, blocks: b.Blocks) -> None:
        for block in blocks:
            self._block(block)

    def _block(self, block: b.Block) -> None:
        page = self.page
        match block:
            case b.Box():
                self._box(block)
            case b.Choice(place=""):
                self._control(block)
            case b.Controls(place):
                self._controls(place)
            case b.PlotBar():
                self._plot_bar()
            case b.Markup(html, ""):
                st.html(html)
            case b.Markup(html, name):
                page.names.add(name)
                chart.words(html, name)
            case b.Message(tone, text):
                _TONES[tone](text)
            case b.Refusal(reason):
                refuse(page, reason)
            case b.Figure():
                self._figure(block)
            case b.Canvas():
                selecting.hypergraph(page, block)
            case b.Drawing():
                self._drawing(block)
            case b.OwnSplit(words, by_hand):
                page.split, page.by_hand = words, by_hand
            case b.Answer(attempt, mark):
                widgets.answer_buttons(page.trial, attempt, mark)
            case b.Prediction(kept, mark_guess):
                self._prediction(kept, mark_guess)
            case b.EditButton():
                self._edit_button(block)
            case b.ChooseButton(label, choice, value, about):
                st.button(label, help=about, on_click=self._choose, args=(choice, value))
            case b.WorkButton(label, doing, work, about):
                if st.button(label, help=about):
                    with st.spinner(doing):
                        result = work()
                    self.blocks(result)
            case b.DataTable(make_rows, name):
                _data_table(make_rows(), name)
            case b.FoldedTable(label, rows, key):
                with st.expander(label, key=key, on_change="rerun") as table:
                    if table.open:
                        st.dataframe(rows(), hide_index=True)

    def _box(self, box: b.Box) -> None:
        if box.layout == "columns":
            for column, block in zip(st.columns([2, 3], gap="medium"), box.blocks, strict=True):
                with column:
                    self._block(block)
            return
        layout = _LAYOUTS[box.layout]
        if self.screen.is_phone:
            layout = layout | {"wrap": True}
        with st.container(key=box.key, **layout):
            self.blocks(box.blocks)

    def _control(self, choice: b.Choice) -> None:
        if choice.key not in self.page.controls and choice.optional not in self.page.hidden:
            self.page.controls.add(choice.key)
            widgets.control(choice, self.page.widget_key(choice.key))

    def _controls(self, place: str) -> None:
        for choice in self.choices:
            if choice.place == place:
                self._control(choice)

    def _choose(self, choice: b.ChoiceKey, value: Any) -> None:
        st.session_state[self.page.widget_key(choice)] = value

    def _plot_bar(self) -> None:
        selected = self.page.solved.scene.selected
        if selected is not None:
            with st.container(gap="xsmall", **_LAYOUTS["summary-row"]):
                selecting.edge_menu(self.page, selected)
                self._controls("plot")
        refusal("find")

    def _figure(self, figure: b.Figure) -> None:
        page, make = self.page, partial(data_of, figure)
        if page.subject and figure.name in _SHARED_NAMES:
            chosen = ascii([(c.key, page.chosen.get(c.key, c.default)) for c in self.choices])
            whose = page.subject, page.solved.scene.eps, figure.name, chosen, self.screen
            data = shared("figure", whose, make, _SHARED_FIGURES)
        else:
            data = make()

        def select(number: int) -> None:
            page.history.select(page.solved.scene.hypergraph.edges[number])

        def vary(number: int) -> None:
            if number in range(len(figure.variants)):
                page.history.commit(figure.variants[number].edit(page.history.scene))

        page.names.add(figure.name)
        clicked = select if figure.edges_of else vary if figure.variants else None
        reshaped = partial(shaping.reshape, page.history, figure.shape) if figure.shape else None
        chart.show(data, figure.name, clicked, least=figure.least, reshaped=reshaped)

    def _drawing(self, block: b.Drawing) -> None:
        def clicked(vertex: int) -> None:
            if block.choice and vertex in block.clicks:
                self._choose(block.choice, block.clicks[vertex])

        canvas.still(block.drawing, block.name, block.height, clicked if block.choice else None)

    def _prediction(self, kept: str, mark: Callable[[float], Verdict]) -> None:
        typed = st.text_input("Your answer", kept, key=self.page.widget_key(("prediction", None)))
        marking = None
        try:
            marking = partial(mark, typed_prediction(typed)) if typed.strip() else None
        except InputError as error:
            say.warning(error)
        widgets.answer_buttons(self.page.trial, typed, marking)

    def _edit_button(self, button: b.EditButton) -> None:
        history = self.page.history
        apply = history.open if button.opens else history.commit
        st.button(
            f"{button.label} {say.as_typed(button.typed)}" if button.typed else button.label,
            key=button.key,
            help=button.help or None,
            type="primary" if button.primary else "secondary",
            on_click=lambda: apply(button.edit(history.scene)),
        )
