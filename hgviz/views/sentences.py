"""Sentences and tables about a scene, for the app and the report."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import compress

import numpy as np

from hgviz.cuts.flow import FREE, SOURCE
from hgviz.cuts.solved_graph import SolvedGraph
from hgviz.model.arrays import FloatArray
from hgviz.model.concavity import ShapeError
from hgviz.model.errors import InputError, counted, quote
from hgviz.model.hypergraph import edge_index
from hgviz.model.ids import Id
from hgviz.model.labels import labels
from hgviz.partitions.partition import PartitionArrays
from hgviz.reduction.check import ALL_UP_TO, Profile
from hgviz.reduction.reduced import Reduction
from hgviz.reduction.size import Size
from hgviz.reduction.submodular import violation
from hgviz.scene.layout import fits
from hgviz.scene.scene import Scene
from hgviz.views.drawing import drawn_edges
from hgviz.views.formatting import (
    ROUNDING,
    full,
    large_count,
    listed,
    percent,
    short,
    shortened,
    told_apart,
)
from hgviz.views.selected import SelectedEdge
from hgviz.views.sides import OF_A_CUT, Side
from hgviz.views.solved import SolvedScene, excess_over
from hgviz.views.trade_off import TradeOffPoint

EPS_IN_A_PARTITION = "Here ε changes only the gadgets on show. The sides are found with g itself."
_TITLE_LENGTH = 24  # characters of a name, so that a title stays on one line


def headline(solved: SolvedScene, gadgets: bool = True) -> list[tuple[str, str]]:
    """The state of things in a few phrases, each with a longer explanation."""
    cut, parts = solved.cut, []
    if solved.problem:
        return [("No cut", ""), ("the message below says why", str(solved.problem))]
    if solved.partition:
        parts += _partition_words(solved.partition, solved.scene)
    elif not solved.scene.hypergraph.vertices:  # The canvas says how to start.
        return []
    elif cut is None:
        parts.append((solved.next_step, ""))
    else:
        optimum = solved.optimum or 0.0
        excess = excess_over(optimum, cut.value)
        value, least = told_apart(cut.value, optimum if excess else cut.value)
        parts.append(
            (f"Cut {value}", f"Under g, the split hyperedges cost {full(cut.value)} in all.")
        )
        worse = f"{short(100 * excess, 2)} % more than the best cut, {least}"
        parts.append((worse if excess else "optimal", f"No cut costs less than {full(optimum)}."))
    if gadgets and solved.reduction and solved.exact and solved.groups:
        parts.append(_gadget_count(solved.reduction, None if solved.partition else solved.exact))
    if cut is not None and (tied := int((cut.side == FREE).sum())):
        where = " under these gadgets" if solved.sparsified else ""
        parts.append((f"{counted(tied, 'vertex')} tied{where}", f"Tied: {solved.tie_words}."))
    return parts


def _partition_words(part: PartitionArrays, scene: Scene) -> list[tuple[str, str]]:
    balanced = bool(scene.balanced)
    sides, cost = (
        counted(len(part.volumes), "side"),
        f"Cutting each side off from the rest costs {full(2 * part.value)} in all. "
        "The cut costs half of that.",
    )
    among = " among the placed vertices" if part.among_placed else ""
    if balanced and scene.balance:
        among += f" at balance {scene.balance:g}"
    proof = f"optimal{among}", f"No other partition does better{among}."
    if not part.optimal:
        least = "" if balanced else f", at least {short(part.lower_bound)}{among}"
        proof = f"not proven optimal{least}", "It is the best that the search found."
    if not balanced:
        return [(f"Multiway cut {short(part.value)}", cost), (sides, ""), proof]
    ratio = (
        "The cost of cutting each side off, divided by the side's size (its volume), and added "
        f"up: {full(part.normalized_cut)}. Less is better."
    )
    normalized = f"normalised cut {short(part.normalized_cut)}", ratio
    return [("Balanced cut", cost), (sides, ""), normalized, proof]


def side_lists(solved: SolvedScene, most: int = 12) -> dict[Side, str]:
    hg, sides = solved.scene.hypergraph, solved.sides
    if not sides:
        return {}
    names = labels(hg.vertices, solved.scene.records).values()
    return {
        kind: listed(compress(names, sides.labels == i), most) for i, kind in enumerate(sides.kinds)
    }


def _gadget_count(reduction: Reduction, theorem: Size | None) -> tuple[str, str]:
    used, count = {method for method, _ in reduction.choices}, reduction.gadget_count
    if "chords" in used:
        text = f"{counted(count, 'chord gadget')}, exact at this cut"
    elif reduction.eps:
        text = f"{counted(count, 'gadget')} in all, within {percent(reduction.eps)} of g"
    else:
        text = counted(count, "exact gadget")
    about = f"{counted(reduction.arc_count, 'arc')} in all."
    if theorem and theorem.gadgets != count and (theorem.counted or used != {"classic"}):
        most = "" if theorem.counted else "up to "
        about += (
            " Matching g exactly, as in Zhu and Segarra's Theorem 3.4, would "
            f"take {most}{large_count(theorem.gadgets)} gadgets."
        )
    return text, about


def against(selected: SelectedEdge) -> str:
    """Which two sides the gadgets are cut between, in a partition."""
    one, other = selected.looks[:2]
    return "" if selected.looks == OF_A_CUT else f"With {one.words} against {other.words},"


def canvas_words(solved: SolvedScene) -> str:
    if not solved.scene.hypergraph.edges:
        return ""
    shape = "bar" if solved.drawing["crowded"] else "outline"
    scene = solved.scene
    if scene.found in scene.hypergraph.vertices and scene.found is not None:
        name = shortened(labels([scene.found], scene.records)[scene.found], _TITLE_LENGTH)
        return f"{name} is ringed, in the hyperedge where it counts most."
    if not fits(scene.hypergraph):
        return "A cut pays for each hyperedge that it splits."
    return f"Each {shape} is a hyperedge. A cut pays for those that it splits."


def gadget_words(selected: SelectedEdge) -> tuple[str, str]:
    """The title of the gadgets' picture, and what to see in it."""
    name = shortened(selected.label, _TITLE_LENGTH)
    if len(selected.hg.edges) == 1:
        name = "the hyperedge"
    if not selected.count:
        return "No gadget is needed.", f"Splitting {name} costs nothing."
    title, said = f"A small graph, called a gadget, replaces {name}.", ""
    if selected.count > 1:
        title, said = (
            f"Small graphs, called gadgets, replace {name}:",
            "one for each numbered bend.",
        )
    if selected.method == "chords":
        title, said = f"These gadgets replace {name} in this one cut.", ""
    if selected.is_cut and (subset := selected.on_source) is not None:
        cost, wanted = short(selected.cost_of(subset)), short(selected.wanted_for(subset))
        who = f"{against(selected)} the cut" if against(selected) else "The cut"
        said += f" {who} crosses the bold arcs, for {cost}, and {selected.symbol} is {wanted}."
    elif selected.sides is not None:
        said += " The cut does not split it, so no arc is cut."
    return title, said.strip()


def promise(selected: SelectedEdge) -> str:
    """How closely the gadgets follow g, and how to read their picture."""
    said = selected.summary
    if selected.batch.kind.auxiliary and selected.count:
        said += " A diamond is an extra vertex, which takes the cheaper side."
    if selected.sides is not None and (selected.sides == FREE).any():
        said += " Tied members, in grey, count for the sink side."
    return said


def own_cut_words(solved: SolvedScene, costs: FloatArray) -> str:
    """What a cut that was made by hand splits, and how it stands beside the best one."""
    hg, optimum = solved.scene.hypergraph, solved.optimum or 0.0
    split = listed(compress(labels(hg.edges, hg.extras.edges).values(), costs > 0), 5)
    said = f"It splits {split or 'nothing'}."
    if excess_over(optimum, costs.sum()):
        return f"{said} The cheapest cut costs {told_apart(optimum, costs.sum())[0]}."
    return f"{said} No cut is cheaper."


def both_kinds(selected: SelectedEdge) -> Iterator[tuple[SelectedEdge, str]]:
    """The hyperedge built of symmetric gadgets and of asymmetric ones, each with its size."""
    for symmetric in (True, False):
        built = replace(selected.of_kind(symmetric), sides=None)
        gadgets = counted(built.count, f"{built.batch.kind.name} gadget")
        yield built, f"{gadgets}, {counted(len(built.arcs()[0].tail), 'arc')}"


def kind_of_cut(balanced: int) -> str:
    return f"balanced, {balanced} sides" if balanced else "between terminals"


def why_no_clique(solved: SolvedScene, selected: SelectedEdge) -> str:
    """Empty unless g is the clique's, and `auto` chose other gadgets because of ε."""
    if (
        solved.scene.method != "auto"
        or selected.group.g.classic_kind != "clique"
        or not selected.eps
    ):
        return ""
    return (
        "These gadgets are not a clique, because ε is above 0. A clique joins every two members, "
        "and on a large hyperedge gadgets that only approximate x·y need far fewer arcs."
    )


def partition_words(solved: SolvedScene) -> str:
    if not (part := solved.partition):
        return ""
    sides = [f"{kind.words.capitalize()}: {x}." for kind, x in side_lists(solved).items() if x]
    numbers = f"{short(part.value)}, and its normalised cut is {short(part.normalized_cut)}"
    return " ".join([f"The cut costs {numbers}.", *sides])


def state_words(solved: SolvedScene, of_cut: bool = True, of_gadgets: bool = True) -> str:
    """What holds now, for a reader who has changed a lesson's scene."""
    scene = solved.scene
    eps = f" and ε = {scene.eps:g}" if of_gadgets else ""
    start = f"With g = {scene.g}{eps},"
    if solved.problem:
        return f"{start} there are no gadgets, and no cut."
    said = [_cut_state(solved)] if of_cut else []
    with suppress(InputError):  # The panes say why a hyperedge has no gadgets.
        one = solved.selected
        name = f"hyperedge {quote(one.label)}" if len(one.hg.edges) > 1 else "the hyperedge"
        if of_gadgets:
            said.append(f"{name} has {counted(one.count, 'gadget')}.")
        elif solved.sides and not of_cut:
            paid = f"costs {short(solved.sides.costs[one.e])}" if one.is_cut else "is not split"
            said.append(f"{name} {paid}.")
    return " ".join([start, *said[:1], *(x[0].upper() + x[1:] for x in said[1:])])


def _cut_state(solved: SolvedScene) -> str:
    if not solved.sides:
        return f"there is no cut yet. {solved.next_step}."
    if solved.partition:
        return partition_words(solved).replace("The", "the", 1)
    side, _, tied = side_lists(solved).values()
    said = f"the cut costs {short(solved.sides.costs.sum())}, and its source side is {side}"
    return f"{said}, with {tied} tied." if tied else f"{said}."


def comparison(found: Profile, symbol: str) -> str:
    """What the arcs cost on the one subset of `found`, and how that stands beside g."""
    ratio = found.ratios[0]
    if abs(ratio - 1) <= ROUNDING:
        return f"{short(found.wanted[0])}; {symbol} is {short(found.wanted[0])}, the same."
    cost, wanted = told_apart(found.cost[0], found.wanted[0])
    both = f"{cost}; {symbol} is {wanted}"
    if ratio < 1:
        return f"{both}, so this is too little."
    above = f"{percent(ratio - 1)} above it" if found.wanted[0] else "above it"
    if not found.eps:
        return f"{both}, so this is too much."
    verdict = f"{'more than' if found.broken[0] else 'within'} ε = {found.eps:g}"
    return f"{both}. This is {above}, {verdict}."


def submodularity(solved: SolvedScene) -> list[str]:
    """Why no gadget exists for a g that was refused."""
    error, hg = solved.problem, solved.scene.hypergraph
    if not isinstance(error, ShapeError) or error.edge is None or len(error.xs) < 3:
        return [
            "There are no gadgets until g has a value everywhere and is 0 at both ends. Change g."
        ]
    edge, names = error.edge, list(labels(hg.gamma(error.edge), solved.scene.records).values())
    gamma = hg.pins.gamma[hg.pins.of(edge_index(hg, edge))]
    if not (found := violation(error.g, gamma)):
        tried = "No two subsets" if len(names) <= ALL_UP_TO else "No two of the sampled subsets"
        return [
            f"{tried} of {quote(edge)} break submodularity, though g is not concave. "
            "But hgviz builds gadgets from g itself, and so needs a concave one."
        ]
    subsets, costs = found
    a, b, union, common = ("{" + listed(compress(names, subset)) + "}" for subset in subsets)
    w = [short(cost) for cost in costs]
    apart, together = told_apart(costs[:2].sum(), costs[2:].sum())
    return [
        "No gadget can model this g. In any graph, two subsets A and B together cost at least as "
        "much to cut off as their union and their intersection do: cuts are submodular. "
        f"Two subsets of {quote(edge)} break that:",
        f"A = {a} and B = {b} cost {w[0]} + {w[1]} = {apart}.",
        f"A ∪ B = {union} and A ∩ B = {common} cost {w[2]} + {w[3]} = {together}, which is more.",
    ]


def graph_words(solved: SolvedScene, graph: SolvedGraph) -> str:
    auxiliary = len(graph.nodes) - len(solved.scene.hypergraph.vertices)
    said = (
        f"Together the gadgets make a graph of {counted(len(graph.nodes) - auxiliary, 'vertex')}, "
        f"{counted(auxiliary, 'auxiliary vertex')} and {counted(len(graph.arcs.tail), 'arc')}."
    )
    if cut := solved.cut:
        overpriced = graph.value > cut.value * (1 + ROUNDING)
        flow, true_cost = told_apart(graph.value, cut.value if overpriced else graph.value)
        said += f" The maximum flow is {flow}, and it fills the cut arcs."
        if overpriced:
            said += f" Under g itself the same cut costs {true_cost}."
    if solved.partition:
        said += " These sides do not come from a single maximum flow, so no flow is shown."
    edges, shown = drawn_edges(graph, solved.drawing)
    if not shown.all():
        said += (
            f" That is too many to draw: here are {counted(int(shown.sum()), 'arc')} of "
            f"{listed(map(quote, edges))}."
        )
    return said


def trade_words(solved: SolvedScene, rows: list[TradeOffPoint]) -> str:
    first, last = rows[0], rows[-1]
    used = {method for method, _ in solved.reduction.choices} if solved.reduction else set()
    if used == {"classic"} and first.gadgets == last.gadgets:
        return (
            "One gadget for each hyperedge matches this g exactly, so ε changes nothing. "
            "Try entropy or power."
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
            f"At worst, at ε = {worst.eps:g}, the cut costs {percent(worst.excess or 0)} "
            "more than the best one."
        )
        said += f" {paid}" if worst.excess else " The cut stays optimal throughout."
    return f"{said} {EPS_IN_A_PARTITION}" if solved.partition else said


def costliest(solved: SolvedScene, most: int) -> dict[Id, dict[str, object]]:
    """A table row for each of the cut hyperedges that cost most."""
    if not (sides := solved.sides):
        return {}
    hg = solved.scene.hypergraph
    order = [e for e in np.argsort(-sides.costs, kind="stable")[:most] if sides.costs[e]]
    names = labels((hg.edges[e] for e in order), hg.extras.edges)
    splits = (
        dict(zip("xy", hg.pins.split(sides.labels == SOURCE), strict=True)) if solved.cut else {}
    )
    return {
        edge: {"hyperedge": names[edge], "members": hg.pins.sizes[e]}
        | {name: column[e] for name, column in (splits | {"cost": sides.costs}).items()}
        for e, edge in zip(order, names, strict=True)
    }
