"""The sample scenes that come with hgviz."""

from functools import cache
from pathlib import Path

from hgviz.formats.files import load_path
from hgviz.scene.saved import stored_scene
from hgviz.scene.scene import Scene

_PACKAGE = Path(__file__).parents[1]
# The wheel carries the checkout's app.py, .streamlit and sample_data in a folder of the package.
HOME = _PACKAGE / "_home" if (_PACKAGE / "_home").is_dir() else _PACKAGE.parent


@cache
def samples() -> dict[str, Scene]:
    """By name, in the order of the numbers that their files start with."""
    paths = sorted((HOME / "sample_data").glob("*.json"))
    found = {
        path.stem.split("-", 1)[-1]: stored_scene(load_path(path), path.name) for path in paths
    }
    return {name: scene for name, scene in found.items() if scene}
