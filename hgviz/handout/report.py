"""A scene's report."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cache, partial
from html import escape
from typing import Any

from hgviz.figures import graphs
from hgviz.figures.edge_cards import CARDS, cards_figure
from hgviz.figures.whole import matrix_figure
from hgviz.handout import blocks, packing, pictures
from hgviz.handout.blocks import Block, Blocks, Group, figure, or_why_not, tag, words
from hgviz.model.errors import InputError
from hgviz.model.hypergraph import describe, edge_index
from hgviz.model.ids import Id
from hgviz.model.splitting import splitting
from hgviz.panes.frames import STEPS, THEME
from hgviz.partitions.balanced import Tell
from hgviz.scene.code import code
from hgviz.scene.samples import samples
from hgviz.scene.scene import Scene
from hgviz.views import sentences
from hgviz.views.drawing import MOST_ARCS
from hgviz.views.formatting import labels, short
from hgviz.views.memo import Memo
from hgviz.views.solved import SolvedScene, solve

# Up to so many pins, these steps of ε.
_STEPS = {pictures.FEW_PINS: STEPS, 20_000: pictures.FEW_STEPS, float("inf"): (0.0, 0.1, 0.5)}


def variants(scene: Scene, also: Sequence[str]) -> dict[str, Scene]:
    """The scene, and the same under each further g, by the name in the menu."""
    own = f" ({len(scene.own_g):,} with their own)" * bool(scene.own_g)
    scenes = {f"{scene.g}{own}": scene}
    for g in (splitting(typed).spec for typed in also):
        scenes.setdefault(g, replace(scene, g=g, own_g={}, method="auto", note=""))
    return scenes


def report(
    scene: Scene,
    saved_as: str,
    also: Sequence[str] = (),
    tell: Tell = lambda doing: None,
    memo: Memo | None = None,
) -> str:
    """`also` are further splitting functions to choose from."""
    scenes = variants(scene, also)
    pins, memo = len(scene.hypergraph.pins.gamma), memo or Memo()
    steps = next(steps for most, steps in _STEPS.items() if pins <= most)

    def with_g(name: str) -> Blocks:
        def at(eps: float) -> Blocks:
            return _state(solve(replace(scenes[name], eps=eps), memo), name, saved_as)

        return [blocks.tolerance(steps, scene.eps, at)]

    root = blocks.choice("g", "menu", {name: name for name in scenes}, next(iter(scenes)), with_g)
    return packing.page(scene.title or "A hypergraph cut", "hg-report", [root], tell)


def _state(solved: SolvedScene, g: str, saved_as: str) -> Blocks:
    scene, picks = solved.scene, pictures.canvas_picks(solved)
    about = f"{describe(scene.hypergraph)}; g = {g}; ε = {scene.eps:g}; method {scene.method}."
    if scene.eps and solved.reduction and not solved.sparsified:
        about += " These gadgets are exact, so ε changes nothing."

    @cache
    def details(edge: Id | None) -> tuple[Blocks, Blocks]:
        one = solved.selecting(edge)
        plot = pictures.plot(one)  # A message in its place is not said twice.
        return plot, [*(b for b in pictures.gadgets(one) if b not in plot), *_checked(one)]

    def chosen(one: SolvedScene) -> Blocks:
        plot, below = details(edge := one.scene.selected)
        beside = Group("hg-plot", [_heading(solved, edge), *plot])
        return [Group("hg-row", [blocks.canvas(one.drawing, picks), beside]), *below]

    def others(one: SolvedScene) -> Blocks:
        edges = (edge for edge in pictures.leading_edges(solved) if edge != one.scene.selected)
        return [
            Group("hg-printed", [_heading(solved, e), *details(e)[0], *details(e)[1]])
            for e in edges
        ]

    top = [
        *pictures.headline(solved),
        tag("p", f"{about} {_note(scene)}", "hg-about"),
        Group("hg-chosen", pictures.by_hyperedge(solved, chosen)),
    ]
    if solved.problem:
        return [*top, *_whole(solved)]
    return [
        *top,
        words(pictures.left_out(solved)),
        Group("hg-part", _cut(solved)),
        Group("hg-part", [*_cards(solved), *_whole(solved)]),
        Group("", pictures.by_hyperedge(solved, others)),
        Group("hg-part", [tag("h2", "The reduced graph"), *or_why_not(partial(_graph, solved))]),
        Group("hg-part", [tag("h2", "The same in Python"), tag("pre", code(scene, saved_as))]),
    ]


def _note(scene: Scene) -> str:
    """A sample's may ask for controls that only the app has."""
    of_a_sample = any(sample.note == scene.note for sample in samples().values())
    return f"Its note in the app: “{scene.note}”" if of_a_sample else scene.note


def _heading(solved: SolvedScene, edge: Id | None) -> Block:
    if edge is None:
        return words()
    return tag("h2", f"Hyperedge {labels([edge], solved.scene.hypergraph.extras.edges)[edge]}")


def _checked(solved: SolvedScene) -> Blocks:
    with suppress(InputError):  # The plot's place says why there are no gadgets.
        if (one := solved.selected).method != "chords":
            return [words(f"Checked from the arcs: {one.profile.report(one.members)}")]
    return []


def _whole(solved: SolvedScene) -> Blocks:
    """What the canvas leaves out."""
    if not solved.drawing["note"]:
        return []
    matrix = pictures.of_the_sides(
        solved, "matrix", lambda: figure(matrix_figure(solved, THEME), "matrix")
    )
    return [*pictures.overview(solved), matrix]


def _cut(solved: SolvedScene) -> Blocks:
    if not (sides := solved.sides):
        return []
    rows, paying = sentences.costliest(solved, 50), int((sides.costs > 0).sum())
    said = (
        f"It costs {sides.costs.sum():.12g}, and no cut costs less than {solved.optimum or 0:.12g}."
    )
    if solved.partition:
        reasons = (why for _, why in sentences.headline(solved)[:-1])
        said = " ".join([*reasons, sentences.EPS_IN_A_PARTITION])
    lists = sentences.side_lists(solved, 200).items()
    return [
        tag("h2", "The cut"),
        words(
            said,
            *(f"{side.words.capitalize()}: {names or 'none'}." for side, names in lists),
            f"The {len(rows)} costliest of {paying:,} cut hyperedges:" * (paying > len(rows)),
        ),
        _table(list(rows.values())),
    ]


def _table(rows: list[dict[str, Any]]) -> Block:
    def line(cell: str, values: Iterable[Any]) -> str:
        texts = (escape(x if isinstance(x, str) else short(x)) for x in values)
        return f"<tr>{''.join(f'<{cell}>{text}</{cell}>' for text in texts)}</tr>"

    lines = [line("th", row) for row in rows[:1]] + [line("td", row.values()) for row in rows]
    return blocks.markup(f"<div class='hg-table'><table>{''.join(lines)}</table></div>")


def _cards(solved: SolvedScene) -> Blocks:
    if not solved.groups:
        return []
    picks = pictures.edge_picks(solved, partial(edge_index, solved.scene.hypergraph))

    def drawn(phone: bool) -> Blocks:
        cards = cards_figure(solved.selecting(None), THEME, 1, 2 if phone else 6)
        return [figure(cards, "hyperedges", least=0 if phone else 900, picks=picks)]

    count = len(solved.scene.hypergraph.edges)
    title = "All hyperedges" if count <= CARDS else f"{CARDS} of the {count:,} hyperedges"
    return [tag("h2", title), blocks.by_screen(drawn)]


def _graph(solved: SolvedScene) -> Blocks:
    graph = solved.graph()

    def drawn(one: SolvedScene) -> Blocks:
        whole = graphs.reduced_figure(graph, one.drawing, THEME)
        return [words(sentences.graph_words(one, graph)), figure(whole, "reduced-graph", least=900)]

    partly = solved.drawing["note"] or len(graph.arcs.tail) > MOST_ARCS
    return pictures.by_hyperedge(solved, drawn) if partly else drawn(solved)
