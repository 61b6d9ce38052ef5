"""Doubt a result that another column of the same measure would change."""

from contextlib import suppress
from dataclasses import replace
from itertools import islice

from data.uploads import SeriesKey, UploadError
from data.uploads.meaning.runs import Run
from data.uploads.meaning.unknown_words import unknown_words
from data.uploads.words.labels import is_total
from data.uploads.words.lookalikes import names_all_causes
from model.uploaded.checks.agreement import AGREEING_READINGS, prove
from model.uploaded.findings import Findings, Switch
from model.uploaded.inventory import Inventory, Selection
from model.uploaded.readings.schedule import Schedule

_MOST_RIVALS = 12

_Columns = dict[SeriesKey, Run]


def check_rivals(
    inventory: Inventory, selection: Selection, schedule: Schedule, findings: Findings
) -> None:
    """Try the other columns that could serve. Those with the same unknown words go together."""
    upload = inventory.upload
    sets: dict[str, _Columns] = {}
    for key in inventory.keys(selection):
        for run in upload.rivals.get(key, ()):
            if not _is_part_of(run, upload.runs[key][0]):
                text = run.column.heading.text
                sets.setdefault(" ".join(unknown_words(text)) or text, {}).setdefault(key, run)

    def switch(columns: _Columns, years: float) -> Switch:
        others = (run for key in columns for run in upload.runs[key] + upload.rivals[key])
        return Switch.to(columns.values(), years, others)

    years, in_use, switches = schedule.life_expectancy(selection.sex), _Columns(), []
    for columns in islice(sets.values(), _MOST_RIVALS):
        swapped = replace(upload, runs=upload.runs | {key: [run] for key, run in columns.items()})
        with suppress(UploadError):
            rival = prove(Inventory(swapped), selection, Findings()).schedule
            if abs(rival.life_expectancy(selection.sex) - years) > AGREEING_READINGS:
                switches.append(switch(columns, rival.life_expectancy(selection.sex)))
                in_use |= {key: upload.runs[key][0] for key in columns}
    if switches:
        origin = next(iter(in_use.values())).table.origin
        switches.insert(0, switch(in_use, years))
        results = "; ".join(f"{each.columns} gives {each.life_expectancy:.2f}" for each in switches)
        doubt = (
            f"{origin}: several columns could serve, and life expectancy depends on which: "
            f"{results}. The first was used. To use another, ignore its rivals."
        )
        findings.warnings.insert(0, doubt)
        findings.switches[doubt] = switches


def _is_part_of(rival: Run, used: Run) -> bool:
    """Smaller counts are no rival to those that are said to be the total."""
    text = used.column.heading.text
    is_whole = used.quantity.measure.is_count and (is_total(text) or names_all_causes(text))
    return is_whole and rival.column.highest <= used.column.highest
