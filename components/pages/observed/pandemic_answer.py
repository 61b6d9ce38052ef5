"""What the page says of the whole pandemic."""

from typing import NamedTuple

from components import wording
from components.explorer.page import Answer, Headline, Sentence
from components.pages import shared
from components.pages.observed import phrases
from components.pages.observed.view import ObservedScene, whole
from model import caveats
from model.answers import Pandemic, Subject
from model.ranking import measured

_RECOVERY = (
    "A place has recovered in the first year after its worst in which life expectancy is at least "
    "that of 2019. Being back on its expected path is a second, later thing."
)


class Recovered(NamedTuple):
    when: str
    detail: str
    sentence: str


def answer(scene: ObservedScene) -> Answer:
    result = whole(scene)
    no_months = "" if result.by_month else " There are no monthly figures for this place."
    return Answer(
        sentence=sentence(scene.subject, result),
        warnings=caveats.texts(result.caveats, "answer"),
        headlines=_headlines(scene.subject, result),
        meaning=[phrases.MEANING, shared.source_line(scene), no_months],
        small_print=[_RECOVERY, shared.small_print(result.caveats), phrases.METHOD],
    )


def sentence(subject: Subject, result: Pandemic) -> Sentence:
    years, where = wording.span_of_years(result.years), wording.where(subject)
    people = wording.PEOPLE[subject.sex]
    source = phrases.according_to(subject, [result.by_year[year] for year in result.years])
    rest = f"{_worst_year(result)} {recovered(subject, result).sentence}"
    if caveats.OTHER_SHOCK in result.worst.caveats:
        rest += phrases.NOT_COVID
    total = result.totals.excess_deaths.overall
    if total is None:
        before = wording.capitalised(f"{source}the worst year of {years} for {people} {where} was ")
        return Sentence(before, str(result.worst.year), f". {rest}")
    deaths = wording.counted(total)
    if not deaths.is_clear:
        whose = "" if subject.sex == "both" else f"{people}’s "
        after = (
            f" from those expected: the best estimate is {deaths.signed}{deaths.bracketed}. {rest}"
        )
        before = wording.capitalised(f"{source}{whose}deaths {where} in {years} showed ")
        return Sentence(before, "no clear change", after)
    after = f" {people} died {where} in {years} than expected{deaths.bracketed}. {rest}"
    return Sentence(wording.capitalised(f"{source}about "), deaths.signed, after)


def recovered(subject: Subject, result: Pandemic) -> Recovered:
    recovery = result.recovery
    below = wording.listing(recovery.years_below or [""])
    if not recovery.years_below:
        return Recovered("Never fell", "below it", "It never fell below its 2019 level.")
    if recovery.has_recovered:
        again = f"below it again in {recovery.relapse}" if recovery.relapse else ""
        early = (
            "by provisional counts" if recovery.year in subject.provenance.provisional_years else ""
        )
        qualifier = f", but {again}" if again else early and f", {early}"
        told = f"It was back at its 2019 level in {recovery.year}{qualifier}."
        return Recovered(f"In {recovery.year}", again or early or _against_the_path(result), told)
    if recovery.is_still_below:
        told = f"In {recovery.last_year} it was below its 2019 level"
        if recovery.last_year - 1 in recovery.years_below:
            told = f"By {recovery.last_year} it was not back at its 2019 level"
        return Recovered("Not yet", f"the data ends in {recovery.last_year}", f"{told}.")
    told = f"It was below its 2019 level only in {below}."
    return Recovered("Yes", f"below it only in {below}", told)


def _against_the_path(result: Pandemic) -> str:
    last = result.by_year[result.recovery.last_year]
    loss = wording.years(last.figures.overall_loss)
    if not loss.is_clear:
        return ""
    if not loss.is_gain:
        return f"but below its expected path in {last.year}"
    return f"and above its expected path in {last.year}"


def _worst_year(result: Pandemic) -> str:
    loss = wording.years(result.worst.figures.overall_loss, "lower", "higher")
    opening = f"the worst year, {result.worst.year}, life expectancy"
    if loss.is_clear:
        return f"{'Even in' if loss.is_gain else 'In'} {opening} was {loss.signed} than expected."
    # Ranges widen with the years, so a smaller fall can be the clear one.
    fell = [y for y in result.years if result.by_year[y].figures.overall_loss.variants.min() > 0]
    though = f", though it clearly fell in {wording.listing(fell)}" if fell else ""
    return f"In {opening} showed no clear change ({loss.signed}){though}."


def _headlines(subject: Subject, result: Pandemic) -> list[Headline]:
    counts = phrases.count_headlines(result.totals)
    if rate := measured(result.totals, "excess_deaths_per_100k"):
        label = "Per 100,000 people, in all"
        counts.insert(1, shared.headline(label, wording.counted(rate), "Fewer per 100,000, in all"))
    year, fall = result.worst.year, wording.years(result.worst.figures.overall_loss)
    when, detail, _ = recovered(subject, result)
    return [
        *counts,
        shared.headline(f"Worst fall, in {year}", fall, f"Smallest gain, in {year}"),
        Headline("Back at 2019 level", when, detail),
    ]
