"""Read numbers as people write them: decimal commas, thousands marks, flags, gaps."""

import math
import re
import unicodedata
from collections.abc import Collection
from dataclasses import dataclass

_MISSING = re.compile(
    r"|[.:…x/*?]+|:\s?[a-z]{1,3}|n/?a|n\.[ad]\.?|nan|null|none|#.*|\[[a-z]\]"
    r"|suppressed|unreliable|missing|not (applicable|available)",
    re.I,
)
_NIL = {"-", "\u2013", "\u2014"}
# Eurostat's "123 ep", WONDER's "4.1 (Unreliable)", footnote stars and percent signs.
_FLAG = re.compile(r"(?: [bcdefnprsuz]{1,3}| ?\([A-Za-z]+\)|\*+| ?%)$")
_SPACED_THOUSANDS = re.compile(r"(?<=[0-9])[ '\u2019](?=[0-9]{3}(?![0-9]))")
_WRITTEN_WITH = {
    decimal: re.compile(
        rf"[-+]?(?:[0-9]+|[1-9][0-9]{{0,2}}(?:[{other}][0-9]{{3}})+|(?=[{decimal}][0-9])"
        rf"|[1-9][0-9]?(?:[{other}][0-9]{{2}})+[{other}][0-9]{{3}})"  # India's 12,34,567
        rf"(?:[{decimal}][0-9]+)?(?:[eE][-+]?[0-9]+)?"
    )
    for decimal, other in (".,", ",.")
}
_OTHER_MARK = {".": ",", ",": "."}
_LONGEST_NUMBER = 40
_LARGEST_NUMBER = 1e15


@dataclass(frozen=True)
class Notation:
    """The decimal mark of some cells, or None if they contradict each other.

    `assumed_from` is a cell such as `5.813` when no cell proved how that is meant.
    """

    decimal_mark: str | None
    assumed_from: str | None = None


def is_missing(cell: str) -> bool:
    """Tell whether a cell says that there is no value."""
    return bool(_MISSING.fullmatch(cell))


def is_nil(cell: str) -> bool:
    """Tell whether a cell is the dash that statistical offices print for "none"."""
    return cell in _NIL


def is_percent(cell: str) -> bool:
    return cell.endswith("%")


def is_number(cell: str) -> bool:
    """Tell whether a cell is a number in some notation."""
    return bool(_possible_marks(_digits(cell)))


def find_notation(cells: Collection[str], *, fractional: bool) -> Notation:
    """Find the decimal mark from the cells that can be read only one way.

    Without such a cell, `5.813` has a thousands mark: real decimals would not always be three.
    The exception is a `fractional` quantity, such as a rate, that has the mark in every cell.
    """
    proven: set[str] = set()
    doubtful: dict[str, str] = {}
    for cell in cells:
        if "." in cell or "," in cell:
            marks = _possible_marks(_digits(cell))
            if len(marks) == 1:
                proven.update(marks)
            elif marks:
                doubtful.setdefault("," if "." in cell else ".", cell)
    if proven:
        return Notation(proven.pop() if len(proven) == 1 else None)
    if len(doubtful) != 1:
        return Notation(None)
    mark, example = doubtful.popitem()
    all_marked = not any(cell.isdecimal() for cell in cells)
    return Notation(_OTHER_MARK[mark] if fractional and all_marked else mark, example)


def read_number(cell: str, notation: Notation) -> float | None:
    """Return a cell's finite value, or None if it is not a number or could be two."""
    digits = _digits(cell)
    marks = _possible_marks(digits)
    if notation.decimal_mark in marks:
        marks = [notation.decimal_mark]
    values = {float(digits.replace(_OTHER_MARK[mark], "").replace(mark, ".")) for mark in marks}
    if len(values) != 1:
        return None
    value = values.pop()
    return value if math.fabs(value) < _LARGEST_NUMBER else None


def _digits(cell: str) -> str:
    if len(cell) > _LONGEST_NUMBER:
        return ""
    if not cell.isascii():
        # A superscript is a footnote, which normalising would turn into one more digit.
        cell = unicodedata.normalize("NFKC", cell.rstrip("¹²³⁴⁵⁶⁷⁸⁹⁰")).replace("\u2212", "-")
    return _SPACED_THOUSANDS.sub("", _FLAG.sub("", cell))


def _possible_marks(digits: str) -> list[str]:
    return [mark for mark, pattern in _WRITTEN_WITH.items() if pattern.fullmatch(digits)]
