import csv
import io
import re
from pathlib import Path
from types import SimpleNamespace

import dash_mantine_components as dmc
import plotly.graph_objects as go
import pytest
from dash import html
from hypothesis import given, settings
from hypothesis import strategies as st

from components.pages.views import PAGES
from data.datasets import DATASET_IDS
from data.uploads import Choices, UserFile
from model.uploaded import understand
from tests.web.screen import Screen, walk

LIBRARIES = {
    "dash_html_components": html,
    "lifeloss": SimpleNamespace(Graph=dict),
    "dash_mantine_components": dmc,
}
EXAMPLE = [
    UserFile(path.name, path.read_bytes()) for path in Path("assets/examples").glob("italy-*")
]
ITALY = understand(EXAMPLE, Choices()).population.model_dump()
HOSTILE = "=<b>1</b>%{x}"
OWN = {
    "italy": {"table": ITALY},
    "rates alone": {"table": ITALY | {"population": None}},
    "own curve": {
        "table": ITALY | {"name": HOSTILE},
        "own_curve": {"name": HOSTILE, "ages": [0, 60], "rates": [[0.001, 0.05]]},
    },
}
VIEWS = [
    *(("what-if", f"dataset={name}&experiment=true&people=1000", None) for name in DATASET_IDS),
    ("what-if", "prevalence=0&ifr_scale=0&experiment=true", None),
    (
        "what-if",
        "prevalence=100&ifr_scale=10&ifr=flu-1918&compare=ITA,africa&region=caribbean",
        None,
    ),
    ("what-if", "engine=monte-carlo&people=1&experiment=true&place=CAF", None),
    ("by-age", "", None),
    ("by-age", "dataset=germany&age=100&ifr=flu-1918", None),
    ("by-age", "prevalence=0&ifr_scale=0&age=0", None),
    ("observed", "measure=yll_per_100k&effect=indirect&year=2022", None),
    ("observed", "dataset=chan&place=US-VT&sex=female", None),
    ("observed", "dataset=un&place=PSE&year=2023&region=western-asia", None),
    ("observed", "dataset=un&place=TWN&baseline=mean-2015", None),
    ("what-if", "place=ITA&shield=80&versus=prevalence:20,ifr:flu-1918&compare=US-NY", None),
    ("what-if", "prevalence=0&versus=prevalence:5&engine=monte-carlo&region=polynesia", None),
    ("observed", "year=all&place=PER&compare=US-GA,GEO,DEU,world,NZL&ranks=all", None),
    ("observed", "year=all&dataset=registered&place=AUS&sex=male&compare=NZL", None),
    ("observed", "year=all&region=us-pacific&measure=excess_deaths_standardised", None),
    ("observed", "year=2024&place=SWE&compare=PER,US-TX&region=europe", None),
    *(("your-data", f"view={view}", name) for name in OWN for view in ("life-table", *PAGES)),
]


@pytest.mark.parametrize(("page", "query", "own"), VIEWS)
def test_every_chart_is_valid_and_has_its_table_and_files(client, page, query, own):
    screen = Screen(client, page, query, OWN.get(own))
    assert screen.text("notices") == ""
    shown = PAGES.get(query.removeprefix("view=") if own else page)
    seen = set()
    for tab in [None, *(tab.id for tab in shown.tabs[1:])] if shown else [None]:
        screen.change(tab=tab)
        screen.change(tables=",".join(screen.panels))
        assert not re.search(r"\b(nan|inf|None)\b|(?<![\w,] )(?<!\w)-\d", screen.text())
        for node in walk(screen.tree):
            getattr(LIBRARIES[node["namespace"]], node["type"])(**node["props"])
        for panel in set(screen.panels) - seen:
            seen.add(panel)
            rows = list(csv.reader(io.StringIO(screen.download(panel, "csv")["text"])))
            assert len(rows) > 1
            assert not any(cell.startswith("=") for row in rows for cell in row)
            if picture := screen.download(panel, "svg"):
                figure = go.Figure(picture["figure"]["data"], picture["figure"]["layout"])
                words = " ".join(
                    note.text.replace("<br>", " ") for note in figure.layout.annotations
                )
                assert screen.text(f"{panel}-title") in words
                assert "Source: " in words
                assert "<b>" not in str(picture)
                assert re.fullmatch(r"[a-z0-9-]+", picture["name"])
    assert seen


CHANGES = st.one_of(
    st.tuples(st.just(name), st.sampled_from(values))
    for name, values in {
        "dataset": ["best", *DATASET_IDS],
        "method": ["paper", "refined"],
        "scenario": ["pin", "swap"],
        "place": ["DEU", "USA", "US-NY", "africa", None],
        "region": ["europe", "world", "us-pacific"],
        "sex": ["male", "both"],
        "year": ["2020", "2024", "all"],
        "baseline": ["trend-1999", "trend-2010"],
        "prevalence": ["0", "55"],
        "ifr": ["flu-1918", "levin"],
        "tab": ["places", "ages", "years", None],
        "effect": ["direct"],
        "compare": ["ITA", "US-TX", None],
        "tables": ["map", "curve", "history", None],
    }.items()
)


@settings(max_examples=40)
@given(st.sampled_from(list(PAGES)), st.lists(CHANGES, min_size=2, max_size=6))
def test_after_any_changes_the_screen_is_what_its_link_shows(client, page, changes):
    screen = Screen(client, page)
    for name, value in changes:
        screen.change(**{name: value})
    reloaded = Screen(client, page, screen.query)
    assert reloaded.text("notices") == ""
    assert screen["page"] == reloaded["page"]
    for identity, value in screen.reply["values"]:
        if "data" in screen[identity] and identity != {"control": "compare"}:
            assert value in screen.options(identity["control"])
    for other in PAGES:
        assert (
            Screen(client, other, screen.reply["links"][other].partition("?")[2]).text("notices")
            == ""
        )


@pytest.mark.parametrize(
    ("page", "query", "words"),
    [
        ("what-if", "prevalence=150", "from 0 to 100"),
        ("what-if", "prevalence=5&prevalence=6", "“5 and 6”"),
        ("what-if", "prevalance=5", "Did you mean prevalence?"),
        ("what-if", "place=Atlantis", "“Atlantis” cannot be shown: no place has that name"),
        ("what-if", "versus=shield:120", "shield cannot be “120”"),
        ("what-if", "versus=sheild:20", "Did you mean shield?"),
        ("what-if", "sort=nothing:1", "a chart and its column"),
        ("what-if", "compare=ITA,FRA,ESP,PRT,GBR,IRL", "at most 5"),
        ("what-if", "embed=nothing", "one of curve"),
        ("by-age", "age=<b>", "“<b>”"),
        ("observed", "year=2025", "2020, 2021, 2022, 2023, 2024"),
        ("observed", "year=every", "a year, or all"),
        ("observed", "dataset=marois", "one with observed years"),
    ],
)
def test_a_bad_parameter_gives_way_to_its_default_under_a_notice(client, page, query, words):
    screen = Screen(client, page, query)
    assert words in screen.text("notices")
    assert screen["page"] == Screen(client, page)["page"]


def test_a_tracking_parameter_is_no_fault(client):
    assert Screen(client, "what-if", "utm_source=paper&fbclid=1").text("notices") == ""


def test_another_dataset_quietly_drops_what_it_lacks(client):
    screen = Screen(
        client, "observed", "place=US-NY&sex=male&year=2022&baseline=trend-1999&effect=direct"
    )
    assert (
        screen.change(dataset="chan").query
        == "dataset=chan&place=US-NY&sex=male&baseline=trend-1999&effect=direct"
    )
    assert screen.change(dataset="un").query == "dataset=un&sex=male"
    assert screen.text("notices") == ""
    assert "trend-1999" not in screen.options("baseline")


def test_a_region_narrows_the_list_and_keeps_a_country_that_lies_in_it(client):
    screen = Screen(client, "what-if", "place=JPN").change(region="northern-america")
    assert "in Northern America" in screen.text("sentence")
    listed = [each for each in screen[{"control": "place"}]["data"] if "elsewhere" not in each]
    assert [each["value"] for each in listed] == ["northern-america", "CAN", "USA"]
    assert screen.change(place="CAN")[{"control": "region"}]["value"] == "northern-america"
    assert screen.change(place="PER")[{"control": "region"}]["value"] == "world"
    assert screen.change(region="south-america").query == "place=PER&region=south-america"
    assert "in Europe" in screen.change(region="europe").text("sentence")
    assert "in Asia" in screen.change(region="asia").text("sentence")


def test_the_disease_and_the_place_follow_the_reader(client):
    links = Screen(
        client, "what-if", "place=ITA&ifr=levin&ifr_scale=2&prevalence=30&shield=5"
    ).reply["links"]
    assert links["by-age"] == "by-age?place=ITA&ifr=levin&ifr_scale=2&prevalence=30&shield=5"
    assert links["observed"] == "observed?place=ITA&ifr=levin&ifr_scale=2&year=all"


def test_a_sentence_names_every_change_to_the_disease(client):
    query = "place=NLD&sex=female&ifr_scale=2&ifr_bound=1&shield=50&engine=monte-carlo"
    sentence = Screen(client, "what-if", query).text("sentence")
    for words in (
        "women in the Netherlands",
        "multiplied by 2",
        "at the top",
        "with shielding, 5% of those older",
        "one random run",
    ):
        assert words in sentence


def test_a_gain_reads_as_a_gain(client):
    screen = Screen(client, "observed", "dataset=chan&place=US-NC")
    assert re.search(r"^By the incomplete counts .* years higher", screen.text("sentence"))
    assert "Fewer deaths than expected" in screen.text("figures")
    assert "infecting" not in screen.text("small-print")


def test_the_equivalence_links_to_a_what_if_with_the_same_loss(client):
    observed = Screen(client, "observed", "place=US-NY&year=2021&ifr=levin")
    (link,) = (node for node in walk(observed["small-print"]["children"]) if node["type"] == "A")
    what_if = Screen(client, "what-if", link["props"]["href"].partition("?")[2])
    loss = re.search(r"was about (.+) lower than", observed.text("sentence"))[1]
    assert f"as it was in 2020, life expectancy for that year would fall by {loss}" in what_if.text(
        "sentence"
    )
    assert f"The real loss in 2021, {loss} " in what_if.text("curve-notes")


def test_a_small_count_reads_fewer_than_10(client):
    screen = Screen(client, "observed", "dataset=chan&place=US-VT&tab=ages&tables=deaths-by-age")
    assert screen["deaths-by-age-table"]["data"]["body"][1][:2] == ["1–4", "fewer than 10 deaths"]


def test_without_a_population_the_page_says_why_totals_are_missing(client):
    screen = Screen(client, "your-data", "view=what-if", OWN["rates alone"])
    assert "no population counts" in screen.text("warnings")
    assert screen.panels == ["curve", "survivors", "loss-by-age"]


def test_a_slider_move_sends_only_what_it_changes(client):
    updates = Screen(client, "what-if").change(prevalence="11").reply["updates"]
    changed = [identity for identity, _ in updates]
    assert {"sentence", "curve-graph", "deaths-by-age-graph"} <= set(changed)
    assert not {"view", "page", "other-controls", "lead-panels", "tab-panels"} & set(changed)


def test_a_war_is_not_quoted_as_covid_nor_pinned_on_the_whole_map(client):
    screen = Screen(client, "observed", "dataset=un&place=UKR&year=2022")
    assert "probably not the main cause" in screen.text("sentence")
    assert "infecting" not in screen.text("small-print")
    assert "War or disaster" in str(screen.download("history", "svg"))
    world_map = str(screen.download("map", "svg")["figure"]["layout"])
    assert "War or disaster" not in world_map
    assert "UN estimates" in world_map
