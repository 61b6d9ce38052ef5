import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

ADDRESSES = [
    "/?tables=curve&prevalence=oops&compare=ITA",
    "/?tab=places",
    "/?population_year=2026&vaccinated=70&vaccine_week=15&versus=vaccinated:70,vaccine_week:45",
    "/?tab=life-tables&ifr=flu-1918",
    "/?embed=weeks",
    "/by-age?place=DEU",
    "/observed?dataset=chan&place=US-NC",
    "/observed?dataset=un&tab=baselines",
    "/your-data?view=what-if",
    "/methods",
]
# What sticks out of the screen, or out of a box that does not scroll.
CLIPPED = """() => [...document.querySelectorAll("body *")].filter((element) => {
  if (element.closest(".scrolls, .unseen, .skip, #js-plotly-tester")) return false;
  const box = element.getBoundingClientRect();
  const limit = (element.closest(".plot") ?? document.documentElement).getBoundingClientRect();
  const isShown = element.checkVisibility({visibilityProperty: true}) && box.width > 1;
  const counts = element instanceof HTMLElement || element.tagName === "text";
  return isShown && counts && (box.right > limit.right + 1 || box.left < limit.left - 1);
}).map((element) => element.outerHTML.slice(0, 200))"""


@pytest.mark.parametrize(("width", "scheme"), [(1366, "light"), (360, "dark")])
@pytest.mark.parametrize("address", ADDRESSES)
def test_nothing_is_clipped_and_axe_finds_nothing_serious(visit, address, width, scheme):
    visitor = visit(address, width, color_scheme=scheme)
    if address.startswith("/your-data"):
        visitor.press("Try an example: Italy")
        expect(visitor.sentence).to_be_visible()
    visitor.settle().page.evaluate(
        "document.querySelectorAll('details').forEach((fold) => { fold.open = true; })"
    )
    assert visitor.page.evaluate("document.documentElement.scrollWidth") <= width
    assert visitor.page.evaluate(CLIPPED) == []
    assert serious_findings(visitor.page) == []


def test_the_page_not_found_is_accessible(visit):
    visitor = visit("/nowhere", 360)
    expect(visitor.page.get_by_role("heading")).to_have_text("Page not found")
    assert serious_findings(visitor.page) == []
    visitor.faults[:] = [fault for fault in visitor.faults if "404" not in fault]


def serious_findings(page):
    violations = Axe().run(page).response["violations"]
    return [
        (each["id"], [node["html"][:200] for node in each["nodes"][:3]])
        for each in violations
        if each["impact"] in ("serious", "critical")
    ]


@pytest.mark.parametrize("address", ["/", "/by-age"])
def test_the_first_screen_holds_what_matters(visit, address):
    laptop, phone = visit(address), visit(address, 360, 640)
    expect(laptop.page.locator(".plot").first).to_be_in_viewport(ratio=1)
    for visitor in (laptop, phone):
        expect(visitor.sentence).to_be_in_viewport(ratio=1)
        expect(visitor.page.get_by_role("slider").first).to_be_in_viewport(ratio=1)
        expect(visitor.page.get_by_role("status").filter(has=visitor.sentence)).to_have_count(1)


def test_charts_follow_the_systems_dark_mode(visit):
    page = visit("/").page
    tick = page.locator(".xtick text").first
    expect(tick).to_have_css("fill", "rgb(28, 39, 51)")
    page.emulate_media(color_scheme="dark")
    expect(tick).to_have_css("fill", "rgb(231, 235, 239)")
    expect(page.locator("html")).to_have_attribute("data-mantine-color-scheme", "dark")
