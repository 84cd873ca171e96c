"""A floor on each side's volume: sides that meet it at any cost, or why there are none."""

import heapq
import math
from typing import NamedTuple

import numpy as np

from hgviz.model.arrays import FloatArray, IntArray
from hgviz.model.errors import InputError, as_number, quote
from hgviz.partitions.problem import UNPLACED, Problem

USUAL_BALANCE = 0.25  # It keeps slivers out, and still allows one side to be several times another.
_EXCHANGES = 200  # Each at least evens out two sides, and a few dozen leave nothing to gain.


def checked_balance(balance: object) -> float:
    if not 0 <= (number := as_number(balance)) <= 1:
        raise InputError(
            f"balance is {quote(balance)}. It must be a number from 0, for no floor on the size of "
            "a side, to 1, for sides of equal volume."
        )
    return number


def balance_of(volumes: FloatArray) -> float:
    """The largest `balance` that sides of these volumes meet."""
    return float(volumes.min() / volumes.mean()) if volumes.any() else 1.0


class Sliver(NamedTuple):
    side: int
    share: float  # of the volume


def sliver_of(volumes: FloatArray, balance: float = 0.0) -> Sliver | None:
    """The smallest side, if the usual floor would not allow it.

    None too if the `balance` that was asked for is already at least the usual one.
    """
    if max(balance, balance_of(volumes)) >= USUAL_BALANCE:
        return None
    return Sliver(int(volumes.argmin()), float(volumes.min() / volumes.sum()))


def most_even(problem: Problem) -> IntArray:
    """Each vertex goes to the lightest side so far, the heaviest first. Exchanges do the rest."""
    labels, volume = problem.fixed.copy(), problem.volume
    held = ~problem.free
    sizes = np.bincount(labels[held], minlength=problem.sides)
    loads = np.bincount(labels[held], volume[held], problem.sides)
    lightest = [*zip(loads.tolist(), sizes.tolist(), range(problem.sides), strict=True)]
    heapq.heapify(lightest)
    for v in np.argsort(-volume, kind="stable").tolist():
        if labels[v] == UNPLACED:
            load, size, labels[v] = lightest[0]
            heapq.heapreplace(lightest, (load + volume[v], size + 1, int(labels[v])))
    for _ in range(_EXCHANGES):
        if problem.meets_the_floor(labels) or not _exchange(problem, labels):
            break
    return labels


def _exchange(problem: Problem, labels: IntArray) -> bool:
    """Makes the swap of two vertices that lifts the lightest side most. False if none does."""
    volume, loads = problem.volume, problem.volumes(labels)
    light = int(loads.argmin())
    own = np.flatnonzero(problem.free & (labels == light))
    others = np.flatnonzero(problem.free & (labels != light))
    if not len(own) or not len(others):
        return False
    own, gap = own[np.argsort(volume[own])], loads[labels[others]] - loads[light]
    # The best partner for a vertex is lighter by half the gap between their sides.
    above = np.searchsorted(volume[own], volume[others] - gap / 2)
    partners = own[np.clip([above - 1, above], 0, len(own) - 1)]
    moved = volume[others] - volume[partners]
    gain = np.minimum(moved, gap - moved)
    which, i = np.unravel_index(gain.argmax(), gain.shape)
    if gain[which, i] <= 0:
        return False
    labels[partners[which, i]], labels[others[i]] = labels[others[i]], light
    return True


def floor_error(problem: Problem, names: list[object], proven: bool) -> InputError:
    """Why the floor was not met. It is `proven` impossible if every labelling was tried."""
    total, k = problem.volume.sum(), problem.sides
    start = (
        f"With balance = {problem.balance:g}, each of the {k} sides must hold at least "
        f"{100 * problem.balance / k:.3g} % of the volume."
    )
    # What cannot be parted: each side's terminals, and each other vertex.
    held = ~problem.free
    terminals = np.bincount(problem.fixed[held], problem.volume[held], k)
    lumps = np.sort(np.r_[terminals, problem.volume[problem.free]])[::-1][: k - 1]
    left_for_each = (total - np.cumsum(lumps)) / (k - np.arange(1, len(lumps) + 1))
    if (short := left_for_each < problem.floor).any():
        count = int(short.argmax()) + 1
        share = f"{100 * lumps[:count].sum() / total:.3g} %"
        if count > 1:
            who = (
                f"The {count} heaviest vertices{' or sets of terminals' if held.any() else ''} hold"
            )
        elif lumps[0] == terminals.max():
            who = f"The terminals of side {quote(names[int(terminals.argmax())])} hold"
        else:
            who = "One vertex holds"
        why = f"{who} {share} of it, which leaves too little for the other sides."
    elif proven:
        why = "No way of sharing out the vertices comes that close to equal."
    else:
        why = "The vertices' volumes are so uneven that no such sharing was found."
    possible = math.floor(1000 * balance_of(problem.volumes(most_even(problem)))) / 1000
    fewer = ", or for fewer sides" if k > 2 else ""
    return InputError(f"{start} {why} Ask for a balance of {possible:g} or less{fewer}.")
