"""The what-if page's first sentence, which must be true when it is quoted alone."""

import numpy as np

from components import wording
from components.explorer.page import Sentence
from components.pages import shared
from components.pages.what_if import labels
from components.pages.what_if.view import (
    Scenario,
    WhatIfScene,
    deaths_scale,
    loss_scale,
    losses_elsewhere,
)
from components.wording import Worded
from model.estimate import Estimate
from model.parameters import Epidemic
from model.versus import difference, shares_rates


def of_one(scene: WhatIfScene, scenario: Scenario) -> Sentence:
    result, epidemic = scenario.result, scenario.epidemic
    vaccine = f", and {_whom(epidemic)} had a vaccine from week {epidemic.vaccine_week}"
    condition = (
        f"{_if_they_caught_it(scene, scenario)}{vaccine if epidemic.has_vaccine else ''}, "
        f"{'' if scene.subject.sex == 'both' else 'their '}life expectancy for that year would "
    )
    if result.loss.value == 0:
        return Sentence(condition, "not fall", ".")
    scale, run = loss_scale(scene), ""
    if result.exact_loss is not None:
        exact = scale.word(Estimate(np.asarray(result.exact_loss))).size
        run = f", in one random run; without its noise, the fall is {exact}"
    loss = scale.word(result.loss)
    change = "rise" if loss.is_gain else "fall"
    return Sentence(
        f"{condition}{change} by ", loss.size, f"{loss.bracketed}{run}{_ending(scene, scenario)}"
    )


def of_two(scene: WhatIfScene, *both: Scenario) -> Sentence:
    """Which costs more, and by how much. What both share is said once, at the start."""
    worse, better = sorted(both, key=lambda each: -float(each.result.loss.value))
    scale, is_paired = loss_scale(scene), shares_rates(worse.epidemic, better.epidemic)
    gap = scale.difference(worse.result.loss, better.result.loss, is_paired)
    loss, deaths = scale.word(gap, "more", "less"), _more_deaths(scene, worse, better, is_paired)
    is_exact = worse.result.exact_loss is None
    if is_exact and gap.value and (measure := _measure_taken(better.epidemic, worse.epidemic)):
        return _of_a_measure(f"{_if_they_caught_it(scene, worse)}, {measure}", better, loss, deaths)
    opening, run = (
        _what_both_share(scene, worse, better),
        "" if is_exact else " in one random run each",
    )
    pair = f"{opening}, “{worse.label}” and “{better.label}” would cost "
    if gap.value == 0:
        is_same = worse.result.loss.value == better.result.loss.value
        return Sentence(pair, f"{'' if is_same else 'about '}the same", f" life expectancy{run}.")
    if loss.is_even:
        evidence = f"best estimate {loss.signed} for the first, {loss.range}"
        return Sentence(pair, "about the same", f" life expectancy{run} ({evidence}).")
    after = f" than “{better.label}”{run}{loss.bracketed}."
    if deaths and deaths.is_gain and deaths.is_clear:
        after += f" Yet it would cause {deaths.signed} deaths."
    would = "would" if loss.is_clear else "would probably"
    return Sentence(
        f"{opening}, “{worse.label}” {would} cut life expectancy by ", loss.signed, after
    )


def share_infected(scenario: Scenario) -> str:
    """Of all people, the shielded included."""
    if scenario.epidemic.shield:
        return wording.percent(scenario.result.overall_prevalence)
    return scenario.epidemic.written("prevalence")


def _ending(scene: WhatIfScene, scenario: Scenario) -> str:
    """The loss in any places compared; or else the deaths, or those that a vaccine averts."""
    epidemic, result = scenario.epidemic, scenario.result
    assumed = _assumed_of_the_vaccine(epidemic)
    if elsewhere := losses_elsewhere(scene):
        word = loss_scale(scene).word
        losses = (f"{word(loss).plain} {wording.where(place)}" for place, loss in elsewhere)
        return f", against {wording.listing(losses)}.{assumed}"
    if result.toll is None or result.deaths_averted is None or result.toll.deaths.value < 1:
        return f".{assumed}"
    if not epidemic.has_vaccine:
        return f". About {deaths_scale(scene).word(result.toll.deaths).size} would die."
    averted = deaths_scale(scene).word(result.deaths_averted)
    return f". The vaccine would avert {averted.size} deaths.{assumed}"


def _measure_taken(better: Epidemic, worse: Epidemic) -> str:
    """A sooner vaccine or shielding, if that is all that tells the two apart."""
    differences = set(better.differences(worse))
    if differences == {"vaccine_week"}:
        weeks = f"week {better.vaccine_week} instead of week {worse.vaccine_week}"
        return f"vaccinating {_whom(better)} in {weeks}"
    if differences <= {"shield", "shield_age"} and not worse.shield:
        return (
            f"shielding people aged {better.shield_age} or more, so that only "
            f"{shared.shielded_share(better)} of them caught it,"
        )
    return ""


def _of_a_measure(opening: str, better: Scenario, loss: Worded, deaths: Worded | None) -> Sentence:
    end = _assumed_of_the_vaccine(better.epidemic)
    if deaths is None:
        start = f"{opening} would make life expectancy fall by "
        return Sentence(start, f"{loss.size} less", f"{loss.bracketed}.{end}")
    after = f"{deaths.bracketed}, and life expectancy would fall by {loss.size} less.{end}"
    return Sentence(f"{opening} would mean ", f"{deaths.size} fewer deaths", after)


def _if_they_caught_it(scene: WhatIfScene, scenario: Scenario) -> str:
    subject, epidemic, shielding = scene.subject, scenario.epidemic, ""
    if epidemic.shield and epidemic.shield_age:
        shielding = (
            f" ({epidemic.prevalence:g}% of those under {epidemic.shield_age} and, with shielding, "
            f"{shared.shielded_share(epidemic)} of those older)"
        )
    year = subject.population_year
    when = year if year.isdecimal() else f"one year like {year}" if year else "one year"
    return (
        f"If, during {when}, {share_infected(scenario)} of {wording.PEOPLE[subject.sex]} "
        f"{wording.where(subject)}{shielding} caught {wording.disease(subject, epidemic)}"
    )


def _whom(epidemic: Epidemic) -> str:
    whom = f" of those aged {epidemic.vaccine_age} or more" if epidemic.vaccine_age else ""
    return f"{epidemic.vaccinated:g}%{whom}"


def _assumed_of_the_vaccine(epidemic: Epidemic) -> str:
    """What a week is worth depends most on how near it lies to the peak."""
    if not epidemic.has_vaccine:
        return ""
    efficacy, peak = epidemic.vaccine_efficacy, epidemic.peak_week
    return f" That assumes {efficacy:g}% efficacy, and a wave that peaks in week {peak}."


def _what_both_share(scene: WhatIfScene, first: Scenario, second: Scenario) -> str:
    subject = scene.subject
    whom = "" if subject.sex == "both" else f"among {wording.PEOPLE[subject.sex]} "
    when = f" in {subject.population_year}" if subject.population_year else ""
    common = labels.in_common(subject, first.epidemic, second.epidemic)
    parts = [
        f"{whom}{wording.where(subject)}{when}",
        *([f"with {wording.listing(common)}"] if common else []),
    ]
    return wording.capitalised(", ".join(parts))


def _more_deaths(
    scene: WhatIfScene, worse: Scenario, better: Scenario, is_paired: bool
) -> Worded | None:
    if not (worse.result.toll and better.result.toll):
        return None
    both = worse.result.toll.deaths, better.result.toll.deaths
    scale = deaths_scale(scene)
    gap = scale.difference(*both, is_paired)
    return scale.word(gap if gap.value else difference(*both, is_paired))
