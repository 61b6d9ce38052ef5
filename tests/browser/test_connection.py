"""A page whose replies are late, refused or lost."""

import re

import pytest
from playwright.sync_api import expect

from components.wire import CALLBACK

REPLIES, STOPS = re.compile(CALLBACK), re.compile("_stops")


def forgive(visitor, words):
    visitor.faults[:] = [fault for fault in visitor.faults if words not in fault]


def at_a_glance(visitor):
    marks = visitor.page.locator(".graph").first.evaluate(
        """(graph) => [...graph.querySelectorAll(".annotation, .textpoint, .shapelayer path")]
          .map((mark) => [mark.textContent, Math.round(mark.getBoundingClientRect().x)])"""
    )
    texts = visitor.page.locator("#sentence, #headlines, #main-control").all_text_contents()
    return texts, marks


def with_stops(visit, address):
    visitor = visit(address)
    visitor.page.locator("#main-control [role=slider]").focus()
    visitor.page.wait_for_function(
        """() => ["prevalence", "age"].some((name) =>
          [...Array(101).keys()].every((value) => stops.updatesFor({[name]: value}).length))"""
    )
    return visitor


def batches_in(routes):
    return [int(re.search(r"/(\d)(\?|$)", route.request.url)[1]) for route in routes]


def test_a_reader_who_touches_nothing_asks_only_for_what_proxies_can_keep(visit):
    visitor = visit("/?place=ITA&utm_source=paper", holding=STOPS)
    asked = []
    visitor.page.on("request", lambda request: asked.append(request.method))
    visitor.page.reload()
    visitor.settle().page.mouse.move(900, 600)
    visitor.page.wait_for_timeout(1000)
    assert (set(asked), visitor.held) == ({"GET"}, [])


@pytest.mark.parametrize("intent", ["hover", "focus", "tap"])
def test_intent_brings_the_nearest_stops_first(visit, intent):
    visitor = visit("/?prevalence=70", has_touch=True).hold(STOPS)
    getattr(visitor.slider("People infected"), intent)()
    visitor.page.wait_for_timeout(500)
    assert sorted(batches_in(visitor.held)) == [3, 4]
    with visitor.page.expect_request(re.compile(r"_stops/.*/0")):
        visitor.slider("People infected").focus()
        visitor.release()


def test_a_pointer_that_only_passes_over_costs_the_nearest_stops_alone(visit):
    visitor = visit("/").hold(STOPS)
    visitor.slider("People infected").hover()
    visitor.page.mouse.move(900, 600)
    with visitor.page.expect_response(STOPS):
        for route in visitor.held:
            route.continue_()
    visitor.page.wait_for_function("() => stops.updatesFor({prevalence: 30}).length")
    visitor.page.wait_for_timeout(300)
    assert sorted(batches_in(visitor.held)) == [0, 1]


def test_stops_that_were_shed_are_asked_for_again_at_a_later_move(visit):
    visitor = visit("/")
    visitor.page.route(STOPS, lambda route: route.fulfill(status=204), times=2)
    with visitor.page.expect_response(STOPS):
        visitor.slider("People infected").focus()
    visitor.page.wait_for_timeout(1200)
    visitor.slider("People infected").press("ArrowRight")
    visitor.page.wait_for_function("() => stops.updatesFor({prevalence: 5}).length")
    expect(visitor.sentence).to_contain_text("11%")


@pytest.mark.parametrize(
    ("address", "name", "end"),
    [
        ("/?place=ITA", "People infected", "prevalence=100"),
        ("/by-age?place=ITA", "My age", "age=100"),
    ],
)
def test_the_answer_follows_the_slider_without_a_reply(visit, address, name, end):
    expected, visitor = at_a_glance(visit(f"{address}&{end}")), with_stops(visit, address)
    assert at_a_glance(visitor) != expected
    visitor.hold(REPLIES)
    with visitor.page.expect_request(REPLIES):
        visitor.slider(name).press("ArrowRight")
    visitor.slider(name).press("End")
    expect(visitor.sentence).to_have_text(expected[0][0])
    assert at_a_glance(visitor) == expected
    # The reply to the first press is out of date, and must not take the answer back.
    with visitor.page.expect_request(REPLIES):
        visitor.held.pop().continue_()
    assert at_a_glance(visitor) == expected
    assert at_a_glance(visitor.release().settle()) == expected


def test_the_stops_of_one_place_are_never_shown_for_another(visit):
    visitor = with_stops(visit, "/?place=ITA")
    before = visitor.sentence.text_content()
    visitor.hold(REPLIES)
    visitor.page.evaluate("explorer.ask({place: 'JPN'})")
    visitor.slider("People infected").press("End")
    expect(visitor.sentence).to_have_text(before)
    with visitor.page.expect_request(REPLIES):
        visitor.held.pop().continue_()
    expect(visitor.sentence).to_contain_text("Japan")
    assert at_a_glance(visitor.release().settle()) == at_a_glance(
        visit("/?place=JPN&prevalence=100")
    )


@pytest.mark.parametrize(
    ("status", "body", "words"),
    [
        (422, '{"error": "That will <b>not</b> do."}', "That will <b>not</b> do."),
        (500, "<p>", "500"),
    ],
)
def test_a_refusal_is_shown_and_the_reader_goes_on(visit, status, body, words):
    visitor = with_stops(visit, "/")
    page, slider, before = visitor.page, visitor.slider("People infected"), at_a_glance(visitor)
    refused = []

    def refuse_the_end(route):
        if '"prevalence":"100"' not in route.request.post_data:
            return route.continue_()
        refused.append(route)
        return route.fulfill(status=status, body=body)

    page.route(REPLIES, refuse_the_end)
    slider.press("End")
    expect(page.locator("#connection")).to_contain_text(words)
    expect(slider).to_have_attribute("aria-valuenow", "10")
    assert at_a_glance(visitor.settle()) == before
    expect(page.locator("#connection")).to_contain_text("taken back")
    slider.press("ArrowRight")
    visitor.expect_query("prevalence=11")
    expect(page.locator("#connection")).to_be_empty()
    assert len(refused) == 1
    forgive(visitor, str(status))


def test_a_server_that_refuses_everything_is_not_asked_for_ever(visit):
    visitor = visit("/")
    page, asked = visitor.page, []
    page.clock.install()
    page.route(REPLIES, lambda route: asked.append(route) or route.fulfill(status=500))
    visitor.slider("People infected").press("End")
    expect(page.locator("#connection")).to_contain_text("may not match the controls")
    page.clock.run_for(60_000)
    visitor.settle()
    assert len(asked) == 2
    forgive(visitor, "500")


def test_a_slow_reply_counts_though_it_was_asked_for_again(visit):
    visitor = visit("/")
    visitor.hold(REPLIES)
    visitor.page.evaluate("explorer.ask({place: 'JPN'})")
    expect(visitor.page.locator("#connection")).to_contain_text("not answering")
    visitor.held[0].continue_()
    expect(visitor.sentence).to_contain_text("Japan")
    expect(visitor.page.locator("#connection")).to_be_empty()


def test_a_server_that_is_away_for_a_moment_is_asked_again(visit):
    visitor = visit("/")
    visitor.page.route(REPLIES, lambda route: route.fulfill(status=503), times=1)
    visitor.page.evaluate("explorer.ask({place: 'JPN'})")
    expect(visitor.sentence).to_contain_text("Japan")
    forgive(visitor, "503")
