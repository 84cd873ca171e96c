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
    function.__doc__ = draw.__doc__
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
    """The hypergraph with its cut. `positions` are in pixels, with y downwards."""
    spots = [[v, *at] for v, at in (positions or {}).items()]
    placed = replace(solved, scene=with_stored(solved.scene, {"positions": spots}))
    return graphs.hypergraph_figure(placed.drawing, theme)


@_public
def approximation(solved: SolvedScene, theme: Theme) -> go.Figure:
    """g, its band and its envelope, above their ratio. For a g that is not concave, its dent."""
    if isinstance(solved.problem, ShapeError):
        return curves.dent(solved.problem, theme)
    return curves.approximation(solved.selected, theme)


@_public
def stack(solved: SolvedScene, theme: Theme) -> go.Figure:
    """The gadgets' own functions, piled up to the envelope."""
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
    """Four gadgets a page, with the arcs that the cut crosses, or that `subset` does."""
    selected = solved.selected
    numbers = page_range(_page(page, selected.count, PER_PAGE), PER_PAGE, selected.count)
    sides = selected.sides if subset is None else np.where(_members(solved, subset), SOURCE, SINK)
    rows = Rows.of(selected, sides, all_members)
    return gadgets_figure(selected, rows, gadget_cuts(selected, rows, numbers), theme)


@_public
def hyperedges(solved: SolvedScene, theme: Theme, *, page: int = 1) -> go.Figure:
    """A card for each hyperedge, with its envelope, its gadget count and its cost."""
    return cards_figure(solved, theme, _page(page, len(solved.scene.hypergraph.edges), CARDS))


def _own(solved: SolvedScene, graph: Any) -> OwnGadget:
    if isinstance(graph, str):
        return OwnGadget.typed(solved.selected, graph)
    arcs, nodes = numbered(solved.selected.members, graph_arcs(graph))
    return OwnGadget(solved.selected, Gadget(arcs, list(map(str, nodes))))


@_public
def check(solved: SolvedScene, theme: Theme, *, graph: Any = None) -> go.Figure:
    """What the arcs cost on every subset. `graph` is a NetworkX gadget or a rule, if yours."""
    selected = solved.selected
    found = selected.profile if graph is None else _own(solved, graph).profile(solved.scene.eps)
    return charts.subsets_figure(selected, found, theme)


@_public
def own_gadget(solved: SolvedScene, theme: Theme, *, graph: Any, subset: Iterable[Id]) -> go.Figure:
    """A gadget of your own, as a NetworkX graph or a rule, with its cheapest cut for `subset`."""
    on_source = _members(solved, subset)
    rows, pieces = (
        Rows.for_subset(solved.selected, on_source),
        _own(solved, graph).pieces(on_source),
    )
    room = max(1000, 250 * len(pieces))
    return own_gadget_figure(solved.selected, rows, pieces, len(pieces), theme, room)


@_public
def step(solved: SolvedScene, theme: Theme, *, line: int = 1) -> go.Figure:
    """The greedy rule, just after it has added that line."""
    replay = Replay.of(solved.selected, solved.selected.rule, solved.scene.eps)
    return step_figure(replay, _checked_number(line, replay.steps, "line"), theme)


@_public
def reduced_graph(solved: SolvedScene, theme: Theme) -> go.Figure:
    """All gadgets together, with the flow and the cut arcs; of a large graph, one hyperedge's."""
    return graphs.reduced_figure(solved.graph(), solved.drawing, theme)


@_public
def trade_off(solved: SolvedScene, theme: Theme) -> go.Figure:
    """Gadgets, arcs and the cut's excess over the optimum as ε varies."""
    return charts.trade_off_figure(trade_off_points(solved), solved, theme)


@_public
def compare(
    solved: SolvedScene, theme: Theme, *, vary: str = "g", also: Iterable[OneG] = (), sides: int = 0
) -> go.Figure:
    """Which vertices change sides as g, its parameter, the weights or ε vary.

    `vary` is "g", "parameter", "weights" or "eps". `also` are further splitting functions to try.
    With `sides`, balanced cuts with that many sides are compared.
    """
    if sides:
        solved = solve(with_stored(solved.scene, {"balanced": sides}))
    further = [also] if isinstance(also, str) or callable(also) else list(also)
    return comparison_figure(comparison.compare(solved, vary, further), theme)


@_public
def matrix(solved: SolvedScene, theme: Theme) -> go.Figure:
    """A mark for each pin, with the vertices ordered by side."""
    return matrix_figure(solved, theme)


@_public
def bound(solved: SolvedScene, theme: Theme) -> go.Figure:
    """A hyperedge's gadget count as ε varies, under a bound of the paper's order."""
    return charts.bound_figure(solved.selected, theme)


def growth(g: OneG, eps: float = 0.1, *, dark: bool = False) -> go.Figure:
    """How the number of gadgets grows with a hyperedge's size. It needs no hypergraph."""
    return validated(charts.growth_figure(g, eps, DARK if dark else LIGHT))
