"""The lecture hall: a projector, a slider that is dragged, a clicker, and phones."""

from itertools import combinations

import pytest
from playwright.sync_api import expect

import hgviz
from hgviz.panes.browser import STEPS
from hgviz.scene.samples import samples
from tests.browser import actions as do
from tests.browser.harness import settle

CLUBS = samples()["clubs"]
PICTURES = ".hg-board, .st-key-figure-approximation, .st-key-figure-gadgets"


def assert_whole(page):
    for picture in page.locator(PICTURES).all():
        expect(picture).to_be_in_viewport(ratio=0.99)


def test_explore_fits_a_projector_and_can_be_presented(open_page):
    page = open_page(width=1280, height=720)
    assert_whole(page)
    small = page.get_by_text("Cleo", exact=True).first.bounding_box()["height"]
    do.press(page, "Present")
    expect(page.get_by_test_id("stSidebar")).to_be_hidden()
    expect(page.get_by_test_id("stMain").get_by_role("slider", name="ε")).to_be_visible()
    settle(page)
    assert_whole(page)
    assert page.get_by_text("Cleo", exact=True).first.bounding_box()["height"] > 1.1 * small
    expect(page.locator(".katex")).to_be_in_viewport()
    expect(page.get_by_role("button", name="Sink", exact=True)).to_be_visible()
    do.choose(page, "Splitting function g", "power")
    assert_whole(page)
    page.keyboard.press("Escape")
    expect(page.get_by_test_id("stSidebar").get_by_role("slider", name="ε")).to_be_visible()


def test_a_clicker_turns_a_lessons_pages_which_fit_and_have_their_controls(open_page):
    page = open_page("/learn", width=1280, height=720)
    do.press(page, "Present")
    for key, title in (("PageDown", "Members need not"), ("PageUp", "A cut splits")):
        page.keyboard.press(key)
        expect(page.get_by_role("heading", name=title)).to_be_visible(timeout=30_000)
        settle(page)
    for lesson, turns, control in (("3. Any", 1, "Stack"), (None, 2, "Method")):
        if lesson:  # The sidebar is hidden.
            page.get_by_text(lesson).dispatch_event("click")
        for _ in range(turns):
            settle(page)
            page.keyboard.press("PageDown")
        expect(page.get_by_test_id("stMain").get_by_text(control, exact=True)).to_be_in_viewport()
        settle(page)
        for picture in page.locator(".hg-chart").all():
            expect(picture).to_be_in_viewport(ratio=0.99)


@pytest.mark.parametrize("tab", ["Gadgets", "Compare"])  # with frames, and without
def test_the_page_follows_a_drag_which_is_one_step_to_undo(open_page, tab):
    page = open_page()
    do.open_tab(page, tab)
    slider = page.get_by_role("slider", name="ε")
    slider.hover()
    settle(page)
    box = slider.bounding_box()
    page.mouse.down()
    for eps in (0.01, 0.2):
        across = 8 + (box["width"] - 16) * STEPS.index(eps) / (len(STEPS) - 1)
        page.mouse.move(box["x"] + across, box["y"] + 12, steps=4)
        expect(page.locator(".st-key-figure-approximation")).to_contain_text(
            f"to {1 + eps:g}·g".split("·")[0]
        )
        cut = hgviz.min_cut(CLUBS.hypergraph, CLUBS.g, CLUBS.sources, CLUBS.sinks, eps)
        expect(page.locator(".hg-headline")).to_contain_text(f"within {100 * eps:g} %")
        assert {v for v, side in do.sides(page).items() if side == "source"} == cut.source_side
        settle(page)
    page.mouse.up()
    assert do.scene_in_address(page).eps == 0.2
    do.press(page, "Undo")
    assert do.scene_in_address(page).eps == CLUBS.eps
    for typed, shown in (("0.0123", "within 1.23 %"), ("much", "Type a number")):
        page.get_by_role("textbox", name="Type a tolerance").fill(typed)
        page.keyboard.press("Enter")
        expect(page.locator("body")).to_contain_text(shown)


def test_on_a_phone_nothing_overlaps_or_is_cut_off(open_page):
    page = open_page(width=390, height=844)
    expect(page.get_by_test_id("stMain").get_by_role("slider", name="ε")).to_be_in_viewport()
    expect(page.get_by_role("link", name="Start with lesson 1")).to_be_in_viewport()
    settle(page)
    for part in page.locator(".hg-headline, .hg-hint span, .hg-chart").all():
        assert part.evaluate("part => part.scrollWidth <= part.clientWidth + 1")
    boxes = [
        x.bounding_box() for x in page.locator(".hg-key, .hg-zoom, .hg-name, .hg-chip rect").all()
    ]
    for a, b in combinations(boxes, 2):
        across = min(a["x"] + a["width"], b["x"] + b["width"]) - max(a["x"], b["x"])
        down = min(a["y"] + a["height"], b["y"] + b["height"]) - max(a["y"], b["y"])
        assert across < 3 or down < 5, (a, b)
