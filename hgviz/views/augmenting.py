"""A maximum flow as a student would find it: one shortest augmenting path at a time."""

from collections import deque
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from hgviz.cuts.flow import SINK, SOURCE
from hgviz.cuts.solved_graph import SolvedGraph
from hgviz.model.arrays import FloatArray, IntArray
from hgviz.model.errors import counted
from hgviz.model.labels import labels
from hgviz.views.formatting import listed, short
from hgviz.views.selected import AUXILIARY
from hgviz.views.solved import SolvedScene

MOST_ARCS = 200  # A larger graph takes more steps than anyone would follow.
_NEGLIGIBLE = 1e-12  # Less room than this share of an arc is only left over from rounding.
# For each node reached: its parent, the arc from there, and 1 or -1 for along or against it.
_SearchTree = dict[int, tuple[int, int, int] | None]


@dataclass(frozen=True, eq=False)
class FlowStep:
    graph: SolvedGraph  # with the flow so far; its sides are known only at the last step
    drawing: dict[str, Any]
    path: list[int]  # arcs
    words: str


def flow_steps(solved: SolvedScene) -> list[FlowStep]:
    """Edmonds and Karp's method. Empty for a graph that is too large, or has no terminals."""
    graph, terminals = solved.graph(), solved.terminals
    if terminals is None or len(graph.arcs.tail) > MOST_ARCS or solved.drawing["note"]:
        return []
    names, flow, value = _names(solved, graph), np.zeros(len(graph.arcs.tail)), 0.0
    undecided = solved.drawing | {
        "vertices": [v | {"side": v["role"]} for v in solved.drawing["vertices"]]
    }

    def step(path: list[int], words: str) -> FlowStep:
        return FlowStep(
            replace(graph, side=None, flow=flow.copy(), value=value), undecided, path, words
        )

    steps = [
        step([], "No flow yet. Look for a path from a source to a sink with room on every arc.")
    ]
    while True:
        tree = _reached(graph, flow, np.flatnonzero(terminals == SOURCE))
        ends = [v for v in tree if v < len(terminals) and terminals[v] == SINK]
        if not ends:
            break
        nodes, hops = ends[:1], list[tuple[int, int]]()
        while parent := tree[nodes[0]]:
            nodes.insert(0, parent[0])
            hops.append(parent[1:])
        amount = min(graph.arcs.capacity[i] - flow[i] if sign > 0 else flow[i] for i, sign in hops)
        for i, sign in hops:
            flow[i] += sign * amount
        value += amount
        back = ""
        if any(sign < 0 for _, sign in hops):
            back = " The path runs against an arc, so it takes flow back that was sent earlier."
        route = " → ".join(names[v] for v in nodes)
        said = f"Push {short(amount)} along {route}.{back} The flow is now {short(value)}."
        steps.append(step([i for i, _ in hops], said))
    side = np.where(np.isin(range(len(names)), list(tree)), SOURCE, SINK)
    reach = listed(names[v] for v in sorted(tree) if v < len(terminals))
    if auxiliary := sum(v >= len(terminals) for v in tree):
        reach += f", with {counted(auxiliary, 'auxiliary vertex')}"
    said = (
        f"No path is left, so the flow of {short(value)} is a maximum. The source side is all that "
        f"can still be reached: {reach}. The arcs out of that side are full, and form a minimum "
        "cut."
    )
    return [
        *steps,
        FlowStep(replace(graph, side=side, flow=flow, value=value), solved.drawing, [], said),
    ]


def _reached(graph: SolvedGraph, flow: FloatArray, sources: IntArray) -> _SearchTree:
    """Breadth first, along arcs with room and against arcs with flow."""
    tail, head, capacity = graph.arcs
    tree: _SearchTree = dict.fromkeys(sources.tolist())
    queue, negligible = deque(tree), _NEGLIGIBLE * np.minimum(capacity, graph.value)
    while queue:
        u = queue.popleft()
        for sign, start, end, room in ((1, tail, head, capacity - flow), (-1, head, tail, flow)):
            for i in np.flatnonzero((start == u) & (room > negligible)).tolist():
                if (v := int(end[i])) not in tree:
                    tree[v] = u, i, sign
                    queue.append(v)
    return tree


def _names(solved: SolvedScene, graph: SolvedGraph) -> list[str]:
    hg = solved.scene.hypergraph
    vertices, edges = labels(hg.vertices, solved.scene.records), labels(hg.edges, hg.extras.edges)
    names = []
    for node in graph.nodes:
        if isinstance(node, tuple):
            edge, gadget, which = node
            count = 2 if (edge, gadget, 2) in graph.nodes else 1
            names.append(f"{AUXILIARY[count][which - 1]} of {edges[edge]}")
        else:
            names.append(vertices[node])
    return names
