"""What keeps the page quick to draw; see the top of hgviz/web/page.css."""

import re
from pathlib import Path

import pytest

import hgviz


def without_brackets(selector):
    while (shorter := re.sub(r"\([^()]*\)|\[[^][]*\]", "", selector)) != selector:
        selector = shorter
    return selector


@pytest.mark.parametrize("name", ["page.css", "parts.css", "board.css", "handout.css"])
def test_no_element_is_styled_by_what_another_has(name):
    text = (Path(hgviz.__file__).parent / "web" / name).read_text("utf-8")
    rules = re.findall(r"([^{};]*)\{", re.sub(r"/\*.*?\*/", "", text, flags=re.DOTALL))
    selectors = [x.strip() for rule in rules for x in without_brackets(rule).split(",")]
    assert selectors
    assert [x for x in selectors if re.search(r":has\S*\s", x)] == []
