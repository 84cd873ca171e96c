"""The Classify page's pictures for any matrix and labels, and all of them as one web page."""

import html
from collections.abc import Sequence
from typing import Any

import plotly.graph_objects as go

from hgviz.classify.dataset import Dataset
from hgviz.classify.draws import draw
from hgviz.classify.estimator import CutClassifier, encoded
from hgviz.classify.experiment import Plan, comparison, sweep
from hgviz.classify.findings import READING, TERMS, Section
from hgviz.classify.trial import CUT, Trial
from hgviz.figures.base import validated
from hgviz.figures.classify.accuracy import comparison_figure, sweep_figure
from hgviz.figures.classify.vertex_map import map_figure
from hgviz.model.errors import InputError
from hgviz.scene.vertex_map import vertex_map
from hgviz.views.palette import DARK, LIGHT


def classification(
    X: Any,
    y: Any,
    g: str = "clique",
    alpha: float = 1.0,
    ties: str = "refine",
    *,
    labelled: float | None = None,
    seed: int = 0,
    dark: bool = False,
) -> go.Figure:
    """The rows of X in two dimensions, classified by a cut. X and y are as for `CutClassifier`.

    With `labelled`, only that fraction of the labels is shown to the cut, and mistakes are marked.
    """
    data = _dataset(X, y)
    known = data.truth if labelled is None else draw(data, labelled, Plan(seed=seed).seed)
    trial = Trial(data, known, g, alpha, ties)
    theme = DARK if dark else LIGHT
    return validated(map_figure(trial, trial.outcome(CUT), vertex_map(data.matrix), theme))


def accuracy_by_parameter(
    X: Any, y: Any, *, draws: int = 10, seed: int = 0, n_jobs: int = -1, dark: bool = False
) -> go.Figure:
    """The paper's first result figure: accuracy against α and β, at 30 % and 50 % labelled."""
    results = sweep(_dataset(X, y), Plan(draws, seed, n_jobs))
    return validated(sweep_figure(results, DARK if dark else LIGHT))


def accuracy_by_fraction(
    X: Any, y: Any, *, draws: int = 10, seed: int = 0, n_jobs: int = -1, dark: bool = False
) -> go.Figure:
    """The paper's second: accuracy against the labelled fraction, α or β cross-validated."""
    results = comparison(_dataset(X, y), Plan(draws, seed, n_jobs))
    return validated(comparison_figure(results, DARK if dark else LIGHT))


def _dataset(X: Any, y: Any) -> Dataset:
    matrix, truth, classes = encoded(CutClassifier(), X, y)
    if len(classes) > 2:
        raise InputError(f"y has {len(classes)} classes. These figures are for two.")
    rows, columns = matrix.shape
    names = [f"row {i}" for i in range(rows)], [f"column {i}" for i in range(columns)]
    return Dataset("y", matrix, truth, tuple(map(str, classes)), *names)


_STYLE = """
body { font: 15px/1.5 "Source Sans", Helvetica, Arial, sans-serif; color: #22262e;
  max-width: 1150px; margin: 2em auto; padding: 0 1em; }
table { border-collapse: collapse; font-variant-numeric: tabular-nums; margin: 1em 0; }
th, td { text-align: left; padding: 0.25em 1.5em 0.25em 0; border-bottom: 1px solid #ddd; }
"""


def web_page(data: Dataset, parts: Sequence[tuple[Section, Sequence[go.Figure]]]) -> str:
    """One file that needs no network: it carries Plotly's script."""

    def tag(name: str, text: str) -> str:
        return f"<{name}>{html.escape(text)}</{name}>"

    body = [tag("h1", data.title), *(tag("p", p) for p in (data.summary, TERMS, READING))]
    drawn = 0
    for section, figures in parts:
        body += [tag("h2", section.title), *(tag("p", text) for text in section.findings)]
        for shown in figures:
            options = {"include_plotlyjs": not drawn, "config": {"displayModeBar": False}}
            body.append(shown.to_html(full_html=False, div_id=f"figure-{drawn}", **options))
            drawn += 1
        cells = ([tag("td" if i else "th", c) for c in row] for i, row in enumerate(section.rows))
        body += ["<table>", *(f"<tr>{''.join(row)}</tr>" for row in cells), "</table>"]
    head = f'<meta charset="utf-8">{tag("title", data.title)}<style>{_STYLE}</style>'
    return "\n".join(['<!doctype html><html lang="en">', head, *body])
