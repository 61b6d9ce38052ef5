"""Every way to get one selection's death rates from an upload, the most informative first."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial

from data.arrays import Ints
from data.uploads import SeriesMeasure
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
        return Reading(schedule, check_possible(schedule, selection.sex), findings)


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
    has_survivors = table.has(SeriesMeasure.SURVIVORS)
    ways = []
    if table.has(SeriesMeasure.RATE):
        ways.append(Candidate("death rates", table.from_rates, table.is_coarse(SeriesMeasure.RATE)))
    if has_survivors and table.has(SeriesMeasure.PERSON_YEARS):
        ways.append(Candidate("lx and nLx", table.from_person_years))
    if table.has(SeriesMeasure.PROBABILITY):
        is_rough = has_survivors and table.is_coarse(SeriesMeasure.PROBABILITY)
        ways.append(Candidate("qx", table.from_probabilities, is_rough))
    if has_survivors:
        ways.append(Candidate("lx", table.from_survivors))
    yield from (way for way in ways if not way.is_rough)
    yield from (way for way in reversed(ways) if way.is_rough)
