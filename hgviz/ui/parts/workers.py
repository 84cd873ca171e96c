"""Long work, in other processes. OR-Tools holds the interpreter lock, which all visitors share."""

import io
import os
import pickle
import threading
import time
from concurrent import futures
from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, Generic

import psutil
from joblib import cpu_count
from joblib.externals.loky import BrokenProcessPool, ProcessPoolExecutor

from hgviz.model.hypergraph import Hypergraph, Pins, assemble
from hgviz.partitions.balanced import OnProgress
from hgviz.views.memo import T, Work

WORKERS = min(max(cpu_count() - 1, 2), 8)
_IDLE = int(os.environ.get("HGVIZ_IDLE", 60))  # seconds until a worker ends, and frees its memory
_LEASE = 3  # seconds for which a job outlives the last look at it
_GRACE = 1  # seconds for an unwanted job to end by itself, which saves starting another process
_MOST_MEMORY = 4e9  # bytes for a capped job: enough to read a file at the limits
_GLANCE = 0.05  # seconds between looks at its memory, in which that can grow by some 100 MB

# Each thread has a pool of one process. In a shared pool, stopping one job would break them all.
_threads, _own = futures.ThreadPoolExecutor(WORKERS, "hgviz-worker"), threading.local()


class WorkLost(Exception):
    """No fault of the input, so asking again may work."""


class WorkerDied(WorkLost):
    """The process has ended, or was ended because it took too much memory."""


class Job(Generic[T]):
    """It runs for as long as someone keeps calling `wait`.

    With `capped`, it is stopped once it takes more memory than `memory_cap` allows.
    """

    def __init__(self, work: Work[T], hg: Hypergraph | None, capped: bool = False) -> None:
        self._capped = capped
        self._doing = "Waiting for other visitors' work to finish"
        self._until = time.monotonic() + _LEASE
        self._future = _threads.submit(self._watch, work, hg)

    @property
    def failed(self) -> bool:
        return self._future.done() and self._future.exception() is not None

    def abandon(self) -> None:
        self._until = 0

    def wait(self, on_progress: OnProgress) -> T:
        while not self._future.done():
            self._until = self._until and time.monotonic() + _LEASE
            if not futures.wait([self._future], 0.2).done:
                on_progress(self._doing)
        return self._future.result()

    def _watch(self, work: Work[T], hg: Hypergraph | None) -> T:
        if time.monotonic() > self._until:
            raise WorkLost("This work was stopped, because the page had moved on.")
        self._doing = "Starting"
        if not hasattr(_own, "pool"):
            _own.pool = ProcessPoolExecutor(
                1, timeout=_IDLE, initializer=_begin, initargs=(os.getpid(),)
            )
        with TemporaryDirectory(prefix="hgviz-") as folder:
            (progress := Path(folder, "progress")).touch()
            try:
                cap = _Cap(_own.pool.submit(os.getpid).result()) if self._capped else None
                future = _own.pool.submit(_perform, _bare(hg), _dumps(work, hg), progress)
                while not futures.wait([future], _GLANCE if cap else 0.2).done:
                    if cap and cap.is_passed():
                        raise MemoryError
                    self._doing = progress.read_text("utf-8", "ignore") or self._doing
                    if time.monotonic() > self._until and not futures.wait([future], _GRACE).done:
                        vars(_own).pop("pool").shutdown(kill_workers=True)
                        raise WorkLost("This work was stopped, because the page had moved on.")
                made: T = _loads(future.result(), hg)
            except (BrokenProcessPool, MemoryError):
                vars(_own).pop("pool").shutdown(kill_workers=True)
                raise WorkerDied(
                    "The process that was working on this has stopped, perhaps for lack of memory. "
                    "Your scene is safe. A larger ε or a smaller hypergraph needs less."
                ) from None
        return made


def memory_cap() -> float:
    """The bytes that a capped job may take, which leaves the server some of what is free."""
    return min(_MOST_MEMORY, 0.75 * float(psutil.virtual_memory().available))


class _Cap:
    """The server watches a worker's memory from outside, which works on every platform.

    A limit inside the worker would make libraries fail in ways that look like a damaged file.
    """

    def __init__(self, pid: int) -> None:
        self._pid = pid
        self._most = self._in_use() + memory_cap()

    def is_passed(self) -> bool:
        return self._in_use() > self._most

    def _in_use(self) -> int:
        total = 0
        with suppress(psutil.Error):  # One has just ended.
            worker = psutil.Process(self._pid)
            for process in worker, *worker.children():
                total += process.memory_info().rss
        return total


def _begin(server: int) -> None:
    """A worker gives way to the server, and ends with it even if the server is killed."""
    with suppress(AttributeError, OSError):  # Windows has no such priority.
        os.nice(10)
    threading.Thread(target=end_with, args=(server,), daemon=True).start()


def end_with(pid: int) -> None:
    """End this process once that one has. On Windows, `os.getppid` would not tell."""
    with suppress(psutil.NoSuchProcess):
        process = psutil.Process(pid)
        while process.is_running() and process.status() != psutil.STATUS_ZOMBIE:
            time.sleep(1)
    os._exit(1)


def _perform(hg: Hypergraph | None, work: bytes, progress: Path) -> bytes:
    return _dumps(_loads(work, hg)(lambda doing: progress.write_text(doing, "utf-8")), hg)


def _bare(hg: Hypergraph | None) -> Hypergraph | None:
    """Without the tables that it has built for itself."""
    if hg is None:
        return None
    pins = Pins(hg.pins.starts, hg.pins.vertex, hg.pins.gamma, hg.pins.kappa)
    return assemble(hg.vertices, hg.edges, pins, hg.extras)


def _shared(hg: Hypergraph | None) -> list[object]:
    """What a pickle only refers to. Or else every result would bring a copy of it."""
    return [] if hg is None else [hg, hg.pins]


def _dumps(value: object, hg: Hypergraph | None) -> bytes:
    places = {id(part): i for i, part in enumerate(_shared(hg))}

    class Pickler(pickle.Pickler):
        def persistent_id(self, part: object) -> int | None:
            return places.get(id(part))

    (Pickler if places else pickle.Pickler)(stream := io.BytesIO(), -1).dump(value)
    return stream.getvalue()


def _loads(data: bytes, hg: Hypergraph | None) -> Any:
    class Unpickler(pickle.Unpickler):
        def persistent_load(self, place: int) -> object:
            return _shared(hg)[place]

    return Unpickler(io.BytesIO(data)).load()
