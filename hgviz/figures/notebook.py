"""The public figure functions. Each sets a stage from its arguments and draws one picture of it."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from inspect import Parameter, signature
from typing import Any, Protocol

import numpy as np
import plotly.graph_objects as go

from hgviz.cuts.flow import SINK, SOURCE
from hgviz.figures import charts, curves, graphs
from hgviz.figures.gadget_panels import PER_PAGE, Rows, gadgets_figure, panels
from hgviz.model.arrays import BoolArray
from hgviz.model.concavity import ShapeError
from hgviz.model.errors import InputError, quote
from hgviz.model.hypergraph import Hypergraph, Id, edge_index, vertex_mask
from hgviz.model.splitting import G, OneG, splitting
from hgviz.reduction.check import graph_arcs, numbered
from hgviz.reduction.methods import checked_options
from hgviz.reduction.placement import cheapest_sides
from hgviz.scene.scene import Scene, with_stored
from hgviz.views.palette import DARK, LIGHT, Theme
from hgviz.views.replay import Replay
from hgviz.views.solved import trades
from hgviz.views.stage import Stage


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
    """Give draw(stage, theme, *, own options) the arguments that all figure functions share."""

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
        stage = Stage.of(with_stored(scene, stored), g=g)
        if edge is not None:
            stage = replace(stage, selected=hg.edges[edge_index(hg, edge)])
        problem = stage.study.problem
        if problem and not (draw.__name__ == "approximation" and isinstance(problem, ShapeError)):
            raise problem
        return draw(stage, DARK if dark else LIGHT, **options)

    shared, own = signature(function), signature(draw).parameters.values()
    parameters = [
        *list(shared.parameters.values())[:-1],
        *(p for p in own if p.kind == Parameter.KEYWORD_ONLY),
    ]
    function.__signature__ = shared.replace(parameters=parameters)  # type: ignore[attr-defined]
    function.__name__ = function.__qualname__ = draw.__name__
    function.__doc__ = draw.__doc__
    return function


def _among(number: int, most: int, name: str) -> int:
    if type(number) is not int or not 1 <= number <= most:
        raise InputError(f"{name} is {quote(number)}. It must be a whole number from 1 to {most}.")
    return number


def _members(stage: Stage, subset: Iterable[Id]) -> BoolArray:
    return vertex_mask(Hypergraph({}, vertices=stage.focus.members), subset, "subset")


@_public
def hypergraph(
    stage: Stage, theme: Theme, *, positions: Mapping[Id, tuple[float, float]] | None = None
) -> go.Figure:
    """The hypergraph with its cut. `positions` are in pixels, with y downwards."""
    placed = with_stored(
        stage.scene, {"positions": [[v, *at] for v, at in (positions or {}).items()]}
    )
    return graphs.hypergraph_figure(
        Stage(placed, stage.study, stage.selected, stage.shapes).picture, theme
    )


@_public
def approximation(stage: Stage, theme: Theme) -> go.Figure:
    """g, its band and its envelope, above their ratio. For a g that is not concave, its dent."""
    problem, g = stage.study.problem, stage.study.question.g
    if isinstance(problem, ShapeError):
        return curves.dent(
            splitting(g[problem.edge] if isinstance(g, Mapping) else g), problem, theme
        )
    return curves.approximation(stage.focus, theme)


@_public
def stack(stage: Stage, theme: Theme) -> go.Figure:
    """The gadgets' own functions, piled up to the envelope."""
    return curves.approximation(stage.focus, theme, stacked=True)


@_public
def gadgets(
    stage: Stage, theme: Theme, *, page: int = 1, subset: Iterable[Id] | None = None
) -> go.Figure:
    """Four gadgets a page, with the arcs that the cut crosses, or that `subset` does."""
    focus = stage.focus
    start = PER_PAGE * (_among(page, max(-(-focus.count // PER_PAGE), 1), "page") - 1)
    rows = Rows.of(
        focus, focus.sides if subset is None else np.where(_members(stage, subset), SOURCE, SINK)
    )
    return gadgets_figure(
        focus, rows, panels(focus, rows, range(focus.count)[start : start + PER_PAGE]), theme
    )


@_public
def check(stage: Stage, theme: Theme, *, graph: Any = None) -> go.Figure:
    """What the arcs cost on every subset. `graph` is a NetworkX gadget to check instead."""
    focus = stage.focus
    if graph is None:
        return charts.subsets_figure(focus, focus.profile, theme)
    arcs, nodes = numbered(focus.members, graph_arcs(graph))
    return charts.subsets_figure(focus, focus.profile_of(arcs, len(nodes), stage.scene.eps), theme)


@_public
def own_gadget(stage: Stage, theme: Theme, *, graph: Any, subset: Iterable[Id]) -> go.Figure:
    """A NetworkX gadget of your own, with its cheapest cut for `subset`."""
    arcs, nodes = numbered(stage.focus.members, graph_arcs(graph))
    on_source = cheapest_sides(arcs, len(nodes), _members(stage, subset))
    return graphs.own_gadget_figure(
        arcs, list(map(str, nodes)), len(stage.focus.members), on_source, theme
    )


@_public
def step(stage: Stage, theme: Theme, *, line: int = 1) -> go.Figure:
    """The greedy rule, just after it has added that line."""
    replay = Replay.of(stage.focus, stage.focus.rule, stage.scene.eps)
    return replay.figure(_among(line, replay.steps, "line"), theme)


@_public
def reduced_graph(stage: Stage, theme: Theme) -> go.Figure:
    """All gadgets together, with the flow and the cut arcs; of a large graph, one hyperedge's."""
    return graphs.reduced_figure(stage.study.graph(), stage.picture, theme)


@_public
def trade_off(stage: Stage, theme: Theme) -> go.Figure:
    """Gadgets, arcs and the cut's excess over the optimum as ε varies."""
    return charts.trade_off_figure(trades(stage.study), stage.scene.eps, theme)


@_public
def matrix(stage: Stage, theme: Theme) -> go.Figure:
    """A mark for each pin, with the vertices ordered by side."""
    return charts.matrix_figure(stage.study, theme)


@_public
def bound(stage: Stage, theme: Theme) -> go.Figure:
    """A hyperedge's gadget count as ε varies, under the paper's logarithmic bound."""
    return charts.bound_figure(stage.focus, theme)


def growth(g: OneG, eps: float = 0.1, *, dark: bool = False) -> go.Figure:
    """How the number of gadgets grows with a hyperedge's size. It needs no hypergraph."""
    return charts.growth_figure(g, eps, DARK if dark else LIGHT)
