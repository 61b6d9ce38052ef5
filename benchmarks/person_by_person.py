"""Marois et al.'s experiment taken literally: the tests' oracle and the benchmark's baseline.

It shares no arithmetic with `model.simulation`.
"""

import numpy as np

from data.arrays import Floats


def follow_group(
    rate: float,
    prevalence: float,
    fatality: float,
    people: int,
    rng: np.random.Generator,
    peak_week: float = 26,
    spread_weeks: float = 10,
    illness_weeks: int = 2,
    vaccinated: float = 0,
    vaccine_efficacy: float = 0,
    vaccine_week: int = 1,
) -> Floats:
    """Infections, deaths from the disease, all deaths and years lived, for each person."""
    bell = np.exp(-((np.arange(1, 53) - peak_week) ** 2) / (2 * spread_weeks**2))
    weekly_shares = prevalence * bell / bell.sum()
    alive = np.ones(people, dtype=bool)
    is_vaccinated = rng.random(people) < vaccinated
    weekly_risk = np.full(people, 1 - (1 - fatality) ** (1 / illness_weeks))
    protected_risk = 1 - (1 - fatality * (1 - vaccine_efficacy)) ** (1 / illness_weeks)
    infected_in = np.full(people, -1)
    disease_deaths, weeks_lived, not_yet_infected = 0, 0.0, 1.0
    for week, share in enumerate(weekly_shares):
        if week + 1 == vaccine_week:
            weekly_risk[is_vaccinated & (infected_in < 0)] = protected_risk
        at_the_start = np.count_nonzero(alive)
        alive &= rng.random(people) >= 1 - np.exp(-rate / 52)
        catches_it = rng.random(people) * not_yet_infected < share
        infected_in[alive & (infected_in < 0) & catches_it] = week
        not_yet_infected -= share
        is_ill = alive & (infected_in >= 0) & (week - infected_in < illness_weeks)
        dies = is_ill & (rng.random(people) < weekly_risk)
        disease_deaths += int(np.count_nonzero(dies))
        alive &= ~dies
        weeks_lived += (at_the_start + np.count_nonzero(alive)) / 2
    infected, deaths = np.count_nonzero(infected_in >= 0), np.count_nonzero(~alive)
    counts: Floats = np.array([infected, disease_deaths, deaths, weeks_lived / 52])
    return counts / people
