import csv
import io
import re

import pytest

from components.pages.observed.pandemic_answer import sentence
from data.catalogue import catalogue
from model import answers
from model.bundled import Bundled
from tests.web.screen import Screen, text_of, walk
from tests.web.test_pages import ITALY

YEARS = {"year": 1, "month": 1 / 12, "day": 1 / 365.25}


def csv_rows(screen, panel):
    return list(csv.DictReader(io.StringIO(screen.download(panel, "csv")["text"])))


def ranks(screen):
    nodes = walk(screen["ranking-body"]["children"])
    return [node["props"] for node in nodes if "data-rank" in node["props"]]


def test_every_sentence_agrees_with_the_apis_figures(client):
    kinds = set()
    for place in catalogue("best").places:
        subject = Bundled(dataset="best", place_id=place.id, sex="both")
        said = str(sentence(subject, answers.observe_pandemic(subject)))
        reply = client.get(f"/api/v1/pandemic?place={place.id}").json
        assert ("UN estimates" in said or "unreliable" in said) == (reply["source"] == "un"), said
        kinds |= {_deaths(said, reply), _worst(said, reply), _recovery(said, reply)}
    assert kinds >= {"more", "fewer", "unclear", "lower", "never fell", "recovered", "not back"}


def _deaths(said, reply):
    value, lower, upper = reply["excess_deaths"].values()
    found = re.search(r"(almost 0|\d[\d,.]*)( million)?(?: (more|fewer))? (\(range|people)", said)
    number = float(found[1].removeprefix("almost ").replace(",", "")) * (1e6 if found[2] else 1)
    is_clear = not lower < 0 < upper
    assert abs(number - abs(value)) <= 0.05 * (abs(value) if is_clear else upper - lower) + 0.5, (
        said
    )
    assert found[3] == (None if not number else "fewer" if value < 0 else "more"), said
    assert ("2020–2023 showed no clear change" not in said) == is_clear, said
    return found[3] if is_clear else "unclear"


def _worst(said, reply):
    worst = max(reply["by_year"][:4], key=lambda row: row["loss"]["value"])
    value, lower, upper = worst["loss"].values()
    found = re.search(
        r"worst year, (\d+), (.*?)(?:\(almost 0\)|([\d.]+) (\w+?)s? (lower|higher))", said
    )
    assert int(found[1]) == worst["year"] == reply["worst_year"], said
    number = float(found[3]) * YEARS[found[4]] if found[3] else 0
    assert abs(number - abs(value)) <= 0.051, said
    assert found[5] == (None if not number else "higher" if value < 0 else "lower"), said
    assert ("no clear change" in found[2]) == (lower < 0 < upper), said
    fell = [str(row["year"]) for row in reply["by_year"][:4] if row["loss"]["lower"] > 0]
    if lower < 0:
        assert re.findall(r"\d{4}", said.partition("clearly fell")[2].partition(".")[0]) == fell, (
            said
        )
    return found[5]


def _recovery(said, reply):
    levels = {row["year"]: row["life_expectancy"] for row in reply["by_year"]}
    below = [year for year, level in levels.items() if level < reply["life_expectancy_2019"]]
    back = [year for year in levels if year > reply["worst_year"] and year not in below]
    assert reply["recovered_in"] == min(back, default=None)
    assert ("never fell" in said) == (not below), said
    if not below:
        return "never fell"
    if back and below[0] < back[0]:
        assert f"back at its 2019 level in {back[0]}" in said, said
        assert ("below it again" in said) == (below[-1] > back[0]), said
        return "recovered"
    assert "was back" not in said, said
    if below[-1] == max(levels):
        assert re.search(f"(By|In) {max(levels)} it was (not back at|below) its 2019", said), said
        return "not back"
    assert all(str(year) in said.partition("only in")[2] for year in below), said
    return "below only for a time"


def test_a_sentence_carries_what_would_make_it_a_misquote(client):
    screen = Screen(client, "observed", "year=all&place=US-TN")
    assert "2019 level in 2024, by provisional counts" in screen.text("sentence")
    assert "Tennessee" in screen.text("warnings")
    assert "which registered deaths contradict" in screen.change(place="PER").text("sentence")


def test_a_year_that_the_next_place_lacks_is_not_lost_in_silence(client):
    screen = Screen(client, "observed", "year=2024&place=US-TX").change(place="DEU")
    assert "year cannot be “2024”" in screen.text("notices")


def test_the_worst_month_is_named_and_missing_months_are_said(client):
    screen = Screen(client, "observed", "year=all&place=US-NY")
    assert "April 2020 was the worst" in screen.text("months-title")
    assert "only for 33 months" in screen.change(place="PER").text("months-notes")
    assert "no monthly figures" in screen.change(place="NGA").text("figures")
    assert "months" not in screen.panels
    assert client.get("/api/v1/pandemic?place=NGA").json["by_month"] == []


def test_a_source_that_ends_early_says_so_wherever_its_total_stands(client):
    screen = Screen(client, "observed", "year=all&dataset=registered&place=AUS&compare=SWE")
    assert "in 2020–2021" in screen.text("sentence")
    assert "The data ends in 2021" in screen.text("warnings")
    assert "2020–2021 only" in screen.text("side-by-side-body")
    assert "not ranked: its figure is only for 2020–2021" in screen.text("standing")


@pytest.mark.parametrize("year", ["all", "2021"])
def test_compared_places_have_labelled_lines_and_the_apis_figures(client, year):
    screen = Screen(client, "observed", f"year={year}&place=GEO&compare=US-GA,DEU")
    labels = screen["history-graph"]["figure"]["layout"]["annotations"]
    assert {label["text"][:7] for label in labels if label["text"]} == {"Georgia", "Germany"}
    rows = csv_rows(screen, "side-by-side")
    assert [row["Place"] for row in rows] == ["Georgia", "Georgia (US state)", "Germany"]
    for row, place in zip(rows, ["GEO", "US-GA", "DEU"], strict=True):
        route = "pandemic?" if year == "all" else f"observed?year={year}&"
        deaths = client.get(f"/api/v1/{route}dataset=best&place={place}").json["excess_deaths"]
        assert float(row["Excess deaths"]) == deaths.get("overall", deaths)["value"]


def test_a_compared_place_without_the_year_is_named(client):
    screen = Screen(client, "observed", "year=2024&place=SWE&compare=PER,NOR")
    assert "No figures for this year or baseline: Peru." in screen.text("side-by-side-notes")


def test_the_ranking_shows_the_place_the_ends_and_those_around_it(client):
    screen = Screen(client, "observed", "year=all&place=DEU")
    rank, count = map(int, re.findall(r"\d+", screen.text("standing")))
    shown = [int(row["data-rank"]) for row in ranks(screen)]
    assert shown == [1, 2, 3, *range(rank - 2, rank + 3), count - 2, count - 1, count]
    (chosen,) = (row for row in ranks(screen) if row["aria-current"] == "true")
    assert (text_of(chosen["children"][0]), chosen["data-rank"]) == ("Germany", str(rank))
    assert screen.download("ranking", "png")["figure"]["layout"]["height"] < 900 * 297 / 210
    assert len(ranks(screen.change(ranks="all"))) == 187


def test_a_division_narrows_the_states_and_keeps_the_chosen_one(client):
    screen = Screen(client, "observed", "year=all&place=US-VT").change(region="us-new-england")
    assert re.fullmatch(r"Vermont is \w+ of 6\.", screen.text("standing"))
    west, east = screen["map-graph"]["figure"]["layout"]["geo"]["lonaxis"]["range"]
    assert -80 < west < -73.5 < -67 < east < -60


def test_a_table_sorts_by_its_values(client):
    screen = Screen(client, "observed", "measure=excess_deaths&tables=ranking&sort=ranking:3")
    deaths = [int(row[2].replace(",", "")) for row in screen["ranking-table"]["data"]["body"]]
    assert deaths == sorted(deaths)
    assert screen.change(sort="ranking:-1")["ranking-table"]["data"]["body"][0][0] == "Wyoming"


def test_a_csv_stands_alone(client):
    screen = Screen(client, "observed", "year=2020&place=PER&sex=male")
    row = csv_rows(screen, "deaths-by-age")[0]
    assert list(row)[:2] == ["Age", "Overall (all causes)"]
    named = [row[name] for name in ("Place", "Sex", "Year", "Baseline", "Measure", "Unit")]
    assert named == ["Peru", "male", "2020", "2015–2019 trend", "Excess deaths by age", "deaths"]
    assert "UN estimates" in row["Source"]
    assert "contradict" in row["Caveat"]
    places = {row["Code"]: row for row in csv_rows(screen, "ranking")}
    assert places["PER"]["Caveat"] == "contradicted by registered deaths; an estimate"
    assert (places["DEU"]["Caveat"], places["DEU"]["Source"]) == (
        "",
        "Eurostat (registered deaths)",
    )


def test_an_upload_with_the_years_has_its_whole_pandemic(client):
    normal, people = ITALY["history_rates"][-1], ITALY["population"]
    table = ITALY | {
        "year": "2022",
        "rates": normal,
        "history_years": list(range(2015, 2022)),
        "history_rates": [normal] * 5 + [[rate * f for rate in normal] for f in (1.1, 1.2)],
        "history_population": [people] * 7,
    }
    screen = Screen(client, "your-data", "view=observed&year=all", {"table": table})
    extra = 0.3 * sum(rate * count for rate, count in zip(normal, people, strict=True))
    assert float(csv_rows(screen, "running-total")[-1]["Excess deaths so far"]) == pytest.approx(
        extra, abs=30
    )
    assert re.search("in 2020–2022 .* worst year, 2021, .* level in 2022", screen.text("sentence"))
    rates_alone = table | {"population": None, "history_population": []}
    screen = Screen(client, "your-data", "view=observed&year=all", {"table": rates_alone})
    assert "2021" in screen.text("sentence")
    assert "running-total" not in screen.panels
