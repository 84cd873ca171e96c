"""The minimum cut as a semi-supervised scikit-learn estimator."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from sklearn.base import BaseEstimator, ClassifierMixin
from sklearn.metrics import accuracy_score
from sklearn.utils.multiclass import check_classification_targets
from sklearn.utils.validation import (
    check_consistent_length,
    check_is_fitted,
    column_or_1d,
    validate_data,
)

from hgviz.classify.draws import FOLDS, folds
from hgviz.classify.labels import UNKNOWN, check_ties, decide, partition, settle, weighted
from hgviz.model.arrays import BoolArray, IntArray
from hgviz.model.errors import InputError, quote
from hgviz.model.splitting import G
from hgviz.partitions.floor import checked_balance

_MATRIX = {"accept_sparse": "csr", "dtype": np.float64, "copy": True}


class CutClassifier(ClassifierMixin, BaseEstimator):  # type: ignore[misc]
    """Semi-supervised classification by a hypergraph cut.

    The rows of X are vertices and its columns are hyperedges. The labelled rows are their
    classes' terminals, and every other row takes its side's class. Of two classes, `classes_[0]`
    is the source side.

    Parameters
    ----------
    g : str, callable or mapping, default="clique"
        The splitting function: a name such as "star" or "entropy", a formula in x, y and T, or a
        function ``g(x, T)``. `hgviz.min_cut` lists the names. A mapping's keys are column numbers.
    alpha : float, default=1.0
        A member's weight γ is its entry in X to this power. At 0 only membership counts.
    eps : float, default=0.0
        0 for the exact cut; otherwise one that costs at most 1+ε times as much.
    ties : {"refine", "source", "sink"}, default="refine"
        Where the rows go on which minimum cuts disagree. "source" and "sink" send them all to one
        class. "refine" keeps the decided rows and settles the others with a `clique` cut; any that
        are tied even then go to the source.
    objective : {"minimum", "balanced"}, default="minimum"
        "minimum" is `min_cut`, or `multiway_cut` for more than two classes. "balanced" is
        `balanced_cut`, which needs far fewer labels. Those two need a symmetric g and ignore `eps`.
        Their unplaced rows count as tied, and go to the first class, or for "sink" to the last.
    balance : float, default=0.0
        For the objective "balanced": each class must get at least this much of an equal share of
        the volume, as in `hgviz.balanced_cut`.

    Attributes
    ----------
    classes_ : ndarray of shape (n_classes,)
        The classes that were among the labels, in sorted order.
    transduction_ : ndarray of shape (n_samples,)
        The class of each row given to `fit`.
    tied_ : boolean ndarray of shape (n_samples,)
        The rows that were tied under g, before `ties` settled them.

    Notes
    -----
    This is the method in Section 4 of the paper.

    Examples
    --------
    >>> import hgviz
    >>> X = [[4, 0], [3, 1], [1, 3], [0, 4]]
    >>> model = hgviz.CutClassifier().fit(X, [0, -1, -1, 1])
    >>> model.transduction_.tolist(), model.predict([[5, 1]]).tolist()
    ([0, 0, 1, 1], [0])
    """

    objective, balance = "minimum", 0.0  # for models that were pickled without them

    def __init__(
        self,
        g: G = "clique",
        alpha: float = 1.0,
        eps: float = 0.0,
        ties: str = "refine",
        objective: str = "minimum",
        balance: float = 0.0,
    ) -> None:
        self.g = g
        self.alpha = alpha
        self.eps = eps
        self.ties = ties
        self.objective = objective
        self.balance = balance

    def fit(self, X: Any, y: Any) -> Self:
        """Give every row a class, from the few that have one.

        Parameters
        ----------
        X : array_like or sparse matrix of shape (n_samples, n_features)
            A row for each vertex and a column for each hyperedge. No entry may be negative.
        y : array_like of shape (n_samples,)
            Each row's class, or -1 where it is unlabelled.

        Returns
        -------
        CutClassifier
            This estimator, with the class of every row in `transduction_`.

        Examples
        --------
        >>> import hgviz
        >>> model = hgviz.CutClassifier().fit([[4, 0], [3, 1], [0, 4]], [0, -1, 1])
        >>> model.transduction_.tolist()
        [0, 0, 1]
        """
        matrix, known, classes = encoded(self, X, y)
        labels, self.tied_ = self._cut(matrix, known)
        self._matrix, self._known = matrix, known
        self.classes_, self.transduction_ = classes, classes[labels]
        return self

    def predict(self, X: Any) -> NDArray[Any]:
        """Classify new rows, by adding them as unlabelled vertices and cutting again.

        The rows are cut together, so one's class can depend on which others come with it. For the
        rows that were given to `fit`, read `transduction_`.

        Parameters
        ----------
        X : array_like or sparse matrix of shape (n_samples, n_features)
            The new rows.

        Returns
        -------
        ndarray of shape (n_samples,)
            Their classes.

        Examples
        --------
        >>> import hgviz
        >>> model = hgviz.CutClassifier().fit([[4, 0], [3, 1], [0, 4]], [0, -1, 1])
        >>> model.predict([[0, 5]]).tolist()
        [1]
        """
        check_is_fitted(self, "transduction_")
        with _as_input_error():
            X = validate_data(self, X, reset=False, **_MATRIX)
        _check_signs(X)
        known = np.append(self._known, np.full(X.shape[0], UNKNOWN))
        labels, _ = self._cut(sparse.vstack([self._matrix, sparse.csr_array(X)]), known)
        return np.asarray(self.classes_[labels[len(self._known) :]])

    def score(self, X: Any, y: Any, sample_weight: Any = None) -> float:
        """Measure the accuracy of `predict` on the rows that have a label.

        Parameters
        ----------
        X : array_like or sparse matrix of shape (n_samples, n_features)
            The rows to classify.
        y : array_like of shape (n_samples,)
            Their true classes. A row with -1 takes part in the cut, and is not counted.
        sample_weight : array_like of shape (n_samples,), optional
            How much each row counts.

        Returns
        -------
        float
            The share of labelled rows that get their true class.

        Examples
        --------
        >>> import hgviz
        >>> model = hgviz.CutClassifier().fit([[4, 0], [3, 1], [0, 4]], [0, -1, 1])
        >>> model.score([[0, 5], [5, 0]], [1, 0])
        1.0
        """
        predicted = self.predict(X)
        with _as_input_error():
            check_consistent_length(predicted, y, sample_weight)
            y = column_or_1d(y)
            labelled = _labelled(y)
            if not labelled.any():
                raise InputError(
                    "Every row of y is unlabelled (-1), so there is nothing to score. In a grid "
                    "search, use cv=CutClassifier.folds(y)."
                )
            weights = None if sample_weight is None else np.asarray(sample_weight)[labelled]
            return float(accuracy_score(y[labelled], predicted[labelled], sample_weight=weights))

    @staticmethod
    def folds(y: Any, count: int = FOLDS) -> list[tuple[IntArray, IntArray]]:
        """Make the folds for a grid search in which most rows are unlabelled.

        Only labelled rows are tested, and each class keeps a label to train on.

        Parameters
        ----------
        y : array_like of shape (n_samples,)
            Each row's class, or -1 where it is unlabelled.
        count : int, default=5
            The number of folds. With few labels there are fewer.

        Returns
        -------
        list of (ndarray, ndarray)
            Each fold's training rows and test rows. Pass it to scikit-learn as ``cv``.

        Examples
        --------
        >>> import hgviz
        >>> [len(test) for train, test in hgviz.CutClassifier.folds([0, 0, -1, 1, 1], count=2)]
        [2, 2]
        """
        if type(count) is not int or count < 2:
            raise InputError(f"count is {quote(count)}. It must be a whole number from 2 up.")
        _, known, _ = encoded(CutClassifier(), np.ones((len(y), 1)), y)
        if not (shown := folds(known, count)):
            raise InputError("Each class has one label, so none can be held out. Label more rows.")
        return [(np.flatnonzero(x == known), np.flatnonzero(x != known)) for x in shown]

    def _cut(self, matrix: Any, known: IntArray) -> tuple[IntArray, BoolArray]:
        hg = weighted(matrix, self.alpha)
        if self.objective not in ("minimum", "balanced"):
            raise InputError(f'objective is {quote(self.objective)}. Use "minimum" or "balanced".')
        if checked_balance(self.balance) and self.objective != "balanced":
            raise InputError('balance is for a balanced cut. Give objective="balanced" with it.')
        if self.objective == "balanced" or known.max() > 1:
            check_ties(self.ties)
            labels = partition(hg, self.g, known, self.objective == "balanced", self.balance)
            unplaced = labels == UNKNOWN
            fallback = known.max() if self.ties == "sink" else 0
            return np.where(unplaced, fallback, labels), unplaced
        decided = decide(hg, self.g, known, self.eps)
        return settle(hg, decided, self.ties), decided == UNKNOWN

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        tags.input_tags.sparse = tags.input_tags.positive_only = True
        # The checks' own data is two dense columns: two hyperedges that hold every vertex.
        tags.classifier_tags.poor_score = True
        return tags


def encoded(model: CutClassifier, X: Any, y: Any) -> tuple[Any, IntArray, NDArray[Any]]:
    """X as a sparse matrix, y as a labelling, and the classes."""
    with _as_input_error():
        X, y = validate_data(model, X, y, **_MATRIX)
        labelled = _labelled(y)
        check_classification_targets(y[labelled])
    classes, codes = np.unique(y[labelled], return_inverse=True)
    if len(classes) < 2:
        found = f"1 class ({quote(classes.tolist()[0])})" if len(classes) else "0 classes"
        raise InputError(
            f"y has {found}, and a cut needs two. Label at least one row of each; "
            "-1 stands for unlabelled."
        )
    _check_signs(X)
    known = np.full(len(y), UNKNOWN)
    known[labelled] = codes
    return sparse.csr_array(X), known, classes


def _check_signs(X: Any) -> None:
    rows, columns = (X < 0).nonzero()
    if len(rows):
        raise InputError(
            f"Negative values in data: X has {X[rows[0], columns[0]]:g} in row {rows[0]}, column "
            f"{columns[0]}. Its entries are weights, and must be 0 or positive."
        )


def _labelled(y: NDArray[Any]) -> BoolArray:
    """In a list that also holds strings, NumPy turns −1 into "-1"."""
    return np.array([label not in (UNKNOWN, "-1") for label in y.tolist()], dtype=bool)


@contextmanager
def _as_input_error() -> Iterator[None]:
    try:
        yield
    except ValueError as error:
        raise InputError(str(error)) from None
