"""`hgviz app`"""

import json
import os
import socket
from pathlib import Path
from typing import Annotated

import typer

from hgviz.cli.options import reads_a_file
from hgviz.formats.files import load_path
from hgviz.formats.options import Reading
from hgviz.model.errors import InputError
from hgviz.scene.samples import HOME
from hgviz.scene.saved import stored_scene

_USUAL_PORT = 8501  # Streamlit's own
_PORTS_TRIED = 100  # If all these fail, the host is more likely at fault.
_LAST_PORT = 65535


@reads_a_file
def app(
    how: Reading,
    file: Annotated[
        Path | None, typer.Argument(help="A hypergraph or saved scene to open.", metavar="[FILE]")
    ] = None,
    port: Annotated[
        int | None,
        typer.Option(
            min=1,
            max=_LAST_PORT,
            help="The port to listen on; by default 8501, or the next free one.",
        ),
    ] = None,
    host: Annotated[str, typer.Option(help="The address to listen on.")] = "127.0.0.1",
    no_browser: Annotated[
        bool, typer.Option("--no-browser", help="Do not open a browser.")
    ] = False,
) -> None:
    """Start the app."""
    if file:
        stored_scene(load_path(file, how), file.name)  # A bad file is best reported here.
    port = _free_port(host, port)
    from hgviz.ui.server import READING_VARIABLE, serve

    os.environ[READING_VARIABLE] = json.dumps(how.chosen)
    serve(HOME / "app.py", file, host, port, no_browser)


def _free_port(host: str, wanted: int | None) -> int:
    usual = os.environ.get("STREAMLIT_SERVER_PORT", "")
    first = wanted or (
        int(usual) if usual.isdecimal() and int(usual) <= _LAST_PORT else _USUAL_PORT
    )
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    for port in range(first, min(first + (1 if wanted else _PORTS_TRIED), _LAST_PORT + 1)):
        try:
            socket.create_server((host, port), family=family).close()
            return port
        except OSError as error:
            cause = os.strerror(error.errno) if error.errno and error.errno > 0 else "Unknown host"
    raise InputError(
        f"Cannot listen on {host}, port {first}: {cause.lower()}. Try another --port or --host."
    )
