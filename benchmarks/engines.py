"""Both engines against following each person, and the ranking of what happened."""

import timeit
from collections.abc import Callable

import numpy as np

from benchmarks.harness import Figures
from benchmarks.person_by_person import follow_group
from data.declarations import BEST
from model import answers, what_if
from model.bundled import Bundled
from model.cache import results
from model.parameters import Epidemic, Period, PlaceChoice
from model.simulation import Risks, monte_carlo

_PEOPLE = 100_000


def measure() -> Figures:
    europe, world = (Bundled.chosen(PlaceChoice().but(dataset=name)) for name in ("marois", "un"))
    event = what_if.outbreak(europe.population(), europe.curve("verity"), Epidemic())
    job = Risks(event.risks.rates, np.array([event.prevalence]), event.risks.fatality[0])
    rng = np.random.default_rng(0)

    def literally() -> object:
        groups = zip(job.rates, job.fatality, strict=True)
        return [follow_group(rate, event.prevalence, ifr, _PEOPLE, rng) for rate, ifr in groups]

    literal = _seconds(literally, 3)
    drawn = _seconds(lambda: monte_carlo(job, event.wave, _PEOPLE, rng), 21)
    exact = _seconds(lambda: answers.rank_what_if(world, Epidemic()), 21)
    best = Bundled.chosen(PlaceChoice(dataset=BEST))
    ranking = _seconds(lambda: answers.rank_observed(best, Period(), "loss", "overall"), 21)
    whole = _seconds(lambda: answers.rank_pandemic(best, None, "excess_deaths_standardised"), 21)
    return [
        ("Person by person: one place, 100,000 people a group", 1000 * literal, "ms"),
        ("Monte Carlo on the same job (target: at least 150)", literal / drawn, "times faster"),
        (
            "Exact, 187 countries at three bounds (target: over 100)",
            literal / exact,
            "times faster",
        ),
        ("Ranking of what happened, 187 countries (target: under 50)", 1000 * ranking, "ms"),
        ("The same for the whole pandemic (target: under 50)", 1000 * whole, "ms"),
    ]


def _seconds(job: Callable[[], object], runs: int) -> float:
    """The median, with the cache emptied before each run."""
    return float(np.median(timeit.repeat(job, results.configure, number=1, repeat=runs)))
