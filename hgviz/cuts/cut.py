"""The minimum cut of a hypergraph."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from hgviz.cuts.flow import FREE, SINK, SOURCE
from hgviz.cuts.solving import cut_reduction, exact_cut
from hgviz.cuts.terminals import anchors_of
from hgviz.model.arrays import FloatArray
from hgviz.model.concavity import asymmetric_at
from hgviz.model.errors import counted, digits_to_tell_apart, quote
from hgviz.model.groups import Group, checked_groups, split_costs
from hgviz.model.hypergraph import Hypergraph, vertex_mask, vertex_set
from hgviz.model.ids import Id
from hgviz.model.splitting import G
from hgviz.model.summary import Rows, Summarised, first_few, vertex_words
from hgviz.reduction.greedy import SMALLEST_EPS
from hgviz.reduction.methods import checked_options
from hgviz.reduction.premise import concave_groups
from hgviz.reduction.reduced import reduce_groups

_PROVEN = 1e-9  # How far rounding may keep the value of an exact cut from its lower bound.


@dataclass(frozen=True)
class Cut(Summarised):
    """The cut that `min_cut` found.

    Several cuts can be equally cheap. The vertices on which they disagree are called tied.

    Attributes
    ----------
    value : float
        What it costs, under g itself, to part `source_side` from the other vertices.
    lower_bound : float
        No cut costs less. At eps = 0 it agrees with `value` to 1e-9.
    source_side : frozenset
        The vertices that are on the source side in every minimum cut.
    tied : frozenset
        The vertices that are on the source side in some minimum cuts. Moving all of them there
        costs the same. Moving only some of them may cost more.
    sink_side : frozenset
        The vertices that are on the sink side in every minimum cut.
    costs : dict
        What each split hyperedge pays, the costliest first. A bias is not among these.

    Notes
    -----
    At eps > 0, the sides and the ties are those of the graph of gadgets that was solved.

    Examples
    --------
    >>> import hgviz
    >>> hg = hgviz.Hypergraph({"p": ["s", "m"], "q": ["m", "t"]})
    >>> cut = hgviz.min_cut(hg, "star", ["s"], ["t"])
    >>> set(cut.source_side), set(cut.tied), set(cut.sink_side), cut.costs
    ({'s'}, {'m'}, {'t'}, {'p': 1.0})
    """

    value: float
    lower_bound: float
    source_side: frozenset[Id]
    tied: frozenset[Id]
    sink_side: frozenset[Id] = field(default=frozenset(), repr=False, compare=False)
    costs: Mapping[Id, float] = field(default_factory=dict, repr=False, compare=False)

    def _summary(self) -> tuple[str, Rows]:
        title = f"Minimum cut of cost {self.value:.6g}"
        if self.value > self.lower_bound * (1 + _PROVEN):
            digits = digits_to_tell_apart(self.value, self.lower_bound, least=6)
            title = (
                f"Cut of cost {self.value:.{digits}g}. "
                f"No cut costs less than {self.lower_bound:.{digits}g}."
            )
        costs = first_few(
            self.costs, len(self.costs), lambda e: f"{quote(e)} pays {self.costs[e]:.4g}"
        )
        return title, [
            ("source side", vertex_words(self.source_side)),
            *([("tied", vertex_words(self.tied))] if self.tied else []),
            ("sink side", vertex_words(self.sink_side)),
            ("costs", f"{counted(len(self.costs), 'hyperedge')}: {costs}" if self.costs else costs),
        ]


def min_cut(
    hg: Hypergraph,
    g: G,
    sources: Iterable[Id] = (),
    sinks: Iterable[Id] = (),
    eps: float = 0.0,
    method: str = "auto",
    *,
    bias: Mapping[Any, float] | None = None,
) -> Cut:
    """Find the cheapest way to put the sources on one side and the sinks on the other.

    A cut splits some hyperedges. If it leaves weight x of a hyperedge on the source side and y on
    the sink side, it pays κ·g for that hyperedge. T = x + y is the hyperedge's total weight.

    Parameters
    ----------
    hg : Hypergraph
        The hypergraph to cut.
    g : str, callable or dict
        The splitting function. It must be concave in x, and 0 at x = 0 and x = T. Give a name:

        =================================  ==================================================
        ``"all_or_nothing"``               1, however the hyperedge is split
        ``"star"``                         min(x, y)
        ``"clique"``                       x·y
        ``"capped(beta=0.15)"``            min(x, y, β·T)
        ``"capped(b=2)"``                  min(x, y, b)
        ``"asymmetric(a=1, b=3)"``         min(a·x, b·y)
        ``"power(p=0.5)"``                 min(x, y) to the power p
        ``"entropy"``                      −x·ln(x/T) − y·ln(y/T)
        ``"cardinality(1, 1.5, 1.75)"``    These costs when the lighter side weighs 1, 2, 3
        ``"curve((0.1, 0.6), (0.5, 1))"``  Straight lines through these points (x/T, cost)
        =================================  ==================================================

        Or give a formula in x, y and T, such as ``"sqrt(x*y)"``, or a function ``g(x, T)``, or a
        dict that maps every hyperedge to one of these.
    sources, sinks : iterable of vertices
        The terminals: the vertices that must be on the source side, and on the sink side.
    eps : float, default=0.0
        The tolerance ε. At 0 the cut is exact, for hyperedges of any size. Above 0, g is
        approximated with fewer gadgets, and the cut costs at most 1 + eps times the minimum.
    method : {"auto", "classic", "exact", "discrete", "continuous"}, default="auto"
        How the gadgets are chosen; `reduce` explains each. "auto" suits every g and size. At
        eps = 0 it builds only the gadgets that the cut turns out to need.
    bias : dict, optional
        Costs of the vertices' own. A vertex with a bias b > 0 pays b for being on the sink side,
        and one with b < 0 pays −b for being on the source side. With a bias there need be no
        terminals. The cut's `value` and `lower_bound` include it.

    Returns
    -------
    Cut
        Its cost, its sides, the tied vertices, and a lower bound that proves how good it is.

    Raises
    ------
    InputError
        If g is not concave, or a terminal is missing or unknown.

    See Also
    --------
    cut_value : The cost of any cut.
    margins : How firmly each vertex is held on its side.
    balanced_cut : Groups of similar size, without terminals.

    Notes
    -----
    This is problem (4) of the paper, with several terminals as in its Section 4.

    Examples
    --------
    >>> import hgviz
    >>> hg = hgviz.Hypergraph({"p": {"s": 1, "m": 2, "t": 4}, "q": ["s", "m"]})
    >>> cut = hgviz.min_cut(hg, "star", ["s"], ["t"])
    >>> cut.value, sorted(cut.source_side)
    (2.0, ['s'])
    >>> hgviz.min_cut(hg, "star", bias={"s": 5, "t": -1}).value
    1.0
    """
    eps, _ = checked_options(eps, method)
    groups, anchors = concave_groups(hg, g), anchors_of(hg, sources, sinks, bias)
    if method == "auto" and eps < SMALLEST_EPS:
        cut = exact_cut(hg, groups, anchors)
    else:
        cut = cut_reduction(reduce_groups(hg, groups, eps, method), anchors)
    source_side, tied, sink_side = (vertex_set(hg, cut.side == s) for s in (SOURCE, FREE, SINK))
    paying = np.flatnonzero(cut.costs)
    paying = paying[np.argsort(-cut.costs[paying], kind="stable")]
    costs = dict(
        zip(map(hg.edges.__getitem__, paying.tolist()), cut.costs[paying].tolist(), strict=True)
    )
    return Cut(cut.value, cut.lower_bound, source_side, tied, sink_side, costs)


def cut_value(
    hg: Hypergraph, g: G, source_side: Iterable[Id], *, bias: Mapping[Any, float] | None = None
) -> float:
    """Work out what a given cut costs.

    Parameters
    ----------
    hg : Hypergraph
        The hypergraph that is cut.
    g : str, callable or dict
        The splitting function: a name such as "star" or "entropy", a formula in x, y and T, a
        function ``g(x, T)``, or a dict with one for every hyperedge. `min_cut` lists the names.
    source_side : iterable of vertices
        One side of the cut. All other vertices are on the sink side.
    bias : dict, optional
        Costs of the vertices' own, as for `min_cut`.

    Returns
    -------
    float
        The sum of κ·g over the hyperedges, and of the bias that the vertices pay.

    Notes
    -----
    This is Equation (3) of the paper.

    Examples
    --------
    >>> import hgviz
    >>> hg = hgviz.Hypergraph({"e": {"a": 1, "b": 2, "c": 4}})
    >>> hgviz.cut_value(hg, "clique", ["a", "b"])  # x·y = 3·4
    12.0
    """
    groups, on_source = checked_groups(hg, g), vertex_mask(hg, source_side, "source_side")
    own = 0.0 if bias is None else anchors_of(hg, (), (), bias).price(on_source)
    x, y = hg.pins.split(on_source)
    return float(split_costs(hg.pins, [_at(group, x, y) for group in groups], x, y).sum()) + own


def _at(group: Group, x: FloatArray, y: FloatArray) -> Group:
    """A g that was symmetric on the grid need not be at these very splits."""
    if group.g.family or not asymmetric_at(group.g, x[group.edges], y[group.edges]).any():
        return group
    return replace(group, symmetric=False)
