"""A chart as a file."""

import re
import unicodedata
from typing import Literal

from pydantic import BaseModel, Field

from components.charts.standalone import standalone
from components.explorer.page import Page, Scene, V
from components.explorer.panel import GRAPH_CONFIG
from components.tables import table_as_csv, with_facts


class Download(BaseModel):
    panel: str = Field(max_length=60)
    format: Literal["csv", "png", "svg"]


def prepare(page: Page[V], scene: Scene[V], wanted: Download) -> dict[str, object] | None:
    """CSV as text, or a figure for the browser to draw. None if there is no such chart."""
    declared = page.panels_of(scene).get(wanted.panel)
    if declared is None:
        return None
    chart = declared.draw(scene)
    file: dict[str, object] = {
        "name": _file_name(declared.id, chart.caption.scenario),
        "format": wanted.format,
    }
    warnings = page.warnings_for(scene, chart)
    if wanted.format == "csv":
        facts = {
            **chart.caption.facts,
            "Measure": chart.title,
            "Unit": chart.unit,
            "Source": chart.caption.source,
            "Caveat": " ".join(warnings),
        }
        return file | {"text": table_as_csv(with_facts(chart.table(), facts))}
    if not chart.can_be_drawn:
        return None
    figure = standalone(chart, warnings)
    return file | {"figure": figure | {"config": GRAPH_CONFIG}}


def _file_name(*parts: str) -> str:
    text = " ".join(parts).replace("–", " ").replace("%", " percent")
    plain = unicodedata.normalize("NFKD", text).encode("ascii", "ignore").decode()
    return "-".join(["lifeloss", *re.findall("[a-z0-9]+", plain.lower())])[:120]
