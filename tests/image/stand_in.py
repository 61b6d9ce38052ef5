"""What a build without an engine has in place of a registry: a base image, and wheels."""

import hashlib
import os
import re
import subprocess
import sys
import tempfile
import tomllib
from pathlib import Path

ROOT = Path(__file__).parents[2]
CACHE = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "lifeloss"
BASE, PYTHON, DEBIAN = re.findall(
    r"^FROM (python:([\d.]+)-slim-(\w+))", (ROOT / "Dockerfile").read_text(), re.M
)[-1]
WHEELS_IN_BUILD = "/mnt"

# However such a command ends, its mounts and its children end with it.
CONFINED = ("unshare", "--mount", "--pid", "--fork", "--kill-child", "--mount-proc")

_RECIPE = f"""
debootstrap --variant=minbase --include=python{PYTHON}-venv {DEBIAN} root "$1"
ln -s /usr/bin/python{PYTHON} root/usr/local/bin/python
printf '[global]\\nno-index = true\\nfind-links = {WHEELS_IN_BUILD}\\n' > root/etc/pip.conf
tar --create --file base.tar --directory root --one-file-system --exclude '*.deb' .
"""


def base_archive() -> Path:
    """The Debian release and the Python version that the Dockerfile names. Built once."""
    archive = CACHE / f"base-{hashlib.sha256(_RECIPE.encode()).hexdigest()[:12]}.tar"
    if not archive.exists():
        CACHE.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=CACHE) as folder:
            recipe = ["sh", "-ec", _RECIPE, "recipe", _debian_mirror()]
            subprocess.run([*CONFINED, *recipe], cwd=folder, check=True)
            Path(folder, "base.tar").rename(archive)
    return archive


def _debian_mirror() -> str:
    query = ["apt-get", "indextargets", "--format", "$(REPO_URI)", "Label: Debian"]
    mirrors = subprocess.check_output(query, text=True).split()
    if not mirrors:
        raise RuntimeError("apt knows no Debian mirror: run apt-get update.")
    return mirrors[0]


def wheels() -> Path:
    """All that the Dockerfile installs, from the index that this machine's pip uses."""
    settings = tomllib.loads((ROOT / "pyproject.toml").read_text())
    requirements = [
        *settings["build-system"]["requires"],
        *settings["project"]["dependencies"],
        *settings["project"]["optional-dependencies"]["redis"],
    ]
    folder = CACHE / "wheels"
    download = [sys.executable, "-m", "pip", "download", "--quiet", "--dest", str(folder)]
    target = ["--python-version", PYTHON, "--only-binary", ":all:"]
    pins = ["--constraint", str(ROOT / "constraints.txt")]
    subprocess.run([*download, *target, *pins, *requirements], check=True)
    return folder
