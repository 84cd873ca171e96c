"""The commands that work on one hypergraph file."""

import json
from dataclasses import replace
from itertools import islice
from pathlib import Path
from typing import Annotated

import typer

import hgviz
from hgviz.cli.options import ONE_OF, File, Format, on_a_scene, warn
from hgviz.formats.files import dump, format_for, load_path, save_bytes
from hgviz.formats.graph_files import graph_format_for
from hgviz.model.concavity import ShapeError
from hgviz.model.errors import InputError, counted, quote
from hgviz.model.hypergraph import vertex_mask
from hgviz.scene.scene import Scene
from hgviz.views.formatting import labels

_SHOWN = 50
Output = Annotated[Path, typer.Option("-o", "--output", metavar="OUT", help="The file to write.")]


@on_a_scene()
def cut(
    scene: Scene,
    as_json: Annotated[bool, typer.Option("--json", help="Print the result as JSON.")] = False,
) -> None:
    """Find the minimum cut. Options left out are taken from a saved scene."""
    if not scene.sources or not scene.sinks:
        raise InputError("A cut needs a source and a sink. Name them with --source V and --sink V.")
    hg = scene.hypergraph
    found = hgviz.min_cut(hg, scene.splitting, scene.sources, scene.sinks, scene.eps, scene.method)
    sides = {
        name: [v for v in hg.vertices if v in getattr(found, name)]
        for name in ("source_side", "tied", "sink_side")
    }
    if as_json:
        costs = dict(zip(labels(found.costs).values(), found.costs.values(), strict=True))
        numbers = {"value": found.value, "lower_bound": found.lower_bound}
        print(json.dumps(numbers | sides | {"costs": costs}))
        return
    print(f"value        {found.value:.12g}\nlower bound  {found.lower_bound:.12g}")
    for name, side in sides.items():
        _print_some(name.replace("_", " "), [quote(v) for v in side[:_SHOWN]], len(side))
    costliest = islice(found.costs.items(), _SHOWN)
    _print_some("costs", [f"{quote(e)} {cost:.6g}" for e, cost in costliest], len(found.costs))


def _print_some(name: str, shown: list[str], count: int) -> None:
    more = f", … ({count:,} in all; --json lists them)" * (count > len(shown))
    print(f"{name:12} {', '.join(shown) or 'none'}{more}")


@on_a_scene()
def reduce(scene: Scene, output: Output) -> None:
    """Write the reduced graph, as .graphml, .csv or .dimacs. DIMACS needs terminals."""
    entry = graph_format_for(output)
    vertex_mask(scene.hypergraph, scene.sources + scene.sinks, "terminals")
    reduction = hgviz.reduce(scene.hypergraph, scene.splitting, scene.eps, scene.method)
    save_bytes(output, entry.dump(reduction, scene.sources, scene.sinks))
    print(f"Wrote {counted(reduction.gadget_count, 'gadget')} to {output}.")


@on_a_scene(terminals=False)
def check(scene: Scene) -> None:
    """Test the gadgets on the subsets of every hyperedge. The status is 1 if one fails."""
    verdict = hgviz.reduce(scene.hypergraph, scene.splitting, scene.eps, scene.method).check()
    print(verdict)
    raise typer.Exit(0 if verdict else 1)


@on_a_scene(needs_g=False)
def report(scene: Scene, file: File, output: Output) -> None:
    """Write one HTML page with the cut and the gadgets. It opens offline.

    For a file that is not a saved scene, g is entropy and the terminals are two far-apart
    vertices, unless you give them.
    """
    from hgviz.figures.report import report as page
    from hgviz.scene.edits import with_terminals
    from hgviz.views.solved import solve

    if not scene.sources and not scene.sinks:
        scene, note = with_terminals(scene)
        scene = replace(scene, note=f"{scene.note} {note}".strip())
    solved = solve(scene)
    # A g that is not concave makes a report worth having: it shows why.
    if (problem := solved.problem) and not isinstance(problem, ShapeError):
        raise problem
    warn((str(problem),) if problem else ())
    save_bytes(output, page(solved, file.name).encode())
    print(f"Wrote {output}.")


def convert(
    source: Annotated[Path, typer.Argument(metavar="IN", help="The file to read.")],
    target: Annotated[Path, typer.Argument(metavar="OUT", help="The file to write.")],
    format: Format = None,
    to: Annotated[
        str | None,
        typer.Option(metavar="FORMAT", help=f"By default OUT's extension decides; or {ONE_OF}."),
    ] = None,
) -> None:
    """Write a hypergraph in another format, with a warning for anything it cannot hold."""
    to = to or format_for(target)
    loaded = load_path(source, format)
    data, notes = dump(loaded.hypergraph, to)
    warn(loaded.warnings + notes)
    save_bytes(target, data)
    print(f"{source.name}: {loaded.summary}. Wrote {target}.")
