"""From a page's address to the scene that it shows."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any

from components import site
from components.explorer.controls import switch
from components.explorer.page import Page, Scene
from components.nodes import Node, html
from components.pages import by_age, life_table, observed, what_if
from components.pages.observed.view import has_whole
from components.query import fallback_notice, parse_leniently, to_query
from components.tracking import TRACKING
from model.own import Own
from model.parameters import ParameterError

PAGES: dict[str, Page[Any]] = {
    each.destination.id: each for each in (what_if.PAGE, by_age.PAGE, observed.PAGE)
}
_OWN_PAGES: dict[str, Page[Any]] = {"life-table": life_table.PAGE, **PAGES}


@dataclass(frozen=True)
class Opened:
    page: Page[Any]
    scene: Scene[Any]
    notices: dict[str, str]
    """By the parameter that was dropped, or whose place was taken for a wider one."""

    @property
    def query(self) -> dict[str, str]:
        """The shortest one that restores the view."""
        is_a_view = self.scene.is_own and self.page is not life_table.PAGE
        return ({"view": self.page.destination.id} if is_a_view else {}) | to_query(self.scene.view)


def open_view(page_id: str, query: Mapping[str, str], own: Own | None = None) -> Opened:
    """With a user's own data, the parameter `view` chooses among the pages."""
    kept = {name: value for name, value in query.items() if not name.startswith(TRACKING)}
    notices = {}
    if own is None:
        page = PAGES[page_id]
    else:
        wanted, offered = kept.pop("view", "life-table"), _own_pages(own)
        page = offered.get(wanted, life_table.PAGE)
        if wanted in _OWN_PAGES and wanted not in offered:
            # Under the views' buttons it says why. The view's own parameters go with it.
            kept = {name: value for name, value in kept.items() if name in page.view.model_fields}
        elif wanted not in offered:
            notices["view"] = fallback_notice(
                ParameterError("view", wanted, f"one of {', '.join(offered)}")
            )
    scene, dropped = parse_leniently(page.view, kept, partial(page.scene, own=own))
    return Opened(page, scene, notices | dropped | dict(scene.notes))


def own_views(own: Own, current: Page[Any]) -> Node:
    """The buttons that switch between the views of a user's data."""
    options = [
        (
            "Life table" if page.destination is site.YOUR_DATA else page.destination.name,
            {"view": name, "tab": None, "tables": None, "sort": None}
            | ({"year": "all"} if page is observed.PAGE and has_whole(own) else {}),
            page is current,
        )
        for name, page in _own_pages(own).items()
    ]
    return html.Div(
        [
            switch("Views of your data", options, "views"),
            not own.years and html.P(own.why_no_years, className="help"),
        ],
        className="own-views",
    )


def _own_pages(own: Own) -> dict[str, Page[Any]]:
    return {
        name: page for name, page in _OWN_PAGES.items() if own.years or page is not observed.PAGE
    }
