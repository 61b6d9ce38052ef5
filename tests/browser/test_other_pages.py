from playwright.sync_api import expect

from components import wording


def test_a_click_on_a_state_shows_its_figures(visit):
    visitor = visit("/observed")
    visitor.click_on_map("CO", "Colorado")
    visitor.expect_query("place=US-CO")
    result = visitor.api("observed?dataset=us&place=US-CO")
    expect(visitor.sentence).to_contain_text(
        f"in Colorado in 2020 was {wording.duration(result['loss']['overall']['value'])} lower"
    )
    expect(visitor.page.locator(".summary")).to_contain_text(
        f"{result['loss']['direct']['value']:.2f}"
    )
    expect(visitor.field("State")).to_have_value("Colorado")

    visitor.choose("State", "United States")
    visitor.choose("Counts", "As published by Chan et al.")
    expect(visitor.page.locator(".summary")).to_contain_text("375,235132,380 to 618,088")
    visitor.press("The world")
    expect(visitor.sentence).to_contain_text("worldwide")


def test_a_click_in_the_ranking_selects_the_place(visit):
    visitor = visit("/observed?dataset=un&region=northern-america")
    dot = visitor.page.locator("#panel-ranking .point").first
    dot.hover(force=True)
    expect(visitor.page.locator("#panel-ranking .hovertext")).to_be_visible()
    dot.click(force=True)
    expect(visitor.sentence).to_contain_text("in the United States")


def test_at_my_age_keeps_the_disease_and_follows_the_age(visit):
    visitor = visit("/?dataset=germany")
    visitor.slider("Low or high rates").press("End")
    visitor.expect_query("dataset=germany&ifr_bound=1")
    visitor.page.get_by_role("link", name="At my age").click()
    expect(visitor.sentence).to_contain_text("costs 4.9 months")  # Table 1: 0.405 years.
    visitor.slider("Low or high rates").press("Home")
    visitor.slider("My age").press("ArrowLeft")
    loss = visitor.api("cohort?dataset=germany&ifr_bound=-1&age=49")["at_age"]["loss"]["value"]
    expect(visitor.sentence).to_contain_text(f"costs {wording.duration(loss)}")
    expect(visitor.page.locator("#panel-other-risks")).to_contain_text("Smoking")


def test_the_methods_page_sets_published_figures_beside_ours(visit):
    page = visit("/methods").page
    page.get_by_role("link", name="What happened").last.click()
    row = page.get_by_role("row", name="Excess deaths, overall 375,235")
    expect(row.get_by_role("cell")).to_have_text(["375,235", "375,235", "0", "0"])
