import os
import sys
from pathlib import Path

import pytest
from hypothesis import settings

settings.register_profile("quick", derandomize=True, max_examples=100, deadline=None, database=None)
settings.load_profile("quick")

# Tests of operation mostly wait, which costs nothing while others keep the processors busy.
FIRST = ("operation/test_installed", "data", "operation", "browser", "web")
# Beginnings of the names of files and tests that sweep over every case, or start processes.
SLOW = (
    *("test_a_new_dataset", "test_importing", "test_limits", "test_stops"),
    *("test_every_place_year", "test_every_sentence", "test_every_total"),
    *("test_a_field_and_its_control", "test_a_ranking_has_every_caveat", "test_a_spoiled_table"),
    *("test_after_any_changes", "test_each_row_has", "test_no_accepted_upload"),
)


@pytest.fixture(scope="session")
def reference_dir():
    """Third-party files, which are not part of the repository."""
    folder = os.environ.get("LIFELOSS_REFERENCE_DIR")
    if not folder:
        pytest.skip("needs third-party files: set LIFELOSS_REFERENCE_DIR (see docs/data.md)")
    return Path(folder).resolve()


@pytest.fixture(scope="session")
def client():
    from app import server

    return server.test_client()


@pytest.fixture(autouse=True)
def no_replies_from_earlier_tests():
    if "app" in sys.modules:
        from components.web import kept_replies

        kept_replies.forget(sys.modules["app"].server)


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """Give each file to one worker, and start the long ones first so that all end together."""

    def group(item):
        folder = item.path.parent.name
        # These tests share the sources that they have parsed.
        return folder if folder == "data" else f"{folder}/{item.path.stem}"

    def turn(item):
        return next(
            (n for n, start in enumerate(FIRST) if group(item).startswith(start)), len(FIRST)
        )

    items.sort(key=turn)
    for item in items:
        item.add_marker(pytest.mark.xdist_group(group(item)))
        is_listed = item.name.startswith(SLOW) or item.path.name.startswith(SLOW)
        if is_listed or "reference_dir" in item.fixturenames:
            item.add_marker(pytest.mark.slow)


def pytest_addoption(parser):
    parser.addoption("--no-skips", action="store_true", help="count a skipped test as failed")


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(item):
    report = yield
    if report.skipped and item.config.getoption("--no-skips"):
        report.outcome = "failed"
    return report
