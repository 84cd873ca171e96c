"""The report and the lessons, opened from a file with no network."""

import os
import re
import subprocess
import sys

import pytest
from playwright.sync_api import expect

import hgviz
from hgviz.lessons.loader import FOLDER_VARIABLE, lesson_files, read_lesson
from hgviz.panes.browser import STEPS
from hgviz.scene.saved import to_bytes
from hgviz.scene.scene import Scene
from tests.browser import actions as do

ODD = "</script><img src=x>'\"\\"
HG = hgviz.Hypergraph(
    {"big": {"s": 1, "a": 1.7, "b": 2.3, "c": 0.9}, ODD: {"b": 1, "c": 3, "t": 4}}, {ODD: 1.5}
)
OWN = """title = "<i>Mine</i>"
[[step]]
title = "Own step"
sample = "tie"
text = "It costs $c = {{cut}}$."
"""


def written(folder, *words):
    command = [sys.executable, "-m", "hgviz", "report", *words, "-o", folder / "out.html"]
    subprocess.run(command, check=True, env=os.environ | {FOLDER_VARIABLE: str(folder)})
    return folder / "out.html"


def report_of(folder, scene, *words):
    (folder / "scene.json").write_bytes(to_bytes(scene))
    return written(folder, folder / "scene.json", *words)


@pytest.fixture(scope="module")
def report(browser, tmp_path_factory):
    scene = Scene(HG, eps=0.05, sources=("s",), sinks=("t",), title=ODD, note=ODD)
    return report_of(tmp_path_factory.mktemp("report"), scene, "--also", "power", "--also", "x^2")


@pytest.fixture(scope="module")
def course(browser, tmp_path_factory):
    folder = tmp_path_factory.mktemp("course")
    (folder / "own.toml").write_text(OWN)
    return written(folder, "--lessons")


def rest(page):
    page.locator("main[data-pending=false]:not(:has([data-pending=true]))").wait_for(
        state="attached"
    )


@pytest.fixture
def open_file(browser):
    contexts, faults = [], []

    def opened(path, place="", width=1280, height=720, scheme="light"):
        viewport = {"width": width, "height": height}
        contexts.append(browser.new_context(viewport=viewport, color_scheme=scheme, offline=True))
        page = contexts[-1].new_page()
        page.on("pageerror", lambda error: faults.append(error))
        page.on("console", lambda message: faults.append(message.text))
        page.on("request", lambda asked: path.name in asked.url or faults.append(asked.url))
        page.goto(path.as_uri() + place)
        rest(page)
        return page

    yield opened
    for context in contexts:
        context.close()
    assert not faults


def slide(page, eps):
    page.get_by_role("slider", name="ε").fill(str(STEPS.index(eps)))
    rest(page)


def press(page, *names):
    for name in names:
        page.get_by_role("button", name=name, exact=True).click()


def test_the_reports_numbers_are_the_packages(open_file, report):
    page = open_file(report)
    for g, eps in [(g, eps) for g in ("entropy", "power(p=0.5)") for eps in (0, 0.02, 0.3, 1)]:
        page.get_by_label("g", exact=True).select_option(g)
        slide(page, eps)
        cut, reduction = hgviz.min_cut(HG, g, ["s"], ["t"], eps), hgviz.reduce(HG, g, eps)
        expect(page.locator("main")).to_contain_text(f"It costs {cut.value:.4g}")
        assert {v for v, side in do.sides(page).items() if side == "source"} == cut.source_side
        count = sum(len(reduction.gadgets(edge)) for edge in HG.edges)
        assert re.match(rf"Cut {cut.value:.4g} .* {count} (exact )?gadgets", do.headline(page))
        for edge in HG.edges:
            page.locator("[data-edge]").filter(has_text=edge[:8]).click()
            rest(page)
            shown, gadgets = page.locator(".hg-chosen"), reduction.gadgets(edge)
            expect(shown.get_by_role("heading")).to_have_text(f"Hyperedge {edge}")
            expect(shown).to_contain_text(f"{len(gadgets)} symmetric gadget")
            for gadget in gadgets:
                expect(shown).to_contain_text(gadget.formula)
            if eps:
                expect(shown.get_by_role("figure").first).to_contain_text(f"to {1 + eps:g}·")
    page.get_by_label("g", exact=True).select_option("x^2")
    expect(page.locator(".hg-message")).to_contain_text("x^2")
    assert (page.title(), page.locator("img").count()) == (ODD, 0)


def test_the_report_fits_follows_the_theme_and_prints_every_hyperedge(open_file, report):
    page = open_file(report, scheme="dark")
    for picture in page.locator(".hg-chosen :is(.hg-board, .hg-chart)").all():
        expect(picture).to_be_in_viewport(ratio=0.99)
    ink, dark, light = page.locator(".xtitle, .x2title").first, "250, 250, 250", "34, 38, 46"
    expect(ink).to_have_css("fill", f"rgb({dark})")
    page.evaluate("dispatchEvent(new Event('beforeprint'))")
    assert page.locator(".hg-printed .main-svg:visible").count()
    expect(ink).to_have_css("fill", f"rgb({light})")
    page.evaluate("dispatchEvent(new Event('afterprint'))")
    expect(ink).to_have_css("fill", f"rgb({dark})")
    page.emulate_media(color_scheme="light")
    expect(ink).to_have_css("fill", f"rgb({light})")
    page.set_viewport_size({"width": 390, "height": 800})
    expect(page.locator(".hg-chosen")).to_contain_text("Gadget 2 of")
    assert page.evaluate("document.documentElement.scrollWidth") == 390


def test_a_large_report_says_which_hyperedges_it_holds(open_file, tmp_path):
    hg = hgviz.Hypergraph({f"e{i}": [i, i + 1] for i in range(32)}, {"e20": 0.5})
    page = open_file(report_of(tmp_path, Scene(hg, "star", sources=(0,), sinks=(32,))))
    expect(page.get_by_label("Hyperedge", exact=True)).to_have_value("e20")
    page.locator("[data-edge=e30]").dispatch_event("click")
    expect(page.get_by_role("alert")).to_contain_text("8 of the 32 hyperedges")


def test_every_step_has_its_address_and_no_control_is_dead(open_file, course):
    assert course.stat().st_size <= 10e6
    page = open_file(course)
    views = page.locator(".hg-views, .hg-below")
    for name, path in lesson_files().items():
        for i, step in enumerate(read_lesson(path).steps, 1):
            expect(page.get_by_role("heading", name=step.title, exact=True)).to_be_visible()
            assert page.url.endswith(f"#lesson={name}&step={i}") or "#" not in page.url
            assert not re.search(r"[$\\]|\{\{", page.locator(".hg-text").inner_text())
            if step.in_handout is False:
                link = page.locator("p", has_text="needs the app").get_by_role("link")
                assert link.get_attribute("href").endswith(f"/learn?lesson={name}&step={i}")
            controls = page.locator(".hg-controls > *").all()
            assert controls or not step.in_handout
            for control in reversed(controls):
                rest(page)
                before = views.all_inner_texts(), views.locator("path").count()
                field = control.locator("select, input, button").last
                if control.locator("select").count():
                    field.select_option(index=int(not field.evaluate("x => x.selectedIndex")))
                elif field.get_attribute("type") == "range":
                    field.press("End")
                else:
                    field.click()
                rest(page)
                drawn = views.all_inner_texts(), views.locator("path").count()
                assert drawn != before or step.exercise, (name, i, control.inner_text())
            page.keyboard.press("PageDown")
    expect(page.locator(".hg-text math")).to_have_text("c=0.3")
    expect(page.get_by_label("Lesson")).to_have_value("8. <i>Mine</i>")
    page.go_back()
    expect(page.locator(".hg-text")).to_contain_text("Your turn: a normalised cut")


def test_a_task_is_done_and_the_text_says_what_holds_now(open_file, course):
    page = open_file(course, "#lesson=gadgets&step=1", width=390)
    press(page, "e′")
    expect(page.locator(".hg-now")).to_contain_text("With your move they cost 4, which is 3 more")
    expect(page.locator(".hg-as-started")).to_be_visible()
    assert page.evaluate("document.documentElement.scrollWidth") == 390
    press(page, "Next")
    expect(page.locator(".hg-now")).to_have_count(0)
    page.goto(f"{course.as_uri()}#lesson=flow&step=2")
    slide(page, 0.1)
    assert do.headline(page).startswith("Cut 5.26 · optimal")
    page.goto(f"{course.as_uri()}#lesson=gone")
    expect(page.get_by_role("alert")).to_contain_text("does not have")


def test_exercises_are_marked_in_the_page(open_file, course):
    page = open_file(course)
    said = page.locator(".hg-marked-answer p")
    for place, wrong, right in [
        ("weights&step=4", ["Vic"], ["Vic", "Uma"]),
        ("sparsify&step=5", ["1"], ["2", "5"]),
        ("concave&step=4", ["Ann"], ["Bo"]),
        ("sums&step=5", "4,000", "4,000,000/1000000"),
        ("balance&step=5", "0.6", "2/3"),
        ("flow&step=5", "4,5", "4,0"),
    ]:
        page.goto(f"{course.as_uri()}#lesson={place}")
        expect(page.get_by_text("Show the answer")).to_be_hidden()
        for answer, verdict in (wrong, "Not yet."), (right, "Right."):
            if isinstance(answer, str):
                page.get_by_label("Your answer").fill(answer)
            else:
                press(page, *answer)
            expect(said).to_be_empty()
            press(page, "Check my answer")
            expect(said).to_contain_text(verdict)
    press(page, "Show the answer")
    expect(said).to_have_text("It is 4.")
    page.goto(f"{course.as_uri()}#lesson=gadgets&step=6")
    page.get_by_label("Gadget", exact=True).select_option(index=2)
    press(page, "Check my answer")
    expect(said).to_contain_text("Right.")
    page.goto(f"{course.as_uri()}#lesson=flow&step=5")
    page.reload()
    expect(page.get_by_label("Your answer")).to_have_value("4,0")
    expect(page.get_by_label("Lesson").get_by_text("✓")).to_have_count(7)
    page.get_by_role("link", name="maximum flow").click()
    page.get_by_role("link", name="The whole glossary").click()
    expect(page.locator(".hg-glossary")).to_contain_text("auxiliary vertex: An extra vertex")
    page.goto(f"{course.as_uri()}#lesson=weights&step=4")
    expect(page.get_by_role("button", name="Uma")).to_have_attribute("aria-pressed", "true")
    do.vertex(page, "Uma").click()
    expect(page.get_by_role("button", name="Uma")).to_have_attribute("aria-pressed", "false")
