"""What a worker does with an upload. It imports no page, so that a new worker starts quickly."""

from collections.abc import Callable

from hgviz.formats.memory import memory_errors
from hgviz.formats.options import Reading
from hgviz.partitions.balanced import OnProgress
from hgviz.views.memo import T

ReadingFunction = Callable[[bytes | str, str, Reading], T]  # of a file's content and its name


def read(
    function: ReadingFunction[T],
    data: bytes | str,
    name: str,
    how: Reading,
    on_progress: OnProgress,
) -> T:
    on_progress(f"Reading {name}")
    with memory_errors(name):
        return function(data, name, how)
