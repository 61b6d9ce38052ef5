import re

import pytest
from playwright.sync_api import expect

from benchmarks.harness import CALLBACK, serving
from components import wording
from components.wording.side_by_side import falls_in_life_expectancy
from model.projection import nearest_projected_year
from tests.browser.visitor import worded


def fall(loss):
    return falls_in_life_expectancy([loss]).word(loss)


def expect_answer(visitor, query):
    result = visitor.api(
        f"whatif?{query}" if "dataset" in query else f"whatif?dataset=best&{query}"
    )
    expect(visitor.sentence).to_contain_text(f"fall by {worded(result['loss'], fall).size} ")
    deaths = worded(result["deaths"], wording.counted).size
    expect(visitor.figures).to_contain_text(f"Deaths {deaths} ")
    visitor.settle()
    drawn = visitor.page.locator("#deaths-by-age-graph .js-plotly-plot").evaluate(
        "(chart) => chart.data[0].y"
    )
    assert drawn == pytest.approx([row["deaths"]["value"] for row in result["by_age"]], rel=1e-3)


def test_slider_country_reload_and_back(visit):
    visitor = visit("/")
    expect_answer(visitor, "")
    visitor.slider("People infected").press("ArrowRight")
    visitor.expect_query("prevalence=11")
    visitor.field("Place").click()
    visitor.page.keyboard.type("Germ")
    visitor.page.keyboard.press("Enter")
    visitor.expect_query("place=DEU&prevalence=11")
    expect_answer(visitor, "place=DEU&prevalence=11")

    visitor.page.reload()
    expect_answer(visitor, "place=DEU&prevalence=11")
    expect(visitor.field("Place")).to_have_value("Germany")

    visitor.page.go_back()
    expect(visitor.field("Place")).to_have_value("World")
    visitor.page.go_back()
    expect(visitor.slider("People infected")).to_have_attribute("aria-valuenow", "10")
    expect_answer(visitor, "")


def test_a_fast_drag_is_followed_ends_right_and_is_one_step_in_the_history(visit):
    visitor = visit("/")
    page, slider = visitor.page, visitor.slider("People infected")
    entries, box = page.evaluate("history.length"), slider.bounding_box()
    slider.hover()
    page.mouse.down()
    page.mouse.move(box["x"] + 400, box["y"] + 10, steps=25)
    expect(visitor.sentence).to_contain_text("100% of people")
    page.mouse.move(box["x"] + 90, box["y"] + 10, steps=40)
    page.mouse.up()
    page.wait_for_timeout(300)  # The thumb follows the pointer a frame later.
    value = slider.get_attribute("aria-valuenow")
    assert 30 < int(value) < 60
    visitor.expect_query(f"prevalence={value}")
    expect_answer(visitor, f"prevalence={value}")
    assert page.evaluate("history.length") == entries + 1


def test_no_key_press_is_lost_and_no_chart_moves(visit):
    visitor = visit("/")
    before = visitor.page.locator("#curve-graph").bounding_box()
    visitor.slider("People infected").focus()
    for pause in [0, 20, 50, 90] * 10:
        visitor.page.keyboard.press("ArrowRight")
        visitor.page.wait_for_timeout(pause)
    expect_answer(visitor, "prevalence=50")
    assert visitor.page.locator("#curve-graph").bounding_box() == before


def test_every_control_reaches_the_address_and_reset_clears_it(visit):
    visitor = visit("/")
    page = visitor.page
    for summary in page.locator(".fold summary").all():
        summary.press("Enter")
    for slider in page.get_by_role("slider").all():
        slider.press("ArrowRight")
    visitor.choose("Region", "Europe")
    expect(visitor.field("Place")).to_have_value("Europe")
    visitor.choose("Disease", "COVID-19, 2020 (Levin)")
    visitor.choose("Real loss", "2021")
    visitor.choose("Expected without the pandemic", "2010–2019 trend")
    visitor.choose("Compare with", "Japan")
    page.keyboard.press("Escape")
    for option in ("Women", "Today", "Random run"):
        page.locator("label", has_text=option).click()
    for name, value in [("People simulated", "5000"), ("Seed", "7")]:
        visitor.field(name).fill(value)
        visitor.field(name).press("Enter")
    visitor.expect_query(
        f"place=europe&sex=female&region=europe&population_year={nearest_projected_year()}&ifr=levin"
        "&ifr_bound=0.05&ifr_scale=1.1&vaccinated=1&vaccine_efficacy=51&vaccine_age=1&prevalence=11"
        "&shield=1&shield_age=66&peak_week=27&spread_weeks=11&illness_weeks=3&vaccine_week=2"
        "&people=5000&seed=7"
        "&engine=monte-carlo&year=2021&baseline=trend-2010&compare=JPN"
    )
    visitor.press("Reset all")
    visitor.expect_query("")
    expect(visitor.field("Seed")).to_have_value("0")
    expect_answer(visitor, "")


def test_a_preset_the_experiment_and_the_map(visit):
    visitor = visit("/")
    visitor.page.get_by_text("The regions of Marois et al.").click()
    visitor.press("Sub-Saharan Africa")
    expect_answer(visitor, "dataset=marois&place=sub-saharan-africa")
    expect(visitor.page.locator("#curve-graph .legend")).to_contain_text("South-Eastern Asia")
    visitor.press("Random experiment")
    visitor.press("Run the random experiment")
    expect(visitor.page.locator("#experiment-title")).to_contain_text("random runs")
    visitor.page.get_by_text("Data and method").click()
    visitor.choose("Data", "Countries and regions (UN estimates)")
    visitor.press("Map and ranking")
    expect(visitor.page.get_by_role("button", name="Map and ranking")).to_be_focused()
    visitor.click_on_map("NGA", "Nigeria")
    expect(visitor.sentence).to_contain_text("in Nigeria")


def test_a_lost_connection_shows_a_message_and_heals(visit):
    visitor = visit("/")
    visitor.page.route(re.compile(CALLBACK), lambda route: route.abort())
    visitor.slider("People infected").press("End")
    expect(visitor.page.locator("#connection")).to_contain_text("not answering")
    expect(visitor.page.locator("#curve-graph .main-svg").first).to_be_visible()
    visitor.page.unroute(re.compile(CALLBACK))
    expect_answer(visitor, "prevalence=100")
    expect(visitor.page.locator("#connection")).to_be_empty()
    visitor.faults[:] = [fault for fault in visitor.faults if "ERR_FAILED" not in fault]


def test_everything_works_under_a_path_prefix(visit):
    with serving(settings={"LIFELOSS_PATH_PREFIX": "/tools/life"}) as server:
        visitor = visit("/tools/life", server=server)
        requested = []
        visitor.page.on("request", lambda request: requested.append(request.url))
        visitor.page.get_by_role("link", name="What happened").click()
        visitor.settle().click_on_map("BRA", "Brazil")
        expect(visitor.sentence).to_contain_text("Brazil")
        visitor.page.get_by_role("link", name="Your data").click()
        visitor.settle().press("Try an example: Italy")
        expect(visitor.sentence).to_contain_text("Italy")
        assert all(url.startswith(f"{server.url}/tools/life/") for url in requested)


def test_a_list_opens_where_the_reader_is_and_knows_everyday_names(visit):
    visitor = visit("/", 390, 700)
    page, country = visitor.page, visitor.field("Place")
    country.evaluate("(field) => field.scrollIntoView({ block: 'center' })")
    scrolled = page.evaluate("scrollY")
    country.click()
    expect(page.get_by_role("option", name="World")).to_be_in_viewport()
    assert page.evaluate("scrollY") == scrolled > 0
    for typed, code in [("UK", "GBR"), ("cote", "CIV"), ("Turkey", "TUR"), ("Niger", "NER")]:
        page.keyboard.type(typed, delay=30)
        expect(page.locator("[data-combobox-selected]")).to_have_attribute("value", code)
        country.press("Enter")
        visitor.expect_query(f"place={code}")
        country.select_text()


def test_on_a_phone_the_answer_stays_in_view_of_a_far_control(visit):
    visitor = visit("/", 390, 700)
    visitor.slider("Low or high rates").press("End")
    expect_answer(visitor, "ifr_bound=1")
    brief = visitor.page.locator("#brief")
    expect(brief).to_be_in_viewport()
    expect(brief).to_contain_text(visitor.sentence.locator("strong").inner_text())


def test_the_curve_stays_for_the_slider_and_is_redrawn_for_other_rates(visit):
    visitor = visit("/")
    line, mark = (
        visitor.page.locator(f"#curve-graph {each}")
        for each in (".scatterlayer .js-line", ".annotation")
    )
    path, left = line.get_attribute("d"), mark.bounding_box()["x"]
    visitor.slider("People infected").press("End")
    expect_answer(visitor, "prevalence=100")
    expect(mark).to_have_text(visitor.sentence.locator("strong").inner_text())
    assert mark.bounding_box()["x"] > left + 500
    assert line.get_attribute("d") == path
    # The band, and so the axes, stay as they are: only the line's numbers change.
    visitor.slider("Low or high rates").press("End")
    expect(line).not_to_have_attribute("d", path)
