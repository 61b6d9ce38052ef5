"""Walks each field of an epidemic through all that must know of it, and adds one by the recipe."""

import json
import shutil
import subprocess
import sys
from urllib.parse import parse_qsl

import pytest

from components import site
from components.explorer.stops import OF_THE_SCREEN
from components.nodes import walk
from components.query import schemas
from model.parameters import Epidemic
from tests.web.screen import Screen
from tests.web.test_whole_pandemic import csv_rows

# With these on, every parameter has an effect.
ALL_ON = {"shield": "40", "vaccinated": "60", "vaccine_week": "20"}


def another_value(name):
    schema = schemas(Epidemic)[name]
    if "enum" in schema:
        return next(each for each in schema["enum"] if each != schema["default"])
    middle = schema["minimum"] + 0.7 * (schema["maximum"] - schema["minimum"])
    return f"{round(middle, 0 if schema['type'] == 'integer' else 1):g}"


def check_field(client, name, others):
    value = another_value(name)
    screen = Screen(client, "what-if", site.query_string(others)).change(scenario="pin")
    before = csv_rows(screen, "deaths-by-age")[0]["Scenario"]
    screen.change(**{name: value})
    assert dict(parse_qsl(screen.query))[name] == value
    assert {"control": name} in (ids := [each for each, _ in screen.reply["values"]]) or {
        "slider": name
    } in ids
    assert name in site.OF_THE_WHAT_IF or name in site.carried_to(site.OBSERVED, {name: value})
    assert name not in OF_THE_SCREEN

    row = csv_rows(screen, "deaths-by-age")[0]
    assert "" != row["This scenario"] != row["Pinned scenario"] != ""
    assert dict(parse_qsl(row["Parameters"]))[name] == value
    assert row["This scenario"].lower() in screen.text("headlines").lower()
    mine, pinned = (
        client.get(f"/{node['props']['href']}").json
        for node in walk(screen["api-links"]["children"])
    )
    assert [
        each for each, now in mine["parameters"].items() if now != pinned["parameters"][each]
    ] == [name]
    assert float(row["Deaths"]) == pytest.approx(mine["by_age"][0]["deaths"]["value"])

    swapped = dict(parse_qsl(screen.change(scenario="swap").query))
    assert f"{name}:{value}" in swapped["versus"].split(",")
    alone = screen.change(scenario="swap").change(versus=None)
    after = csv_rows(alone, "deaths-by-age")[0]["Scenario"]

    (reset,) = (n["props"] for n in walk(screen.tree) if n["props"].get("children") == "Reset all")
    assert screen.change(**json.loads(reset["data-set"])).query == ""
    return mine["loss"] != pinned["loss"], before != after


@pytest.mark.parametrize("name", Epidemic.model_fields)
def test_a_field_reaches_the_link_the_pin_the_labels_the_files_and_the_api(client, name):
    moves_the_loss, is_in_the_caption = check_field(client, name, ALL_ON)
    assert moves_the_loss
    assert is_in_the_caption


@pytest.mark.parametrize("name", ["shield_age", "vaccine_efficacy", "vaccine_age", "vaccine_week"])
def test_a_scenario_that_differs_in_an_idle_field_is_not_dropped(client, name):
    moves_the_loss, _ = check_field(client, name, {})
    assert not moves_the_loss


VISIT = """
from app import server
from tests.web.screen import Screen
from tests.web.test_every_parameter import check_field

assert check_field(server.test_client(), "masked", {})[1]
print(Screen(server.test_client(), "what-if", "masked=30&versus=masked:5").text("sentence"))
"""


def test_a_field_and_its_control_are_all_that_a_parameter_needs(tmp_path):
    for part in ("assets", "benchmarks", "components", "data", "docs", "model", "tests/web"):
        shutil.copytree(part, tmp_path / part)
    shutil.copy("app.py", tmp_path)
    field = (
        'masked: Annotated[float, Words("{}%", "{} masked")] = '
        'Field(0, ge=0, le=100, title="Masks", description="The percentage who wear one.")'
    )
    for path, line, added in [
        ("model/parameters.py", "    peak_week:", f"    {field}\n"),
        (
            "components/pages/what_if/sidebar.py",
            "_pin(scene),",
            'controls.slider(view, "masked"),\n',
        ),
    ]:
        (tmp_path / path).write_text((tmp_path / path).read_text().replace(line, added + line))
    run = subprocess.run(
        [sys.executable, "-c", VISIT], cwd=tmp_path, capture_output=True, text=True
    )
    assert "“30% masked” and “5% masked”" in run.stdout, run.stderr
