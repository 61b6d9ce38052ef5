"""The first screen's questions, and the controls that a newcomer reaches for next."""

import pytest
from playwright.sync_api import expect

from components import wording
from model.projection import nearest_projected_year
from tests.browser.test_questions import WIDTHS, search
from tests.browser.visitor import worded

TODAY = f"dataset=best&place=DEU&population_year={nearest_projected_year()}"


def ask(visitor, question):
    link = visitor.page.get_by_role("link", name=question)
    expect(link).to_be_in_viewport(ratio=1)
    link.click()
    expect(link).to_have_attribute("aria-current", "true")
    expect(visitor.settle().sentence).to_be_in_viewport(ratio=1)


@WIDTHS
def test_1918_again_and_a_sooner_vaccine_each_take_one_action(visit, width, height):
    visitor = visit("/", width, height)
    page = visitor.page
    for control in (visitor.field("Place"), page.get_by_role("radiogroup", name="Sex")):
        expect(control).to_be_in_viewport(ratio=1)
    search(visitor, "Germany")

    ask(visitor, "1918 again, today?")
    flu = visitor.api(f"whatif?{TODAY}&ifr=flu-1918-observed&prevalence=30")
    expect(visitor.sentence).to_contain_text(
        f"during {nearest_projected_year()}, 30% of people in G"
    )
    expect(visitor.sentence).to_contain_text(f"fall by {flu['loss']['value']:.1f} years")
    expect(visitor.sentence).to_contain_text(
        f"{worded(flu['deaths'], wording.counted).size} would die"
    )

    ask(visitor, "A vaccine in week 15 or 30?")
    vaccine = f"whatif?{TODAY}&prevalence=50&vaccinated=70&vaccine_efficacy=90&vaccine_week="
    sooner, later = (
        round(visitor.api(vaccine + week)["deaths"]["value"], -4) for week in ("15", "30")
    )
    expect(visitor.sentence).to_contain_text(f"{later - sooner:,.0f} fewer deaths")
    expect(page.locator("#vaccine-week-graph .annotation")).to_have_count(2)
    if width > 1000:
        expect(page.locator(".plot").first).to_be_in_viewport(ratio=1)
    assert page.evaluate("document.documentElement.scrollWidth") == width

    page.go_back()
    expect(visitor.sentence).to_contain_text("like that of 1918")


def test_a_drag_that_brings_in_the_vaccine_is_not_interrupted(visit):
    visitor = visit("/")
    page, slider = visitor.page, visitor.slider("People vaccinated")
    box = slider.bounding_box()
    slider.hover()
    page.mouse.down()
    page.mouse.move(box["x"] + 60, box["y"] + 10, steps=4)
    expect(page.locator("#panel-vaccine-week")).to_be_visible()
    page.mouse.move(box["x"] + 400, box["y"] + 10, steps=4)
    page.mouse.up()
    visitor.expect_query("vaccinated=100")
    expect(visitor.figures).to_contain_text("Deaths averted")


@pytest.mark.parametrize(
    ("address", "label", "name", "value"),
    [("/", "People infected", "prevalence", "12.5"), ("/by-age", "My age", "age", "67")],
)
def test_a_sliders_value_can_be_typed(visit, address, label, name, value):
    visitor = visit(address, 390, 844, has_touch=True)
    page, readout = visitor.page, visitor.page.locator(f"#{name}-readout")
    assert page.locator("[data-types]").count() == page.locator("[role=slider]").count()
    field = page.get_by_role("spinbutton", name=f"{label}, from 0 to 100")

    readout.tap()
    page.keyboard.type("250\n")
    expect(field).to_be_focused()
    page.keyboard.press("Escape")
    expect(readout).to_be_focused()
    visitor.expect_query("")

    page.keyboard.press("Enter")
    page.keyboard.type(f"{value}\n")
    visitor.expect_query(f"{name}={value}")
    expect(visitor.slider(label)).to_have_attribute("aria-valuenow", value)
    expect(visitor.sentence).to_contain_text(value)

    readout.tap()
    page.keyboard.type("8")
    visitor.sentence.tap()
    visitor.expect_query(f"{name}=8")
    expect(field).to_have_count(0)


def test_a_decimal_comma_can_be_typed(visit):
    visitor = visit("/")
    visitor.page.locator("#prevalence-readout").click()
    visitor.page.keyboard.type("2,5\n")
    visitor.expect_query("prevalence=2.5")


def test_no_tile_breaks_across_printed_pages(visit):
    page = visit("/by-age").page
    page.emulate_media(media="print")
    tiles = page.locator(".headlines > li, .three-numbers > div")
    breaks = tiles.evaluate_all("(all) => all.map((tile) => getComputedStyle(tile).breakInside)")
    assert breaks == ["avoid"] * 8
