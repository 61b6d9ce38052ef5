"""Compared places, the long record and the causes, and the caveats that travel with a number."""

import csv
import io

import pytest

from data.arrays import SEXES
from model import answers, caveats
from model.baseline import BASELINES
from model.bundled import Bundled
from model.parameters import Period
from tests.web.screen import Screen, walk


def rows_of(screen, panel):
    return list(csv.DictReader(io.StringIO(screen.download(panel, "csv")["text"])))


def traces(screen, panel):
    return {each.get("name"): each for each in screen[f"{panel}-graph"]["figure"]["data"]}


def test_a_comparison_leads_with_gaps_and_has_levels_one_click_away(client):
    screen = Screen(client, "observed", "year=all&place=PER&compare=CHL")
    assert screen.panels[0] == "gaps"
    for name, place in [("Peru", "PER"), ("Chile", "CHL")]:
        years = client.get(f"/api/v1/pandemic?place={place}").json["by_year"]
        gaps = [0, *(-each["loss"]["value"] for each in years)]
        assert traces(screen, "gaps")[name]["y"] == pytest.approx(gaps, abs=1e-3)
    assert {"Peru", "Chile"} <= traces(screen, "months").keys()
    assert "Levels" in screen.text("panel-gaps")
    assert screen.change(levels="true").panels[0] == "history"


@pytest.mark.parametrize("names_it", ["embed=history", "tables=history", "sort=history:2"])
def test_a_link_to_the_chart_of_levels_still_gets_it(client, names_it):
    screen = Screen(client, "observed", f"year=all&place=PER&compare=CHL&{names_it}")
    assert (screen.text("notices"), screen.panels[0]) == ("", "history")


def test_a_paths_range_is_a_band(client):
    drawn = traces(Screen(client, "observed", "year=all&place=DEU"), "history")
    assert drawn["Range"]["fill"] == "toself"
    assert not any("error_y" in each for each in drawn.values())


@pytest.mark.parametrize("year", ["2024", "all"])
def test_a_compared_places_caveat_is_on_the_page_and_in_an_embed(client, year):
    query = f"year={year}&place=SWE&compare=US-TN"
    for screen in (Screen(client, "observed", query + more) for more in ("", "&embed=gaps")):
        assert "Tennessee: The deaths of 2024 are provisional" in screen.text()


def test_a_year_that_is_only_drawn_brings_its_caveat(client):
    screen = Screen(client, "observed", "year=2021&place=US-TN")
    assert "2024: The deaths of 2024 are provisional" in screen.text("history-notes")


def test_a_census_break_stays_beside_the_answer_when_the_sex_changes(client):
    screen = Screen(client, "observed", "year=all&place=DEU&tab=years")
    assert "Women and Men: The split" in screen.text("by-sex-notes")
    assert "census" in screen.change(sex="female").text("warnings")
    assert "split of the registered deaths" in screen.text("small-print")


@pytest.mark.parametrize("baseline", BASELINES)
@pytest.mark.parametrize("sex", SEXES)
def test_a_ranking_has_every_caveat_that_stands_beside_a_places_own_figure(sex, baseline):
    for place in ("US-TX", "DEU"):
        peer = Bundled(dataset="best", place_id=place, sex=sex)
        if baseline not in peer.baselines:
            continue
        period = Period(year=2022, baseline=baseline)
        of_all = answers.rank_pandemic(peer, baseline, "loss")
        of_one = answers.rank_observed(peer, period, "loss", "overall")
        all_years, one_year = (
            dict(zip(e.places, e.caveats, strict=True)) for e in (of_all, of_one)
        )
        for each in of_all.places:
            subject = peer.but(place_id=each.id)
            own = caveats.texts(answers.observe(subject, period).caveats, "answer")
            assert list(one_year[each]) == own
            # A ranking ends in 2023, so 2024 is no concern of it.
            own = caveats.texts(answers.observe_pandemic(subject, baseline).caveats, "answer")
            assert len(all_years[each]) == len([text for text in own if "2024 " not in text])
            for text in all_years[each]:
                assert any(text.rpartition(": ")[2] in each for each in own)


def test_the_map_and_the_ranking_mark_a_caveat_and_give_it(client):
    screen = Screen(client, "observed", "year=all&place=DEU")
    nodes = walk(screen["ranking-body"]["children"])
    (germany,) = (node["props"] for node in nodes if node["props"].get("aria-current") == "true")
    assert (germany["children"][0], "census" in germany["title"]) == ("Germany*", True)
    areas, *marks = screen["map-graph"]["figure"]["data"]
    assert "census" in areas["text"][areas["locations"].index("DEU")]
    marked = {each.get("name"): each.get("locations") for each in marks}
    assert ("DEU" in marked["Deaths by age"], "PER" in marked["Registered totals"]) == (True, True)
    assert ("DEU" in marked[""], "ESP" in marked[""]) == (True, False)
    assert "census" in next(row for row in rows_of(screen, "map") if row["Code"] == "DEU")["Caveat"]


def test_the_largest_fall_has_a_headline_and_a_chart_that_say_where_the_record_starts(client):
    screen = Screen(client, "observed", "year=all&place=ESP")
    assert "since 1941 1.3 years from 2019 to 2020; records from 1908" in screen.text("headlines")
    layout = screen["long-record-graph"]["figure"]["layout"]
    assert [each["x"] for each in layout["annotations"]] == [1918, 2020, 1941]
    assert [each["x0"] for each in layout["shapes"]] == [1913.5, 1938.5]
    assert "in records from 1933" in screen.change(place="USA").text("headlines")
    assert "1943" in screen.text("long-record-notes")
    assert "long-record" not in screen.change(place="DEU").panels


def test_the_whole_pandemic_shows_the_direct_share_of_the_years_with_causes(client):
    screen = Screen(client, "observed", "year=all&place=USA")
    years = [
        client.get(f"/api/v1/observed?dataset=us&method=refined&year={year}").json["excess_deaths"]
        for year in (2020, 2021, 2022)
    ]
    direct, overall = (sum(each[name]["value"] for each in years) for name in ("direct", "overall"))
    assert f"{direct / overall:.0%} from COVID-19 (range" in screen.text("causes-title")
    assert "2021 in detail" in screen.text("panel-causes")
    assert "causes" not in screen.change(place="DEU").panels
