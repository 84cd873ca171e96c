"""Own gadget: edit arcs in a table, and see their cut function against g."""

import math
from contextlib import suppress
from functools import partial

import streamlit as st

from hgviz.figures.graphs import own_gadget_figure
from hgviz.formats.weights import spell
from hgviz.model.arrays import BoolArray
from hgviz.model.errors import InputError, counted
from hgviz.panes.blocks import Blocks, Figure, words
from hgviz.panes.browser import THEME
from hgviz.panes.check import all_subsets, by_subset
from hgviz.reduction.check import numbered
from hgviz.reduction.placement import MAX_LINKED, cheapest_sides
from hgviz.scene.edits import weight
from hgviz.scene.scene import TypedArcs
from hgviz.ui.explore.editor import Pairs, Row, editor
from hgviz.ui.parts import render, say
from hgviz.ui.parts.page import Page
from hgviz.views.selected import SelectedEdge
from hgviz.views.sentences import comparison

MOST_AUXILIARY = 24
_MOST_MEMBERS = 24
_COLUMNS = {
    "from": st.column_config.TextColumn(
        help="A member, or any other name for an auxiliary vertex. Type e' for e′, and v_e for vₑ."
    ),
    "to": st.column_config.TextColumn(help="A member, or any other name for an auxiliary vertex."),
    "capacity": st.column_config.TextColumn(help="A number, or inf.", alignment="right"),
}


def _why_empty(selected: SelectedEdge) -> str:
    """Why the table cannot start from the generated gadgets, if it cannot."""
    extra = selected.count * selected.batch.kind.auxiliary
    if selected.method == "chords":
        return "this hyperedge's exact gadgets are too many to list"
    if extra > MOST_AUXILIARY:
        return (
            f"this hyperedge's {selected.count:,} gadgets have {extra:,} auxiliary vertices, "
            f"and it holds {MOST_AUXILIARY}"
        )
    return ""


def _generated(selected: SelectedEdge) -> TypedArcs:
    if _why_empty(selected):
        return ()
    extra = [f"{name}*" if name in selected.names else name for name in selected.auxiliary_names]
    names = selected.names + extra
    arcs = sorted(
        zip(*(c.tolist() for c in selected.arcs()[0]), strict=True), key=lambda arc: max(arc[:2])
    )
    return tuple((names[u], names[v], str(spell(c))) for u, v, c in arcs)


def _row(tail: str, head: str, capacity: str) -> Row:
    """A long number is shown with a few digits, and keeps them all until it is edited."""
    shown = capacity
    with suppress(ValueError):
        shown = f"{float(capacity):.4g}" if len(capacity) > 12 else capacity
    return {"from": tail, "to": head, "capacity": shown, "whole": {shown: capacity}}


def _typed(row: Row) -> tuple[str, str, str]:
    capacity = row.get("whole", {}).get(row["capacity"], row["capacity"])
    return row["from"] or "", row["to"] or "", capacity or ""


def _node(typed: str, members: list[str]) -> str:
    """A keyboard has no primes and no subscripts, so e', e'' and v_e stand for e′, e″ and vₑ."""
    if (name := typed.strip()) in members:
        return name
    for keys, sign in (("e''", "e″"), ('e"', "e″"), ("e'", "e′"), ("v_e", "vₑ")):
        name = sign + name.removeprefix(keys) if name.startswith(keys) else name
    return name


def own_gadget(page: Page) -> None:
    selected = page.solved.selected
    if len(selected.members) > _MOST_MEMBERS:
        raise InputError(
            f"This hyperedge has {counted(len(selected.members), 'member')}. Select one of at most "
            f"{_MOST_MEMBERS} to edit its gadget here, or call hgviz.check_gadget in Python."
        )
    history, whose, generated = page.history, selected.edge, _generated(selected)
    kept = history.scene.own_arcs
    typed = kept.get(whose, generated)

    def keep(arcs: TypedArcs | None) -> None:
        history.stop_following()
        others = {edge: x for edge, x in history.scene.own_arcs.items() if edge != whose}
        history.change(own_arcs=others if arcs is None else others | {whose: arcs})

    def apply(pairs: Pairs) -> object:
        keep(arcs := tuple(_typed(after) for _, after in pairs if after))
        return whose, arcs

    left, right = st.columns([2, 3], gap="medium")
    with left:
        with st.container(horizontal=True, vertical_alignment="center"):
            st.markdown("Start from", width="content")
            about = (
                f"The generated gadgets, if they have at most {MOST_AUXILIARY} auxiliary vertices."
            )
            st.button(
                "the gadgets",
                help=about,
                on_click=partial(keep, None),
                disabled=not generated,
            )
            st.button("nothing", help="An empty table.", on_click=partial(keep, ()))
            st.badge(
                "your arcs" if whose in kept else "not edited",
                color="primary" if whose in kept else "gray",
            )
        editor(
            "own-arcs",
            (whose, typed),
            lambda: [_row(*arc) for arc in typed],
            _COLUMNS,
            apply,
            num_rows="dynamic",
            height=320,
        )
        say.caption(
            "One arc a row; add one in the last row. The members are "
            f"{', '.join(selected.names)}. Any other name is an "
            f"auxiliary vertex: up to {MOST_AUXILIARY}, of which arcs may join "
            f"{MAX_LINKED} to one another."
        )
    named = [
        (_node(tail, selected.names), _node(head, selected.names), _capacity(capacity, i))
        for i, (tail, head, capacity) in enumerate(typed)
        if tail and head and capacity
    ]
    if not named:
        with right:
            if (why := _why_empty(selected)) and whose not in kept:
                say.info(f"The table starts empty, because {why}. A larger ε needs fewer.")
            say.paragraphs("Add an arc to the table, and it is drawn and checked here.")
        return
    arcs, names = numbered(list(selected.names), named)
    if (extra := len(names) - len(selected.names)) > MOST_AUXILIARY:
        raise InputError(
            f"The table names {extra} auxiliary vertices. Use at most {MOST_AUXILIARY}."
        )
    found = selected.profile_of(arcs, len(names), page.solved.scene.eps)

    def cut_for(subset: BoolArray) -> Blocks:
        on_source = cheapest_sides(arcs, len(names), subset)
        on_subset = selected.profile_of(arcs, len(names), found.eps, subset)
        cost = comparison(on_subset, selected.symbol)
        draw = partial(own_gadget_figure, arcs, names, len(subset), on_source, THEME)
        return [words(f"The cheapest cut for this subset costs {cost}"), Figure("own-gadget", draw)]

    with right, st.container(gap="xxsmall"):
        render.draw(page, lambda _: [by_subset(selected, "own-subset", cut_for)])
    render.draw(page, lambda _: all_subsets(selected, found, "own-subset"))


def _capacity(typed: str, number: int) -> float:
    if typed.strip().lower() in ("inf", "infinity", "∞"):
        return math.inf
    return weight(typed, f"The capacity in row {number + 1}", or_zero=True)
