"""Uploads through the API's `choices`, and through every view of the page."""

import io
import json

import numpy as np
import pytest
from hypothesis import HealthCheck, assume, given, settings
from hypothesis import strategies as st

from components.pages.views import PAGES
from tests.uploads.samples import HEADER, MADE_UP, ROWS, TABLE, rate_at, text
from tests.web.screen import Screen


def post(client, route, content, name="a.csv", **fields):
    return client.post(route, data={"file": (io.BytesIO(content), name), **fields})


def life_table(client, rows, choices):
    choices = choices if isinstance(choices, str) else json.dumps(choices)
    return post(client, "/api/v1/lifetable", text(rows).encode(), choices=choices)


def test_the_api_takes_choices_and_gives_them_back_filled_in(client):
    roles = {"Column 2": "deaths", "Column 3": "population"}
    result = life_table(client, ROWS, {"roles": {"a.csv": roles}}).json
    assert result["life_expectancy"] == pytest.approx(TABLE.e0)
    layout = {"ages_run": "down", "ages_in": "A", "heading_rows": [], "cells": "A1:C20"}
    assert result["choices"]["layouts"] == {"a.csv": layout}
    assert life_table(client, ROWS, result["choices"]).json["by_age"] == result["by_age"]


def test_the_api_lists_doubts_and_says_whether_the_sex_is_stated(client):
    clean = life_table(client, [HEADER, *ROWS], {}).json
    assert (clean["doubts"], clean["sex_is_stated"]) == ([], False)
    assert clean["parameters"]["sex"] == "both"
    rows = [("age", "deaths urban", "population"), *ROWS]
    part = life_table(client, rows, {"stated_sex": "male"}).json
    assert (part["sex_is_stated"], part["parameters"]["sex"]) == (True, "male")
    assert ['"deaths urban"' in doubt for doubt in part["doubts"]] == [True]
    assert part["doubts"][0] in part["warnings"]


@pytest.mark.parametrize(
    ("choices", "message"),
    [
        ("{", "choices cannot be used. It takes a JSON object with year, sex"),
        ({"role": {}}, "choices.role cannot be used. It takes a JSON object with year, sex"),
        ({"population_date": "July"}, 'It must be "start", "middle" or "end"'),
        ({"layouts": {"a.csv": {"cells": "1-9"}}}, "a.csv.cells cannot be used. It must be the"),
        ({"layouts": {"a.csv": {"rows": 1}}}, "object with ages_run, ages_in, heading_rows, cells"),
        ({"layouts": {"a.csv": {"ages_run": "down", "ages_in": "3"}}}, "are in a column"),
        ({"sheets": {"b.csv": "A"}}, 'names the file "b.csv", which was not sent'),
        ({"roles": {"a.csv": {"dead": "deaths"}}}, 'no column "dead". Its columns are "age"'),
        ({"roles": {"a.csv": {"deaths": "births"}}}, 'no role "births"'),
        ({"numbers": {"a.csv": "births"}}, 'cannot be "births". Choose from deaths'),
        ({"stated_sex": "men"}, 'It must be "both", "female" or "male"'),
        ({"labels": {"a.csv": {"age": {"0": "male"}}}}, 'cannot mean "male"'),
    ],
)
def test_bad_choices_are_named(client, choices, message):
    response = life_table(client, [HEADER, *ROWS], choices)
    assert response.status_code == 422
    assert message in response.json["error"]


def test_a_users_text_stays_text_in_the_grid_and_the_clean_table(client):
    hostile = "=<b>'x</b>"
    rows = [("place", hostile, *HEADER), *((hostile, hostile, *row) for row in ROWS)]
    choices = json.dumps({"roles": {f"{hostile}.csv": {hostile: "ignore"}}})
    content, name = text(rows).encode(), f"{hostile}.csv"
    answer = post(client, "/_upload/population", content, name, choices=choices).json
    assert "<b>" not in answer["html"]
    assert "'x" not in answer["html"]
    assert answer["csv"].splitlines()[1].startswith("'=")


def test_a_history_that_ends_long_before_gets_a_message(client):
    content = (MADE_UP / "history_ends_1974.csv").read_bytes()
    own = {"table": post(client, "/_upload/population", content).json["result"]}
    assert "history is too old" in Screen(client, "your-data", "view=observed", own).text()


@st.composite
def uploads(draw):
    """Populations from a hamlet to a continent, with noise, gaps in their years and odd trends."""
    random = np.random.default_rng(draw(st.integers(0, 1000)))
    step, top = draw(st.sampled_from([1, 5, 10])), draw(st.sampled_from([70, 85, 100, 120]))
    ages = np.arange(0, top + 1, step)
    last = draw(st.sampled_from([1700, 1974, 2019, 2020, 2021, 2023, 2026, 2150]))
    gap, earlier = draw(st.sampled_from([1, 1, 2, 4, 9, 47])), draw(st.sampled_from([0, 4, 5, 12]))
    years = [*range(last - gap - earlier + 1, last - gap + 1), last]
    size, level = draw(st.sampled_from([30, 500, 1e5, 1e8])), draw(st.sampled_from([0.3, 1, 4]))
    trend, shock = draw(st.sampled_from([0.8, 1, 1.15])), draw(st.sampled_from([0.4, 1, 3]))
    names = draw(st.sampled_from(["deaths population", "deaths population covid", "mx", "mx pop"]))
    rows = [("year", "age", *names.split())]
    for n, year in enumerate(years):
        people = np.ceil(size * np.exp(-((ages / 85) ** 6)))
        factor = level * trend**n * (shock if year == last else 1)
        deaths = random.poisson(people * np.minimum([factor * rate_at(a) for a in ages], 0.9))
        columns = {"deaths": deaths, "population": people, "pop": people, "mx": deaths / people}
        columns["covid"] = deaths // draw(st.sampled_from([1, 9, 10**9]))
        labels = [*ages[:-1], f"{ages[-1]}+"]
        rows += zip([year] * len(ages), labels, *map(columns.get, names.split()), strict=True)
    return text(rows).encode()


@settings(max_examples=25, suppress_health_check=list(HealthCheck))
@given(content=uploads(), extreme=st.booleans())
def test_no_accepted_upload_ends_in_a_500(client, content, extreme):
    answer = post(client, "/_upload/population", content)
    assert answer.status_code == 200
    assume("result" in answer.json)
    assert post(client, "/api/v1/lifetable", content).status_code == 200
    own = {"table": answer.json["result"]}
    extra = "&prevalence=100&ifr_scale=10&age=100&method=paper" if extreme else ""
    views = [("life-table", ""), *((view, "") for view in PAGES), ("observed", "&year=all")]
    for view, query in views:
        # Screen asserts that each reply is a 200.
        screen = Screen(client, "your-data", f"view={view}{query}{extra}", own)
        for tab in [None, *(tab.id for tab in PAGES[view].tabs[1:])] if view in PAGES else [None]:
            screen.change(tab=tab)
            screen.change(tables=",".join(screen.panels))
            assert "nan" not in screen.text().split()
