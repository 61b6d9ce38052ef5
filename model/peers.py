"""One figure for all the places that a map or a ranking shows, with each one's caveats."""

from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import get_args

from model import caveats, excess, observed, pandemic, ranking, what_if
from model.bundled import Bundled
from model.caveats import Caveat
from model.parameters import Epidemic, ParameterError
from model.ranking import Group, Measure, Ranking


def rank_what_if(subject: Bundled, epidemic: Epidemic) -> Ranking:
    """Return the subject's peers by the years of life expectancy that an epidemic would cost."""
    groups = []
    for first, ids in subject.alike():
        rates = first.fatality_rates(epidemic.ifr, ids)
        losses = what_if.expected_loss(what_if.outbreak(first.population(ids), rates, epidemic))
        doubts = [ranking.UNSTEADY if unstable else "" for unstable in first.unstable(ids)]
        groups.append(Group(ids, losses, doubts, [first.provenance.basis(())] * len(ids)))
    return ranking.ranked(subject.catalogue, groups)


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


# Kept like the tables, in under 1 MB: no slider, place or measure changes them.
@lru_cache(maxsize=64)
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
