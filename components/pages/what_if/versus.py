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
    parts = _disease_and_timing(subject, scenario, other)
    if infections(scenario) != infections(other):
        kind = "shielding: " if scenario.shield else "no shielding: "
        parts.insert(0, (kind if scenario.shield or other.shield else "") + infections(scenario))
    return "; ".join(parts)


def curve_label(subject: Subject, scenario: Epidemic, other: Epidemic) -> str:
    """Of its curve over all shares infected. Empty if both lie on one."""
    parts = _disease_and_timing(subject, scenario, other)
    if shielding(scenario) != shielding(other):
        parts.insert(0, shielding(scenario) or "no shielding")
    return "; ".join(parts)


def shielding(scenario: Epidemic) -> str:
    if not scenario.shield:
        return ""
    return f"shielding: {scenario.shield:g}% fewer infected from {scenario.shield_age}"


def common_disease(subject: Subject, scenario: Fatality, other: Fatality) -> str:
    """As far as both share it."""
    if subject.curve(scenario.ifr).label != subject.curve(other.ifr).label:
        return ""
    words = wording.disease(subject, scenario)
    return words if words == wording.disease(subject, other) else subject.curve(other.ifr).disease


def timing(scenario: Epidemic) -> str:
    """Empty at its defaults."""
    if all(getattr(scenario, name) == Epidemic.model_fields[name].default for name in _TIMING):
        return ""
    return ", ".join(text.format(getattr(scenario, name)) for name, text in _TIMING.items())


def _disease_and_timing(subject: Subject, scenario: Epidemic, other: Epidemic) -> list[str]:
    parts, changes = [], wording.changed_rates(subject, scenario)
    if not common_disease(subject, scenario, other):
        parts.append(wording.disease(subject, scenario, is_short=True))
    elif changes != wording.changed_rates(subject, other):
        parts.append(changes or "fatality rates as published")
    weeks = [name for name in _TIMING if getattr(scenario, name) != getattr(other, name)]
    return parts + [_TIMING[name].format(getattr(scenario, name)) for name in weeks]


def _pairs(versus: str) -> dict[str, str]:
    parts = (part.partition(":") for part in versus.split(",") if part)
    return single_values((name.strip(), value) for name, _, value in parts)
