"""What the first release offered. `replies.json.gz` and `names.json` were recorded from 2825bf5."""

import gzip
import inspect
import json
from functools import reduce
from importlib import import_module
from pathlib import Path

import pytest

from tests.web.screen import Screen

HERE = Path(__file__).parent
REPLIES = json.loads(gzip.decompress((HERE / "replies.json.gz").read_bytes()))
NAMES = json.loads((HERE / "names.json").read_text(encoding="utf-8"))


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


@pytest.mark.parametrize("address", REPLIES)
def test_a_reply_keeps_its_fields_and_numbers(client, address):
    assert_still_has(REPLIES[address], client.get(f"/api/v1/{address}").json, address)


@pytest.mark.parametrize("module", sorted({name.partition(":")[0] for name in NAMES}))
def test_functions_and_classes_keep_their_names_and_take_new_parameters_last(module):
    for name, parameters in NAMES.items():
        if not name.startswith(f"{module}:"):
            continue
        *owners, last = name.partition(":")[2].split(".")
        owner = reduce(getattr, owners, import_module(module))
        assert hasattr(owner, last), name
        if parameters is None:
            continue
        now = inspect.signature(getattr(owner, last)).parameters
        by_position = [each for each in now if now[each].kind != inspect.Parameter.KEYWORD_ONLY]
        kept = [each for each in parameters if each in by_position]
        assert by_position[: len(kept)] == kept, name
        assert set(parameters) <= set(now), name
        added = [now[each] for each in now if each not in parameters]
        assert all(each.default is not inspect.Parameter.empty for each in added), name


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
