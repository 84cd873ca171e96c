"""Who is on each side, what is typical of it, and how the sides agree with an attribute."""

from collections import Counter
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
from scipy.optimize import linear_sum_assignment

from hgviz.model.arrays import IntArray
from hgviz.model.attributes import attributes, is_plain, title
from hgviz.model.errors import InputError, quote
from hgviz.model.labels import labels
from hgviz.partitions.floor import USUAL_BALANCE, sliver_of
from hgviz.partitions.typical import typical_edges
from hgviz.scene.scene import Scene
from hgviz.views.formatting import listed, percent, shortened
from hgviz.views.sides import Side, Sides
from hgviz.views.solved import SolvedScene

_TYPICAL = 8  # hyperedges that fit on a line or two
_MOST_CLASSES = 12  # An attribute with more values has too many for a table.
_MOST_ATTRIBUTES = 40  # More would not be a menu, or a table that can be read.


def _sides(solved: SolvedScene) -> Sides:
    if not solved.sides:
        raise solved.problem or InputError(f"{solved.next_step}.")
    return solved.sides


def summary_rows(solved: SolvedScene) -> list[dict[str, str]]:
    hg, sides, rows = solved.scene.hypergraph, _sides(solved), []
    for side, size in sides.sizes.items():
        number = sides.kinds.index(side)
        row = {"side": side.words, "vertices": f"{size:,}"}
        if part := solved.partition:
            placed = number < len(part.volumes) and part.volumes.any()
            row["of the volume"] = (
                percent(part.volumes[number] / part.volumes.sum()) if placed else ""
            )
        typical = typical_edges(hg, sides.labels == number, _TYPICAL)
        rows.append(
            row | {"most typical hyperedges": listed(labels(typical, hg.extras.edges).values())}
        )
    return rows


def explained(solved: SolvedScene) -> str:
    """The terms in the head of `summary_rows`."""
    volume = "A side's volume adds up what it costs to cut off each of its vertices alone. "
    typical = "A hyperedge is typical of a side if it is more common there than elsewhere."
    return volume + typical if solved.partition else typical


def sliver_words(solved: SolvedScene) -> str:
    """Empty unless a balanced cut has a side that the usual floor would not allow."""
    part = solved.partition
    if not part or not solved.scene.balanced:
        return ""
    if not (sliver := sliver_of(part.volumes, solved.scene.balance)):
        return ""
    side, share = _sides(solved).kinds[sliver.side], sliver.share
    return (
        f"{side.words.capitalize()} holds only {percent(share)} of the volume, a measure of size. "
        f"For sides of more equal size, set Balance to {USUAL_BALANCE:g}."
    )


def attribute_names(scene: Scene) -> list[str]:
    """Those that can label vertices, the most common first."""
    records = scene.hypergraph.extras.vertices.values()
    uses = Counter(key for x in records for key, value in attributes(x).items() if is_plain(value))
    return [key for key, _ in uses.most_common(_MOST_ATTRIBUTES) if key]


def member_rows(solved: SolvedScene, side: Side | None, search: str) -> list[dict[str, Any]]:
    """The vertices of that side, or of all, in whose id or attributes the search is found."""
    scene, sides, wanted = solved.scene, _sides(solved), search.strip().casefold()
    hg, keys, rows = scene.hypergraph, attribute_names(scene), []
    edge_counts = np.bincount(hg.pins.vertex, minlength=len(hg.vertices)).tolist()
    names = labels(hg.vertices).values()
    for vertex, name, label, count in zip(
        hg.vertices, names, sides.labels, edge_counts, strict=True
    ):
        if side in (None, sides.kinds[label]):
            own = attributes(hg.extras.vertices.get(vertex, {}))
            known = {key: own[key] for key in keys if is_plain(own.get(key))}
            if any(wanted in str(text).casefold() for text in (name, *known.values())):
                row = {"vertex": name, "side": sides.kinds[label].words, "hyperedges": count}
                rows.append(row | {f"{k} " if k in row else k: known.get(k) for k in keys})
    return rows


@dataclass(frozen=True, eq=False)
class Agreement:
    attribute: str
    sides: list[Side]
    classes: list[str]  # the attribute's values
    counts: IntArray  # [side, class]

    @property
    def words(self) -> str:
        placed = self.counts[[bool(side.mark) for side in self.sides]]
        matched, known = (
            placed[linear_sum_assignment(placed, maximize=True)].sum(),
            self.counts.sum(),
        )
        return (
            f"The sides agree with {quote(self.attribute)} for {matched:,} of the {known:,} "
            f"vertices that have it ({percent(matched / known)}), when each side is paired with a "
            "value of its own."
        )

    @property
    def rows(self) -> list[dict[str, str]]:
        return [
            {"": side.words} | {name: f"{n:,}" for name, n in zip(self.classes, row, strict=True)}
            for side, row in zip(self.sides, self.counts.tolist(), strict=True)
        ]


def agreement(solved: SolvedScene) -> Agreement | None:
    """With the attribute that labels the vertices, if that sorts them into a few classes."""
    scene, sides = solved.scene, solved.sides
    if not scene.label or not sides:
        return None
    return solved.memo("agreement", scene.key, partial(_agreement, scene, sides, scene.label))


def _agreement(scene: Scene, sides: Sides, label: str) -> Agreement | None:
    values = [title(scene.records.get(vertex, {})) for vertex in scene.hypergraph.vertices]
    uses = Counter(filter(None, values))
    if not 1 < len(uses) <= min(_MOST_CLASSES, uses.total() / 2):
        return None
    classes = [value for value, _ in uses.most_common()]
    pairs = Counter(zip(sides.labels.tolist(), values, strict=True))
    present = list(sides.sizes)
    counts = np.array([[pairs[sides.kinds.index(side), x] for x in classes] for side in present])
    return Agreement(shortened(label, 40), present, classes, counts)
