"""Versions of the static files and of the site. An address that holds one may be cached long."""

import hashlib
import pkgutil
import re
from datetime import date
from functools import cache
from importlib import metadata
from pathlib import Path
from posixpath import normpath

from dash.fingerprint import check_fingerprint
from flask import request

from model import cache as model_cache

_ROOT = Path(__file__).parents[2]
ASSETS = _ROOT / "assets"
BUNDLES = "/_dash-component-suites/"
PLOTLY = f"{BUNDLES}plotly/package_data/plotly.min.js"
# Dash adds these to every page.
_UNUSED = ("/dash/dcc/", "/dash/dash_table/", "/polyfill@")
_SHAPING_LIBRARIES = ("dash", "dash-mantine-components", "pandas", "plotly", "resvg-py", "scipy")


def edition() -> str:
    """Changes with all that a reply depends on beside its URL: code, data, and today's year."""
    return f"{_release()}-{date.today().year}"


@cache
def _release() -> str:
    salt = " ".join([model_cache.version(), *map(metadata.version, _SHAPING_LIBRARIES)])
    return model_cache.digest_of([ASSETS, _ROOT / "components", _ROOT / "docs"], salt)


def is_static(path: str) -> bool:
    return path.startswith((BUNDLES, "/assets/"))


def static_path(path: str) -> str:
    """Spelt in one way, so that a visitor cannot fill the caches by varying it."""
    return check_fingerprint(path)[0] if path.startswith(BUNDLES) else normpath(path)


def asset(name: str) -> str:
    return versioned(f"/assets/{name}")


def dash_scripts(html: str) -> list[str]:
    """Those of Dash's script elements that the page needs."""
    paths = (check_fingerprint(path)[0] for path in re.findall(f'({BUNDLES}[^"]+)"', html))
    return [versioned(path) for path in paths if not any(part in path for part in _UNUSED)]


def versioned(path: str) -> str:
    return f"{request.script_root}{path}?v={version(path)}"


@cache
def version(path: str) -> str:
    """Only for a path that the server is known to serve."""
    return hashlib.sha256(content(path)).hexdigest()[:10]


def content(path: str) -> bytes:
    if path.startswith(BUNDLES):
        return pkgutil.get_data(*path.removeprefix(BUNDLES).split("/", 1)) or b""
    return (ASSETS / path.removeprefix("/assets/")).read_bytes()
