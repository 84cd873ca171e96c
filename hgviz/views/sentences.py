"""Sentences and tables about a scene, for the app and the report."""

from collections.abc import Iterable
from itertools import compress

import numpy as np

from hgviz.cuts.flow import SOURCE
from hgviz.cuts.solved_graph import SolvedGraph
from hgviz.figures.base import labels, percent, short, shortened
from hgviz.figures.graphs import drawn_edges
from hgviz.model.concavity import ShapeError
from hgviz.model.errors import counted, quote
from hgviz.model.hypergraph import Id, edge_index
from hgviz.model.splitting import splitting
from hgviz.reduction.check import ALL_UP_TO
from hgviz.reduction.submodular import violation
from hgviz.views.solved import Study, Trade
from hgviz.views.stage import Stage


def listed(names: Iterable[str], most: int = 12) -> str:
    every = [shortened(name, 40) for name in names]
    return ", ".join(every[:most]) + f" and {len(every) - most:,} more" * (len(every) > most)


def comparison(cost: float, wanted: float, eps: float, symbol: str) -> str:
    """How what some arcs cost stands beside what g asks."""
    beside = f"{symbol} is {short(wanted)}"
    if abs(cost - wanted) <= 1e-9 * wanted:
        return f"{beside}, the same."
    if cost < wanted:
        return f"{beside}, so this is too little."
    inside = cost <= (1 + eps) * wanted * (1 + 1e-9)
    above = f"{percent(cost / wanted - 1)} above it" if wanted else "above it"
    return (
        f"{beside}. This is {above}{f', within ε = {eps:g}' if inside else ', outside the band'}."
    )


def submodularity(stage: Stage) -> list[str]:
    """Why no gadget exists for a g that was refused."""
    error, hg = stage.study.problem, stage.scene.hypergraph
    if not isinstance(error, ShapeError) or error.edge is None or len(error.xs) < 3:
        return [
            "There are no gadgets until g has a value everywhere and is 0 at both ends. Change g."
        ]
    edge, names = error.edge, list(labels(hg.gamma(error.edge)).values())
    gamma = hg.pins.gamma[hg.pins.of(edge_index(hg, edge))]
    if not (found := violation(splitting(stage.scene.g_of(edge)), gamma)):
        tried = "No two subsets" if len(names) <= ALL_UP_TO else "No two of the sampled subsets"
        return [
            f"{tried} of {quote(edge)} break submodularity: their sums step over the dent in g. "
            "The gadgets are built from g itself, though, so they need it concave. Change g."
        ]
    a, b, union, common = ("{" + listed(compress(names, subset)) + "}" for subset in found[0])
    w = [short(cost) for cost in found[1]]
    return [
        "No gadget can model this g. Every gadget is submodular: for any two subsets, "
        "w(A) + w(B) is "
        f"at least w(A ∪ B) + w(A ∩ B). Two subsets of {quote(edge)} break that:",
        f"A = {a} and B = {b} cost {w[0]} + {w[1]} = {short(found[1][:2].sum())}.",
        f"A ∪ B = {union} and A ∩ B = {common} cost {w[2]} + {w[3]} = "
        f"{short(found[1][2:].sum())}, which is more.",
    ]


def graph_words(stage: Stage, graph: SolvedGraph) -> str:
    auxiliary = len(graph.nodes) - len(stage.scene.hypergraph.vertices)
    said = (
        f"The solver saw {counted(len(graph.nodes) - auxiliary, 'vertex')}, "
        f"{counted(auxiliary, 'auxiliary vertex')} and {counted(len(graph.arcs.tail), 'arc')}."
    )
    if cut := stage.study.solution:
        said += f" The maximum flow is {short(graph.value)}, and it fills the bold arcs."
        if graph.value > cut.value * (1 + 1e-9):
            said += f" Under g itself the same cut costs {short(cut.value)}."
    edges, shown = drawn_edges(graph, stage.picture)
    if not shown.all():
        said += (
            f" That is too many to draw: here are {counted(int(shown.sum()), 'arc')} of "
            f"{listed(map(quote, edges))}."
        )
    return said


def trade_words(stage: Stage, rows: list[Trade]) -> str:
    first, last = rows[0], rows[-1]
    if (
        stage.study.reduction
        and {method for method, _ in stage.study.reduction.choices} == {"classic"}
        and first.gadgets == last.gadgets
    ):
        return (
            "This g has one classic gadget, which is exact. So ε has nothing to trade: try "
            "entropy or power."
        )
    said = (
        f"From ε = {first.eps:g} to ε = {last.eps:g} the graph goes from "
        f"{counted(first.gadgets, 'gadget')} "
        f"and {counted(first.arcs, 'arc')} to {counted(last.gadgets, 'gadget')} and "
        f"{counted(last.arcs, 'arc')}."
    )
    if first.excess is not None:
        worst = max(rows, key=lambda row: row.excess or 0)
        paid = (
            f"At worst, at ε = {worst.eps:g}, the cut is {percent(worst.excess or 0)} "
            "above the optimum."
        )
        said += f" {paid}" if worst.excess else " The cut stays optimal throughout."
    return said


def costliest(found: Study, most: int) -> dict[Id, dict[str, object]]:
    """A table row for each of the cut hyperedges that cost most."""
    if not (cut := found.solution):
        return {}
    hg = found.question.hg
    x, y = hg.pins.split(cut.side == SOURCE)
    order = [e for e in np.argsort(-cut.costs, kind="stable")[:most] if cut.costs[e]]
    names = labels(hg.edges[e] for e in order)
    return {
        edge: {
            "hyperedge": names[edge],
            "members": hg.pins.sizes[e],
            "x": x[e],
            "y": y[e],
            "cost": cut.costs[e],
        }
        for e, edge in zip(order, names, strict=True)
    }
