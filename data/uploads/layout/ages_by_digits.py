"""Read ages in an unknown language by their digits, once the user has said where they are."""

import re
from collections.abc import Iterable

from data.uploads.errors import listed, quoted
from data.uploads.grids.grid import Cells, cell_at, with_cell
from data.uploads.layout.body import has_values
from data.uploads.words.ages import AgeGroup, read_age

_NUMBER = re.compile(r"\d+")
_MOST_DIGITS = 3


def column_by_digits(
    origin: str, rows: list[Cells], position: int, first: int, notes: list[str]
) -> list[Cells]:
    """Rewrite the ages of a column, and empty the rows among them that have no digits."""
    labels = dict.fromkeys(cell_at(row, position) for row in rows[first:])
    unread = {label for label in labels if label and read_age(label) is None}
    unread_rows = (row for row in rows[first:] if cell_at(row, position) in unread)
    unknown = {row[position] for row in unread_rows if has_values(row, position)}
    plain = _plain(origin, [a for a in labels if a in unknown or read_age(a)], notes)
    if not plain:
        return rows
    aged = [index for index in range(first, len(rows)) if cell_at(rows[index], position) in plain]
    rewritten = list(rows)
    left_out: dict[str, None] = {}
    for index in range(aged[0], aged[-1] + 1):
        label = cell_at(rows[index], position)
        if label in plain:
            rewritten[index] = with_cell(rows[index], position, plain[label])
        elif label in unknown and not _NUMBER.search(label):
            rewritten[index], left_out[label] = (), None
    if left_out:
        notes.append(f"{origin}: rows labelled {listed(map(quoted, left_out), 3)} were left out.")
    return rewritten


def row_by_digits(origin: str, row: Cells, notes: list[str]) -> Cells:
    plain = _plain(origin, dict.fromkeys(row), notes)
    return tuple(plain.get(cell, cell) for cell in row)


def _plain(origin: str, labels: Iterable[str], notes: list[str]) -> dict[str, str]:
    """Spell all ages plainly; or none, if none needs it."""
    plain = {label: age for label in labels if (age := _spelled(label))}
    changed = [label for label in plain if read_age(label) is None]
    if not changed:
        return {}
    # "Under 1" has the digits of the next group's first year.
    youngest, *others = plain
    starts = (_NUMBER.findall(plain[label])[:1] for label in others)
    if youngest in changed and plain[youngest] != "0" and [plain[youngest]] in starts:
        plain[youngest] = f"<{plain[youngest]}"
    examples = (f"{quoted(a)} as {plain[a]}" for a in dict.fromkeys([changed[0], changed[-1]]))
    notes.append(f"{origin}: ages were read by their digits, {' and '.join(examples)}.")
    return plain


def _spelled(label: str) -> str | None:
    if age := read_age(label):
        return label if isinstance(age, AgeGroup) else None
    numbers = _NUMBER.findall(label)
    if len(numbers) not in (1, 2) or max(map(len, numbers)) > _MOST_DIGITS:
        return None
    plain = "-".join(str(int(number)) for number in numbers) + ("+" if "+" in label else "")
    return plain if isinstance(read_age(plain), AgeGroup) else None
