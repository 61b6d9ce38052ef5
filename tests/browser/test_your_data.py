from pathlib import Path

from playwright.sync_api import expect

from components import wording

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
    page.locator("#upload-report summary").click()
    role = page.locator("#upload-report [data-column=zzz]")
    role.select_option("ignore")
    expect(page.locator("#upload-problem")).to_contain_text("population")
    expect(role).to_have_value("population")
    role.select_option("population")
    expect(page.locator("#upload-report")).not_to_contain_text("taken for the population")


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
    expect(visitor.sentence).to_contain_text(f"was {wording.duration(loss)} lower")
