"""What one place lost, in a year or in the whole pandemic, with all that qualifies the figures."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import compress
from typing import NamedTuple

import numpy as np

from data.arrays import Flags, Floats, Ints
from model import caveats, excess, pandemic, ranking, registration
from model.baseline import BASELINES
from model.bundled import Bundled
from model.caveats import Caveat
from model.estimate import Estimate
from model.largest_fall import LargestFall, largest_fall
from model.standard import PER
from model.subject import Subject as Subject


@dataclass(frozen=True)
class Observed:
    """What one place lost in one year, with its earlier life expectancies and its caveats."""

    figures: excess.Excess
    year: int
    baseline: str
    """In words."""
    history_years: Ints
    history: Floats
    reported_covid_deaths: int | None
    caveats: tuple[Caveat, ...]

    @property
    def fell_back_to(self) -> int | None:
        """The latest year of the history with a lower life expectancy, if there is one."""
        years = float(self.figures.years_reverted.value)
        return None if np.isnan(years) else self.year - int(years)

    @property
    def is_set_back(self) -> bool:
        """Whether life expectancy fell below that of the history's last year."""
        return self.fell_back_to != int(self.history_years[-1])


@dataclass(frozen=True)
class Pandemic:
    """What one place lost in 2020–2023, year by year and in all, and whether it recovered."""

    years: tuple[int, ...]
    """Those that are summed."""
    by_year: Mapping[int, Observed]
    """With any later years, which count for the recovery alone."""
    totals: pandemic.Totals
    running_total: Estimate | None
    """The excess deaths up to the end of each summed year."""
    recovery: pandemic.Recovery
    by_month: Mapping[tuple[int, int], float]
    """By year and month: the excess of registered deaths, in percent of those expected."""
    caveats: tuple[Caveat, ...]
    recovery_is_confirmed: bool = False
    """Whether there is a year of recovery, and it rests on registered deaths."""
    largest_fall: LargestFall | None = None

    @property
    def worst(self) -> Observed:
        """The summed year with the largest loss of life expectancy."""
        return self.by_year[int(self.totals.worst_year)]

    @property
    def running_total_per_100k(self) -> Estimate | None:
        """The excess deaths up to the end of each year, per 100,000 of the mean population."""
        return self.running_total and self.running_total.times(PER / self.totals.people)


def one_year(subject: Subject, year: int, baseline: str) -> Observed:
    """Return a year's excess deaths, loss and years of life lost, with their caveats."""
    record = subject.record(year, baseline)
    figures = excess.excess(record)
    (found,) = caveats_by_place([subject], baseline, record, figures)
    if subject.provenance.hides_small_counts:
        figures = excess.without_small_counts(figures, record)
    return Observed(
        figures=figures,
        year=year,
        baseline=BASELINES[baseline].describe(record.history_years),
        history_years=record.history_years,
        history=record.history,
        reported_covid_deaths=subject.provenance.reported_covid_deaths.get(year),
        caveats=found,
    )


def all_years(subject: Subject, by_year: Mapping[int, Observed], baseline: str) -> Pandemic:
    """Return the totals of the pandemic, its recovery and its largest fall, from its years."""
    years = pandemic.summed_years(list(by_year))
    figures = {year: by_year[year].figures for year in years}
    totals = pandemic.totals(figures, subject.margins(years, baseline))
    so_far = (
        pandemic.summed(
            [*figures.values()][:end], "excess_deaths", subject.margins(years[:end], baseline)
        )
        for end in range(1, len(years) + 1)
    )
    running = [deaths for deaths in so_far if deaths]
    levels = {year: float(each.figures.actual.value) for year, each in by_year.items()}
    before = float(by_year[years[0]].history[-1])
    recovery = pandemic.recovery(levels, before, int(totals.worst_year))
    provenance = subject.provenance
    quoted = [*years, *(year for year in provenance.provisional_years if year == recovery.year)]
    return Pandemic(
        years=years,
        by_year=by_year,
        totals=totals,
        running_total=Estimate.stacked(running) if len(running) == len(years) else None,
        recovery=recovery,
        by_month={
            (year, month): percent
            for year, each in provenance.monthly.items()
            for month, percent in enumerate(each.months.tolist(), start=1)
            if not np.isnan(percent)
        },
        caveats=caveats_of_years(
            subject, {year: each.caveats for year, each in by_year.items()}, quoted
        ),
        recovery_is_confirmed=recovery.year is not None and provenance.is_registered(recovery.year),
        largest_fall=largest_fall(provenance.long_record, {years[0] - 1: before} | levels),
    )


def doubts(
    subject: Bundled, place_ids: list[str], baseline: str, by_year: Mapping[int, excess.Excess]
) -> list[str]:
    """Return why each of these places of one source should not be ranked; empty if it may be."""
    is_shocked = _is_shocked(subject, list(by_year.values()))
    return [
        _first_doubt(
            unstable, shocked, registration.is_contradicted(subject.source, each, [*by_year])
        )
        for each, unstable, shocked in zip(
            place_ids, subject.unstable(place_ids, baseline), is_shocked, strict=True
        )
    ]


def doubt(subject: Subject, years: Sequence[Observed]) -> str:
    """Return why these years of one subject should not be ranked; empty if they may be."""
    return _first_doubt(
        caveats.UNSTABLE_BASELINE in years[0].caveats,
        bool(_is_shocked(subject, [each.figures for each in years])),
        subject.provenance.cross_check.is_contradicted([each.year for each in years]),
    )


def _is_shocked(subject: Subject, years: Sequence[excess.Excess]) -> Flags:
    """Whether the worst year, or the mean of the years, is probably not due to COVID-19."""
    losses = np.array([each.loss_by_age.value for each in years])
    worst = np.take_along_axis(losses, losses.sum(axis=-1, keepdims=True).argmax(axis=0)[None], 0)
    shocked = caveats.is_mostly_young(years[0].ages, np.stack([worst[0], losses.mean(axis=0)]))
    return np.asarray(shocked.any(axis=0) & subject.provenance.is_screened_for_shocks)


def _first_doubt(is_unstable: bool, is_shocked: bool, is_contradicted: bool) -> str:
    reasons = ranking.UNSTEADY, ranking.NOT_COVID, ranking.CONTRADICTED
    return next(compress(reasons, (is_unstable, is_shocked, is_contradicted)), "")


def caveats_by_place(
    subjects: Sequence[Subject], baseline: str, record: excess.Record, figures: excess.Excess
) -> list[tuple[Caveat, ...]]:
    """Return each subject's caveats for one year, the gravest first.

    The record and the figures are those of one subject, or of all along a first axis.
    """
    deaths = figures.excess_deaths.overall
    signs = (
        caveats.is_unstable(BASELINES[baseline], record.history_years, record.history),
        caveats.is_other_shock(figures),
        np.ptp(figures.overall_loss.variants, axis=0),
        deaths.variants.max(axis=0) if deaths else np.inf,
    )
    return [
        tuple(_caveats(subject, baseline, record, _Signs(*its_signs)))
        for subject, *its_signs in zip(
            subjects, *(np.ravel(each).tolist() for each in signs), strict=True
        )
    ]


class _Signs(NamedTuple):
    """What a year's figures say of their own reliability."""

    is_unstable: bool
    is_other_shock: bool
    width_of_the_loss: float
    most_excess_deaths: float


def _caveats(
    subject: Subject, baseline: str, record: excess.Record, signs: _Signs
) -> Iterator[Caveat]:
    provenance, year = subject.provenance, record.year
    is_unstable = provenance.is_screened_for_shocks and signs.is_unstable
    if is_unstable:
        yield caveats.UNSTABLE_BASELINE
    elif provenance.is_screened_for_shocks and signs.is_other_shock:
        yield caveats.OTHER_SHOCK
    yield from provenance.cross_check.contradictions([year])
    if signs.width_of_the_loss > caveats.WIDEST_TELLING_RANGE and not is_unstable:
        yield caveats.VERY_WIDE_RANGE
    is_narrow = signs.width_of_the_loss < caveats.NARROWEST_CREDIBLE_RANGE
    if is_narrow and provenance.has_modelled_past and not subject.is_refined:
        yield caveats.VERY_NARROW_RANGE
    yield from subject.caveats(year, baseline)
    yield from provenance.caveats(year)
    reported = provenance.reported_covid_deaths.get(year)
    if reported and reported > signs.most_excess_deaths:
        yield caveats.MORE_REPORTED
    if record.covid_deaths is None:
        yield caveats.NO_CAUSES
    yield caveats.TESTED_RANGES if subject.is_refined else caveats.WIDE_RANGES


def caveats_of_years(
    subject: Subject, by_year: Mapping[int, Sequence[Caveat]], quoted: Sequence[int]
) -> tuple[Caveat, ...]:
    """Return the caveats of the whole pandemic from those of its years, the gravest first.

    One that holds in only some years names them, and is folded away unless they are `quoted`.
    """
    return tuple(dict.fromkeys(_caveats_of_years(subject, by_year, quoted)))


def _caveats_of_years(
    subject: Subject, by_year: Mapping[int, Sequence[Caveat]], quoted: Sequence[int]
) -> Iterator[Caveat]:
    years = pandemic.summed_years(list(by_year))
    if years[-1] < pandemic.YEARS[-1]:
        yield Caveat(
            f"The data ends in {years[-1]}, so these totals leave out the pandemic’s later years."
        )
    contradictions = subject.provenance.cross_check.contradictions
    of_one_year = {each for year in by_year for each in contradictions([year])}
    when: dict[Caveat, list[str]] = {}
    gravity: dict[Caveat, int] = {}
    for year, found in by_year.items():
        for position, each in enumerate(found):
            if each not in of_one_year and each != caveats.NO_CAUSES:
                when.setdefault(each, []).append(str(year))
                # A caveat of all years gives way to one that outranks it in any of them.
                gravity[each] = max(position, gravity.get(each, 0))
    gravest = [each for each in (caveats.UNSTABLE_BASELINE, caveats.OTHER_SHOCK) if each in when]
    for each in [*gravest, *contradictions(years), *sorted(when, key=gravity.__getitem__)]:
        some = when.get(each, [])
        is_dated = len(some) in (0, len(by_year)) or any(year in each.text for year in some)
        text = each.text if is_dated else f"{', '.join(some)}: {each.text}"
        is_quoted = not some or int(some[0]) in quoted
        yield Caveat(text, each.about if is_quoted else "table")
