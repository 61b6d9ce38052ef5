"""Both engines against following each person, and the ranking of what happened."""

import timeit
from collections.abc import Callable
from functools import partial

import numpy as np

from benchmarks.harness import Figures
from benchmarks.person_by_person import follow_group
from data.declarations import BEST
from model import answers, what_if
from model.bundled import Bundled
from model.cache import results
from model.parameters import Epidemic, Period, PlaceChoice
from model.simulation import monte_carlo

_PEOPLE = 100_000
_VACCINE = Epidemic().but(vaccinated=70, vaccine_efficacy=90, vaccine_week=15)


def measure() -> Figures:
    best = Bundled.chosen(PlaceChoice(dataset=BEST))
    ranking = _seconds(lambda: answers.rank_observed(best, Period(), "loss", "overall"), 21)
    whole = _seconds(lambda: answers.rank_pandemic(best, None, "excess_deaths_standardised"), 21)
    return [
        *_engines(Epidemic(), ""),
        *_engines(_VACCINE, ", with a vaccine"),
        ("Ranking of what happened, 187 countries (target: under 50)", 1000 * ranking, "ms"),
        ("The same for the whole pandemic (target: under 50)", 1000 * whole, "ms"),
    ]


def _engines(epidemic: Epidemic, kind: str) -> Figures:
    europe, world = (Bundled.chosen(PlaceChoice().but(dataset=name)) for name in ("marois", "un"))
    event = what_if.outbreak(europe.population(), europe.curve("verity"), epidemic)
    job, rng = event.risks_at(event.prevalence).rows(slice(1)), np.random.default_rng(0)
    follow = partial(
        follow_group,
        vaccinated=epidemic.vaccinated / 100,
        vaccine_efficacy=epidemic.vaccine_efficacy / 100,
        vaccine_week=epidemic.vaccine_week,
    )

    def literally() -> object:
        groups = zip(job.rates, job.fatality[0], strict=True)
        return [follow(rate, event.prevalence, ifr, _PEOPLE, rng) for rate, ifr in groups]

    literal = _seconds(literally, 3)
    drawn = _seconds(lambda: monte_carlo(job, event.wave, _PEOPLE, rng), 21)
    exact = _seconds(lambda: answers.rank_what_if(world, epidemic), 21)
    faster = "times faster"
    return [
        (f"Person by person{kind}: one place, 100,000 people a group", 1000 * literal, "ms"),
        (f"Monte Carlo on the same job{kind} (target: at least 150)", literal / drawn, faster),
        (f"Exact{kind}, 187 countries at three bounds (target: over 100)", literal / exact, faster),
    ]


def _seconds(job: Callable[[], object], runs: int) -> float:
    """The median, with the cache emptied before each run."""
    return float(np.median(timeit.repeat(job, results.configure, number=1, repeat=runs)))
