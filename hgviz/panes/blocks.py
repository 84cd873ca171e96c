"""Blocks: the plain data that a pane is made of.

ui/parts/render.py draws them in the app, and handout/packing.py packs them into a file. Whatever
takes work is a function, which is called only if somebody is to see the result.
"""

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from html import escape
from typing import Any, Literal, NamedTuple

import plotly.graph_objects as go

from hgviz.figures.base import as_json
from hgviz.lessons.exercises import Verdict
from hgviz.lessons.progress import Attempt
from hgviz.model.errors import InputError
from hgviz.model.ids import Id
from hgviz.panes.browser import css_height, words_html
from hgviz.scene.scene import Scene
from hgviz.scene.shape import Shape
from hgviz.views.formatting import short
from hgviz.views.solved import SolvedScene

Blocks = list["Block"]
Widget = Literal["menu", "toggle", "stepper", "pager", "pills", "text", "slider", "pages"]
Layout = Literal[
    "column", "tight", "flush", "row", "summary-row", "controls-row", "wide-row", "columns"
]
ChoiceKey = tuple[str, Hashable]

# What the reader chooses.


@dataclass(frozen=True)
class Choice:
    """A control, and what each of its values shows. Choices with one key share one control.

    The value is one of the options. For pills it is a list of them, and for text a string.
    """

    name: str
    widget: Widget
    options: Sequence[Any]
    default: Any
    branch: Callable[[Any], Blocks]
    label: Callable[[Any], str] = str  # of an option
    help: str = ""
    scope: Hashable = None  # When this changes, the control starts again from its default.
    place: str | None = ""  # the `Controls` that hold it. "" is right here, and None nowhere.
    # A handout works out so many options ahead, and for pills the subsets of so many. With 1 it
    # shows the default alone. `beyond` is what it says when it has left some out.
    most_ahead: int | None = None
    beyond: str = ""
    more: Mapping[str, Any] = field(default_factory=dict)  # what else the widget needs
    optional: str = (
        ""  # If given, a lesson's step has the control only if its `controls` name this.
    )

    @property
    def key(self) -> ChoiceKey:
        return self.name, self.scope

    def shows(self, value: Any) -> Blocks:
        return or_why_not(lambda: self.branch(value))


class Screen(NamedTuple):
    width: int  # in pixels, for the pane
    scrolls: bool = False  # whether a row of small pictures scrolls sideways rather than shrink

    @property
    def is_phone(self) -> bool:
        return self.width <= PHONE.width


PHONE, DESK = Screen(360), Screen(1000)


@dataclass(frozen=True)
class ByScreen:
    """A choice that the reader's device makes."""

    branch: Callable[[Screen], Blocks]


# How things are arranged.


@dataclass(frozen=True)
class Box:
    """Blocks that the app sets side by side or close together. A handout has them in a column."""

    layout: Layout
    blocks: Blocks
    key: str | None = None  # for web/page.css


@dataclass(frozen=True)
class Controls:
    """Where the app puts the controls with this `place`. A handout has one bar for them all."""

    place: str


@dataclass(frozen=True)
class PlotBar:
    """In the app: the plot's title with the menu of hyperedges, and the controls for "plot"."""


@dataclass(frozen=True)
class Section:
    """A part of a handout's own layout."""

    style: str  # classes in web/handout.css
    blocks: Blocks
    width: int | None = None  # in pixels, if it is narrower than the page


# What is shown.


@dataclass(frozen=True)
class Markup:
    html: str  # with users' text escaped
    name: str = ""  # by which a frame of the slider replaces it


@dataclass(frozen=True)
class Message:
    tone: Literal["success", "info", "error", "caption"]
    text: str


@dataclass(frozen=True)
class Refusal:
    """Why there is nothing to show here."""

    reason: InputError


class Variant(NamedTuple):
    """What a column of a figure stands for."""

    edit: Callable[[Scene], Scene]
    # Who is ringed while the column is pointed at: by key on the canvas, by number on the map.
    moved: Sequence[str | int]


class Handles(NamedTuple):
    """The points of a hyperedge's g, to be dragged on its plot."""

    edge: Id
    shape: Shape
    total: float
    kappa: float


@dataclass(frozen=True, eq=False)
class Figure:
    name: str  # unique on the page
    draw: Callable[[], go.Figure]
    above: int | None = None  # If given, it fills the canvas's row but for so many pixels.
    under_plot_bar: bool = False
    least: int = 0  # With fewer pixels across than this, it scrolls.
    edges_of: SolvedScene | None = None  # If given, a click selects one of its hyperedges.
    variants: Sequence[Variant] = ()  # If given, a click makes one of them the scene.
    shape: Handles | None = None  # Only the app shows them.
    zoom: float = 1  # It is drawn so many times as large, text and all.

    @cached_property
    def drawn(self) -> go.Figure:
        return self.draw()

    @cached_property
    def json(self) -> str:
        return as_json(self.drawn)

    def data(self, bar: int = 0) -> dict[str, Any]:
        """What the browser is sent. `bar` is the height of the `PlotBar`, where there is one."""
        above = self.above
        if above is not None and self.under_plot_bar:
            above += bar
        height, rings = css_height(self.drawn, above, self.zoom), [x.moved for x in self.variants]
        return {"figure": self.json, "height": height, "zoom": self.zoom, "rings": rings}


@dataclass(frozen=True, eq=False)
class Canvas:
    """The scene's hypergraph and cut. In the app it can be edited."""

    solved: SolvedScene
    selects: bool = True  # whether a click in a handout selects a hyperedge
    asks: bool = False  # whether a click on a vertex asks why it is on its side
    drawing: dict[str, Any] | None = None  # in place of the scene's own


@dataclass(frozen=True, eq=False)
class Drawing:
    """A hypergraph that cannot be edited. A click on a vertex may make a choice."""

    name: str
    drawing: dict[str, Any]
    height: int
    choice: ChoiceKey | None = None
    clicks: Mapping[int, Any] = field(default_factory=dict)  # its value, for each drawn vertex


@dataclass(frozen=True)
class OwnSplit:
    """Not drawn. The pane shows another split than the scene's cut, and a lesson speaks of it."""

    words: list[str]
    by_hand: bool  # whether the reader has changed it


# Exercises.


@dataclass(frozen=True)
class Answer:
    """The button that marks what the student has put."""

    attempt: Attempt
    mark: Callable[[], Verdict]


@dataclass(frozen=True)
class Prediction:
    """A box for a number, and the button that marks it."""

    typed: str  # what the box starts with
    mark: Callable[[float], Verdict]
    accepted: Callable[[], tuple[float, float]]


# What only the app has.


@dataclass(frozen=True)
class EditButton:
    label: str
    edit: Callable[[Scene], Scene]
    help: str = ""
    typed: str = ""  # a user's text, which ends the label
    key: str | None = None
    primary: bool = False
    opens: bool = False  # whether the result is another scene, which the canvas must fit afresh


@dataclass(frozen=True)
class ChooseButton:
    """It gives a choice another value."""

    label: str
    choice: ChoiceKey
    value: Any
    help: str


@dataclass(frozen=True)
class WorkButton:
    """It shows the result of long work."""

    label: str
    doing: str
    work: Callable[[], Blocks]
    help: str


@dataclass(frozen=True)
class FoldedTable:
    label: str
    rows: Callable[[], Any]
    key: str


@dataclass(frozen=True)
class DataTable:
    """Rows that the user can sort, and download as a CSV file of that name."""

    rows: Callable[[], list[dict[str, Any]]]
    name: str


AppOnly = DataTable | Controls | PlotBar | EditButton | ChooseButton | WorkButton | FoldedTable
Leaf = Markup | Message | Refusal | Figure | Canvas | Drawing | OwnSplit | Answer | Prediction
Block = Choice | ByScreen | Box | Section | Leaf | AppOnly


def words(*texts: str, name: str = "") -> Markup:
    """A paragraph for each text that is not empty."""
    return Markup(words_html(*filter(None, texts)), name)


def titled(title: str, text: str = "", name: str = "") -> Markup:
    """A picture's title in bold, and on the same line what to see in it."""
    return Markup(f"<p class='hg-title'><b>{escape(title)}</b> {escape(text)}</p>", name)


def tag(name: str, text: object, style: str = "") -> Markup:
    return Markup(f"<{name} class='{style}'>{escape(str(text))}</{name}>")


def table(rows: Sequence[Mapping[str, Any]]) -> Markup:
    def line(cell: str, values: Iterable[Any]) -> str:
        texts = (escape(x if isinstance(x, str) else short(x)) for x in values)
        return f"<tr>{''.join(f'<{cell}>{text}</{cell}>' for text in texts)}</tr>"

    lines = [line("th", row) for row in rows[:1]] + [line("td", row.values()) for row in rows]
    return Markup(f"<div class='hg-table'><table>{''.join(lines)}</table></div>")


def or_why_not(make: Callable[[], Blocks]) -> Blocks:
    try:
        return make()
    except InputError as reason:
        return [Refusal(reason)]
