"""What was not understood is doubted beside the answer, and a clean file has no doubt."""

from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from components.tables import as_csv
from data.uploads import UploadError, UserFile
from model.life_table import life_table
from model.uploaded import understand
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
    life_expectancy,
    made_up,
    rate_at,
    read,
    xlsx,
)

DOUBTFUL = [
    (
        "rival_probabilities.csv",
        ['"qx insured" gives 82.77', '"qx general population" gives 78.90'],
    ),
    ("deaths_of_a_part.csv", ['"deaths urban"']),
    ("last_year_short.csv", ["2024 looks incomplete"]),
    ("open_group_digit_lost.csv", ["90+, dies more slowly", "would be 78.9"]),
    ("five_wide_bands.csv", ["too wide", "15-64"]),
    ("ages_reached_unstated.csv", ["nobody is 0", "age reached during the year"]),
]


def through_the_clean_csv(understood):
    headings, *rows = understood.clean_table
    return read(UserFile("clean.csv", as_csv(headings, rows).encode()))


@pytest.mark.parametrize(("name", "phrases"), DOUBTFUL)
def test_a_doubt_names_its_cause_and_outlasts_the_choices_and_the_clean_csv(name, phrases):
    found = read(*made_up(name))
    (doubt,) = found.warnings
    assert all(phrase in doubt for phrase in phrases)
    assert understand(made_up(name), found.choices).warnings == (doubt,)
    assert through_the_clean_csv(through_the_clean_csv(found)).warnings == (doubt,)


@pytest.mark.parametrize(
    "header",
    [
        ("age", "deaths (Warszawa)", "population"),
        ("Alter", "Gestorbene Ausländer", "Bevölkerung"),
        ("Alter", "Gestorbene", "Stadtbevölkerung"),
        ("âge", "décès", "population assurée"),
        ("edad", "defunciones_rural", "población"),
        ("age", "deaths город", "population"),
        ("age", "deaths", "City population"),
    ],
)
def test_unknown_words_in_any_language_are_quoted(header):
    (doubt,) = read(csv([header, *ROWS])).warnings
    assert any(f'"{heading}"' in doubt for heading in header[1:])


def test_unknown_words_are_doubted_in_an_indicator_a_group_heading_and_a_lone_column():
    stacked = [(m, a, v) for a, d, p in ROWS for m, v in (("Deaths rural", d), ("Population", p))]
    for files in (
        [csv([("measure", "age", "value"), *stacked])],
        [csv([("", "rural", ""), *[("age", "deaths", "population")], *ROWS])],
        [by_age("rural", DEATHS, "a.csv"), by_age("population", POPULATION, "b.csv")],
    ):
        found = read(*files)
        assert '"rural" means' in found.warnings[0]
        assert understand(files, found.choices).warnings == found.warnings


@pytest.mark.parametrize(
    "header",
    [
        ("Age group", "Number of registered deaths, all causes", "Mid-year population estimate"),
        ("age", "Deaths(b)", "Population (c)"),
        ("age", "deaths_2019_total", "PopTotal"),
        ("Alter", "Gestorbene insgesamt (Anzahl)", "Durchschnittliche Bevölkerung"),
        ("âge", "Nombre de décès", "Population moyenne"),
        ("edad", "Número de defunciones", "Población residente a 1 de julio"),
        ("edad", "Defunciones", "Población a mitad de año"),
        ("età", "Numero di decessi", "Popolazione media"),
        ("leeftijd", "Aantal overledenen", "Gemiddelde bevolking"),
        ("ålder", "Antal döda", "Medelfolkmängd"),
        ("x", "Dx", "Exposure to risk (person-years)"),
    ],
)
def test_ordinary_headings_have_no_doubt(header):
    assert read(csv([header, *ROWS], separator=";")).warnings == ()


def test_a_heading_may_name_the_tables_own_place():
    rows = [("Deaths: Poland, 2019",), ("age", "deaths Poland", "population"), *ROWS]
    assert read(csv(rows, separator=";")).warnings == ()


def switched(files, switch):
    roles = {}
    for file, column in switch.ignored:
        roles.setdefault(file, {})[column] = "ignore"
    return read(*files, roles=roles)


@pytest.mark.parametrize(
    ("header", "extra"),
    [
        ((*HEADER, "deaths revised"), lambda d, p: [2 * d]),
        ((*HEADER, "population legal", "population census"), lambda d, p: [1.1 * p, 0.8 * p]),
        ((*HEADER, "mx"), lambda d, p: [1.2 * d / p]),
        (
            ("age", "deaths north", "population north", "deaths south", "population south"),
            lambda d, p: [3 * d, 2 * p],
        ),
    ],
)
def test_each_switch_gives_the_result_that_the_doubt_names(header, extra):
    file = csv([header, *((a, d, p, *extra(d, p)) for a, d, p in ROWS)])
    found = read(file)
    ((doubt, switches),) = found.switches.items()
    assert doubt == found.warnings[0]
    assert len(switches) == 2 + (len(header) == 5 and header[1] == "deaths")
    for switch in switches:
        other = switched([file], switch)
        assert life_expectancy(other) == pytest.approx(switch.life_expectancy)
        assert f"{switch.life_expectancy:.2f}" in doubt
        assert not other.switches


@pytest.mark.parametrize(("used", "factor"), [("deaths", 1.01), ("Total deaths", 0.5)])
def test_a_like_column_or_a_part_beside_its_total_is_no_rival(used, factor):
    rows = [(*row, factor * row[1]) for row in ROWS]
    assert read(csv([("age", used, "population", "deaths urban"), *rows])).warnings == ()


def over_the_years(levels, as_rates=False):
    if as_rates:
        rows = [(y, a, f * d / p) for y, f in levels.items() for a, d, p in ROWS]
        return csv([("year", "age", "mx"), *rows])
    rows = [(y, a, round(f * d), p) for y, f in levels.items() for a, d, p in ROWS]
    return csv([("year", *HEADER), *rows])


BEFORE = {year: 0.985 ** (year - 2019) for year in range(2015, 2020)}


@pytest.mark.parametrize("as_rates", [False, True])
@pytest.mark.parametrize(
    ("later", "is_short"),
    [
        ({2020: 1.2, 2021: 1.3, 2022: 0.97}, False),
        ({2020: 1.2, 2021: 1.3, 2022: 1.15, 2023: 0.95}, False),
        ({2020: 1.2, 2021: 1.3, 2022: 0.85}, True),
        ({2020: 1.2, 2021: 1.3, 2022: 1.1, 2023: 0.99, 2024: 0.86}, True),
        ({2020: 0.86}, True),
    ],
)
def test_a_short_last_year_is_told_from_a_return_to_normal(later, is_short, as_rates):
    doubts = read(over_the_years(BEFORE | later, as_rates)).warnings
    assert [doubt[:21] for doubt in doubts] == [f"{max(later)} looks incomplete"] * is_short


def test_a_fall_from_a_history_of_pandemic_years_alone_is_no_doubt():
    assert read(over_the_years({2020: 1.1, 2021: 1.2, 2022: 1})).warnings == ()


def test_an_open_group_that_lost_a_digit_of_its_people_or_of_its_rate_is_named():
    fast = [*ROWS[:-1], ("90+", DEATHS[-1], POPULATION[-1] // 8)]
    assert "90+, dies 13 times faster" in read(csv([HEADER, *fast])).warnings[0]
    slow = by_age("mx", [*RATES[:-1], RATES[-1] / 10])
    assert "90+, dies more slowly" in read(slow).warnings[0]


def test_chance_in_a_small_open_group_is_no_doubt():
    rows = [*ROWS[:-2], ("85-89", 14, 100), ("90+", 5, 45)]
    assert read(csv([HEADER, *rows])).warnings == ()


@pytest.mark.parametrize(("newborn", "count"), [(0.5, 1), (0.8, 0)])
def test_half_a_cohort_at_age_0_shows_ages_as_reached(newborn, count):
    people = [60_000 * (newborn if age == 0 else 1) for age in range(101)]
    rows = [(age, round(p * rate_at(age)), p) for age, p in enumerate(people)]
    assert ["age reached" in doubt for doubt in read(csv([HEADER, *rows])).warnings] == [
        True
    ] * count


@pytest.mark.parametrize("nobody", [b"", b"-", b".."])
def test_nobody_at_age_0_on_1_january_may_be_a_blank(nobody):
    (file,) = made_up("ages_reached_unstated.csv")
    content = file.content.replace(b"215,0,", b"215," + nobody + b",")
    assert "nobody is 0" in read(UserFile("a.csv", content)).warnings[0]


@st.composite
def spoiled(draw):
    """A valid table with one fault, and the life expectancy that it should have given."""
    level, size = draw(st.floats(0.6, 3)), draw(st.sampled_from([2e4, 1e5, 3e6]))
    top, step = draw(st.sampled_from([85, 90, 100])), draw(st.sampled_from([1, 5]))
    single = np.arange(111)
    rates = level * np.array([rate_at(age + 0.5 * (age > 0)) for age in single])
    people = size * life_table(single, rates).Lx * np.exp(-draw(st.floats(0, 0.015)) * single)

    def grouped(starts):
        labels = [f"{a}-{b - 1}" if b > a + 1 else a for a, b in pairwise(starts)]
        counts = (np.add.reduceat(each, starts).round() for each in (people * rates, people))
        return [*labels, f"{starts[-1]}+"], *counts

    starts = sorted({0, 1, *range(step, top + 1, step)})
    labels, deaths, living = grouped(starts)
    truth = life_expectancy(read(csv([HEADER, *zip(labels, deaths, living, strict=True)])))
    word = draw(st.text("bcdfgklmnprstvzaeiouäéł", min_size=4, max_size=9))
    part = (deaths * draw(st.floats(0.3, 0.97))).round()
    header, columns = list(HEADER), [labels, deaths, living]
    match draw(st.sampled_from(["part", "rival", "short", "digit", "wide"])):
        case "part":
            header[1] = draw(st.sampled_from(["deaths {}", "{} Gestorbene", "décès ({})"]))
            header[1], columns[1] = header[1].format(word), part
        case "rival":
            header = ["age", draw(st.sampled_from(["deaths", f"deaths {word}"])), *HEADER[2:]]
            header, columns = [*header, "registered deaths"], [labels, part, living, deaths]
        case "short":
            last, earlier = draw(st.sampled_from([2012, 2019, 2024])), draw(st.integers(1, 9))
            gain, share = draw(st.floats(1, 1.02)), draw(st.floats(0.3, 0.88))
            factors = {last - n: gain**n for n in range(earlier, 0, -1)} | {last: share}
            table = list(zip(*columns, strict=True))
            rows = [(y, a, round(f * d), p) for y, f in factors.items() for a, d, p in table]
            return csv([("year", *HEADER), *rows]), truth
        case "digit":
            column = columns[draw(st.sampled_from([1, 2]))]
            column[-1] //= 10
        case "wide":
            cuts = draw(st.sets(st.sampled_from([1, 5, 15, 25, 45, 55, 75]), max_size=6))
            columns = grouped(sorted({0, *cuts, 65, 85}))
    return csv([header, *zip(*columns, strict=True)]), truth


@settings(max_examples=100, derandomize=True, deadline=None)
@given(spoiled())
def test_a_spoiled_table_is_right_or_doubted_or_refused(case):
    file, truth = case
    try:
        found = read(file)
    except UploadError:
        return
    assert found.warnings or life_expectancy(found) == pytest.approx(truth, abs=0.2)


@pytest.mark.parametrize(
    ("title", "sex"),
    [
        ("Sterbetafel der weiblichen Bevölkerung", "female"),
        ("Tabla de mortalidad, masculinos", "male"),
        ("Table de mortalité féminine", "female"),
        ("Tavola di mortalità maschile", "male"),
        ("Life table for the total population", "both"),
        ("Life table for Mannheim", None),
    ],
)
def test_a_sex_is_stated_in_any_inflection_or_not_at_all(title, sex):
    found = read(csv([(title,), ("age", "qx"), *zip(LABELS, TABLE.qx, strict=True)], separator=";"))
    assert (found.sex, found.population.sex_is_stated, found.warnings) == (sex, bool(sex), ())
    assert through_the_clean_csv(found).sex == sex


def test_the_user_states_the_sex_in_the_choices_that_came_back():
    files = made_up("sex_not_stated.csv")
    found = read(*files)
    assert life_expectancy(found) == pytest.approx(76.00, abs=0.1)
    assert (found.population.sex, found.population.sex_is_stated) == ("both", False)
    stated = understand(files, found.choices.model_copy(update={"stated_sex": "male"}))
    assert (stated.population.sex, stated.population.sex_is_stated) == ("male", True)
    with pytest.raises(UploadError, match="stated_sex"):
        read(*files, sex="male")


def test_a_stated_sex_says_whose_population_goes_with_deaths_by_sex():
    rows = [(sex, a, d * n) for n, sex in ((1, "female"), (2, "male")) for a, d, _ in ROWS]
    files = csv([("sex", "age", "deaths"), *rows], "a.csv"), by_age("population", POPULATION)
    found = read(*files, stated_sex="female")
    assert (found.sexes, found.population.deaths) == (("female",), DEATHS)


@pytest.mark.parametrize("heading", ["deaths I21", "deaths_u", "deaths 市", "deaths adjusted"])
def test_a_code_or_a_single_sign_is_an_unknown_word(heading):
    (doubt,) = read(csv([("age", heading, "population"), *ROWS])).warnings
    assert f'"{heading}"' in doubt


def test_adjusted_deaths_are_a_rival_but_an_age_adjusted_rate_is_not():
    rows = [(*row, 2 * row[1]) for row in ROWS]
    (doubt,) = read(csv([(*HEADER, "deaths adjusted"), *rows])).warnings
    assert f'"deaths" gives {TABLE.e0:.2f}; "deaths adjusted" gives' in doubt
    assert read(csv([(*HEADER, "Age-adjusted death rate"), *rows])).warnings == ()


@pytest.mark.parametrize(
    ("levels", "is_short"),
    [
        ({1990: 1.4, 2000: 1.2, 2010: 1}, False),
        ({2010: 1.1, 2015: 1}, False),
        ({2010: 1.1, 2015: 0.8}, True),
        ({2010 + n: 1.02**n for n in range(9)} | {2019: 0.88 * 1.02**9}, True),
    ],
)
def test_a_last_year_is_judged_across_gaps_and_after_rising_mortality(levels, is_short):
    doubts = read(over_the_years(levels)).warnings
    assert [doubt[:21] for doubt in doubts] == [f"{max(levels)} looks incomplete"] * is_short


def test_a_lost_digit_is_named_where_the_group_before_is_one_small_year():
    rows = [*ROWS[:-2], ("85-88", 30, 220), ("89", 3, 19), ("90+", 2, 100)]
    assert "90+, dies more slowly" in read(csv([HEADER, *rows])).warnings[0]


@pytest.mark.parametrize("nothing", [0, "-"])
def test_a_large_open_group_without_deaths_is_not_pooled_away(nothing):
    with pytest.raises(UploadError, match="no deaths from age 90 up"):
        read(csv([HEADER, *ROWS[:-1], ("90+", nothing, POPULATION[-1])]))
    few = read(csv([HEADER, *ROWS[:-1], ("90+", nothing, 8)]))
    assert (few.population.ages[-1], few.warnings) == (85, ())


@pytest.mark.parametrize(("size", "count"), [(0.001, 0), (1, 1)])
def test_an_earlier_year_stands_out_only_beyond_chance(size, count):
    levels = {2016: 1, 2017: 0.6, 2018: 1, 2019: 1}
    rows = [(y, a, size * f * d, size * p) for y, f in levels.items() for a, d, p in ROWS]
    doubts = read(csv([("year", *HEADER), *rows])).warnings
    assert [doubt[:7] for doubt in doubts] == ["In 2017"] * count


@pytest.mark.parametrize(("factor", "count"), [(1.4, 1), (1, 0)])
@pytest.mark.parametrize("as_rates", [False, True])
def test_a_sheet_that_is_left_out_is_a_doubt_if_it_gives_another_result(factor, count, as_rates):
    other = [("age", "mx"), *((a, factor * d / p) for a, d, p in ROWS)]
    other = other if as_rates else [HEADER, *((a, factor * d, p) for a, d, p in ROWS)]
    book = xlsx({"Example 1": [HEADER, *ROWS], "Example 2": other})
    found = read(book)
    assert life_expectancy(found) == pytest.approx(TABLE.e0)
    assert ['sheet "Example 1" was read' in doubt for doubt in found.warnings] == [True] * count
    assert understand([book], found.choices).warnings == found.warnings
    assert read(book, sheets={book.name: "Example 2"}).warnings == ()


@pytest.mark.parametrize("label", ["90-104", "90-119", "[90, 120)"])
def test_a_wide_last_group_that_holds_everybody_is_the_open_group(label):
    rows = [HEADER, *ROWS[:-1], (label, *ROWS[-1][1:])]
    assert life_expectancy(read(csv(rows, separator=";"))) == pytest.approx(TABLE.e0)


def test_a_wide_last_group_that_leaves_out_the_oldest_is_refused():
    rows = [HEADER, *ROWS[:-4], ("75-94", sum(DEATHS[-4:]), sum(POPULATION[-4:]))]
    with pytest.raises(UploadError, match=r"stop at 94.*write 75\+"):
        read(csv(rows))
