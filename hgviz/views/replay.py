"""One step of the greedy rule, in numbers and in words."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from hgviz.model.arrays import FloatArray
from hgviz.model.errors import InputError, counted
from hgviz.reduction.envelope import Envelope
from hgviz.reduction.steps import Step, gap
from hgviz.views.formatting import ROUNDING, short
from hgviz.views.selected import SelectedEdge

_GRID_POINTS = 400  # about one for each pixel of the plot


@dataclass(frozen=True, eq=False)
class Replay:
    """Step k adds line k. The last step adds the closing line, which is known from the start."""

    selected: SelectedEdge
    envelope: Envelope

    @classmethod
    def of(cls, selected: SelectedEdge, rule: str, eps: float) -> "Replay":
        if rule == "discrete" and selected.sums is None:
            raise InputError(
                "This hyperedge has too many subset sums to draw. Use the continuous rule."
            )
        if rule == "continuous" and not eps:
            raise InputError(
                "The continuous rule needs ε above 0. Raise ε, or use the discrete rule."
            )
        selected = selected.by(rule, eps)
        if not selected.count or not selected.envelope:
            raise InputError("g is 0 everywhere, so there are no lines to choose. Change g.")
        return cls(selected, selected.envelope)

    @property
    def steps(self) -> int:
        return self.selected.count + 1

    @cached_property
    def targets(self) -> FloatArray:
        """The x that must be covered: subset sums, or a fine grid wherever one could lie."""
        selected, total = self.selected, self.selected.total
        end = total / 2 if self.envelope.symmetric else total - selected.gamma.min()
        if selected.method == "discrete" and selected.sums is not None:
            return selected.sums[selected.sums <= end * (1 + ROUNDING)]
        return np.linspace(selected.gamma.min(), end, _GRID_POINTS)

    def state(self, k: int) -> Step:
        return Step.after(
            k, self.envelope, self.targets, self.selected.wanted(self.targets), self.selected.eps
        )

    def uncovered(self, k: int) -> tuple[float, float] | None:
        """The first and the last x that are still outside the band after k lines."""
        if k >= self.steps - 1:
            return None
        if self.selected.method == "continuous":
            return self.envelope.bends[k - 1], gap(
                self.state(k), self.selected.wanted, self.selected.eps
            )[1]
        left = self.targets[self.state(k).uncovered]
        return (float(left[0]), float(left[-1])) if len(left) else None

    def worst_ratio(self, k: int) -> float:
        """How far above g the envelope is where line k meets the last line."""
        envelope = self.state(k).envelope
        x = np.array(envelope.bends[-1:])
        return float((envelope(x) / self.selected.wanted(x))[0])

    def words(self, k: int) -> list[str]:
        selected, (slope, intercept) = self.selected, self.envelope.lines[k - 1]
        g, discrete = selected.symbol, selected.method == "discrete"
        line = f"{short(slope)}·x + {short(intercept)}" if intercept else f"{short(slope)}·x"
        closing = "flat at the top of " + g if self.envelope.symmetric else "through (T, 0)"
        if k == 1:
            said = [
                f"Line 1 is {line}: the lowest line from the origin that stays on or above {g} "
                f"{'at every subset sum' if discrete else 'wherever a subset sum could lie'}.",
                f"The last line, {closing}, is known from the start. It is drawn dashed until "
                "the last step.",
            ]
        elif k == self.steps:
            said = [f"The last line is {line if slope else short(intercept)}, {closing}."]
        else:
            z = (self.uncovered(k - 1) or self.envelope.bends[k - 2 :])[0]
            said = [
                "The lines so far first leave the band at the "
                f"{'subset sum' if discrete else 'point'} z = {short(z)}.",
                f"Line {k} is {line}. It passes through the top of the band at z, with the "
                f"smallest slope that keeps it on or above {g} to the right of z.",
            ]
        if k > 1:
            bend = short(self.envelope.bends[k - 2])
            said.append(
                f"It meets line {k - 1} at x = {bend}, and that bend is gadget {k - 1}: "
                f"{selected.formula(k - 2)}."
            )
        if k == self.steps:
            said.append(f"Done: {counted(k, 'line')} and {counted(k - 1, 'gadget')}.")
        elif left := self.uncovered(k):
            ends = " to ".join(dict.fromkeys(map(short, left)))
            said.append(f"Still outside the band, in red: x = {ends}.")
        else:
            said.append("These lines and the last one now cover everything: no red is left.")
        return said
