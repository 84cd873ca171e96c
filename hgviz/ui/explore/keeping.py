"""Taking a scene away: the address bar, the saved file, and every export."""

import math
import re
from collections.abc import Callable
from contextlib import suppress
from functools import partial

import numpy as np
import plotly.graph_objects as go
import streamlit as st

from hgviz.figures import curves, graphs
from hgviz.figures.gadget_diagrams import gadget_pages, own_gadget_figure
from hgviz.figures.latex import tikz
from hgviz.formats import hif
from hgviz.formats.files import dump
from hgviz.formats.graph_files import GRAPH_FORMATS, cut_csv, dimacs_loss
from hgviz.formats.registry import READERS, WRITERS
from hgviz.formats.side_files import sides_csv
from hgviz.handout.report import report
from hgviz.model.errors import InputError
from hgviz.model.hypergraph import fingerprint
from hgviz.scene import link
from hgviz.scene.code import code
from hgviz.scene.saved import format_to_save, to_bytes
from hgviz.scene.scene import Scene
from hgviz.ui.parts import browser_copy, chart, say
from hgviz.ui.parts.working import memo, progress_here
from hgviz.views.gadget_cuts import PER_PAGE, Rows
from hgviz.views.one_subset import first_subset
from hgviz.views.own_gadget import OwnGadget
from hgviz.views.palette import LIGHT
from hgviz.views.solved import SolvedScene

_Draw = Callable[[int], list[go.Figure]]  # It is told the most gadgets to draw.

_BUTTON_WIDTH = 160  # in pixels, so that the pictures' buttons line up
_MOST_ARCS = 3_000_000
_TIKZ_GADGETS = 200
_IMAGE_GADGETS = 24  # They share one image, where TikZ has a page for every few.


def keep(scene: Scene) -> str | None:
    """In the address bar and in the browser's storage. Returns the link's parameter, if any."""
    address = link.to_link(scene)
    wanted = {link.PARAMETER: address} if address else {browser_copy.IN_THIS_TAB: "1"}
    if wanted != st.query_params.to_dict():
        st.query_params.from_dict(wanted)
    browser_copy.send(bool(address))
    return address


def warn_of_loss() -> None:
    if browser_copy.IN_THIS_TAB in st.query_params and (why := browser_copy.refusal()):
        say.warning(
            f"This scene is too large for a link, and the browser will not store it: {why}. "
            "A reload or a lost connection would lose it. Save keeps it."
        )


def controls(scene: Scene, address: str | None, solved: SolvedScene | None) -> None:
    name = (
        re.sub(r"\W+", "-", re.sub(r"(\.\w+)+$", "", scene.title)).strip("-").lower()[:60]
        or "scene"
    )
    hg = scene.hypergraph
    length = memo()("length", fingerprint(hg), lambda: hif.most_bytes(hg), 1)
    format = format_to_save(scene, length)
    file = f"{name}.hif.json" if format == "hif" else f"{name}.hgviz"
    with st.container(key="keeping"):
        save, share, export = st.columns(3, gap="xxsmall")
    with save:
        about = "Download the whole scene as a file. Upload opens it again."
        _download("Save", partial(to_bytes, scene, format), file, help=about, width="stretch")
    with share.popover("Link", width="stretch", key="link-open", on_change="rerun") as opened:
        if opened.open and address:
            st.caption("This link holds the whole scene. The address bar always has it too.")
            st.code(f"{st.context.url or ''}?{link.PARAMETER}={address}", language=None, width=420)
        elif opened.open:
            st.caption("This scene is too large for a link. To share it, use Save.")
    about = "Download the pictures, a report, the cut, the graph or the code."
    if export.button("Export", width="stretch", help=about, disabled=not solved) and solved:
        _exports(solved, name, file)


def _download(label: str, make: Callable[[], bytes], name: str, **options: object) -> None:
    st.download_button(label, make, name, on_click="ignore", key=f"download-{label}", **options)  # type: ignore[arg-type]


@st.dialog("Export", width="medium")
def _exports(solved: SolvedScene, name: str, file: str) -> None:
    scene = solved.scene
    _picture_buttons(solved, name)
    _heading("Results", "The report is one web page that works offline, with a slider for ε.")
    with st.container(horizontal=True):
        wants_report = st.button("Report (HTML)")
        _side_buttons(solved, name)
    progress_here("report-progress")
    _graph_buttons(solved, name)
    _hypergraph_menu(scene, name)
    with st.expander("Show the code"):
        st.code(code(scene, file), language="python")
    if wants_report:  # It comes last, so that the dialog stays whole meanwhile.
        with say.faults("report"):
            page = _report(scene, file)
            with st.container(key="unseen-report"):
                chart.deliver(f"{name}.html", page)


def _heading(title: str, about: str) -> None:
    st.markdown(f"**{title}.** {about}")


def _picture_buttons(solved: SolvedScene, name: str) -> None:
    _heading("Pictures", "PNG suits slides, SVG stays sharp at any size, and TikZ is for LaTeX.")
    pictures, wanted = _pictures(solved), None
    with st.container(gap="xsmall"):
        for what, draw in pictures.items():
            file = f"{name}-{what.lower().replace(' ', '-')}"
            with st.container(horizontal=True, gap="xsmall"):
                for format in ("png", "svg"):
                    if st.button(f"{what} ({format.upper()})", width=_BUTTON_WIDTH):
                        wanted = file, draw(_IMAGE_GADGETS), format
                make = partial(_tikz, draw)
                _download(f"{what} (TikZ)", make, f"{file}.tex", width=_BUTTON_WIDTH)
        if "Gadgets" in pictures:
            note = "The plot and the gadgets are those of the selected hyperedge."
            if solved.selected.count > _IMAGE_GADGETS:
                note += (
                    f" PNG and SVG hold its first {_IMAGE_GADGETS} gadgets, "
                    f"and TikZ up to {_TIKZ_GADGETS}."
                )
            st.caption(note)
    with st.container(key="unseen-figures"):
        if wanted:
            chart.deliver_figures(*wanted)


def _side_buttons(solved: SolvedScene, name: str) -> None:
    hg, about = solved.scene.hypergraph, "A table that says which side each vertex is on."
    if solved.cut and (terminals := solved.terminals) is not None:
        make = partial(cut_csv, hg, solved.cut.side, terminals)
        _download("Cut (CSV)", make, f"{name}-cut.csv", help=about)
    if solved.partition and (sides := solved.sides):
        make = partial(sides_csv, hg, [kind.mark for kind in sides.kinds], sides.labels)
        _download("Sides (CSV)", make, f"{name}-sides.csv", help=about)


def _graph_buttons(solved: SolvedScene, name: str) -> None:
    scene, reduction, cut, title = solved.scene, solved.reduction, solved.cut, "The reduced graph"
    if not reduction:
        _heading(title, "There is none yet, because there are no gadgets.")
        return
    if reduction.arc_count > _MOST_ARCS:
        _heading(title, f"It has more than {_MOST_ARCS:,} arcs, which is too many to download.")
        return
    about = "This is the ordinary graph that all the gadgets make together."
    _heading(title, about if cut else f"{about} DIMACS needs a source and a sink.")
    with st.container(horizontal=True):
        for entry in GRAPH_FORMATS:
            make = partial(entry.dump, reduction, scene.sources, scene.sinks)
            disabled = entry.needs_terminals and not cut
            _download(entry.label, make, f"{name}-graph{entry.extensions[0]}", disabled=disabled)
    if cut and (loss := memo()("dimacs", scene.key, partial(dimacs_loss, reduction, cut))):
        say.warning(loss)


def _hypergraph_menu(scene: Scene, name: str) -> None:
    title = "The hypergraph alone"
    _heading(title, "This leaves out g, ε, the sources, the sinks and the layout.")
    labelled = {READERS[key].label: key for key in WRITERS}
    label = st.selectbox(
        title, labelled, index=None, placeholder="Choose a format", label_visibility="collapsed"
    )
    if not label:
        return
    try:
        data, notes = dump(scene.hypergraph, labelled[label])
    except InputError as error:
        say.error(error)
        return
    for note in notes:
        say.warning(note)
    _download("Download", lambda: data, name + WRITERS[labelled[label]].extensions[0])


def _report(scene: Scene, file: str) -> str:
    """Even a small scene's takes seconds, so a worker makes it."""
    whose, hg = (scene.key, ascii(scene)), scene.hypergraph
    return memo().long("report", whose, partial(report, scene, file, ()), hg, math.inf, size=1)


def _pictures(solved: SolvedScene) -> dict[str, _Draw]:
    found: dict[str, _Draw] = {
        "Hypergraph": lambda _: [graphs.hypergraph_figure(solved.drawing, LIGHT)]
    }
    with suppress(InputError):  # The page says why there are no gadgets.
        selected = solved.selected
        found["Plot"] = lambda _: [curves.approximation(selected, LIGHT)]
        if selected.count:
            found["Gadgets"] = lambda most: gadget_pages(selected, most, LIGHT)
        if (text := solved.scene.own_gadgets.get(selected.edge, solved.scene.rule)) is not None:
            found["Own gadget"] = partial(_own_gadget_pages, OwnGadget.typed(selected, text))
    return found


def _tikz(draw: _Draw) -> bytes:
    return tikz(*draw(_TIKZ_GADGETS)).encode()


def _own_gadget_pages(own: OwnGadget, most: int) -> list[go.Figure]:
    """For the cut's own subset, or else for the first member alone."""
    subset = np.isin(range(len(own.selected.members)), first_subset(own.selected))
    rows, pieces = Rows.for_subset(own.selected, subset), own.pieces(subset)
    pages = (pieces[i : i + PER_PAGE] for i in range(0, min(len(pieces), most), PER_PAGE))
    return [own_gadget_figure(own.selected, rows, page, len(pieces), LIGHT) for page in pages]
