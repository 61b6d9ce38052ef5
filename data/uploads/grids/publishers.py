"""Rewrite what only one publisher does into the plain form that the general steps read."""

import re
from dataclasses import replace

from data.uploads.grids.grid import Cells, Grid, cell_at

_HMD_TITLE = re.compile(
    r"(?P<place>.{1,80}?), +"
    r"(?P<content>Deaths|Death rates|Exposure to risk|Life tables|Population size) \("
)
_HMD_YEAR = re.compile(r"([0-9]{4})([-+]?)")
_WONDER_FILTER = re.compile(
    r"(?:[UM]CD - )?(?:ICD-10 [^:]+|Injury [^:]+|Drug/Alcohol [^:]+|Place of Death): (?!All\b)"
)
_WONDER_FOOTER_ROWS = 200
_WPP_COUNT = re.compile(r"(Pop|Death)(Male|Female|Total)")


def adapt(sheet: Grid) -> Grid:
    """Apply the adapter, if any, that the sheet's first row calls for."""
    first = sheet.rows[0] if sheet.rows else ()
    if "\\" in cell_at(first, 0) and "," in first[0]:
        return replace(sheet, rows=_split_eurostat_keys(sheet.rows))
    if "[ESTAT]" in cell_at(first, 0):
        return replace(sheet, place=_eurostat_place(sheet.rows))
    if cell_at(first, 0) == "Notes":
        rows = [_label_wonder_total(row) for row in sheet.rows]
        return replace(sheet, rows=rows, restriction=_wonder_restriction(rows))
    if "LocID" in first:
        return replace(sheet, rows=[_state_wpp_unit(first), *sheet.rows[1:]])
    if title := _HMD_TITLE.match(" ".join(first)):
        stocks = title["content"] == "Population size"
        rows = list(map(_date_hmd_stock, sheet.rows)) if stocks else sheet.rows
        return replace(sheet, rows=rows, place=title["place"])
    return sheet


def _split_eurostat_keys(rows: list[Cells]) -> list[Cells]:
    r"""Eurostat's TSV packs all labels into the first cell: `freq,sex,age,geo\TIME_PERIOD`."""
    commas = rows[0][0].count(",", 0, 100)
    return [
        (*row[0].partition("\\")[0].split(",", commas), *row[1:]) if row else row for row in rows
    ]


def _eurostat_place(rows: list[Cells]) -> str | None:
    """Eurostat's workbooks list what all of a sheet's cells share above the table."""
    shared = (row for row in rows[:20] if cell_at(row, 0).startswith("Geopolitical entity"))
    return next((cell for row in shared for cell in row[1:] if cell), None)


def _label_wonder_total(row: Cells) -> Cells:
    """CDC WONDER marks a total in its first column, and leaves blank what was summed over."""
    return tuple(cell or "Total" for cell in row) if cell_at(row, 0) == "Total" else row


def _wonder_restriction(rows: list[Cells]) -> str | None:
    """CDC WONDER names the causes that were picked only among the query's parameters, below."""
    lines = (cell_at(row, 0) for row in rows[-_WONDER_FOOTER_ROWS:])
    return next(filter(_WONDER_FILTER.match, lines), None)


def _state_wpp_unit(header: Cells) -> Cells:
    """The UN's bulk files count in thousands without saying so."""
    return tuple(f"{cell} (thousands)" if _WPP_COUNT.fullmatch(cell) else cell for cell in header)


def _date_hmd_stock(row: Cells) -> Cells:
    """HMD counts on 1 January; where a border moved, `1959-` is the count just before."""
    year = _HMD_YEAR.fullmatch(cell_at(row, 0))
    if year is None:
        return row
    return (f"{int(year[1]) - 1}-12-31" if year[2] == "-" else f"{year[1]}-01-01", *row[1:])
