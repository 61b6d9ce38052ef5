"""What the page says of the whole pandemic."""

from components import wording
from components.explorer.page import Answer, Headline, Sentence
from components.pages import shared
from components.pages.observed import phrases, recovery
from components.pages.observed.view import ObservedScene, whole
from model import caveats
from model.answers import Observed, Pandemic, Subject
from model.largest_fall import LargestFall
from model.ranking import measured


def answer(scene: ObservedScene) -> Answer:
    result = whole(scene)
    no_months = "" if result.by_month else " There are no monthly figures for this place."
    return Answer(
        sentence=sentence(scene.subject, result),
        warnings=caveats.texts(result.caveats, "answer"),
        headlines=_headlines(scene.subject, result),
        meaning=[*phrases.meaning(scene, result.years), no_months],
        small_print=[recovery.DEFINITION, shared.small_print(result.caveats), phrases.METHOD],
    )


def sentence(subject: Subject, result: Pandemic) -> Sentence:
    """The excess deaths, then the loss of life expectancy, then the recovery."""
    before, key, after = deaths_sentence(subject, result)
    rest = [after, _loss_sentence(result)]
    if _years_with_a_loss(result):
        rest.append(recovery.recovered(subject, result).sentence)
    return Sentence(before, key, " ".join(filter(None, rest)) + other_cause(result))


def deaths_sentence(subject: Subject, result: Pandemic) -> Sentence:
    years, where = wording.span_of_years(result.years), wording.where(subject)
    people = wording.PEOPLE[subject.sex]
    source = phrases.according_to(subject, [result.by_year[year] for year in result.years])
    total = result.totals.excess_deaths.overall
    if total is None:
        before = wording.capitalised(f"{source}the worst year of {years} for {people} {where} was ")
        return Sentence(before, str(result.worst.year), ".")
    deaths = wording.counted(total)
    expected = f"expected without the pandemic{deaths.bracketed}"
    if deaths.is_even:
        before = wording.capitalised(f"{source}over {years} as a whole, ")
        after = f" {people} died {where} as {expected}."
        return Sentence(before, "about as many", after)
    after = f" {people} died {where} in {years} than {expected}."
    return Sentence(wording.capitalised(source + deaths.hedge), deaths.signed, after)


def other_cause(result: Pandemic) -> str:
    """A last sentence, where a war or a disaster would pass for COVID-19."""
    years = [year for year in result.years if caveats.OTHER_SHOCK in result.by_year[year].caveats]
    cause = "COVID-19 is probably not the main cause of the change in life expectancy"
    return f" {cause} in {wording.listing(years)}." if years else ""


def _loss_sentence(result: Pandemic) -> str:
    # Ranges widen with the years, so a smaller loss can be the only one that stands out.
    told = max(
        _years_with_a_loss(result),
        key=lambda each: float(each.figures.overall_loss.value),
        default=result.worst,
    )
    when = f"the worst year, {told.year}," if told is result.worst else told.year
    loss = _loss(told)
    opening = "Even in" if loss.is_gain or loss.is_even else "In"
    if caveats.VERY_WIDE_RANGE in told.caveats:
        opening = "By a very uncertain estimate for"
        when = f"{when}".rstrip(",") + ","
    if loss.is_even:
        return f"{opening} {when} life expectancy was {loss.verdict}{loss.bracketed}."
    return f"{opening} {when} life expectancy was {loss.verdict} than expected."


def _years_with_a_loss(result: Pandemic) -> list[Observed]:
    years = (result.by_year[year] for year in result.years)
    return [each for each in years if not (_loss(each).is_even or _loss(each).is_gain)]


def _loss(year: Observed) -> wording.Worded:
    return wording.in_years(year.figures.overall_loss, "lower", "higher")


def _headlines(subject: Subject, result: Pandemic) -> list[Headline]:
    counts = phrases.count_headlines(result.totals)
    if rate := measured(result.totals, "excess_deaths_per_100k"):
        label = "Per 100,000 people"
        counts.insert(1, shared.headline(label, wording.counted(rate), "Fewer per 100,000"))
    year, loss = result.worst.year, wording.in_years(result.worst.figures.overall_loss)
    worst = shared.headline("Life expectancy lost", loss, "Life expectancy gained")
    when, detail, _ = recovery.recovered(subject, result)
    return [
        *counts,
        worst._replace(detail=f"in {year}; {worst.detail}"),
        *([_largest_fall(subject, result.largest_fall)] if result.largest_fall else []),
        Headline(
            "Back at 2019 level", when, detail, "hedged" if when == recovery.NOT_CONFIRMED else ""
        ),
    ]


def _largest_fall(subject: Subject, fall: LargestFall) -> Headline:
    size = f"{fall.years:.1f} years from {fall.year - 1} to {fall.year}"
    if fall.since is None:
        detail = "; ".join(filter(None, [size, subject.provenance.earlier_fall]))
        return Headline(
            "The largest fall", f"in records from {fall.records_from}", detail, "hedged"
        )
    return Headline(
        "The largest fall", f"since {fall.since}", f"{size}; records from {fall.records_from}"
    )
