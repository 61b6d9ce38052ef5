import csv
import io
import re

import pytest

from tests.web.screen import Screen, text_of, walk
from tests.web.test_pages import ITALY


def csv_rows(screen, panel):
    return list(csv.DictReader(io.StringIO(screen.download(panel, "csv")["text"])))


def ranks(screen):
    nodes = walk(screen["ranking-body"]["children"])
    return [node["props"] for node in nodes if "data-rank" in node["props"]]


def test_a_sentence_carries_what_would_make_it_a_misquote(client):
    screen = Screen(client, "observed", "year=all&place=US-TN")
    assert "2019 level in 2024, by provisional counts" in screen.text("sentence")
    assert "Tennessee" in screen.text("warnings")
    assert screen.change(place="KWT").text("sentence").startswith("By a doubtful UN estimate")
    assert "Registered deaths contradict" in screen.text("warnings")
    assert "drifted by 2.7 points" in screen.text("rests-on")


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
    assert "2020–2021" in screen.text("sentence")
    assert "The data ends in 2021" in screen.text("warnings")
    assert "2020–2021 only" in screen.text("side-by-side-body")
    assert "not ranked: its figure is only for 2020–2021" in screen.text("standing")


@pytest.mark.parametrize("year", ["all", "2021"])
def test_compared_places_have_labelled_lines_and_the_apis_figures(client, year):
    screen = Screen(client, "observed", f"year={year}&place=GEO&compare=US-GA,DEU&levels=true")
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
    assert (text_of(chosen["children"][0]), chosen["data-rank"]) == ("Germany*", str(rank))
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
    assert "brought to registered totals" in row["Source"]
    places = {row["Code"]: row for row in csv_rows(screen, "ranking")}
    assert places["KWT"]["Caveat"].startswith("Not ranked: contradicted by registered deaths.")
    assert [places[each]["Rests on"] for each in ("DEU", "PER", "IND")] == [
        "Deaths by age",
        "Registered totals",
        "Estimates only",
    ]
    assert places["DEU"]["Source"] == "Eurostat (registered deaths)"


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
