"""The public figure functions. Each solves the scene that its arguments make, and draws it."""

import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from inspect import Parameter, signature
from typing import Any, Protocol

import numpy as np
import plotly.graph_objects as go

from hgviz.cuts.flow import SINK, SOURCE
from hgviz.figures import charts, curves, graphs
from hgviz.figures.base import validated
from hgviz.figures.comparison import comparison_figure
from hgviz.figures.edge_cards import CARDS, cards_figure
from hgviz.figures.gadget_diagrams import gadgets_figure, own_gadget_figure
from hgviz.figures.greedy_step import step_figure
from hgviz.figures.shared_help import with_shared_sections
from hgviz.figures.whole import matrix_figure
from hgviz.model.arrays import BoolArray
from hgviz.model.concavity import ShapeError
from hgviz.model.errors import InputError, quote
from hgviz.model.hypergraph import Hypergraph, edge_index, vertex_mask
from hgviz.model.ids import Id
from hgviz.model.splitting import G, OneG, assign
from hgviz.reduction.check import graph_arcs, numbered
from hgviz.reduction.methods import checked_options
from hgviz.reduction.rules import Gadget
from hgviz.scene.saved import with_stored
from hgviz.scene.scene import Scene
from hgviz.views import comparison
from hgviz.views.formatting import page_range
from hgviz.views.gadget_cuts import PER_PAGE, Rows, gadget_cuts
from hgviz.views.own_gadget import OwnGadget
from hgviz.views.palette import DARK, LIGHT, Theme
from hgviz.views.replay import Replay
from hgviz.views.solved import SolvedScene, solve
from hgviz.views.trade_off import trade_off_points


class FigureFunction(Protocol):
    def __call__(
        self,
        hg: Hypergraph,
        g: G,
        sources: Iterable[Id] = (),
        sinks: Iterable[Id] = (),
        eps: float = 0.0,
        method: str = "auto",
        *,
        edge: Id | None = None,
        dark: bool = False,
        **options: Any,
    ) -> go.Figure: ...


def _public(draw: Callable[..., go.Figure]) -> FigureFunction:
    """Give draw(solved, theme, *, own options) the arguments that all figure functions share."""

    def function(
        hg: Hypergraph,
        g: G,
        sources: Iterable[Id] = (),
        sinks: Iterable[Id] = (),
        eps: float = 0.0,
        method: str = "auto",
        *,
        edge: Id | None = None,
        dark: bool = False,
        **options: Any,
    ) -> go.Figure:
        ends = {"sources": sources, "sinks": sinks}
        stored = {
            k: [hg.vertices[v] for v in np.flatnonzero(vertex_mask(hg, x, k))]
            for k, x in ends.items()
        }
        scene = Scene(hg, eps=checked_options(eps, method)[0], method=method)
        assign(hg, g)  # A dict must have a g for every hyperedge.
        scene = replace(scene, own_g=g) if isinstance(g, Mapping) else replace(scene, g=g)
        selected = None if edge is None else hg.edges[edge_index(hg, edge)]
        solved = solve(replace(with_stored(scene, stored), selected=selected))
        problem = solved.problem
        if problem and not (draw.__name__ == "approximation" and isinstance(problem, ShapeError)):
            raise problem
        return validated(draw(solved, DARK if dark else LIGHT, **options))

    shared, own = signature(function), signature(draw).parameters.values()
    parameters = [
        *list(shared.parameters.values())[:-1],
        *(p for p in own if p.kind == Parameter.KEYWORD_ONLY),
    ]
    function.__signature__ = shared.replace(parameters=parameters)  # type: ignore[attr-defined]
    function.__name__ = function.__qualname__ = draw.__name__
    function.__doc__ = with_shared_sections(draw.__doc__)
    return function


def _checked_number(number: int, most: int, name: str) -> int:
    if type(number) is not int or not 1 <= number <= most:
        raise InputError(f"{name} is {quote(number)}. It must be a whole number from 1 to {most}.")
    return number


def _page(page: int, count: int, size: int) -> int:
    return _checked_number(page, max(math.ceil(count / size), 1), "page")


def _members(solved: SolvedScene, subset: Iterable[Id]) -> BoolArray:
    return vertex_mask(Hypergraph({}, vertices=solved.selected.members), subset, "subset")


@_public
def hypergraph(
    solved: SolvedScene, theme: Theme, *, positions: Mapping[Id, tuple[float, float]] | None = None
) -> go.Figure:
    """Draw the hypergraph with its minimum cut.

    Each hyperedge is an outline around its members, and each vertex has the colour of its side.

    Parameters
    ----------
    positions : dict, optional
        Where to put some or all vertices, as (x, y) in pixels with y downwards.

    Examples
    --------
    >>> import hgviz
    >>> hg = hgviz.Hypergraph({"e": {"a": 1, "b": 2, "c": 4}, "f": ["c", "d"]})
    >>> figure = hgviz.figures.hypergraph(hg, "star", ["a"], ["d"])
    """
    spots = [[v, *at] for v, at in (positions or {}).items()]
    placed = replace(solved, scene=with_stored(solved.scene, {"positions": spots}))
    return graphs.hypergraph_figure(placed.drawing, theme)


@_public
def approximation(solved: SolvedScene, theme: Theme) -> go.Figure:
    """Plot one hyperedge's g, and the envelope of straight lines that its gadgets make.

    A strip below shows their ratio. For a g that is not concave, the plot shows where it is not.

    Examples
    --------
    >>> import hgviz
    >>> hg = hgviz.Hypergraph({"e": {"a": 1, "b": 2, "c": 4}, "f": ["c", "d"]})
    >>> figure = hgviz.figures.approximation(hg, "entropy", eps=0.1, edge="e")
    """
    if isinstance(solved.problem, ShapeError):
        return curves.dent(solved.problem, theme)
    return curves.approximation(solved.selected, theme)


@_public
def stack(solved: SolvedScene, theme: Theme) -> go.Figure:
    """Plot what each of one hyperedge's gadgets costs, piled up to their sum.

    Examples
    --------
    >>> import hgviz
    >>> hg = hgviz.Hypergraph({"e": {"a": 1, "b": 2, "c": 4}, "f": ["c", "d"]})
    >>> figure = hgviz.figures.stack(hg, "entropy", eps=0.01, edge="e")
    """
    return curves.approximation(solved.selected, theme, stacked=True)


@_public
def gadgets(
    solved: SolvedScene,
    theme: Theme,
    *,
    page: int = 1,
    subset: Iterable[Id] | None = None,
    all_members: bool = False,
) -> go.Figure:
    """Draw one hyperedge's gadgets, with the arcs that the cut crosses in bold.

    Parameters
    ----------
    page : int, default=1
        Which gadgets to draw. A page has four.
    subset : iterable of vertices, optional
        The members to put on the source side, instead of those that the minimum cut puts there.
    all_members : bool, default=False
        Whether to draw every member. Otherwise, past 16 members, the lighter ones are merged.

    Examples
    --------
    >>> import hgviz
    >>> hg = hgviz.Hypergraph({"e": {"a": 1, "b": 2, "c": 4}, "f": ["c", "d"]})
    >>> figure = hgviz.figures.gadgets(hg, "entropy", eps=0.1, edge="e", subset=["a"])
    """
    selected = solved.selected
    numbers = page_range(_page(page, selected.count, PER_PAGE), PER_PAGE, selected.count)
    sides = selected.sides if subset is None else np.where(_members(solved, subset), SOURCE, SINK)
    rows = Rows.of(selected, sides, all_members)
    return gadgets_figure(selected, rows, gadget_cuts(selected, rows, numbers), theme)


@_public
def hyperedges(solved: SolvedScene, theme: Theme, *, page: int = 1) -> go.Figure:
    """Draw a card for each hyperedge, with its envelope, its gadget count and its cost.

    Parameters
    ----------
    page : int, default=1
        Which cards to draw. A page has 18.

    Examples
    --------
    >>> import hgviz
    >>> hg = hgviz.Hypergraph({"e": {"a": 1, "b": 2, "c": 4}, "f": ["c", "d"]})
    >>> figure = hgviz.figures.hyperedges(hg, "entropy", ["a"], ["d"], eps=0.1)
    """
    return cards_figure(solved, theme, _page(page, len(solved.scene.hypergraph.edges), CARDS))


def _own(solved: SolvedScene, graph: Any) -> OwnGadget:
    if isinstance(graph, str):
        return OwnGadget.typed(solved.selected, graph)
    arcs, nodes = numbered(solved.selected.members, graph_arcs(graph))
    return OwnGadget(solved.selected, Gadget(arcs, list(map(str, nodes))))


@_public
def check(solved: SolvedScene, theme: Theme, *, graph: Any = None) -> go.Figure:
    """Plot what one hyperedge's gadgets cost on each subset, against what they may cost.

    Parameters
    ----------
    graph : networkx.Graph or str, optional
        A gadget of your own, as for `hgviz.check_gadget`, or a rule, as for `hgviz.check_rule`.

    Examples
    --------
    >>> import hgviz
    >>> hg = hgviz.Hypergraph({"e": {"a": 1, "b": 2, "c": 4}, "f": ["c", "d"]})
    >>> figure = hgviz.figures.check(hg, "star", edge="e", graph="v - hub 1")
    """
    selected = solved.selected
    found = selected.profile if graph is None else _own(solved, graph).profile(solved.scene.eps)
    return charts.subsets_figure(selected, found, theme)


@_public
def own_gadget(solved: SolvedScene, theme: Theme, *, graph: Any, subset: Iterable[Id]) -> go.Figure:
    """Draw a gadget of your own, with its cheapest cut for one subset.

    Parameters
    ----------
    graph : networkx.Graph or str
        The gadget, as for `hgviz.check_gadget`, or a rule, as for `hgviz.check_rule`.
    subset : iterable of vertices
        The members to put on the source side.

    Examples
    --------
    >>> import hgviz
    >>> hg = hgviz.Hypergraph({"e": {"a": 1, "b": 2, "c": 4}, "f": ["c", "d"]})
    >>> figure = hgviz.figures.own_gadget(hg, "star", edge="e", graph="v - hub γ", subset=["a"])
    """
    on_source = _members(solved, subset)
    rows, pieces = (
        Rows.for_subset(solved.selected, on_source),
        _own(solved, graph).pieces(on_source),
    )
    room = max(1000, 250 * len(pieces))
    return own_gadget_figure(solved.selected, rows, pieces, len(pieces), theme, room)


@_public
def step(solved: SolvedScene, theme: Theme, *, line: int = 1) -> go.Figure:
    """Show how the greedy rule chooses one line of a hyperedge's envelope.

    Parameters
    ----------
    line : int, default=1
        The picture is of the moment after this line was added.

    Examples
    --------
    >>> import hgviz
    >>> hg = hgviz.Hypergraph({"e": {"a": 1, "b": 2, "c": 4}, "f": ["c", "d"]})
    >>> figure = hgviz.figures.step(hg, "entropy", eps=0.01, edge="e", line=2)
    """
    replay = Replay.of(solved.selected, solved.selected.rule, solved.scene.eps)
    return step_figure(replay, _checked_number(line, replay.steps, "line"), theme)


@_public
def reduced_graph(solved: SolvedScene, theme: Theme) -> go.Figure:
    """Draw all the gadgets as one graph, with the maximum flow and the arcs that are cut.

    Of a large graph, only the part for one hyperedge is drawn.

    Examples
    --------
    >>> import hgviz
    >>> hg = hgviz.Hypergraph({"e": {"a": 1, "b": 2, "c": 4}, "f": ["c", "d"]})
    >>> figure = hgviz.figures.reduced_graph(hg, "star", ["a"], ["d"])
    """
    return graphs.reduced_figure(solved.graph(), solved.drawing, theme)


@_public
def trade_off(solved: SolvedScene, theme: Theme) -> go.Figure:
    """Plot the number of gadgets and arcs, and the cut's extra cost, against ε.

    Examples
    --------
    >>> import hgviz
    >>> hg = hgviz.Hypergraph({"e": {"a": 1, "b": 2, "c": 4}, "f": ["c", "d"]})
    >>> figure = hgviz.figures.trade_off(hg, "entropy", ["a"], ["d"])
    """
    return charts.trade_off_figure(trade_off_points(solved), solved, theme)


@_public
def compare(
    solved: SolvedScene, theme: Theme, *, vary: str = "g", also: Iterable[OneG] = (), sides: int = 0
) -> go.Figure:
    """Show which vertices change sides as g, its parameter, the weights or ε vary.

    Parameters
    ----------
    vary : {"g", "parameter", "weights", "eps"}, default="g"
        What to vary. "weights" raises every γ to a range of powers.
    also : iterable of splitting functions, optional
        More g to try besides the built-in ones, when g is varied.
    sides : int, default=0
        If it is 2 or more, balanced cuts with that many sides are compared.

    Examples
    --------
    >>> import hgviz
    >>> hg = hgviz.Hypergraph({"e": {"a": 1, "b": 2, "c": 4}, "f": ["c", "d"]})
    >>> figure = hgviz.figures.compare(hg, "star", ["a"], ["d"], vary="weights")
    """
    if sides:
        solved = solve(with_stored(solved.scene, {"balanced": sides}))
    further = [also] if isinstance(also, str) or callable(also) else list(also)
    return comparison_figure(comparison.compare(solved, vary, further), theme)


@_public
def matrix(solved: SolvedScene, theme: Theme) -> go.Figure:
    """Draw a mark for each pin, with the vertices in the order of their sides.

    It suits a hypergraph that is too large for outlines.

    Examples
    --------
    >>> import hgviz
    >>> hg = hgviz.Hypergraph({"e": {"a": 1, "b": 2, "c": 4}, "f": ["c", "d"]})
    >>> figure = hgviz.figures.matrix(hg, "star", ["a"], ["d"])
    """
    return matrix_figure(solved, theme)


@_public
def bound(solved: SolvedScene, theme: Theme) -> go.Figure:
    """Plot one hyperedge's number of gadgets against ε, under a logarithmic bound.

    The paper gives the order of the bound, and the constants are those of hgviz.

    Examples
    --------
    >>> import hgviz
    >>> hg = hgviz.Hypergraph({"e": {"a": 1, "b": 2, "c": 4}, "f": ["c", "d"]})
    >>> figure = hgviz.figures.bound(hg, "entropy", eps=0.1, edge="e")
    """
    return charts.bound_figure(solved.selected, theme)


def growth(g: OneG, eps: float = 0.1, *, dark: bool = False) -> go.Figure:
    """Plot how the number of gadgets grows with a hyperedge's size.

    Parameters
    ----------
    g : str or callable
        The splitting function: a name such as "star" or "entropy", a formula in x, y and T, or a
        function ``g(x, T)``. `hgviz.min_cut` lists the names.
    eps : float, default=0.1
        The tolerance ε: the gadgets may cost up to 1 + eps times g.
    dark : bool, default=False
        Whether to use colours for a dark page.

    Returns
    -------
    plotly.graph_objects.Figure
        A notebook shows it. Elsewhere, call its ``show()`` or ``write_html(path)``.

    Examples
    --------
    >>> import hgviz
    >>> figure = hgviz.figures.growth("entropy", eps=0.1)
    """
    return validated(charts.growth_figure(g, eps, DARK if dark else LIGHT))
