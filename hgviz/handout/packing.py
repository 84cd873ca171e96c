"""Blocks as one HTML file: every branch worked out, shared parts kept once, and compressed."""

import base64
import gzip
import json
from dataclasses import astuple
from functools import cache, partial
from hashlib import sha256
from html import escape
from typing import Any

from plotly.offline import get_plotlyjs

from hgviz.handout.blocks import Block, Blocks, Choice, Group, or_why_not
from hgviz.panes.frames import web
from hgviz.partitions.balanced import Tell
from hgviz.views.palette import LIGHT

_SCRIPTS = "download.js held.js chart.js svg.js draw.js notice.js widgets.js leaves.js handout.js"
_POLICY = (  # The browser itself then refuses any request.
    "default-src 'none'; script-src 'unsafe-inline' 'unsafe-eval'; style-src 'unsafe-inline'; "
    "img-src data: blob:"
)
_SHARED_FROM = 60  # characters of JSON
_TOLD = "pages", "slider"  # the widgets whose options are reported as progress


class Pool:
    """JSON values, in which {"$": n} stands for the n-th of them."""

    def __init__(self, tell: Tell) -> None:
        self.numbers: dict[str, int] = {}
        self.first: list[str] = []  # the text of the opening state
        self._figures: dict[bytes, Any] = {}
        self._tell = tell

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

    def blocks(self, blocks: Blocks, first: bool = True, where: str = "") -> list[Any]:
        return [packed for block in blocks for packed in self._block(block, first, where)]

    def _block(self, block: Block, first: bool, where: str) -> list[Any]:
        if isinstance(block, Choice):
            return self._choice(block, first, where)
        if isinstance(block, Group):
            inner = self.blocks(block.blocks, first, where)
            return [self.share({"kind": "group", "style": block.style, "blocks": inner})]
        if block["kind"] == "figure":
            block = block | {"figure": self._figure(block["figure"])}
        if block["kind"] == "html" and first:
            self.first.append(block["html"])
        return [self.share(block)]

    def _choice(self, choice: Choice, first: bool, where: str) -> list[Any]:
        branches, here = [], where
        for i, option in enumerate(choice.options):
            if choice.widget in _TOLD:
                here = f"{where}, {choice.name} {i + 1} of {len(choice.options)}"
                self._tell(f"Drawing{here[1:]}")
            elif choice.name == "g":
                here = f"{where}, g = {option}"
            blocks = or_why_not(partial(choice.branch, i))
            branches.append(self.blocks(blocks, first and i == choice.default, here))
        if choice.widget != "pages" and all(branch == branches[0] for branch in branches):
            return branches[0]  # Its control would change nothing.
        packed = {"kind": "choice", "name": choice.name, "widget": choice.widget, **choice.more}
        packed |= {"options": list(choice.options), "default": choice.default}
        return [self.share(packed | {"branches": [{"blocks": branch} for branch in branches]})]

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


def page(title: str, style: str, blocks: Blocks, tell: Tell) -> str:
    """`style` is the layout in web/handout.css. Without scripts, the opening text still shows."""
    pool = Pool(tell)
    root = json.dumps({"blocks": pool.blocks(blocks), "print": astuple(LIGHT)})
    tell("Compressing")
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
        f"<script type='module'>{web(*_SCRIPTS.split())}</script></body></html>"
    )
