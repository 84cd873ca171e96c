"""A user's gadget on the selected hyperedge, and the texts to start one from."""

import re
from collections.abc import Collection
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import count

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from hgviz.cuts.flow import SINK, SOURCE
from hgviz.model.arrays import BoolArray, sum_by
from hgviz.model.errors import InputError, counted
from hgviz.model.families import FAMILIES
from hgviz.model.hypergraph import Hypergraph
from hgviz.model.splitting import Splitting, splitting
from hgviz.reduction.behaviour import Behaviour
from hgviz.reduction.check import Profile
from hgviz.reduction.gadgets import KINDS, Arcs
from hgviz.reduction.placement import cheapest_sides, crossing
from hgviz.reduction.rule_check import RuleReport
from hgviz.reduction.rules import End, Gadget, Rule, Words, named_members
from hgviz.scene.layout import placed
from hgviz.scene.scene import Scene
from hgviz.views.gadget_cuts import GadgetCut
from hgviz.views.selected import SelectedEdge

MOST_MEMBERS = 24  # A larger hyperedge's gadget is too tall to draw, and slow to check.
_MOST_LISTED_ARCS = 400  # More lines than these cannot be edited by hand.
ON_SHOW = "the gadgets on show"


@dataclass(frozen=True, eq=False)
class OwnGadget:
    selected: SelectedEdge
    gadget: Gadget
    factor: float = 1  # by which the typed capacities have been multiplied

    @classmethod
    def typed(cls, selected: SelectedEdge, text: str) -> "OwnGadget":
        """A rule is for g, so κ multiplies it. Plain arcs stand for κ·g as they are."""
        rule = Rule.parse(text, selected.names)
        if (size := len(selected.members)) > MOST_MEMBERS:
            raise InputError(
                f"This hyperedge has {counted(size, 'member')}. Select one of at most "
                f"{MOST_MEMBERS} to see your gadget on it, or call hgviz.check_gadget in Python."
            )
        (arcs, names), factor = (
            rule.gadget(selected.names, selected.gamma),
            selected.kappa if rule.ranges else 1,
        )
        return cls(selected, Gadget(arcs._replace(capacity=factor * arcs.capacity), names), factor)

    def profile(self, eps: float, subset: BoolArray | None = None) -> Profile:
        return self.selected.profile_of(self.gadget.arcs, len(self.gadget.names), eps, subset)

    @cached_property
    def _arcs(self) -> Arcs:
        """Arcs with the same ends are added up, since that is how they are drawn and paid."""
        (tail, head, capacity), nodes = self.gadget.arcs, len(self.gadget.names)
        ends, same = np.unique(tail.astype(np.int64) * nodes + head, return_inverse=True)
        merged = Arcs(*np.divmod(ends, nodes), sum_by(same, capacity, len(ends)))
        return Arcs(*(column[merged.tail != merged.head] for column in merged))

    def pieces(self, subset: BoolArray) -> list[GadgetCut]:
        """The arcs between members, and then each set of linked auxiliary vertices with its arcs.

        They share only the members, so each is a gadget of its own.
        """
        (tail, head, capacity), names, n = self._arcs, self.gadget.names, len(subset)
        on_source = cheapest_sides(self._arcs, len(names), subset)
        inner = (tail >= n) & (head >= n)
        links = coo_array((np.ones(inner.sum()), (tail[inner], head[inner])), (len(names),) * 2)
        linked = connected_components(links, directed=False)[1]
        piece_of = np.where(np.maximum(tail, head) < n, -1, linked[np.maximum(tail, head)])
        found: list[GadgetCut] = []
        for piece in np.unique(piece_of).tolist() or [-1]:
            own, auxiliary = piece_of == piece, np.flatnonzero(linked == piece)
            if len(auxiliary) == 2 and (head[own & inner] == auxiliary[0]).all():
                auxiliary = auxiliary[::-1]  # The one that the arc leaves is drawn first.
            nodes, place = np.r_[np.arange(n), auxiliary], np.zeros(len(names), np.int64)
            place[nodes] = np.arange(len(nodes))
            arcs = Arcs(place[tail[own]], place[head[own]], capacity[own])
            cut, side = crossing(arcs, on_source[nodes]), np.where(on_source[nodes], SOURCE, SINK)
            cost, labels = float(arcs.capacity[cut].sum()), [names[v] for v in auxiliary]
            found.append(GadgetCut(len(found), arcs, side.tolist(), cut, cost, False, labels))
        return found


def classic_rule(g: Splitting, members: Collection[str]) -> str | None:
    """The rule of the one gadget that a named g has, where it has one."""
    if not (once := g.classic(np.ones(1))) or not (twice := g.classic(np.full(1, 2.0))):
        return None
    a, b, doubled = (float(np.ravel(number)[0]) for number in (*once[1:], twice[2]))
    text = KINDS[once[0]].rule.format(a=f"{a:.12g}", b=f"{b:.12g}{'' if b == doubled else '*T'}")

    def unused(found: re.Match[str]) -> str:
        """An auxiliary vertex must not have a member's name."""
        return next(name for i in count() if (name := found[0] + "_" * i) not in members)

    return re.sub(r"\b(p|q|hub)\b", unused, text.replace(" 1*γ", " γ"))


def starting_texts(selected: SelectedEdge) -> dict[str, str]:
    """By their names in the menu. The selected hyperedge's own g gives its kind's parameters."""
    texts: dict[str, str] = {}
    for g in [*(splitting(family.spec()) for family in FAMILIES[::-1]), selected.group.g]:
        if (kind := g.classic_kind) and (text := classic_rule(g, selected.names)):
            texts[kind] = text
    menu = {f"the {kind.replace('lawler', 'Lawler')} gadget": texts[kind] for kind in KINDS}
    return menu | ({ON_SHOW: text} if (text := _arcs_on_show(selected)) else {})


def _arcs_on_show(selected: SelectedEdge) -> str:
    """Empty if they are too many, or are right only for one cut."""
    each = int(selected.batch.kind.arc_count(np.array(len(selected.members))))
    if selected.method == "chords" or each * selected.count > _MOST_LISTED_ARCS:
        return ""
    extra = [name.replace(" of ", "") for name in selected.auxiliary_names]
    names = selected.names + [f"{name}*" if name in selected.names else name for name in extra]
    arcs = sorted(
        zip(*(c.tolist() for c in selected.arcs()[0]), strict=True), key=lambda arc: max(arc[:2])
    )
    return "\n".join(
        str(Words(End(names[u]), End(names[v]), False, f"{c:.12g}")) for u, v, c in arcs
    )


def text_for(scene: Scene, selected: SelectedEdge) -> str:
    """What the user has typed, or else something that is right to start from."""
    if (typed := scene.own_gadgets.get(selected.edge, scene.rule)) is not None:
        return typed
    return classic_rule(selected.group.g, selected.names) or _arcs_on_show(selected)


def is_general(text: str, selected: SelectedEdge) -> bool:
    return not named_members(text, selected.names)


def counterexample(scene: Scene, selected: SelectedEdge, text: str, report: RuleReport) -> Scene:
    """The hyperedge on which a rule fails, with the failing subset as the source side."""
    assert report.gamma
    members = list(report.gamma)
    sources = tuple(v for v in members if v in report.subset) or (members[0],)
    found = Scene(
        Hypergraph({"counterexample": report.gamma}), scene.g_of(selected.edge), eps=scene.eps
    )
    sinks = tuple(v for v in members if v not in sources)
    return placed(replace(found, sources=sources, sinks=sinks, rule=text, title="A counterexample"))


def behaviour_words(found: Behaviour, general: bool) -> str:
    where = "On the hyperedges tried, it" if general else "On this hyperedge it"
    if found.equals:
        kind = "symmetric" if found.symmetric else "not symmetric"
        return f"{where} computes g = {found.equals}. That depends on x and T alone, and is {kind}."
    kind = f"The cost is {'' if found.symmetric else 'not '}symmetric."
    if found.by_x_alone:
        return f"{where} computes a function of x and T alone, but no built-in one. {kind}"
    return f"{where} computes no g at all: splits with the same x and T differ in cost. {kind}"
