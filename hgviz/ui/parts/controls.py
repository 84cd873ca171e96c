"""The sidebar's controls for g, ε, the method, the kind of cut and the terminals."""

import re
from contextlib import nullcontext
from functools import partial

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from hgviz.model.errors import counted
from hgviz.model.families import FAMILIES, Family
from hgviz.model.formula import GRAMMAR
from hgviz.model.hypergraph import fingerprint
from hgviz.model.ids import Id, typed_id
from hgviz.model.labels import labels
from hgviz.model.splitting import splitting
from hgviz.model.tables import TABLES
from hgviz.reduction.methods import METHODS
from hgviz.scene import edits
from hgviz.scene.history import History
from hgviz.scene.layout import MOST_VERTICES
from hgviz.scene.scene import ROLES
from hgviz.scene.shape import Shape
from hgviz.ui.parts.chart import screen
from hgviz.ui.parts.session import refusal, refused, synced
from hgviz.ui.parts.tolerance import slider
from hgviz.ui.parts.working import memo
from hgviz.views import sentences
from hgviz.views.groups import attribute_names
from hgviz.views.sentences import EPS_IN_A_PARTITION

_FORMULA = "a formula…"
_SIDES = "x is the members' weight on the source side, y that on the sink side, and T = x + y."


def _menu_name(family: Family) -> str:
    shared = sum(other.name == family.name for other in FAMILIES) > 1
    return f"{family.name} ({', '.join(family.parameters)})" if shared else family.name


_MENU = {_FORMULA: "sqrt(x*(T-x))"} | {_menu_name(family): family.spec() for family in FAMILIES}
_MENU |= {name: table.example for name, table in TABLES.items()}
_SHOWN_AS = {"curve": "curve (shape by hand)"}


def g_is_refused(history: History) -> bool:
    """Whether the sidebar holds a formula or a parameter that the scene could not take."""
    g = splitting(history.scene.g)
    typed = {f"parameter-{k}": x for k, x in g.values.items()} if g.family else {"formula": g.spec}
    return any(refused(name, value) for name, value in typed.items())


def formula(history: History) -> None:
    still = r"\text{still } " if g_is_refused(history) else ""
    latex = f"{still}g = {splitting(history.scene.g).term.latex}"
    st.container(key="typeset", width="stretch" if screen() == "desk" else "content").latex(latex)


def function(history: History, brief: bool = False, with_formula: bool = True) -> None:
    """The menu of g, and its formula or parameters. If `brief`, they suit a row."""
    g = splitting(history.scene.g)
    table = TABLES.get(head := g.spec.split("(")[0]) if not g.term.parts else None
    entry = _menu_name(g.family) if g.family else head if table else _FORMULA
    if Shape.of(g.spec):
        entry, table = "curve", TABLES["curve"]
    about = kind.about if (kind := g.family or table) else ""

    def set_g(typed: str) -> None:
        history.change(g=splitting(typed).spec)

    def choose(name: str) -> None:
        if name == "curve":
            history.commit(edits.by_hand(history.scene, history.followed))
        else:
            set_g(_MENU[name])

    st.selectbox(
        "Splitting function g",
        _MENU,
        format_func=lambda name: _SHOWN_AS.get(name, name),
        width=150 if brief else "stretch",
        label_visibility="collapsed" if brief else "visible",
        help=f"What splitting a hyperedge costs. {about} {_SIDES}",
        **synced("g", entry, choose, _MENU),
    )
    if not g.family and not (brief and entry == "curve"):
        st.text_input(
            "Formula",
            label_visibility="collapsed" if brief else "visible",
            help=f"{about} {_SIDES} {GRAMMAR} LaTeX may be pasted.".replace("*", r"\*"),
            **synced("formula", g.spec, set_g),
        )
        refusal("formula")
    if with_formula and entry != "curve":  # Its points are in the box above, and on the plot.
        formula(history)
    if family := g.family:

        def set_parameter(name: str, value: float) -> None:
            set_g(
                family.spec(**{**splitting(history.scene.g).values, name: float(f"{value:.12g}")})
            )

        with st.container(horizontal=True) if family.parameters and not brief else nullcontext():
            for name, parameter in family.parameters.items():
                if brief:
                    st.markdown(f"{name} =", width="content")
                st.number_input(
                    name,
                    label_visibility="collapsed" if brief else "visible",
                    width=72 if brief else "stretch",
                    step=0.05 if parameter.default < 1 else 0.5,
                    format="%g",
                    help=parameter.help,
                    **synced(f"parameter-{name}", g.values[name], partial(set_parameter, name)),
                )
        for name in family.parameters:
            refusal(f"parameter-{name}")
    if own := len(history.scene.own_g):
        st.caption(f"The Table tab gives another g to {counted(own, 'hyperedge')}.")


def top_row() -> tuple[DeltaGenerator, DeltaGenerator]:
    """A place for the headline, and one for `g_and_eps`."""
    row = st.container()
    if screen() == "desk":
        return row.container(gap="xxsmall"), row
    words, bar = row.columns([2, 3], vertical_alignment="center")
    return words.container(gap="xxsmall"), bar


def in_a_row() -> DeltaGenerator:
    """For controls that stand on the page itself."""
    return st.container(
        horizontal=True, vertical_alignment="center", gap="xsmall", key="control-row"
    )


def g_and_eps(history: History, on_page: DeltaGenerator, basis: str = "") -> None:
    """In the sidebar, unless that is out of sight: then side by side in `on_page`."""
    if screen() == "desk":
        function(history)
        slider(history, basis)
    else:
        with on_page, in_a_row():
            function(history, brief=True, with_formula=screen() == "present")
            slider(history, basis)
    if history.scene.is_partition:
        st.caption(EPS_IN_A_PARTITION)
    method(history)


def method(history: History) -> None:
    def set_method(name: str) -> None:
        history.change(method=name)

    st.selectbox(
        "Method",
        METHODS,
        help="How the gadgets are chosen.\n\n"
        + "\n".join(f"- **{name}**: {method.about}" for name, method in METHODS.items()),
        **synced("method", history.scene.method, set_method, METHODS),
    )


def kind_of_cut(history: History) -> None:
    options = {sentences.kind_of_cut(k): k for k in (0, *range(2, len(ROLES) + 1))}
    shown = sentences.kind_of_cut(history.scene.balanced)
    st.selectbox(
        "Cut",
        options,
        help="**Between terminals** is the cheapest cut that keeps the sources from the sinks. For "
        "more than two sides, mark vertices with the Side tool.\n\n**Balanced** looks for natural "
        "groups, and needs no source or sink. It divides what each side costs to cut off by the "
        "side's size, so that cutting off a few vertices is no bargain.",
        **synced(
            "kind",
            shown,
            lambda name: history.commit(edits.kind(history.scene, options[name])),
            options,
        ),
    )


def kind_and_balance(history: History) -> None:
    """Balance stands beside the number of sides, for a cut that has one."""
    if not history.scene.balanced:
        return kind_of_cut(history)
    left, right = st.columns([2, 1], gap="xsmall")
    with left:
        kind_of_cut(history)
    right.number_input(
        "Balance",
        0.0,
        1.0,
        step=0.05,
        format="%g",
        help="How equal the sides must be. Each must hold at least this much of an equal share of "
        "the volume, a measure of size. At 0 there is no limit, and one side is often tiny.",
        **synced("balance", history.scene.balance, lambda x: history.change(balance=round(x, 12))),
    )


def vertex_label(history: History) -> None:
    """Only where the vertices have attributes."""
    scene = history.scene
    if not (
        names := memo()(
            "attributes", fingerprint(scene.hypergraph), partial(attribute_names, scene)
        )
    ):
        return
    options: dict[str, str | None] = {"their usual name": None, "their id": ""}
    options |= {f"{name} ": name for name in names}  # The space keeps them apart from those two.
    shown = next((text for text, key in options.items() if key == scene.label), "their usual name")

    def choose(text: str) -> None:
        history.commit(edits.label(history.scene, options[text]))

    st.selectbox(
        "Label vertices by",
        options,
        help="An attribute from the file. For one with a few values, such as a party or a class, "
        "the tab Sides also shows how the sides agree with it.",
        **synced("label", shown, choose, options),
    )


def terminals(history: History) -> None:
    """A box for each side that has terminals, and for the first two unless the cut needs none."""
    scene = history.scene
    vertices = scene.hypergraph.vertices
    for number, (role, chosen) in enumerate(zip(ROLES, scene.terminals, strict=False), 1):
        if not chosen and (scene.balanced or number > 2):
            continue
        label, about = f"{role.capitalize()}s", f"Vertices that must be on the {role} side."
        if scene.is_partition:
            label, about = f"Terminals of side {number}", "Vertices that must be on this side."
        if len(vertices) <= MOST_VERTICES:
            names = labels(vertices, scene.records)
            ids = {name: vertex for vertex, name in names.items()}
            pick = partial(_pick, history, role, ids)
            shown = [names[vertex] for vertex in chosen]
            st.multiselect(
                label, ids, help=about, placeholder="None yet", **synced(f"{role}s", shown, pick)
            )
            continue
        st.text_area(
            f"{label} ({len(chosen):,})",
            height=68,
            help=f"{about} Type or paste their names, one a line or separated by commas.",
            **synced(f"{role}-names", "\n".join(map(str, chosen)), partial(_type, history, role)),
        )
        refusal(f"{role}-names")


def _pick(history: History, role: str, ids: dict[str, Id], names: list[str]) -> None:
    _set(history, role, [ids[name] for name in names if name in ids])


def _type(history: History, role: str, typed: str) -> None:
    hg = history.scene.hypergraph
    titled = {label: v for v, label in labels(hg.vertices, history.scene.records).items()}
    ids = set(hg.vertices)
    lines = [line.strip() for line in typed.splitlines()]
    names = [
        n
        for line in lines
        for n in ([line] if line in ids or line in titled else re.split(r"\s*[,;\t]\s*", line))
    ]
    _set(history, role, [n if n in ids else titled.get(n, typed_id(n, ids)) for n in names if n])


def _set(history: History, role: str, vertices: list[Id]) -> None:
    old = [v for v, own in history.scene.roles.items() if own == role]
    history.commit(edits.role(edits.role(history.scene, old, None), vertices, role))
