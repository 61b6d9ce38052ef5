"""Pair a file that names no place with one of a workbook's sheets, each of which is a place."""

from typing import NamedTuple

from data.uploads import Upload
from data.uploads.errors import listed, quoted
from data.uploads.meaning.named_table import NamedTable
from data.uploads.words.labels import is_total
from data.uploads.words.spelling import words

# A code such as IN or OR is too easily a word of a title.
_LONGEST_CODE = 3


class Pairing(NamedTuple):
    place: str
    warning: str


def pairing(upload: Upload) -> Pairing | None:
    """The place that the file's name or title mentions; else the total; else the first sheet.

    None if the titles say that the file and that sheet are about different places.
    """
    sheets: dict[str, NamedTable] = {}
    for table in upload.tables:
        if table.place and table.place != table.grid.place:
            sheets.setdefault(table.place, table)
    unplaced = next((runs[0] for key, runs in upload.runs.items() if key.place is None), None)
    if unplaced is None or len(sheets) < 2:
        return None
    about = words(" ".join([unplaced.table.origin, *unplaced.table.title]))
    names = (place for place in sheets if len(place) > _LONGEST_CODE and not is_total(place))
    named = [place for place in names if f" {words(place)} " in f" {about} "]
    place = max(named, key=len) if named else next(filter(is_total, sheets), next(iter(sheets)))
    subjects = {unplaced.context.subject, sheets[place].context.subject} - {None}
    if len(subjects) > 1 and not (named or is_total(place)):
        return None
    others = listed((quoted(other) for other in sheets if other != place), 3)
    return Pairing(
        place,
        f"{unplaced.table.origin} has no column of places, and was paired with "
        f"{sheets[place].table.origin}. If it is for another ({others}), choose that sheet under "
        '"Check or correct how it was read", or in the API\'s "sheets".',
    )
