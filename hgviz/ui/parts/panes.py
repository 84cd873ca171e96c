"""The parts of a page that Explore and Learn share: the headline, the plot and the gadgets."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial
from html import escape
from typing import Any

import streamlit as st

from hgviz.cuts.solving import CLIQUE_MEMBERS
from hgviz.figures import curves
from hgviz.figures.gadget_panels import gadgets_figure
from hgviz.figures.whole import overview_figure
from hgviz.model.concavity import ShapeError
from hgviz.model.errors import InputError
from hgviz.model.ids import Id
from hgviz.scene import edits
from hgviz.scene.history import History
from hgviz.scene.layout import fits
from hgviz.ui.parts import canvas as canvas_component
from hgviz.ui.parts import chart, say
from hgviz.ui.parts.controls import g_is_refused
from hgviz.ui.parts.session import refusal, solved_scene, tied
from hgviz.views import sentences
from hgviz.views.formatting import labels, page_range, which
from hgviz.views.overview import find, home
from hgviz.views.panels import MOST_MEMBERS, PER_PAGE, Rows, arc_rows, drawable_members, panels
from hgviz.views.solved import SolvedScene

_LISTED_EDGES = 500
_SCALES = ("Overview", "Neighbourhood")


@dataclass
class Page:
    """What every view is drawn from."""

    history: History
    solved: SolvedScene
    receipt: dict[str, Any]
    said: set[str] = field(default_factory=set)
    split: list[str] = field(default_factory=list)  # about a split that is not the scene's cut
    by_hand: bool = False  # whether the user has changed that split

    def key(self, name: str) -> str:
        """A widget key that starts afresh for another hyperedge, or for other gadgets."""
        selected = self.solved.selected
        return (
            f"{name}-{hash((self.history.epoch, selected.edge, *selected.members, selected.count))}"
        )


View = Callable[[Page], None]


def page_of(history: History) -> Page:
    receipt = canvas_component.receive(history)
    return Page(history, solved_scene(history), receipt)


def draw(view: View, page: Page) -> None:
    """A view, or else why it has nothing to show and what to do next."""
    try:
        view(page)
    except ShapeError:
        say.paragraphs(*sentences.submodularity(page.solved))
    except InputError as reason:
        if str(reason) not in page.said:
            page.said.add(str(reason))
            (say.error if page.solved.problem else say.info)(reason)
        else:
            st.caption("Nothing to show yet: see the message above.")


def headline(page: Page) -> None:
    said, kind = sentences.headline(page.solved), ""
    if g_is_refused(page.history):
        said, kind = (
            [(f"Refused. Still showing g = {page.solved.scene.g}", ""), *said],
            "hg-outdated",
        )
    parts = [f"<span title='{escape(about)}'>{escape(words)}</span>" for words, about in said]
    st.html(f"<div class='hg-headline {kind}' role='status'>{' · '.join(parts)}</div>")


def canvas(page: Page) -> None:
    history, hg = page.history, page.solved.scene.hypergraph
    if fits(hg):
        return canvas_component.show(history, page.solved, page.receipt)
    key = f"scale-{history.epoch}"

    def visit(v: int) -> None:
        with suppress(InputError):  # A vertex in no hyperedge has no neighbourhood.
            history.select(home(hg, v), hg.vertices[v])

    # Whatever finds a vertex leads to it.
    if st.session_state.get("last-found") != (found := history.scene.found):
        st.session_state["last-found"] = found
        if found is not None:
            st.session_state[key] = _SCALES[1]
    st.session_state.setdefault(key, _SCALES[0])
    with st.container(gap="xxsmall", key="large"):
        with st.container(horizontal=True, vertical_alignment="center"):
            scale = st.segmented_control(
                "Scale", _SCALES, required=True, key=key, label_visibility="collapsed"
            )
            if scale == _SCALES[0]:
                st.caption("Click a vertex to see it close up.")
        if scale == _SCALES[1]:
            return canvas_component.show(history, page.solved, page.receipt)
        with st.spinner("Placing the vertices…"):
            whose = page.solved.scene.key, history.epoch
            drawn = page.solved.memo(
                "overview", whose, lambda: overview_figure(page.solved, chart.THEME)
            )
        chart.show(drawn, "overview", visit)


def approximation(page: Page, stacked: bool = False) -> None:
    solved, problem = page.solved, page.solved.problem
    if isinstance(problem, ShapeError) and problem.edge is not None:
        say.error(problem)
        if problem.remedy:
            use = partial(
                page.history.commit,
                edits.replace_g(page.history.scene, problem.edge, problem.remedy),
            )
            st.button(
                f"Use {say.as_typed(problem.remedy)}", type="primary", key="remedy", on_click=use
            )
        chart.show(curves.dent(problem, chart.THEME, 320), "g")
        return
    with st.container(gap="xxsmall"):
        with st.container(horizontal=True, vertical_alignment="center"):
            if solved.scene.selected is not None:
                _chooser(page, solved.scene.selected)
                about = "Show the gadgets' own functions, piled up. Together they are the envelope."
                stacked = st.toggle("Stack", stacked, key=f"stack-{stacked}", help=about)
        refusal("find")
        first = (st.session_state.get(page.key("page"), 1) - 1) * PER_PAGE
        chart.show(
            curves.approximation(solved.selected, chart.THEME, first, stacked, 406), "approximation"
        )


def _chooser(page: Page, selected: Id) -> None:
    history, hg = page.history, page.solved.scene.hypergraph
    st.markdown("**g and its gadgets, for**", width="content")
    if len(hg.edges) <= _LISTED_EDGES and fits(hg):
        names = labels(hg.edges, hg.extras.edges)
        ids = {name: edge for edge, name in names.items()}
        pick = tied(
            "selected", names[selected], lambda name: history.select(ids.get(name, selected))
        )
        st.selectbox("Hyperedge", ids, label_visibility="collapsed", **pick)
        return
    shown = labels([selected], hg.extras.edges)[selected]
    search = tied("find", shown, lambda typed: history.select(*find(hg, typed.strip())))
    st.text_input(
        "Find a hyperedge or a vertex by name",
        label_visibility="collapsed",
        placeholder="Find by name",
        icon=":material/search:",
        **search,
    )


def pager(count: int, size: int, key: str) -> int:
    """The page to show, from 1, with a control when there are several."""
    pages, at = -(-count // size), 1

    def span(at: int) -> str:
        return which(page_range(at, size, count), count).split(" of ")[0]

    if pages > 5:
        with st.container(horizontal=True, width="content", vertical_alignment="center"):
            st.caption(f"Page, of {pages:,}", width="content")
            at = st.number_input("Page", 1, pages, key=key, width=140, label_visibility="collapsed")
    elif pages > 1:
        at = st.segmented_control(
            "Page",
            range(1, pages + 1),
            default=1,
            required=True,
            format_func=span,
            key=key,
            label_visibility="collapsed",
        )
    return at


def paged(page: Page, name: str) -> tuple[range, bool]:
    """The numbers of the gadgets to draw, and whether to draw every member."""
    selected, every = page.solved.selected, False
    if MOST_MEMBERS < (n := len(selected.members)) <= drawable_members(selected):
        every = st.toggle(f"Show all {n} members", key=f"{name}-members")
    at = pager(selected.count, PER_PAGE, page.key(name))
    return page_range(at, PER_PAGE, selected.count), every


def gadgets(page: Page) -> None:
    selected = page.solved.selected
    with st.container(gap="xxsmall"):
        with st.container(horizontal=True, vertical_alignment="center"):
            say.paragraphs(sentences.gadget_words(selected))
            numbers, every = paged(page, "page")
        if why := sentences.why_no_clique(page.solved, selected):
            with st.container(horizontal=True, vertical_alignment="center"):
                say.paragraphs(why)
                if len(selected.members) <= CLIQUE_MEMBERS:
                    exact = partial(page.history.change, eps=0.0)
                    st.button("Show the clique", help="Sets ε to 0.", on_click=exact)
        if not numbers:
            return
        rows = Rows.of(selected, selected.sides, every)
        chart.show(
            gadgets_figure(selected, rows, panels(selected, rows, numbers), chart.THEME), "gadgets"
        )
    label = "Every arc of these gadgets, as a table"
    with st.expander(label, key="arcs-open", on_change="rerun") as table:
        if table.open:
            st.dataframe(arc_rows(selected, numbers), hide_index=True)
