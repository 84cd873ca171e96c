import itertools
import math
import pickle
import random

import networkx as nx
import numpy as np
import pytest

import hgviz
from hgviz.partitions import enumeration, starts
from tests import oracle

pytestmark = pytest.mark.filterwarnings("error")
SYMMETRIC = [g for g in oracle.BY_HAND if g not in oracle.ASYMMETRIC]


def connected(seed, n):
    """Random hyperedges over a path, and a g."""
    rng = random.Random(seed)
    members = [rng.sample(range(n), rng.randint(2, min(n, 4))) for _ in range(n)]
    members += [[v, v + 1] for v in range(n - 1)]
    edges = {e: {v: rng.choice([0.1, 0.5, 1, 3]) for v in m} for e, m in enumerate(members)}
    return edges, {e: rng.choice([1, 2]) for e in edges}, rng.choice(SYMMETRIC)


def by_hand(edges, kappa, g):
    """Both objectives, as functions of a list of sides."""
    known = {}

    def cut(side):
        if (key := frozenset(side)) not in known:
            known[key] = float(oracle.cost(edges, kappa, g, key))
        return known[key]

    def normalized(sides):
        return sum(cut(side) / sum(cut([v]) for v in side) for side in sides)

    return normalized, lambda sides: sum(map(cut, sides)) / 2


def every_partition(n, k, held):
    for labels in itertools.product(*([held[v]] if v in held else range(k) for v in range(n))):
        if len(set(labels)) == k:
            yield [[v for v in range(n) if labels[v] == side] for side in range(k)]


@pytest.fixture
def searching(monkeypatch):
    monkeypatch.setattr(enumeration, "is_small", lambda problem: False)


@pytest.mark.parametrize("seed", range(40))
def test_a_small_balanced_cut_equals_enumeration(seed):
    n, k, held = 4 + seed % 4, 2 + seed % 3, [{}, {0: 0, 3: 1}][seed % 5 < 2]
    edges, kappa, g = connected(seed, n)
    normalized, value = by_hand(edges, kappa, g)
    named = {side: [v for v in held if held[v] == side] for side in range(k)}
    part = hgviz.balanced_cut(hgviz.Hypergraph(edges, kappa), g, named if held else k)
    sides = list(part.sides.values())
    best = min(map(normalized, every_partition(n, k, held)))
    assert part.optimal
    assert [part.normalized_cut, part.lower_bound, normalized(sides)] == pytest.approx([best] * 3)
    assert part.value == pytest.approx(value(sides))
    assert all(v in part.sides[side] for v, side in held.items())


def test_the_search_prices_truly_claims_nothing_and_mostly_finds_the_optimum(monkeypatch):
    cases = [(*connected(seed, 12), 2 + seed % 2) for seed in range(30)]
    best = [hgviz.balanced_cut(hgviz.Hypergraph(*case[:2]), *case[2:]) for case in cases]
    monkeypatch.setattr(enumeration, "is_small", lambda problem: False)
    hits = 0
    for (edges, kappa, g, k), proven in zip(cases, best, strict=True):
        part = hgviz.balanced_cut(hgviz.Hypergraph(edges, kappa), g, k)
        assert (part.optimal, part.lower_bound, proven.optimal) == (False, 0, True)
        assert part.normalized_cut == pytest.approx(
            by_hand(edges, kappa, g)[0](part.sides.values())
        )
        hits += math.isclose(part.normalized_cut, proven.normalized_cut)
    assert hits >= 27


@pytest.mark.parametrize("search", [False, True])
def test_a_multiway_cut_has_a_true_bound_and_finds_the_optimum(search, request):
    if search:
        request.getfixturevalue("searching")
    hits = 0
    for seed in range(100):
        n, k = 7, 3 + seed % 2
        edges, kappa, g = connected(seed, n)
        held, value = {2 * side: side for side in range(k)}, by_hand(edges, kappa, g)[1]
        if seed % 10 == 0:  # Each hyperedge's own parameter must follow it into its copies.
            g = {e: f"capped(b={1 + e / 10})" for e in edges}

            def value(sides, hg=hgviz.Hypergraph(edges, kappa), g=g):  # noqa: B008
                return sum(hgviz.cut_value(hg, g, side) for side in sides) / 2

        part = hgviz.multiway_cut(
            hgviz.Hypergraph(edges, kappa), g, {s: [v] for v, s in held.items()}
        )
        best = min(map(value, every_partition(n, k, held)))
        assert part.lower_bound <= best * (1 + 1e-9)
        assert part.value == pytest.approx(value(part.sides.values()))
        hits += (found := math.isclose(part.value, best))
        assert found or not part.optimal
    assert hits >= (97 if search else 100)


def test_on_a_graph_it_is_shi_and_maliks_normalised_cut():
    graph = nx.karate_club_graph()
    part = hgviz.balanced_cut(hgviz.Hypergraph.from_networkx(graph), "star")
    assert part.normalized_cut == pytest.approx(
        nx.normalized_cut_size(graph, part.sides[0], weight="weight")
    )
    assert nx.volume(graph, part.sides[0], "weight") >= nx.volume(graph, part.sides[1], "weight")


def ring(n, first=0):
    return [[first + v, first + (v + 1) % n] for v in range(n)]


SHAPES = {
    "one large hyperedge": [range(500)],
    "a ring": ring(60),
    "a large ring": ring(900),
    "a hub": [[0, v] for v in range(1, 600)],
    "more parts than sides": [e for i in range(7) for e in ring(20, 20 * i)],
    "two parts": ring(30) + ring(40, 30),
    "a tiny weight": [*ring(40), {0: 1, 1: 1, "tiny": 1e-9}],
    "twins": [range(30)] * 3,
}


@pytest.mark.parametrize("k", [2, 3, 5])
@pytest.mark.parametrize("g", ["entropy", "all_or_nothing"])
@pytest.mark.parametrize("name", SHAPES)
def test_awkward_shapes_get_the_sides_asked_for_and_the_same_ones_again(name, g, k):
    hg = hgviz.Hypergraph(SHAPES[name])
    part = hgviz.balanced_cut(hg, g, k, seed=3)
    assert list(part.sides) == list(range(k))
    assert all(part.sides.values())
    assert sorted(map(str, itertools.chain(*part.sides.values()))) == sorted(map(str, hg.vertices))
    assert part == hgviz.balanced_cut(hg, g, k, seed=3) == pickle.loads(pickle.dumps(part))
    if "ring" in name:
        assert part.normalized_cut == pytest.approx(k * k / len(hg.vertices))
    assert part.optimal == (name == "more parts than sides" or (name, k) == ("two parts", 2))


def test_a_solver_that_fails_costs_only_a_start(monkeypatch):
    def fails(*arguments, **options):
        raise np.linalg.LinAlgError

    monkeypatch.setattr(starts, "eigh", fails)
    assert hgviz.balanced_cut(hgviz.Hypergraph(ring(40)), "star").normalized_cut == pytest.approx(
        0.1
    )
    assert all(hgviz.balanced_cut(hgviz.Hypergraph(ring(40)), "star", 3).sides.values())


def test_tiny_parts_and_parts_without_terminals_are_unplaced():
    hg = hgviz.Hypergraph([*ring(30), ["x", "y"], ["z"]], vertices=["alone"])
    part = hgviz.balanced_cut(hg, "star")
    assert (part.unplaced, part.among_placed) == ({"x", "y", "z", "alone"}, True)
    assert not hgviz.balanced_cut(hgviz.Hypergraph([*ring(5), ["z"]]), "star").among_placed
    part = hgviz.multiway_cut(hg, "star", {"A": ["x"], "B": ["y"], "C": ["z"]})
    assert (part.value, len(part.unplaced), part.optimal) == (1, 31, True)
    assert hgviz.balanced_cut(hgviz.Hypergraph([[1, 2]]), "star").normalized_cut == 2


@pytest.mark.parametrize(
    ("cut", "arguments", "cause"),
    [
        (hgviz.balanced_cut, ("asymmetric",), "have no order"),
        (hgviz.balanced_cut, ("star", 1), "a number from 2"),
        (hgviz.balanced_cut, ("star", 4), "only enough vertices for 3 sides"),
        (hgviz.balanced_cut, ("0",), "only enough vertices for 0 sides"),
        (hgviz.balanced_cut, ("star", 2, -1), "seed is -1"),
        (hgviz.balanced_cut, ("star", {"A": [1], "B": [1]}), 'both "A" and "B"'),
        (hgviz.multiway_cut, ("star", {"A": [1], "B": []}), '"B" has no terminal'),
        (hgviz.multiway_cut, ("star", 3), "a dict that gives"),
    ],
)
def test_refusals(cut, arguments, cause):
    with pytest.raises(hgviz.InputError, match=cause):
        cut(hgviz.Hypergraph([[1, 2, 3]], vertices=[4]), *arguments)


def test_the_papers_documents_fall_into_their_groups_without_labels(shared):
    hg = hgviz.read(shared / "data/newsgroups/tfidf.csv")
    part = hgviz.balanced_cut(hg, "entropy")
    agree = np.mean([(v in part.sides[0]) == v.startswith("m") for v in hg.vertices])
    assert part.normalized_cut <= 0.247
    assert max(agree, 1 - agree) >= 0.88


@pytest.mark.parametrize(
    ("edges", "sides"),
    [
        ([{"a": 20, "b": 20}, list("cdef"), list("fg"), list("ghij")], 2),
        ([range(60), range(60, 72), range(72, 84)], 3),
        ([list("abc"), list("def")], {"A": ["a"], "B": []}),
        ([list("abc"), list("def"), list("ghi"), ["z"]], {"A": ["z"], "B": [], "C": ["a"]}),
    ],
)
def test_connected_parts_that_are_not_tiny_are_placed_and_cut_nothing(edges, sides):
    part = hgviz.balanced_cut(hgviz.Hypergraph(edges), "clique", sides)
    assert (part.normalized_cut, part.unplaced) == (0, frozenset())
    assert (part.optimal, part.among_placed) == (True, False)


@pytest.mark.parametrize("g", ["clique", "star", "entropy"])
def test_two_clubs(shared, g):
    part = hgviz.balanced_cut(hgviz.read(shared / "cases/partitions/two-clubs.txt"), g)
    assert (part.normalized_cut, part.unplaced) == (0, frozenset())


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("shape", [(6, 6), (8, 8), (12, 12), (24, 24), (4, 4, 4), (6, 6, 6)])
def test_a_grid_is_cut_straight_across(shape, seed):
    graph = nx.grid_graph(shape)
    straight = nx.normalized_cut_size(graph, [v for v in graph if 2 * v[0] < shape[0]])
    edges = [list(map(str, edge)) for edge in graph.edges]
    random.Random(seed).shuffle(edges)
    part = hgviz.balanced_cut(hgviz.Hypergraph(edges), "star", seed=seed)
    assert part.normalized_cut == pytest.approx(straight)
