"""From a key press or a click to its answer, against a page with only a slider."""

import statistics
import sys
import tempfile
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from benchmarks.timing import Row
from hgviz.panes.browser import STEPS
from hgviz.scene.link import to_link
from hgviz.scene.samples import samples
from tests.browser import actions as do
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

# Resolves in the frame after the text of these elements has changed, and is not empty.
_CHANGE = """(selector) => { window.took = new Promise((done, fail) => {
  let start;
  setTimeout(() => fail(new Error(`${selector} did not change`)), 20000);
  for (const event of ['keydown', 'pointerup'])
    addEventListener(event, () => { start = performance.now(); }, { once: true, capture: true });
  const text = () => [...document.querySelectorAll(selector)].map(x => x.textContent).join();
  const before = text();
  const look = () => text() && text() !== before
    ? done(performance.now() - start) : requestAnimationFrame(look);
  look();
}); }"""
_REPEATS = 5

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


def _wait_for(page: Any, selector: str, act: Callable[[], object]) -> float:
    settle(page)
    page.evaluate(_CHANGE, selector)
    act()
    took = page.evaluate("window.took") / 1000
    settle(page)
    return took


def _questions(browser: Any, address: str, number: int) -> dict[str, float]:
    """Each number stands for a scene of its own, so that the server has no answer at hand."""
    scene = replace(samples()["clubs"], eps=0.05 + number / 1000)
    page, waits = visit(browser, f"{address}/?scene={to_link(scene)}"), {}
    click = do.vertex(page, "Fay").click
    waits["A click on a vertex, to its margin"] = _wait_for(page, ".st-key-margin", click)
    page.keyboard.press("Escape")
    click, figure = page.get_by_role("tab", name="Compare").click, ".st-key-figure-comparison text"
    waits["A click on Compare, to its figure"] = _wait_for(page, figure, click)

    do.open_tab(page, "Gadgets")
    do.choose(page, "Splitting function g", "curve (shape by hand)")
    page.locator(".hg-handle").last.focus()
    press, figure = partial(page.keyboard.press, "ArrowDown"), ".st-key-figure-gadgets text"
    waits["A moved point of g, to the new gadgets"] = _wait_for(page, figure, press)

    do.choose(page, "Splitting function g", "capped (beta)")
    do.open_tab(page, "Own gadget")
    do.write_gadget(page, "v - hub 1")
    page.get_by_role("textbox", name="Your gadget").fill("v > a γ\na > b 0.15*T\nb > v γ")
    press, verdicts = partial(page.keyboard.press, "Control+Enter"), "[data-testid=stAlert]"
    waits["A rule with two auxiliary vertices, to its verdict"] = _wait_for(page, verdicts, press)
    assert "The rule stays within" in page.locator(verdicts).last.inner_text()
    page.context.close()
    return waits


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
            do.open_tab(cold, "Table")
            steps = enumerate(STEPS[STEPS.index(0.05) + 1 :], 6)
            times = [
                [_press(warm, eps), _press(cold, eps), _press(peer, i / 100)] for i, eps in steps
            ]
            for page in (warm, cold, peer):
                page.context.close()
            firsts = [[_first_paint(browser, at) for at in (app, trivial)] for _ in range(_REPEATS)]
            answers = [_questions(browser, app, number) for number in range(_REPEATS)]
    ahead, asked, theirs = map(statistics.median, zip(*times, strict=True))
    yield Row("ε key press to new plot, with frames sent ahead", "a trivial page", ahead, theirs)
    yield Row("ε key press to new plot, from the server", "a trivial page", asked, theirs)
    yield Row(
        "First plot, for a new visitor",
        "a trivial page",
        *map(statistics.median, zip(*firsts, strict=True)),
    )
    for work in answers[0]:
        yield Row(work, "a trivial page", statistics.median(x[work] for x in answers), theirs)
