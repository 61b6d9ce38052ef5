"""The back-test's tables: its constants, its coverage, and each dataset's margins."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from itertools import combinations_with_replacement, product

import numpy as np
import pandas as pd

from data.arrays import SEXES, Flags, Floats, Ints, Sex
from data.datasets import Place
from model.backtest import (
    MOST_YEARS_AHEAD,
    Margins,
    RateHistory,
    Trials,
    back_test,
    enough_for_most,
    margins_ahead,
)
from model.baseline import BASELINES, baselines_for
from scripts import cdc, chan, registered, un, us
from scripts.sources import Sources
from scripts.tables import Tables, significant

_MEASURES = list(Margins._fields)
_LONGEST_SUM = 4
_YEARS_COVERED = 5
_DIGITS = 4


@dataclass(frozen=True)
class Histories:
    """A dataset's places, as the back-test sees them."""

    places: Sequence[Place]
    series: dict[Sex, RateHistory]
    people: Floats
    """By year after the history, sex, place and age; NaN where a place lacks the year."""

    def of_kind(self, kind: str) -> Flags:
        return np.array([place.kind == kind for place in self.places])

    def trials(self, sex: Sex, baseline: str, ahead: range) -> Trials:
        trials = back_test(self.series[sex], BASELINES[baseline], ahead)
        assert trials is not None
        return trials

    @property
    def pooled(self) -> Flags:
        """The places of the smallest kind, whose errors make the constants."""
        return self.of_kind(self.places[-1].kind)

    def constants(self, sex: Sex, baseline: str, ahead: range) -> Floats:
        needed = self.trials(sex, baseline, ahead).needed[:, self.pooled]
        return significant(_pooled_constants(needed), _DIGITS)


def build(sources: Sources) -> Tables:
    countries, states, estimates = (
        registered_histories(sources),
        us_histories(sources),
        un_histories(sources),
    )
    counts = _chan_histories(sources)

    def of_estimates(sex: Sex, baseline: str, ahead: range) -> Floats:
        own = estimates.trials(sex, baseline, ahead).own_constants
        at_least = np.maximum(own, countries.constants(sex, baseline, ahead))
        return np.where(estimates.of_kind("region")[:, None], own, at_least)

    groups = {"states": states, "countries": countries}
    ends = combinations_with_replacement(range(1, MOST_YEARS_AHEAD + 1), 2)
    every_span = [range(first, last + 1) for first, last in ends]
    return {
        "un-margins.csv.gz": _margins(estimates, of_estimates),
        "registered-margins.csv.gz": _margins(countries, countries.constants),
        "us-margins.csv.gz": _margins(states, states.constants),
        "chan-margins.csv.gz": _margins(counts, counts.constants),
        "backtest.csv": pd.concat(
            [
                _constants("states", states, _spans_shown(len(states.people))),
                _constants("countries", countries, every_span),
            ]
        ),
        "backtest-coverage.csv": pd.concat(
            coverage(histories, baseline, ahead).assign(places=name)
            for name, histories in groups.items()
            for baseline in baselines_for(histories.series["both"].years)
            for ahead in range(1, _YEARS_COVERED + 1)
        ).pipe(lambda table: table[["places", *table.columns[:-1]]]),
    }


def coverage(histories: Histories, baseline: str, ahead: int) -> pd.DataFrame:
    """For both sexes, with each target year judged by the constants of all the others.

    Coverage is in percent. Widths are in years for the loss, else in percent of the expected.
    """
    trials = histories.trials("both", baseline, range(ahead, ahead + 1))
    needed = trials.needed[:, histories.pooled]
    of_others = [_pooled_constants(np.delete(needed, row, axis=0)) for row in range(len(needed))]
    margins = trials.margins(np.array(of_others)[:, None])
    unit = trials.unit * [1, 0.01, 0.01, 0.01]
    inside, widths, envelopes = (
        each[:, histories.pooled].reshape(-1, len(_MEASURES))
        for each in (np.abs(trials.errors) <= margins, margins / unit, trials.envelope / unit)
    )
    return pd.DataFrame(
        {
            "baseline": baseline,
            "years_ahead": ahead,
            "measure": _MEASURES,
            "coverage": np.round(100 * inside.mean(axis=0), 1),
            "median_half_width": np.round(np.median(widths, axis=0), 2),
            "median_envelope_half_width": np.round(np.median(envelopes, axis=0), 2),
            "cases": len(inside),
        }
    )


def registered_histories(sources: Sources) -> Histories:
    counts, past = registered.read_counts(sources), len(un.HISTORY_YEARS)
    rates, people = counts.deaths[:past] / counts.people[:past], counts.people[:past]
    series = _by_sex(un.AGES, un.HISTORY_YEARS, rates, people)
    known = np.where(np.isnan(counts.deaths), np.nan, counts.people)
    return Histories(counts.places, series, known[past:])


def us_histories(sources: Sources) -> Histories:
    known = us.read_rates(sources)
    series = _by_sex(cdc.AGES, cdc.HISTORY_YEARS, known.past_rates, known.past_people)
    for sex, factors in zip(SEXES, known.calibration[-1], strict=True):
        series[sex] = replace(series[sex], calibration=factors)
    return Histories(cdc.PLACES, series, known.people)


def un_histories(sources: Sources) -> Histories:
    world = un.read_world(sources)
    people = np.broadcast_to(world.people[0], world.past_rates.shape)
    series = _by_sex(un.AGES, un.HISTORY_YEARS, world.past_rates, people)
    return Histories(world.places, series, world.people)


def _chan_histories(sources: Sources) -> Histories:
    history = cdc.read_history(sources)
    rates = history.deaths / history.population
    series = {
        sex: replace(each, rule="constant-hazard", fits_counts=True)
        for sex, each in _by_sex(cdc.AGES, cdc.HISTORY_YEARS, rates, history.population).items()
    }
    return Histories(cdc.PLACES, series, chan.projected_population(sources)[:1])


def _by_sex(ages: Ints, years: Ints, rates: Floats, people: Floats) -> dict[Sex, RateHistory]:
    return {
        sex: RateHistory(ages, years, rates[:, row], people[:, row], sex)
        for row, sex in enumerate(SEXES)
    }


def _pooled_constants(needed: Floats) -> Floats:
    return enough_for_most(needed.reshape(-1, len(_MEASURES)))


def _spans_shown(years: int) -> list[range]:
    """The distances of each single year, and of each sum from the first."""
    singles = [range(ahead, ahead + 1) for ahead in range(1, years + 1)]
    return singles + [range(1, last + 1) for last in range(2, min(years, _LONGEST_SUM) + 1)]


def _constants(name: str, histories: Histories, spans: list[range]) -> pd.DataFrame:
    rows = [
        (name, sex, baseline, ahead[0], ahead[-1], *histories.constants(sex, baseline, ahead))
        for sex, baseline, ahead in product(SEXES, BASELINES, spans)
    ]
    keys = ["places", "sex", "baseline", "first_year_ahead", "last_year_ahead"]
    return pd.DataFrame(rows, columns=keys + _MEASURES)


def _margins(histories: Histories, constants: Callable[[Sex, str, range], Floats]) -> pd.DataFrame:
    history = histories.series["both"].years
    rows = []
    for baseline, ahead, sex in product(
        baselines_for(history), _spans_shown(len(histories.people)), SEXES
    ):
        people = histories.people[ahead[0] - 1 : ahead[-1], SEXES.index(sex)]
        fitted = constants(sex, baseline, ahead)
        margins = margins_ahead(histories.series[sex], BASELINES[baseline], ahead, people, fitted)
        rows += [
            (baseline, history[-1] + ahead[0], history[-1] + ahead[-1], sex, place.id, *row)
            for place, row in zip(histories.places, significant(margins, _DIGITS), strict=True)
            if np.isfinite(row).all()
        ]
    return pd.DataFrame(
        rows, columns=["baseline", "first_year", "last_year", "sex", "place", *_MEASURES]
    )
