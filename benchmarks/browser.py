"""In Chromium: from a key press to repainted charts, and the first page's transfer."""

import sys
from statistics import median

from playwright.sync_api import Browser, Page

from benchmarks.floor import CHARTS
from benchmarks.harness import Figures, chromium, serving

_PRESSES = 80
_LAPTOP, _TALL = 768, 2200
# Resolves in the frame after the last chart on screen has drawn.
_ARM = """() => {
  const pressed = new Promise((resolve) => {
    addEventListener("keydown", (event) => resolve(event.timeStamp), {once: true, capture: true});
  });
  const drawn = [...document.querySelectorAll(".js-plotly-plot")]
    .filter((chart) => chart.getBoundingClientRect().top < innerHeight)
    .map((chart) => new Promise((resolve) => chart.once("plotly_afterplot", resolve)));
  window.delay = null;
  const painted = new MessageChannel();
  painted.port1.onmessage = async () => { window.delay = performance.now() - await pressed; };
  Promise.all(drawn).then(() => requestAnimationFrame(() => painted.port2.postMessage(0)));
}"""
_TRANSFERRED = """() => ["navigation", "resource"]
  .flatMap((type) => performance.getEntriesByType(type))
  .reduce((sum, entry) => sum + entry.transferSize, 0)"""


def measure() -> Figures:
    floor_command = (sys.executable, "-m", "benchmarks.floor")
    with serving() as ours, serving(floor_command) as floor, chromium() as browser:
        views = [(ours.url, _TALL), (floor.url, _TALL), (ours.url, _LAPTOP)]
        pages = [_opened(browser, *view) for view in views]
        transferred = pages[0].evaluate(_TRANSFERRED)
        # In turns, so that whatever else the machine is doing slows both alike.
        delays = [[_press(page) for page in pages] for _ in range(_PRESSES)]
    own_delay, floor_delay, on_a_laptop = map(median, zip(*delays, strict=True))
    return [
        (f"Key press to {CHARTS} repainted charts, median", own_delay, "ms"),
        ("The same on a Dash page that computes nothing", floor_delay, "ms"),
        ("Their ratio (target: at most 1.25)", own_delay / floor_delay, "times"),
        (f"Key press to the repainted screen at 1366 × {_LAPTOP}, median", on_a_laptop, "ms"),
        ("Transfer of the first page (target: under 2.3)", transferred / 1e6, "MB"),
    ]


def _opened(browser: Browser, url: str, height: int) -> Page:
    page = browser.new_page(viewport={"width": 1366, "height": height})
    page.goto(url, wait_until="networkidle")
    page.locator(".js-plotly-plot .cartesianlayer").nth(CHARTS - 1).wait_for(state="attached")
    page.get_by_role("slider").first.focus()
    return page


def _press(page: Page) -> float:
    page.wait_for_timeout(300)
    page.evaluate(_ARM)
    page.keyboard.press("ArrowRight")
    return float(page.wait_for_function("() => window.delay", polling=100).json_value())
