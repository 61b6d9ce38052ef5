"""What a panel shows."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field

from components.charts.theme import Spec
from components.nodes import Node
from components.tables import Table


@dataclass(frozen=True)
class Caption:
    """What lets a chart stand alone."""

    scenario: str
    source: str
    small_print: str = ""
    """The method and what the ranges mean. A page says that once; an export, on each chart."""
    facts: Mapping[str, str] = field(default_factory=dict)
    """The place, the year and so on, as further columns of a CSV."""


@dataclass(frozen=True)
class Chart:
    title: str
    caption: Caption
    table: Callable[[], Table]
    """Built only when somebody opens or downloads it."""
    figure: Spec | None = None
    body: Node | None = None
    """Stands in for a figure. With neither, the table itself is shown."""
    notes: Sequence[str] = ()
    height: int = 320
    selects_places: bool = False
    """A click on a point selects the place in its `customdata`, or else its location."""
    takes_warnings: bool = True
    """Whether the answer's warnings hold for it: not for other places, or another source."""
    hint: str = ""
    """What a reader can do with it on screen."""
    unit: str = ""
    """Of the table's figures."""
    choices: Node | None = None
    """Buttons that lead to another form of the chart, or to its details."""
    on_paper: Callable[[], Spec] | None = None
    """The figure that stands for a `body` in a download. It too is built only then."""

    @property
    def can_be_drawn(self) -> bool:
        return self.figure is not None or self.on_paper is not None
