import pytest

from scripts.build import WHEELS
from scripts.sources import Sources


@pytest.fixture(scope="session")
def sources(reference_dir):
    return Sources(reference_dir, WHEELS)
