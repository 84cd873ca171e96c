"""Hypergraphs from lists and from other libraries' objects."""

import doctest

import networkx as nx
import pandas as pd
import pytest
import xgi

from hgviz import Hypergraph, InputError

pytestmark = pytest.mark.filterwarnings("error::UserWarning")

PINS = pd.DataFrame(
    {"club": list("ppqq"), "who": list("abbc"), "hours": [3, 1, 2, 5], "k": [2, None, 1, 1]}
)
PLAIN = Hypergraph({"p": ["a", "b"], "q": ["b", "c"]})
GAMMA = {"p": {"a": 3, "b": 1}, "q": {"b": 2, "c": 5}}


def test_a_list_of_hyperedges():
    expected = Hypergraph({0: ["a", "b"], 1: {"a": 2}}, {1: 3})
    assert (
        Hypergraph([["a", "b"], {"a": 2}], [1, 3])
        == Hypergraph(iter([("a", "b"), {"a": 2}]), {1: 3})
        == expected
    )
    assert Hypergraph({frozenset("bc"), frozenset("ab")}) == Hypergraph([["a", "b"], ["b", "c"]])
    with pytest.warns(UserWarning, match="from_incidence"):
        Hypergraph([[1, 0], [1, 1]])


def test_a_series_with_names_for_an_index_holds_weights():
    assert Hypergraph({e: pd.Series(gamma) for e, gamma in GAMMA.items()}) == Hypergraph(GAMMA)
    assert Hypergraph(dict(PINS.pivot(index="who", columns="club", values="hours"))) == Hypergraph(
        GAMMA
    )
    for seen in (list("aaab"), [7, 7, 7, 9]):
        assert Hypergraph({"e": pd.Series(seen).value_counts()}).gamma("e") == {
            seen[0]: 3,
            seen[3]: 1,
        }


def test_integers_under_an_integer_index_stay_members_with_a_warning():
    with pytest.warns(UserWarning, match=r"tolist\(\).*to_dict\(\)") as caught:
        assert Hypergraph({"e": pd.Series([3, 1])}).gamma("e") == {3: 1, 1: 1}
    assert caught[0].filename == __file__
    assert Hypergraph({"e": pd.Series([0.5, 2.0])}).gamma("e") == {0: 0.5, 1: 2}


def test_groupby():
    by_club = PINS.groupby("club")
    assert Hypergraph(by_club["who"].agg(list)) == Hypergraph(by_club[["who"]].agg(list)) == PLAIN
    assert (
        Hypergraph(dict(list(PINS.set_index(pd.Index(list("wxyz"))).groupby("club")["who"])))
        == PLAIN
    )
    assert Hypergraph(by_club["who"].agg(set), by_club["k"].max()).kappa("p") == 2


def test_from_frame():
    twice = pd.concat([PINS, PINS])
    assert Hypergraph.from_frame(twice, edge="club", vertex="who") == PLAIN
    assert Hypergraph.from_frame(twice, "club", "who", gamma="hours", kappa="k") == Hypergraph(
        GAMMA, {"p": 2}
    )


def test_from_networkx():
    graph = nx.MultiGraph([("a", "b", {"weight": 2}), ("a", "b"), ("b", "c")])
    graph.add_node("alone")
    expected = Hypergraph([["a", "b"], ["a", "b"], ["b", "c"]], {0: 2}, ["alone"])
    assert Hypergraph.from_networkx(graph) == expected
    two_mode = nx.from_pandas_edgelist(
        PINS.rename(columns={"hours": "weight"}), "who", "club", "weight"
    )
    assert Hypergraph.from_networkx(two_mode, {"a", "b", "c"}) == Hypergraph(GAMMA)
    with pytest.warns(UserWarning, match="no direction"):
        Hypergraph.from_networkx(nx.DiGraph([(1, 2)]))


def test_from_xgi():
    theirs = xgi.Hypergraph({"p": ["a", "b"], "q": ["b", "c"]})
    theirs.add_node("alone")
    theirs.set_edge_attributes({"p": 2}, "weight")
    assert Hypergraph.from_xgi(theirs) == Hypergraph(
        {"p": ["a", "b"], "q": ["b", "c"]}, {"p": 2}, ["alone"]
    )
    with pytest.warns(UserWarning, match="no direction"):
        assert Hypergraph.from_xgi(xgi.DiHypergraph([([1], [2, 3])])) == Hypergraph([[1, 2, 3]])


def test_from_hypernetx():
    hnx = pytest.importorskip(
        "hypernetx", reason="HyperNetX needs pandas 2: see docs/development.md"
    )
    columns = {"edge_col": "club", "node_col": "who", "cell_weight_col": "hours"}
    theirs = hnx.Hypergraph(PINS, **columns, edge_properties={"p": {"weight": 2}})
    assert Hypergraph.from_hypernetx(theirs) == Hypergraph(GAMMA, {"p": 2})
    assert Hypergraph.from_hypernetx(hnx.Hypergraph([[1, 2], [2]])) == Hypergraph([[1, 2], [2]])
    assert Hypergraph.from_hypernetx(hnx.Hypergraph()) == Hypergraph({})
    example = Hypergraph.from_hypernetx.__doc__.replace("# doctest: +SKIP", "")
    parsed = doctest.DocTestParser().get_doctest(example, {}, "from_hypernetx", None, 0)
    assert doctest.DocTestRunner().run(parsed) == (0, 2)


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: Hypergraph(PINS), "from_frame"),
        (lambda: Hypergraph(nx.grid_2d_graph(2, 2)), "from_networkx"),
        (lambda: Hypergraph({"e": pd.Series([1, 2], ["a", "a"])}), '"a" twice'),
        (
            lambda: Hypergraph.from_frame(PINS),
            'edge="edge" must name one column. The columns are "club"',
        ),
        (lambda: Hypergraph.from_frame(PINS, "club", "who", "k"), "Row 1: γ is nan"),
        (lambda: Hypergraph.from_frame(PINS, "club", "k"), "Row 0: 2.0 cannot be an id"),
        (lambda: Hypergraph.from_frame(PINS, "club", "club", "hours"), "Row 1.*two values of γ"),
        (lambda: Hypergraph.from_frame(PINS, "club", "who", kappa="hours"), "two values of κ"),
        (lambda: Hypergraph.from_networkx(nx.grid_2d_graph(2, 2)), "relabel_nodes"),
        (lambda: Hypergraph.from_networkx(nx.path_graph(3), [0]), "from 1 to 2 stays on one side"),
        (lambda: Hypergraph.from_xgi(nx.path_graph(3)), "takes an XGI"),
        (lambda: Hypergraph.from_hypernetx({}), "takes a HyperNetX"),
    ],
)
def test_refusals(make, cause):
    with pytest.raises(InputError, match=cause):
        make()


@pytest.mark.filterwarnings("error")
def test_a_capacity_is_used_on_request_and_never_ignored_in_silence():
    graph = nx.Graph([("a", "b", {"capacity": 3})])
    with pytest.warns(UserWarning, match='weight="capacity"') as caught:
        assert Hypergraph.from_networkx(graph).kappa(0) == 1
    assert caught[0].filename == __file__
    assert Hypergraph.from_networkx(graph, weight="weight").kappa(0) == 1
    assert Hypergraph.from_networkx(graph, weight="capacity").kappa(0) == 3
    assert Hypergraph.from_networkx(graph, ["a"], weight="capacity").gamma("b") == {"a": 3}
    with pytest.raises(InputError, match='They have "capacity"'):
        Hypergraph.from_networkx(graph, weight="capacty")
