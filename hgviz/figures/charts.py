"""Figures of numbers: all subsets at once, what ε buys, and how counts grow."""

import numpy as np
import plotly.graph_objects as go

from hgviz.figures.base import Spec, axis, captioned, figure, scatter
from hgviz.figures.curves import FEW_DOTS, BandPlot
from hgviz.model.hypergraph import Hypergraph
from hgviz.model.splitting import OneG, splitting
from hgviz.reduction.check import Profile
from hgviz.reduction.reduced import reduce
from hgviz.reduction.size import logarithmic_bound
from hgviz.views.formatting import ROUNDING, full
from hgviz.views.palette import ENVELOPE, WRONG, Theme, series
from hgviz.views.selected import SelectedEdge
from hgviz.views.solved import SolvedScene
from hgviz.views.trade_off import EPSILONS, TradeOffPoint

_EPS_TICKS = {
    "type": "log",
    "tickvals": [0.002, 0.01, 0.05, 0.2, 1],
    "ticktext": ["0.002", "0.01", "0.05", "0.2", "1"],
}
_COUNT_TICKS = {"type": "log", "dtick": 1, "exponentformat": "none"}
_PLOT_PIXELS, _BAND_PIXELS = 500, 60  # roughly, along x and across the band
_MOST_RATIO, _LEAST_EPS = 9, 0.05  # Ratios past the first are off the plot, and ε = 0 has no band.
_GAP = 0.08  # between subplots, as a share of the figure's width
_MOST_MEMBERS = 14  # The exact reduction doubles with each member, and soon takes seconds.


def subsets_figure(
    selected: SelectedEdge, found: Profile, theme: Theme, height: int = 340
) -> go.Figure:
    """What the arcs cost for every subset, against g and its band."""
    plot = BandPlot(selected, theme, found.eps)
    # Subsets that would land on the same pixel are drawn once.
    cells = np.c_[
        found.x / selected.total * _PLOT_PIXELS,
        np.minimum(found.ratios, _MOST_RATIO) * _BAND_PIXELS / max(found.eps, _LEAST_EPS),
    ]
    first = np.unique(np.c_[np.round(cells), found.broken], axis=0, return_index=True)[1]
    traces, cost = plot.band(), np.minimum(found.cost, 1.9 * plot.top)
    few, broken = len(first) < FEW_DOTS, found.broken[first]
    for at, name, style in (
        (first[~broken], "a subset's cost", {"color": ENVELOPE, "size": 7 if few else 4}),
        (
            first[broken],
            "outside the band",
            {"color": WRONG, "symbol": "x", "size": 8 if few else 4},
        ),
        (np.array([found.worst]), "the worst", {"symbol": "circle-open", "size": 15}),
    ):
        if len(at) and (name != "the worst" or abs(found.ratios[found.worst] - 1) > ROUNDING):
            traces += plot.dots(found.x[at], cost[at], found.ratios[at], name, **style)
    if len(found.x) < 2 ** len(selected.members):
        plot.notes.append(f"A sample of {len(found.x):,} subsets.")
    drawn = plot.figure(traces, height, found.ratios)
    drawn.layout["yaxis"]["range"] = [-0.04 * plot.top, max(plot.top, 1.08 * cost.max())]
    return drawn


def trade_off_figure(
    rows: list[TradeOffPoint], solved: SolvedScene, theme: Theme, height: int = 280
) -> go.Figure:
    x, layout, traces = [row.eps for row in rows], dict[str, object](), []
    eps = solved.scene.eps
    columns: list[tuple[str, list[float]]] = [
        ("gadgets", [row.gadgets for row in rows]),
        ("arcs", [row.arcs for row in rows]),
    ]
    if rows[0].excess is not None:
        columns.append(("% more than the best cut", [100 * (row.excess or 0) for row in rows]))
    for i, (title, y) in enumerate(columns):
        n = str(i + 1) if i else ""  # Plotly's first axes have no number.
        marker = {"size": [14 if at == eps else 6 for at in x], "opacity": 1, "color": ENVELOPE}
        hover = [f"ε = {at:g}<br>{title}: {full(value)}" for at, value in zip(x, y, strict=True)]
        style = {"marker": marker, "line": {"color": ENVELOPE}, "xaxis": f"x{n}", "yaxis": f"y{n}"}
        traces.append(scatter(x, y, "lines+markers", "", hover, **style))
        domain = [i * (1 + _GAP) / len(columns), min((i + 1) * (1 + _GAP) / len(columns) - _GAP, 1)]
        top = 1.12 * max(y) or 1
        layout[f"xaxis{n}"] = axis("ε", theme, domain=domain, anchor=f"y{n}", **_EPS_TICKS)
        layout[f"yaxis{n}"] = axis(title, theme, anchor=f"x{n}", range=[-0.05 * top, top])
    drawn = figure(traces, theme, height, margin={"l": 64, "r": 12, "t": 8, "b": 46}, **layout)
    return captioned(drawn, solved.caption)


def _counts(
    x: list[float], curves: dict[str, list[int]], along: Spec, theme: Theme, height: int
) -> go.Figure:
    traces = []
    for i, (name, y) in enumerate(curves.items()):
        style = {"line": {"color": series(i)}, "marker": {"symbol": i}}
        traces.append(scatter(x, y, "lines+markers", name, [f"{name}: {n:,}" for n in y], **style))
    return figure(traces, theme, height, xaxis=along, yaxis=axis("gadgets", theme, **_COUNT_TICKS))


def growth_figure(g: OneG, eps: float, theme: Theme, height: int = 380) -> go.Figure:
    """Gadgets for one hyperedge as it grows. Its weights are seeded draws from [1, 2]."""
    sizes = range(2, _MOST_MEMBERS + 1)
    weights = np.random.default_rng(0).uniform(1, 2, _MOST_MEMBERS)
    uneven = Hypergraph({n: dict(enumerate(weights[:n])) for n in sizes})
    even = Hypergraph({n: range(n) for n in sizes})
    reductions = {
        "exact, all weights different": reduce(uneven, g, method="exact"),
        "exact, all weights equal": reduce(even, g, method="exact"),
    }
    if eps:
        reductions[f"within ε = {eps:g}"] = reduce(uneven, g, eps, "discrete")
    curves = {name: [len(r.gadgets(n)) for n in sizes] for name, r in reductions.items()}
    along = axis("members of the hyperedge", theme, dtick=2)
    drawn = _counts(list(sizes), curves, along, theme, height)
    return captioned(drawn, f"g = {splitting(g).spec}, ε = {eps:g}")


def bound_figure(selected: SelectedEdge, theme: Theme, height: int = 380) -> go.Figure:
    """One hyperedge's gadget count as ε varies, under a logarithmic bound."""
    curves = {
        "a logarithmic bound": [
            logarithmic_bound(selected.gamma, eps, selected.group.symmetric) for eps in EPSILONS
        ],
        "continuous": [selected.by("continuous", eps).count for eps in EPSILONS],
    }
    if selected.sums is not None:
        curves["discrete"] = [selected.by("discrete", eps).count for eps in EPSILONS]
    drawn = _counts(list(EPSILONS), curves, axis("ε", theme, **_EPS_TICKS), theme, height)
    return captioned(drawn, selected.caption())
