"""Blocks as one HTML file: every branch worked out, shared parts kept once, and compressed."""

import base64
import gzip
import json
from dataclasses import astuple, dataclass, replace
from functools import cache, partial
from hashlib import sha256
from html import escape
from typing import Any

from plotly.offline import get_plotlyjs

from hgviz.handout.ahead import is_cut_short, option_name, values_ahead
from hgviz.handout.leaves import leaf_data
from hgviz.model.errors import InputError
from hgviz.panes.blocks import (
    DESK,
    PHONE,
    AppOnly,
    Block,
    Blocks,
    Box,
    ByScreen,
    Choice,
    ChoiceKey,
    Leaf,
    Refusal,
    Screen,
    Section,
    or_why_not,
    words,
)
from hgviz.partitions.balanced import OnProgress
from hgviz.views.palette import LIGHT
from hgviz.web import web

_POLICY = (  # The browser itself then refuses any request.
    "default-src 'none'; script-src 'unsafe-inline' 'unsafe-eval'; style-src 'unsafe-inline'; "
    "img-src data: blob:"
)
_SHARED_FROM = 60  # characters of JSON
_REPORTED = "pages", "slider"  # the widgets whose options are reported as progress


@dataclass(frozen=True)
class _Place:
    """Where in the tree of choices a block stands."""

    opening: bool = True  # whether it is on show when the file opens
    choices: str = ""  # those that lead to it, for the report of progress
    width: int = DESK.width


class Pool:
    """JSON values, in which {"$": n} stands for the n-th of them."""

    def __init__(self, on_progress: OnProgress) -> None:
        self.numbers: dict[str, int] = {}
        self.first: list[str] = []  # the text of the opening state
        self._figures: dict[bytes, Any] = {}
        self._on_progress = on_progress
        self._choices: dict[ChoiceKey, Choice] = {}  # those met so far

    def _option_of(self, key: ChoiceKey, value: Any) -> str:
        return option_name(self._choices[key], value)

    def share(self, value: Any) -> Any:
        if isinstance(value, dict):
            value = {key: self.share(part) for key, part in value.items()}
        elif isinstance(value, list) and value and isinstance(value[0], dict):
            value = [self.share(part) for part in value]
        elif not isinstance(value, list | str):
            return value
        text = json.dumps(value, separators=(",", ":"), allow_nan=False)
        if len(text) < _SHARED_FROM:
            return value
        return {"$": self.numbers.setdefault(text, len(self.numbers))}

    def blocks(self, blocks: Blocks, place: _Place) -> list[Any]:
        return [packed for block in blocks for packed in self._block(block, place)]

    def _block(self, block: Block, place: _Place) -> list[Any]:
        match block:
            case Choice():
                return self._choice(block, place)
            case ByScreen():
                return self._by_screen(block, place)
            case Box():
                return self.blocks(block.blocks, place)
            case Section(style, blocks, width):
                inner = self.blocks(blocks, replace(place, width=width or place.width))
                return [self.share({"kind": "group", "style": style, "blocks": inner})]
        return [] if isinstance(block, AppOnly) else self._leaf(block, place)

    def _leaf(self, block: Leaf, place: _Place) -> list[Any]:
        try:
            data = leaf_data(block, self._option_of)
        except InputError as reason:
            data = leaf_data(Refusal(reason), self._option_of)
        if data is None:
            return []
        if data["kind"] == "figure":
            data["figure"] = self._figure(data["figure"])
        if data["kind"] == "html" and place.opening:
            self.first.append(data["html"])
        return [self.share(data)]

    def _choice(self, choice: Choice, place: _Place) -> list[Any]:
        values, self._choices[choice.key] = values_ahead(choice), choice
        beyond: Blocks = [words(choice.beyond)] if choice.beyond and is_cut_short(choice) else []
        if choice.widget == "pager":
            pages = [block for page in values.values() for block in choice.shows(page)]
            return self.blocks([*pages, *beyond], place)
        # A default that was left out gives way to the last value.
        default = next((i for i, x in enumerate(values.values()) if x == choice.default), None)
        default = len(values) - 1 if default is None else default
        branches = []
        for i, (option, value) in enumerate(values.items()):
            choices = place.choices
            if choice.widget in _REPORTED:
                choices += f", {choice.name} {i + 1} of {len(values)}"
                self._on_progress(f"Drawing{choices[1:]}")
            elif choice.name == "g":
                choices += f", g = {option}"
            blocks = choice.shows(value) + (beyond if i == len(values) - 1 else [])
            here = replace(place, opening=place.opening and i == default, choices=choices)
            branches.append(self.blocks(blocks, here))
        control = {"name": choice.name, "widget": choice.widget, **choice.more}
        if choice.widget == "pills":
            control["items"] = list(map(choice.label, choice.options))
        return self._fork(control | {"options": list(values), "default": default}, branches)

    def _by_screen(self, block: ByScreen, place: _Place) -> list[Any]:
        branches: list[list[Any]] = []
        for width in (place.width, PHONE.width):
            blocks = or_why_not(partial(block.branch, Screen(width, scrolls=True)))
            here = replace(place, opening=place.opening and not branches)
            branches.append(self.blocks(blocks, here))
        control = {"name": "screen", "widget": "screen", "options": ["wide", "phone"], "default": 0}
        return self._fork(control, branches)

    def _fork(self, control: dict[str, Any], branches: list[list[Any]]) -> list[Any]:
        if control["widget"] != "pages" and all(branch == branches[0] for branch in branches):
            return branches[0]  # Its control would change nothing.
        packed = [{"blocks": branch} for branch in branches]
        return [self.share({"kind": "choice", **control, "branches": packed})]

    def _figure(self, text: str) -> Any:
        """Seven digits place a mark. The numbers that are read stand in strings, and stay whole."""
        if (key := sha256(text.encode()).digest()) not in self._figures:
            rounded = json.loads(text, parse_float=lambda number: float(f"{float(number):.7g}"))
            self._figures[key] = self.share(rounded)
        return self._figures[key]


def _compressed(name: str, text: str) -> str:
    data = base64.b64encode(gzip.compress(text.encode(), mtime=0)).decode()
    return f"<script type='application/gzip' id='{name}'>{data}</script>"


@cache
def _plotly() -> str:
    return _compressed("plotly", get_plotlyjs())


def page(title: str, style: str, blocks: Blocks, on_progress: OnProgress) -> str:
    """`style` is the layout in web/handout.css. Without scripts, the opening text still shows."""
    pool = Pool(on_progress)
    root = json.dumps({"blocks": pool.blocks(blocks, _Place()), "print": astuple(LIGHT)})
    on_progress("Compressing")
    states = f"[{root},[{','.join(pool.numbers)}]]"
    return (
        "<!doctype html><html lang='en'><meta charset='utf-8'>"
        f'<meta http-equiv="Content-Security-Policy" content="{_POLICY}">'
        "<meta name='viewport' content='width=device-width, initial-scale=1'>"
        f"<title>{escape(title)}</title><link rel='icon' href='data:,'>"
        f"<style>{web('parts.css', 'board.css', 'handout.css')}</style>"
        f"<body class='{style}'><header><h1>{escape(title)}</h1><nav></nav></header>"
        "<section class='hg-controls' aria-label='Controls'>"
        "<p>The pictures and the controls need JavaScript, in a browser from 2023 or later.</p>"
        f"</section><main>{''.join(pool.first)}</main>"
        f"{_compressed('states', states)}{_plotly()}"
        f"<script type='module'>{web('handout.js')}</script></body></html>"
    )
