"""Record what a release offers, for the tests beside this file to hold later code against.

Run it in a checkout of the release, with the folder to fill:

    PYTHONPATH=. python path/to/record.py path/to/tests/released/COMMIT
"""

import ast
import gzip
import inspect
import io
import json
import sys
from importlib import import_module
from pathlib import Path

from members import members

from app import server
from benchmarks.harness import chromium, serving
from components.api.routes import ROUTES
from components.pages.views import PAGES
from components.query import schemas
from tests.browser.visitor import Visitor
from tests.web.screen import Screen

CLIENT = server.test_client()
EXAMPLES, MADE_UP = Path("assets/examples"), Path("tests/uploads/made-up")

# For `best`, only places whose source is settled: one that gains a better source is corrected.
PLACES = {
    "best": ["DEU", "POL", "USA", "US-TX", "IND", "NGA"],
    "registered": ["DEU", "SWE", "AUS"],
    "un": ["world", "PER", "DEU", "UKR", "sub-saharan-africa"],
    "us": ["USA", "US-DC"],
    "chan": ["USA", "US-NY"],
    "marois": ["sub-saharan-africa"],
    "germany": ["DEU"],
}
VARIANTS = {
    "whatif": [
        "sex=female&ifr=odriscoll&prevalence=70&ifr_bound=0.5&ifr_scale=2&method=refined",
        "ifr=flu-1918&shield=80&shield_age=70&peak_week=9&spread_weeks=3&illness_weeks=4",
        "ifr=levin&method=paper",
        "ifr=brazeau&engine=monte-carlo&people=5000&seed=7",
    ],
    "cohort": ["sex=male&age=80&ifr=ukhsa-2024&prevalence=30&shield=50", "ifr=flu-1918&age=25"],
    "observed": [
        "year=2021&sex=male&baseline=mean-2015&method=refined",
        "year=2023&sex=female&baseline=trend-2010&method=paper",
        "year=2022&baseline=trend-1999",
        "year=2024",
    ],
    "pandemic": ["sex=female&baseline=trend-2010&method=paper", "baseline=mean-2015"],
}
LINKS = {
    "what-if": [
        "",
        "place=ITA&sex=male&prevalence=40&ifr=flu-1918&ifr_bound=-1&ifr_scale=2&method=paper",
        "place=DEU&compare=FRA,POL&shield=50&shield_age=70&year=2021&baseline=mean-2015",
        "place=BRA&versus=prevalence:60,shield:80,ifr:levin,peak_week:10",
        "dataset=marois&engine=monte-carlo&people=1000&seed=3&experiment=true",
        "place=US-TX&region=us-west-south-central&tab=places&ranks=all&sort=ranking:-2",
        "dataset=germany&peak_week=5&spread_weeks=4&illness_weeks=3&tables=curve",
        "embed=curve&theme=dark",
        "experiment=true",
    ],
    "by-age": [
        "",
        "place=DEU",
        "place=JPN&age=85&sex=female&prevalence=50&shield=20&ifr=flu-1918",
    ],
    "observed": [
        "",
        "year=all",
        "place=PER&year=all&compare=CHL,BOL&measure=yll_per_100k",
        "place=DEU&year=2022&sex=female&baseline=trend-2010&ifr=levin&ifr_scale=2",
        "place=GBR&year=2021&region=europe&measure=excess_deaths_standardised",
        "place=europe&year=all&method=paper",
        "place=US-GA&year=2021&effect=direct&measure=excess_deaths&region=us-states",
        "dataset=chan&place=US-NJ&effect=indirect&measure=yll",
        "dataset=registered&place=SWE&year=2024&measure=excess_deaths_per_100k",
        "dataset=un&place=GEO&year=2021",
        "dataset=un&place=micronesia&year=2021",
    ],
}
HEADLESS = "".join(
    f"{100_000 - 900 * age};{age}-{age + 4};{round((100_000 - 900 * age) * rate)}\n"
    for age, rate in ((age, 4e-4 + 4e-5 * 1.098**age) for age in range(0, 95, 5))
).replace("90-94", "90+")
BY_HAND = {
    "layouts": {
        "a.csv": {"ages_run": "down", "ages_in": "B", "heading_rows": [], "cells": "A1:C19"}
    },
    "roles": {"a.csv": {"Column 1": "population", "Column 3": "deaths"}},
    "population_date": "middle",
}


def sampled(reply):
    """Three rows of a long table stand for it, so that no source's counts can be read from here."""
    if isinstance(reply, list):
        return reply
    for name in ("by_age", "by_month"):
        if rows := reply.get(name):
            kept = (0, len(rows) * 3 // 4, len(rows) - 1)
            reply[name] = [row if at in kept else {} for at, row in enumerate(rows)]
    return {name: value for name, value in reply.items() if name != "warnings"}


def replies():
    addresses = ["places", "whatif", "cohort", "observed"]
    for dataset, places in PLACES.items():
        addresses.append(f"places?dataset={dataset}")
        for route, variants in VARIANTS.items():
            addresses += [f"{route}?dataset={dataset}&place={place}" for place in places]
            addresses += [f"{route}?dataset={dataset}&place={places[0]}&{v}" for v in variants]
    found = {address: CLIENT.get(f"/api/v1/{address}") for address in addresses}
    found = {
        address: sampled(each.json) for address, each in found.items() if each.status_code == 200
    }
    for place in found["places?dataset=best"]:
        if place["source"] == "un" and place["id"] not in PLACES["best"]:
            del place["source"]
    return found


def csv_headings():
    addresses = (f"{route}?dataset=best&format=csv" for route in ("places", *VARIANTS))
    return {each: CLIENT.get(f"/api/v1/{each}").text.splitlines()[0] for each in addresses}


def parameters():
    models = {f"/api/v1/{route.name}": route.query for route in ROUTES}
    models |= {name: page.view for name, page in PAGES.items()}
    kept = ("default", "minimum", "maximum", "enum", "maxLength")
    return {
        where: {
            name: {key: schema[key] for key in kept if key in schema}
            for name, schema in schemas(model).items()
        }
        for where, model in models.items()
    }


def links():
    """Each link with the query that it settles on, and one link for each tab and each embed."""
    found, seen = [], set()
    for page, queries in LINKS.items():
        panels = [*PAGES[page].lead, *(each for tab in PAGES[page].tabs for each in tab.panels)]
        parts = [f"tab={tab.id}" for tab in PAGES[page].tabs]
        parts += [f"embed={panel.id}" for panel in panels]
        for query in queries:
            assert Screen(CLIENT, page, query).text("notices") == "", query
            for part in ("", *parts):
                screen = Screen(CLIENT, page, link := "&".join(filter(None, (query, part))))
                if not part or ((page, part) not in seen and not screen.text("notices")):
                    seen.add((page, part))
                    found.append([page, link, screen.query])
        assert not (missed := {(page, part) for part in parts} - seen), missed
    return found


def post(route, files, **fields):
    parts = [(io.BytesIO(content), name) for name, content in files.items()]
    return CLIENT.post(route, data={"file": parts, **fields}).json


def uploads():
    """Templates and clean tables are kept whole; the made-up files are named."""

    def example(*names):
        return {name: (EXAMPLES / name).read_text(encoding="utf-8") for name in names}

    def encoded(texts):
        return {name: text.encode() for name, text in texts.items()}

    italy = example("italy-rates.csv", "italy-population.csv")
    cases = {
        "counts": (example("counts.csv"), {"sex": "female"}),
        "life table": (example("life-table.csv"), {}),
        "two files": (italy, {"year": "2019", "sex": "male"}),
        "choices by hand": ({"a.csv": HEADLESS}, {"choices": json.dumps(BY_HAND)}),
    }
    for name, texts in (("counts", example("counts.csv")), ("history", italy)):
        clean = post("/_upload/population", encoded(texts))["csv"]
        cases[f"clean CSV of {name}"] = ({"clean.csv": clean}, {})
    found = {
        name: {
            "texts": texts,
            "form": form,
            "reply": post("/api/v1/lifetable", encoded(texts), **form),
        }
        for name, (texts, form) in cases.items()
    }
    for path in sorted(MADE_UP.iterdir()):
        reply = post("/api/v1/lifetable", {path.name: path.read_bytes()})
        if "error" not in reply:
            found[path.name] = {"made_up": [path.name], "form": {}, "reply": reply}
    return {name: case | {"reply": sampled(case["reply"])} for name, case in found.items()}


def stored():
    """What a tab's sessionStorage holds after a what-if and after an upload."""
    with serving() as site, chromium() as browser:
        visitor = Visitor(browser.new_page(), site.url)
        page = visitor.page
        visitor.go("/?prevalence=35&shield=40&peak_week=12&versus=prevalence:60,shield:80")
        visitor.go("/your-data").upload(("counts.csv", (EXAMPLES / "counts.csv").read_bytes()))
        page.locator("#upload-report").get_by_label("Sex").first.select_option("female")
        visitor.sentence.get_by_text("Women’s").wait_for()
        visitor.field("Name in charts").fill("Italia")
        visitor.field("Name in charts").press("Enter")
        visitor.upload(("flu.csv", b"age,IFR (%)\n0-49,0.1\n50+,1\n"), into="#curve-file")
        page.wait_for_function("() => sessionStorage['lifeloss.upload'].includes('flu.csv')")
        return page.evaluate("({...sessionStorage})")


def defined_in(path):
    for node in ast.parse(path.read_text(encoding="utf-8")).body:
        for each in node.body if isinstance(node, ast.If) else [node]:
            match each:
                case (
                    ast.FunctionDef(name)
                    | ast.ClassDef(name)
                    | ast.AnnAssign(ast.Name(name))
                    | ast.Assign([ast.Name(name)])
                ):
                    yield name
                case ast.ImportFrom(names=names):
                    yield from (alias.name for alias in names if alias.asname == alias.name)


def signature(thing):
    is_ours = getattr(thing, "__module__", "").partition(".")[0] in ("app", "data", "model")
    if not is_ours or not (inspect.isclass(thing) or inspect.isroutine(thing)):
        return None
    try:
        return list(inspect.signature(thing).parameters)
    except ValueError:
        return None


def names():
    modules = {
        f"{path.parent}.{path.stem}": list(defined_in(path))
        for package in ("data", "model")
        for path in sorted(Path(package).glob("[a-z]*.py"))
    }
    modules |= {name: import_module(name).__all__ for name in ("data.uploads", "model.uploaded")}
    modules["app"] = ["server", "create_app"]
    found = {}
    for module, defined in modules.items():
        for name in defined:
            thing = getattr(import_module(module), name)
            if name.startswith("_") or type(thing).__name__ in ("TypeVar", "ParamSpec"):
                continue
            found[f"{module}:{name}"] = signature(thing)
            if not inspect.isclass(thing) or not thing.__module__.startswith(("data.", "model.")):
                continue
            foreign = [a for a in thing.__mro__ if not a.__module__.startswith(("data.", "model."))]
            for member in sorted(members(thing).difference(*map(members, foreign))):
                if not member.startswith("_"):
                    found[f"{module}:{name}.{member}"] = signature(getattr(thing, member, None))
    return found


def main(folder):
    folder.mkdir(exist_ok=True)
    lines = (f"{json.dumps(name)}: {json.dumps(each)}" for name, each in names().items())
    (folder / "names.json").write_text("{\n" + ",\n".join(lines) + "\n}\n", encoding="utf-8")
    for record in (replies, csv_headings, parameters, links, uploads, stored):
        text = json.dumps(record())
        if record in (replies, uploads):
            (folder / f"{record.__name__}.json.gz").write_bytes(
                gzip.compress(text.encode(), mtime=0)
            )
        else:
            text = json.dumps(json.loads(text), indent=1)
            (folder / f"{record.__name__}.json").write_text(text + "\n", encoding="utf-8")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
