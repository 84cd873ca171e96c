"""The table in docs/method.md leads to functions and tests that exist."""

import re
from pathlib import Path
from pkgutil import resolve_name

import pytest

TESTS = Path(__file__).parent
PAGE = (TESTS.parent / "docs/method.md").read_text(encoding="utf-8")
TABLE = PAGE.split("## From the paper to the code")[1].split("\n## ")[0]
ROWS = [line.split("|")[1:-1] for line in TABLE.splitlines() if line.startswith("|")][2:]


@pytest.mark.parametrize(("place", "about", "code", "test"), ROWS, ids=[row[0] for row in ROWS])
def test_the_function_names_its_place_and_the_test_exists(place, about, code, test):
    numbers = re.findall(r"\(\d+\)|[A-Z]\w+ \d(?:\.\d)?", place)
    for name in re.findall("`(.*?)`", code):
        assert any(number in resolve_name(f"hgviz.{name}").__doc__ for number in numbers)
    defined = "".join(path.read_text(encoding="utf-8") for path in TESTS.rglob("test_*.py"))
    assert f"def {test.strip(' `')}(" in defined
