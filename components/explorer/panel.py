"""A chart with its title, notes, source, table and downloads."""

from components.charts.chart import Chart
from components.explorer.controls import button
from components.explorer.page import Panel, Scene, V, listed
from components.nodes import Node, dcc, dmc, html
from components.tables import shown_rows

GRAPH_CONFIG = {"displayModeBar": False, "scrollZoom": False, "topojsonURL": "assets/maps/"}
_TALLEST = 440


def panel(scene: Scene[V], declared: Panel[V], chart: Chart) -> Node:
    name = declared.id
    is_table = chart.figure is None and chart.body is None
    has_table = is_table or name in listed(scene.view.tables)
    source = html.P(f"Source: {chart.caption.source}.", id=f"{name}-source", className="source")
    hints = [
        " Click in the chart to select a place." if chart.selects_places and not chart.body else "",
        " Scroll for the rest." if chart.height > _TALLEST and not chart.body else "",
    ]
    notes = [
        " ".join(filter(None, chart.notes)),
        any(hints) and html.Span("".join(hints), className="hint"),
    ]
    return html.Section(
        [
            html.H2(chart.title, id=f"{name}-title"),
            html.P(chart.caption.scenario, id=f"{name}-scenario", className="scenario"),
            html.Div(chart.body, id=f"{name}-body") if chart.body else _graph(name, chart),
            is_table and _table(name, chart),
            html.P(notes, id=f"{name}-notes", className="notes"),
            html.Div([source, _actions(scene, name, chart, has_table)], className="panel-foot"),
            html.Div([has_table and not is_table and _table(name, chart)], id=f"{name}-numbers"),
        ],
        id=f"panel-{name}",
        className="panel wide" if declared.wide else "panel",
    )


def _graph(name: str, chart: Chart) -> Node | None:
    if chart.figure is None:
        return None
    graph = dcc.Graph(
        id={"places": name} if chart.selects_places else f"{name}-graph",
        figure=chart.figure,
        config=GRAPH_CONFIG,
        responsive=True,
        style={"height": chart.height},
    )
    scrolling = {"className": "plot scrolls", "tabIndex": 0}
    return html.Div(
        graph,
        role="img",
        aria_labelledby=f"{name}-title {name}-scenario",
        **(scrolling if chart.height > _TALLEST else {"className": "plot"}),
    )


def _table(name: str, chart: Chart) -> Node:
    columns = chart.table()
    data = {"head": [column.name for column in columns], "body": shown_rows(columns)}
    return html.Div(
        dmc.Table(id=f"{name}-table", data=data, stickyHeader=True, tabularNums=True),
        role="group",
        aria_labelledby=f"{name}-title",
        tabIndex=0,
        className="numbers scrolls",
    )


def _actions(scene: Scene[V], name: str, chart: Chart, has_table: bool) -> Node:
    others = [each for each in listed(scene.view.tables) if each != name]
    toggled = ",".join(others if has_table else [*others, name])
    table = button(
        "Table", {"tables": toggled}, "", id=f"{name}-toggle", aria_expanded=str(has_table).lower()
    )
    formats = ("csv", "png", "svg") if chart.figure else ("csv",)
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
