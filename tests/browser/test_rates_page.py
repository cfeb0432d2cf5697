"""The rates page: assumptions, a hedge, and a book with a curve of one's own."""

import math

import pytest
from playwright.sync_api import expect

BOOK = "product,amount,maturity,frequency,currency,as_of\nloan,1000,2023-12-31,0,USD,2022-12-31\n"
CURVE = "Date,1 Mo,1 Yr\n12/30/2022,4.12,4.73\n12/29/2022,4.04,4.71\n"


def csv(name, text):
    return {"name": name, "mimeType": "text/csv", "buffer": text.encode()}


def test_stickier_deposits_and_a_hedge_lower_the_loss(visitor):
    page = visitor.open("/rates?preset=svb&core_share=0.1").page
    before = visitor.headline
    assert "an outlier" in before
    visitor.type("core_share", "60", position=3)
    assert (visitor.value("core_share", 2), visitor.value("core_share", 3)) == ("10", "60")
    assert visitor.headline != before
    expect(page.locator(".slot-warnings")).to_contain_text("corporate, a share of 60% against 50%")
    visitor.tab("What if").panel("before_after").get_by_role("button", name="Try a hedge").click()
    expect(visitor.settle().panel("before_after")).to_contain_text("Worst fall in economic value (ΔEVE)")
    assert visitor.value("deals", position=1) == "60"


def test_a_book_and_a_curve_load_through_their_dialogs(visitor):
    page = visitor.open("/rates?tab=curve").page
    visitor.load_file(csv("book.csv", BOOK))
    expect(page.locator(".slot-warnings")).to_contain_text("The yield curve is made up")
    page.get_by_role("button", name="Load… Yield curve").click()
    page.wait_for_selector("#drop-zone")
    visitor.load_file(csv("treasury.csv", CURVE))
    expect(visitor.panel("curves")).to_contain_text("treasury.csv for 30 December 2022")
    assert visitor.series("curves")["Today"][-1] == pytest.approx(200 * math.log(1 + 0.0473 / 2), abs=0.01)
    expect(page.locator(".slot-cards")).to_contain_text("954.3")
