"""Follows the recipe in docs/architecture.md, in a copy of the project."""

import json
import shutil
import subprocess
import sys

import pandas as pd

DECLARATION = """
[alps]
label = "Two Alpine countries"
source = "The Alpine Register"
baseline = "trend-2010"

[[alps.caveats]]
places = ["AUT"]
text = "The deaths of {place} in {year} leave out avalanches."
"""
VISIT = """
import json
from app import server
from tests.web.screen import Screen

client, seen = server.test_client(), {}
for page, query in [("what-if", "tab=places"), ("by-age", ""), ("observed", "year=all")]:
    for place in ("ITA", "AUT"):
        screen = Screen(client, page, f"dataset=alps&place={place}&{query}")
        seen[f"{page} {place}"] = [screen.text("notices"), screen.text(), screen.options("dataset")]
for route in ("observed?dataset=alps", "observed?dataset=un&baseline=trend-2010"):
    seen[route] = client.get(f"/api/v1/{route}&place=ITA").json
assert "no tested ranges" in Screen(client, "observed", "dataset=alps&method=refined").text()
print(json.dumps(seen))
"""


def test_tables_and_a_declaration_are_all_that_a_dataset_needs(tmp_path):
    for part in ("assets", "benchmarks", "components", "data", "docs", "model", "tests/web"):
        shutil.copytree(part, tmp_path / part, ignore=shutil.ignore_patterns("__pycache__"))
    shutil.copy("app.py", tmp_path)
    tables = tmp_path / "data" / "tables"
    for ending, column in [
        (".csv.gz", "place"),
        ("-history.csv.gz", "place"),
        ("-places.csv", "id"),
    ]:
        table = pd.read_csv(tables / f"un{ending}", keep_default_na=False)
        table[table[column].isin(["AUT", "ITA"])].to_csv(tables / f"alps{ending}", index=False)
    with (tables / "datasets.toml").open("a", encoding="utf-8") as file:
        file.write(DECLARATION)

    run = subprocess.run(
        [sys.executable, "-c", VISIT], cwd=tmp_path, capture_output=True, text=True
    )
    assert run.returncode == 0, run.stderr
    seen = json.loads(run.stdout)
    new, old = seen.pop("observed?dataset=alps"), seen.popitem()[1]
    assert (new["source"], new["loss"]) == ("alps", old["loss"])
    for name, (notices, text, datasets) in seen.items():
        assert (notices, "alps" in datasets) == ("", True), name
        assert "Source: The Alpine Register" in text, name
        assert [word for word in ("census", "UN ", "CDC") if word in text] == [], name
        has_its_deaths = name in ("observed AUT", "what-if AUT")
        assert ("Austria in 2020 leave out avalanches" in text) == has_its_deaths, name
