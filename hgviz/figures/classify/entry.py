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
    """Draw the rows of a matrix in two dimensions, classified by a cut.

    Parameters
    ----------
    X : array_like or sparse matrix of shape (n_samples, n_features)
        A row for each vertex and a column for each hyperedge. No entry may be negative.
    y : array_like of shape (n_samples,)
        Each row's class, of which there must be two, or -1 where it is not known.
    g : str, default="clique"
        The splitting function; `hgviz.min_cut` lists the names.
    alpha : float, default=1.0
        A member's weight γ is its entry in X to this power.
    ties : {"refine", "source", "sink"}, default="refine"
        Where the tied rows go, as for `hgviz.CutClassifier`.
    labelled : float, optional
        The fraction of the labels that the cut may see. The others serve to mark its mistakes.
    seed : int, default=0
        For the choice of those labels.
    dark : bool, default=False
        Whether to use colours for a dark page.

    Returns
    -------
    plotly.graph_objects.Figure
        A notebook shows it. Elsewhere, call its ``show()`` or ``write_html(path)``.

    Examples
    --------
    >>> import hgviz
    >>> X, y = [[4, 1], [3, 0]] * 5 + [[0, 3], [1, 4]] * 5, [0] * 10 + [1] * 10
    >>> figure = hgviz.figures.classification(X, y, labelled=0.3)
    """
    data = _dataset(X, y)
    known = data.truth if labelled is None else draw(data, labelled, Plan(seed=seed).seed)
    trial = Trial(data, known, g, alpha, ties)
    theme = DARK if dark else LIGHT
    return validated(map_figure(trial, trial.outcome(CUT), vertex_map(data.matrix), theme))


def accuracy_by_parameter(
    X: Any, y: Any, *, draws: int = 10, seed: int = 0, n_jobs: int = -1, dark: bool = False
) -> go.Figure:
    """Plot the accuracy of the cut against α and β, with 30 % and 50 % of the rows labelled.

    α is the power to which the weights are raised, and β is the parameter of ``capped``.

    Parameters
    ----------
    X : array_like or sparse matrix of shape (n_samples, n_features)
        A row for each vertex and a column for each hyperedge. No entry may be negative.
    y : array_like of shape (n_samples,)
        Each row's class, of which there must be two, or -1 where it is not known.
    draws : int, default=10
        How many times the labelled rows are drawn at random for each point.
    seed : int, default=0
        For those draws.
    n_jobs : int, default=-1
        The number of processes, or -1 for one on each core.
    dark : bool, default=False
        Whether to use colours for a dark page.

    Returns
    -------
    plotly.graph_objects.Figure
        A notebook shows it. Elsewhere, call its ``show()`` or ``write_html(path)``.

    Notes
    -----
    This is the first result figure in Section 4 of the paper.

    Examples
    --------
    >>> import hgviz
    >>> X, y = [[4, 1], [3, 0]] * 5 + [[0, 3], [1, 4]] * 5, [0] * 10 + [1] * 10
    >>> figure = hgviz.figures.accuracy_by_parameter(X, y, draws=2, n_jobs=1)
    """
    results = sweep(_dataset(X, y), Plan(draws, seed, n_jobs))
    return validated(sweep_figure(results, DARK if dark else LIGHT))


def accuracy_by_fraction(
    X: Any, y: Any, *, draws: int = 10, seed: int = 0, n_jobs: int = -1, dark: bool = False
) -> go.Figure:
    """Plot the accuracy of the cut against the fraction of rows that are labelled.

    At each point, the power α of the weights or the β of ``capped`` is chosen by cross-validation.

    Parameters
    ----------
    X : array_like or sparse matrix of shape (n_samples, n_features)
        A row for each vertex and a column for each hyperedge. No entry may be negative.
    y : array_like of shape (n_samples,)
        Each row's class, of which there must be two, or -1 where it is not known.
    draws : int, default=10
        How many times the labelled rows are drawn at random for each point.
    seed : int, default=0
        For those draws.
    n_jobs : int, default=-1
        The number of processes, or -1 for one on each core.
    dark : bool, default=False
        Whether to use colours for a dark page.

    Returns
    -------
    plotly.graph_objects.Figure
        A notebook shows it. Elsewhere, call its ``show()`` or ``write_html(path)``.

    Notes
    -----
    This is the second result figure in Section 4 of the paper.

    Examples
    --------
    >>> import hgviz
    >>> X, y = [[4, 1], [3, 0]] * 5 + [[0, 3], [1, 4]] * 5, [0] * 10 + [1] * 10
    >>> figure = hgviz.figures.accuracy_by_fraction(X, y, draws=2, n_jobs=1)
    """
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
