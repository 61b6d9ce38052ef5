import re

import pytest
from playwright.sync_api import expect


def download(visitor, panel, label):
    with visitor.page.expect_download() as started:
        visitor.press(label, within=f"#panel-{panel}")
    return started.value.suggested_filename, started.value.path().read_bytes()


@pytest.mark.parametrize(
    ("address", "panel", "title", "scenario"),
    [
        ("/?place=CIV", "curve", "How far life expectancy", "cote-divoire-2020-covid-19"),
        ("/observed?dataset=un&place=CIV", "map", "Life expectancy lost", "all-countries-2020"),
    ],
)
def test_a_chart_as_table_csv_png_and_svg(visit, address, panel, title, scenario):
    visitor = visit(address)
    visitor.press("Table", within=f"#panel-{panel}")
    expect(visitor.page.locator(f"#{panel}-table")).to_contain_text("Côte d’Ivoire")
    name, content = download(visitor, panel, "CSV")
    assert name.startswith(f"lifeloss-{panel}-{scenario}")
    assert "Côte d’Ivoire" in content.decode("utf-8-sig")
    assert download(visitor, panel, "PNG")[1].startswith(b"\x89PNG")
    picture = download(visitor, panel, "SVG")[1].decode()
    assert title in picture
    assert "Source: UN estimates" in picture


def test_copy_link(visit):
    visitor = visit("/by-age?age=70", permissions=["clipboard-read", "clipboard-write"])
    visitor.press("Copy link")
    expect(visitor.page.locator("#toast")).to_have_text("Link copied.")
    assert (
        visitor.page.evaluate("navigator.clipboard.readText()") == f"{visitor.origin}/by-age?age=70"
    )


def test_the_snippet_shows_one_chart_in_another_page(visit):
    visitor = visit("/?place=ITA&tab=weeks")
    visitor.press("Embed", within="#panel-weeks")
    snippet = visitor.page.locator("#share-text").input_value()
    visitor.page.route(
        "**/article", lambda route: route.fulfill(body=snippet, content_type="text/html")
    )
    visitor.page.goto(f"{visitor.origin}/article")
    frame = visitor.page.frame_locator("iframe")
    expect(frame.locator(".js-plotly-plot")).to_have_count(1)
    expect(frame.locator(".panel")).to_contain_text("Italy, 2020; 10% infected")
    expect(frame.locator("nav, .sidebar")).to_have_count(0)
    expect(frame.get_by_role("link")).to_have_attribute(
        "href", re.compile(r"\?place=ITA&tab=weeks$")
    )


def test_a_print_has_the_answer_and_charts_but_no_controls(visit):
    visitor = visit("/")
    visitor.page.emulate_media(media="print")
    expect(visitor.sentence).to_be_visible()
    expect(visitor.page.locator("#curve-graph")).to_be_visible()
    expect(visitor.page.locator("button:visible, input:visible, nav:visible")).to_have_count(0)


def test_a_printed_table_does_not_run_into_the_next_panel(visit):
    page = visit("/by-age?tables=loss-by-age").page
    page.emulate_media(media="print")
    table, panel = (
        page.locator(name).bounding_box() for name in ("#loss-by-age-table", "#panel-loss-by-age")
    )
    assert table["y"] + table["height"] <= panel["y"] + panel["height"]


@pytest.mark.parametrize(("width", "height"), [(700, 450), (360, 600), (900, 900)])
@pytest.mark.parametrize("address", ["/?embed=curve", "/?embed=table-with", "/observed?embed=map"])
def test_an_embed_fills_its_frame(visit, address, width, height):
    page = visit(address, width, height).page
    assert page.evaluate("document.documentElement.scrollHeight") == height
    link, content = (page.locator(name).bounding_box() for name in ("#explore", ".plot, .numbers"))
    assert link["y"] + link["height"] > height - 10
    for drawn in page.locator(".main-svg").all():
        assert drawn.bounding_box()["height"] == pytest.approx(content["height"], abs=1)
    foot = page.locator(".panel-foot").bounding_box()
    notes = page.locator(".notes").bounding_box()
    assert foot["y"] - content["y"] - content["height"] - notes["height"] < 20


@pytest.mark.parametrize(
    ("theme", "system", "is_dark"),
    [
        ("", "dark", False),
        ("dark", "light", True),
        ("auto", "dark", True),
        ("auto", "light", False),
    ],
)
def test_an_embed_is_light_unless_its_address_asks_otherwise(visit, theme, system, is_dark):
    address = "/?embed=curve&tables=curve" + (f"&theme={theme}" if theme else "")
    page = visit(address, color_scheme=system).page
    paper, ink = ("27, 34, 42", "231, 235, 239") if is_dark else ("255, 255, 255", "28, 39, 51")
    expect(page.locator("body")).to_have_css("background-color", f"rgb({paper})")
    expect(page.locator("html")).to_have_css("color-scheme", "dark" if is_dark else "light")
    expect(page.locator("td").first).to_have_css("color", f"rgb({ink})")
    expect(page.locator(".xtick text").first).to_have_css("fill", f"rgb({ink})")
