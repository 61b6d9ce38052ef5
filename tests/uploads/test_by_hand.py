"""What the reader cannot tell, a user can; and what it guessed is such a specification too."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from data.uploads import Choices, UploadError, UserFile
from model.uploaded import understand
from tests.uploads.samples import (
    AGES,
    DEATHS,
    HEADER,
    LABELS,
    POPULATION,
    ROWS,
    TABLE,
    by_age,
    counts,
    csv,
    life_expectancy,
    noted,
    read,
)
from tests.uploads.test_layouts import SAVED_AS, TWO_SEXES
from tests.uploads.test_offices import COUNTS

EXPECTED = (AGES, DEATHS, POPULATION)
JAPANESE = ["1歳未満", "1～4歳", *(f"{a}～{a + 4}歳" for a in AGES[2:-1]), "90歳以上"]  # noqa: RUF001
DOUBLED = [(a, 2 * d, p) for a, d, p in ROWS]


def by_hand(rows, layout, **parts):
    chosen = {name: {"table.csv": part} for name, part in {"layouts": layout, **parts}.items()}
    return read(csv(rows), **chosen)


FORMS = {
    **{
        name: lambda content=content: [
            UserFile("table", content if isinstance(content, bytes) else content.encode())
        ]
        for name, content in SAVED_AS.items()
    },
    **{name: lambda rows=rows: [csv(rows)] for name, rows in TWO_SEXES.items()},
    **COUNTS,
}


@pytest.mark.parametrize("form", FORMS)
def test_the_guesses_read_the_same_when_they_are_given(form):
    files = FORMS[form]()
    guessed = read(*files)
    given = understand(files, Choices.model_validate_json(guessed.choices.model_dump_json()))
    assert (given.population, given.choices) == (guessed.population, guessed.choices)


def test_any_language_down_a_column():
    rows = [("年齢", "死亡数", "人口"), *zip(JAPANESE, DEATHS, POPULATION, strict=True)]
    rows.insert(5, ("小計", 1, 1))
    understood = by_hand(rows, {"ages_in": "A"}, roles={"死亡数": "deaths", "人口": "population"})
    assert counts(understood) == EXPECTED
    assert noted(understood, '"1歳未満" as <1')
    assert noted(understood, '"小計" were left out')


def test_any_language_across_a_row():
    rows = [("表1",), ("年齢", *JAPANESE), ("死亡数", *DEATHS), ("人口", *POPULATION)]
    roles = {"死亡数": "deaths", "人口": "population"}
    assert counts(by_hand(rows, {"ages_run": "across", "ages_in": "2"}, roles=roles)) == EXPECTED


def test_labels_in_any_language():
    rows = [
        (sex, what, age, share * value)
        for sex, share in (("Ženy", 1), ("Muži", 2))
        for what, values in (("Zemřelí", DEATHS), ("Obyvatelé", POPULATION))
        for age, value in zip(LABELS, values, strict=True)
    ]
    understood = by_hand(
        [("Pohlaví", "Ukazatel", "Věk", "Hodnota"), *rows],
        {},
        roles={"Pohlaví": "sex", "Ukazatel": "indicator", "Hodnota": "value"},
        labels={
            "Pohlaví": {"Ženy": "female", "Muži": "male"},
            "Ukazatel": {"Zemřelí": "deaths", "Obyvatelé": "population"},
        },
    )
    assert understood.population.deaths == [3 * deaths for deaths in DEATHS]


UNDER = [("Men",), HEADER, *DOUBLED, (), ("Women",), ("age", "died", "exposure"), *ROWS]
BESIDE = [
    ("Men", "", "", "Women"),
    (*HEADER, *HEADER),
    *((*men, *women) for men, women in zip(DOUBLED[::-1], ROWS, strict=True)),
]


@pytest.mark.parametrize(("rows", "cells"), [(UNDER, "A26:C45"), (BESIDE, "D3:F22")])
def test_a_range_picks_one_of_two_tables_with_its_own_title(rows, cells):
    with pytest.raises(UploadError, match="choose the cells of one on the page"):
        read(csv(rows))
    understood = by_hand(rows, {"cells": cells})
    assert (understood.sex, counts(understood)) == ("female", EXPECTED)


def test_heading_rows_may_leave_out_a_misleading_one():
    rows = [HEADER, ("", "standard error", "standard error"), *ROWS]
    assert counts(by_hand(rows, {"heading_rows": [1], "cells": "A3:C22"})) == EXPECTED


def test_the_grid_is_coloured_by_use():
    rows = [("Title",), ("sex", *HEADER, "remark"), *(("F", *row, "x") for row in ROWS)]
    (report,) = read(csv(rows)).files
    uses = {n: [cell.use for cell in cells] for n, cells in report.excerpt.rows.items()}
    assert (uses[1], uses[2]) == (["unused"] * 5, ["heading"] * 5)
    assert uses[3] == uses[22] == ["label", "age", "number", "number", "unused"]
    assert (report.layout.ages_in, report.layout.cells) == ("B", "A3:E22")


def test_two_provinces_survivors_are_told_apart_and_not_added_up():
    rows = [
        (name, age, 1e5 * alive**power)
        for name, power in (("Alba", 1.2), ("Bra", 1))
        for age, alive in zip(LABELS, TABLE.lx, strict=True)
    ]
    file = csv([("Prov", "age", "lx"), *rows])
    with pytest.raises(UploadError, match=r'"Prov" tells populations apart') as refusal:
        read(file)
    assert "add them up" not in str(refusal.value)
    understood = read(file, roles={file.name: {"Prov": "place"}}, place="Bra")
    assert life_expectancy(understood) == pytest.approx(
        life_expectancy(read(by_age("lx", TABLE.lx)))
    )


LINES = st.integers(1, 30) | st.just(9_999_999)
LETTERS = st.sampled_from(["A", "B", "C", "D", "U", "ZZZ"])
LAYOUTS = st.fixed_dictionaries(
    {},
    optional={
        "heading_rows": st.lists(LINES, max_size=3),
        "cells": st.builds("{}{}:{}{}".format, LETTERS, LINES, LETTERS, LINES),
    },
)
AGE_AXES = (
    st.just({})
    | st.fixed_dictionaries({"ages_run": st.sampled_from(["down", "across"])})
    | st.fixed_dictionaries({"ages_in": LETTERS | LINES.map(str)})
)


@given(st.sampled_from([*SAVED_AS, *TWO_SEXES]), LAYOUTS, AGE_AXES)
def test_any_layout_gives_a_table_or_a_refusal_with_the_grid(form, layout, ages):
    (file,) = FORMS[form]()
    try:
        reports = read(file, layouts={file.name: layout | ages}).files
    except UploadError as error:
        reports = error.reports
    assert reports[0].excerpt.rows
