"""The parts of the experiment, as the page, the command and the docs list them."""

from collections.abc import Callable
from typing import NamedTuple

import plotly.graph_objects as go

from hgviz.classify import experiment, findings
from hgviz.classify.dataset import Dataset
from hgviz.classify.experiment import Plan, Progress, Results
from hgviz.figures.classify.accuracy import comparison_figure, gain_figure, sweep_figure
from hgviz.views.palette import Theme


class Part(NamedTuple):
    run: Callable[[Dataset, Plan, Progress | None], Results]
    table: Callable[[Results], findings.Section]
    figures: dict[str, Callable[[Results, Theme], go.Figure]]


PARTS = {
    "table": Part(experiment.headline, findings.headline_table, {}),
    "parameters": Part(experiment.sweep, findings.claim_table, {"parameters": sweep_figure}),
    "fractions": Part(
        experiment.comparison,
        findings.comparison_table,
        {"fractions": comparison_figure, "lead": gain_figure},
    ),
}
