"""The layout in Firefox. All other browser tests use Chromium."""

from itertools import combinations

import pytest
from marionette_driver import Wait
from marionette_driver.keys import Keys

import hgviz
from hgviz.handout.report import report
from hgviz.scene.scene import Scene

WIDTH, HEIGHT = 1280, 720
BOXES = """return [...document.querySelectorAll(arguments[0])]
  .filter((x) => x.querySelector('[data-vertex], .point') && x.dataset.pending !== 'true')
  .map((x) => x.getBoundingClientRect().toJSON())"""


def pictures(firefox, count, selector=".hg-board, .hg-chart"):
    """The boxes of the first `count` pictures, once that many are drawn."""

    def drawn(_):
        boxes = firefox.execute_script(BOXES, [selector])
        return len(boxes) >= count and boxes[:count]

    return Wait(firefox, timeout=90).until(drawn, message=f"{count} of {selector}")


def assert_apart_and_in_the_window(boxes):
    for box in boxes:
        assert 0 <= box["left"] < box["right"] - 250 < box["right"] <= WIDTH
        assert 0 <= box["top"] < box["bottom"] - 150 < box["bottom"] <= HEIGHT
    for a, b in combinations(boxes, 2):
        across = min(a["right"], b["right"]) - max(a["left"], b["left"])
        down = min(a["bottom"], b["bottom"]) - max(a["top"], b["top"])
        assert min(across, down) <= 0


def assert_enlarges_and_holds_its_page(firefox):
    page = firefox.get_url()
    firefox.find_element("css selector", ".hg-enlarge").send_keys(Keys.ENTER)
    [box] = pictures(firefox, 1, ".hg-enlarged")
    assert (box["width"], box["height"]) == pytest.approx((WIDTH, HEIGHT), abs=20)  # scroll bars
    firefox.find_element("css selector", ".hg-enlarged .hg-close").send_keys(
        Keys.RIGHT, Keys.ESCAPE
    )
    assert not firefox.find_elements("css selector", ".hg-enlarged")
    assert firefox.get_url() == page


def test_the_opening_page_a_lesson_and_a_handout_fit(marionette, address, tmp_path):
    firefox = marionette
    frame = firefox.execute_script("return [outerWidth - innerWidth, outerHeight - innerHeight]")
    firefox.set_window_rect(width=WIDTH + frame[0], height=HEIGHT + frame[1])
    firefox.navigate(address)
    assert firefox.execute_script("return [innerWidth, innerHeight]") == [WIDTH, HEIGHT]
    assert_apart_and_in_the_window(pictures(firefox, 3))

    firefox.navigate(f"{address}/learn")
    assert_apart_and_in_the_window(pictures(firefox, 1))
    assert_enlarges_and_holds_its_page(firefox)

    scene = Scene(hgviz.Hypergraph({"e": ["s", "a", "t"]}), "star", sources=("s",), sinks=("t",))
    (file := tmp_path / "report.html").write_text(report(scene, "scene.json", ()), "utf-8")
    firefox.navigate(file.as_uri())
    assert_apart_and_in_the_window(pictures(firefox, 2))
    assert_enlarges_and_holds_its_page(firefox)
