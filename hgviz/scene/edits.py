"""Changes to a scene. Each takes a scene and returns a new one, or raises InputError."""

from collections.abc import Collection, Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Any, TypeVar

import numpy as np

from hgviz.cuts.terminals import far_apart
from hgviz.formats.typed import typed_number
from hgviz.model.attributes import title_key, with_title
from hgviz.model.errors import InputError, positive, quote
from hgviz.model.hypergraph import Extras, Hypergraph, Pins, assemble, edge_index, vertex_mask
from hgviz.model.ids import Id, typed_id
from hgviz.model.labels import labels
from hgviz.model.splitting import OneG
from hgviz.model.tables import TABLES
from hgviz.partitions.floor import USUAL_BALANCE
from hgviz.reduction.methods import METHODS
from hgviz.reduction.premise import concave_groups
from hgviz.reduction.rules import named_members, with_members_renamed
from hgviz.scene import layout
from hgviz.scene.layout import fits, placed
from hgviz.scene.scene import ROLES, Scene, position
from hgviz.scene.shape import Shape

T = TypeVar("T")
_CLEARANCE = 22.0  # between the centres of two vertices, so that neither hides the other


@dataclass
class Draft:
    """A scene's hypergraph as dictionaries to change. `finish` brings the rest of it into line."""

    scene: Scene
    vertices: dict[Id, Id]  # from each old id to its new one
    edges: dict[Id, Id]
    gamma: dict[Id, dict[Id, float]]  # by old ids, like the next
    kappa: dict[Id, float] = field(default_factory=dict)

    @classmethod
    def of(cls, scene: Scene) -> "Draft":
        hg = scene.hypergraph
        weights = {e: hg.gamma(e) for e in hg.edges}, {e: hg.kappa(e) for e in hg.edges}
        return cls(scene, {v: v for v in hg.vertices}, {e: e for e in hg.edges}, *weights)

    def pin(self, edge: Id, vertex: Id, gamma: float) -> None:
        self.vertices.setdefault(vertex, vertex)
        self.edges.setdefault(edge, edge)
        self.gamma.setdefault(edge, {})[vertex] = gamma

    def finish(self) -> Scene:
        scene, vertex = self.scene, self.vertices
        # A hyperedge goes with its last member. One that a file left empty stays.
        edge = {
            old: new
            for old, new in self.edges.items()
            if not (weights := self.gamma.get(old))
            or any(w and v in vertex for v, w in weights.items())
        }
        for noun, names in (("vertex", vertex), ("hyperedge", edge)):
            seen: set[Id] = set()
            for name in names.values():
                if name in seen:
                    raise InputError(f"There is already a {noun} named {quote(name)}.")
                seen.add(name)
        plain = Hypergraph(
            {edge[e]: _renamed(self.gamma.get(e, {}), vertex) for e in edge},
            _renamed(self.kappa, edge),
            list(vertex.values()),
        )
        old = scene.hypergraph.extras
        pins = {
            (edge[e], vertex[v]): x for (e, v), x in old.pins.items() if e in edge and v in vertex
        }
        extras = Extras(
            old.metadata,
            _retitled(old.vertices, vertex, scene.label),
            _retitled(old.edges, edge, None),
            pins,
        )
        hg = assemble(plain.vertices, plain.edges, plain.pins, extras)
        if hg == scene.hypergraph:
            return scene
        changed = replace(
            scene,
            hypergraph=hg,
            origin="",
            own_g=_renamed(scene.own_g, edge),
            own_gadgets=_renamed({e: self._gadget(e) for e in scene.own_gadgets}, edge),
            positions=_renamed(scene.positions, vertex),
            selected=None if scene.selected is None else edge.get(scene.selected),
        )
        terminals = ([vertex[v] for v in side if v in vertex] for side in scene.terminals)
        return placed(changed.with_terminals(terminals))

    def _gadget(self, edge: Id) -> str:
        """A user's gadget, in which a renamed member would become an auxiliary vertex."""
        names = _member_names(self.scene, edge)
        new = {names[v]: str(to) for v in names if (to := self.vertices.get(v, v)) != v}
        return with_members_renamed(self.scene.own_gadgets[edge], names.values(), new)


def _member_names(scene: Scene, edge: Id) -> dict[Id, str]:
    return labels(scene.hypergraph.gamma(edge), scene.records)


def label(scene: Scene, attribute: str | None) -> Scene:
    """A user's gadget calls the members by their labels, so it follows."""
    changed, gadgets = replace(scene, label=attribute), {}
    for edge, text in scene.own_gadgets.items():
        old, new = _member_names(scene, edge), _member_names(changed, edge)
        gadgets[edge] = with_members_renamed(text, old.values(), {old[v]: new[v] for v in old})
    return replace(changed, own_gadgets=gadgets)


def _renamed(items: Mapping[Id, T], names: Mapping[Id, Id]) -> dict[Id, T]:
    return {names[old]: value for old, value in items.items() if old in names}


def _retitled(
    records: Mapping[Id, Any], names: Mapping[Id, Id], label: str | None
) -> dict[Id, Any]:
    """An attribute that is shown as the name would hide a new name, so it follows."""
    kept = _renamed(records, names)
    shown = with_title(kept, label)
    for old, new in names.items():
        if old != new and (key := title_key(shown.get(new, {}))):
            kept[new] = {**kept[new], "attrs": {**kept[new]["attrs"], key: str(new)}}
    return kept


def weight(value: object, what: str, *, or_zero: bool = False) -> float:
    """A weight from a field, which gives either the text that was typed or a number."""
    if isinstance(value, str):
        value = typed_number(value, what)
    return positive(value, what, or_zero=or_zero)


def _unused(name: Id, taken: Iterable[Id]) -> Id:
    names = set(taken)
    while name in names:
        name = f"{name}′"
    return name


def add_vertex(scene: Scene, key: Id, x: float, y: float) -> Scene:
    name = _unused(key, scene.hypergraph.vertices)
    draft = Draft.of(replace(scene, positions={**scene.positions, name: position(x, y)}))
    draft.vertices[name] = name
    return draft.finish()


def add_edge(scene: Scene, key: Id, vertices: list[Id]) -> Scene:
    name = _unused(key, scene.hypergraph.edges)
    return replace(_with_members(scene, name, vertices, []), selected=name)


def members(scene: Scene, edge: Id, add: list[Id], remove: list[Id]) -> Scene:
    edge_index(scene.hypergraph, edge)
    return _with_members(scene, edge, add, remove)


def _with_members(scene: Scene, edge: Id, add: list[Id], remove: list[Id]) -> Scene:
    vertex_mask(scene.hypergraph, add + remove, "members")
    draft = Draft.of(scene)
    for vertex in add + remove:
        draft.pin(edge, vertex, 1.0 if vertex in add else 0.0)
    return draft.finish()


def move(scene: Scene, vertices: list[Id], to: list[list[float]]) -> Scene:
    vertex_mask(scene.hypergraph, vertices, "vertices")
    moved = {vertex: position(*spot) for vertex, spot in zip(vertices, to, strict=True)}
    others = np.array([at for v, at in scene.positions.items() if v not in moved]).reshape(-1, 2)
    for vertex, at in moved.items():  # One that is dropped on another would hide it.
        moved[vertex] = position(
            *layout.free_spot(np.array(at), others, np.full(2, _CLEARANCE)).round(1)
        )
    return replace(scene, positions={**scene.positions, **moved})


def role(scene: Scene, vertices: list[Id], role: str | None) -> Scene:
    vertex_mask(scene.hypergraph, vertices, "vertices")
    if role not in (*ROLES, None):
        raise InputError(f"There is no {role}. Sides are numbered from 1 to {len(ROLES)}.")
    wanted = dict.fromkeys(vertices, role)
    changed = {v: old for v, old in scene.roles.items() if wanted.get(v, old) == old} | wanted
    return scene.with_terminals([v for v in changed if changed[v] == r] for r in ROLES)


def kind(scene: Scene, balanced: int) -> Scene:
    """A balanced cut with that many sides, or for 0 a cut between the terminals."""
    return replace(scene, balanced=balanced).with_terminals(scene.terminals[: balanced or None])


def erase(scene: Scene, vertices: list[Id], edges: list[Id]) -> Scene:
    draft = Draft.of(scene)
    for names, gone in ((draft.vertices, vertices), (draft.edges, edges)):
        for name in gone:
            names.pop(name, None)
    return draft.finish()


def rename_vertex(scene: Scene, key: Id, name: str) -> Scene:
    vertex_mask(scene.hypergraph, key, "vertex")
    draft = Draft.of(scene)
    draft.vertices[key] = typed_id(name, draft.vertices)
    return draft.finish()


def rename_edge(scene: Scene, key: Id, name: str) -> Scene:
    edge_index(scene.hypergraph, key)
    draft = Draft.of(scene)
    draft.edges[key] = typed_id(name, draft.edges)
    return draft.finish()


def gamma(scene: Scene, edge: Id, vertex: Id, value: str) -> Scene:
    if vertex not in scene.hypergraph.gamma(edge):
        raise InputError(f"{quote(vertex)} is not a member of {quote(edge)}.")
    draft = Draft.of(scene)
    draft.pin(edge, vertex, weight(value, f"γ of {quote(vertex)} in {quote(edge)}", or_zero=True))
    return draft.finish()


def kappa(scene: Scene, edge: Id, value: str) -> Scene:
    edge_index(scene.hypergraph, edge)
    draft = Draft.of(scene)
    draft.kappa[edge] = weight(value, f"κ of {quote(edge)}")
    return draft.finish()


def replace_g(scene: Scene, edge: Id, g: str) -> Scene:
    """In place of the g that this hyperedge has, be it the scene's or its own."""
    return (
        replace(scene, own_g={**scene.own_g, edge: g})
        if edge in scene.own_g
        else replace(scene, g=g)
    )


def by_hand(scene: Scene, edge: Id | None) -> Scene:
    """g as a curve to drag, traced from what it is for that hyperedge, or else for the heaviest."""
    hg = scene.hypergraph
    total = (
        hg.pins.totals[edge_index(hg, edge)] if edge in hg.edges else hg.pins.totals.max(initial=0)
    )
    spec = TABLES["curve"].example
    with suppress(InputError):  # A g that is refused is no start.
        concave_groups(hg, scene.g)
        spec = Shape.traced(scene.g, total or 1).spec
    return replace(scene, g=spec, method="auto" if scene.method == "classic" else scene.method)


def own_gadget(scene: Scene, edge: Id, members: Collection[str], text: str) -> Scene:
    """A text that names members is kept for their hyperedge. Any other is the rule for all."""
    others = {e: kept for e, kept in scene.own_gadgets.items() if e != edge}
    if named_members(text, members):
        return replace(scene, own_gadgets=others | {edge: text}, selected=edge)
    return replace(scene, own_gadgets=others, rule=text, selected=edge)


def one_g(scene: Scene, g: OneG) -> Scene:
    """That g for every hyperedge. The method `classic` suits only some, so it gives way."""
    return replace(
        scene, g=g, own_g={}, method="auto" if scene.method == "classic" else scene.method
    )


def tolerance(scene: Scene, eps: float) -> Scene:
    """That ε, with a method that heeds it."""
    method = scene.method if METHODS[scene.method].sparsifies else "auto"
    return replace(scene, eps=eps, method=method)


def weights_to_the(scene: Scene, alpha: float) -> Scene:
    """Every γ becomes γ^α."""
    hg = scene.hypergraph
    with np.errstate(over="ignore", under="ignore"):
        gamma = hg.pins.gamma**alpha
        if not (gamma.all() and np.isfinite(gamma.sum())):
            raise InputError(f"To the power {alpha:g}, the weights are too large or too small.")
    pins = Pins(hg.pins.starts, hg.pins.vertex, gamma, hg.pins.kappa)
    return replace(scene, hypergraph=assemble(hg.vertices, hg.edges, pins, hg.extras), origin="")


def tidy(scene: Scene) -> Scene:
    hg = scene.hypergraph
    return replace(
        scene, positions=layout.arrange(hg) if fits(hg) and not scene.is_partition else {}
    )


def with_a_cut(scene: Scene) -> tuple[Scene, str]:
    """For a hypergraph that comes without terminals: a cut to show, and a note to say which."""
    hg, symmetric = scene.hypergraph, True
    scene = replace(scene, balance=USUAL_BALANCE)
    if not (hg.pins.sizes > 1).any():
        return scene, ""
    with suppress(InputError):  # Solving says why a g is refused.
        symmetric = all(group.symmetric for group in concave_groups(hg, scene.splitting))
    if symmetric or not (ends := far_apart(hg)):
        return replace(scene, balanced=2), "It names no terminals, so the cut is a balanced one."
    note = (
        f"It names no terminals, and a balanced cut needs a symmetric g. So two far-apart vertices "
        f"were chosen: the source {quote(ends[0])} and the sink {quote(ends[1])}."
    )
    return replace(scene, sources=ends[:1], sinks=ends[1:]), note
