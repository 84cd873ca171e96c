"""From a key press on the ε slider to the new plot, against a page with only a slider."""

import statistics
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from benchmarks.timing import Row
from hgviz.panes.browser import STEPS
from tests.browser.actions import open_tab
from tests.browser.harness import chromium, served, settle, visit

TRIVIAL = """
import streamlit as st
eps = st.slider("ε", 0.0, 1.0, 0.05, 0.01)
st.container(key="page-end").text(f"to {1 + eps:g}·g")
"""
# Resolves in the frame after the plot's legend, or the trivial page's line, shows the new ε.
_WATCH = """(text) => { window.took = new Promise(done => {
  let start;
  addEventListener('keydown', () => { start = performance.now(); }, { once: true, capture: true });
  const look = () => [...document.querySelectorAll('.legendtext, [data-testid=stText]')]
    .some(node => node.textContent.split('·')[0] === text)
    ? done(performance.now() - start) : requestAnimationFrame(look);
  look();
}); }"""


# The time from the navigation's start until that same text is there.
_FIRST = """window.first = new Promise(done => {
  const look = () => document.querySelector('.legendtext, [data-testid=stText]')
    ? done(performance.now()) : requestAnimationFrame(look);
  look();
});"""


def _press(page: Any, eps: float) -> float:
    page.get_by_role("slider").focus()
    settle(page)
    page.evaluate(_WATCH, f"to {1 + eps:g}")
    page.keyboard.press("ArrowRight")
    took = page.evaluate("window.took") / 1000
    settle(page)
    return took


def _first_paint(browser: Any, address: str) -> float:
    with browser.new_context() as context:
        page = context.new_page()
        page.add_init_script(_FIRST)
        page.goto(address)
        return page.evaluate("window.first") / 1000


def rows() -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as folder:
        script = Path(folder, "trivial.py")
        script.write_text(TRIVIAL, encoding="utf-8")
        run = sys.executable, "-m", "streamlit", "run", script, "--server.headless=true"
        run += "--server.address=127.0.0.1", "--server.port={port}"
        # In the checkout, the trivial page takes hgviz's own settings.
        with chromium() as browser, served() as app, served(*run) as trivial:
            warm, cold, peer = (visit(browser, address) for address in (app, app, trivial))
            # Frames are only made under the Gadgets tab. Table has no picture of its own to draw.
            open_tab(cold, "Table")
            steps = enumerate(STEPS[STEPS.index(0.05) + 1 :], 6)
            times = [
                [_press(warm, eps), _press(cold, eps), _press(peer, i / 100)] for i, eps in steps
            ]
            firsts = [[_first_paint(browser, at) for at in (app, trivial)] for _ in range(5)]
    ahead, asked, theirs = map(statistics.median, zip(*times, strict=True))
    yield Row("ε key press to new plot, with frames sent ahead", "a trivial page", ahead, theirs)
    yield Row("ε key press to new plot, from the server", "a trivial page", asked, theirs)
    yield Row(
        "First plot, for a new visitor",
        "a trivial page",
        *map(statistics.median, zip(*firsts, strict=True)),
    )
