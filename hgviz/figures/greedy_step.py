"""The greedy rule, just after it has added a line."""

import numpy as np
import plotly.graph_objects as go

from hgviz.figures.base import scatter
from hgviz.figures.curves import FEW_DOTS, MOST_RATIO, BandPlot
from hgviz.views.formatting import short
from hgviz.views.palette import ENVELOPE, TIED, WRONG, Theme
from hgviz.views.replay import Replay

_NUMBERED_BENDS = 4  # Only the latest, whose badges can stand near them.


def step_figure(replay: Replay, k: int, theme: Theme, height: int = 380) -> go.Figure:
    selected, state = replay.selected, replay.state(k)
    plot = BandPlot(selected, theme, selected.eps)
    end = selected.total / 2 if replay.envelope.symmetric else selected.total
    span, lines = np.array([0, end]), replay.envelope.lines
    x = np.unique(np.append(plot.grid(), state.envelope.bends))
    traces = plot.band()
    last = lines[-1], "last line", {"color": TIED, "dash": "dash", "width": 1.3}
    newest = lines[k - 1], f"line {k}", {"color": ENVELOPE, "dash": "dot", "width": 1.6}
    for (slope, intercept), name, style in [newest] if k == replay.steps else [last, newest]:
        traces.append(
            scatter(span, slope * span + intercept, "lines", name, line=style, legendrank=1003)
        )
    reach = x[x <= (end if k == replay.steps else state.envelope.bends[-1])]
    line = {"color": ENVELOPE, "width": 1.8}
    traces.append(scatter(reach, state.envelope(reach), "lines", line=line))
    with np.errstate(divide="ignore", invalid="ignore"):
        ratio = np.minimum(state.envelope(x) / selected.wanted(x), MOST_RATIO)
    traces.append(scatter(x, ratio, "lines", line={"color": ENVELOPE, "width": 1}, yaxis="y2"))
    at, left = replay.targets, replay.uncovered(k)
    if selected.method == "discrete":
        colours = np.where(state.uncovered, WRONG, ENVELOPE).tolist()
        plot.notes.append("Only the dots must lie in the band: no cut falls between them.")
        ratios = plot.ratio(state.envelope, at)
        cost = np.minimum(state.envelope(at), plot.top)
        traces += plot.dots(
            at, cost, ratios, "", color=colours, size=9 if len(at) < FEW_DOTS else 4
        )
    elif left:
        at = np.unique(np.append(np.linspace(*left, 40), state.envelope.bends[-1]))
        ratios, red = plot.ratio(state.envelope, at), {"color": WRONG, "width": 4}
        traces.append(scatter(at, state.envelope(at), "lines", line=red))
        traces.append(scatter(at, ratios, "lines", line=red, yaxis="y2"))
    else:
        ratios = np.ones(1)
    if 1 < k < replay.steps and (before := replay.uncovered(k - 1)):
        traces.append(plot.mark(before[0], f"z = {short(before[0])}"))
    drawn = plot.figure(
        traces + plot.badges(range(max(k - 1 - _NUMBERED_BENDS, 0), k - 1), k - 1), height, ratios
    )
    drawn.layout["xaxis"]["range"] = [-0.02 * end, 1.02 * end]
    return drawn
