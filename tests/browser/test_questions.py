"""Two real questions, answered as a journalist and a planner would go about it."""

import re

import pytest
from playwright.sync_api import expect

from components import wording
from tests.browser.visitor import worded

WIDTHS = pytest.mark.parametrize(("width", "height"), [(1366, 768), (390, 844)])


def search(visitor, name):
    visitor.field("Place").click()
    visitor.field("Place").fill(name)
    visitor.page.get_by_role("option", name=name, exact=True).click()
    expect(visitor.sentence).to_contain_text(name)


def go_to(visitor, name):
    visitor.page.get_by_role("navigation", name="Pages").get_by_role("link", name=name).click()
    expect(visitor.page.locator("nav [aria-current]")).to_have_text(name)
    return visitor.settle()


@WIDTHS
def test_what_peru_lost_beside_its_neighbours_and_whether_it_recovered(visit, width, height):
    visitor = go_to(visit("/", width, height), "What happened")
    page, peru = visitor.page, visitor.api("pandemic?place=PER")
    search(visitor, "Peru")
    deaths = worded(peru["excess_deaths"], wording.counted)
    expect(visitor.sentence).to_contain_text(f"{deaths.signed} people died in Peru in 2020–2023")
    expect(visitor.sentence).to_contain_text("In the worst year, 2021")
    expect(visitor.sentence).to_contain_text(re.compile("cannot .* whether .* recovered"))
    expect(page.locator("#warnings")).to_contain_text("2023: Only the UN’s estimate")

    visitor.press("Compare with its neighbours")
    for name, code in [("Bolivia", "BOL"), ("Chile", "CHL")]:
        rate = worded(
            visitor.api(f"pandemic?place={code}")["excess_deaths_per_100k"], wording.counted
        )
        expect(page.locator(".side-by-side tr", has_text=name)).to_contain_text(rate.size)
        expect(page.locator("#gaps-graph .legend")).to_contain_text(name)
    assert page.evaluate("document.documentElement.scrollWidth") == width

    visitor.choose("Region", "South America")
    expect(page.locator("#standing")).to_contain_text(re.compile(r"Peru is \w+ of 1\d ranked"))
    page.locator(".rank", has_text="Uruguay").click()
    expect(page.locator("#standing")).to_contain_text("Uruguay is")
    visitor.settle()
    year = page.locator("#gaps-graph .scatterlayer .trace:has(.point)").first.locator(".point")
    year.nth(2).hover(force=True)
    expect(page.locator("#gaps-graph .hovertext")).to_contain_text("2021")
    year.nth(2).click(force=True)
    expect(visitor.sentence).to_contain_text("in Uruguay in 2021")


@WIDTHS
def test_whether_shielding_or_suppression_costs_italy_more(visit, width, height):
    visitor = visit("/", width, height)
    page = visitor.page
    search(visitor, "Italy")

    def slide(name, key, times):
        visitor.slider(name).focus()
        for _ in range(times):
            page.keyboard.press(key)

    slide("People infected", "ArrowRight", 10)
    visitor.press("Pin this scenario")
    expect(page.locator("#pin")).to_contain_text("Pinned")
    slide("People infected", "ArrowRight", 40)
    page.get_by_text("Deadliness and shielding").click()
    slide("Shielding of the old", "End", 1)
    slide("Shielding of the old", "ArrowLeft", 20)
    visitor.expect_query("place=ITA&prevalence=60&shield=80&versus=prevalence:20")

    shielded, suppressed = (
        visitor.api(f"whatif?dataset=best&place=ITA&{query}")["loss"]
        for query in ("prevalence=60&shield=80", "prevalence=20")
    )
    gap = round(shielded["value"], 1) - round(suppressed["value"], 1)

    def expect_both():
        verdict = (
            f"above” would cut life expectancy by {gap:.1f} years more than “no shielding: 20%"
        )
        expect(visitor.sentence).to_contain_text(verdict)
        expect(page.locator(".headlines .current").nth(1)).to_contain_text(worded(shielded).size)
        expect(page.locator(".headlines .pinned").nth(1)).to_contain_text(worded(suppressed).size)
        expect(page.locator("#curve-graph .annotation")).to_have_count(2)

    expect_both()
    page.reload()
    expect_both()
    for elsewhere in ("What happened", "Methods", "What if"):
        go_to(visitor, elsewhere)
    expect_both()


def test_the_full_ranking_keeps_its_axis_and_its_table_sorts(visit):
    visitor = visit("/observed?year=all&place=DEU")
    page = visitor.page
    visitor.press("Show all 187")
    page.locator(".rank", has_text="Japan").scroll_into_view_if_needed()
    assert (
        page.locator(".rank-axis").bounding_box()["y"] == page.locator(".ranks").bounding_box()["y"]
    )
    visitor.press("Table", within="#panel-ranking")
    first = page.locator("#ranking-table tbody td").first
    for name, order in [("Afghanistan", "ascending"), ("Zimbabwe", "descending")]:
        visitor.press("Sort by Place")
        expect(first).to_have_text(name)
        expect(page.locator("#ranking-table th").first).to_have_attribute("aria-sort", order)


@pytest.mark.parametrize("scheme", ["light", "dark"])
def test_the_maps_key_has_the_maps_own_greys(visit, scheme):
    page = visit("/observed?year=all&embed=map&theme=auto", color_scheme=scheme).page
    paint = "(path) => [getComputedStyle(path).fill, getComputedStyle(path).fillOpacity]"
    expect(page.locator(".choroplethlocation").first).to_be_attached()
    unranked = page.locator(".choroplethlocation").evaluate_all(
        f"(paths) => ({paint})(paths.find((path) => path.__data__.loc === 'CAF'))"
    )
    areas = {"Not ranked": unranked, "No data": page.locator(".land path").evaluate(paint)}
    for name, area in areas.items():
        key = page.locator(".legend .traces", has_text=re.compile(name)).locator(
            ".legendpoints path"
        )
        assert key.evaluate(paint) == area
