"""The options that several commands share, which together make a scene."""

import sys
import time
import warnings
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import wraps
from inspect import Parameter, signature
from pathlib import Path
from typing import Annotated, Any

import typer

from hgviz.formats.files import load_path, read_bytes
from hgviz.formats.options import ROLES, SEVERAL, Ambiguity, Reading, typed_name, typed_names
from hgviz.formats.registry import READERS
from hgviz.formats.text import decode
from hgviz.model.errors import InputError, quote
from hgviz.model.families import NAMES
from hgviz.model.formula import GRAMMAR
from hgviz.model.ids import Id, typed_id
from hgviz.model.splitting import splitting
from hgviz.partitions.balanced import OnProgress
from hgviz.reduction.methods import METHODS
from hgviz.scene.saved import stored_scene
from hgviz.scene.scene import Scene

File = Annotated[
    Path, typer.Argument(help="A hypergraph, or a scene saved from the app.", metavar="FILE")
]
G = Annotated[
    str | None,
    typer.Option(
        "-g",
        metavar="G",
        help="The splitting function: what it costs to split a hyperedge of total weight T into x "
        f"on the source side and y on the other. Give a name or a formula. {GRAMMAR}",
    ),
]
Eps = Annotated[
    float | None,
    typer.Option(
        metavar="E",
        help="The tolerance ε: a cut in the graph may cost up to 1+ε times its true cost. A larger "
        "ε allows a smaller graph. By default 0, which is exact.",
    ),
]
Method = Annotated[
    str | None,
    typer.Option(
        metavar="M",
        help="How to choose the gadgets, the small graphs that replace a hyperedge: "
        f"{', '.join(METHODS)}. By default auto.",
    ),
]
Sources = Annotated[
    list[str] | None,
    typer.Option(
        "--source",
        metavar="V",
        help="A vertex that must be on the source side. Repeat it for more.",
    ),
]
Sinks = Annotated[
    list[str] | None,
    typer.Option(
        "--sink", metavar="V", help="A vertex that must be on the sink side. Repeat it for more."
    ),
]
SourceFile = Annotated[
    Path | None, typer.Option("--sources", metavar="FILE", help="A file of sources, one a line.")
]
SinkFile = Annotated[
    Path | None, typer.Option("--sinks", metavar="FILE", help="A file of sinks, one a line.")
]
Output = Annotated[Path, typer.Option("-o", "--output", metavar="OUT", help="The file to write.")]
Command = Callable[..., None]


def reading(
    _: None,
    format: Annotated[
        str | None,
        typer.Option("--from", metavar="FORMAT", help=f"The input's format: {', '.join(READERS)}."),
    ] = None,
    column: Annotated[
        list[str] | None,
        typer.Option(
            metavar="ROLE=NAME",
            help="Which column of a table holds what, such as edge=club. ROLE is one of "
            f"{', '.join(ROLES)}. NAME is the column's header, or its position counted from 0. "
            f"Repeat it for each role. {', '.join(SEVERAL)} take several columns: repeat the role, "
            "or give a range of positions with both ends, such as matrix=5..8.",
        ),
    ] = None,
    encoding: Annotated[
        str | None, typer.Option(metavar="NAME", help="The file's text encoding, such as gbk.")
    ] = None,
    sheet: Annotated[
        str | None,
        typer.Option(
            metavar="NAME", help="Which sheet of a workbook to read, or which of a file's matrices."
        ),
    ] = None,
    swap: Annotated[
        bool | None, typer.Option("--swap/--no-swap", help="Exchange vertices and hyperedges.")
    ] = None,
    weights: Annotated[
        bool | None,
        typer.Option(
            "--weights/--no-weights",
            help="With --no-weights, every entry but 0 is a pin with γ = 1, even a negative one.",
        ),
    ] = None,
) -> Reading:
    columns: dict[str, Any] = {}
    for word in column or ():
        role, is_pair, text = word.partition("=")
        if not is_pair:
            raise InputError(f"--column {word} should be a role and a column, such as edge=club.")
        names = [*columns.get(role, ()), *typed_names(text)] if role in SEVERAL else None
        columns[role] = names or typed_name(text)
    single = {role: x[0] for role, x in columns.items() if role in SEVERAL and len(x) == 1}
    return Reading(format, columns | single or None, encoding, sheet, swap, weights)


def with_options(run: Command, like: Command, every: dict[str, Parameter]) -> Command:
    """`run`, with the name and help of `like`, and with these parameters for Typer to see."""
    run = wraps(like)(run)
    run.__signature__ = signature(like).replace(parameters=[*every.values()])  # type: ignore[attr-defined]
    run.__annotations__ = {name: p.annotation for name, p in every.items()}
    return run


def reads_a_file(command: Command) -> Command:
    """Give command(how, own options) the options of `reading` for its `how`."""
    own, options = _options(command), _options(reading)

    def run(**given: Any) -> None:
        how = reading(None, **{name: given[name] for name in options})
        command(how, **{name: given[name] for name in own})

    return with_options(run, command, own | options)


def on_a_scene(
    terminals: bool = True, needs_g: bool = True, gadgets: bool = True
) -> Callable[[Command], Command]:
    """Give command(scene, own options) the options of `_scene` and `_terminals` for its scene."""

    def decorate(command: Command) -> Command:
        ends = _options(_terminals) if terminals else {}
        settings, own = _options(_scene), _options(command)
        if not gadgets:
            del settings["eps"], settings["method"]

        def run(how: Reading, **given: Any) -> None:
            if given["file"] is None and given.get("rule"):  # It brings its own hyperedges.
                if given["g"] is None:
                    raise InputError(
                        f"Say which g the rule is for: -g with a formula, or one of {NAMES}."
                    )
                scene = Scene(g=splitting(given["g"]).spec, eps=given["eps"] or 0.0)
                return command(scene, **{name: given[name] for name in own})
            if given["file"] is None:  # The command has declared it optional.
                if how.chosen or any(given[name] is not None for name in settings | ends):
                    raise InputError("These options are for a hypergraph, so they need a FILE.")
                return command(None, **{name: given[name] for name in own})
            with suppress(OSError):
                if (output := given.get("output")) and output.samefile(given["file"]):
                    raise InputError(f"{output} is the input. Give -o another name.")
            scene = _scene(how, **{name: given[name] for name in settings})
            if needs_g and given["g"] is None and scene.origin:
                raise InputError(
                    f"{scene.title} is not a saved scene, so say which g to use: -g with a "
                    f"formula, or one of {NAMES}."
                )
            scene = _terminals(scene, **{name: given[name] for name in ends})
            command(scene, **{name: given[name] for name in own})

        first = {"how": Parameter("how", Parameter.POSITIONAL_ONLY)}
        return reads_a_file(with_options(run, command, first | settings | ends | own))

    return decorate


def _options(function: Callable[..., Any]) -> dict[str, Parameter]:
    """All its parameters but the first."""
    _, *rest = signature(function).parameters.values()
    return {p.name: p.replace(kind=Parameter.KEYWORD_ONLY) for p in rest}


def _scene(
    how: Reading,
    file: File,
    g: G = None,
    eps: Eps = None,
    method: Method = None,
) -> Scene:
    """The file's scene with the options applied. A new g brings back the method `auto`."""
    loaded = load_path(file, how)
    warn(loaded.warnings)
    saved = stored_scene(loaded, file.name)
    scene = saved or Scene(loaded.hypergraph, title=file.name, origin=how.call(file.name))
    if g is not None:
        scene = replace(scene, g=splitting(g).spec, own_g={}, method="auto", note="")
    return replace(scene, eps=scene.eps if eps is None else eps, method=method or scene.method)


def _terminals(
    scene: Scene,
    source: Sources = None,
    sink: Sinks = None,
    sources: SourceFile = None,
    sinks: SinkFile = None,
) -> Scene:
    ids = set(scene.hypergraph.vertices)

    def chosen(saved: tuple[Id, ...], typed: list[str] | None, file: Path | None) -> tuple[Id, ...]:
        names = [typed_id(name, ids) for name in typed or ()] + (_listed(file, ids) if file else [])
        return tuple(dict.fromkeys(names)) if typed or file else saved

    ends = chosen(scene.sources, source, sources), chosen(scene.sinks, sink, sinks)
    if source or sink or sources or sinks:
        scene = replace(scene, balanced=0, further=())
    return replace(scene, sources=ends[0], sinks=ends[1])


def _listed(file: Path, ids: set[Id]) -> list[Id]:
    names, (text, notes) = [], decode(read_bytes(file), file.name)
    warn(notes)
    for number, line in enumerate(text.splitlines(), 1):
        name = line if line in ids else line.strip()
        if (found := typed_id(name, ids)) in ids:
            names.append(found)
        elif name and not name.startswith("#"):
            raise InputError(
                f"{file.name}, line {number}: there is no vertex {quote(name)}. "
                "Give one name a line."
            )
    return names


def warn(notes: tuple[str, ...]) -> None:
    for note in notes:
        warnings.warn(note.shell if isinstance(note, Ambiguity) else note, stacklevel=1)


def progress() -> OnProgress:
    """Speaks on standard error, at most once a second."""
    last = time.monotonic()

    def on_progress(doing: str) -> None:
        nonlocal last
        if time.monotonic() - last > 1:
            last = time.monotonic()
            print(f"{doing}…", file=sys.stderr)

    return on_progress
