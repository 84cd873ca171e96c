"""A visitor's cache."""

import threading
from collections import OrderedDict, defaultdict
from collections.abc import Callable, Hashable
from typing import Any, TypeVar, cast

T = TypeVar("T")


class Memo:
    """Keeps the results of each kind that were used last, so a cheap kind evicts no dear one."""

    def __init__(self, size: int = 8) -> None:
        self._size, self._lock = size, threading.Lock()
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
