import pytest

from benchmarks.harness import chromium, serving
from tests.browser.visitor import Visitor


@pytest.fixture(scope="package")
def site():
    with serving() as server:
        yield server


@pytest.fixture(scope="package")
def browser():
    with chromium() as started:
        yield started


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
