"""A real server and real browsers, for the browser tests, the benchmarks and the screenshots."""

import os
import shutil
import socket
import subprocess
import sys
import time
import urllib.request
from contextlib import contextmanager
from pathlib import Path

from playwright.sync_api import sync_playwright

HOW_TO_GET_ONE = (
    "no browser found: install Chromium or Chrome, or run `uv run playwright install chromium`, "
    "or set HGVIZ_BROWSER to a browser's path"
)


class NoBrowser(Exception):
    pass


@contextmanager
def chromium():
    names = ("chromium", "chromium-browser", "google-chrome", "google-chrome-stable")
    mac = "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome"
    with sync_playwright() as playwright:
        places = [os.environ.get("HGVIZ_BROWSER"), *map(shutil.which, names), mac]
        places.append(playwright.chromium.executable_path)
        found = next((place for place in places if place and Path(place).exists()), None)
        if not found:
            raise NoBrowser(HOW_TO_GET_ONE)
        browser = playwright.chromium.launch(executable_path=found, args=["--disable-gpu"])
        try:
            yield browser
        finally:
            browser.close()


def free_port(wanted=0):
    with socket.create_server(("127.0.0.1", wanted)) as probe:
        return probe.getsockname()[1]


@contextmanager
def served(*command, port=0, **options):
    """Run a server, with a free port for "{port}" in its command, and yield its address."""
    command = command or (sys.executable, "-m", "hgviz", "app", "--no-browser", "--port", "{port}")
    port = free_port(port)
    words = [str(word).replace("{port}", str(port)) for word in command]
    server = subprocess.Popen(words, stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL, **options)
    address = f"http://127.0.0.1:{port}"
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    try:
        for _ in range(600):
            try:
                direct.open(f"{address}/_stcore/health", timeout=5).close()
                break
            except OSError:
                assert server.poll() is None, "the server stopped while starting"
                time.sleep(0.1)
        yield address
    finally:
        server.kill()
        server.wait()


IDLE = """() => {
  const app = document.querySelector('[data-testid=stApp]');
  const busy = !app || app.dataset.testScriptState !== 'notRunning'
    || !document.querySelector('.st-key-page-end')
    || document.querySelector('[data-stale=true], [data-testid=stSkeleton], [data-pending=true]')
    || app.dataset.testConnectionState !== 'CONNECTED'
    || document.querySelector('.st-key-canvas:not(:has([data-tool]))')
    || document.querySelector('[class*=st-key-figure-]:not(:has(.hg-chart))');
  const asking = performance.now() - window.askedAt < 5000;
  window.idlePolls = busy || asking ? 0 : (window.idlePolls ?? 0) + 1;
  return window.idlePolls > 8;
}"""
# Until the server's first answer the page does not know that it is waiting.
_WATCH_SOCKET = """
  const send = WebSocket.prototype.send;
  const answered = () => { window.askedAt = -Infinity; };
  WebSocket.prototype.send = function (message) {
    window.askedAt = performance.now();
    this.addEventListener('message', answered);
    send.call(this, message);
  };"""


def settle(page, timeout=90):
    """Wait until the script has finished and everything is drawn."""
    page.evaluate("window.idlePolls = 0")
    page.wait_for_function(IDLE, polling=25, timeout=1000 * timeout)


def visit(browser, address, width=1440, height=900, scheme="light", **options):
    """The page in a browser context of its own, as a new visitor sees it."""
    viewport = {"width": width, "height": height}
    page = browser.new_context(viewport=viewport, color_scheme=scheme, **options).new_page()
    page.faults, page.requested = [], []
    page.on("pageerror", lambda error: page.faults.append(str(error)))
    page.on("request", lambda request: page.requested.append(request.url))
    page.add_init_script(_WATCH_SOCKET)
    page.goto(address)
    settle(page)
    return page
