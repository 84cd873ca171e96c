"""Figures that hold all of a hypergraph, however large: its matrix, and a map of its vertices."""

import textwrap

import numpy as np
import plotly.graph_objects as go

from hgviz.figures.base import Spec, axis, captioned, figure, literal, scatter, through
from hgviz.figures.network import CLEAR, Sketch
from hgviz.model.arrays import FloatArray, IntArray, sum_by
from hgviz.model.errors import counted
from hgviz.model.labels import labels
from hgviz.views.formatting import about, all_shortened, short
from hgviz.views.overview import side_maps
from hgviz.views.palette import TIED, Theme, faded
from hgviz.views.sides import OF_A_CUT, Side, Sides
from hgviz.views.solved import SolvedScene

_NAMED = 13_000  # marks that may answer the pointer with a name
_MANY_VERTICES = 3000  # From here on, dots must be smaller to stay apart.
_LINE = 17  # pixels. A low window squeezes the figure, but not its text.
_LEAST_WIDTH = 0.55  # of the widest box, so that a small side's heading still fits
_LABELLED_ROWS, _LABELLED_COLUMNS = 40, 60  # as many names as fit along the matrix's axes
_CELL_ROWS, _CELL_COLUMNS = 160, 260  # A large matrix gets one mark for each cell of this grid.


def _dot(side: Side, size: float) -> Spec:
    symbol = {None: "circle-open", TIED: "circle-open-dot"}.get(side.colour, "circle")
    return {"color": side.colour or TIED, "size": size, "symbol": symbol}


def overview_figure(
    solved: SolvedScene, theme: Theme, width: int = 580, height: int = 380
) -> go.Figure:
    """A box for each side. A click on a vertex gives its number in the hypergraph."""
    hg, sketch, found = solved.scene.hypergraph, Sketch(theme), side_maps(solved)
    sought = hg.vertices.index(solved.scene.found) if solved.scene.found in hg.vertices else -1
    rows = 1 if len(found) <= 3 else 2 if len(found) <= 8 else 3
    names, size = (
        list(labels(hg.vertices, solved.scene.records).items()),
        5 if len(hg.vertices) < _MANY_VERTICES else 3,
    )
    for row, places in enumerate(np.array_split(np.arange(len(found)), rows)):
        shares = np.array([len(found[i].vertices) for i in places]) ** 0.5
        shares = np.maximum(shares / shares.max(), _LEAST_WIDTH)
        ends, top = np.r_[0, np.cumsum(shares)] / shares.sum() * width, row * height / rows
        for i, left, right in zip(places, ends, ends[1:], strict=False):
            side_map, room = found[i], right - left
            words = textwrap.wrap(
                ", ".join(side_map.typical), int(room / 6), max_lines=4 - rows, placeholder=""
            )
            title = f"<b>{side_map.side.words}</b> · {len(side_map.vertices):,}"
            sketch.text(np.array([left + 8, top + 14]), title, "middle right", size=14)
            for line, text in enumerate(words):
                sketch.text(
                    np.array([left + 8, top + 34 + _LINE * line]),
                    f"<i>{literal(text)}</i>",
                    "middle right",
                )
            head = 36 + _LINE * (4 - rows)
            points = np.round(
                [left + 12, top + head] + side_map.points * [room - 24, height / rows - head - 12],
                1,
            )
            for at in points[side_map.vertices == sought]:
                sketch.mark(at, "circle", 16, CLEAR, theme.ink, "")
            shown = np.arange(len(points))
            if len(names) > _NAMED:
                shown = np.unique(np.round(points / 3) @ [1, 1j], return_index=True)[1]
            own = side_map.vertices[shown].tolist()
            hover = [
                "<br>".join(map(literal, [names[v][1], *about(names[v][0], solved.scene.records)]))
                for v in own
            ]
            dot = _dot(side_map.side, size if len(own) > 50 else 8) | {"opacity": 0.8}
            sketch.under.append(
                through(points[shown], "markers", hover=hover, marker=dot, customdata=own)
            )
            box = np.array([[left + 2, top + 2], [right - 2, top + height / rows - 2]])
            sketch.line(
                np.c_[box[[0, 1, 1, 0, 0], 0], box[[0, 0, 1, 1, 0], 1]], faded(TIED, 0.35), 1
            )
    once = ", one dot for those on the same spot" if len(names) > _NAMED else ""
    sketch.notes.append(
        f"All {counted(len(names), 'vertex')}{once}. In italics, each side's typical hyperedges."
    )
    return captioned(sketch.figure(width, height), solved.g_words)


def matrix_figure(solved: SolvedScene, theme: Theme, height: int = 420) -> go.Figure:
    """A mark for each pin. Vertices are ordered by side, and hyperedges by their main side."""
    hg, pins = solved.scene.hypergraph, solved.scene.hypergraph.pins
    n, m = len(hg.vertices), len(hg.edges)
    sides = solved.sides or Sides((Side("", "pins", TIED),), np.zeros(n, np.int64), np.zeros(m))
    # Tied vertices go between the two sides.
    block = np.array([0, 2, 1])[sides.labels] if sides.kinds == OF_A_CUT else sides.labels
    k = len(sides.kinds)
    weight = sum_by(pins.edge * k + block[pins.vertex], pins.gamma, m * k).reshape(m, k)
    column = _ranks(
        weight.argmax(axis=1) * k
        + weight @ np.arange(k) / np.maximum(pins.totals, np.finfo(float).tiny)
    )
    degree = np.maximum(np.bincount(pins.vertex, minlength=n), 1)
    row = _ranks(block * m + sum_by(pins.vertex, column[pins.edge].astype(float), n) / degree)
    small, named = n <= _LABELLED_ROWS and m <= _LABELLED_COLUMNS, len(pins.gamma) <= _NAMED
    size, traces = float(np.clip(min(300 / max(n, 1), 600 / max(m, 1)), 2.5, 14)), []
    names, edge_names = (
        list(labels(ids, records).values()) if named else []
        for ids, records in ((hg.vertices, solved.scene.records), (hg.edges, hg.extras.edges))
    )
    cell_row = row[pins.vertex] * _CELL_ROWS // max(n, 1)
    cell = cell_row * _CELL_COLUMNS + column[pins.edge] * _CELL_COLUMNS // max(m, 1)
    blocks = {}
    for side, count in sides.sizes.items():
        own = sides.labels == sides.kinds.index(side)
        at, hover = np.flatnonzero(own[pins.vertex]), None
        if named:
            hover = [
                f"{literal(names[pins.vertex[p]])} in "
                f"{literal(edge_names[pins.edge[p]])}<br>γ = {short(pins.gamma[p])}"
                for p in at
            ]
        else:
            at = at[np.unique(cell[at], return_index=True)[1]]
        name = f"{side.words} ({count:,})" if solved.sides else side.words
        x, y = column[pins.edge[at]], row[pins.vertex[at]]
        traces.append(scatter(x, y, "markers", name, hover, marker=_dot(side, size)))
        blocks[side.words] = row[own].mean()
        if (last := row[own].max()) < n - 1:  # Colour alone would not part them.
            divider = {"color": theme.muted, "width": 1}
            traces.append(scatter([-1, m], [last + 0.5] * 2, "lines", line=divider))

    def ticks(places: list[float], words: list[str]) -> Spec:
        texts = list(map(literal, all_shortened(words, 20)))
        return {"tickvals": places, "ticktext": texts, "showgrid": small}

    across = ticks(column.tolist(), edge_names) if small else ticks([], [])
    down = ticks(row.tolist(), names) if small else ticks([*map(float, blocks.values())], [*blocks])
    drawn = figure(
        traces,
        theme,
        max(height, 110 + (14 * n if small else 0)),
        xaxis=axis(counted(m, "hyperedge"), theme, range=[-1, m]) | across,
        yaxis=axis(counted(n, "vertex"), theme, range=[n, -1]) | down,
        showlegend=True,
        legend={"orientation": "h", "y": 1, "yanchor": "bottom", "itemsizing": "constant"},
    )
    return captioned(drawn, solved.g_words)


def _ranks(values: FloatArray) -> IntArray:
    return np.argsort(np.argsort(values, kind="stable"))
