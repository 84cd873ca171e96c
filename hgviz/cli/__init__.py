"""The command line. Each command imports its own libraries, so that `hgviz cut` starts quickly."""

import inspect
import os
import sys
import warnings
from importlib.metadata import version as installed_version
from typing import Annotated

import typer

from hgviz.cli import commands
from hgviz.cli.app import app
from hgviz.cli.experiment import experiment
from hgviz.cli.handout import report
from hgviz.formats.options import AmbiguousFileError, Reading
from hgviz.model.errors import InputError

REFUSED = 2  # the status for bad input, as for a bad option. 1 is a check that failed.
FAULT = 3  # the status for a bug in hgviz

program = typer.Typer(
    add_completion=False,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)
for command in (
    app,
    commands.cut,
    commands.partition,
    commands.reduce,
    commands.check,
    report,
    commands.convert,
    experiment,
):
    program.command()(command)


@program.callback(invoke_without_command=True)
def _root(
    context: typer.Context,
    version: Annotated[bool, typer.Option("--version", help="Show the version and exit.")] = False,
) -> None:
    """See, teach and check how a hypergraph cut becomes a graph cut.

    Without a command, starts the app.
    """
    if version:
        print(f"hgviz {installed_version('hgviz')}")
        raise typer.Exit
    if context.invoked_subcommand is None:
        inspect.unwrap(app)(Reading())


def main() -> None:
    warnings.showwarning = lambda message, *_, **__: print(f"warning: {message}", file=sys.stderr)
    if hasattr(sys.stdout, "reconfigure"):
        sys.stdout.reconfigure(errors="backslashreplace")  # Not every terminal has γ and ε.
    try:
        program(prog_name="hgviz")
    except (InputError, OSError) as error:
        print(
            f"error: {error.ambiguity.shell if isinstance(error, AmbiguousFileError) else error}",
            file=sys.stderr,
        )
        sys.exit(REFUSED)
    except Exception as error:
        if os.environ.get("HGVIZ_DEBUG"):
            raise
        print(
            f"error: a fault in hgviz ({error!r}). Set HGVIZ_DEBUG=1 for the details.",
            file=sys.stderr,
        )
        sys.exit(FAULT)
