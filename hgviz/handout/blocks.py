"""What a handout is made of. web/handout.js draws each kind of block."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from html import escape
from itertools import compress
from typing import Any, TypeVar

import numpy as np
import plotly.graph_objects as go

from hgviz.model.arrays import BoolArray
from hgviz.model.errors import InputError
from hgviz.panes import frames

T = TypeVar("T")
Blocks = list["Block"]


@dataclass(frozen=True)
class Choice:
    """A control, with what each of its options shows. Choices of one name share one control."""

    name: str
    widget: str  # one of those in web/widgets.js
    options: Sequence[str]
    default: int
    branch: Callable[[int], Blocks]
    more: Mapping[str, Any] = field(default_factory=dict)  # what else the widget needs


@dataclass(frozen=True)
class Group:
    style: str  # classes in web/handout.css
    blocks: Blocks


Block = Choice | Group | dict[str, Any]
Picks = Mapping[str, Any]


def markup(html: str) -> Block:
    return {"kind": "html", "html": html}


def tag(name: str, text: object, style: str = "") -> Block:
    return markup(f"<{name} class='{style}'>{escape(str(text))}</{name}>")


def words(*texts: str) -> Block:
    return markup(frames.words_html(*filter(None, texts)))


def figure(
    drawn: go.Figure,
    name: str,
    above: int | None = None,
    least: int = 0,
    picks: Picks | None = None,
) -> Block:
    """The arguments are those of `chart.show`."""
    data = frames.figure_data(drawn, above)
    return {"kind": "figure", "name": name, "least": least, "picks": picks} | data


def canvas(drawing: dict[str, Any], picks: Picks | None = None, of_vertices: bool = False) -> Block:
    """A click picks a hyperedge, or else a vertex, by its key."""
    shown = {"picture": frames.picture(drawing) | {"fixed": True}}
    return {"kind": "canvas", "picks": picks, "of": "v" if of_vertices else "e"} | shown


def picks(choice: str, options: Mapping[Any, str], otherwise: str = "") -> Picks:
    """The option that a click on each thing takes, and what a click on any other says."""
    return {
        "choice": choice,
        "to": [[str(thing), option] for thing, option in options.items()],
        "otherwise": otherwise,
    }


def or_why_not(make: Callable[[], Blocks]) -> Blocks:
    try:
        return make()
    except InputError as reason:
        return [tag("p", reason, "hg-message")]


def choice(
    name: str, widget: str, options: Mapping[str, T], default: T, show: Callable[[T], Blocks]
) -> Choice:
    values = list(options.values())
    return Choice(name, widget, list(options), values.index(default), lambda i: show(values[i]))


def tolerance(steps: Iterable[float], default: float, show: Callable[[float], Blocks]) -> Choice:
    options = {f"{eps:.15g}": eps for eps in sorted({*steps, default})}
    return choice("ε", "slider", options | {f"{default:.15g}": default}, default, show)


def by_screen(show: Callable[[bool], Blocks]) -> Choice:
    """`show` is told whether the screen is a phone's."""
    return choice("screen", "screen", {"wide": False, "phone": True}, False, show)


def stepper(noun: str, steps: range, start: int, show: Callable[[int], Blocks]) -> Choice:
    return choice(noun, "stepper", {str(k): k for k in steps}, min(start, steps[-1]), show)


def pills(
    name: str, items: Sequence[str], default: Iterable[int], show: Callable[[BoolArray], Blocks]
) -> Choice:
    """Any subset of the items. An option is the subset's `mask`."""
    bits = 1 << np.arange(len(items))
    options = list(map(str, range(1 << len(items))))
    start = sum(1 << i for i in default)
    return Choice(name, "pills", options, start, lambda i: show(bits & i > 0), {"items": items})


def mask(subset: BoolArray) -> str:
    return str(sum(1 << i for i in compress(range(len(subset)), subset)))
