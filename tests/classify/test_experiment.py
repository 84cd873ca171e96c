import itertools
from dataclasses import replace

import numpy as np
import plotly.graph_objects as go
import pytest
from sklearn.naive_bayes import MultinomialNB

import hgviz
from hgviz.classify import experiment, findings, newsgroups
from hgviz.classify.dataset import digits
from hgviz.classify.draws import draw, folds
from hgviz.classify.experiment import BETA, CAPPED, CLIQUE, SCANS, STAR, Key, Plan, Results, Score
from hgviz.classify.rivals import BAYES, GUIDED, SPREADING, pulled_cut
from hgviz.classify.trial import CUT, Trial
from hgviz.figures.classify.accuracy import comparison_figure, gain_figure, sweep_figure
from hgviz.figures.classify.entry import accuracy_by_parameter, classification, web_page
from hgviz.views.palette import DARK, LIGHT

PLAN = Plan(draws=2, jobs=1)


@pytest.fixture(scope="module")
def swept(small):
    return experiment.sweep(small, PLAN)


@pytest.fixture(scope="module")
def compared(small):
    return experiment.comparison(small, PLAN, fractions=[0.1])


def test_draws_are_stratified_and_seeded(small):
    known = draw(small, 0.25, seed=3)
    assert np.bincount(known + 1).tolist() == [45, 9, 6]
    assert (known[known >= 0] == small.truth[known >= 0]).all()
    assert (known == draw(small, 0.25, 3)).all()
    assert (known != draw(small, 0.25, 3, number=1)).any()
    assert np.bincount(draw(small, 0.001, 0) + 1).tolist() == [58, 1, 1]


def test_folds_hide_each_label_once_but_never_a_whole_class():
    known = np.array([0] * 7 + [1] + [-1] * 3)
    assert sum(fold != known for fold in folds(known)).tolist() == [1] * 7 + [0] * 4
    assert folds(np.array([0, 1, -1])) == []


def test_scores_are_those_of_the_estimators_on_the_same_draws(small, swept):
    known = draw(small, 0.3, 0, number=1)
    hidden = known < 0
    for ties in ("source", "sink", "refine"):
        model = hgviz.CutClassifier("capped(beta=0.15)", 2, ties=ties).fit(small.matrix, known)
        right = (model.transduction_ == small.truth)[hidden].mean()
        assert swept.scores[Key(0.3, CAPPED.name, 2, ties)][1] == Score(right, model.tied_.sum())
    bayes = MultinomialNB().fit(small.matrix[~hidden], known[~hidden])
    right = bayes.score(small.matrix[hidden], small.truth[hidden])
    assert swept.accuracy(Key(0.3, BAYES))[1] == right


def test_no_choice_of_a_setting_sees_the_hidden_labels(small, compared, monkeypatch):
    """With every hidden label flipped, the same predictions are right where they were wrong."""
    known = draw(small, 0.1, 0)
    flipped = replace(small, truth=np.where(known < 0, 1 - small.truth, known))
    monkeypatch.setattr(experiment, "draw", lambda *_: known)
    for key, (score, _) in experiment.comparison(flipped, PLAN, fractions=[0.1]).scores.items():
        assert score.chosen == compared.scores[key][0].chosen
        assert score.accuracy == pytest.approx(1 - compared.scores[key][0].accuracy)


def test_processes_change_no_result(small):
    steps = []
    spread = experiment.headline(small, replace(PLAN, jobs=2), lambda *step: steps.append(step))
    assert spread.scores == experiment.headline(small, PLAN).scores
    assert steps[-1] == (10, 10)


def test_the_pulled_cut_is_the_cheapest_labelling():
    known = np.array([0, 1, 1, *[-1] * 6])
    sides = np.array([[0, 1, 1, *rest] for rest in itertools.product([0, 1], repeat=6)])
    for seed in range(10):
        random = np.random.default_rng(seed)
        gamma, pull = (
            random.random((9, 6)) * (random.random((9, 6)) < 0.4),
            random.normal(0, 0.2, 9),
        )
        split = np.minimum(np.minimum(sides @ gamma, (1 - sides) @ gamma), 0.15 * gamma.sum(axis=0))
        cheapest = sides[np.argmin(split.sum(axis=1) - sides @ pull)]
        hg = hgviz.Hypergraph.from_incidence(gamma)
        assert pulled_cut(hg, known, pull).tolist() == cheapest.tolist()


def test_weights_lift_the_star_cut_on_the_digits():
    data = digits()
    trials = {a: [Trial(data, draw(data, 0.05, 0, i), "star", a) for i in range(5)] for a in (0, 8)}
    means = {a: np.mean([t.outcome(CUT).accuracy for t in trials[a]]) for a in trials}
    assert means[0] < 0.7
    assert means[8] > 0.99
    assert [t.collapsed(t.outcome(CUT)) for t in (trials[0][0], trials[8][0])] == [True, False]


def test_the_papers_data_gives_the_known_accuracies(shared):
    data = newsgroups.newsgroups(newsgroups.read_corpus(shared / "data/newsgroups/corpus.tar.gz"))
    results = experiment.headline(data, Plan(jobs=1))
    expected = {
        (CLIQUE.name, 0, "refine"): 0.497,
        (CLIQUE.name, 1, "refine"): 0.893,
        (CLIQUE.name, 3, "refine"): 0.860,
        (STAR.name, 1, "refine"): 0.867,
        (STAR.name, 5, "refine"): 0.838,
        (CAPPED.name, 1, "source"): 0.890,
        (CAPPED.name, 1, "sink"): 0.840,
        (BETA.name, 0.03, "refine"): 0.898,
        (BAYES,): 0.901,
    }
    found = {key: results.accuracy(Key(0.3, *key)).mean() for key in expected}
    assert found == pytest.approx(expected, abs=0.012)
    assert results.tied(Key(0.3, CAPPED.name, 1, "sink")) == pytest.approx(158, abs=15)
    assert findings.lead(*(results.accuracy(Key(0.3, name)) for name in (GUIDED, BAYES))) == 1


@pytest.mark.parametrize(
    ("curve", "verdict", "beaten", "bayes"),
    [
        ((0.5, 0.9, 0.7), "holds:", "both ends", "in 0 of 4 cases and loses in 4"),
        ((0.5, 0.7, 0.7), "does not hold", "the low end", "in 4 of 4 cases"),
        (
            (0.8, 0.7, 0.5),
            "does not hold",
            "the high end",
            "in 0 of 4 cases and loses in 0",
        ),
    ],
)
def test_the_verdict_follows_the_scores(small, curve, verdict, beaten, bayes):
    means = {Key(0.3, name): 0.8 for name in (BAYES, SPREADING)}
    for scan, ties, value in itertools.product(SCANS, ("source", "refine"), range(3)):
        means[Key(0.3, scan.name, value, ties)] = curve[value]
    scores = {key: [Score(mean - 0.01), Score(mean + 0.01)] for key, mean in means.items()}
    section = findings.claim_table(Results(small, PLAN, (0.3,), scores))
    assert verdict in section.findings[0]
    assert bayes in section.findings[2]
    assert section.rows[1][-1] == beaten


def test_a_lead_within_the_noise_is_no_lead():
    assert findings.lead(np.array([0.9, 0.7, 0.9]), np.full(3, 0.8)) == 0
    assert findings.lead(np.array([0.7, 0.71, 0.7]), np.full(3, 0.8)) == -1


def test_a_scene_is_the_same_cut_under_readable_ids(small):
    trial = Trial(small, draw(small, 0.3, 0), "star", 2, "sink")
    scene, outcome = trial.scene(3), trial.outcome(CUT)
    cut = hgviz.min_cut(scene.hypergraph, scene.g, scene.sources, scene.sinks)
    assert cut.source_side == {f"v{v}" for v in np.flatnonzero(outcome.labels == 0)}
    assert cut.value == pytest.approx(trial.costs(outcome).sum())
    assert scene.selected == "e3"


def test_figures_are_valid_and_show_the_scores(small, swept, compared):
    figures = [sweep_figure(swept, DARK), comparison_figure(compared, LIGHT)]
    valid = [go.Figure(figure.to_dict()) for figure in [*figures, gain_figure(compared, LIGHT)]]
    line = next(t for t in valid[0].data if t.name == "cut, ties refined" and t.xaxis == "x6")
    keys = [Key(0.5, STAR.name, alpha, "refine") for alpha in line.x]
    assert line.y == pytest.approx([swept.accuracy(key).mean() for key in keys])
    gap = compared.accuracy(Key(0.1, GUIDED)) - compared.accuracy(Key(0.1, BAYES))
    assert valid[2].data[0].y == pytest.approx([100 * gap.mean()])
    page = web_page(replace(small, title="<b>"), [(findings.comparison_table(compared), figures)])
    assert "<h1>&lt;b&gt;</h1>" in page
    assert "<script src" not in page
    direct = accuracy_by_parameter(small.matrix, small.truth, draws=2, n_jobs=1, dark=True)
    assert direct.to_dict() == figures[0].to_dict()


def test_the_map_marks_exactly_the_mistakes_and_ties(small):
    y = np.array(["<a>", "<b>"])[small.truth]
    figure = classification(small.matrix, y, "all_or_nothing", labelled=0.3)
    counts = {t.name.rsplit(" (")[0]: len(t.x) for t in go.Figure(figure.to_dict()).data}
    model = hgviz.CutClassifier("all_or_nothing").fit(small.matrix, draw(small, 0.3, 0))
    assert counts["mistakes"] == (model.transduction_ != small.truth).sum() > 0
    assert counts["tied"] == model.tied_.sum() > 0
    assert counts["labelled &lt;a&gt;"] == 10
