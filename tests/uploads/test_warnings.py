"""What had to be guessed is said beside the answer, and goes wherever the numbers go."""

import json

import numpy as np
import pytest

from components.callbacks import Request, respond
from data.uploads import UploadError, UserFile
from model.own import Own
from model.uploaded import UserPopulation
from tests.uploads.samples import (
    DEATHS,
    HEADER,
    LABELS,
    POPULATION,
    RATES,
    ROWS,
    TABLE,
    by_age,
    csv,
    read,
    text,
    xlsx,
)


@pytest.mark.parametrize("encoding", ["utf-8", "gbk"])
def test_known_words_decide_the_code_page(encoding):
    header = ("Age", "Décès féminin", "Population féminin", "顿箔鞭何顿箔鞭何")
    found = read(csv([header, *((*row, "") for row in ROWS)], encoding=encoding))
    assert (found.sex, found.population.deaths, found.warnings) == ("female", DEATHS, ())


def test_a_garbled_title_states_no_sex_and_a_garbled_heading_is_quoted():
    found = read(UserFile("a.csv", text([("F\ufffd\ufffdminin",), HEADER, *ROWS]).encode()))
    assert not found.population.sex_is_stated
    found = read(csv([("age", "deaths Женщины", "population"), *ROWS], encoding="cp1251"))
    assert '"deaths ' in found.warnings[0]


def sheets(heading, values, names=("North", "South")):
    return xlsx(
        {
            name: [("age", heading), *zip(LABELS, (v * (1 + n / 4) for v in values), strict=True)]
            for n, name in enumerate(names)
        }
    )


@pytest.mark.parametrize(
    ("in_sheets", "alone"),
    [
        (("deaths", DEATHS), ("population", POPULATION)),
        (("population", POPULATION), ("deaths", DEATHS)),
        (("mx", RATES), ("population", POPULATION)),
    ],
)
def test_a_file_with_no_place_is_paired_with_the_first_of_alike_sheets(in_sheets, alone):
    found = read(sheets(*in_sheets), by_age(*alone))
    assert found.population.population == POPULATION
    assert found.population.rates == pytest.approx(RATES)
    assert 'sheet "North". If it is for another ("South"), choose that sheet' in found.warnings[0]


def test_a_chosen_sheet_needs_no_warning():
    files = sheets("deaths", DEATHS), by_age("population", POPULATION)
    found = read(*files, sheets={"book.xlsx": "South"})
    assert (found.population.deaths, found.warnings) == ([1.25 * d for d in DEATHS], ())


@pytest.mark.parametrize(("name", "place"), [("people_south.csv", "South"), ("a.csv", "Total")])
def test_a_named_place_or_a_total_outranks_the_first_sheet(name, place):
    book = sheets("deaths", DEATHS, ("North", "South", "Total"))
    found = read(book, by_age("population", POPULATION, name))
    assert found.place == place
    assert f'sheet "{place}"' in found.warnings[0]


def test_titles_that_name_different_places_are_not_paired():
    deaths = [("age", "deaths"), *zip(LABELS, DEATHS, strict=True)]
    book = xlsx({name: [(f"Deaths: {name}",), *deaths] for name in ("Bavaria", "Hesse")})
    people = [("age", "population"), *zip(LABELS, POPULATION, strict=True)]
    with pytest.raises(UploadError, match=r"names no place.*choose the sheet"):
        read(book, csv([("Population: Saxony",), *people]))


def test_an_impossible_pairing_is_refused_with_the_way_to_another():
    few = by_age("population", [people // 1000 for people in POPULATION])
    with pytest.raises(UploadError, match=r'paired with book.xlsx, sheet "North".*choose that'):
        read(sheets("deaths", DEATHS), few)


def with_deaths_times(factor, age):
    return [(a, round(d * factor) if a == age else d, p) for a, d, p in ROWS]


@pytest.mark.parametrize(("factor", "side"), [(10, "above"), (0.1, "below"), (0, "below")])
def test_a_slip_in_one_age_group_is_a_warning_with_what_it_does(factor, side):
    (warning,) = read(csv([HEADER, *with_deaths_times(factor, "70-74")])).warnings
    assert f"at age 70 is far {side}" in warning
    assert f"would be {TABLE.e0:.1f}" in warning


@pytest.mark.parametrize("share", [0.002, 0.02])
def test_chance_in_a_small_place_is_no_slip(share):
    random = np.random.default_rng(1)
    for _ in range(20):
        rows = [(a, random.poisson(d * share), round(p * share)) for a, d, p in ROWS]
        assert not any("Check that row" in each for each in read(csv([HEADER, *rows])).warnings)


def test_rates_that_end_in_one_may_be_probabilities():
    assert 'head it "qx"' in read(by_age("mortality rate", TABLE.qx.round(6))).warnings[0]


def test_many_deaths_of_unknown_age_are_a_warning():
    (warning,) = read(csv([HEADER, *ROWS, ("Unknown", sum(DEATHS) // 4, 0)])).warnings
    assert "20% are of unknown age and were left out, so life expectancy is too high" in warning


@pytest.mark.parametrize(
    ("odd_year", "words"),
    [
        ([(a, d // 2, p) for a, d, p in ROWS], "deaths are complete"),
        (with_deaths_times(10, "60-64"), "at age 60"),
        ([*ROWS, ("Total", 2 * sum(DEATHS), sum(POPULATION))], "add up to"),
    ],
)
def test_the_earlier_years_are_checked_too(odd_year, words):
    rows = [(y, *row) for y in range(2015, 2024) for row in (odd_year if y == 2021 else ROWS)]
    (warning,) = read(csv([("year", *HEADER), *rows])).warnings
    assert warning.startswith("In 2021")
    assert words in warning


def test_a_view_that_the_chosen_year_lacks_gives_way_with_its_reason_alone():
    own = Own(table=until(2017).population)
    shown = json.dumps(respond(Request(page="your-data", query="view=observed&year=all", own=own)))
    assert "add at least 5 earlier" in shown
    assert "no parameter" not in shown


def until(last_year):
    """Since 2015, with a last year whose total is not the sum of its ages."""
    rows = [(year, *row) for year in range(2015, last_year + 1) for row in ROWS]
    total = (last_year, "Total", 2 * sum(DEATHS), sum(POPULATION))
    return read(csv([("year", *HEADER), *rows, total]))


@pytest.mark.parametrize(
    ("query", "panel"),
    [
        ("", "life-table"),
        ("view=what-if", "curve"),
        ("view=by-age", "loss-by-age"),
        ("view=observed", "history"),
        ("view=observed&year=all", "history"),
    ],
)
@pytest.mark.parametrize("kind", ["csv", "svg"])
def test_warnings_reach_every_view_and_export(query, panel, kind):
    wanted = {"panel": panel, "format": "csv" if panel == "life-table" else kind}
    own = Own(table=until(2023).population)
    reply = respond(Request(page="your-data", query=query, own=own, download=wanted))
    for part in (reply.pop("download"), reply):
        assert "add up to" in json.dumps(part, default=str).replace("<br>", " ")


def test_a_population_without_the_field_for_warnings_is_still_valid():
    sent = until(2019).population.model_dump(exclude={"warnings"})
    assert UserPopulation.model_validate(sent).warnings == []
