"""One labelling, looked at closely: what each method makes of it."""

from dataclasses import dataclass
from functools import cached_property, partial
from itertools import compress

import numpy as np

from hgviz.classify.dataset import Dataset
from hgviz.classify.draws import accuracy, hits
from hgviz.classify.labels import UNKNOWN, decide, settle, weighted
from hgviz.classify.rivals import RIVALS
from hgviz.model.arrays import BoolArray, FloatArray, IntArray
from hgviz.model.groups import checked_groups, edge_costs
from hgviz.model.hypergraph import Hypergraph, assemble
from hgviz.scene.scene import Scene

CUT = "cut"
_COLLAPSE = 5  # times fewer than expected. A class that expects fewer vertices is not judged.


@dataclass(frozen=True, eq=False)
class Outcome:
    labels: IntArray
    tied: BoolArray
    accuracy: float | None  # None if a class has no label to spare for measuring it


@dataclass(frozen=True, eq=False)
class Trial:
    data: Dataset
    known: IntArray
    g: str = "clique"
    alpha: float = 1.0
    ties: str = "refine"

    @cached_property
    def hypergraph(self) -> Hypergraph:
        return weighted(self.data.matrix, self.alpha)

    @cached_property
    def hidden(self) -> BoolArray:
        """The vertices whose true class is held back for scoring."""
        return np.not_equal(self.known, self.data.truth)

    def outcome(self, method: str) -> Outcome:
        """Where every label is shown, the accuracy is that of cross-validation on them."""
        if method == CUT:
            decided = decide(self.hypergraph, self.g, self.known)
            labels, label = settle(self.hypergraph, decided, self.ties), self._cut
        else:
            label = partial(RIVALS[method], self.data.matrix)
            labels = decided = label(self.known)
        right = None
        if self.hidden.any():
            right = accuracy(labels, self.known, self.data.truth)
        elif (sizes := np.bincount(self.known[self.known != UNKNOWN])).min() > 1:
            right = float(hits(self.known, label) / sizes.sum())
        return Outcome(labels, decided == UNKNOWN, right)

    def _cut(self, known: IntArray) -> IntArray:
        return settle(self.hypergraph, decide(self.hypergraph, self.g, known), self.ties)

    def collapsed(self, outcome: Outcome) -> bool:
        """Whether a class got less than a fifth of the share that it has among the labels."""
        free = self.known == UNKNOWN
        expected = np.bincount(self.known[~free]) / (~free).sum() * free.sum()
        found = np.bincount(outcome.labels[free], minlength=2)
        return bool(((found < expected / _COLLAPSE) & (expected >= _COLLAPSE)).any())

    def costs(self, outcome: Outcome) -> FloatArray:
        """What each hyperedge pays under g for an outcome's labels."""
        hg = self.hypergraph
        return edge_costs(hg.pins, checked_groups(hg, self.g), outcome.labels == 0)

    def members(self, edge: int) -> IntArray:
        return self.hypergraph.pins.vertex[self.hypergraph.pins.of(edge)]

    def scene(self, edge: int) -> Scene:
        """The same cut for Explore, with one hyperedge selected."""
        data = self.data
        sources, sinks = (tuple(compress(data.vertices, self.known == side)) for side in (0, 1))
        return Scene(
            assemble(data.vertices, data.edges, self.hypergraph.pins),
            self.g,
            sources=sources,
            sinks=sinks,
            selected=data.edges[edge],
            title=f"{data.title}, α = {self.alpha:g}",
        )
