"""The cache for whatever depends on a visitor's data."""

import threading
from collections import OrderedDict, defaultdict
from collections.abc import Callable, Hashable
from typing import Any, TypeVar, cast

from hgviz.model.hypergraph import Hypergraph
from hgviz.partitions.balanced import OnProgress

T = TypeVar("T")
Work = Callable[[OnProgress], T]  # It can be pickled.


class Memo:
    """Keeps the results of each kind that were used last, so a cheap kind evicts no dear one."""

    def __init__(self, size: int = 8, on_progress: OnProgress = lambda doing: None) -> None:
        self._size, self._on_progress, self._lock = size, on_progress, threading.Lock()
        self._kept: dict[str, OrderedDict[Hashable, Any]] = defaultdict(OrderedDict)

    def __call__(self, kind: str, key: Hashable, make: Callable[[], T], size: int = 0) -> T:
        with self._lock:
            if key in (kept := self._kept[kind]):
                kept.move_to_end(key)
                return cast(T, kept[key])
        made = make()
        with self._lock:
            kept[key] = made
            while len(kept) > (size or self._size):
                kept.popitem(last=False)
        return made

    def get(self, kind: str, key: Hashable) -> Any:
        """The result if it is kept, or else None. It starts no work."""
        with self._lock:
            return self._kept[kind].get(key)

    def long(
        self,
        kind: str,
        key: Hashable,
        work: Work[T],
        hg: Hypergraph | None,
        pins: float = 0,
        size: int = 0,
    ) -> T:
        """For work that grows with `hg`, or is as much as that many pins."""
        pins = max(pins, len(hg.pins.gamma) if hg is not None else 0)
        return self(kind, key, lambda: self.run((kind, key), work, hg, pins), size)

    def run(self, name: Hashable, work: Work[T], hg: Hypergraph | None, pins: float) -> T:
        return work(self._on_progress)

    def __reduce__(self) -> tuple[Any, ...]:
        return Memo, ()
