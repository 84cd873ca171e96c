"""`min_cut` against NetworkX, against OR-Tools alone, and against its own simplest case."""

import itertools
import subprocess
import sys
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from unittest import mock

import networkx as nx
import numpy as np
from ortools.graph.python.max_flow import SimpleMaxFlow

import hgviz
from benchmarks.timing import Row, seconds
from benchmarks.workloads import Workload, paper, planted
from hgviz.cuts import flow


def by_networkx(hg: hgviz.Hypergraph, g: str, sources: list[int], sinks: list[int]) -> float:
    """The paper's own route: the same gadgets in a DiGraph, with a super-source and super-sink."""
    graph = nx.DiGraph([("s", v) for v in sources] + [(v, "t") for v in sinks])
    for e in hg.edges:
        gamma = hg.gamma(e)
        if g == "clique":
            for u, v in itertools.permutations(gamma, 2):
                before = graph[u][v]["capacity"] if graph.has_edge(u, v) else 0
                graph.add_edge(u, v, capacity=before + gamma[u] * gamma[v])
            continue
        way_in, way_out = (e, 1), (e, 1 if g == "star" else 2)
        for v, weight in gamma.items():
            graph.add_edge(v, way_in, capacity=weight)
            graph.add_edge(way_out, v, capacity=weight)
        if g != "star":
            graph.add_edge(way_in, way_out, capacity=0.15 * sum(gamma.values()))
    return nx.minimum_cut(graph, "s", "t")[0]


def on_the_paper(corpus: Path | None) -> Iterator[Row]:
    matrix, *ends = paper(corpus)
    hg = hgviz.Hypergraph.from_incidence(matrix)
    ours = {
        g: partial(hgviz.min_cut, hg, g, *ends) for g in ("clique", "star", "capped", "entropy")
    }
    for g in ("clique", "star", "capped"):
        peer = partial(by_networkx, hg, g, *ends)
        assert np.isclose(ours[g]().value, peer(), rtol=1e-9)
        times = seconds(ours[g], peer, repeat=5)
        yield Row(f"The paper's hypergraph, `{g}`", "NetworkX", *times)
    times = seconds(ours["entropy"], ours["clique"])
    yield Row("The paper's hypergraph, `entropy`, ε = 0", "our `clique`", *times)


def from_matrix(workload: Workload, g: str, eps: float = 0) -> hgviz.Cut:
    matrix, sources, sinks = workload
    return hgviz.min_cut(hgviz.Hypergraph.from_incidence(matrix), g, sources, sinks, eps)


def ready_graph(workload: Workload) -> tuple[np.ndarray, ...]:
    """The very arrays that min_cut hands to OR-Tools, with the terminals already merged."""
    with mock.patch.object(flow, "max_flow", wraps=flow.max_flow) as spy:
        from_matrix(workload, "capped")
    first = flow.max_flow(*spy.call_args_list[0].args)
    return first.arcs.tail, first.arcs.head, first.carried + first.spare


def by_ortools(*arrays: np.ndarray) -> list[int]:
    solver = SimpleMaxFlow()
    solver.add_arcs_with_capacity(*arrays)
    solver.solve(0, 1)
    return solver.get_source_side_min_cut()


def on_planted_communities() -> Iterator[Row]:
    for pins in (100_000, 1_000_000):
        workload = planted(pins)
        works = (
            partial(from_matrix, workload, "capped"),
            partial(by_ortools, *ready_graph(workload)),
        )
        yield Row(f"Planted, {pins:,} pins, `capped`", "OR-Tools alone", *seconds(*works))
    cut = partial(from_matrix, planted(100_000))
    for eps in (0, 0.1):
        times = seconds(partial(cut, "entropy", eps), partial(cut, "capped"), repeat=5)
        yield Row(f"Planted, 100,000 pins, `entropy`, ε = {eps}", "our `capped`", *times)


def on_hard_shapes() -> Iterator[Row]:
    random = np.random.default_rng(0)
    members = (random.choice(2000, 3, replace=False).tolist() for _ in range(3000))
    edges = [
        dict(zip(three, random.uniform(0.5, 1.5, 3).tolist(), strict=True)) for three in members
    ]
    hg, own = hgviz.Hypergraph(edges, vertices=range(2000)), random.uniform(0.2, 0.9, 3000)
    functions = {e: f"power(p={p})" for e, p in enumerate(own.tolist())}, "power(p=0.5)"
    times = seconds(
        *(partial(hgviz.min_cut, hg, g, range(200), range(200, 400)) for g in functions)
    )
    yield Row("3,000 triples, `power` with its own p for each", "the same with one p", *times)
    for size in (2, 3):
        works = (partial(hgviz.min_cut, *chain(n, size)) for n in (100_000, 10_000))
        work = f"A chain of 100,000 vertices in hyperedges of {size}, `entropy`"
        yield Row(work, "a chain of 10,000", *seconds(*works, repeat=3))


def chain(n: int, size: int) -> tuple[hgviz.Hypergraph, str, list[int], list[int]]:
    """Alike but for one cheap link, so that chords underprice every other place."""
    starts = range(0, n - size + 1, size - 1)
    edges = [dict(enumerate((1, 50, 7)[:size], i)) for i in starts]
    edges[700] = dict.fromkeys(edges[700], 1)
    return hgviz.Hypergraph(edges, {700: 0.2}), "entropy", [0], [starts[-1] + size - 1]


def peak_megabytes() -> int:
    """Of a fresh process that makes a million pins and cuts them. Linux only."""
    program = (
        "from benchmarks.cuts import from_matrix, planted;"
        "from_matrix(planted(10**6), 'capped');"
        "print(open('/proc/self/status').read().split('VmHWM:')[1].split()[0])"
    )
    return int(subprocess.check_output([sys.executable, "-c", program])) * 1024 // 10**6
