"""The blocks that hold no others, as the data that web/leaves.js draws."""

import math
from collections.abc import Callable, Iterable, Mapping
from typing import Any, assert_never

from hgviz.handout import edges
from hgviz.lessons.exercises import Verdict
from hgviz.model.hypergraph import edge_index
from hgviz.model.ids import Id
from hgviz.panes.blocks import (
    Answer,
    Canvas,
    ChoiceKey,
    Drawing,
    Figure,
    Leaf,
    Markup,
    Message,
    OwnSplit,
    Prediction,
    Refusal,
    tag,
    words,
)
from hgviz.panes.browser import picture
from hgviz.scene.history import to_key
from hgviz.views.solved import SolvedScene

Data = dict[str, Any]
OptionOf = Callable[[ChoiceKey, Any], str]  # the name in the file of a value of that choice


def leaf_data(block: Leaf, option_of: OptionOf) -> Data | None:
    match block:
        case Markup(html):
            return {"kind": "html", "html": html}
        case Message(tone, text):
            return leaf_data(
                words(text) if tone == "caption" else tag("p", text, "hg-message"), option_of
            )
        case Refusal(reason):
            return leaf_data(Message("error", str(reason)), option_of)
        case Figure():
            return _figure(block)
        case Canvas(solved, selects):
            picks = _edge_picks(solved, to_key) if selects and not solved.problem else None
            return _canvas(solved.drawing, picks, "e")
        case Drawing():
            return _canvas(block.drawing, _vertex_picks(block, option_of), "v") | {
                "height": block.height
            }
        case Answer(_, mark):
            return _marked([mark()])
        case Prediction(_, mark, accepted):
            least, most = accepted()
            return _marked(map(mark, (-math.inf, least, math.inf)), (least, most))
        case OwnSplit():
            return None
    assert_never(block)


def _figure(block: Figure) -> Data:
    picks = None
    if (solved := block.edges_of) and not solved.problem:
        picks = _edge_picks(solved, lambda edge: edge_index(solved.scene.hypergraph, edge))
    about = {"kind": "figure", "name": block.name, "least": block.least, "picks": picks}
    return about | block.data() | {"rings": []}  # No variant can become the scene here.


def _canvas(drawing: Data, picks: Data | None, of: str) -> Data:
    """A click picks a hyperedge, "e", or else a vertex, "v"."""
    return {"kind": "canvas", "picks": picks, "of": of, "picture": picture(drawing)}


def _picks(choice: str, options: Mapping[Any, object], otherwise: str = "") -> Data:
    """The option that a click on each thing takes, and what a click on any other says."""
    to = [[str(thing), str(option)] for thing, option in options.items()]
    return {"choice": choice, "to": to, "otherwise": otherwise}


def _edge_picks(solved: SolvedScene, thing: Callable[[Id], object]) -> Data:
    """`thing` is what the picture calls a hyperedge."""
    options = {thing(edge): name for edge, name in edges.offered_edges(solved).items()}
    return _picks(edges.CHOICE, options, edges.left_out(solved))


def _vertex_picks(block: Drawing, option_of: OptionOf) -> Data | None:
    if not block.choice:
        return None
    keys = [to_key(vertex["id"]) for vertex in block.drawing["vertices"]]
    options = {keys[v]: option_of(block.choice, value) for v, value in block.clicks.items()}
    return _picks(block.choice[0], options)


def _marked(verdicts: Iterable[Verdict], accepted: tuple[float, float] | None = None) -> Data:
    """With `accepted`, the verdicts are for a number below, within and above that range."""
    said = [{"right": v.right, "words": v.words, "answer": v.answer} for v in verdicts]
    return {"kind": "marked", "verdicts": said, "accepted": accepted}
