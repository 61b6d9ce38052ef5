"""Places, people, ages and diseases as a reader would name them."""

from collections.abc import Iterable, Sequence
from itertools import pairwise

from data.arrays import Ints
from model.answers import Subject
from model.parameters import Fatality
from model.uploaded.understanding import UNNAMED

PEOPLE = {"both": "people", "female": "women", "male": "men"}
CHILDREN = {"both": "children", "female": "girls", "male": "boys"}
SEX_LABELS = {"both": "Both", "female": "Women", "male": "Men"}

_IN_A_SENTENCE = {
    "world": "the world",
    "caribbean": "the Caribbean",
    "US-GA": "the US state of Georgia",
}
_NAMES_WITH_ARTICLE = (
    "United ",
    "Republic",
    "Netherlands",
    "Philippines",
    "Bahamas",
    "Gambia",
    "Maldives",
    "Seychelles",
    "Comoros",
    "Islands",
    "District ",
)


def capitalised(text: str) -> str:
    return text[:1].upper() + text[1:]


def listing(items: Iterable[object]) -> str:
    """As "2020, 2021 and 2023"."""
    *others, last = map(str, items)
    return f"{', '.join(others)} and {last}" if others else last


def span_of_years(years: Sequence[int]) -> str:
    return f"{years[0]}–{years[-1]}" if len(years) > 1 else str(years[0])


def age_labels(ages: Ints | Sequence[int]) -> list[str]:
    starts = list(map(int, ages))
    closed = [
        str(start) if end == start + 1 else f"{start}–{end - 1}" for start, end in pairwise(starts)
    ]
    return [*closed, f"{starts[-1]}+"]


def name_of(subject: Subject) -> str:
    return subject.name


def where(subject: Subject) -> str:
    """As "in the Netherlands" or "worldwide"."""
    place = subject.provenance.place
    return "worldwide" if place and place.id == "world" else f"in {with_article(subject)}"


def with_article(subject: Subject) -> str:
    """The name as it stands within a sentence: "the Netherlands"."""
    name, place = subject.name, subject.provenance.place
    if place is None:
        return name.lower() if name == UNNAMED else f"“{name}”"
    if place.id in _IN_A_SENTENCE:
        return _IN_A_SENTENCE[place.id]
    return f"the {name}" if any(part in name for part in _NAMES_WITH_ARTICLE) else name


def who(subject: Subject) -> str:
    """As "Germany" or "Germany, women"."""
    if not subject.provenance.sex_is_stated:
        return f"{name_of(subject)}, sex not stated"
    return with_sex(name_of(subject), subject.sex)


def with_sex(name: str, sex: str) -> str:
    return name if sex == "both" else f"{name}, {PEOPLE[sex]}"


def disease(subject: Subject, fatality: Fatality, is_short: bool = False) -> str:
    """The disease, with whatever was changed about it: a quoted sentence must stay true."""
    curve, changes = subject.curve(fatality.ifr), changed_rates(subject, fatality)
    if is_short:
        return ", ".join(filter(None, [curve.label, changes]))
    return f"{curve.disease} ({changes})" if changes else curve.disease


def changed_rates(subject: Subject, fatality: Fatality) -> str:
    """Empty if they are the study's best estimate."""
    changes = []
    if fatality.ifr_bound and subject.curve(fatality.ifr).has_bounds:
        changes.append(f"{_bound_in_words(fatality.ifr_bound)} of the study’s range")
    if fatality.ifr_scale != 1:
        changes.append(f"multiplied by {fatality.ifr_scale:g}")
    return f"fatality rates {', '.join(changes)}" if changes else ""


def _bound_in_words(bound: float) -> str:
    end = "bottom" if bound < 0 else "top"
    return f"at the {end}" if abs(bound) == 1 else f"{abs(bound):.0%} of the way to the {end}"
