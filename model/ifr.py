"""Carries an IFR curve, shielding and a vaccine over to a population's own age groups."""

import numpy as np

from data.arrays import Floats, Ints, Sex
from data.ifr_curves import IfrCurve
from model.life_table import ratio
from model.parameters import Epidemic, Fatality, Infection, Vaccination
from model.population import Population
from model.smoothing import smoothed

_OLDEST_AGE = 110


def fatality_at(ages: Ints, curve: IfrCurve, sex: Sex, fatality: Fatality) -> Floats:
    """Return the IFR at each age, as a proportion: as chosen, then at any lower and upper bound."""
    central, *bounds = curve.for_sex(sex)
    chosen = central
    if bounds:
        towards = bounds[0] if fatality.ifr_bound < 0 else bounds[1]
        weight = abs(fatality.ifr_bound)
        chosen = (1 - weight) * central + weight * towards
    scaled: Floats = np.take([chosen, *bounds], curve.band_of(ages), axis=-1) * fatality.ifr_scale
    return np.minimum(scaled, 1.0, out=scaled)


def exposure_at(ages: Ints, scenario: Epidemic | Infection) -> Floats:
    """Return the chance of being infected at each age, relative to that of the unshielded."""
    return np.where(ages >= scenario.shield_age, 1 - scenario.shield / 100, 1.0)


def coverage_at(ages: Ints, vaccination: Vaccination) -> Floats:
    """Return the proportion of people who are vaccinated at each age."""
    return np.where(ages >= vaccination.vaccine_age, vaccination.vaccinated / 100, 0.0)


def smoothed_for(population: Population, curve: IfrCurve) -> IfrCurve:
    """Return the curve by single years of age, with each band's mean kept among these people."""
    people = people_by_year(population, max(_OLDEST_AGE, population.ages[-1], curve.ages[-1]))
    return smoothed(curve, population.sex, people)


def people_by_year(population: Population, oldest: int = _OLDEST_AGE) -> Floats:
    """Return the people at each single age; without counts, the life table's person-years."""
    ages = np.arange(oldest + 1)
    group, alive = _group_of(population, ages), _alive(population, ages)
    people = population.table().Lx if population.people is None else population.people
    spread: Floats = alive * (people / np.add.reduceat(alive, population.ages, axis=-1))[..., group]
    return spread


def by_age_group(
    population: Population, curve: IfrCurve, epidemic: Epidemic
) -> tuple[Floats, Floats]:
    """Return each group's prevalence relative to the unshielded, and the IFR of its infected.

    The IFR is that of the unvaccinated, and has a leading axis of bounds.
    """
    return risks_by_age_group(population, curve, epidemic)[:2]


def risks_by_age_group(
    population: Population, curve: IfrCurve, epidemic: Epidemic
) -> tuple[Floats, Floats, Floats | None]:
    """Return the two arrays of `by_age_group`, and the proportion vaccinated if there is a vaccine.

    A group is cut wherever the IFR, the shielding or the vaccination changes, and its pieces are
    weighted by the people alive in them under the group's death rate. The proportion vaccinated is
    among those who would die, since a group's older part has more than its share of them.
    """
    ages = population.ages
    vaccine_ages = [epidemic.vaccine_age] if epidemic.has_vaccine else []
    cuts = np.unique(np.concatenate([ages, curve.ages, [epidemic.shield_age, *vaccine_ages]]))
    firsts, alive = np.searchsorted(cuts, ages), _alive(population, cuts)
    infected = alive * exposure_at(cuts, epidemic)
    fatality = fatality_at(cuts, curve, population.sex, epidemic)
    dying = infected * np.expand_dims(fatality, tuple(range(1, alive.ndim + 2 - fatality.ndim)))

    def summed(pieces: Floats) -> Floats:
        return np.add.reduceat(pieces, firsts, axis=-1)

    all_infected, all_dying, coverage = summed(infected), summed(dying), None
    if epidemic.has_vaccine:
        coverage = ratio(summed(dying * coverage_at(cuts, epidemic)), all_dying)
    return all_infected / summed(alive), np.minimum(ratio(all_dying, all_infected), 1.0), coverage


def _alive(population: Population, cuts: Ints) -> Floats:
    """In proportion to the people between one cut and the next, within each age group."""
    group = _group_of(population, cuts)
    rate = np.maximum(population.rates.take(group, axis=-1), 1e-9)
    reaching = np.exp(-rate * (cuts - population.ages[group]))
    alive: Floats = reaching * -np.expm1(-rate * np.diff(cuts, append=np.inf))
    return alive


def _group_of(population: Population, ages: Ints) -> Ints:
    return np.searchsorted(population.ages, ages, side="right") - 1
