"""Starting Streamlit. The rest of its settings are in .streamlit/config.toml, beside app.py."""

import os
from pathlib import Path

from streamlit import net_util
from streamlit.web import cli

FILE_VARIABLE = "HGVIZ_OPEN"  # names the file to open; a visitor has no way to
READING_VARIABLE = "HGVIZ_READING"  # the options to read that file with, as JSON


def serve(script: Path, file: Path | None, host: str, port: int, no_browser: bool) -> None:
    if file:
        os.environ[FILE_VARIABLE] = str(file.absolute())
    # Streamlit would ask an outside service for this machine's public address. No setting stops it.
    net_util.get_external_ip = lambda: None  # type: ignore[assignment]
    names = ["localhost", net_util.get_internal_ip()] if host in ("0.0.0.0", "::") else [host]
    addresses = (f"http://{f'[{name}]' if ':' in name else name}:{port}" for name in names if name)
    print(f"hgviz is at {' and '.join(addresses)}. Ctrl+C stops it.", flush=True)
    flags = [
        f"--server.address={host}",
        f"--server.port={port}",
        "--browser.gatherUsageStats=false",
    ]
    if no_browser:
        flags.append("--server.headless=true")
    cli.main(["run", str(script), *flags], prog_name="streamlit")
