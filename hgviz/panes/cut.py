"""The cut: in one line, and on the hypergraph."""

from dataclasses import replace

from hgviz.panes.blocks import Blocks, Canvas, Markup, titled
from hgviz.panes.browser import flag, headline_html
from hgviz.panes.margins import EVERY_MARGIN, asked_vertex, by_picture, drawing_for
from hgviz.views import sentences
from hgviz.views.solved import SolvedScene


def headline(solved: SolvedScene, g_is_refused: bool = False, gadgets: bool = True) -> Blocks:
    said = sentences.headline(solved, gadgets)
    if not g_is_refused:
        return [Markup(headline_html(said, ""), "headline")]
    said = [(f"That g cannot be used. Still showing g = {solved.scene.g}", ""), *said]
    return [Markup(headline_html(said, "hg-outdated") + flag("outdated"), "headline")]


def canvas(solved: SolvedScene) -> Blocks:
    return [Canvas(solved)]


def titled_canvas(solved: SolvedScene) -> Blocks:
    """Explore's canvas. While a vertex is being explained, it shows that answer."""
    usual = titled("The hypergraph.", sentences.canvas_words(solved))
    if (v := asked_vertex(solved)) is None:
        return [usual, Canvas(solved, asks=True)]

    def answer(picture: str) -> Blocks:
        drawn, title = drawing_for(solved, v, picture), usual
        if picture == EVERY_MARGIN:
            title = titled("Margins.", "How much dearer is the cut if a vertex must change sides?")
        elif drawn is not solved.drawing:
            title = titled("Another cut.", "Click beside the vertices to return to the real one.")
        return [title, Canvas(solved, asks=True, drawing=drawn)]

    return [replace(by_picture(answer), place=None)]
