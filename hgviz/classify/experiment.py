"""The paper's experiment: label some vertices, cut, and count how many of the rest are right."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import chain
from typing import NamedTuple

import numpy as np
from joblib import Parallel, delayed, effective_n_jobs

from hgviz.classify.dataset import Dataset
from hgviz.classify.draws import accuracy, best, draw, hits
from hgviz.classify.labels import TIES, UNKNOWN, decide, settle, weighted
from hgviz.classify.rivals import BAYES, RIVALS, SPREADING
from hgviz.model.arrays import FloatArray, IntArray
from hgviz.model.errors import InputError
from hgviz.model.hypergraph import Hypergraph

PLAIN, REFINED = "source", "refine"  # the two rules for ties that the figures show
FRACTIONS = (0.02, 0.05, 0.1, 0.2, 0.3, 0.5, 0.7)
_BATCH_PER_JOB = 5  # tasks: enough to keep a worker busy, and few enough to stop a run soon

Progress = Callable[[int, int], None]  # (tasks done, tasks in all)


@dataclass(frozen=True)
class ParameterScan:
    """One of the paper's four columns: a g, and a parameter to vary.

    The grid starts at the cardinality-based cut for α, and at the all-or-nothing cut for β.
    """

    name: str
    parameter: str
    grid: tuple[float, ...]
    setting: Callable[[float], tuple[str, float]]  # g and α for a value of the parameter


_ALPHAS = tuple(step / 5 for step in range(26))  # 0, 0.2, …, 5. The first 16 reach 3.
CLIQUE, STAR, CAPPED, BETA = SCANS = (
    ParameterScan("clique", "α", _ALPHAS[:16], lambda alpha: ("clique", alpha)),
    ParameterScan("star", "α", _ALPHAS, lambda alpha: ("star", alpha)),
    ParameterScan("capped, β = 0.15", "α", _ALPHAS, lambda alpha: ("capped(beta=0.15)", alpha)),
    ParameterScan(
        "capped, α = 1",
        "β",
        tuple(np.logspace(-3.5, -1 / 3, 20).tolist()),
        lambda beta: (f"capped(beta={beta!r})", 1.0),
    ),
)


class Key(NamedTuple):
    fraction: float
    method: str  # the name of a scan or of a rival
    value: float | None = None  # None where cross-validation chooses it
    ties: str = ""


class Score(NamedTuple):
    accuracy: float
    tied: int | None = None
    chosen: float | None = None  # by cross-validation


Scores = Iterator[tuple[Key, Score]]
Task = Callable[[Dataset, IntArray, float], Scores]  # on the labels drawn at a fraction


@dataclass(frozen=True)
class Plan:
    draws: int = 10
    seed: int = 0
    jobs: int = -1  # as joblib's n_jobs

    def __post_init__(self) -> None:
        for name, least in (("draws", 2), ("seed", 0)):
            if not isinstance(value := getattr(self, name), int) or value < least:
                raise InputError(f"{name} is {value}. It must be a whole number from {least} up.")
        if self.jobs == 0:
            raise InputError("jobs is 0. Give a number of processes, or -1 for all cores.")


@dataclass(frozen=True, eq=False)
class Results:
    data: Dataset
    plan: Plan
    fractions: tuple[float, ...]
    scores: dict[Key, list[Score]]  # one for each draw

    def accuracy(self, key: Key) -> FloatArray:
        return np.array([score.accuracy for score in self.scores[key]])

    def tied(self, key: Key) -> float:
        return float(np.mean([score.tied or 0 for score in self.scores[key]]))

    def values(self, scan: ParameterScan) -> list[float]:
        """The fixed values of a scan's parameter that were run."""
        run = {key.value for key in self.scores if key.method == scan.name}
        return sorted(value for value in run if value is not None)


def headline(data: Dataset, plan: Plan, progress: Progress | None = None) -> Results:
    """A few fixed settings and every rival, at the data set's own labelled fraction."""
    settings = {CLIQUE: (0, 1, 3), STAR: (0, 1, max(5, data.alpha)), CAPPED: (1,), BETA: (0.03,)}
    tasks: list[Task] = [partial(_fixed, *setting) for setting in settings.items()]
    return _run(data, plan, [data.fraction], [*tasks, partial(_rivals, list(RIVALS))], progress)


def sweep(data: Dataset, plan: Plan, progress: Progress | None = None) -> Results:
    """The paper's first result figure: every α and β, at 30 % and 50 % labelled.

    A data set that is best seen with fewer labels or a larger α gets those as well.
    """
    tasks: list[Task] = [partial(_rivals, [BAYES, SPREADING])]
    for scan in SCANS:
        values = list(scan.grid)
        if scan.parameter == "α":
            values += (np.arange(scan.grid[-1], data.alpha) + 1).tolist()
        tasks.append(partial(_fixed, scan, values))
    return _run(data, plan, sorted({data.fraction, 0.3, 0.5}), tasks, progress)


def comparison(
    data: Dataset,
    plan: Plan,
    progress: Progress | None = None,
    fractions: Sequence[float] = FRACTIONS,
) -> Results:
    """The paper's second result figure: α or β by cross-validation, for each labelled fraction."""
    tasks: list[Task] = [partial(_validated, scan) for scan in SCANS]
    return _run(data, plan, fractions, [partial(_rivals, list(RIVALS)), *tasks], progress)


def _fixed(
    scan: ParameterScan, values: Sequence[float], data: Dataset, known: IntArray, fraction: float
) -> Scores:
    for value in values:
        g, alpha = scan.setting(value)
        hg = weighted(data.matrix, alpha)
        decided = decide(hg, g, known)
        tied = int((decided == UNKNOWN).sum())
        for ties in TIES:
            right = accuracy(settle(hg, decided, ties), known, data.truth)
            yield Key(fraction, scan.name, value, ties), Score(right, tied)


def _validated(scan: ParameterScan, data: Dataset, known: IntArray, fraction: float) -> Scores:
    """The folds see `known` only. Each rule for ties gets its own choice."""

    def both_rules(hg: Hypergraph, g: str, shown: IntArray) -> IntArray:
        decided = decide(hg, g, shown)
        return np.array([settle(hg, decided, ties) for ties in (PLAIN, REFINED)])

    found = np.zeros((len(scan.grid), 2))
    for i, (g, alpha) in enumerate(map(scan.setting, scan.grid)):
        found[i] = hits(known, partial(both_rules, weighted(data.matrix, alpha), g))
    for ties, scores in zip((PLAIN, REFINED), found.T, strict=True):
        chosen = scan.grid[best(scores)]
        for key, score in _fixed(scan, [chosen], data, known, fraction):
            if key.ties == ties:
                yield key._replace(value=None), score._replace(chosen=chosen)
    yield from _fixed(scan, scan.grid[:1], data, known, fraction)


def _rivals(names: list[str], data: Dataset, known: IntArray, fraction: float) -> Scores:
    for name in names:
        labels = RIVALS[name](data.matrix, known)
        yield Key(fraction, name), Score(accuracy(labels, known, data.truth))


def _run(
    data: Dataset,
    plan: Plan,
    fractions: Sequence[float],
    tasks: list[Task],
    progress: Progress | None,
) -> Results:
    """Labels are drawn here, so the results do not depend on where or when a task runs."""
    drawn = [(draw(data, f, plan.seed, i), f) for f in fractions for i in range(plan.draws)]
    calls = [delayed(_listed)(task, data, *labels) for task in tasks for labels in drawn]
    # The page stops a run by raising in `progress`. Between batches that leaves joblib's workers,
    # which all visitors share, unharmed.
    size, scores = _BATCH_PER_JOB * effective_n_jobs(plan.jobs), defaultdict(list)
    with Parallel(plan.jobs, max_nbytes=None) as parallel:
        for start in range(0, len(calls), size):
            for key, score in chain(*parallel(calls[start : start + size])):
                scores[key].append(score)
            if progress:
                progress(min(start + size, len(calls)), len(calls))
    return Results(data, plan, tuple(fractions), dict(scores))


def _listed(task: Task, data: Dataset, known: IntArray, fraction: float) -> list[tuple[Key, Score]]:
    return list(task(data, known, fraction))
