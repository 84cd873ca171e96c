"""Running out of memory is a limit, and no fault of the file."""

from collections.abc import Iterator
from contextlib import contextmanager

from hgviz.model.errors import LimitError


def out_of_memory(name: str) -> LimitError:
    return LimitError(
        f"{name} needs more memory than there is for reading it. Work on a part of the hypergraph."
    )


@contextmanager
def memory_errors(name: str) -> Iterator[None]:
    try:
        yield
    except MemoryError:
        raise out_of_memory(name) from None
