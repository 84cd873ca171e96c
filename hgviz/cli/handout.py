"""`hgviz report`"""

from dataclasses import replace
from pathlib import Path
from typing import Annotated

import typer

from hgviz.cli.options import Output, on_a_scene, progress, warn
from hgviz.formats.files import save_bytes
from hgviz.model.concavity import ShapeError
from hgviz.model.errors import InputError
from hgviz.scene.scene import Scene


@on_a_scene(needs_g=False)
def report(
    scene: Scene | None,
    output: Output,
    file: Annotated[
        Path | None,
        typer.Argument(help="A hypergraph, or a scene saved from the app.", metavar="[FILE]"),
    ] = None,
    also: Annotated[
        list[str] | None,
        typer.Option(
            metavar="G", help="Another splitting function for the page's menu. Repeat it for more."
        ),
    ] = None,
    lessons: Annotated[
        bool, typer.Option("--lessons", help="Write all the lessons, in place of a FILE's report.")
    ] = False,
    app: Annotated[
        str | None,
        typer.Option(
            metavar="URL",
            help="With --lessons: the address of your running app, for the links to it.",
        ),
    ] = None,
) -> None:
    """Write a report, or the lessons, as one HTML page.

    The page is interactive and needs no server. If FILE is not a scene saved from the app, the
    report shows a balanced cut with g = entropy. Use -g, --source and --sink to change that.
    """
    if lessons == bool(file):
        raise InputError("Give either a FILE, for its report, or --lessons.")
    if also and lessons:
        raise InputError(
            "--also is for a FILE's report, so leave it out. A lesson lists its own splitting "
            "functions in its file, under the key handout."
        )
    if app and not lessons:
        raise InputError("--app is for --lessons. Leave it out for a FILE's report.")
    if scene and file:
        page = _of_a_scene(scene, file.name, also or [])
    else:
        from hgviz.handout.course import LOCAL_APP, course

        page = course(app or LOCAL_APP, progress())
    save_bytes(output, data := page.encode())
    print(f"Wrote {output}, {len(data) / 1e6:.1f} MB.")


def _of_a_scene(scene: Scene, name: str, also: list[str]) -> str:
    from hgviz.handout import report
    from hgviz.scene.edits import with_a_cut
    from hgviz.views.memo import Memo
    from hgviz.views.solved import solve

    if not any(scene.terminals) and not scene.balanced:
        scene, note = with_a_cut(scene)
        scene = replace(scene, note=f"{scene.note} {note}".strip())
    memo = Memo(on_progress=(on_progress := progress()))
    for g, variant in report.variants(scene, also).items():
        solved = solve(variant, memo)
        # A g that is not concave makes a report worth having: it shows why.
        if variant is scene and solved.problem and not isinstance(solved.problem, ShapeError):
            raise solved.problem
        if not solved.sides:
            warn(
                (f"Under {g} the report shows no cut. {solved.problem or f'{solved.next_step}.'}",)
            )
    return report.report(scene, name, also, on_progress, memo)
