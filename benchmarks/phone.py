"""A shared link on a phone with a slow line and a cold cache, beside the do-nothing Dash page."""

import sys
from statistics import median, quantiles

from playwright.sync_api import Browser, Page

from benchmarks.harness import Figures, chromium, serving

_VISITS, _MOVES = 3, 40
_LINE = {"latency": 150, "downloadThroughput": 1.6e6 / 8, "uploadThroughput": 750e3 / 8}
_LANDMARKS = {
    "picture": ".picture text",
    "slider": "[role=slider]",
    "chart": ".js-plotly-plot .cartesianlayer text",
}
# Notes when each landmark was first painted, and how far the layout has shifted.
_WATCH = """(landmarks) => {
  window.seen = {shift: 0};
  (function look() {
    for (const [name, selector] of Object.entries(landmarks)) {
      if (!document.querySelector(selector)) continue;
      delete landmarks[name];
      setTimeout(() => { seen[name] = performance.now() / 1000; });
    }
    if (landmarks.chart) requestAnimationFrame(look);
  })();
  new PerformanceObserver((list) => {
    for (const {value} of list.getEntries()) seen.shift += value;
  }).observe({type: "layout-shift"});
}"""
_TRANSFERRED = (
    "performance.getEntries().reduce((sum, entry) => sum + (entry.transferSize ?? 0), 0) / 1e6"
)
# From the finger's move to the frame after the number, the sentence and the mark have changed.
_ARM = """() => {
  const state = () => ["#main-control .readout", "#sentence", ".js-plotly-plot .infolayer"]
    .map((selector) => document.querySelector(selector).innerHTML);
  const before = state();
  window.delay = null;
  addEventListener("touchmove", ({timeStamp}) => {
    const observer = new MutationObserver(() => {
      if (state().some((part, place) => part === before[place])) return;
      observer.disconnect();
      const painted = new MessageChannel();
      painted.port1.onmessage = () => { window.delay = performance.now() - timeStamp; };
      requestAnimationFrame(() => painted.port2.postMessage(0));
    });
    observer.observe(document.body, {subtree: true, childList: true, characterData: true});
  }, {once: true, capture: true});
}"""


def measure() -> Figures:
    floor_command = (sys.executable, "-m", "benchmarks.floor")
    with serving() as ours, serving(floor_command) as floor, chromium() as browser:
        visits = [[_visit(browser, each.url) for each in (ours, floor)] for _ in range(_VISITS)]
        drags = {
            name: _drag(browser, ours.url + path)
            for name, path in [("People infected", "/"), ("My age", "/by-age?age=10")]
        }

    def typical(name: str, side: int = 0) -> float:
        return median(visit[side][name] for visit in visits)

    figures = [
        ("The lead chart on screen (target: under 2)", typical("picture"), "s"),
        ("The controls live", typical("slider"), "s"),
        ("The charts live (target: under 11)", typical("chart"), "s"),
        ("The same on a Dash page that computes nothing", typical("chart", 1), "s"),
        ("Transfer", typical("megabytes"), "MB"),
        ("The same on a Dash page that computes nothing", typical("megabytes", 1), "MB"),
        ("Cumulative layout shift", typical("shift"), ""),
    ]
    for name, delays in drags.items():
        figures += [
            (
                f"{name}: finger to repainted answer, median (target: under 50)",
                median(delays),
                "ms",
            ),
            (f"{name}: the same, 95th percentile", quantiles(delays, n=20)[-1], "ms"),
        ]
    return figures


def _opened(browser: Browser, url: str) -> Page:
    page = browser.new_page(viewport={"width": 390, "height": 844}, is_mobile=True, has_touch=True)
    session = page.context.new_cdp_session(page)
    session.send("Network.enable")
    session.send("Network.emulateNetworkConditions", {"offline": False, **_LINE})
    page.add_init_script(f"({_WATCH})({_LANDMARKS})")
    page.goto(url, wait_until="commit")
    page.wait_for_function("() => window.seen?.chart", polling=200, timeout=120_000)
    return page


def _visit(browser: Browser, url: str) -> dict[str, float]:
    with _opened(browser, url) as page:
        return dict(page.evaluate("seen"), megabytes=page.evaluate(_TRANSFERRED))


def _drag(browser: Browser, url: str) -> list[float]:
    """Steps come faster than replies, as in a real drag."""
    with _opened(browser, url) as page:
        page.wait_for_load_state("networkidle")
        session = page.context.new_cdp_session(page)
        box = page.locator("[role=slider]").first.bounding_box()
        assert box is not None

        def touch(kind: str, pixels: float) -> None:
            point = {"x": box["x"] + box["width"] / 2 + pixels, "y": box["y"] + box["height"] / 2}
            session.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": [point]})

        touch("touchStart", 0)
        touch("touchMove", 20)
        page.wait_for_timeout(500)
        delays = []
        for move in range(_MOVES):
            page.evaluate(_ARM)
            touch("touchMove", 26 + 6 * move)
            delays.append(page.wait_for_function("() => window.delay", polling=50).json_value())
        return delays
