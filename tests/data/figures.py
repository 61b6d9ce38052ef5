"""A place's figures straight from the tables, for the tests that check them."""

from typing import NamedTuple

from data.datasets import Key, load_dataset
from model.life_table import life_table


class Year(NamedTuple):
    deaths: float
    excess_deaths: float
    life_expectancy: float
    loss: float


def year_of(dataset, place, year, sex="both"):
    """Against the default baseline."""
    data = load_dataset(dataset)
    row = data.rows[place]
    keys = Key("deaths", year), Key("expected", year, "trend-2015"), Key("population", year)
    deaths, expected, people = (data.get(key, sex, row) for key in keys)
    calibration = Key("calibration", 0)
    factors = data.get(calibration, sex, row) if calibration in data.arrays else 1
    actual, reference = life_table(data.ages, [deaths, expected] / people * factors, sex=sex).e0
    return Year(deaths.sum(), (deaths - expected).round().sum(), actual, reference - actual)
