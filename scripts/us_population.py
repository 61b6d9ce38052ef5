"""The residents of the US states in 1999-2024, as one series across the census of 2020."""

import warnings
from functools import cache

import numpy as np
import pandas as pd
import rdata

from data.arrays import Floats
from scripts import cdc
from scripts.sources import Sources
from scripts.tables import cube, with_both

YEARS = np.arange(2020, 2025)
_CENSUS = 2010


@cache
def read_joined(sources: Sources) -> Floats:
    """By year, sex (both, female, male), place and age.

    The estimates that rest on the census of 2010 missed that of 2020. The gap is spread
    geometrically over the decade between them.
    """
    old, new = cdc.read_population(sources, list(cdc.HISTORY_YEARS))[:, 1:], _residents(sources)
    # The old estimates for 2020 leave out the armed forces, so only their growth is used.
    before, after = _civilians(sources, "2010-2020", [2019, 2020])
    gap = new[0] / (old[-1] * after / before)
    progress = np.maximum(cdc.HISTORY_YEARS - _CENSUS, 0) / (YEARS[0] - _CENSUS)
    return with_both(np.concatenate([old * gap ** progress.reshape(-1, 1, 1, 1), new]))


def fips_codes(sources: Sources) -> list[str]:
    """Of the states, in the order of `cdc.PLACES`."""
    census = pd.read_csv(sources.file("us-complete/population-2020-2023.csv"))
    codes = dict(zip(census["NAME"], census["STATE"], strict=True))
    return [f"{codes[name]:02}" for name in cdc.NAMES[1:]]


def _residents(sources: Sources) -> Floats:
    with warnings.catch_warnings(action="ignore", category=UserWarning):  # About R's classes.
        (table,) = rdata.read_rda(sources.file("us-complete/population-2020-2024.rda")).values()
    table["age"] = cdc.containing_group(table["age"].astype(int))
    axes = {"year": YEARS, "sex": ["female", "male"], "state_fips": fips_codes(sources)}
    states = cube(table, "pop", {**axes, "age": list(cdc.AGES)})
    people = np.concatenate([states.sum(axis=-2, keepdims=True), states], axis=-2)
    # Ages 0-4 come as one group. The single ages end in 2023, which stands in for 2024.
    children = _civilians(sources, "2020-2023", np.minimum(YEARS, 2023).tolist())[..., :2]
    people[..., :2] = people[..., :1] * children / children.sum(axis=-1, keepdims=True)
    return people


def _civilians(sources: Sources, span: str, years: list[int]) -> Floats:
    census = pd.read_csv(sources.file(f"us-complete/population-{span}.csv"))
    table = census[census["AGE"] != 999]
    table = table.assign(age=cdc.containing_group(table["AGE"]))
    axes = {"SEX": [2, 1], "NAME": cdc.NAMES, "age": list(cdc.AGES)}
    return np.stack([cube(table, f"POPEST{year}_CIV", axes) for year in years])
