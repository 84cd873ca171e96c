"""One step of the greedy rule, as a figure and in words."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import plotly.graph_objects as go

from hgviz.figures.base import scatter, short
from hgviz.figures.curves import Frame
from hgviz.model.arrays import FloatArray
from hgviz.model.errors import InputError, counted
from hgviz.reduction.envelope import Envelope
from hgviz.reduction.steps import Step, gap
from hgviz.views.palette import ENVELOPE, TIED, WRONG, Theme
from hgviz.views.selected import Focus


@dataclass(frozen=True, eq=False)
class Replay:
    """Step k adds line k. The last step adds the closing line, which is known from the start."""

    focus: Focus
    envelope: Envelope

    @classmethod
    def of(cls, focus: Focus, rule: str, eps: float) -> "Replay":
        if rule == "discrete" and focus.sums is None:
            raise InputError(
                "This hyperedge has too many subset sums to draw. Use the continuous rule."
            )
        if rule == "continuous" and not eps:
            raise InputError(
                "The continuous rule needs ε above 0. Raise ε, or use the discrete rule."
            )
        focus = focus.by(rule, eps)
        if not focus.count or not focus.envelope:
            raise InputError("g is 0 everywhere, so there are no lines to choose.")
        return cls(focus, focus.envelope)

    @property
    def steps(self) -> int:
        return self.focus.count + 1

    @cached_property
    def targets(self) -> FloatArray:
        """The x that must be covered: subset sums, or a fine grid wherever one could lie."""
        focus, total = self.focus, self.focus.total
        end = total / 2 if self.envelope.symmetric else total - focus.gamma.min()
        if focus.method == "discrete" and focus.sums is not None:
            return focus.sums[focus.sums <= end * (1 + 1e-9)]
        return np.linspace(focus.gamma.min(), end, 400)

    def state(self, k: int) -> Step:
        return Step.after(
            k, self.envelope, self.targets, self.focus.wanted(self.targets), self.focus.eps
        )

    def uncovered(self, k: int) -> tuple[float, float] | None:
        """The first and the last x that are still outside the band after k lines."""
        if k >= self.steps - 1:
            return None
        if self.focus.method == "continuous":
            return self.envelope.bends[k - 1], gap(
                self.state(k), self.focus.wanted, self.focus.eps
            )[1]
        left = self.targets[self.state(k).uncovered]
        return (float(left[0]), float(left[-1])) if len(left) else None

    def worst_ratio(self, k: int) -> float:
        """How far above g the envelope is where line k meets the last line."""
        envelope = self.state(k).envelope
        x = np.array(envelope.bends[-1:])
        return float((envelope(x) / self.focus.wanted(x))[0])

    def words(self, k: int) -> list[str]:
        focus, (slope, intercept) = self.focus, self.envelope.lines[k - 1]
        g, discrete = focus.symbol, focus.method == "discrete"
        line = f"{short(slope)}·x + {short(intercept)}" if intercept else f"{short(slope)}·x"
        closing = "flat at the top of " + g if self.envelope.symmetric else "through (T, 0)"
        if k == 1:
            said = [
                f"Line 1 is {line}: the lowest line from the origin that is nowhere under {g}"
                f"{' at a subset sum' if discrete else ' where a subset sum could lie'}.",
                f"The last line, {closing}, is fixed too. It is dashed until its turn comes.",
            ]
        elif k == self.steps:
            said = [f"The last line is {line if slope else short(intercept)}, {closing}."]
        else:
            z = (self.uncovered(k - 1) or self.envelope.bends[k - 2 :])[0]
            said = [
                f"The first {'subset sum' if discrete else 'point'} not yet covered is "
                f"z = {short(z)}.",
                f"Line {k} is {line}: it passes through the top of the band at z, with the least "
                f"slope that is nowhere under {g} further right.",
            ]
        if k > 1:
            bend = short(self.envelope.bends[k - 2])
            said.append(
                f"It meets line {k - 1} at x = {bend}, and that bend is gadget {k - 1}: "
                f"{focus.formula(k - 2)}."
            )
        if k == self.steps:
            said.append(f"Done: {counted(k, 'line')} and {counted(k - 1, 'gadget')}.")
        elif left := self.uncovered(k):
            ends = " to ".join(dict.fromkeys(map(short, left)))
            said.append(f"Still outside the band, in red: x = {ends}.")
        else:
            said.append("These lines and the last one now cover everything.")
        return said

    def figure(self, k: int, theme: Theme, height: int = 380) -> go.Figure:
        focus, state = self.focus, self.state(k)
        frame = Frame(focus, theme, focus.eps)
        end = focus.total / 2 if self.envelope.symmetric else focus.total
        span, lines = np.array([0, end]), self.envelope.lines
        x = np.unique(np.append(frame.grid(), state.envelope.bends))
        traces = frame.band()
        for (slope, intercept), name, style in (
            (lines[-1], "last line", {"color": TIED, "dash": "dash", "width": 1.3}),
            (lines[k - 1], f"line {k}", {"color": ENVELOPE, "dash": "dot", "width": 1.6}),
        )[k == self.steps :]:
            traces.append(
                scatter(span, slope * span + intercept, "lines", name, line=style, legendrank=1003)
            )
        reach = x[x <= (end if k == self.steps else state.envelope.bends[-1])]
        traces.append(
            scatter(reach, state.envelope(reach), "lines", line={"color": ENVELOPE, "width": 2.8})
        )
        with np.errstate(divide="ignore", invalid="ignore"):
            ratio = np.minimum(state.envelope(x) / focus.wanted(x), 99)
        traces.append(
            scatter(x, ratio, "lines", line={"color": ENVELOPE, "width": 1.5}, yaxis="y2")
        )
        at, left = self.targets, self.uncovered(k)
        if focus.method == "discrete":
            colours = np.where(state.uncovered, WRONG, theme.ink).tolist()
            ratios = frame.ratio(state.envelope, at)
            traces += frame.dots(
                at, focus.wanted(at), ratios, "", color=colours, size=7 if len(at) < 70 else 4
            )
        elif left:
            at = np.unique(np.append(np.linspace(*left, 40), state.envelope.bends[-1]))
            ratios, red = frame.ratio(state.envelope, at), {"color": WRONG, "width": 4}
            traces.append(scatter(at, state.envelope(at), "lines", line=red))
            traces.append(scatter(at, ratios, "lines", line=red, yaxis="y2"))
        else:
            ratios = np.ones(1)
        if 1 < k < self.steps and (before := self.uncovered(k - 1)):
            traces.append(frame.mark(before[0], f"z = {short(before[0])}"))
        drawn = frame.figure(traces + frame.badges(range(max(k - 9, 0), k - 1)), height, ratios)
        drawn.layout["xaxis"]["range"] = [-0.02 * end, 1.02 * end]
        return drawn
