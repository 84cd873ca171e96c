import itertools

import numpy as np
import pytest
from scipy import sparse
from sklearn.feature_extraction.text import TfidfVectorizer
from sklearn.model_selection import GridSearchCV
from sklearn.pipeline import make_pipeline
from sklearn.utils.estimator_checks import parametrize_with_checks

from hgviz import CutClassifier, InputError
from hgviz.classify.draws import accuracy, draw
from hgviz.classify.newsgroups import newsgroups, read_corpus

EXCEPTIONS = {"check_classifiers_classes": "it uses -1 as a class, which here means unlabelled"}
BY_HAND = {
    "clique": lambda x, y: x * y,
    "star": np.minimum,
    "all_or_nothing": lambda x, y: np.minimum(x, y) > 0,
    "power(p=0.5)": lambda x, y: np.sqrt(np.minimum(x, y)),
}


@parametrize_with_checks([CutClassifier()], expected_failed_checks=lambda _: EXCEPTIONS)
def test_estimator_checks(estimator, check):
    check(estimator)


def optima(gamma, y, g):
    """Every cheapest labelling that agrees with y, by enumeration."""
    sides = np.array(list(itertools.product(*([0, 1] if k < 0 else [k] for k in y))))
    costs = BY_HAND[g]((1 - sides) @ gamma, sides @ gamma).sum(axis=1)
    return sides[costs <= costs.min() + 1e-9]


@pytest.mark.parametrize("g", BY_HAND)
@pytest.mark.parametrize("alpha", [0, 1, 2])
def test_labels_and_ties_are_those_of_enumeration(g, alpha):
    y = [0, 1, *[-1] * 6]
    for seed in range(6):
        random = np.random.default_rng(seed)
        X = random.integers(1, 4, (8, 5)) * (random.random((8, 5)) < 0.4)
        gamma = np.where(X > 0, X**alpha, 0)
        cheapest = optima(gamma, y, g)
        low, high = cheapest.min(axis=0), cheapest.max(axis=0)
        refined = optima(gamma, np.where(low == high, low, -1), "clique").min(axis=0)
        for ties, labels in {"source": low, "sink": high, "refine": refined}.items():
            model = CutClassifier(g, alpha, ties=ties).fit(X, y)
            assert model.transduction_.tolist() == labels.tolist()
            assert model.tied_.tolist() == (low != high).tolist()


def test_predict_is_the_cut_with_the_rows_added(small):
    X, y = small.matrix, np.where(np.arange(60) % 3 == 0, small.truth, -1)
    old, new = np.flatnonzero(np.arange(60) % 3 < 2), np.arange(2, 60, 3)
    model = CutClassifier("star").fit(X[old], y[old])
    before = model.transduction_.copy()
    assert (model.predict(X[new]) == CutClassifier("star").fit(X, y).transduction_[new]).all()
    assert (model.transduction_ == before).all()


def test_stored_zeros_are_no_members_and_repeated_entries_add_up_first():
    # Row 2 has 1 + 1 in column 0, 1.9 in column 1, and row 3 only a stored zero.
    entries = ([1, 1, 1, 1, 1.9, 0], [0, 1, 0, 0, 1, 1], [0, 1, 2, 5, 6])
    X = sparse.csr_array(entries, shape=(4, 2))
    assert CutClassifier(alpha=2).fit(X, [0, 1, -1, -1]).transduction_[2] == 0
    assert CutClassifier(alpha=0).fit(X, [0, 1, -1, -1]).tied_[3]
    assert X.data.tolist() == entries[0]


def test_a_weight_that_underflows_stays_a_member():
    X = [[1, 0], [0, 1], [0, 1e-200]]
    model = CutClassifier("all_or_nothing", alpha=5).fit(X, [0, 1, -1])
    assert model.transduction_.tolist() == [0, 1, 1]


@pytest.mark.parametrize("kind", [list, lambda y: np.array(y, dtype=object)])
def test_named_classes_after_tfidf(kind):
    texts = ["orbit moon", "bike helmet", "moon launch", "helmet tyre"]
    pipeline = make_pipeline(TfidfVectorizer(), CutClassifier())
    pipeline.fit(texts, kind(["space", "riding", -1, -1]))
    assert pipeline[-1].transduction_.tolist() == ["space", "riding", "space", "riding"]
    assert pipeline.predict(["launch", "tyre"]).tolist() == ["space", "riding"]


def test_grid_search_scores_only_labelled_rows():
    X, truth = np.kron(np.eye(2), np.ones((12, 1))), np.repeat([0, 1], 12)
    y = np.where(np.arange(24) % 2, truth, -1)
    search = GridSearchCV(CutClassifier(), {"alpha": [0, 1]}, cv=3).fit(X, y)
    assert search.best_score_ == 1


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("scoring", [None, "accuracy"])
@pytest.mark.parametrize("labels", [{0: 0, 1: 0, 20: 1, 21: 1}, {0: 7, 20: 3, 25: 3, 39: 3}])
def test_a_grid_search_works_with_four_labels_in_forty_rows(labels, scoring):
    X, y = np.kron(np.eye(2), np.ones((20, 1))), [labels.get(i, -1) for i in range(40)]
    cv = CutClassifier.folds(y)
    assert all(sorted([*train, *test]) == list(range(40)) for train, test in cv)
    search = GridSearchCV(CutClassifier(), {"alpha": [0, 1]}, cv=cv, scoring=scoring).fit(X, y)
    assert search.best_score_ == 1
    with pytest.raises(InputError, match="Each class has one label"):
        CutClassifier.folds([0, 1, -1])


@pytest.mark.parametrize(
    ("options", "X", "y", "message"),
    [
        ({}, [[1], [-2]], [0, 1], "-2 in row 1, column 0"),
        ({}, [[1], [np.nan]], [0, 1], "NaN"),
        ({}, [[1], [1]], [-1, 1], "1 class .* -1 stands for unlabelled"),
        ({}, [[1], [1]], [-1, -1], "0 classes"),
        ({"alpha": -1}, [[1], [1]], [0, 1], "alpha is -1"),
        ({"alpha": 400}, [[1], [10]], [0, 1], "row 1, column 0 .* past 1e308"),
        ({"ties": "coin"}, [[1], [1]], [0, 1], "refine, source, sink"),
        ({"g": "x*x"}, [[1], [1]], [0, 1], "0 at both ends"),
        ({"eps": -1}, [[1], [1]], [0, 1], "eps is -1"),
    ],
)
def test_refusals_name_the_cause(options, X, y, message):
    with pytest.raises(InputError, match=message):
        CutClassifier(**options).fit(X, y)


@pytest.mark.parametrize("objective", ["minimum", "balanced"])
def test_three_classes_and_a_row_that_nothing_ties_to_a_label(objective):
    X = np.vstack([np.kron(np.eye(3), np.ones((3, 1))) * 5 + 0.1, np.zeros(3)])
    y = [7, -1, -1, 8, -1, -1, 9, -1, -1, -1]
    model = CutClassifier("star", objective=objective).fit(X, y)
    assert model.transduction_.tolist() == [7, 7, 7, 8, 8, 8, 9, 9, 9, 7]
    assert np.flatnonzero(model.tied_).tolist() == [9]
    assert model.predict([[0, 4, 0]]).tolist() == [8]


def test_the_balanced_objective_needs_only_two_per_cent_of_the_labels(shared):
    data = newsgroups(read_corpus(shared / "data/newsgroups/corpus.tar.gz"))
    for number in range(3):
        known = draw(data, 0.02, 0, number)
        model = CutClassifier("entropy", objective="balanced").fit(data.matrix, known)
        assert accuracy(model.transduction_, known, data.truth) >= 0.85
