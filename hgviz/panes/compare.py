"""What does the cut depend on? The sides under variants of the scene."""

import re
from functools import partial

import numpy as np

from hgviz.figures.comparison import comparison_figure
from hgviz.model.hypergraph import vertex_places
from hgviz.panes.blocks import Blocks, Box, Choice, Controls, Figure, Message, Variant, words
from hgviz.panes.browser import THEME
from hgviz.panes.counts import trade_off
from hgviz.scene.history import to_key
from hgviz.scene.layout import fits
from hgviz.views import comparison
from hgviz.views.solved import SolvedScene
from hgviz.views.variants import parameter_of

_HINT = "Point at a column to ring them, or click it to switch to that variant."
_MOST_RINGED_DOTS = 13_000  # on the map. Of more moving vertices, an even sample is sent.
_ALPHA = "Each weight γ becomes γ^α."


def compare(solved: SolvedScene) -> Blocks:
    names = {
        "g": "g",
        "parameter": parameter_of(solved.scene),
        "weights": "the weights",
        "eps": "ε",
    }
    offered = {vary: f"Vary {name}" for vary, name in names.items() if name}

    def of_g(typed: str) -> Blocks:
        return _shown(solved, "g", tuple(g for g in re.split(r"\s*;\s*", typed.strip()) if g))

    def varied(vary: str) -> Blocks:
        if vary == "g":
            box = {
                "label": "Add a g",
                "placeholder": "Add a g, such as sqrt(x*y)",
                "one_line": True,
            }
            return [Choice("Add a g", "text", (), "", of_g, place="compare", more=box)]
        if vary != "eps":
            return _shown(solved, vary)
        return [*(_shown(solved, vary) if solved.cut else []), *trade_off(solved)]

    vary = Choice(
        "Vary",
        "menu",
        list(offered),
        "g" if solved.sides else "eps",  # Without a cut, ε still changes the number of gadgets.
        varied,
        offered.__getitem__,
        scope=tuple(offered),
        place="compare",
        more={"unlabelled": True},
    )
    return [Box("tight", [Box("row", [Controls("compare")]), vary])]


def compare_weights(solved: SolvedScene) -> Blocks:
    """Small enough to stand under a lesson's hypergraph."""
    return [_figure(comparison.compare(solved, "weights"), brief=True)]


def _shown(solved: SolvedScene, vary: str, also: tuple[str, ...] = ()) -> Blocks:
    found = comparison.compare(solved, vary, also)
    said = [_ALPHA if vary == "weights" else "", found.words, _HINT if found.rows else ""]
    refused = [Message("caption", why) for why in found.left_out]
    return [words(" ".join(filter(None, said))), _figure(found), *refused]


def _figure(found: comparison.Comparison, brief: bool = False) -> Figure:
    hg = found.solved.scene.hypergraph
    ids = [vertex["id"] for vertex in found.solved.drawing["vertices"]]
    places = vertex_places(hg, ids, "vertices")

    def variant(column: comparison.Column) -> Variant:
        moved = found.moved(column)
        keys = [to_key(v) for v, moves in zip(ids, moved[places], strict=True) if moves]
        dots = [] if fits(hg) else np.flatnonzero(moved).tolist()
        every = len(dots) // _MOST_RINGED_DOTS + 1
        return Variant(column.variant.edit or (lambda scene: scene), [*keys, *dots[::every]])

    variants = list(map(variant, found.columns))
    least = 450 if brief else 380 + (56 if found.vary == "eps" else 62) * len(variants)
    draw = partial(comparison_figure, found, THEME, brief)
    return Figure("comparison", draw, least=least, variants=variants)
