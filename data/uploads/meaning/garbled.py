"""Warn where a wrong encoding may have hidden what a table's numbers are, or whose."""

from data.uploads.errors import quoted
from data.uploads.meaning.column import SAMPLE_CELLS
from data.uploads.meaning.named_table import NamedTable

_LOST_LETTER = "\ufffd"


def garbled_labels(named: NamedTable) -> str | None:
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
