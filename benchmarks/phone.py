"""A shared link on a phone with a slow line and a cold cache, beside the release."""

import sys
from statistics import median, quantiles

from playwright.sync_api import Browser, Page

from benchmarks.harness import Figures, beside_release, chromium, compared, serving

_VISITS, _MOVES = 3, 40
_NO_WORSE = "at most 1"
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
    with beside_release() as servers, serving(floor_command) as floor, chromium() as browser:
        # In turns, so that whatever else the machine is doing slows both alike.
        turns = [[_visit(browser, each.url) for each in servers] for _ in range(_VISITS)]
        by_age = [_visit(browser, f"{each.url}/by-age?age=10") for each in servers]
        with _opened(browser, floor.url) as page:
            of_floor = _loading(page)
    visits = list(zip(*turns, strict=True))

    def typical(name: str) -> list[float]:
        return [median(loading[name] for loading, _ in side) for side in visits]

    figures = [
        *compared("The lead chart on screen (target: under 2)", typical("picture"), "s", _NO_WORSE),
        *compared("The controls live", typical("slider"), "s"),
        *compared("The charts live (target: under 11)", typical("chart"), "s", _NO_WORSE),
        ("  the same on a Dash page that computes nothing", of_floor["chart"], "s"),
        *compared("Transfer", typical("megabytes"), "MB"),
        ("  the same on a Dash page that computes nothing", of_floor["megabytes"], "MB"),
        *compared("Cumulative layout shift", typical("shift"), ""),
    ]
    for name, sides in {"People infected": visits, "My age": [(each,) for each in by_age]}.items():
        steps = [[step for _, drag in side for step in drag] for side in sides]
        first = [median(drag[0] for _, drag in side) for side in sides]
        label = f"{name}: finger to repainted answer, median (target: under 50)"
        figures += [
            *compared(label, [median(each) for each in steps], "ms", _NO_WORSE),
            *compared(f"{name}: 95th percentile", [quantiles(s, n=20)[-1] for s in steps], "ms"),
            *compared(f"{name}: the first step", first, "ms"),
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


def _visit(browser: Browser, url: str) -> tuple[dict[str, float], list[float]]:
    with _opened(browser, url) as page:
        return _loading(page), _drag(page)


def _loading(page: Page) -> dict[str, float]:
    return dict(page.evaluate("seen"), megabytes=page.evaluate(_TRANSFERRED))


def _drag(page: Page) -> list[float]:
    """The finger moves as soon as it has touched, and its steps come faster than replies."""
    page.wait_for_load_state("networkidle")
    session = page.context.new_cdp_session(page)
    box = page.locator("#main-control [role=slider]").bounding_box()
    assert box is not None

    def touch(kind: str, pixels: float) -> None:
        point = {"x": box["x"] + box["width"] / 2 + pixels, "y": box["y"] + box["height"] / 2}
        session.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": [point]})

    touch("touchStart", 0)
    delays = []
    for move in range(_MOVES):
        page.evaluate(_ARM)
        # A browser takes a first move of under 16 pixels for a tremble.
        touch("touchMove", 20 + 6 * move)
        delays.append(page.wait_for_function("() => window.delay", polling=50).json_value())
    return delays
