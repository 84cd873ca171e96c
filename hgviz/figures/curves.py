"""Figures of g against x: the envelope, its stack of gadgets, and a dent."""

from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np
import plotly.graph_objects as go

from hgviz.figures.base import Spec, axis, captioned, figure, footnote, scatter
from hgviz.model.arrays import FloatArray
from hgviz.model.concavity import ShapeError
from hgviz.model.errors import quote
from hgviz.views.formatting import ROUNDING, full, short, which
from hgviz.views.gadget_cuts import PER_PAGE
from hgviz.views.palette import ENVELOPE, TIED, WRONG, Theme, faded
from hgviz.views.selected import SelectedEdge
from hgviz.views.sides import OF_A_CUT

FEW_DOTS = 70  # Fewer than these can be drawn large without touching.
MOST_RATIO = 99  # stands for any larger ratio, such as the infinite one where g is 0
NEAR_END = 1e-9  # A share of the total. A point this near an end shows where g jumps there.
_BADGES = 16  # as many as fit in a row under the plot
_DOTS = 600  # about one for each pixel of the plot's width
_GRID_POINTS, _GRID_BENDS = 161, 200  # enough for a curve to look smooth
_HEADROOM = 1.13  # leaves room above the curve for the cut's label
# As shares of the x axis: a badge's width, and how far from its bend it may stand.
_BADGE_WIDTH, _BADGE_REACH = 0.052, 0.13
_LABELLED_LAYER = 0.045  # A layer thinner than this share of the plot cannot hold its number.
_UNCLIPPED = {"cliponaxis": False}  # In a low figure, text reaches past the axes.
_X_TITLE = "x, the weight on the source side"
_CUTS = "possible cuts"
_NO_TEXT = " "  # Plotly deletes an empty label, and an update does not bring it back.
_BAND, _BAR = faded(TIED, 0.25), faded(TIED, 0.4)
_CROWDED_GAP = 0.01  # A share of the total. Bars that stand closer than this overlap.
_STRIP_TOP, _ABOVE_THE_STRIP = 0.22, 0.28  # shares of the plot's height
_NOTE_HEIGHT = 0.13  # as a share of the cost axis; the badges stand below it


@dataclass(frozen=True, eq=False)
class BandPlot:
    """g with its band, above a strip for the ratio to g. Other figures add their traces to it."""

    selected: SelectedEdge
    theme: Theme
    eps: float
    notes: list[str] = field(default_factory=list)  # written under the curve

    def grid(self) -> FloatArray:
        """Dense near the ends, where g can be steep, and holding the bends themselves."""
        total, envelope = self.selected.total, self.selected.envelope
        bends = np.array(envelope.bends if envelope else [])[
            :: self.selected.count // _GRID_BENDS + 1
        ]
        even = total * (1 - np.cos(np.linspace(0, np.pi, _GRID_POINTS))) / 2
        ends = [total * NEAR_END, total * (1 - NEAR_END)]
        return np.unique(np.clip(np.concatenate([even, ends, bends, total - bends]), 0, total))

    @property
    def top(self) -> float:
        x = self.grid()
        highest = max(
            ((1 + self.eps) * self.selected.wanted(x)).max(), self.selected.modelled(x).max()
        )
        return _HEADROOM * float(highest) or 1.0

    def band(self) -> list[Spec]:
        """The band at every x, and g."""
        x, line = self.grid(), {"color": self.theme.ink, "width": 1.1}
        g = scatter(x, self.selected.wanted(x), "lines", self.selected.symbol, line=line)
        return [self.band_over(x), g] if self.eps else [g]

    @property
    def _tolerance_name(self) -> str:
        return f"to {1 + self.eps:g}·{self.selected.symbol}"

    def band_over(self, x: FloatArray) -> Spec:
        g = self.selected.wanted(x)
        ring = np.append(x, x[::-1]), np.append(g, (1 + self.eps) * g[::-1])
        style = {"fill": "toself", "fillcolor": _BAND, "line": {"width": 0}, "legendrank": 1001}
        return scatter(*ring, "lines", self._tolerance_name, **style)

    def bars_at(self, x: FloatArray) -> list[Spec]:
        """A bar from g to (1+ε)·g at each x, and a band in their place where they crowd."""
        close = np.flatnonzero(np.diff(x) < _CROWDED_GAP * self.selected.total)
        band = []
        if len(x) >= FEW_DOTS and len(close):
            first, after = close[0], close[-1] + 2
            band, x = [self.band_over(x[first:after])], np.r_[x[:first], x[after:]]
        g, gaps = self.selected.wanted(x), np.full(len(x), np.nan)
        across, up = np.c_[x, x, gaps].ravel(), np.c_[g, (1 + self.eps) * g, gaps].ravel()
        name, line = "" if band else self._tolerance_name, {"color": _BAR, "width": 7}
        return [*band, scatter(across, up, "lines", name, line=line, legendrank=1001)]

    def promised(self, x: FloatArray) -> FloatArray:
        """Those x at which the continuous rule holds: all, or else all where a cut could fall."""
        selected, x = self.selected, x[1:-1]
        if selected.in_band(x).all():
            return x
        least, most = selected.gamma.min(), selected.total - selected.gamma.min()
        return np.unique(np.clip(np.append(x, [least, most]), least, most))

    def ratio(self, model: Callable[[FloatArray], FloatArray], x: FloatArray) -> FloatArray:
        with np.errstate(divide="ignore", invalid="ignore"):
            return model(x) / self.selected.wanted(x)

    def ratio_curve(self, x: FloatArray) -> Spec:
        ratio = np.minimum(self.ratio(self.selected.modelled, x), MOST_RATIO)
        return scatter(x, ratio, "lines", line={"color": ENVELOPE, "width": 1.4}, yaxis="y2")

    def envelope(self, x: FloatArray, name: str) -> list[Spec]:
        """One solid line, with a mark at each bend unless there are very many."""
        selected, line = self.selected, {"color": ENVELOPE, "width": 2}
        traces = [scatter(x, selected.modelled(x), "lines", name, line=line, legendrank=1001)]
        if (envelope := selected.envelope) and 0 < len(envelope.bends) < FEW_DOTS:
            bends = np.array(envelope.bends)
            if envelope.symmetric:
                bends = np.union1d(bends, selected.total - bends)
            rim = {"color": ENVELOPE, "width": 1.5}
            ring = {"size": 9, "color": self.theme.paper, "line": rim}
            traces.append(scatter(bends, selected.modelled(bends), "markers", marker=ring))
        return traces

    def dots(
        self, x: FloatArray, y: FloatArray, ratio: FloatArray, name: str, **marker: object
    ) -> list[Spec]:
        """The same points in both subplots."""
        wanted, symbol = self.selected.wanted(x), self.selected.symbol
        hover = [
            f"x = {full(at)}<br>{symbol} = {full(w)}<br>gadgets = "
            f"{full(w * r)}<br>ratio = {full(r)}"
            for at, w, r in zip(x, wanted, ratio, strict=True)
        ]
        style = {"color": self.theme.ink, "size": 5 if len(x) < FEW_DOTS else 3} | marker
        below = scatter(x, ratio, "markers", hover=hover, marker=style, yaxis="y2")
        return [scatter(x, y, "markers", name, hover, marker=style, legendrank=1002), below]

    def figure(self, traces: list[Spec], height: int, ratios: FloatArray | None) -> go.Figure:
        theme, total, eps = self.theme, self.selected.total, self.eps
        seen = np.append([1, 1 + eps], [] if ratios is None else ratios[np.isfinite(ratios)])
        low, high = seen.min(), min(seen.max(), 3 + 3 * eps)
        pad = (high - low) * 0.25 if high - low > 1e-6 else 0.05
        ticks = sorted(
            {1, 1 + eps} | {r for r in (low, high) if abs(r - 1 - eps / 2) > eps / 2 + 1.6 * pad}
        )
        if eps < pad * 1.3:  # The labels of 1 and 1 + ε would overlap.
            ticks = [r for r in ticks if r != 1 + eps or not eps]
        one, other = self.selected.looks[:2]
        across = (
            _X_TITLE if one in OF_A_CUT else f"x, the weight on {one.words}, against {other.words}"
        )
        strip = {"type": "rect", "xref": "paper", "x0": 0, "x1": 1, "yref": "y2", "y0": 1}
        band = strip | {"y1": 1 + eps, "fillcolor": _BAND, "line": {"width": 0}, "layer": "below"}
        layout: Spec = {"shapes": []}
        foot, anchor = 0.0, "y"
        if any(trace.get("yaxis") == "y2" for trace in traces):
            foot, anchor = _ABOVE_THE_STRIP, "y2"
            ratio = axis("ratio", theme, domain=[0, _STRIP_TOP], range=[low - pad, high + pad])
            labels = {"tickvals": ticks, "ticktext": [short(r) for r in ticks]}
            layout = {"yaxis2": ratio | labels, "shapes": [band]}
        drawn = figure(
            traces,
            theme,
            height,
            xaxis=axis(across, theme, anchor=anchor, range=[-0.02 * total, 1.02 * total]),
            yaxis=axis("cost", theme, domain=[foot, 1], range=[0, self.top]),
            annotations=footnote(self.notes, theme, y=foot + _NOTE_HEIGHT * (1 - foot)),
            # Fixed margins spare Plotly a second pass.
            margin={"l": 62, "r": 12, "t": 28, "b": 42, "autoexpand": False},
            **layout,
        )
        return captioned(drawn, self.selected.caption(eps))

    def badge_places(self, numbers: range) -> tuple[FloatArray, FloatArray]:
        """Each gadget's bend, and the nearest place where its badge covers no other."""
        envelope, total = self.selected.envelope, self.selected.total
        bends = np.array(envelope.bends[numbers.start : numbers.stop] if envelope else [])
        bends = np.minimum(bends, total / 2 if envelope and envelope.symmetric else total)
        step = _BADGE_WIDTH * total * np.arange(len(bends))
        at = np.maximum.accumulate(np.maximum(bends - step, 0.04 * total))
        return bends, np.minimum(at, 0.96 * total - step[-1:]) + step

    def numbered(self, first: int) -> range:
        """All gadgets if their badges fit near their bends, or else the page from `first`."""
        every = range(self.selected.count)
        bends, at = self.badge_places(every[:_BADGES])
        near = np.abs(at - bends).max(initial=0) < _BADGE_REACH * self.selected.total
        return every if near and len(every) <= _BADGES else every[first : first + PER_PAGE]

    def badges(self, numbers: range, count: int) -> list[Spec]:
        """Numbered rings in a row at the foot, each led to its bend. There are `count` bends."""
        selected, foot = self.selected, 0.07 * self.top
        bends, at = self.badge_places(numbers)
        if not len(bends):
            return []
        if len(numbers) < count:
            self.notes.append(f"Numbered here: {which(numbers, count)} bends.")
        nothing, feet = np.full(len(at), np.nan), np.full(len(at), foot)
        across, up = np.c_[at, bends, nothing], np.c_[feet, selected.modelled(bends), nothing]
        hover = [
            f"gadget {i + 1}: {selected.formula(i)}<br>bend at x = {full(b)}"
            for i, b in zip(numbers, bends, strict=True)
        ]
        ring = {"color": self.theme.paper, "size": 19, "line": {"color": ENVELOPE, "width": 1.5}}
        font = {"color": self.theme.ink, "size": 12 if numbers.stop < 100 else 9, "weight": 700}
        text = [str(i + 1) for i in numbers]
        return [
            scatter(
                across.ravel(), up.ravel(), "lines", line={"color": faded(TIED, 0.7), "width": 0.8}
            ),
            scatter(at, feet, "markers+text", "", hover, text=text, textfont=font, marker=ring),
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

    def cut_mark(self) -> list[Spec]:
        selected = self.selected
        if selected.on_source is None:
            return []
        at = float(selected.gamma[selected.on_source].sum())
        words = f"the cut: x = {short(at)}" if selected.is_cut else "not cut"
        return [self.mark(at, words) | _UNCLIPPED]


def cost_figure(selected: SelectedEdge, theme: Theme) -> go.Figure:
    """g alone, with a dot at each subset sum. It is for readers who have not yet met a gadget."""
    plot = BandPlot(selected, theme, 0)
    traces = [*plot.band(), *plot.cut_mark()]
    if (sums := selected.sums) is not None:
        x = sums[:: len(sums) // (_DOTS + 1) + 1]
        hover = [f"x = {full(at)}<br>cost {full(y)}" for at, y in np.c_[x, selected.wanted(x)]]
        dot = {"color": theme.ink, "size": 7 if len(x) < FEW_DOTS else 3}
        traces.append(scatter(x, selected.wanted(x), "markers", _CUTS, hover, marker=dot))
    return plot.figure(traces, 400, None)


def approximation(
    selected: SelectedEdge,
    theme: Theme,
    first: int = 0,
    stacked: bool = False,
    height: int = 400,
    name: str = "envelope",
) -> go.Figure:
    """g and what the gadgets add up to. `first` is a gadget that must get its numbered badge.

    The tolerance is drawn only where it is promised: by the discrete rule at the subset sums, and
    by the continuous rule over a range. Exact gadgets have no tolerance, and no ratio to show.
    """
    plot, sums = BandPlot(selected, theme, selected.eps), selected.sums
    x, numbers = plot.grid(), plot.numbered(first)
    dots = None if sums is None else sums[:: len(sums) // (_DOTS + 1) + 1]
    if dots is not None:
        x = np.union1d(x, dots)
    tolerance, strip, ratios = _tolerance(plot, x, dots)
    # g is wide and pale, so that it still shows under an envelope that equals it.
    pale = {"color": faded(TIED, 0.55), "width": 5}
    g_line = {"color": theme.ink, "width": 1.1} if selected.eps else pale
    g = scatter(x, selected.wanted(x), "lines", selected.symbol, line=g_line)
    if selected.method == "chords":
        name = "chords"
    elif not selected.envelope:
        name = "gadget"
    envelope = plot.envelope(x, "" if stacked else name)
    traces = [*(_layers(plot, x, numbers) if stacked else []), *tolerance, g, *envelope[:1], *strip]
    traces += plot.cut_mark()
    traces += [badge | _UNCLIPPED for badge in plot.badges(numbers, selected.count)]
    traces += envelope[1:]
    if sums is not None and dots is not None:
        if len(dots) < len(sums):
            plot.notes.append(f"Dots mark {len(dots)} of {len(sums):,} subset sums.")
        style = {"color": theme.ink, "size": 4.5}
        if len(dots) >= FEW_DOTS:  # In black, so many would hide the envelope.
            style = {"color": ENVELOPE, "size": 3.5}
        at_dots = plot.ratio(selected.modelled, dots)
        above, below = plot.dots(dots, selected.modelled(dots), at_dots, _CUTS, **style)
        traces += [above] if ratios is None else [above, below]
    return plot.figure(traces, height, ratios)


def _tolerance(
    plot: BandPlot, x: FloatArray, dots: FloatArray | None
) -> tuple[list[Spec], list[Spec], FloatArray | None]:
    """Its traces in the plot and in the strip, and the ratios that the strip must hold, if any."""
    selected = plot.selected
    if selected.method == "chords":
        inner = np.linspace(0.05, 0.95, 19) * selected.total
        return [], [plot.ratio_curve(x[1:-1])], plot.ratio(selected.modelled, inner)
    if not selected.eps:
        return [], [], None
    if selected.method == "continuous":
        promised = plot.promised(x)
        ratios = plot.ratio(selected.modelled, promised)
        return [plot.band_over(promised)], [plot.ratio_curve(promised)], ratios
    if dots is None:  # The subset sums are too many to list.
        return [plot.band_over(plot.promised(x))], [], None
    return plot.bars_at(dots), [], plot.ratio(selected.modelled, dots)


def _layers(plot: BandPlot, x: FloatArray, numbers: range) -> list[Spec]:
    """A filled layer for each gadget. Of very many, all but the numbered ones share a layer."""
    selected = plot.selected
    own = range(selected.count) if selected.count <= _BADGES else numbers
    shares = [selected.share(i, x) for i in own]
    looks = [
        (ENVELOPE, 0.4 if i % 2 else 0.16, f"{i + 1}", f"gadget {i + 1}: {selected.formula(i)}")
        for i in own
    ]
    if rest := selected.count - len(own):
        shares.append(selected.modelled(x) - np.sum(shares, axis=0))
        looks.append((TIED, 0.3, others := f"{rest:,} other gadgets", others))
    traces, below = [], np.zeros(len(x))
    for y, (colour, opacity, label, hover) in zip(shares, looks, strict=True):
        style = {"fillcolor": faded(colour, opacity), "line": {"color": colour, "width": 0.8}}
        traces.append(scatter(x, y, "lines", hover=hover, stackgroup="gadgets") | style)
        thickest = np.flatnonzero(y >= y.max() * (1 - 1e-6))
        if y[at := thickest[len(thickest) // 2]] > _LABELLED_LAYER * plot.top:
            traces.append(
                scatter(
                    [x[at]],
                    [below[at] + max(y[at] / 2, y[at] - 0.05 * plot.top)],
                    "text",
                    text=[label],
                )
            )
        below += y
    return traces


def own_line_figure(
    selected: SelectedEdge, eps: float, line: Callable[[FloatArray], FloatArray], theme: Theme
) -> go.Figure:
    """A student's own line against the band. Nothing of the product's envelope shows."""
    plot, sums = BandPlot(selected, theme, eps), np.asarray(selected.sums)
    x, ratios = np.r_[0, sums, selected.total], plot.ratio(line, sums)
    colours = np.where(ratios < 1 - ROUNDING, WRONG, ENVELOPE).tolist()
    own = scatter(x, line(x), "lines", "your line", line={"color": ENVELOPE, "width": 2})
    dots = plot.dots(sums, line(sums), ratios, "", color=colours, size=8)
    dots[0] |= _UNCLIPPED
    return plot.figure([*plot.band(), own, *dots], 340, np.maximum(ratios, 1 - 2 * eps))


def dent(
    error: ShapeError, theme: Theme, height: int = 400, sums: FloatArray | None = None
) -> go.Figure:
    """A g that is refused, with the chord that passes above it or the end that is not 0."""
    g, total, marked = error.g, error.total, np.array(error.xs)
    x = np.unique(np.append(np.linspace(0, total, 401), marked))
    values, there = g.raw(x, total - x), g.raw(marked, total - marked)
    there = np.where(np.isfinite(there), there, 0)
    ink = {"color": theme.ink, "width": 2}
    traces = [scatter(x, np.where(np.isfinite(values), values, np.nan), "lines", "g", line=ink)]
    wrong = {"color": WRONG, "size": 10}
    hover = [f"g({full(a)}) = {full(b)}" for a, b in np.c_[marked, there]]
    if len(marked) == 3:
        chord = np.interp(marked[1], marked[::2], there[::2])
        dashed = {"color": WRONG, "dash": "dot"}
        traces.append(
            scatter(marked[::2], there[::2], "lines", "a chord above g", line={"color": WRONG})
        )
        traces.append(scatter(marked[[1, 1]], [there[1], chord], "lines", line=dashed))
    name = "not 0 here" if len(marked) == 1 else ""
    traces.append(scatter(marked, there, "markers", name, hover, marker=wrong))
    if sums is not None and len(sums) < FEW_DOTS:
        at_sums, dot = g.raw(sums, total - sums), {"color": theme.ink, "size": 8}
        at_sums = np.where(np.isfinite(at_sums), at_sums, np.nan)
        traces.append(scatter(sums, at_sums, "markers", _CUTS, marker=dot))
    axes = {"xaxis": axis(_X_TITLE, theme), "yaxis": axis("g", theme)}
    drawn = figure(traces, theme, height, showlegend=True, **axes)
    return captioned(drawn, f"Hyperedge {quote(error.edge)}, g = {g.spec}")
