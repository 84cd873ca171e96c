"""The cut: in one line, and on the hypergraph."""

from hgviz.panes.blocks import Blocks, Canvas, Markup
from hgviz.panes.browser import headline_html
from hgviz.views import sentences
from hgviz.views.solved import SolvedScene


def headline(solved: SolvedScene, g_is_refused: bool = False) -> Blocks:
    said, style = sentences.headline(solved), ""
    if g_is_refused:
        said, style = [(f"Refused. Still showing g = {solved.scene.g}", ""), *said], "hg-outdated"
    return [Markup(headline_html(said, style), "headline")]


def canvas(solved: SolvedScene) -> Blocks:
    return [Canvas(solved)]
