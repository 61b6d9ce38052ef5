"""What a subject's figures rest on, and what other sources say of the same place."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal

from data.datasets import Place
from data.monthly import MonthlyExcess
from model import caveats
from model.caveats import Caveat
from model.registration import CrossCheck

Basis = Literal["ages", "totals", "estimates"]
"""What a figure rests on: deaths registered by age, registered totals, or estimates only."""


@dataclass(frozen=True)
class Provenance:
    """The defaults describe a user's own table, of which no other source knows."""

    place: Place | None = None
    has_people: bool = True
    """False where only death rates are known, so that there are losses but no totals."""
    is_screened_for_shocks: bool = True
    """Whether to look for wars and disasters. In registered deaths their signs mean noise."""
    has_modelled_past: bool = False
    """Whether this is one country whose earlier rates were modelled, and may be too smooth."""
    hides_small_counts: bool = False
    has_exact_counts: bool = False
    according_to: str = ""
    """Opens a sentence whose figures must not be quoted as fact."""
    provisional_years: tuple[int, ...] = ()
    monthly: Mapping[int, MonthlyExcess] = field(default_factory=dict)
    reported_covid_deaths: Mapping[int, int] = field(default_factory=dict)
    """WHO's totals, by year."""
    cross_check: CrossCheck = field(default_factory=CrossCheck)
    is_estimate: bool = False
    """Whether the deaths by age were modelled, and not registered."""
    corrected_shares: Mapping[int, float] = field(default_factory=dict)
    """By year: how much of an estimate, from 0 to 1, was brought to registered totals."""
    why_not_corrected: str = ""
    long_record: Mapping[int, float] = field(default_factory=dict)
    """Life expectancy at birth in every year on record."""
    earlier_fall: str = ""
    """Another source's larger fall in life expectancy, which the record lacks."""
    sex_is_stated: bool = True
    doubts: Sequence[str] = ()
    """Why a user's table may have been misread. Every view shows them all."""

    @property
    def is_region(self) -> bool:
        """Whether the figures are sums over countries."""
        return self.place is not None and self.place.kind == "region"

    def is_registered(self, year: int) -> bool:
        """Return whether a year rests on registered deaths, by age or in total."""
        return not self.is_estimate or (self.corrected_shares.get(year) == 1 and not self.is_region)

    def caveats(self, year: int) -> list[Caveat]:
        """Return what a reader must know of how far a year's estimate was corrected."""
        if self.why_not_corrected:
            unused = "Registered deaths were not used to correct this estimate"
            return [Caveat(f"{unused}: {self.why_not_corrected}.", "table")]
        if year not in self.corrected_shares:
            return []
        if self.is_region:
            share = f"{self.corrected_shares[year]:.0%} of this region’s deaths of {year}"
            return [
                Caveat(f"{share} rest on registered totals, the rest on UN estimates.", "table")
            ]
        return [caveats.AGES_ESTIMATED if self.is_registered(year) else caveats.NOT_CORRECTED]

    def basis(self, years: Sequence[int]) -> Basis:
        """Return the best that any of these years rests on."""
        if not self.is_estimate:
            return "ages"
        return "totals" if any(map(self.is_registered, years)) else "estimates"


class ProvenanceShortcuts:
    """The names under which released programs read a subject's provenance."""

    @property
    def provenance(self) -> Provenance:
        """What the subject's figures rest on."""
        raise NotImplementedError

    @property
    def is_screened_for_shocks(self) -> bool:
        """Whether the figures are searched for signs of wars and disasters."""
        return self.provenance.is_screened_for_shocks

    @property
    def is_un_country(self) -> bool:
        """Whether this is one country whose earlier rates were modelled."""
        return self.provenance.has_modelled_past

    @property
    def hides_small_counts(self) -> bool:
        """Whether counts of 1 to 9 deaths are withheld, as CDC's terms require."""
        return self.provenance.hides_small_counts

    @property
    def provisional_years(self) -> tuple[int, ...]:
        """The years of which some deaths had not been reported yet."""
        return self.provenance.provisional_years

    @property
    def monthly(self) -> Mapping[int, MonthlyExcess]:
        """Each year's excess of registered deaths by month, in percent of those expected."""
        return self.provenance.monthly

    def reported_covid_deaths(self, year: int) -> int | None:
        """Return the COVID-19 deaths that WHO lists for the year, or None if it lists none."""
        return self.provenance.reported_covid_deaths.get(year)

    def is_contradicted(self, years: Sequence[int]) -> bool:
        """Return whether registered deaths contradict the estimated excess of these years."""
        return self.provenance.cross_check.is_contradicted(years)

    def contradictions(self, years: Sequence[int]) -> list[Caveat]:
        """Return a caveat with both figures, if registered deaths contradict any of these years."""
        return self.provenance.cross_check.contradictions(years)
