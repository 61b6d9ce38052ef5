import shutil

import pytest
from playwright.sync_api import sync_playwright

from benchmarks.harness import serving
from tests.browser.visitor import Visitor

# The shell opens a page in three fifths of the time that the whole browser takes.
PROGRAMS = ("chromium-headless-shell", "chromium", "chromium-browser")
# The whole browser would draw these for each window, in a process of their own.
WITHOUT_TOOLBARS = "--disable-features=WebUIOmniboxPopup,WebUIOmniboxAimPopup,WebUIOmniboxFullPopup"


@pytest.fixture(scope="package")
def site():
    with serving() as server:
        yield server


@pytest.fixture(scope="package")
def browser():
    """Chromium's headless shell if it is on PATH, or else Chromium, or else Playwright's own."""
    path = next(filter(None, map(shutil.which, PROGRAMS)), None)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=[WITHOUT_TOOLBARS])


@pytest.fixture
def visit(site, browser):
    """Opens a page. The test fails on any console error or request to another origin.

    With `holding`, requests of that pattern wait until the visitor releases them.
    """
    visitors = []

    def open_page(address, width=1366, height=768, server=site, holding=None, **options):
        context = browser.new_context(viewport={"width": width, "height": height}, **options)
        visitors.append(Visitor(context.new_page(), server.url))
        if holding is None:
            return visitors[-1].go(address)
        visitors[-1].hold(holding).page.goto(server.url + address, wait_until="domcontentloaded")
        return visitors[-1]

    yield open_page
    for visitor in visitors:
        visitor.page.context.close()
    assert [fault for visitor in visitors for fault in visitor.faults] == []
