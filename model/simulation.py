"""A year of 52 weeks for each age group (Marois, Muttarak & Scherbov 2020).

In a week a person may, in this order, die of other causes; be infected, if never before; and, while
ill, die of the disease. Those who die live half of their last week. A vaccine makes the infections
that begin in its week or later less deadly, and prevents none.
"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from data.arrays import Floats, Ints
from model.life_table import ratio

WEEKS = 52
_WEEK_NUMBERS = np.arange(1, WEEKS + 1)


@dataclass(frozen=True)
class Vaccine:
    """From `week` on, a share of the infected die `efficacy` less often. Both are proportions."""

    coverage: Floats
    """Shaped like the fatality rates."""
    efficacy: float
    week: int | Ints
    """`exact` also takes an array of weeks, whose axes go before those of the death rates."""


@dataclass(frozen=True)
class Risks:
    """Death rates from other causes, the share infected, and the share of those who die of it.

    The arrays broadcast against each other, with age on the last axis.
    """

    rates: Floats
    prevalence: Floats
    fatality: Floats
    vaccine: Vaccine | None = None

    def rows(self, index: slice | Ints) -> "Risks":
        """Return the risks at these rows of the fatality rates' first axis."""
        vaccine = self.vaccine and replace(self.vaccine, coverage=self.vaccine.coverage[index])
        return replace(self, fatality=self.fatality[index], vaccine=vaccine)


@dataclass(frozen=True)
class Wave:
    """When people are infected, as a normal curve over the weeks, and how long they are ill."""

    peak_week: float
    spread_weeks: float
    illness_weeks: int

    @cached_property
    def weights(self) -> Floats:
        """Each week's share of the infections: the paper's Eq 2, scaled to sum to 1."""
        bell = np.exp(-0.5 * ((_WEEK_NUMBERS - self.peak_week) / self.spread_weeks) ** 2)
        weights: Floats = bell / bell.sum()
        return weights

    @property
    def unfinished(self) -> float:
        """The share of all weeks of illness that fall after the year's end."""
        return float(1 - _by_week_of_illness(self).sum(axis=0).mean())


@dataclass(frozen=True)
class Outcome:
    """The year's infections, deaths and years lived, for each person who began it."""

    infected: Floats
    disease_deaths: Floats
    deaths: Floats
    person_years: Floats

    @property
    def rates(self) -> Floats:
        """Deaths from all causes per person-year."""
        return self.deaths / self.person_years


def exact(risks: Risks, wave: Wave) -> Outcome:
    """Return the expected outcome of the year, with no random noise.

    Other causes strike independently of the disease, so the chance of being alive is the product
    of escaping each, and the 52 steps collapse into matrix products.
    """
    falling_ill, dying = _courses(risks, wave)
    ill_so_far = np.cumsum(falling_ill, axis=-2)
    spared = _spared_by_other_causes(risks.rates.ravel())

    def over_the_year(by_week: Floats) -> Floats:
        return np.reshape(spared @ by_week, (*by_week.shape[:-2], *risks.rates.shape, -1))

    def lost(by_stage: Floats) -> Floats:
        share: Floats = np.einsum("...k,...k", dying, by_stage)
        return risks.prevalence * share

    calm = without_disease(risks.rates)
    by_the_end = np.expand_dims(ill_so_far[..., -1, :], tuple(range(-1 - risks.rates.ndim, -1)))
    # Those whom the disease killed, but other causes would have spared.
    extra_deaths = np.exp(-risks.rates) * lost(by_the_end)
    weeks_lost = lost(over_the_year(ill_so_far)) - extra_deaths / 2
    return Outcome(
        infected=risks.prevalence * over_the_year(wave.weights[:, None])[..., 0],
        disease_deaths=lost(over_the_year(falling_ill)),
        deaths=calm.deaths + extra_deaths,
        person_years=calm.person_years - weeks_lost / WEEKS,
    )


def without_disease(rates: Floats) -> Outcome:
    """Return the expected outcome of 52 weeks with no epidemic.

    The weeks survived are a geometric series.
    """
    deaths = -np.expm1(-rates)
    whole_weeks = ratio(
        deaths * np.exp(-rates / WEEKS), -np.expm1(-rates / WEEKS), WEEKS, least=1e-100
    )
    nobody = np.zeros_like(rates)
    return Outcome(nobody, nobody, deaths, (whole_weeks + deaths / 2) / WEEKS)


def exact_by_week(risks: Risks, wave: Wave) -> tuple[Floats, Floats]:
    """Return expected infections and disease deaths per person, by week on a new last axis."""
    exposed = risks.prevalence[..., None] * _spared_by_other_causes(risks.rates)
    falling_ill, dying = _courses(risks, wave)
    return exposed * wave.weights, exposed * (dying @ falling_ill.T)


def monte_carlo(risks: Risks, wave: Wave, people: int, rng: np.random.Generator) -> Outcome:
    """Return the outcome of one random run of `people` for each element of the arrays.

    People in one state are exchangeable, so binomial draws on the counts have the distribution of
    a loop over persons, at a cost that does not depend on their number.
    """
    rates, prevalence, fatality = np.broadcast_arrays(risks.rates, risks.prevalence, risks.fatality)
    other_risk = -np.expm1(-rates / WEEKS)
    vaccine = risks.vaccine
    by_kind = [fatality, fatality * (1 - vaccine.efficacy)] if vaccine else [fatality]
    kinds = len(by_kind)
    illness_risk = 1 - (1 - np.stack(by_kind * wave.illness_weeks)) ** (1 / wave.illness_weeks)
    # The paper's Eq 3: the week's share of infections among those whom earlier weeks left out.
    weekly = np.multiply.outer(wave.weights, prevalence)
    infection_risks = np.minimum(ratio(weekly, 1 - np.cumsum(weekly, axis=0) + weekly, 1.0), 1.0)

    # Rows: never infected; in each week of illness, the unprotected and any protected; recovered.
    states = np.zeros((kinds * wave.illness_weeks + 2, *rates.shape), dtype=np.int64)
    states[0] = people
    infected, disease_deaths, whole_weeks = np.zeros((3, *rates.shape))
    for week, infection_risk in enumerate(infection_risks, 1):
        states -= rng.binomial(states, other_risk)
        newly_ill = rng.binomial(states[0], infection_risk)
        states[0] -= newly_ill
        for recovering in states[-1 - kinds : -1]:
            states[-1] += recovering
        states[1 + kinds : -1] = states[1 : -1 - kinds]
        states[1] = newly_ill
        if vaccine and week >= vaccine.week:
            # The vaccine has no bearing on who is infected, so it can be drawn among the ill alone.
            states[2] = rng.binomial(newly_ill, vaccine.coverage)
            states[1] -= states[2]
        died = rng.binomial(states[1:-1], illness_risk)
        states[1:-1] -= died
        infected += newly_ill
        disease_deaths += died.sum(axis=0)
        whole_weeks += states.sum(axis=0)
    deaths = people - states.sum(axis=0)
    person_years = (whole_weeks + deaths / 2) / WEEKS
    return Outcome(*(total / people for total in (infected, disease_deaths, deaths, person_years)))


def _spared_by_other_causes(rates: Floats) -> Floats:
    exponents: Floats = rates[..., None] * (-_WEEK_NUMBERS / WEEKS)
    return np.exp(exponents, out=exponents)


def _courses(risks: Risks, wave: Wave) -> tuple[Floats, Floats]:
    """[..., t, k]: the share of infections at stage k in week t; [..., k]: those that it kills.

    The stages are the weeks of illness. A vaccine doubles them: begun before it, and since.
    """
    falling_ill, dying = _by_week_of_illness(wave), _dying_in_week_of_illness(risks.fatality, wave)
    if (vaccine := risks.vaccine) is None:
        return falling_ill, dying
    began = np.subtract.outer(_WEEK_NUMBERS, np.arange(wave.illness_weeks))
    is_since = np.less_equal.outer(vaccine.week, began)
    protected = _dying_in_week_of_illness(risks.fatality * (1 - vaccine.efficacy), wave)
    coverage = vaccine.coverage[..., None]
    return (
        np.concatenate([falling_ill * ~is_since, falling_ill * is_since], axis=-1),
        np.concatenate([dying, (1 - coverage) * dying + coverage * protected], axis=-1),
    )


def _by_week_of_illness(wave: Wave) -> Floats:
    """[t, k]: the share of the year's infections that began k weeks before week t."""
    began = np.subtract.outer(np.arange(WEEKS), np.arange(wave.illness_weeks))
    return np.where(began >= 0, wave.weights[began], 0.0)


def _dying_in_week_of_illness(fatality: Floats, wave: Wave) -> Floats:
    """[..., k]: the chance that an infection kills k weeks after it began (the paper's Eq 4)."""
    surviving = (1 - fatality[..., None]) ** (1 / wave.illness_weeks)
    weeks = [1 - surviving]
    while len(weeks) < wave.illness_weeks:
        weeks.append(weeks[-1] * surviving)
    return np.concatenate(weeks, axis=-1)
