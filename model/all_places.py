"""What every place of a dataset lost in each of its years."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

from data.datasets import Place
from model import answers, excess, observed
from model.bundled import Bundled
from model.cache import results
from model.caveats import Caveat
from model.estimate import Estimate
from model.parameters import ParameterError, Period


@dataclass(frozen=True)
class YearOfPlaces:
    """One year of several places with one source. Each figure has the places on its first axis."""

    source: str
    year: int
    places: tuple[Place, ...]
    life_expectancy: Estimate
    loss: Estimate
    excess_deaths: Estimate
    yll: Estimate
    years_reverted: Estimate
    history_ends: int
    """The last year before the pandemic, back to which `years_reverted` counts at the least."""
    caveats: tuple[tuple[Caveat, ...], ...]


@results.memoize
def observe_all(widest: Bundled, baseline: str) -> tuple[YearOfPlaces, ...]:
    """Return the figures and caveats of `answers.observe` for all places of the subject's dataset.

    A place whose source lacks the sex or the baseline is left out. If all are, this raises
    `ParameterError`.
    """
    groups, refusals = defaultdict(list), []
    for place in widest.catalogue.places:
        subject = widest.but(place_id=place.id)
        groups[subject.source, subject.years].append(subject)
    found: list[YearOfPlaces] = []
    for subjects in groups.values():
        try:
            answers.resolve_period(subjects[0], Period().but(baseline=baseline))
        except ParameterError as refusal:
            refusals.append(refusal)
        else:
            found += _years_of(subjects, baseline)
    if not found:
        raise refusals[0]
    return tuple(found)


def _years_of(subjects: list[Bundled], baseline: str) -> Iterator[YearOfPlaces]:
    first, place_ids = subjects[0], [subject.place_id for subject in subjects]
    for year in first.years:
        record = first.record(year, baseline, place_ids)
        figures = excess.excess(record)
        assert figures.excess_deaths.overall is not None
        assert figures.yll.overall is not None
        yield YearOfPlaces(
            source=first.source,
            year=year,
            places=tuple(subject.place for subject in subjects),
            life_expectancy=figures.actual,
            loss=figures.overall_loss,
            excess_deaths=figures.excess_deaths.overall,
            yll=figures.yll.overall,
            years_reverted=figures.years_reverted,
            history_ends=int(record.history_years[-1]),
            caveats=tuple(observed.caveats_by_place(subjects, baseline, record, figures)),
        )
