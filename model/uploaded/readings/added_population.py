"""Add a population to published rates. It gives totals, but is not needed: it never refuses."""

from dataclasses import replace

from data.uploads import UploadError
from data.uploads.series.checked import LOWEST_OPEN_AGE
from model.uploaded.findings import Findings
from model.uploaded.inventory import Inventory, Selection
from model.uploaded.readings.counts import read_population
from model.uploaded.readings.schedule import Schedule, check_little_moved, common_ages, merged_rates


def with_population(
    schedule: Schedule, inventory: Inventory, selection: Selection, findings: Findings
) -> Schedule:
    if schedule.population is not None:
        return schedule
    if not inventory.population_keys(selection):
        if inventory.has_population:
            findings.notes.append(
                "The population was left out: it is for another place, sex or year."
            )
        return schedule
    try:
        population = read_population(inventory, selection, own := Findings())
        origin = population.parts[0].origin
        ages = common_ages([schedule.ages, *(part.ages for part in population.parts)], own.notes)
        if ages[-1] < LOWEST_OPEN_AGE or not population.on(ages).any():
            raise UploadError(
                f"{origin} is 0 or does not line up with the age groups of {schedule.origin}. Use "
                "the same groups in both."
            )
        rates = merged_rates(schedule.ages, schedule.rates, ages, selection.sex)
        merged = replace(schedule, ages=ages, rates=rates, population=population.on(ages))
        check_little_moved(schedule, merged, selection.sex, origin)
    except UploadError as fault:
        findings.warnings.append(f"The population was left out, so there are no totals. {fault}")
        return schedule
    findings.extend(own)
    return merged
