"""Check that the deaths and the population of a period cover the same number of years."""

from data.uploads import SeriesMeasure, UploadError
from model.life_table import life_table
from model.uploaded.inventory import Inventory, Selection
from model.uploaded.readings.schedule import Schedule

# About the highest on record, that of women in Japan and Hong Kong.
_HIGHEST_LIFE_EXPECTANCY = 88


def check_pooled_years(
    inventory: Inventory, selection: Selection, schedule: Schedule, notes: list[str]
) -> None:
    """Refuse what may be the deaths of several years over the population of one."""
    period = selection.year
    if period is None or period.isdecimal():
        return
    years = abs(int(period[-4:]) - int(period[:4])) + 1
    deaths = inventory.upload.basis(inventory.count_keys(SeriesMeasure.DEATHS, selection)[0])
    if deaths == "split year" and years == 2:
        notes.append(f"{period} was taken for one year of twelve months.")
        return
    key = inventory.population_keys(selection)[0][0]
    people = inventory.upload.basis(key) or (None if key.year else "yearly")
    if deaths == "yearly" and people == "summed":
        raise UploadError(
            f"{schedule.origin}: the deaths are a yearly mean, but the population is a sum over "
            f"{period}. Give the deaths as a sum too."
        )
    if deaths == "yearly":
        notes.append(f"Deaths and population were taken to be yearly means over {period}.")
        return
    # Where nothing is stated, only an impossible result rules out a single year's population.
    if_summed = life_table(schedule.ages, schedule.rates / years, sex=selection.sex).e0
    if people == "yearly" or (people is None and if_summed <= _HIGHEST_LIFE_EXPECTANCY):
        raise UploadError(
            f"{schedule.origin}: the deaths are those of {period}, but the population may be that "
            f"of one year. Sum it over the {years} years, if it is not yet, and head it "
            f'"person-years {period}". If the deaths are a yearly mean, head them "mean deaths '
            f"{period}\". On the page, the columns' roles can say the same."
        )
    notes.append(
        f"Deaths and population were taken to cover {period} alike. If they are sums, totals are "
        f"for {years} times the population."
    )
