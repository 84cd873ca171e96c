"""Why a vertex is on its side: what would happen if it had to change."""

from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from hgviz.cuts.flow import SINK, SOURCE
from hgviz.cuts.margin import BestCut
from hgviz.cuts.terminals import Anchors
from hgviz.model.arrays import BoolArray, FloatArray, IntArray
from hgviz.model.errors import InputError
from hgviz.model.hypergraph import vertex_mask, vertex_places
from hgviz.partitions.balanced import OnProgress
from hgviz.views.drawing import drawing
from hgviz.views.formatting import ROUNDING, short
from hgviz.views.scoring import Scorer
from hgviz.views.sides import OF_A_CUT, Sides
from hgviz.views.solved import SolvedScene

_FIRM = 80  # percentile. Margins from here up get the full colour, so one giant pales no others.
_NUMBERED = 24  # With more vertices, their margins would not fit beside their names.


@dataclass(frozen=True, eq=False)
class Move:
    """A vertex on another side: with its followers in a cut, and alone in a partition."""

    vertex: int
    margin: float
    before: Sides
    after: Sides
    scores: tuple[float, float]  # before and after

    @property
    def moved(self) -> BoolArray:
        if self.before.kinds == OF_A_CUT:  # A tied vertex counts for the sink side.
            return np.equal(self.before.labels, SOURCE) ^ np.equal(self.after.labels, SOURCE)
        return np.not_equal(self.before.labels, self.after.labels)


@dataclass(frozen=True, eq=False)
class _CutMover:
    best: BestCut

    @property
    def sides(self) -> Sides:
        return Sides(OF_A_CUT, self.best.side, self.best.costs)

    def move(self, v: int, on_progress: OnProgress) -> Move:
        on_progress("Finding the cheapest cut with that vertex on the other side")
        margin, on_source, costs = self.best.forced(v)
        after, value = (
            Sides(OF_A_CUT, np.where(on_source, SOURCE, SINK), costs),
            self.best.costs.sum(),
        )
        return Move(v, margin, self.sides, after, (value, value + margin))

    def margins(self, vertices: IntArray, on_progress: OnProgress) -> FloatArray:
        return self.best.margins(vertices, on_progress)


@dataclass(frozen=True, eq=False)
class _PartitionMover:
    sides: Sides
    score: Scorer
    stuck: BoolArray

    def move(self, v: int, on_progress: OnProgress) -> Move:
        """To the side where it does least harm."""
        kinds, labels, tries = self.sides.kinds, self.sides.labels, []
        for side in set(range(len(kinds) - 1)) - {labels[v]}:
            moved = np.where(np.arange(len(labels)) == v, side, labels)
            score, costs = self.score(moved)
            tries.append((score, Sides(kinds, moved, costs)))
        now, (then, after) = self.score(labels)[0], min(tries, key=lambda found: found[0])
        margin = 0.0 if abs(then - now) <= ROUNDING * now else then - now
        return Move(v, margin, self.sides, after, (now, then))

    def margins(self, vertices: IntArray, on_progress: OnProgress) -> FloatArray:
        found = np.full(len(vertices), np.inf)
        for i in np.flatnonzero(~self.stuck[vertices]):
            on_progress(f"Finding margin {i + 1:,} of {len(vertices):,}")
            found[i] = self.move(vertices[i], on_progress).margin
        return found


def stuck(solved: SolvedScene) -> BoolArray:
    """The vertices that cannot move: terminals, unplaced ones, and any that is a whole side."""
    hg, sides = solved.scene.hypergraph, solved.sides
    held = vertex_mask(hg, list(solved.scene.roles), "terminals")
    if solved.partition and sides:
        alone = np.bincount(sides.labels)[sides.labels] == 1
        held |= alone | (sides.labels == len(sides.kinds) - 1)
    return held


def _mover(solved: SolvedScene) -> _CutMover | _PartitionMover:
    if solved.partition and solved.sides:
        return _PartitionMover(solved.sides, Scorer.of(solved, solved.sides), stuck(solved))
    if not solved.best or solved.terminals is None:
        raise solved.problem or InputError(f"{solved.next_step}.")
    hg, best = solved.scene.hypergraph, solved.best
    return _CutMover(BestCut(hg, solved.groups, Anchors(solved.terminals), best.side, best.costs))


def _key(solved: SolvedScene) -> tuple[object, ...]:
    """Margins are exact, so they do not depend on ε or the method."""
    return (
        solved.scene.key.costs,
        solved.scene.terminals,
        solved.scene.balanced,
        solved.scene.balance,
    )


def move_of(solved: SolvedScene, v: int) -> Move:
    """For a vertex that is not `stuck`."""
    work = partial(_mover(solved).move, v)
    return solved.memo.long("move", (_key(solved), v), work, solved.scene.hypergraph)


def margins_of(solved: SolvedScene, vertices: IntArray) -> FloatArray:
    hg, work = solved.scene.hypergraph, partial(_mover(solved).margins, vertices)
    pins = len(vertices) * len(hg.pins.gamma)
    return solved.memo.long("margins", (_key(solved), vertices.tobytes()), work, hg, pins)


def known_margins(solved: SolvedScene, vertices: IntArray) -> FloatArray | None:
    """They are there if `margins_of` has just been asked for them. This starts no work."""
    found: FloatArray | None = solved.memo.get("margins", (_key(solved), vertices.tobytes()))
    return found


def _drawn_places(solved: SolvedScene, drawn: dict[str, Any]) -> IntArray:
    ids = [vertex["id"] for vertex in drawn["vertices"]]
    return np.array(vertex_places(solved.scene.hypergraph, ids, "vertices"), dtype=np.int64)


def _drawing(solved: SolvedScene, sides: Sides) -> dict[str, Any]:
    words = {"tied": "tied", "caption": f"{solved.g_words}, ε = 0"}
    return drawing(solved.scene, sides, solved.memo, laid_out_by=solved.sides) | words


def preview(solved: SolvedScene, move: Move, name: str) -> dict[str, Any]:
    """The drawing of the other cut, with a ring round each vertex that moved."""
    drawn = _drawing(solved, move.after)
    moved = move.moved[_drawn_places(solved, drawn)].tolist()
    vertices = [v | {"moved": x} for v, x in zip(drawn["vertices"], moved, strict=True)]
    note = f"What if {name} changed sides? Dashed rings mark who moved."
    return drawn | {"vertices": vertices, "message": note, "caption": f"{note} {drawn['caption']}"}


def shaded(solved: SolvedScene) -> dict[str, Any]:
    """The drawing of the best cut, in which a vertex is the paler the smaller its margin is."""
    drawn = _drawing(solved, _mover(solved).sides)
    margins = margins_of(solved, _drawn_places(solved, drawn))
    finite = margins[np.isfinite(margins) & (margins > 0)]
    firm = float(np.percentile(finite, _FIRM, method="higher")) if len(finite) else 1.0
    vertices = []
    for vertex, margin in zip(drawn["vertices"], margins.tolist(), strict=True):
        if np.isfinite(margin):
            about = [f"margin {short(margin)}", *vertex["about"]]
            vertex = vertex | {"shade": min(max(margin, 0) / firm, 1), "about": about}
            if len(margins) <= _NUMBERED:
                vertex["short"] += f" ({short(margin, 3)})"
        vertices.append(vertex)
    note = f"Paler vertices have smaller margins. Full colour is {short(firm, 3)} or more."
    return drawn | {"vertices": vertices, "message": note, "caption": f"{note} {drawn['caption']}"}
