"""From checked tables to one population: sources, choices, alignment and history."""

import pytest
from pydantic import ValidationError

from data.uploads import UploadError, UserFile
from model.life_table import life_table
from model.uploaded import UserPopulation
from tests.uploads.samples import (
    AGES,
    DEATHS,
    HEADER,
    LABELS,
    POPULATION,
    RATES,
    ROWS,
    TABLE,
    by_age,
    counts,
    csv,
    life_expectancy,
    noted,
    rate_at,
    read,
)


def life_table_file(*symbols):
    columns = [getattr(TABLE, symbol) * (1e5 if symbol[0] in "lL" else 1) for symbol in symbols]
    return csv([("age", *symbols), *zip(LABELS, *columns, strict=True)])


@pytest.mark.parametrize(
    ("symbols", "source"),
    [
        (["mx"], "death rates"),
        (["qx", "ex"], "qx"),
        (["lx", "ex"], "lx"),
        (["lx", "Lx"], "lx and nLx"),
    ],
)
def test_each_source_gives_the_rates_back(symbols, source):
    understood = read(life_table_file(*symbols))
    assert understood.source == source
    assert understood.population.rates == pytest.approx(RATES, rel=1e-8)
    assert understood.population.population is None


@pytest.mark.parametrize("change_case", [bytes.upper, bytes.lower, bytes.title])
def test_lx_and_nlx_are_told_apart_without_their_case(change_case):
    header, _, body = life_table_file("lx", "Lx").content.partition(b"\n")
    understood = read(UserFile("table.csv", change_case(header) + b"\n" + body))
    assert understood.population.rates == pytest.approx(RATES, rel=1e-8)


@pytest.mark.parametrize("symbol", ["mx", "qx", "lx"])
def test_a_table_with_no_open_group_is_closed_near_the_truth(symbol):
    full = life_table(range(121), [rate_at(age) for age in range(121)])
    understood = read(by_age(symbol, getattr(full, symbol)[:91], labels=range(91)))
    assert life_expectancy(understood) == pytest.approx(full.e0, abs=0.01)
    assert noted(understood, "One was made for 90+")


@pytest.mark.parametrize(
    ("heading", "unit"),
    [("rate", 1000), ("rate", 100_000), ("Deaths per 10,000", 10_000), ("Death rate (%)", 100)],
)
def test_rates_are_read_in_their_unit(heading, unit):
    understood = read(by_age(heading, [unit * rate for rate in RATES]))
    assert understood.population.rates == pytest.approx(RATES)
    assert noted(understood, f"read as per {unit:,}") == (heading == "rate")


def test_a_role_settles_the_unit():
    file = by_age("rate", [10_000 * rate for rate in RATES])
    understood = read(file, roles={file.name: {"rate": "rate_per_10000"}})
    assert understood.population.rates == pytest.approx(RATES)


def test_different_open_ages_are_pooled():
    people = [*POPULATION[:-2], sum(POPULATION[-2:])]
    population = by_age("population", people, labels=[*LABELS[:-2], "85+"])
    understood = read(by_age("deaths", DEATHS), population)
    assert counts(understood) == (AGES[:-1], [*DEATHS[:-2], sum(DEATHS[-2:])], people)
    assert noted(understood, "pooled from age 85")
    assert [report.name for report in understood.files] == ["table.csv", "table.csv (2)"]


def test_a_closed_group_is_not_set_against_an_open_one():
    deaths = by_age("deaths", DEATHS, labels=[*LABELS[:-1], "90-94"])
    with pytest.raises(UploadError, match="ages stop at 94, but"):
        read(deaths, by_age("population", POPULATION))


def test_rates_are_merged_to_the_populations_groups():
    people = [sum(POPULATION[:2]), *POPULATION[2:]]
    understood = read(by_age("mx", RATES), by_age("pop", people, labels=["0-4", *LABELS[2:]]))
    assert counts(understood) == ([0, *AGES[2:]], None, people)
    assert life_expectancy(understood) == pytest.approx(TABLE.e0, abs=0.02)


def test_a_sparse_top_is_pooled_and_keeps_everybody():
    top = [("90-94", 900, 4000), ("95-99", 200, 500), ("100-104", 1, 0), ("105+", 0, 2)]
    understood = read(csv([HEADER, *ROWS[:-1], *top]))
    assert [column[-1] for column in counts(understood)] == [95, 201, 502]
    assert noted(understood, "Ages from 95 were pooled")


def test_the_same_file_twice_is_read_once():
    file = csv([HEADER, *ROWS])
    assert counts(read(file, file)) == (AGES, DEATHS, POPULATION)


def test_a_lone_stock_stands_in_with_a_note():
    understood = read(by_age("deaths 2019", DEATHS), by_age("population 31.12.2018", POPULATION))
    assert understood.population.population == POPULATION
    assert noted(understood, "31 December 2018 stands in")


def test_files_of_different_years_do_not_pair():
    with pytest.raises(UploadError, match=r"deaths \(2019\).*population \(2011\)"):
        read(by_age("deaths 2019", DEATHS), by_age("population 2011", POPULATION))


def test_covid_deaths_are_kept_unless_they_exceed_all_deaths():
    file, covid = csv([HEADER, *ROWS]), [deaths // 10 for deaths in DEATHS]
    assert read(file, by_age("COVID-19 deaths", covid)).population.covid_deaths == covid
    too_many = read(file, by_age("COVID-19 deaths", POPULATION))
    assert too_many.population.covid_deaths is None
    assert "COVID-19 deaths exceed all deaths" in too_many.warnings[0]


def yearly(years, places=("<b>Alba</b>", "Total"), broken=None):
    rows = [
        (place, year, a, "" if (year, a) == (broken, "5-9") else d + int(str(year)[:4]) - 1980, p)
        for place in places
        for year in years
        for a, d, p in ROWS
    ]
    return csv([("region", "year", *HEADER), *rows])


def test_defaults_are_the_total_and_the_latest_usable_year():
    understood = read(yearly([2018, 2019, 2020, "2021 (partial)", 2150], broken=2020))
    assert (understood.place, understood.year, understood.sex) == ("Total", "2019", None)
    assert understood.places == ("<b>Alba</b>", "Total")
    assert noted(understood, "2020 could not be used")
    assert noted(understood, '"2021 (partial)" were left out')


@pytest.mark.parametrize(
    ("choice", "offer"),
    [
        ({"year": "1999"}, "Choose from: 2019, 2018"),
        ({"place": "Bra"}, "Choose from: <b>Alba</b>, Total"),
        ({"sex": "male"}, "Choose from: both"),
    ],
)
def test_an_absent_choice_lists_what_there_is(choice, offer):
    with pytest.raises(UploadError, match=offer):
        read(yearly([2018, 2019]), **choice)


def test_history_is_the_thirty_usable_years_before():
    understood = read(yearly(range(1980, 2022), broken=2010), year="2020")
    population = understood.population
    assert population.history_years == [year for year in range(1989, 2020) if year != 2010]
    assert population.history_rates[-1][0] == pytest.approx((DEATHS[0] + 39) / POPULATION[0], 1e-5)
    assert noted(understood, "left out as unusable: 2010")


def test_an_undated_population_gives_no_history():
    deaths = csv([("age", "deaths 2018", "deaths 2019"), *((a, d, d) for a, d, _ in ROWS)])
    understood = read(deaths, by_age("population", POPULATION))
    assert understood.population.history_years == []
    assert noted(understood, "names no year, and was used for 2019")


def test_an_incomplete_last_year_is_flagged():
    rows = [(2022, *row) for row in ROWS] + [(2023, a, d * 2 // 3, p) for a, d, p in ROWS]
    assert noted(read(csv([("year", *HEADER), *rows])), "2023 looks incomplete")


def test_a_population_survives_the_trip_as_json():
    population = read(yearly([2018, 2019])).population
    assert UserPopulation.model_validate_json(population.model_dump_json()) == population
    assert UserPopulation.model_validate(population.model_dump(mode="json")) == population


@pytest.mark.parametrize(
    "change",
    [
        {"ages": [1, 50]},
        {"ages": [0, 0]},
        {"ages": [0, 131]},
        {"rates": [0.1]},
        {"rates": [0.1, float("nan")]},
        {"deaths": [1, -1]},
        {"population": [0, 0]},
        {"history_years": [2019]},
        {"sex": "other"},
        {"colour": "red"},
    ],
)
def test_a_tampered_population_is_refused(change):
    sound = {"name": "A", "sex": "both", "year": None, "ages": [0, 50], "rates": [0.01, 0.1]}
    assert UserPopulation.model_validate(sound).ages == [0, 50]
    with pytest.raises(ValidationError):
        UserPopulation.model_validate(sound | change)


def by_region(heading, values, regions):
    rows = ((region, *row) for region in regions for row in zip(LABELS, values, strict=True))
    return csv([("region", "age", heading), *rows], "regions.csv")


@pytest.mark.parametrize("place", [None, "North"])
@pytest.mark.parametrize("order", [1, -1])
def test_counts_with_no_place_do_not_serve_one_of_several(place, order):
    regional, whole = [("deaths", DEATHS), ("population", POPULATION)][::order]
    with pytest.raises(UploadError, match=f'table.csv, column "{whole[0]}" names no place.*Add'):
        read(by_region(*regional, ["North", "South"]), by_age(*whole), place=place)


@pytest.mark.parametrize("regions", [["North"], ["North", "South", "Total"]])
def test_a_population_with_no_place_serves_the_only_place_or_the_total(regions):
    understood = read(by_region("deaths", DEATHS, regions), by_age("population", POPULATION))
    assert understood.places == (regions[-1],)


def test_regional_rates_get_no_totals_from_a_population_with_no_place():
    understood = read(by_region("mx", RATES, ["North", "South"]), by_age("population", POPULATION))
    assert understood.population.population is None
    assert noted(understood, "The population was left out")


def test_the_history_has_its_population_where_that_is_known():
    assert read(yearly([2018, 2019, 2020])).population.history_population == [POPULATION] * 2
    rates = [(year, *row) for year in (2019, 2020, 2021) for row in zip(LABELS, RATES, strict=True)]
    rates = csv([("year", "age", "mx"), *rates])
    people = csv([("age", "pop 2020", "pop 2021"), *((a, p, p) for a, _, p in ROWS)])
    assert read(rates).population.history_population == []
    assert read(rates, people).population.history_population == [[0] * len(AGES), POPULATION]
