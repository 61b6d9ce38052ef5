"""What a question needs to know of the people whom it is about."""

from collections.abc import Sequence
from typing import Protocol, runtime_checkable

from data.arrays import Ints, Sex
from data.ifr_curves import IfrCurve, ifr_curves
from model.backtest import Margins
from model.caveats import Caveat
from model.excess import Record
from model.parameters import ParameterError
from model.population import Population
from model.provenance import Provenance


@runtime_checkable
class Subject(Protocol):
    """A bundled place (`model.bundled.Bundled`) or a user's own population (`model.own.Own`)."""

    @property
    def name(self) -> str:
        """The place's name, or that of the user's table."""

    @property
    def sex(self) -> Sex:
        """Whose deaths are counted."""

    @property
    def credit(self) -> str:
        """The source of the data, as a chart's source line names it."""

    @property
    def is_refined(self) -> bool:
        """Whether the method is the refined one, and not the papers'."""

    @property
    def provenance(self) -> Provenance:
        """What the figures rest on, and what other sources say of the same place."""

    @property
    def population_year(self) -> str:
        """The year, or span of years, that `population` stands for. Empty if it is unknown."""

    @property
    def years(self) -> tuple[int, ...]:
        """The years whose observed deaths can be held against a baseline."""

    @property
    def history_years(self) -> Ints:
        """The earlier years, to which baselines are fitted."""

    @property
    def baselines(self) -> tuple[str, ...]:
        """The ids of the baselines that the history is long enough for."""

    @property
    def default_baseline(self) -> str:
        """The id of the baseline that is used where none is chosen."""

    def check(self, needs_years: bool = False) -> None:
        """Raise `ParameterError` if the data lacks this subject, or the observed years needed."""

    def curve(self, curve_id: str) -> IfrCurve:
        """Return infection fatality rates by age, in the bands in which they were published."""

    def fatality_rates(self, curve_id: str) -> IfrCurve:
        """Return infection fatality rates by age as the method applies them."""

    def population(self) -> Population:
        """Return the people and their death rates by age in a year without an epidemic."""

    def record(self, year: int, baseline: str) -> Record:
        """Return a year's observed and expected deaths and its population, by age."""

    def margins(self, years: Sequence[int], baseline: str) -> Margins | None:
        """Return the 95% half-widths of the sum over these years; None by the paper's method."""

    def caveats(self, year: int | None = None, baseline: str | None = None) -> list[Caveat]:
        """Return what qualifies the rates without an epidemic or, given a year, its deaths."""


def published_curve(curve_id: str) -> IfrCurve:
    """Return the bundled fatality rates of this id, or raise `ParameterError` with the ids."""
    if curve_id not in (curves := ifr_curves()):
        raise ParameterError("ifr", curve_id, f"one of {', '.join(curves)}")
    return curves[curve_id]
