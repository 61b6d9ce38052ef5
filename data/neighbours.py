"""Which places lie next to which. `scripts/neighbours.py` builds the table."""

import csv
import gzip
from functools import cache

from data.datasets import Places
from data.declarations import TABLES


def neighbours(place_id: str, among: Places, most: int) -> list[str]:
    """Return the ids of those that share a border with the place, then of the nearest others.

    Those with a common border come in order of population, and overseas parts do not count. A
    place too small for the maps gets the others of its subregion, and a region gets none.
    """
    return [other for other in _candidates().get(place_id, "").split() if other in among.rows][
        :most
    ]


@cache
def _candidates() -> dict[str, str]:
    with gzip.open(TABLES / "neighbours.csv.gz", "rt", encoding="utf-8") as file:
        return {
            row["place"]: f"{row['bordering']} {row['nearest']}" for row in csv.DictReader(file)
        }
