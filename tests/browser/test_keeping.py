"""Nothing is lost: not to a reload, a restart, a full disk or a bad request."""

from dataclasses import replace
from urllib.parse import urlparse

import numpy as np
import pytest
from playwright.sync_api import expect

import hgviz
from hgviz.formats.files import load_path
from hgviz.scene.link import to_link
from hgviz.scene.samples import samples
from hgviz.scene.saved import stored_scene, to_bytes
from hgviz.scene.scene import Scene
from tests.browser import actions as do
from tests.browser.harness import served, settle

RANDOM = np.random.default_rng(0)
EDGES = {f"e{e}": {f"v{(3 * e + k) % 60}": RANDOM.random() for k in range(5)} for e in range(170)}
LARGE = Scene(hgviz.Hypergraph(EDGES), "star", sources=("v0",), sinks=("v30",), title="Mine")


@pytest.fixture
def large(tmp_path):
    assert to_link(LARGE) is None
    (path := tmp_path / "large.json").write_bytes(to_bytes(LARGE))
    return path


def saved(page):
    return stored_scene(load_path(do.download(page, "Save")), "saved")


def shows_the_large_scene(page):
    expect(do.vertex(page, "v59")).to_be_attached(timeout=60_000)
    settle(page)


def test_a_large_scene_outlives_a_restart_and_a_reload(open_page, large):
    with served() as address:
        page = open_page(address, height=1300)
        do.upload(page, large)
        do.choose(page, "Splitting function g", "capped (beta)")
        do.open_tab(page, "Own gadget")
        do.write_gadget(page, "v - hub γ/8")
        before, headline = saved(page), do.headline(page)
        assert (before.hypergraph, before.g) == (LARGE.hypergraph, "capped(beta=0.15)")
        assert before.rule == "v - hub γ/8"
    expect(page.locator(".hg-board")).to_have_attribute("inert", "")
    with served(port=urlparse(address).port):
        page.locator(".hg-board:not([inert])").wait_for(timeout=90_000)
        settle(page)
        shows_the_large_scene(page)
        assert (saved(page), do.headline(page)) == (before, headline)
        do.choose(page, "Splitting function g", "star")
        # The browser writes its copy in the background, which takes a while on a busy machine.
        page.wait_for_function("JSON.parse(hgvizStore.stored?.settings ?? '{}').g === 'star'")
        page.reload()
        shows_the_large_scene(page)
        expect(page.get_by_test_id("stMultiSelect").first).to_contain_text("v0")
        do.open_tab(page, "Check")  # Every control now reports what it holds.
        assert saved(page) == replace(before, g="star")

        # Another tab has no copy, and says so.
        other = page.context.new_page()
        other.goto(page.url)
        expect(other.get_by_test_id("stAlert")).to_contain_text("has no copy", timeout=30_000)
        other.close()

        page.goto(f"{address}/?scene={to_link(samples()['tie'])}")
        expect(page.get_by_test_id("stAlert")).to_contain_text(
            "Undo brings back Mine", timeout=30_000
        )
        settle(page)
        assert do.sides(page)["Max"] == "tied"
        page.go_back()
        shows_the_large_scene(page)
        page.go_forward()
        expect(do.vertex(page, "Max")).to_be_attached(timeout=30_000)
        settle(page)
        do.press(page, "Undo")
        page.get_by_role("link", name="Learn").click()
        page.wait_for_url("**/learn?lesson=*")
        settle(page)
        page.reload()
        settle(page)
        page.get_by_role("link", name="Explore").click()
        shows_the_large_scene(page)


def test_a_browser_that_will_not_store_is_said_at_once(open_page, large):
    page = open_page()
    page.evaluate(
        "() => { IDBObjectStore.prototype.put = () => {"
        " throw new DOMException('', 'QuotaExceededError'); } }"
    )
    do.upload(page, large)
    expect(page.get_by_test_id("stMain")).to_contain_text("will not store it: its storage is full")
    page.reload()
    expect(page.get_by_test_id("stAlert")).to_contain_text("has no copy", timeout=30_000)


def test_oversized_input_is_opened_or_refused_with_its_reason(open_page, tmp_path):
    page = open_page()
    with (huge := tmp_path / "huge.csv").open("wb") as file:
        file.truncate(300_000_000)
    page.locator("input[type=file]").set_input_files(huge)
    expect(page.get_by_role("alert")).to_contain_text(
        "huge.csv has 300 MB, and the limit is 200 MB"
    )
    do.press(page, "Close")
    expect(page.get_by_text("huge.csv")).to_have_count(0)
    do.press(page, "Paste")
    page.get_by_role("textbox", name="Type one hyperedge on each line").evaluate("""box => {
      const clipboardData = new DataTransfer();
      const thirtyMegabytes = `# ${'long '.repeat(999)}\\n`.repeat(6000);
      clipboardData.setData('text', 'p: a b\\nq: b c\\n' + thirtyMegabytes);
      box.dispatchEvent(new ClipboardEvent('paste', { clipboardData, bubbles: true }));
    }""")
    expect(page.get_by_test_id("stAlert")).to_contain_text("Opened pasted text", timeout=60_000)
    do.open_tab(page, "Table")
    assert set(do.sides(page)) == set("abc")
    page.get_by_test_id("stDataFrame").first.hover()
    assert page.get_by_role("button", name="Search").count()
    assert not page.get_by_role("button", name="Download as CSV").count()


def test_the_charts_come_after_a_failed_request_for_plotly(open_page):
    page = open_page()
    page.route("**/plotly.min.js", lambda route: route.abort(), times=1)
    page.reload()
    expect(page.locator("body")).to_have_class("hg-no-plotly", timeout=30_000)
    expect(page.locator(".st-key-figure-approximation")).to_contain_text("envelope", timeout=30_000)
