"""A page for one scene: the answer first, then the controls, then the charts.

Whatever changes with a slider has an id of its own, so that it can be updated alone.
"""

from collections.abc import Sequence

from components.charts.chart import Chart
from components.explorer.controls import switch
from components.explorer.page import Answer, Page, Panel, Scene, Sidebar, V
from components.explorer.panel import graph, is_graph, panel
from components.nodes import Node, html
from components.query import to_query


def layout(page: Page[V], scene: Scene[V], has_picture: bool = False) -> Node:
    """With a picture, the lead chart shows before plotly.js has loaded."""
    if scene.view.embed:
        return _embedded(page, scene, page.panels_of(scene)[scene.view.embed], has_picture)
    answer, sidebar = page.answer(scene), page.sidebar(scene)
    controls = [
        _main_control(answer, sidebar),
        html.Div(
            list(sidebar.population), id="population-controls", className="population-controls"
        ),
        html.Div(list(sidebar.others), id="other-controls", className="other-controls"),
    ]
    results = [
        _panels("lead-panels", scene, page.lead, has_picture),
        _small_print(answer, scene),
        html.Div(_tabs(page, scene), id="details"),
    ]
    return html.Div(
        [
            html.Div(list(page.opening(scene)), id="opening", className="opening"),
            html.Div(_sentence(answer), role="status", className="answer"),
            _figures(answer, scene),
            html.Section(controls, aria_label="Controls", className="sidebar"),
            html.Div(results, className="results"),
        ],
        className=f"explorer {page.destination.id}",
    )


def at_a_glance(page: Page[V], scene: Scene[V]) -> Node:
    """The parts of the layout that follow the main slider at once."""
    answer, (declared, chart) = page.answer(scene), lead_chart(page, scene)
    parts = [
        _sentence(answer),
        _figures(answer, scene),
        _main_control(answer, page.sidebar(scene)),
        graph(declared.id, chart),
    ]
    return html.Div(parts, id="at-a-glance")


def lead_chart(page: Page[V], scene: Scene[V]) -> tuple[Panel[V], Chart]:
    """The first that is a graph."""
    drawn = ((each, each.draw(scene)) for each in page.lead if each.applies(scene))
    return next((each, chart) for each, chart in drawn if is_graph(chart))


def _sentence(answer: Answer) -> Node:
    before, key, after = answer.sentence
    return html.P([before, html.Strong(key), after], id="sentence", className="sentence")


def _main_control(answer: Answer, sidebar: Sidebar) -> Node:
    # On a phone it stays on screen with the main slider, when the sentence has scrolled away.
    first = next(each for each in answer.headlines if "name" not in each.kind)
    brief = html.P(
        f"{first.label}: {first.value}", id="brief", className="brief", aria_hidden="true"
    )
    parts = [sidebar.main, sidebar.main and brief]
    return html.Div(parts, id="main-control", className="main-control")


def _in_view(answer: Answer, scene: Scene[V]) -> list[str]:
    """All of an upload's doubts, and the gravest other warning. The rest fold away."""
    doubts = scene.subject.provenance.doubts
    return [*doubts, *[each for each in answer.warnings if each not in doubts][:1]]


def _figures(answer: Answer, scene: Scene[V]) -> Node:
    headlines = [
        html.Li(
            [f"{label} ", html.Strong(value, className="figure-value"), f" {detail}"],
            className=kind,
        )
        for label, value, detail, kind in answer.headlines
    ]
    return html.Div(
        [
            _warnings(_in_view(answer, scene), "\n"),
            html.P(list(answer.advice), id="advice", className="advice"),
            html.Ul(headlines, id="headlines", className="headlines"),
            html.P(list(answer.meaning), className="meaning"),
        ],
        id="figures",
        className="figures",
    )


def _small_print(answer: Answer, scene: Scene[V]) -> Node:
    in_view = _in_view(answer, scene)
    folded = [*(each for each in answer.warnings if each not in in_view), *answer.small_print]
    paragraphs = [html.P(paragraph) for paragraph in folded if paragraph]
    parts = [html.Summary("About this data"), html.Div(paragraphs, id="small-print")]
    return html.Details(parts, id="about", className="small-print", hidden=not paragraphs)


def _warnings(warnings: Sequence[str], between: str = " ") -> Node:
    return html.P(between.join(warnings), id="warnings", className="warning")


def _tabs(page: Page[V], scene: Scene[V]) -> list[Node | None]:
    tabs = page.tabs_of(scene)
    if not tabs:
        return []
    current = next((tab for tab in tabs if tab.id == scene.view.tab), tabs[0])
    options = [
        (tab.label, {"tab": None if tab is tabs[0] else tab.id}, tab is current) for tab in tabs
    ]
    return [
        switch("More charts", options) if len(tabs) > 1 else None,
        html.Div(list(current.controls(scene)), id="toolbar", className="toolbar"),
        _panels("tab-panels", scene, current.panels),
    ]


def _panels(
    name: str, scene: Scene[V], declared: Sequence[Panel[V]], has_picture: bool = False
) -> Node:
    """Only the first graph can have a picture."""
    drawn = [(each, each.draw(scene)) for each in declared if each.applies(scene)]
    first = next((each for each, chart in drawn if is_graph(chart)), None)
    shown = [panel(scene, each, chart, has_picture and each is first) for each, chart in drawn]
    return html.Div(shown, id=name, className="panels")


def _embedded(page: Page[V], scene: Scene[V], declared: Panel[V], has_picture: bool) -> Node:
    """One chart. Its warnings come along, because the reader sees nothing else."""
    home = next((tab.id for tab in page.tabs if declared in tab.panels), None)
    href = page.destination.href(to_query(scene.view.but(embed=None, theme="light", tab=home)))
    link = html.A("Explore this in lifeloss", id="explore", href=href, target="_blank")
    chart = declared.draw(scene)
    warnings = _warnings(page.warnings_for(scene, chart))
    shown = panel(scene, declared, chart, has_picture and declared is lead_chart(page, scene)[0])
    return html.Div([shown, warnings, link], className="embedded")
