"""lifeloss outside its checkout. These tests download its dependencies into a new environment."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from benchmarks.harness import ROOT, serving

INSTRUCTIONS = dict(
    re.findall(r"^([A-Z]+) +(.+)", (ROOT / "Dockerfile").read_text().replace("\\\n", ""), re.M)
)


@pytest.fixture(scope="module")
def context(tmp_path_factory):
    """What .dockerignore lets into the image's build."""
    folder = tmp_path_factory.mktemp("context")
    for name in re.findall(r"^!(.+)", (ROOT / ".dockerignore").read_text(), re.M):
        (folder / name).parent.mkdir(exist_ok=True)
        (shutil.copytree if (ROOT / name).is_dir() else shutil.copy)(ROOT / name, folder / name)
    return folder


@pytest.fixture(scope="module")
def venv(context, tmp_path_factory):
    """Built by the Dockerfile's own command."""
    folder = tmp_path_factory.mktemp("opt") / "venv"
    command = INSTRUCTIONS["RUN"].replace("/opt/venv", str(folder))
    subprocess.run(
        command,
        shell=True,
        check=True,
        cwd=context,
        env=os.environ | on_path(Path(sys.executable).parent),
    )
    return folder


def on_path(folder):
    return {"PATH": f"{folder}{os.pathsep}{os.environ['PATH']}"}


def assert_serves_everything(server):
    assets = [path.relative_to(ROOT).as_posix() for path in (ROOT / "assets").rglob("*.*")]
    routes = ["", "by-age", "observed", "your-data", "methods", "api/v1/cohort?dataset=germany"]
    assert [path for path in (*routes, *assets) if server.get(f"/{path}")[0] != 200] == []


@pytest.mark.parametrize("source", ["wheel", "git"])
def test_it_serves_everything_when_installed_from(source, context, venv, tmp_path):
    if source == "git" and not (ROOT / ".git").exists():
        pytest.skip("needs a git checkout")
    requirement = f"git+{ROOT.as_uri()}"
    if source == "wheel":
        subprocess.run([sys.executable, "-m", "build", "--outdir", tmp_path, context], check=True)
        (requirement,) = tmp_path.glob("*.whl")
    subprocess.run(
        [venv / "bin/pip", "install", "--force-reinstall", "--no-deps", requirement], check=True
    )
    with serving([str(venv / "bin/lifeloss")], folder=tmp_path) as server:
        assert_serves_everything(server)
