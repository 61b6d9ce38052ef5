"""Warn where a table's labels may not have told what its numbers are, or whose."""

from data.uploads.errors import quoted
from data.uploads.meaning.column import SAMPLE_CELLS
from data.uploads.meaning.named_table import NamedTable
from data.uploads.words.vocabulary import quantity_named

_LOST_LETTER = "\ufffd"


def label_warnings(named: NamedTable) -> list[str]:
    return [text for text in (_garbled(named), _more_deaths(named)) if text]


def _more_deaths(named: NamedTable) -> str | None:
    """The plainest heading is taken for all deaths, so no other column should hold more."""
    used = {(c.year, c.sex): c for c in named.columns if c.role == "deaths"}
    for other in named.columns:
        if (
            other.role != "ignore"
            or other.objection
            or quantity_named(other.heading.text) != "deaths"
        ):
            continue
        if (kept := used.get((other.year, other.sex))) and other.highest > kept.highest:
            return (
                f"{named.table.origin}: column {quoted(kept.heading.label)} was taken for all "
                f"deaths, but {quoted(other.heading.label)} holds more. If that is the right one, "
                "change their roles on the page, or delete the first."
            )
    return None


def _garbled(named: NamedTable) -> str | None:
    """A garbled place or age is harmless: the one is only a name, the other is refused."""
    table, code_page = named.table, named.grid.code_page
    labels = [
        *(heading.text for heading in table.headings),
        *table.title,
        *(line for lines in table.sections.values() for line in lines),
        *(c for each in named.columns if each.role == "ignore" for c in each.cells[:SAMPLE_CELLS]),
    ]
    is_unsure = code_page is not None and not code_page.is_proven
    for label in labels:
        if _LOST_LETTER in label or (is_unsure and not label.isascii()):
            return (
                f"{table.origin}: the encoding is unsure, so a sex, a measure or a unit may have "
                f"been missed. If {quoted(label)} is not what you wrote, save the file as UTF-8."
            )
    return None
