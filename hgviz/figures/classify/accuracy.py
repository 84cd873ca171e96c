"""The experiment's result figures: accuracy against α, β and the labelled fraction."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import plotly.graph_objects as go

from hgviz.classify.experiment import PLAIN, REFINED, SCANS, Key, Results
from hgviz.classify.findings import margin, share
from hgviz.classify.rivals import BALANCED, BAYES, GUIDED, SPREADING, TUNED
from hgviz.figures.base import Spec, axis, figure, scatter
from hgviz.views.palette import TIED, Theme, faded, series

_ROW = 300  # pixels for a row of subplots with its titles
_COLUMNS = len(SCANS)
_COLUMN_STEP, _COLUMN_WIDTH = 0.256, 0.232  # shares of the figure's width, which four fill
_FEW_POINTS = 10  # A curve with fewer has them marked.
_EXTREME = "cardinality-based or all-or-nothing"
_LINES = {  # colour, dash
    "cut, ties to the first class": (series(0), "solid"),
    "cut, ties refined": (series(1), "5px,4px"),
    _EXTREME: (series(4), "solid"),
    BAYES: (series(2), "7px,3px"),
    SPREADING: (series(3), "dot"),
    GUIDED: (series(5), "solid"),
    BALANCED: (series(6), "solid"),
    TUNED: (series(2), "7px,3px"),
}
_PLAIN, _REFINED = list(_LINES)[:2]


class _Subplot(NamedTuple):
    title: str
    axis: Spec
    x: Sequence[float]
    places: list[str]  # each x in words
    curves: dict[str, list[Key]]


def sweep_figure(results: Results, theme: Theme) -> go.Figure:
    """Accuracy against α and β, with a row for each labelled fraction."""
    subplots = []
    for fraction in results.fractions:
        for scan in SCANS:
            x, log = results.values(scan), scan.parameter == "β"
            curves = {
                name: [Key(fraction, scan.name, value, ties) for value in x]
                for name, ties in ((_PLAIN, PLAIN), (_REFINED, REFINED))
            } | {name: [Key(fraction, name)] * len(x) for name in (BAYES, SPREADING)}
            scale = {"type": "log", "dtick": 1, "tickformat": "~g"} if log else {"nticks": 7}
            title = f"<b>{scan.name}</b> · {share(fraction)} labelled"
            places = [f"{scan.parameter} = {value:.3g}" for value in x]
            subplots.append(
                _Subplot(title, axis(scan.parameter, theme, **scale), x, places, curves)
            )
    return _grid(results, subplots, theme)


def comparison_figure(results: Results, theme: Theme) -> go.Figure:
    """Accuracy against the labelled fraction, with α or β chosen by cross-validation."""
    subplots, x = [], results.fractions
    for scan in SCANS:
        curves = {
            _PLAIN: [Key(f, scan.name, None, PLAIN) for f in x],
            _REFINED: [Key(f, scan.name, None, REFINED) for f in x],
            _EXTREME: [Key(f, scan.name, scan.grid[0], PLAIN) for f in x],
        } | {name: [Key(f, name) for f in x] for name in (BAYES, SPREADING)}
        title = f"<b>{scan.name}</b> · {scan.parameter} chosen"
        places = [f"{share(f)} labelled" for f in x]
        across = axis("labelled", theme, tickformat=".0%", nticks=5)
        subplots.append(_Subplot(title, across, x, places, curves))
    return _grid(results, subplots, theme)


def gain_figure(results: Results, theme: Theme) -> go.Figure:
    """The lead over naive Bayes on the same draws, with its 95 % confidence interval."""
    traces, x = [], np.array(results.fractions)
    symbols = {GUIDED: "circle", BALANCED: "diamond", TUNED: "square", SPREADING: "x"}
    for i, (name, symbol) in enumerate(symbols.items()):
        gaps = [
            100 * (results.accuracy(Key(f, name)) - results.accuracy(Key(f, BAYES)))
            for f in results.fractions
        ]
        mean, bars = [float(gap.mean()) for gap in gaps], [margin(gap) for gap in gaps]
        hover = [
            f"{name}, {share(f)} labelled<br>{m:+.2f} ± {b:.2f} points"
            for f, m, b in zip(x, mean, bars, strict=True)
        ]
        style = {
            "line": _line(name),
            "marker": {"symbol": symbol, "size": 7},
            "error_y": {"array": bars, "thickness": 1, "width": 3},
        }
        beside = x + 0.003 * (i - 1)  # so that the bars do not cover each other
        traces.append(scatter(beside, mean, "lines+markers", name, hover, **style))
    zero = {"zeroline": True, "zerolinecolor": theme.muted, "rangemode": "tozero"}
    return figure(
        traces,
        theme,
        320,
        xaxis=axis("labelled", theme, tickformat=".0%", tickvals=x.tolist()),
        yaxis=axis("lead over naive Bayes, in points", theme, **zero),
    )


def _grid(results: Results, subplots: list[_Subplot], theme: Theme) -> go.Figure:
    """Four subplots a row, on one scale, each above a strip that counts the tied vertices."""
    rows, traces, titles, layout = len(subplots) // _COLUMNS, [], [], {}
    ranges = [
        _range(results, subplots[_COLUMNS * row : _COLUMNS * (row + 1)]) for row in range(rows)
    ]
    tied = [[results.tied(key) for key in subplot.curves[_PLAIN]] for subplot in subplots]
    most = max(1, np.ceil(np.max(np.concatenate(tied))))
    for i, subplot in enumerate(subplots):
        (row, column), first = divmod(i, _COLUMNS), i == 0
        x, upper, lower = (str(n) if n > 1 else "" for n in (i + 1, 2 * i + 1, 2 * i + 2))
        left, top = column * _COLUMN_STEP, 1 - row / rows
        side = {"anchor": f"x{x}", "showticklabels": column == 0, "automargin": False}
        layout[f"xaxis{x}"] = subplot.axis | {
            "domain": [left, left + _COLUMN_WIDTH],
            "anchor": f"y{lower}",
        }
        for y, title, start, end, more in (
            (upper, "accuracy", 0.12, 0.66, {"range": ranges[row], "nticks": 7}),
            (lower, "tied", 0.73, 0.84, {"range": [0, 1.05 * most], "tickvals": [0, most]}),
        ):
            domain = [top - end / rows, top - start / rows]
            layout[f"yaxis{y}"] = axis(
                title if column == 0 else "", theme, domain=domain, **side, **more
            )
        on = {"xaxis": f"x{x}", "yaxis": f"y{upper}"}
        for name in subplot.curves:
            traces += [trace | on for trace in _curve(results, subplot, name, first)]
        hover = [f"{at}<br>{n:.1f} tied" for at, n in zip(subplot.places, tied[i], strict=True)]
        area: Spec = {"fill": "tozeroy", "fillcolor": faded(TIED, 0.4), "line": {"color": TIED}}
        strip = scatter(subplot.x, tied[i], "lines", hover=hover, **area)
        traces.append(strip | on | {"yaxis": f"y{lower}"})
        place = {"x": left, "y": top - 0.115 / rows, "xref": "paper", "yref": "paper"}
        anchors = {"xanchor": "left", "yanchor": "bottom", "showarrow": False}
        titles.append({"text": subplot.title, "font": {"size": 12.5}} | place | anchors)
    margins = {"l": 62, "r": 12, "t": 34, "b": 4}
    return figure(traces, theme, 38 + _ROW * rows, annotations=titles, margin=margins, **layout)


def _range(results: Results, subplots: list[_Subplot]) -> list[float]:
    scores = [
        results.accuracy(k)
        for subplot in subplots
        for keys in subplot.curves.values()
        for k in keys
    ]
    low = max(min(s.mean() - s.std(ddof=1) for s in scores), 0)
    high = min(max(s.mean() + s.std(ddof=1) for s in scores), 1)
    room = 0.04 * (high - low) + 0.001
    return [float(low - room), float(high + room)]


def _curve(results: Results, subplot: _Subplot, name: str, in_legend: bool) -> list[Spec]:
    keys, x = subplot.curves[name], list(subplot.x)
    scores = np.array([results.accuracy(key) for key in keys])
    mean, spread = scores.mean(axis=1), scores.std(axis=1, ddof=1)
    hover = [
        f"{name}<br>{at}{_chosen(results, key)}<br>{m:.4f} ± {s:.4f}"
        for at, key, m, s in zip(subplot.places, keys, mean, spread, strict=True)
    ]
    banded = name in (_PLAIN, _EXTREME)
    mode = "lines+markers" if banded and len(x) < _FEW_POINTS else "lines"
    line = scatter(x, mean, mode, name, hover, line=_line(name), marker={"size": 5})
    traces = [line | {"showlegend": in_legend, "legendgroup": name}]
    if banded:
        edge = np.clip(np.append(mean + spread, (mean - spread)[::-1]), 0, 1)
        fill: Spec = {
            "fill": "toself",
            "fillcolor": faded(_LINES[name][0], 0.2),
            "legendgroup": name,
        }
        traces.insert(0, scatter(x + x[::-1], edge, "none", **fill))
    return traces


def _chosen(results: Results, key: Key) -> str:
    chosen = [score.chosen for score in results.scores[key] if score.chosen is not None]
    return f", chose {min(chosen):.2g} to {max(chosen):.2g}" if chosen else ""


def _line(name: str) -> Spec:
    colour, dash = _LINES[name]
    return {"color": colour, "dash": dash, "width": 1.5 if name in (BAYES, SPREADING) else 2}
