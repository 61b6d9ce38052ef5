"""The people whom a what-if is about."""

from dataclasses import dataclass
from functools import cached_property

from data.arrays import Floats, Ints, Sex
from model.life_table import LifeTable, Rule, life_table
from model.simulation import without_disease


@dataclass(frozen=True)
class Population:
    """Death rates per person-year and people, by age group, of one place or of many."""

    ages: Ints
    rates: Floats
    people: Floats | None
    """None where only rates are known: losses can be computed, totals cannot."""
    sex: Sex = "both"
    rule: Rule = "default"
    rates_are_probabilities: bool = False
    """Martens & Lühder read deaths over population as the chance of dying within the year."""

    def table(self, rates: Floats | None = None) -> LifeTable:
        """Return the life table of these people's own rates, or of others under the same rule."""
        rates = self.rates if rates is None else rates
        return life_table(self.ages, rates, sex=self.sex, rule=self.rule)

    @cached_property
    def table_without_epidemic(self) -> LifeTable:
        """Through the engine, and not from the raw rates: no epidemic must mean exactly no loss."""
        return self.table(without_disease(self.rates).rates)

    def ready_for_epidemics(self) -> "Population":
        """Return these people with `table_without_epidemic` built, so that a cache locks it."""
        _ = self.table_without_epidemic
        return self
