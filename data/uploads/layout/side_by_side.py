"""Tables with several columns of ages: one table folded to fit a page, or two for the same ages."""

from collections import defaultdict
from dataclasses import replace

from data.uploads.errors import UploadError, quoted
from data.uploads.layout.table import TidyTable
from data.uploads.limits import check_cells
from data.uploads.words.ages import AgeGroup, read_age
from data.uploads.words.vocabulary import names_age, quantity_named


def unfolded(table: TidyTable) -> TidyTable:
    """Put under each other the blocks that repeat the same headings for other ages."""
    blocks = _folds(table)
    if not blocks:
        return table
    age = blocks[0].index(table.age_position)
    kept = [(block, i) for block in blocks for i, a in enumerate(table.columns[block[age]]) if a]
    check_cells(table.origin, len(kept), len(blocks[0]))
    columns = tuple(
        tuple(table.columns[block[n]][index] for block, index in kept)
        for n in range(len(blocks[0]))
    )
    return replace(
        table,
        headings=tuple(table.headings[position] for position in blocks[0]),
        columns=columns,
        age_position=age,
        age_labels=columns[age],
        ages={label: read_age(label) for label in set(columns[age])},
        sections={n: table.sections[i] for n, (_, i) in enumerate(kept) if i in table.sections},
        sources=tuple(zip(*blocks, strict=True)),
        row_numbers=[table.row_numbers[index] for _, index in kept],
    )


def _folds(table: TidyTable) -> list[list[int]]:
    """The positions of each block's columns, or nothing if the table is not folded."""
    positions: defaultdict[tuple[str, ...], list[int]] = defaultdict(list)
    for position, (heading, cells) in enumerate(zip(table.headings, table.columns, strict=True)):
        if any(cells):
            positions[heading.parts].append(position)
    over_ages = table.headings[table.age_position].parts
    count = len(positions[over_ages])
    repeated = [each for each in positions.values() if len(each) > 1]
    if min(count, len(repeated)) < 2 or not over_ages or any(len(r) != count for r in repeated):
        return []
    # A column of labels that stands only once, such as the year, goes with every block.
    once = [each[0] for each in positions.values() if len(each) == 1]
    if any(quantity_named(table.headings[position].text) for position in once):
        return []
    blocks = [[each[n % len(each)] for each in positions.values()] for n in range(count)]
    ages = [set(table.columns[position]) - {""} for position in positions[over_ages]]
    if sum(map(len, ages)) > len(set().union(*ages)):
        return []
    return sorted(blocks, key=lambda block: table.age_position not in block)


def check_same_ages(table: TidyTable) -> None:
    """Two tables beside each other read as one only if their rows are for the same ages."""
    own = set(filter(names_age, table.headings[table.age_position].parts))
    first = table.columns[table.age_position]
    for heading, cells in zip(table.headings, table.columns, strict=True):
        if not own.intersection(heading.parts[-1:]) or cells == first:
            continue
        for one, other in dict.fromkeys(zip(first, cells, strict=True)):
            if isinstance(age := read_age(other), AgeGroup) and str(age) != str(read_age(one)):
                raise UploadError(
                    f"{table.origin}, {table.row_name(cells.index(other))}: age {quoted(one)} "
                    f"stands beside age {quoted(other)}. Put each table in a file of its own, or "
                    "choose the cells of one on the page."
                )
