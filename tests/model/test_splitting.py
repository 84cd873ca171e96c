import contextlib
import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import hgviz
from hgviz.model.concavity import ShapeError
from hgviz.model.splitting import splitting
from tests import oracle

HG = hgviz.Hypergraph({"small": {"a": 1, "b": 3}, "large": {"a": 2, "b": 6, "c": 8}})


@pytest.mark.parametrize(
    ("g", "value"),
    [
        ("x*y", 3 + 28),
        (" x·(T − x) ", 3 + 28),
        ("-x^2 + T*x", 3 + 28),
        pytest.param("x*y" + "+0" * 248, 3 + 28, id="the longest"),
        ("x(T-x)", 3 + 28),
        ("Tx − x²", 3 + 28),
        (r"$g_e(x) = x\cdot(\gamma_e(e)-x)$", 3 + 28),
        (r"\gamma_e(\set)\cdot\gamma_e(e\setminus\set)", 3 + 28),
        (r"\min\{x, \gamma_e(e)-x, 1.5\}", 1 + 1.5),
        ("min{𝑥, γe(e) − 𝑥}", 1 + 2),
        ("√(x·y)", 3**0.5 + 28**0.5),
        (r"\sqrt{x(T-x)}", 3**0.5 + 28**0.5),
        (r"\sqrt[3]{xy}", 3 ** (1 / 3) + 28 ** (1 / 3)),
        (r"\frac{1}{2}xy", 15.5),
        (r"x\log_2\frac{T}{x}", 2 + 6),
        (
            "T ln T - x ln x - y ln y",
            4 * math.log(4)
            - 3 * math.log(3)
            + 16 * math.log(16)
            - 2 * math.log(2)
            - 14 * math.log(14),
        ),
        ("All-or-nothing", 2),
        ("all_or_nothing + x*log(T/x)", 2 + math.log(4) + 2 * math.log(8)),
        ("clique/(T-1)", 1 + 28 / 15),
        ("2*capped(b=1)", 4),
        ("cardinality(1, 1.5, 1.75)", 1 + 1.5),
        ("curve((0.1, 0.6), (0.5, 1))", 0.75 + 0.625),
        ("1_0e-1*min(x, y,)*0x2**-1", 1.5),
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
        ("open(x)", '"open" is not a function'),
        ("x.real", "not allowed"),
        ("[x for x in y]", "not allowed"),
        ("x*y # z", "Cannot read"),
        ("9**9**9**9*x", "no finite value"),
        ("x2", "needs an operator"),
        ("x/2y", "two ways"),
        ("1 - e^-2xy", "two ways"),
        ("√xy", "two ways"),
        ("x ln T/x", "two ways"),
        ("min(x, y, b)", "write its value"),
        ("x*(t-x)", "Did you mean T"),
        ("cardinality(1, x)", "with numbers"),
        ("cardinality(1, 3)", "not concave"),
        ("curve(0.5, 1)", "with numbers"),
        ("curve((3, 1))", "out of range"),
        ("curve((0.2, 1), (0.2, 2))", "two costs"),
        ("-x ln x - y ln y", "0 at both ends"),
        ("sqrt(x", "brackets"),
        ("min(x)", "two or more"),
        ("entopy", "Did you mean entropy"),
        ("capped(0.2)", r"capped\(beta=0.15\) or capped\(b=2\)"),
        ("capped(b=0.2*T)", r'b of capped is "0.2 \* T"'),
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
    assert splitting("asymmetric(a=1, b=3)").term.latex == r"\min(x, {3}\,y)"
    assert splitting("x - (y - 2*3)").term.latex == r"x - \left(y - 2\cdot 3\right)"


pieces = st.sampled_from(
    [
        *"xyT()+-*/^,= 2",
        "0",
        "1e400",
        "min(",
        "sqrt(",
        "log(",
        "star",
        "x*y",
        "\0",
        *"|{}√²",
        "\\frac",
        "curve(",
        "ln",
    ]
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


@pytest.mark.parametrize("g", [*oracle.BY_HAND, "2star - clique/T + entropy", "log(1 + xy)"])
def test_the_typeset_formula_can_be_pasted_back(g):
    latex = splitting(g).term.latex
    if "text{" not in latex:  # all_or_nothing is typeset in words
        assert hgviz.cut_value(HG, latex, ["a"]) == pytest.approx(hgviz.cut_value(HG, g, ["a"]))


@pytest.mark.parametrize("kind", ["formula", "callable"])
def test_g_is_judged_down_to_the_smallest_weight(kind):
    def g(text, function):
        return text if kind == "formula" else lambda x, total: function(x, total - x)

    hg = hgviz.Hypergraph({"e": {"s": 7e10, "m": 1}, "f": ["m", "t"]}, kappa={"f": 1.25})
    cut = hgviz.min_cut(hg, g("min(x, 5*y, 4)", lambda x, y: min(x, 5 * y, 4)), ["s"], ["t"])
    assert [cut.value, cut.lower_bound] == pytest.approx([1.25, 1.25])
    wide = hgviz.Hypergraph({"e": {"a": 1, "b": 1, "c": 1e11}})
    for dented in (
        g("min(x, y, 3)^2", lambda x, y: min(x, y, 3) ** 2),
        g("min(x, y, 3)^2 + star", lambda x, y: min(x, y, 3) ** 2 + min(x, y)),
        g("min(x, min(y, 3)^2, 9)", lambda x, y: min(x, min(y, 3) ** 2, 9)),
    ):
        with pytest.raises(ShapeError, match="not concave"):
            hgviz.cut_value(wide, dented, ["a"])
    for members in (2, 5):
        tiny = hgviz.Hypergraph({"e": dict.fromkeys(range(members), 2e-4)})
        for cancels in (
            g("1-exp(-x*y)", lambda x, y: 1 - math.exp(-x * y)),
            g("1 - e^(-xy)", lambda x, y: 1 - math.e ** (-x * y)),
        ):
            assert hgviz.min_cut(tiny, cancels, [0], [1]).value == pytest.approx(
                4e-8 * (members - 1), rel=1e-6
            )


def test_one_odd_hyperedge_is_found_among_thousands_of_totals():
    edges = {i: {"a": 100 + i / 7, "b": 200} for i in range(3000)} | {
        "odd": {"a": 1, "b": 1, "c": 500}
    }
    with pytest.raises(ShapeError, match="not concave"):
        hgviz.cut_value(hgviz.Hypergraph(edges), "min(x, y, 3)^2", ["a"])
    odd = hgviz.cut_value(hgviz.Hypergraph(edges), "min(x, 5*y, 4)", ["b", "c"])
    assert odd == 4 * 3001


@pytest.mark.parametrize(
    ("g", "remedy"),
    [
        ("sqrt(x)", "sqrt(min(x, y))"),
        ("log(1+x)", "log(1 + min(x, y))"),
        ("y^0.5", "min(x, y)^0.5"),
        ("x^2", None),
    ],
)
def test_a_g_that_only_rises_is_offered_in_its_symmetric_form(g, remedy):
    with pytest.raises(ShapeError, match="0 at both ends") as caught:
        hgviz.reduce(HG, g)
    assert caught.value.remedy == remedy
    assert str(caught.value).endswith(remedy or ".")


@pytest.mark.parametrize(
    "form",
    [
        "capped(β={})",
        "capped(beta={})",
        "Capped( BETA = {} )",
        "capped(beta=2*{}/2)",
        "g(x) = capped(beta={})",
    ],
)
def test_each_hyperedges_own_parameter_is_read_however_it_is_written(form):
    hg, g = hgviz.Hypergraph([["a", "b"], ["b", "c"]]), {0: form.format(0.1), 1: form.format(0.3)}
    assert hgviz.cut_value(hg, g, ["b"]) == pytest.approx(0.8)
    mixed = {0: form.format(0.1), 1: "capped(b=0.25)"}
    assert hgviz.cut_value(hg, mixed, ["b"]) == pytest.approx(0.45)
