"""Each month's excess deaths, from the World Mortality Dataset and CDC WONDER."""

from datetime import date

import numpy as np
import pandas as pd

from data.arrays import Floats
from model.baseline import LAST_YEAR_BEFORE_THE_PANDEMIC, predict
from scripts import cdc, un
from scripts.sources import Sources
from scripts.tables import Tables, cube

YEARS = np.arange(2015, 2025)
MONTHS = range(1, 13)
_FEWEST_YEARS = 3
# A series of weeks can begin or end up to four days inside a year.
_MOST_DAYS_MISSING = 4

_DAYS = pd.date_range(f"{YEARS[0]}-01-01", f"{YEARS[-1]}-12-31")
_DAYS_IN_MONTH = _DAYS[_DAYS.day == 1].days_in_month.to_numpy().reshape(len(YEARS), -1)


def build(sources: Sources) -> Tables:
    rows = []
    for place, deaths in read_deaths(sources).items():
        expected = expected_deaths(deaths)
        with_totals = [np.column_stack([each, each.sum(axis=1)]) for each in (deaths, expected)]
        percent = np.round(100 * (with_totals[0] / with_totals[1] - 1), 1) + 0.0
        rows += [
            (place, year, *row)
            for year, row in zip(YEARS, percent, strict=True)
            if year > LAST_YEAR_BEFORE_THE_PANDEMIC and np.isfinite(row).any()
        ]
    columns = ["place", "year", *map(str, MONTHS), "total"]
    return {"monthly.csv.gz": pd.DataFrame(rows, columns=columns)}


def read_deaths(sources: Sources) -> dict[str, Floats]:
    """By year and month, NaN where unknown, for the countries of `un` and the places of `us`."""
    table = pd.read_csv(sources.file("monthly/world-mortality.csv"))
    # Fiji's rows of the year 0 are an average of earlier years.
    table = table[table["iso3c"].isin(un.read_locations(sources)["iso3"]) & (table["year"] > 0)]
    countries = {
        str(code): _from_weeks(rows)
        if rows["time_unit"].iloc[0] == "weekly"
        else cube(rows, "deaths", {"year": YEARS, "time": MONTHS})
        for code, rows in table.groupby("iso3c")
    }
    return countries | _read_states(sources)


def expected_deaths(deaths: Floats) -> Floats:
    """A line through the whole years before 2020, times each month's share; NaN if too few."""
    whole = (YEARS <= LAST_YEAR_BEFORE_THE_PANDEMIC) & np.isfinite(deaths).all(axis=1)
    if whole.sum() < _FEWEST_YEARS:
        return np.full_like(deaths, np.nan)
    totals = deaths[whole].sum(axis=1)
    trend = np.array([predict(YEARS[whole], totals, int(year), degree=1)[0] for year in YEARS])
    # By the day, or a leap year's February would seem 3% deadlier.
    daily = np.mean(deaths[whole] / _DAYS_IN_MONTH[whole] / totals[:, None], axis=0)
    shares = daily * _DAYS_IN_MONTH
    return np.asarray(trend[:, None] * shares / shares.sum(axis=1, keepdims=True))


def _from_weeks(rows: pd.DataFrame) -> Floats:
    """ISO weeks, spread evenly over their days."""
    days = [
        date.fromisocalendar(year, week, day)
        for year, week in zip(rows["year"], rows["time"], strict=True)
        for day in range(1, 8)
    ]
    daily = pd.Series(np.repeat(rows["deaths"].to_numpy() / 7, 7), pd.DatetimeIndex(days))
    by_month = daily.reindex(_DAYS).resample("MS").agg(["mean", "count"])
    mean, known = by_month.to_numpy().T.reshape(2, *_DAYS_IN_MONTH.shape)
    return np.where(_DAYS_IN_MONTH - known <= _MOST_DAYS_MISSING, mean * _DAYS_IN_MONTH, np.nan)


def _read_states(sources: Sources) -> dict[str, Floats]:
    table = pd.concat(
        [
            pd.read_csv(sources.file(f"monthly/us/{year}.txt"), sep="\t", dtype=str).rename(
                columns={"Residence State": "State"}
            )
            for year in YEARS
        ],
        ignore_index=True,
    )
    months = [f"{year}/{month:02}" for year in YEARS for month in MONTHS]
    states = cube(table, "Deaths", {"State": cdc.NAMES[1:], "Month Code": months})
    # Many deaths of the last two months had not been reported yet: of Tennessee's, over a fifth.
    states[:, -2:] = np.nan
    deaths = np.vstack([states.sum(axis=0), states]).reshape(-1, *_DAYS_IN_MONTH.shape)
    return {place.id: each for place, each in zip(cdc.PLACES, deaths, strict=True)}
