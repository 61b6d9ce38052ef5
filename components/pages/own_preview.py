"""What the empty page for a user's data promises: each view, worked out for the example."""

from functools import cache
from pathlib import Path
from typing import NamedTuple

from markupsafe import Markup

from components.explorer.layout import lead_chart
from components.explorer.page import Sentence
from components.pages.views import PAGES, open_view
from components.pictures.plot import fluid
from data.uploads import Choices, UserFile
from model.own import Own
from model.uploaded import understand

EXAMPLE = ("italy-rates.csv", "italy-population.csv")

_EXAMPLES = Path(__file__).parents[2] / "assets" / "examples"
_CHART_HEIGHT = 230


class Preview(NamedTuple):
    name: str
    sentence: Sentence
    chart_title: str
    chart: Markup
    chart_height: int = _CHART_HEIGHT


@cache
def previews() -> list[Preview]:
    files = [UserFile(name, (_EXAMPLES / name).read_bytes()) for name in EXAMPLE]
    own = Own(table=understand(files, Choices()).population)
    return [_preview(view, own) for view in PAGES]


def _preview(view: str, own: Own) -> Preview:
    opened = open_view("your-data", {"view": view}, own)
    _, chart = lead_chart(opened.page, opened.scene)
    assert chart.figure is not None
    return Preview(
        opened.page.destination.name,
        opened.page.answer(opened.scene).sentence,
        chart.title,
        fluid(chart.figure, _CHART_HEIGHT),
    )
