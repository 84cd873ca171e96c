"""What the paper's cuts are compared with, on the same matrix and the same labels."""

import warnings
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from sklearn.exceptions import ConvergenceWarning
from sklearn.naive_bayes import MultinomialNB
from sklearn.neighbors import kneighbors_graph
from sklearn.preprocessing import normalize
from sklearn.semi_supervised import LabelSpreading

from hgviz.classify.draws import best, hits
from hgviz.classify.labels import UNKNOWN, decide, partition, settle
from hgviz.model.arrays import FloatArray, IntArray
from hgviz.model.hypergraph import Hypergraph

BAYES, TUNED, SPREADING, GUIDED = "naive Bayes", "tuned naive Bayes", "LabelSpreading", "guided cut"
BALANCED = "balanced cut"
SMOOTHINGS = (0.01, 0.03, 0.1, 0.3, 1.0)
BIAS_STRENGTHS = (0.25, 0.5, 1.0, 2.0, 4.0)
_BETA = 0.15  # the paper's
_ALL_PAIRS = 4_000  # the most vertices for which a similarity of every pair is worth its memory
_NEIGHBOURS = 50  # Past that, each vertex keeps only this many of its similarities.


def log_odds(matrix: Any, known: IntArray, smoothing: float) -> FloatArray:
    """Naive Bayes's evidence for class 1 over class 0, for each vertex."""
    shown = known != UNKNOWN
    model = MultinomialNB(alpha=smoothing).fit(matrix[shown], known[shown])
    return np.asarray(np.diff(model.predict_joint_log_proba(matrix))[:, 0], dtype=np.float64)


def naive_bayes(matrix: Any, known: IntArray, smoothing: float = 1.0) -> IntArray:
    return np.where(known == UNKNOWN, log_odds(matrix, known, smoothing) > 0, known)


def tuned_bayes(matrix: Any, known: IntArray) -> IntArray:
    return naive_bayes(matrix, known, _smoothing(matrix, known))


def _smoothing(matrix: Any, known: IntArray) -> float:
    scores = [hits(known, partial(naive_bayes, matrix, smoothing=s)) for s in SMOOTHINGS]
    return SMOOTHINGS[best(np.array(scores))]


def label_spreading(matrix: Any, known: IntArray) -> IntArray:
    """On cosine similarity, which does better on words than the default kernel and has no width."""
    with warnings.catch_warnings(action="ignore", category=ConvergenceWarning):
        model = LabelSpreading(kernel=_similarity).fit(normalize(matrix), known)
    return np.where(known == UNKNOWN, model.transduction_, known)


def _similarity(rows: Any, _: Any) -> Any:
    if rows.shape[0] <= _ALL_PAIRS:
        return rows @ rows.T
    nearest = kneighbors_graph(rows, _NEIGHBOURS, mode="distance", metric="cosine")
    nearest.data = np.maximum(1 - nearest.data, 0)
    return nearest.maximum(nearest.T)


def guided_cut(matrix: Any, known: IntArray) -> IntArray:
    """A capped cut in which naive Bayes pulls each vertex towards a side, as hard as it is sure.

    With few labels the cheapest plain cut goes round one class's labels and gives everything else
    to the other. The pull prices that out. Its strength and the smoothing are cross-validated.
    """
    hg, smoothing = Hypergraph.from_incidence(matrix), _smoothing(matrix, known)

    def for_each_strength(shown: IntArray) -> IntArray:
        odds = log_odds(matrix, shown, smoothing)
        return np.array([pulled_cut(hg, shown, strength * odds) for strength in BIAS_STRENGTHS])

    scores = np.broadcast_to(hits(known, for_each_strength), len(BIAS_STRENGTHS))
    return pulled_cut(hg, known, BIAS_STRENGTHS[best(scores)] * log_odds(matrix, known, smoothing))


def pulled_cut(hg: Hypergraph, known: IntArray, pull: FloatArray) -> IntArray:
    """The capped cut in which a vertex also pays |pull| for going against its pull's sign."""
    bias = dict(enumerate(np.where(known == UNKNOWN, -pull, 0).tolist()))
    return settle(hg, decide(hg, f"capped(beta={_BETA})", known, bias=bias), "source")


def balanced_cut(matrix: Any, known: IntArray) -> IntArray:
    """Under entropy. Dividing by the sides' volumes prices out the collapse to one class."""
    return np.maximum(partition(Hypergraph.from_incidence(matrix), "entropy", known, True), 0)


RIVALS: dict[str, Callable[[Any, IntArray], IntArray]] = {
    GUIDED: guided_cut,
    BALANCED: balanced_cut,
    BAYES: naive_bayes,
    TUNED: tuned_bayes,
    SPREADING: label_spreading,
}
