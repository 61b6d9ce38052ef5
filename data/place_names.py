"""What places are called. `scripts/place_names.py` builds the table, which is read on first use."""

import csv
import gzip
import re
import unicodedata
from functools import cache
from typing import NamedTuple

from data.declarations import TABLES

# Letters whose stroke or ligature Unicode does not count as an accent.
_PLAIN_LETTERS = str.maketrans(
    {"đ": "d", "ħ": "h", "ı": "i", "ł": "l", "ø": "o", "æ": "ae", "œ": "oe"}  # noqa: RUF001
)
_SAME_WORDS = {"the": "", "st": "saint", "&": "and"}


class PlaceName(NamedTuple):
    """One name by which people know a place, or a part of it."""

    name: str
    place_id: str
    """A country's may be one that no dataset has."""
    is_of_a_part: bool
    """Whether it names only a part of the place, as England does of the United Kingdom."""


@cache
def place_names() -> tuple[PlaceName, ...]:
    """Return the names of places other than those in the datasets' own lists."""
    with gzip.open(TABLES / "place-names.csv.gz", "rt", encoding="utf-8") as file:
        rows = csv.DictReader(file)
        return tuple(PlaceName(row["name"], row["place"], row["names"] == "part") for row in rows)


def spelling_key(name: str) -> str:
    """Return the name without case, accents, spaces or punctuation: "cotedivoire"."""
    letters = unicodedata.normalize("NFKD", name.casefold().translate(_PLAIN_LETTERS))
    plain = "".join(each for each in letters if unicodedata.category(each) not in ("Mn", "Lm"))
    return "".join(_SAME_WORDS.get(word, word) for word in re.findall(r"[^\W_]+|&", plain))
