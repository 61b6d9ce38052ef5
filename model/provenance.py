"""What a subject's figures rest on, and what other sources say of the same place."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from data.datasets import Place
from data.monthly import MonthlyExcess
from model.caveats import Caveat
from model.registration import CrossCheck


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


class ProvenanceShortcuts:
    """The names under which released programs read a subject's provenance."""

    @property
    def provenance(self) -> Provenance:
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
