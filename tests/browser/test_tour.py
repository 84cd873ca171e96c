"""Every sample and every tab, and moving between the pages. tests/panes has their content."""

from dataclasses import replace

from playwright.sync_api import expect

from hgviz.scene.samples import samples
from hgviz.scene.shape import Shape
from hgviz.views.solved import solve
from tests.browser import actions as do
from tests.browser.harness import settle

ERRORS = "[data-testid=stAlertContentError]"
_ENCLOSED = """() => [...document.querySelectorAll('[data-outline]')].map(outline => [
  outline.dataset.outline,
  [...document.querySelectorAll('[data-vertex]')].filter(vertex => outline.isPointInFill(
    new DOMPoint().matrixTransform(outline.getCTM().inverse().multiply(vertex.getCTM()))
  )).map(vertex => vertex.dataset.vertex).sort()])"""


def test_every_samples_outlines_hold_their_members_and_every_tab_draws(open_page):
    page = open_page()
    for i, scene in enumerate(samples().values()):
        if i:
            do.choose(page, "Hypergraph", scene.title)
        hg, outlines = scene.hypergraph, dict(page.evaluate(_ENCLOSED))
        assert str(solve(replace(scene, selected=None)).scene.selected) in outlines
        assert outlines == {
            str(e): sorted(map(str, hg.gamma(e))) for e in hg.edges if str(e) in outlines
        }
        assert not page.locator(f"{ERRORS}, .st-key-fault").count(), scene.title
    for name in page.get_by_role("tab").all_inner_texts():
        do.open_tab(page, name)
        panel = page.get_by_role("tabpanel").locator("visible=true")
        expect(panel.locator(".main-svg, [data-testid=stDataFrame]").first).to_be_visible()
        assert not page.locator(f"{ERRORS}, .st-key-fault").count(), name


def test_a_lessons_link_is_live_and_opens_in_explore(open_page):
    page = open_page("/learn?lesson=weights&step=2")
    assert do.sides(page)["Mia"] == "sink"
    alpha_0 = page.locator(".st-key-figure-comparison").get_by_text("α = 0", exact=True)
    page.mouse.move(*do.centre(alpha_0))
    expect(page.locator("[data-vertex]:has(.hg-moved)")).to_have_attribute("data-vertex", "Mia")
    page.mouse.click(*do.centre(alpha_0))
    expect(do.vertex(page, "Mia")).to_have_attribute("data-side", "source")
    do.press(page, "Open in Explore")
    assert do.scene_in_address(page).hypergraph.gamma("paper 3")["Mia"] == 1
    do.press(page, "Undo")
    assert "Ana" in do.sides(page)


def test_why_and_what_if(open_page):
    page = open_page(has_touch=True)
    before = do.sides(page)
    do.vertex(page, "Fay").click()
    expect(page.locator(".st-key-margin")).to_contain_text("Eli would move too")
    expect(do.vertex(page, "Eli")).to_have_attribute("data-side", "sink")
    page.keyboard.press("Escape")
    expect(page.locator(".st-key-figure-approximation")).to_be_visible()
    assert do.sides(page) == before

    do.open_tab(page, "Compare")
    page.get_by_role("figure", name="comparison").press("ArrowRight")
    expect(page.locator(".hg-moved")).to_have_count(3)
    page.keyboard.press("Enter")
    expect(do.vertex(page, "Gus")).to_have_attribute("data-side", "source")
    assert do.scene_in_address(page).g == "all_or_nothing"
    do.press(page, "Undo")

    do.choose(page, "Splitting function g", "curve (shape by hand)")
    assert do.sides(page) == before

    def points():
        return Shape.of(do.scene_in_address(page).g).points

    start = points()
    page.locator(".hg-handle").last.focus()
    for _ in range(6):
        page.keyboard.press("ArrowUp")
    expect(page.locator(".hg-stopped")).to_contain_text("g must stay concave")
    assert points()[-1][1] > start[-1][1]
    assert do.headline(page).startswith("Cut ")
    do.press(page, "Undo")
    assert points() == start
    page.locator(".hg-plus").first.tap()
    assert len(points()) == len(start) + 1
    page.get_by_role("button", name="Remove point").tap()
    assert points() == start
    page.get_by_label("Mirrored").tap()
    assert len(points()) == 2 * len(start) - 1


def test_checking_by_hand(open_page):
    page = open_page(height=1400)
    panel = page.get_by_role("tabpanel").locator("visible=true")
    do.open_tab(page, "Check")
    do.press(page, "Jump to the worst")
    expect(panel).to_contain_text("This is 5 % above it, within ε = 0.05")
    page.get_by_text("e″ of 1").click()
    expect(panel).to_contain_text("With your move they cost")
    do.press(page, "Check every hyperedge")
    expect(panel).to_contain_text("on all 80 subsets")
    do.open_tab(page, "Own gadget")
    do.write_gadget(page, "Fay > hub 0.1\nhub - v")
    expect(page.locator(ERRORS)).to_contain_text("Line 2")
    do.open_tab(page, "Steps")
    for _ in range(3):
        do.press(page, "Next line")
    expect(panel).to_contain_text("Done: 4 lines and 3 gadgets")
    do.open_tab(page, "Own gadget")
    expect(page.locator(ERRORS)).to_contain_text("Line 2")
    do.choose(page, "Start from", "the gadgets on show")
    expect(panel).to_contain_text("stay within 5 %")
    do.choose(page, "Splitting function g", "all_or_nothing")
    do.write_gadget(page, "v - hub 1")
    do.press(page, "Open that hyperedge")
    assert sorted(do.sides(page).values()) == ["sink", "sink", "source", "source"]
    expect(panel).to_contain_text("the cheapest cut costs 2; g is 1")
    do.press(page, "Export")
    assert r"\begin{tikzpicture}" in do.download(page, "Own gadget (TikZ)").read_text("utf-8")


def test_back_after_a_reload_on_learn_restores_the_scene(open_page):
    page = open_page()
    do.choose(page, "Hypergraph", "A tie")
    expect(page.locator(".st-key-figure-approximation .textpoint").last).to_have_text("1")
    page.get_by_role("link", name="Start with lesson 1").click()
    page.wait_for_url("**/learn?lesson=*")
    settle(page)
    page.reload()
    settle(page)
    page.go_back()
    expect(do.vertex(page, "Max")).to_be_visible(timeout=30_000)
    assert do.scene_in_address(page).title == "A tie"
