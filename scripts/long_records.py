"""Life expectancy in every year on record, from the HMD's deaths and exposures."""

import numpy as np
import pandas as pd

from data.arrays import SEXES
from model.life_table import life_table, pooled_rates
from scripts import registered, un
from scripts.sources import Sources
from scripts.tables import Tables

# Eurostat has these countries' later years, but the HMD their history.
_COUNTRIES = sorted([*registered.HMD, "CZE", "HUN", "IRL", "ITA"])
_YEARS = np.arange(1751, registered.YEARS[-1] + 1)


def build(sources: Sources) -> Tables:
    rows = []
    for code in _COUNTRIES:
        by_sex = registered.read_hmd(sources, code, years=_YEARS)
        counts = np.concatenate([by_sex.sum(axis=2, keepdims=True), by_sex], axis=2)
        is_known = np.isfinite(counts).all(axis=(0, 2, 3))
        for row, sex in enumerate(SEXES):
            rates, _ = pooled_rates(*counts[:, is_known, row])
            levels = np.full(len(_YEARS), np.nan)
            levels[is_known] = life_table(un.AGES, rates, sex=sex).e0
            rows.append((code, sex, *levels.round(3)))
    return {"long-records.csv.gz": pd.DataFrame(rows, columns=["place", "sex", *map(str, _YEARS)])}
