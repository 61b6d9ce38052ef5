"""Every way to get one selection's death rates from an upload, the most informative first."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial

from data.arrays import Ints
from data.uploads import SeriesMeasure, UploadError
from model.uploaded.checks.plausibility import check_possible
from model.uploaded.findings import Findings
from model.uploaded.inventory import Inventory, Selection
from model.uploaded.readings.counts import schedule_from_counts
from model.uploaded.readings.published_rates import PublishedTable
from model.uploaded.readings.schedule import Schedule, Source


@dataclass(frozen=True)
class Candidate:
    """A reading yet to be tried. One that `is_rough` rests on figures with too few decimals."""

    source: Source
    build: Callable[[Findings], Schedule]
    is_rough: bool = False

    def read(self, selection: Selection) -> "Reading":
        findings = Findings()
        schedule = self.build(findings)
        check_possible(schedule, selection.sex)
        return Reading(schedule, schedule.life_expectancy(selection.sex), findings)


@dataclass(frozen=True)
class Reading:
    schedule: Schedule
    life_expectancy: float
    findings: Findings


def candidates(
    inventory: Inventory, selection: Selection, within: Ints | None = None
) -> Iterator[Candidate]:
    """Counts come first, since they also give totals and intervals."""
    if inventory.has_counts(selection):
        from_counts = partial(schedule_from_counts, inventory, selection, within)
        yield Candidate("deaths and population", from_counts)
    table = PublishedTable(inventory, selection)
    rough = []
    if table.has(SeriesMeasure.RATE):
        if table.is_coarse(SeriesMeasure.RATE):
            rough.append(Candidate("death rates", table.from_rates, is_rough=True))
        else:
            yield Candidate("death rates", table.from_rates)
    has_survivors = table.has(SeriesMeasure.SURVIVORS)
    if has_survivors and table.has(SeriesMeasure.PERSON_YEARS):
        yield Candidate("lx and nLx", table.from_person_years)
    if table.has(SeriesMeasure.PROBABILITY):
        if has_survivors and table.is_coarse(SeriesMeasure.PROBABILITY):
            rough.insert(0, Candidate("qx", table.from_probabilities, is_rough=True))
        else:
            yield Candidate("qx", table.from_probabilities)
    if has_survivors:
        yield Candidate("lx", table.from_survivors)
    yield from rough


def first_that_works(ways: Iterator[Candidate], selection: Selection) -> Reading:
    """Raise the first one's fault if none does."""
    faults = []
    for candidate in ways:
        try:
            return candidate.read(selection)
        except UploadError as fault:
            faults.append(fault)
    raise faults[0]
