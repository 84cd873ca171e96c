import csv
import io

import networkx as nx
import numpy as np
import pytest

import hgviz
from hgviz.formats.graph_files import GRAPH_FORMATS, cut_csv

HG = hgviz.Hypergraph(
    {
        "e": {"=1+1": 1.5, 2: 0.1, "2": 3, "e#1.1": 1},
        "f": {2: 2, "<a>\x00": 1, "t": 1},
        "g": ["2", "t"],
    }
)
DUMP = {entry.label: entry.dump for entry in GRAPH_FORMATS}


def from_graphml(data):
    graph = nx.read_graphml(io.BytesIO(data))
    role = {role: node for node, role in graph.nodes(data="role")}
    return graph, role["source"], role["sink"], 1


def from_csv(data):
    graph = nx.DiGraph()
    for row in csv.DictReader(io.StringIO(data.decode("utf-8-sig"))):
        graph.add_edge(row["tail"], row["head"], capacity=float(row["capacity"]))
    return graph, "'=1+1", "t", 1


def from_dimacs(data):
    lines = [line.split() for line in data.decode().splitlines()]
    graph = nx.DiGraph(
        (u, v, {"capacity": int(c)}) for _, u, v, c in (x for x in lines if x[0] == "a")
    )
    assert ["p", "max", str(len(graph)), str(graph.number_of_edges())] in lines
    source, sink = (line[1] for line in lines if line[0] == "n")
    return graph, source, sink, float(lines[0][5])


@pytest.mark.parametrize("g", ["entropy", "star", "clique", "all_or_nothing"])
@pytest.mark.parametrize(
    ("label", "parse"), [("GraphML", from_graphml), ("CSV", from_csv), ("DIMACS", from_dimacs)]
)
def test_another_solver_finds_the_same_cut_in_the_export(g, label, parse):
    reduction = hgviz.reduce(HG, g)
    graph, source, sink, scale = parse(DUMP[label](reduction, ["=1+1"], ["t"]))
    assert len(graph) == len(reduction.to_networkx()) + (2 if label == "DIMACS" else 0)
    value = hgviz.min_cut(HG, g, ["=1+1"], ["t"]).value
    assert nx.maximum_flow_value(graph, source, sink) / scale == pytest.approx(value, rel=1e-9)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("heavy", [1e6, 1e12, 1e100])
@pytest.mark.parametrize("g", ["clique", "star", "entropy"])
def test_dimacs_keeps_a_small_cut_beside_huge_arcs(g, heavy):
    hg = hgviz.Hypergraph({"e": {"s": heavy, "m": heavy}, "f": {"m": 0.05, "t": 0.05}})
    graph, source, sink, scale = from_dimacs(DUMP["DIMACS"](hgviz.reduce(hg, g), ["s"], ["t"]))
    value = {"clique": 0.0025, "star": 0.05, "entropy": 0.1 * np.log(2)}[g]
    assert nx.maximum_flow_value(graph, source, sink) / scale == pytest.approx(value, rel=1e-9)


def test_dimacs_warns_when_arcs_are_still_lost():
    hg = hgviz.Hypergraph({"e": ["s", "t"], "f": {"m": 1e-30, "t": 1e-30}})
    with pytest.warns(UserWarning, match="empties 2 arcs"):
        assert b"empties 2 arcs" in DUMP["DIMACS"](hgviz.reduce(hg, "clique"), ["s"], ["t"])


def test_the_cut_as_csv_keeps_a_formula_as_text():
    hg = hgviz.Hypergraph({"e": ["=1+1", "b", "c"]})
    rows = cut_csv(hg, np.array([0, 2, 1]), np.array([0, 2, 1])).decode().splitlines()
    assert rows == ["vertex,side,terminal", "'=1+1,source,source", "b,tied,", "c,sink,sink"]
