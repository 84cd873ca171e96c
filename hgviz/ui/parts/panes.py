"""The parts of a page that Explore and Learn share: the headline, the plot and the gadgets."""

from collections.abc import Callable, Mapping
from contextlib import nullcontext, suppress
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from hashlib import sha256
from typing import Any

import streamlit as st

from hgviz.cuts.solving import CLIQUE_MEMBERS
from hgviz.figures import curves
from hgviz.figures.gadget_panels import gadgets_figure
from hgviz.figures.whole import overview_figure
from hgviz.model.concavity import ShapeError
from hgviz.model.errors import InputError
from hgviz.model.ids import Id
from hgviz.panes.frames import THEME, figure_data, headline_html, picture, words_html
from hgviz.scene import edits
from hgviz.scene.history import History
from hgviz.scene.layout import fits
from hgviz.scene.scene import Scene
from hgviz.ui.parts import canvas as canvas_component
from hgviz.ui.parts import chart, say
from hgviz.ui.parts.controls import g_is_refused
from hgviz.ui.parts.session import refusal, solved_scene, tied
from hgviz.ui.parts.tolerance import shared
from hgviz.views import sentences
from hgviz.views.formatting import labels, page_range, which
from hgviz.views.overview import find, home
from hgviz.views.panels import (
    MOST_MEMBERS,
    PER_PAGE,
    Panel,
    Rows,
    arc_rows,
    drawable_members,
    panels,
)
from hgviz.views.selected import SelectedEdge
from hgviz.views.solved import SolvedScene

_LISTED_EDGES = 500
_FRAMED, _FRAMED_PINS = ("headline", "canvas", "approximation", "summary", "gadgets"), 1000
_SHARED_FIGURES = 200
_SCALES = ("Overview", "Neighbourhood")


@dataclass
class Page:
    """What every view is drawn from."""

    history: History
    scene: Scene  # as the history held it, perhaps with no hyperedge selected
    solved: SolvedScene
    receipt: dict[str, Any]
    said: set[str] = field(default_factory=set)
    split: list[str] = field(default_factory=list)  # about a split that is not the scene's cut
    by_hand: bool = False  # whether the user has changed that split
    # For each part that was drawn, how to make it for another ε, and what else it depends on.
    framed: dict[str, Callable[[SolvedScene], Mapping[str, Any]]] = field(default_factory=dict)
    options: list[object] = field(default_factory=list)

    @cached_property
    def _subject(self) -> str:
        """The same for all visitors with this scene, whatever their ε. Empty for a large one."""
        scene = replace(self.scene, eps=0)
        if len(scene.hypergraph.pins.gamma) > _FRAMED_PINS:
            return ""
        said = scene.key, scene, self.solved.scene.selected
        return sha256(ascii(said).encode()).hexdigest()

    @property
    def basis(self) -> str:
        """What frames would be made from. Empty unless they can stand in for the whole page."""
        whole = self._subject and len(self.framed) == len(_FRAMED)
        return str(hash((self._subject, *self.options))) if whole else ""

    def figure(
        self, name: str, make: Callable[[SolvedScene], dict[str, str]], *options: object
    ) -> dict[str, str]:
        """One that frames can stand in for. Another visitor may have had it made already."""
        whose, made = (self._subject, self.scene.eps, name, options), partial(make, self.solved)
        data = shared("figure", whose, made, _SHARED_FIGURES) if self._subject else made()
        self.framed[name] = make
        self.options += options
        return data

    def key(self, name: str) -> str:
        """A widget key that starts afresh for another hyperedge, or for other gadgets."""
        selected = self.solved.selected
        return (
            f"{name}-{hash((self.history.epoch, selected.edge, *selected.members, selected.count))}"
        )


View = Callable[[Page], None]


def page_of(history: History) -> Page:
    receipt = canvas_component.receive(history)
    return Page(history, scene := history.scene, solved_scene(history, scene), receipt)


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
    refused = [(f"Refused. Still showing g = {page.solved.scene.g}", "")] * g_is_refused(
        page.history
    )

    def data(solved: SolvedScene) -> dict[str, str]:
        said = refused + sentences.headline(solved)
        return {"html": headline_html(said, "hg-outdated" * bool(refused))}

    page.framed["headline"] = data
    page.options += refused
    chart.words(data(page.solved)["html"], "headline")


def canvas(page: Page) -> None:
    history, hg = page.history, page.solved.scene.hypergraph
    if fits(hg):
        page.framed["canvas"] = lambda solved: picture(solved.drawing)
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
    with st.container(gap="xxsmall", key="large"):
        with st.container(horizontal=True, vertical_alignment="center"):
            scale = st.segmented_control(
                "Scale",
                _SCALES,
                default=st.session_state.get(key, _SCALES[0]),
                required=True,
                key=key,
                label_visibility="collapsed",
            )
            if scale == _SCALES[0]:
                st.caption("Click a vertex to see it close up.")
        if scale == _SCALES[1]:
            return canvas_component.show(history, page.solved, page.receipt)
        with st.spinner("Placing the vertices…"):
            whose = page.solved.scene.key, history.epoch
            drawn = page.solved.memo("overview", whose, lambda: overview_figure(page.solved, THEME))
        chart.show(drawn, "overview", visit, above=38)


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
        chart.show(curves.dent(problem, THEME, 320), "g", above=50)
        return
    with st.container(gap="xxsmall"):
        above = 0 if chart.screen() == "present" else 42
        if above and solved.scene.selected is not None:
            with st.container(
                horizontal=True, vertical_alignment="center", gap="xsmall", wrap=False
            ):
                _chooser(page, solved.scene.selected)
                about = "Show the gadgets' own functions, piled up. Together they are the envelope."
                stacked = st.toggle("Stack", stacked, key=f"stack-{stacked}", help=about)
        refusal("find")
        first = (st.session_state.get(page.key("page"), 1) - 1) * PER_PAGE

        def plot(solved: SolvedScene) -> dict[str, str]:
            drawn = curves.approximation(solved.selected, THEME, first, stacked)
            return figure_data(drawn, above)

        data = plot(solved) if first else page.figure("approximation", plot, stacked, above)
        chart.show(data, "approximation")


def _chooser(page: Page, selected: Id) -> None:
    history, hg = page.history, page.solved.scene.hypergraph
    st.markdown("**Hyperedge**", width="content")
    if len(hg.edges) <= _LISTED_EDGES and fits(hg):
        names = labels(hg.edges, hg.extras.edges)
        ids = {name: edge for edge, name in names.items()}
        pick = tied(
            "selected", names[selected], lambda name: history.select(ids.get(name, selected)), ids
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
    with (
        st.container(key=f"pager-{name}", width="content")
        if selected.count > PER_PAGE
        else nullcontext()
    ):
        at = pager(selected.count, PER_PAGE, page.key(name))
    return page_range(at, PER_PAGE, selected.count), every


def show_gadgets(selected: SelectedEdge, rows: Rows, shown: list[Panel], name: str) -> None:
    """Side by side, or on a phone one below another."""
    if chart.screen() != "phone":
        return chart.show(gadgets_figure(selected, rows, shown, THEME), name)
    for i, panel in enumerate(shown):
        chart.show(gadgets_figure(selected, rows, [panel], THEME, 360), f"{name}-{i + 1}")


def _summary(solved: SolvedScene) -> dict[str, str]:
    return {"html": words_html(sentences.gadget_words(solved.selected))}


def gadgets(page: Page) -> None:
    selected = page.solved.selected
    with st.container(gap="xxsmall"):
        with st.container(
            horizontal=True, vertical_alignment="center", wrap=chart.screen() == "phone"
        ):
            chart.words(_summary(page.solved)["html"], "summary")
            numbers, every = paged(page, "page")
        if why := sentences.why_no_clique(page.solved, selected):
            with st.container(horizontal=True, vertical_alignment="center", key="no-clique"):
                say.paragraphs(why)
                if len(selected.members) <= CLIQUE_MEMBERS:
                    exact = partial(page.history.change, eps=0.0)
                    st.button("Show the clique", help="Sets ε to 0.", on_click=exact)
        if not numbers:
            return

        def first_page(other: SolvedScene) -> dict[str, str]:
            rows = Rows.of(one := other.selected, one.sides, every)
            shown = panels(one, rows, range(one.count)[:PER_PAGE])
            return figure_data(gadgets_figure(one, rows, shown, THEME))

        if numbers.start or chart.screen() == "phone":
            rows = Rows.of(selected, selected.sides, every)
            show_gadgets(selected, rows, panels(selected, rows, numbers), "gadgets")
        else:
            page.framed["summary"] = _summary
            chart.show(page.figure("gadgets", first_page, every), "gadgets")
    label = "Every arc of these gadgets, as a table"
    with st.expander(label, key="arcs-open", on_change="rerun") as table:
        if table.open:
            st.dataframe(arc_rows(selected, numbers), hide_index=True)
