"""Every refusal leaves the user something to do."""

import pytest

from data.uploads import UploadError
from model.uploaded import understand
from tests.uploads.samples import (
    AGES,
    DEATHS,
    HEADER,
    LABELS,
    POPULATION,
    RATES,
    ROWS,
    counts,
    csv,
    life_expectancy,
    made_up,
    read,
    xlsx,
)

EXPECTED = (AGES, DEATHS, POPULATION)


@pytest.mark.parametrize(
    ("name", "message", "choices"),
    [
        ("unknown_heading_beside_known.csv", 'column "zgony" hold', {"roles": {"zgony": "deaths"}}),
        ("age_infant.csv", '"Infant" is not an age', {"labels": {"age": {"Infant": "0"}}}),
    ],
)
def test_an_answer_to_the_refusal_gives_a_result_without_doubt(name, message, choices):
    with pytest.raises(UploadError, match=message):
        read(*made_up(name))
    found = read(*made_up(name), **{part: {name: value} for part, value in choices.items()})
    assert (life_expectancy(found), found.warnings) == (pytest.approx(78.90, abs=0.1), ())
    assert understand(made_up(name), found.choices).population == found.population


def test_an_indicator_with_an_unknown_label_is_asked_about():
    rows = [(a, name, n) for a, d, p in ROWS for name, n in (("zgony", d), ("population", p))]
    file = csv([("age", "variable", "value"), *rows])
    with pytest.raises(UploadError, match='column "variable" hold'):
        read(file)
    assert counts(read(file, labels={file.name: {"variable": {"zgony": "deaths"}}})) == EXPECTED


def test_a_missing_population_asks_about_the_unknown_column_too():
    with pytest.raises(UploadError, match=r'population is missing.*column "ludność" hold'):
        read(csv([("age", "deaths", "ludność"), *ROWS]))


@pytest.mark.parametrize(
    "meanings",
    [
        {"Säuglinge": "0", "Hochbetagte": "90+"},
        {"Toddlers": "1-4"},
        {"999": "90+"},
        {str(DEATHS[2]): "90+"},
        {f"группа {chr(0x430 + n)}": label for n, label in enumerate(LABELS)},
    ],
)
@pytest.mark.parametrize("is_across", [False, True])
def test_the_user_says_what_an_ages_label_means(meanings, is_across):
    written = {meaning: label for label, meaning in meanings.items()}
    rows = [HEADER, *((written.get(a, a), d, p) for a, d, p in ROWS)]
    file = csv(zip(*rows, strict=True) if is_across else rows)
    assert counts(read(file, labels={file.name: {"age": meanings}})) == EXPECTED


@pytest.mark.parametrize("meaning", ["ignore", "total", "unknown"])
def test_a_label_among_the_ages_can_be_left_out(meaning):
    file = csv([HEADER, *ROWS[:5], ("Children", 1, 1), *ROWS[5:]])
    with pytest.raises(UploadError) as refusal:
        read(file)
    assert refusal.value.reports[0].columns[0].meanings == (("Children", ""),)
    assert counts(read(file, labels={file.name: {"age": {"Children": meaning}}})) == EXPECTED


@pytest.mark.parametrize("form", ["{} ans", "{} Jahre", "age {}", "{} years", "{} años", "{} lat"])
@pytest.mark.parametrize("last", ["90", "90+"])
def test_first_years_may_have_a_unit(form, last):
    labels = map(form.format, [*AGES[:-1], last])
    found = read(csv([HEADER, *zip(labels, DEATHS, POPULATION, strict=True)]))
    assert (counts(found), found.population.rates) == (EXPECTED, pytest.approx(RATES))


def test_the_cells_that_the_user_chose_keep_a_first_row_whose_age_is_unread():
    with pytest.raises(UploadError, match='"Infant" is not an age'):
        read(*made_up("age_infant.csv"), layouts={"age_infant.csv": {"cells": "A2:C21"}})


def test_first_years_in_french():
    found = read(*made_up("ages_as_first_years_with_unit.csv"))
    assert (life_expectancy(found), found.warnings) == (pytest.approx(78.90, abs=0.1), ())


def test_a_missing_row_among_first_years_is_still_a_gap():
    rows = [(f"{a} ans", d, p) for a, d, p in zip(AGES, DEATHS, POPULATION, strict=True) if a != 40]
    with pytest.raises(UploadError, match="gap"):
        read(csv([HEADER, *rows]))


@pytest.mark.parametrize(
    ("label", "rate", "message"),
    [("90+", 0.001, r"age group 90\+ drives it"), ("1-4", 0.9, "age group 1-4 drives it")],
)
def test_an_impossible_result_names_the_group_that_drives_it(label, rate, message):
    rows = [(a, round(rate * p) if a == label else d, p) for a, d, p in ROWS]
    with pytest.raises(UploadError, match=message):
        read(csv([HEADER, *rows]))


def test_no_group_is_blamed_where_all_are_off():
    with pytest.raises(UploadError, match=r"cannot be right\. Check the headings"):
        read(csv([HEADER, *((a, d / 20, p) for a, d, p in ROWS)]))


DOUBLE = [HEADER, *((a, 2 * d, p) for a, d, p in ROWS)]
PEOPLE_ONLY = [("age", "population"), *zip(LABELS, POPULATION, strict=True)]


@pytest.mark.parametrize(
    ("sheets", "used"),
    [
        ({"Deaths example": [HEADER, *ROWS], "Population example": DOUBLE}, "Deaths example"),
        ({"Exercise": PEOPLE_ONLY, "Solution": [HEADER, *ROWS], "Extra": DOUBLE}, "Solution"),
        ({"Start": [HEADER, *ROWS[:5]], "Ex 2": [HEADER, *ROWS], "Ex 3": DOUBLE}, "Ex 2"),
    ],
)
def test_a_workbook_that_fails_is_read_from_its_first_usable_sheet(sheets, used):
    book = xlsx(sheets)
    found = read(book)
    assert counts(found) == EXPECTED
    assert f'Only book.xlsx, sheet "{used}" was read' in found.warnings[0]
    assert understand([book], found.choices).warnings == found.warnings
    assert read(book, sheets={book.name: used}).warnings == ()
