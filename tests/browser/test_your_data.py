import json
import random
from pathlib import Path

import pytest
from playwright.sync_api import expect

from components import wording
from tests.browser.test_access import CLIPPED, serious_findings
from tests.uploads.samples import AGES, DEATHS, HEADER, MADE_UP, POPULATION, ROWS, TABLE, text

COUNTS = Path("assets/examples/counts.csv").read_bytes()


def test_from_an_upload_to_a_moved_slider(visit):
    visitor = visit("/your-data")
    page = visitor.page
    visitor.upload(("counts.csv", COUNTS.replace(b"Italy", b"<b>Italy</b>")))
    expect(visitor.sentence).to_contain_text("“<b>Italy</b>” in 2020 was 82.2 years (95% interval")
    page.locator("#upload-report").get_by_label("Sex").first.select_option("female")
    expect(visitor.sentence).to_contain_text("Women’s life expectancy")
    visitor.press("What if")
    visitor.slider("People infected").press("End")
    expect(visitor.sentence).to_contain_text("100% of women")
    expect(page.locator("#curve-graph .legend")).to_contain_text("<b>Italy</b>")
    before = visitor.sentence.inner_text()

    visitor.upload(("notes.txt", b"nothing here"))
    expect(page.locator("#upload-problem")).to_contain_text("notes.txt")
    expect(visitor.sentence).to_have_text(before)

    visitor.upload(("flu.csv", b"age,IFR (%)\n0-49,0.1\n50+,1\n"), into="#curve-file")
    expect(visitor.sentence).to_contain_text("your fatality rates")
    visitor.press("Use the published rates instead")
    expect(visitor.sentence).to_have_text(before)


def test_a_missing_file_can_be_added_a_role_corrected_and_a_file_sent_twice(visit):
    visitor = visit("/your-data")
    page, rows = visitor.page, [line.split(b",") for line in COUNTS.splitlines()[:21]]
    deaths = b"\n".join(b",".join((row[3], row[4])) for row in rows)
    people = b"\n".join(b",".join((row[3], row[5])) for row in rows).replace(b"population", b"zzz")
    for _ in range(2):
        visitor.upload(("a.csv", deaths))
        expect(page.locator("#upload-problem")).to_contain_text("population")
        visitor.upload(("b.csv", people), into="#upload-problem [data-add]")
        expect(page.locator("#upload-problem")).to_be_empty()
        expect(page.locator("#upload-report")).to_contain_text("taken for the population")
        expect(visitor.sentence).to_contain_text("82.2 years")
    page.get_by_text("Check or correct how it was read").click()
    page.get_by_label("Role of zzz").select_option("ignore")
    expect(page.locator("#upload-problem")).to_contain_text("population")
    expect(visitor.sentence).to_contain_text("82.2 years")
    page.locator("#upload-problem").get_by_label("Role of zzz").select_option("population")
    expect(page.locator("#upload-report")).not_to_contain_text("taken for the population")
    expect(page.get_by_label("Role of zzz")).to_be_focused()


def test_pasted_cells_and_the_example(visit):
    visitor = visit("/your-data")
    visitor.page.get_by_text("Paste cells").click()
    visitor.page.fill(
        "#pasted", Path("assets/examples/life-table.csv").read_text().replace(",", "\t")
    )
    visitor.press("Read these cells")
    expect(visitor.sentence).to_contain_text("82.2 years")
    visitor.press("Try an example: Italy")
    expect(visitor.sentence).to_contain_text("“Italy” in 2020")
    visitor.field("Name in charts").fill("Italia")
    visitor.field("Name in charts").press("Enter")
    expect(visitor.sentence).to_contain_text("“Italia”")
    visitor.press("What happened")
    loss = visitor.api("observed?place=ITA")["loss"]["overall"]["value"]
    expect(visitor.sentence).to_contain_text(f"{wording.duration(loss)} lower")


def test_the_views_lead_to_the_whole_pandemic_if_the_upload_has_it(visit):
    rows = [
        (year, age, round(deaths * (1.1 if year > 2019 else 1)), people)
        for year in range(2015, 2024)
        for age, deaths, people in ROWS
    ]
    visitor = visit("/your-data")
    visitor.upload(("years.csv", text([("year", *HEADER), *rows]).encode()))
    visitor.press("What happened")
    visitor.expect_query("view=observed&year=all")
    expect(visitor.sentence).to_contain_text("2023")
    visitor.press("What if")
    visitor.expect_query("view=what-if")
    expect(visitor.page.locator("#notices")).to_be_empty()


# No headings, ages in an unknown language and not in the first column, and a line of other numbers.
RUSSIAN_AGES = ["до 1 года", "1-4 года", *(f"{a}-{a + 4} лет" for a in AGES[2:-1]), "90 и старше"]
HEADLESS = text([(7, 8, 9), *zip(POPULATION, RUSSIAN_AGES, DEATHS, strict=True)], ";").encode()


def test_a_file_with_no_headings_gets_through_by_hand_and_then_through_the_api(visit):
    visitor = visit("/your-data")
    page, problem = visitor.page, visitor.page.locator("#upload-problem")
    visitor.upload(("tabl.csv", HEADLESS))
    expect(problem).to_contain_text("no table by age was found")
    page.get_by_label("Ages are in").select_option("B")
    expect(problem).not_to_contain_text("no table by age was found")
    for typed, sent in (("1", "[1]"), ("none", "[]")):
        page.get_by_label("Heading rows").fill(typed)
        page.get_by_label("Heading rows").press("Enter")
        expect(problem.locator("textarea")).to_contain_text(f'"heading_rows": {sent}')
    page.locator("[data-row='2'] td").first.click()
    page.locator("[data-row='21'] td").last.click(modifiers=["Shift"])
    visitor.press("the data")
    expect(problem.locator("textarea")).to_contain_text("A2:C21")
    page.get_by_label("Role of Column 1").select_option("population")
    expect(problem.locator("[data-row='2'] td").first).to_have_class("is-number")
    page.get_by_label("Role of Column 3").select_option("deaths")
    expect(visitor.sentence).to_contain_text(f"{TABLE.e0:.1f} years")
    expect(problem).to_be_empty()

    file = {"name": "tabl.csv", "mimeType": "text/csv", "buffer": HEADLESS}
    form = {"file": file, "choices": page.get_by_label("Your corrections").input_value()}
    answer = page.request.post(f"{visitor.origin}/api/v1/lifetable", multipart=form).json()
    assert answer["life_expectancy"] == pytest.approx(TABLE.e0)


def made_up(name):
    return name, (MADE_UP / name).read_bytes()


def test_the_headline_and_each_doubt_show_once_and_a_click_switches_columns(visit):
    visitor = visit("/your-data")
    page = visitor.page
    visitor.upload(made_up("rival_probabilities.csv"))
    expect(visitor.sentence).to_contain_text("(sex not stated) is 78.9 years")
    shown = page.locator("body").inner_text()
    assert [shown.count(each) for each in ("78.9 years", "could serve", "At my age")] == [1, 1, 1]
    visitor.press('Use "qx insured"')
    expect(visitor.sentence).to_contain_text("82.8 years")
    expect(page.locator("#warnings")).not_to_contain_text("could serve")
    page.get_by_label("Whose table it is").select_option("male")
    expect(visitor.sentence).to_contain_text("Men’s life expectancy")


def test_all_doubts_are_in_view_on_every_view(visit):
    name, content = made_up("last_year_short.csv")
    visitor = visit("/your-data")
    visitor.upload((name, content.replace(b"deaths", b"deaths urban")))
    for view in ("What if", "At my age", "What happened", "Life table"):
        visitor.press(view)
        expect(visitor.page.locator(".views [aria-pressed=true]")).to_have_text(view)
        for doubt in ('"deaths urban"', "2024 looks incomplete"):
            expect(visitor.page.locator("#warnings")).to_contain_text(doubt)


def test_on_a_phone_cells_are_tapped_and_a_label_is_explained(visit):
    visitor = visit("/your-data", 390, has_touch=True, is_mobile=True)
    page = visitor.page
    visitor.upload(made_up("age_infant.csv"))
    page.locator("[data-row='2'] td").first.tap()
    page.locator("[data-row='21'] td").last.tap()
    expect(page.locator("[data-selection]")).to_have_text("A2:C21")
    page.get_by_role("button", name="the data").tap()
    expect(page.get_by_label("Your corrections")).to_contain_text("A2:C21")
    visitor.field("Infant").fill("0")
    visitor.field("Infant").press("Enter")
    expect(visitor.sentence).to_contain_text("78.9 years")
    expect(visitor.field("Infant")).to_have_value("0")
    assert (page.evaluate(CLIPPED), serious_findings(page)) == ([], [])


def kept(page):
    page.wait_for_function("() => sessionStorage.length")
    return json.loads(page.evaluate("sessionStorage.getItem('lifeloss.upload')"))


def test_an_upload_outlasts_a_reload_and_another_page_until_it_is_forgotten(visit):
    visitor = visit("/your-data")
    page = visitor.page
    visitor.upload(("counts.csv", COUNTS))
    page.locator("#upload-report").get_by_label("Sex").first.select_option("female")
    expect(visitor.sentence).to_contain_text("Women’s")
    visitor.field("Name in charts").fill("Italia")
    visitor.field("Name in charts").press("Enter")
    visitor.upload(("flu.csv", b"age,IFR (%)\n0-49,0.1\n50+,1\n"), into="#curve-file")
    page.wait_for_function("() => sessionStorage.getItem('lifeloss.upload').includes('flu.csv')")
    assert kept(page)["version"] == 1
    visitor.go("/methods").go("/your-data?view=what-if")
    for words in ("women in “Italia”", "your fatality rates"):
        expect(visitor.sentence).to_contain_text(words)
    visitor.press("Forget my data")
    expect(page.get_by_text("What you get")).to_be_visible()
    expect(visitor.sentence).to_have_count(0)
    assert page.evaluate("sessionStorage.length") == 0


def test_what_another_version_kept_is_left_alone(visit):
    visitor = visit("/your-data")
    visitor.upload(("counts.csv", COUNTS))
    other = json.dumps(kept(visitor.page) | {"version": 99})
    visitor.page.evaluate("(text) => sessionStorage.setItem('lifeloss.upload', text)", other)
    visitor.go("/your-data")
    expect(visitor.page.get_by_text("What you get")).to_be_visible()
    assert kept(visitor.page)["version"] == 99


def test_of_files_too_large_to_keep_the_clean_table_is_kept(visit):
    visitor = visit("/your-data")
    noise = random.Random(0).randbytes(4_500_000).hex()
    lines = "\n".join(f"# {noise[at : at + 50_000]}" for at in range(0, len(noise), 50_000))
    rows = [HEADER, *ROWS, ("Total", 2 * sum(DEATHS), sum(POPULATION))]
    visitor.upload(("counts.csv", (text(rows) + lines).encode()))
    expect(visitor.page.locator("#upload-status")).to_contain_text("too large to keep")
    before = visitor.sentence.inner_text()
    expect(visitor.go("/your-data").sentence).to_have_text(before)
    expect(visitor.page.locator("#warnings")).to_contain_text("the ages add up to")


def test_the_clean_csv_uploads_to_the_same_result(visit):
    visitor = visit("/your-data?view=observed")
    visitor.press("Try an example: Italy")
    before = visitor.sentence.inner_text()
    with visitor.page.expect_download() as download:
        visitor.press("Download clean CSV")
    other = visit("/your-data?view=observed")
    other.upload(("clean.csv", download.value.path().read_bytes()))
    expect(other.sentence).to_have_text(before)


def test_a_busy_server_loses_nothing(visit):
    visitor = visit("/your-data")
    page = visitor.page
    visitor.upload(("counts.csv", COUNTS))
    expect(visitor.sentence).to_contain_text("82.2 years")
    kept(page)
    for act, outcome in (
        (page.reload, "82.2 years"),
        (lambda: page.get_by_label("Sex").first.select_option("male"), "Men’s"),
    ):
        busy = {"status": 503, "json": {"error": "The server is busy."}}
        page.route("**/_upload/*", lambda route, _, busy=busy: route.fulfill(**busy), times=1)
        act()
        expect(page.locator("#upload-failure")).to_contain_text("The server is busy.")
        visitor.press("Try again")
        expect(visitor.sentence).to_contain_text(outcome)
        expect(page.locator("#upload-failure")).to_be_hidden()
    visitor.faults[:] = [fault for fault in visitor.faults if "503" not in fault]


@pytest.mark.parametrize(("width", "scheme"), [(1366, "light"), (360, "dark")])
def test_the_empty_page_and_a_refusal_are_accessible(visit, width, scheme):
    visitor = visit("/your-data", width, color_scheme=scheme)
    assert (visitor.page.evaluate(CLIPPED), serious_findings(visitor.page)) == ([], [])
    visitor.upload(("gbd.csv", (MADE_UP / "gbd_prevalence_rate.csv").read_bytes()))
    visitor.page.locator("[data-row='2'] td").first.click()
    assert (visitor.page.evaluate(CLIPPED), serious_findings(visitor.page)) == ([], [])
