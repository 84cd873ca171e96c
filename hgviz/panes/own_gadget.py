"""A user's own gadget: drawn, checked here and on other hyperedges, and what it computes."""

from dataclasses import replace
from functools import partial

from hgviz.figures.gadget_diagrams import own_gadget_figure
from hgviz.model.arrays import BoolArray
from hgviz.model.errors import InputError
from hgviz.model.splitting import OneG
from hgviz.panes.blocks import (
    Blocks,
    Box,
    Choice,
    Controls,
    EditButton,
    Message,
    or_why_not,
    tag,
    titled,
    words,
)
from hgviz.panes.check import all_subsets, by_subset, verdict
from hgviz.panes.choices import pager
from hgviz.panes.gadgets import side_by_side
from hgviz.reduction import behaviour
from hgviz.reduction.rule_check import RuleReport, builder, check_rule
from hgviz.reduction.rules import CapacityError, Rule, named_members
from hgviz.scene import edits
from hgviz.views.formatting import listed, short
from hgviz.views.gadget_cuts import PER_PAGE, Rows
from hgviz.views.own_gadget import OwnGadget, behaviour_words, counterexample, is_general, text_for
from hgviz.views.sentences import comparison
from hgviz.views.solved import SolvedScene, solve

_SUBSET = "own-subset"
_EXAMPLES = "The example", "The smallest that fails"


def typed(solved: SolvedScene, text: str) -> OwnGadget:
    one = solved.selected
    return solved.memo(
        "own gadget", (solved.scene.key, one.edge, text), lambda: OwnGadget.typed(one, text)
    )


def drawn(own: OwnGadget, subset: BoolArray, name: str, priced: bool = True) -> Blocks:
    pieces, one = own.pieces(subset), own.selected
    rows = replace(Rows.for_subset(one, subset), with_weights=len(pieces) == 1)
    draw = partial(own_gadget_figure, one, rows, count=len(pieces), priced=priced)

    def page(numbers: range) -> Blocks:
        return [side_by_side(draw, pieces[numbers.start : numbers.stop], name)]

    return [pager(name, len(pieces), PER_PAGE, page, scope=len(pieces), place="pages")]


def _on_others(solved: SolvedScene, text: str) -> RuleReport:
    g: OneG = solved.scene.g_of(solved.selected.edge)
    eps = solved.scene.eps
    return solved.memo("rule", (text, g, eps), partial(check_rule, text, g, eps))


def verdicts(solved: SolvedScene) -> Blocks:
    """What stands beside the text of the gadget."""
    one, scene = solved.selected, solved.scene
    if not Rule.parse(text := text_for(scene, one), one.names).lines:
        return [
            words("Write a line, or choose a gadget to start from. It is then drawn and checked.")
        ]

    def here() -> Blocks:
        try:
            return [verdict(one, typed(solved, text).profile(scene.eps), _SUBSET)]
        except CapacityError as error:
            return [Message("error", str(error))]

    def elsewhere() -> Blocks:
        if named := listed(named_members(text, one.names), 3):
            advice = "A rule has v for each member, and is tried on hundreds of hyperedges."
            return [words(f"These arcs name {named}, so they are for this one alone. {advice}")]
        if report := _on_others(solved, text):
            return [Message("success", str(report))]
        about = "It takes the place of this scene, and Undo brings this one back."
        failing = counterexample(scene, one, text, report)
        show = EditButton("Open that hyperedge", lambda _: failing, about, opens=True)
        return [Box("summary-row", [Message("error", str(report)), show])]

    return [
        Box("tight", [titled("On this hyperedge"), *or_why_not(here)]),
        Box("tight", [titled("On other hyperedges"), *or_why_not(elsewhere)]),
        Box("tight", _computes(solved, text)),
    ]


def _computes(solved: SolvedScene, text: str) -> Blocks:
    one, general = solved.selected, is_general(text, solved.selected)
    try:
        if general:
            found = solved.memo("behaviour", text, lambda: behaviour.of_rule(builder(text)))
        else:
            arcs = (own := typed(solved, text)).gadget.arcs
            without_kappa = own.gadget._replace(
                arcs=arcs._replace(capacity=arcs.capacity / one.kappa)
            )
            found = behaviour.behaviour([(without_kappa, one.gamma)])
    except InputError:  # The verdicts above say why.
        return []
    if not found:
        return []
    row: Blocks = [words(behaviour_words(found, general))]
    if (g := found.equals) and general and g != one.group.g.spec:
        row.append(EditButton("Use that g", lambda scene: edits.replace_g(scene, one.edge, g)))
    return [titled("What it computes"), Box("summary-row", row)]


def picture(solved: SolvedScene, with_plot: bool = True) -> Blocks:
    """Nothing where there is no gadget, since the verdicts say why."""
    one, eps = solved.selected, solved.scene.eps
    try:
        own = typed(solved, text_for(solved.scene, one))
        found = own.profile(eps)
    except InputError:
        return []
    if not len(own.gadget.arcs.tail):
        return []

    def cut_for(subset: BoolArray) -> Blocks:
        x = short(one.gamma[subset].sum())
        said = (
            f"For x = {x} the cheapest cut costs {comparison(own.profile(eps, subset), one.symbol)}"
        )
        if own.factor != 1:
            said += f" The rule's capacities are multiplied by κ = {short(own.factor)}."
        return [words(said), *drawn(own, subset, "own-gadget")]

    controls = Box("wide-row", [Controls("subset"), Controls("pages")])
    shown = Box("tight", [controls, replace(by_subset(one, _SUBSET, cut_for), place="subset")])
    return [shown, all_subsets(one, found, _SUBSET)] if with_plot else [shown]


def rule(solved: SolvedScene) -> Blocks:
    """For a lesson: the scene's rule on its own hyperedge, or on the smallest on which it fails."""
    text = text_for(solved.scene, solved.selected)
    report = _on_others(solved, text)

    def on(which: str) -> Blocks:
        tried = solved
        if which != _EXAMPLES[0]:
            tried = solve(counterexample(solved.scene, solved.selected, text, report), solved.memo)
        found = typed(tried, text).profile(tried.scene.eps).report(tried.selected.members)
        said = Message("success" if found else "error", str(found))
        return [*picture(tried, with_plot=False), said]

    shown: Blocks = [tag("pre", text, "hg-rule")]
    if report:
        return [*shown, *on(_EXAMPLES[0]), Message("success", str(report))]
    return [*shown, Choice("Hyperedge to try", "menu", _EXAMPLES, _EXAMPLES[0], on)]
