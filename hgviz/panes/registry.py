"""Every pane, by the name that a lesson's `show` gives it. Explore's tabs come in this order."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from hgviz.lessons.loader import unknown_pane
from hgviz.model.errors import InputError
from hgviz.panes import check, counts, cut
from hgviz.panes.approximation import approximation, cost
from hgviz.panes.blocks import Blocks
from hgviz.panes.compare import compare, compare_weights
from hgviz.panes.gadgets import gadgets
from hgviz.panes.hyperedges import all_hyperedges
from hgviz.panes.improvement import before_and_after
from hgviz.panes.kinds import kinds
from hgviz.panes.margins import margins
from hgviz.panes.own_cut import own_cut
from hgviz.panes.own_gadget import rule
from hgviz.panes.reduced_graph import reduced_graph, whole_graph
from hgviz.panes.sides import sides
from hgviz.panes.steps import steps
from hgviz.views.solved import SolvedScene


@dataclass(frozen=True)
class Pane:
    blocks: Callable[[SolvedScene], Blocks]
    tab: str = ""  # its title in Explore, if it is a tab there
    own_split: bool = False  # It shows another split than the cut, so the headline would mislead.
    # What the reader sees in it. A lesson's headline and live sentence speak of these alone.
    shows_cut: bool = False
    shows_gadgets: bool = True
    shows_scene: bool = True  # False if it takes only g and ε from the scene
    # These tell a handout which states to work out, and where to save on them.
    selects_edge: bool = False
    by_subset: bool = False
    stepped: bool = False


PANES = {
    "canvas": Pane(cut.canvas, shows_cut=True, shows_gadgets=False, selects_edge=True),
    "own-cut": Pane(own_cut, own_split=True, shows_gadgets=False, by_subset=True),
    "cost": Pane(cost, shows_gadgets=False, selects_edge=True),
    "approximation": Pane(approximation, selects_edge=True),
    "stack": Pane(partial(approximation, stacked=True), selects_edge=True),
    "gadgets": Pane(gadgets, tab="Gadgets"),
    "hyperedges": Pane(all_hyperedges, tab="All hyperedges", shows_cut=True, selects_edge=True),
    "sides": Pane(sides, tab="Sides", shows_cut=True, shows_gadgets=False),
    "subset": Pane(check.one_subset, own_split=True, by_subset=True),
    "subset-plot": Pane(check.subset_plot, by_subset=True),
    "check": Pane(check.check, tab="Check", by_subset=True),
    "rule": Pane(rule, own_split=True, by_subset=True),
    "wide-steps": Pane(steps, tab="Steps", stepped=True),
    "steps": Pane(partial(steps, narrow=True), stepped=True),
    "gap": Pane(partial(steps, start=2, narrow=True), stepped=True),
    "trade-off": Pane(counts.trade_off),
    "compare": Pane(compare, tab="Compare"),
    "compare-weights": Pane(compare_weights, shows_gadgets=False),
    "margins": Pane(margins, shows_cut=True, shows_gadgets=False, by_subset=True),
    "reduced": Pane(reduced_graph, tab="Reduced graph", shows_cut=True),
    "small-reduced": Pane(partial(whole_graph, narrow=True, height=270), shows_cut=True),
    "paths": Pane(partial(reduced_graph, narrow=True, height=400, by_paths=True), stepped=True),
    "kinds": Pane(kinds),
    "growth": Pane(counts.growth, shows_scene=False),
    "improvement": Pane(before_and_after, own_split=True),
    "bound": Pane(counts.bound),
}


def pane_named(name: str) -> Pane:
    if name not in PANES:
        raise InputError(unknown_pane(name, PANES))
    return PANES[name]
