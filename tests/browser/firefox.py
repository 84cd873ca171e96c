"""The machine's own Firefox, driven by WebDriver BiDi.

Playwright needs its own build of Firefox, and Debian has no geckodriver for Selenium.
"""

import json
import os
import shutil
import subprocess
import tempfile
import time
from contextlib import contextmanager, suppress
from pathlib import Path

from websockets.sync.client import connect

from tests.browser.harness import NoBrowser, free_port

HOW_TO_GET_IT = (
    "no Firefox found: install it (on Debian, `apt-get install firefox-esr`), "
    "or set HGVIZ_FIREFOX to its path"
)
ENTER, RIGHT, ESCAPE = "\ue007", "\ue014", "\ue00c"  # WebDriver's codes for these keys


def wait_for(condition, seconds=90):
    deadline = time.monotonic() + seconds
    while not (found := condition()):
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.1)
    return found


class Tab:
    def __init__(self, socket):
        self._socket = socket
        self._call("session.new", capabilities={})
        self._context = self._call("browsingContext.create", type="tab")["context"]

    def _call(self, method, **params):
        self._socket.send(json.dumps({"id": 1, "method": method, "params": params}))
        answer = json.loads(self._socket.recv(timeout=90))
        assert answer["type"] == "success", answer
        return answer["result"]

    def visit(self, url, width, height):
        viewport = {"width": width, "height": height}
        self._call("browsingContext.setViewport", context=self._context, viewport=viewport)
        self._call("browsingContext.navigate", context=self._context, url=url, wait="complete")

    def evaluate(self, expression):
        found = self._call(
            "script.evaluate",
            expression=f"JSON.stringify(({expression}) ?? null)",
            target={"context": self._context},
            awaitPromise=False,
        )
        assert found["type"] == "success", found
        return json.loads(found["result"]["value"])

    def press(self, *keys):
        moves = [{"type": way, "value": key} for key in keys for way in ("keyDown", "keyUp")]
        keyboard = {"type": "key", "id": "keyboard", "actions": moves}
        self._call("input.performActions", context=self._context, actions=[keyboard])


@contextmanager
def firefox():
    mac = "/Applications/Firefox.app/Contents/MacOS/firefox"
    places = [os.environ.get("HGVIZ_FIREFOX"), *map(shutil.which, ("firefox-esr", "firefox")), mac]
    found = next((place for place in places if place and Path(place).exists()), None)
    if not found:
        raise NoBrowser(HOW_TO_GET_IT)
    port = free_port()

    def connected():
        with suppress(OSError):
            return connect(f"ws://127.0.0.1:{port}/session", proxy=None)

    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as profile:
        words = [
            "--headless",
            "--no-remote",
            "--profile",
            profile,
            f"--remote-debugging-port={port}",
        ]
        quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
        process = subprocess.Popen([found, *words], **quiet)
        try:
            with wait_for(connected) as socket:
                yield Tab(socket)
        finally:
            process.terminate()
            process.wait()
