"""A page before its scripts have come: on a slow line, or without JavaScript."""

import re

import pytest
from playwright.sync_api import expect

from components.charts import theme
from components.pictures import plot
from tests.browser.test_access import serious_findings

PLOTLY, DASH = re.compile("plotly.min.js"), re.compile("_dash-layout")
ADDRESSES = [
    "/?place=DEU&compare=JPN,BRA&prevalence=40",
    "/by-age?place=NGA&age=70",
    "/?place=ITA&prevalence=20&versus=prevalence:60,shield:80",
    "/observed?place=DEU",
    "/observed?place=PER&year=all",
    "/observed?place=PER&year=all&compare=BOL,CHL,ECU,COD,US-NY",
]
BOXES = """() => [...document.querySelectorAll("#sentence, li, .control, .panel, .graph")]
  .filter((element) => element.checkVisibility())
  .flatMap((element) => {
    const {x, y, width, height} = element.getBoundingClientRect();
    return [x, y, width, height];
  })"""
# The middle of each text, and the edges of each line, area, marker and bar.
DRAWING = """(root, marks) => {
  const origin = root.getBoundingClientRect();
  const shown = (selector) => [...root.querySelectorAll(selector)]
    .map((element) => [element, element.getBoundingClientRect()])
    .filter(([element, box]) => box.height || (box.width && !element.closest(".bars")))
    .map(([{textContent}, {x, y, width, height}]) =>
      [textContent, x - origin.x, y - origin.y, width, height]);
  return {
    texts: shown("text").map(([text, x, y, w, h]) => [text, x + w / 2, y + h / 2]),
    marks: shown(marks).map(([, x, y, w, h]) => ["", x, y, x + w, y + h]),
  };
}"""
LIVE_MARKS = ".cartesianlayer :is(.js-line, .js-fill, path.point, .point path), .shapelayer path"


def assert_drawn_alike(picture, live, pixels):
    assert sorted(text for text, *_ in picture["texts"]) == sorted(t for t, *_ in live["texts"])
    assert live["marks"]
    for kind in ("texts", "marks"):
        for name, *place in live[kind]:
            distances = [
                max(abs(ours - theirs) for ours, theirs in zip(other, place, strict=True))
                for other_name, *other in picture[kind]
                if other_name == name
            ]
            assert min(distances) <= pixels, (name, place)


def drawing(locator, marks="path, circle, polygon"):
    return locator.evaluate(DRAWING, marks)


@pytest.mark.parametrize(("width", "height"), [(1366, 768), (390, 844)])
@pytest.mark.parametrize("address", ADDRESSES)
def test_the_live_page_takes_its_place_without_a_shift(visit, address, width, height):
    visitor = visit(address, width, height, holding=DASH)
    page = visitor.page
    page.evaluate("document.fonts.ready")
    lead = page.locator(".graph").first
    boxes, picture = page.evaluate(BOXES), drawing(lead)
    expect(lead.locator("text:visible").first).to_be_attached()
    assert lead.bounding_box()["y"] < height - 60
    assert serious_findings(page) == []
    page.evaluate("scrollTo(0, 300)")
    visitor.release().settle()
    assert page.evaluate("scrollY") == 300
    page.evaluate("scrollTo(0, 0)")
    assert page.evaluate(BOXES) == pytest.approx(boxes, abs=1)
    assert_drawn_alike(picture, drawing(lead, LIVE_MARKS), pixels=3)


def bars(values, colour):
    return {
        "type": "bar",
        "x": list("abc"),
        "y": values,
        "name": "Bars",
        "marker": {"color": colour},
    }


FIGURES = {
    "grouped": theme.figure(
        [
            bars([12e3, -8e3, None], ["red", "blue", "green"]),
            bars([3e3, 21e3, 9e3], "grey") | {"error_y": {"array": [1e3, 5e3, 2e3], "width": 0}},
        ],
        theme.category_axis("Group"),
        theme.axis("Deaths"),
        bargap=0.3,
    ),
    "stacked": theme.figure(
        [bars([1, -2, 3], "red"), bars([2, 1, -1], "blue"), bars([1, -1, 1], "grey")],
        theme.category_axis("Group", tickvals=["a", "c"], ticktext=["First<br>one", "Last"]),
        theme.amount_axis("Years", [-3, 4]),
        barmode="relative",
    ),
    "areas": theme.figure(
        [
            theme.line([0, 1, 2, 3], [2, 3, 1, 4], "Low", theme.GREY, "", dash="dash"),
            theme.line([0, 1, 2, 3], [3, 5, 4, 6], "High", theme.BLUE, "")
            | {"fill": "tonexty", "fillcolor": theme.BAND},
            theme.line([0, 1, 2, 3, 4], [7, 8, float("nan"), 7, 9], "Gap", theme.GREEN, "")
            | {"mode": "lines+text", "text": ["", "Up", "", "", ""], "textposition": "top right"},
        ],
        theme.axis("Week", range=[0, 4], ticksuffix="w"),
        theme.axis("Level", range=[0, 10]),
        shapes=[{"type": "rect", "x0": 1, "x1": 2, "y0": 0, "y1": 1, "yref": "paper"}],
        annotations=[
            {"x": 3, "y": 6, "text": "End", "xanchor": "left", "xshift": 6, "showarrow": False},
            {"x": 0, "y": 1, "xref": "paper", "yref": "paper", "text": "Top", "showarrow": False},
            {"x": 2, "y": 4, "text": "Two<br>lines", "ax": 30, "ay": 40, "yshift": 5},
        ],
    ),
}


def test_a_picture_is_what_plotly_draws(visit):
    page = visit("/").page
    for figure in FIGURES.values():
        page.evaluate(
            """async ([figure, picture]) => {
              document.body.innerHTML = '<div class="graph" style="width: 1000px; height: 300px">'
                + `<div class="picture">${picture}</div></div><div id="live"></div>`;
              const layout = {...figure.layout, width: 1000, height: 300};
              await Plotly.newPlot("live", figure.data, layout);
            }""",
            [figure, str(plot.fluid(figure, 300))],
        )
        live = drawing(page.locator("#live"), LIVE_MARKS)
        assert_drawn_alike(drawing(page.locator(".graph")), live, pixels=3)


@pytest.mark.parametrize("address", [*ADDRESSES, "/?embed=curve"])
def test_the_lead_chart_shows_without_javascript(site, browser, address):
    with browser.new_context(java_script_enabled=False) as context:
        page = context.new_page()
        page.goto(site.url + address)
        expect(page.locator(".picture > :visible")).to_be_in_viewport(ratio=0.5)
        expect(page.locator(".picture text:visible").first).to_be_attached()
        expect(page.locator(".loading:visible")).to_have_count(0)
        assert "need JavaScript" in page.locator("noscript p").text_content()


def test_before_plotly_the_controls_work_and_a_png_waits(visit):
    visitor = visit("/", holding=PLOTLY)
    page = visitor.page
    visitor.slider("People infected").press("End")
    visitor.expect_query("prevalence=100")
    key = visitor.sentence.locator("strong").inner_text()
    expect(page.locator("#curve-graph .picture .wide")).to_contain_text(key)
    expect(page.locator("#deaths-by-age-graph")).to_have_text("Loading…")
    with page.expect_download() as started:
        visitor.press("PNG", within="#panel-curve")
        expect(page.locator("#toast")).to_contain_text("once the charts have loaded")
        visitor.release()
    assert started.value.path().read_bytes().startswith(b"\x89PNG")
    expect(visitor.settle().page.locator(".picture, .loading")).to_have_count(0)


def test_a_button_pressed_before_dash_has_loaded_counts(visit):
    visitor = visit("/", holding=DASH)
    visitor.press("Week by week")
    visitor.release().expect_query("tab=weeks")


def test_each_script_is_fetched_once_and_none_in_vain(visit):
    fetched = visit("/").page.evaluate("performance.getEntries().map(({name}) => name)")
    scripts = [name for name in fetched if ".js" in name]
    assert len(scripts) == len({name.partition("?")[0] for name in scripts})
    assert [name for name in scripts if re.search("datepicker|/dcc/|dash_table", name)] == []


@pytest.mark.parametrize(
    "address",
    [
        "/?place=VCT&sex=female&shield=80&engine=monte-carlo&ifr_scale=2",
        "/by-age?place=COD&sex=female&prevalence=30&ifr_scale=2",
        "/observed?place=COD&sex=female&year=all",
    ],
)
def test_a_long_answer_leaves_the_lead_chart_on_a_phones_first_screen(visit, address):
    visitor = visit(address, 390, 844)
    assert len(visitor.sentence.text_content()) > 230
    for part in (visitor.sentence, visitor.page.locator("#main-control")):
        expect(part).to_be_in_viewport(ratio=1)
    expect(visitor.page.locator(".plot").first).to_be_in_viewport(ratio=0.2)
