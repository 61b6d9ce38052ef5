import shutil

import pytest
from playwright.sync_api import sync_playwright

from benchmarks.harness import serving
from tests.browser.visitor import Visitor

# The shell opens a page in three fifths of the time that the whole browser takes.
PROGRAMS = ("chromium-headless-shell", "chromium", "chromium-browser")
# The whole browser would draw these for each window, in a process of their own.
WITHOUT_TOOLBARS = "--disable-features=WebUIOmniboxPopup,WebUIOmniboxAimPopup,WebUIOmniboxFullPopup"
# The shell would round each letter's width to whole pixels.
TEXT_AS_ON_SCREEN = "--font-render-hinting=none"


@pytest.fixture(scope="package")
def site():
    with serving() as server:
        yield server


@pytest.fixture(scope="package")
def browser():
    """Chromium's headless shell if it is on PATH, or else Chromium, or else Playwright's own."""
    path = next(filter(None, map(shutil.which, PROGRAMS)), None)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(
            executable_path=path, args=[WITHOUT_TOOLBARS, TEXT_AS_ON_SCREEN, "--process-per-site"]
        )


@pytest.fixture(scope="package")
def keeper(site, browser):
    """A tab that stays open, so that later tabs join a process that has compiled the scripts."""
    page = browser.new_context().new_page()
    page.goto(f"{site.url}/api")
    return page


@pytest.fixture
def visit(site, browser, keeper):
    """Opens a page. The test fails on any console error or request to another origin.

    With `holding`, requests of that pattern wait until the visitor releases them.
    """
    visitors = []

    def open_page(address, width=1366, height=768, server=site, holding=None, **options):
        visitors.append(Visitor(new_tab(browser, keeper, width, height, **options), server.url))
        if holding is None:
            return visitors[-1].go(address)
        visitors[-1].hold(holding).page.goto(server.url + address, wait_until="domcontentloaded")
        return visitors[-1]

    yield open_page
    for visitor in visitors:
        is_shared = visitor.page.context is keeper.context
        (visitor.page if is_shared else visitor.page.context).close()
    assert [fault for visitor in visitors for fault in visitor.faults] == []


def new_tab(browser, keeper, width, height, color_scheme="light", **options):
    """As for a first visit. Only what a tab cannot set for itself gets a context of its own."""
    viewport = {"width": width, "height": height}
    if options:
        return browser.new_context(
            viewport=viewport, color_scheme=color_scheme, **options
        ).new_page()
    session = keeper.context.new_cdp_session(keeper)
    session.send("Network.clearBrowserCache")
    session.detach()
    keeper.evaluate("localStorage.clear()")
    page = keeper.context.new_page()
    page.set_viewport_size(viewport)
    page.emulate_media(color_scheme=color_scheme)
    return page
