"""Taking a scene away: the address bar, the saved file, and every export."""

import math
import re
from collections.abc import Callable
from contextlib import suppress
from functools import partial

import plotly.graph_objects as go
import streamlit as st

from hgviz.figures import curves, graphs
from hgviz.figures.gadget_diagrams import gadget_pages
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
from hgviz.views.palette import LIGHT
from hgviz.views.solved import SolvedScene

_MOST_ARCS = 3_000_000
_TIKZ_GADGETS = 200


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
    about = "A report, the graph, the cut, or the code."
    if export.button("Export", width="stretch", help=about, disabled=not solved) and solved:
        _exports(solved, name, file)


def _download(label: str, make: Callable[[], bytes], name: str, **options: object) -> None:
    st.download_button(label, make, name, on_click="ignore", key=f"download-{label}", **options)  # type: ignore[arg-type]


@st.dialog("Export", width="medium")
def _exports(solved: SolvedScene, name: str, file: str) -> None:
    scene, reduction, cut = solved.scene, solved.reduction, solved.cut
    with st.container(horizontal=True):
        about = "One page with a slider for ε, the cut and every picture. It needs no server."
        wants_report = st.button("Report (HTML)", help=about)
        if cut and (terminals := solved.terminals) is not None:
            make = partial(cut_csv, scene.hypergraph, cut.side, terminals)
            _download("Cut (CSV)", make, f"{name}-cut.csv", help="The side of every vertex.")
        if solved.partition and (sides := solved.sides):
            names = [kind.mark for kind in sides.kinds]
            make = partial(sides_csv, scene.hypergraph, names, sides.labels)
            _download("Sides (CSV)", make, f"{name}-sides.csv", help="The side of every vertex.")
    progress_here("report-progress")
    if not reduction or reduction.arc_count > _MOST_ARCS:
        st.caption(
            "The reduced graph downloads once there are gadgets, and at most three million arcs."
        )
    else:
        st.caption("The reduced graph" if cut else "The reduced graph. DIMACS needs terminals.")
        with st.container(horizontal=True):
            for entry in GRAPH_FORMATS:
                make = partial(entry.dump, reduction, scene.sources, scene.sinks)
                disabled = entry.needs_terminals and not cut
                _download(
                    entry.label, make, f"{name}-graph{entry.extensions[0]}", disabled=disabled
                )
        if cut and (loss := memo()("dimacs", scene.key, partial(dimacs_loss, reduction, cut))):
            say.warning(loss)
    st.caption(
        "TikZ, for papers and slides. The plot and the gadgets are the selected hyperedge's."
    )
    with st.container(horizontal=True):
        for what, draw in _pictures(solved).items():
            _download(f"{what} (TikZ)", partial(_tikz, draw), f"{name}-{what.lower()}.tex")
    labelled = {READERS[key].label: key for key in WRITERS}
    label = st.selectbox(
        "The hypergraph alone",
        labelled,
        index=None,
        placeholder="Choose a format",
        help="Without g, ε, terminals or positions.",
    )
    if label:
        try:
            data, notes = dump(scene.hypergraph, labelled[label])
        except InputError as error:
            say.error(error)
            return
        for note in notes:
            say.warning(note)
        _download("Download", lambda: data, name + WRITERS[labelled[label]].extensions[0])
    st.caption("For a figure as SVG or PNG, point at it: the buttons are in its top right corner.")
    with st.expander("Show the code"):
        st.code(code(scene, file), language="python")
    if wants_report:  # It comes last, so that the dialog stays whole meanwhile.
        with say.faults("report"):
            page = _report(scene, file)
            with st.container(key="unseen-report"):
                chart.deliver(f"{name}.html", page)


def _report(scene: Scene, file: str) -> str:
    """Even a small scene's takes seconds, so a worker makes it."""
    whose, hg = (scene.key, ascii(scene)), scene.hypergraph
    return memo().long("report", whose, partial(report, scene, file, ()), hg, math.inf, size=1)


def _pictures(solved: SolvedScene) -> dict[str, Callable[[], list[go.Figure]]]:
    found = {"Hypergraph": lambda: [graphs.hypergraph_figure(solved.drawing, LIGHT)]}
    with suppress(InputError):  # The page says why there are no gadgets.
        selected = solved.selected
        found["Plot"] = lambda: [curves.approximation(selected, LIGHT)]
        if selected.count:
            found["Gadgets"] = lambda: gadget_pages(selected, _TIKZ_GADGETS, LIGHT)
    return found


def _tikz(draw: Callable[[], list[go.Figure]]) -> bytes:
    return tikz(*draw()).encode()
