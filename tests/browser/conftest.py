import os
from contextlib import contextmanager

import pytest

from tests.browser.firefox import firefox
from tests.browser.harness import NoBrowser, chromium, served, visit


@contextmanager
def _or_skip(launch):
    try:
        with launch() as found:
            yield found
    except NoBrowser as reason:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(str(reason))


@pytest.fixture(scope="session")
def browser():
    with _or_skip(chromium) as found:
        yield found


@pytest.fixture
def firefox_tab():
    with _or_skip(firefox) as found:
        yield found


@pytest.fixture(scope="session")
def address(browser):
    with served() as found:
        yield found


@pytest.fixture
def open_page(browser, address):
    """Opens a path or a full address as a new visitor, and fails the test on any fault in it."""
    pages = []

    def opened(where="", **options):
        pages.append(visit(browser, where if "://" in where else address + where, **options))
        return pages[-1]

    yield opened
    for page in pages:
        faults = page.faults + page.get_by_test_id("stException").all_inner_texts()
        faults += page.locator(".st-key-fault").all_inner_texts()
        faults += [url for url in page.requested if not url.startswith(LOCAL)]
        page.context.close()
        assert not faults


LOCAL = ("http://127.0.0.1:", "data:", "blob:", "file:")
