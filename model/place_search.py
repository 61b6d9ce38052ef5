"""From what someone calls a place to its id."""

from collections import defaultdict
from collections.abc import Iterable
from difflib import get_close_matches
from functools import cache
from typing import NamedTuple

from data.catalogue import catalogue
from data.datasets import Places
from data.declarations import OFFERS
from data.place_names import PlaceName, place_names, spelling_key
from model.parameters import ParameterError

_MOST_SUGGESTED = 3
_MOST_LISTED = 8
_LEAST_LIKENESS = 0.75
_SHORTEST_BEGINNING = 4


class PlaceError(ParameterError):
    """A name that leads to none of a dataset's places, or to several.

    `reason` says which to a programmer, with ids, and `plain_reason` to a page's reader.
    """

    def __init__(self, name: str, value: str, reason: str, plain_reason: str) -> None:
        super().__init__(name, value, f"the id or the name of one place, but {reason}")
        self.reason, self.plain_reason = reason, plain_reason


class FoundPlace(NamedTuple):
    """The place that a name leads to."""

    id: str
    note: str = ""
    """For the reader who named a part of a country, and gets the whole."""


def find_place(text: str, among: Places, parameter: str = "place") -> FoundPlace:
    """Return the place with this id or name, in any letter case and with or without accents.

    The name may be the English one, a short or former one, or the country's own. That of a part
    of a country, such as England, leads to the country, unless some place has it too. Raises
    `PlaceError` under the parameter's name unless exactly one of the places fits.
    """
    if text in among.rows:
        return FoundPlace(text)
    known = _names().get(spelling_key(text), [])
    meant = [each for each in known if not each.is_of_a_part] or known
    found = {each.place_id: each for each in meant if each.place_id in among.rows}
    if len(found) > 1:
        lists = _listed([*found][:_MOST_LISTED], among)
        reasons = (f"several places fit that name. Is it {each}?" for each in lists)
        raise PlaceError(parameter, text, *reasons)
    if not found:
        why = _why_absent(meant, among) if meant else _why_unknown(text, among)
        raise PlaceError(parameter, text, *why)
    ((name, place_id, is_of_a_part),) = found.values()
    if not is_of_a_part:
        return FoundPlace(place_id)
    whole = among.place(place_id).name
    note = f"There are no figures for {name} alone, so these are for the whole country: {whole}."
    return FoundPlace(place_id, note)


@cache
def _names() -> dict[str, list[PlaceName]]:
    """By spelling key, for all datasets."""
    listed = (
        PlaceName(name, place.id, is_of_a_part=False)
        for dataset in OFFERS
        for place in catalogue(dataset).places
        for name in (place.name, place.id)
    )
    names = defaultdict(list)
    for each in dict.fromkeys([*listed, *place_names()]):
        names[spelling_key(each.name)].append(each)
    return dict(names)


def _why_absent(meant: list[PlaceName], among: Places) -> tuple[str, str]:
    for _, place_id, _ in meant:
        if others := [each for each in OFFERS if place_id in catalogue(each).rows]:
            name = catalogue(others[0]).place(place_id).name
            datasets = " or ".join(f"dataset={each}" for each in others)
            return (
                f"the dataset {among.id} lacks {name}. Use {datasets}.",
                f"the chosen data lacks {name}. Under “Data and method”, choose "
                f"“{OFFERS[others[0]].label}”.",
            )
    return "none of the datasets has figures for it.", "none of our sources has figures for it."


def _why_unknown(text: str, among: Places) -> tuple[str, ...]:
    key = spelling_key(text)
    ids = {
        each: name.place_id
        for each, names in _names().items()
        for name in names
        if not name.is_of_a_part and name.place_id in among.rows and name.name != name.place_id
    }
    begun = [each for each in ids if len(key) >= _SHORTEST_BEGINNING and each.startswith(key)]
    alike = get_close_matches(key, ids, _MOST_SUGGESTED, _LEAST_LIKENESS)
    suggested = list(dict.fromkeys(ids[each] for each in (*begun, *alike)))[:_MOST_SUGGESTED]
    hints = [f" Did you mean {each}?" for each in _listed(suggested, among)]
    return tuple(f"no place has that name.{hint if suggested else ''}" for hint in hints)


def _listed(place_ids: Iterable[str], among: Places) -> tuple[str, str]:
    """With ids, as "Georgia (GEO) or Georgia (US-GA)", and without them."""
    places = [among.place(each) for each in place_ids]
    names = [place.name.removesuffix(" (US state)") for place in places]
    with_ids = [f"{name} ({place.id})" for name, place in zip(names, places, strict=True)]
    plain = [
        f"the {place.kind.replace('state', 'US state')} {name}" if names.count(name) > 1 else name
        for name, place in zip(names, places, strict=True)
    ]
    return " or ".join(with_ids), " or ".join(plain)
