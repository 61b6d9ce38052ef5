"""The people and death rates of 2025-2030: the UN's projection, and counts grown as it grows."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from data.arrays import SEXES, Floats
from data.datasets import Dataset, Key, load_dataset
from data.projections import PROJECTED_YEARS
from scripts import un
from scripts.sources import Sources
from scripts.tables import Tables, significant, split_first_group, with_both

_YEARS = np.arange(2020, PROJECTED_YEARS[-1] + 1)
_DIGITS = 5

_Rows = Iterator[tuple[object, ...]]


def build(sources: Sources) -> Tables:
    world = un.read_world(sources)
    ids = [place.id for place in world.places]
    rates, person_years = un.read_life_tables(sources, un.read_countries(sources).places, _YEARS)
    grouped = un.read_population(sources, un.read_locations(sources), _YEARS)
    people = split_first_group(grouped, person_years)
    deaths, people = (world.members @ with_both(counts) for counts in (rates * people, people))
    projected = {
        place_id: dict(zip(_YEARS.tolist(), people[:, :, row], strict=True))
        for row, place_id in enumerate(ids)
    }

    def as_projected() -> _Rows:
        for row, place_id in enumerate(ids):
            for year in PROJECTED_YEARS:
                counted = projected[place_id][year]
                yield from _rows("population", year, place_id, counted)
                yield from _rows("rate", year, place_id, deaths[year - _YEARS[0], :, row] / counted)

    registered, us = load_dataset("registered"), load_dataset("us")
    as_the_nation = dict.fromkeys(us.rows, projected[us.places[0].id])
    return {
        "un-projection.csv.gz": _table(as_projected(), load_dataset("un")),
        "registered-projection.csv.gz": _table(_grown(registered, projected), registered),
        "us-projection.csv.gz": _table(_grown(us, as_the_nation), us),
    }


def _grown(data: Dataset, projected: dict[str, dict[int, Floats]]) -> _Rows:
    """The last final year's rates, and the last year's people times the UN's growth since."""
    starts = np.searchsorted(un.AGES, data.ages)
    for place_id, row in data.rows.items():
        years = data.years_by_place[place_id]
        final = max(set(years) - set(data.declaration.provisional_years))
        yield from _rows("rate", final, place_id, data.arrays[Key("rate", final)][:, row])
        counted = data.arrays[Key("population", years[-1])][1:, row]
        for year in PROJECTED_YEARS:
            then, now = (
                np.add.reduceat(projected[place_id][each][1:], starts, axis=-1)
                for each in (years[-1], year)
            )
            grown = counted * now / then
            yield from _rows("population", year, place_id, np.vstack([grown.sum(axis=0), grown]))


def _rows(measure: str, year: int, place_id: str, by_sex: Floats) -> _Rows:
    for sex, values in zip(SEXES, significant(by_sex, _DIGITS), strict=True):
        yield measure, year, sex, place_id, *values


def _table(rows: _Rows, data: Dataset) -> pd.DataFrame:
    return pd.DataFrame(rows, columns=["measure", "year", "sex", "place", *map(str, data.ages)])
