"""What each ε buys, in gadgets and arcs, and what it costs."""

from dataclasses import dataclass
from functools import partial

from hgviz.cuts.solving import cut_reduction
from hgviz.cuts.terminals import Anchors
from hgviz.model.arrays import IntArray
from hgviz.model.errors import InputError
from hgviz.partitions.balanced import OnProgress
from hgviz.reduction.reduced import reduce_groups
from hgviz.scene import edits
from hgviz.views.solved import MOST_SHOWN_ARCS, SolvedScene, excess_over

EPSILONS = (0.002, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.3, 0.5, 1.0)
_CUTS = 20  # about; it tells the memo how long the work is


@dataclass(frozen=True, eq=False)
class TradeOffPoint:
    eps: float
    gadgets: int
    arcs: int
    excess: float | None  # the cut over the optimum, less 1
    side: IntArray | None = None  # of each vertex, in the cut


def trade_off_points(solved: SolvedScene) -> list[TradeOffPoint]:
    hg, work = solved.scene.hypergraph, partial(_points, solved)
    return solved.memo.long("trades", solved.scene.key, work, hg, _CUTS * len(hg.pins.gamma))


def _points(solved: SolvedScene, on_progress: OnProgress) -> list[TradeOffPoint]:
    """From the largest ε down to the smallest that is still quick to solve, in rising order."""
    scene, rows = solved.scene, []
    if not solved.groups:
        raise solved.problem or InputError(f"{solved.next_step}.")
    for eps in sorted({*EPSILONS, max(scene.eps, EPSILONS[0])}, reverse=True):
        on_progress(f"Trying ε = {eps:g}")
        method, excess, side = edits.tolerance(scene, eps).method, None, None
        reduction = reduce_groups(scene.hypergraph, solved.groups, eps, method)
        if solved.terminals is not None and solved.optimum is not None:
            cut = cut_reduction(reduction, Anchors(solved.terminals))
            excess, side = excess_over(solved.optimum, cut.value), cut.side
        rows.append(TradeOffPoint(eps, reduction.gadget_count, reduction.arc_count, excess, side))
        if reduction.arc_count > MOST_SHOWN_ARCS:
            break
    return rows[::-1]
