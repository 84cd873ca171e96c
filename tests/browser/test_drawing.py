import re
import sys

import pytest
from playwright.sync_api import expect

import hgviz
from tests.browser import actions as do
from tests.browser.harness import served, settle

SPOTS = [(80, 100), (80, 260), (230, 180), (370, 180), (500, 100), (500, 260)]


@pytest.fixture
def drawn(open_page):
    """Six vertices, three hyperedges and two terminals, drawn without waiting for the server."""
    page = open_page()
    do.press(page, "New")
    expect(page.locator(".hg-empty")).to_contain_text("add the first vertex")
    expect(page.locator(".hg-hint [role=status], .hg-legend")).to_have_text(["", ""])
    for x, y in SPOTS:
        page.mouse.click(*do.spot(page, x, y))
    do.press(page, "Hyperedge", wait=False)
    do.lasso(page, 135, 180, 130, 130)
    for name in ("v3", "v4"):
        do.vertex(page, name).click()
    page.keyboard.press("Enter")
    do.lasso(page, 460, 180, 125, 130)
    for tool, name in (("Source", "v1"), ("Sink", "v6")):
        do.press(page, tool, wait=False)
        do.vertex(page, name).click()
    do.press(page, "Select")
    return page


def assert_shows_the_packages_cut(page, edges, kappa=None):
    scene, hg = do.scene_in_address(page), hgviz.Hypergraph(edges, kappa)
    assert scene.hypergraph == hg
    cut = hgviz.min_cut(hg, scene.g, scene.sources, scene.sinks, scene.eps)
    side = dict.fromkeys(cut.source_side, "source") | dict.fromkeys(cut.tied, "tied")
    assert do.sides(page) == {v: side.get(v, "sink") for v in hg.vertices}
    assert do.headline(page).startswith(f"Cut {cut.value:.4g} ")


def test_a_drawing_is_cut_edited_reloaded_and_shared(drawn, open_page):
    page, edges = drawn, {"e1": ["v1", "v2", "v3"], "e2": ["v3", "v4"], "e3": ["v4", "v5", "v6"]}
    assert_shows_the_packages_cut(page, edges)
    before = do.places(page)

    page.locator("[data-edge=e2]").click()
    settle(page)
    assert not page.locator(".hg-chip", has_text="κ 1").count()
    page.locator(".hg-chip", has_text="γ of v4").click()
    page.keyboard.press("Tab")
    page.get_by_label("κ", exact=True).fill("5")
    page.keyboard.press("Enter")
    page.locator("[data-edge=e1]").click()
    settle(page)
    page.locator(".hg-chip", has_text="γ of v3").click()
    page.keyboard.type("0.25\n")
    do.vertex(page, "v2").dblclick()
    page.keyboard.type("Zoë\n")
    edges["e1"] = {"v1": 1, "Zoë": 1, "v3": 0.25}
    assert_shows_the_packages_cut(page, edges, {"e2": 5})
    assert list(do.places(page).values()) == list(before.values())

    do.press(page, "Hyperedge")
    page.locator("[data-edge=e2]").click()
    do.vertex(page, "v5").click()
    do.press(page, "Done")
    edges["e2"].append("v5")
    assert_shows_the_packages_cut(page, edges, {"e2": 5})

    scene = do.scene_in_address(page)
    page.reload()
    other = open_page(page.url)
    assert do.scene_in_address(page) == do.scene_in_address(other) == scene
    assert (do.places(other), do.sides(other)) == (do.places(page), do.sides(page))
    assert "Ana" in do.sides(open_page())  # Another visitor sees none of it.


def test_a_click_on_a_weight_edits_it_under_any_tool_and_tab_goes_on(drawn):
    page = drawn
    page.locator("[data-edge=e1]").click()
    settle(page)
    for tool, typed, weights in (("Hyperedge", "3\t6\n", [3, 6, 1]), ("Erase", "2\n", [2, 6, 1])):
        do.press(page, tool)
        page.locator(".hg-chip", has_text="γ of v1").click()
        for key in typed:
            page.keyboard.press({"\t": "Tab", "\n": "Enter"}.get(key, key))
        assert list(do.scene_in_address(page).hypergraph.gamma("e1").values()) == weights
        expect(page.locator(".hg-board")).to_have_attribute("data-tool", tool)


def assert_the_keyboard_alone_draws_and_cuts(page):
    do.press(page, "New")
    do.canvas(page).focus()

    def keys(names):
        for name in names.split():
            page.keyboard.press(name)

    keys("Enter Enter Enter Tab")
    left, middle, right = sorted(do.sides(page), key=lambda v: do.centre(do.vertex(page, v)))
    keys("Home 4 Enter End 5 Space 3 Enter ArrowLeft Enter Shift+Enter")
    scene = do.scene_in_address(page)
    assert (scene.sources, scene.sinks) == ((left,), (right,))
    assert set(scene.hypergraph.gamma("e1")) == {middle, right}
    focused = page.locator(":focus")
    expect(focused).to_have_accessible_name(re.compile(f"Vertex {middle}, .*sink"))
    expect(focused).to_have_css("outline-style", "solid")

    keys("Tab")  # All vertices are one stop.
    assert not page.locator("[data-vertex]:focus").count()
    keys("Shift+Tab Shift+Tab")
    expect(focused).to_have_accessible_name(re.compile("Hyperedge e1"))
    keys("6 Enter")
    assert not do.scene_in_address(page).hypergraph.edges
    expect(do.canvas(page)).to_be_focused()


def test_moving_erasing_and_the_keyboard(drawn):
    page = drawn
    start = do.scene_in_address(page)
    do.lasso(page, 90, 180, 80, 130)
    do.drag(page, do.spot(page, 80, 100), do.spot(page, 110, 80))
    moved = do.scene_in_address(page).positions
    assert [moved[v] for v in ("v1", "v2", "v3")] == [(110, 80), (110, 240), (230, 180)]
    do.vertex(page, "v3").click(modifiers=["Shift"])
    page.keyboard.press("Delete")
    assert do.scene_in_address(page).hypergraph.vertices == ("v4", "v5", "v6")
    assert "Mark a source" in do.headline(page)
    for _ in range(2):
        page.keyboard.press("Control+z")
    assert do.scene_in_address(page) == start

    page.keyboard.press("6")
    page.keyboard.press("-")
    zoomed = do.places(page)
    page.locator("[data-edge=e2]").click()
    assert do.scene_in_address(page).hypergraph.edges == ("e1", "e3")
    expect(page.get_by_role("button", name="Erase")).to_have_attribute("aria-pressed", "true")
    assert do.places(page) == zoomed

    page.keyboard.press("1")
    do.vertex(page, "v4").dblclick()
    page.keyboard.type("v5\n")
    expect(page.locator(".hg-hint")).to_contain_text('already a vertex named "v5"')
    assert len(do.sides(page)) == 6

    do.choose(page, "Hypergraph", "A tie")
    assert do.sides(page)["Max"] == "tied"
    do.press(page, "Undo")
    assert do.scene_in_address(page).hypergraph.edges == ("e1", "e3")
    do.press(page, "Tidy")
    assert do.scene_in_address(page).positions != start.positions
    assert_the_keyboard_alone_draws_and_cuts(page)


def test_drawing_by_touch(open_page):
    page = open_page(has_touch=True)
    do.press(page, "New")
    for x, y in SPOTS[:3]:
        page.touchscreen.tap(*do.spot(page, x, y))
    page.get_by_role("button", name="Hyperedge", exact=True).tap()
    for name in ("v1", "v3"):
        do.vertex(page, name).tap()
    page.get_by_role("button", name="Done").tap()
    assert do.scene_in_address(page).hypergraph.gamma("e1") == {"v1": 1, "v3": 1}

    def gap():
        return do.centre(do.vertex(page, "v2"))[1] - do.centre(do.vertex(page, "v1"))[1]

    fingers, before = page.context.new_cdp_session(page), gap()
    for kind, apart in (("touchStart", 40), ("touchMove", 50), ("touchMove", 60), ("touchEnd", 0)):
        at = [do.spot(page, 350 + sign * apart, 150) for sign in (-1, 1) if apart]
        points = [{"x": x, "y": y, "id": i} for i, (x, y) in enumerate(at)]
        fingers.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})
    settle(page)
    assert gap() == pytest.approx(1.5 * before, rel=0.02)


def test_sixty_quick_clicks_survive_a_slow_server_and_undo_one_at_a_time(open_page, tmp_path):
    script = tmp_path / "slow.py"
    script.write_text(
        "import time\nfrom hgviz.ui.shell import main\ntime.sleep(0.25)\nmain()\ntime.sleep(0.2)"
    )
    run = (sys.executable, "-m", "streamlit", "run", script, "--server.headless=true")
    with served(*run, "--server.port={port}") as address:
        page = open_page(address)
        do.press(page, "New")
        left, top = do.spot(page, 40, 40)
        for i in range(60):
            page.mouse.click(left + 52 * (i % 10), top + 52 * (i // 10))
            page.wait_for_timeout(30)
        assert len(do.sides(page)) == 60  # at once, whatever the server has seen
        positions = do.scene_in_address(page).positions
        assert list(positions.values()) == [
            (40 + 52 * (i % 10), 40 + 52 * (i // 10)) for i in range(60)
        ]
        for remaining in (59, 58):
            do.press(page, "Undo")
            assert list(do.sides(page)) == list(positions)[:remaining]
        undo = do.centre(page.get_by_role("button", name="Undo"))
        for _ in range(57):
            page.mouse.click(*undo)
        assert do.scene_in_address(page).hypergraph.vertices == ("v1",)
        do.press(page, "Redo")
        assert list(do.sides(page)) == ["v1", "v2"]


def test_the_table_edits_the_same_scene(open_page):
    page = open_page(height=1200)
    start = do.scene_in_address(page)
    do.open_tab(page, "Table")
    do.type_in_cell(page, 0, 258, 0, "7")
    do.type_in_cell(page, 0, 190, 1, "Kim")
    do.type_in_cell(page, 1, 215, 2, "star")
    do.type_in_cell(page, 2, 70, 0, "Anna")
    scene = do.scene_in_address(page)
    assert scene.hypergraph.gamma("choir") == {"Anna": 7, "Kim": 1.2, "Cleo": 1.6, "Dev": 1.4}
    assert (scene.own_g, scene.sources) == ({"garden": "star"}, ("Anna",))
    assert {"Kim", "Anna"} <= set(do.sides(page))
    do.type_in_cell(page, 0, 258, 2, "-2")
    expect(page.get_by_test_id("stAlert")).to_contain_text('"Cleo" in "choir" is -2')
    assert do.scene_in_address(page) == scene
    for _ in range(4):
        do.press(page, "Undo")
    assert do.scene_in_address(page) == start
