"""What each release offered, as `record.py` wrote it into the folder named after its commit."""

import gzip
import json
from pathlib import Path

import pytest


def recorded(name):
    """Return the record of that name, by release, for the releases that have one."""
    return {
        path.parent.name: json.loads(
            gzip.decompress(path.read_bytes()) if path.suffix == ".gz" else path.read_bytes()
        )
        for path in sorted(Path(__file__).parent.glob(f"*/{name}.json*"))
    }


def cases(name):
    """Return each key and value of that record in each release, as a test's parameters."""
    return [
        pytest.param(key, value, id=f"{release} {key}")
        for release, record in recorded(name).items()
        for key, value in record.items()
    ]
