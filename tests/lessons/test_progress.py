import pytest

from hgviz.lessons.progress import Progress, Trial

STORED = """{"version": 1, "trials": {
  "weights/4": {"attempt": [0], "checked": [0], "solved": true},
  "sums/5": {"attempt": "7", "checked": null, "solved": false}}}"""


def test_what_a_browser_kept_comes_back_whole():
    (first := Progress()).restore(STORED)
    first.trial("flow", 5)
    (second := Progress()).restore(first.to_text())
    assert second.trials == {"weights/4": Trial([0], [0], True), "sums/5": Trial("7")}


def test_newer_work_comes_first_and_a_tick_stays():
    progress = Progress({"weights/4": Trial([1, 2])})
    progress.restore(STORED)
    assert progress.trial("weights", 4) == Trial([1, 2], None, True)


@pytest.mark.parametrize(
    "text", ["", "[]", "null", '{"version": 1, "trials": 3}', STORED.replace('n": 1', 'n": 2')]
)
def test_damaged_or_newer_storage_is_skipped(text):
    (progress := Progress()).restore(text)
    assert not progress.trials
