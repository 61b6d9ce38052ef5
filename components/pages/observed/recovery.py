"""Whether life expectancy is back at its level of 2019, claiming no more than is known."""

from typing import NamedTuple

from components import wording
from model.answers import Pandemic, Subject

NOT_CONFIRMED = "Not confirmed"
DEFINITION = (
    "A place has recovered in the first year after its worst in which life expectancy is at least "
    "that of 2019. That is confirmed only if the year rests on registered deaths. Being back on "
    "its expected path is a second, later thing."
)


class Recovered(NamedTuple):
    when: str
    detail: str
    sentence: str
    """It follows one whose subject is life expectancy."""


def recovered(subject: Subject, result: Pandemic) -> Recovered:
    recovery, provenance = result.recovery, subject.provenance
    last, below = recovery.last_year, wording.listing(recovery.years_below or [""])
    estimated = [year for year in result.by_year if not provenance.is_registered(year)]
    if not recovery.years_below:
        if estimated:
            return Recovered("Never fell", "below it, by estimates", "")
        return Recovered(
            "Never fell", "below it", f"It stayed above its 2019 level through {last}."
        )
    if estimated and not result.recovery_is_confirmed:
        if recovery.is_still_below:
            told = f"The estimate for {last} is below its 2019 level."
            return Recovered(NOT_CONFIRMED, f"the estimate for {last} is lower", told)
        only = "later years are only estimates"
        if estimated == [last]:
            only = f"figure for {last} is only an estimate"
        elif len(estimated) == len(result.by_year):
            only = "later years are estimates too"
        told = f"The {only}, and cannot show whether life expectancy has recovered."
        if provenance.is_region:
            only = "figures of a region are estimates"
            told = "Estimates for a region cannot show whether life expectancy has recovered."
        return Recovered(NOT_CONFIRMED, f"the {only}".removesuffix(" too"), told)
    if recovery.has_recovered and recovery.relapse:
        told = f"It was below its 2019 level in {below}."
        return Recovered(f"In {recovery.year}", f"below it again in {recovery.relapse}", told)
    if recovery.has_recovered:
        early = "by provisional counts" if recovery.year in provenance.provisional_years else ""
        told = f"It was back at its 2019 level in {recovery.year}{early and f', {early}'}."
        return Recovered(f"In {recovery.year}", early or _against_the_path(result), told)
    if recovery.is_still_below:
        still = "still " if last - 1 in recovery.years_below else ""
        told = f"In {last} it was {still}below its 2019 level."
        return Recovered("Not yet", f"the data ends in {last}", told)
    told = f"It was below its 2019 level only in {below}."
    return Recovered("Yes", f"below it only in {below}", told)


def _against_the_path(result: Pandemic) -> str:
    last = result.by_year[result.recovery.last_year]
    loss = wording.in_years(last.figures.overall_loss)
    if loss.is_even:
        return ""
    side = "above" if loss.is_gain else "below"
    return f"{'' if loss.is_clear else 'probably '}{side} its expected path in {last.year}"
