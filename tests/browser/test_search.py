"""The box in which a reader types a place."""

from playwright.sync_api import expect


def test_it_finds_other_names_parts_and_slips_and_fetches_them_only_when_typed_in(visit):
    visitor = visit("/by-age")
    page, box = visitor.page, visitor.field("Place")
    fetched = "performance.getEntriesByType('resource').some(({name}) => /_place-names/.test(name))"
    assert not page.evaluate(fetched)
    box.click()
    box.fill("Deutschland")
    expect(page.get_by_role("option")).to_have_text(["Germany"])
    box.press("Enter")
    visitor.expect_query("place=DEU")
    box.click()
    for typed, first in {
        "espana": "Spain",
        "Brasil": "Brazil",
        "uk": "United Kingdom",
        "st lucia": "Saint Lucia",
        "日本": "Japan",
        "ny": "New York",
        "Luxembourg": "Luxembourg",
        "Germny": "Did you mean Germany?",
        "England": "United Kingdom (includes England)",
    }.items():
        box.fill(typed)
        expect(page.get_by_role("option").first).to_have_text(first)
    box.press("Enter")
    expect(visitor.sentence).to_contain_text("United Kingdom")
    expect(box).to_have_value("United Kingdom")
    box.click()
    box.fill("Somalia")
    expect(page.get_by_text("“Somalia” has no figures in this data")).to_be_visible()


def test_the_comparison_takes_the_same_names(visit):
    visitor = visit("/observed?place=DEU")
    box = visitor.field("Compare with")
    box.fill("Polska")
    visitor.page.get_by_role("option", name="Poland").click()
    visitor.expect_query("place=DEU&compare=POL")
