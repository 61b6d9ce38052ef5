"""The link from the ranking to the table of every place and year."""

from dataclasses import replace

from components import site
from components.charts.chart import Chart
from components.nodes import html
from components.pages.observed.view import ObservedScene


def with_download_all(scene: ObservedScene, ranking: Chart) -> Chart:
    """Return the ranking with the link under its list, for the same data, sex and baseline."""
    if ranking.body is None:
        return ranking
    names = ("dataset", "sex", "method", "baseline")
    query = {name: scene.choices[name] for name in names if name in scene.choices}
    address = f"api/v1/all-places?{site.query_string(query | {'format': 'csv'})}"
    link = html.P(
        [html.A("Download all", href=address), html.Span("Every place and year, as CSV")],
        id="download-all",
        className="api-links",
    )
    return replace(ranking, body=html.Div([ranking.body, link]))
