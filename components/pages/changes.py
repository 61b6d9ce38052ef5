"""What a reader's change does to a page's query. Most just set their parameter."""

from collections.abc import Mapping

from components.pages.what_if import questions
from components.pages.what_if.versus import pinned_query, swapped_query
from data.catalogue import catalogue
from data.declarations import BEST, OFFERS

# Asked for by name, as a button that spelt out the scenario could lag behind the sliders.
_ACTIONS = {"pin": pinned_query, "swap": swapped_query}


def changed(query: Mapping[str, str], changes: Mapping[str, str | None]) -> dict[str, str]:
    """Applied in order. None restores a default."""
    query = dict(query)
    for name, value in changes.items():
        if name == "scenario" and value in _ACTIONS:
            query = _ACTIONS[value](query)
            continue
        if name == "question" and value in questions.IDS:
            query = questions.asked(query, value)
            continue
        query.pop(name, None)
        if value:
            query[name] = value
        if name == "region" and value and not _stays_chosen(query):
            query.pop("place", None)
    return query


def _stays_chosen(query: Mapping[str, str]) -> bool:
    """Whether the place lies in the region."""
    dataset = query.get("dataset", BEST)
    area = catalogue(dataset if dataset in OFFERS else BEST).areas.get(query["region"])
    return area is None or area.holds(query.get("place", ""))
