"""A scene's report."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cache, partial

from hgviz.figures.edge_cards import CARDS
from hgviz.figures.whole import overview_figure
from hgviz.handout import edges, packing
from hgviz.handout.ahead import FEW_PINS, FEW_STEPS
from hgviz.model.concavity import ShapeError
from hgviz.model.errors import InputError, counted
from hgviz.model.hypergraph import describe
from hgviz.model.ids import Id
from hgviz.model.labels import labels
from hgviz.model.splitting import splitting
from hgviz.panes import hyperedges
from hgviz.panes.approximation import approximation
from hgviz.panes.blocks import (
    Block,
    Blocks,
    Canvas,
    Choice,
    Figure,
    Section,
    or_why_not,
    table,
    tag,
    words,
)
from hgviz.panes.browser import STEPS, THEME
from hgviz.panes.choices import tolerance
from hgviz.panes.cut import headline
from hgviz.panes.gadgets import gadgets
from hgviz.panes.reduced_graph import whole_graph
from hgviz.panes.sides import agreement, summary
from hgviz.partitions.balanced import OnProgress
from hgviz.partitions.partition import PartitionArrays
from hgviz.scene.code import code
from hgviz.scene.samples import samples
from hgviz.scene.scene import Scene
from hgviz.views import sentences
from hgviz.views.drawing import MOST_ARCS
from hgviz.views.formatting import short, told_apart
from hgviz.views.groups import sliver_words
from hgviz.views.memo import Memo
from hgviz.views.solved import SolvedScene, excess_over, solve

# Up to so many pins, these steps of ε.
_STEPS = {FEW_PINS: STEPS, 20_000: FEW_STEPS, float("inf"): (0.0, 0.1, 0.5)}


def variants(scene: Scene, also: Sequence[str]) -> dict[str, Scene]:
    """The scene, and the same under each further g, by the name in the menu."""
    own = f" (own g in {counted(len(scene.own_g), 'hyperedge')})" if scene.own_g else ""
    scenes = {f"{scene.g}{own}": scene}
    for g in (splitting(typed).spec for typed in also):
        scenes.setdefault(g, replace(scene, g=g, own_g={}, method="auto", note=""))
    return scenes


def report(
    scene: Scene,
    saved_as: str,
    also: Sequence[str] = (),
    on_progress: OnProgress = lambda doing: None,
    memo: Memo | None = None,
) -> str:
    """`also` are further splitting functions to choose from."""
    scenes = variants(scene, also)
    pins, memo = len(scene.hypergraph.pins.gamma), memo or Memo()
    steps = next(steps for most, steps in _STEPS.items() if pins <= most)

    def with_g(name: str) -> Blocks:
        def at(eps: float) -> Blocks:
            return _state(solve(replace(scenes[name], eps=eps), memo), name, saved_as)

        return [tolerance(steps, scene.eps, at)]

    root = Choice("g", "menu", list(scenes), next(iter(scenes)), with_g)
    return packing.page(scene.title or "A hypergraph cut", "hg-report", [root], on_progress)


def _state(solved: SolvedScene, g: str, saved_as: str) -> Blocks:
    scene = solved.scene
    about = (
        f"The hypergraph has {describe(scene.hypergraph)}. The splitting function is g = {g}, the "
        f"tolerance is ε = {scene.eps:g}, and the method “{scene.method}” chooses the gadgets."
    )
    if scene.eps and solved.reduction and not solved.sparsified:
        about += " These gadgets are exact, so ε changes nothing."

    @cache
    def details(edge: Id | None) -> tuple[Blocks, Blocks]:
        one = solved.selecting(edge)
        below: Blocks = []
        with suppress(InputError):  # The plot's place says why there are no gadgets.
            if not one.problem or isinstance(one.problem, ShapeError):
                below = [*gadgets(one), *_checked(one)]
        return approximation(one), below

    def chosen(one: SolvedScene) -> Blocks:
        plot, below = details(edge := one.scene.selected)
        beside = Section("hg-plot", [_heading(solved, edge), *plot])
        return [Section("hg-row", [Canvas(one), beside]), *below]

    def others(one: SolvedScene) -> Blocks:
        rest = (edge for edge in edges.leading_edges(solved) if edge != one.scene.selected)
        return [
            Section("hg-printed", [_heading(solved, e), *details(e)[0], *details(e)[1]])
            for e in rest
        ]

    top = [
        *headline(solved),
        tag("p", f"{about} {_note(scene)}", "hg-about"),
        Section("hg-chosen", edges.by_hyperedge(solved, chosen)),
    ]
    if solved.problem:
        return [*top, *_whole(solved)]
    return [
        *top,
        words(edges.left_out(solved)),
        Section("hg-part", _cut(solved)),
        Section("hg-part", [*_cards(solved), *_whole(solved)]),
        Section("", edges.by_hyperedge(solved, others)),
        Section("hg-part", [tag("h2", "The reduced graph"), *or_why_not(partial(_graph, solved))]),
        Section("hg-part", [tag("h2", "The same in Python"), tag("pre", code(scene, saved_as))]),
    ]


def _note(scene: Scene) -> str:
    """A sample's may ask for controls that only the app has."""
    of_a_sample = any(sample.note == scene.note for sample in samples().values())
    return (
        f"In the app, this sample comes with the note: “{scene.note}”"
        if of_a_sample
        else scene.note
    )


def _heading(solved: SolvedScene, edge: Id | None) -> Block:
    if edge is None:
        return words()
    return tag("h2", f"Hyperedge {labels([edge], solved.scene.hypergraph.extras.edges)[edge]}")


def _checked(solved: SolvedScene) -> Blocks:
    with suppress(InputError):  # The plot's place says why there are no gadgets.
        if (one := solved.selected).method != "chords":
            how = "As a check, the cost of cutting these arcs was compared with the true cost, κ·g."
            return [words(f"{how} {one.profile.report(one.members)}")]
    return []


def _whole(solved: SolvedScene) -> Blocks:
    """What the canvas leaves out."""
    if not solved.drawing["note"]:
        return []
    draw = partial(overview_figure, solved, THEME, 1000, 460)
    figures = [hyperedges.matrix(solved)]
    if not solved.drawing["whole"]:
        figures.insert(0, Figure("overview", draw, least=700))
    # Many values of ε have the same sides, and so these same pictures.
    whose = solved.scene.key.costs, solved.sides and solved.sides.labels.tobytes()
    return [*solved.memo("whole", whose, lambda: figures)]


def _cut(solved: SolvedScene) -> Blocks:
    if not (sides := solved.sides):
        return []
    rows, paying = sentences.costliest(solved, 50), int((sides.costs > 0).sum())
    if solved.partition:
        said = f"{_partition_words(solved.partition, solved.scene)} {sliver_words(solved)}"
    else:
        said = _cut_words(float(sides.costs.sum()), solved.optimum or 0.0)
    lists = sentences.side_lists(solved, 200).items()
    return [
        tag("h2", "The cut"),
        *(summary(solved) if solved.partition else []),
        *agreement(solved),
        words(
            said,
            *(f"{side.words.capitalize()}: {names or 'none'}." for side, names in lists),
            f"The {len(rows)} costliest of {paying:,} cut hyperedges:"
            if paying > len(rows)
            else "",
        ),
        table(list(rows.values())),
    ]


def _cut_words(value: float, optimum: float) -> str:
    if not excess_over(optimum, value):
        return f"It costs {short(value)}, and no cut costs less."
    cost, least = told_apart(value, optimum)
    return f"It costs {cost}, and the best cut costs {least}."


def _partition_words(part: PartitionArrays, scene: Scene) -> str:
    balanced = bool(scene.balanced)
    said = [
        f"It splits the vertices into {len(part.volumes)} sides. A side's cut is the cost of "
        "separating it from all the rest. Half the sum of the sides' cuts is the cost of the "
        f"whole partition, {short(part.value)}."
    ]
    if balanced:
        said.append(
            "A balanced cut aims for a small normalised cut: each side's cut divided by its "
            "volume (a measure of its size), added up over the sides. Here that is "
            f"{short(part.normalized_cut)}."
        )
        if scene.balance:
            said.append(
                f"Only sides with at least {scene.balance:g} of an equal share of the volume are "
                "allowed."
            )
    among = " of the vertices that have a side" if part.among_placed else ""
    if part.optimal:
        said.append(f"No other partition{among} does better.")
    else:
        said.append("This is the best partition that the search found, but a better one may exist.")
        if not balanced:
            said.append(f"No partition{among} costs less than {short(part.lower_bound)}.")
    return " ".join([*said, sentences.EPS_IN_A_PARTITION])


def _cards(solved: SolvedScene) -> Blocks:
    if not solved.groups:
        return []
    count = len(solved.scene.hypergraph.edges)
    title = "All hyperedges" if count <= CARDS else f"{CARDS} of the {count:,} hyperedges"
    return [tag("h2", title), hyperedges.cards(solved.selecting(None))]


def _graph(solved: SolvedScene) -> Blocks:
    partly = solved.drawing["note"] or len(solved.graph().arcs.tail) > MOST_ARCS
    return edges.by_hyperedge(solved, whole_graph) if partly else whole_graph(solved)
