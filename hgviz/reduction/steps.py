"""The greedy rule, replayed. Its lines come in the order of the envelope, so that is the record."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from hgviz.model.arrays import BoolArray, FloatArray
from hgviz.reduction.envelope import Envelope, value_at

_MARGIN = 1 + 1e-10  # Lines rebuilt from bends have lost digits, and must still cover their points.
_BISECTIONS = 50  # halvings, which take an interval down to about its last digit


@dataclass(frozen=True, eq=False)
class Step:
    """The state after some lines are drawn. The last line is known from the start."""

    envelope: Envelope  # the lines so far, closed by the last one
    uncovered: BoolArray  # for each x that has to be covered

    @classmethod
    def after(
        cls, lines: int, final: Envelope, x: FloatArray, wanted: FloatArray, eps: float
    ) -> "Step":
        fall, rise = (np.append(a[: lines - 1], a[lines - 1 :].sum()) for a in final.parts)
        kept = min(lines, len(final.bends))
        envelope = replace(final, parts=(fall[:kept], rise[:kept]))
        value = value_at(envelope, x, final.total - x)
        return cls(envelope, value > (1 + eps) * wanted * _MARGIN)


def gap(step: Step, g: Callable[[FloatArray], FloatArray], eps: float) -> tuple[float, float]:
    """The ends of the interval that a step leaves uncovered, which lies around its last bend."""
    total, inside = step.envelope.total, np.full(2, step.envelope.bends[-1])
    outside = np.array([0, total / 2 if step.envelope.symmetric else total])
    for _ in range(_BISECTIONS):
        x = (inside + outside) / 2
        over = step.envelope(x) > (1 + eps) * g(x) * _MARGIN
        inside, outside = np.where(over, x, inside), np.where(over, outside, x)
    return float(inside[0]), float(inside[1])
