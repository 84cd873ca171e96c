"""The plot of g and its envelope, for the selected hyperedge."""

from dataclasses import replace
from functools import cache, partial

from hgviz.figures import curves
from hgviz.model.concavity import ShapeError
from hgviz.model.hypergraph import edge_index
from hgviz.panes.blocks import Blocks, Box, EditButton, Figure, Handles, Message, PlotBar
from hgviz.panes.browser import THEME
from hgviz.panes.choices import toggle
from hgviz.panes.gadgets import by_page
from hgviz.scene.edits import replace_g
from hgviz.scene.shape import Shape
from hgviz.views.selected import subset_sums
from hgviz.views.solved import SolvedScene


def approximation(solved: SolvedScene, stacked: bool = False) -> Blocks:
    if isinstance(problem := solved.problem, ShapeError) and problem.edge is not None:
        return _dent(solved, problem)

    @cache  # A report holds these blocks in several places.
    def plot(stacked: bool, numbers: range) -> Blocks:
        draw = partial(curves.approximation, solved.selected, THEME, numbers.start, stacked)
        return [Figure("approximation", draw, above=0, under_plot_bar=True, shape=_shape(solved))]

    def for_the_gadgets_on_show(stacked: bool) -> Blocks:
        return [replace(by_page(solved.selected, "page", partial(plot, stacked)), place=None)]

    stack = toggle(
        "Stack",
        stacked,
        for_the_gadgets_on_show,
        help="Show what each gadget costs, one on top of another. They add up to the green line.",
        place="plot",
        optional="stack",
        most_ahead=2 if stacked else 1,
    )
    return [Box("tight", [PlotBar(), stack])]


def _shape(solved: SolvedScene) -> Handles | None:
    one = solved.selected
    shape = Shape.of(solved.scene.g_of(one.edge))
    return Handles(one.edge, shape, one.total, one.kappa) if shape else None


def cost(solved: SolvedScene) -> Blocks:
    """g alone, without its gadgets."""
    draw = partial(curves.cost_figure, solved.selected, THEME)
    return [Box("tight", [PlotBar(), Figure("cost", draw, above=0, under_plot_bar=True)])]


def _dent(solved: SolvedScene, problem: ShapeError) -> Blocks:
    """Where g is not concave, and a g that is."""
    hg = solved.scene.hypergraph
    sums = subset_sums(hg.pins.gamma[hg.pins.of(edge_index(hg, problem.edge))])
    shown: Blocks = [Message("error", str(problem))]
    if problem.remedy and problem.edge is not None:
        edge, remedy = problem.edge, problem.remedy
        use = EditButton("Use", lambda scene: replace_g(scene, edge, remedy), typed=remedy)
        shown.append(replace(use, key="remedy", primary=True))
    return [*shown, Figure("g", partial(curves.dent, problem, THEME, 320, sums), above=50)]
