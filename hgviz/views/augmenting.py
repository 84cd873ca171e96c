"""A maximum flow as a student would find it: one shortest augmenting path at a time."""

from collections import deque
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from hgviz.cuts.flow import SINK, SOURCE
from hgviz.cuts.solved_graph import SolvedGraph
from hgviz.model.arrays import FloatArray, IntArray
from hgviz.views.formatting import labels, listed, short
from hgviz.views.selected import AUXILIARY
from hgviz.views.solved import SolvedScene

MOST_ARCS = 200
_Way = dict[int, tuple[int, int, int] | None]  # to each node reached: from where, which arc, ±1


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
        way = _reached(graph, flow, np.flatnonzero(terminals == SOURCE))
        ends = [v for v in way if v < len(terminals) and terminals[v] == SINK]
        if not ends:
            break
        nodes, hops = ends[:1], list[tuple[int, int]]()
        while came := way[nodes[0]]:
            nodes.insert(0, came[0])
            hops.append(came[1:])
        amount = min(graph.arcs.capacity[i] - flow[i] if sign > 0 else flow[i] for i, sign in hops)
        for i, sign in hops:
            flow[i] += sign * amount
        value += amount
        back = " It takes flow back on an arc that it runs against." * any(s < 0 for _, s in hops)
        route = " → ".join(names[v] for v in nodes)
        said = f"Push {short(amount)} along {route}.{back} The flow is now {short(value)}."
        steps.append(step([i for i, _ in hops], said))
    side = np.where(np.isin(range(len(names)), list(way)), SOURCE, SINK)
    reach = listed(names[v] for v in sorted(way) if v < len(terminals))
    said = (
        f"No path is left, so the flow of {short(value)} is a maximum. The source still reaches "
        f"{reach}: that is the source side. The arcs that leave it are full, and are the cut."
    )
    return [
        *steps,
        FlowStep(replace(graph, side=side, flow=flow, value=value), solved.drawing, [], said),
    ]


def _reached(graph: SolvedGraph, flow: FloatArray, sources: IntArray) -> _Way:
    """Breadth first, along arcs with room and against arcs with flow."""
    tail, head, capacity = graph.arcs
    way: _Way = dict.fromkeys(sources.tolist())
    queue, dust = deque(way), 1e-12 * np.minimum(capacity, graph.value)
    while queue:
        u = queue.popleft()
        for sign, start, end, room in ((1, tail, head, capacity - flow), (-1, head, tail, flow)):
            for i in np.flatnonzero((start == u) & (room > dust)).tolist():
                if (v := int(end[i])) not in way:
                    way[v] = u, i, sign
                    queue.append(v)
    return way


def _names(solved: SolvedScene, graph: SolvedGraph) -> list[str]:
    hg = solved.scene.hypergraph
    vertices, edges = labels(hg.vertices, hg.extras.vertices), labels(hg.edges, hg.extras.edges)
    return [
        f"{AUXILIARY[1 + ((*node[:2], 2) in graph.nodes)][node[2] - 1]} of {edges[node[0]]}"
        if isinstance(node, tuple)
        else vertices[node]
        for node in graph.nodes
    ]
