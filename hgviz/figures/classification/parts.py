"""The parts of the experiment, as the page, the command and the docs list them."""

from collections.abc import Callable
from typing import NamedTuple

import plotly.graph_objects as go

from hgviz.classify import experiment
from hgviz.classify import findings as report
from hgviz.classify.dataset import Dataset
from hgviz.classify.experiment import Plan, Progress, Results
from hgviz.figures.classification.accuracy import comparison_figure, gain_figure, sweep_figure
from hgviz.views.palette import Theme


class Study(NamedTuple):
    run: Callable[[Dataset, Plan, Progress | None], Results]
    table: Callable[[Results], report.Section]
    figures: dict[str, Callable[[Results, Theme], go.Figure]]


STUDIES = {
    "table": Study(experiment.headline, report.headline_table, {}),
    "parameters": Study(experiment.sweep, report.claim_table, {"parameters": sweep_figure}),
    "fractions": Study(
        experiment.comparison,
        report.comparison_table,
        {"fractions": comparison_figure, "lead": gain_figure},
    ),
}
