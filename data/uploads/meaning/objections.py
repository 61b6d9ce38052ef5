"""Say why numbers that would pass for a year's deaths, or for the population, are not used."""

from dataclasses import dataclass
from enum import Enum
from typing import NamedTuple

from data.uploads.errors import quoted
from data.uploads.words.lookalikes import (
    names_mortality,
    names_other_events,
    names_some_deaths,
    names_weights,
)
from data.uploads.words.periods import is_part_of_year


class Fault(Enum):
    """What some numbers are, and what is needed in their stead."""

    SOME_DEATHS = "is not all the deaths that occurred", "the deaths from all causes"
    PART_OF_YEAR = "covers only part of a year", "the deaths of a whole year"
    NOT_MORTALITY = "is not mortality", "deaths or death rates"
    SHARES = "is a share of a total", "the number of deaths, or their rate"
    WEIGHTS = "is a standard population, a set of weights", "the population in which people died"


class Explanation(NamedTuple):
    """The finding is a note. The remedy is needed only if no other numbers serve."""

    finding: str
    remedy: str


@dataclass(frozen=True)
class Objection:
    """A fault, and the heading, label or title that shows it."""

    fault: Fault
    evidence: str

    def explain(self, origin: str, label: str) -> Explanation:
        """Say why a column's numbers were not used, and what to do."""
        fault, needed = self.fault.value
        evidence = "" if self.evidence == label else f": {quoted(self.evidence)}"
        return Explanation(
            f"{origin}, column {quoted(label)}{evidence} {fault}, so it was not used.",
            f"Supply {needed}. If that is what these numbers are, change the wording, or say so "
            "on the page.",
        )


def objection_to(role: str, label: str) -> Objection | None:
    """Check the heading or indicator that gave some numbers their role."""
    kind = role.partition("_")[0]
    is_mortality = kind in ("deaths", "rate", "value") or (
        kind in ("probability", "ignore") and names_mortality(label)
    )
    if kind not in ("population", "covid") and names_other_events(label):
        return Objection(Fault.NOT_MORTALITY, label)
    if kind in ("population", "value", "ignore") and names_weights(label):
        return Objection(Fault.WEIGHTS, label)
    if is_mortality and names_some_deaths(label):
        return Objection(Fault.SOME_DEATHS, label)
    if is_mortality and kind not in ("ignore", "value") and is_part_of_year(label):
        return Objection(Fault.PART_OF_YEAR, label)
    return None
