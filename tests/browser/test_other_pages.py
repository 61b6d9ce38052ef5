from playwright.sync_api import expect

from tests.browser.visitor import worded


def test_a_click_on_a_state_shows_its_figures(visit):
    visitor = visit("/observed")
    visitor.click_on_map("CO", "Colorado")
    visitor.expect_query("place=US-CO&region=us-states")
    loss = visitor.api("observed?dataset=best&place=US-CO")["loss"]
    expect(visitor.sentence).to_contain_text(
        f"in Colorado in 2020 was about {worded(loss['overall']).size} lower"
    )
    expect(visitor.page.locator(".summary")).to_contain_text(worded(loss["direct"]).size)
    expect(visitor.field("Place")).to_have_value("Colorado")

    visitor.choose("Place", "United States")
    visitor.page.get_by_text("Data and method").click()
    visitor.choose("Data", "US states, as in Chan et al.")
    expect(visitor.page.locator(".summary")).to_contain_text("375,235range 132,380 to 618,088")


def test_one_search_finds_any_place_by_its_everyday_name(visit):
    visitor = visit("/observed?year=all&region=europe")
    for typed, words in {
        "USA": "in the United States",
        "UK": "in the United Kingdom",
        "Turkey": "in Türkiye",
        "Czech Republic": "in Czechia",
        "Ivory Coast": "in Côte d’Ivoire",
        "texas": "in Texas",
        "south am": "in South America",
    }.items():
        visitor.field("Place").click()
        visitor.field("Place").fill(typed)
        expect(visitor.page.locator("[role=option][data-combobox-selected]")).to_be_visible()
        visitor.field("Place").press("Enter")
        expect(visitor.sentence).to_contain_text(words)


def test_the_api_link_opens_a_page_whose_examples_work(visit):
    page = visit("/methods").page
    page.get_by_role("contentinfo").get_by_role("link", name="API").click()
    expect(page.get_by_role("heading", level=1)).to_have_text("API and links")
    links = page.locator("article a").evaluate_all("links => links.map((link) => link.href)")
    assert len(links) > 6
    assert [link for link in links if not page.request.get(link).ok] == []


def test_at_my_age_keeps_the_disease_and_follows_the_age(visit):
    visitor = visit("/?dataset=germany")
    visitor.slider("Low or high rates").press("End")
    visitor.expect_query("dataset=germany&ifr_bound=1")
    visitor.page.get_by_role("link", name="At my age").click()
    expect(visitor.sentence).to_contain_text("costs 148 days")  # Table 1: 0.405 years.
    visitor.slider("Low or high rates").press("Home")
    visitor.slider("My age").press("ArrowLeft")
    loss = visitor.api("cohort?dataset=germany&ifr_bound=-1&age=49")["at_age"]["loss"]
    expect(visitor.sentence).to_contain_text(f"costs {loss['value'] * 365.25:.1f} days")
    expect(visitor.page.locator("#panel-other-risks")).to_contain_text("Smoking")


def test_the_methods_page_sets_published_figures_beside_ours(visit):
    page = visit("/methods").page
    page.get_by_role("link", name="What happened").last.click()
    row = page.get_by_role("row", name="Excess deaths, overall 375,235")
    expect(row.get_by_role("cell")).to_have_text(["375,235", "375,235", "0", "0"])
