"""Why is this vertex here? Its margin, and the cut that would result if it changed sides."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from hgviz.model.errors import InputError
from hgviz.panes.blocks import Blocks, Box, Choice, Drawing, EditButton, table, titled, words
from hgviz.views import margin_words
from hgviz.views.margins import move_of, preview, shaded, stuck
from hgviz.views.solved import SolvedScene

THAT_CUT, EVERY_MARGIN = "That other cut", "Every vertex's margin"
_VERTEX = "Ask about"
_VERTICES_AHEAD = 17


def asked_vertex(solved: SolvedScene) -> int | None:
    """The vertex that the user has clicked, if there is a cut to explain."""
    vertices, asked = solved.scene.hypergraph.vertices, solved.scene.asked
    if asked is None or not solved.sides or not solved.groups or asked not in vertices:
        return None
    return vertices.index(asked)


def by_picture(show: Callable[[str], Blocks]) -> Choice:
    options = THAT_CUT, EVERY_MARGIN
    return Choice("The picture shows", "menu", options, THAT_CUT, show, more={"unlabelled": True})


def drawing_for(solved: SolvedScene, v: int, picture: str) -> dict[str, Any]:
    if picture == EVERY_MARGIN:
        return shaded(solved)
    if stuck(solved)[v]:
        return solved.drawing
    return preview(solved, move_of(solved, v), margin_words.name_of(solved, v))


def _answer(solved: SolvedScene, v: int) -> Blocks:
    if stuck(solved)[v]:
        return [words(margin_words.stuck_words(solved, v))]
    move = move_of(solved, v)
    return [
        words(*margin_words.move_words(solved, move)),
        table(margin_words.cost_changes(solved, move)),
    ]


def explanation(solved: SolvedScene) -> Blocks:
    """For the vertex that was clicked on the canvas. It stands in the plot's place."""
    if (v := asked_vertex(solved)) is None:
        return []
    close = EditButton("Close", lambda scene: replace(scene, asked=None), key="close-margin")
    heading = Box("summary-row", [titled(margin_words.question(solved, v)), close])
    return [Box("tight", [heading, by_picture(lambda _: []), *_answer(solved, v)], key="margin")]


def margins(solved: SolvedScene) -> Blocks:
    """With a picture of its own, for a lesson. It starts with every vertex's margin."""
    if not solved.sides:
        raise solved.problem or InputError(f"{solved.next_step}.")
    unselected = solved.selecting(None)
    ids = [vertex["id"] for vertex in unselected.drawing["vertices"]]
    places = [solved.scene.hypergraph.vertices.index(name) for name in ids]

    def about(v: int) -> Blocks:
        drawn = shaded(unselected) if v < 0 else drawing_for(unselected, v, THAT_CUT)
        clicks = {i: -1 if place == v else place for i, place in enumerate(places)}
        picture = Drawing("margins", drawn | {"everyWeight": True}, 320, (_VERTEX, None), clicks)
        if v < 0:
            return [picture, words("Each vertex's margin is in brackets.")]
        return [picture, *_answer(solved, v)]

    def label(v: int) -> str:
        return "everyone" if v < 0 else margin_words.name_of(solved, v)

    options = [-1, *places]
    return [Choice(_VERTEX, "menu", options, -1, about, label, most_ahead=_VERTICES_AHEAD)]
