"""pyproject.toml declares what the code imports, and constraints.txt pins it."""

import ast
import re
import sys
import tomllib
from importlib.metadata import packages_distributions
from pathlib import Path

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

PROJECT = tomllib.loads(Path("pyproject.toml").read_text())["project"]
EXTRAS = PROJECT["optional-dependencies"]
PRODUCT = ("app.py", "lifeloss.py", "components", "data", "model")
TOOLS = ("benchmarks", "scripts", "tests")


def imported_by(roots):
    paths = [each for root in map(Path, roots) for each in (root, *root.rglob("*.py"))]
    ours = {path.stem for path in paths if path.parent.name == "released"}
    ours |= {Path(root).stem for root in (*PRODUCT, *TOOLS)}
    modules = set()
    for path in filter(Path.is_file, paths):
        for node in ast.walk(ast.parse(path.read_bytes())):
            if isinstance(node, ast.Import):
                modules |= {alias.name for alias in node.names}
            elif isinstance(node, ast.ImportFrom):
                modules.add(node.module)
    packages = {module.partition(".")[0] for module in modules} - ours - sys.stdlib_module_names
    providers = packages_distributions()
    return {canonicalize_name(providers.get(package, [package])[0]) for package in packages}


def names_of(requirements):
    return {canonicalize_name(Requirement(each).name) for each in requirements}


@pytest.mark.parametrize(("roots", "extra"), [(PRODUCT, []), (TOOLS, EXTRAS["dev"])])
def test_every_import_is_declared(roots, extra):
    declared = names_of([*PROJECT["dependencies"], *EXTRAS["redis"], *extra])
    assert imported_by(roots) - declared == set()


def test_every_dependency_has_a_lowest_version_and_a_pin():
    assert [each for each in PROJECT["dependencies"] if ">=" not in each] == []
    pinned = names_of(re.findall(r"^\w.+", Path("constraints.txt").read_text(), re.M))
    declared = names_of([*PROJECT["dependencies"], *EXTRAS["redis"], *EXTRAS["dev"]])
    assert declared - pinned == {"lifeloss", "waitress"}  # The second serves on Windows only.
