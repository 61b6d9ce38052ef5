"""What the page says of one year."""

import math
from collections.abc import Callable

from components import site, wording
from components.explorer.page import Answer, Headline, Sentence
from components.nodes import Node
from components.pages import shared
from components.pages.observed import phrases
from components.pages.observed.view import ObservedScene, one_year, period_of
from model import answers, caveats
from model.answers import Observed, Subject
from model.estimate import Estimate
from model.parameters import Epidemic


def answer(scene: ObservedScene) -> Answer:
    result = one_year(scene)
    return Answer(
        sentence=sentence(scene.subject, result),
        warnings=caveats.texts(result.caveats, "answer"),
        headlines=_headlines(scene, result),
        meaning=phrases.meaning(scene, [result.year]),
        small_print=[
            shared.small_print(result.caveats),
            _as_a_what_if(scene, result),
            phrases.METHOD,
        ],
    )


def sentence(subject: Subject, result: Observed) -> Sentence:
    loss = wording.in_years(
        result.figures.overall_loss, "lower", "higher", phrases.is_exact(subject)
    )
    whose = "" if subject.sex == "both" else f"{wording.PEOPLE[subject.sex]}’s "
    opening = wording.capitalised(
        f"{phrases.according_to(subject, [result])}{whose}life expectancy "
        f"{wording.where(subject)} in {result.year}"
    )
    end = phrases.NOT_COVID if caveats.OTHER_SHOCK in result.caveats else ""
    if loss.is_even:
        after = f" from the {result.baseline}{loss.bracketed}.{end}"
        return Sentence(f"{opening} was ", loss.verdict, after)
    after = f" than expected from the {result.baseline}{loss.bracketed}.{end}"
    return Sentence(f"{opening} was {loss.hedge}", loss.signed, after)


def _headlines(scene: ObservedScene, result: Observed) -> list[Headline]:
    figures = result.figures
    # From the rounded figures, so that a reader's own subtraction gives the sentence's loss.
    actual = round(float(figures.actual.value), 1)
    expected = actual + round(float(figures.overall_loss.value), 1)
    return [
        shared.life_expectancy_headline(actual, expected),
        *phrases.count_headlines(figures, phrases.is_exact(scene.subject)),
        _setback(scene.subject, result),
    ]


def _setback(subject: Subject, result: Observed) -> Headline:
    label, year, years = "Fell back to the level of", result.fell_back_to, result.history_years
    if year is None:
        return Headline(label, f"before {years[0]}", "the first year of our data")
    if not result.is_set_back:
        if subject.provenance.is_registered(result.year):
            return Headline(f"Against {year}", "Higher", "no progress was undone")
        return Headline(f"Against {year}", "Not confirmed", "only an estimate is higher", "hedged")
    back = result.figures.years_reverted
    span = _open_span(back, "{:.0f}".format, "more")
    return Headline(label, str(year), f"{back.value:.0f} years earlier{span}")


def _as_a_what_if(scene: ObservedScene, result: Observed) -> list[str | Node]:
    view, subject = scene.view, scene.subject
    if result.figures.overall_loss.value <= 0 or caveats.OTHER_SHOCK in result.caveats:
        return []
    period = period_of(scene)
    share = answers.equivalent_prevalence(subject, view.only(Epidemic), period)
    disease = wording.disease(subject, view)
    if math.isnan(share.value):
        return [f"This loss is more than infecting everybody with {disease} would cause."]

    def show(percentage: float) -> str:
        return wording.percent(percentage / 100)

    when = {} if scene.is_own else {"year": str(period.year), "baseline": str(period.baseline)}
    span = _open_span(share, show, "over 100%")
    return [
        f"For scale: infecting about {show(float(share.value))}{span} of "
        f"{wording.PEOPLE[subject.sex]} with {disease} would cause this loss. That is not a count "
        "of infections. ",
        "Its range covers only the fatality rates. " if span else "",
        shared.link(
            scene, "Open that what-if.", site.WHAT_IF, prevalence=f"{share.value:.3g}", **when
        ),
    ]


def _open_span(figure: Estimate, show: Callable[[float], str], beyond: str) -> str:
    """A range in brackets, whose upper end may be off the scale."""
    if figure.lower is None or figure.upper is None or figure.lower == figure.upper:
        return ""
    upper = beyond if math.isnan(figure.upper) else show(float(figure.upper))
    return f" (range {show(float(figure.lower))} to {upper})"
