import timeit
from collections.abc import Callable
from typing import NamedTuple


class Row(NamedTuple):
    work: str
    peer: str
    ours: float  # seconds
    theirs: float


def seconds(*works: Callable[[], object], repeat: int = 7) -> list[float]:
    """The best time of each, taken in turns so that all meet the same load."""
    times = [[timeit.timeit(work, number=1) for work in works] for _ in range(repeat)]
    return [min(column) for column in zip(*times, strict=True)]
