"""The layout in Firefox. All other browser tests use Chromium."""

from itertools import combinations

import pytest

import hgviz
from hgviz.handout.report import report
from hgviz.scene.scene import Scene
from tests.browser.firefox import ENTER, ESCAPE, RIGHT, wait_for

WIDTH, HEIGHT = 1280, 720
BOXES = """[...document.querySelectorAll("SELECTOR")]
  .filter((x) => x.querySelector('[data-vertex], .point') && x.dataset.pending !== 'true')
  .map((x) => x.getBoundingClientRect().toJSON())"""


def pictures(firefox, count, selector=".hg-board, .hg-chart"):
    """The boxes of the first `count` pictures, once that many are drawn."""

    def drawn():
        boxes = firefox.evaluate(BOXES.replace("SELECTOR", selector))
        return len(boxes) >= count and boxes[:count]

    return wait_for(drawn)


def assert_apart_and_in_the_window(boxes):
    for box in boxes:
        assert 0 <= box["left"] < box["right"] - 250 < box["right"] <= WIDTH
        assert 0 <= box["top"] < box["bottom"] - 150 < box["bottom"] <= HEIGHT
    for a, b in combinations(boxes, 2):
        across = min(a["right"], b["right"]) - max(a["left"], b["left"])
        down = min(a["bottom"], b["bottom"]) - max(a["top"], b["top"])
        assert min(across, down) <= 0


def assert_enlarges_and_holds_its_page(firefox):
    page = firefox.evaluate("location.href")
    firefox.evaluate("document.querySelector('.hg-enlarge').focus()")
    firefox.press(ENTER)
    [box] = pictures(firefox, 1, ".hg-enlarged")
    assert (box["width"], box["height"]) == pytest.approx((WIDTH, HEIGHT), abs=20)  # scroll bars
    firefox.press(RIGHT, ESCAPE)
    assert not firefox.evaluate("document.querySelectorAll('.hg-enlarged').length")
    assert firefox.evaluate("location.href") == page


def test_the_opening_page_a_lesson_and_a_handout_fit(firefox_tab, address, tmp_path):
    firefox = firefox_tab
    firefox.visit(address, WIDTH, HEIGHT)
    assert_apart_and_in_the_window(pictures(firefox, 3))

    firefox.visit(f"{address}/learn", WIDTH, HEIGHT)
    assert_apart_and_in_the_window(pictures(firefox, 1))
    assert_enlarges_and_holds_its_page(firefox)

    scene = Scene(hgviz.Hypergraph({"e": ["s", "a", "t"]}), "star", sources=("s",), sinks=("t",))
    (file := tmp_path / "report.html").write_text(report(scene, "scene.json", ()), "utf-8")
    firefox.visit(file.as_uri(), WIDTH, HEIGHT)
    assert_apart_and_in_the_window(pictures(firefox, 2))
    assert_enlarges_and_holds_its_page(firefox)
