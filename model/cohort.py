"""What one infection costs a living person, on average (Martens & Lühder 2020)."""

from dataclasses import dataclass

import numpy as np

from data.arrays import Floats, Ints
from data.ifr_curves import IfrCurve
from model.caveats import Caveat
from model.estimate import Estimate
from model.graduation import graduate, spread_people
from model.ifr import coverage_at, exposure_at, fatality_at
from model.life_table import ratio
from model.parameters import Infection
from model.population import Population

OLDEST_AGE_REPORTED = 100


@dataclass(frozen=True)
class Means:
    """Means over everybody alive: in years, but for the proportion of the infected who die."""

    age_at_death: float
    loss: Estimate
    fatality_rate: Estimate
    yll_per_death: Estimate


@dataclass(frozen=True)
class Cohort:
    """By single year of age: chances of dying as proportions; ages at death and losses in years."""

    ages: Ints
    ordinary_risk: Floats
    fatality: Estimate
    age_at_death: Floats
    age_at_death_with_epidemic: Estimate
    loss: Estimate
    means: Means | None
    """None where the number of people is unknown."""
    caveats: tuple[Caveat, ...] = ()

    @property
    def peak_age(self) -> int:
        """The age at which the loss is largest."""
        return int(self.ages[np.argmax(self.loss.value)])


def cohort(
    population: Population,
    curve: IfrCurve,
    infection: Infection,
    graduated: tuple[Floats, Floats | None] | None = None,
) -> Cohort:
    """Return the fall in expected age at death, at each age, from one year's extra risk (Eq 4).

    With a vaccine, each figure is a mean over the vaccinated and the unvaccinated. `graduated` is
    the result of `single_years`, for a caller who has it already.
    """
    qx, people = graduated or single_years(population)
    ages = np.arange(len(qx))
    age_at_death = expected_age_at_death(qx)
    unprotected = 1 - coverage_at(ages, infection) * infection.vaccine_efficacy / 100
    fatality = fatality_at(ages, curve, population.sex, infection) * unprotected
    # The paper's Eq 4 moves a share of all later deaths into this year, that is to age + 0.5.
    years_left = age_at_death - ages - 0.5
    exposure = exposure_at(ages, infection)
    loss = fatality * years_left * exposure * infection.prevalence / 100

    means = None
    if people is not None:
        weights = people / people.sum()
        infected = weights * exposure if weights @ exposure > 0 else weights
        # The loss per death does not depend on the multiplier, so it has a value at 0 too.
        unscaled = infection.but(ifr_scale=infection.ifr_scale or 1.0)
        at_risk = infected * unprotected if infected @ unprotected > 0 else infected
        dying = fatality_at(ages, curve, population.sex, unscaled) * at_risk
        means = Means(
            age_at_death=float(age_at_death @ weights),
            loss=Estimate.of(loss @ weights),
            fatality_rate=Estimate.of(fatality @ infected / infected.sum()),
            yll_per_death=Estimate.of(ratio(dying @ years_left, dying.sum(axis=-1))),
        )
    reported = slice(OLDEST_AGE_REPORTED + 1)
    return Cohort(
        ages=ages[reported],
        ordinary_risk=qx[reported],
        fatality=Estimate.of(fatality)[reported],
        age_at_death=age_at_death[reported],
        age_at_death_with_epidemic=Estimate.of(age_at_death - loss)[reported],
        loss=Estimate.of(loss)[reported],
        means=means,
    )


def single_years(population: Population) -> tuple[Floats, Floats | None]:
    """Return the yearly chance of dying, and the people, at each age from 0 to at least 100."""
    if population.rates_are_probabilities:
        return population.rates, population.people
    qx = graduate(population.table())
    if population.people is None:
        return qx, None
    return qx, spread_people(population.ages, population.people, qx)


def expected_age_at_death(qx: Floats) -> Floats:
    """Return the expected age at death at each single age, from yearly chances of dying.

    These are the paper's Eqs 1 and 2. The last chance holds for all later ages.
    """
    remaining = [1 / float(qx[-1]) - 0.5]
    for chance in qx[-2::-1].tolist():
        remaining.append(chance / 2 + (1 - chance) * (1 + remaining[-1]))
    ages_at_death: Floats = np.arange(len(qx)) + np.array(remaining[::-1])
    return ages_at_death
