"""The commands that work on one hypergraph file."""

import json
import math
from collections.abc import Iterable
from itertools import compress, count, islice
from pathlib import Path
from typing import Annotated

import numpy as np
import typer

import hgviz
from hgviz.cli.options import Output, on_a_scene, progress, reads_a_file, warn
from hgviz.cuts.margin import BestCut
from hgviz.cuts.terminals import anchors_of
from hgviz.formats.files import dump, format_for, load_path, read_bytes, save_bytes
from hgviz.formats.graph_files import graph_format_for
from hgviz.formats.options import Reading
from hgviz.formats.registry import WRITERS
from hgviz.formats.side_files import read_sides, sides_csv
from hgviz.formats.text import decode
from hgviz.model.errors import InputError, counted, quote
from hgviz.model.hypergraph import vertex_mask
from hgviz.model.ids import Id
from hgviz.model.labels import labels
from hgviz.partitions.floor import USUAL_BALANCE, sliver_of
from hgviz.partitions.partition import partitioned, terminals_of
from hgviz.partitions.typical import typical_edges
from hgviz.reduction.check import Report
from hgviz.reduction.premise import concave_groups
from hgviz.scene.scene import Scene
from hgviz.views.formatting import percent

_SHOWN = 50  # names in a printed list, so that it fits a screen
_TYPICAL = 10  # hyperedges named for each side
AsJson = Annotated[bool, typer.Option("--json", help="Print the result as JSON.")]


@on_a_scene()
def cut(
    scene: Scene,
    with_margins: Annotated[
        bool,
        typer.Option(
            "--margins",
            help="Also give each vertex's margin: how much dearer the cheapest cut becomes if that "
            "vertex must change sides. This takes one more exact cut for each vertex.",
        ),
    ] = False,
    as_json: AsJson = False,
) -> None:
    """Find the minimum cut between the sources and the sinks.

    If FILE is a scene saved from the app, options that you leave out are taken from it.
    """
    if scene.is_partition:
        raise InputError(
            "This scene has a balanced or multiway cut: use hgviz partition. For a minimum cut, "
            "name a source and a sink with --source V and --sink V."
        )
    if not scene.sources or not scene.sinks:
        raise InputError("A cut needs a source and a sink. Name them with --source V and --sink V.")
    hg = scene.hypergraph
    found = hgviz.min_cut(hg, scene.splitting, scene.sources, scene.sinks, scene.eps, scene.method)
    sides = {
        name: [v for v in hg.vertices if v in getattr(found, name)]
        for name in ("source_side", "tied", "sink_side")
    }
    margins = _margins(scene) if with_margins else {}
    if as_json:
        costs = dict(zip(labels(found.costs).values(), found.costs.values(), strict=True))
        numbers = {"value": found.value, "lower_bound": found.lower_bound}
        result: dict[str, object] = numbers | sides | {"costs": costs}
        if with_margins:  # JSON has no infinity, so a terminal's is null.
            finite = (margin if math.isfinite(margin) else None for margin in margins.values())
            result["margins"] = dict(zip(labels(margins).values(), finite, strict=True))
        print(json.dumps(result))
        return
    print(f"value        {found.value:.12g}\nlower bound  {found.lower_bound:.12g}")
    for name, side in sides.items():
        _print_some(name.replace("_", " "), [quote(v) for v in side[:_SHOWN]], len(side))
    costliest = islice(found.costs.items(), _SHOWN)
    _print_some("costs", [f"{quote(e)} {cost:.6g}" for e, cost in costliest], len(found.costs))
    if with_margins:
        weakest = sorted(margins.items(), key=lambda item: item[1])[:_SHOWN]
        _print_some("margins", [f"{quote(v)} {x:.6g}" for v, x in weakest], len(margins))


def _margins(scene: Scene) -> dict[Id, float]:
    hg = scene.hypergraph
    anchors = anchors_of(hg, scene.sources, scene.sinks)
    best = BestCut.of(hg, concave_groups(hg, scene.splitting), anchors)
    found = best.margins(np.arange(len(hg.vertices)), progress())
    return dict(zip(hg.vertices, found.tolist(), strict=True))


@on_a_scene(terminals=False, needs_g=False, gadgets=False)
def partition(
    scene: Scene,
    sides: Annotated[
        int | None, typer.Option(metavar="K", help="The number of sides; by default 2.")
    ] = None,
    terminals: Annotated[
        Path | None,
        typer.Option(
            metavar="FILE",
            help="The vertices whose side is fixed, as a table with the columns vertex and side.",
        ),
    ] = None,
    multiway: Annotated[
        bool,
        typer.Option(
            "--multiway",
            help="Look for the cheapest cut that separates the terminals, balanced or not.",
        ),
    ] = False,
    balance: Annotated[
        float | None,
        typer.Option(
            metavar="B",
            help="Each side must hold at least B times an equal share of the volume, a measure of "
            f"size. By default 0, which often gives one tiny side. Try {USUAL_BALANCE:g}.",
        ),
    ] = None,
    seed: Annotated[int, typer.Option(help="The same seed gives the same sides.")] = 0,
    output: Annotated[
        Path | None,
        typer.Option(
            "-o", "--output", metavar="OUT", help="Write each vertex's side to this CSV file."
        ),
    ] = None,
    as_json: AsJson = False,
) -> None:
    """Split the vertices into two or more sides.

    By default this looks for a balanced cut: one that is cheap for the size of its sides, under
    g = entropy. If FILE is a scene saved from the app, options that you leave out are taken from
    it.
    """
    hg, named = scene.hypergraph, dict[str, Iterable[Id]]()
    if terminals:
        named |= read_sides(read_bytes(terminals), terminals.name, hg)
    elif sides is None:
        named = {
            str(i): side
            for i, side in enumerate(scene.terminals, 1)
            if side and (scene.is_partition or multiway)
        }
        multiway, sides = (
            multiway or (bool(scene.further) and not scene.balanced),
            scene.balanced or None,
        )
    if multiway and not named:
        raise InputError("A multiway cut needs terminals. Give them with --terminals FILE.")
    if named and sides and sides < len(named):
        raise InputError(f"--sides is {sides}, but the terminals name {len(named)} sides.")
    if named and not multiway:  # A balanced cut may have sides without terminals.
        missing = max(sides or 0, 2, len(named)) - len(named)
        unused = (str(i) for i in count(1) if str(i) not in named)
        named |= dict.fromkeys(islice(unused, missing), ())
    names, fixed = terminals_of(hg, named or (2 if sides is None else sides), multiway)
    groups = concave_groups(hg, scene.splitting)
    if multiway and balance:
        raise InputError("--balance is for a balanced cut, so leave it out of a multiway one.")
    balance = scene.balance if balance is None else balance
    arrays = partitioned(hg, groups, names, fixed, not multiway, seed, progress(), balance)
    if not multiway and (sliver := sliver_of(arrays.volumes, balance)):
        small = f"Side {names[sliver.side]} holds only {percent(sliver.share)} of the volume."
        warn((f"{small} For sides of more equal size, give --balance {USUAL_BALANCE:g}.",))
    typical = [typical_edges(hg, arrays.labels == i, _TYPICAL) for i in range(len(names))]
    if output:
        save_bytes(output, sides_csv(hg, names, arrays.labels))
    members = [list(compress(hg.vertices, arrays.labels == i)) for i in (*range(len(names)), -1)]
    numbers = {key: getattr(arrays, key) for key in ("value", "normalized_cut", "lower_bound")}
    if as_json:
        found = {"sides": dict(zip(names, members, strict=False)), "unplaced": members[-1]}
        proof = {"optimal": arrays.optimal, "among_placed": arrays.among_placed}
        about = {"typical": dict(zip(names, typical, strict=True))}
        print(json.dumps(numbers | proof | found | about))
        return
    among = ", among the placed vertices" if arrays.among_placed else ""
    for key, number in numbers.items():
        print(f"{key.replace('_', ' '):15}{number:.12g}{among if key == 'lower_bound' else ''}")
    print(f"{'optimal':15}{f'yes{among}' if arrays.optimal else 'not proven'}")
    for name, side in zip([*(f"side {name}" for name in names), "unplaced"], members, strict=True):
        _print_some(f"{name:14}", [quote(v) for v in side[:_SHOWN]], len(side))
    for name, side, edges in zip(names, members, typical, strict=False):
        shown = ", ".join(map(quote, labels(edges, hg.extras.edges).values())) or "none"
        print(f"Side {name} has {counted(len(side), 'vertex')}. Most typical of it: {shown}")


def _print_some(name: str, shown: list[str], total: int) -> None:
    more = f", … ({total:,} in all; --json lists them)" if total > len(shown) else ""
    print(f"{name:12} {', '.join(shown) or 'none'}{more}")


@on_a_scene()
def reduce(scene: Scene, output: Output) -> None:
    """Turn the hypergraph into a graph, and write it.

    Each hyperedge is replaced by gadgets: small graphs whose cuts cost what splitting the hyperedge
    does, or at most 1+ε times that. OUT ends in .graphml, .csv or .dimacs. DIMACS needs a source
    and a sink.
    """
    entry = graph_format_for(output)
    vertex_mask(scene.hypergraph, scene.sources + scene.sinks, "terminals")
    reduction = hgviz.reduce(scene.hypergraph, scene.splitting, scene.eps, scene.method)
    save_bytes(output, entry.dump(reduction, scene.sources, scene.sinks))
    print(f"Wrote {counted(reduction.gadget_count, 'gadget')} to {output}.")


@on_a_scene(terminals=False)
def check(
    scene: Scene | None,
    file: Annotated[
        Path | None,
        typer.Argument(help="A hypergraph, or a scene saved from the app.", metavar="[FILE]"),
    ] = None,
    rule: Annotated[
        Path | None,
        typer.Option(
            metavar="FILE",
            help="A text file with a gadget rule of your own, such as the one line: v - hub gamma",
        ),
    ] = None,
) -> None:
    """Check that gadgets cost what they should.

    Gadgets are the small graphs that replace a hyperedge. For the subsets of every hyperedge of
    FILE (a sample, if there are too many), their cost is compared with the true cost of that split.

    With --rule, your own rule is checked instead, on many small hyperedges. It then needs -g, or a
    saved scene to take g from. The exit status is 1 if the check fails.
    """
    if scene is None:
        raise InputError("Give a FILE whose gadgets are to be checked, or --rule FILE with -g.")
    verdict: Report
    if rule is None:
        verdict = hgviz.reduce(scene.hypergraph, scene.splitting, scene.eps, scene.method).check()
    else:
        text = decode(read_bytes(rule), rule.name)[0]
        try:
            verdict = hgviz.check_rule(text, scene.g, scene.eps)
        except InputError as error:
            raise InputError(f"{rule.name}: {error}") from None
    print(verdict)
    raise typer.Exit(0 if verdict else 1)


@reads_a_file
def convert(
    how: Reading,
    source: Annotated[Path, typer.Argument(metavar="IN", help="The file to read.")],
    target: Annotated[Path, typer.Argument(metavar="OUT", help="The file to write.")],
    to: Annotated[
        str | None,
        typer.Option(
            metavar="FORMAT",
            help=f"The format to write: {', '.join(WRITERS)}. By default OUT's extension decides.",
        ),
    ] = None,
) -> None:
    """Write a hypergraph in another format.

    A warning names anything that the new format cannot hold.
    """
    to = to or format_for(target)
    loaded = load_path(source, how)
    data, notes = dump(loaded.hypergraph, to)
    warn(loaded.warnings + notes)
    save_bytes(target, data)
    print(f"{source.name}: {loaded.summary}. Wrote {target}.")
