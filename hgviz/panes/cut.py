"""The cut: in one line, and on the hypergraph."""

from hgviz.panes.blocks import Blocks, Canvas, Markup, titled
from hgviz.panes.browser import headline_html
from hgviz.views import sentences
from hgviz.views.solved import SolvedScene


def headline(solved: SolvedScene, g_is_refused: bool = False, gadgets: bool = True) -> Blocks:
    said, style = sentences.headline(solved, gadgets), ""
    if g_is_refused:
        said, style = (
            [(f"That g cannot be used. Still showing g = {solved.scene.g}", ""), *said],
            "hg-outdated",
        )
    return [Markup(headline_html(said, style), "headline")]


def canvas(solved: SolvedScene) -> Blocks:
    return [Canvas(solved)]


def canvas_title(solved: SolvedScene) -> Blocks:
    return [titled("The hypergraph.", sentences.canvas_words(solved))]
