"""The JavaScript and CSS that the app and the handouts share."""

import re
from functools import cache
from pathlib import Path


@cache
def web(*names: str) -> str:
    """The named files of this folder as one text. Modules joined so need no imports."""
    joined = "\n".join((Path(__file__).parent / name).read_text("utf-8") for name in names)
    return re.sub(r"^import .*\n", "", joined, flags=re.MULTILINE)
