"""`corrected` and the long records, against the checks that they were designed to meet."""

import numpy as np
import pytest

from data.corrections import corrected_shares, reasons_not_to_correct
from data.datasets import Key, load_dataset
from data.long_records import long_record
from data.monthly import monthly_excess
from model import answers, correction
from model.bundled import Bundled
from model.largest_fall import LargestFall, falls, largest_fall
from model.parameters import Period

CORRECTED, UN = load_dataset("corrected"), load_dataset("un")


def whole(place, dataset="best", method=None):
    subject = Bundled(dataset=dataset, place_id=place, sex="both", method=method)
    return answers.observe_pandemic(subject)


@pytest.mark.parametrize(
    ("place", "deaths", "losses"),
    [
        ("PER", 242_000, [5.05, 5.93, 1.12, -1.16]),
        ("RUS", 1_340_000, [2.40, 4.25, 1.49, 1.00]),
        ("GBR", 230_000, [1.17, 0.92, 0.73, 0.75]),
        ("KOR", 99_000, [0.16, 0.36, 1.71, 0.79]),
    ],
)
def test_a_country_has_its_checked_deaths_and_losses(place, deaths, losses):
    result = whole(place)
    assert result.totals.excess_deaths.overall.value == pytest.approx(deaths, rel=0.02)
    ours = [each.figures.overall_loss.value for each in result.by_year.values()]
    assert ours == pytest.approx(losses, abs=0.15)


@pytest.mark.parametrize(("dataset", "deaths"), [("best", 19.33e6), ("un", 19.05e6)])
def test_the_worlds_total(dataset, deaths):
    result = whole("world", dataset)
    assert result.totals.excess_deaths.overall.value == pytest.approx(deaths, rel=0.005)
    assert not result.recovery_is_confirmed


def test_a_year_has_the_registered_excess_or_else_the_uns_deaths():
    for place in CORRECTED.peers:
        for year, share in corrected_shares("corrected")[place.id].items():
            ours, uns, expected = (
                data.get(key, "both", data.rows[place.id])
                for data, key in [
                    (CORRECTED, Key("deaths", year)),
                    (UN, Key("deaths", year)),
                    (UN, Key("expected", year, "trend-2015")),
                ]
            )
            if not share:
                assert ours == pytest.approx(uns)
                continue
            known = monthly_excess()[place.id][year]
            percent = np.nanmean(known.months) if np.isnan(known.total) else known.total
            assert 100 * (ours.sum() / expected.sum() - 1) == pytest.approx(percent, abs=1e-3)
            young = CORRECTED.ages < 25
            assert ours[young] == pytest.approx((uns + expected)[young] / 2, rel=1e-6)


def test_a_region_sums_corrected_countries_and_the_uns_others():
    key = Key("deaths", 2021)
    for region in CORRECTED.regions:
        parts = [
            data.get(key, "female", data.rows[place.id])
            for place in UN.peers
            if place.lies_in(region.id)
            for data in [CORRECTED if place.id in CORRECTED.rows else UN]
        ]
        ours = CORRECTED.get(key, "female", CORRECTED.rows[region.id])
        assert ours == pytest.approx(np.sum(parts, axis=0), rel=1e-5)


def test_who_is_left_as_it_is_and_why(client):
    reasons = reasons_not_to_correct("un")

    def left_for(words):
        return {place for place, reason in reasons.items() if words in reason}

    assert len(CORRECTED.peers) == 79
    assert left_for("they were only") == {"BOL", "CYP", "DOM", "TJK"}
    assert left_for("drifted") == {"KWT", "NAM"}
    assert (left_for("unsteady"), left_for("not from COVID-19")) == ({"PRI"}, {"ARM"})
    assert list(corrected_shares("corrected")["UKR"].values()) == [1, 1, 0, 0]
    assert client.get("/api/v1/observed?dataset=corrected&place=BOL").status_code == 422
    assert "only 60%" in str(client.get("/api/v1/pandemic?place=BOL").json["warnings"])


def test_corrected_countries_are_ranked_but_ukraine_is_not():
    ranking = answers.rank_pandemic(
        Bundled(dataset="best", place_id="PER", sex="both"), None, "loss"
    )
    rows = zip(ranking.places, ranking.sources, ranking.doubtful, strict=True)
    corrected = {
        place.id: is_doubtful for place, source, is_doubtful in rows if source == "corrected"
    }
    assert len(corrected) == 52
    assert [place for place, is_doubtful in corrected.items() if is_doubtful] == ["UKR"]


def test_the_rules_own_error_widens_the_margins_of_corrected_years():
    def margin(dataset, year, measure):
        subject = Bundled(dataset=dataset, place_id="PER", sex="both", method="refined")
        figure = getattr(answers.observe(subject, Period(year=year)).figures, measure).overall
        return figure.upper - figure.value

    assert margin("corrected", 2021, "loss") == pytest.approx(
        np.hypot(margin("un", 2021, "loss"), 0.55), rel=1e-3
    )
    normal = Bundled(dataset="un", place_id="PER", sex="both").population()
    expected_yll = normal.rates * normal.people @ normal.table().remaining_at_death
    assert margin("corrected", 2020, "yll") == pytest.approx(
        np.hypot(margin("un", 2020, "yll"), 0.08 * expected_yll), rel=1e-3
    )
    for year, measure in [(2023, "loss"), (2021, "excess_deaths")]:
        assert margin("corrected", year, measure) == pytest.approx(margin("un", year, measure))


def test_the_rule_comes_closer_to_the_countries_whose_ages_are_known(client):
    errors = np.array(list(correction.trial(CORRECTED, load_dataset("registered"))), dtype=float)
    assert errors[:, :2].mean(axis=0).round(2).tolist() == [0.20, 0.15]
    assert errors[errors[:, 2] > 0, :2].mean(axis=0).round(2).tolist() == [0.62, 0.18]
    assert "<td>0.62</td><td>0.18</td>" in client.get("/methods").text


@pytest.mark.parametrize(
    ("place", "since", "records_from"),
    [
        ("ESP", 1941, 1908),
        ("ITA", 1943, 1872),
        ("SWE", 1944, 1751),
        ("GBR", 1940, 1922),
        ("USA", None, 1933),
    ],
)
def test_the_largest_fall_since(client, place, since, records_from):
    fall = client.get(f"/api/v1/pandemic?place={place}").json["largest_fall"]
    assert (fall["year"], fall["since"], fall["records_from"]) == (2020, since, records_from)


@pytest.mark.parametrize("place", ["DEU", "US-NY", "DNK"])
def test_there_is_no_largest_fall_without_a_record_or_under_half_a_year(place):
    assert whole(place).largest_fall is None


def test_1918_cost_spain_about_12_years_and_sweden_9():
    assert [round(falls(long_record(place, "both"))[1918]) for place in ("ESP", "SWE")] == [12, 9]


def test_a_fall_is_taken_within_one_source_and_never_across_a_gap():
    record = {1950: 70, 1951: 69.05, 1960: 75, 1962: 60, 2019: 80, 2020: 79.8}
    recent = {2019: 71, 2020: 60, 2021: 59, 2022: 62}
    assert largest_fall(record, recent) == LargestFall(2021, 1, 1951, 1950)
