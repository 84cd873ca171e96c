import math
from functools import partial

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import hgviz
from hgviz.cuts.margin import BestCut
from hgviz.cuts.terminals import anchors_of
from hgviz.reduction.premise import concave_groups
from tests import oracle


@given(
    oracle.cut_problems(), oracle.functions, st.none() | st.lists(st.integers(-3, 3), min_size=8)
)
def test_margins_and_followers_are_those_of_enumeration(problem, g, numbers):
    edges, kappa, vertices, sources, sinks = problem
    hg, bias = hgviz.Hypergraph(edges, kappa, vertices), None
    if numbers:
        bias, sources, sinks = dict(zip(vertices, numbers, strict=False)), sources[:1], []
    free = [v for v in vertices if v not in sources and v not in sinks]
    own = (bias or {}).items()
    costs = {
        side: oracle.cost(edges, kappa, g, side)
        + sum(max(-b if v in side else b, 0) for v, b in own)
        for side in (more | set(sources) for more in oracle.subsets(free))
    }
    best, smallest, tied = oracle.enumerated_cut(vertices, costs.get, sources, sinks)
    found = hgviz.margins(hg, g, sources, sinks, bias=bias)
    cut = BestCut.of(hg, concave_groups(hg, g), anchors_of(hg, sources, sinks, bias))
    assert list(found) == list(hg.vertices)
    assert all(found[v] == math.inf for v in [*sources, *sinks])
    close = partial(pytest.approx, abs=1e-9 * float(max(costs.values())))
    for v in free:
        crossed = {side: cost for side, cost in costs.items() if (v in side) != (v in smallest)}
        least = min(crossed.values())
        assert found[v] == close(float(least) - best)
        assert (found[v] == 0) == (v in tied)
        side = frozenset(np.array(hg.vertices)[cut.forced(hg.vertices.index(v))[1]].tolist())
        assert float(crossed[side]) == close(float(least))
        fewest = min(len(other ^ smallest) for other, cost in crossed.items() if cost == least)
        assert len(side ^ smallest) <= fewest


def test_a_tiny_margin_survives_beside_a_huge_cut():
    hg = hgviz.Hypergraph({"wall": ["s", "t"], "near": ["s", "m"]}, {"wall": 1e15, "near": 1e-3})
    assert hgviz.margins(hg, "entropy", ["s"], ["t"], vertices=["m"]) == {
        "m": pytest.approx(2e-3 * math.log(2))
    }


def test_an_unknown_vertex_is_named():
    with pytest.raises(hgviz.InputError, match='"nobody"'):
        hgviz.margins(hgviz.Hypergraph([["s", "t"]]), "star", ["s"], ["t"], vertices=["nobody"])
