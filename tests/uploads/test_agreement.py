"""A reading is held against all else that the upload holds."""

from itertools import pairwise

import numpy as np
import pytest

from data.uploads import UploadError
from model.bundled import Bundled
from model.life_table import life_table
from tests.uploads.samples import (
    DEATHS,
    HEADER,
    LABELS,
    POPULATION,
    RATES,
    ROWS,
    TABLE,
    assert_reads_back,
    by_age,
    csv,
    life_expectancy,
    noted,
    rate_at,
    read,
)

E0 = f"{TABLE.e0:.2f}"
TRUE = {"deaths": DEATHS, "population": POPULATION, "mx": TABLE.mx, "qx": TABLE.qx}
TRUE |= {"lx": 1e5 * TABLE.lx, "Lx": 1e5 * TABLE.Lx, "ex": TABLE.ex.round(2)}


def table(*names, **wrong):
    columns = {name: TRUE[name] for name in names} | wrong
    return csv([("age", *columns), *zip(LABELS, *columns.values(), strict=True)])


def test_the_agreement_is_shown():
    understood = read(table("deaths", "population", "mx", "ex"))
    assert understood.warnings == ()
    assert understood.confirmations == (
        f"The file says {E0}; we get {E0}.",
        f"From deaths and population we get {E0}, and from death rates {E0}.",
    )


@pytest.mark.parametrize("witnesses", [("lx", "ex"), ("lx", "qx")])
def test_the_reading_that_agrees_is_taken(witnesses):
    understood = read(table(*witnesses, mx=1.5 * TABLE.mx))
    assert understood.source in witnesses
    assert noted(
        understood, f"but from death rates {life_table(TABLE.ages, 1.5 * TABLE.mx).e0:.2f}"
    )


@pytest.mark.parametrize(
    ("file", "words"),
    [
        (table("mx", ex=TABLE.ex.round(2) + 1), f"The file says {TABLE.e0 + 1:.2f}; we get {E0}."),
        (table("deaths", "population", mx=1.2 * TABLE.mx), f"we get {E0}, but from death rates"),
        (table("lx", qx=np.minimum(1.2 * TABLE.qx, 1)), "but from lx"),
        (csv([HEADER, *ROWS, ("Total", 2 * sum(DEATHS), "")]), f"add up to {sum(DEATHS):,}"),
        (
            csv([("sex", *HEADER), *((sex, *row) for sex in "FMT" for row in ROWS)]),
            f"the total is {sum(DEATHS):,}, but the sexes add up to {2 * sum(DEATHS):,}",
        ),
    ],
)
def test_a_disagreement_is_a_warning_with_both_figures(file, words):
    understood = read(file)
    assert words in understood.warnings[0]
    assert understood.notes[0] == understood.warnings[0]


def test_what_the_file_flatly_contradicts_is_refused():
    file = table("ex", mx=2 * TABLE.mx)
    wrong = life_table(TABLE.ages, 2 * TABLE.mx).e0
    with pytest.raises(UploadError, match=rf'at birth is {E0}, but .*"mx" gives {wrong:.2f}'):
        read(file)
    assert life_expectancy(read(file, roles={file.name: {"ex": "ignore"}})) == pytest.approx(wrong)


@pytest.mark.parametrize("needed", [("deaths", "population"), ("mx",), ("qx", "ex"), ("lx", "Lx")])
@pytest.mark.parametrize("fault", ["?!", "", -1])
def test_a_column_that_is_not_needed_never_causes_a_refusal(needed, fault):
    for name in (TRUE.keys() | {"COVID-19 deaths"}) - set(needed):
        cells = list(TRUE.get(name, DEATHS))
        cells[7] = fault
        understood = read(table(*needed, **{name: cells}))
        assert life_expectancy(understood) == pytest.approx(TABLE.e0, abs=0.001), name


@pytest.mark.parametrize(
    ("heading", "needed"), [("population", ["mx"]), ("COVID-19 deaths", ["deaths", "population"])]
)
def test_wide_groups_of_what_is_not_needed_do_not_move_the_result(heading, needed):
    understood = read(table(*needed), by_age(heading, [9, 9, 9], labels=["0-64", "65-79", "80+"]))
    assert life_expectancy(understood) == pytest.approx(TABLE.e0)
    assert f"would turn a life expectancy of {E0} into" in understood.warnings[0]


def regrouped(place, ages):
    """A bundled country in wider groups, and its true life expectancy."""
    country = Bundled(dataset="un", place_id=place, sex="both").population()
    starts = np.searchsorted(country.ages, ages)
    counts = (np.add.reduceat(country.people * each, starts) for each in (country.rates, 1))
    labels = [*(f"{a}-{b - 1}" for a, b in pairwise(ages)), f"{ages[-1]}+"]
    return csv([HEADER, *zip(labels, *counts, strict=True)]), float(country.table().e0)


GROUPINGS = [
    [0, 65, 80],
    [0, 15, 65],
    [0, 20, 40, 60, 80],
    [0, 50, 60, 70, 80, 90],
    [0, 15, 45, 65, 75, 85],
    [0, 1, 5, *range(15, 90, 10)],
    [*range(0, 70, 5)],
    [*range(0, 80, 5)],
    [*range(0, 90, 5)],
]


@pytest.mark.parametrize("place", ["ITA", "USA", "JPN", "BRA", "IND", "NGA"])
def test_groups_that_cost_more_than_half_a_year_do_not_pass_without_a_word(place):
    passed = []
    for ages in GROUPINGS:
        file, truth = regrouped(place, ages)
        try:
            understood = read(file)
        except UploadError as error:
            passed.append("too wide for a life table" in str(error))
        else:
            is_close = abs(life_expectancy(understood) - truth) <= 0.5
            passed.append(is_close or noted(understood, "too wide for a life table"))
    assert all(passed), passed
    assert read(regrouped(place, GROUPINGS[-1])[0]).warnings == ()


def counted(shift):
    """A population with an epidemic in 2020, counted `shift` years after each 1 January."""
    ages = np.arange(111)
    hazards = np.array([rate_at(age) for age in ages])
    people = 1e5 * np.exp(hazards - np.cumsum(hazards))
    rows = []
    for year in range(2016, 2023):
        left = people * np.exp(-hazards * (1.25 if year == 2020 else 1))
        following = np.append(1e5, left[:-1])
        died = people - left
        deaths = np.append(died[0], died[:-1]) / 2 + died / 2
        count = (1 - shift) * people + shift * following
        rows += zip([year] * len(ages), ages, deaths.round(4), count.round(4), strict=True)
        people = following
    return csv([("year", *HEADER), *rows])


@pytest.mark.parametrize(("date", "shift"), [("start", 0), ("middle", 0.5), ("end", 1)])
def test_the_deaths_show_when_a_population_was_counted(date, shift):
    understood = read(counted(shift), year="2020")
    assert understood.population_date == date
    expected = read(counted(0.5), year="2020").population.population
    assert understood.population.population[:90] == pytest.approx(expected[:90])


@pytest.mark.parametrize(("date", "extra"), [(None, 20), ("start", 30), ("end", 10)])
def test_the_user_can_say_when_a_population_was_counted(date, extra):
    rows = ((a, p, p + 20, p + 40) for a, _, p in ROWS)
    people = csv([("Population",), ("age", 2018, 2019, 2020), *rows])
    understood = read(by_age("deaths 2019", DEATHS), people, population_date=date)
    assert understood.population.population == [p + extra for p in POPULATION]
    assert understood.population_date == (date or "middle")


def test_a_stated_date_is_not_asked_for():
    assert read(by_age("mx", RATES), by_age("exposure", POPULATION)).population_date is None


def test_ages_reached_in_the_year_are_turned_into_completed_ages():
    fine = np.arange(0, 111, 0.5)
    alive = np.exp(-np.cumsum([0, *(rate_at(age + 0.25) / 2 for age in fine)]))
    at_year_ends = np.append(1, alive[1::2])
    rows = enumerate(1 - at_year_ends[1:] / at_year_ends[:-1])
    file = csv([("Age reached during the year", "qx"), *rows])
    truth = np.trapezoid(alive, dx=0.5)
    assert life_expectancy(read(file)) == pytest.approx(truth, abs=0.02)
    completed = read(file, roles={file.name: {"Age reached during the year": "age"}})
    assert life_expectancy(completed) == pytest.approx(truth + 0.5, abs=0.02)


def test_the_clean_table_keeps_a_closed_top_a_period_and_a_hostile_name():
    header = ("place", "year", "age", "deaths", "person-years")
    closed = [*ROWS[:-1], ("90-94", *ROWS[-1][1:])]
    assert_reads_back(read(csv([header, *(("<b>A</b>", "2017-2019", *r) for r in closed)])))
