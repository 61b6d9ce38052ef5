import re

import pytest

from tests.web.screen import Screen, walk
from tests.web.test_whole_pandemic import csv_rows

ITALY = "place=ITA&prevalence=60&shield=80&versus=prevalence:20"


def api(client, query, route="whatif"):
    return client.get(f"/api/v1/{route}?dataset=best&place=ITA&{query}").json


def test_pin_swap_and_unpin(client):
    screen = Screen(client, "what-if", "place=ITA").change(prevalence="20", scenario="pin")
    assert screen.query == "place=ITA&prevalence=20&versus=prevalence:20"
    assert "Now change" in screen.text("pin")
    before = screen.change(prevalence="60", shield="80").text("sentence")
    swapped = screen.change(scenario="swap")
    assert swapped.query == "place=ITA&prevalence=20&versus=prevalence:60,shield:80"
    assert swapped.text("sentence") == before
    assert screen.change(versus=None).text("sentence").startswith("If, during 2020, 20%")


def test_the_default_scenario_can_be_pinned(client):
    screen = Screen(client, "what-if").change(scenario="pin").change(ifr="ukhsa-2024")
    assert "early 2020 (Verity)” would cut life expectancy by" in screen.text("sentence")


@pytest.mark.parametrize(
    ("pinned", "ends"), [("prevalence:20", ("lower", "upper")), ("ifr:levin", ("upper", "lower"))]
)
def test_a_difference_takes_one_studys_rates_at_the_same_bound(client, pinned, ends):
    said = Screen(client, "what-if", f"place=ITA&prevalence=70&versus={pinned}").text("sentence")
    mine, other = (
        {end: round(years, 1) for end, years in api(client, each)["loss"].items()}
        for each in ("prevalence=70", pinned.replace(":", "="))
    )
    gaps = mine["value"] - other["value"], mine["lower"] - other[ends[0]]
    gaps += (mine["upper"] - other[ends[1]],)
    assert re.findall(r"\d+\.\d", said.partition("” would")[2]) == [f"{gap:.1f}" for gap in gaps]


def test_one_curve_at_two_bounds_has_a_clear_order_and_plain_labels(client):
    said = Screen(client, "what-if", "ifr_bound=1&versus=ifr_bound:-1").text("sentence")
    assert "early 2020, “fatality rates at the top of the study’s range” would cut" in said


def test_deaths_that_go_the_other_way_are_mentioned(client):
    said = Screen(client, "what-if", ITALY.replace(":20", ":23")).text("sentence")
    assert re.search(r"12% above” would cut .* Yet it would cause [\d,]+ fewer deaths", said)


def test_both_scenarios_are_in_the_charts_and_files(client):
    screen = Screen(client, "what-if", ITALY)
    for panel in ("curve", "deaths-by-age", "yll-by-age", "loss-by-age", "weeks"):
        picture = str(screen.download(panel, "svg"))
        assert len(set(re.findall("'name': '(no )?shielding", picture))) == 2
        assert csv_rows(screen, panel)[0]["Pinned scenario"] == "no shielding: 20% infected"
    pinned = sum(float(row["Pinned: Deaths"]) for row in csv_rows(screen, "deaths-by-age"))
    assert pinned == pytest.approx(api(client, "prevalence=20")["deaths"]["value"])
    assert "versus=prevalence:20" in screen.change(embed="curve")["explore"]["href"]


def test_shielding_never_passes_for_the_share_of_all(client):
    screen = Screen(client, "what-if", "place=ITA&prevalence=60&shield=80")
    assert screen.text("sentence").startswith(
        "If, during 2020, 49% of people in Italy (60% of those"
    )
    assert "People infected 29 million 49% of all" in screen.text("headlines")
    assert round(api(client, "prevalence=60&shield=80")["infected"], -6) == 29e6
    axis = screen["curve-graph"]["figure"]["layout"]["xaxis"]["title"]["text"]
    assert axis == "Share infected, of those not shielded"


def test_shielding_follows_the_reader_to_their_age(client):
    link = Screen(client, "what-if", "place=ITA&prevalence=60&shield=80")["to-by-age"]["href"]
    screen = Screen(client, "by-age", link.partition("?")[2]).change(age="80")
    assert "12% chance" in screen.text("sentence")
    shielded, exposed = (
        api(client, f"age=80&prevalence=60&shield={shield}", "cohort")["at_age"]["loss"]["value"]
        for shield in (80, 0)
    )
    assert shielded == pytest.approx(exposed / 5)
    assert f"costs {365.25 * shielded:.0f} days" in screen.text("sentence")


@pytest.mark.parametrize("query", ["", "ifr=ukhsa-2024"])
def test_my_age_gives_then_and_now_each_dated(client, query):
    screen = Screen(client, "by-age", query)
    for part in ("sentence", "headlines"):
        assert {"early 2020", "2023/24"} <= set(re.findall("early 2020|2023/24", screen.text(part)))
    assert "2023/24" not in screen.change(ifr="flu-1918").text("sentence")


def test_one_curve_for_both_sexes_says_so_and_offers_the_other(client):
    screen = Screen(client, "by-age", "sex=female")
    assert "more years left" in screen.text("advice")
    assert '{"ifr": "odriscoll"}' in str(screen["advice"])
    assert screen.change(ifr="odriscoll").text("advice") == ""


@pytest.mark.parametrize(
    ("page", "query", "field", "label"),
    [
        ("what-if", f"{ITALY}&sex=male&method=paper", lambda r: r["loss"], "lost"),
        ("by-age", "place=US-TX&age=82&ifr_scale=4", lambda r: r["at_age"]["loss"], "2020"),
        (
            "observed",
            "place=POL&year=2021&baseline=trend-2010",
            lambda r: r["loss"]["overall"],
            "was about",
        ),
        (
            "observed",
            "year=all&place=MEX&sex=male",
            lambda r: r["by_year"][r["worst_year"] - 2020]["loss"],
            "was about",
        ),
    ],
)
def test_a_view_links_to_the_address_of_its_numbers(client, page, query, field, label):
    screen = Screen(client, page, query)
    links = [node["props"]["href"] for node in walk(screen["api-links"]["children"])]
    assert len(links) == 1 + ("versus" in query)
    for link in links:
        years = field(client.get(f"/{link}").json)["value"]
        assert f"{label} {years:.1f} years" in screen.text("sentence") + screen.text("headlines")


@pytest.mark.parametrize(
    ("page", "query"),
    [
        ("what-if", ITALY),
        ("by-age", ""),
        ("observed", "dataset=chan&tab=ages"),
        ("observed", "year=all&place=PER"),
    ],
)
def test_a_page_has_no_jargon_and_at_most_one_caveat_in_view(client, page, query):
    screen = Screen(client, page, query)
    assert not re.search("equivalen|reverted|[Tt]he paper|its first year", str(screen.tree))
    notes = [screen.text(f"{panel}-notes") for panel in screen.panels]
    assert len([note for note in notes if note]) == len(set(notes) - {""})
