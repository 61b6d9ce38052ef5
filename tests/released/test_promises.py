"""What the releases offered still works: replies, parameters, names, links and users' files."""

import inspect
import io
import json
from functools import reduce
from importlib import import_module
from itertools import groupby
from urllib.parse import parse_qsl

import pytest

from components.api.routes import ROUTES
from components.pages.views import PAGES
from components.query import schemas
from tests.released.members import members
from tests.released.records import cases, recorded
from tests.uploads.samples import MADE_UP
from tests.web.screen import Screen

NAMES = [
    pytest.param(module, dict(names), id=f"{release} {module}")
    for release, record in recorded("names").items()
    for module, names in groupby(record.items(), lambda item: item[0].partition(":")[0])
]
LINKS = [link for links in recorded("links").values() for link in links]


def assert_still_has(then, now, path):
    """New fields may join, and warnings may be reworded."""
    if isinstance(then, dict):
        for name in then.keys() - {"warnings"}:
            assert_still_has(then[name], now[name], f"{path}.{name}")
    elif isinstance(then, list):
        for row, pair in enumerate(zip(then, now, strict=True)):
            assert_still_has(*pair, f"{path}[{row}]")
    elif isinstance(then, float):
        assert now == pytest.approx(then, rel=1e-9, abs=1e-9), path
    else:
        assert now == then, path


@pytest.mark.parametrize(("address", "reply"), cases("replies"))
def test_a_reply_keeps_its_fields_and_numbers(client, address, reply):
    assert_still_has(reply, client.get(f"/api/v1/{address}").json, address)


@pytest.mark.parametrize(("address", "headings"), cases("csv_headings"))
def test_a_csv_keeps_its_columns(client, address, headings):
    now = client.get(f"/api/v1/{address}").text.splitlines()[0].split(",")
    assert [name for name in now if name in headings.split(",")] == headings.split(",")


@pytest.mark.parametrize(("where", "parameters"), cases("parameters"))
def test_a_parameter_keeps_its_default_and_takes_what_it_took(where, parameters):
    queries = {route.path: route.query for route in ROUTES}
    model = queries.get(where) or PAGES[where].view
    for name, then in parameters.items():
        now = schemas(model)[name]
        assert now.get("default") == then.get("default"), name
        assert set(then.get("enum", ())) <= set(now.get("enum", ())), name
        assert now.get("minimum", 0) <= then.get("minimum", 0), name
        for limit in ("maximum", "maxLength"):
            assert now.get(limit, 0) >= then.get(limit, 0), name


@pytest.mark.parametrize(("name", "case"), cases("uploads"))
def test_a_file_and_its_saved_choices_give_the_same_life_table(client, name, case):
    """Among the files are the filled-in templates and the clean CSV."""
    files = {each: text.encode() for each, text in case.get("texts", {}).items()}
    files |= {each: (MADE_UP / each).read_bytes() for each in case.get("made_up", ())}
    figures = {key: value for key, value in case["reply"].items() if key != "confirmations"}
    for form in (case["form"], {"choices": json.dumps(case["reply"]["choices"])}):
        parts = [(io.BytesIO(content), each) for each, content in files.items()]
        reply = client.post("/api/v1/lifetable", data={"file": parts, **form}).json
        assert_still_has(figures, reply, name)


@pytest.mark.parametrize(("module", "names"), NAMES)
def test_functions_and_classes_keep_their_names_and_take_new_parameters_last(module, names):
    for name, parameters in names.items():
        *owners, last = name.partition(":")[2].split(".")
        owner = reduce(getattr, owners, import_module(module))
        assert last in members(owner), name
        if parameters is None:
            continue
        now = inspect.signature(getattr(owner, last)).parameters
        by_position = [each for each in now if now[each].kind != inspect.Parameter.KEYWORD_ONLY]
        kept = [each for each in parameters if each in by_position]
        assert by_position[: len(kept)] == kept, name
        assert set(parameters) <= set(now), name
        added = [now[each] for each in now if each not in parameters]
        assert all(each.default is not inspect.Parameter.empty for each in added), name


@pytest.mark.parametrize(("page", "link", "settled"), LINKS)
def test_a_link_keeps_its_choices_its_tab_and_its_embed(client, page, link, settled):
    screen, choices = Screen(client, page, link), dict(parse_qsl(settled))
    assert screen.text("notices") == ""
    assert dict(parse_qsl(screen.query)) == choices
    if "embed" in choices:
        assert screen.panels == [choices["embed"]]


@pytest.mark.parametrize(
    ("page", "query", "words", "ranked"),
    [
        ("observed", "", "in the United States in 2020", "All US states"),
        ("observed", "year=2021&effect=indirect", "in the United States in 2021", "All US states"),
        ("observed", "place=US-NY&baseline=trend-1999", "1999–2019 trend", "All US states"),
        ("observed", "dataset=un", "worldwide in 2020", "All countries"),
        ("observed", "dataset=un&place=USA", "in the United States", "All countries"),
        ("observed", "dataset=un&region=caribbean", "in the Caribbean", "Caribbean"),
        ("what-if", "place=europe&region=europe&tab=places", "in Europe", "Europe"),
        ("what-if", "dataset=us&region=world&tab=places", "in the United States", "All US states"),
    ],
)
def test_a_link_still_opens_its_view(client, page, query, words, ranked):
    screen = Screen(client, page, query)
    assert screen.text("notices") == ""
    assert words in screen.text("sentence")
    assert screen.text("ranking-scenario").startswith(ranked)
