"""What the answer gains from the places compared: who lost most, and their caveats."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from components import wording
from components.explorer.page import Answer, Sentence
from components.pages import shared
from components.pages.observed import pandemic_answer
from components.pages.observed.view import ObservedScene, is_whole, one_year, others, whole
from model import caveats, observed
from model.answers import Observed, Subject
from model.caveats import Caveat
from model.estimate import Estimate


class _Loss(NamedTuple):
    name: str
    figure: Estimate
    is_estimate: bool

    def __str__(self) -> str:
        worded = wording.in_years(self.figure)
        size = worded.signed if worded.is_gain else worded.size
        size = {"clear": "", "probable": "probably ", "even": "best estimate "}[
            worded.certainty
        ] + size
        return f"{self.name} ({size}{', by estimates' if self.is_estimate else ''})"


def with_comparison(scene: ObservedScene, answer: Answer) -> Answer:
    """The sentence keeps the chosen place's main figure, and then says who lost most."""
    subjects = [scene.subject, *others(scene)]
    result_of = whole if is_whole(scene) else one_year
    found = {each.name: result_of(scene, each).caveats for each in subjects}
    before, key, after = answer.sentence
    if is_whole(scene):
        before, key, after = pandemic_answer.deaths_sentence(scene.subject, whole(scene))
        after += pandemic_answer.other_cause(whole(scene))
    folded = named_caveats(found, "table", already_shown=result_of(scene).caveats)
    return replace(
        answer,
        sentence=Sentence(before, key, " ".join([after, *_comparison(scene, subjects)])),
        warnings=named_caveats(found, "answer"),
        small_print=[*answer.small_print, " ".join(folded)],
    )


def named_caveats(
    by_name: Mapping[str, Sequence[Caveat]], about: str, already_shown: Sequence[Caveat] = ()
) -> list[str]:
    """Each caveat once, after the names of all whom it concerns."""
    names: dict[str, list[str]] = {}
    for name, found in by_name.items():
        for text in caveats.texts((each for each in found if each not in already_shown), about):
            names.setdefault(text, []).append(name)
    # A caveat of some years begins with them.
    return [
        f"{wording.listing(some)}{' in' if text[:4].isdecimal() else ':'} {text}"
        for text, some in names.items()
    ]


def _comparison(scene: ObservedScene, subjects: Sequence[Subject]) -> Iterator[str]:
    losses, set_aside = [], []
    for subject in subjects:
        worst, years = _years(scene, subject)
        name, figure = wording.with_article(subject), worst.figures.overall_loss
        if observed.doubt(subject, years) or caveats.VERY_WIDE_RANGE in worst.caveats:
            set_aside.append(name)
        else:
            losses.append(_Loss(name, figure, not subject.provenance.is_registered(worst.year)))
    if len(losses) > 1:
        yield wording.capitalised(_who_lost_most(losses, is_whole(scene)))
    if set_aside:
        beside = f" with those for {losses[0].name}" if len(losses) == 1 else ""
        yield f"The figures for {wording.listing(set_aside)} are too doubtful to compare{beside}."
    if lacking := [each for each in shared.compared(scene) if each not in subjects]:
        names = wording.listing(map(wording.with_article, lacking))
        yield f"There are no such figures for {names}."


def _years(scene: ObservedScene, subject: Subject) -> tuple[Observed, list[Observed]]:
    """The year that is compared, and all that the view sums."""
    if not is_whole(scene):
        return one_year(scene, subject), [one_year(scene, subject)]
    result = whole(scene, subject)
    return result.worst, [result.by_year[year] for year in result.years]


def _who_lost_most(losses: Sequence[_Loss], of_worst_years: bool) -> str:
    """Names every place, from the largest loss down."""
    first, second, *rest = ordered = sorted(losses, key=lambda each: -float(each.figure.value))
    if all(each.is_even or each.is_gain for each in (wording.in_years(e.figure) for e in losses)):
        names = wording.listing(each.name for each in ordered)
        return f"no loss of life expectancy stands out in {names}."
    lead = wording.certainty(_lead(first, second))
    if lead == "even":
        both = f"{'in their worst years, ' * of_worst_years}{first} and {second} lost"
        if not rest:
            return f"{both} about the same life expectancy."
        return (
            f"{both} the most life expectancy, about equally, followed by {wording.listing(rest)}."
        )
    leader = (
        f"{'in its worst year, ' * of_worst_years}{first} {'probably ' * (lead != 'clear')}lost"
    )
    if not rest:
        return f"{leader} more life expectancy than {second}."
    return f"{leader} the most life expectancy, followed by {wording.listing([second, *rest])}."


def _lead(first: _Loss, second: _Loss) -> Estimate:
    """Two places' errors are taken to be independent, so their margins add in quadrature."""
    margin = np.hypot(np.ptp(first.figure.variants), np.ptp(second.figure.variants)) / 2
    return Estimate(first.figure.value - second.figure.value).give_or_take(margin)
