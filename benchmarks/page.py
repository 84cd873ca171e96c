"""From a key press on the ε slider to the new plot, against a page with only a slider."""

import statistics
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from benchmarks.timing import Row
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
    .some(node => node.textContent === text)
    ? done(performance.now() - start) : requestAnimationFrame(look);
  look();
}); }"""


def _press(page: Any, step: int) -> float:
    """Every press is to an ε that is new, so nothing comes from a cache."""
    page.get_by_role("slider").focus()
    page.evaluate(_WATCH, f"to {1.05 + step / 100:g}·g")
    page.keyboard.press("ArrowRight")
    took = page.evaluate("window.took") / 1000
    settle(page)
    return took


def rows() -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as folder:
        script = Path(folder, "trivial.py")
        script.write_text(TRIVIAL, encoding="utf-8")
        run = sys.executable, "-m", "streamlit", "run", script, "--server.headless=true"
        run += "--server.address=127.0.0.1", "--server.port={port}"
        with (
            chromium() as browser,
            served() as app,
            served(*run, "--browser.gatherUsageStats=false", cwd=folder) as plain,
            served(*run) as tuned,  # In the checkout it takes hgviz's own settings.
        ):
            pages = [visit(browser, address) for address in (app, plain, tuned)]
            times = [[_press(page, step) for page in pages] for step in range(1, 22)]
    ours, *peers = map(statistics.median, zip(*times, strict=True))
    for settings, theirs in zip(("Streamlit's", "our"), peers, strict=True):
        peer = f"a trivial page, on {settings} settings"
        yield Row("ε key press to new plot, in Chromium", peer, ours, theirs)
