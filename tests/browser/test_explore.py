import json
import math
import re
import xml.etree.ElementTree as ET
from collections import Counter
from dataclasses import replace

import pytest
from PIL import Image
from playwright.sync_api import expect

import hgviz
from hgviz.scene.link import to_link
from hgviz.scene.samples import samples
from hgviz.scene.saved import to_bytes
from hgviz.scene.scene import Scene
from hgviz.ui.explore.page import TABS
from tests.browser import actions as do
from tests.browser.harness import settle
from tests.formats.examples import content

NAMES = ["<b>x</b>", "**x**", "$x$", ":red[x]", "a`b&amp;", "www.x.org"]


def test_the_opening_screen_fits_and_follows_its_controls(open_page):
    page = open_page()
    for name in ("approximation", "gadgets"):
        box = page.locator(f".st-key-figure-{name}").bounding_box()
        assert box["y"] + box["height"] <= 900
    before, places, history = do.headline(page), do.places(page), page.evaluate("history.length")
    page.get_by_role("slider", name="ε").focus()
    for _ in range(6):
        page.keyboard.press("ArrowRight")
    page.wait_for_timeout(400)
    assert do.scene_in_address(page).eps == 0.2
    assert "more than the best cut" in do.headline(page)
    assert "more than the best cut" not in before
    page.locator("[data-edge=chess]").click()
    settle(page)
    expect(page.locator(".st-key-figure-gadgets")).to_contain_text("Ivo")
    do.choose(page, "Splitting function g", "a formula…")
    formula = page.get_by_role("textbox", name="Formula")
    formula.fill("(x*y)^2")
    formula.press("Enter")
    settle(page)
    expect(page.get_by_test_id("stAlert")).to_contain_text("not concave")
    expect(page.locator(".st-key-figure-g")).to_contain_text("a chord above g")
    formula.fill("1/2x")
    formula.press("Enter")
    assert do.scene_in_address(page).g == "(x*y)^2"
    expect(page.get_by_test_id("stSidebar")).to_contain_text("brackets")
    assert do.places(page) == places
    assert page.evaluate("history.length") == history


def test_names_are_shown_as_typed_everywhere(open_page, tmp_path):
    hg = hgviz.Hypergraph(
        {NAMES[0]: dict(zip(NAMES, range(1, 7), strict=True)), NAMES[1]: NAMES[2:4]}
    )
    scene = Scene(
        hg, eps=0.2, sources=(NAMES[2],), sinks=(NAMES[3],), selected=NAMES[0], note=" ".join(NAMES)
    )
    page = open_page(f"/?scene={to_link(scene)}")

    def assert_literal(where, names=NAMES):
        for name in names:
            assert name in page.locator(where).first.text_content(), (where, name)
        marked_up = page.locator("b, strong, em, a, .katex, span[style*=color]").filter(
            has_text="x"
        )
        assert not {"x", "xxx", "www.x.org"} & set(marked_up.all_text_contents())

    for where in ("svg[role=application]", ".hg-about", ".st-key-figure-gadgets"):
        assert_literal(where)
    assert_literal("[data-testid=stSidebar]", NAMES[2:4])
    for tab, where in (
        ("Check", "[data-testid=stButtonGroup]"),
        ("Own gadget", ".st-key-figure-own-gadget"),
        ("Own gadget", "[role=tabpanel] [data-testid=stButtonGroup]"),
        ("Reduced graph", ".st-key-figure-reduced-graph"),
        ("All hyperedges", ".st-key-figure-matrix"),
    ):
        do.open_tab(page, tab)
        assert_literal(where)
    bad = tmp_path / "bad.csv"
    bad.write_text(f"edge,vertex,gamma\n{' '.join(NAMES[:3])},{' '.join(NAMES[3:])},inf\n")
    do.upload(page, bad)
    assert_literal("[data-testid=stAlert]")
    assert do.scene_in_address(page).hypergraph == hg


def test_save_open_paste_and_every_download(open_page, tmp_path):
    page = open_page()
    scene, saved = do.scene_in_address(page), tmp_path / "mine.json"
    saved.write_bytes(do.download(page, "Save").read_bytes())
    for name, word in (("hypergraph", "Cleo"), ("approximation", "envelope"), ("gadgets", "Hana")):
        picture = ET.parse(do.download(page, f"Download {name} as SVG")).getroot()
        assert word in "".join(picture.itertext())
        assert do.download(page, f"Download {name} as PNG").read_bytes().startswith(b"\x89PNG")

    do.press(page, "Export")
    assert b"p max" in do.download(page, "DIMACS").read_bytes()
    assert b"<graphml" in do.download(page, "GraphML").read_bytes()
    assert b"Ana,source,source" in do.download(page, "Cut (CSV)").read_bytes()
    assert rb"{Hana};" in do.download(page, "Gadgets (TikZ)").read_bytes()
    report = tmp_path / "report.html"
    report.write_bytes(do.download(page, "Report (HTML)").read_bytes())
    page.get_by_text("Show the code").click()
    expect(page.get_by_role("dialog").last).to_contain_text("hgviz.min_cut")
    page.reload()
    settle(page)

    do.press(page, "Paste")
    page.get_by_role("textbox", name="Type one hyperedge on each line").fill("p: a=2 b\nq: b c")
    do.press(page, "Open the text")
    expect(page.get_by_test_id("stAlert")).to_contain_text("the cut is a balanced one")
    assert set(do.sides(page)) == set("abc")
    do.upload(page, saved)
    assert do.scene_in_address(page) == scene

    assert report.stat().st_size <= 6e6
    page.context.set_offline(True)
    page.goto(report.as_uri())
    expect(page.get_by_role("figure", name="reduced graph")).to_contain_text("Hana")
    expect(page.locator("body")).to_contain_text("κ·g. The gadgets stay within 5 %")


@pytest.mark.parametrize(("link", "cause"), [("1.eNqrVs", "damaged"), ("99.abc", "newer hgviz")])
def test_a_bad_link_leaves_the_page_usable(open_page, link, cause):
    page = open_page(f"/?scene={link}")
    expect(page.get_by_test_id("stAlert")).to_contain_text(cause)
    do.choose(page, "Hypergraph", "A tie")
    assert "1 vertex tied" in do.headline(page)


def test_a_large_hypergraph_is_searched_and_saved_not_linked(open_page, tmp_path):
    edges = {
        f"net {e}": {f"v{(7 * e + k * k) % 900}": 1 + (e + k) ** 0.5 for k in range(24)}
        for e in range(130)
    }
    path = tmp_path / "large.json"
    scene = replace(
        samples()["clubs"],
        hypergraph=hgviz.Hypergraph(edges),
        eps=0.0,
        positions={},
        selected="net 90",
    )
    path.write_bytes(to_bytes(replace(scene, sources=("v0",), sinks=("v4",))))
    page = open_page()
    do.upload(page, path)
    assert "scene=" not in page.url
    page.get_by_text("Neighbourhood", exact=True).click()
    for words in ("neighbourhood", "chord gadgets", "too many to list"):
        expect(page.locator("body")).to_contain_text(words)
    search = page.get_by_role("textbox", name="Find a hyperedge")
    search.fill("NET 77")
    search.press("Enter")
    settle(page)
    assert set(edges["net 77"]) <= set(do.sides(page))
    for name in TABS:
        do.open_tab(page, name)
    assert (
        json.loads(do.download(page, "Save").read_bytes())["metadata"]["hgviz"]["selected"]
        == "net 77"
    )


@pytest.mark.parametrize(
    "file", ["hif/real/lesmis.hif.json", "newsgroups/tfidf.csv", "hmetis/ISPD98_ibm01.hgr"]
)
def test_real_files_show_a_cut_an_approximation_and_gadgets(shared, open_page, file):
    page = open_page()
    do.upload(page, shared / "data" / file)
    assert do.headline(page).startswith("Balanced cut")
    expect(page.locator(".st-key-figure-approximation")).to_contain_text("envelope")
    expect(page.locator(".st-key-figure-gadgets")).to_contain_text("min(x, y")


def test_a_card_selects_and_the_menu_shows_its_formula_entry(open_page):
    page = open_page(width=1280, height=720)
    page.get_by_role("combobox", name="Splitting function g").click()
    expect(page.get_by_role("option", name="a formula…")).to_be_in_viewport(ratio=0.9)
    page.keyboard.press("Escape")
    do.open_tab(page, "All hyperedges")
    do.click_in_figure(page, page.locator(".st-key-figure-hyperedges").get_by_text("rowing").first)
    assert do.scene_in_address(page).selected == "rowing"


def test_downloads_from_a_dark_page_are_on_white_and_keep_their_line_widths(open_page):
    page = open_page(scheme="dark")
    for name in ("hypergraph", "approximation", "gadgets"):
        with Image.open(do.download(page, f"Download {name} as PNG")) as image:
            assert max(image.convert("RGB").getcolors(10**6))[1] == (255, 255, 255)
    picture = ET.parse(do.download(page, "Download hypergraph as SVG")).getroot()
    [group] = picture.findall(".//*[@data-outline='garden']/..")
    scale = float(re.search(r"scale\((.*)\)", group.get("transform"))[1])
    outline = group.find("*[@data-outline='garden']")
    assert float(outline.get("stroke-width")) * scale == pytest.approx(2.8)
    assert "non-scaling" not in outline.get("style")


def test_les_miserables_opens_with_its_sides_apart_and_stays_put_when_edited(shared, open_page):
    page = open_page()
    do.upload(page, shared / "data/hif/real/lesmis.hif.json")
    sides, places = do.sides(page), do.places(page)
    assert sorted(Counter(sides.values()).items()) == [
        ("side 1", 43),
        ("side 2", 34),
        ("unplaced", 3),
    ]
    xy = {v: do.centre(do.vertex(page, v)) for v in sides if sides[v] != "unplaced"}
    for v in xy:
        assert sides[min(xy.keys() - {v}, key=lambda u: math.dist(xy[u], xy[v]))] == sides[v]
    assert page.locator("[data-edge]").count() == 157
    expect(do.vertex(page, "MY")).to_contain_text("Bishop of D")
    do.press(page, "Side")
    do.vertex(page, "MP").click()
    settle(page)
    assert "3 sides" in do.headline(page)
    assert do.places(page) == places


def test_a_large_file_opens_on_an_overview_that_leads_to_a_neighbourhood(shared, open_page):
    page = open_page()
    do.upload(page, shared / "data/newsgroups/tfidf.csv")
    overview = page.locator(".st-key-figure-overview")
    assert overview.locator(".point").count() == 1852
    for word in ("payload", "riders"):
        expect(overview).to_contain_text(word)
    do.open_tab(page, "Compare")
    page.get_by_role("figure", name="comparison").press("ArrowRight")
    moved = page.locator(".st-key-figure-comparison .hovertext").text_content()
    expect(overview.locator(".hg-ringed")).to_have_count(int(moved.split()[1]))
    do.click_in_figure(page, overview.locator(".point").first)
    assert page.locator("[data-vertex] .hg-marked").count() == 1
    page.get_by_text("Overview", exact=True).click()
    expect(overview.locator(".point")).to_have_count(1852 + 1)  # and the ring round that vertex

    do.open_tab(page, "Sides")
    do.choose(page, "Cut", "between terminals")
    expect(page.get_by_role("tabpanel").locator("visible=true")).to_contain_text("source")


def test_a_sample_is_not_called_edited_when_its_menu_is_only_emptied(open_page):
    menu = open_page().get_by_role("combobox", name="Hypergraph")
    expect(menu).to_have_attribute("placeholder", samples()["clubs"].title)


def test_the_check_button_stays_put_while_a_typed_gadget_is_drawn(open_page):
    page = open_page("/learn?lesson=gadgets&step=6")
    button = page.get_by_role("button", name="Check my answer")
    before = button.bounding_box()
    do.write_gadget(page, "Ann > hub 2")
    assert button.bounding_box() == before


def test_a_table_is_offered_in_words_and_its_columns_take_other_roles(open_page, tmp_path):
    (file := tmp_path / "votes.csv").write_text(
        "who,dam,road,tax\nIda,y,n,y\nJon,y,?,n\nKit,n,y,y\nLiv,n,y,n\n"
    )
    page = open_page()
    dialog = page.get_by_role("dialog").last
    page.locator("input[type=file]").set_input_files(file)
    result = dialog.locator(".st-key-result")
    expect(result).to_contain_text("“dam=y” holds Ida · Jon", timeout=30_000)
    expect(dialog.get_by_role("radiogroup")).to_contain_text("a hyperedge for each value in 3 col")
    do.choose(page, "Each row is", "A hyperedge, with ticks or weights under each vertex")
    do.choose(page, "Hyperedge’s name", "who")
    expect(result).to_contain_text("“Ida” holds dam · tax")
    do.press(page, "Accept")
    assert set(do.sides(page)) == {"dam", "road", "tax"}


def test_an_unclear_file_is_asked_about_and_a_pair_is_dropped_together(open_page, tmp_path):
    (file := tmp_path / "cast.csv").write_text("actor,play\nKent,Lear\nKent,Dream\nFool,Lear\n")
    page = open_page()
    dialog = page.get_by_role("dialog").last
    page.locator("input[type=file]").set_input_files(file)
    expect(dialog.locator(".st-key-result")).to_contain_text(
        "“Lear” holds Kent · Fool", timeout=30_000
    )
    assert "Ana" in do.sides(page)
    do.press(page, "Accept")
    assert set(do.sides(page)) == {"Kent", "Fool"}
    do.press(page, "Read as")
    page.get_by_text("Swap vertices and hyperedges").click()
    expect(dialog.locator(".st-key-result")).to_contain_text("“Kent” holds Lear · Dream")
    do.press(page, "Accept")
    do.press(page, "Export")
    page.get_by_text("Show the code").click()
    expect(dialog).to_contain_text('columns={"edge": "play", "vertex": "actor"}, swap=True')
    page.keyboard.press("Escape")
    for part in (pair := [tmp_path / "a-simplices.txt", tmp_path / "a-nverts.txt"]):
        part.write_bytes(content(part.name))
    page.locator("input[type=file]").set_input_files(pair)
    expect(page.get_by_test_id("stAlert")).to_contain_text("Benson", timeout=30_000)
