"""A file that a visitor has uploaded or pasted, and reading it without stalling the server."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import partial

from hgviz.formats.files import load
from hgviz.formats.options import Ambiguity, AmbiguousFileError, Reading
from hgviz.formats.reading import Loaded
from hgviz.partitions.balanced import OnProgress
from hgviz.scene.history import History
from hgviz.ui.parts.session import open_loaded
from hgviz.ui.parts.working import memo

PASTED = "pasted text"
_PREVIEW_BYTES = 500_000


@dataclass(frozen=True, eq=False)
class Upload:
    name: str
    files: Mapping[str, bytes | str]  # that one, and any that came with it

    def load(self, how: Reading, whole: bool = True) -> Loaded:
        data = self.files[self.name]
        if not whole and isinstance(data, bytes) and b"\0" not in data[:_PREVIEW_BYTES]:
            data = data[: data.find(b"\n", _PREVIEW_BYTES) + 1 or None]
        others = {name: x for name, x in self.files.items() if isinstance(x, bytes)}
        key, work = (self, repr(how), len(data)), partial(_read, data, self.name, how, others)
        return memo().long("upload", key, work, None, len(data) / 100, size=2)

    def ambiguity(self, how: Reading) -> Ambiguity | None:
        """What the reader would ask. Any other refusal is raised."""
        try:
            return next((w for w in self.load(how).warnings if isinstance(w, Ambiguity)), None)
        except AmbiguousFileError as error:
            return error.ambiguity

    def open(self, history: History, how: Reading) -> None:
        origin = "" if self.name == PASTED else how.call(self.name)
        open_loaded(history, self.load(how), self.name, origin)


def _read(
    data: bytes | str, name: str, how: Reading, others: Mapping[str, bytes], on_progress: OnProgress
) -> Loaded:
    on_progress(f"Reading {name}")
    return load(data, name, how, others.get)
