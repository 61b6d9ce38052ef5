"""Units, ages and sexes as headings and codes spell them."""

import pytest

from data.uploads import UploadError
from tests.uploads.samples import (
    AGES,
    DEATHS,
    HEADER,
    LABELS,
    POPULATION,
    ROWS,
    counts,
    csv,
    noted,
    read,
)

EXPECTED = (AGES, DEATHS, POPULATION)


@pytest.mark.parametrize(
    "heading",
    [
        *("Population ('000)", "Population (x 1000)", "Population 2019 (\u2019000)", "pop_000"),
        *("Population (000)", "Population \u00d71,000", "Bevölkerung (1 000)", "Population (000s)"),
        *("Bevolking x 1 000", "Popolazione (migliaia)", "População (milhares)"),
        *("Population (1000 persons)", "Folkmängd (tusental)"),
    ],
)
def test_thousands_are_read_however_they_are_written(heading):
    rows = ((a, d, f"{p / 1e3:.3f}") for a, d, p in ROWS)
    understood = read(csv([("age", "deaths", heading), *rows], separator=";"))
    assert understood.population.population == POPULATION


@pytest.mark.parametrize("heading", ["Population 2000", "Population (towns over 10'000)"])
def test_other_figures_are_no_unit(heading):
    assert counts(read(csv([("age", "deaths", heading), *ROWS]))) == EXPECTED


@pytest.mark.parametrize(
    "form",
    [
        "{} - Age: {}",
        "{} aged {}",
        "{} aged {} years",
        "{} - Sex: all - Age: {} - Variant: estimates",
        "{}_{}",
        "{} ({})",
        "{} im Alter von {} Jahren",
        "{} de {} ans",
        "{1} years, {0}",
    ],
)
def test_ages_across_may_share_their_headings_with_the_measure(form):
    deaths, people = ([form.format(name, age) for age in LABELS] for name in HEADER[1:])

    def file(headings, values):
        return csv([("Entity", "Year", *headings), ("Alba", 2019, *values)], separator=";")

    assert counts(read(file(deaths, DEATHS), file(people, POPULATION))) == EXPECTED
    together = read(file(["Population", *deaths, *people], [9, *DEATHS, *POPULATION]))
    assert (together.place, together.year, counts(together)) == ("Alba", "2019", EXPECTED)
    assert noted(together, 'left out ("Population")')


def test_sexes_and_ages_across_under_a_title():
    header = [f"{sex} aged {age}" for sex in ("Females", "Males") for age in LABELS]
    files = [
        csv([(title,), ("Year", *header), (2019, *values, *(2 * value for value in values))])
        for title, values in (("Deaths", DEATHS), ("Population", POPULATION))
    ]
    assert counts(read(*files, sex="female")) == EXPECTED


@pytest.mark.parametrize(
    ("heading", "codes", "is_noted"),
    [("Sexo", "M", True), ("Sexo", "MT", True), ("Sexo", "HM", False), ("Sex", "MF", False)],
)
def test_a_lone_spanish_m_is_not_silently_male(heading, codes, is_noted):
    understood = read(csv([(heading, *HEADER), *((code, *row) for code in codes for row in ROWS)]))
    assert noted(understood, '"M" was read as male') == is_noted


@pytest.mark.parametrize("difference", [0, 1])
def test_lexis_triangles_are_refused_even_where_they_agree(difference):
    rows = [(2019, a, 2019 - n, d + n * difference, p) for a, d, p in ROWS for n in (0, 1)]
    with pytest.raises(UploadError, match=r'"Cohort".*Lexis.*1x1') as refusal:
        read(csv([("Year", "age", "Cohort", *HEADER[1:]), *rows]))
    assert "role" not in str(refusal.value)
