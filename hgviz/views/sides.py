"""The sides of a cut or of a partition, in the one form that all pictures draw."""

from dataclasses import dataclass

import numpy as np

from hgviz.model.arrays import FloatArray, IntArray
from hgviz.views import palette

_LUMA = (3, 6, 1)  # how bright red, green and blue look, in tenths
_LIGHT_FROM = 1450  # of 2,550. On a brighter colour, dark text reads better than white.


@dataclass(frozen=True)
class Side:
    name: str
    words: str
    colour: str | None  # None is drawn hollow.
    mark: str = ""  # written in its vertices, so that colour is not the only cue

    @property
    def ink(self) -> str:
        """For the mark."""
        light = self.colour and np.dot(list(bytes.fromhex(self.colour[1:])), _LUMA) > _LIGHT_FROM
        return palette.LIGHT.ink if light else palette.LIGHT.paper


OF_A_CUT = (  # in the order of the solver's SOURCE, SINK, FREE
    Side("source", "source side", palette.SOURCE, "s"),
    Side("sink", "sink side", palette.SINK, "t"),
    Side("tied", "tied", palette.TIED),
)
NUMBERED = tuple(
    Side(f"side {i}", f"side {i}", colour, str(i)) for i, colour in enumerate(palette.PARTS, 1)
)
UNPLACED = Side("unplaced", "unplaced", None)
REST = Side("rest", "the rest", None)
BY_NAME = {side.name: side for side in (*OF_A_CUT, *NUMBERED, UNPLACED)}


@dataclass(frozen=True, eq=False)
class Sides:
    kinds: tuple[Side, ...]
    labels: IntArray  # for each vertex, its place in `kinds`
    costs: FloatArray  # for each hyperedge; they add up to the cut's value

    @property
    def sizes(self) -> dict[Side, int]:
        """Of the kinds that have vertices."""
        counts = np.bincount(self.labels, minlength=len(self.kinds)).tolist()
        return {kind: n for kind, n in zip(self.kinds, counts, strict=True) if n}
