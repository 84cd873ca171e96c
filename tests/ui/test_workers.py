import gzip
import os
import subprocess
import sys
from dataclasses import replace
from functools import partial
from types import SimpleNamespace

import pytest
from streamlit.testing.v1 import AppTest

import hgviz
from hgviz.formats.files import dump, load
from hgviz.model.concavity import ShapeError
from hgviz.scene.samples import samples
from hgviz.ui.parts import workers, working
from hgviz.ui.parts.workers import Job, WorkLost
from hgviz.views.memo import Memo
from hgviz.views.solved import solve
from tests.ui import chores
from tests.ui.test_pages import said, started

CLUBS = samples()["clubs"]


class Apart(Memo):
    def run(self, name, work, hg, pins):
        return Job(work, hg).wait(print)


def test_a_scene_solved_by_the_workers_is_the_same_and_shares_its_hypergraph():
    for scene in (CLUBS, replace(CLUBS, eps=0.0), replace(CLUBS, balanced=3)):
        here, there = solve(scene), solve(scene, Apart())
        assert there.drawing == here.drawing
        assert there.reduction.hypergraph is scene.hypergraph
    problem = solve(replace(CLUBS, g="sqrt(x)"), Apart()).problem
    assert (type(problem), problem.remedy) == (ShapeError, "sqrt(min(x, y))")


def test_a_worker_that_dies_harms_no_other_job_and_not_the_next(monkeypatch):
    monkeypatch.setattr(workers, "_LEASE", 600)
    other = Job(partial(chores.sleep, 1), None)
    with pytest.raises(WorkLost, match="has stopped"):
        Job(chores.die, None).wait(print)
    assert other.wait(print) != os.getpid()
    jobs = [Job(partial(chores.sleep, 0), None) for _ in range(2)]
    assert all(job.wait(print) for job in jobs)


def test_an_abandoned_job_reports_its_progress_and_then_its_process_ends():
    job, heard = Job(partial(chores.sleep, 600), None), []

    def on_progress(doing):
        if doing.isdecimal():
            heard.append(int(doing))
            job.abandon()

    with pytest.raises(WorkLost, match="moved on"):
        job.wait(on_progress)
    with pytest.raises(ProcessLookupError):
        os.kill(heard[0], 0)


def test_the_page_says_that_a_worker_died_and_the_next_try_works(monkeypatch):
    scene, jobs = replace(CLUBS, hypergraph=hgviz.Hypergraph([["Ana", 1, "Jo"]]), positions={}), []

    def job(work, hg):
        jobs.append(work)
        return workers.Job(chores.die if len(jobs) == 1 else work, hg)

    monkeypatch.setattr(working, "Job", job)
    assert "Cut 5.26" in said(started().run())
    assert not jobs
    monkeypatch.setattr(working, "LARGE", 1)
    app = started(replace(scene, selected=None)).run()
    assert "has stopped" in app.error[0].value
    app.button("again-").click().run()
    assert not app.error
    assert "Cut 1.91" in said(app)


def test_a_worker_ends_when_its_server_is_killed():
    server = (
        "import functools, os; from hgviz.ui.parts.workers import Job; from tests.ui import chores;"
        "job = Job(functools.partial(chores.sleep, 600), None);"
        "job.wait(lambda doing: doing.isdecimal() and os._exit(7))"
    )
    # The output ends only once the worker has let go of it too.
    ended = subprocess.run([sys.executable, "-c", server], capture_output=True, timeout=60)
    assert ended.returncode == 7


def test_the_watchdog_needs_no_change_of_parent():
    """On Windows a process keeps its parent's id, so here it watches one that is not its parent."""
    with subprocess.Popen([sys.executable, "-c", "input()"], stdin=subprocess.PIPE) as server:
        watch = (
            f"from {workers.__name__} import end_with; print(flush=True); end_with({server.pid})"
        )
        with subprocess.Popen([sys.executable, "-c", watch], stdout=subprocess.PIPE) as worker:
            worker.stdout.readline()
            with pytest.raises(subprocess.TimeoutExpired):
                worker.wait(0.3)
            server.kill()
            assert worker.wait(60) == 1


def uploading(files, function):
    """A page that runs a reading function on an upload. Only its source is kept."""
    import streamlit as st

    from hgviz import InputError
    from hgviz.formats.options import Reading
    from hgviz.ui.explore.upload import Upload
    from hgviz.ui.parts.working import progress_here

    progress_here()
    try:
        st.text(Upload(next(iter(files)), files).run(function, Reading()))
    except InputError as error:
        st.error(str(error))


def read_by(function, files):
    return AppTest.from_function(uploading, args=(files, function), default_timeout=120).run()


@pytest.mark.parametrize(
    ("files", "in_a_worker"),
    [
        ({"a.txt": b"a b c"}, False),
        ({"a.txt": gzip.compress(b"a b c")}, True),
        ({"a.csv": b"PK\x03\x04"}, True),
        ({"a.hgviz": dump(CLUBS.hypergraph, "packed")[0]}, True),
        ({"a-nverts.txt": b"1", "a-simplices.txt.gz": gzip.compress(b"1")}, True),
    ],
)
def test_a_packed_or_binary_upload_goes_to_a_capped_worker(files, in_a_worker, monkeypatch):
    def job(work, hg, capped=False):
        return SimpleNamespace(wait=lambda on_progress: f"capped: {capped}", abandon=lambda: None)

    monkeypatch.setattr(working, "Job", job)
    where = read_by(lambda data, name, how: "in the server", files).text[0].value
    assert where == ("capped: True" if in_a_worker else "in the server")


@pytest.mark.slow
def test_an_upload_that_takes_too_much_memory_ends_in_a_message(monkeypatch):
    monkeypatch.setattr(workers, "_MOST_MEMORY", 5e7)
    swelling = gzip.compress(b"a b c\n" * 10**6) * 30
    assert "more memory" in read_by(load, {"a.gz": swelling}).error[0].value
    assert "3 pins" in read_by(load, {"a.gz": gzip.compress(b"a b c")}).text[0].value
