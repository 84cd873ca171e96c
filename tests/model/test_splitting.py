import contextlib
import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import hgviz
from hgviz.model.concavity import ShapeError
from hgviz.model.splitting import splitting

HG = hgviz.Hypergraph({"small": {"a": 1, "b": 3}, "large": {"a": 2, "b": 6, "c": 8}})


@pytest.mark.parametrize(
    ("g", "value"),
    [
        ("x*y", 3 + 28),
        (" x·(T − x) ", 3 + 28),
        ("-x^2 + T*x", 3 + 28),
        pytest.param("x*y" + "+0" * 248, 3 + 28, id="the longest"),
        ("capped(beta=1/8)", 0.5 + 2),
        ("asymmetric(a=5)", 5 + 10),
        (lambda x, total: min(x, total - x), 1 + 2),
        (lambda x, total: np.min([x, total - x]), 1 + 2),
        (lambda x, total: x * math.log(total / x), math.log(4) + 2 * math.log(8)),
        ({"small": "clique", "large": lambda x, total: np.minimum(x, total - x)}, 3 + 2),
    ],
)
def test_the_notation(g, value):
    assert hgviz.cut_value(HG, g, ["a"]) == pytest.approx(value)


def test_the_small_side_is_not_lost():
    hg = hgviz.Hypergraph({"e": {"a": 1, "b": 1e-20}})
    for g in ("clique", "x*(T-x)", "x*(T-x)*(T+x)/2"):
        assert hgviz.cut_value(hg, g, ["a"]) == pytest.approx(1e-20, rel=1e-12, abs=0)


@pytest.mark.parametrize(
    ("g", "cause"),
    [
        ("__import__('os').getcwd()", "not allowed"),
        ("open('f')", '"open" is not a function'),
        ("x.real", "not allowed"),
        ("[x for x in y]", "not allowed"),
        ("x*y # z", "Cannot read"),
        ("9**9**9**9*x", "no finite value"),
        ("2x", r"write 2\*x"),
        ("sqrt(x", "brackets"),
        ("min(x)", "two or more"),
        ("Entropy", "Did you mean entropy"),
        ("capped(0.2)", r"capped\(beta=0.15\) or capped\(b=2\)"),
        ("capped(beta=0.1, b=2)", "parameters of capped"),
        ("power(p=-1)", "p of power is -1"),
        ("power(p=x)", 'p of power is "x"'),
        ("", "empty"),
        ("-" * 499 + "x", "nested too deeply"),
        (None, "a name, a formula or a callable"),
        (lambda x: x, r"take \(x, T\)"),
        ("x", r"0 at both ends.*g\(4\) = 4"),
        ("1", r"g\(0\) = 1"),
        ("2*x - x^2/8", '"small".*0 at both ends'),
        ("sqrt(x - 1)", "no finite value"),
        ("-x*y", "not concave"),
    ],
)
def test_refusals(g, cause):
    with pytest.raises(hgviz.InputError, match=cause):
        hgviz.reduce(HG, g)


@pytest.mark.parametrize("g", ["power(p=2)", "power(p=1.001)", "(x*y)^2", "x*y*(1 + (x/4)^4)"])
def test_a_g_that_is_not_concave_is_refused_with_a_chord_above_it(g):
    with pytest.raises(ShapeError, match="not concave") as caught:
        hgviz.min_cut(HG, g, ["a"], ["b"])
    xs = np.array(caught.value.xs)
    values = splitting(g)(xs, caught.value.total - xs)
    assert values[1] < np.interp(xs[1], xs[::2], values[::2])
    assert sum(HG.gamma(caught.value.edge).values()) == caught.value.total


def test_a_dent_between_the_grid_points_is_found_at_the_subset_sums():
    hg = hgviz.Hypergraph({"e": {"a": 1.2345, "b": 3, "c": 4}})
    with pytest.raises(ShapeError, match=r"g\(1.23"):
        hgviz.reduce(hg, "x*y - 8*max(0, 1 - 1e6*abs(x - 1.2345))", method="exact")


def test_symmetry_is_detected_for_each_total():
    reduction = hgviz.reduce(HG, "min(x, y*max(1, T/4))", 0.1)
    assert [reduction.gadgets(e)[0].kind for e in HG.edges] == ["symmetric", "asymmetric"]


def test_typesetting_keeps_the_brackets_that_matter():
    assert splitting("(x+y)*x^2/(T-x)").term.latex == r"\frac{\left(x + y\right)\,{x}^{2}}{T - x}"
    assert splitting("x - (y - 2*3)").term.latex == r"x - \left(y - 2\cdot 3\right)"


pieces = st.sampled_from(
    [*"xyT()+-*/^,= 2", "0", "1e400", "min(", "sqrt(", "log(", "star", "x*y", "\0"]
)


@settings(max_examples=300)
@given(st.lists(pieces, max_size=9).map("".join))
def test_any_text_is_a_valid_g_or_an_input_error(text):
    with contextlib.suppress(hgviz.InputError):
        assert hgviz.reduce(HG, text, 0.1).check()


@pytest.mark.parametrize("g", ["capped(b=2)", "min(x, 3*y, 2)", lambda x, t: min(x, t - x, 2)])
def test_a_steep_g_on_a_large_total_is_not_mistaken_for_a_dented_one(g):
    for total in np.geomspace(10, 1e12, 40):
        hg = hgviz.Hypergraph({"e": {"a": total / 3, "b": total}})
        assert hgviz.min_cut(hg, g, ["a"], ["b"]).value == 2
