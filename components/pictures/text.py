"""Measures, breaks and sets text."""

import html
import json
import re
from functools import cache
from pathlib import Path

from markupsafe import Markup

from components.charts.theme import Spec
from components.markup import tag

FONTS = Path(__file__).parents[2] / "assets/fonts"
WIDTHS = FONTS / "widths.json"
SIZE, LINE_SPACING = 12, 1.3
_UNKNOWN_WIDTH = 0.7


def width(text: str, size: float = SIZE, font: str = "inter") -> float:
    widths = _widths()[font]
    return size * sum(widths.get(character, _UNKNOWN_WIDTH) for character in text)


def wrap(text: str, room: float, size: float, font: str = "inter") -> list[str]:
    """Breaks at ordinary spaces only."""
    lines: list[str] = []
    for word in filter(None, text.split(" ")):
        if lines and width(f"{lines[-1]} {word}", size, font) <= room:
            lines[-1] += f" {word}"
        else:
            lines.append(word)
    return lines


class Label:
    """Text as Plotly reads it: with entities, `<br>` between lines, and `<b>` for a bold line."""

    def __init__(self, text: object, font: Spec | None = None) -> None:
        self._font = font or {}
        self._lines = [
            (html.unescape(re.sub("<[^>]*>", "", line)), "<b>" in line)
            for line in str(text).split("<br>")
        ]
        self.size: float = self._font.get("size", SIZE)
        self.width = max(width(line, self.size) for line, _ in self._lines)
        self.height = LINE_SPACING * self.size * len(self._lines)

    def draw(self, x: float, middle: float, anchor: str, **attributes: object) -> Markup:
        """`middle` is halfway between the top of the first line and the bottom of the last."""
        first = middle - self.height / 2 + self.size
        lines = [
            tag(
                "tspan",
                line,
                x=x,
                y=first + LINE_SPACING * self.size * row,
                font_weight=700 if is_bold else None,
            )
            for row, (line, is_bold) in enumerate(self._lines)
        ]
        return tag(
            "text",
            lines,
            text_anchor=anchor,
            font_size=self._font.get("size"),
            font_weight=self._font.get("weight"),
            fill=self._font.get("color"),
            **attributes,
        )


@cache
def _widths() -> dict[str, dict[str, float]]:
    """In ems, from `scripts/fonts.py`."""
    return dict(json.loads(WIDTHS.read_text(encoding="utf-8")))
