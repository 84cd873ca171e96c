"""A scene to take away: one self-contained HTML page, and the Python that reproduces it."""

from collections.abc import Callable, Iterator
from html import escape
from pprint import pformat
from typing import Any

import plotly.graph_objects as go
from plotly.offline import get_plotlyjs

from hgviz.figures import curves, graphs
from hgviz.figures.edge_cards import cards_figure
from hgviz.figures.gadget_panels import gadget_pages
from hgviz.figures.whole import matrix_figure, overview_figure
from hgviz.model.concavity import ShapeError
from hgviz.model.errors import InputError
from hgviz.model.hypergraph import describe
from hgviz.model.ids import Id
from hgviz.scene.scene import Scene
from hgviz.views import sentences
from hgviz.views.formatting import labels, short
from hgviz.views.palette import LIGHT
from hgviz.views.sentences import headline
from hgviz.views.solved import SolvedScene

_EDGES, _GADGETS = 8, 12  # how many of each get their pictures
_STYLE = """
body { max-width: 1050px; margin: 2rem auto; padding: 0 1rem; color: #22262e; background: white;
       font: 16px/1.45 Helvetica, Arial, sans-serif; overflow-wrap: anywhere; }
h2 { margin-top: 2.2rem; border-bottom: 1px solid #ddd; }
td, th { padding: 0.15rem 1.5rem 0.15rem 0; text-align: left; }
pre { padding: 1rem; overflow: auto; background: #f4f5f7; }
"""


def code(scene: Scene, saved_as: str) -> str:
    """A hypergraph that was edited is written out, or if it is large, read from the saved file."""
    hg, lines = scene.hypergraph, ["import hgviz", ""]

    def assigned(name: str, value: object) -> str:
        text = pformat(value, width=96 - len(name), compact=True, sort_dicts=False)
        return f"{name} = " + text.replace("\n", "\n" + " " * (len(name) + 3))

    if scene.origin:
        lines.append(f"hg = {scene.origin}")
    elif len(hg.pins.gamma) + len(hg.vertices) > 400:
        lines.append(f"hg = hgviz.read({saved_as!r})  # the scene's file")
    else:
        edges = {e: hg.gamma(e) for e in hg.edges}
        kappa = {e: hg.kappa(e) for e in hg.edges if hg.kappa(e) != 1}
        members = {v for gamma in edges.values() for v in gamma}
        more = {"kappa": kappa, "vertices": [v for v in hg.vertices if v not in members]}
        lines += [
            assigned(name, value)
            for name, value in ({"edges": edges} | more).items()
            if value or name == "edges"
        ]
        lines.append(
            f"hg = hgviz.Hypergraph(edges{''.join(f', {k}={k}' for k in more if more[k])})"
        )
    lines.append(f"g = {scene.g!r}")
    if scene.own_g:
        lines += [
            assigned("own", dict(scene.own_g)),
            "g = {edge: own.get(edge, g) for edge in hg.edges}",
        ]
    options = f"eps={scene.eps!r}, method={scene.method!r}"
    if scene.is_partition:
        named = {i + 1: list(side) for i, side in enumerate(scene.terminals) if side}
        every = {i + 1: named.get(i + 1, []) for i in range(scene.balanced)} or named
        lines.append(assigned("sides", every if named else scene.balanced))
        lines.append(
            f"part = hgviz.{'balanced' if scene.balanced else 'multiway'}_cut(hg, g, sides)"
        )
        return "\n".join([*lines, "print(part.value, part.normalized_cut, part.sides)"])
    if not (scene.sources and scene.sinks):
        return "\n".join([*lines, f"print(hgviz.reduce(hg, g, {options}))"])
    lines += [assigned("sources", list(scene.sources)), assigned("sinks", list(scene.sinks))]
    lines.append(f"cut = hgviz.min_cut(hg, g, sources, sinks, {options})")
    return "\n".join([*lines, "print(cut.value, cut.source_side, cut.tied)"])


def report(solved: SolvedScene, saved_as: str = "scene.hif.json") -> str:
    title = escape(solved.scene.title or "A hypergraph cut")
    return (
        f"<!doctype html><html lang='en'><meta charset='utf-8'><title>{title}</title>"
        f"<link rel='icon' href='data:,'><style>{_STYLE}</style><script>{get_plotlyjs()}</script>"
        f"<body><h1>{title}</h1>{''.join(_sections(solved, saved_as))}</body></html>"
    )


def _tag(name: str, text: object) -> str:
    return f"<{name}>{escape(str(text))}</{name}>"


def _figure(figure: go.Figure) -> str:
    options = {"displaylogo": False, "displayModeBar": False, "responsive": True}
    height = figure.layout["height"]
    return str(
        figure.to_html(options, full_html=False, include_plotlyjs=False, default_height=height)
    )


def _or_why_not(parts: Callable[[], Iterator[str]]) -> list[str]:
    try:
        return list(parts())
    except InputError as reason:
        return [_tag("p", reason)]


def _sections(solved: SolvedScene, saved_as: str) -> Iterator[str]:
    scene, hg = solved.scene, solved.scene.hypergraph
    yield _tag("h3", " · ".join(part for part, _ in headline(solved)))
    own = f" ({len(scene.own_g):,} with their own)" if scene.own_g else ""
    settings = f"g = {scene.g}{own}; ε = {scene.eps:g}; method {scene.method}"
    yield _tag("p", f"{describe(hg)}; {settings}. {scene.note}")
    if not solved.drawing["whole"]:
        yield _figure(overview_figure(solved, LIGHT, 1000, 460))
    yield _figure(graphs.hypergraph_figure(solved.drawing, LIGHT))
    if solved.drawing["note"]:
        yield _figure(matrix_figure(solved, LIGHT))
    if problem := solved.problem:
        yield _tag("p", problem)
        if isinstance(problem, ShapeError) and problem.edge is not None:
            yield _figure(curves.dent(problem, LIGHT))
            yield from (_tag("p", sentence) for sentence in sentences.submodularity(solved))
        return
    rows = sentences.costliest(solved, 50)
    if cut := solved.sides:
        yield _tag("h2", "The cut")
        if solved.partition:
            yield _tag(
                "p",
                " ".join(
                    [*(why for _, why in headline(solved)[:-1]), sentences.EPS_IN_A_PARTITION]
                ),
            )
        else:
            value, least = cut.costs.sum(), solved.optimum or 0
            yield _tag("p", f"It costs {value:.12g}, and no cut costs less than {least:.12g}.")
        for side, names in sentences.side_lists(solved, 200).items():
            yield _tag("p", f"{side.words.capitalize()}: {names or 'none'}.")
        if (paying := int((cut.costs > 0).sum())) > len(rows):
            yield _tag("p", f"The {len(rows)} costliest of {paying:,} cut hyperedges:")
        yield _table(list(rows.values()))
    if solved.groups:
        yield _tag("h2", "All hyperedges") + _figure(cards_figure(solved, LIGHT))
    edges = list(dict.fromkeys([solved.scene.selected, *rows, *hg.edges[:_EDGES]]))
    for edge in [edge for edge in edges if edge is not None][:_EDGES]:
        yield _tag("h2", f"Hyperedge {labels([edge], hg.extras.edges)[edge]}")
        yield from _or_why_not(lambda edge=edge: _hyperedge(solved, edge))  # type: ignore[misc]
    if len(hg.edges) > _EDGES:
        which = f"{_EDGES} of {len(hg.edges):,} hyperedges"
        yield _tag("p", f"These are {which}: the selected one, then the costliest.")
    yield _tag("h2", "The reduced graph")
    yield from _or_why_not(lambda: _graph(solved))
    yield _tag("h2", "The same in Python") + _tag("pre", code(scene, saved_as))


def _table(rows: list[dict[str, Any]]) -> str:
    head = "".join(_tag("th", name) for name in (rows[0] if rows else ()))
    body = (
        "".join(_tag("td", x if isinstance(x, str) else short(x)) for x in row.values())
        for row in rows
    )
    return f"<table>{''.join(f'<tr>{cells}</tr>' for cells in (head, *body))}</table>"


def _hyperedge(solved: SolvedScene, edge: Id) -> Iterator[str]:
    one = solved.hyperedge(edge)
    checked = (
        one.method != "chords" and f" Checked from the arcs: {one.profile.report(one.members)}"
    )
    yield _tag("p", f"{one.summary}{checked or ''} {sentences.why_no_clique(solved, one)}")
    yield _figure(curves.approximation(one, LIGHT, height=340))
    yield from map(_figure, gadget_pages(one, _GADGETS, LIGHT))
    if one.count > _GADGETS:
        yield _tag("p", f"These are the first {_GADGETS} of its {one.count:,} gadgets.")


def _graph(solved: SolvedScene) -> Iterator[str]:
    graph = solved.graph()
    yield _tag("p", sentences.graph_words(solved, graph))
    yield _figure(graphs.reduced_figure(graph, solved.drawing, LIGHT))
