"""A visitor's cache, which hands large work to the workers and shows how it is going."""

import time
from collections.abc import Callable, Hashable
from functools import partial
from typing import Any

import streamlit as st

from hgviz.model.hypergraph import Hypergraph
from hgviz.panes.browser import flag
from hgviz.ui.parts import say
from hgviz.ui.parts.workers import Job
from hgviz.views.memo import Memo, T, Work

LARGE = 20_000  # pins from which work takes longer than handing it over

shared = Memo(size=12)  # for all visitors, since a class looks at the same few scenes


class VisitorMemo(Memo):
    """It has one job at a time. A rerun that needs the same result goes on waiting for it."""

    def __init__(self) -> None:
        super().__init__()
        self._job: tuple[Hashable, Job[Any]] | None = None

    def run(self, name: Hashable, work: Work[T], hg: Hypergraph | None, pins: float) -> T:
        if pins < LARGE:
            return self._shown(work)
        return self._shown(self._apart(name, partial(Job, work, hg)).wait)

    def capped(self, kind: str, key: Hashable, work: Work[T], size: int) -> T:
        """For work of which nobody knows the size. It goes to a worker whose memory is capped."""
        start = partial(Job, work, None, capped=True)
        return self(kind, key, lambda: self._shown(self._apart((kind, key), start).wait), size)

    def _shown(self, work: Work[T]) -> T:
        # Reading the state lets Streamlit stop a run that a newer one has replaced.
        slot, start = st.session_state["working"], time.monotonic()
        said = False

        def on_progress(doing: str) -> None:
            nonlocal said
            if (seconds := time.monotonic() - start) > 0.15:
                shown = slot.container(gap=None)
                shown.caption(f":material/hourglass_top: {say.as_typed(doing)}… {seconds:.0f} s")
                shown.html(flag("working"))
                said = True

        try:
            return work(on_progress)
        finally:
            if said:
                slot.empty()

    def _apart(self, name: Hashable, start: Callable[[], Job[T]]) -> Job[T]:
        with self._lock:
            if not self._job or self._job[0] != name or self._job[1].failed:
                self.abandon()
                self._job = name, start()
            return self._job[1]

    def abandon(self) -> None:
        if self._job:
            self._job[1].abandon()
        self._job = None


@st.cache_resource(scope="session", on_release=VisitorMemo.abandon, show_spinner=False)
def memo() -> VisitorMemo:
    """It goes as soon as the visitor does. Their session may be kept for much longer."""
    return VisitorMemo()


def progress_here(key: str = "working") -> None:
    """By default that is in the page's header, where it moves nothing else."""
    st.session_state["working"] = st.container(key=key).empty()
