"""A chart with its title, notes, source, table and downloads."""

from components.charts.chart import Chart
from components.explorer.controls import button
from components.explorer.page import Panel, Scene, V, listed
from components.nodes import Node, dmc, html, lifeloss
from components.pictures import plot
from components.tables import shown_rows, sorted_by

GRAPH_CONFIG = {"displayModeBar": False, "scrollZoom": False, "topojsonURL": "assets/maps/"}


def panel(scene: Scene[V], declared: Panel[V], chart: Chart, has_picture: bool = False) -> Node:
    name = declared.id
    is_table = chart.figure is None and chart.body is None
    has_table = is_table or name in listed(scene.view.tables)
    source = html.P(f"Source: {chart.caption.source}.", id=f"{name}-source", className="source")
    hint = chart.hint and html.Span(f" {chart.hint}", className="hint")
    notes = [" ".join(filter(None, chart.notes)), hint]
    return html.Section(
        [
            html.H2(chart.title, id=f"{name}-title"),
            html.P(chart.caption.scenario, id=f"{name}-scenario", className="scenario"),
            None if scene.view.embed else chart.choices,
            chart.body and html.Div(chart.body, id=f"{name}-body", className="body"),
            is_graph(chart) and _plot(name, chart, has_picture),
            is_table and _table(scene, name, chart),
            html.P(notes, id=f"{name}-notes", className="notes"),
            html.Div([source, _actions(scene, name, chart, has_table)], className="panel-foot"),
            html.Div(
                [has_table and not is_table and _table(scene, name, chart)], id=f"{name}-numbers"
            ),
        ],
        id=f"panel-{name}",
        className="panel wide" if declared.wide else "panel",
    )


def is_graph(chart: Chart) -> bool:
    return chart.figure is not None and chart.body is None


def graph(name: str, chart: Chart, has_picture: bool = False) -> Node:
    assert chart.figure is not None
    return lifeloss.Graph(
        id=f"{name}-graph",
        figure=chart.figure,
        config=GRAPH_CONFIG,
        height=chart.height,
        selectsPlaces=chart.selects_places,
        **({"picture": str(plot.fluid(chart.figure, chart.height))} if has_picture else {}),
    )


def _plot(name: str, chart: Chart, has_picture: bool) -> Node:
    return html.Div(
        graph(name, chart, has_picture),
        role="img",
        aria_labelledby=f"{name}-title {name}-scenario",
        className="plot",
    )


def _table(scene: Scene[V], name: str, chart: Chart) -> Node:
    columns = [column for column in chart.table() if column.is_shown]
    panel_id, by = scene.view.sorting or ("", 0)
    by = by if panel_id == name and abs(by) <= len(columns) else 0
    if by:
        columns = sorted_by(columns, abs(by) - 1, descending=by < 0)
    data = {"head": [column.name for column in columns], "body": shown_rows(columns)}
    return html.Div(
        dmc.Table(id=f"{name}-table", data=data, stickyHeader=True, tabularNums=True),
        role="group",
        aria_labelledby=f"{name}-title",
        tabIndex=0,
        className="numbers scrolls",
        data_panel=name,
        data_sorted=str(by),
    )


def _actions(scene: Scene[V], name: str, chart: Chart, has_table: bool) -> Node:
    others = [each for each in listed(scene.view.tables) if each != name]
    toggled = ",".join(others if has_table else [*others, name])
    table = button(
        "Table", {"tables": toggled}, "", id=f"{name}-toggle", aria_expanded=str(has_table).lower()
    )
    formats = ("csv", "png", "svg") if chart.can_be_drawn else ("csv",)
    return html.Div(
        [
            (chart.figure or chart.body) and table,
            *(
                html.Button(each.upper(), type="button", data_download=each, data_panel=name)
                for each in formats
            ),
            not (scene.is_own or scene.view.embed)
            and html.Button("Embed", type="button", data_embed=name),
        ],
        role="group",
        aria_labelledby=f"{name}-title",
        className="actions",
    )
