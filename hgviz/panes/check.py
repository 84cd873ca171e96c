"""Checking gadgets: on one subset by hand, and then on all of them."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

from hgviz.cuts.flow import SINK, SOURCE
from hgviz.figures import curves
from hgviz.figures.charts import subsets_figure
from hgviz.figures.gadget_diagrams import gadgets_figure
from hgviz.model.arrays import BoolArray
from hgviz.panes.blocks import (
    Blocks,
    Box,
    Choice,
    ChoiceKey,
    ChooseButton,
    Controls,
    Figure,
    Message,
    OwnSplit,
    WorkButton,
    or_why_not,
    words,
)
from hgviz.panes.browser import THEME
from hgviz.panes.choices import gadgets_scope
from hgviz.panes.gadgets import by_members_drawn, by_page, side_by_side
from hgviz.reduction.check import Profile, Report
from hgviz.views.one_subset import OneSubset, chord_words, first_subset, movable
from hgviz.views.selected import SelectedEdge
from hgviz.views.solved import SolvedScene

_MEMBERS_AHEAD, _MOVES_AHEAD = 6, 2  # Each one more would double a handout's states.
_MOST_PILLS = 16
_FEW_MEMBERS, _LONE_GADGET_ZOOM = 5, 1.35  # One small gadget leaves room to draw it larger.
_MEMBERS = "Members on the source side"


def by_subset(one: SelectedEdge, name: str, show: Callable[[BoolArray], Blocks]) -> Choice:
    members = range(len(one.members))
    return Choice(
        _MEMBERS,
        "pills",
        members,
        first_subset(one),
        lambda chosen: show(np.isin(members, chosen)),
        one.names.__getitem__,
        help="Choose any subset. The others are on the sink side.",
        scope=_subset_key(one, name)[1],
        most_ahead=_MEMBERS_AHEAD,
        more={"as_menu": len(members) > _MOST_PILLS},
    )


def _subset_key(one: SelectedEdge, name: str) -> ChoiceKey:
    return _MEMBERS, (name, gadgets_scope(one))


def one_subset(solved: SolvedScene) -> Blocks:
    one = solved.selected

    def by_moves(subset: BoolArray, every_member: bool, numbers: range) -> Blocks:
        auxiliary = movable(one, numbers)
        places, names = list(auxiliary), list(auxiliary.values())

        def after(moved: list[int]) -> Blocks:
            split = OneSubset(one, subset, numbers, [places[i] for i in moved], every_member)
            zoom = _LONE_GADGET_ZOOM if one.count == 1 and len(one.members) <= _FEW_MEMBERS else 1
            drawn = side_by_side(
                partial(gadgets_figure, one, split.rows), split.gadget_cuts, "one-subset", zoom
            )
            return [OwnSplit(split.words, split.by_hand), words(*split.words), drawn]

        move = Choice(
            "Move to the other side",
            "pills",
            range(len(names)),
            [],
            after,
            names.__getitem__,
            help="Each auxiliary vertex starts on its cheapest side. Moving it never costs less.",
            scope=(gadgets_scope(one), numbers.start, subset.tobytes()),
            place="moves",
            most_ahead=_MOVES_AHEAD,
        )
        return [move] if names else after([])

    def pages(subset: BoolArray) -> Blocks:
        def of_members(every_member: bool) -> Blocks:
            return [by_page(one, "check-page", partial(by_moves, subset, every_member))]

        return by_members_drawn(one, "check-page", of_members)

    fixed = "To choose another subset of so many members, use the app."
    return [
        Box("wide-row", [Controls("subset"), Controls("moves"), Controls("pages")]),
        replace(by_subset(one, "subset", pages), place="subset", beyond=fixed),
    ]


def subset_plot(solved: SolvedScene) -> Blocks:
    """The plot, marked at the subset that `one_subset` shows."""

    def marked(subset: BoolArray) -> Blocks:
        one = replace(solved.selected, sides=np.where(subset, SOURCE, SINK))
        name = "gadget" if one.count == 1 else "envelope"
        draw = partial(curves.approximation, one, THEME, name=name)
        return [Figure("subset-plot", draw, above=0)]

    return [by_subset(solved.selected, "subset", marked)]


def verdict(one: SelectedEdge, found: Profile, name: str, instead: str = "") -> Box:
    """With a button that sets the `by_subset` of that name to the worst subset."""
    said = Message("info", instead) if instead else _verdict(found.report(one.members))
    worst = np.flatnonzero(found.subsets[found.worst]).tolist()
    about = "Choose the subset on which the gadgets are furthest from g."
    return Box(
        "summary-row",
        [said, ChooseButton("Jump to the worst", _subset_key(one, name), worst, about)],
    )


def all_subsets(one: SelectedEdge, found: Profile, name: str) -> Figure:
    return Figure(f"all-{name}s", partial(subsets_figure, one, found, THEME))


def _verdict(report: Report) -> Message:
    return Message("success" if report else "error", str(report))


def check(solved: SolvedScene) -> Blocks:
    one, reduction = solved.selected, solved.reduction

    def on_all() -> Blocks:
        chords = chord_words(one, one.profile.report(one.members))
        return [
            verdict(one, one.profile, "subset", chords),
            all_subsets(one, one.profile, "subset"),
        ]

    shown = [*one_subset(solved), *or_why_not(on_all)]
    if reduction and not any(method == "chords" for method, _ in reduction.choices):
        every_hyperedge = WorkButton(
            "Check every hyperedge",
            "Trying the subsets of every hyperedge",
            lambda: [_verdict(reduction.check())],
            "Run the same test on the gadgets of all the hyperedges.",
        )
        shown.append(every_hyperedge)
    return shown
