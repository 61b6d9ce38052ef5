"""A view on one card, in the size of a link's preview: its sentence, lead chart and source."""

from collections.abc import Sequence

from markupsafe import Markup

from components.charts.chart import Chart
from components.explorer.page import Sentence
from components.markup import tag
from components.pictures import plot
from components.pictures.rasteriser import as_png as as_png
from components.pictures.text import wrap

WIDTH, HEIGHT = 1200, 630
# Previews are shown small, so all is laid out on a smaller card and enlarged.
_ZOOM = 1.25
_WIDTH, _HEIGHT, _PADDING = WIDTH / _ZOOM, HEIGHT / _ZOOM, 22
# A viewer without our fonts sets the text in wider ones.
_ROOM = 0.96 * (_WIDTH - 2 * _PADDING)
_SENTENCE_SIZES, _SENTENCE_LINES = (25, 22, 19), 3
_SANS, _SERIF = "Inter, Helvetica, Arial, sans-serif", "'Source Serif 4', 'Times New Roman', serif"
_INK, _MUTED, _ACCENT, _CAUTION = "#1c2733", "#566270", "#14609f", "#654700"
_NO_BREAK = "\N{NO-BREAK SPACE}"


def as_svg(sentence: Sentence, warnings: Sequence[str], chart: Chart) -> Markup:
    head = _Column()
    _add_sentence(head, sentence)
    head.height += 8
    head.add_paragraph(chart.title, 14, fill=_INK, font_weight=600)
    head.add_paragraph(chart.caption.scenario, 11, fill=_MUTED)
    foot = _Column()
    foot.add_paragraph(" ".join(warnings), 11, fill=_CAUTION)
    foot.add_paragraph(f"Source: {chart.caption.source}. Chart: lifeloss.", 11, fill=_MUTED)

    top, bottom = _PADDING - 6 + head.height, _HEIGHT - _PADDING + 6 - foot.height
    parts = [
        tag("title", str(sentence)),
        tag("rect", width="100%", height="100%", fill="#fff"),
        tag("rect", width="100%", height=5, fill=_ACCENT),
        head.at(_PADDING - 6),
        _plot(chart, top, bottom - top),
        foot.at(bottom),
    ]
    return tag(
        "svg",
        parts,
        xmlns="http://www.w3.org/2000/svg",
        width=WIDTH,
        height=HEIGHT,
        viewBox=f"0 0 {_WIDTH:g} {_HEIGHT:g}",
        font_family=_SANS,
        role="img",
    )


def _plot(chart: Chart, top: float, room: float) -> Markup:
    """Scaled down rather than flattened, as its labels were placed for its own height."""
    assert chart.figure is not None
    scale = min(room / chart.height, 1)
    width, height = (_WIDTH - 2 * _PADDING) / scale, room / scale
    drawn = plot.draw(chart.figure, width, height)
    area = tag(
        "svg",
        drawn.content,
        x=drawn.left,
        y=drawn.top,
        width=width - drawn.left - drawn.right,
        height=height - drawn.top - drawn.bottom,
        overflow="visible",
    )
    return tag("g", area, transform=f"translate({_PADDING},{top:.1f}) scale({scale:.3f})")


class _Column:
    """Lines of text, one below the other."""

    def __init__(self) -> None:
        self._lines: list[Markup] = []
        self.height = 0.0

    def add_line(self, content: str | list[str], size: float, **style: object) -> None:
        self._lines.append(tag("text", content, y=self.height + size, font_size=size, **style))
        self.height += 1.3 * size

    def add_paragraph(self, text: str, size: float, **style: object) -> None:
        for line in wrap(text, _ROOM, size):
            self.add_line(line, size, **style)

    def at(self, top: float) -> Markup:
        return tag("g", self._lines, transform=f"translate({_PADDING},{top:.1f})")


def _add_sentence(column: _Column, sentence: Sentence) -> None:
    """In the largest size at which it leaves room for the chart. Its key stays on one line."""
    key = sentence.key.replace(" ", _NO_BREAK)
    for size in _SENTENCE_SIZES:
        lines = wrap(sentence.before + key + sentence.after, _ROOM, size, "source-serif-400")
        if len(lines) <= _SENTENCE_LINES:
            break
    key_starts = len(sentence.before)
    for line in lines:
        content = [line]
        if key_starts >= 0 and line[key_starts:].startswith(key):
            strong = tag("tspan", sentence.key, fill=_ACCENT, font_weight=700)
            content = [line[:key_starts], strong, line[key_starts + len(key) :]]
        column.add_line(content, size, fill=_INK, font_family=_SERIF)
        key_starts -= len(line) + 1
