"""A file that a visitor has uploaded or pasted, and reading it without stalling the server."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property, partial

from hgviz.formats import packed
from hgviz.formats.files import load
from hgviz.formats.options import Ambiguity, AmbiguousFileError, Reading
from hgviz.formats.reading import Loaded, Source
from hgviz.model.errors import LimitError
from hgviz.scene.history import History
from hgviz.ui.explore.reading_work import ReadingFunction, read
from hgviz.ui.parts.session import open_loaded
from hgviz.ui.parts.workers import WorkerDied
from hgviz.ui.parts.working import memo
from hgviz.views.memo import T

PASTED = "pasted text"
_PREVIEW_BYTES = 500_000
_SMALL_BYTES = 2_000_000  # Less plain text than this is read sooner than it is handed over.
_CONTROL = re.compile(rb"[\x00-\x08\x0e-\x19\x1f]")  # Nearly every binary signature has one.
_KEPT = 2  # results of each reading function


@dataclass(frozen=True, eq=False)
class Upload:
    name: str
    files: Mapping[str, bytes | str]  # that one, and any that came with it

    def run(self, function: ReadingFunction[T], how: Reading, whole: bool = True) -> T:
        """`function(content, name, how)`, in a worker unless the upload is small, plain text.

        The function and its result can be pickled. Without `whole`, it is given only the first
        lines of a long text.
        """
        data = self.files[self.name]
        if not whole and isinstance(data, bytes) and self._is_plain:
            data = data[: data.find(b"\n", _PREVIEW_BYTES) + 1 or None]
        # Results are kept under the function's name, whatever a `partial` has bound to it.
        kind = f"upload {getattr(function, 'func', function).__name__}"
        key, work = (self, repr(how), len(data)), partial(read, function, data, self.name, how)
        if self._is_plain and len(data) + sum(map(len, self._others.values())) < _SMALL_BYTES:
            return memo().long(kind, key, work, None, size=_KEPT)
        try:
            return memo().capped(kind, key, work, _KEPT)
        except WorkerDied:
            raise LimitError(
                f"Reading {self.name} was stopped, most likely because it needs more memory than "
                "the server allows for a file. Upload a part of the table, or save it as CSV."
            ) from None

    @cached_property
    def _is_plain(self) -> bool:
        """Whether the files' sizes bound the work. Those of packed or binary files do not."""
        return not any(
            _CONTROL.search(data, 0, _SMALL_BYTES) or packed.fit(Source(data, name))
            for name, data in self.files.items()
            if isinstance(data, bytes)
        )

    def load(self, how: Reading, whole: bool = True) -> Loaded:
        return self.run(partial(load, beside=self._others.get), how, whole)

    @property
    def _others(self) -> dict[str, bytes]:
        return {
            name: data
            for name, data in self.files.items()
            if name != self.name and isinstance(data, bytes)
        }

    def ambiguity(self, how: Reading) -> Ambiguity | None:
        """What the reader would ask. Any other refusal is raised."""
        try:
            return next((w for w in self.load(how).warnings if isinstance(w, Ambiguity)), None)
        except AmbiguousFileError as error:
            return error.ambiguity

    def open(self, history: History, how: Reading) -> None:
        origin = "" if self.name == PASTED else how.call(self.name)
        open_loaded(history, self.load(how), self.name, origin)
