"""What a visitor does on the page, and what they then see."""

import math
from urllib.parse import parse_qs, urlparse

from hgviz.scene.link import from_link
from tests.browser.harness import settle


def canvas(page):
    return page.get_by_label("Hypergraph canvas")


def press(page, name, wait=True):
    page.get_by_role("button", name=name, exact=True).locator("visible=true").click()
    if wait:
        settle(page)


def choose(page, label, option):
    page.get_by_role("combobox", name=label).first.click()
    page.get_by_role("option", name=option, exact=True).click()
    settle(page)


def open_tab(page, name):
    page.get_by_role("tab", name=name, exact=True).click()
    settle(page)


def upload(page, path):
    page.locator("input[type=file]").set_input_files(path)
    page.get_by_test_id("stAlert").filter(has_text=path.name).first.wait_for(timeout=90_000)
    settle(page)


def spot(page, x, y):
    box = canvas(page).bounding_box()
    return box["x"] + x, box["y"] + y


def vertex(page, name):
    return page.locator(f"[data-vertex='{name}']")


def centre(locator):
    box = locator.bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def click_in_figure(page, mark):
    """Plotly takes a click only on a point that the pointer has already found."""
    mark.scroll_into_view_if_needed()
    page.mouse.move(*centre(mark))
    page.locator(".hoverlayer .hovertext").first.wait_for()
    page.mouse.click(*centre(mark))
    settle(page)


def drag(page, *points):
    page.mouse.move(*points[0])
    page.mouse.down()
    for point in points[1:]:
        page.mouse.move(*point, steps=2)
    page.mouse.up()


def lasso(page, x, y, across, down):
    turns = [i * math.tau / 12 for i in range(12)]
    drag(page, *(spot(page, x + across * math.cos(t), y + down * math.sin(t)) for t in turns))


def sides(page):
    pairs = "all => all.map(v => [v.dataset.vertex, v.dataset.side])"
    return dict(page.locator("[data-vertex]").evaluate_all(pairs))


def places(page):
    pairs = "all => all.map(v => [v.dataset.vertex, v.getAttribute('transform')])"
    return dict(page.locator("[data-vertex]").evaluate_all(pairs))


def headline(page):
    return page.locator(".hg-headline").inner_text()


def scene_in_address(page):
    settle(page)
    return from_link(parse_qs(urlparse(page.evaluate("location.href")).query)["scene"][0])


def download(page, name):
    with page.expect_download(timeout=180_000) as started:
        press(page, name, wait=False)
    return started.value.path()


def type_in_cell(page, table, x, row, text):
    """Edit a cell of the page's n-th table, `x` pixels from its left edge."""
    grid = page.get_by_test_id("stDataFrame").nth(table)
    grid.scroll_into_view_if_needed()
    box = grid.bounding_box()
    page.mouse.click(box["x"] + x, box["y"] + 33 + 28 * row + 14)
    page.wait_for_timeout(200)
    page.keyboard.press("Enter")
    page.locator("#portal :is(input, textarea)").first.fill(text)
    page.keyboard.press("Enter")
    page.wait_for_timeout(400)  # The table sends its edits after a pause.
    settle(page)


def write_gadget(page, text):
    page.get_by_role("textbox", name="Your gadget").fill(text)
    page.keyboard.press("Control+Enter")
    settle(page)
