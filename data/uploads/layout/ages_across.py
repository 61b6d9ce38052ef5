"""Lay out a sheet whose ages run along a row so that they run down a column."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from itertools import zip_longest

from data.uploads.grids.grid import Cells, cell_at
from data.uploads.layout.age_headings import AgeHeading
from data.uploads.limits import MAX_COLUMNS, MAX_ROWS, too_large
from data.uploads.words.ages import read_age
from data.uploads.words.labels import sex_named
from data.uploads.words.numerals import is_number
from data.uploads.words.vocabulary import dimension_named, names_age, quantity_named

_SAMPLE_ROWS = 60

Sources = tuple[tuple[int, ...], ...]


def has_label_columns(header: Cells) -> bool:
    """Tell whether the rows are labelled by year, sex or place, and not only by a heading each."""
    labels = [cell for cell in header if cell and read_age(cell) is None and not names_age(cell)]
    return len(labels) > 1 or any(map(dimension_named, labels))


def transposed(rows: list[Cells], top: int) -> tuple[list[Cells], Sources]:
    """Turn each row from `top`, which holds the ages, into a column."""
    if len(rows) > MAX_COLUMNS:
        return [], ()
    kept = [index for index in range(top, len(rows)) if any(rows[index][1:])]
    turned = zip_longest(*(rows[index] for index in kept), fillvalue="")
    return list(turned), tuple((index,) for index in kept)


def plain_ages(header: Cells) -> dict[int, AgeHeading]:
    """Return, by position, the headings that are an age and nothing else."""
    return {p: AgeHeading(c, "Value") for p, c in enumerate(header) if read_age(c) is not None}


def all_ages_positions(rows: list[Cells], top: int, aged: Mapping[int, AgeHeading]) -> list[int]:
    """Find the amounts beside the ages, such as "Total deaths", which must not pass for labels."""
    return [
        position
        for position, cell in enumerate(rows[top])
        if position not in aged
        and (quantity_named(cell) or sex_named(cell) or read_age(cell))
        and any(is_number(cell_at(row, position)) for row in rows[top + 1 : top + _SAMPLE_ROWS])
    ]


def melted(
    origin: str,
    rows: list[Cells],
    top: int,
    aged: Mapping[int, AgeHeading],
    left_out: Sequence[int],
) -> tuple[list[Cells], list[int], Sources]:
    """Give each age of each row a row (age, labels, measures), with the number of its old row."""
    header = rows[top]
    measures = list(dict.fromkeys(heading.measure for heading in aged.values()))
    # An age that comes again under the same measure gets another row, to be checked as a repeat.
    by_age: defaultdict[tuple[str, int], dict[str, int]] = defaultdict(dict)
    seen: Counter[AgeHeading] = Counter()
    for position, heading in aged.items():
        by_age[heading.age, seen[heading]][heading.measure] = position
        seen[heading] += 1
    if len(by_age) * len(measures) * (len(rows) - top) > MAX_ROWS:
        raise too_large(origin, f"{MAX_ROWS:,} values by age")
    labelled = sorted(set(range(len(header))).difference(aged, left_out))
    long = [*rows[:top], ("Age", *(header[position] for position in labelled), *measures)]
    numbers = list(range(1, top + 2))
    for number, row in enumerate(rows[top + 1 :], start=top + 2):
        labels = tuple(cell_at(row, position) for position in labelled)
        if any(cell_at(row, position) for position in aged):
            values = (
                [cell_at(row, at[measure]) if measure in at else "" for at in by_age.values()]
                for measure in measures
            )
            long += [
                (age, *labels, *cells)
                for (age, _), cells in zip(by_age, zip(*values, strict=True), strict=True)
            ]
        else:
            long.append(("", *row))
        numbers += [number] * (len(long) - len(numbers))
    measured = (tuple(p for p, h in aged.items() if h.measure == measure) for measure in measures)
    return long, numbers, ((), *((position,) for position in labelled), *measured)
