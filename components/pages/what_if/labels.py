"""A scenario in words: what sets it apart from another, and what the two have in common.

A few parameters read best together, and have words of their own here. Any other is named by the
phrase that it declares, so a new parameter needs nothing in this file.
"""

from collections.abc import Callable, Collection

from components import wording
from components.pages.shared import infections
from model.answers import Subject
from model.parameters import Epidemic, Fatality, Vaccination

_INFECTIONS = ("prevalence", "shield", "shield_age")
_DISEASE = tuple(Fatality.model_fields)
VACCINE = (*Vaccination.model_fields, "vaccine_week")
_USUAL = Epidemic()

_Words = Callable[[Subject, Epidemic, Epidemic], str]


def label(subject: Subject, scenario: Epidemic, other: Epidemic, along: str = "") -> str:
    """Only what sets it apart from the other; empty if nothing does.

    For a line in a chart, `along` is the parameter on the axis, which is left out.
    """
    left = [name for name in scenario.differences(other) if name != along]
    topics: list[tuple[Collection[str], _Words]] = [
        (_INFECTIONS, _shielding if along == "prevalence" else _infections),
        (_DISEASE, _disease),
        (VACCINE, lambda _, mine, theirs: _only_vaccine(mine, theirs, along)),
    ]
    parts = []
    for names, words in topics:
        if not any(name in names for name in left):
            continue
        if (mine := words(subject, scenario, other)) != words(subject, other, scenario):
            parts.append(mine)
            left = [name for name in left if name not in names]
    return "; ".join([*parts, *map(scenario.phrase, left)])


def in_common(subject: Subject, first: Epidemic, last: Epidemic, along: str = "") -> list[str]:
    """What holds for both, for a caption. A scenario has everything in common with itself."""
    apart = {*first.differences(last), along}
    exposure = shielding if along == "prevalence" else infections
    named = (*_INFECTIONS, *_DISEASE, *VACCINE, *apart)
    parts = [
        exposure(first) if exposure(first) == exposure(last) else "",
        common_disease(subject, first, last),
        vaccine(first, apart) if first.vaccinated and last.vaccinated else "",
        ", ".join(first.phrase(name) for name in first.differences(_USUAL) if name not in named),
    ]
    return list(filter(None, parts))


def shielding(scenario: Epidemic) -> str:
    if not scenario.shield:
        return ""
    return f"shielding: {scenario.shield:g}% fewer infected from {scenario.shield_age}"


def vaccine(scenario: Epidemic, left_out: Collection[str] = ()) -> str:
    """As "70% vaccinated from age 65 in week 15 (90% effective)"."""
    parts = {
        "vaccine_age": f" from age {scenario.vaccine_age}" if scenario.vaccine_age else "",
        "vaccine_week": f" in {scenario.written('vaccine_week')}",
        "vaccine_efficacy": f" ({scenario.written('vaccine_efficacy')} effective)",
    }
    who = "a vaccine" if "vaccinated" in left_out else scenario.phrase("vaccinated")
    return who + "".join(text for name, text in parts.items() if name not in left_out)


def common_disease(subject: Subject, scenario: Fatality, other: Fatality) -> str:
    """As far as both share it."""
    if subject.curve(scenario.ifr).label != subject.curve(other.ifr).label:
        return ""
    words = wording.disease(subject, scenario)
    return words if words == wording.disease(subject, other) else subject.curve(other.ifr).disease


def _infections(_: Subject, scenario: Epidemic, other: Epidemic) -> str:
    if infections(scenario) == infections(other) or not (scenario.shield or other.shield):
        return infections(scenario)
    return f"{'' if scenario.shield else 'no '}shielding: {infections(scenario)}"


def _shielding(_: Subject, scenario: Epidemic, __: Epidemic) -> str:
    return shielding(scenario) or "no shielding"


def _disease(subject: Subject, scenario: Epidemic, other: Epidemic) -> str:
    if not common_disease(subject, scenario, other):
        return wording.disease(subject, scenario, is_short=True)
    return wording.changed_rates(subject, scenario) or "fatality rates as published"


def _only_vaccine(scenario: Epidemic, other: Epidemic, along: str) -> str:
    """Empty if both have one, since the declared phrases then say how they differ."""
    if not scenario.vaccinated:
        return "no vaccine"
    return "" if other.vaccinated else vaccine(scenario, [along])
