"""lifeloss outside its checkout. These tests download its dependencies into a new environment."""

import re
import shutil
import subprocess
import sys
import tomllib
import urllib.request

import pytest
from packaging.requirements import Requirement

from benchmarks.harness import ROOT, serving

DEPENDENCIES = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["dependencies"]
COUNTS = ROOT / "assets/examples/counts.csv"
WORKBOOK = ROOT / "tests/uploads/made-up/place_and_sex_in_sheet_name.xlsx"
ADDRESSES = (
    *("", "by-age", "observed", "observed?year=all&place=Deutschland", "your-data", "methods"),
    *("api", "chart.png", "api/v1/openapi.json", "api/v1/all-places?dataset=us&format=csv"),
    "api/v1/cohort?dataset=germany",
)
USE = f"""
import lifeloss
print(lifeloss.pandemic("Polska").worst_year)
print(lifeloss.life_table({str(COUNTS)!r}).table["age"].max())
"""


@pytest.fixture(autouse=True, scope="module")
def without_the_checkout():
    with pytest.MonkeyPatch.context() as patch:
        patch.delenv("PYTHONPATH", raising=False)
        yield


@pytest.fixture(scope="module")
def context(tmp_path_factory):
    """What .dockerignore lets into the image's build."""
    folder = tmp_path_factory.mktemp("context")
    for name in re.findall(r"^!(.+)", (ROOT / ".dockerignore").read_text(), re.M):
        (folder / name).parent.mkdir(exist_ok=True)
        (shutil.copytree if (ROOT / name).is_dir() else shutil.copy)(ROOT / name, folder / name)
    return folder


@pytest.fixture(scope="module")
def wheel(context, tmp_path_factory):
    """Built from the source distribution."""
    folder = tmp_path_factory.mktemp("dist")
    run(sys.executable, "-m", "build", "--outdir", folder, context)
    return next(folder.glob("*.whl"))


@pytest.fixture(scope="module")
def venv(wheel, tmp_path_factory):
    """The wheel, with each dependency at the lowest version that pyproject.toml allows."""
    folder = tmp_path_factory.mktemp("lowest")
    lowest = [
        f"{each.name}=={limit.version}"
        for each in map(Requirement, DEPENDENCIES)
        for limit in each.specifier
        if limit.operator == ">=" and (each.marker is None or each.marker.evaluate())
    ]
    run(sys.executable, "-m", "venv", "--without-pip", folder)
    install(folder, wheel, *lowest)
    return folder


def install(venv, *arguments):
    # Compiling every module of every package would double the time.
    run(sys.executable, "-m", "pip", "--python", venv, "install", "--no-compile", *arguments)


def run(*command, **options):
    done = subprocess.run(command, capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def upload(server, route, file):
    head = f'--x\r\nContent-Disposition: form-data; name="file"; filename="{file.name}"\r\n\r\n'
    request = urllib.request.Request(
        server.url + route,
        head.encode() + file.read_bytes() + b"\r\n--x--\r\n",
        {"Content-Type": "multipart/form-data; boundary=x"},
    )
    with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(request) as response:
        return response.read()


def assert_serves_everything(venv, folder):
    assets = [path.relative_to(ROOT).as_posix() for path in (ROOT / "assets").rglob("*.*")]
    with serving([str(venv / "bin/lifeloss")], folder=folder) as server:
        assert [path for path in (*ADDRESSES, *assets) if server.get(f"/{path}")[0] != 200] == []
        for file in (COUNTS, WORKBOOK):
            assert b'"life_expectancy"' in upload(server, "/api/v1/lifetable", file)
        assert b'"result"' in upload(server, "/_upload/population", COUNTS)


def test_it_serves_everything_from_a_wheel_with_the_lowest_versions(venv, tmp_path):
    assert_serves_everything(venv, tmp_path)


def test_it_is_imported_from_a_wheel_beside_a_folder_named_data(venv, tmp_path):
    (tmp_path / "data").mkdir()
    assert run(venv / "bin/python", "-c", USE, cwd=tmp_path).split() == ["2021", "90"]


def test_it_serves_everything_from_git(venv, tmp_path):
    if not (ROOT / ".git").exists():
        pytest.skip("needs a git checkout")
    install(venv, "--force-reinstall", "--no-deps", f"git+{ROOT.as_uri()}")
    assert_serves_everything(venv, tmp_path)
