"""Check the numbers of one measure, place, sex and year, and return them by age."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from data.arrays import Floats, Ints
from data.uploads.errors import UploadError, listed, quoted
from data.uploads.meaning.runs import Run
from data.uploads.roles import SeriesMeasure
from data.uploads.series.age_groups import finest_chain, with_true_ends
from data.uploads.series.entries import Entry, read_entries
from data.uploads.words.ages import Age, AgeGroup, AgeMarker
from data.uploads.words.numerals import is_percent

LOWEST_OPEN_AGE = 65
LOWEST_CLOSED_END = 90
_LOWEST_UNLABELLED_OPEN_AGE = 75
_RAGGED_TOP_AGE = 95
_TOTAL_TOLERANCE = 0.01


@dataclass(frozen=True)
class AgeSeries:
    """Non-negative numbers for age groups that run from 0 to old age with no gap.

    The last group is "open" (`85+`), "closed" (`95-99`, ending before `end`) or "unstated" (`85`).
    `origin` names the file and column, and `cells` the same with each group's row. `total` is
    the file's own for all ages, less the count of `unknown_age`.
    """

    ages: Ints
    values: Floats
    top: Literal["open", "closed", "unstated"]
    end: float
    unit_stated: bool
    origin: str
    cells: tuple[str, ...]
    notes: tuple[str, ...]
    total: float | None = None
    counts_age_reached: bool = False
    unknown_age: float = 0

    def cell_of(self, age: int) -> str:
        """Name the cell of the group that begins at `age`."""
        return self.cells[int(np.searchsorted(self.ages, age))]

    def below(self, group: int) -> "AgeSeries":
        """Cut the series off before its `group`-th group."""
        if group == len(self.ages):
            return self
        ages, values, cells = self.ages[:group], self.values[:group], self.cells[:group]
        return replace(
            self, ages=ages, values=values, cells=cells, top="closed", end=self.ages[group]
        )


def read_series(runs: Sequence[Run]) -> AgeSeries:
    """Read and check the runs that share a key."""
    notes: list[str] = []
    origin, measure = runs[0].origin, runs[0].quantity.measure
    entries = read_entries(runs, notes)
    groups = _age_groups(entries)
    if not groups:
        raise UploadError(
            f"{origin} has no {measure} by age. Give each row an age group, in a column headed "
            '"age".'
        )
    _check_reaches_old_age(origin, max(groups, key=lambda group: (group.end, -group.first)))
    values = _values(groups, measure, notes)
    chain = finest_chain({group: groups[group].where for group in values})
    if chain[0].first > 0:
        raise UploadError(
            f"{origin}: ages start at {chain[0].first}. Life expectancy needs every age from "
            "birth: add the younger groups."
        )
    _check_reaches_old_age(origin, chain[-1])
    notes.extend(_surplus_notes(groups, values, chain, measure))
    total, unknown = entries.get(AgeMarker.TOTAL), entries.get(AgeMarker.UNKNOWN)
    if unknown_age := (unknown and unknown.value) or 0:
        notes.append(f"{origin}: {measure} of unknown age ({unknown_age:,.0f}) were left out.")
    if total or AgeMarker.STATISTIC in entries:
        notes.append(f"{runs[0].table.origin}: rows for all ages together were left out.")
    last = chain[-1]
    return AgeSeries(
        ages=np.array([group.first for group in chain]),
        values=np.array([values[group] for group in chain]),
        top="open" if last.end == math.inf else "unstated" if last.bare else "closed",
        end=last.end,
        unit_stated=runs[0].quantity.factor is not None or is_percent(groups[chain[0]].cell),
        origin=origin,
        cells=tuple(groups[group].where for group in chain),
        notes=tuple(notes),
        total=total.value - unknown_age if measure.is_count and total and total.value else None,
        counts_age_reached=runs[0].counts_age_reached,
        unknown_age=unknown_age,
    )


def _age_groups(entries: dict[Age, Entry]) -> dict[AgeGroup, Entry]:
    groups = {age: entry for age, entry in entries.items() if isinstance(age, AgeGroup)}
    rest = entries.get(AgeMarker.REST)
    ends = [group.end for group, entry in groups.items() if entry.value is not None]
    if rest and rest.value is not None and ends and max(ends) < math.inf:
        groups[AgeGroup(int(max(ends)), math.inf)] = rest
    return with_true_ends(groups)


def _values(
    groups: dict[AgeGroup, Entry], measure: SeriesMeasure, notes: list[str]
) -> dict[AgeGroup, float]:
    """Drop the empty cells that other rows make up for, and refuse the rest."""
    values = {group: entry.value for group, entry in groups.items() if entry.value is not None}
    if measure is SeriesMeasure.POPULATION_START and min(groups).end == 1:
        values.setdefault(min(groups), 0)  # By the age reached in the year, nobody is 0 yet.
    holes = [
        group
        for group in groups
        if group not in values and not any(v.first <= group.first < v.end for v in values)
    ]
    if not holes:
        return values
    hole = min(holes)
    entry = groups[hole]
    # Rates are undefined at the top where nobody is left.
    if hole.first >= _RAGGED_TOP_AGE and not measure.is_count and min(values, default=hole) < hole:
        notes.append(f"{entry.where} is empty, so ages from {hole.first} were left out.")
        return {group: value for group, value in values.items() if group.end <= hole.first}
    written = f" ({quoted(entry.cell)})" if entry.cell else ""
    if values and all(group < hole for group in values):
        raise UploadError(
            f"{entry.where}: no {measure} from age {hole.first}{written}. Export the table again "
            f"with one open group, {hole.first}+ (in CDC WONDER, group by Ten-Year Age Groups)."
        )
    raise UploadError(
        f"{entry.where}: no {measure} for age {hole}{written}. Fill it in, or export wider age "
        "groups or several years together."
    )


def _check_reaches_old_age(origin: str, last: AgeGroup) -> None:
    if last.end == math.inf:
        if last.first < LOWEST_OPEN_AGE:
            raise UploadError(
                f"{origin}: the last group, {last}, hides the old ages at which most people die. "
                f"Split it up to {LOWEST_OPEN_AGE}+ at least, and better to 85+."
            )
    elif last.end < (_LOWEST_UNLABELLED_OPEN_AGE if last.bare else LOWEST_CLOSED_END):
        raise UploadError(
            f"{origin}: ages stop at {last.end - 1:.0f}. Life expectancy needs the old ages too: "
            "include them all, ending with an open group such as 85+."
        )


def _surplus_notes(
    groups: dict[AgeGroup, Entry],
    values: dict[AgeGroup, float],
    chain: list[AgeGroup],
    measure: SeriesMeasure,
) -> Iterator[str]:
    """Account for the groups outside the chain. One that is no subtotal is an overlap."""
    surplus = sorted(set(values) - set(chain))
    for group in surplus if measure.is_count else ():
        parts = [part for part in chain if group.first <= part.first and part.end <= group.end]
        is_covered = parts and (parts[0].first, parts[-1].end) == (group.first, group.end)
        if is_covered and not totals_agree(values[group], sum(values[part] for part in parts)):
            raise UploadError(
                f"{groups[group].where}: ages {group} overlap with {listed(map(str, parts), 3)} "
                "and are not their sum. Correct the label or delete the row."
            )
    if surplus:
        yield (
            f"{groups[surplus[0]].run.table.origin}: age groups that other rows already cover "
            f"were left out ({listed(map(str, surplus))})."
        )


def totals_agree(stated: float, added: float) -> bool:
    # Offices round small counts to protect privacy, so subtotals may be off by a few.
    return math.isclose(stated, added, rel_tol=_TOTAL_TOLERANCE, abs_tol=5)
