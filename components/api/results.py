"""The model's answers in the API's form."""

import math
from collections.abc import Iterable
from typing import Any

from components.api import schemas
from components.api.schemas import ByEffect, Range
from data.datasets import load_dataset
from model import answers
from model.bundled import Bundled
from model.caveats import Caveat
from model.excess import Excess
from model.parameters import Infection, Parameters, Period, Simulation


def places(query: schemas.PlacesQuery) -> list[schemas.Place]:
    return [
        schemas.Place.model_validate(vars(place)) for place in load_dataset(query.dataset).places
    ]


def what_if(query: schemas.WhatIfQuery) -> schemas.WhatIfResult:
    subject = Bundled.chosen(query)
    found = answers.simulate(subject, query.only(Simulation))
    toll, table = found.toll, found.without_epidemic
    assert toll is not None
    rows = [
        schemas.WhatIfRow(
            age=age,
            ifr=100 * found.fatality_by_age[row],
            life_expectancy=table.ex[row],
            life_expectancy_with_epidemic=found.with_epidemic.ex[row],
            deaths=Range.of(toll.deaths_by_age[row]),
            yll=Range.of(toll.yll_by_age[row]),
            loss=Range.of(found.loss_by_age[row]),
        )
        for row, age in enumerate(table.ages.tolist())
    ]
    return schemas.WhatIfResult(
        parameters=_resolved(query, place=subject.place_id),
        warnings=_texts(found.caveats),
        life_expectancy=float(table.e0),
        loss=Range.of(found.loss),
        deaths=Range.of(toll.deaths),
        yll=Range.of(toll.yll),
        fatality_rate=Range.of(toll.fatality_rate.times(100)),
        by_age=rows,
    )


def cohort(query: schemas.CohortQuery) -> schemas.CohortResult:
    subject = Bundled.chosen(query)
    found = answers.by_age(subject, query.only(Infection))
    means, percent = found.means, found.fatality.times(100)
    assert means is not None
    rows = [
        schemas.CohortRow(
            age=age,
            age_at_death=found.age_at_death[age],
            loss=Range.of(found.loss[age]),
            ifr=Range.of(percent[age]),
            ordinary_risk=100 * found.ordinary_risk[age],
        )
        for age in found.ages.tolist()
    ]
    return schemas.CohortResult(
        parameters=_resolved(query, place=subject.place_id),
        warnings=_texts(found.caveats),
        age_at_death=means.age_at_death,
        loss=Range.of(means.loss),
        fatality_rate=Range.of(means.fatality_rate.times(100)),
        yll_per_death=Range.of(means.yll_per_death),
        at_age=rows[query.age],
        by_age=rows,
    )


def observed(query: schemas.ObservedQuery) -> schemas.ObservedResult:
    subject = Bundled.chosen(query)
    period = answers.resolve_period(subject, query.only(Period))
    found = answers.observe(subject, period)
    figures, estimated = found.figures, subject.estimated(period.year)
    no_setback = (
        f"No progress was reverted: life expectancy stayed above that of {found.fell_back_to}, "
        "and years_reverted only counts back to that year."
    )
    return schemas.ObservedResult(
        parameters=_resolved(query, place=subject.place_id, baseline=period.baseline),
        warnings=_texts(found.caveats) + [no_setback] * (not found.is_set_back),
        life_expectancy=schemas.LifeExpectancies(
            reference=Range.of(figures.reference), actual=Range.of(figures.actual)
        ),
        excess_deaths=ByEffect.of(figures.excess_deaths),
        loss=ByEffect.of(figures.loss),
        yll=ByEffect.of(figures.yll),
        years_reverted=Range.of(figures.years_reverted),
        reported_covid_deaths=found.reported_covid_deaths,
        by_age=[_observed_row(figures, row, estimated[row]) for row in range(len(figures.ages))],
    )


def _observed_row(figures: Excess, row: int, is_estimated: bool) -> schemas.ObservedRow:
    deaths, excess = figures.deaths_by_age[row], ByEffect.of(figures.excess_deaths_by_age, row)
    note = "includes an estimate of a hidden count" if is_estimated else ""
    if math.isnan(deaths):
        note = "fewer than 10 deaths"
    elif excess.direct and math.isnan(excess.direct.value or 0):
        note = "fewer than 10 COVID-19 deaths"
    return schemas.ObservedRow(
        age=figures.ages[row],
        deaths=deaths,
        expected_deaths=Range.of(figures.expected_by_age[row]),
        excess_deaths=excess,
        yll=ByEffect.of(figures.yll_by_age, row),
        loss=Range.of(figures.loss_by_age[row]),
        note=note,
    )


def _resolved(query: Parameters, **resolved: object) -> dict[str, Any]:
    return query.model_dump(exclude={"format"}) | resolved


def _texts(caveats: Iterable[Caveat]) -> list[str]:
    return [caveat.text for caveat in caveats]
