"""Which labels are shown, and choosing a setting from those labels alone."""

from collections.abc import Callable

import numpy as np

from hgviz.classify.dataset import Dataset
from hgviz.classify.labels import UNKNOWN
from hgviz.model.arrays import FloatArray, IntArray
from hgviz.model.errors import InputError, quote

FOLDS = 5
_ROUNDING = 1e-9  # 0.29 * 100 is just under 29 in floating point.


def draw(data: Dataset, fraction: float, seed: int, number: int = 0) -> IntArray:
    """The same fraction of each class's labels, and at least one. The others become UNKNOWN."""
    if not 0 < fraction < 1:
        raise InputError(f"The labelled fraction is {fraction:g}. It must lie between 0 and 1.")
    random, known = np.random.default_rng([seed, number]), np.full(len(data.truth), UNKNOWN)
    for side, name in enumerate(data.classes):
        members = random.permutation(np.flatnonzero(data.truth == side))
        if len(members) < 2:
            raise InputError(
                f"{data.title}: {quote(name)} has only one labelled member. Measuring accuracy "
                "takes two of each class: one to learn from and one to test on."
            )
        count = np.clip(int(fraction * len(members) + _ROUNDING), 1, len(members) - 1)
        known[members[:count]] = side
    return known


def accuracy(labels: IntArray, known: IntArray, truth: IntArray) -> float:
    """The share of the hidden labels that were found."""
    return float((labels == truth)[(known == UNKNOWN) & (truth != UNKNOWN)].mean())


def folds(known: IntArray, count: int = FOLDS) -> list[IntArray]:
    """Stratified folds, each as `known` with some of its labels hidden.

    A class's only label is never hidden, so with one label in each class there is no fold.
    """
    random, fold = np.random.default_rng(0), np.full(len(known), -1)
    for side in range(known.max() + 1):
        members = random.permutation(np.flatnonzero(known == side))
        if len(members) > 1:
            fold[members] = np.arange(len(members)) % count
    return [np.where(fold == i, UNKNOWN, known) for i in range(fold.max() + 1)]


def hits(known: IntArray, label: Callable[[IntArray], IntArray]) -> IntArray:
    """How many held-out labels `label` finds over all folds; a count for each row it returns."""
    found = [((label(fold) == known) & (fold != known)).sum(axis=-1) for fold in folds(known)]
    return np.asarray(sum(found))


def best(scores: IntArray | FloatArray) -> int:
    """The place of the highest score. Of several, the middle one is the farthest from trouble."""
    top = np.flatnonzero(scores == scores.max())
    return int(top[len(top) // 2])
