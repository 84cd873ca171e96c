"""Enlarging a picture, and saving it."""

import xml.etree.ElementTree as ET

import pytest
from PIL import Image
from playwright.sync_api import expect

import hgviz
from hgviz.scene.link import to_link
from hgviz.scene.scene import Scene
from tests.browser import actions as do
from tests.browser.harness import settle

ODD = "<b>&amp; $x$"
HG = hgviz.Hypergraph({ODD: {"s": 1, "a": 1.7, "b": 2.3, "c": 0.9}, "f": {"b": 1, "c": 3, "t": 4}})
SCENE = Scene(HG, "entropy", eps=0.02, sources=("s",), sinks=("t",), selected=ODD)
WINDOW = {"x": 0, "y": 0, "width": 1440, "height": 900}


def caption_of(path):
    return " ".join(ET.parse(path).find("*[@class='caption']").itertext())


def names_in_gadgets(page, name):
    return page.locator(".st-key-figure-gadgets .textpoint text:visible").get_by_text(
        name, exact=True
    )


def assert_the_pointer_finds_each_gadget(page):
    """The label that appears is that of the mark under the pointer."""
    figure = page.locator(".st-key-figure-gadgets")
    names = names_in_gadgets(page, "b").all()
    assert names
    for name in names:
        box = name.bounding_box()
        page.mouse.move(0, 0)
        page.mouse.move(box["x"] - 0.6 * box["height"], box["y"] + box["height"] / 2)
        expect(figure.locator(".hovertext")).to_contain_text("γ = 2.3")


def test_pictures_are_enlarged_and_saved_with_their_captions(open_page):
    page = open_page(f"/?scene={to_link(SCENE)}")
    enlarged = page.locator(".hg-enlarged")
    names = names_in_gadgets(page, "a")
    count, small = names.count(), names.first.bounding_box()["height"]
    assert count > 1

    do.press(page, "Enlarge gadgets")
    assert enlarged.bounding_box() == WINDOW
    page.keyboard.press("ArrowRight")
    expect(names).to_have_count(1)
    assert names.bounding_box()["height"] > 2.5 * small
    assert_the_pointer_finds_each_gadget(page)
    caption = caption_of(do.download(page, "Download gadgets as SVG"))
    assert all(words in caption for words in (ODD, "entropy", "0.02"))
    page.keyboard.press("Escape")
    expect(names).to_have_count(count)
    expect(page.get_by_role("button", name="Enlarge gadgets")).to_be_focused()

    # The canvas is refitted, takes edits where the pointer is, and shows the server's answer.
    before, small = do.places(page), do.vertex(page, "a").bounding_box()["width"]
    do.press(page, "Enlarge hypergraph")
    assert do.vertex(page, "a").bounding_box()["width"] > 1.3 * small
    x, y = do.centre(do.vertex(page, "a"))
    do.drag(page, (x, y), (x + 40, y + 30))
    assert do.centre(do.vertex(page, "a")) == pytest.approx((x + 40, y + 30), abs=1)
    page.keyboard.press("Control+z")
    do.press(page, "Close hypergraph")
    assert do.places(page) == before

    do.press(page, "Present")
    assert_the_pointer_finds_each_gadget(page)
    do.press(page, "Enlarge gadgets")
    assert enlarged.bounding_box() == pytest.approx(WINDOW, abs=1)
    assert_the_pointer_finds_each_gadget(page)
    do.press(page, "Close gadgets")
    do.press(page, "Leave")

    # Export has the gadgets though their tab is closed.
    do.open_tab(page, "Table")
    do.press(page, "Export")
    assert caption_of(do.download(page, "Gadgets (SVG)")) == caption
    assert caption_of(do.download(page, "Plot (SVG)")) == caption
    with Image.open(do.download(page, "Hypergraph (PNG)")) as image:
        assert len(image.convert("RGB").getcolors(10**6)) > 100
    page.keyboard.press("Escape")

    page.set_viewport_size({"width": 390, "height": 800})
    settle(page)
    expect(page.locator(".hg-download:visible")).to_have_count(0)
    button = page.get_by_role("button", name="Enlarge approximation")
    box = button.bounding_box()
    plot = page.locator(".st-key-figure-approximation .main-svg").first
    assert box["y"] + box["height"] <= plot.bounding_box()["y"]
    button.dispatch_event("click")  # The sidebar, which was open, still covers it.
    expect(page.locator(".hg-download:visible")).to_have_count(2)
