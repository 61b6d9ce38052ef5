"""What the what-if page says, of one scenario or of two."""

from components import site, wording
from components.explorer.page import Answer, Headline, Sentence
from components.pages import shared
from components.pages.what_if import versus
from components.pages.what_if.view import Scenario, WhatIfScene, scenarios
from model import caveats
from model.versus import difference, shares_rates
from model.what_if import WhatIf


def answer(scene: WhatIfScene) -> Answer:
    both = scenarios(scene)
    first, is_alone = both[0], len(both) == 1
    found = list(dict.fromkeys(caveat for each in both for caveat in each.result.caveats))
    prevalence = f"{scene.view.prevalence:g}"
    by_age = shared.link(scene, "See that by age.", site.BY_AGE, prevalence=prevalence)
    return Answer(
        sentence=_sentence(scene, first) if is_alone else _verdict(scene, *both),
        warnings=caveats.texts(found, "answer"),
        headlines=_headlines(first.result) if is_alone else _headlines_of_both(*both),
        meaning=[
            "A scenario, not a forecast. Life expectancy sums up one year’s death rates: its fall "
            "is not the time that each person loses. ",
            by_age,
            shared.source_line(scene),
        ],
        advice=shared.about_the_sexes(scene),
        small_print=[
            f"{shared.FATALITY_RANGES} {'' if is_alone else _about_the_difference(*both)}",
            _about_fatality(first.result) if is_alone else "",
            shared.small_print(found),
            "The method is that of Marois, Muttarak and Scherbov (2020).",
        ],
    )


def _sentence(scene: WhatIfScene, scenario: Scenario) -> Sentence:
    view, subject, result = scene.view, scene.subject, scenario.result
    share, shielding = f"{view.prevalence:g}%", ""
    if view.shield:
        share = wording.percent(result.share_infected)
    if view.shield and view.shield_age:
        shielding = (
            f" ({view.prevalence:g}% of those under {view.shield_age} and, with shielding, "
            f"{shared.shielded_share(view)} of those older)"
        )
    condition = (
        f"If in one year {share} of {wording.PEOPLE[subject.sex]} {wording.where(subject)}"
        f"{shielding} caught {wording.disease(subject, view)}, "
        f"{'' if subject.sex == 'both' else 'their '}life expectancy for that year would "
    )
    if result.loss.value == 0:
        return Sentence(condition, "not fall", ".")
    loss, run = wording.years(result.loss), ""
    if (exact := result.exact_loss) is not None:
        run = f", in one random run; without its noise, the fall is {wording.duration(exact)}"
    change = "rise" if loss.is_gain else "fall"
    return Sentence(f"{condition}{change} by ", loss.size, f"{loss.bracketed}{run}.")


def _verdict(scene: WhatIfScene, *both: Scenario) -> Sentence:
    """Which costs more, and by how much. What both share is said once, at the start."""
    worse, better = sorted(both, key=lambda each: -float(each.result.loss.value))
    subject, is_paired = scene.subject, shares_rates(worse.epidemic, better.epidemic)
    whom = "" if subject.sex == "both" else f"among {wording.PEOPLE[subject.sex]} "
    common = [f"{whom}{wording.where(subject)}"]
    if (infections := shared.infections(worse.epidemic)) == shared.infections(better.epidemic):
        common.append(f"with {infections.replace(', ', ' and ')}")
    if disease := versus.common_disease(subject, worse.epidemic, better.epidemic):
        common.append(f"with {disease}")
    opening = wording.capitalised(", ".join(common))
    gap = difference(worse.result.loss, better.result.loss, is_paired)
    loss = wording.years(gap, "more", "less")
    run = " in one random run each" if worse.result.exact_loss is not None else ""
    pair = f"“{worse.label}” and “{better.label}”"
    if gap.value == 0:
        return Sentence(f"{opening}, {pair} would cost ", "the same", f" life expectancy{run}.")
    if not loss.is_clear:
        after = f" between {pair}: the first would cut life expectancy by {loss.signed}{run}"
        return Sentence(f"{opening}, there is ", "no clear difference", f"{after}{loss.bracketed}.")
    after = f" than “{better.label}”{run}{loss.bracketed}."
    if worse.result.toll and better.result.toll:
        deaths = difference(worse.result.toll.deaths, better.result.toll.deaths, is_paired)
        if deaths.variants.max() < 0:
            after += f" Yet it would cause {wording.counted(deaths).signed} deaths."
    return Sentence(f"{opening}, “{worse.label}” would cut life expectancy by ", loss.signed, after)


def _headlines(result: WhatIf) -> list[Headline]:
    before, after = result.without_epidemic.e0, result.with_epidemic.e0
    loss, *counts = _costs(result)
    return [loss, shared.life_expectancy_headline(float(after), float(before)), *counts]


def _headlines_of_both(current: Scenario, pinned: Scenario) -> list[Headline]:
    """In pairs, which the styles set out as a row or a column for each scenario."""
    kinds = {"current": ("This scenario", current), "pinned": ("Pinned", pinned)}
    lines = [
        [
            Headline(title, wording.capitalised(scenario.label), kind=f"name {kind}"),
            *(each._replace(kind=kind) for each in _costs(scenario.result)),
        ]
        for kind, (title, scenario) in kinds.items()
    ]
    return [headline for pair in zip(*lines, strict=True) for headline in pair]


def _costs(result: WhatIf) -> list[Headline]:
    loss = wording.years(result.loss)
    change = "gained" if loss.is_gain else "lost"
    costs = [Headline(f"Life expectancy {change}", loss.size, loss.range)]
    if result.toll is None or result.infected is None:
        return costs
    share = f"{wording.percent(result.share_infected)} of all"
    return [
        *costs,
        Headline("People infected", wording.count(result.infected), share),
        shared.headline("Deaths", wording.counted(result.toll.deaths)),
        shared.headline("Years of life lost", wording.counted(result.toll.yll)),
    ]


def _about_fatality(result: WhatIf) -> str:
    if result.toll is None:
        return ""
    rate = wording.share(result.toll.fatality_rate)
    return f"Of all who are infected, {rate.size} would die{rate.bracketed}."


def _about_the_difference(first: Scenario, second: Scenario) -> str:
    if shares_rates(first.epidemic, second.epidemic):
        return "The difference is taken before rounding, and its range with both at the same end."
    return "The difference is taken before rounding. Its range sets lowest against highest."
