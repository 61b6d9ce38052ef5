"""A page whose replies are late, refused or lost."""

import re

import pytest
from playwright.sync_api import expect

from components.wire import CALLBACK

REPLIES = re.compile(CALLBACK)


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
    visitor.page.wait_for_function(
        "() => ['prevalence', 'age'].some((name) => stops.updatesFor({[name]: '1'}).length)"
    )
    return visitor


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
