"""`import lifeloss` against the HTTP API, and against its own documentation."""

import doctest
import inspect
import io
import pydoc
from pathlib import Path
from typing import Literal, get_args, get_origin

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import lifeloss
from components.api import questions
from components.query import schemas

QUESTIONS = {
    lifeloss.what_if: questions.WHAT_IF,
    lifeloss.by_age: questions.COHORT,
    lifeloss.observed: questions.OBSERVED,
    lifeloss.pandemic: questions.PANDEMIC,
}
LISTS = {lifeloss.all_places: questions.ALL_PLACES, lifeloss.places: questions.PLACES}
PLACES = ["DEU", "poland", "England", "Peru", "India", "US-NY", "Vermont", "Europe", "Georgia"]
UNBOUNDED = {
    "place": st.sampled_from(PLACES),
    "year": st.integers(2019, 2025),
    "population_year": st.sampled_from([2020, 2022, 2026]),
    "people": st.integers(1, 1000),
}
ODD = st.floats() | st.integers() | st.booleans() | st.text(max_size=6)


def values_of(name, schema):
    if name in UNBOUNDED:
        return UNBOUNDED[name]
    if "enum" in schema:
        return st.sampled_from(schema["enum"])
    kind = st.integers if schema["type"] == "integer" else st.floats
    return kind(schema["minimum"], schema["maximum"])


@st.composite
def calls(draw):
    """Mostly valid; a third have an odd value or a misspelt name."""
    function = draw(st.sampled_from(list(QUESTIONS)))
    offered = {k: v for k, v in schemas(QUESTIONS[function].query).items() if k != "format"}
    names = draw(st.lists(st.sampled_from(list(offered)), max_size=4, unique=True))
    parameters = {name: draw(values_of(name, offered[name])) for name in ["place", *names]}
    name = draw(st.sampled_from(list(offered)))
    fault = draw(st.sampled_from([None, None, None, None, "value", "name"]))
    if fault == "name":
        return function, {f"{name}s": 1}
    return function, parameters | ({name: draw(ODD)} if fault else {})


@settings(max_examples=250)
@given(calls())
def test_python_and_http_give_equal_numbers_and_equal_refusals(client, call):
    function, parameters = call
    reply = client.get(QUESTIONS[function].path, query_string={"dataset": "best"} | parameters)
    if reply.status_code == 200:
        result = function(**parameters)
        assert result.model_dump() == reply.json
        assert "nan" not in str(result).split()
    else:
        with pytest.raises(ValueError, match=r"parameter|cannot be") as refusal:
            function(**parameters)
        assert (reply.status_code, str(refusal.value)) == (422, reply.json["error"])


@pytest.mark.parametrize(("function", "route"), (QUESTIONS | LISTS).items())
def test_a_signature_has_the_apis_parameters_defaults_and_values(function, route):
    ours = inspect.signature(function).parameters
    theirs = {name: field.default for name, field in route.query.model_fields.items()}
    del theirs["format"]
    assert {name: each.default for name, each in ours.items()} == theirs | {"dataset": "best"}
    for name, each in ours.items():
        if get_origin(each.annotation) is Literal:
            assert list(get_args(each.annotation)) == schemas(route.query)[name]["enum"]


@pytest.mark.parametrize(("function", "route"), (QUESTIONS | LISTS).items())
def test_a_table_is_the_apis_csv(client, function, route):
    result = function(dataset="chan")
    table = result if function in LISTS else result.table
    text = client.get(f"{route.path}?dataset=chan&format=csv").text
    theirs = pd.read_csv(io.StringIO(text))[table.columns]
    pd.testing.assert_frame_equal(
        table.replace("", np.nan), theirs, check_dtype=False, rtol=1e-9, atol=0
    )


def test_a_year_without_data_is_refused():
    with pytest.raises(ValueError, match="year cannot be “2024”"):
        lifeloss.observed("Germany", year=2024)


@pytest.mark.parametrize("blank", [np.nan, pd.NA, pd.NaT, "None", "null"])
def test_a_blank_cell_is_no_place(blank):
    with pytest.raises(ValueError, match="no place has that name"):
        lifeloss.pandemic(blank)


@pytest.mark.parametrize("function", [lifeloss.what_if, lifeloss.by_age])
def test_a_vaccine_that_nobody_gets_is_warned_of(function):
    def is_warned(**vaccine):
        return "Nobody is vaccinated" in str(function("Italy", **vaccine))

    assert is_warned(vaccine_efficacy=90)
    assert not is_warned(vaccine_efficacy=90, vaccinated=1)
    assert not is_warned()


def test_the_help_is_of_the_functions_alone():
    text = pydoc.render_doc(lifeloss)
    assert "excess_deaths" in text
    assert "pydantic" not in text


def test_numpy_numbers_are_taken_as_they_come_from_a_table():
    year = lifeloss.pandemic("Italy").table["year"][1]
    one, other = (lifeloss.observed("Italy", year=each) for each in (year, 2021))
    assert one.table.equals(other.table)
    assert one == other


def test_changing_a_result_does_not_change_the_next():
    first = lifeloss.observed("Wales")
    warnings = list(first.warnings)
    first.warnings.clear()
    first.table["deaths"] = 0
    again = lifeloss.observed("Wales")
    assert (again.warnings, again.table["deaths"].min() > 0) == (warnings, True)


def test_a_summary_has_the_scenario_every_warning_and_a_gain_as_a_gain():
    result = lifeloss.what_if("Italy", sex="male", prevalence=20, shield=50)
    summary = " ".join(repr(result).split())
    assert summary.startswith("Italy, men: 20% infected in 2020, ifr=verity, shield=50")
    assert f"lost {result.loss.value:.2f} years (range {result.loss.lower:.2f} to" in summary
    assert all(warning in summary for warning in result.warnings)
    assert "gained" in str(lifeloss.observed("New Zealand", year=2020))


def test_the_docstrings_examples_give_what_they_show():
    failed, tried = doctest.testmod(lifeloss)
    assert (failed, tried > 10) == (0, True)


def test_the_docs_examples_give_what_they_show(tmp_path, monkeypatch):
    page = "docs/python.md"
    text = Path(page).read_text(encoding="utf-8").replace("```", "")
    monkeypatch.chdir(tmp_path)
    examples = doctest.DocTestParser().get_doctest(text, {}, page, page, 0)
    failed, tried = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(examples)
    assert (failed, tried > 0) == (0, True)
