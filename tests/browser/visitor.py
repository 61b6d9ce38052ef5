import numpy as np
from playwright.sync_api import expect

from components import wording
from model.estimate import Estimate

expect.set_options(timeout=20_000)


def worded(figure, word=wording.years):
    """One of the API's figures, as a page says it."""
    return word(Estimate.of(np.array([each for each in figure.values() if each is not None])))


class Visitor:
    def __init__(self, page, origin):
        self.page, self.origin, self.faults = page, origin, []
        self.sentence, self.figures = page.locator("#sentence"), page.locator("#figures")
        page.on("console", self._note_message)
        page.on("pageerror", lambda error: self.faults.append(str(error)))
        page.on("request", self._note_request)

    def _note_message(self, message):
        if message.type == "error" or "WARN" in message.text:
            self.faults.append(message.text)

    def _note_request(self, request):
        if not request.url.removeprefix("blob:").startswith((self.origin, "data:")):
            self.faults.append(request.url)

    def go(self, address):
        self.page.goto(self.origin + address)
        return self.settle()

    def hold(self, pattern):
        self.held, self._is_holding = [], True
        self.page.route(
            pattern,
            lambda route: self.held.append(route) if self._is_holding else route.continue_(),
        )
        return self

    def release(self):
        self._is_holding = False
        while self.held:
            self.held.pop(0).continue_()
        return self

    def settle(self):
        """Wait until every request is answered and every chart is drawn."""
        waiting = "#first-paint, [aria-busy], ._dash-loading, .plot:not(:has(.main-svg))"
        expect(self.page.locator(waiting)).to_have_count(0)
        return self

    def slider(self, name):
        return self.page.get_by_role("slider", name=name)

    def field(self, name):
        return self.page.locator("input").and_(self.page.get_by_label(name, exact=True))

    def choose(self, name, option):
        self.field(name).click()
        self.page.get_by_role("option", name=option, exact=True).click()

    def press(self, name, within=None):
        (self.page.locator(within) if within else self.page).get_by_role(
            "button", name=name, exact=True
        ).click()

    def api(self, address):
        return self.page.request.get(f"{self.origin}/api/v1/{address}").json()

    def expect_query(self, query):
        expect(self.page).to_have_url(
            self.page.url.partition("?")[0] + (f"?{query}" if query else "")
        )

    def click_on_map(self, place, name):
        self.page.locator("#panel-map").scroll_into_view_if_needed()
        expect(self.page.locator(".choroplethlocation:visible").first).to_be_visible()
        x, y = self.page.evaluate(
            """(place) => {
              const area = [...document.querySelectorAll(".choroplethlocation")]
                .find((path) => path.__data__.loc === place).getBoundingClientRect();
              return [area.x + area.width / 2, area.y + area.height / 2];
            }""",
            place,
        )
        self.page.mouse.move(x, y, steps=3)
        expect(self.page.locator("#panel-map .hovertext")).to_contain_text(name)
        self.page.mouse.click(x, y)

    def upload(self, *files, into="#files"):
        self.page.set_input_files(
            into,
            [{"name": name, "mimeType": "text/csv", "buffer": content} for name, content in files],
        )
