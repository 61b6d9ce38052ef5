"""What a tab stored under a release opens whole."""

import pytest
from playwright.sync_api import expect

from tests.released.records import recorded

STORED = recorded("stored")


@pytest.fixture(params=STORED)
def returning(request, visit):
    visitor = visit("/api")
    visitor.page.evaluate("(kept) => Object.assign(sessionStorage, kept)", STORED[request.param])
    return visitor


def test_the_what_if_is_led_back_to(returning):
    link = returning.go("/methods").page.locator('nav a[data-page="what-if"]')
    address = link.evaluate("(link) => decodeURIComponent(link.href)")
    kept = {"prevalence=35", "shield=40", "peak_week=12", "versus=prevalence:60,shield:80"}
    assert set(address.partition("?")[2].split("&")) == kept


def test_the_upload_has_its_file_its_choices_its_name_and_its_fatality_rates(returning):
    returning.go("/your-data")
    for words in ("Women’s", "“Italia”", "84.5 years"):
        expect(returning.sentence).to_contain_text(words)
    expect(returning.go("/your-data?view=what-if").sentence).to_contain_text("your fatality rates")
