"""A life table from paths and DataFrames."""

import io
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import lifeloss
from tests.uploads.samples import AGES, DEATHS, POPULATION, TABLE

EXAMPLES = Path("assets/examples")
COUNTS = pd.DataFrame({"age": AGES, "deaths": DEATHS, "population": POPULATION})
GROUPS = pd.cut(COUNTS["age"], [*AGES, np.inf], right=False)
FRAMES = {
    "columns": COUNTS,
    "ages as the index": COUNTS.set_index("age"),
    "floats": COUNTS.astype(float),
    "nullable types": COUNTS.convert_dtypes(),
    "rows picked from a larger table": COUNTS.set_axis(range(40, 40 + len(AGES))),
    "grouped by pandas.cut": COUNTS.drop(columns="age").groupby(GROUPS).sum(),
    "two levels": COUNTS.assign(year=2020).set_index(["year", "age"]),
    "three decimals": COUNTS.assign(
        deaths=COUNTS["deaths"] / 1000, population=COUNTS["population"] / 1000
    ),
    "two tables": [COUNTS[["age", "deaths"]], COUNTS[["age", "population"]]],
}


@pytest.mark.parametrize("shape", FRAMES)
def test_a_dataframe_gives_the_life_table_of_its_counts(shape):
    result = lifeloss.life_table(FRAMES[shape])
    assert result.life_expectancy == pytest.approx(TABLE.e0)
    assert result.table["age"].tolist() == list(AGES)


def test_its_own_table_gives_the_same_again():
    table = lifeloss.life_table(COUNTS).table
    assert lifeloss.life_table(table[["age", "mx"]]).life_expectancy == pytest.approx(TABLE.e0)


def test_paths_give_what_the_api_gives(client):
    paths = [EXAMPLES / "italy-rates.csv", EXAMPLES / "italy-population.csv"]
    form = {"file": [(io.BytesIO(path.read_bytes()), path.name) for path in paths]}
    reply = client.post("/api/v1/lifetable?sex=male&year=2020", data=form)
    assert (
        lifeloss.life_table(paths[0], str(paths[1]), sex="male", year=2020).model_dump()
        == reply.json
    )


def test_choices_correct_the_reading_and_can_be_sent_back():
    unnamed = COUNTS.set_axis(["age", "x", "y"], axis="columns")
    roles = {"DataFrame": {"x": "deaths", "y": "population"}}
    result = lifeloss.life_table(unnamed, choices={"roles": roles})
    assert result.life_expectancy == pytest.approx(TABLE.e0)
    assert lifeloss.life_table(unnamed, choices=result.choices).by_age == result.by_age


@pytest.mark.parametrize(
    ("tables", "options", "words"),
    [
        ([], {}, "needs a path or a DataFrame"),
        ([COUNTS.to_numpy()], {}, "not ndarray"),
        ([COUNTS[["age", "deaths"]]], {}, "population"),
        ([COUNTS[["deaths", "population"]]], {}, "DataFrame"),
        ([pd.DataFrame()], {}, "DataFrame"),
        ([COUNTS], {"sex": "women"}, "sex cannot be “women”"),
        ([COUNTS], {"yaer": 2020}, "Did you mean year"),
    ],
)
def test_what_cannot_be_used_is_refused_with_its_reason(tables, options, words):
    with pytest.raises(ValueError, match=words):
        lifeloss.life_table(*tables, **options)


def test_a_summary_does_not_take_an_unstated_sex_for_both():
    path = "tests/uploads/made-up/sex_not_stated.csv"
    assert "sex not stated" in str(lifeloss.life_table(path)).splitlines()[0]
    stated = lifeloss.life_table(path, choices={"stated_sex": "male"})
    assert str(stated).startswith("Life table, men")
