"""The commands that work on one hypergraph file."""

import json
import warnings
from dataclasses import replace
from pathlib import Path
from typing import Annotated

import typer

import hgviz
from hgviz.formats.files import FORMATS, dump, format_for, load_path, read_bytes, save_bytes
from hgviz.formats.graph_files import graph_format_for
from hgviz.formats.text import decode
from hgviz.model.concavity import ShapeError
from hgviz.model.errors import InputError, counted, quote
from hgviz.model.hypergraph import Id, typed_id, vertex_mask
from hgviz.model.splitting import NAMES, splitting
from hgviz.reduction.methods import METHODS
from hgviz.scene.scene import Scene, stored_scene

_ONE_OF = f"one of {', '.join(FORMATS)}"
File = Annotated[
    Path, typer.Argument(help="A hypergraph, or a scene saved from the app.", metavar="FILE")
]
G = Annotated[
    str | None, typer.Option("-g", metavar="G", help=f"A formula in x, y and T, or one of {NAMES}.")
]
Eps = Annotated[float | None, typer.Option(metavar="E", help="The tolerance ε; by default 0.")]
Method = Annotated[str | None, typer.Option(metavar="M", help=f"One of {', '.join(METHODS)}.")]
Sources = Annotated[
    list[str] | None, typer.Option("--source", metavar="V", help="A source. Repeat it for more.")
]
Sinks = Annotated[
    list[str] | None, typer.Option("--sink", metavar="V", help="A sink. Repeat it for more.")
]
SourceFile = Annotated[
    Path | None, typer.Option("--sources", metavar="FILE", help="A file of sources, one a line.")
]
SinkFile = Annotated[
    Path | None, typer.Option("--sinks", metavar="FILE", help="A file of sinks, one a line.")
]
Format = Annotated[
    str | None,
    typer.Option(
        "--from", metavar="FORMAT", help=f"The input's format, if it is ambiguous: {_ONE_OF}."
    ),
]
Output = Annotated[Path, typer.Option("-o", "--output", metavar="OUT", help="The file to write.")]


def _scene(
    file: Path,
    format: str | None,
    g: str | None,
    eps: float | None,
    method: str | None,
    needs_g: bool = True,
) -> Scene:
    """The file's scene with the options applied. A new g brings back the method `auto`."""
    loaded = load_path(file, format)
    _warn(loaded.warnings)
    saved = stored_scene(loaded, file.name)
    scene = saved or Scene(loaded.hypergraph, title=file.name)
    if g is not None:
        scene = replace(scene, g=splitting(g).spec, own_g={}, method="auto", note="")
    elif needs_g and not saved:
        raise InputError(
            f"{file.name} is not a saved scene, so say which g to use: -g with a formula, "
            f"or one of {NAMES}."
        )
    return replace(scene, eps=scene.eps if eps is None else eps, method=method or scene.method)


def _terminals(scene: Scene, *given: tuple[list[str] | None, Path | None]) -> Scene:
    ids, chosen = set(scene.hypergraph.vertices), list[tuple[Id, ...]]()
    for saved, (typed, file) in zip((scene.sources, scene.sinks), given, strict=True):
        names = [typed_id(name, ids) for name in typed or ()]
        if file:
            text, notes = decode(read_bytes(file), file.name)
            _warn(notes)
            for number, line in enumerate(text.splitlines(), 1):
                name = line if line in ids else line.strip()
                if (found := typed_id(name, ids)) in ids:
                    names.append(found)
                elif name and not name.startswith("#"):
                    raise InputError(
                        f"{file.name}, line {number}: there is no vertex {quote(name)}. "
                        "Give one name a line."
                    )
        chosen.append(tuple(dict.fromkeys(names)) if typed or file else saved)
    return replace(scene, sources=chosen[0], sinks=chosen[1])


def _warn(notes: tuple[str, ...]) -> None:
    for note in notes:
        warnings.warn(note, stacklevel=1)


def cut(
    file: File,
    g: G = None,
    eps: Eps = None,
    method: Method = None,
    source: Sources = None,
    sink: Sinks = None,
    sources: SourceFile = None,
    sinks: SinkFile = None,
    format: Format = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print the result as JSON.")] = False,
) -> None:
    """Find the minimum cut. Options left out are taken from a saved scene."""
    scene = _terminals(_scene(file, format, g, eps, method), (source, sources), (sink, sinks))
    if not scene.sources or not scene.sinks:
        raise InputError("A cut needs a source and a sink. Name them with --source V and --sink V.")
    hg = scene.hypergraph
    found = hgviz.min_cut(hg, scene.splitting, scene.sources, scene.sinks, scene.eps, scene.method)
    sides = {
        name: [v for v in hg.vertices if v in side]
        for name, side in (("source_side", found.source_side), ("tied", found.tied))
    }
    if as_json:
        print(json.dumps({"value": found.value, "lower_bound": found.lower_bound} | sides))
        return
    print(f"value        {found.value:.12g}\nlower bound  {found.lower_bound:.12g}")
    for name, side in sides.items():
        more = f", … ({len(side):,} in all; --json lists them)" * (len(side) > 50)
        print(f"{name.replace('_', ' '):12} {', '.join(map(quote, side[:50])) or 'none'}{more}")


def reduce(
    file: File,
    output: Output,
    g: G = None,
    eps: Eps = None,
    method: Method = None,
    source: Sources = None,
    sink: Sinks = None,
    sources: SourceFile = None,
    sinks: SinkFile = None,
    format: Format = None,
) -> None:
    """Write the reduced graph, as .graphml, .csv or .dimacs. DIMACS needs terminals."""
    entry = graph_format_for(output)
    scene = _terminals(_scene(file, format, g, eps, method), (source, sources), (sink, sinks))
    vertex_mask(scene.hypergraph, scene.sources + scene.sinks, "terminals")
    reduction = hgviz.reduce(scene.hypergraph, scene.splitting, scene.eps, scene.method)
    save_bytes(output, entry.dump(reduction, scene.sources, scene.sinks))
    print(f"Wrote {counted(reduction.gadget_count, 'gadget')} to {output}.")


def check(
    file: File, g: G = None, eps: Eps = None, method: Method = None, format: Format = None
) -> None:
    """Test the gadgets on the subsets of every hyperedge. The status is 1 if one fails."""
    scene = _scene(file, format, g, eps, method)
    verdict = hgviz.reduce(scene.hypergraph, scene.splitting, scene.eps, scene.method).check()
    print(verdict)
    raise typer.Exit(0 if verdict else 1)


def report(
    file: File,
    output: Output,
    g: G = None,
    eps: Eps = None,
    method: Method = None,
    source: Sources = None,
    sink: Sinks = None,
    sources: SourceFile = None,
    sinks: SinkFile = None,
    format: Format = None,
) -> None:
    """Write one HTML page with the cut and the gadgets. It opens offline.

    For a file that is not a saved scene, g is entropy and the terminals are two far-apart
    vertices, unless you give them.
    """
    from hgviz.figures.report import report as page
    from hgviz.views.stage import Stage, with_terminals

    scene = _terminals(
        _scene(file, format, g, eps, method, needs_g=False), (source, sources), (sink, sinks)
    )
    if not scene.sources and not scene.sinks:
        scene, note = with_terminals(scene)
        scene = replace(scene, note=f"{scene.note} {note}".strip())
    stage = Stage.of(scene)
    # A g that is not concave makes a report worth having: it shows why.
    if (problem := stage.study.problem) and not isinstance(problem, ShapeError):
        raise problem
    _warn((str(problem),) if problem else ())
    save_bytes(output, page(stage, file.name).encode())
    print(f"Wrote {output}.")


def convert(
    source: Annotated[Path, typer.Argument(metavar="IN", help="The file to read.")],
    target: Annotated[Path, typer.Argument(metavar="OUT", help="The file to write.")],
    format: Format = None,
    to: Annotated[
        str | None,
        typer.Option(metavar="FORMAT", help=f"By default OUT's extension decides; or {_ONE_OF}."),
    ] = None,
) -> None:
    """Write a hypergraph in another format, with a warning for anything it cannot hold."""
    to = to or format_for(target)
    loaded = load_path(source, format)
    data, notes = dump(loaded.hypergraph, to)
    _warn(loaded.warnings + notes)
    save_bytes(target, data)
    print(f"{source.name}: {loaded.summary}. Wrote {target}.")
