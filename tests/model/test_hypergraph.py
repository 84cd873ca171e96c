import math
import pickle

import numpy as np
import pytest
from scipy import sparse

from hgviz import Hypergraph, InputError, cut_value


def test_lists_weights_and_extra_vertices():
    hg = Hypergraph({"e": {"a": 1, 2: 2.5, "2": 1, "gone": 0}, 5: ["a", "a"]}, {5: 3}, ["alone"])
    assert (hg.vertices, hg.edges) == (("alone", "a", 2, "2", "gone"), ("e", 5))
    assert (hg.gamma("e"), hg.gamma(5)) == ({"a": 1, 2: 2.5, "2": 1}, {"a": 1})
    assert (hg.kappa("e"), hg.kappa(5)) == (1, 3)
    assert pickle.loads(pickle.dumps(hg)) == hg


def test_equality_ignores_order_but_not_weights():
    assert Hypergraph({"e": ["a", "b"], "f": []}) == Hypergraph({"f": [], "e": ["b", "a"]})
    assert Hypergraph({"e": ["a"]}) != Hypergraph({"e": {"a": 2}})
    assert Hypergraph({"e": ["a"]}) != Hypergraph({"e": ["a"]}, {"e": 2})


@pytest.mark.parametrize(
    "kind", [list, np.array, sparse.csr_matrix, sparse.csc_array, sparse.coo_array]
)
def test_from_incidence(kind):
    hg = Hypergraph.from_incidence(kind([[1, 0], [2.5, 3], [0, 0]]))
    assert hg == Hypergraph({0: {0: 1, 1: 2.5}, 1: {1: 3}}, vertices=[2])


def test_it_shares_no_memory_with_its_matrix():
    matrix = sparse.csc_array([[1.0], [2.0]])
    hg = Hypergraph.from_incidence(matrix)
    matrix.data[:] = 9
    assert hg.gamma(0) == {0: 1, 1: 2}


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: Hypergraph({"e": {"a": -2}}), '"a" in "e" is -2'),
        (lambda: Hypergraph({"e": {"a": math.inf}}), "is inf"),
        (lambda: Hypergraph({"e": {"a": "3"}}), 'is "3"'),
        (lambda: Hypergraph({"e": {"a": 9e307, "b": 9e307}}), "add up"),
        (lambda: Hypergraph({"e": "abc"}), "list of ids"),
        (lambda: Hypergraph({"e": [1.5]}), "1.5 cannot be an id"),
        (lambda: Hypergraph({"e": [True]}), "True cannot be an id"),
        (lambda: Hypergraph(np.eye(2)), "from_incidence"),
        (lambda: Hypergraph(["ab"]), "list of ids"),
        (lambda: Hypergraph([["a"]], [1, 2]), "an entry for each"),
        (lambda: Hypergraph({"e": []}, {"f": 1}), '"f", which is not a hyperedge'),
        (lambda: Hypergraph({"e": []}, {"e": 0}), 'kappa of "e" is 0'),
        (lambda: Hypergraph({"e": []}).gamma("E"), 'Did you mean "e"'),
        (lambda: Hypergraph.from_incidence([[1, math.nan]]), "row 0, column 1"),
        (lambda: Hypergraph.from_incidence([[1], [1, 2]]), "two dimensions"),
    ],
)
def test_refusals(make, cause):
    with pytest.raises(InputError, match=cause):
        make()


@pytest.mark.parametrize("name", [-1, 3, "1"])
def test_a_numbered_hypergraph_knows_only_its_numbers(name):
    with pytest.raises(InputError, match="There is no vertex"):
        cut_value(Hypergraph.from_incidence(np.ones((3, 1))), "star", [0, name])
