"""The what-if page's questions, years and vaccine, and figures that must agree on one screen."""

import re
from urllib.parse import parse_qsl

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from components.pages.what_if import questions
from components.wording import side_by_side
from model import projection
from model.estimate import Estimate
from tests.web.screen import Screen
from tests.web.test_pages import OWN
from tests.web.test_whole_pandemic import csv_rows

VACCINE = "place=DEU&prevalence=50&vaccinated=70&vaccine_efficacy=90&vaccine_week=15"


def api(client, query, route="whatif"):
    return client.get(f"/api/v1/{route}?dataset=best&{query}").json


def number(text):
    return float(re.search(r"[\d,]+(\.\d+)?", text)[0].replace(",", ""))


def tiles(screen, label):
    items = (each["props"]["children"] for each in screen["headlines"]["children"])
    return [value["props"]["children"] for name, value, _ in items if name.strip() == label]


@pytest.mark.parametrize("name", questions.IDS)
def test_a_question_sets_a_whole_scenario_and_its_link_leads_to_the_same(client, name):
    screen = Screen(
        client, "what-if", "place=PER&sex=male&ifr_scale=3&shield=20&compare=BOL&year=2021"
    )
    linked = Screen(client, "what-if", screen[f"question-{name}"]["href"].partition("?")[2])
    assert screen.change(question=name)["page"] == linked["page"]
    assert screen[f"question-{name}"]["aria-current"] == "true"
    assert screen.text("notices") == linked.text("notices") == ""
    assert not re.search("ifr_scale|shield=20|BOL|year=2021", screen.query)
    assert ("men in Peru" in screen.text("sentence")) == (name != "regions")


def test_today_writes_its_year_into_the_link(client, monkeypatch):
    monkeypatch.setattr(projection, "current_year", lambda: 2027)
    screen = Screen(client, "what-if").change(question="1918")
    assert dict(parse_qsl(screen.query))["population_year"] == "2027"
    monkeypatch.setattr(projection, "current_year", lambda: 2028)
    later = Screen(client, "what-if", screen.query)
    assert later.text("sentence") == screen.text("sentence")
    assert later.text("sentence").startswith("If, during 2027, 30%")
    options = later[{"control": "population_year"}]["data"]
    assert [each["label"] for each in options] == ["2020", "2027", "Today"]


def test_a_question_about_today_leaves_a_papers_data_for_the_same_place(client):
    screen = Screen(client, "what-if").change(question="regions").change(question="1918")
    assert re.match(
        r"If, during 20(2[5-9]|30), 30% of people in Europe and N", screen.text("sentence")
    )


@pytest.mark.parametrize("page", ["what-if", "by-age"])
def test_the_sentence_names_the_year_and_data_without_it_says_so(client, page):
    assert " 2029" in Screen(client, page, "population_year=2029").text("sentence")
    screen = Screen(client, page, "dataset=germany&population_year=2026")
    assert "only the population of 2018" in screen.text("notices")
    assert " 2018" in screen.text("sentence")
    own = Screen(client, "your-data", f"view={page}&population_year=2026", OWN["italy"])
    assert "only the population of 2020" in own.text("notices")


def test_a_vaccines_worth_is_told_with_the_peak_that_it_depends_on(client):
    pinned = "&versus=prevalence:50,vaccinated:70,vaccine_efficacy:90,peak_week:20,vaccine_week:30"
    for more in ("", pinned, "&compare=ITA"):
        sentence = Screen(client, "what-if", f"{VACCINE}&peak_week=20{more}").text("sentence")
        assert sentence.endswith("assumes 90% efficacy, and a wave that peaks in week 20.")


def test_shielding_is_told_by_the_deaths_that_it_spares(client):
    screen = Screen(client, "what-if", "place=ITA&prevalence=60&shield=80&versus=prevalence:60")
    without, shielded = (
        round(api(client, f"place=ITA&prevalence=60&shield={each}")["deaths"]["value"], -4)
        for each in (0, 80)
    )
    assert (
        "shielding people aged 65 or more, so that only 12% of them caught it, would mean "
        f"{without - shielded:,.0f} fewer deaths"
    ) in screen.text("sentence")


@pytest.mark.parametrize(("age", "is_zero"), [(100, True), (30, False)])
def test_a_loss_of_zero_with_a_range_is_not_called_harmless(client, age, is_zero):
    sentence = Screen(client, "by-age", f"ifr=flu-1918-observed&age={age}").text("sentence")
    assert ("does not mean that it is harmless" in sentence) == is_zero


def test_the_year_and_the_vaccine_follow_the_reader_to_their_age(client):
    link = Screen(client, "what-if", f"{VACCINE}&population_year=2026")["to-by-age"]["href"]
    screen = Screen(client, "by-age", link.partition("?")[2])
    assert "in Germany in 2026, 70% of them vaccinated (90% effective)" in screen.text("sentence")
    some, none = (
        api(client, f"vaccinated={each}&vaccine_efficacy=90", "cohort")["loss"]["value"]
        for each in (70, 0)
    )
    assert some == pytest.approx(none * (1 - 0.7 * 0.9))


@pytest.mark.parametrize(
    ("query", "is_marked"),
    [
        ("", True),
        ("population_year=2020", True),
        ("ifr=flu-1957", False),
        ("population_year=2026", False),
        ("vaccinated=50&tab=share", False),
    ],
)
def test_the_real_loss_is_marked_only_on_covid_in_2020(client, query, is_marked):
    screen = Screen(client, "what-if", f"place=ITA&{query}")
    assert ("Really lost" in str(screen["curve-graph"])) == is_marked
    assert ("real loss" in screen.text("curve-notes")) == is_marked


def test_1918_says_what_it_assumes_and_whose_people_it_strikes(client):
    screen = Screen(client, "what-if").change(question="1918")
    assert "no antibiotics or intensive care" in screen.text("warnings")
    assert screen.text("curve-source").startswith("Source: UN projection")
    notes = Screen(client, "by-age", "ifr=flu-1918-observed").text("loss-by-age-notes")
    assert re.fullmatch(r"The loss is largest at 2\d\.", notes)


def test_the_old_curve_of_1918_is_in_the_menu_only_while_it_is_chosen(client):
    assert "flu-1918" not in Screen(client, "what-if").options("ifr")
    assert "flu-1918" in Screen(client, "what-if", "ifr=flu-1918").options("ifr")


def test_a_vaccine_shows_the_deaths_averted_and_the_loss_by_its_week(client):
    screen, result = Screen(client, "what-if", VACCINE), api(client, VACCINE)
    none = api(client, "place=DEU&prevalence=50")
    averted = result["deaths_averted"]["value"]
    assert averted == pytest.approx(none["deaths"]["value"] - result["deaths"]["value"])
    assert number(tiles(screen, "Deaths averted")[0]) == round(averted, -4)
    assert "stops deaths, not infections" in screen.text("vaccine-week-notes")
    by_week = [float(row["Years lost"]) for row in csv_rows(screen, "vaccine-week")]
    assert by_week[14] == pytest.approx(result["loss"]["value"])
    assert by_week[-1] == pytest.approx(none["loss"]["value"], rel=0.01)
    assert screen.change(tab="share").panels == ["vaccine-week", "curve"]
    assert screen.change(vaccinated=None).panels[:2] == ["curve", "survivors"]


@pytest.mark.parametrize("own", OWN)
def test_an_upload_can_ask_what_a_sooner_vaccine_is_worth(client, own):
    screen = Screen(client, "your-data", "view=what-if", OWN[own]).change(question="vaccine")
    assert screen.text("notices") == ""
    assert "in week 15 instead of week 30" in screen.text("sentence")
    assert screen.panels[0] == "vaccine-week"


def test_each_region_of_the_paper_has_its_band(client):
    screen = Screen(client, "what-if").change(question="regions")
    assert [each.get("fill") for each in screen["curve-graph"]["figure"]["data"]].count(
        "toself"
    ) == 4
    assert sum(name.endswith(", upper") for name in csv_rows(screen, "curve")[0]) == 4


@pytest.mark.parametrize("query", ["place=JPN&prevalence=60", "place=NGA&ifr=flu-1918-observed"])
def test_the_gap_between_the_survivors_is_the_loss(client, query):
    rows = csv_rows(Screen(client, "what-if", query), "survivors")
    ages, without, having = np.array([list(row.values())[:3] for row in rows], float).T
    area = np.trapezoid(without - having, ages) / 100
    assert area == pytest.approx(api(client, query)["loss"]["value"], rel=0.03)


def test_an_idle_control_says_why(client):
    screen = Screen(client, "what-if")
    assert "barely matters" in screen.text("spread_weeks-help")
    assert "nobody is vaccinated" in screen.text("vaccine_week-help")
    screen.change(vaccinated="50", vaccine_week="20")
    assert "barely" not in screen.text("spread_weeks-help")
    assert "nobody" not in screen.text("vaccine_week-help")
    assert "other-controls" not in [identity for identity, _ in screen.reply["updates"]]


@pytest.mark.parametrize("prevalence", [1, 7, 19, 21, 24, 33, 90])
def test_the_verdict_is_the_difference_of_the_tiles(client, prevalence):
    screen = Screen(client, "what-if", f"place=ITA&prevalence={prevalence}&versus=prevalence:20")
    first, second = tiles(screen, "Life expectancy lost")
    gap = re.search(r"by (\S+ years) more", screen.text("sentence"))[1]
    assert first.endswith(" years")
    assert second.endswith(" years")
    assert number(gap) == pytest.approx(abs(number(first) - number(second)))


@pytest.mark.parametrize("place", ["world", "JPN", "NGA", "US-FL", "SWE"])
def test_the_tiles_add_up(client, place):
    screen = Screen(client, "what-if", f"place={place}&prevalence=40")
    before = number(screen.text("headlines").partition("instead of")[2])
    (after,), (loss,) = tiles(screen, "Life expectancy"), tiles(screen, "Life expectancy lost")
    assert number(after) + number(loss) == pytest.approx(before)
    assert "40% of all" in screen.text("headlines")
    screen.change(question="vaccine")
    deaths, averted = ([*map(number, tiles(screen, each))] for each in ("Deaths", "Deaths averted"))
    fewer = number(screen.text("sentence").partition("would mean")[2])
    assert [deaths[1] - deaths[0], averted[0] - averted[1]] == pytest.approx([fewer, fewer])


@pytest.mark.parametrize("age", [5, 30, 50, 80])
def test_losses_at_my_age_share_a_unit(client, age):
    screen = Screen(client, "by-age", f"age={age}")
    assert len(set(re.findall(r"costs [\d.,]+ (\w+?)s?\b", screen.text("sentence")))) == 1
    assert "month" not in screen.text("three-numbers-body")
    assert "everyone infected" in screen.text("three-numbers-scenario")


@given(st.floats(1e-6, 80), st.floats(0.02, 1), st.booleans())
def test_a_difference_as_worded_is_that_of_the_figures_as_worded(larger, share, is_a_count):
    size = larger * (1e6 if is_a_count else 1)
    both = [Estimate(np.asarray(each)) for each in (size, size * share)]
    falls = side_by_side.falls_in_life_expectancy
    scale = side_by_side.counts(both) if is_a_count else falls(both, is_compared=True)
    first, second, gap = (
        scale.word(each).size for each in (*map(scale.rounded, both), scale.difference(*both, True))
    )
    assert number(first) - number(second) == pytest.approx(number(gap), abs=1e-9)
    assert scale.word(both[0]).size == first
    assert len({re.sub(r"[\d.,]+|s$", "", each) for each in (first, second, gap)}) == 1
