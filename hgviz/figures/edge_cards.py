"""All hyperedges at a glance: a card for each, with its envelope, its gadget count and its cost."""

import numpy as np
import plotly.graph_objects as go

from hgviz.figures.base import captioned, literal, through
from hgviz.figures.curves import NEAR_END
from hgviz.figures.network import CLEAR, Sketch
from hgviz.model.arrays import FloatArray
from hgviz.model.errors import InputError, counted
from hgviz.model.labels import labels
from hgviz.views.formatting import all_shortened, page_range, short, which
from hgviz.views.palette import ENVELOPE, TIED, Theme, faded
from hgviz.views.selected import SelectedEdge
from hgviz.views.solved import SolvedScene

CARDS = 18  # on a page
_GRID_POINTS, _GRID_BENDS = 41, 30  # enough for so small a curve to look smooth
_WIDTH, _HEIGHT = 170, 124
_PLOT = np.array([_WIDTH - 30, -58])  # y runs downwards


def cards_figure(solved: SolvedScene, theme: Theme, page: int = 1, columns: int = 6) -> go.Figure:
    """A click on a card gives the hyperedge's number in the hypergraph."""
    hg, cut, sketch = solved.scene.hypergraph, solved.sides, Sketch(theme)
    if not solved.groups:
        raise solved.problem or InputError(f"{solved.next_step}.")
    places = page_range(page, CARDS, len(hg.edges))
    order = np.arange(len(hg.edges))
    if len(order) > CARDS:
        order = np.lexsort((-hg.pins.sizes, -cut.costs if cut else np.zeros(len(order))))
        first = "costliest" if cut else "largest"
        sketch.notes.append(f"Hyperedges {which(places, len(order))}, the {first} first.")
    edges = order[places.start : places.stop].tolist()
    corners = np.array([divmod(i, columns)[::-1] for i in range(len(edges))]) * [_WIDTH, _HEIGHT]
    names = list(labels((hg.edges[e] for e in edges), hg.extras.edges).values())
    for e, corner, name in zip(edges, corners, all_shortened(names, 22), strict=True):
        chosen, cost = hg.edges[e] == solved.scene.selected, cut.costs[e] if cut else 0
        box = np.array([[0, 0], [1, 0], [1, 1], [0, 1], [0, 0]]) * [_WIDTH - 8, _HEIGHT - 8] + 4
        sketch.line(corner + box, theme.ink if chosen else faded(TIED, 0.4), 1.6 if chosen else 1)
        sketch.text(np.add(corner, [_WIDTH / 2, 17]), literal(name), size=13, weight=700)
        try:
            one = solved.hyperedge(hg.edges[e])
            _envelope(sketch, one, np.add(corner, [15, 93]))
            words = counted(one.count, "chord" if one.method == "chords" else "gadget")
        except InputError:
            words = "too many gadgets" if hg.pins.sizes[e] > 1 else "no gadget"
        if cut:
            words += f" · <b>cost {short(cost, 3)}</b>" if cost else " · cost 0"
        sketch.text(np.add(corner, [_WIDTH / 2, 108]), words)
    centres, clear = np.add(corners, [_WIDTH / 2, _HEIGHT / 2]), {"color": CLEAR, "size": _HEIGHT}
    hover = [
        f"{literal(name)}<br>{counted(hg.pins.sizes[e], 'member')}"
        for e, name in zip(edges, names, strict=True)
    ]
    sketch.under.append(through(centres, "markers", hover=hover, marker=clear, customdata=edges))
    sketch.notes.append("Each envelope is at its own scale. The dot is where the cut falls.")
    return captioned(sketch.figure(columns * _WIDTH, corners[-1, 1] + _HEIGHT), solved.caption)


def _envelope(sketch: Sketch, one: SelectedEdge, origin: FloatArray) -> None:
    bends = np.array(one.envelope.bends if one.envelope else [])[:: one.count // _GRID_BENDS + 1]
    even = np.linspace(0, one.total, _GRID_POINTS)
    x = np.unique(
        np.r_[even, bends, one.total - bends, one.total * np.array([NEAR_END, 1 - NEAR_END])]
    )
    x = x[(x >= 0) & (x <= one.total)]
    scale = _PLOT / [one.total, max(one.modelled(x).max(), one.wanted(x).max()) or 1]

    def drawn(x: FloatArray, y: FloatArray) -> FloatArray:
        return np.asarray(origin + np.c_[x, y] * scale).round(1)

    g = {"color": sketch.theme.muted, "width": 0.8}
    sketch.under.append(through(drawn(x, one.wanted(x)), "lines", line=g))
    envelope = {"color": ENVELOPE, "width": 1.6}
    sketch.under.append(through(drawn(x, one.modelled(x)), "lines", line=envelope))
    if one.is_cut:
        at = one.gamma[one.on_source].sum(keepdims=True)
        dot = {"color": ENVELOPE, "size": 8}
        sketch.under.append(through(drawn(at, one.modelled(at)), "markers", marker=dot))
