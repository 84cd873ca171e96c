"""What a notebook shows of a hypergraph and of each result."""

from xml.etree import ElementTree

import networkx as nx
import pytest

import hgviz

NAME = "<img src=x onerror=alert(1)> $a$ \\(b\\) & more"


def results(hg):
    first, last = hg.vertices[0], hg.vertices[-1]
    return [
        hg,
        hgviz.min_cut(hg, "star", [first], [last]),
        hgviz.balanced_cut(hg, "star", {NAME: [first], "other": [last]}),
        hgviz.reduce(hg, "entropy", eps=0.01),
    ]


def text(result):
    return result._repr_mimebundle_(include=None, exclude=None)["text/plain"]


def test_names_stay_text():
    hg = hgviz.Hypergraph({NAME: {NAME: 2, 7: 1}})
    failure = hgviz.check_gadget(nx.DiGraph([(NAME, 7)]), hg.gamma(NAME), "star")
    for result in [*results(hg), failure]:
        shown = ElementTree.fromstring(result._repr_mimebundle_()["text/html"])
        assert {x.tag for x in shown.iter()} == {"div", "b", "table", "tr", "th", "td", "span"}
        assert "<img src=x onerror=alert(1)> $a$" in "".join(shown.itertext())
        assert not [piece for piece in shown.itertext() if "$a" in piece or "\\(" in piece]


def test_a_summary_is_short_at_any_size():
    hg = hgviz.Hypergraph([range(300), *([i, i + 1] for i in range(1000))])
    for result in [*results(hg), hgviz.balanced_cut(hg, "star", 8)]:
        assert len(text(result)) < 800
        assert " more" in text(result)


def test_what_a_small_cut_says():
    hg = hgviz.Hypergraph({"p": {"s": 3, "m": 1}, "q": ["m", "t"]}, kappa={"q": 2})
    assert text(hg).splitlines() == [
        "Hypergraph: 3 vertices, 2 hyperedges, 4 pins",
        '  "p": "s" (γ = 3), "m"',
        '  "q" (κ = 2): "m", "t"',
    ]
    assert text(hgviz.min_cut(hg, "star", ["s"], ["t"])).splitlines() == [
        "Minimum cut of cost 1",
        '  source side: 1 vertex: "s"',
        '  sink side: 2 vertices: "m", "t"',
        '  costs: 1 hyperedge: "p" pays 1',
    ]


def test_only_a_proven_cut_is_called_minimum():
    hg = hgviz.Hypergraph([range(20)])
    cut = hgviz.min_cut(hg, "entropy", range(3), range(3, 20), eps=0.5)
    assert cut.lower_bound < cut.value
    assert "Minimum" not in text(cut)
    assert "No cut costs less than" in text(cut)


@pytest.mark.parametrize(("balance", "warned"), [(0, True), (0.25, False)])
def test_a_sliver_is_pointed_out(balance, warned):
    path = hgviz.Hypergraph([[i, i + 1] for i in range(13)], kappa={1: 0.01})
    assert ("balance=0.25" in text(hgviz.balanced_cut(path, "star", balance=balance))) == warned


def test_an_empty_hypergraph_has_a_summary():
    empty = hgviz.Hypergraph({})
    assert text(empty) == "Hypergraph: 0 vertices, 0 hyperedges, 0 pins"
    assert text(hgviz.reduce(empty, "star")) == "Reduction to 0 gadgets with 0 arcs, exact"
