"""Take the pictures of the docs and the link preview anew: python -m scripts.screenshots."""

from benchmarks.harness import ROOT, chromium, serving

PICTURES = {
    "assets/preview.png": ("/", 1260, 660),
    "docs/screenshots/what-if.png": ("/?place=ITA&prevalence=25", 1366, 768),
    "docs/screenshots/what-happened.png": (
        "/observed?year=all&place=POL&compare=CZE,DEU,SVK",
        1366,
        1560,
    ),
}


def main() -> None:
    with serving() as server, chromium() as browser:
        for name, (address, width, height) in PICTURES.items():
            page = browser.new_page(viewport={"width": width, "height": height})
            page.goto(server.url + address, wait_until="networkidle")
            page.wait_for_timeout(2000)
            page.screenshot(path=ROOT / name)


if __name__ == "__main__":
    main()
