"""Rates from a table of rates, or from a life table's qx, lx and nLx."""

from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from data.arrays import Floats, Ints
from data.uploads import AgeSeries, SeriesMeasure, UploadError
from data.uploads.series.checked import LOWEST_OPEN_AGE
from model.life_table import rates_from_probabilities
from model.uploaded.findings import Findings
from model.uploaded.inventory import Inventory, Selection
from model.uploaded.readings.age_reached import by_completed_age, check_completed_ages
from model.uploaded.readings.closing import closing_note, open_group_rate, with_open_top
from model.uploaded.readings.schedule import Schedule, Source
from model.uploaded.readings.units import per_person

_RAGGED_FROM_AGE = 90
_COARSE_DECIMALS = 3


@dataclass(frozen=True)
class PublishedTable:
    """A selection's rates and life-table columns, and a way to a schedule from each."""

    inventory: Inventory
    selection: Selection

    def has(self, measure: SeriesMeasure) -> bool:
        return self.inventory.key(measure, self.selection) is not None

    def is_coarse(self, measure: SeriesMeasure) -> bool:
        series = self._if_usable(measure)
        return series is not None and _is_coarse(series)

    def from_rates(self, findings: Findings) -> Schedule:
        rates = self._read(SeriesMeasure.RATE, findings)
        if _is_coarse(rates):
            findings.warnings.append(
                f"{rates.origin}: the death rates per person have only {_COARSE_DECIMALS} "
                "decimals, so the result is rough."
            )
        # A rate of 0 among the very old says only that nobody was left to die.
        if (is_empty := (rates.ages >= _RAGGED_FROM_AGE) & (rates.values == 0)).any():
            rates = rates.below(int(np.argmax(is_empty)))
            findings.notes.append(f"{rates.origin}: it ends at age {rates.end}, whose rate is 0.")
        with_top = with_open_top(rates.ages, rates.values, rates, findings.notes)
        return Schedule("death rates", rates.origin, rates.ages, with_top)

    def from_person_years(self, findings: Findings) -> Schedule:
        survivors = self._read(SeriesMeasure.SURVIVORS, findings)
        lived = self._read(SeriesMeasure.PERSON_YEARS, findings)
        return _from_person_years(survivors, lived, findings.notes)

    def from_probabilities(self, findings: Findings) -> Schedule:
        return self._from_dying("qx", self._read(SeriesMeasure.PROBABILITY, findings), findings)

    def from_survivors(self, findings: Findings) -> Schedule:
        survivors = self._read(SeriesMeasure.SURVIVORS, findings)
        return self._from_dying("lx", _probabilities(survivors), findings)

    def _from_dying(self, source: Source, series: AgeSeries, findings: Findings) -> Schedule:
        series = _up_to_the_last_survivor(series, findings.notes)
        closed = rates_from_probabilities(series.ages, series.values, sex=self.selection.sex)
        open_rate = self._stated_open_rate(series.ages[-1]) or _extended_rate(
            series.ages, closed, series.origin, findings.notes
        )
        return Schedule(source, series.origin, series.ages, np.append(closed, open_rate))

    def _stated_open_rate(self, age: int) -> float | None:
        """The open group's q is 1 whatever its rate, but the table's ex or mx may give that."""
        expectancy = self._if_usable(SeriesMeasure.LIFE_EXPECTANCY)
        if expectancy and (years := expectancy.values[expectancy.ages == age].sum()):
            return float(1 / years)
        rates = self._if_usable(SeriesMeasure.RATE)
        if rates and rates.top == "open" and rates.ages[-1] == age:
            return float(rates.values[-1])
        return None

    def _read(self, measure: SeriesMeasure, findings: Findings) -> AgeSeries:
        key = self.inventory.key(measure, self.selection)
        assert key is not None
        series = self.inventory.read(key, self.selection, findings)
        series = per_person(series, measure, findings.notes)
        series = by_completed_age(series, measure, findings.notes)
        check_completed_ages(series, findings)
        return series

    def _if_usable(self, measure: SeriesMeasure) -> AgeSeries | None:
        with suppress(UploadError):
            return self._read(measure, Findings()) if self.has(measure) else None
        return None


def _is_coarse(series: AgeSeries) -> bool:
    return bool(np.allclose(series.values, series.values.round(_COARSE_DECIMALS), 0, 1e-12))


def _probabilities(survivors: AgeSeries) -> AgeSeries:
    """Turn lx into qx, up to the last age that anybody reaches."""
    alive = survivors.values
    if (rises := np.diff(alive) > 0).any() or not alive[1]:
        raise UploadError(
            f"{survivors.cells[int(np.argmax(rises)) + 1]}: survivors (lx) must fall gradually "
            "with age. Correct the row, or the heading if the column holds something else."
        )
    reached = survivors.below(int(np.count_nonzero(alive)))
    return replace(reached, values=1 - np.append(reached.values[1:], 0) / reached.values)


def _from_person_years(survivors: AgeSeries, lived: AgeSeries, notes: list[str]) -> Schedule:
    """m = d / L. An open group's L is l e, so its rate comes out as 1/e."""
    if not np.array_equal(survivors.ages, lived.ages):
        raise UploadError(f"{survivors.origin} and {lived.origin} must have the same age groups.")
    dying = _probabilities(survivors).values
    groups = min(len(dying), int(np.argmin(np.append(lived.values, 0) > 0)))
    ages, alive = survivors.ages[:groups], survivors.values[:groups]
    if groups < 2 or np.any(lived.values[: groups - 1] > 1.01 * np.diff(ages) * alive[:-1] + 1):
        raise UploadError(
            f"{lived.origin} is not the nLx of {survivors.origin}. Rename or delete the column."
        )
    rates = alive * dying[:groups] / lived.values[:groups]
    rates[-1] = alive[-1] / lived.values[groups - 1 :].sum()
    is_one_year = ages[-1] - ages[-2] == 1 and 1 / rates[-1] <= 1 and ages[-1] <= 100
    if survivors.top == "closed" or (survivors.top == "unstated" and is_one_year):
        rates[-1] = _extended_rate(ages, rates[:-1], survivors.origin, notes)
    return Schedule("lx and nLx", survivors.origin, ages, rates)


def _up_to_the_last_survivor(series: AgeSeries, notes: list[str]) -> AgeSeries:
    if (too_high := series.values > 1).any():
        raise UploadError(
            f"{series.cells[int(np.argmax(too_high))]}: a probability cannot be above 1. Correct "
            'it, or put the unit in the heading, as in "qx per 1,000".'
        )
    if (certain := series.values[:-1] == 1).any():
        series = series.below(int(np.argmax(certain)) + 1)
        notes.append(f"{series.cells[-1]}: nobody survives this age, so the table ends here.")
    if series.ages[-1] < LOWEST_OPEN_AGE:
        raise UploadError(f"{series.cells[-1]}: nobody would reach old age. Correct the row.")
    return series


def _extended_rate(ages: Ints, closed: Floats, origin: str, notes: list[str]) -> float:
    """Extend the last closed group in which anybody died."""
    known = int(np.argmax(np.cumsum(closed)))
    notes.append(closing_note(origin, int(ages[-1])))
    return open_group_rate(closed[known], ages[known : known + 2].mean(), int(ages[-1]))
