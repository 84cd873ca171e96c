"""The manual's links and pictures lead somewhere, and it names all that is public."""

import re
from pathlib import Path

import pytest

import hgviz
from hgviz.formats.files import load
from hgviz.scene.saved import stored_scene

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text("utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    prose = re.sub(r"```.*?```|`[^`\n]*`", "", page.read_text("utf-8"), flags=re.DOTALL)
    for file, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", prose):
        target = page.parent / file if file else page
        assert target.is_file(), file
        assert not anchor or anchor in anchors(target), f"{file}#{anchor}"


def test_every_picture_is_used():
    text = "".join(page.read_text("utf-8") for page in PAGES)
    assert [x.name for x in (ROOT / "docs/images").iterdir() if x.name not in text] == []


def test_the_overview_has_every_public_name():
    text = (ROOT / "docs/package.md").read_text("utf-8")
    assert [x for x in (*hgviz.__all__, *hgviz.figures.__all__) if f"`{x}`" not in text] == []


def test_the_example_of_a_scene_opens():
    text = re.search("```json(.*?)```", (ROOT / "docs/scenes.md").read_text("utf-8"), re.DOTALL)[1]
    scene = stored_scene(load(text, "scene.json"), "scene.json")
    assert (scene.g, scene.sources, scene.sinks) == ("star", ("Ana",), ("Ben",))
