"""A user's gadget is drawn whole, with no label on another."""

from itertools import combinations, combinations_with_replacement

import numpy as np
import pytest

import hgviz
from hgviz.figures.network import text_width
from hgviz.reduction.gadgets import KINDS

RULES = {name: kind.rule.format(a=2, b="0.15*T") for name, kind in KINDS.items()}
NAMES = ["Ann", "Bo", "Cyrus", "Di", "Edith", "Flo", "Gil", "Hal"]


def drawn(text, n):
    hg = hgviz.Hypergraph({"e": {name: 1 + 0.37 * i for i, name in enumerate(NAMES[:n])}})
    return hgviz.figures.own_gadget(hg, "star", graph=text, subset=NAMES[: n // 2])


def labels(figure):
    """Each text with its box, in pixels."""
    [trace] = [trace for trace in figure.data if trace.mode == "text"]
    places = zip(trace.x, trace.y, trace.text, trace.textposition, trace.textfont.size, strict=True)
    for x, y, text, anchor, size in places:
        width = text_width(text.replace("<b>", "").replace("</b>", "").strip("</i>"), size)
        left = x if anchor.endswith("right") else x - width / 2
        yield text, np.array([[left, y - 0.4 * size], [left + width, y + 0.4 * size]])


@pytest.mark.parametrize("n", [2, 5, 8])
def test_no_label_covers_another_for_one_classic_gadget_or_two(n):
    for first, second in [*combinations_with_replacement(RULES, 2), *((x, None) for x in RULES)]:
        other = RULES.get(second, "").replace("p ", "r ").replace("q ", "s ").replace("hub", "hub2")
        found = list(labels(drawn(f"{RULES[first]}\n{other}", n)))
        assert all(any(text.startswith(name) for text, _ in found) for name in NAMES[:n])
        for (a, one), (b, two) in combinations(found, 2):
            overlap = np.minimum(one[1], two[1]) - np.maximum(one[0], two[0])
            assert overlap.min() <= 0, (first, second, a, b)


def test_each_piece_says_its_cost_and_an_odd_one_is_drawn_too():
    text = "v - hub γ\nv > p 1\np > q 2\nq > r 3\nr > v 4\nAnn > Di 7"
    figure = drawn(text, 4)
    costs = [text for text, _ in labels(figure) if text.startswith("costs")]
    assert costs == ["costs <b>7</b>", "costs <b>2.37</b>", "costs <b>2</b>"]
    assert "hub" in hgviz.figures.tikz(figure)
