"""The headline figures of several places, in one small table."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from components.charts import theme
from components.charts.chart import Caption, Chart
from components.charts.quantity import MEASURES
from components.nodes import Node, html
from components.tables import Column, Table, with_range
from model.estimate import Estimate
from model.ranking import Measure

_HEADINGS: dict[Measure, str] = {
    "excess_deaths": "Excess deaths",
    "excess_deaths_per_100k": "Per 100,000",
    "excess_deaths_standardised": "Age-standardised",
    "yll": "Years of life lost",
    "loss": "Life expectancy lost",
}
SHOWN = tuple(_HEADINGS)


class Compared(NamedTuple):
    name: str
    years: str
    source: str
    figures: Mapping[Measure, Estimate]
    marks: Sequence[str]
    """Whatever keeps it from being compared as it is."""
    caveat: str
    worst_year: str = ""
    recovery: str = ""
    recovery_detail: str = ""


def side_by_side(
    caption: Caption, rows: Sequence[Compared], notes: Sequence[str], doubts: Sequence[str]
) -> Chart:
    is_whole = bool(rows[0].recovery)
    headings = dict(_HEADINGS)
    if is_whole:
        headings["loss"] = "Worst year’s loss"
    names = ["Place", *headings.values(), *(["Back at 2019 level"] if is_whole else [])]

    def cell(row: Compared, measure: Measure) -> Node:
        quantity, figure = MEASURES[measure], row.figures[measure]
        worded = quantity.word(figure)
        when = f"{row.worst_year}; " if measure == "loss" and is_whole else ""
        parts = [html.Strong(worded.plain), html.Span(when + worded.evidence)]
        kind = "" if worded.is_clear else "hedged"
        return html.Td(parts, data_label=headings[measure], className=kind)

    def line(row: Compared, colour: str) -> Node:
        name = [row.name, html.Span("; ".join(row.marks))]
        back = [html.Strong(row.recovery), html.Span(row.recovery_detail)]
        recovery = html.Td(back, data_label=names[-1]) if is_whole else None
        head = html.Th(name, scope="row", style={"borderLeftColor": colour})
        return html.Tr([head, *(cell(row, measure) for measure in headings), recovery])

    grid = html.Table(
        [
            html.Thead(html.Tr([html.Th(name, scope="col") for name in names])),
            html.Tbody(
                [line(row, colour) for row, colour in zip(rows, theme.SERIES_COLOURS, strict=False)]
            ),
        ],
        className="side-by-side",
    )
    folded = [html.Summary("Caveats"), *map(html.P, doubts)]
    body = html.Div([grid, html.Details(folded, className="small-print") if doubts else None])

    def table() -> Table:
        columns = [
            Column("Place", [row.name for row in rows]),
            Column("Year", [row.years for row in rows]),
        ]
        for measure in headings:
            quantity = MEASURES[measure]
            label = "Life expectancy lost (years)" if measure == "loss" else quantity.label
            figures = Estimate.stacked([row.figures[measure] for row in rows])
            columns += with_range(label, figures, quantity.decimals, quantity.negative)
        if is_whole:
            columns.append(Column("Worst year", [row.worst_year for row in rows]))
            columns.append(Column(names[-1], [row.recovery for row in rows]))
        return [
            *columns,
            Column("Source", [row.source for row in rows], is_shown=False),
            Column("Caveat", [row.caveat for row in rows], is_shown=False),
        ]

    standard = (
        "Age-standardised: per 100,000, as if each place had the ages of the WHO World Standard "
        "Population. Ranges are in small type."
    )
    if is_whole:
        standard += " The worst year’s loss and the 2019 level are those of life expectancy."
    unit = "as each column says"
    return Chart("Side by side", caption, table, body=body, notes=[standard, *notes], unit=unit)
