"""Table: the scene's pins, hyperedges and vertices, all editable without a pointer."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np
import streamlit as st
from streamlit.column_config import NumberColumn, ProgressColumn, SelectboxColumn, TextColumn

from hgviz.model.arrays import FloatArray, IntArray
from hgviz.model.errors import InputError, quote
from hgviz.model.hypergraph import vertex_places
from hgviz.model.ids import Id
from hgviz.model.labels import labels
from hgviz.model.splitting import splitting
from hgviz.scene import edits
from hgviz.scene.edits import Draft
from hgviz.scene.history import History
from hgviz.scene.scene import ROLES, Scene
from hgviz.ui.explore.editor import Pairs, Row, editor
from hgviz.ui.parts.page import Page
from hgviz.ui.parts.tolerance import key_without_eps
from hgviz.views.margins import known_margins, margins_of
from hgviz.views.solved import SolvedScene

_MOST_ROWS = 2000  # Every row is sent to the browser again after an edit.
_QUICK_MARGINS = 15_000  # vertices times pins, which takes under a second
_PINS = {
    "hyperedge": TextColumn(help="Type a new name to create a hyperedge."),
    "vertex": TextColumn(help="A member of that hyperedge. Type a new name to create a vertex."),
    "γ": NumberColumn(
        help="The vertex's weight in this hyperedge. A blank means 1, and 0 removes the member.",
        format="plain",
    ),
}
_EDGES = {
    "hyperedge": TextColumn(help="Edit to rename it. Clear the name to erase it."),
    "κ": NumberColumn(
        help="The weight of the whole hyperedge. It multiplies the cost of splitting it.",
        format="plain",
    ),
    "own g": TextColumn(
        help="A splitting function for this hyperedge alone, as a name or a formula. If blank, "
        "the sidebar's g is used."
    ),
    "cost": NumberColumn(
        help="What this hyperedge adds to the cut's cost.", format="%.4g", disabled=True
    ),
    "share": ProgressColumn(
        help="Its share of the cut's cost.", format="percent", width=110, min_value=0, max_value=1
    ),
}
_VERTICES = {
    "vertex": TextColumn(help="Edit to rename it, or add a row for a new one."),
    "terminal": SelectboxColumn(
        help="A terminal is a vertex whose side you fix: a source, for example, always stays on "
        "the source side. Leave it blank to let the cut decide.",
        options=ROLES,
    ),
    "side": TextColumn(help="Where the cut puts it.", disabled=True),
    "margin": NumberColumn(
        help="How much dearer the best cut becomes if this vertex must change sides. For a "
        "balanced or multiway cut: how much worse it gets if this vertex alone moves.",
        format="%.4g",
        disabled=True,
    ),
}


def table(page: Page) -> None:
    history, solved = page.history, page.solved
    scene, hg = solved.scene, solved.scene.hypergraph
    whole = max(len(hg.pins.gamma), len(hg.vertices)) <= _MOST_ROWS
    edges = hg.edges if whole or solved.scene.selected is None else (solved.scene.selected,)
    vertices = (
        hg.vertices if whole else tuple(vertex["id"] for vertex in solved.drawing["vertices"])
    )
    version = partial(_table_version, selection=not whole)
    subject = key_without_eps(scene)

    def applying(
        change: Callable[[Scene, Pairs], Scene], keep_cursor: bool = True
    ) -> Callable[[Pairs], object]:
        def apply(pairs: Pairs) -> object:
            _commit(history, change(scene, pairs))
            return version(history.scene) if keep_cursor else None

        return apply

    bar = st.container(horizontal=True, vertical_alignment="center")
    for name, step, left_to_do in (
        ("Undo", history.undo, history.past),
        ("Redo", history.redo, history.future),
    ):
        about = f"The same as the canvas's {name}."
        bar.button(f"{name} a change", on_click=step, disabled=not left_to_do, help=about)
    left, middle, right = st.columns([2.7, 4.1, 3.4])
    with left:
        st.markdown(
            "**Pins** (memberships)" if whole else "**Pins** (members) of the selected hyperedge"
        )
        rows = partial(_pin_rows, scene, edges)
        editor(
            subject,
            "pins",
            version(scene),
            rows,
            _PINS,
            applying(_with_pins),
            numeric=["γ"],
            num_rows="dynamic",
        )
    with middle:
        st.markdown(
            "**Hyperedges**"
            if len(hg.edges) <= _MOST_ROWS
            else f"The {_MOST_ROWS:,} costliest **hyperedges**"
        )
        editor(
            subject,
            "edges",
            scene.key,
            partial(_edge_rows, solved),
            _EDGES,
            applying(_with_edges, False),
            numeric=["κ", "cost", "share"],
        )
    with right:
        st.markdown("**Vertices**" if whole else "**Vertices** on the canvas")
        margins = _margins(solved, np.array(vertex_places(hg, vertices, "vertices"), np.int64))
        editor(
            subject,
            "vertices",
            (version(scene), margins is None) if solved.sides else version(scene),
            partial(_vertex_rows, solved, vertices, margins),
            _VERTICES,
            applying(_with_vertices, keep_cursor=not solved.sides),
            numeric=["margin"],
            num_rows="dynamic",
        )
    bar.caption(
        "Arrow keys move and Enter edits. To add a row, type in the last one. To remove a row, "
        "press Shift+Space, then Delete."
    )


def _table_version(scene: Scene, selection: bool) -> object:
    """Any change but a look at another hyperedge makes a table start again from the scene."""
    selected = selection and scene.selected
    return scene.key, repr(scene.positions), selected


def _commit(history: History, scene: Scene) -> None:
    selected = history.scene.selected
    history.commit(
        replace(scene, selected=selected) if selected in scene.hypergraph.edges else scene
    )


def _pin_rows(scene: Scene, edges: tuple[Id, ...]) -> list[Row]:
    hg = scene.hypergraph
    edge, vertex = labels(hg.edges), labels(hg.vertices)
    return [
        {"hyperedge": edge[e], "vertex": vertex[v], "γ": w}
        for e in edges
        for v, w in hg.gamma(e).items()
    ]


def _edge_rows(solved: SolvedScene) -> list[Row]:
    hg, cut = solved.scene.hypergraph, solved.sides
    names, order = labels(hg.edges), np.arange(len(hg.edges))
    if cut and len(order) > _MOST_ROWS:
        order = np.argsort(-cut.costs, kind="stable")
    total = (cut and cut.costs.sum()) or 1
    return [
        {
            "hyperedge": names[hg.edges[e]],
            "κ": hg.pins.kappa[e],
            "own g": solved.scene.own_g.get(hg.edges[e]),
        }
        | ({"cost": cut.costs[e], "share": cut.costs[e] / total} if cut else {})
        for e in order[:_MOST_ROWS]
    ]


def _margins(solved: SolvedScene, places: IntArray) -> FloatArray | None:
    """At once where that is quick, and otherwise on request."""
    if not solved.sides or not solved.groups:
        return None
    is_quick = len(places) * len(solved.scene.hypergraph.pins.gamma) <= _QUICK_MARGINS
    if not is_quick and known_margins(solved, places) is None:
        button = st.empty()
        if not button.button("Work out the margins", help="This takes one cut for each vertex."):
            return None
        button.empty()
    return margins_of(solved, places)


def _vertex_rows(
    solved: SolvedScene, vertices: tuple[Id, ...], margins: FloatArray | None
) -> list[Row]:
    hg, sides, roles = solved.scene.hypergraph, solved.sides, solved.scene.roles
    names, places = labels(hg.vertices), vertex_places(hg, list(vertices), "vertices")
    return [
        {
            "vertex": names[v],
            "terminal": roles.get(v),
            "side": sides.kinds[sides.labels[places[i]]].name if sides else None,
            "margin": margins[i] if margins is not None and np.isfinite(margins[i]) else None,
        }
        for i, v in enumerate(vertices)
    ]


def _id_lookup(ids: tuple[Id, ...]) -> Callable[[str], Id]:
    """From a cell's text to the id that it shows, or to a new id."""
    by_label = {label: name for name, label in labels(ids).items()}
    return lambda typed: by_label.get(typed, by_label.get(typed.strip(), typed.strip()))


def _filled(row: Row | None, *columns: str) -> bool:
    return row is not None and all((row[column] or "").strip() for column in columns)


def _with_pins(scene: Scene, pairs: Pairs) -> Scene:
    hg, draft = scene.hypergraph, Draft.of(scene)
    edge, vertex = _id_lookup(hg.edges), _id_lookup(hg.vertices)
    touched = {edge(old["hyperedge"]) for old, _ in pairs if old}
    for e in touched:
        draft.gamma[e] = {}
    for old, new in pairs:
        if new and (new == old or _filled(new, "hyperedge", "vertex")):
            e, v = edge(new["hyperedge"]), vertex(new["vertex"])
            what = f"γ of {quote(v)} in {quote(e)}"
            gamma = edits.weight(1 if new["γ"] is None else new["γ"], what, or_zero=True)
            if draft.gamma.get(e, {}).get(v, gamma) != gamma:
                raise InputError(
                    f"The {what} is given twice, as {draft.gamma[e][v]:g} and as {gamma:g}. "
                    "Keep one."
                )
            draft.pin(e, v, gamma)
    for e in touched:
        if not draft.gamma[e]:
            del draft.edges[e]
    return draft.finish()


def _with_edges(scene: Scene, pairs: Pairs) -> Scene:
    edge, own_g = _id_lookup(scene.hypergraph.edges), dict(scene.own_g)
    changed = [(edge(old["hyperedge"]), new) for old, new in pairs if old and new and old != new]
    for e, new in changed:
        own_g.pop(e, None)
        if _filled(new, "own g"):
            own_g[e] = splitting(new["own g"]).spec
    draft = Draft.of(replace(scene, own_g=own_g))
    for e, new in changed:
        draft.kappa[e] = edits.weight(1 if new["κ"] is None else new["κ"], f"κ of {quote(e)}")
        if _filled(new, "hyperedge"):
            draft.edges[e] = edge(new["hyperedge"])
        else:
            del draft.edges[e]
    return draft.finish()


def _with_vertices(scene: Scene, pairs: Pairs) -> Scene:
    draft, vertex = Draft.of(scene), _id_lookup(scene.hypergraph.vertices)
    roles: dict[Id, str | None] = {}
    for i, (old, new) in enumerate(pairs):
        if old == new:
            continue
        # A new row gets an old id that nothing else has, so a repeated name is caught.
        before = vertex(old["vertex"]) if old else f"\0{i}"
        if new and _filled(new, "vertex"):
            draft.vertices[before] = vertex(new["vertex"])
            roles[draft.vertices[before]] = new["terminal"]
        else:
            draft.vertices.pop(before, None)
    scene = draft.finish()
    for name, role in roles.items():
        scene = edits.role(scene, [name], role)
    return scene
