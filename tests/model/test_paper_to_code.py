"""The table in docs/architecture.md that leads from a paper to its code and its test."""

import re
from functools import reduce
from importlib import import_module
from pathlib import Path


def test_each_row_names_code_and_a_test_that_exist():
    text = Path("docs/architecture.md").read_text(encoding="utf-8")
    rows = re.findall(r"`(\w+)\.py: ([\w.]+)` \| `(\S+\.py): (\w+)`", text)
    assert len(rows) > 10
    for module, name, file, test in rows:
        assert reduce(getattr, name.split("."), import_module(f"model.{module}"))
        assert f"def {test}(" in (Path(__file__).parent / file).read_text(encoding="utf-8")
