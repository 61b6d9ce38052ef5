"""The model's answers in the API's form."""

import math
from collections.abc import Iterable
from typing import Any

from components.api import schemas
from components.api.schemas import ByEffect, Range
from components.api.setback import about_the_setback
from components.query import to_query
from data.catalogue import catalogue
from model import answers
from model.bundled import Bundled
from model.caveats import Caveat
from model.estimate import Estimate
from model.excess import Excess
from model.parameters import Infection, Parameters, Period, PopulationYear, Simulation, Vaccination
from model.ranking import measured


def places(query: schemas.PlacesQuery) -> list[schemas.Place]:
    offered = catalogue(query.dataset)
    kind = schemas.SourcedPlace if len(set(offered.sources.values())) > 1 else schemas.Place
    return [
        kind.model_validate(vars(place) | {"source": offered.sources[place.id]})
        for place in offered.places
    ]


def what_if(query: schemas.WhatIfQuery) -> schemas.WhatIfResult:
    subject = Bundled.chosen(query)
    found = answers.simulate(subject, query.only(Simulation))
    toll, table = found.toll, found.without_epidemic
    assert toll is not None
    assert found.infected is not None
    assert found.people is not None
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
        **_common(query, subject, [*found.caveats, *_unused_vaccine(query)]),
        life_expectancy=float(table.e0),
        loss=Range.of(found.loss),
        deaths=Range.of(toll.deaths),
        yll=Range.of(toll.yll),
        fatality_rate=Range.of(toll.fatality_rate.times(100)),
        infected=found.infected,
        population=found.people,
        deaths_averted=_known(found.deaths_averted),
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
        **_common(query, subject, [*found.caveats, *_unused_vaccine(query)]),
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
    setback = about_the_setback(
        period.year, float(figures.years_reverted.value), int(found.history_years[-1])
    )
    warnings = [*found.caveats, *setback]
    return schemas.ObservedResult(
        **_common(query, subject, warnings, baseline=period.baseline),
        life_expectancy=schemas.LifeExpectancies(
            reference=Range.of(figures.reference), actual=Range.of(figures.actual)
        ),
        excess_deaths=ByEffect.of(figures.excess_deaths),
        loss=ByEffect.of(figures.loss),
        yll=ByEffect.of(figures.yll),
        years_reverted=Range.of(figures.years_reverted),
        reported_covid_deaths=found.reported_covid_deaths,
        excess_deaths_standardised=ByEffect.of(figures.excess_deaths_standardised),
        by_age=[_observed_row(figures, row, estimated[row]) for row in range(len(figures.ages))],
    )


def pandemic(query: schemas.PandemicQuery) -> schemas.PandemicResult:
    subject = Bundled.chosen(query)
    found = answers.observe_pandemic(subject, query.baseline)
    totals, warnings = found.totals, list(found.caveats)
    if not found.recovery.years_below:
        warnings.append(Caveat("Life expectancy never fell below that of 2019."))
    elif relapse := found.recovery.relapse:
        warnings.append(Caveat(f"Life expectancy fell below that of 2019 again in {relapse}."))
    if found.largest_fall and (earlier := subject.provenance.earlier_fall):
        warnings.append(Caveat(f"The largest fall is that of our record: {earlier}."))
    if not found.by_month:
        warnings.append(Caveat("There are no monthly figures for this place."))
    return schemas.PandemicResult(
        **_common(query, subject, warnings, baseline=query.baseline or subject.default_baseline),
        years=list(found.years),
        excess_deaths=_known(totals.excess_deaths.overall),
        excess_deaths_per_100k=_known(measured(totals, "excess_deaths_per_100k")),
        excess_deaths_standardised=_known(totals.excess_deaths_standardised.overall),
        yll=_known(totals.yll.overall),
        worst_year=found.worst.year,
        life_expectancy_2019=found.worst.history[-1],
        recovered_in=found.recovery.year,
        by_year=[
            schemas.YearRow(
                year=year,
                life_expectancy=float(each.figures.actual.value),
                loss=Range.of(each.figures.overall_loss),
                excess_deaths=_known(each.figures.excess_deaths.overall),
                yll=_known(each.figures.yll.overall),
                is_summed=year in found.years,
            )
            for year, each in found.by_year.items()
        ],
        by_month=[
            schemas.MonthRow(month=f"{year}-{month:02}", excess_percent=percent)
            for (year, month), percent in found.by_month.items()
        ],
        recovery_is_confirmed=found.recovery_is_confirmed,
        largest_fall=found.largest_fall and schemas.LargestFall(**vars(found.largest_fall)),
    )


def _known(figure: Estimate | None) -> Range:
    """Bundled places all have counts."""
    assert figure is not None
    return Range.of(figure)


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


def _unused_vaccine(query: Vaccination) -> list[Caveat]:
    given = [name for name in to_query(query) if name.startswith("vaccine_")]
    if query.vaccinated or not given:
        return []
    return [Caveat(f"Nobody is vaccinated, so {given[0]} has no effect: set vaccinated too.")]


def _common(
    query: Parameters, subject: Bundled, warnings: Iterable[Caveat], **resolved: object
) -> dict[str, Any]:
    resolved |= {"place": subject.place_id, "method": subject.method}
    if isinstance(query, PopulationYear):
        resolved["population_year"] = int(subject.population_year)
    return {
        "parameters": query.model_dump(exclude={"format"}) | resolved,
        "warnings": [caveat.text for caveat in warnings],
        "source": subject.source,
    }
