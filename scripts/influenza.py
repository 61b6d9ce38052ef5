"""`flu-1918-observed`: fatality rates from the excess deaths of 1918 in six neutral countries."""

import numpy as np
import pandas as pd

from data.arrays import Floats
from scripts.sources import Sources
from scripts.tables import Tables, cube, significant

# They did not fight, so their excess holds no soldiers.
NEUTRAL = ("SWE", "NOR", "DNK", "NLD", "CHE", "ESP")
AGES = np.arange(0, 85, 5)
ASSUMED_INFECTED = 0.3
_YEARS = np.arange(1915, 1919)


def build(sources: Sources) -> Tables:
    rates = np.array([_death_rates(sources, code) for code in NEUTRAL])
    excess = np.maximum(rates[:, -1] - rates[:, :-1].mean(axis=1), 0)
    percent = 100 * excess / ASSUMED_INFECTED
    ends = {"central": 0.5, "lower": 0.0, "upper": 1.0}
    columns = {name: significant(np.quantile(percent, at, axis=0), 3) for name, at in ends.items()}
    return {"flu-1918-observed.csv": pd.DataFrame({"age": AGES, **columns})}


def _death_rates(sources: Sources, code: str) -> Floats:
    """Of both sexes, by year and age group."""

    def read(kind: str) -> Floats:
        file = sources.file(f"registered/hmd/{code}.{kind}_1x1.txt")
        table = pd.read_csv(file, sep=r"\s+", skiprows=2, na_values=".", dtype={"Year": str})
        table["Age"] = table["Age"].str.rstrip("+").astype(int)
        single = cube(table, "Total", {"Year": _YEARS.astype(str), "Age": range(111)})
        return np.add.reduceat(single, AGES, axis=-1)

    return read("Deaths") / read("Exposures")
