"""Lays arrays out as the files that `data.datasets` reads."""

import re
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from data.arrays import SEXES, Floats, Ints
from data.datasets import Key, Place
from model.life_table import Rule, life_table

Tables = dict[str, pd.DataFrame]
"""By file name."""


def slug(name: str) -> str:
    return re.sub(r"[^a-z]+", "-", name.lower())


def cube(table: pd.DataFrame, column: str, axes: Mapping[str, Any]) -> Floats:
    """A column as an array over the given axes. Hidden and absent cells are NaN."""
    values = pd.to_numeric(table[column], errors="coerce")
    summed = values.groupby([table[name] for name in axes]).sum(min_count=1)
    cells = summed.reindex(pd.MultiIndex.from_product(list(axes.values())))
    return np.array(cells, dtype=float).reshape([len(axis) for axis in axes.values()])


def significant(values: Floats, digits: int) -> Floats:
    rounded = [float(f"{value:.{digits}g}") for value in values.ravel()]
    return np.reshape(rounded, values.shape)


def rates_and_people(deaths: Floats, people: Floats) -> tuple[Floats, Floats]:
    """To the digits that matter, by sex (both, female, male), place and age."""
    rounded = with_both(significant(people[1:], 4))
    return significant(deaths / rounded, 5), rounded


def with_both(by_sex: Floats) -> Floats:
    """Women and men on the third axis from the end, with their sum put in front."""
    return np.concatenate([by_sex.sum(axis=-3, keepdims=True), by_sex], axis=-3)


def split_first_group(population: Floats, person_years: Floats) -> Floats:
    """Ages 0-4 into age 0 and ages 1-4, in the life table's proportions."""
    shares = person_years[..., :2] / person_years[..., :2].sum(axis=-1, keepdims=True)
    return np.concatenate([population[..., :1] * shares, population[..., 1:]], axis=-1)


def with_bounds(key: Key, prediction: Floats) -> dict[Key, Floats]:
    names = (key.measure, f"{key.measure}_lower", f"{key.measure}_upper")
    return {key._replace(measure=name): end for name, end in zip(names, prediction, strict=True)}


def dataset_tables(
    dataset: str, places: Sequence[Place], ages: Ints, arrays: Mapping[Key, Floats]
) -> Tables:
    """A place has no row where its array is NaN."""
    frames = {key: _frame(values, places, ages).dropna() for key, values in sorted(arrays.items())}
    listing = [(place.id, place.name, place.kind, " ".join(place.regions)) for place in places]
    return {
        f"{dataset}.csv.gz": pd.concat(frames, names=list(Key._fields)).reset_index(),
        f"{dataset}-places.csv": pd.DataFrame(listing, columns=["id", "name", "kind", "regions"]),
    }


def history_table(
    dataset: str, places: Sequence[Place], ages: Ints, years: Ints, rates: Floats, rule: Rule
) -> Tables:
    """Life expectancy from rates by year, sex, place and age."""
    by_sex = [
        life_table(ages, rates[:, row], sex=sex, rule=rule).e0.T for row, sex in enumerate(SEXES)
    ]
    frame = _frame(np.round(by_sex, 4), places, years)
    return {f"{dataset}-history.csv.gz": frame.reset_index()}


def _frame(values: Floats, places: Sequence[Place], columns: Ints) -> pd.DataFrame:
    index = pd.MultiIndex.from_product(
        [SEXES, [place.id for place in places]], names=["sex", "place"]
    )
    return pd.DataFrame(values.reshape(len(index), -1), index, [str(each) for each in columns])
