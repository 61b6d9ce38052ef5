"""Every place and year in one table."""

import csv
import io

import pytest

from tests.web.screen import Screen


def figures_of(observed):
    return {name: observed[name]["overall"] for name in ("loss", "excess_deaths", "yll")}


@pytest.mark.parametrize(
    ("query", "step"),
    [
        ("dataset=best", 1),
        ("dataset=best&sex=female&baseline=mean-2015&method=paper", 7),
        ("dataset=un&sex=male", 7),
        ("dataset=registered&baseline=trend-2010", 3),
        ("dataset=chan", 1),
    ],
)
def test_each_row_has_the_numbers_and_warnings_of_its_place_and_year(client, query, step):
    for row in client.get(f"/api/v1/all-places?{query}").json["rows"][::step]:
        alone = client.get(f"/api/v1/observed?{query}&place={row['place']}&year={row['year']}").json
        assert (row["source"], row["warnings"]) == (alone["source"], alone["warnings"])
        assert row["life_expectancy"] == pytest.approx(alone["life_expectancy"]["actual"]["value"])
        for name, figure in figures_of(alone).items():
            assert row[name] == pytest.approx(figure, rel=1e-9, abs=1e-9)


def test_it_has_every_place_in_order_with_each_of_its_years(client):
    result = client.get("/api/v1/all-places").json
    years = {}
    for row in result["rows"]:
        years.setdefault(row["place"], []).append(row["year"])
    assert list(years) == [place["id"] for place in client.get("/api/v1/places?dataset=best").json]
    assert (years["SWE"], years["IND"]) == ([*range(2020, 2025)], [*range(2020, 2024)])
    resolved = {"dataset": "best", "sex": "both", "method": "refined", "baseline": "trend-2015"}
    assert result["parameters"] == resolved


def test_places_that_lack_the_baseline_are_left_out_and_counted(client):
    result = client.get("/api/v1/all-places?baseline=trend-1999").json
    assert {row["source"] for row in result["rows"]} == {"us"}
    assert "places are left out" in result["warnings"][-1]


@pytest.mark.parametrize(
    "query", ["dataset=germany", "baseline=trend-1999&dataset=un", "sex=all", "place=DEU"]
)
def test_what_no_place_has_is_refused_by_name(client, query):
    response = client.get(f"/api/v1/all-places?{query}")
    assert response.status_code == 422
    assert query.partition("=")[0] in response.json["error"]


def test_the_csv_has_source_and_warnings_on_each_row(client):
    address = "/api/v1/all-places?dataset=registered"
    lines = list(csv.DictReader(io.StringIO(client.get(f"{address}&format=csv").text)))
    for line, row in zip(lines, client.get(address).json["rows"], strict=True):
        assert (line["source"], line["warnings"]) == (row["source"], " ".join(row["warnings"]))
        assert float(line["loss_upper"]) == pytest.approx(row["loss"]["upper"])


def test_the_ranking_links_to_it_with_the_same_choices(client):
    screen = Screen(client, "observed", "place=DEU&year=all&sex=male&baseline=mean-2015")
    link = screen["download-all"]["children"][0]["props"]
    assert link["children"] == "Download all"
    assert link["href"] == "api/v1/all-places?sex=male&baseline=mean-2015&format=csv"
    assert client.get(f"/{link['href']}").mimetype == "text/csv"
