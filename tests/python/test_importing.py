"""`import lifeloss` in a user's folder, in a Python that has imported nothing else."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]


def python(code, folder):
    environment = os.environ | {"PYTHONPATH": str(ROOT)}
    command = [sys.executable, "-c", code]
    return subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True)


def test_it_answers_beside_folders_with_our_names_and_loads_nothing_of_the_web(tmp_path):
    for name in ("data", "model", "components"):
        (tmp_path / name).mkdir()
    # As after an editable install, only lifeloss.py is found by name.
    code = f"""
import importlib.util, sys
sys.path.remove({str(ROOT)!r})
spec = importlib.util.spec_from_file_location("lifeloss", {str(ROOT / "lifeloss.py")!r})
lifeloss = importlib.util.module_from_spec(spec)
spec.loader.exec_module(lifeloss)
print(lifeloss.pandemic("Poland").worst_year, *({{"dash", "flask", "plotly"}} & set(sys.modules)))
"""
    done = python(code, tmp_path)
    assert (done.stdout, done.stderr) == ("2021\n", "")


@pytest.mark.parametrize(
    ("file", "before"),
    [("data.py", ""), ("model.py", "import model; "), ("components/__init__.py", "")],
)
def test_a_users_module_with_one_of_our_names_is_named_and_not_run(tmp_path, file, before):
    (tmp_path / file).parent.mkdir(exist_ok=True)
    (tmp_path / file).write_text("" if before else "print('ran')")
    done = python(f"{before}import lifeloss", tmp_path)
    assert f"ImportError: {tmp_path / file} is in the way" in done.stderr
    assert done.stdout == ""
