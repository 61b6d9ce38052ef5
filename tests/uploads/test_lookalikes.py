"""Numbers that are named like all deaths, or like the population, are not taken for them."""

import pytest

from data.uploads import UploadError
from tests.uploads.samples import (
    AGES,
    DEATHS,
    HEADER,
    LABELS,
    POPULATION,
    ROWS,
    by_age,
    counts,
    csv,
    noted,
    read,
    xlsx,
)

EXPECTED = (AGES, DEATHS, POPULATION)
SOME_DEATHS = [
    *("Deaths from cancer", "Excess deaths", "Expected deaths", "Hospital deaths", "cancer_deaths"),
    *("Deaths involving influenza", "Deaths due to snakebite", "Deaths C00-C97", "Infant deaths"),
    *("Sterbefälle durch Krebs", "Erwartete Sterbefälle", "Décès par cancer", "Décès attendus"),
    *("Décès à l'hôpital", "Defunciones por tumores", "Exceso de defunciones", "Decessi attesi"),
    *("Óbitos por doenças", "Overledenen aan kanker", "Döda i cancer", "Cancer death rate"),
]
WEIGHTS = [
    *("Standard population", "European Standard Population 2013", "std_pop", "Population weights"),
    *("Standardbevölkerung", "Population type", "Población estándar", "Popolazione standard"),
    *("População padrão", "Reference population"),
]
LOOKALIKES = [
    *((heading, "deaths") for heading in SOME_DEATHS),
    *((heading, "population") for heading in WEIGHTS),
]


@pytest.mark.parametrize(("heading", "role"), LOOKALIKES)
def test_a_lookalike_is_refused_unless_the_user_gives_it_the_role(heading, role):
    file = csv([[heading if name == role else name for name in HEADER], *ROWS])
    with pytest.raises(UploadError, match=f'table.csv, column "{heading}".*Supply the'):
        read(file)
    assert counts(read(file, roles={file.name: {heading: role}})) == EXPECTED


@pytest.mark.parametrize("heading", [*SOME_DEATHS, *WEIGHTS, "Deaths neonatal"])
def test_the_right_column_wins_however_long_its_heading(heading):
    header = (
        "age",
        heading,
        "Deaths registered in the year",
        "Estimated usual resident population",
    )
    understood = read(csv([header, *((a, 7, d, p) for a, d, p in ROWS)]))
    assert counts(understood) == EXPECTED
    assert noted(understood, heading)


@pytest.mark.parametrize(
    "heading",
    [
        *("Deaths from all causes", "Total deaths", "Registered deaths", "All-cause deaths"),
        *("Deaths (A00-Y89)", "Deaths including COVID-19", "Deaths in Cardiff", "Observed deaths"),
        *("Décès toutes causes", "Defunciones por todas las causas", "Sterbefälle insgesamt"),
        *("Décès par âge", "Deaths from any cause", "Décès domiciliés", "Deaths of residents"),
    ],
)
def test_all_deaths_go_by_many_names(heading):
    assert counts(read(csv([("age", heading, "population"), *ROWS]))) == EXPECTED


def test_the_rate_beside_a_cause_is_not_used_in_its_stead():
    rows = [(a, d, p, 1e5 * d / p) for a, d, p in ROWS]
    with pytest.raises(UploadError, match='"Cancer deaths" is not all'):
        read(csv([("age", "Cancer deaths", "population", "Crude rate"), *rows]))


TITLED = [("Deaths from malignant neoplasms, 2020",), (), HEADER, *ROWS]
STACKED = [
    ("measure", "age", "value"),
    *(("Cancer deaths", a, d // 4) for a, d, _ in ROWS),
    *(("Population", a, p) for a, _, p in ROWS),
]
WONDER = [
    ("Notes", *HEADER),
    *(("", *row) for row in ROWS),
    *((line,) for line in ("---", "Query Parameters:", "ICD-10 Codes: C00-C97 (Neoplasms)")),
]
SHEETS = {
    name: [("Age", 2019), *zip(LABELS, values, strict=True)]
    for name, values in (("Deaths", DEATHS), ("Standard population", POPULATION))
}


@pytest.mark.parametrize(
    ("files", "message"),
    [
        ([csv(TITLED)], 'column "deaths": "Deaths from malignant'),
        ([csv([HEADER, *ROWS], "cancer_deaths.csv")], '"cancer_deaths.csv" is not all'),
        ([csv(STACKED)], 'column "measure": "Cancer deaths"'),
        ([csv([("age", "value"), ("Cancer deaths",), *(r[:2] for r in ROWS)])], "is not all"),
        ([csv(WONDER, separator="\t")], '"ICD-10 Codes: C00-C97'),
        ([xlsx(SHEETS)], '"Standard population" is a standard'),
        ([by_age("Cancer", DEATHS), by_age("population", POPULATION)], '"Cancer" is not all'),
        (
            [by_age("deaths", DEATHS), by_age("population", POPULATION, "standard_population.csv")],
            "is a standard population",
        ),
    ],
)
def test_a_title_a_name_or_an_indicator_shows_a_lookalike_too(files, message):
    with pytest.raises(UploadError, match=message):
        read(*files)


def test_a_role_outranks_the_title():
    assert counts(read(csv(TITLED), roles={"table.csv": {"deaths": "deaths"}})) == EXPECTED


def test_the_right_indicator_is_used():
    assert counts(read(csv([*STACKED, *(("Deaths", a, d) for a, d, _ in ROWS)]))) == EXPECTED


@pytest.mark.parametrize(
    "title",
    [
        "Deaths from all causes and from cancer",
        "Deaths in 2020 (may be revised in March)",
        "Global Burden of Disease: deaths",
        "Data for the excess deaths report",
        "Deaths from the civil register, released in March 2021",
        "Deaths and rates, standardised to the European Standard Population",
    ],
)
def test_a_title_may_mention_other_things(title):
    assert counts(read(csv([(title,), (), HEADER, *ROWS], separator=";"))) == EXPECTED
