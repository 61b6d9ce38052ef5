"""Try every reading of a selection, and take the one that the rest of the upload agrees with.

The best witness is the file's own life expectancy. Without it, the readings vouch for each other.
"""

from typing import NamedTuple

from data.uploads import SeriesMeasure, UploadError
from model.uploaded.checks.age_pattern import check_age_pattern
from model.uploaded.checks.age_widths import check_age_widths
from model.uploaded.checks.plausibility import ADVICE, POSSIBLE_LIFE_EXPECTANCY, is_usual
from model.uploaded.checks.totals import check_totals
from model.uploaded.findings import Findings, Switch
from model.uploaded.inventory import Inventory, Selection
from model.uploaded.readings.added_population import with_population
from model.uploaded.readings.candidates import Reading, candidates
from model.uploaded.readings.schedule import Schedule, Source

# In years of life expectancy. Offices' methods for infants and the very old differ by the first.
_AGREEING = 0.1
AGREEING_READINGS = 0.2
_SAME_PEOPLE = 1
_CONTRADICTING = 2


class Proven(NamedTuple):
    """`distrusted` are the sources that failed, or that the upload contradicts."""

    schedule: Schedule
    distrusted: frozenset[Source]


class _Stated(NamedTuple):
    """The file's own life expectancy at birth, and how far its rounding may have moved it."""

    years: float
    rounding: float
    origin: str

    def agrees(self, years: float) -> bool:
        return abs(years - self.years) <= _AGREEING + self.rounding

    def report(self, years: float, findings: Findings) -> None:
        both = f"The file says {round(self.years, 2):g}; we get {years:.2f}."
        if self.agrees(years):
            findings.confirmations.insert(0, both)
        else:
            findings.warnings.append(
                f"{both} Its life expectancy ({self.origin}) may rest on finer age groups or "
                "smoothed rates, or a column may not be what it seems."
            )


def prove(inventory: Inventory, selection: Selection, findings: Findings) -> Proven:
    outcomes = _try_all(inventory, selection)
    readings = [outcome for outcome in outcomes.values() if isinstance(outcome, Reading)]
    if not readings:
        raise next(fault for fault in outcomes.values() if isinstance(fault, UploadError))
    stated = _stated(inventory, selection, findings)
    chosen = _nearest(readings, stated) if stated else _most_supported(readings)
    is_proven = bool(stated and stated.agrees(chosen.life_expectancy))
    findings.extend(chosen.findings)
    check_age_widths(chosen.schedule, selection.sex, findings, is_proven=is_proven)
    if not is_proven:
        check_age_pattern(chosen.schedule, selection.sex, findings)
    if not (is_proven or is_usual(years := chosen.life_expectancy)):
        unusual = f"life expectancy comes out as {years:.0f} years, which is unusual"
        findings.warnings.append(f"{chosen.schedule.origin}: {unusual}. {ADVICE}")
    distrusted = frozenset(
        source
        for source, outcome in outcomes.items()
        if isinstance(outcome, UploadError) or _gap(outcome, chosen) > _SAME_PEOPLE
    )
    schedule = chosen.schedule
    if "deaths and population" not in distrusted:
        schedule = with_population(schedule, inventory, selection, findings)
    if stated:
        stated.report(schedule.life_expectancy(selection.sex), findings)
    _report_others(outcomes, chosen, findings, is_proven=is_proven)
    check_totals(inventory, selection, schedule, findings)
    return Proven(schedule, distrusted)


def _try_all(inventory: Inventory, selection: Selection) -> dict[Source, Reading | UploadError]:
    outcomes: dict[Source, Reading | UploadError] = {}
    for candidate in candidates(inventory, selection):
        worked = [source for source, found in outcomes.items() if isinstance(found, Reading)]
        # Rough figures are no witness, and lx is none for itself.
        if (candidate.is_rough and worked) or (candidate.source == "lx" and "lx and nLx" in worked):
            continue
        try:
            outcomes[candidate.source] = candidate.read(selection)
        except UploadError as fault:
            outcomes[candidate.source] = fault
    return outcomes


def _stated(inventory: Inventory, selection: Selection, findings: Findings) -> _Stated | None:
    key = inventory.key(SeriesMeasure.LIFE_EXPECTANCY, selection)
    if key is None or key.year != selection.year:
        return None
    try:
        series = inventory.upload.series(key)
    except UploadError as fault:
        findings.notes.append(f"The file's own life expectancy could not be read. {fault}")
        return None
    years, values = float(series.values[0]), series.values
    if not POSSIBLE_LIFE_EXPECTANCY[0] <= years <= POSSIBLE_LIFE_EXPECTANCY[1]:
        findings.notes.append(f"{series.origin} was left out: {years:g} is no life expectancy.")
        return None
    decimals = next((n for n in (0, 1) if (values == values.round(n)).all()), 2)
    return _Stated(years, 10**-decimals / 2, series.origin)


def _nearest(readings: list[Reading], stated: _Stated) -> Reading:
    """The first that agrees, or else the first that is not flatly contradicted."""
    near = [r for r in readings if abs(r.life_expectancy - stated.years) <= _CONTRADICTING]
    if not near:
        raise UploadError(
            f"{stated.origin} says that life expectancy at birth is {round(stated.years, 2):g}, "
            f"but {readings[0].schedule.origin} gives {readings[0].life_expectancy:.2f}. Check the "
            "units, and that the columns are what their headings say and for the same people. If "
            'the first figure is the wrong one, delete its column, or choose "Ignore" for it on '
            "the page."
        )
    return next((reading for reading in near if stated.agrees(reading.life_expectancy)), near[0])


def _most_supported(readings: list[Reading]) -> Reading:
    """Of two that differ, the first stands unless no country has ever been near it."""

    def support(reading: Reading) -> tuple[int, bool]:
        agreeing = sum(_gap(reading, other) <= _SAME_PEOPLE for other in readings)
        return agreeing, is_usual(reading.life_expectancy)

    return max(readings, key=support)


def _gap(one: Reading, other: Reading) -> float:
    return abs(one.life_expectancy - other.life_expectancy)


def _report_others(
    outcomes: dict[Source, Reading | UploadError],
    chosen: Reading,
    findings: Findings,
    *,
    is_proven: bool,
) -> None:
    """What speaks against a reading is only a note once the file's own figure has borne it out."""
    against = findings.notes if is_proven else findings.warnings
    used, is_preferred = chosen.schedule.source, True
    for source, other in outcomes.items():
        if other is chosen:
            is_preferred = False
        elif isinstance(other, UploadError):
            texts = against if is_preferred else findings.notes
            texts.append(f"Its {source} could not be used. {other}")
        elif _gap(other, chosen) <= AGREEING_READINGS:
            findings.confirmations.append(
                f"From {used} we get {chosen.life_expectancy:.2f}, and from {source} "
                f"{other.life_expectancy:.2f}."
            )
        else:
            against.append(
                f"From {used} we get {chosen.life_expectancy:.2f}, but from {source} "
                f"{other.life_expectancy:.2f} ({other.schedule.origin}). The first was used "
                f"({chosen.schedule.origin})."
            )
            findings.switches[against[-1]] = [
                Switch.to(one.findings.runs, one.life_expectancy, rival.findings.runs)
                for one, rival in ((chosen, other), (other, chosen))
            ]
