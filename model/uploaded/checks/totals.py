"""Hold the counts that were used against the upload's own totals, over ages and over sexes."""

from contextlib import suppress

from data.arrays import SEXES
from data.uploads import SeriesKey, SeriesMeasure, UploadError
from data.uploads.series.checked import totals_agree
from model.uploaded.findings import Findings
from model.uploaded.inventory import Inventory, Selection
from model.uploaded.readings.schedule import Schedule


def check_totals(
    inventory: Inventory, selection: Selection, schedule: Schedule, findings: Findings
) -> None:
    keys = []
    if schedule.deaths is not None:
        keys += inventory.count_keys(SeriesMeasure.DEATHS, selection)
    if schedule.population is not None:
        keys += [key for same_day in inventory.population_keys(selection) for key in same_day]
    agreeing: dict[str, None] = {}
    for key in keys:
        series = inventory.upload.series(key)
        everyone = series.values.sum() + series.unknown_age
        if not totals_agree(everyone, series.values.sum()):
            side = "high" if key.measure is SeriesMeasure.DEATHS else "low"
            findings.warnings.append(
                f"{series.origin}: {series.unknown_age / everyone:.0%} are of unknown age and were "
                f"left out, so life expectancy is too {side}. Spread them over the ages first."
            )
        for parts, total, added in _sums(inventory, key):
            if totals_agree(total, added):
                agreeing[parts] = None
            else:
                findings.warnings.append(
                    f"{series.origin}: the total is {total:,.0f}, but the "
                    f"{parts} add up to {added:,.0f}. Check that no row is missing."
                )
    if agreeing and not findings.warnings:
        findings.confirmations.append(f"The {' and the '.join(agreeing)} add up to their totals.")


def _sums(inventory: Inventory, key: SeriesKey) -> list[tuple[str, float, float]]:
    """What is added up, the total that the upload gives, and the sum."""
    upload = inventory.upload
    series = upload.series(key)
    counted = float(series.values.sum())
    sums = [] if series.total is None else [("ages", series.total, counted)]
    by_sex = [key._replace(sex=sex) for sex in SEXES[1:]]
    if key.sex == "both" and all(part in upload.runs for part in by_sex):
        with suppress(UploadError):
            sums.append(("sexes", counted, sum(upload.series(k).values.sum() for k in by_sex)))
    return sums
