"""What each ε buys, in gadgets and arcs, and what it costs."""

from dataclasses import dataclass

from hgviz.cuts.solving import cut_reduction
from hgviz.cuts.terminals import Anchors
from hgviz.model.errors import InputError
from hgviz.partitions.balanced import OnProgress
from hgviz.reduction.methods import METHODS
from hgviz.reduction.reduced import reduce_groups
from hgviz.views.solved import MOST_SHOWN_ARCS, SolvedScene, excess_over

EPSILONS = (0.002, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.3, 0.5, 1.0)


@dataclass(frozen=True)
class TradeOffPoint:
    eps: float
    gadgets: int
    arcs: int
    excess: float | None  # the cut over the optimum, less 1


def trade_off_points(
    solved: SolvedScene, on_progress: OnProgress = lambda doing: None
) -> list[TradeOffPoint]:
    """From the largest ε down to the smallest that is still quick to solve, in rising order."""
    scene, rows = solved.scene, []
    if not solved.groups:
        raise solved.problem or InputError(f"{solved.next_step}.")
    method = scene.method if METHODS[scene.method].sparsifies else "auto"
    for eps in sorted({*EPSILONS, max(scene.eps, EPSILONS[0])}, reverse=True):
        on_progress(f"Trying ε = {eps:g}")
        reduction, excess = reduce_groups(scene.hypergraph, solved.groups, eps, method), None
        if solved.terminals is not None and solved.optimum is not None:
            value = cut_reduction(reduction, Anchors(solved.terminals)).value
            excess = excess_over(solved.optimum, value)
        rows.append(TradeOffPoint(eps, reduction.gadget_count, reduction.arc_count, excess))
        if reduction.arc_count > MOST_SHOWN_ARCS:
            break
    return rows[::-1]
