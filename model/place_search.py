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
    """A name that leads to none of a dataset's places, or to several. `reason` says which."""

    def __init__(self, name: str, value: str, reason: str) -> None:
        super().__init__(name, value, f"the id or the name of one place, but {reason}")
        self.reason = reason


class FoundPlace(NamedTuple):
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
        listed = _listed([*found][:_MOST_LISTED], among)
        raise PlaceError(parameter, text, f"several places fit that name. Is it {listed}?")
    if not found:
        reason = _why_absent(meant, among) if meant else _why_unknown(text, among)
        raise PlaceError(parameter, text, reason)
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


def _why_absent(meant: list[PlaceName], among: Places) -> str:
    for _, place_id, _ in meant:
        if others := [each for each in OFFERS if place_id in catalogue(each).rows]:
            name = catalogue(others[0]).place(place_id).name
            datasets = " or ".join(f"dataset={each}" for each in others)
            return f"the dataset {among.id} lacks {name}. Use {datasets}."
    return "none of the datasets has figures for it."


def _why_unknown(text: str, among: Places) -> str:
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
    hint = f" Did you mean {_listed(suggested, among)}?" if suggested else ""
    return f"no place has that name.{hint}"


def _listed(place_ids: Iterable[str], among: Places) -> str:
    """As "Georgia (GEO) or Georgia (US-GA)"."""
    *others, last = (
        f"{among.place(each).name.removesuffix(' (US state)')} ({each})" for each in place_ids
    )
    return f"{', '.join(others)} or {last}" if others else last
