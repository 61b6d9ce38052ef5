import html
import re
import struct
from xml.etree import ElementTree

import pytest

from components.charts import theme
from components.charts.chart import Caption, Chart
from components.explorer.first_paint import as_html
from components.explorer.layout import lead_chart
from components.explorer.page import Sentence
from components.nodes import html as dash_html
from components.nodes import walk
from components.pages.views import open_view
from components.pictures import canvas, card, overlays, plot, traces
from components.query import read_query
from tests.web.screen import Screen, text_of

LEADS = [
    ("what-if", ""),
    ("what-if", "place=DEU&prevalence=100&compare=JPN,BRA,NGA,ITA,PER"),
    ("what-if", "prevalence=0&ifr_scale=0"),
    ("what-if", "place=ITA&prevalence=20&versus=prevalence:60,shield:80"),
    ("by-age", ""),
    ("by-age", "dataset=germany&age=100&ifr=flu-1918"),
    ("by-age", "prevalence=0&ifr_scale=0&age=0"),
    ("observed", ""),
    ("observed", "dataset=chan&place=US-VT&sex=female"),
    ("observed", "dataset=un&place=PER&year=2021"),
    ("observed", "place=DEU&compare=FRA,US-NY"),
    ("observed", "place=PER&year=all"),
    ("observed", "place=NZL&year=all"),
    ("observed", "place=PER&year=all&compare=BOL,CHL,ECU,COD,US-NY"),
]
# What a still picture has no use for, or draws in the one way that the theme asks for.
NOT_DRAWN = re.compile(
    r"hover|customdata|\.meta|cliponaxis|datarevision|dragmode|fixedrange|_bgcolor|\.name$|"
    r"^layout\.font\.(family|size)$|tickangle|gridcolor|zerolinecolor|error_y\.width|"
    r"legend\.(orientation|x|yanchor|traceorder)$"
)
KNOWN_VALUES = {
    "dash": canvas.DASHES,
    "fill": traces.FILLS,
    "symbol": [*traces.SYMBOLS, *(f"{name}-open" for name in traces.SYMBOLS)],
    "type": [*plot.TRACES, *overlays.SHAPES, "category", "linear"],
    "orientation": ["h"],
    "arrowhead": [0, 6],
    "tickangle": [0],
}
HOSTILE = '</text><script>"x" & <b>y</b>'


class Watched(dict):
    """Notes the paths of the settings that are read."""

    def __init__(self, content, path, read):
        super().__init__(
            {key: watched(value, f"{path}{key}.", read) for key, value in content.items()}
        )
        self.path, self.read = path, read

    def __getitem__(self, key):
        self.read.add(self.path + key)
        return super().__getitem__(key)

    def get(self, key, default=None):
        self.read.add(self.path + key)
        return super().get(key, default)


def watched(value, path, read):
    if isinstance(value, list):
        return [watched(each, path, read) for each in value]
    return Watched(value, path, read) if isinstance(value, dict) else value


def settings(value, path=""):
    if isinstance(value, list):
        for each in value:
            yield from settings(each, path)
    elif isinstance(value, dict):
        for key, each in value.items():
            yield from settings(each, f"{path}.{key}".lstrip("."))
    else:
        yield path, value


def left_out(figure):
    read = set()
    plot.draw(watched(figure, "", read), 1000, 300)
    return {
        path
        for path, value in settings(figure)
        if (path not in read and not NOT_DRAWN.search(path))
        or value not in KNOWN_VALUES.get(path.rpartition(".")[2], [value])
    }


def words_of(svg):
    texts = ElementTree.fromstring(svg).iter("{http://www.w3.org/2000/svg}text")
    return " ".join(" ".join("".join(text.itertext()) for text in texts).split())


@pytest.mark.parametrize(("page", "query"), LEADS)
def test_a_lead_chart_uses_nothing_that_its_picture_leaves_out(page, query):
    opened = open_view(page, read_query(query))
    assert not opened.notices
    assert left_out(lead_chart(opened.page, opened.scene)[1].figure) == set()


def test_that_check_notices_what_is_left_out():
    line = theme.line([0, 1], [1, 2], "A", theme.BLUE, "", shape="spline", dash="2px,1px")
    figure = theme.figure([line], theme.axis("x"), theme.axis("y", type="log"))
    assert left_out(figure) == {"data.line.shape", "data.line.dash", "layout.yaxis.type"}


@pytest.mark.parametrize(("page", "query"), LEADS)
def test_a_links_preview_has_its_sentence_chart_and_source(client, page, query):
    screen, path = Screen(client, page, query), "" if page == "what-if" else page
    preview = re.search(r'og:image" content="([^"]+)', client.get(f"/{path}?{query}").text)[1]
    png, svg = (
        client.get(html.unescape(preview).replace(".png", kind)) for kind in (".png", ".svg")
    )
    assert (png.mimetype, svg.mimetype) == ("image/png", "image/svg+xml")
    assert struct.unpack(">II", png.data[16:24]) == (1200, 630)
    assert png.data == card.as_png(svg.text)
    lead = next(node["props"] for node in walk(screen.tree) if node["type"] == "Graph")
    name = lead["id"].removesuffix("-graph")
    expected = [
        *map(screen.text, ("sentence", "warnings", f"{name}-title", f"{name}-scenario")),
        screen.text(f"{name}-source").rstrip("."),
        lead["figure"]["layout"]["yaxis"]["title"]["text"],
    ]
    assert [text for text in expected if " ".join(text.split()) not in words_of(svg.text)] == []


def test_a_previews_title_names_the_place(client):
    assert re.search(r'og:title" content="[^"]*Peru', client.get("/by-age?place=PER").text)


@pytest.mark.parametrize(
    ("address", "words"),
    [
        ("/chart.svg?prevalence=150", "from 0 to 100"),
        ("/chart.png?prevalance=5", "Did you mean prevalence?"),
        ("/chart.png?prevalence=5&prevalence=6", "“5 and 6”"),
        ("/by-age/chart.svg?place=Atlantis&utm_source=x", "place cannot be “Atlantis”"),
        ("/observed/chart.png?year=1999", "year cannot be"),
    ],
)
def test_a_picture_refuses_a_bad_parameter(client, address, words):
    response = client.get(address)
    assert response.status_code == 422
    assert words in response.json["error"]


def test_a_link_with_a_bad_parameter_previews_what_its_page_shows(client):
    page = client.get("/?prevalence=150&place=PER&tab=weeks&fbclid=1").text
    assert 'og:image" content="http://localhost/chart.png?place=PER"' in page
    assert client.get("/chart.png?place=PER&fbclid=1").status_code == 200


def test_text_stays_text_in_a_picture():
    line = theme.line([0, 1], [1, 2], HOSTILE, theme.BLUE, "")
    figure = theme.figure([line], theme.axis("x"), theme.axis("y"), showlegend=True)
    chart = Chart(HOSTILE, Caption(HOSTILE, HOSTILE), list, figure)
    svg = card.as_svg(Sentence(f"{HOSTILE} ", HOSTILE, "."), [HOSTILE], chart)
    assert words_of(svg).count(HOSTILE) == 7
    assert "<script" not in svg + plot.fluid(figure, 300)


def test_text_stays_text_in_the_first_paint():
    node = dash_html.P([HOSTILE, dash_html.Br(), 0.5], title=HOSTILE, hidden=False, className="a")
    text = html.escape(HOSTILE).replace("&quot;", "&#34;")
    assert as_html(node) == f'<p title="{text}" class="a">{text}<br>0.5</p>'


@pytest.mark.parametrize(("page", "query"), [*LEADS, ("what-if", "tab=life-tables&seed=x")])
def test_the_first_paint_says_all_that_the_live_page_does(client, page, query):
    markup = client.get(f"/{'' if page == 'what-if' else page}?{query}").text
    words = html.unescape(re.sub("<[^>]*>", "", markup))
    nodes = walk(Screen(client, page, query).tree)
    texts = [text_of(node) for node in nodes if node["type"] in ("P", "H2", "Li", "Td", "Button")]
    assert len(texts) > 20
    assert [text for text in texts if text not in words] == []
    assert markup.count('class="picture"') == 1
