"""A Dash page that computes nothing: it has the first page's charts, and patches each one."""

import os

import dash_mantine_components as dmc
from dash import Dash, Input, Output, Patch, dcc

from components.pages.views import open_view

_opened = open_view("what-if", {})
_charts = {
    panel.id: panel.draw(_opened.scene)
    for panel in (*_opened.page.lead, *_opened.page.tabs[0].panels)
    if panel.applies(_opened.scene)
}
CHARTS = len(_charts)

app = Dash(
    __name__,
    compress=True,
    update_title=None,
    health_endpoint="healthz",
    include_assets_files=False,
)
app.layout = dmc.MantineProvider(
    [
        dmc.Slider(id="slider", value=10, updatemode="drag", label=None),
        *(
            dcc.Graph(
                name,
                figure=chart.figure,
                config={"displayModeBar": False},
                style={"height": chart.height},
            )
            for name, chart in _charts.items()
        ),
    ]
)


@app.callback([Output(name, "figure") for name in _charts], Input("slider", "value"))
def _move(value: int) -> list[Patch]:
    patch = Patch()
    patch["data"][0]["y"] = [value * point for point in range(20)]
    patch["layout"]["datarevision"] = value
    return [patch] * CHARTS


if __name__ == "__main__":
    app.run(port=int(os.environ["LIFELOSS_PORT"]))
