"""Figures of g against x: the envelope, its stack of gadgets, and a dent."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import plotly.graph_objects as go

from hgviz.figures.base import Spec, axis, figure, literal, scatter
from hgviz.model.arrays import FloatArray
from hgviz.model.concavity import ShapeError
from hgviz.views.formatting import full, short
from hgviz.views.palette import ENVELOPE, TIED, WRONG, Theme, faded, series
from hgviz.views.selected import SelectedEdge

_BADGES = 16
_X_TITLE = "x, the weight on the source side"
_NO_TEXT = " "  # Plotly deletes an empty label, and an update does not bring it back.
_BAND = faded(TIED, 0.25)


@dataclass(frozen=True, eq=False)
class Frame:
    """g with its band, above a strip for the ratio to g. Other figures add their traces to it."""

    selected: SelectedEdge
    theme: Theme
    eps: float

    def grid(self) -> FloatArray:
        """Dense near the ends, where g can be steep, and holding the bends themselves."""
        total, envelope = self.selected.total, self.selected.envelope
        bends = np.array(envelope.bends if envelope else [])[:: self.selected.count // 200 + 1]
        even = total * (1 - np.cos(np.linspace(0, np.pi, 161))) / 2
        ends = [total * 1e-9, total * (1 - 1e-9)]
        return np.unique(np.clip(np.concatenate([even, ends, bends, total - bends]), 0, total))

    @property
    def top(self) -> float:
        x = self.grid()
        highest = max(
            ((1 + self.eps) * self.selected.wanted(x)).max(), self.selected.modelled(x).max()
        )
        return 1.13 * float(highest) or 1.0

    def band(self) -> list[Spec]:
        x, symbol = self.grid(), self.selected.symbol
        g, edge = self.selected.wanted(x), {"width": 0}
        traces = [scatter(x, g, "lines", symbol, line={"color": self.theme.ink, "width": 1.6})]
        if self.eps:
            ring = np.append(x, x[::-1]), np.append(g, (1 + self.eps) * g[::-1])
            name = f"to {1 + self.eps:g}·{symbol}"
            style = {"fill": "toself", "fillcolor": _BAND, "line": edge, "legendrank": 1001}
            traces.insert(0, scatter(*ring, "lines", name, **style))
        return traces

    def ratio(self, model: Callable[[FloatArray], FloatArray], x: FloatArray) -> FloatArray:
        with np.errstate(divide="ignore", invalid="ignore"):
            return model(x) / self.selected.wanted(x)

    def ratio_line(self, model: Callable[[FloatArray], FloatArray], width: float) -> Spec:
        x = self.grid()[1:-1]
        line = {"color": ENVELOPE, "width": width}
        return scatter(x, np.minimum(self.ratio(model, x), 99), "lines", line=line, yaxis="y2")

    def dots(
        self, x: FloatArray, y: FloatArray, ratio: FloatArray, name: str, **marker: object
    ) -> list[Spec]:
        """The same points in both panels."""
        wanted, symbol = self.selected.wanted(x), self.selected.symbol
        hover = [
            f"x = {full(at)}<br>{symbol} = {full(w)}<br>gadgets = "
            f"{full(w * r)}<br>ratio = {full(r)}"
            for at, w, r in zip(x, wanted, ratio, strict=True)
        ]
        style = {"color": self.theme.ink, "size": 5 if len(x) < 70 else 3} | marker
        below = scatter(x, ratio, "markers", hover=hover, marker=style, yaxis="y2")
        return [scatter(x, y, "markers", name, hover, marker=style, legendrank=1002), below]

    def figure(
        self, traces: list[Spec], height: int, ratios: FloatArray | None, dotted: bool = False
    ) -> go.Figure:
        theme, total, eps = self.theme, self.selected.total, self.eps
        seen = np.append([1, 1 + eps], [] if ratios is None else ratios[np.isfinite(ratios)])
        low, high = seen.min(), min(seen.max(), 3 + 3 * eps)
        pad = (high - low) * 0.25 if high - low > 1e-6 else 0.05
        ticks = sorted(
            {1, 1 + eps} | {r for r in (low, high) if abs(r - 1 - eps / 2) > eps / 2 + 1.6 * pad}
        )
        if eps < pad * 1.3:
            ticks = [r for r in ticks if r != 1 + eps or not eps]
        only_dots = " (a cut can only fall on a dot)" * dotted
        strip = {"type": "rect", "xref": "paper", "x0": 0, "x1": 1, "yref": "y2", "y0": 1}
        return figure(
            traces,
            theme,
            height,
            xaxis=axis(
                _X_TITLE + only_dots, theme, anchor="y2", range=[-0.02 * total, 1.02 * total]
            ),
            yaxis=axis("cost", theme, domain=[0.28, 1], range=[0, self.top]),
            yaxis2=axis("ratio", theme, domain=[0, 0.22], range=[low - pad, high + pad])
            | {"tickvals": ticks, "ticktext": [short(r) for r in ticks]},
            # Fixed margins spare Plotly a second pass.
            margin={"l": 62, "r": 12, "t": 40, "b": 44, "autoexpand": False},
            shapes=[
                strip | {"y1": 1 + eps, "fillcolor": _BAND, "line": {"width": 0}, "layer": "below"}
            ],
        )

    def badges(self, numbers: range) -> list[Spec]:
        """Numbered discs in a row at the foot, each led to its bend."""
        selected, foot = self.selected, 0.075 * self.top
        if not selected.envelope or not len(numbers):
            return []
        bends = np.minimum(selected.envelope.bends[numbers.start : numbers.stop], selected.total)
        if selected.envelope.symmetric:
            bends = np.minimum(bends, selected.total / 2)
        gap = selected.total * 0.052
        step = gap * np.arange(len(bends))
        at = np.maximum.accumulate(np.maximum(bends - step, 0.06 * selected.total))
        at = np.minimum(at, 0.94 * selected.total - step[-1]) + step
        height, colours = selected.modelled(bends), [series(i) for i in numbers]
        nothing = np.full(len(at), np.nan)
        leaders = (
            np.c_[at, bends, nothing].ravel(),
            np.c_[np.full(len(at), foot), height, nothing].ravel(),
        )
        hover = [
            f"gadget {i + 1}: {selected.formula(i)}<br>bend at x = {full(b)}"
            for i, b in zip(numbers, bends, strict=True)
        ]
        rim = {"color": self.theme.paper, "width": 1}
        return [
            scatter(*leaders, "lines", line={"color": TIED, "width": 1, "dash": "dot"}),
            scatter(
                np.append(bends, at),
                np.append(height, np.full(len(at), foot)),
                "markers+text",
                hover=hover * 2,
                text=[_NO_TEXT] * len(at) + [str(i + 1) for i in numbers],
                textfont={"color": "white", "size": 12 if numbers.stop < 100 else 9, "weight": 700},
                marker={
                    "color": colours * 2,
                    "size": [9] * len(at) + [20] * len(at),
                    "opacity": 1,
                    "line": rim,
                },
            ),
        ]

    def mark(self, x: float, words: str) -> Spec:
        """A dashed line at one x, named at its top."""
        side = "left" if x > 0.7 * self.selected.total else "right"
        return scatter(
            [x, x],
            [0, 0.965 * self.top],
            "lines+text",
            text=[_NO_TEXT, f"\u2002{words}\u2002"],
            textposition=f"middle {side}",
            textfont={"color": self.theme.ink, "size": 12},
            line={"color": self.theme.ink, "width": 1.2, "dash": "dash"},
        )


def approximation(
    selected: SelectedEdge, theme: Theme, first: int = 0, stacked: bool = False, height: int = 400
) -> go.Figure:
    """g and what the gadgets add up to. `first` is a gadget that must get its numbered badge."""
    frame = Frame(selected, theme, selected.eps)
    x, traces = frame.grid(), frame.band()
    start = first // _BADGES * _BADGES
    numbers = range(start, min(start + _BADGES, selected.count))
    if stacked:
        traces = _layers(selected, x, numbers) + traces[-1:]
    else:
        name = (
            "chords"
            if selected.method == "chords"
            else "envelope"
            if selected.envelope
            else "gadget"
        )
        line = {"color": ENVELOPE, "width": 2.6}
        traces.insert(
            -1, scatter(x, selected.modelled(x), "lines", name, line=line, legendrank=1001)
        )
    # Between the subset sums no cut can fall, so there the ratio is of no consequence.
    traces.append(frame.ratio_line(selected.modelled, 2 if selected.sums is None else 1))
    if (sums := selected.sums) is not None:
        sums = sums[:: len(sums) // 600 + 1]
        ratios = frame.ratio(selected.modelled, sums)
        traces += frame.dots(sums, selected.wanted(sums), ratios, "subset sums")
    elif selected.method == "chords":
        ratios = frame.ratio(selected.modelled, np.linspace(0.05, 0.95, 19) * selected.total)
    else:
        ratios = None
    if selected.on_source is not None:
        at = float(selected.gamma[selected.on_source].sum())
        split = selected.on_source.any() and not selected.on_source.all()
        traces.append(frame.mark(at, f"the cut: x = {short(at)}" if split else "not cut"))
    return frame.figure(traces + frame.badges(numbers), height, ratios, sums is not None)


def _layers(selected: SelectedEdge, x: FloatArray, numbers: range) -> list[Spec]:
    """One filled layer for each numbered gadget, and one for all the others."""
    layers = [
        (selected.share(i, x), series(i), f"gadget {i + 1}: {selected.formula(i)}") for i in numbers
    ]
    if len(numbers) < selected.count:
        rest = selected.modelled(x) - np.sum([layer[0] for layer in layers], axis=0)
        layers.append((rest, TIED, f"{selected.count - len(numbers):,} more gadgets"))
    return [
        scatter(x, y, "lines", hover=name, stackgroup="gadgets", fillcolor=faded(colour, 0.4))
        | {"line": {"color": colour, "width": 1.5}}
        for y, colour, name in layers
    ]


def dent(error: ShapeError, theme: Theme, height: int = 400) -> go.Figure:
    """A g that is refused, with the chord that passes above it or the end that is not 0."""
    g, total, marked = error.g, error.total, np.array(error.xs)
    x = np.unique(np.append(np.linspace(0, total, 401), marked))
    values, there = g.raw(x, total - x), g.raw(marked, total - marked)
    there = np.where(np.isfinite(there), there, 0)
    ink = {"color": theme.ink, "width": 2}
    name = f"g = {literal(g.spec, 28)}"
    traces = [scatter(x, np.where(np.isfinite(values), values, np.nan), "lines", name, line=ink)]
    wrong = {"color": WRONG, "size": 10}
    hover = [f"g({full(a)}) = {full(b)}" for a, b in np.c_[marked, there]]
    if len(marked) == 3:
        chord = np.interp(marked[1], marked[::2], there[::2])
        dashed = {"color": WRONG, "dash": "dot"}
        traces.append(
            scatter(marked[::2], there[::2], "lines", "a chord above g", line={"color": WRONG})
        )
        traces.append(scatter(marked[[1, 1]], [there[1], chord], "lines", line=dashed))
    traces.append(
        scatter(marked, there, "markers", "not 0 here" * (len(marked) == 1), hover, marker=wrong)
    )
    return figure(
        traces, theme, height, xaxis=axis(_X_TITLE, theme), yaxis=axis("g", theme), showlegend=True
    )
