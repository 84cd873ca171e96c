"""The mathematics done slowly and by hand. Nothing here imports the product."""

import itertools
import math
from fractions import Fraction
from functools import cache

import networkx as nx
from hypothesis import strategies as st

BY_HAND = {
    "all_or_nothing": lambda x, y: 1,
    "clique": lambda x, y: x * y,
    "star": lambda x, y: min(x, y),
    "capped(beta=0.15)": lambda x, y: min(x, y, (x + y) * 15 / 100),
    "capped(b=2)": lambda x, y: min(x, y, 2),
    "asymmetric(a=1, b=3)": lambda x, y: min(x, 3 * y),
    "power(p=0.5)": lambda x, y: math.sqrt(min(x, y)),
    "entropy": lambda x, y: -x * math.log(x / (x + y)) - y * math.log(y / (x + y)),
    "sqrt(x*(T-x))": lambda x, y: math.sqrt(x * y),
    "sqrt(x*T) - x": lambda x, y: math.sqrt(x * (x + y)) - x,
    "x*y*(T+x)": lambda x, y: x * y * (2 * x + y),
    "min(3*x, y, x/2 + 1)": lambda x, y: min(3 * x, y, x / 2 + 1),
    "1 - exp(-min(x, y))": lambda x, y: -math.expm1(-min(x, y)),
    "sin(pi*x/T)": lambda x, y: math.sin(math.pi * min(x, y) / (x + y)),
    "-x*log(x/T)": lambda x, y: -x * math.log(x / (x + y)),
    "All-or-nothing + star/2": lambda x, y: 1 + min(x, y) / 2,
    "cardinality(1, 1.5, 1.75)": lambda x, y: min(m := min(x, y), (m + 1) / 2, m / 4 + 1, 1.75),
    "curve((0.25, 3), (0.75, 2))": lambda x, y: min(
        12 * (s := x / (x + y)), 3.5 - 2 * s, 8 - 8 * s
    ),
}
LOPSIDED_NEAR_AN_END = {
    "min(x, 5*y, 4)": lambda x, y: min(x, 5 * y, 4),
    "min(x, y, 2, x/2 + 0.99)": lambda x, y: min(x, y, 2, x / 2 + Fraction(99, 100)),
}
CLASSIC = list(BY_HAND)[:6]
ASYMMETRIC = {
    "asymmetric(a=1, b=3)",
    "sqrt(x*T) - x",
    "x*y*(T+x)",
    "min(3*x, y, x/2 + 1)",
    "-x*log(x/T)",
    "curve((0.25, 3), (0.75, 2))",
}
RATIONAL = [*CLASSIC, "x*y*(T+x)", "min(3*x, y, x/2 + 1)"]


def subsets(items):
    items = list(items)
    for size in range(len(items) + 1):
        yield from map(frozenset, itertools.combinations(items, size))


@cache
def on_paper(number):
    """0.1 as one tenth."""
    return Fraction(repr(number))


def w(g, gamma, side):
    x = sum(on_paper(weight) for v, weight in gamma.items() if v in side)
    y = sum(on_paper(weight) for v, weight in gamma.items() if v not in side)
    return (BY_HAND | LOPSIDED_NEAR_AN_END)[g](x, y) if x and y else 0


def cost(edges, kappa, g, side):
    return sum(
        on_paper(kappa.get(e, 1)) * w(g if isinstance(g, str) else g[e], gamma, side)
        for e, gamma in edges.items()
    )


def enumerated_cut(vertices, value_of, sources, sinks, tolerance=1e-11):
    """(value, the smallest optimal side, what the largest adds)"""
    free = [v for v in vertices if v not in sources and v not in sinks]
    costs = {side: value_of(side) for side in (more | set(sources) for more in subsets(free))}
    best = min(costs.values())
    optimal = [side for side, value in costs.items() if value - best <= best * tolerance]
    smallest = frozenset.intersection(*optimal)
    return float(best), smallest, frozenset.union(*optimal) - smallest


def graph_cost(graph, vertices):
    """A function giving the graph's cheapest cut for a source side of the vertices."""
    auxiliary = graph.subgraph(node for node in graph if node not in vertices)
    pieces = [(set(), [arc for arc in graph.edges(data="capacity") if {*arc[:2]} <= {*vertices}])]
    for linked in nx.weakly_connected_components(auxiliary):
        pieces.append((linked, [a for a in graph.edges(data="capacity") if linked & {*a[:2]}]))

    def cut(arcs, side):
        return sum(capacity for u, v, capacity in arcs if u in side and v not in side)

    return lambda side: sum(
        min(cut(arcs, side | placed) for placed in subsets(linked)) for linked, arcs in pieces
    )


decimals = st.sampled_from([0.1, 0.2, 0.3, 0.5, 0.7, 1, 1, 2, 3])
reals = st.integers(1, 10**6).map(lambda n: round(10 ** (3 * n / 10**6 - 2), 9))
functions = st.sampled_from(list(BY_HAND))


def hyperedges(most=6):
    weights = st.sampled_from([decimals, reals]).flatmap(
        lambda kind: st.lists(kind, min_size=2, max_size=most)
    )
    return weights.map(lambda found: {f"v{i}": weight for i, weight in enumerate(found)})


@st.composite
def cut_problems(draw, gammas=None, kappas=None):
    """(edges, kappa, vertices, sources, sinks)"""
    vertices = [f"v{i}" for i in range(draw(st.integers(3, 8)))]
    kind = draw(st.sampled_from([decimals, reals, st.just(1)])) if gammas is None else gammas
    members = st.dictionaries(st.sampled_from(vertices), kind, min_size=1, max_size=6)
    edges = {f"e{i}": m for i, m in enumerate(draw(st.lists(members, min_size=2, max_size=7)))}
    kappa = {e: draw(kind if kappas is None else kappas) for e in edges}
    order = draw(st.permutations(vertices))
    extra = draw(st.integers(0, min(2, len(vertices) - 3)))
    return edges, kappa, vertices, order[: 1 + extra // 2], order[len(order) - 1 - min(extra, 1) :]
