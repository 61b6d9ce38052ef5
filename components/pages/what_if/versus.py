"""A pinned scenario: how it is written in a link, and what sets it apart from the other."""

from collections.abc import Mapping
from functools import lru_cache

from components import wording
from components.pages.shared import infections
from components.query import explain, parse, single_values
from model.answers import Subject
from model.parameters import Epidemic, Fatality, ParameterError

_FORM = "name:value pairs with commas between, such as prevalence:60,shield:80"
_TIMING = {
    "peak_week": "peak in week {:g}",
    "spread_weeks": "spread of {:g} weeks",
    "illness_weeks": "{:g}-week illness",
}
TIMING = tuple(_TIMING)


@lru_cache(maxsize=256)
def read(versus: str) -> Epidemic:
    try:
        return parse(Epidemic, _pairs(versus))
    except ParameterError as error:
        raise ParameterError("versus", versus, f"{_FORM}. {explain(error)[:-1]}") from None


def pinned_query(query: Mapping[str, str]) -> dict[str, str]:
    """With the prevalence even at its default, as an empty `versus` pins nothing."""
    scenario = {"prevalence": f"{Epidemic().prevalence:g}"} | {
        name: value for name, value in query.items() if name in Epidemic.model_fields
    }
    return {**query, "versus": ",".join(map(":".join, scenario.items()))}


def swapped_query(query: Mapping[str, str]) -> dict[str, str]:
    others = {k: v for k, v in pinned_query(query).items() if k not in Epidemic.model_fields}
    return others | _pairs(query.get("versus", ""))


def label(subject: Subject, scenario: Epidemic, other: Epidemic) -> str:
    """Only what sets it apart from the other."""

    def differs(*names: str) -> bool:
        return any(getattr(scenario, name) != getattr(other, name) for name in names)

    parts = []
    if differs("prevalence", "shield") or (scenario.shield and differs("shield_age")):
        unshielded = ", no shielding" if other.shield and not scenario.shield else ""
        parts.append(infections(scenario) + unshielded)
    if not has_same_disease(subject, scenario, other):
        parts.append(wording.disease(subject, scenario, is_short=True))
    parts += [
        text.format(getattr(scenario, name)) for name, text in _TIMING.items() if differs(name)
    ]
    return ", ".join(parts)


def has_same_disease(subject: Subject, scenario: Fatality, other: Fatality) -> bool:
    return wording.disease(subject, scenario) == wording.disease(subject, other) and (
        subject.curve(scenario.ifr).label == subject.curve(other.ifr).label
    )


def timing(scenario: Epidemic) -> str:
    """Empty at its defaults."""
    if all(getattr(scenario, name) == Epidemic.model_fields[name].default for name in _TIMING):
        return ""
    return ", ".join(text.format(getattr(scenario, name)) for name, text in _TIMING.items())


def _pairs(versus: str) -> dict[str, str]:
    parts = (part.partition(":") for part in versus.split(",") if part)
    return single_values((name.strip(), value) for name, _, value in parts)
