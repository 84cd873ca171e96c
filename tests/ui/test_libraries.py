"""No library is first imported while pages run side by side. See hgviz/ui/libraries.py."""

import ast
import json
import subprocess
import sys
from pathlib import Path

import pytest

import hgviz

PROGRAM = """
import json, sys
from streamlit.testing.v1 import AppTest
AppTest.from_string("").run()
import hgviz.ui.shell
before = set(sys.modules)
from hgviz.scene.samples import HOME
app = AppTest.from_file(HOME / "app.py", default_timeout=120)
for tab in ("Gadgets", "Table"):
    app.session_state["tab"] = tab
    assert not app.run().exception
for page in ("learn", "classify"):
    script = f"from hgviz.ui.{page}.page import page\\npage()"
    app = AppTest.from_string(script, default_timeout=120)
    app.session_state["working"] = None
    assert not app.run().exception
print(json.dumps([sorted(before), sorted(sys.modules)]))
"""


@pytest.fixture(scope="module")
def modules():
    """Those that are loaded before the first page runs, and those after all three have."""
    run = subprocess.run([sys.executable, "-c", PROGRAM], capture_output=True, text=True)
    assert not run.returncode, run.stderr
    return [set(names) for names in json.loads(run.stdout)]


@pytest.mark.slow
def test_the_pages_bring_in_no_further_library(modules):
    before, after = ({name.split(".")[0] for name in names} for names in modules)
    assert after - before - sys.stdlib_module_names == set()


@pytest.mark.slow
def test_every_library_that_a_function_imports_is_loaded_beforehand(modules):
    wanted = set()
    for path in Path(hgviz.__file__).parent.rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.Import):
                wanted |= {alias.name for alias in node.names}
            elif isinstance(node, ast.ImportFrom):
                wanted.add(node.module)
    of_the_shell = {"hgviz", "typer", *sys.stdlib_module_names}
    late = {name for name in wanted - modules[0] if name.split(".")[0] not in of_the_shell}
    assert late == set()
