"""One figure for all the places that a map or a ranking shows, with each one's caveats."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import get_args

import numpy as np

from data.ifr_curves import IfrCurve
from model import caveats, excess, observed, pandemic, ranking, what_if
from model.bundled import Bundled
from model.cache import of_places, results
from model.caveats import Caveat
from model.ifr import smoothed_for
from model.parameters import Epidemic, ParameterError
from model.population import Population
from model.provenance import Basis
from model.ranking import Group, Measure, Ranking


@dataclass(frozen=True)
class _Batch:
    """Places that go through the engine together, with all that no slider changes about them."""

    place_ids: tuple[str, ...]
    population: Population
    fatality_rates: IfrCurve
    doubts: tuple[str, ...]
    bases: tuple[Basis, ...]


def rank_what_if(subject: Bundled, epidemic: Epidemic) -> Ranking:
    """Return the subject's peers by the years of life expectancy that an epidemic would cost."""
    groups = []
    extremes = _extremes(subject, epidemic.model_copy(update={"prevalence": 0.0}))
    for batch, outcomes in zip(_batches(subject, epidemic.ifr), extremes, strict=True):
        losses = outcomes.loss_at(epidemic.prevalence / 100)
        groups.append(Group(batch.place_ids, losses, batch.doubts, batch.bases))
    return ranking.ranked(subject.catalogue, groups)


@results.memoize
def _extremes(subject: Bundled, epidemic: Epidemic) -> list[what_if.Extremes]:
    """One result serves a whole drag of the prevalence slider."""
    return [
        what_if.Extremes.of(what_if.outbreak(each.population, each.fatality_rates, epidemic))
        for each in _batches(subject, epidemic.ifr)
    ]


@of_places.memoize
def _batches(subject: Bundled, curve_id: str) -> list[_Batch]:
    """Sources with the same age groups and rule share one: a run costs much, however few it has."""
    alike = defaultdict(list)
    for first, ids in subject.alike():
        alike[first.declaration.life_table, *first.data.ages].append((first, ids))
    return [_batch(sources, curve_id) for sources in alike.values()]


def _batch(sources: list[tuple[Bundled, list[str]]], curve_id: str) -> _Batch:
    parts = [first.population(ids) for first, ids in sources]
    population = replace(
        parts[0],
        rates=np.concatenate([each.rates for each in parts]),
        people=np.concatenate([each.people for each in parts if each.people is not None]),
    )
    subject = sources[0][0]
    curve = subject.curve(curve_id)
    unstable = (each for first, ids in sources for each in first.unstable(ids))
    return _Batch(
        place_ids=tuple(each for _, ids in sources for each in ids),
        population=population.ready_for_epidemics(),
        fatality_rates=smoothed_for(population, curve) if subject.is_refined else curve,
        doubts=tuple(ranking.UNSTEADY if each else "" for each in unstable),
        bases=tuple(first.provenance.basis(()) for first, ids in sources for _ in ids),
    )


def rank_observed(
    subject: Bundled, wanted: tuple[int, ...], baseline: str, measure: Measure, effect: str
) -> Ranking:
    """Return the subject's peers by one year's figure, or by the sum over several years.

    Places that lack the years, the baseline or the effect are left out.
    """
    effects = [name for name, _ in excess.Effects()]
    for name, value, offered in [
        ("measure", measure, get_args(Measure)),
        ("effect", effect, effects),
    ]:
        if value not in offered:
            raise ParameterError(name, value, f"one of {', '.join(offered)}")
    groups, alike = [], subject.alike(wanted)
    longest = max(len(set(wanted) & set(first.years)) for first, _ in alike)
    for first, ids in alike:
        years = [year for year in wanted if year in first.years]
        if not years or baseline not in first.baselines:
            continue
        by_year = {year: excess.excess(first.record(year, baseline, ids)) for year in years}
        result = (
            pandemic.totals(by_year, first.margins(years, baseline, ids))
            if len(years) > 1
            else by_year[years[0]]
        )
        doubts = observed.doubts(first, ids, baseline, by_year)
        if len(years) < longest:
            doubts = [f"only for {years[0]}–{years[-1]}"] * len(ids)
        if figures := ranking.measured(result, measure, effect):
            bases = [each.basis(years) for each in first.provenances(ids)]
            groups.append(Group(ids, figures, doubts, bases))
    if not groups:
        raise ParameterError("effect", effect, "overall, as the data has no causes of death")
    return ranking.ranked(subject.catalogue, groups, wanted[:longest])


@of_places.memoize
def caveats_of_peers(
    subject: Bundled, wanted: tuple[int, ...], baseline: str
) -> dict[str, tuple[str, ...]]:
    """Return by place the caveats that would stand beside its own figure for these years.

    Without years, they are those of its death rates without an epidemic.
    """
    found: dict[str, Sequence[Caveat]] = {}
    for first, ids in subject.alike(wanted):
        subjects = [first.but(place_id=each) for each in ids]
        years = [year for year in wanted if year in first.years]
        if not wanted:
            found |= {each.place_id: each.caveats() for each in subjects}
        elif years and baseline in first.baselines:
            by_year = {year: _of_one_year(subjects, year, baseline) for year in years}
            for each in subjects:
                its_own = {year: places[each.place_id] for year, places in by_year.items()}
                is_a_sum = len(wanted) > 1
                found[each.place_id] = (
                    observed.caveats_of_years(each, its_own, years)
                    if is_a_sum
                    else its_own[years[0]]
                )
    return {place_id: tuple(caveats.texts(each, "answer")) for place_id, each in found.items()}


def _of_one_year(
    subjects: Sequence[Bundled], year: int, baseline: str
) -> Mapping[str, tuple[Caveat, ...]]:
    ids = [each.place_id for each in subjects]
    record = subjects[0].record(year, baseline, ids)
    found = observed.caveats_by_place(subjects, baseline, record, excess.excess(record))
    return dict(zip(ids, found, strict=True))
