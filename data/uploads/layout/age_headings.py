"""Find a row of headings that each name a measure and an age, as "Deaths - Age: 1-4" does."""

import re
from typing import NamedTuple

from data.uploads.grids.grid import Cells
from data.uploads.words.ages import AGE_WORDS, AgeGroup, read_age
from data.uploads.words.labels import sex_named
from data.uploads.words.spelling import fold
from data.uploads.words.vocabulary import names_age, quantity_named

_TOP_ROWS = 60
_FEWEST_AGES = 6
_LONGEST_HEADING = 200
_SMALL_NUMBER = re.compile(r"(?<![0-9])(?<![0-9][.,])(?!000)[0-9]{1,3}(?![0-9]|[.,][0-9])")
_WORD = re.compile(r"[^\W\d_]{3}")
_TOKEN = re.compile(r"(?i:covid.?19)|[0-9]+(?:[.,][0-9]+)?|[^\W\d_]+|[<>]=?|[^\s_:]")
_LINKS = ("", "-")


class AgeHeading(NamedTuple):
    """A heading taken apart."""

    age: str
    measure: str


def find_age_headings(rows: list[Cells]) -> tuple[int, dict[int, AgeHeading]] | None:
    """Return the index of such a row, and its headings by position."""
    for index, row in enumerate(rows[:_TOP_ROWS]):
        if len(row) < _FEWEST_AGES:
            continue
        cells = {p: c for p, c in enumerate(row) if _WORD.search(c) and _SMALL_NUMBER.search(c)}
        if len(cells) < _FEWEST_AGES:
            continue
        found = {p: heading for p, cell in cells.items() if (heading := _split(cell))}
        ages = (read_age(label) for label in {heading.age for heading in found.values()})
        firsts = {age.first for age in ages if isinstance(age, AgeGroup)}
        is_named = any(
            quantity_named(m) or sex_named(m) for m in {h.measure for h in found.values()}
        )
        if is_named and len(firsts) >= _FEWEST_AGES and "age" not in map(fold, row):
            # Weeks and doses are numbered too, but not from 0.
            return (index, found) if 0 in firsts else None
    return None


def _split(cell: str) -> AgeHeading | None:
    """Take for the age the run of age words that follows "age", or else the first with a number."""
    runs: list[list[re.Match[str]]] = [[]]
    for token in _TOKEN.finditer(cell[:_LONGEST_HEADING]):
        if _SMALL_NUMBER.fullmatch(token[0]) or fold(token[0]) in AGE_WORDS:
            runs[-1].append(token)
        elif runs[-1]:
            runs.append([])
    numbered = [run for run in runs if any(token[0].isdecimal() for token in run)]
    if not numbered:
        return None
    run = next((run for run in numbered if any(map(_says_age, run))), numbered[0])
    after_age = max((n + 1 for n, token in enumerate(run[:-1]) if _says_age(token)), default=0)
    if not any(token[0].isdecimal() for token in run[after_age:]):
        after_age = 0
    core = [token for token in run[after_age:] if AGE_WORDS.get(fold(token[0])) not in _LINKS]
    age = cell[core[0].start() : core[-1].end()]
    rest = f"{cell[: run[0].start()].rstrip(' _:,(')} {cell[run[-1].end() :].lstrip(' _:,)')}"
    return AgeHeading(age, rest.strip()) if isinstance(read_age(age), AgeGroup) else None


def _says_age(token: re.Match[str]) -> bool:
    return token[0].lower() == "aged" or names_age(token[0])
