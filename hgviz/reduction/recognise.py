"""Which of the five classic gadgets a formula or a callable equals, if any."""

import numpy as np

from hgviz.model.arrays import FloatArray
from hgviz.model.concavity import NEAR_END, Samples, samples
from hgviz.model.families import Classic
from hgviz.model.splitting import Splitting
from hgviz.reduction.gadgets import KINDS

_STEPS = 64  # even steps from 0 to T at which a guess is compared with g
_MANY_TOTALS, _STEPS_FOR_MANY = 10_000, 8  # Many totals get fewer each, which keeps this quick.
# A guess is made from rounded values of g, so it may be off by several times as much.
_ROUNDINGS = 10


def recognised(g: Splitting, totals: FloatArray, smallest: FloatArray) -> Classic | None:
    """Each kind's parameters are read off g, and must then give g for every total.

    They may depend on T, so clique/(T − 1) has the clique gadget.
    """
    tiny = np.exp2(np.floor(np.log2(np.minimum(smallest, NEAR_END * totals))))
    # T − tiny is rounded, and a callable sees only that.
    gap = np.maximum(totals - (totals - tiny), np.where(totals - tiny == totals, tiny, 0))
    rise, fall, half = g(tiny, totals - tiny) / tiny, g(totals - gap, gap) / gap, totals / 2
    top = g(half, half)
    with np.errstate(all="ignore"):
        guesses = [  # with the lighter side's weight at the gadget's corner
            ("star", top / half, 0 * top, half),
            ("lawler", top, 0 * top, half),
            ("clique", top / half**2, 0 * top, half),
            ("symmetric", rise, top / rise, top / rise),
            ("asymmetric", rise, fall, totals * np.minimum(rise, fall) / (rise + fall)),
        ]
    grid = samples(
        g, totals, smallest, _STEPS if len(totals) < _MANY_TOTALS else _STEPS_FOR_MANY
    ).near
    if not (top > 0).all():
        return None
    for kind, a, b, corner in guesses:
        sampled = Samples.at(g, totals[:, None], np.c_[grid, np.minimum(corner, half)])
        near, far = sampled.near, sampled.totals - sampled.near
        sides = zip(
            (sampled.left, sampled.right),
            sampled.rounding(),
            ((near, far), (far, near)),
            strict=True,
        )
        if all(
            (
                np.abs(KINDS[kind].cost(x, y, a[:, None], b[:, None]) - value) <= _ROUNDINGS * noise
            ).all()
            for value, noise, (x, y) in sides
        ):
            return kind, a, b
    return None
