"""The JavaScript and CSS that the app and the handouts share."""

import re
from functools import cache
from pathlib import Path

_IMPORT = re.compile(r'^import [^;]*"\./([\w.]+)";\n', re.MULTILINE)


@cache
def web(*names: str) -> str:
    """The named files of this folder as one text, each after the modules that it imports."""
    texts: dict[str, str] = {}

    def gather(name: str) -> None:
        if name not in texts:
            text = (Path(__file__).parent / name).read_text("utf-8")
            for imported in _IMPORT.findall(text):
                gather(imported)
            texts[name] = _IMPORT.sub("", text)

    for name in names:
        gather(name)
    return "\n".join(texts.values())
