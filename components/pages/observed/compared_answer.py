"""What the answer gains from the places compared: who lost most, and their caveats."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from components import wording
from components.explorer.page import Answer, Sentence
from components.pages.observed import pandemic_answer, phrases
from components.pages.observed.view import ObservedScene, is_whole, one_year, others, whole
from model import caveats, observed
from model.answers import Observed, Subject
from model.caveats import Caveat
from model.estimate import Estimate


class _Loss(NamedTuple):
    name: str
    figure: Estimate
    year: int
    according_to: str


def with_comparison(scene: ObservedScene, answer: Answer) -> Answer:
    """The sentence keeps the chosen place's main figure, and then says who lost most."""
    subjects = [scene.subject, *others(scene)]
    result_of = whole if is_whole(scene) else one_year
    found = {each.name: result_of(scene, each).caveats for each in others(scene)}
    before, key, after = answer.sentence
    if is_whole(scene):
        before, key, after = pandemic_answer.deaths_sentence(scene.subject, whole(scene))
        after += pandemic_answer.other_cause(whole(scene))
    own = result_of(scene).caveats
    return replace(
        answer,
        sentence=Sentence(before, key, f"{after} {_who_lost_most(scene, subjects)}"),
        warnings=[*answer.warnings, *named_caveats(found, "answer")],
        small_print=[*answer.small_print, " ".join(named_caveats(found, "table", own))],
    )


def named_caveats(
    by_name: Mapping[str, Sequence[Caveat]], about: str, already_shown: Sequence[Caveat] = ()
) -> list[str]:
    """Each caveat once, after the names of all whom it concerns."""
    names: dict[str, list[str]] = {}
    for name, found in by_name.items():
        for text in caveats.texts((each for each in found if each not in already_shown), about):
            names.setdefault(text, []).append(name)
    return [f"{wording.listing(some)}: {text}" for text, some in names.items()]


def _who_lost_most(scene: ObservedScene, subjects: Sequence[Subject]) -> str:
    losses, set_aside = [], []
    for subject in subjects:
        worst, years = _years(scene, subject)
        name = wording.with_article(subject)
        if observed.doubt(subject, years):
            set_aside.append(name)
        else:
            source = phrases.according_to(subject, [worst])
            losses.append(_Loss(name, worst.figures.overall_loss, worst.year, source))
    sentences = [_most(losses, is_whole(scene))] if len(losses) > 1 else []
    if set_aside:
        beside = f" with those for {losses[0].name}" if len(losses) == 1 else ""
        names = wording.listing(set_aside)
        sentences.append(f"The figures for {names} are too doubtful to compare{beside}.")
    return " ".join(sentences)


def _years(scene: ObservedScene, subject: Subject) -> tuple[Observed, list[Observed]]:
    """The year that is compared, and all that the view sums."""
    if not is_whole(scene):
        return one_year(scene, subject), [one_year(scene, subject)]
    result = whole(scene, subject)
    return result.worst, [result.by_year[year] for year in result.years]


def _most(losses: Sequence[_Loss], names_the_year: bool) -> str:
    everyone = wording.listing(each.name for each in losses)
    if all(each.is_even or each.is_gain for each in (wording.years(e.figure) for e in losses)):
        return f"In {everyone}, life expectancy was about as expected or higher."
    first, *rest = sorted(losses, key=lambda each: -float(each.figure.value))
    level = [first, *(each for each in rest if wording.certainty(_lead(first, each)) == "even")]
    most = f"{'the most' if len(rest) > 1 else 'more'} life expectancy"
    if len(level) == 1:
        surely = "" if wording.certainty(_lead(first, rest[0])) == "clear" else "probably "
        claim = f"Of {everyone}, {first.name} {surely}lost {most}"
    elif len(level) == len(losses):
        claim = f"{wording.capitalised(everyone)} lost about as much life expectancy as each other"
    else:
        claim = f"Of {everyone}, {wording.listing(each.name for each in level)} lost {most}"
    if len(level) > 1:
        sizes = wording.listing(f"{max(float(each.figure.value), 0):.1f}" for each in level)
        when = " in their worst years" if names_the_year else ""
        estimated = ", partly by estimates" if any(each.according_to for each in level) else ""
        return f"{claim} (best estimates {sizes} years{when}{estimated})."
    worded = wording.years(first.figure)
    size = f"best estimate {worded.size}" if worded.is_even else worded.hedge + worded.size
    when = f" in its worst year, {first.year}" if names_the_year else ""
    source = first.according_to and f", b{first.according_to[1:].rstrip(', ')}"
    return f"{claim}: {size}{when}{source}."


def _lead(first: _Loss, second: _Loss) -> Estimate:
    """Two places' errors are taken to be independent, so their margins add in quadrature."""
    margin = np.hypot(np.ptp(first.figure.variants), np.ptp(second.figure.variants)) / 2
    return Estimate(first.figure.value - second.figure.value).give_or_take(margin)
